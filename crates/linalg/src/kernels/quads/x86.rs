//! Sums of four products on x86-64, where one factor is signed.

use super::{DEPTH, Dot, ROWS, multiply};
use crate::Isa;
use crate::grid::{Block, BlockMut};
use crate::kernels::Cycles;
use crate::kernels::avx512::has_quick_permutes;
use crate::kernels::simd::x86::{Avx2, Avx512, Pairs};

static_assertions::const_assert!(DEPTH * 251 * 125 < 1 << 26);

/// For larger primes, 16-bit sums have to be widened too often.
const LARGEST_NARROW: u32 = 47;

pub(super) fn cycles_per_step(p: u32) -> Cycles {
    match Isa::active() {
        Isa::Avx512 if has_quick_permutes() => 2,
        Isa::Avx512 | Isa::Avx512Vnni => 3,
        _ if p <= LARGEST_NARROW => 5,
        _ => 8,
    }
}

/// The side from which a step of Strassen's method saves time (`linalg/product` on Zen 4).
pub(crate) fn strassen_cutoff(p: u32) -> usize {
    match Isa::active() {
        Isa::Avx512 | Isa::Avx512Vnni => 4096,
        _ if p <= LARGEST_NARROW => 1024,
        _ => 512,
    }
}

/// Panics unless the CPU has AVX2.
pub(crate) fn add_product(c: BlockMut<'_>, a: Block<'_>, b: Block<'_>) {
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512vnni,bmi1,bmi2")]
    fn with_vnni(c: BlockMut<'_>, a: Block<'_>, b: Block<'_>) {
        multiply::<Avx512, Fused, ROWS, 4>(c, a, b);
    }
    #[inline(always)]
    fn without<V: Pairs, const M: usize, const N: usize>(
        c: BlockMut<'_>,
        a: Block<'_>,
        b: Block<'_>,
    ) {
        match a.field.characteristic() {
            ..=LARGEST_NARROW => multiply::<V, Narrow, M, N>(c, a, b),
            _ => multiply::<V, Signed, M, N>(c, a, b),
        }
    }
    // Another thread may have changed the family since this kernel was chosen.
    let isa = Some(Isa::active()).filter(|&isa| isa != Isa::Portable).unwrap_or_else(|| {
        assert!(Isa::Avx2.is_available());
        Isa::Avx2
    });
    // SAFETY: the family is available, and has the features of its arm.
    unsafe {
        match isa {
            Isa::Avx512 | Isa::Avx512Vnni => with_vnni(c, a, b),
            Isa::Avx512Bw => Avx512::run(
                #[inline(always)]
                || without::<Avx512, 5, 4>(c, a, b),
            ),
            _ => Avx2::run(
                #[inline(always)]
                || without::<Avx2, 5, 1>(c, a, b),
            ),
        }
    }
}

/// One instruction of VNNI.
struct Fused;

impl Dot<Avx512> for Fused {
    #[inline(always)]
    fn add(sum: Avx512, a: Avx512, _: Avx512, b: Avx512) -> Avx512 {
        // SAFETY: only `with_vnni` names this type.
        unsafe { sum.add_dot_quads(a, b) }
    }
}

/// Two instructions, for small primes.
struct Narrow;

impl<V: Pairs> Dot<V> for Narrow {
    const IS_NARROW: bool = true;

    #[inline(always)]
    fn add(sum: V, a: V, _: V, b: V) -> V {
        sum.add_16(a.dot_8(b))
    }
    #[inline(always)]
    fn widen(sums: V) -> V {
        sums.dot_16(V::splat_32(0x1_0001))
    }
}

/// Three instructions. Two products may overflow 16 bits, but not if the two entries of a sum to
/// at most p. Either they do or their negatives do, and widening puts the sign back.
struct Signed;

impl<V: Pairs> Dot<V> for Signed {
    const NEGATES: bool = true;

    #[inline(always)]
    fn add(sum: V, a: V, signs: V, b: V) -> V {
        sum.add_32(a.dot_8(b).dot_16(signs))
    }
}
