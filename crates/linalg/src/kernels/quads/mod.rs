//! The product over GF(p), 5 ≤ p ≤ 251, by sums of four products of bytes.
//!
//! The left factor is read as unsigned bytes. The right one is packed with four rows
//! interleaved. Sums are reduced once for each block.

#[cfg_attr(target_arch = "aarch64", path = "arm.rs")]
#[cfg_attr(target_arch = "x86_64", path = "x86.rs")]
mod arch;

use std::ops::Range;

use bytemuck::cast_slice;

use super::memory::Scratch;
use super::simd::integers::Integers;
use super::simd::{Cell, prefetch};
use super::{Cycles, even_share, pieces};
use crate::grid::{Block, BlockMut};

pub(crate) use arch::{add_product, strassen_cutoff};

/// Rows and columns of a packed block of b: 512 KiB, for the second-level cache.
const DEPTH: usize = 2048;
const BREADTH: usize = 256;
/// Rows of the tallest tile of c.
const ROWS: usize = 6;

/// Rows, inner side and columns of the largest block.
#[cfg(test)]
pub(crate) const BLOCK: [usize; 3] = [ROWS, DEPTH, BREADTH];

pub(crate) fn cost(p: u32, rows: usize, inner: usize, width: usize) -> Cycles {
    let (steps, per_step) = (inner.div_ceil(4), arch::cycles_per_step(p));
    60 + width.div_ceil(8) * (12 * steps + rows.next_multiple_of(2) * (per_step * steps + 14))
}

/// A way to add four products of bytes to each 32-bit lane.
trait Dot<V> {
    /// Whether pairs of entries of a are negated where that makes them smaller.
    const NEGATES: bool = false;
    /// Whether `add` leaves two 16-bit sums in each lane.
    const IS_NARROW: bool = false;
    /// Whether b is packed as signed residues.
    const CENTRES: bool = true;
    fn add(sum: V, a: V, signs: V, b: V) -> V;
    /// Adds the two sums of each lane, if there are two.
    #[inline(always)]
    fn widen(sums: V) -> V {
        sums
    }
}

/// Multiplies in tiles of `M` rows and `N` vectors, which is 16·`N` columns.
#[inline(always)]
fn multiply<V: Integers, D: Dot<V>, const M: usize, const N: usize>(
    mut c: BlockMut<'_>,
    a: Block<'_>,
    b: Block<'_>,
) {
    // With their signs, rows of a take twice the room in the first-level cache.
    let most_rows = if D::NEGATES { DEPTH / 2 } else { DEPTH };
    let depth = even_share(b.rows, most_rows).next_multiple_of(8);
    let p = a.field.characteristic();
    let run = if D::IS_NARROW { (i16::MAX as u32 / (p - 1).pow(2)) as usize } else { DEPTH };
    let mut scratch = Scratch::take();
    let (packed, negated) =
        scratch.slices::<Cell, Negated>(depth * BREADTH.min(b.cols).div_ceil(64), M);
    let packed = packed.as_chunks_mut::<N>().0;
    for left in (0..b.width).step_by(BREADTH / 8) {
        let across = left..b.width.min(left + BREADTH / 8);
        for Range { start, end } in pieces(b.rows, depth) {
            let b = b.part(start..end, across.clone());
            let packed = &mut packed[..b.rows.div_ceil(4) * b.width.div_ceil(8) * (4 / N)];
            pack::<V, N>(packed, b, D::CENTRES);
            let a = a.part(0..a.rows, start / 8..end.div_ceil(8));
            let mut c = c.part_mut(0..a.rows, across.clone());
            let block = Packed { cells: packed, steps: b.rows.div_ceil(4), run };
            let mut top = 0;
            while top < a.rows {
                top += match a.rows - top {
                    ..=4 => band::<V, D, 2, N>(&mut c, a, top, &block, negated),
                    _ => band::<V, D, M, N>(&mut c, a, top, &block, negated),
                };
            }
        }
    }
}

/// A block of b; see [`pack`].
struct Packed<'a, const N: usize> {
    cells: &'a [[Cell; N]],
    /// Its rows, in fours.
    steps: usize,
    /// So many steps can be summed before the sums are widened.
    run: usize,
}

/// Asks for `words` of a row of a grid that is too large for the second-level cache.
#[inline(always)]
fn fetch(grid: &Block<'_>, i: usize, words: Range<usize>) {
    const CACHED: usize = 1 << 15;
    if grid.rows * grid.stride > CACHED {
        for w in (words.start..words.end + 7).step_by(8) {
            prefetch(grid.words, i * grid.stride + w.min(words.end - 1));
        }
    }
}

/// Lays out 64 columns at a time as 4/`N` runs, each with `N` vectors for every four rows.
#[inline(always)]
fn pack<V: Integers, const N: usize>(packed: &mut [[Cell; N]], b: Block<'_>, centres: bool) {
    let (p, steps) = (b.field.characteristic(), b.rows.div_ceil(4));
    let bytes = |byte: u32| byte * 0x0101_0101;
    let (half, rest) = (V::splat_32(bytes(p / 2)), V::splat_32(bytes(p - p / 2)));
    for step in 0..steps {
        (16..20).for_each(|r| fetch(&b, 4 * step + r, 0..b.width));
        for panel in 0..b.width.div_ceil(8) {
            let mut rows = [V::splat(0); 4];
            for (k, row) in (4 * step..b.rows).zip(&mut rows) {
                let x = V::load(&b.plane(k, 0)[8 * panel..]);
                *row =
                    if centres { x.sub_modulo(rest, V::splat_32(bytes(p))).sub_8(half) } else { x };
            }
            let (first, second) = (rows[0].interleave_8(rows[1]), rows[2].interleave_8(rows[3]));
            let quads = [first[0].interleave_16(second[0]), first[1].interleave_16(second[1])];
            for v in 0..4 {
                quads[v / 2][v % 2].store(&mut packed[(4 * panel + v) / N * steps + step][v % N]);
            }
        }
    }
}

/// The pairs of a row of a, some of them negated, and 1 or −1 for each.
type Negated = [[u16; DEPTH / 4]; 2];

#[inline(always)]
fn negate_large_pairs([pairs, signs]: &mut Negated, row: &[u16], p: u16) {
    for ((&pair, small), sign) in row.iter().zip(pairs).zip(signs) {
        let is_large = (pair & 255) + (pair >> 8) > p;
        *small = if is_large { (257 * p).wrapping_sub(pair) } else { pair };
        *sign = if is_large { u16::MAX } else { 1 };
    }
}

/// Multiplies up to `M` rows from `top` on by a packed block, and returns `M`.
#[inline(always)]
fn band<V: Integers, D: Dot<V>, const M: usize, const N: usize>(
    c: &mut BlockMut<'_>,
    a: Block<'_>,
    top: usize,
    &Packed { cells, steps, run }: &Packed<'_, N>,
    negated: &mut [Negated],
) -> usize {
    let p = a.field.characteristic();
    // Past the last row it is repeated, and those sums are dropped.
    let mut rows: [[&[u32]; 2]; M] = [[&[]; 2]; M];
    for ((i, row), negated) in (top..).zip(&mut rows).zip(negated) {
        let words = a.plane(i.min(a.rows - 1), 0);
        *row = [&cast_slice(words)[..steps]; 2];
        if D::NEGATES {
            negate_large_pairs(negated, cast_slice(words), p as u16);
            *row = [&cast_slice(&negated[0])[..steps], &cast_slice(&negated[1])[..steps]];
        }
    }
    for panel in 0..c.width.div_ceil(8) {
        (top..top + M).for_each(|i| fetch(&c.block(), i, 8 * panel..8 * panel + 8));
        // Each panel fetches a share of the next band of a.
        let next_row = |r: usize| (top + M + r % M) * a.stride;
        let ahead = (a.words, [next_row(2 * panel), next_row(2 * panel + 1)]);
        let mut sums = [[V::splat(0); 4]; M];
        for part in 0..4 / N {
            let b = &cells[(4 / N * panel + part) * steps..][..steps];
            if !D::IS_NARROW {
                let terms = tile::<V, D, M, N>(rows, 0, b, ahead);
                for r in 0..M {
                    sums[r][part * N..][..N].copy_from_slice(&terms[r]);
                }
                continue;
            }
            for run in pieces(steps, run) {
                let terms = tile::<V, D, M, N>(rows, run.start, &b[run], ahead);
                for r in 0..M {
                    for v in 0..N {
                        let sum = &mut sums[r][part * N + v];
                        *sum = sum.add_32(D::widen(terms[r][v]));
                    }
                }
            }
        }
        for (i, [s0, s1, s2, s3]) in (top..a.rows).zip(sums) {
            let low = s0.residues_32(p).narrow_32(s1.residues_32(p));
            let high = s2.residues_32(p).narrow_32(s3.residues_32(p));
            let (target, p) = (&mut c.plane_mut(i, 0)[8 * panel..], V::splat_32(p * 0x0101_0101));
            V::load(target).sub_modulo(p.sub_8(low.narrow_16(high)), p).store(target);
        }
    }
    M
}

/// The sums over the steps `b`, the first of which is number `start`.
#[inline(always)]
fn tile<V: Integers, D: Dot<V>, const M: usize, const N: usize>(
    rows: [[&[u32]; 2]; M],
    start: usize,
    b: &[[Cell; N]],
    (words, ahead): (&[u64], [usize; 2]),
) -> [[V; N]; M] {
    assert!(rows.as_flattened().iter().all(|row| row.len() >= start + b.len()));
    let mut sums = [[V::splat(0); N]; M];
    for (k, step) in (start..).zip(b) {
        if k % 16 == 0 {
            prefetch(words, ahead[0] + k / 2);
            prefetch(words, ahead[1] + k / 2);
        }
        for r in 0..M {
            // SAFETY: the rows are long enough, as asserted above.
            let (x, signs) =
                unsafe { (*rows[r][0].get_unchecked(k), *rows[r][1].get_unchecked(k)) };
            for v in 0..N {
                sums[r][v] =
                    D::add(sums[r][v], V::splat_32(x), V::splat_32(signs), V::load(&step[v]));
            }
        }
    }
    sums
}
