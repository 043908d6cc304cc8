//! Pictures of modules. A [`Picture`] is laid out once, and each back end only spells it.

mod dot;
mod graphs;
mod layout;
mod svg;
mod tikz;

use super::canvas::escaped;
use super::{Diagram, Summand, names};
use crate::{Error, Module, Rng};

/// Beyond this many arrows for each node, nobody could follow them.
const MAX_ARROWS_PER_NODE: usize = 4;

/// A generator with longer cycles is called by its number.
const LONGEST_LABEL: usize = 24;

/// A language for pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PictureFormat {
    /// Scalable vector graphics.
    Svg,
    /// Graphviz.
    Dot,
    /// A `tikzpicture` for LaTeX.
    Tikz,
}

/// How a composition factor is shown.
#[derive(Clone, Debug, PartialEq)]
enum Mark {
    Dot,
    Circle,
    /// The name of a simple module, such as `k` or `2a`, and its multiplicity.
    Name(String, usize),
    /// Plain text.
    Text(String),
}

/// In units of the distance between layers, with y running down.
#[derive(Clone, Copy, Debug)]
struct Point {
    x: f64,
    y: f64,
}

struct Edge {
    from: usize,
    to: usize,
    /// An index into the back end's line styles, which repeat when they run out.
    style: usize,
    /// How far the middle of the edge lies to the side of the straight line. For a loop, the angle at
    /// which it lies.
    bend: f64,
    label: Option<String>,
}

impl Edge {
    fn new(from: usize, to: usize, style: usize) -> Edge {
        Edge { from, to, style, bend: 0.0, label: None }
    }
}

enum Sample {
    Node(Mark),
    Edge(usize),
}

/// A module, a quiver or a lattice, laid out for drawing.
pub struct Picture {
    title: Option<String>,
    nodes: Vec<(Point, Mark)>,
    edges: Vec<Edge>,
    legend: Vec<(Sample, String)>,
}

impl Picture {
    /// The [`Diagram`] of `module`, or `None` if that is too large or has too many arrows to be
    /// read. `name` gives its composition factors their [`names`].
    pub fn with_arrows<E: From<Error>>(
        module: &Module,
        title: Option<String>,
        name: impl FnOnce(&[Module]) -> Result<Vec<String>, E>,
        rng: &mut Rng,
    ) -> Result<Option<Self>, E> {
        if module.dimension() == 0 {
            return Self::without_arrows(module, title, name, rng).map(Some);
        }
        let cycles = module.group().into_iter().flat_map(|group| group.generators());
        let mut generators: Vec<_> = cycles.map(ToString::to_string).collect();
        if generators.is_empty() || generators.iter().any(|text| text.len() > LONGEST_LABEL) {
            generators =
                (1..=module.generators().len()).map(|i| format!("generator {i}")).collect();
        }
        let Some(diagram) = Diagram::new(module, rng)? else { return Ok(None) };
        Ok(Self::of_diagram(&diagram, &name(&diagram.simples)?, &generators, title))
    }

    /// The radical layers of `module` alone, with multiplicities, for a module of any size.
    pub fn without_arrows<E>(
        module: &Module,
        title: Option<String>,
        name: impl FnOnce(&[Module]) -> Result<Vec<String>, E>,
        rng: &mut Rng,
    ) -> Result<Self, E> {
        let layers = module.layers(rng);
        let simples: Vec<_> = layers.factors.into_iter().map(|factor| factor.module).collect();
        let names = name(&simples)?;
        let rows = layers.radical.iter().map(|layer| names::present(&names, &layer.multiplicities));
        Ok(Self::of_layers(rows.collect(), title))
    }

    /// Layers alone, each as a centred row of names with their multiplicities.
    fn of_layers(layers: Vec<Vec<(String, usize)>>, title: Option<String>) -> Self {
        let mut nodes = Vec::new();
        for (y, layer) in layers.into_iter().enumerate() {
            let middle = (layer.len() - 1) as f64 / 2.0;
            for (i, (name, count)) in layer.into_iter().enumerate() {
                let point = Point { x: i as f64 - middle, y: 0.6 * y as f64 };
                nodes.push((point, Mark::Name(name, count)));
            }
        }
        if nodes.is_empty() {
            nodes.push((Point { x: 0.0, y: 0.0 }, Mark::Name("0".into(), 1)));
        }
        Self { title, nodes, edges: Vec::new(), legend: Vec::new() }
    }

    /// The summands side by side, or `None` if they have too many arrows to be read.
    /// `generators` names the generators of the group.
    fn of_diagram(
        diagram: &Diagram,
        names: &[String],
        generators: &[String],
        title: Option<String>,
    ) -> Option<Self> {
        let is_tangled =
            |part: &Summand| part.arrows.len() > MAX_ARROWS_PER_NODE * part.nodes.len();
        if diagram.summands.is_empty() || diagram.summands.iter().any(is_tangled) {
            return None;
        }
        // Dots for k, and circles for one other simple of dimension 1; otherwise names.
        let others = names.iter().filter(|name| *name != "k").count();
        let is_plain = others <= 1 && diagram.simples.iter().all(|simple| simple.dimension() == 1);
        let mark = |name: &String| match (is_plain, name == "k") {
            (true, true) => Mark::Dot,
            (true, false) => Mark::Circle,
            (false, _) => Mark::Name(name.clone(), 1),
        };
        let all_arrows = diagram.summands.iter().flat_map(|part| &part.arrows);
        let mut kinds: Vec<_> = all_arrows.map(|arrow| arrow.kind).collect();
        kinds.sort_unstable();
        kinds.dedup();

        let mut picture = Self { title, nodes: Vec::new(), edges: Vec::new(), legend: Vec::new() };
        let mut left = 0.0;
        let mut parts: Vec<_> = diagram.summands.iter().collect();
        parts.sort_by_key(|part| names[part.nodes[0].simple] != "k");
        for part in parts {
            let (first, x) = (picture.nodes.len(), layout::positions(part));
            for (node, x) in part.nodes.iter().zip(&x) {
                let point = Point { x: left + x, y: node.layer as f64 };
                picture.nodes.push((point, mark(&names[node.simple])));
            }
            for arrow in &part.arrows {
                let style = kinds.partition_point(|&kind| kind < arrow.kind);
                picture.edges.push(Edge::new(first + arrow.from, first + arrow.to, style));
            }
            left += x.into_iter().fold(0.0, f64::max) + layout::GAP;
        }
        picture.bend_edges();
        if is_plain {
            let mut names: Vec<_> = names.iter().collect();
            names.sort_by_key(|name| *name != "k");
            picture
                .legend
                .extend(names.into_iter().map(|name| (Sample::Node(mark(name)), name.clone())));
        }
        if diagram.kinds_are_generators {
            let entry =
                |(style, &kind): (usize, &usize)| (Sample::Edge(style), generators[kind].clone());
            picture.legend.extend(kinds.iter().enumerate().map(entry));
        }
        Some(picture)
    }

    /// Fans out parallel edges, and leads long ones round the nodes in their way.
    fn bend_edges(&mut self) {
        const CLEARANCE: f64 = 0.35;
        for i in 0..self.edges.len() {
            let ends = |edge: &Edge| (edge.from, edge.to);
            let (from, to) = ends(&self.edges[i]);
            let twins =
                |edges: &[Edge]| edges.iter().filter(|edge| ends(edge) == (from, to)).count();
            // Where edges run both ways, each kind keeps to its own side.
            let fan = match self.edges.iter().any(|edge| ends(edge) == (to, from)) {
                _ if from == to => continue,
                true => 0.2 + 0.55 * twins(&self.edges[..i]) as f64,
                false => {
                    0.4 * (twins(&self.edges[..i]) as f64 - (twins(&self.edges) - 1) as f64 / 2.0)
                }
            };
            let is_clear = |&bend: &f64| {
                let edge = Edge { bend, ..Edge::new(from, to, 0) };
                let others = self.nodes.iter().enumerate().filter(|&(u, _)| u != from && u != to);
                others.into_iter().all(|(_, (node, _))| {
                    let points = (1..32).map(|step| self.along(&edge, f64::from(step) / 32.0));
                    points.into_iter().all(|p| (p.x - node.x).hypot(p.y - node.y) > CLEARANCE)
                })
            };
            let detours = [0.0, 0.3, -0.3, 0.55, -0.55, 0.8, -0.8].map(|detour| fan + detour);
            self.edges[i].bend = detours.into_iter().find(is_clear).unwrap_or(fan);
        }
    }

    /// The start, the control points and the end of an edge, as a cubic Bézier curve.
    fn curve(&self, edge: &Edge) -> [Point; 4] {
        let (a, b) = (self.nodes[edge.from].0, self.nodes[edge.to].0);
        let (dx, dy) = (b.x - a.x, b.y - a.y);
        let control = |t: f64| match edge.from == edge.to {
            true => {
                let angle = edge.bend + 2.7 * (t - 0.5);
                Point { x: a.x + 1.5 * angle.cos(), y: a.y + 1.5 * angle.sin() }
            }
            false => {
                let push = 4.0 / 3.0 * edge.bend / dx.hypot(dy);
                Point { x: a.x + t * dx + push * dy, y: a.y + t * dy - push * dx }
            }
        };
        [a, control(1.0 / 3.0), control(2.0 / 3.0), b]
    }

    fn along(&self, edge: &Edge, t: f64) -> Point {
        let s = 1.0 - t;
        let terms = self.curve(edge).into_iter().zip([
            s * s * s,
            3.0 * s * s * t,
            3.0 * s * t * t,
            t * t * t,
        ]);
        terms.fold(Point { x: 0.0, y: 0.0 }, |sum, (p, w)| Point {
            x: sum.x + w * p.x,
            y: sum.y + w * p.y,
        })
    }

    /// The middle of an edge, or just outside that if it has a label.
    fn label_place(&self, edge: &Edge) -> Point {
        let ([a, .., b], middle) = (self.curve(edge), self.along(edge, 0.5));
        let (dx, dy) = if edge.from == edge.to {
            (middle.x - a.x, middle.y - a.y)
        } else {
            (b.y - a.y, a.x - b.x)
        };
        let push = if edge.label.is_some() { 0.24 / dx.hypot(dy) } else { 0.0 };
        Point { x: middle.x + push * dx, y: middle.y + push * dy }
    }

    /// The corners of a box round the nodes and the edges.
    fn bounds(&self) -> (Point, Point) {
        let middles = self.edges.iter().map(|edge| self.label_place(edge));
        let points: Vec<_> = self.nodes.iter().map(|node| node.0).chain(middles).collect();
        let corner = |pick: fn(f64, f64) -> f64| {
            points.iter().fold(points[0], |a, b| Point { x: pick(a.x, b.x), y: pick(a.y, b.y) })
        };
        (corner(f64::min), corner(f64::max))
    }

    /// The number of arrows.
    pub fn arrows(&self) -> usize {
        self.edges.len()
    }

    /// The picture as a file in this format.
    pub fn render(&self, format: PictureFormat) -> String {
        match format {
            PictureFormat::Svg => svg::render(self),
            PictureFormat::Dot => dot::render(self),
            PictureFormat::Tikz => tikz::render(self),
        }
    }
}

/// A name such as `2a` as its dimension and its letters.
fn split_name(name: &str) -> (&str, &str) {
    name.split_at(name.find(|c: char| !c.is_ascii_digit()).unwrap_or(name.len()))
}
