//! The Four Russians product over GF(2), GF(3), GF(5) and GF(7).
//!
//! For a strip of columns, each of some tables holds all combinations of a few rows of b. A pass
//! adds one entry of each table to every row of the strip. Deep tables save look-ups, and shallow
//! ones are quicker to fill, so the number of rows decides the depth.

mod binary;
mod driver;
mod nibbles;
mod ternary;

use self::binary::Binary;
use self::driver::{Cells, Scheme, multiply};
use self::nibbles::Nibbles;
use self::ternary::Ternary;
use super::Cycles;
use super::simd::with_simd;
use crate::Isa;
use crate::grid::{Block, BlockMut};

pub(crate) const LARGEST_PRIME: u32 = 7;

type Product = fn(BlockMut<'_>, Block<'_>, Block<'_>);

/// A scheme's kernel, and its cost for the rows, the inner side and the width.
#[derive(Clone, Copy)]
pub(crate) struct Variant {
    pub add_product: Product,
    /// Rows, inner side and columns of the largest block.
    #[cfg(test)]
    pub block: [usize; 3],
    cost: fn(usize, usize, usize, bool) -> Cycles,
}

impl Variant {
    const fn of<S: Scheme<P>, const P: usize>() -> Variant {
        Variant {
            add_product: |c, a, b| with_simd!(V => multiply::<V, S, P>(c, a, b)),
            #[cfg(test)]
            block: [driver::BAND, driver::PASSES * S::INNER, if S::SPAN == 1 { 512 } else { 128 }],
            cost: |rows, inner, width, has_halves| {
                let (passes, [fill, per_row]) = (inner.div_ceil(S::INNER), S::COST);
                let per_strip = passes * (fill + rows * per_row) + 6 * P * rows;
                let sixteenths = match (S::SIZE, has_halves) {
                    (Cells::Halves, false) => return Cycles::MAX,
                    (Cells::Halves, true) => 8 * width.div_ceil(4),
                    (Cells::Fitted, true) => 16 * (width / 8) + [0, 9, 16][(width % 8).div_ceil(4)],
                    _ => 16 * width.div_ceil(8 * S::SPAN),
                };
                200 + 4 * P * passes * rows + sixteenths * per_strip / 16
            },
        }
    }
}

/// The shallow and the deep tables for a prime up to [`LARGEST_PRIME`]. The deep ones take 38 to
/// 49 KiB: the look-ups that miss a first-level cache of 32 KiB cost less than more passes would.
#[inline]
pub(crate) fn variants(p: u32) -> &'static [Variant] {
    match p {
        2 => &const { [Variant::of::<Binary<4>, 1>(), Variant::of::<Binary<6>, 1>()] },
        3 => {
            &const {
                [
                    Variant::of::<Ternary<3, 8>, 2>(),
                    Variant::of::<Ternary<4, 8>, 2>(),
                    Variant::of::<Ternary<5, 6>, 2>(),
                ]
            }
        }
        5 => {
            &const {
                [Variant::of::<Nibbles<5, 1, 24, 3>, 2>(), Variant::of::<Nibbles<5, 2, 24, 3>, 2>()]
            }
        }
        _ => {
            &const {
                [Variant::of::<Nibbles<7, 1, 16, 2>, 2>(), Variant::of::<Nibbles<7, 2, 16, 2>, 2>()]
            }
        }
    }
}

/// Whether half a line takes less time than a whole one.
#[inline]
pub(crate) fn has_halves() -> bool {
    !matches!(Isa::active(), Isa::Avx512 | Isa::Avx512Vnni | Isa::Avx512Bw)
}

#[inline]
fn choose(p: u32, rows: usize, inner: usize, width: usize) -> (Product, Cycles) {
    let has_halves = has_halves();
    let costs =
        variants(p).iter().map(|v| (v.add_product, (v.cost)(rows, inner, width, has_halves)));
    costs.min_by_key(|choice| choice.1).expect("each prime has tables")
}

pub(crate) fn cost(p: u32, rows: usize, inner: usize, width: usize) -> Cycles {
    let quarters = match (super::costed_family(), p) {
        (Isa::Portable, _) => 9,
        (Isa::Avx2, 3..) => 5,
        _ => 4,
    };
    choose(p, rows, inner, width).1 / 4 * quarters
}

pub(crate) fn add_product(c: BlockMut<'_>, a: Block<'_>, b: Block<'_>) {
    choose(a.field.characteristic(), a.rows, b.rows, b.width).0(c, a, b);
}
