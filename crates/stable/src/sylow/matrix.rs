//! Matrices over the group algebra of a p-group, as maps between free left modules.

use crate::{Budget, Result};
use stmod_linalg::{Field, Matrix};
use stmod_modules::Group;
use stmod_modules::budget::{Held, work};
use stmod_modules::groups::listed::{Cayley, Jennings};

/// The operands of one product are written out in pieces of about so many bytes.
const PIECE: u64 = 1 << 20;

/// A p-group, numbered along Jennings' series. The numbers below each power of p are a normal
/// subgroup, and a multiple of that power times one of them is their sum.
#[derive(Debug)]
pub(super) struct Table {
    pub prime: usize,
    pub order: usize,
    products: Vec<u32>,
    pub inverses: Vec<usize>,
    /// Our number for each of the group's own.
    pub numbers: Vec<usize>,
    _held: Held,
}

impl Table {
    pub fn new(group: &Group, prime: usize) -> Result<Table> {
        let (elements, count) = (group.elements()?, group.generators().len());
        let order = elements.len();
        let _held = Budget::current().hold(4 * (order as u64).pow(2))?;
        // Both number the elements breadth first.
        let (cayley, _) = Cayley::of_orbit(0, count, |x, s| elements.times_generator(x, s));
        let Jennings { elements, positions, .. } = Jennings::new(&cayley, prime);
        let (mut products, mut inverses) = (Vec::with_capacity(order * order), Vec::new());
        for &x in &elements {
            let left = cayley.left(x as usize);
            products.extend(elements.iter().map(|&y| positions[left[y as usize] as usize]));
            inverses.push(positions[cayley.div(0, x as usize)] as usize);
        }
        let numbers = positions.into_iter().map(|x| x as usize).collect();
        Ok(Table { prime, order, products, inverses, numbers, _held })
    }

    pub fn mul(&self, x: usize, y: usize) -> usize {
        self.products[x * self.order + y] as usize
    }

    pub fn product(&self, a: &GroupMatrix, b: &GroupMatrix) -> Result<GroupMatrix> {
        self.product_modulo(1, a, b)
    }

    /// The product over a quotient by the subgroup of order `unit`.
    ///
    /// Its coefficient at r·s is Σ a[rh]·b[h⁻¹s]. With r in a transversal and s in a subgroup, both
    /// operands are written out only about √|P| times.
    fn product_modulo(&self, unit: usize, a: &GroupMatrix, b: &GroupMatrix) -> Result<GroupMatrix> {
        let powers = std::iter::successors(Some(1), |s| Some(s * self.prime));
        let size = |s: &usize| a.order / s * a.rows + s * b.cols();
        let span = powers.take_while(|&s| s <= a.order).min_by_key(size).unwrap_or(1);
        let left = |r: usize, h: usize| self.mul(r * span * unit, h * unit) / unit;
        a.convolve(b, span, left, |h, s| self.mul(self.inverses[h * unit], s * unit) / unit)
    }

    /// The product with `b` of the image of `a` under the homomorphism with these `images`.
    pub fn image_product(
        &self,
        (a, images): (&GroupMatrix, &[usize]),
        b: &GroupMatrix,
    ) -> Result<GroupMatrix> {
        a.convolve(b, b.order, |_, h| h, |h, s| self.mul(self.inverses[images[h]], s))
    }

    /// The inverse of a matrix whose top is invertible, over a quotient as above. It is lifted from
    /// the next quotient by Newton's method.
    pub fn inverse(&self, unit: usize, a: &GroupMatrix) -> Result<GroupMatrix> {
        let (side, field) = (a.rows, a.field());
        if side == 0 {
            return Ok(a.clone());
        } else if a.order == 1 {
            Budget::current().spend(2 * work::elimination(field, side, side))?;
            return Ok(GroupMatrix::new(1, a.terms.inverse().expect("the top is invertible")));
        }
        let below = self.inverse(unit * self.prime, &a.folded(self.prime))?;
        let mut inverse = GroupMatrix::zeros(field, a.order, side, side);
        (0..below.order).for_each(|g| inverse.copy((g * self.prime, 0, 0), &below, g));
        for _ in 0..self.prime.next_power_of_two().ilog2() {
            let mut error = self.product_modulo(unit, a, &inverse)?;
            error.terms.add_block(0, 0, field.neg(1), &Matrix::identity(field, side));
            let correction = match self.prime {
                // The error is a multiple of z + 1, for the central z, and so is this.
                2 => {
                    let half = error.on(below.order, |g| 2 * g);
                    self.product_modulo(2 * unit, &below, &half)?.on(a.order, |g| g / 2)
                }
                _ => self.product_modulo(unit, &inverse, &error)?,
            };
            inverse.terms -= &correction.terms;
        }
        Ok(inverse)
    }

    /// The first `bands` of the matrix of `a` over the subgroup of this `order`, on the basis that
    /// a transversal gives. All the bands are the same map, and one is the same row vectors.
    pub fn restrict(&self, a: &GroupMatrix, order: usize, bands: usize) -> Result<GroupMatrix> {
        let (index, (m, n)) = (a.order / order, (a.rows, a.cols()));
        Budget::current().check_matrix(a.field(), order * bands * m / 2, index * n)?;
        let mut matrix = GroupMatrix::zeros(a.field(), order, bands * m, index * n);
        for (h, band) in (0..order).flat_map(|h| (0..bands).map(move |band| (h, band))) {
            let left = self.mul(self.inverses[band * order], h);
            (0..index)
                .for_each(|t| matrix.copy((h, band * m, t * n), a, self.mul(left, t * order)));
        }
        Ok(matrix)
    }

    /// The row vectors over the subgroup of this `order` that [`Self::restrict`] takes to `a`.
    pub fn unrestrict(&self, a: &GroupMatrix, order: usize) -> GroupMatrix {
        let (index, m) = (order / a.order, a.rows);
        let n = a.cols() / index;
        let mut matrix = GroupMatrix::zeros(a.field(), order, m, n);
        for (h, t) in (0..a.order).flat_map(|h| (0..index).map(move |t| (h, t))) {
            let row = self.mul(h, t * a.order) * m;
            matrix.terms.copy_block(row, 0, &a.terms, h * m..(h + 1) * m, t * n..(t + 1) * n);
        }
        matrix
    }
}

/// A matrix over the group algebra of one of the subgroups of a [`Table`].
#[derive(Clone, Debug)]
pub(super) struct GroupMatrix {
    pub order: usize,
    pub rows: usize,
    /// The matrix of the coefficients at each element, one under the other.
    pub terms: Matrix,
}

impl GroupMatrix {
    pub fn new(order: usize, terms: Matrix) -> GroupMatrix {
        GroupMatrix { order, rows: terms.rows() / order, terms }
    }

    pub fn zeros(field: Field, order: usize, rows: usize, cols: usize) -> GroupMatrix {
        GroupMatrix::new(order, Matrix::zeros(field, order * rows, cols))
    }

    pub fn field(&self) -> Field {
        self.terms.field()
    }

    pub fn cols(&self) -> usize {
        self.terms.cols()
    }

    /// Writes the coefficient of `source` at `from` to an element, a row and a column.
    pub fn copy(&mut self, (g, row, col): (usize, usize, usize), source: &Self, from: usize) {
        let rows = from * source.rows..(from + 1) * source.rows;
        self.terms.copy_block(g * self.rows + row, col, &source.terms, rows, 0..source.cols());
    }

    /// The matrix over a group of this `order` whose coefficients are those at `from`.
    fn on(&self, order: usize, from: impl Fn(usize) -> usize) -> GroupMatrix {
        let mut matrix = GroupMatrix::zeros(self.field(), order, self.rows, self.cols());
        (0..order).for_each(|g| matrix.copy((g, 0, 0), self, from(g)));
        matrix
    }

    /// The sum of the coefficients, each times its weight.
    pub fn sum(&self, weight: impl Fn(usize) -> u16) -> Matrix {
        let mut sum = Matrix::zeros(self.field(), self.rows, self.cols());
        for g in (0..self.order).filter(|&g| weight(g) != 0) {
            let term = self.terms.view(g * self.rows..(g + 1) * self.rows, ..);
            sum.view_mut(.., ..).add_scaled(weight(g), term);
        }
        sum
    }

    /// The image modulo the radical.
    pub fn top(&self) -> Matrix {
        self.sum(|_| 1)
    }

    /// The image modulo the subgroup of order `prime`.
    fn folded(&self, prime: usize) -> GroupMatrix {
        let part = |i| self.on(self.order / prime, |g| g * prime + i);
        let mut sum = part(0);
        (1..prime).for_each(|i| sum.terms += &part(i).terms);
        sum
    }

    pub fn select_rows(&self, rows: &[usize]) -> GroupMatrix {
        let all = (0..self.order).flat_map(|g| rows.iter().map(move |i| g * self.rows + i));
        GroupMatrix::new(self.order, self.terms.select_rows(&Vec::from_iter(all)))
    }

    pub fn select_cols(&self, cols: &[usize]) -> GroupMatrix {
        GroupMatrix { terms: self.terms.select_cols(cols), ..*self }
    }

    /// The matrix whose coefficient at r·`span` + s is Σ `self`[left(r, h)]·`other`[right(h, s)].
    fn convolve(
        &self,
        other: &GroupMatrix,
        span: usize,
        left: impl Fn(usize, usize) -> usize,
        right: impl Fn(usize, usize) -> usize,
    ) -> Result<GroupMatrix> {
        let (field, count, budget) = (self.field(), other.order / span, Budget::current());
        let (m, l, n) = (self.rows, self.cols(), other.cols());
        budget.check_matrix(field, other.order * m / 2, n)?;
        let mut product = GroupMatrix::zeros(field, other.order, m, n);
        if m * l * n == 0 {
            return Ok(product);
        }
        let mut sum = Matrix::zeros(field, count * m, span * n);
        let each = Matrix::bytes_for(field, l, count * m + span * n);
        let piece = ((PIECE / each) as usize).max(2048_usize.div_ceil(l)).min(self.order);
        let [mut a, mut b] = [0, 0].map(|side| GroupMatrix::zeros(field, 1, side, side));
        for first in (0..self.order).step_by(piece) {
            let inner = first..self.order.min(first + piece);
            budget.spend(work::product(field, count * m, inner.len() * l, span * n))?;
            if a.cols() != inner.len() * l {
                a = GroupMatrix::zeros(field, 1, count * m, inner.len() * l);
                b = GroupMatrix::zeros(field, 1, inner.len() * l, span * n);
            }
            for r in 0..count {
                inner.clone().for_each(|h| a.copy((0, r * m, (h - first) * l), self, left(r, h)));
            }
            for h in inner {
                (0..span).for_each(|s| b.copy((0, (h - first) * l, s * n), other, right(h, s)));
            }
            sum.add_product(&a.terms, &b.terms);
        }
        for g in 0..other.order {
            let (row, col) = (g / span * m, g % span * n);
            product.terms.copy_block(g * m, 0, &sum, row..row + m, col..col + n);
        }
        Ok(product)
    }
}
