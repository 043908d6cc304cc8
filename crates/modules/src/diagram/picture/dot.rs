//! Graphviz. `dot` keeps the layers; `neato -n` keeps our positions too.

use super::{Mark, Picture, Sample, escaped};

/// Points between layers.
const UNIT: f64 = 40.0;
const STYLES: [&str; 4] = ["solid", "dashed", "dotted", "bold"];

/// For a label in quotes, where Graphviz also reads entities.
fn quoted(text: &str) -> String {
    escaped(text, &[('"', "\\\""), ('\\', "\\\\"), ('&', "&amp;")])
}

pub(super) fn render(picture: &Picture) -> String {
    let legend = picture.legend.iter().map(|(sample, text)| match sample {
        Sample::Node(Mark::Dot) => format!("dot: {text}"),
        Sample::Node(_) => format!("circle: {text}"),
        Sample::Edge(style) => format!("{}: {text}", STYLES[style % STYLES.len()]),
    });
    let caption = picture.title.iter().cloned().chain(legend).map(|line| quoted(&line));
    let mut lines = vec![
        "digraph module {".to_owned(),
        format!(
            "  graph [label=\"{}\", fontname=serif, ranksep=0.4, nodesep=0.7];",
            caption.collect::<Vec<_>>().join("\\n")
        ),
        "  node [shape=circle, width=0.11, label=\"\", fontname=serif];".into(),
        "  edge [arrowsize=0.6, arrowhead=vee];".into(),
    ];
    for (u, (point, mark)) in picture.nodes.iter().enumerate() {
        let look = match mark {
            Mark::Dot => "style=filled, fillcolor=black".into(),
            Mark::Circle => "style=filled, fillcolor=white".into(),
            Mark::Name(name, 1) | Mark::Text(name) => {
                format!("shape=plain, label=\"{}\"", quoted(name))
            }
            Mark::Name(name, count) => format!("shape=plain, label=\"{}^{count}\"", quoted(name)),
        };
        let (x, y) = (UNIT * point.x, 0.0 - UNIT * point.y);
        lines.push(format!("  n{u} [{look}, pos=\"{x:.0},{y:.0}\"];"));
    }
    let y = |u: usize| picture.nodes[u].0.y;
    let mut order: Vec<_> = (0..picture.nodes.len()).collect();
    order.sort_by(|&u, &v| y(u).total_cmp(&y(v)));
    let rows: Vec<_> = order.chunk_by(|&u, &v| y(u) == y(v)).collect();
    for row in &rows {
        lines.push(format!(
            "  {{ rank=same; {} }}",
            row.iter().map(|u| format!("n{u};")).collect::<Vec<_>>().join(" ")
        ));
    }
    if picture.edges.is_empty() {
        let middle = |row: &[usize]| row[row.len() / 2];
        let tie = |pair: &[&[usize]]| {
            format!("  n{} -> n{} [style=invis];", middle(pair[0]), middle(pair[1]))
        };
        lines.extend(rows.windows(2).map(tie));
    }
    for edge in &picture.edges {
        let (from, to, style) = (edge.from, edge.to, STYLES[edge.style % STYLES.len()]);
        let label = edge
            .label
            .as_ref()
            .map_or(String::new(), |text| format!(", label=\"{}\"", quoted(text)));
        let length = match y(to) - y(from) {
            drop if drop > 0.0 => format!("minlen={:.0}", drop.max(1.0)),
            _ => "constraint=false".into(),
        };
        lines.push(format!("  n{from} -> n{to} [style={style}, {length}{label}];"));
    }
    lines.join("\n") + "\n}\n"
}
