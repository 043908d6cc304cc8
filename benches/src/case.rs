//! The description of a row.

use serde::{Deserialize, Serialize};
use stmod_linalg::Isa;

use crate::cases::linalg_job::Job;
use crate::{Peer, Timer};

/// Prepares its input, times the work with the [`Timer`], and returns the answer.
type Work = Box<dyn Fn(&mut Timer) -> String>;

/// What a row has to reach.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Target {
    /// The least ratio of the other side's time to ours.
    pub ratio: Option<f64>,
    /// The most seconds.
    pub seconds: Option<f64>,
    /// The most peak memory.
    pub mib: Option<f64>,
}

/// What a row's time is compared with.
pub enum Other {
    /// Nothing.
    None,
    /// Another system.
    Peer(Peer),
    /// The same work on one thread.
    OneThread,
    /// The same work in one process, where our side is two at once, and its time that per result.
    Alone,
    /// The same kind of work on an input that is so many times smaller.
    Smaller(f64, Work),
}

/// One row of a table.
pub struct Case {
    /// `table/row`, where the table names a group of rows.
    pub id: String,
    /// The text of the first column.
    pub label: String,
    /// Our side.
    pub work: Work,
    /// The other side.
    pub other: Other,
    /// What it has to reach.
    pub target: Target,
    /// Our threads. On one, CPU time counts; on more, elapsed time.
    pub threads: usize,
    /// The instruction set to force.
    pub isa: Option<Isa>,
    /// Whether `--quick` leaves it out.
    pub is_slow: bool,
    /// The work, if it can be given to a commit that has no such row.
    pub(crate) job: Option<Job>,
}

impl Case {
    /// A row on one thread, without a peer or a target. `work` runs in a fresh process: it
    /// prepares its input, times the work with the [`Timer`], and returns the answer.
    pub fn new(
        id: impl Into<String>,
        label: impl Into<String>,
        work: impl Fn(&mut Timer) -> String + 'static,
    ) -> Case {
        Case {
            id: id.into(),
            label: label.into(),
            work: Box::new(work),
            other: Other::None,
            target: Target::default(),
            threads: 1,
            isa: None,
            is_slow: false,
            job: None,
        }
    }

    /// Compares with a peer, which must give the same answer.
    pub fn against(self, peer: Peer) -> Case {
        Case { other: Other::Peer(peer), ..self }
    }

    /// Runs on so many of rayon's threads and compares with one, both in elapsed time.
    pub fn on_threads(self, threads: usize) -> Case {
        Case { other: Other::OneThread, threads, ..self }
    }

    /// Compares with `work` on an input `factor` times smaller, and reports the exponents.
    pub fn grown_from(self, factor: f64, work: impl Fn(&mut Timer) -> String + 'static) -> Case {
        Case { other: Other::Smaller(factor, Box::new(work)), ..self }
    }

    /// Has to be at least `ratio` times as fast as the other side.
    pub fn at_least(self, ratio: f64) -> Case {
        Case { target: Target { ratio: Some(ratio), ..self.target }, ..self }
    }

    /// Has to take at most so long.
    pub fn within_seconds(self, seconds: f64) -> Case {
        Case { target: Target { seconds: Some(seconds), ..self.target }, ..self }
    }

    /// Has to take at most so much memory.
    pub fn within_mib(self, mib: f64) -> Case {
        Case { target: Target { mib: Some(mib), ..self.target }, ..self }
    }

    /// Is left out by `--quick`.
    pub fn slow(self) -> Case {
        Case { is_slow: true, ..self }
    }
}
