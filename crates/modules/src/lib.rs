#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

#[cfg(feature = "diagram")]
pub mod diagram;
#[cfg(feature = "formats")]
pub mod formats;
mod lattice;
mod meataxe;
mod module;
mod symmetric;

pub use budget::{Budget, MAX_DEGREE, MAX_ELEMENTS, check_memory, memory_limit, set_memory_limit};
#[doc(hidden)]
pub use groups::prime_factors;
pub use groups::{BigUint, Elements, Error, Group, Permutation, Profile, Result, Rng, rng};
pub use lattice::Lattice;
pub use meataxe::{Factor, Layer, Layers, Summand};
#[doc(hidden)]
pub use meataxe::{Idempotents, spans_local_algebra};
#[doc(hidden)]
pub use module::components::connected;
pub use module::{Map, Module};
pub use stmod_budget as budget;
pub use stmod_groups as groups;
pub use stmod_linalg as linalg;

static_assertions::assert_impl_all!(Map: Send, Sync);
// Modules are handles: passing one around never copies a matrix.
static_assertions::assert_eq_size!(Module, usize);
