//! Running the two sides of a row.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use stmod_linalg::Isa;

use crate::report::Row;
use crate::{Case, Commit, Missing, Other, Sample, Workshop};

/// How often two builds of stmod take turns; with `--quick`, three times.
const ROUNDS: usize = 7;

/// Measures `case` by `program --here`, against its own other side or else against `commit`.
pub fn measure(
    case: &Case,
    commit: Option<&Commit>,
    program: &Path,
    workshop: &mut Workshop,
) -> Result<Row> {
    let (is_quick, isa) = (workshop.is_quick, case.isa.unwrap_or(Isa::active()));
    let rounds = if is_quick { 3 } else { ROUNDS };
    let id = case.id.as_str();
    let our_side = |threads: usize, is_quick: bool, flags: &[&str]| {
        let mut command = Command::new(program);
        command.args(["--here", id]).args(is_quick.then_some("--quick")).args(flags);
        Sample::from_command(command.env("RAYON_NUM_THREADS", threads.to_string()))
    };
    let after = |name: String, other: Option<Sample>| -> Result<_> {
        Ok((name, other, our_side(case.threads, is_quick, &[])?))
    };
    let against = |commit: &Commit| -> Result<_> {
        let mut command = commit.command(case)?;
        command.env("STMOD_ISA", isa.to_string());
        command.env("RAYON_NUM_THREADS", case.threads.to_string());
        let theirs = || Sample::from_command(&mut command);
        let name = format!("{}, {isa}", commit.name);
        alternate(name, rounds, theirs, || our_side(case.threads, true, &[]))
    };
    let mut growth = None;
    let (other_name, other, ours) = match (commit, &case.other) {
        (Some(commit), _) => against(commit)?,
        (_, Other::None) => after(String::new(), None)?,
        (_, Other::OneThread) => {
            let on = |threads| move || our_side(threads, is_quick, &[]);
            alternate("one thread".into(), rounds, on(1), on(case.threads))?
        }
        (_, Other::Alone) => {
            let on_core = |core| our_side(1, is_quick, &["--core", core]);
            alternate(
                "one process".into(),
                rounds,
                || on_core("0"),
                || {
                    let (first, second) = std::thread::scope(|scope| {
                        let second = scope.spawn(|| on_core("1"));
                        (on_core("0"), second.join().expect("running a command does not panic"))
                    });
                    let (first, second) = (first?, second?);
                    Ok(Sample {
                        seconds: 1.0 / (1.0 / first.seconds + 1.0 / second.seconds),
                        ..first
                    })
                },
            )?
        }
        (_, Other::Smaller(factor, _)) => {
            growth = Some(*factor);
            let smaller = our_side(1, is_quick, &["--smaller"])?;
            after(format!("1/{factor:.1} of the size"), Some(smaller))?
        }
        (_, Other::Peer(peer)) => match (peer.run)(workshop) {
            Ok((algorithm, sample)) if algorithm.is_empty() => {
                after(peer.name.clone(), Some(sample))?
            }
            Ok((algorithm, sample)) => after(format!("{} ({algorithm})", peer.name), Some(sample))?,
            Err(error) => after(error.downcast::<Missing>()?.0, None)?,
        },
    };
    let compared = other.as_ref().filter(|_| growth.is_none());
    if let Some(other) = compared {
        ensure!(
            ours.agrees_with(other),
            "we answer {}, but {other_name} {}",
            ours.answer,
            other.answer
        );
    }
    let ratio = compared.map(|other| other.seconds / ours.seconds);
    // A row's targets are set against its own other side.
    let target = if commit.is_some() { Default::default() } else { case.target };
    let (id, label) = (case.id.clone(), case.label.clone());
    Ok(Row { id, label, machine: machine(isa), ours, other_name, other, ratio, growth, target })
}

/// Runs the sides in turn, and keeps the round with the median ratio.
fn alternate(
    name: String,
    rounds: usize,
    mut theirs: impl FnMut() -> Result<Sample>,
    mut ours: impl FnMut() -> Result<Sample>,
) -> Result<(String, Option<Sample>, Sample)> {
    let mut pairs = (0..rounds).map(|_| Ok((theirs()?, ours()?))).collect::<Result<Vec<_>>>()?;
    pairs.sort_by(|x, y| (x.0.seconds / x.1.seconds).total_cmp(&(y.0.seconds / y.1.seconds)));
    let (other, ours) = pairs.swap_remove(rounds / 2);
    Ok((name, Some(other), ours))
}

fn machine(isa: Isa) -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |key: &str| {
        let pairs = info.lines().filter_map(|line| line.split_once(':'));
        pairs
            .map(|(key, value)| (key.trim(), value.trim()))
            .find(|pair| pair.0 == key)
            .map(|pair| pair.1)
    };
    let name = field("model name").unwrap_or(std::env::consts::ARCH);
    let family = field("cpu family").map_or(String::new(), |family| format!(" (family {family})"));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{name}{family}, {cores} cores, {isa} kernels")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn alternating_keeps_the_round_with_the_median_ratio() {
        let side = |times: [f64; 3]| {
            let mut times = times.into_iter();
            move || {
                Ok(Sample { seconds: times.next().unwrap(), peak_mib: None, answer: String::new() })
            }
        };
        let (_, other, ours) =
            alternate(String::new(), 3, side([9.0, 8.0, 2.0]), side([1.0, 8.0, 1.0])).unwrap();
        assert_eq!((other.unwrap().seconds, ours.seconds), (2.0, 1.0));
    }
}
