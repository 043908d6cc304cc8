//! The base case of elimination: a band of at most 64 rows.
//!
//! Narrow rows are eliminated as a [`panel`]. Of wide rows, the panel takes the first few columns
//! that are not zero and records its row operations, and one product applies those to the rest.
//! What is left after that, or is sparse, takes plain row operations.

use smallvec::SmallVec;
use stmod_gf::row::Row;
use stmod_gf::{Packing, bits};

use super::Pivots;
use crate::grid::{Block, BlockMut, Owned};
use crate::kernels::memory::with_space;
use crate::kernels::panel::{self, Found, Task};
use crate::{Field, Isa, kernels, product};

/// Words to which the row operations are applied at once, from a copy that stays in the cache.
const STRIP: usize = 128;

/// The most rows that the base case takes.
pub(super) fn height(field: Field) -> usize {
    match field.packing() {
        Packing::Binary | Packing::Ternary => panel::HEIGHT,
        Packing::Byte | Packing::Short => panel::HEIGHT / 2,
    }
}

/// A panel and a product pay if at least so many rows may get a pivot from them.
fn worthwhile_rows(field: Field) -> usize {
    if field.degree() > 2 { 2 } else { 8 }
}

/// The contract of [`super::recurse`], for a band.
pub(super) fn eliminate(rows: BlockMut<'_>, origin: usize, pivots: &mut Pivots) -> usize {
    let places = std::array::from_fn(|i| i as u8);
    let mut band = Band { rows, rank: 0, start: 0, origin, places, pivots };
    let (field, height) = (band.rows.field, band.rows.rows);
    if height > 1 {
        let narrow = if panel::is_small(field) { panel::COLS } else { 2 * self::height(field) };
        if band.rows.cols <= narrow {
            band.as_panel();
            return band.rank;
        }
        while let Some(window) = band.next_window() {
            band.through_window(&window);
        }
    }
    band.by_row_operations();
    band.rank
}

/// The first `rank` rows have pivots. The others are *open*, and follow in their first order.
struct Band<'a> {
    rows: BlockMut<'a>,
    rank: usize,
    /// The open rows are zero before this word.
    start: usize,
    /// Row i came from the input row `origin + places[i]`.
    origin: usize,
    places: [u8; panel::HEIGHT],
    pivots: &'a mut Pivots,
}

/// A few columns, rising.
type Window = SmallVec<[usize; 2 * panel::HEIGHT]>;

/// The bitwise or of all planes of all `rows`, in up to eight words from `start` on.
fn union(rows: Block<'_>, start: usize) -> [u64; 8] {
    let len = (rows.width - start).min(8);
    Isa::vectorise(
        #[inline(always)]
        || {
            let mut any = [0; 8];
            for i in 0..rows.rows {
                for t in 0..rows.field.planes() {
                    // What follows the plane is masked afterwards.
                    let words = &rows.words[i * rows.stride + t * rows.plane_stride + start..];
                    let words: [u64; 8] = words.first_chunk().copied().unwrap_or_else(|| {
                        std::array::from_fn(|w| words.get(w).copied().unwrap_or(0))
                    });
                    (0..8).for_each(|w| any[w] |= words[w]);
                }
            }
            std::array::from_fn(|w| if w < len { any[w] } else { 0 })
        },
    )
}

impl Band<'_> {
    /// Takes note of the pivots of a panel, whose column j is column `column(j)` here.
    fn accept(&mut self, found: &Found, column: impl Fn(usize) -> usize) {
        let new = &found.order[self.rank..][..found.cols().len()];
        let origin =
            |&i: &u8| self.origin + usize::from(self.places[usize::from(i) % panel::HEIGHT]);
        self.pivots.origins.extend(new.iter().map(origin));
        self.pivots.cols.extend(found.cols().map(column));
        self.rank += new.len();
        let field = self.rows.field;
        self.pivots.scale = field.mul(self.pivots.scale, found.scale(field));
    }

    /// Eliminates narrow rows whole, but for the words at both ends that are zero.
    fn as_panel(&mut self) {
        let rows = &mut self.rows;
        let is_live = |&w: &usize| (0..rows.rows).any(|i| rows.row(i).support(w) != 0);
        let Some(start) = (0..rows.width).find(is_live) else { return };
        let last = (start + 1..rows.width).rfind(is_live).unwrap_or(start);
        let task = Task { first: 0, records: false };
        let found = panel::eliminate(rows.part_mut(0..rows.rows, start..last + 1), task);
        let left = start * rows.field.packing().lanes();
        self.accept(&found, |j| left + j);
    }

    /// The first columns in which open rows are not zero, if enough of those rows meet them.
    fn next_window(&mut self) -> Option<Window> {
        let (field, open) = (self.rows.field, self.rows.band(self.rank..self.rows.rows));
        if open.rows < worthwhile_rows(field) {
            return None;
        }
        // Over a small field a square window would often be singular.
        let most = height(field) * if field.order() <= 4 { 2 } else { 1 };
        let most_words = 3 * field.packing().words_for(height(field));
        let (mut window, mut words) = (Window::new(), SmallVec::<[usize; 32]>::new());
        'search: for start in (self.start..open.width).step_by(8) {
            let any = union(open, start);
            for (w, word) in any.iter().enumerate().filter(|&(_, &word)| word != 0) {
                // With no stride, every plane is this word.
                let row = Row::new(field.prime_field(), std::slice::from_ref(word), 1, 0);
                let left = (start + w) * field.packing().lanes();
                if field.characteristic() <= 3 && *word == !0 {
                    window.extend((left..left + 64).take(most - window.len()));
                } else {
                    row.places_in(0).take(most - window.len()).for_each(|j| window.push(left + j));
                }
                words.push(start + w);
                if window.len() == most || words.len() == most_words {
                    break 'search;
                }
            }
        }
        self.start = words.first().copied().unwrap_or(open.width);
        let met = (0..open.rows).filter(|&i| words.iter().any(|&w| open.row(i).support(w) != 0));
        (met.take(worthwhile_rows(field)).count() == worthwhile_rows(field)).then_some(window)
    }

    /// Finds the pivots in the columns `window`, and clears them.
    fn through_window(&mut self, window: &[usize]) {
        let (field, height, first) = (self.rows.field, self.rows.rows, self.rank);
        let mut panel = kernels::select_cols(self.rows.block(), window);
        let found = panel::eliminate(panel.block_mut(), Task { first, records: true });
        self.accept(&found, |j| window[j]);
        self.places = found.order.map(|old| self.places[usize::from(old)]);
        let new: Window = found.cols().collect();
        let operations: Owned = if new.len() == window.len() {
            panel
        } else {
            kernels::select_cols(panel.block(), &new)
        };

        // Up to the first column without a pivot, a whole band becomes part of an identity matrix.
        let (packing, mut start) = (field.packing(), self.start);
        if first == 0 {
            let run = if new.first() == Some(&0) { kernels::run_length(&new) } else { 0 };
            start =
                packing.word_of(window.get(run).copied().unwrap_or_else(|| window[run - 1] + 1));
            start = product::padded_start(field, start..self.rows.width);
            let mut left = self.rows.part_mut(0..height, self.start.min(start)..start);
            left.clear();
            for (i, &j) in window.iter().take_while(|&&j| packing.word_of(j) < start).enumerate() {
                let at = i * left.stride + packing.word_of(j) - self.start;
                left.words[at] = 1 << (j * packing.lane_bits() % 64);
            }
        }
        for start in (start..self.rows.width).step_by(STRIP) {
            let strip = self.rows.part_mut(0..height, start..self.rows.width.min(start + STRIP));
            apply(strip, operations.block(), first, &found.order[first..height]);
        }
    }

    fn by_row_operations(&mut self) {
        let (field, rows) = (self.rows.field, &mut self.rows);
        for i in self.rank..rows.rows {
            let Some(w) = rows.row(i).next_word(self.start) else { continue };
            let j = rows.row(i).places_in(w).next().expect("the word is not zero");
            let a = rows.row(i).get(j);
            // Starting at a multiple of eight words keeps the vector loops whole.
            let start = w - w % 8;
            let mut tail = rows.part_mut(0..rows.rows, start..rows.width);
            tail.row_mut(i).scale(field.inv(a));
            clear_column(tail, i, j - start * field.packing().lanes());
            rows.swap_rows(self.rank, i);
            self.rank += 1;
            self.pivots.cols.push(j);
            self.pivots.origins.push(self.origin + usize::from(self.places[i]));
            self.pivots.scale = field.mul(self.pivots.scale, a);
        }
    }
}

/// Subtracts multiples of row `i`, which has a 1 in column `j`, to make the others zero there.
fn clear_column(mut rows: BlockMut<'_>, i: usize, j: usize) {
    let (field, packing) = (rows.field, rows.field.packing());
    let lane = bits::low(packing.lane_bits()) << (j * packing.lane_bits() % 64);
    let mut others = 0;
    for t in (0..field.planes()).step_by(packing.planes_per_digit()) {
        for r in 0..rows.rows {
            others |= u64::from(rows.word(r, t, packing.word_of(j)) & lane != 0) << r;
        }
    }
    Isa::vectorise(
        #[inline(always)]
        || {
            for other in bits::ones(others & !(1 << i)) {
                let (mut dst, src) = rows.row_pair(other, i);
                dst.add_scaled_inline(field.neg(dst.as_row().get(j)), src);
            }
        },
    );
}

/// Applies the `operations` that a panel recorded, which put the rows from `first` on in `order`.
fn apply(mut rows: BlockMut<'_>, operations: Block<'_>, first: usize, order: &[u8]) {
    let (field, count) = (rows.field, operations.cols);
    with_space(count * rows.width * field.planes(), |space| {
        let (mut sources, _) = BlockMut::within(space, field, count, rows.cols);
        let old = order.iter().map(|&i| usize::from(i)).enumerate();
        for (k, i) in old.clone().take(count) {
            for t in 0..field.planes() {
                kernels::copy_words(sources.plane_mut(k, t), rows.plane(i, t));
            }
        }
        // The open rows only move down.
        for (k, i) in old.skip(count).rev().filter(|&(k, i)| i != first + k) {
            let (above, mut below) = rows.split_rows(first + k);
            below.band_mut(0..1).copy_from(above.band(i..i + 1));
        }
        rows.band_mut(first..first + count).clear();
        product::add_product(rows, operations, sources.block());
    });
}
