#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod group;
mod lazy;
mod matrices;

pub use group::{CosetAction, Elements, Fusion, Group, Permutation, Profile};
#[doc(hidden)]
pub use group::{abbreviated, linear_generators, listed, prime_factors};
pub use matrices::MatrixGroup;
#[doc(hidden)]
pub use matrices::{Evaluator, check_matrix};
pub use num_bigint::BigUint;
pub use stmod_budget::input::{Error, Result};
pub use stmod_budget::{MAX_DEGREE, MAX_ELEMENTS};

/// The random number generator of every randomised method. It is the same on all platforms.
pub type Rng = rand_xoshiro::Xoshiro256PlusPlus;

/// The generator with the given seed.
pub fn rng(seed: u64) -> Rng {
    rand::SeedableRng::seed_from_u64(seed)
}

static_assertions::assert_impl_all!(Group: Send, Sync);
