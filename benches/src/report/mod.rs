//! The results as JSON, as Markdown tables and as a plot.

mod plot;

use std::path::Path;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::cases::manual::TABLES;
use crate::{Sample, Target};

/// A measured row.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    /// `table/row`.
    pub id: String,
    /// The text of the first column.
    pub label: String,
    /// The processor, and the instruction set that we used.
    pub machine: String,
    /// Our side.
    pub ours: Sample,
    /// The name of the other side, or why it is missing; empty if there is none.
    pub other_name: String,
    /// The other side.
    pub other: Option<Sample>,
    /// The other side's time over ours.
    pub ratio: Option<f64>,
    /// How many times smaller the other side's input is, if it measures growth.
    pub growth: Option<f64>,
    /// What the row has to reach.
    pub target: Target,
}

impl Row {
    fn table(&self) -> &str {
        self.id.split('/').next().unwrap_or_default()
    }

    /// Whether the targets are met; `None` if there are none, or one could not be measured.
    pub fn is_met(&self) -> Option<bool> {
        let Target { ratio, seconds, mib } = self.target;
        let checks = [
            ratio.map(|least| self.ratio.map(|ratio| ratio >= least)),
            seconds.map(|most| Some(self.ours.seconds <= most)),
            mib.map(|most| self.ours.peak_mib.map(|peak| peak <= most)),
        ];
        checks.into_iter().flatten().reduce(|a, b| Some(a? && b?))?
    }

    /// The cells under [`HEADINGS`].
    pub fn cells(&self) -> [String; 8] {
        let other = self.other.as_ref();
        let ratio = match (self.growth, other, self.ratio) {
            (Some(factor), Some(small), _) => {
                let exponent = |large: f64, small: f64| (large / small).log(factor);
                let memory = self.ours.peak_mib.zip(small.peak_mib).map(|(a, b)| exponent(a, b));
                let memory = memory.map_or(String::new(), |e| format!(", memory n^{e:.1}"));
                format!("time n^{:.1}{memory}", exponent(self.ours.seconds, small.seconds))
            }
            (_, _, ratio) => ratio.map_or(String::new(), |ratio| format!("{}×", digits(ratio))),
        };
        let Target { ratio: least, seconds, mib } = self.target;
        let goals = [
            least.map(|r| format!("{r}×")),
            seconds.map(|s| format!("{s} s")),
            mib.map(|m| format!("{m} MiB")),
        ];
        let goals = goals.into_iter().flatten().collect::<Vec<_>>().join(", ");
        let verdict = match self.is_met() {
            Some(true) => " met",
            Some(false) => " **missed**",
            None => "",
        };
        let peak =
            |sample: &Sample| sample.peak_mib.map_or(String::new(), |mib| format!("{mib:.0}"));
        [
            self.label.clone(),
            duration(self.ours.seconds),
            peak(&self.ours),
            self.other_name.clone(),
            other.map_or(String::new(), |other| duration(other.seconds)),
            other.map_or(String::new(), peak),
            ratio,
            goals + verdict,
        ]
    }
}

/// The columns of a table.
pub const HEADINGS: [&str; 8] =
    ["Work", "stmod", "MiB", "Against", "Its time", "Its MiB", "Ratio", "Target"];

/// Three significant digits.
fn digits(x: f64) -> String {
    format!("{x:.0$}", usize::from(x < 99.95) + usize::from(x < 9.995))
}

fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (unit, name) = units.into_iter().find(|unit| seconds >= unit.0).unwrap_or((1e-9, "ns"));
    format!("{} {name}", digits(seconds / unit))
}

/// A Markdown table of `rows`, without the columns that are empty in all of them, and their CPUs.
fn table(rows: &[&Row]) -> String {
    let machines = machines(rows);
    let mut cells: Vec<_> = rows.iter().map(|row| row.cells()).collect();
    let mut caption = format!("Measured on {}", machines[0]);
    for (machine, mark) in machines[1..].iter().zip((1..).map(|n| "†".repeat(n))) {
        caption += &format!("; {mark} on {machine}");
        let marked = cells.iter_mut().zip(rows).filter(|(_, row)| row.machine == *machine);
        marked.for_each(|(cells, _)| cells[0] += &format!(" {mark}"));
    }
    let used: Vec<usize> =
        (0..HEADINGS.len()).filter(|&j| cells.iter().any(|row| !row[j].is_empty())).collect();
    let line = |cell: &dyn Fn(usize) -> String| {
        used.iter().map(|&j| format!("| {} ", cell(j))).collect::<String>() + "|\n"
    };
    let mut text = line(&|j| HEADINGS[j].to_owned());
    text += &line(&|j| if matches!(j, 0 | 3 | 7) { "---" } else { "---:" }.to_owned());
    text.extend(cells.iter().map(|row| line(&|j| row[j].replace('|', "\\|"))));
    format!("{text}\n{caption}.\n")
}

/// The machines of `rows`, in the order in which they first occur.
fn machines<'a>(rows: &[&'a Row]) -> Vec<&'a str> {
    let mut machines = Vec::new();
    for row in rows {
        if !machines.contains(&row.machine.as_str()) {
            machines.push(&row.machine);
        }
    }
    machines
}

/// Replaces a file in one step.
pub fn write_file(path: &Path, text: &str) -> Result<()> {
    let draft = path.with_extension("draft");
    let written = std::fs::write(&draft, text).and_then(|()| std::fs::rename(&draft, path));
    written.with_context(|| format!("cannot write {}", path.display()))
}

/// Puts `content` between the markers for `name`, which are appended if the page lacks them.
fn fill(page: &mut String, name: &str, content: &str) -> Result<()> {
    const END: &str = "<!-- end -->";
    let marker = format!("<!-- generated: {name} -->");
    if !page.contains(&marker) {
        *page += &format!("\n{marker}\n{END}\n");
    }
    let start = page.find(&marker).unwrap_or_default() + marker.len();
    let len = page[start..].find(END).with_context(|| format!("{marker} has no {END}"))?;
    page.replace_range(start..start + len, &format!("\n\n{content}\n"));
    Ok(())
}

/// The rows as a JSON array, one to a line.
pub fn json(rows: &[Row]) -> Result<String> {
    let lines = rows.iter().map(serde_json::to_string).collect::<Result<Vec<_>, _>>()?;
    Ok(format!("[\n{}\n]\n", lines.join(",\n")))
}

/// Merges `new` into `docs/performance.json` under `root`, keeping the rows that `ids` lists, and
/// writes from the result the tables of `performance.md` and of the READMEs, and the plot.
pub fn write_docs(root: &Path, ids: &[&str], new: &[Row]) -> Result<()> {
    let path = |extension| root.join("docs/performance").with_extension(extension);
    let old: Vec<Row> = match std::fs::read_to_string(path("json")) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Vec::new(),
        text => serde_json::from_str(&text?).context("cannot read performance.json")?,
    };
    let latest = |id: &&str| new.iter().chain(&old).find(|row| row.id == *id).cloned();
    let rows: Vec<Row> = ids.iter().filter_map(latest).collect();
    let plotted: Vec<&Row> = rows.iter().filter(|row| row.table() == "linalg").collect();
    write_file(&path("json"), &json(&rows)?)?;
    write_file(&path("svg"), &plot::ratios(&plotted))?;
    for (file, marker, ids) in TABLES {
        let shown: Vec<&Row> =
            ids.iter().filter_map(|id| rows.iter().find(|row| row.id == *id)).collect();
        if !shown.is_empty() {
            let mut page = std::fs::read_to_string(root.join(file)).context(file)?;
            fill(&mut page, marker, &table(&shown))?;
            write_file(&root.join(file), &page)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(id: &str, ratio: f64) -> Row {
        let sample = |seconds| Sample { seconds, peak_mib: None, answer: "1".into() };
        Row {
            id: id.into(),
            label: format!("<{id}>"),
            machine: "a CPU".into(),
            ours: sample(0.002),
            other_name: "peer".into(),
            other: Some(sample(0.002 * ratio)),
            ratio: Some(ratio),
            growth: None,
            target: Target { ratio: Some(3.0), ..Target::default() },
        }
    }

    #[test]
    fn a_filtered_run_changes_only_its_rows() {
        let docs = tempfile::tempdir().unwrap();
        std::fs::create_dir(docs.path().join("docs")).unwrap();
        let read = |name| std::fs::read_to_string(docs.path().join("docs").join(name)).unwrap();
        let page = "Before.\n<!-- generated: linalg -->\nstale\n<!-- end -->\nAfter.\n";
        std::fs::write(docs.path().join("docs/performance.md"), page).unwrap();
        let ids = ["linalg/echelon-gf2-4096", "linalg/echelon-gf3-4096", "linalg/b"];
        write_docs(docs.path(), &ids, &ids.map(|id| row(id, 2.0))).unwrap();
        write_docs(docs.path(), &ids, &[Row { machine: "another".into(), ..row(ids[1], 40.0) }])
            .unwrap();
        let page = read("performance.md");
        assert!(page.starts_with("Before.") && page.contains("After.") && !page.contains("stale"));
        assert!(
            page.contains("echelon-gf2-4096> | 2.00 ms | peer | 4.00 ms | 2.00× | 3× **missed** |")
        );
        assert!(page.contains("echelon-gf3-4096> † | 2.00 ms | peer | 80.0 ms | 40.0× | 3× met |"));
        assert!(page.contains("Measured on a CPU; † on another."));
        assert!(!page.contains("linalg/b") && read("performance.json").contains("linalg/b"));
        assert!(read("performance.svg").contains("&lt;linalg/b&gt;"));
    }
}
