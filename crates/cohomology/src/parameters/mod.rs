//! Parameters: classes of k such that the tensor product of their cofibres is projective.
//! Equivalently, they have no common zero on the support variety.

mod generic;
mod pair;
mod search;
mod zeros;

pub use generic::System;
pub use pair::Pair;
pub(crate) use search::{Systems, extension, partitions};
