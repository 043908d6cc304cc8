//! The product over GF(p), p ≥ 5, with delayed reduction: in floats, which any compiler vectorises,
//! or for p > 256 on x86-64 in integers.

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use stmod_gf::Packing;

use super::Cycles;
use super::memory::Scratch;
use super::simd::out_of_line;
use crate::Isa;
use crate::grid::{Block, BlockMut};

/// Rows of a tile of c.
const ROWS: usize = 6;
/// Bytes of a packed block of b, for the second-level cache.
const BLOCK_BYTES: usize = 384 << 10;
/// The most steps between two reductions; a band of a then fits in the first-level cache.
const STEPS: usize = 256;

/// Rows, inner side and columns of the largest block.
#[cfg(test)]
pub(crate) const BLOCK: [usize; 3] = [ROWS, STEPS, BLOCK_BYTES / STEPS / 4];

/// A way to sum products of residues exactly, in tiles of `N` columns.
trait Arithmetic<const N: usize>: Copy {
    /// A stored residue.
    type Lane: Pod;
    type Factor: Pod;
    type Sum: Copy;

    /// So many products can be summed.
    fn exact_terms(p: u32) -> u64;
    /// An entry of a.
    fn left(x: Self::Lane, p: u32) -> Self::Factor;
    /// An entry of b.
    #[inline(always)]
    fn right(y: Self::Lane, p: u32) -> Self::Factor {
        Self::left(y, p)
    }
    fn tile(self, a: [&[Self::Factor]; ROWS], b: &[[Self::Factor; N]]) -> [[Self::Sum; N]; ROWS];
    /// `old` + `sum` modulo p.
    fn reduce(old: Self::Lane, sum: Self::Sum, p: u32) -> Self::Lane;
}

pub(crate) fn cost(packing: Packing, rows: usize, inner: usize, width: usize) -> Cycles {
    let products_per_cycle = match (Isa::active(), packing) {
        (Isa::Portable, Packing::Short) => 3,
        (Isa::Portable | Isa::Neon | Isa::NeonDot, _) | (_, Packing::Byte) => 7,
        (Isa::Avx2, _) => 12,
        _ => 24,
    };
    let (rows, cols) =
        (rows.next_multiple_of(ROWS), (width * packing.lanes()).next_multiple_of(16));
    150 + (inner * (rows + cols) + 2 * rows * cols) / 4 + rows * inner * cols / products_per_cycle
}

pub(crate) fn add_product(c: BlockMut<'_>, a: Block<'_>, b: Block<'_>) {
    #[cfg(target_arch = "x86_64")]
    match (Isa::active(), a.field.packing()) {
        (Isa::Portable, _) | (_, Packing::Byte) => {}
        // SAFETY: the active instruction set is available.
        (Isa::Avx2, _) => return unsafe { x86::multiply_avx2(c, a, b) },
        // SAFETY: as above.
        (Isa::Avx512Bw, _) => return unsafe { x86::multiply_avx512(c, a, b) },
        // SAFETY: as above, and the other families have VNNI.
        _ => return unsafe { x86::multiply_vnni(c, a, b) },
    }
    const FUSED: bool = cfg!(any(target_arch = "aarch64", target_feature = "fma"));
    // Tiles of 24 vectors where there are 32 registers, else of 12.
    const VECTORS: usize = if cfg!(target_arch = "aarch64") { 4 } else { 2 };
    match a.field.packing() {
        Packing::Byte => out_of_line(|| multiply::<_, { 4 * VECTORS }>(Single::<FUSED>, c, a, b)),
        _ => out_of_line(|| multiply::<_, { 2 * VECTORS }>(Double::<FUSED>, c, a, b)),
    }
}

#[inline(always)]
fn multiply<A: Arithmetic<N>, const N: usize>(
    arithmetic: A,
    mut c: BlockMut<'_>,
    a: Block<'_>,
    b: Block<'_>,
) {
    let p = a.field.characteristic();
    let most_steps = (A::exact_terms(p).min(STEPS as u64) as usize).min(b.rows);
    let breadth = (BLOCK_BYTES / STEPS / size_of::<A::Factor>()).min(b.cols.next_multiple_of(N));
    let mut scratch = Scratch::take();
    let (packed_a, packed_b) =
        scratch.slices::<A::Factor, [A::Factor; N]>(ROWS * most_steps, most_steps * breadth / N);
    for left in (0..b.cols).step_by(breadth) {
        let cols = left..b.cols.min(left + breadth);
        for start in (0..b.rows).step_by(most_steps) {
            let steps = most_steps.min(b.rows - start);
            for step in 0..steps {
                let row: &[A::Lane] = &cast_slice(b.plane(start + step, 0))[cols.clone()];
                for (slot, lanes) in packed_b[step..].iter_mut().step_by(steps).zip(row.chunks(N)) {
                    let lanes = padded::<_, N>(lanes);
                    for j in 0..N {
                        slot[j] = A::right(lanes[j], p);
                    }
                }
            }
            for top in (0..a.rows).step_by(ROWS) {
                for (i, packed) in (top..a.rows).zip(packed_a.chunks_exact_mut(most_steps)) {
                    let lanes: &[A::Lane] = &cast_slice(a.plane(i, 0))[start..][..steps];
                    for (slot, &lane) in packed.iter_mut().zip(lanes) {
                        *slot = A::left(lane, p);
                    }
                }
                // Rows past the last repeat it, and their sums are dropped.
                let last = a.rows - 1 - top;
                let band = std::array::from_fn(|r| &packed_a[r.min(last) * most_steps..][..steps]);
                for (j, panel) in cols.clone().step_by(N).zip(packed_b.chunks_exact(steps)) {
                    for (i, sums) in (top..a.rows).zip(&arithmetic.tile(band, panel)) {
                        let target = &mut cast_slice_mut(c.plane_mut(i, 0))[j..cols.end];
                        let mut lanes = padded::<_, N>(target);
                        for (lane, &sum) in lanes.iter_mut().zip(sums) {
                            *lane = A::reduce(*lane, sum, p);
                        }
                        match target.first_chunk_mut() {
                            Some(whole) => *whole = lanes,
                            None => target.copy_from_slice(&lanes[..target.len()]),
                        }
                    }
                }
            }
        }
    }
}

/// The first `N` lanes, or all of them followed by zeros.
#[inline(always)]
fn padded<T: Pod, const N: usize>(lanes: &[T]) -> [T; N] {
    lanes.first_chunk().copied().unwrap_or_else(|| {
        let mut all = [T::zeroed(); N];
        all[..lanes.len()].copy_from_slice(lanes);
        all
    })
}

/// Defines an arithmetic in floats. Adding `$magic`, 1.5 · 2^(mantissa bits), rounds to an integer
/// and leaves it in the low bits, which vectorises where `as` and `round` do not.
macro_rules! floats {
    ($Name:ident, $float:ty, $lane:ty, $limit:expr, $magic:expr) => {
        #[derive(Clone, Copy)]
        struct $Name<const FUSED: bool>;

        impl<const FUSED: bool, const N: usize> Arithmetic<N> for $Name<FUSED> {
            type Lane = $lane;
            type Factor = $float;
            type Sum = $float;

            #[inline(always)]
            fn exact_terms(p: u32) -> u64 {
                ($limit - u64::from(p)) / u64::from(p - 1).pow(2)
            }

            #[inline(always)]
            fn left(x: $lane, _: u32) -> $float {
                x.into()
            }

            #[inline(always)]
            fn tile(self, a: [&[$float]; ROWS], b: &[[$float; N]]) -> [[$float; N]; ROWS] {
                let a = a.map(|row| &row[..b.len()]);
                let mut sums = [[0.0; N]; ROWS];
                for (k, step) in b.iter().enumerate() {
                    for r in 0..ROWS {
                        for j in 0..N {
                            let (x, y, sum) = (a[r][k], step[j], sums[r][j]);
                            sums[r][j] = if FUSED { x.mul_add(y, sum) } else { x * y + sum };
                        }
                    }
                }
                sums
            }

            #[inline(always)]
            fn reduce(old: $lane, sum: $float, p: u32) -> $lane {
                let (sum, modulus) = (sum + <$float>::from(old), p as $float);
                let quotient = (sum * (1.0 / modulus) + $magic) - $magic;
                let rest = ((sum - quotient * modulus) + $magic).to_bits() as u32;
                let rest = rest.wrapping_sub(<$float>::to_bits($magic) as u32);
                rest.min(rest.wrapping_add(p)) as $lane
            }
        }
    };
}

// The limit leaves room for the nearest multiple of p.
floats!(Single, f32, u8, (1 << 24) - 256, 12_582_912.0);
floats!(Double, f64, u16, 1 << 50, 6_755_399_441_055_744.0);

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::marker::PhantomData;

    use super::*;
    use crate::kernels::simd::integers::Integers;
    use crate::kernels::simd::x86::{Avx2, Avx512, Pairs};

    #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512vnni")]
    pub fn multiply_vnni(c: BlockMut<'_>, a: Block<'_>, b: Block<'_>) {
        let add = |sum: Avx512, x, y| sum.add_dot_pairs(x, y);
        multiply::<_, 64>(Split(add, PhantomData), c, a, b);
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl")]
    pub fn multiply_avx512(c: BlockMut<'_>, a: Block<'_>, b: Block<'_>) {
        let add = |sum: Avx512, x: Avx512, y| sum.add_32(x.dot_16(y));
        multiply::<_, 64>(Split(add, PhantomData), c, a, b);
    }

    #[target_feature(enable = "avx2")]
    pub fn multiply_avx2(c: BlockMut<'_>, a: Block<'_>, b: Block<'_>) {
        let add = |sum: Avx2, x: Avx2, y| sum.add_32(x.dot_16(y));
        multiply::<_, 16>(Split(add, PhantomData), c, a, b);
    }

    /// For y = 256h + l with signed bytes, xy ≡ xl + (256x mod p)h: one sum of two 16-bit
    /// products, which the function adds to each 32-bit lane.
    #[derive(Clone, Copy)]
    struct Split<V, F>(F, PhantomData<V>);

    static_assertions::const_assert!(STEPS * 2 * 128 * (i16::MAX as usize) < 1 << 31);

    /// A residue of x within p/2 + |x|/2²² of zero, if |x| < 2²²p.
    #[inline(always)]
    fn centred(x: i32, p: u32) -> i32 {
        const MAGIC: f32 = 12_582_912.0;
        let quotient =
            (x as f32 * (1.0 / p as f32) + MAGIC).to_bits().wrapping_sub(MAGIC.to_bits());
        x.wrapping_sub(quotient.wrapping_mul(p) as i32)
    }

    #[inline(always)]
    fn pair(first: i32, second: i32) -> u32 {
        first as u32 & 0xffff | (second as u32) << 16
    }

    impl<V: Integers, F: Fn(V, V, V) -> V + Copy, const N: usize> Arithmetic<N> for Split<V, F> {
        type Lane = u16;
        type Factor = u32;
        type Sum = i32;

        #[inline(always)]
        fn exact_terms(_: u32) -> u64 {
            STEPS as u64
        }
        #[inline(always)]
        fn left(x: u16, p: u32) -> u32 {
            pair(centred(x.into(), p), centred(i32::from(x) << 8, p))
        }
        #[inline(always)]
        fn right(y: u16, p: u32) -> u32 {
            let y = i32::from(y) - if u32::from(y) > p / 2 { p as i32 } else { 0 };
            pair((y as i8).into(), (y + 128) >> 8)
        }
        #[inline(always)]
        fn tile(self, a: [&[u32]; ROWS], b: &[[u32; N]]) -> [[i32; N]; ROWS] {
            assert!(a.iter().all(|row| row.len() == b.len()));
            let mut sums = [[V::splat(0); 4]; ROWS];
            for (k, step) in b.iter().enumerate() {
                for r in 0..ROWS {
                    // SAFETY: each row is as long as b.
                    let x = V::splat_32(unsafe { *a[r].get_unchecked(k) });
                    for (sum, y) in sums[r].iter_mut().zip(step.as_chunks::<16>().0) {
                        *sum = self.0(*sum, x, bytemuck::pod_read_unaligned(cast_slice(y)));
                    }
                }
            }
            let mut lanes = [[0; N]; ROWS];
            for r in 0..ROWS {
                lanes[r].copy_from_slice(&cast_slice(&sums[r])[..N]);
            }
            lanes
        }
        #[inline(always)]
        fn reduce(old: u16, sum: i32, p: u32) -> u16 {
            let rest = centred(sum, p) as u32;
            let sum = rest.min(rest.wrapping_add(p)) + u32::from(old);
            sum.min(sum.wrapping_sub(p)) as u16
        }
    }
}
