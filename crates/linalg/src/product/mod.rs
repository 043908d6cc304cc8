//! The matrix product. This file only chooses among the algorithms.

mod extension;
mod strassen;

use std::ops::Range;

use stmod_gf::Packing;

use crate::grid::{Block, BlockMut};
#[cfg(target_arch = "x86_64")]
use crate::kernels::avx512::{gfni, has_quick_permutes, lookup, ternary};
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use crate::kernels::quads;
use crate::kernels::{Cycles, dot, lanes, memory, rows, tables};
use crate::{Field, Isa, parallel};

/// With fewer rows, filling tables in memory never pays where there are permutes.
#[cfg(target_arch = "x86_64")]
const MANY_ROWS: usize = 128;

/// A kernel for dense matrices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kernel {
    #[cfg(target_arch = "x86_64")]
    Gfni,
    #[cfg(target_arch = "x86_64")]
    Ternary,
    #[cfg(target_arch = "x86_64")]
    Lookup,
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    Quads,
    Lanes,
    Tables,
    Dot,
}

impl Kernel {
    /// The quickest kernel for m rows times b, and its cost.
    #[inline]
    fn choose(m: usize, b: Block<'_>) -> (Kernel, Cycles) {
        let (packing, k, width) = (b.field.packing(), b.rows, b.width);
        let quicker = |x: (Kernel, Cycles), y: (Kernel, Cycles)| if x.1 <= y.1 { x } else { y };
        let by_lanes = || (Kernel::Lanes, lanes::cost(packing, m, k, width));
        let p = b.field.characteristic();
        let by_tables = || (Kernel::Tables, tables::cost(p, m, k, width));
        let by_dot = || (Kernel::Dot, dot::cost(packing, m, k, width));
        // With slow permutes a kernel takes so many halves of its cost (on Zen 4), and tables in
        // memory overtake those in registers.
        #[cfg(target_arch = "x86_64")]
        let by_permutes =
            |kernel, cost: Cycles, halves: usize| match has_quick_permutes() || m < MANY_ROWS {
                true => (kernel, cost),
                false => quicker((kernel, cost / 2 * halves), by_tables()),
            };
        let (kernel, cost) = match (packing, Isa::active()) {
            #[cfg(target_arch = "x86_64")]
            (Packing::Binary, Isa::Avx512) => (Kernel::Gfni, gfni::cost(m, k, width)),
            #[cfg(target_arch = "x86_64")]
            (Packing::Ternary, Isa::Avx512) => {
                quicker(by_lanes(), by_permutes(Kernel::Ternary, ternary::cost(m, k, width), 3))
            }
            (Packing::Binary | Packing::Ternary, _) => quicker(by_lanes(), by_tables()),
            (Packing::Byte, isa) => {
                let general = match isa {
                    Isa::Portable | Isa::Neon => by_dot(),
                    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
                    _ => (Kernel::Quads, quads::cost(p, m, k, width)),
                    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
                    _ => by_dot(),
                };
                match isa {
                    #[cfg(target_arch = "x86_64")]
                    Isa::Avx512 if p <= lookup::LARGEST_PRIME => {
                        quicker(general, by_permutes(Kernel::Lookup, lookup::cost(m, k, width), 4))
                    }
                    _ if p <= tables::LARGEST_PRIME => quicker(general, by_tables()),
                    _ => general,
                }
            }
            (Packing::Short, _) => by_dot(),
        };
        let terms = if b.field.degree() == 1 { 1 } else { b.field.product_terms().len() };
        (kernel, cost.saturating_mul(terms))
    }

    /// c += a·b over any field of the kernel's characteristics.
    #[inline]
    fn run(self, c: BlockMut<'_>, a: Block<'_>, b: Block<'_>) {
        let over_prime_field = match self {
            #[cfg(target_arch = "x86_64")]
            Kernel::Gfni => return gfni::add_product(c, a, b),
            #[cfg(target_arch = "x86_64")]
            Kernel::Ternary => ternary::add_product,
            #[cfg(target_arch = "x86_64")]
            Kernel::Lookup => lookup::add_product,
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            Kernel::Quads => quads::add_product,
            Kernel::Lanes => lanes::add_product,
            Kernel::Tables => tables::add_product,
            Kernel::Dot => dot::add_product,
        };
        match c.field.degree() {
            1 => over_prime_field(c, a, b),
            _ => extension::add_product(c, a, b, over_prime_field),
        }
    }

    /// The side from which a step of Strassen's method saves time (`linalg/product`; on Zen 5
    /// for the kernels with GFNI and VBMI, and on Zen 4 for the others).
    fn strassen_cutoff(self, p: u32) -> usize {
        match self {
            #[cfg(target_arch = "x86_64")]
            Kernel::Gfni => 16384,
            #[cfg(target_arch = "x86_64")]
            Kernel::Ternary => 8192,
            #[cfg(target_arch = "x86_64")]
            Kernel::Lookup => 4096,
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            Kernel::Quads => quads::strassen_cutoff(p),
            Kernel::Lanes | Kernel::Tables => 4096,
            Kernel::Dot => 1024,
        }
    }
}

/// What so many dense rows times b cost.
#[inline]
pub(crate) fn cost(rows: usize, b: Block<'_>) -> Cycles {
    Kernel::choose(rows, b).1
}

/// Where a product for the `words` of a row had better start, if those before them may take part.
/// Without masked stores, half a line takes less time than fewer words do.
#[inline]
pub(crate) fn padded_start(field: Field, words: Range<usize>) -> usize {
    let pads = field.characteristic() <= 3 && tables::has_halves();
    let padding = if pads { words.len().wrapping_neg() % 4 } else { 0 };
    words.start.checked_sub(padding).unwrap_or(words.start)
}

/// c += a·b.
pub(crate) fn add_product(c: BlockMut<'_>, a: Block<'_>, b: Block<'_>) {
    multiply(c, a, b, true, &mut []);
}

/// The same for a band that is one thread's share already.
pub(crate) fn add_product_unshared(c: BlockMut<'_>, a: Block<'_>, b: Block<'_>) {
    multiply(c, a, b, false, &mut []);
}

/// Strassen's method takes the `space` if it is enough.
#[inline(always)]
fn multiply(c: BlockMut<'_>, a: Block<'_>, b: Block<'_>, may_share: bool, space: &mut [u64]) {
    if c.is_empty() || b.rows == 0 {
        return;
    }
    let (kernel, cost) = Kernel::choose(a.rows, b);
    if rows::is_cheaper(a, b, cost) {
        return rows::add_product(c, a, b);
    }
    let (side, cutoff) =
        (a.rows.min(b.rows).min(b.cols), kernel.strassen_cutoff(b.field.characteristic()));
    if side >= cutoff {
        return by_strassen(c, a, b, 1 + (side / cutoff).ilog2(), space, cost);
    }
    parallel::for_bands(c, if may_share { cost } else { 0 }, |c, rows| {
        kernel.run(c, a.band(rows), b)
    });
}

#[inline(never)]
fn by_strassen(
    c: BlockMut<'_>,
    a: Block<'_>,
    b: Block<'_>,
    steps: u32,
    space: &mut [u64],
    cost: Cycles,
) {
    let step = |space: &mut [u64]| {
        strassen::add_product(c, a, b, space, |c, a, b, space| multiply(c, a, b, true, space));
    };
    match strassen::space(a, b, steps) {
        len if len <= space.len() => step(space),
        len => parallel::in_pool(cost, || memory::with_space(len, step)),
    }
}
