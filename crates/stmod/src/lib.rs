#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod engine;
mod error;
mod input;
mod machine;

pub use engine::{Engine, Shifts};
pub use error::{Error, ErrorKind, Result};
pub use ghost::{Certificate, Claim, Effort, Length, VerifyError, verify};
pub use ghost::{certificate, cohomology, linalg, modules, stable};
pub use input::{Content, Input, Needs};
pub use linalg::{Field, Matrix};
pub use machine::{address_space_used, machine_limits};
pub use modules::budget::{self, Budget, Limit, Limits};
pub use modules::{Group, Map, Module, groups};
pub use stable::routes::Route;
pub use stmod_formats as formats;
pub use stmod_ghost as ghost;
pub use stmod_local as local;

/// How many submodules a front end lists unless it is told otherwise.
pub const MAX_SUBMODULES: usize = 100_000;

/// How long a front end lets a search go on that nothing else bounds.
pub const TIME_LIMIT: std::time::Duration = std::time::Duration::from_secs(30);
