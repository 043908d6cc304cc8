//! Reducing rows by a basis.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};
use stmod_gf::bits;

use crate::grid::{Block, BlockMut};
use crate::{kernels, parallel, product};

/// Rows whose coefficients are extracted at once; it bounds the memory beside the matrix.
const ROWS_AT_ONCE: usize = 8192;

/// Words in a run of pivots from which it pays to leave them out of the product.
const SKIPPED_RUN: usize = 4;

/// Subtracts from each of `rows` the combination of `basis` that makes it zero in the columns
/// `pivots`, in which `basis` is the identity matrix.
pub(crate) fn clear_pivots(rows: BlockMut<'_>, basis: Block<'_>, pivots: &[usize]) {
    clear_from(0, rows, basis, pivots);
}

/// [`clear_pivots`] for a basis in echelon form, which is zero before its first pivot.
pub(super) fn clear_leading(rows: BlockMut<'_>, basis: Block<'_>, pivots: &[usize]) {
    if let Some(&first) = pivots.first() {
        clear_from(basis.field.packing().word_of(first), rows, basis, pivots);
    }
}

/// The same for a basis that is zero before the word `first`.
fn clear_from(first: usize, rows: BlockMut<'_>, basis: Block<'_>, pivots: &[usize]) {
    if rows.is_empty() || pivots.is_empty() {
        return;
    }
    if kernels::reduce::clears_directly(rows.block(), pivots.len()) {
        return kernels::reduce::clear_pivots(rows, basis, pivots);
    }
    let plan = Plan::new(first, basis, pivots);
    let width = plan.products.iter().map(|words| words.len()).sum();
    let cost = product::cost(rows.rows, basis.part(0..basis.rows, 0..width));
    parallel::for_bands(rows, cost, |mut rows, _| {
        for start in (0..rows.rows).step_by(ROWS_AT_ONCE) {
            let mut rows = rows.band_mut(start..rows.rows.min(start + ROWS_AT_ONCE));
            if width > 0 {
                let coefficients = kernels::select_cols(rows.block(), pivots).negated();
                for words in plan.products.clone() {
                    let source = basis.part(0..basis.rows, words.clone());
                    let target = rows.part_mut(0..rows.rows, words);
                    product::add_product_unshared(target, coefficients.block(), source);
                }
            }
            for words in plan.masked.clone().into_iter().filter(|words| !words.is_empty()) {
                rows.part_mut(0..rows.rows, words.clone()).mask(&plan.free[words]);
            }
        }
    });
}

/// How each word of the rows changes.
struct Plan {
    /// The words that take a product.
    products: [Range<usize>; 2],
    /// The words in which the basis has only pivots and zeros, so that a mask clears them.
    masked: [Range<usize>; 3],
    /// For each word, the lanes that are not pivots.
    free: SmallVec<[u64; 32]>,
}

impl Plan {
    /// For a basis that is zero before the word `first`.
    fn new(first: usize, basis: Block<'_>, pivots: &[usize]) -> Plan {
        if basis.width <= SKIPPED_RUN {
            let (products, masked) = ([0..basis.width, 0..0], [0..0, 0..0, 0..0]);
            return Plan { products, masked, free: SmallVec::new() };
        }
        let packing = basis.field.packing();
        let mut free: SmallVec<[u64; 32]> = smallvec![!0; basis.width];
        let lane = packing.lane_bits();
        let mut rest = pivots;
        while let [j, ..] = *rest {
            let len = kernels::run_length(rest);
            let (start, end) = (j * lane, (j + len) * lane);
            rest = &rest[len..];
            for w in start / 64..end.div_ceil(64) {
                free[w] &= bits::low(start.saturating_sub(64 * w)) | !bits::low(end - 64 * w);
            }
        }
        let found = support(basis.part(0..basis.rows, first..basis.width));
        let (left, right) = (first + found.start, first + found.end);
        let is_needed = |&w: &usize| {
            let is_live = |i| (0..basis.field.planes()).any(|t| basis.word(i, t, w) & free[w] != 0);
            free[w] == !0 || free[w] != 0 && (0..basis.rows).any(is_live)
        };
        let start = (left..right).find(is_needed).unwrap_or(right);
        let end = (start..right).rfind(is_needed).map_or(start, |w| w + 1);
        let run = pivot_run(&free, start..end);
        let start =
            if run.is_empty() { product::padded_start(basis.field, start..end) } else { start };
        let products = [start..run.start, run.end..end];
        Plan { products, masked: [left.min(start)..start, run, end..right], free }
    }
}

/// The shortest range of words outside which `basis`, which is not zero, vanishes.
fn support(basis: Block<'_>) -> Range<usize> {
    let (mut start, mut end) = (basis.width, 0);
    let is_zero = |words: &[u64]| words.iter().fold(0, |any, word| any | word) == 0;
    for i in 0..basis.rows {
        if (start, end) == (0, basis.width) {
            break;
        }
        for plane in (0..basis.field.planes()).map(|t| basis.plane(i, t)) {
            if !is_zero(&plane[..start]) {
                start = plane.iter().take_while(|&&word| word == 0).count();
            }
            if !is_zero(&plane[end..]) {
                end = basis.width - plane.iter().rev().take_while(|&&word| word == 0).count();
            }
        }
    }
    start..end
}

/// The longest run among `words` without a free column, or none at their end if it is short.
fn pivot_run(free: &[u64], words: Range<usize>) -> Range<usize> {
    let (mut best, mut start) = (0..0, words.start);
    for w in words.clone() {
        if free[w] != 0 {
            start = w + 1;
        } else if w + 1 - start > best.len() {
            best = start..w + 1;
        }
    }
    if best.len() < SKIPPED_RUN { words.end..words.end } else { best }
}
