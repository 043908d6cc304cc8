//! The comparison of stmod with other systems, behind `cargo xtask bench --peers`.
//!
//! A [`Case`] is one row of `docs/performance.json`. Each side of it runs in a process of
//! its own, which prints one [`Sample`]. To add rows, add a file to [`cases`].

#![forbid(unsafe_code)]

mod case;
pub mod cases;
mod commit;
mod measure;
pub mod modules;
mod peer;
pub mod report;
mod sample;
pub mod stable_inputs;

pub use case::{Case, Other, Target};
pub use commit::Commit;
pub use measure::measure;
pub use peer::{Missing, Peer, Workshop};
pub use sample::{Sample, Timer};
