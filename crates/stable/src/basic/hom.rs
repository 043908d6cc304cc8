//! Maps from a complex of projectives into a module, and their classes.
//!
//! A map from a projective is a *cochain*: one row that lists the images of the generators.

use super::rep::projection;
use super::{Algebra, Dimensions, Free, FreeMap, Rep, bytes};
use crate::Result;
use std::ops::Range;
use stmod_linalg::{Matrix, Subspace};
use stmod_modules::budget::{Held, work};

/// The matrix of every path on one module.
///
/// It is as large as the algebra times the module squared, so modules do not keep theirs: it is
/// made for the module that is being mapped into, and dropped afterwards.
#[derive(Debug)]
pub struct PathTable {
    rep: Rep,
    actions: PathActions,
}

/// One block of the matrix of every path on a module.
#[derive(Debug)]
pub(crate) struct PathActions {
    algebra: Algebra,
    /// The shape of the block at each vertex.
    heights: Dimensions,
    widths: Dimensions,
    /// For each pair of vertices, one row for each path between them.
    flat: Vec<Vec<Matrix>>,
    _held: Held,
}

impl PathActions {
    /// The blocks that leave out the first `skipped` rows and keep the first `widths` columns.
    pub(crate) fn new(rep: &Rep, skipped: &[usize], widths: &[usize]) -> Result<PathActions> {
        let (algebra, field) = (rep.algebra(), rep.field());
        let heights: Dimensions =
            rep.dimensions().iter().zip(skipped).map(|(d, s)| d - s).collect();
        let paths = (0..algebra.vertices()).map(|i| algebra.projective(i).paths.len());
        let rows: usize = paths.clone().zip(&heights).map(|(count, d)| count * d).sum();
        let widest = rep.dimensions().iter().copied().max().unwrap_or(0);
        algebra.budget().check_matrix(field, rows / 2, widest)?;
        let calls = paths.sum::<usize>() as u64 * work::product(field, 1, widest, widest);
        algebra.budget().spend(calls + work::product(field, rows, widest, widest))?;
        let flat: Vec<Vec<Matrix>> = (rep.dimensions().iter().enumerate())
            .map(|(i, &d)| {
                let projective = algebra.projective(i);
                let orbit = rep.orbit(i, &Matrix::identity(field, d).row_range(skipped[i]..d));
                (rep.dimensions().iter().zip(widths).enumerate())
                    .map(|(j, (&e, &width))| {
                        let ending = projective.paths.iter().zip(&orbit).filter(|x| x.0.end == j);
                        let all = Matrix::vstack(field, e, ending.map(|x| x.1));
                        let all = if width < e { all.col_range(0..width) } else { all };
                        all.reshape(projective.dimensions[j], heights[i] * width)
                    })
                    .collect()
            })
            .collect();
        let _held = algebra.budget().hold(bytes(flat.iter().flatten()))?;
        Ok(PathActions { algebra: algebra.clone(), heights, widths: widths.into(), flat, _held })
    }

    /// The given `rows` and `cols` of each block, by vertex.
    pub(crate) fn part(&self, rows: &[Range<usize>], cols: &[Range<usize>]) -> Result<PathActions> {
        let cut = |i: usize, j: usize| {
            let (paths, width) = (self.flat[i][j].rows(), self.widths[j]);
            (self.flat[i][j].col_range(rows[i].start * width..rows[i].end * width))
                .reshape(paths * rows[i].len(), width)
                .col_range(cols[j].clone())
                .reshape(paths, rows[i].len() * cols[j].len())
        };
        let flat: Vec<Vec<Matrix>> =
            (0..rows.len()).map(|i| (0..cols.len()).map(|j| cut(i, j)).collect()).collect();
        let [heights, widths] = [rows, cols].map(|ranges| ranges.iter().map(Range::len).collect());
        let _held = self.algebra.budget().hold(bytes(flat.iter().flatten()))?;
        Ok(PathActions { algebra: self.algebra.clone(), heights, widths, flat, _held })
    }

    /// The matrix of blocks that `map`, a matrix over the algebra, acts by.
    pub(crate) fn pullback(&self, map: &FreeMap) -> Result<Matrix> {
        let (budget, field) = (self.algebra.budget(), self.algebra.field());
        let start = |free: &Free, sizes: &[usize], kind: usize| -> usize {
            free.multiplicities()[..kind].iter().zip(sizes).map(|(m, d)| m * d).sum()
        };
        let rows = start(&map.target, &self.heights, self.heights.len());
        let cols = start(&map.source, &self.widths, self.widths.len());
        budget.check_matrix(field, rows, cols)?;
        // An elimination nearly always follows, and is counted here.
        let assembly = map.entries.iter().map(|entries| {
            let (height, width) =
                (self.heights[entries.target_kind], self.widths[entries.source_kind]);
            entries.places.len() as u64 * (work::copy(field, height, width) + 8 * height as u64)
        });
        budget.spend(assembly.sum::<u64>() + work::elimination(field, rows, cols))?;
        let mut out = Matrix::zeros(field, rows, cols);
        for entries in &map.entries {
            let (i, j) = (entries.target_kind, entries.source_kind);
            let (height, width) = (self.heights[i], self.widths[j]);
            if height * width * entries.places.len() == 0 {
                continue;
            }
            let blocks = (&entries.coefficients * &self.flat[i][j])
                .reshape(entries.places.len() * height, width);
            let (top, left) =
                (start(&map.target, &self.heights, i), start(&map.source, &self.widths, j));
            for (k, &(a, b)) in entries.places.iter().enumerate() {
                let block = k * height..(k + 1) * height;
                out.copy_block(top + a * height, left + b * width, &blocks, block, 0..width);
            }
        }
        Ok(out)
    }
}

impl PathTable {
    /// The table of `rep`.
    pub fn new(rep: &Rep) -> Result<PathTable> {
        let none: Dimensions = rep.dimensions().iter().map(|_| 0).collect();
        Ok(PathTable { rep: rep.clone(), actions: PathActions::new(rep, &none, rep.dimensions())? })
    }

    /// The module.
    pub fn rep(&self) -> &Rep {
        &self.rep
    }

    /// The matrix that takes a cochain on the target of `map` to its composite with `map`.
    pub fn pullback(&self, map: &FreeMap) -> Result<Matrix> {
        self.actions.pullback(map)
    }
}

/// Cocycles modulo coboundaries: a stable Hom, or one degree of Tate cohomology.
#[derive(Clone, Debug)]
pub struct Classes {
    cocycles: Matrix,
    coordinates: Matrix,
    /// The unit cochains that span a complement of the cocycles.
    complement: Vec<usize>,
}

impl Classes {
    /// The kernel of `differential` modulo `coboundaries`, and the image of `differential` if
    /// `with_image`.
    pub(crate) fn new(
        coboundaries: &Subspace,
        differential: &Matrix,
        with_image: bool,
    ) -> (Classes, Option<Subspace>) {
        // Every class has one cocycle that vanishes on the pivots of the coboundaries.
        let free = coboundaries.non_pivots();
        let restricted = differential.select_rows(&free);
        let kernel = restricted.left_kernel();
        let mut cocycles =
            Matrix::zeros(differential.field(), differential.rows(), kernel.dimension());
        let transposed = kernel.basis().transpose();
        free.iter().enumerate().for_each(|(i, &row)| cocycles.copy_row(row, &transposed, i));
        let kept: Vec<usize> = kernel.pivots().iter().map(|&i| free[i]).collect();
        let coordinates = projection(coboundaries, &kept);
        let image = with_image.then(|| Subspace::span(&restricted));
        let complement = kernel.non_pivots().into_iter().map(|i| free[i]).collect();
        (Classes { cocycles: cocycles.transpose(), coordinates, complement }, image)
    }

    /// The matrix of [`Self::classify`]. It kills the coboundaries and the complement.
    #[doc(hidden)]
    pub fn coordinates(&self) -> &Matrix {
        &self.coordinates
    }

    pub(crate) fn complement(&self) -> &[usize] {
        &self.complement
    }

    /// The number of independent classes.
    pub fn dimension(&self) -> usize {
        self.cocycles.rows()
    }

    /// Cocycles whose classes are a basis.
    pub fn cocycles(&self) -> &Matrix {
        &self.cocycles
    }

    /// The classes of the rows of `cocycles`, in that basis.
    pub fn classify(&self, cocycles: &Matrix) -> Matrix {
        cocycles * &self.coordinates
    }
}
