//! Elimination over the group algebra of a p-group, down a chain of subgroups.
//!
//! On a subgroup, a minimal resolution is that subgroup's own plus trivial summands. These show as
//! invertible blocks of the differentials, and cancelling them leaves a far smaller matrix for the
//! next subgroup. Over the trivial group nothing is left. So a differential of side b costs a few
//! products over kP, or b³|P|², where plain elimination costs b³|P|³.

use super::matrix::{GroupMatrix, Table};
use crate::Result;
use crate::basic::bytes;
use stmod_linalg::{Matrix, Subspace};
use stmod_modules::Rng;

/// Below this order, the next subgroup is the trivial one. Measured on groups of order 32 to 128.
const LEAST_ORDER: usize = 16;

/// Some rows or columns: the pivots, and the others that are kept.
pub(super) type Parts = [Vec<usize>; 2];

/// The members of `all` outside `some`. Both rise.
fn without(all: &[usize], some: &[usize]) -> Vec<usize> {
    all.iter().copied().filter(|x| some.binary_search(x).is_err()).collect()
}

/// The pivots of a `top` among some `columns`.
pub(super) fn pivot_columns(top: &Matrix, columns: &[usize]) -> Parts {
    let span = Subspace::span_in_place(top.select_cols(columns));
    [span.pivots(), &span.non_pivots()].map(|places| places.iter().map(|&j| columns[j]).collect())
}

/// Rows of a `top` that are invertible on the pivot `columns`.
pub(super) fn pivot_rows(top: &Matrix, columns: &Parts) -> Parts {
    let pivots = top.select_cols(&columns[0]).independent_rows();
    let others = without(&Vec::from_iter(0..top.rows()), &pivots);
    [pivots, others]
}

/// A matrix with the blocks U, B above C, E, where U is invertible.
#[derive(Debug)]
pub(super) struct Split {
    height: usize,
    rows: Parts,
    columns: Parts,
    /// U⁻¹, B and CU⁻¹.
    inverse: GroupMatrix,
    right: GroupMatrix,
    below: GroupMatrix,
}

impl Split {
    /// The split of `matrix`, and the Schur complement E − CU⁻¹B.
    pub fn new(
        table: &Table,
        matrix: &GroupMatrix,
        rows: Parts,
        columns: Parts,
    ) -> Result<(Split, GroupMatrix)> {
        let [[unit, right], [below, mut rest]] = rows.each_ref().map(|rows| {
            let band = matrix.select_rows(rows);
            columns.each_ref().map(|columns| band.select_cols(columns))
        });
        let inverse = table.inverse(1, &unit)?;
        let below = table.product(&below, &inverse)?;
        rest.terms -= &table.product(&below, &right)?.terms;
        Ok((Split { height: matrix.rows, rows, columns, inverse, right, below }, rest))
    }
}

/// A differential, split over each subgroup in turn.
#[derive(Debug, Default)]
pub(super) struct Elimination(Vec<Split>);

impl Elimination {
    /// Eliminates a differential `next`, and again the one before it, which comes with its first
    /// elimination. The pivots of each show which rows or columns of the other are redundant.
    pub fn new(
        table: &Table,
        mut next: GroupMatrix,
        before: Option<(&GroupMatrix, &Elimination)>,
    ) -> Result<[Elimination; 2]> {
        let [mut ours, mut theirs] = <[Elimination; 2]>::default();
        let mut before = before.map(|(matrix, first)| (matrix.clone(), first));
        while next.order > 1 || ours.0.is_empty() {
            let order = Some(next.order / table.prime).filter(|&h| h >= LEAST_ORDER).unwrap_or(1);
            let index = next.order / order;
            next = table.restrict(&next, order, index)?;
            let top = next.top();
            let columns = match &mut before {
                None => pivot_columns(&top, &Vec::from_iter(0..top.cols())),
                Some((matrix, first)) => {
                    let (whole, known) =
                        (table.restrict(matrix, order, index)?, &first.0[ours.0.len()].columns);
                    let [pivots, others] = pivot_rows(&whole.top(), known);
                    let columns = pivot_columns(&top, &others);
                    let (split, rest) =
                        Split::new(table, &whole, [pivots, columns[1].clone()], known.clone())?;
                    theirs.0.push(split);
                    *matrix = rest;
                    columns
                }
            };
            let (split, rest) = Split::new(table, &next, pivot_rows(&top, &columns), columns)?;
            ours.0.push(split);
            next = rest;
        }
        Ok([ours, theirs])
    }

    /// The dimension of the image.
    pub fn rank(&self) -> usize {
        self.0.iter().map(|split| split.inverse.terms.rows()).sum()
    }

    pub fn bytes(&self) -> u64 {
        bytes(self.0.iter().flat_map(|x| [&x.inverse.terms, &x.right.terms, &x.below.terms]))
    }

    /// The tops of the vectors in the kernel of a first elimination, of a matrix with so many `rows`.
    pub fn kernel_tops(&self, rows: usize) -> Subspace {
        let mut tops = Matrix::identity(self.0[0].inverse.field(), rows);
        for Split { rows: [pivots, others], below, .. } in &self.0 {
            let lift = |rows: &[usize]| {
                tops.select_rows(&Vec::from_iter(rows.iter().map(|i| i % tops.rows())))
            };
            tops = &lift(others) - &(&below.top() * &lift(pivots));
        }
        Subspace::span_in_place(tops)
    }

    /// Vectors that the differential takes to the rows of `images`, which must be in its image.
    pub fn solve(&self, table: &Table, mut images: GroupMatrix) -> Result<GroupMatrix> {
        let mut parts = Vec::new();
        for Split { columns, inverse, right, .. } in &self.0 {
            let whole = table.restrict(&images, inverse.order, 1)?;
            let part = table.product(&whole.select_cols(&columns[0]), inverse)?;
            images = whole.select_cols(&columns[1]);
            images.terms -= &table.product(&part, right)?.terms;
            parts.push(part);
        }
        let free = Matrix::zeros(images.field(), images.rows, self.free());
        self.substitute(table, parts, free)
    }

    /// So many uniform random vectors of the kernel of a first elimination.
    pub fn sample(&self, table: &Table, count: usize, rng: &mut Rng) -> Result<GroupMatrix> {
        let field = self.0[0].inverse.field();
        crate::Budget::current().check_matrix(field, count, self.free())?;
        self.substitute(table, Vec::new(), Matrix::random(field, count, self.free(), rng))
    }

    fn free(&self) -> usize {
        self.0[self.0.len() - 1].rows[1].len()
    }

    /// Back substitution, from the `free` coordinates and the `parts` on the pivots, if any.
    fn substitute(
        &self,
        table: &Table,
        mut parts: Vec<GroupMatrix>,
        free: Matrix,
    ) -> Result<GroupMatrix> {
        let mut vectors = GroupMatrix::new(1, free);
        for (depth, Split { height, rows, below, .. }) in self.0.iter().enumerate().rev() {
            let mut part = -table.product(&vectors, below)?.terms;
            parts.pop().inspect(|known| part += &known.terms);
            let zero = Matrix::zeros(part.field(), part.rows(), 1);
            let all = Matrix::hstack(part.field(), part.rows(), [&part, &vectors.terms, &zero]);
            let mut places = vec![all.cols() - 1; *height];
            rows.iter().flatten().enumerate().for_each(|(place, &row)| places[row] = place);
            let order = depth.checked_sub(1).map_or(table.order, |up| self.0[up].inverse.order);
            vectors =
                table.unrestrict(&GroupMatrix::new(below.order, all.select_cols(&places)), order);
        }
        Ok(vectors)
    }
}
