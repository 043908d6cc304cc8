//! The ratios to the peers as an SVG bar chart.

use super::{Row, digits};
use stmod_modules::diagram::Canvas;

const LEFT: f64 = 250.0;
const WIDTH: f64 = 450.0;
const TOP: f64 = 56.0;
const PITCH: f64 = 19.0;

/// One bar for each row, on a logarithmic scale from 1, with a tick at its target.
pub(super) fn ratios(rows: &[&Row]) -> String {
    let bars: Vec<(&Row, f64)> = rows.iter().filter_map(|&row| Some((row, row.ratio?))).collect();
    let decades = bars.iter().fold(10.0, |most, bar| bar.1.max(most)).log10().ceil();
    let x = |ratio: f64| LEFT + WIDTH * ratio.max(1.0).log10() / decades;
    let bottom = TOP + PITCH * bars.len() as f64;
    let (width, height) = (LEFT + WIDTH + 60.0, bottom + 30.0);
    let mut canvas = Canvas::new([width, height], ("sans-serif", 12));
    canvas.text([width / 2.0, 22.0], "middle", "How many times as fast as the peer, on one thread");
    canvas.text(
        [width / 2.0, 40.0],
        "middle",
        "The black tick is the target; a red bar misses it.",
    );
    for ratio in (0..=decades as i32).map(|i| 10_f64.powi(i)) {
        canvas.line([x(ratio), TOP - 4.0], [x(ratio), bottom + 4.0], ("#ccc", 1.0));
        canvas.text([x(ratio), bottom + 18.0], "middle", &format!("{ratio}×"));
    }
    for (i, &(row, ratio)) in bars.iter().enumerate() {
        let (y, target) = (TOP + PITCH * i as f64, row.target.ratio.unwrap_or(1.0));
        let colour = if row.is_met() == Some(false) { "#d55e00" } else { "#56a0d8" };
        let peer = row.other_name.split(' ').next().unwrap_or_default();
        canvas.text([LEFT - 8.0, y + 12.0], "end", &format!("{} ({peer})", row.label));
        canvas.rectangle([LEFT, y + 1.0], [x(ratio) - LEFT, 13.0], colour);
        canvas.line([x(target), y - 1.0], [x(target), y + 16.0], ("black", 2.0));
        canvas.text([x(ratio.max(target)) + 6.0, y + 12.0], "start", &digits(ratio));
    }
    canvas.finish()
}
