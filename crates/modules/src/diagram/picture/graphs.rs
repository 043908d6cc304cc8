//! Pictures of quivers and of lattices.

use std::f64::consts::TAU;

use super::{Edge, Mark, Picture, Point, Sample, layout};
use crate::diagram::{Arrow, Node, Summand};
use crate::{Error, Lattice, Result};

/// The most nodes and edges that anyone could follow.
const MOST: [usize; 2] = [100, 300];

fn check_size(sizes: [usize; 2]) -> Result<()> {
    let over = (0..2).find(|&i| sizes[i] > MOST[i]);
    over.map_or(Ok(()), |i| {
        Err(Error::limit(
            ["the number of nodes to draw", "the number of arrows to draw"][i],
            sizes[i],
            MOST[i],
        ))
    })
}

impl Picture {
    fn of_graph(title: Option<String>, nodes: Vec<(Point, Mark)>, edges: Vec<Edge>) -> Self {
        let mut picture = Self { title, nodes, edges, legend: Vec::new() };
        picture.bend_edges();
        picture
    }

    /// A quiver with named vertices and arrows. Each connected part lies on a circle.
    pub fn of_quiver(
        vertices: &[String],
        arrows: &[([usize; 2], String)],
        title: Option<String>,
    ) -> Result<Self> {
        check_size([vertices.len(), arrows.len()])?;
        let (mut points, mut angles) = (vec![None; vertices.len()], vec![0.0; vertices.len()]);
        let neighbours = |u: usize| {
            let others = arrows
                .iter()
                .filter_map(|([a, b], _)| (*a == u).then_some(*b).or((*b == u).then_some(*a)));
            std::collections::BTreeSet::from_iter(others.filter(|&v| v != u))
        };
        let mut left = 0.0;
        while let Some(first) = points.iter().position(Option::is_none) {
            // Depth first from an end, so that a line or a cycle has no crossing.
            let walk = |start: usize| {
                let (mut part, mut stack) = (Vec::new(), vec![start]);
                while let Some(u) = stack.pop() {
                    if !part.contains(&u) {
                        part.push(u);
                        stack.extend(neighbours(u).into_iter().rev());
                    }
                }
                part
            };
            let part =
                walk(walk(first).into_iter().min_by_key(|&u| neighbours(u).len()).unwrap_or(first));
            let count = part.len() as f64;
            let radius = if part.len() == 1 { 0.0 } else { 1.6 / (TAU / count / 2.0).sin() };
            for (i, &u) in part.iter().enumerate() {
                angles[u] = TAU * (0.5 + i as f64 / count);
                points[u] = Some(Point {
                    x: left + radius * (1.0 + angles[u].cos()),
                    y: radius * angles[u].sin(),
                });
            }
            left += 2.0 * radius + 3.2;
        }
        let edge = |(i, ([from, to], name)): (usize, &([usize; 2], String))| {
            let loops = |arrows: &[([usize; 2], String)]| {
                arrows.iter().filter(|a| a.0 == [*from; 2]).count() as f64
            };
            let (place, count) = (loops(&arrows[..i]), loops(arrows));
            let turn =
                if neighbours(*from).is_empty() { TAU / count } else { (4.0 / count).min(1.4) };
            let bend =
                if from == to { angles[*from] + turn * (place - (count - 1.0) / 2.0) } else { 0.0 };
            Edge { bend, label: Some(name.clone()), ..Edge::new(*from, *to, 0) }
        };
        let nodes = points
            .into_iter()
            .flatten()
            .zip(vertices.iter().map(|name| Mark::Name(name.clone(), 1)));
        Ok(Self::of_graph(title, nodes.collect(), arrows.iter().enumerate().map(edge).collect()))
    }

    /// A lattice, with the dimension of each submodule. The style of an edge shows its simple
    /// quotient, which has one of these `names`.
    pub fn of_lattice(lattice: &Lattice, names: &[String], title: Option<String>) -> Result<Self> {
        check_size([lattice.submodules.len(), lattice.covers.len()])?;
        let mut nodes = vec![Node { simple: 0, layer: 0 }; lattice.submodules.len()];
        lattice
            .covers
            .iter()
            .rev()
            .for_each(|&[upper, lower, _]| nodes[lower].layer = nodes[upper].layer + 1);
        let arrows =
            Vec::from_iter(lattice.covers.iter().map(|&[from, to, kind]| Arrow { from, to, kind }));
        let graph = Summand { nodes, arrows };
        let node = |(u, x): (usize, f64)| {
            let dimension = lattice.submodules[u].dimension().to_string();
            (Point { x: 0.6 * x, y: 1.2 * graph.nodes[u].layer as f64 }, Mark::Text(dimension))
        };
        let nodes = layout::positions(&graph).into_iter().enumerate().map(node).collect();
        let edges = graph.arrows.iter().map(|a| Edge::new(a.from, a.to, a.kind)).collect();
        let legend =
            names.iter().enumerate().map(|(style, name)| (Sample::Edge(style), name.clone()));
        Ok(Self { legend: legend.collect(), ..Self::of_graph(title, nodes, edges) })
    }

    /// Texts at given points, whose second coordinate runs down, with arrows between them.
    ///
    /// # Panics
    /// If there is no text, or an arrow ends at none.
    pub fn of_mesh(
        texts: Vec<([f64; 2], String)>,
        arrows: &[[usize; 2]],
        title: Option<String>,
    ) -> Result<Self> {
        assert!(!texts.is_empty(), "a picture needs a node");
        check_size([texts.len(), arrows.len()])?;
        let nodes = texts.into_iter().map(|([x, y], text)| (Point { x, y }, Mark::Text(text)));
        Ok(Self::of_graph(
            title,
            nodes.collect(),
            arrows.iter().map(|&[a, b]| Edge::new(a, b, 0)).collect(),
        ))
    }
}
