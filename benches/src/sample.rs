//! Timing in this process, and the line by which a process reports its result.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};

const PREFIX: &str = "stmod-sample";

/// What one side of a row measured.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    /// The best time of one run.
    pub seconds: f64,
    /// The peak resident memory of the whole process, inputs included, where the system tells.
    pub peak_mib: Option<f64>,
    /// A short text that the other side must match, white space apart.
    pub answer: String,
}

impl Sample {
    /// The line that [`Sample::from_command`] reads, for this process.
    pub fn line(seconds: f64, answer: &str) -> String {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        let kib = peak.and_then(|peak| peak.split_whitespace().next()).unwrap_or("0");
        format!("{PREFIX} {seconds:e} {kib} {}", answer.replace('\n', " "))
    }

    /// Runs a command that prints `stmod-sample SECONDS PEAK_KIB ANSWER` on a line.
    pub fn from_command(command: &mut Command) -> Result<Sample> {
        let program = command.get_program().display().to_string();
        let output = command.output().with_context(|| format!("cannot run {program}"))?;
        let [out, err] = [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
        ensure!(output.status.success(), "{program} ended with {}:\n{out}{err}", output.status);
        let Some(line) = out.lines().find_map(|line| line.strip_prefix(PREFIX)) else {
            bail!("{program} printed no result:\n{out}{err}");
        };
        let mut words = line.split_whitespace();
        let mut number = || -> Result<f64> { Ok(words.next().context("a short line")?.parse()?) };
        let (seconds, kib) = (number()?, number()?);
        let answer = words.collect::<Vec<_>>().join(" ");
        Ok(Sample { seconds, peak_mib: (kib > 0.0).then_some(kib / 1024.0), answer })
    }

    /// Whether both sides gave the same answer.
    pub fn agrees_with(&self, other: &Sample) -> bool {
        self.answer.replace(' ', "") == other.answer.replace(' ', "")
    }
}

/// Times the part of a [`Case`](crate::Case) that counts.
pub struct Timer {
    /// When it was made, if it counts elapsed time.
    start: Option<Instant>,
    is_quick: bool,
    seconds: Option<f64>,
}

impl Timer {
    /// A timer of elapsed time if `is_wall`, else on Unix of the process's CPU time.
    pub fn new(is_wall: bool, is_quick: bool) -> Timer {
        Timer { start: (is_wall || cfg!(not(unix))).then(Instant::now), is_quick, seconds: None }
    }

    fn now(&self) -> f64 {
        #[cfg(unix)]
        if self.start.is_none() {
            let time = rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime);
            return time.tv_sec as f64 + 1e-9 * time.tv_nsec as f64;
        }
        self.start.map_or(0.0, |start| start.elapsed().as_secs_f64())
    }

    /// Runs `work` once and records its time. For work that fills a cache, or is long.
    pub fn once<R>(&mut self, work: impl FnOnce() -> R) -> R {
        let start = self.now();
        let result = black_box(work());
        self.seconds = Some(self.now() - start);
        result
    }

    /// Records the best time of `work`, and returns its last result.
    ///
    /// It is run in batches of at least 2 ms: 100 batches or for 1 s, whichever ends first, and at
    /// least three unless 5 s have passed; if quick, for 50 ms and at least two.
    /// `drivers/driver.hpp` has the same rule.
    pub fn best<R>(&mut self, mut work: impl FnMut() -> R) -> R {
        let (begin, mut batch, mut best, mut rounds) = (self.now(), 1_u32, f64::INFINITY, 0);
        loop {
            let start = self.now();
            (1..batch).for_each(|_| drop(black_box(work())));
            let result = black_box(work());
            let end = self.now();
            if end - start < 2e-3 {
                batch *= 2;
                continue;
            }
            (best, rounds) = (best.min((end - start) / f64::from(batch)), rounds + 1);
            let limit = match rounds {
                _ if self.is_quick && rounds > 1 => 0.05,
                ..3 => 5.0,
                3..100 => 1.0,
                _ => 0.0,
            };
            if end - begin > limit {
                self.seconds = Some(best);
                return result;
            }
        }
    }

    /// Records the best of so many `runs` of `work`, each on an input whose making is not timed.
    pub fn best_of<T, R>(
        &mut self,
        runs: usize,
        input: impl Fn() -> T,
        work: impl Fn(T) -> R,
    ) -> R {
        let (mut best, mut left) = (f64::INFINITY, runs);
        loop {
            let input = input();
            let result = self.once(|| work(input));
            (best, left) =
                (self.seconds.map_or(best, |last| last.min(best)), left.saturating_sub(1));
            if left == 0 {
                self.seconds = Some(best);
                return result;
            }
        }
    }

    /// The recorded time.
    pub fn seconds(&self) -> Option<f64> {
        self.seconds
    }
}
