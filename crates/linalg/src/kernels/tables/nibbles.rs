//! Tables over GF(5) and GF(7): all combinations of a few rows, with two entries to a byte.
//!
//! Columns j and j + 64 of a strip share byte j. A few cells are added before a half overflows.
//! Their sum goes whole into one vector, with carries, and its upper halves into another.

use stmod_gf::bits;

use super::driver::{Cells, ONES, Reader, Scheme, Source};
use crate::kernels::Cycles;
use crate::kernels::simd::Line;

/// `TABLES` ≤ 8·`N` tables for the prime `P`. Table t has the rows t, t + `TABLES`, … of its
/// pass, `DEPTH` in all.
pub(super) struct Nibbles<const P: u8, const DEPTH: usize, const TABLES: usize, const N: usize>;

impl<const P: u8, const DEPTH: usize, const TABLES: usize, const N: usize>
    Nibbles<P, DEPTH, TABLES, N>
{
    const ENTRIES: usize = (P as usize).pow(DEPTH as u32);
    /// Cells whose sum fits in half a byte.
    const GROUP: usize = 15 / (P as usize - 1);
    /// An index is scaled as far as its byte allows, so that the addressing mode may do the rest.
    const SCALE: usize = if 8 * Self::ENTRIES <= 256 { 8 } else { 1 };

    /// The sum modulo `P` in each half of a byte.
    #[inline(always)]
    fn add<V: Line>(x: V, y: V) -> V {
        let halves = |value: u8| V::splat(u64::from(value) * 0x11 * ONES);
        let sum = x.add(y);
        let is_large = sum.add(halves(8 - P)).and(halves(8));
        sum.sub(is_large.sub(is_large.shift_right(3)).and(halves(P)))
    }

    /// 2 to this power is 1 modulo `P`.
    const FOLD: u32 = if P == 5 { 4 } else { 3 };
    /// The largest byte that [`fold`](Self::fold) gives.
    const FOLDED: usize = (255 >> Self::FOLD) + (1 << Self::FOLD) - 1;

    /// Smaller bytes with the same residues.
    #[inline(always)]
    fn fold<V: Line>(x: V) -> V {
        let low = x.and(V::splat(bits::low(Self::FOLD as usize) * ONES));
        low.add(x.shift_right(Self::FOLD).and(V::splat((255 >> Self::FOLD) * ONES)))
    }

    /// The sums of the first 64 columns and of the others, a byte each.
    #[inline(always)]
    fn split<V: Line>([whole, upper]: [V; 2]) -> [V; 2] {
        [whole.sub(upper.shift_left(4)), upper]
    }
}

impl<const P: u8, const DEPTH: usize, const TABLES: usize, const N: usize> Scheme<2>
    for Nibbles<P, DEPTH, TABLES, N>
{
    const INNER: usize = DEPTH * TABLES;
    const CELLS: usize = Self::ENTRIES * TABLES;
    const STEPS: usize = TABLES / Self::GROUP;
    const SIZE: Cells = Cells::Whole;
    const SPAN: usize = 2;
    // A byte has room for these terms, a folded sum from before, and an entry of c.
    const RUN: usize = ((255 - Self::FOLDED) / (P as usize - 1) - 1) / TABLES;
    const COST: [Cycles; 2] = [5 * Self::CELLS + 200, 4 + 3 * TABLES / 2];
    /// A byte for each table: the place of the combination in it, times `SCALE`.
    type Index = [u64; N];

    #[inline(always)]
    fn gather(row: Reader<'_>, k: usize) -> [u64; N] {
        let mut index = [0_u64; N];
        for (w, word) in index.iter_mut().enumerate() {
            for j in 0..DEPTH {
                let weight = u64::from(P).pow(j as u32) * Self::SCALE as u64;
                *word = word.wrapping_add(
                    row.bits(false, 8 * (k + j * TABLES + 8 * w)).wrapping_mul(weight),
                );
            }
        }
        index
    }

    #[inline(always)]
    fn finish(mut index: [u64; N]) -> [u64; N] {
        // This changes nothing for residues, but memory safety shall not depend on a's entries.
        for byte in bytemuck::bytes_of_mut(&mut index) {
            *byte =
                (*byte & !(Self::SCALE as u8 - 1)).min(((Self::ENTRIES - 1) * Self::SCALE) as u8);
        }
        index
    }

    #[inline(always)]
    fn fill<V: Line>(tables: &mut [V], b: &Source<'_>, k: usize) {
        let p = usize::from(P);
        for (t, table) in tables.chunks_exact_mut(Self::ENTRIES).enumerate() {
            table[0] = V::splat(0);
            for j in 0..DEPTH {
                let (k, filled) = (k + t + j * TABLES, p.pow(j as u32));
                let row = b.load::<V>(k, false, 8).shift_left(4).or(b.load(k, false, 0));
                for x in 0..filled * (p - 1) {
                    table[x + filled] = Self::add(table[x], row);
                }
            }
        }
    }

    #[inline(always)]
    unsafe fn look_up<V: Line>(
        [whole, upper]: [V; 2],
        tables: &[V],
        index: &[u64; N],
        group: usize,
    ) -> [V; 2] {
        const { assert!(TABLES.is_multiple_of(Self::GROUP) && TABLES <= 8 * N) };
        let (mut terms, index) = (V::splat(0), bytemuck::bytes_of(index));
        for member in 0..Self::GROUP {
            let t = group * Self::GROUP + member;
            let offset = size_of::<V>() / Self::SCALE * usize::from(index[t]);
            // SAFETY: `finish` leaves a multiple of `SCALE` that keeps to the cells of table t.
            terms = terms.add(unsafe { *tables.as_ptr().add(t * Self::ENTRIES).byte_add(offset) });
        }
        [whole.add(terms), upper.add(terms.shift_right(4).and(V::splat(15 * ONES)))]
    }

    #[inline(always)]
    fn relieve<V: Line>(sum: [V; 2]) -> [V; 2] {
        let [lower, upper] = Self::split(sum);
        let upper = Self::fold(upper);
        [Self::fold(lower).add(upper.shift_left(4)), upper]
    }

    #[inline(always)]
    fn add_to<V: Line>(row: &mut [u64], _: usize, width: usize, sum: [V; 2]) {
        let (row, [lower, upper]) = (&mut row[..width], Self::split(sum));
        // Both loads come first, since a masked store delays loads near it.
        let (front, back) = row.split_at_mut(row.len().min(8));
        let (lower, upper) = (lower.add(V::load(front)), upper.add(V::load(back)));
        lower.residues::<P>().store(front);
        upper.residues::<P>().store(back);
    }
}
