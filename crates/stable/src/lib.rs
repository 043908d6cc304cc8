#![doc = include_str!("../README.md")]
//!
//! [`StableCategory`] has the functions of Wang's *Computations of Generating Lengths with GAP*
//! as methods. They work in the basic algebra of kG, which [`basic`] exposes for long computations
//! that should not convert at every step.
#![forbid(unsafe_code)]

pub mod basic;
mod category;
mod group_algebra;
mod large;
mod maps;
#[doc(hidden)]
pub mod routes;
#[doc(hidden)]
pub mod sylow;
mod triangles;

pub use category::StableCategory;
pub use group_algebra::{Condensed, Simples, Stage, element_matrix};
pub use routes::{ext_from_sylow, hom_dimension, isomorphism, summands};
pub use stmod_modules::budget::{Budget, Error, Limit, Limits, Result};

pub use triangles::Triangle;

static_assertions::assert_impl_all!(StableCategory: Send, Sync, Clone);
static_assertions::assert_impl_all!(basic::Rep: Send, Sync);
