//! Tables over GF(2): all sums of a few rows.

use stmod_gf::bits;

use super::driver::{Reader, Scheme, Source};
use crate::kernels::Cycles;
use crate::kernels::simd::Line;

/// Tables for `DEPTH` rows each, and one for the rest of a word of a.
pub(super) struct Binary<const DEPTH: usize>;

impl<const DEPTH: usize> Binary<DEPTH> {
    const WHOLE: usize = 64 / DEPTH;
    const REST: usize = 64 % DEPTH;

    /// Fills a table of 2^`depth` ≥ 4 cells: four at a time, in the order of a Gray code.
    #[inline(always)]
    fn fill_one<V: Line>(table: &mut [V], b: &Source<'_>, k: usize, depth: usize) {
        let mut rows = [V::splat(0); DEPTH];
        for (j, row) in rows[..depth].iter_mut().enumerate() {
            *row = b.load(k + j, false, 0);
        }
        let (table, mut sum) = (table[..1 << depth].as_chunks_mut::<4>().0, V::splat(0));
        for x in 0..table.len() {
            if x > 0 {
                sum = sum.xor(rows[2 + x.trailing_zeros() as usize]);
            }
            let two = sum.xor(rows[1]);
            table[x ^ x >> 1] = [sum, sum.xor(rows[0]), two, two.xor(rows[0])];
        }
    }
}

impl<const DEPTH: usize> Scheme<1> for Binary<DEPTH> {
    const INNER: usize = 64;
    const CELLS: usize = (Self::WHOLE << DEPTH) + (1 << Self::REST);
    const STEPS: usize = 64_usize.div_ceil(DEPTH);
    const COST: [Cycles; 2] = [3 * Self::CELLS, 2 + 64 / DEPTH];
    type Index = u64;

    #[inline(always)]
    fn gather(row: Reader<'_>, k: usize) -> u64 {
        row.word(k / 64)
    }

    #[inline(always)]
    fn finish(bits: u64) -> u64 {
        bits
    }

    #[inline(always)]
    fn fill<V: Line>(tables: &mut [V], b: &Source<'_>, k: usize) {
        for t in 0..Self::WHOLE {
            Self::fill_one::<V>(&mut tables[t << DEPTH..], b, k + t * DEPTH, DEPTH);
        }
        if Self::REST > 0 {
            let last = &mut tables[Self::WHOLE << DEPTH..];
            Self::fill_one::<V>(last, b, k + Self::WHOLE * DEPTH, Self::REST);
        }
    }

    #[inline(always)]
    unsafe fn look_up<V: Line>([sum]: [V; 1], tables: &[V], index: &u64, t: usize) -> [V; 1] {
        // One rotation and one mask give the offset in bytes.
        let scale = size_of::<V>().ilog2();
        let mask = bits::low(DEPTH.min(64 - t * DEPTH)) << scale;
        let offset = V::rotate(*index, ((t * DEPTH) as u32 + 64 - scale) % 64) & mask;
        // SAFETY: the mask keeps to the cells of table t.
        [sum.xor(unsafe { *tables.as_ptr().add(t << DEPTH).byte_add(offset as usize) })]
    }

    #[inline(always)]
    fn add_to<V: Line>(row: &mut [u64], _: usize, width: usize, [sum]: [V; 1]) {
        let words = &mut row[..width];
        sum.xor(V::load(words)).store(words);
    }
}
