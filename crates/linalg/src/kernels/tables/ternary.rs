//! Tables over GF(3): all combinations of a few rows, numbered in balanced ternary.
//!
//! A cell marks the columns in which a combination is 1. It is 2 where its negative is 1, so one
//! cell for each combination is enough.

use stmod_gf::bits;

use super::driver::{Cells, ONES, Reader, Scheme, Source};
use crate::kernels::Cycles;
use crate::kernels::simd::{Digits, Line};

/// `TABLES` ≤ 8 tables for `DEPTH` ≤ 5 rows each, and at most 32 in all.
pub(super) struct Ternary<const DEPTH: usize, const TABLES: usize>;

impl<const DEPTH: usize, const TABLES: usize> Ternary<DEPTH, TABLES> {
    /// The combination x ≥ 0 has cell 2x, and −x the next.
    const ENTRIES: usize = 3_usize.pow(DEPTH as u32) + 1;
}

impl<const DEPTH: usize, const TABLES: usize> Scheme<2> for Ternary<DEPTH, TABLES> {
    const INNER: usize = DEPTH * TABLES;
    const CELLS: usize = Self::ENTRIES * TABLES;
    const STEPS: usize = TABLES;
    const IS_PAIRED: bool = true;
    const SIZE: Cells = if DEPTH < 5 { Cells::Fitted } else { Cells::Halves };
    const COST: [Cycles; 2] = [3 * Self::CELLS + 200, 4 + 2 * TABLES];
    /// A byte for each table: the place of the combination in it.
    type Index = [u8; 8];

    #[inline(always)]
    fn gather(row: Reader<'_>, k: usize) -> [u8; 8] {
        let read = |is_sign| row.bits(is_sign, k) & bits::low(Self::INNER);
        (read(false) | read(true) << 32).to_le_bytes()
    }

    #[inline(always)]
    fn finish(planes: [u8; 8]) -> [u8; 8] {
        let planes = u64::from_le_bytes(planes);
        let (nonzero, sign) = (planes & bits::low(32), planes >> 32);
        let value = |set: u64| {
            let fields = spread_to_bytes(set, DEPTH);
            let mut value = 0;
            for j in (0..DEPTH).rev() {
                value = 3 * value + (fields >> j & ONES);
            }
            value
        };
        let shifted = 128 * ONES + value(nonzero & !sign) - value(sign);
        let is_negative = !shifted >> 7 & ONES;
        // For x < 0 the low bits of the byte are the complement of |x| − 1.
        let size = ((shifted ^ (is_negative * 127)) & (127 * ONES)) + is_negative;
        (2 * size + is_negative).to_le_bytes()
    }

    #[inline(always)]
    fn fill<V: Line>(tables: &mut [V], b: &Source<'_>, k: usize) {
        for (t, table) in tables.chunks_exact_mut(Self::ENTRIES).enumerate() {
            let table = table.as_chunks_mut::<2>().0;
            table[0] = [V::splat(0); 2];
            for j in 0..DEPTH {
                let (row, weight) = (k + t * DEPTH + j, 3_usize.pow(j as u32));
                let minus: V = b.load(row, true, 0);
                let plus = minus.xor(b.load(row, false, 0));
                table[weight] = [plus, minus];
                for x in 1..weight.div_ceil(2) {
                    let [one, two] = table[x];
                    for (sum, one, two) in [(weight + x, one, two), (weight - x, two, one)] {
                        let mixed = one.or(minus).xor(two.or(plus));
                        table[sum] = [two.or(minus).xor(mixed), one.or(plus).xor(mixed)];
                    }
                }
            }
        }
    }

    #[inline(always)]
    unsafe fn look_up<V: Line>(sum: [V; 2], tables: &[V], index: &[u8; 8], t: usize) -> [V; 2] {
        let offset = size_of::<V>() * usize::from(index[t]);
        // SAFETY: `finish` gives the cell of a number with DEPTH digits, which lies in table t, as
        // does the other cell of its pair.
        let cells = unsafe {
            let table = tables.as_ptr().add(t * Self::ENTRIES);
            [*table.byte_add(offset), *table.byte_add(offset ^ size_of::<V>())]
        };
        V::add_signed(sum, cells)
    }

    #[inline(always)]
    fn add_to<V: Line>(row: &mut [u64], plane_stride: usize, width: usize, sum: [V; 2]) {
        let old = Digits::load(row, 0, plane_stride, width);
        old.add(Digits(sum)).store(row, 0, plane_stride, width);
    }
}

/// Moves each of the eight lowest fields of `size` bits to a byte of its own.
#[inline(always)]
fn spread_to_bytes(fields: u64, size: usize) -> u64 {
    let halve = |x: u64, count: usize, ones: u64| {
        let mask = ones * bits::low(count * size);
        x & mask | (x >> (count * size) & mask) << (8 * count)
    };
    halve(halve(halve(fields, 4, 1), 2, 0x1_0000_0001), 1, 0x0001_0001_0001_0001)
}
