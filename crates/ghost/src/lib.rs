#![doc = include_str!("../README.md")]
//!
//! Ĥⁱ(M) is the stable Hom from Ωⁱk to M, and a *sphere* is one of the Ωⁱk. A *ghost* is a map
//! that is zero on Ĥⁱ for every i. The *generating length* gel(M) is the least n such that M is
//! stably a retract of a module with n layers of spheres. Then every composite of n ghosts out of M
//! is stably zero; the converse needs ghosts through modules of infinite dimension too.
//! [`GhostClass`] is the way in.
#![forbid(unsafe_code)]

// Each of these imports only those before it.
mod context;

mod ceiling;

mod ends;

mod random;

mod tower;

mod proof;

mod strategy;

mod lower;

mod upper;

mod length;

pub mod certificate;

mod class;

pub mod search;

pub mod number;

pub use class::{GhostClass, GhostSpace, IsGhost};
pub use length::{Effort, Evidence, Length, Outlook, RangeLength, Verdict};
pub use proof::Method;
pub use random::Sampling;
pub use stmod_certificate::{Certificate, Claim, VerifyError, verify};
pub use stmod_cohomology::{self as cohomology, ParameterSystem};
pub use stmod_linalg::{self as linalg, Field, Matrix};
pub use stmod_modules::{self as modules, Group, Map, Module};
pub use stmod_stable::{self as stable, Budget, Error, Limits, Result, StableCategory};
pub use strategy::Side;

static_assertions::assert_impl_all!(GhostClass: Send, Sync, Clone);
static_assertions::assert_impl_all!(Length: Send, Sync, Clone);
