//! Word-aligned blocks of packed rows: what the algorithms recurse on.

use std::ops::{Deref, DerefMut, Range};

use stmod_gf::row::{Packed, Row, RowMut};

use crate::{Field, size};

/// Packed rows in storage `S`. Plane t of row i is `words[i * stride + t * plane_stride..][..width]`.
///
/// A grid starts at a word boundary, and ends at one or with its matrix. So the lanes past `cols`
/// are zero, and kernels work on whole words.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Grid<S> {
    pub field: Field,
    pub rows: usize,
    pub cols: usize,
    pub width: usize,
    pub plane_stride: usize,
    pub stride: usize,
    pub words: S,
}

pub(crate) type Owned = Grid<Vec<u64>>;
pub(crate) type Block<'a> = Grid<&'a [u64]>;
pub(crate) type BlockMut<'a> = Grid<&'a mut [u64]>;

impl Owned {
    /// The grid of this shape on `words`, which the caller has filled or will fill.
    #[inline]
    pub fn on(field: Field, rows: usize, cols: usize, words: Vec<u64>) -> Owned {
        let width = field.packing().words_for(cols);
        let stride = size::checked(width.checked_mul(field.planes()));
        Grid { field, rows, cols, width, plane_stride: width, stride, words }
    }

    /// Drops rows from the end, or appends zero rows.
    #[track_caller]
    pub fn resize_rows(&mut self, rows: usize) {
        // The count changes last, so that a caught panic leaves the grid as it was.
        self.words.resize(size::words(rows, self.stride), 0);
        self.rows = rows;
    }

    /// Appends the rows of `other`, which has the same field and columns.
    #[track_caller]
    pub fn append_rows(&mut self, other: &Owned) {
        let rows = size::sum([self.rows, other.rows]);
        self.words.reserve(size::words(rows, self.stride) - self.words.len());
        self.words.extend_from_slice(&other.words);
        self.rows = rows;
    }
}

impl<'a> BlockMut<'a> {
    /// A grid on the first words of `space`, whatever they hold, and the other words.
    pub fn within(
        space: &'a mut [u64],
        field: Field,
        rows: usize,
        cols: usize,
    ) -> (Self, &'a mut [u64]) {
        let layout = Owned::on(field, rows, cols, Vec::new());
        let (words, rest) = space.split_at_mut(size::words(rows, layout.stride));
        (layout.with(words), rest)
    }

    pub fn without_columns(field: Field, rows: usize) -> Self {
        Owned::on(field, rows, 0, Vec::new()).with(&mut [])
    }

    /// [`split_rows`](Self::split_rows) for as long as the storage is borrowed.
    #[inline(always)]
    pub fn into_split_rows(self, at: usize) -> (Self, Self) {
        assert!(at <= self.rows);
        let (layout, middle) = (self.with(()), self.words.len().min(at * self.stride));
        let (top, bottom) = self.words.split_at_mut(middle);
        (
            Grid { rows: at, ..layout.with(top) },
            Grid { rows: layout.rows - at, ..layout.with(bottom) },
        )
    }
}

impl<S> Grid<S> {
    /// The same layout, on other storage and without borrowing `self`.
    #[inline(always)]
    pub fn with<T>(&self, words: T) -> Grid<T> {
        let Grid { field, rows, cols, width, plane_stride, stride, .. } = *self;
        Grid { field, rows, cols, width, plane_stride, stride, words }
    }

    /// The layout of a part, with its offset in place of the storage.
    #[inline(always)]
    fn locate(&self, rows: Range<usize>, words: Range<usize>) -> Grid<usize> {
        assert!(rows.start <= rows.end && rows.end <= self.rows);
        assert!(words.start <= words.end && words.end <= self.width);
        let lanes = self.field.packing().lanes();
        let column = |w: usize| self.cols.min(w.saturating_mul(lanes));
        let cols = column(words.end) - column(words.start);
        let offset = if rows.is_empty() { 0 } else { rows.start * self.stride + words.start };
        Grid { rows: rows.len(), cols, width: words.len(), ..self.with(offset) }
    }

    /// The layout of the coefficients of zⁱ, as a grid over the field `prime`.
    #[inline(always)]
    fn locate_digit(&self, prime: Field, i: usize) -> Grid<usize> {
        Grid { field: prime, ..self.with(self.digit_offset(i)) }
    }

    /// The words from the coefficients of 1 to those of zⁱ.
    #[inline(always)]
    pub fn digit_offset(&self, i: usize) -> usize {
        i * self.field.packing().planes_per_digit() * self.plane_stride
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.rows == 0 || self.cols == 0
    }

    /// Whether the rows follow one another without gaps.
    #[inline(always)]
    pub fn is_contiguous(&self) -> bool {
        self.stride == self.width * self.field.planes()
    }
}

impl<S: Deref<Target = [u64]>> Grid<S> {
    #[inline(always)]
    pub fn block(&self) -> Block<'_> {
        self.with(&*self.words)
    }

    /// The given rows, in the columns that the given words hold.
    #[inline(always)]
    pub fn part(&self, rows: Range<usize>, words: Range<usize>) -> Block<'_> {
        let part = self.locate(rows, words);
        part.with(&self.words[part.words..])
    }

    #[inline(always)]
    pub fn band(&self, rows: Range<usize>) -> Block<'_> {
        self.part(rows, 0..self.width)
    }

    /// The coefficients of zⁱ of a grid that is not empty.
    #[inline(always)]
    pub fn digit(&self, prime: Field, i: usize) -> Block<'_> {
        let digit = self.locate_digit(prime, i);
        digit.with(&self.words[digit.words..])
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> Row<'_> {
        Packed::new(self.field, &self.words[i * self.stride..], self.width, self.plane_stride)
    }

    #[inline(always)]
    pub fn plane(&self, i: usize, plane: usize) -> &[u64] {
        &self.words[i * self.stride + plane * self.plane_stride..][..self.width]
    }

    #[inline(always)]
    pub fn word(&self, i: usize, plane: usize, w: usize) -> u64 {
        self.words[i * self.stride + plane * self.plane_stride + w]
    }

    /// Panics unless the storage holds every word of the layout. Raw-pointer kernels rely on it.
    #[inline(always)]
    pub fn assert_in_bounds(&self) {
        // Saturated sums are past the end of any slice.
        let last_plane = (self.field.planes() - 1).saturating_mul(self.plane_stride);
        let row_len = last_plane.saturating_add(self.width);
        let end = |last_row: usize| last_row.saturating_mul(self.stride).saturating_add(row_len);
        let fits = self.rows == 0 || end(self.rows - 1) <= self.words.len();
        assert!(fits, "the grid reaches past its storage");
    }
}

impl<S: DerefMut<Target = [u64]>> Grid<S> {
    #[inline(always)]
    pub fn block_mut(&mut self) -> BlockMut<'_> {
        self.with(()).with(&mut *self.words)
    }

    #[inline(always)]
    pub fn part_mut(&mut self, rows: Range<usize>, words: Range<usize>) -> BlockMut<'_> {
        let part = self.locate(rows, words);
        part.with(&mut self.words[part.words..])
    }

    #[inline(always)]
    pub fn band_mut(&mut self, rows: Range<usize>) -> BlockMut<'_> {
        self.part_mut(rows, 0..self.width)
    }

    #[inline(always)]
    pub fn digit_mut(&mut self, prime: Field, i: usize) -> BlockMut<'_> {
        let digit = self.locate_digit(prime, i);
        digit.with(&mut self.words[digit.words..])
    }

    /// The rows before `at`, and the others.
    #[inline(always)]
    pub fn split_rows(&mut self, at: usize) -> (BlockMut<'_>, BlockMut<'_>) {
        self.block_mut().into_split_rows(at)
    }

    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> RowMut<'_> {
        let Grid { field, width, plane_stride, stride, .. } = *self;
        Packed::new(field, &mut self.words[i * stride..], width, plane_stride)
    }

    #[inline(always)]
    pub fn plane_mut(&mut self, i: usize, plane: usize) -> &mut [u64] {
        let (start, width) = (i * self.stride + plane * self.plane_stride, self.width);
        &mut self.words[start..][..width]
    }

    /// Row `i` for writing and another row `j` for reading.
    #[inline(always)]
    pub fn row_pair(&mut self, i: usize, j: usize) -> (RowMut<'_>, Row<'_>) {
        let Grid { field, width, plane_stride, stride, .. } = *self;
        let (front, back) = self.words.split_at_mut(i.max(j) * stride);
        let front = &mut front[i.min(j) * stride..];
        let (dst, src) = if i < j { (front, back) } else { (back, front) };
        (Packed::new(field, dst, width, plane_stride), Packed::new(field, src, width, plane_stride))
    }

    #[inline]
    pub fn swap_rows(&mut self, i: usize, j: usize) {
        if i != j {
            let Grid { width, plane_stride, stride, .. } = *self;
            for start in (0..self.field.planes()).map(|t| t * plane_stride) {
                let (front, back) = self.words.split_at_mut(i.max(j) * stride + start);
                front[i.min(j) * stride + start..][..width].swap_with_slice(&mut back[..width]);
            }
        }
    }

    pub fn clear(&mut self) {
        if self.is_contiguous() {
            let len = self.rows * self.stride;
            self.words[..len].fill(0);
        } else {
            (0..self.rows).for_each(|i| self.row_mut(i).clear());
        }
    }

    /// Overwrites this with `src`, of the same shape.
    pub fn copy_from(&mut self, src: Block<'_>) {
        for i in 0..self.rows {
            for t in 0..self.field.planes() {
                self.plane_mut(i, t).copy_from_slice(src.plane(i, t));
            }
        }
    }
}
