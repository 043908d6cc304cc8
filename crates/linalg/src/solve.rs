//! Null spaces, inverses and linear systems.

use crate::echelon::{complement, eliminate};
use crate::{Echelon, Matrix, Subspace, size};

impl Matrix {
    /// A basis of the rows x with x·`self` = 0.
    #[must_use]
    pub fn left_null_space(&self) -> Matrix {
        self.left_kernel().into_basis()
    }

    /// A basis of the rows x with `self`·xᵀ = 0.
    #[must_use]
    pub fn right_null_space(&self) -> Matrix {
        self.right_kernel().into_basis()
    }

    /// The space of rows x with x·`self` = 0. Its pivots rise.
    pub fn left_kernel(&self) -> Subspace {
        self.transpose().into_right_kernel()
    }

    /// The space of rows x with `self`·xᵀ = 0. Its pivots rise.
    pub fn right_kernel(&self) -> Subspace {
        self.clone().into_right_kernel()
    }

    fn into_right_kernel(self) -> Subspace {
        /// Solutions that are made at a time, so that only the answer takes fresh memory.
        const BAND: usize = 512;
        let (field, n) = (self.field(), self.cols());
        let Echelon { matrix, pivots } = self.into_echelon();
        if pivots.len() == n {
            return Subspace::zero(field, n);
        }
        // Each free variable is 1 in its own solution, and decides the others.
        let free = complement(&pivots, n);
        let solutions = |free: &[usize]| {
            let (values, mut columns) =
                (-matrix.select_cols(free), Matrix::zeros(field, n, free.len()));
            pivots.iter().enumerate().for_each(|(i, &j)| columns.copy_row(j, &values, i));
            free.iter().enumerate().for_each(|(i, &j)| columns.set(j, i, 1));
            columns.transpose()
        };
        if free.len() <= BAND {
            return Subspace::from_reduced(solutions(&free), free);
        }
        let mut basis = Matrix::zeros(field, free.len(), n);
        for (k, band) in free.chunks(BAND).enumerate() {
            basis.set_block(k * BAND, 0, &solutions(band));
        }
        Subspace::from_reduced(basis, free)
    }

    /// The inverse, or `None` if the matrix is singular or not square.
    pub fn inverse(&self) -> Option<Matrix> {
        if !self.is_square() {
            return None;
        }
        self.solve_right(&Matrix::identity(self.field(), self.rows()))
    }

    /// An X with `self`·X = `b`, if there is one. For many `b`, use a [`Solver`].
    #[track_caller]
    pub fn solve_right(&self, b: &Matrix) -> Option<Matrix> {
        assert_eq!(self.rows(), b.rows(), "the two sides differ in their numbers of rows");
        // The right side starts at a word boundary, unless everything fits in one word.
        let lanes = self.field().packing().lanes();
        let n = self.cols();
        let is_narrow = size::sum([n, b.cols()]) <= lanes;
        let offset = if is_narrow { n } else { size::checked(n.checked_next_multiple_of(lanes)) };
        let mut system = Matrix::zeros(self.field(), self.rows(), size::sum([offset, b.cols()]));
        system.set_block(0, 0, self);
        system.set_block(0, offset, b);
        let pivots = eliminate(&mut system.0).cols;
        if pivots.iter().any(|&j| j >= n) {
            return None;
        }
        let mut solution = Matrix::zeros(self.field(), n, b.cols());
        let mut row = 0;
        for run in pivots.chunk_by(|a, b| a + 1 == *b) {
            solution.copy_block(run[0], 0, &system, row..row + run.len(), offset..system.cols());
            row += run.len();
        }
        Some(solution)
    }

    /// An X with X·`self` = `b`, if there is one. For many `b`, use a [`Solver`].
    #[track_caller]
    pub fn solve_left(&self, b: &Matrix) -> Option<Matrix> {
        self.check_same_space(b);
        Some(self.transpose().solve_right(&b.transpose())?.transpose())
    }
}

/// An elimination of a matrix M, kept so that each system X·M = B or M·X = B costs only products.
#[derive(Clone, Debug)]
pub struct Solver {
    row_space: Subspace,
    /// The matrix T for which T·M is the basis of `row_space`.
    transform: Matrix,
    /// The rows of M that depend on earlier ones, and their coordinates in that basis.
    dependent: Vec<usize>,
    coordinates: Matrix,
}

impl Solver {
    /// Eliminates `matrix`.
    pub fn new(matrix: &Matrix) -> Solver {
        let mut basis = matrix.clone();
        let found = eliminate(&mut basis.0);
        let core = matrix.select_rows(&found.origins).select_cols(&found.cols);
        let mut inverse = core.inverse().expect("independent rows are so in their pivot columns");
        // Rows of M that were dependent take the coefficient 0, from an extra zero column.
        let rank = found.cols.len();
        let mut sources = vec![rank; matrix.rows()];
        found.origins.iter().enumerate().for_each(|(j, &i)| sources[i] = j);
        inverse = inverse.transpose();
        inverse.resize_rows(rank + 1);
        let transform = inverse.select_rows(&sources).transpose();
        let dependent = complement(&found.origins, matrix.rows());
        let coordinates = matrix.select_rows(&dependent).select_cols(&found.cols);
        let row_space = Subspace::from_reduced(basis, found.cols);
        Solver { row_space, transform, dependent, coordinates }
    }

    /// The rank of M.
    pub fn rank(&self) -> usize {
        self.row_space.dimension()
    }

    /// The span of the rows of M: the rows B for which there is a solution.
    pub fn row_space(&self) -> &Subspace {
        &self.row_space
    }

    /// An X with X·M = `b`, if there is one. It is linear in `b`.
    ///
    /// # Panics
    /// If `b` differs from M in its field or its number of columns.
    #[track_caller]
    pub fn solve_left(&self, b: &Matrix) -> Option<Matrix> {
        Some(self.row_space.checked_coordinates(b)? * &self.transform)
    }

    /// An X with M·X = `b`, if there is one. It is linear in `b`.
    ///
    /// # Panics
    /// If `b` differs from M in its field or its number of rows.
    #[track_caller]
    pub fn solve_right(&self, b: &Matrix) -> Option<Matrix> {
        assert_eq!(
            self.transform.cols(),
            b.rows(),
            "the two sides differ in their numbers of rows"
        );
        // These values of the pivot variables satisfy the independent equations.
        let values = &self.transform * b;
        (&self.coordinates * &values == b.select_rows(&self.dependent)).then(|| {
            let mut solution = Matrix::zeros(b.field(), self.row_space.ambient(), b.cols());
            let pivots = self.row_space.pivots().iter().enumerate();
            pivots.for_each(|(i, &j)| solution.copy_row(j, &values, i));
            solution
        })
    }
}
