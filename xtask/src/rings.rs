//! Works out the cohomology rings of all the groups of one order, and can resume.

use std::io::Write;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use crate::checks;

#[derive(clap::Args)]
pub struct Options {
    /// A prime power up to 255.
    #[arg(default_value_t = 128, value_parser = clap::value_parser!(u32).range(2..256))]
    order: u32,
    /// The file with a line for each ring that is done [default: target/rings-ORDER.jsonl].
    #[arg(long, value_name = "FILE")]
    out: Option<std::path::PathBuf>,
    /// Use this stmod binary, and build none.
    #[arg(long, value_name = "PATH")]
    binary: Option<std::path::PathBuf>,
}

/// How many of the slowest groups are shown.
const SLOWEST: usize = 8;

pub fn run(Options { order, out, binary }: Options) -> Result<()> {
    let prime = (2..=order).find(|p| order % p == 0).unwrap_or(order);
    ensure!(prime.pow(order.ilog(prime)) == order, "{order} is not a prime power");
    let stmod = binary.map_or_else(|| checks::build_stmod(true), Ok)?;
    let path = out.unwrap_or_else(|| checks::root().join(format!("target/rings-{order}.jsonl")));
    let mut file = std::fs::OpenOptions::new().create(true).append(true).open(&path);
    let file = file.as_mut().map_err(|error| anyhow::anyhow!("{}: {error}", path.display()))?;
    // A line that was cut short is done again.
    let text = std::fs::read_to_string(&path)?;
    let whole = text.rfind('\n').map_or(0, |end| end + 1);
    file.set_len(whole as u64)?;
    let mut rows = Vec::<Value>::new();
    for (line, number) in text[..whole].lines().zip(1..) {
        let row = serde_json::from_str(line).ok();
        let row = row.filter(|row: &Value| row["group"] == json!([order, number]));
        rows.push(row.with_context(|| format!("line {number} of {} is not ours", path.display()))?);
    }
    for number in rows.len() + 1.. {
        let (group, start) = (format!("SmallGroup({order},{number})"), Instant::now());
        let mut command = Command::new(&stmod);
        command.args(["cohomology", "-g", &group, "-q", &prime.to_string()]);
        let output =
            command.args(["--max-memory=8G", "--json"]).env("RAYON_NUM_THREADS", "1").output()?;
        let message = String::from_utf8_lossy(&output.stderr);
        if message.contains("there is no group") {
            break;
        }
        let ring: Value = serde_json::from_slice(&output.stdout)
            .with_context(|| format!("{group}: {message}"))?;
        ensure!(ring["proved"] == true, "{group} is not proved, as {}", ring["reason"]);
        let mut row = json!({"group": [order, number], "seconds": start.elapsed().as_secs_f64()});
        for key in ["generator_degrees", "relation_degrees", "depth", "series"] {
            row[key] = ring[key].clone();
        }
        file.write_all(format!("{row}\n").as_bytes())?;
        rows.push(row);
    }
    let seconds = |row: &Value| row["seconds"].as_f64().unwrap_or(0.0);
    let total: f64 = rows.iter().map(seconds).sum();
    println!("{} rings proved in {total:.0} s on one thread, in {}", rows.len(), path.display());
    rows.sort_by(|a, b| seconds(b).total_cmp(&seconds(a)));
    rows.iter().take(SLOWEST).for_each(|row| println!("  {}: {:.1} s", row["group"], seconds(row)));
    Ok(())
}
