//! The minimal resolution of k for a p-group, by matrices over its group algebra.
//!
//! No syzygy is written down. Some random vectors of each stand for it, and generate it once the
//! rank of their matrix is what exactness asks. The seed is fixed, so the result is always the same.

use super::elimination::{Elimination, Split, pivot_columns, pivot_rows};
use super::matrix::{GroupMatrix, Table};
use crate::basic::bytes;
use crate::{Budget, Limit, Result};
use stmod_linalg::{Field, Matrix, Subspace};
use stmod_modules::budget::Held;
use stmod_modules::{Group, Module, Permutation};

/// Random vectors beyond the number of generators that is expected.
const SPARE: usize = 6;

/// The last differential, with some redundant rows.
#[derive(Debug)]
struct Front {
    elimination: Elimination,
    /// The relations among the tops of its rows. Their pivots are the redundant rows.
    relations: Subspace,
    _held: Held,
}

/// The minimal resolution … → F₁ → F₀ of the trivial left module over the prime field.
///
/// The basic cocycles of degree 1 are dual to the first generators of the group that are
/// independent. After an error it is as it was.
#[derive(Debug)]
pub struct FreeResolution {
    group: Group,
    field: Field,
    table: Table,
    /// Those generators, by their numbers in the table.
    generators: Vec<usize>,
    /// The map out of each Fₙ. That of F₀ is the norm, as in Tate's complex.
    differentials: Vec<(GroupMatrix, Held)>,
    /// For all of them but the last.
    eliminations: Vec<(Elimination, Held)>,
    front: Front,
}

/// A guess at the term after `terms`, which start with 1. The ratio of term n to the one before is
/// taken to be 1 + c/n, as for an abelian group, with the largest c of the last few.
fn extrapolate(terms: &[usize]) -> usize {
    let last = terms[terms.len() - 1];
    let rise = |n: usize| last * n * terms[n].saturating_sub(terms[n - 1]) / terms[n - 1].max(1);
    last + (1..terms.len()).rev().take(4).map(rise).max().unwrap_or(0).div_ceil(terms.len())
}

impl FreeResolution {
    /// The resolution for a `group` whose order is a power of the characteristic of `field`.
    pub fn new(group: &Group, field: Field) -> Result<FreeResolution> {
        let (field, elements, budget) = (field.prime_field(), group.elements()?, Budget::current());
        let table = Table::new(group, field.characteristic() as usize)?;
        let all =
            Vec::from_iter((0..group.generators().len()).map(|s| elements.times_generator(0, s)));
        let generators = elements.generators_of(&all).iter().map(|&g| table.numbers[g]).collect();
        let norm = GroupMatrix::new(table.order, Matrix::from_fn(field, table.order, 1, |_, _| 1));
        let [elimination, _] = Elimination::new(&table, norm.clone(), None)?;
        let front =
            Front { elimination, relations: Subspace::zero(field, 1), _held: budget.hold(0)? };
        let (differentials, eliminations) = (vec![(norm, budget.hold(0)?)], Vec::new());
        let group = group.clone();
        Ok(FreeResolution { group, field, table, generators, differentials, eliminations, front })
    }

    /// The group.
    pub fn group(&self) -> &Group {
        &self.group
    }

    /// The rank of Fₙ for n = `degree`, which is the dimension of Hⁿ.
    pub fn rank(&mut self, degree: usize) -> Result<usize> {
        Ok(self.differential(degree)?.rows)
    }

    pub(super) fn differential(&mut self, degree: usize) -> Result<&GroupMatrix> {
        while self.differentials.len() <= degree {
            self.extend()?;
        }
        Ok(&self.differentials[degree].0)
    }

    /// The images of some generators in a low `degree` that everyone would choose: the g − 1, and
    /// then the relations that the commutators and the powers of the g give.
    fn standard(&self, degree: usize) -> GroupMatrix {
        let (table, generators, minus) = (&self.table, &self.generators, self.field.neg(1));
        // Each row is a list of elements, columns and coefficients.
        let mut rows = Vec::<Vec<(usize, usize, u16)>>::new();
        if degree == 1 {
            rows.extend(generators.iter().map(|&g| vec![(g, 0, 1), (0, 0, minus)]));
        } else if degree == 2 {
            for (i, &g) in generators.iter().enumerate() {
                let earlier = generators[..i].iter().copied().enumerate();
                let commuting = earlier.filter(|&(_, h)| table.mul(g, h) == table.mul(h, g));
                rows.extend(
                    commuting
                        .map(|(j, h)| vec![(g, j, 1), (0, j, minus), (h, i, minus), (0, i, 1)]),
                );
            }
            for (i, &g) in generators.iter().enumerate() {
                let next = |&x: &usize| Some(table.mul(x, g)).filter(|&power| power != 0);
                rows.push(std::iter::successors(Some(0), next).map(|x| (x, i, 1)).collect());
            }
        }
        let cols = self.front.relations.ambient() - self.front.relations.dimension();
        let mut matrix = GroupMatrix::zeros(self.field, table.order, rows.len(), cols);
        for (i, row) in rows.iter().enumerate() {
            row.iter().for_each(|&(g, j, c)| matrix.terms.set(g * rows.len() + i, j, c));
        }
        matrix
    }

    /// About `count` random vectors of the last syzygy, and then the standard ones.
    fn candidates(&self, count: usize, rng: &mut stmod_modules::Rng) -> Result<GroupMatrix> {
        let (Front { elimination, relations, .. }, table) = (&self.front, &self.table);
        let standard = self.standard(self.differentials.len());
        // The tops span the relations with a chance that is bounded below.
        let random = loop {
            let sample = elimination.sample(table, count + relations.dimension(), rng)?;
            let top = sample.top();
            let columns = pivot_columns(&top, &Vec::from_iter(0..top.cols()));
            if columns[0] == relations.pivots() {
                break Split::new(table, &sample, pivot_rows(&top, &columns), columns)?.1;
            }
        };
        let mut all =
            GroupMatrix::zeros(self.field, table.order, count + standard.rows, random.cols());
        for g in 0..table.order {
            all.copy((g, 0, 0), &random, g);
            all.copy((g, count, 0), &standard, g);
        }
        Ok(all)
    }

    fn extend(&mut self) -> Result<()> {
        let (degree, budget) = (self.differentials.len(), Budget::current());
        budget.check(Limit::Degree, degree.saturating_sub(1) as u64)?;
        let ranks = Vec::from_iter(self.differentials.iter().map(|(matrix, _)| matrix.rows));
        let (last, first) = (&self.differentials[degree - 1].0, &self.front.elimination);
        let syzygy = self.table.order * last.rows - first.rank();
        budget.check(Limit::Dimension, last.rows as u64)?;
        let mut count = if degree == 1 { 0 } else { extrapolate(&ranks) + SPARE };
        let rng = &mut stmod_modules::rng(degree as u64);
        // Enough random vectors generate.
        let (rows, [elimination, finished]) = loop {
            let rows = self.candidates(count, rng)?;
            let both = Elimination::new(&self.table, rows.clone(), Some((last, first)))?;
            if both[0].rank() == syzygy {
                break (rows, both);
            }
            count += SPARE + count / 4;
        };
        let relations = elimination.kernel_tops(rows.rows);
        let minimal = rows.select_rows(&relations.non_pivots());
        let sizes = [elimination.bytes(), finished.bytes(), bytes([&minimal.terms])];
        let [first, second, third] = sizes.map(|size| budget.hold(size));
        let (front, second, third) =
            (Front { elimination, relations, _held: first? }, second?, third?);
        self.front = front;
        self.eliminations.push((finished, second));
        self.differentials.push((minimal, third));
        Ok(())
    }

    /// Vectors of Fₙ, for n = `degree`, with these `boundaries`.
    fn solve(&mut self, degree: usize, boundaries: GroupMatrix) -> Result<GroupMatrix> {
        self.differential(degree + 1)?;
        self.eliminations[degree].0.solve(&self.table, boundaries)
    }

    /// The matrix that takes the cocycles of a `degree` to their products with a `cocycle` of degree
    /// 1, as its [lift](ChainMap::lift) would. It is read off the differential modulo rad².
    pub fn linear_product(&mut self, cocycle: &Matrix, degree: usize) -> Result<Matrix> {
        let (field, order, rank) = (self.field, self.table.order, self.generators.len());
        let prime = self.table.prime;
        let digit = |g: usize, i: usize| (g * prime.pow(i as u32 + 1) / order % prime) as u16;
        let basis = Matrix::from_fn(field, rank, rank, |i, j| digit(self.generators[j], i));
        let weights = basis.solve_left(cocycle).expect("the generators are independent");
        let values = &weights * &Matrix::from_fn(field, rank, order, |i, g| digit(g, i));
        let sum = self.differential(degree + 1)?.sum(|g| values.get(0, g)).transpose();
        Ok(if degree % 2 == 1 { -sum } else { sum })
    }

    /// For each element g of the group, by our number, the `start` times the matrix of g⁻¹ on a
    /// `module` for the group.
    pub(super) fn orbit(&self, module: &Module, start: Matrix) -> Result<Vec<Matrix>> {
        let elements = self.group.elements()?;
        Budget::current().check_matrix(
            start.field(),
            elements.len() * start.rows(),
            start.cols(),
        )?;
        let (mut orbit, place) =
            (vec![start; elements.len()], |x: usize| self.table.inverses[self.table.numbers[x]]);
        for x in 1..elements.len() {
            let (parent, s) = elements.parent(x);
            orbit[place(x)] = &orbit[place(parent)] * &module.generators()[s];
        }
        Ok(orbit)
    }

    /// The boundaries of the generators in a positive `degree`, under the map to a `module` for the
    /// group that takes those of the degree below to `images`.
    pub fn boundaries(&mut self, degree: usize, module: &Module, images: Matrix) -> Result<Matrix> {
        let (field, orbit) = (module.field(), self.orbit(module, images)?);
        let differential = self.differential(degree)?;
        let terms = differential.terms.over(field).expect("the prime field is a subfield");
        let mut sum = Matrix::zeros(field, differential.rows, module.dimension());
        for (g, images) in orbit.iter().enumerate() {
            sum.add_product(&terms.row_range(g * sum.rows()..(g + 1) * sum.rows()), images);
        }
        Ok(sum)
    }
}

/// A map of resolutions, of which one degree is kept.
#[derive(Debug)]
pub struct ChainMap {
    /// By how much it lowers the degree.
    shift: usize,
    /// The homomorphism that it lies over, if it comes from another group.
    images: Vec<usize>,
    pub(super) last: GroupMatrix,
    /// For each degree of the target so far, the map on cocycles.
    tops: Vec<(Matrix, Held)>,
}

impl ChainMap {
    fn new(
        target: &FreeResolution,
        shift: usize,
        images: Vec<usize>,
        first: &Matrix,
    ) -> Result<Self> {
        let mut last = GroupMatrix::zeros(target.field, target.table.order, first.cols(), 1);
        last.terms.set_block(0, 0, &first.transpose());
        Ok(ChainMap {
            shift,
            images,
            last,
            tops: vec![(first.clone(), Budget::current().hold(0)?)],
        })
    }

    /// The lift of a `cocycle` of this `degree`, which multiplies by its class.
    pub fn lift(resolution: &FreeResolution, degree: usize, cocycle: &Matrix) -> Result<ChainMap> {
        ChainMap::new(resolution, degree, Vec::new(), cocycle)
    }

    /// The map over the homomorphism that takes the generators of one group to `images` in the other.
    pub fn over(
        source: &FreeResolution,
        target: &FreeResolution,
        images: &[Permutation],
    ) -> Result<ChainMap> {
        let (ours, theirs) = (source.group.elements()?, target.group.elements()?);
        let number = |x| target.table.numbers[theirs.index_of(x).expect("it lies in the target")];
        let (images, place) = (Vec::from_iter(images.iter().map(number)), &source.table.numbers);
        let mut all = vec![0; ours.len()];
        for x in 1..ours.len() {
            let (parent, s) = ours.parent(x);
            all[place[x]] = target.table.mul(all[place[parent]], images[s]);
        }
        ChainMap::new(target, 0, all, &Matrix::identity(target.field, 1))
    }

    /// The matrix that it gives on the cocycles of the `target` in this `degree`. A lift has no other
    /// `source`.
    pub fn on_cocycles(
        &mut self,
        mut source: Option<&mut FreeResolution>,
        target: &mut FreeResolution,
        degree: usize,
    ) -> Result<&Matrix> {
        for next in self.tops.len()..=degree {
            let boundaries = match &mut source {
                Some(source) => {
                    let differential = source.differential(next)?;
                    target.table.image_product((differential, &self.images), &self.last)?
                }
                None => {
                    target.differential(next + self.shift)?;
                    target.table.product(&target.differentials[next + self.shift].0, &self.last)?
                }
            };
            let map = target.solve(next, boundaries)?;
            let top = map.top().transpose();
            let held = Budget::current().hold(bytes([&top]))?;
            self.tops.push((top, held));
            self.last = map;
        }
        Ok(&self.tops[degree].0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::StableCategory;

    #[test]
    fn the_resolution_is_the_minimal_one_and_lifts_multiply() {
        let cases = [
            ("C2", 2, 5),
            ("C9", 9, 4),
            ("Q16", 4, 9),
            ("C2^5", 2, 5),
            ("(1,2,3,4),(),(1,3),(2,4)", 2, 7),
            ("SmallGroup(64,82)", 2, 7),
            ("SmallGroup(128,928)", 2, 5),
            ("SmallGroup(81,7)", 3, 6),
            ("SmallGroup(125,3)", 5, 4),
            ("C17xC17", 17, 3),
        ];
        for (name, q, last) in cases {
            let (group, field) = (Group::parse(name).unwrap(), Field::new(q).unwrap());
            let category = StableCategory::new(&group, field).unwrap();
            let mut own = FreeResolution::new(&group, field).unwrap();
            let x = Matrix::random(own.field, 1, own.rank(1).unwrap(), &mut stmod_modules::rng(1));
            let mut lift = ChainMap::lift(&own, 1, &x).unwrap();
            for n in 0..last {
                let term = category.spheres(category.algebra()).term(n as i64).unwrap();
                assert_eq!(own.rank(n).unwrap(), term.multiplicities()[0], "{name}");
                let product = own.linear_product(&x, n).unwrap();
                assert_eq!(*lift.on_cocycles(None, &mut own, n).unwrap(), product, "{name}");
                let [lower, upper] = [n, n + 1].map(|n| &own.differentials[n].0);
                assert!(own.table.product(upper, lower).unwrap().terms.is_zero(), "{name}");
            }
        }
    }
}
