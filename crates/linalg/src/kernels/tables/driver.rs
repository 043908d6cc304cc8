//! The loops that all fields share.

use std::array::from_ref;
use std::slice::ChunksExact;

use bytemuck::{Pod, cast_slice_mut};

use crate::grid::{Block, BlockMut};
use crate::kernels::memory::Scratch;
use crate::kernels::simd::{Cell, Line, Words, prefetch};
use crate::kernels::{Cycles, even_share, pieces};

/// Rows of c whose strip stays in the second-level cache while the tables change.
pub(super) const BAND: usize = 2048;
/// Passes whose table indices are worked out together.
pub(super) const PASSES: usize = 72;

/// Rows whose indices are worked out together.
const GATHERED: usize = 8;

pub(super) const ONES: u64 = 0x0101_0101_0101_0101;

/// Which lines a scheme takes for its cells.
#[derive(Clone, Copy)]
pub(super) enum Cells {
    Whole,
    /// Halves for a last strip that fits in them.
    Fitted,
    Halves,
}

/// How a field keeps its tables, and its sums in `P` vectors.
pub(super) trait Scheme<const P: usize> {
    /// Rows of b that the tables of a pass cover.
    const INNER: usize;
    /// Cells of those tables.
    const CELLS: usize;
    const SIZE: Cells = Cells::Fitted;
    /// A strip is so many times as wide as a cell.
    const SPAN: usize = 1;
    /// Cycles to fill the tables, and to take one row through them.
    const COST: [Cycles; 2];
    /// The entries that one row takes in one pass.
    type Index: Pod;

    /// Takes what a pass needs of a row of a, from column `k` on.
    fn gather(row: Reader<'_>, k: usize) -> Self::Index;
    /// Turns that into an index, in a loop that can be vectorised.
    fn finish(gathered: Self::Index) -> Self::Index;
    /// Tabulates the strip `b` from row `k` on.
    fn fill<V: Line>(tables: &mut [V], b: &Source<'_>, k: usize);
    /// A row goes through the tables in so many steps.
    const STEPS: usize;
    /// Whether a step waits so long for the one before that two rows should take turns.
    const IS_PAIRED: bool = false;
    /// Adds the entries of one step to `sum`.
    ///
    /// # Safety
    /// There are `CELLS` cells, the index came from `finish`, and the step is below `STEPS`.
    unsafe fn look_up<V: Line>(
        sum: [V; P],
        tables: &[V],
        index: &Self::Index,
        step: usize,
    ) -> [V; P];
    /// So many passes may follow one another before [`relieve`](Self::relieve).
    const RUN: usize = usize::MAX;
    /// An equal sum that has room for more terms.
    #[inline(always)]
    fn relieve<V: Line>(sum: [V; P]) -> [V; P] {
        sum
    }
    /// Adds `sum` to the row of a strip that starts `row`.
    fn add_to<V: Line>(row: &mut [u64], plane_stride: usize, width: usize, sum: [V; P]);
}

#[inline(always)]
pub(super) fn multiply<V: Line, S: Scheme<P>, const P: usize>(
    mut c: BlockMut<'_>,
    a: Block<'_>,
    b: Block<'_>,
) {
    let (band, all_passes) = (even_share(a.rows, BAND), b.rows.div_ceil(S::INNER));
    let most_passes = even_share(all_passes, PASSES);
    // An odd multiple, so that the passes do not compete for a cache set.
    let pitch = GATHERED * (band.div_ceil(GATHERED) | 1);
    let mut scratch = Scratch::take();
    let (cells, indices) =
        scratch.slices::<Cell, S::Index>(S::CELLS + P * (band + 1), pitch * most_passes);
    for rows in pieces(a.rows, band) {
        for block in pieces(all_passes, most_passes) {
            let (indices, start) = (&mut indices[..block.len() * pitch], block.start * S::INNER);
            V::apart(
                #[inline(always)]
                || find_indices::<S, P>(indices, pitch, a.band(rows.clone()), start),
            );
            let half = S::SPAN * V::Half::LEN;
            let across = if matches!(S::SIZE, Cells::Halves) { half } else { S::SPAN * V::LEN };
            for words in pieces(b.width, across) {
                let (c, b) =
                    (c.part_mut(rows.clone(), words.clone()), b.part(start..b.rows, words));
                let passes = indices.chunks_exact(pitch);
                match S::SIZE {
                    Cells::Halves => strip::<V::Half, S, P>(c, b, passes, cells),
                    Cells::Fitted if V::HAS_HALVES && b.width <= half => {
                        strip::<V::Half, S, P>(c, b, passes, cells)
                    }
                    _ => strip::<V, S, P>(c, b, passes, cells),
                }
            }
        }
    }
}

/// Takes a strip of c through the passes, given by their indices, from the first row of b on.
#[inline(never)]
fn strip<V: Line, S: Scheme<P>, const P: usize>(
    mut c: BlockMut<'_>,
    b: Block<'_>,
    passes: ChunksExact<'_, S::Index>,
    cells: &mut [Cell],
) {
    let (tables, sums) = cast_slice_mut::<Cell, V>(cells).split_at_mut(S::CELLS);
    let sums = &mut sums.as_chunks_mut::<P>().0[..c.rows.next_multiple_of(2)];
    let count = passes.len();
    b.assert_in_bounds();
    if count > 1 {
        bytemuck::fill_zeroes(sums);
    }
    for (pass, indices) in passes.enumerate() {
        let (k, is_last) = (pass * S::INNER, pass + 1 == count);
        // After the last pass comes the first of the next strip.
        let lead = match is_last {
            true => (S::SPAN * V::LEN).wrapping_sub(k * b.stride),
            false => S::INNER * b.stride,
        };
        let source = Source {
            strip: b,
            last_plane: (b.field.planes() - 1) * b.plane_stride,
            lead: is_far(b).then_some(lead),
        };
        V::apart(
            #[inline(always)]
            || S::fill(tables, &{ source }, k),
        );
        let rows = Rows::<V, S, P> { sums: &mut *sums, tables, indices };
        if is_last {
            let c = c.block_mut();
            // With a constant width, loads and stores need no masks.
            if c.width == S::SPAN * V::LEN {
                V::apart(
                    #[inline(always)]
                    move || rows.add_to(BlockMut { width: S::SPAN * V::LEN, ..c }, count == 1),
                );
            } else {
                V::apart(
                    #[inline(always)]
                    move || rows.add_to(c, count == 1),
                );
            }
        } else if S::RUN < PASSES && (pass + 1) % S::RUN == 0 {
            V::apart(
                #[inline(always)]
                move || rows.keep::<true>(),
            );
        } else {
            V::apart(
                #[inline(always)]
                move || rows.keep::<false>(),
            );
        }
    }
}

/// Whether a grid is spread too far to be in the second-level cache, so that prefetching pays.
#[inline(always)]
fn is_far(grid: Block<'_>) -> bool {
    grid.rows * grid.stride > 1 << 15
}

/// For each pass from the column `start` on, the index of each row of a. An odd last row is repeated.
#[inline(always)]
fn find_indices<S: Scheme<P>, const P: usize>(
    indices: &mut [S::Index],
    pitch: usize,
    a: Block<'_>,
    start: usize,
) {
    let (passes, first_word) = (indices.len() / pitch, a.field.packing().word_of(start));
    let words = if is_far(a) { a.field.packing().words_for(passes * S::INNER) } else { 0 };
    let last_plane = (a.field.planes() - 1) * a.plane_stride;
    a.assert_in_bounds();
    assert!(a.width > 0);
    let row = |i: usize| Reader { words: a.words, start: i * a.stride, width: a.width, last_plane };
    // Several rows at a time, so that whole cache lines are written: more if they stay in the cache.
    let height = if words == 0 && a.stride <= 16 { 8 * GATHERED } else { GATHERED };
    for rows in pieces(a.rows, height) {
        let top = rows.start;
        for w in (first_word..first_word + words).step_by(8) {
            for i in top + 2 * GATHERED..top + 3 * GATHERED {
                prefetch(a.words, i * a.stride + w);
                if last_plane > 0 {
                    prefetch(a.words, i * a.stride + last_plane + w);
                }
            }
        }
        for (pass, indices) in indices.chunks_exact_mut(pitch).enumerate() {
            for (i, index) in rows.clone().zip(&mut indices[rows.clone()]) {
                *index = S::gather(row(i), start + pass * S::INNER);
            }
        }
    }
    for pass in indices.chunks_exact_mut(pitch) {
        if a.rows % 2 == 1 {
            pass[a.rows] = pass[a.rows - 1];
        }
        for index in &mut pass[..a.rows.next_multiple_of(2)] {
            *index = S::finish(*index);
        }
    }
}

/// A row of a grid that has columns, and lies within its storage.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    words: &'a [u64],
    start: usize,
    width: usize,
    /// Words from the first plane to the last.
    last_plane: usize,
}

impl Reader<'_> {
    /// Word `w` of the first plane, or the last word if there are fewer.
    #[inline(always)]
    pub fn word(self, w: usize) -> u64 {
        // SAFETY: the word is in the row.
        unsafe { *self.words.get_unchecked(self.start + w.min(self.width - 1)) }
    }

    /// Eight bytes of the first or the last plane from the one with this bit on, shifted to start
    /// with that bit. Past the end of the row there are zeros.
    #[inline(always)]
    pub fn bits(self, is_last_plane: bool, bit: usize) -> u64 {
        let Reader { words, start, width, last_plane } = self;
        let plane = start + if is_last_plane { last_plane } else { 0 };
        let byte = (bit / 8).min(8 * (width - 1));
        // SAFETY: the bytes are in a plane of the row.
        let word = unsafe { words.as_ptr().add(plane).byte_add(byte).read_unaligned() };
        if bit < 64 * width { word >> (bit - 8 * byte) } else { 0 }
    }
}

/// Asks for eight words, which may lie in two cache lines. The processor does not foresee short
/// runs of many rows.
#[inline(always)]
fn fetch(words: &[u64], at: usize) {
    prefetch(words, at);
    prefetch(words, at.wrapping_add(7));
}

/// A strip of b, which lies within its storage.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    strip: Block<'a>,
    /// Words from the first plane to the last.
    last_plane: usize,
    /// From a word to the one that the next pass wants in its place; it may wrap.
    lead: Option<usize>,
}

impl Source<'_> {
    /// The words from `at` on of the first or the last plane of row `k`, with zeros where there are none.
    #[inline(always)]
    pub fn load<V: Line>(&self, k: usize, is_last_plane: bool, at: usize) -> V {
        let strip = &self.strip;
        let place = k * strip.stride + if is_last_plane { self.last_plane } else { 0 } + at;
        if let Some(lead) = self.lead {
            fetch(strip.words, place.wrapping_add(lead));
        }
        if k >= strip.rows || at >= strip.width {
            return V::splat(0);
        }
        // SAFETY: the row and these words of it exist.
        V::load(unsafe { strip.words.get_unchecked(place..place + strip.width - at) })
    }
}

/// One pass over the rows of a band, whose number is made even.
struct Rows<'a, V, S: Scheme<P>, const P: usize> {
    sums: &'a mut [[V; P]],
    tables: &'a [V],
    indices: &'a [S::Index],
}

impl<V: Line, S: Scheme<P>, const P: usize> Rows<'_, V, S, P> {
    /// The new sums of `R` rows, which take turns.
    #[inline(always)]
    fn sums<const R: usize>(
        mut sums: [[V; P]; R],
        tables: &[V],
        indices: &[S::Index; R],
    ) -> [[V; P]; R] {
        for step in 0..S::STEPS {
            for r in 0..R {
                // SAFETY: `strip` makes these tables, and takes indices from `find_indices`.
                sums[r] = unsafe { S::look_up(sums[r], &tables[..S::CELLS], &indices[r], step) };
            }
        }
        sums
    }

    #[inline(always)]
    fn keep<const RELIEVES: bool>(self) {
        if S::IS_PAIRED { self.keep_in::<RELIEVES, 2>() } else { self.keep_in::<RELIEVES, 1>() }
    }

    #[inline(always)]
    fn keep_in<const RELIEVES: bool, const R: usize>(self) {
        let groups = self.sums.as_chunks_mut::<R>().0.iter_mut();
        for (cells, indices) in groups.zip(self.indices.as_chunks::<R>().0) {
            let sums = Self::sums::<R>(*cells, self.tables, indices);
            for r in 0..R {
                cells[r] = if RELIEVES { S::relieve(sums[r]) } else { sums[r] };
            }
        }
    }

    #[inline(always)]
    fn add_to(self, c: BlockMut<'_>, is_first: bool) {
        /// Rows by which c is fetched before its turn.
        const LEAD: usize = 32;
        let is_far = is_far(c.block());
        let (second, len) = match S::SPAN {
            1 => (c.plane_stride, (P - 1) * c.plane_stride + c.width),
            _ => (V::LEN, c.width),
        };
        for (i, (cells, index)) in self.sums[..c.rows].iter().zip(self.indices).enumerate() {
            if is_far {
                (0..P).for_each(|v| fetch(c.words, (i + LEAD) * c.stride + v * second));
            }
            // Its bounds are checked first, or the compiler would put the look-ups off until then.
            let row = &mut c.words[i * c.stride..][..len];
            let old = if is_first { [V::splat(0); P] } else { *cells };
            let [sum] = Self::sums([old], self.tables, from_ref(index));
            S::add_to(row, c.plane_stride, c.width, sum);
        }
    }
}
