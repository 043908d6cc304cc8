#![doc = include_str!("../README.md")]
//!
//! [`StableCategory`] has the functions of Wang's *Computations of Generating Lengths with GAP*
//! as methods. They work in the basic algebra of kG, which [`basic`] exposes for long computations
//! that should not convert at every step.
#![forbid(unsafe_code)]

pub mod basic;
mod category;
mod extensions;
mod group_algebra;
mod large;
mod maps;
mod quiver;
#[doc(hidden)]
pub mod routes;
#[doc(hidden)]
pub mod sylow;
mod triangles;

pub use category::StableCategory;
pub use extensions::{Extension, check_indecomposable};
pub use group_algebra::{Characters, Condensed, Cyclotomic, Simples, Stage, element_matrix};
pub use quiver::{Quiver, Relation};
pub use routes::{ext_from_sylow, hom_dimension, isomorphism, summands};
pub use stmod_modules::budget::{Budget, Error, Limit, Limits, Result};

pub use triangles::Triangle;

static_assertions::assert_impl_all!(StableCategory: Send, Sync, Clone);
static_assertions::assert_impl_all!(basic::Rep: Send, Sync);
