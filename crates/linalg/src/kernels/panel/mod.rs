//! Gauss–Jordan elimination of a *panel*: up to 64 rows of up to 256 columns, over any field.
//!
//! Each row in turn gets its leading entry a as pivot. Every row then takes its entry in that
//! column times −(pivot row)/a. The pivot row counts as having a − 1 there, and so is divided by a.
//!
//! The row operations can be recorded in place, as in the inversion of a matrix. If the pivot row is
//! added with a + 1 in place of a, its column gets what an identity matrix beside the panel would.

mod lanes;
mod residues;
mod subsets;

use stmod_gf::{Packing, bits};

use crate::grid::BlockMut;
use crate::{Elem, Field};

/// The most rows.
pub(crate) const HEIGHT: usize = 64;
/// The most words of 64 columns.
const WIDTH: usize = 4;
/// The most columns.
pub(crate) const COLS: usize = 64 * WIDTH;

/// What to do with a panel.
#[derive(Clone, Copy)]
pub(crate) struct Task {
    /// Rows before this have their pivots already, elsewhere.
    pub first: usize,
    /// Whether the column of each new pivot is to say how often its row, as it was, is in each row.
    /// Rows without a new pivot also contain themselves. Otherwise those rows are not kept, unless
    /// they come before `first`.
    pub records: bool,
}

/// The new pivots of a panel.
pub(crate) struct Found {
    /// Bit i is set if row i got one.
    rows: u64,
    /// For each word, its pivot columns.
    columns: [u64; WIDTH],
    /// The same, rising, once the rows are arranged.
    sorted: [u8; HEIGHT],
    /// For each pivot column, its row.
    row_at: [u8; COLS],
    /// For each row, the entry by which it was divided.
    divisors: [Elem; HEIGHT],
    /// The rows as they are left: those before `first`, those with new pivots by rising column, and
    /// the others.
    pub order: [u8; HEIGHT],
}

impl Found {
    #[inline(always)]
    fn none() -> Found {
        let order = std::array::from_fn(|i| i as u8);
        Found {
            rows: 0,
            columns: [0; WIDTH],
            sorted: [0; HEIGHT],
            row_at: [0; COLS],
            divisors: [1; HEIGHT],
            order,
        }
    }

    #[inline(always)]
    fn push(&mut self, i: usize, j: usize, a: Elem) {
        self.divisors[i] = a;
        self.rows |= 1 << i;
        self.columns[j / 64] |= 1 << (j % 64);
        self.row_at[j] = i as u8;
    }

    /// The pivot columns, rising.
    #[inline]
    pub fn cols(&self) -> impl ExactSizeIterator<Item = usize> {
        self.sorted[..self.rows.count_ones() as usize].iter().map(|&j| j.into())
    }

    /// The product of the entries by which rows were divided.
    #[inline]
    pub fn scale(&self, field: Field) -> Elem {
        if field.order() == 2 {
            return 1;
        }
        // Unlike products, the logarithms do not wait for one another.
        let logs = bits::ones(self.rows).filter_map(|i| field.log(self.divisors[i]));
        field.exp(logs.sum::<u32>().into())
    }

    /// Settles the order of so many rows, and returns those of them that are kept.
    fn arrange(&mut self, rows: usize, Task { first, records }: Task) -> &[u8] {
        let mut len = first;
        for (w, word) in self.columns.into_iter().enumerate() {
            for j in bits::ones(word).map(|bit| (64 * w + bit) as u8) {
                self.sorted[(len - first) % HEIGHT] = j;
                self.order[len % HEIGHT] = self.row_at[usize::from(j)];
                len += 1;
            }
        }
        let mut place = |i: u8| (self.order[len], len) = (i, len + 1);
        if records {
            bits::ones(bits::low(rows) & !bits::low(first) & !self.rows)
                .for_each(|i| place(i as u8));
        }
        &self.order[..len]
    }
}

/// Whether the field has a kernel of its own, which takes a few cycles for a word of eight rows.
pub(crate) fn is_small(field: Field) -> bool {
    matches!(field.order(), 2 | 3 | 4 | 9)
}

/// Eliminates a panel that is not empty.
pub(crate) fn eliminate(panel: BlockMut<'_>, task: Task) -> Found {
    assert!(panel.rows <= HEIGHT && panel.cols <= COLS);
    match panel.field.packing() {
        _ if is_small(panel.field) => lanes::eliminate(panel, task),
        Packing::Binary | Packing::Ternary => subsets::eliminate(panel, task),
        Packing::Byte => residues::eliminate::<u8>(panel, task),
        Packing::Short => residues::eliminate::<u16>(panel, task),
    }
}
