//! SVG, in black on white, with lines told apart by their dashes.

use super::{Mark, Picture, Point, Sample, split_name};
use crate::diagram::canvas::{Canvas, xml};

/// Pixels between layers.
const UNIT: f64 = 44.0;
const MARGIN: f64 = 28.0;
const LINE: f64 = 22.0;
/// A generous width of one character.
const LETTER: f64 = 7.6;
const DASHES: [&str; 5] = ["none", "5 3", "1.3 2.6", "7 2.5 1.3 2.5", "11 3"];

fn name(name: &str) -> String {
    let (dimension, letters) = split_name(name);
    format!(r#"{}<tspan font-style="italic">{}</tspan>"#, xml(dimension), xml(letters))
}

fn mark(canvas: &mut Canvas, Point { x, y }: Point, mark: &Mark) {
    match mark {
        Mark::Dot | Mark::Circle => {
            let fill = if *mark == Mark::Dot { "black" } else { "white" };
            canvas.element(format_args!(
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="4" fill="{fill}" stroke="black" stroke-width="1.2"/>"#
            ));
        }
        Mark::Name(text, 1) => canvas.markup([x, y + 5.0], "middle", &name(text)),
        Mark::Name(text, count) => {
            let power = format!(r#"{}<tspan dy="-6" font-size="11">{count}</tspan>"#, name(text));
            canvas.markup([x, y + 5.0], "middle", &power);
        }
        Mark::Text(text) => canvas.text([x, y + 5.0], "middle", text),
    }
}

fn towards(from: Point, to: Point, distance: f64) -> Point {
    let part = distance / (to.x - from.x).hypot(to.y - from.y);
    Point { x: from.x + part * (to.x - from.x), y: from.y + part * (to.y - from.y) }
}

/// The head is drawn as a shape, since not every converter to PDF knows markers.
fn arrow([start, first, control, tip]: [Point; 4], style: usize) -> String {
    let (neck, back) = (towards(tip, control, 5.5), towards(tip, control, 7.5));
    let (dx, dy) = (0.36 * (tip.y - back.y), 0.36 * (back.x - tip.x));
    let [start, first, control, tip, neck, left, right] = [
        start,
        first,
        control,
        tip,
        neck,
        Point { x: back.x + dx, y: back.y + dy },
        Point { x: back.x - dx, y: back.y - dy },
    ]
    .map(|p| format!("{:.1},{:.1}", p.x, p.y));
    let dashes = DASHES[style % DASHES.len()];
    format!(
        r#"<path d="M{start} C{first} {control} {neck}" fill="none" stroke="black" stroke-width="1.1" stroke-dasharray="{dashes}"/><path d="M{tip} L{left} L{neck} L{right} Z"/>"#
    )
}

pub(super) fn render(picture: &Picture) -> String {
    let (low, high) = picture.bounds();
    let text_width = |text: &str| LETTER * text.chars().count() as f64;
    let legend_width =
        picture.legend.iter().map(|(_, text)| 72.0 + text_width(text)).fold(0.0, f64::max);
    let drawing = UNIT * (high.x - low.x);
    let inner = (drawing + legend_width).max(picture.title.as_deref().map_or(0.0, text_width));
    let left = MARGIN + (inner - drawing - legend_width) / 2.0;
    let top = MARGIN + if picture.title.is_some() { 1.5 * LINE } else { 0.0 };
    let legend_height = LINE * (picture.legend.len().max(1) - 1) as f64;
    let body = (UNIT * (high.y - low.y)).max(legend_height);
    let (width, height) = ((inner + 2.0 * MARGIN).ceil(), (top + body + MARGIN).ceil());
    let place = |p: Point| Point { x: left + UNIT * (p.x - low.x), y: top + UNIT * (p.y - low.y) };

    let mut canvas =
        Canvas::new([width, height], ("'Latin Modern Roman', 'Times New Roman', serif", 15));
    if let Some(title) = &picture.title {
        canvas.text([width / 2.0, MARGIN], "middle", title);
    }
    for edge in &picture.edges {
        let [from, first, second, to] = picture.curve(edge).map(place);
        let gap = |u: usize| match picture.nodes[u].1 {
            Mark::Name(ref name, _) => 11.5 + 3.5 * name.len().saturating_sub(2) as f64,
            Mark::Text(ref text) => 10.0 + text.len().min(7) as f64,
            _ => 7.0,
        };
        let [from, to] = [towards(from, first, gap(edge.from)), towards(to, second, gap(edge.to))];
        // A control point must not be passed on a short edge.
        let [first, second] = match edge.bend == 0.0 && edge.from != edge.to {
            true => [from; 2],
            false => [first, second],
        };
        canvas.element(arrow([from, first, second, to], edge.style));
        if let Some(label) = &edge.label {
            mark(&mut canvas, place(picture.label_place(edge)), &Mark::Name(label.clone(), 1));
        }
    }
    picture.nodes.iter().for_each(|(point, node)| mark(&mut canvas, place(*point), node));
    for (i, (sample, text)) in picture.legend.iter().enumerate() {
        let (x, y) = (left + drawing + 36.0, top + (body - legend_height) / 2.0 + LINE * i as f64);
        let at = |offset: f64| Point { x: x + offset, y };
        match sample {
            Sample::Node(node) => mark(&mut canvas, at(15.0), node),
            Sample::Edge(style) => canvas.element(arrow([0.0, 10.0, 20.0, 30.0].map(at), *style)),
        }
        let text = if matches!(sample, Sample::Node(_)) { name(text) } else { xml(text) };
        canvas.markup([x + 40.0, y + 5.0], "start", &text);
    }
    canvas.finish()
}
