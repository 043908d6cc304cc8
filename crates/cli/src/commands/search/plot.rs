//! The tally of a search as stacked bars.

use stmod::ghost::search::{Outcome, Record};
use stmod::modules::diagram::Canvas;

use super::tables;

const LEFT: f64 = 64.0;
const TOP: f64 = 56.0;
const WIDTH: f64 = 520.0;
const HEIGHT: f64 = 260.0;
const LEGEND_WIDTH: f64 = 170.0;
const LEGEND_STEP: f64 = 20.0;
/// The most bars that get a label.
const LABELS: usize = 20;
const GROUP_CHARACTERS: usize = 80;

/// A bar for each step, divided by the share of each length. Longer is darker; inexact is grey.
pub fn svg(record: &Record) -> String {
    let (columns, outcomes) = (tables::columns(record), tables::outcomes(record));
    let (exact, inexact): (Vec<Outcome>, Vec<Outcome>) =
        outcomes.iter().partition(|o| o.exact().is_some());
    let shade = |outcomes: &[Outcome], light: [f64; 3], dark: [f64; 3]| -> Vec<(Outcome, String)> {
        let colour = |i: usize| {
            let t = (i as f64 + 0.5) / outcomes.len() as f64;
            let [r, g, b] = [0, 1, 2].map(|c| (light[c] + t * (dark[c] - light[c])) as u8);
            format!("#{r:02x}{g:02x}{b:02x}")
        };
        outcomes.iter().enumerate().map(|(i, &outcome)| (outcome, colour(i))).collect()
    };
    let series =
        [shade(&exact, [222., 240., 255.], [0., 40., 110.]), shade(&inexact, [235.; 3], [70.; 3])]
            .concat();

    let (right, bottom) = (LEFT + WIDTH, TOP + HEIGHT);
    let (width, height) =
        (right + LEGEND_WIDTH, (bottom + 48.0).max(TOP + LEGEND_STEP * series.len() as f64 + 8.0));
    let mut canvas = Canvas::new([width, height], ("sans-serif", 12));
    canvas.text([LEFT, TOP - 32.0], "start", &group(record));
    canvas.text([LEFT, TOP - 14.0], "start", &tables::title(record));
    canvas.text([LEFT + WIDTH / 2.0, bottom + 38.0], "middle", "step");
    canvas.upright_text([18.0, TOP + HEIGHT / 2.0], "share of trials");
    for percent in [0, 25, 50, 75, 100] {
        let y = bottom - HEIGHT * f64::from(percent) / 100.0;
        canvas.line([LEFT, y], [right, y], ("#ccc", 1.0));
        canvas.text([LEFT - 6.0, y + 4.0], "end", &format!("{percent}%"));
    }
    let slot = WIDTH / columns.len().max(1) as f64;
    for (i, (heading, counts)) in columns.iter().enumerate() {
        let (x, mut y) = (LEFT + slot * i as f64, bottom);
        for (outcome, colour) in series.iter().filter(|(outcome, _)| counts.contains_key(outcome)) {
            let share = HEIGHT * counts[outcome] as f64 / record.tally.trials as f64;
            y -= share;
            canvas.rectangle([x + 0.12 * slot, y], [0.76 * slot, share], colour);
        }
        if (columns.len() - 1 - i).is_multiple_of(columns.len().div_ceil(LABELS)) {
            canvas.text([x + slot / 2.0, bottom + 18.0], "middle", heading);
        }
    }
    for (i, (outcome, colour)) in series.iter().rev().enumerate() {
        let y = TOP + LEGEND_STEP * i as f64;
        canvas.rectangle([right + 16.0, y], [13.0, 13.0], colour);
        canvas.text([right + 35.0, y + 11.0], "start", &tables::label(*outcome));
    }
    canvas.finish()
}

/// The generators. They may come from a file, so only the characters of cycles are let through.
fn group(record: &Record) -> String {
    let mut cycles =
        record.parameters.group.chars().filter(|&c| c.is_ascii_digit() || "(,)".contains(c));
    let shown: String = cycles.by_ref().take(GROUP_CHARACTERS).collect();
    format!("G = ⟨{shown}{}⟩", cycles.next().map_or("", |_| "…"))
}
