#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod trivial_source;
mod vertex;

pub use stmod_stable::{Error, Result};
pub use trivial_source::{scott_module, trivial_source_modules};
pub use vertex::{Vertex, is_relatively_projective};
