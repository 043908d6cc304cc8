//! A minimal presentation of a ring whose classes can be listed and multiplied, degree by degree.

use super::algebra::Algebra;
use crate::monomial::Monomial;
use crate::polynomial::Polynomial;
use crate::series::Series;
use stmod_linalg::{Field, Matrix, Subspace};
use stmod_stable::{Budget, Limit, Result};

/// The classes of a ring, as rows in some larger spaces.
pub(super) trait Classes {
    /// The dimension of that space in this `degree`.
    fn width(&mut self, degree: usize) -> Result<usize>;

    /// A basis of the classes.
    fn basis(&mut self, degree: usize) -> Result<Matrix>;

    /// The products of a generator, given by its number, degree and row, with some `rows` of the
    /// degree `from`. For each generator `from` never falls.
    fn multiply(
        &mut self,
        by: (usize, usize, &Matrix),
        from: usize,
        rows: &Matrix,
    ) -> Result<Matrix>;

    /// Linear forms on that space, of which a new generator should have as few non-zero as it can.
    fn forms(&mut self, _degree: usize) -> Result<Option<Matrix>> {
        Ok(None)
    }
}

/// The presentation, as far as it has been worked out. After an error it has lost nothing.
#[derive(Debug)]
pub(super) struct Presented {
    pub algebra: Algebra,
    /// The row of each generator.
    pub generators: Vec<Matrix>,
    pub relations: Vec<(usize, Polynomial)>,
    /// For each degree, the rows of the standard monomials, as far as they have been needed.
    rows: Vec<Matrix>,
    /// Known once all the generators are.
    series: Option<Series>,
    /// Whether the presentation has changed since it was compared with the series.
    has_changed: bool,
}

impl Presented {
    pub fn new(field: Field) -> Presented {
        Presented {
            algebra: Algebra::new(field, true),
            generators: Vec::new(),
            relations: Vec::new(),
            rows: vec![Matrix::identity(field, 1)],
            series: None,
            has_changed: true,
        }
    }

    pub fn series(&self) -> Option<&Series> {
        self.series.as_ref()
    }

    /// Takes note that there are no more generators, and that the series times the 1 − tᵈ for these
    /// `degrees` has no term past the degree `last`.
    pub fn close_series(&mut self, degrees: &[usize], last: usize) {
        let dimensions = Vec::from_iter((0..=last).map(|d| self.algebra.basis(d).len()));
        self.series = Some(Series::from_dimensions(&dimensions, degrees));
        self.algebra.is_generated = true;
    }

    /// Whether the relations so far are shown to be all.
    pub fn is_complete(&mut self) -> bool {
        let Some(series) = self.series.as_ref().filter(|_| self.has_changed) else { return false };
        self.has_changed = self.algebra.has_series(series);
        self.has_changed
    }

    /// The rows of `monomials` of this `degree`, whose proper divisors are standard.
    fn evaluate(
        &mut self,
        classes: &mut impl Classes,
        monomials: &[Monomial],
        degree: usize,
    ) -> Result<Matrix> {
        self.rows(classes, degree - 1)?;
        self.algebra.by_first_factor((monomials, degree), classes.width(degree)?, |i, places| {
            let (d, generator) = (self.algebra.degrees[i], &self.generators[i]);
            let factors = self.rows[degree - d].select_rows(places);
            classes.multiply((i, d, generator), degree - d, &factors)
        })
    }

    /// The rows of the standard monomials of a `degree` that has been worked out.
    pub fn rows(&mut self, classes: &mut impl Classes, degree: usize) -> Result<&Matrix> {
        for next in self.rows.len()..=degree {
            let monomials = self.algebra.basis(next).to_vec();
            let rows = self.evaluate(classes, &monomials, next)?;
            self.rows.push(rows);
        }
        Ok(&self.rows[degree])
    }

    /// Works out the next degree. Once the series is known, the `classes` are used only where a
    /// relation is missing.
    pub fn step(&mut self, classes: &mut impl Classes) -> Result<()> {
        let degree = self.algebra.top() + 1;
        Budget::current().check(Limit::Degree, degree as u64)?;
        let mut draft = self.algebra.draft()?;
        let (mut generators, mut relations, mut images) = (Vec::new(), Vec::new(), None);
        let known = self.series.as_ref().map(|series| series.expansion(degree)[degree] as usize);
        known.map(|dimension| self.algebra.close(&mut draft, dimension)).transpose()?;
        if known != Some(draft.dimension()) {
            let values = self.evaluate(classes, &draft.candidates, degree)?;
            let image = Subspace::span(&values);
            assert!(known.is_none_or(|d| d == image.dimension()), "the regularity is 0");
            if known.is_none() {
                self.algebra.close(&mut draft, image.dimension())?;
                generators = complement(classes, degree, &image)?;
            }
            assert!(
                (draft.relations.basis() * &values).is_zero(),
                "the ring is graded-commutative"
            );
            if draft.dimension() > image.dimension() {
                // Relations in the standard monomials of the earlier ones, with distinct leading terms.
                let new = draft.relations.reduce(&values.left_null_space()).echelon().matrix;
                let relation = |row| (degree, Polynomial::from_row(&new, row, &draft.candidates));
                relations.extend((0..new.rows()).map(relation));
                draft.relations.insert(&new);
            }
            let standard = values.select_rows(&draft.standard());
            let all = [&standard].into_iter().chain(&generators);
            images = Some(Matrix::vstack(values.field(), values.cols(), all));
        }
        self.has_changed |= self.algebra.commit(draft, generators.len())?;
        self.generators.extend(generators);
        self.relations.extend(relations);
        self.rows.extend(images);
        Ok(())
    }
}

/// Classes of this `degree` that are a basis modulo the `products`.
fn complement(
    classes: &mut impl Classes,
    degree: usize,
    products: &Subspace,
) -> Result<Vec<Matrix>> {
    let mut new = products.reduce(&classes.basis(degree)?).echelon().matrix;
    if new.rows() > 0
        && let Some(forms) = classes.forms(degree)?
    {
        let beside =
            |rows: &Matrix| Matrix::hstack(rows.field(), rows.rows(), [&(rows * &forms), rows]);
        let reduced = Subspace::span(&beside(products.basis())).reduce(&beside(&new));
        new = reduced.echelon().matrix.col_range(forms.cols()..reduced.cols());
    }
    Ok((0..new.rows()).map(|i| new.row(i)).collect())
}
