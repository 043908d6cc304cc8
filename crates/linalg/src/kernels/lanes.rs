//! The product of narrow matrices over GF(2) and GF(3), with one row of c in each vector lane.

use stmod_gf::Packing;

use super::Cycles;
use super::memory::Scratch;
use super::simd::{Digits, Words, with_simd};
use crate::Isa;
use crate::grid::{Block, BlockMut};

/// Vectors of rows in a tile. Two hide the latency of a ternary sum.
const OCTETS: usize = 2;
const ROWS: usize = 8 * OCTETS;

/// Rows, inner side and columns of the largest block.
#[cfg(test)]
pub(crate) const BLOCK: [usize; 3] = [ROWS, 64, 64];

pub(crate) fn cost(packing: Packing, rows: usize, inner: usize, width: usize) -> Cycles {
    let per_step = match (super::costed_family(), packing) {
        (Isa::Portable, Packing::Binary) => 12,
        (Isa::Portable, _) => 34,
        (_, Packing::Binary) => 5,
        (Isa::Avx2, _) => 16,
        _ => 9,
    };
    40 + rows.div_ceil(ROWS) * width * (inner * per_step + 150)
}

pub(crate) fn add_product(c: BlockMut<'_>, a: Block<'_>, b: Block<'_>) {
    match a.field.packing() {
        Packing::Binary => with_simd!(V => multiply::<V, 1>(c, a, b)),
        _ => with_simd!(V => multiply::<V, 2>(c, a, b)),
    }
}

/// One word of each plane of the rows of a tile.
type Column<const P: usize> = [[[u64; 8]; P]; OCTETS];

#[inline(always)]
fn multiply<V: Words, const P: usize>(c: BlockMut<'_>, a: Block<'_>, b: Block<'_>) {
    let mut scratch = Scratch::take();
    let (columns, _) = scratch.slices::<Column<P>, u8>(a.width, 0);
    for top in (0..a.rows).step_by(ROWS) {
        let height = ROWS.min(a.rows - top);
        for (w, column) in columns.iter_mut().enumerate() {
            for r in 0..height {
                for (t, plane) in column[r / 8].iter_mut().enumerate() {
                    plane[r % 8] = a.word(top + r, t, w);
                }
            }
        }
        for w in 0..b.width {
            let mut sums = [Digits::<V, P>::constant(0); OCTETS];
            for (first, column) in (0..b.rows).step_by(64).zip(&*columns) {
                let factors = [Digits::<V, P>::read(&column[0]), Digits::read(&column[1])];
                for k in first..b.rows.min(first + 64) {
                    let bit = V::splat(SINGLE_BITS[k % 64]);
                    let row =
                        Digits::splat(Digits::load(b.words, k * b.stride + w, b.plane_stride, 1));
                    for (sum, factor) in sums.iter_mut().zip(factors) {
                        *sum = sum.add(factor.entry_at(bit).mul(row));
                    }
                }
            }
            let mut result: Column<P> = [[[0; 8]; P]; OCTETS];
            for (sum, planes) in sums.into_iter().zip(&mut result) {
                sum.write(planes);
            }
            for r in 0..height {
                let (at, term) =
                    ((top + r) * c.stride + w, result[r / 8].map(|plane| plane[r % 8]));
                let sum = Digits::load(c.words, at, c.plane_stride, 1).add(Digits(term));
                sum.store(c.words, at, c.plane_stride, 1);
            }
        }
    }
}

/// In memory, since a broadcast from there takes no vector unit.
static SINGLE_BITS: [u64; 64] = {
    let (mut bits, mut i) = ([0; 64], 0);
    while i < 64 {
        bits[i] = 1 << i;
        i += 1;
    }
    bits
};
