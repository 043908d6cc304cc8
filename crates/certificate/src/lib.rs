#![doc = include_str!("../README.md")]
//!
//! A proof is about one module: at the top the certificate's, and further in the one that a shift,
//! summand or restriction leads to. Rows are vectors, and shapes follow from the dimensions of the
//! modules.
#![forbid(unsafe_code)]

mod entries;
mod error;
mod format;
mod fusion;
mod group;
mod number;
mod theorem;
mod verify;
mod version;

pub use entries::Entries;
pub use error::VerifyError;
pub use format::*;
pub use number::{NumberCertificate, NumberClaim};
pub use theorem::{LocalTheorem, Theorem, Weighted};
pub use verify::{Claim, verify, verify_within};
