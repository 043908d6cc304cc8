//! The degrees of a system of parameters, from the restrictions to elementary abelian subgroups.
//!
//! Let r be the p-rank. Generic classes of the degrees d₁ … dᵣ are parameters exactly when, for each
//! m of them, the common zeros of all the classes in those degrees have dimension at most r − m. A
//! list that fails teaches a bound, which rules out most of the lists to come.

use super::algebra::Algebra;
use crate::elementary::stride;
use crate::monomial::{self, without};
use crate::parameters::{extension, partitions};
use hashbrown::HashMap;
use stmod_linalg::{Field, Matrix, Subspace};
use stmod_modules::{Group, Rng};
use stmod_stable::{Budget, Result};

/// For a degree, the rank of each maximal elementary abelian subgroup, and the matrix that takes the
/// standard monomials to polynomials there.
pub(super) type Polynomials<'a> = &'a mut dyn FnMut(usize) -> Result<Vec<(usize, Matrix)>>;

/// Forms by their degree as polynomials, with a row of coefficients for each.
type Forms = Vec<(usize, Matrix)>;

/// A search that goes on as the ring is worked out.
#[derive(Debug)]
pub(super) struct Search {
    field: Field,
    /// The p-rank, and that of the centre of a Sylow subgroup.
    pub rank: usize,
    pub central: usize,
    /// The falling degrees, once they are found.
    pub degrees: Vec<usize>,
    /// The lists that need no higher degree than this have failed.
    tested: usize,
    /// Sets of degrees, each with the most parameters that it can hold.
    bounds: Vec<(Vec<usize>, usize)>,
    outcomes: HashMap<(Vec<usize>, usize), bool>,
    spans: HashMap<usize, Vec<(usize, Matrix)>>,
}

impl Search {
    pub fn new(sylow: &Group, field: Field) -> Result<Search> {
        let (elements, prime) = (sylow.elements()?, field.characteristic());
        let generators = || (0..sylow.generators().len()).map(|s| elements.times_generator(0, s));
        let is_central = |x: usize| generators().all(|g| elements.commute(x, g));
        let centre =
            (0..elements.len()).filter(|&x| is_central(x) && elements.pow(x, prime as usize) == 0);
        let (central, rank) =
            (centre.count().ilog(prime as usize) as usize, elements.p_rank(prime));
        let (degrees, bounds, outcomes, spans) = Default::default();
        Ok(Search { field, rank, central, degrees, tested: 0, bounds, outcomes, spans })
    }

    /// The degree past which the ring has no generator, if it has parameters of these `degrees`.
    fn last(&self, degrees: &[usize]) -> usize {
        (degrees.iter().sum::<usize>() - self.central).max(degrees[0])
    }

    /// Tries the lists of degrees that need the ring only up to the degree `known`. For the first that
    /// has parameters, it gives the degree past which there is no generator.
    pub fn advance(&mut self, known: usize, polynomials: Polynomials) -> Result<Option<usize>> {
        let stride = stride(self.field);
        for last in self.tested + 1..=known {
            for sum in self.rank..=(last + self.central) / stride {
                for list in partitions(sum, self.rank, last / stride) {
                    let degrees = Vec::from_iter(list.iter().map(|d| d * stride));
                    if self.last(&degrees) == last && self.has_parameters(&degrees, polynomials)? {
                        self.degrees = degrees;
                        return Ok(Some(last));
                    }
                }
            }
            self.tested = last;
        }
        Ok(None)
    }

    fn has_parameters(&mut self, degrees: &[usize], polynomials: Polynomials) -> Result<bool> {
        let count = |set: &[usize]| degrees.iter().filter(|d| set.contains(d)).count();
        if self.bounds.iter().any(|(set, most)| count(set) > *most) {
            return Ok(false);
        }
        let mut distinct = degrees.to_vec();
        distinct.dedup();
        let members = |bits: usize| {
            Vec::from_iter((0..distinct.len()).filter(|i| bits >> i & 1 == 1).map(|i| distinct[i]))
        };
        let mut sets = Vec::from_iter((1..1 << distinct.len()).map(members));
        sets.sort_by_key(|set| (count(set), set[0]));
        for mut set in sets {
            let mut wanted = count(&set);
            if self.cuts(&set, wanted, polynomials)? {
                continue;
            }
            while wanted > 1 && !self.cuts(&set, wanted - 1, polynomials)? {
                wanted -= 1;
            }
            for degree in (1..=degrees[0])
                .filter(|d| d.is_multiple_of(stride(self.field)))
                .collect::<Vec<_>>()
            {
                if !set.contains(&degree)
                    && !self.cuts(&[&set[..], &[degree]].concat(), wanted, polynomials)?
                {
                    set.push(degree);
                }
            }
            self.bounds.push((set, wanted - 1));
            return Ok(false);
        }
        Ok(true)
    }

    /// Whether the zeros of all the classes of some degrees are shown to have this `codimension`.
    fn cuts(
        &mut self,
        set: &[usize],
        codimension: usize,
        polynomials: Polynomials,
    ) -> Result<bool> {
        /// The least order of the field for random subspaces, and how many are tried.
        const SECTIONS: (u64, usize) = (256, 2);
        let mut key = (set.to_vec(), codimension);
        key.0.sort_unstable_by(|a, b| b.cmp(a));
        if let Some(&outcome) = self.outcomes.get(&key) {
            return Ok(outcome);
        }
        for &degree in set {
            if !self.spans.contains_key(&degree) {
                let span = |(rank, matrix): (usize, Matrix)| (rank, matrix.into_echelon().matrix);
                self.spans.insert(degree, polynomials(degree)?.into_iter().map(span).collect());
            }
        }
        let (rng, mut outcome) = (&mut stmod_modules::rng(0), true);
        for (place, &(rank, _)) in self.spans[&set[0]].iter().enumerate() {
            // It is enough that they meet some subspace of this dimension in the origin alone.
            let dimension = (rank + codimension).saturating_sub(self.rank);
            let forms = |field| -> Forms {
                let rows = |d: &usize| self.spans[d][place].1.over(field).expect("it extends k");
                key.0.iter().map(|d| (d / stride(field), rows(d))).collect()
            };
            if dimension == rank {
                outcome = has_no_zero(&forms(self.field), &Matrix::identity(self.field, rank))?;
            } else if dimension > 0 {
                let field = extension(self.field, SECTIONS.0);
                let (forms, mut tries) = (forms(field), 0..SECTIONS.1);
                outcome = false;
                while !outcome && tries.next().is_some() {
                    let basis = Matrix::random_invertible(field, rank, rng).col_range(0..dimension);
                    outcome = has_no_zero(&forms, &basis)?;
                }
            }
            if !outcome {
                break;
            }
        }
        self.outcomes.insert(key, outcome);
        Ok(outcome)
    }

    /// Parameters of the degrees that were found, over an extension field, as rows on the standard
    /// monomials.
    pub fn parameters(&self, polynomials: Polynomials, rng: &mut Rng) -> Result<Vec<Matrix>> {
        let all = self.degrees.iter().map(|&d| polynomials(d)).collect::<Result<Vec<_>>>()?;
        // Almost all classes will do, over a large field.
        for order in (0..).map(|attempt: u32| 4 << (attempt / 2).min(14)) {
            let field = extension(self.field, order);
            let rows = Vec::from_iter(
                all.iter().map(|own| Matrix::random(field, 1, own[0].1.rows(), rng)),
            );
            let on_subgroup = |place: usize| {
                let form = |j: usize| {
                    let matrix = all[j][place].1.over(field).expect("it extends k");
                    (self.degrees[j] / stride(field), &rows[j] * &matrix)
                };
                let forms = Vec::from_iter((0..rows.len()).map(form));
                has_no_zero(&forms, &Matrix::identity(field, all[0][place].0))
            };
            if (0..all[0].len())
                .map(on_subgroup)
                .find(|x| !matches!(x, Ok(true)))
                .unwrap_or(Ok(true))?
            {
                return Ok(rows);
            }
        }
        unreachable!("the attempts do not end")
    }
}

/// Whether `forms` of falling degrees have no zero but the origin in the span of some independent
/// `columns`.
///
/// That is when the quotient by them vanishes in some degree. Their ideal then holds a regular
/// sequence in the highest of their degrees, which says by what degree.
fn has_no_zero(forms: &Forms, columns: &Matrix) -> Result<bool> {
    let (field, rank) = (columns.field(), columns.rows());
    let linear = forms
        .iter()
        .find(|form| form.0 == 1)
        .map_or(0..0, |_| forms.partition_point(|form| form.0 > 1)..forms.len());
    let zero = Matrix::vstack(field, rank, forms[linear].iter().map(|form| &form.1));
    // The images of the variables, and then of all the monomials of each degree.
    let variables = Subspace::span(&(&zero * columns)).quotient_coordinates(columns);
    let higher = forms.iter().filter(|form| form.0 > 1 && !form.1.is_zero());
    let degrees = higher.flat_map(|(degree, rows)| std::iter::repeat_n(*degree, rows.rows()));
    let degrees = Vec::from_iter(degrees.take(variables.cols()));
    if degrees.len() < variables.cols() || degrees.is_empty() {
        return Ok(variables.cols() == 0);
    }
    let (mut quotient, mut images) = (Algebra::new(field, false), variables.clone());
    quotient.commit(quotient.draft()?, variables.cols())?;
    for degree in 2..=degrees.iter().sum::<usize>() + 1 - degrees.len() {
        Budget::current().check_clock()?;
        let mut draft = quotient.draft()?;
        quotient.close(&mut draft, 0)?;
        if degree <= forms[0].0 {
            let (lower, mut rows) = (monomial::all(rank, degree - 1), Vec::new());
            for run in monomial::all(rank, degree).chunk_by(|a, b| a[0] == b[0]) {
                let place = |m| lower.binary_search(&without(m, 0)).expect("all are listed");
                let factors = images.select_rows(&Vec::from_iter(run.iter().map(place)));
                rows.push(&factors * &draft.table(&variables, run[0][0].into()));
            }
            let all = Matrix::vstack(field, draft.candidates.len(), &rows);
            for (_, rows) in forms.iter().filter(|form| form.0 == degree) {
                draft.relations.insert(&(rows * &all));
            }
            images = draft.relations.reduce(&all).select_cols(&draft.standard());
        }
        if draft.dimension() == 0 {
            return Ok(true);
        }
        quotient.commit(draft, 0)?;
    }
    Ok(false)
}
