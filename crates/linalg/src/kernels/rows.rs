//! Sums of rows: the product for a left factor that is mostly zero or has very few rows.

use stmod_gf::{Packing, bits};

use super::Cycles;
use super::memory::Scratch;
use super::simd::{Digits, Words, with_simd};
use crate::grid::{Block, BlockMut};
use crate::{Elem, Isa};

/// Rows of b that are summed in registers before c is touched, at least.
const BATCH: usize = 64;

/// Rows, inner side and columns of the largest block.
#[cfg(test)]
pub(crate) const BLOCK: [usize; 3] = [1, 2 * BATCH, 4 * 512];

/// Whether [`add_product`] costs less than `budget`. It stops counting as soon as it knows.
pub(crate) fn is_cheaper(a: Block<'_>, b: Block<'_>, budget: Cycles) -> bool {
    /// Words of b past which its rows come from beyond the second-level cache.
    const CACHED: usize = 1 << 16;
    let (field, packing) = (a.field, a.field.packing());
    let e = field.degree() as usize;
    let slowdown = (1 + usize::from(matches!(super::costed_family(), Isa::Portable | Isa::Avx2)))
        * (1 + usize::from(b.rows * b.stride > CACHED));
    let per_digit = match packing {
        Packing::Binary => 2 + e * (1 + b.width.div_ceil(8) * slowdown),
        Packing::Ternary => 2 + e * (2 + 3 * b.width.div_ceil(8) * slowdown),
        Packing::Byte | Packing::Short => e * (25 + b.width * slowdown / 2),
    };
    let Some(budget) = budget.checked_sub(30 + a.rows * e * e * 25) else { return false };
    let limit = budget / per_digit;
    if a.rows * a.cols * e < limit {
        return true;
    }
    Isa::vectorise(
        #[inline(always)]
        || {
            let mut count = 0;
            for i in 0..a.rows {
                for t in (0..e).map(|d| d * packing.planes_per_digit()) {
                    let plane = a.plane(i, t);
                    count += match packing {
                        Packing::Byte => nonzero_lanes::<u8>(bytemuck::cast_slice(plane)),
                        Packing::Short => nonzero_lanes::<u16>(bytemuck::cast_slice(plane)),
                        _ => plane.iter().map(|word| word.count_ones() as usize).sum(),
                    };
                }
                if count >= limit {
                    return false;
                }
            }
            true
        },
    )
}

#[inline(always)]
fn nonzero_lanes<T: Default + PartialEq>(lanes: &[T]) -> usize {
    lanes.iter().map(|lane| u32::from(*lane != T::default())).sum::<u32>() as usize
}

/// c += a·b over any field, in time proportional to the non-zero entries of a.
pub(crate) fn add_product(mut c: BlockMut<'_>, a: Block<'_>, b: Block<'_>) {
    match a.field.packing() {
        Packing::Binary => with_simd!(V => sliced::<V, 1, 4>(c, a, b)),
        Packing::Ternary => with_simd!(V => sliced::<V, 2, 2>(c, a, b)),
        Packing::Byte | Packing::Short => {
            for i in 0..a.rows {
                a.row(i).nonzero().for_each(|(k, x)| c.row_mut(i).add_scaled(x, b.row(k)));
            }
        }
    }
}

/// Lists the rows of b that a digit of a row of a asks for, then sums them `N` vectors wide.
#[inline(always)]
fn sliced<V: Words, const P: usize, const N: usize>(
    mut c: BlockMut<'_>,
    a: Block<'_>,
    b: Block<'_>,
) {
    let mut scratch = Scratch::take();
    // Each term is the offset of a row of b, doubled, plus 1 if the row is to be subtracted.
    let (terms, _) = scratch.slices::<usize, u8>(BATCH + 64, 0);
    for i in 0..a.rows {
        for d in 0..a.field.degree() as usize {
            let (nonzero, signs) = (a.plane(i, P * d), a.plane(i, P * d + P - 1));
            let (mut len, mut w) = (0, 0);
            while w < a.width {
                if nonzero[w] == 0 {
                    let run = nonzero[w..].first_chunk::<16>();
                    let is_clear = run.is_some_and(|run| run.iter().fold(0, |x, y| x | y) == 0);
                    w += if is_clear { 16 } else { 1 };
                } else {
                    for bit in bits::ones(nonzero[w]) {
                        let sign = if P == 2 { signs[w] >> bit & 1 } else { 0 };
                        terms[len] = 2 * (64 * w + bit) * b.stride + sign as usize;
                        len += 1;
                    }
                    w += 1;
                }
                if len >= BATCH || (w == a.width && len > 0) {
                    add_terms::<V, P, N>(&mut c, i, d, b, &terms[..len]);
                    len = 0;
                }
            }
        }
    }
}

/// Adds zᵈ times the sum of the listed rows of b to row `i` of c.
#[inline(always)]
fn add_terms<V: Words, const P: usize, const N: usize>(
    c: &mut BlockMut<'_>,
    i: usize,
    d: usize,
    b: Block<'_>,
    terms: &[usize],
) {
    let e = b.field.degree() as usize;
    for digit in 0..e {
        let weight = if e == 1 { 1 } else { b.field.exp((d + digit) as u64) };
        let mut strip = Strip { c: &mut *c, i, b, digit, weight, terms, w: 0 };
        while strip.w + N * V::LEN <= b.width {
            strip.add::<V, P, N>(V::LEN);
        }
        while strip.w < b.width {
            match b.width - strip.w {
                1 => strip.add::<u64, P, 1>(1),
                2 => strip.add::<u64, P, 2>(1),
                left => strip.add::<V, P, 1>(left.min(V::LEN)),
            }
        }
    }
}

/// Row `i` of c gets `weight` times the sum of one `digit` of rows of b, from the word `w` on.
struct Strip<'a, 'c> {
    c: &'a mut BlockMut<'c>,
    i: usize,
    b: Block<'a>,
    digit: usize,
    weight: Elem,
    terms: &'a [usize],
    w: usize,
}

impl Strip<'_, '_> {
    /// Does the next `N` times `len` words.
    #[inline(always)]
    fn add<W: Words, const P: usize, const N: usize>(&mut self, len: usize) {
        let (b, c) = (self.b, &mut *self.c);
        let source = &b.words[P * self.digit * b.plane_stride + self.w..];
        let mut sums = [Digits::<W, P>::constant(0); N];
        for &term in self.terms {
            let sign = W::splat((term as u64 & 1).wrapping_neg());
            for (v, sum) in sums.iter_mut().enumerate() {
                let row = Digits::load(source, term / 2 + v * len, b.plane_stride, len);
                *sum = sum.add(row.negated_where(sign));
            }
        }
        for (t, x) in b.field.digits(self.weight).enumerate().filter(|&(_, x)| x != 0) {
            for (v, sum) in sums.iter().enumerate() {
                let at = self.i * c.stride + P * t * c.plane_stride + self.w + v * len;
                let old = Digits::load(c.words, at, c.plane_stride, len);
                old.add(sum.mul(Digits::constant(x))).store(c.words, at, c.plane_stride, len);
            }
        }
        self.w += N * len;
    }
}

/// dst += x·src for matrices of one shape over GF(2) or GF(3), with x ≠ 0.
pub(crate) fn add_scaled_digits(dst: BlockMut<'_>, x: Elem, src: Block<'_>) {
    match (dst.field.packing(), dst.width <= 2) {
        (Packing::Binary, true) => add_rows::<u64, 1>(dst, x, src),
        (Packing::Binary, false) => with_simd!(V => add_rows::<V, 1>(dst, x, src)),
        (_, true) => add_rows::<u64, 2>(dst, x, src),
        (_, false) => with_simd!(V => add_rows::<V, 2>(dst, x, src)),
    }
}

#[inline(always)]
fn add_rows<W: Words, const P: usize>(mut dst: BlockMut<'_>, x: Elem, src: Block<'_>) {
    let sign = W::splat(u64::from(x >> 1).wrapping_neg());
    let (rows, width) = (dst.rows, dst.width);
    #[inline(always)]
    fn add_at<W: Words, const P: usize>(
        dst: &mut BlockMut<'_>,
        sign: W,
        src: Block<'_>,
        (i, w, len): (usize, usize, usize),
    ) {
        let term = Digits::<W, P>::load(src.words, i * src.stride + w, src.plane_stride, len);
        let (at, plane_stride) = (i * dst.stride + w, dst.plane_stride);
        let sum = Digits::load(dst.words, at, plane_stride, len).add(term.negated_where(sign));
        sum.store(dst.words, at, plane_stride, len);
    }
    let whole = width - width % W::LEN;
    if W::LEN == 1 {
        for w in 0..width {
            (0..rows).for_each(|i| add_at::<W, P>(&mut dst, sign, src, (i, w, 1)));
        }
        return;
    }
    for i in 0..rows {
        for w in (0..whole).step_by(W::LEN) {
            add_at::<W, P>(&mut dst, sign, src, (i, w, W::LEN));
        }
        if whole < width {
            add_at::<W, P>(&mut dst, sign, src, (i, whole, width - whole));
        }
    }
}
