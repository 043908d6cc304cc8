//! Sums of four products on aarch64, by `udot`.

use super::{DEPTH, Dot, ROWS, multiply};
use crate::Isa;
use crate::grid::{Block, BlockMut};
use crate::kernels::Cycles;
use crate::kernels::simd::arm::Neon;

static_assertions::const_assert!(DEPTH * 250 * 250 < 1 << 31);

/// Sixteen instructions on four units.
pub(super) fn cycles_per_step(_: u32) -> Cycles {
    4
}

/// Not timed: between those of AVX2 and of VNNI.
pub(crate) fn strassen_cutoff(_: u32) -> usize {
    2048
}

/// Panics unless the CPU has dot products.
pub(crate) fn add_product(c: BlockMut<'_>, a: Block<'_>, b: Block<'_>) {
    /// A tile takes 24 of the 32 registers.
    #[target_feature(enable = "dotprod")]
    fn with_dot_products(c: BlockMut<'_>, a: Block<'_>, b: Block<'_>) {
        multiply::<Neon, Unsigned, ROWS, 1>(c, a, b);
    }
    assert!(Isa::NeonDot.is_available());
    // SAFETY: just checked.
    unsafe { with_dot_products(c, a, b) }
}

struct Unsigned;

impl Dot<Neon> for Unsigned {
    const CENTRES: bool = false;

    #[inline(always)]
    fn add(sum: Neon, a: Neon, _: Neon, b: Neon) -> Neon {
        // SAFETY: only `with_dot_products` names this type.
        unsafe { sum.add_dot_quads(a, b) }
    }
}
