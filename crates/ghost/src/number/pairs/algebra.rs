//! The group algebra of a p-group in Jennings' basis, and Newton's method for equations in it.

use crate::ceiling::Local;
use crate::{Budget, Field, Group, Matrix, Module, Result};
use rand::Rng as _;
use std::cell::Cell;
use std::ops::Range;
use stmod_linalg::Subspace;
use stmod_modules::Rng;

/// For each pair of group elements: its quotients, and its entries in the matrices that are kept.
const BYTES_PER_PAIR: u64 = 128;

/// An element is a row of coordinates, by rising degree.
pub(super) struct Algebra {
    pub field: Field,
    local: Local,
    /// The basis in terms of the group's elements, and the reverse.
    basis: Matrix,
    inverse: Matrix,
    degrees: Vec<usize>,
    /// For each g and h, the elements hg⁻¹ and g⁻¹h.
    quotients: Vec<[u32; 2]>,
    /// About the nanoseconds that have been spent.
    pub work: Cell<u64>,
}

/// An element with the matrices of its multiplication from the left and from the right.
#[derive(Clone)]
pub(super) struct Element {
    pub row: Matrix,
    pub left: Matrix,
    pub right: Matrix,
    /// It lies in this power of the radical.
    pub degree: usize,
}

/// The equation that the product of two unknowns is that of two others, or else zero.
pub(super) type Equation = ([usize; 2], Option<[usize; 2]>);

impl Algebra {
    pub fn new(group: &Group, field: Field) -> Result<Algebra> {
        let elements = group.elements()?;
        Budget::current()
            .check_memory("the group algebra", BYTES_PER_PAIR * (elements.len() as u64).pow(2))?;
        let generators =
            Vec::from_iter((0..group.generators().len()).map(|s| elements.times_generator(0, s)));
        let local = Local::new(elements, &generators, field.characteristic() as usize);
        let Local { graph, series, .. } = &local;
        let (order, mut degrees) = (graph.order(), series.degrees());
        let mut basis = Matrix::identity(field, order).row_range(0..1);
        for &g in &series.basis {
            let images = Vec::from_iter(graph.left(g).into_iter().map(|h| h as usize));
            let mut step = Matrix::permutation(field, &images);
            step.add_scalar(field.neg(1));
            let mut power = basis.clone();
            for _ in 1..series.prime {
                power = &power * &step;
                basis.append_rows(&power);
            }
        }
        let mut positions = Vec::from_iter(0..order);
        positions.sort_by_key(|&position| degrees[position]);
        degrees.sort_unstable();
        let basis = basis.select_rows(&positions);
        let inverse = basis.inverse().expect("it is a basis");
        let quotients = |g| {
            let left = graph.left(graph.div(0, g));
            (0..order).map(move |h| [graph.div(h, g) as u32, left[h]])
        };
        let quotients = (0..order).flat_map(quotients).collect();
        Ok(Algebra { field, local, basis, inverse, degrees, quotients, work: Cell::new(0) })
    }

    pub fn order(&self) -> usize {
        self.degrees.len()
    }

    /// Counts the work of so many small products or eliminations.
    pub fn spend(&self, count: usize) {
        let cost = 2000 + self.order().pow(2) * if self.field.order() == 2 { 2 } else { 6 };
        self.work.set(self.work.get().saturating_add((count * cost) as u64));
    }

    pub fn radical_length(&self) -> usize {
        self.local.series.radical_length()
    }

    /// The coordinates with these degrees.
    pub fn layers(&self, degrees: Range<usize>) -> Range<usize> {
        let from = |degree: usize| self.degrees.partition_point(|&own| own < degree);
        from(degrees.start)..from(degrees.end)
    }

    /// The coefficients of some elements on the group, in the order of a search by breadth.
    pub fn on_group(&self, rows: &Matrix) -> Matrix {
        rows * &self.basis
    }

    pub fn element(&self, row: Matrix, degree: usize) -> Element {
        self.spend(2);
        let (order, values) = (self.order(), self.on_group(&row).row_entries(0));
        let [left, right] = [0, 1].map(|side| {
            let entries =
                Vec::from_iter(self.quotients.iter().map(|pair| values[pair[side] as usize]));
            let plain =
                Matrix::from_entries(self.field, order, order, &entries).expect("it is square");
            &(&self.basis * &plain) * &self.inverse
        });
        Element { row, left, right, degree }
    }

    /// The element with these coordinates in one degree, and no others.
    pub fn homogeneous(&self, coordinates: &Matrix, degree: usize) -> Element {
        self.element(self.padded(coordinates, self.layers(degree..degree + 1)), degree)
    }

    fn padded(&self, coordinates: &Matrix, columns: Range<usize>) -> Matrix {
        let mut row = Matrix::zeros(self.field, 1, self.order());
        coordinates.nonzero_in_row(0).for_each(|(j, a)| row.set(0, columns.start + j, a));
        row
    }

    /// The part of a `matrix` of multiplication from one degree to another.
    pub fn graded(&self, matrix: &Matrix, from: usize, to: usize) -> Matrix {
        matrix.row_range(self.layers(from..from + 1)).col_range(self.layers(to..to + 1))
    }

    /// Completes `unknowns` that satisfy the equations in the lowest degree to a random solution,
    /// unless that meets an obstruction. The first `fixed` of them stay as they are, and the free
    /// choices are [`sparse`] by `thinning`.
    ///
    /// With corrections that are k degrees deeper than the unknowns, the equations are linear for 2k
    /// degrees.
    pub fn lift(
        &self,
        mut unknowns: Vec<Element>,
        fixed: usize,
        equations: &[Equation],
        thinning: u32,
        rng: &mut Rng,
    ) -> Option<Vec<Element>> {
        let (field, length) = (self.field, self.radical_length());
        let degree =
            |[a, b]: [usize; 2], unknowns: &[Element]| unknowns[a].degree + unknowns[b].degree;
        let least = equations.iter().map(|equation| degree(equation.0, &unknowns)).min()?;
        for k in 1..=length.saturating_sub(least).div_ceil(2).max(1) {
            let rows =
                Vec::from_iter(unknowns.iter().map(|x| self.layers(x.degree + k..usize::MAX)));
            let (mut blocks, mut errors) = (Vec::new(), Vec::new());
            for &(plus, minus) in equations {
                let columns = self.layers(0..degree(plus, &unknowns) + 2 * k);
                let mut error = Matrix::zeros(field, 1, self.order());
                let mut slopes =
                    vec![Matrix::zeros(field, self.order(), self.order()); unknowns.len()];
                for ([a, b], sign) in
                    [(plus, 1)].into_iter().chain(minus.map(|term| (term, field.neg(1))))
                {
                    error.add_scaled(field.neg(sign), &(&unknowns[a].row * &unknowns[b].right));
                    slopes[a].add_scaled(sign, &unknowns[b].right);
                    slopes[b].add_scaled(sign, &unknowns[a].left);
                }
                let free = Vec::from_iter(
                    (fixed..rows.len()).map(|i| slopes[i].row_range(rows[i].clone())),
                );
                blocks.push(Matrix::vstack(field, self.order(), &free).col_range(columns.clone()));
                errors.push(error.col_range(columns));
            }
            self.spend(unknowns.len() * equations.len());
            let system = Matrix::hstack(field, blocks[0].rows(), &blocks);
            let particular = system.solve_left(&Matrix::hstack(field, 1, &errors))?;
            let (solution, mut start) =
                (&particular + &sparse(&system.left_null_space(), thinning, rng), 0);
            for (x, rows) in unknowns.iter_mut().zip(rows).skip(fixed) {
                let own = solution.col_range(start..start + rows.len());
                start += rows.len();
                *x = self.element(&x.row + &self.padded(&own, rows), x.degree);
            }
        }
        Some(unknowns)
    }

    /// The module kG/xkG over `field`, with the image of 1.
    pub fn quotient(&self, x: &Element, group: &Group, field: Field) -> Result<(Module, Matrix)> {
        let (graph, order) = (&self.local.graph, self.order());
        let ideal = self.on_group(&x.left).over(field).expect("it has the same characteristic");
        let matrix =
            |s| Matrix::permutation(field, &Vec::from_iter((0..order).map(|g| graph.times(g, s))));
        let regular = Module::new_unchecked(
            Some(group),
            field,
            order,
            (0..graph.rank()).map(matrix).collect(),
        );
        let map = regular.quotient(&Subspace::span(&ideal))?;
        Ok((map.target().clone(), map.matrix().row(0)))
    }
}

/// A random combination of about one in 2^`thinning` of some rows.
fn sparse(rows: &Matrix, thinning: u32, rng: &mut Rng) -> Matrix {
    let field = rows.field();
    let mut entry = || if rng.random_ratio(1, 1 << thinning) { field.random(rng) } else { 0 };
    let entries = Vec::from_iter((0..rows.rows()).map(|_| entry()));
    &Matrix::from_entries(field, 1, entries.len(), &entries).expect("it is a row") * rows
}

/// A random combination of some rows.
pub(super) fn random(rows: &Matrix, rng: &mut Rng) -> Matrix {
    &Matrix::random(rows.field(), 1, rows.rows(), rng) * rows
}
