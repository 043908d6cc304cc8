//! A graded-commutative algebra, built a degree at a time from its generators and relations.
//!
//! Each degree has a basis of standard monomials, and a table for multiplying into it by each
//! generator. The monomials that lead its relations generate an ideal whose Hilbert series is no
//! smaller than that of the algebra.

use crate::monomial::{Cones, Monomial, powers, times, without};
use crate::series::Series;
use std::collections::BTreeMap;
use stmod_linalg::{Elem, Field, Matrix, Subspace};
use stmod_modules::budget::{Held, work};
use stmod_stable::basic::bytes;
use stmod_stable::{Budget, Result};

#[derive(Debug)]
struct Level {
    /// Rising.
    basis: Vec<Monomial>,
    /// For each generator of this degree or less, the matrix of multiplying by it on the left.
    tables: Vec<Matrix>,
    _held: Option<Held>,
}

#[derive(Debug)]
pub(super) struct Algebra {
    pub(super) field: Field,
    /// Whether the generators of odd degree anticommute.
    has_signs: bool,
    /// Whether there will be no more generators.
    pub(super) is_generated: bool,
    /// Of the generators, rising.
    pub(super) degrees: Vec<usize>,
    levels: Vec<Level>,
    leads: Vec<Monomial>,
}

/// The next degree of an [`Algebra`], before its new relations and generators are known.
pub(super) struct Draft {
    /// The monomials whose proper divisors are standard, falling.
    pub(super) candidates: Vec<Monomial>,
    /// The tables into their span.
    tables: Vec<Matrix>,
    /// The relations among them that have been found.
    pub(super) relations: Subspace,
}

impl Draft {
    pub(super) fn dimension(&self) -> usize {
        self.candidates.len() - self.relations.dimension()
    }

    /// The places of the candidates that no relation leads, by rising monomials.
    pub(super) fn standard(&self) -> Vec<usize> {
        self.relations.non_pivots().into_iter().rev().collect()
    }

    /// The table for the combination of generators of one degree in a `row` of `coefficients`.
    pub(super) fn table(&self, coefficients: &Matrix, row: usize) -> Matrix {
        let mut sum = self.tables[0].scaled(0);
        coefficients.nonzero_in_row(row).for_each(|(i, c)| sum.add_scaled(c, &self.tables[i]));
        sum
    }
}

impl Algebra {
    /// The field, in degree 0. Unless it `is_graded`, the algebra is commutative without signs.
    pub(super) fn new(field: Field, is_graded: bool) -> Algebra {
        let levels = vec![Level { basis: vec![Monomial::new()], tables: Vec::new(), _held: None }];
        let (has_signs, (degrees, leads)) =
            (is_graded && field.characteristic() > 2, Default::default());
        Algebra { field, has_signs, is_generated: false, degrees, levels, leads }
    }

    /// The highest degree that is built.
    pub(super) fn top(&self) -> usize {
        self.levels.len() - 1
    }

    pub(super) fn basis(&self, degree: usize) -> &[Monomial] {
        &self.levels[degree].basis
    }

    /// The place of a standard `monomial` in the basis of its `degree`.
    pub(super) fn place(&self, degree: usize, monomial: &Monomial) -> Option<usize> {
        self.basis(degree).binary_search(monomial).ok()
    }

    /// The matrix of multiplying by a `generator` on the left, from the degree `from`.
    pub(super) fn table(&self, generator: usize, from: usize) -> &Matrix {
        &self.levels[from + self.degrees[generator]].tables[generator]
    }

    pub(super) fn is_odd(&self, generator: usize) -> bool {
        self.has_signs && self.degrees[generator] % 2 == 1
    }

    /// The sign of moving a `generator` from the front of `monomial` to its place.
    fn sign(&self, generator: usize, monomial: &Monomial) -> Elem {
        let passed =
            monomial.iter().map(|&v| usize::from(v)).filter(|&v| v < generator && self.is_odd(v));
        self.field.from_integer(if self.is_odd(generator) && passed.count() % 2 == 1 {
            -1
        } else {
            1
        })
    }

    /// Starts the next degree, with no relation among its candidates.
    pub(super) fn draft(&self) -> Result<Draft> {
        let degree = self.top() + 1;
        let mut products: BTreeMap<Monomial, Vec<(usize, usize)>> = BTreeMap::new();
        for (i, &d) in self.degrees.iter().enumerate() {
            let survivors = self.basis(degree - d).iter().enumerate();
            for (row, m) in survivors.filter(|(_, m)| !(self.is_odd(i) && m.contains(&(i as u16))))
            {
                products.entry(times(m, i)).or_default().push((i, row));
            }
        }
        let is_candidate = |(t, ways): &(&Monomial, &Vec<_>)| ways.len() == powers(t).count();
        let candidates: Vec<Monomial> =
            products.iter().filter(is_candidate).map(|x| x.0.clone()).rev().collect();
        let heights = self.degrees.iter().map(|d| self.basis(degree - d).len());
        Budget::current().check_matrix(self.field, heights.clone().sum(), candidates.len())?;
        let mut tables: Vec<Matrix> =
            heights.map(|rows| Matrix::zeros(self.field, rows, candidates.len())).collect();
        let mut column = candidates.len();
        for (t, ways) in &products {
            let (i, row) = ways[0];
            let mut value = Matrix::zeros(self.field, 1, candidates.len());
            match powers(t).map(|power| power.0).find(|&j| ways.iter().all(|way| way.0 != j)) {
                None => {
                    column -= 1;
                    value.set(0, column, 1);
                }
                // t = ±gⱼ·gᵢ·rest, where gᵢ·rest is a combination of smaller monomials.
                Some(j) => {
                    let m = &self.basis(degree - self.degrees[i])[row];
                    let rest = without(m, m.partition_point(|&v| usize::from(v) < j));
                    let lower = degree - self.degrees[i] - self.degrees[j];
                    let place =
                        self.place(lower, &rest).expect("a divisor of a standard monomial is one");
                    let sign = self.field.mul(self.sign(i, &rest), self.sign(j, &times(&rest, i)));
                    for (k, c) in self.table(i, lower).nonzero_in_row(place) {
                        value.add_scaled_row(0, self.field.mul(sign, c), &tables[j], k);
                    }
                }
            }
            for &(i, row) in ways {
                tables[i].add_scaled_row(
                    row,
                    self.sign(i, &self.basis(degree - self.degrees[i])[row]),
                    &value,
                    0,
                );
            }
        }
        Ok(Draft { relations: Subspace::zero(self.field, candidates.len()), candidates, tables })
    }

    /// Adds the consequences of the earlier relations to `draft`: all of them, unless its dimension
    /// falls to `least`. They say that the generators commute.
    pub(super) fn close(&self, draft: &mut Draft, least: usize) -> Result<()> {
        let degree = self.top() + 1;
        for i in 0..self.degrees.len() {
            for j in (0..=i).filter(|&j| j < i || self.is_odd(i)) {
                let Some(lower) = degree.checked_sub(self.degrees[i] + self.degrees[j]) else {
                    break;
                };
                if draft.dimension() <= least {
                    return Ok(());
                }
                let (rows, inner) = self.table(j, lower).shape();
                Budget::current()
                    .spend(3 * work::product(self.field, rows, inner, draft.candidates.len()))?;
                let mut defect = self.table(j, lower) * &draft.tables[i];
                if j < i {
                    let sign = self.field.from_integer(if self.is_odd(i) && self.is_odd(j) {
                        1
                    } else {
                        -1
                    });
                    defect.add_scaled(sign, &(self.table(i, lower) * &draft.tables[j]));
                }
                draft.relations.insert(&defect);
            }
        }
        Ok(())
    }

    /// Completes the degree of `draft`, with so many `new` generators. Returns whether the ideal of
    /// leading monomials has changed.
    pub(super) fn commit(&mut self, draft: Draft, new: usize) -> Result<bool> {
        let (kept, Draft { candidates, tables, relations }) = (draft.standard(), draft);
        let mut basis: Vec<Monomial> = kept.iter().map(|&j| candidates[j].clone()).collect();
        let generators = self.degrees.len()..self.degrees.len() + new;
        basis.extend(generators.clone().map(|i| times(&Monomial::new(), i)));
        let widen = |table: &Matrix| {
            let mut wide = Matrix::zeros(self.field, table.rows(), basis.len());
            wide.set_block(0, 0, &relations.reduce(table).select_cols(&kept));
            wide
        };
        let units = (kept.len()..basis.len())
            .map(|j| Matrix::from_fn(self.field, 1, basis.len(), |_, k| (k == j).into()));
        let tables: Vec<Matrix> = tables.iter().map(widen).chain(units).collect();
        let _held = Some(Budget::current().hold(bytes(&tables))?);
        self.degrees.resize(generators.end, self.levels.len());
        self.levels.push(Level { basis, tables, _held });
        self.leads.extend(relations.pivots().iter().map(|&j| candidates[j].clone()));
        for i in generators {
            self.leads.extend(self.is_odd(i).then(|| Monomial::from_elem(i as u16, 2)));
        }
        Ok(new + relations.dimension() > 0)
    }

    /// Whether the ideal of leading monomials has this Hilbert series, which must not be larger.
    pub(super) fn has_series(&self, series: &Series) -> bool {
        let mut cones = Cones::default();
        cones.add(&self.leads, &self.degrees, 0);
        cones.have_series(series)
    }

    /// For `monomials` of a positive `degree`, each a generator times a standard monomial, the rows
    /// that `multiply` gives for a generator and the places of those monomials.
    pub(super) fn by_first_factor(
        &self,
        (monomials, degree): (&[Monomial], usize),
        width: usize,
        mut multiply: impl FnMut(usize, &[usize]) -> Result<Matrix>,
    ) -> Result<Matrix> {
        let mut rows = Matrix::zeros(self.field, 0, width);
        for run in monomials.chunk_by(|a, b| a[0] == b[0]) {
            let generator = usize::from(run[0][0]);
            let place = |m| {
                self.place(degree - self.degrees[generator], &without(m, 0))
                    .expect("it is standard")
            };
            rows.append_rows(&multiply(generator, &Vec::from_iter(run.iter().map(place)))?);
        }
        Ok(rows)
    }
}

/// An element of an [`Algebra`], with the matrices by which it multiplies.
#[derive(Debug)]
pub(super) struct Multiples {
    degree: usize,
    /// On the right, from each degree so far. Those that no higher one needs are dropped.
    matrices: Vec<Option<(Matrix, Option<Held>)>>,
    is_zero: bool,
}

impl Multiples {
    pub(super) fn new(degree: usize, coordinates: Matrix) -> Multiples {
        Multiples {
            degree,
            is_zero: coordinates.is_zero(),
            matrices: vec![Some((coordinates, None))],
        }
    }

    fn known(&self, from: usize) -> &Matrix {
        &self.matrices[from].as_ref().expect("the degrees never fall").0
    }

    /// The matrix of multiplying by it on the right, from a degree no lower than the last time.
    pub(super) fn right(&mut self, algebra: &Algebra, from: usize) -> Result<&Matrix> {
        for t in self.matrices.len()..=from {
            let (monomials, width) = (algebra.basis(t), algebra.basis(t + self.degree).len());
            Budget::current().check_matrix(algebra.field, monomials.len(), width)?;
            let rows = algebra.by_first_factor((monomials, t), width, |i, places| {
                let lower = t - algebra.degrees[i];
                Ok(&self.known(lower).select_rows(places) * algebra.table(i, lower + self.degree))
            })?;
            let held = Budget::current().hold(bytes([&rows]))?;
            self.matrices.push(Some((rows, Some(held))));
            let reach = algebra.degrees.last().filter(|_| algebra.is_generated);
            if let Some(old) = reach.and_then(|&reach| t.checked_sub(reach)) {
                self.matrices[old] = None;
            }
        }
        Ok(self.known(from))
    }

    /// Its products with some `rows` of the degree `from`, with it on the left.
    pub(super) fn times(
        &mut self,
        algebra: &Algebra,
        from: usize,
        rows: &Matrix,
    ) -> Result<Matrix> {
        if self.is_zero || rows.is_zero() {
            return Ok(Matrix::zeros(
                algebra.field,
                rows.rows(),
                algebra.basis(from + self.degree).len(),
            ));
        }
        let product = rows * self.right(algebra, from)?;
        Ok(if algebra.has_signs && from * self.degree % 2 == 1 { -product } else { product })
    }
}
