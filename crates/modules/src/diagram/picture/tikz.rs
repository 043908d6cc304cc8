//! A `tikzpicture` that needs no TikZ library.

use super::{Mark, Picture, Point, Sample, escaped, split_name};

const STYLES: [&str; 5] =
    ["solid", "densely dashed", "densely dotted", "dashdotted", "loosely dashed"];

const PREAMBLE: &str = r"% Needs \usepackage{tikz}.
\begin{tikzpicture}[x=8mm, y=-8mm,
    factor/.style={circle, draw, inner sep=0pt, minimum size=4pt, outer sep=2pt},
    named/.style={inner sep=1.5pt},
    action/.style={->, >=stealth}]";

fn tex(text: &str) -> String {
    const SPECIAL: [(char, &str); 16] = [
        ('∞', r"$\infty$"),
        ('≥', r"$\geq$"),
        ('–', "--"),
        ('\\', r"\textbackslash{}"),
        ('{', r"\{"),
        ('}', r"\}"),
        ('$', r"\$"),
        ('&', r"\&"),
        ('#', r"\#"),
        ('%', r"\%"),
        ('_', r"\_"),
        ('^', r"\textasciicircum{}"),
        ('~', r"\textasciitilde{}"),
        ('<', r"\textless{}"),
        ('>', r"\textgreater{}"),
        ('|', r"\textbar{}"),
    ];
    escaped(text, &SPECIAL)
}

fn at(point: Point) -> String {
    let short = |x: f64| (x * 100.0).round() / 100.0 + 0.0;
    format!("({},{})", short(point.x), short(point.y))
}

fn name(name: &str, count: usize) -> String {
    let (dimension, letters) = split_name(name);
    let power = if count == 1 { String::new() } else { format!("^{{{count}}}") };
    format!("${}{}{power}$", tex(dimension), tex(letters))
}

fn node(id: &str, point: Point, mark: &Mark) -> String {
    let (style, text) = match mark {
        Mark::Dot => ("factor, fill", String::new()),
        Mark::Circle => ("factor", String::new()),
        Mark::Name(text, count) => ("named", name(text, *count)),
        Mark::Text(text) => ("named", tex(text)),
    };
    format!(r"  \node[{style}] {id}at {} {{{text}}};", at(point))
}

pub(super) fn render(picture: &Picture) -> String {
    let (low, high) = picture.bounds();
    let draw = |style: usize| format!(r"  \draw[action, {}]", STYLES[style % STYLES.len()]);
    let mut lines = vec![PREAMBLE.to_owned()];
    if let Some(title) = &picture.title {
        let point = Point { x: (low.x + high.x) / 2.0, y: low.y - 0.8 };
        lines.push(format!(r"  \node at {} {{{}}};", at(point), tex(title)));
    }
    let nodes = picture.nodes.iter().enumerate();
    lines.extend(nodes.map(|(u, (point, mark))| node(&format!("(n{u}) "), *point, mark)));
    for edge in &picture.edges {
        let [_, first, second, _] = picture.curve(edge);
        let path = match edge.bend == 0.0 && edge.from != edge.to {
            true => "--".into(),
            false => format!(".. controls {} and {} ..", at(first), at(second)),
        };
        let label = |text: &String| {
            format!(r"  \node at {} {{${}$}};", at(picture.label_place(edge)), tex(text))
        };
        lines.extend(edge.label.as_ref().map(label));
        lines.push(format!("{} (n{}) {path} (n{});", draw(edge.style), edge.from, edge.to));
    }
    for (i, (sample, text)) in picture.legend.iter().enumerate() {
        let y = (low.y + high.y) / 2.0 + 0.6 * (i as f64 - (picture.legend.len() - 1) as f64 / 2.0);
        let point = |offset: f64| Point { x: high.x + 1.0 + offset, y };
        let (sample, text) = match sample {
            Sample::Node(mark) => (node("", point(0.4), mark), name(text, 1)),
            Sample::Edge(style) => {
                (format!("{} {} -- {};", draw(*style), at(point(0.0)), at(point(0.8))), tex(text))
            }
        };
        lines.extend([sample, format!(r"  \node[right] at {} {{{text}}};", at(point(0.9)))]);
    }
    lines.join("\n") + "\n\\end{tikzpicture}\n"
}
