//! The inner loops: the only code that knows about instruction sets, and the only `unsafe`.
//!
//! Each product kernel computes c += a·b and comes with an estimate of its cost in cycles, fitted
//! on Zen 4 or 5 with the `linalg` criterion suite. The estimates only choose among correct kernels.

#[cfg(target_arch = "x86_64")]
pub(crate) mod avx512;
mod columns;
pub(crate) mod dot;
pub(crate) mod lanes;
pub(crate) mod lines;
pub(crate) mod memory;
pub(crate) mod mix;
pub(crate) mod panel;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(crate) mod quads;
pub(crate) mod reduce;
pub(crate) mod rows;
mod simd;
pub(crate) mod stream;
mod sums;
pub(crate) mod tables;
#[cfg(test)]
pub(crate) mod tests;
mod transpose;

use crate::Isa;

pub(crate) use columns::{copy_cols, run_length, select_cols, select_rows};
pub(crate) use simd::copy_words;
pub(crate) use transpose::transpose;

/// An estimate in processor cycles.
pub(crate) type Cycles = usize;

/// The family whose estimates hold for the active one. NEON has not been timed: its four units
/// of 128 bits are taken for the two of AVX2.
#[inline(always)]
fn costed_family() -> Isa {
    match Isa::active() {
        Isa::Neon | Isa::NeonDot => Isa::Avx2,
        isa => isa,
    }
}

/// The least size of the fewest pieces, none larger than `most`, that make up `all` > 0.
#[inline(always)]
pub(crate) fn even_share(all: usize, most: usize) -> usize {
    if all <= most { all } else { all.div_ceil(all.div_ceil(most)) }
}

/// `0..all` in ranges of length `len` > 0, the last perhaps shorter. It takes no division.
#[inline(always)]
fn pieces(all: usize, len: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let piece = start..all.min(start + len);
        start = piece.end;
        (!piece.is_empty()).then_some(piece)
    })
}
