//! Cohomology as the stable elements of that of a Sylow subgroup P.
//!
//! A class for P comes from G exactly when, for each g, its restriction to P ∩ gPg⁻¹ agrees with
//! that of its conjugate (Cartan and Eilenberg). It is enough to take the few g that generate the
//! fusion, so the cost depends on P and not on G.

mod elimination;
mod matrix;
mod resolution;

pub use resolution::{ChainMap, FreeResolution};

use crate::{Budget, Error, Limit, Result};
use matrix::GroupMatrix;
use std::ops::RangeInclusive;
use stmod_linalg::{Field, Matrix, Subspace};
use stmod_modules::groups::Fusion;
use stmod_modules::{Group, Module};

/// The order of a Sylow subgroup of `group`, if it is within the limit.
pub fn checked_order(group: &Group, field: Field) -> Result<u64> {
    let (order, budget) = (group.sylow_order(field.characteristic()), Budget::current());
    let order = u64::try_from(&order).map_err(|_| Error::Limit {
        limit: Limit::SylowOrder,
        needed: order.to_string(),
        allowed: budget.limits().max_sylow_order,
    })?;
    budget.check(Limit::SylowOrder, order).map(|()| order)
}

/// The dimensions of the Tate cohomology of `module`, with no simple or projective module of G.
pub(crate) fn tate_cohomology(
    group: &Group,
    module: &Module,
    degrees: RangeInclusive<i64>,
) -> Result<Vec<usize>> {
    let (&from, &to, prime) = (degrees.start(), degrees.end(), module.field().characteristic());
    if checked_order(group, module.field())? == 1 {
        return Ok(degrees.map(|_| 0).collect());
    }
    let is_trivial = module.generators().iter().all(Matrix::is_identity);
    let fusion =
        if is_trivial { group.fusion(prime) } else { group.fusion_with_centralisers(prime) }?;
    // Ĥ⁻ⁱ⁻¹(M) is dual to Ĥⁱ(M*).
    let mut all = Vec::new();
    if from < 0 {
        let degrees = (-1 - to).max(0) as usize..=(-1 - from) as usize;
        all.extend(stable(&fusion, &module.dual(), degrees)?.into_iter().rev());
    }
    if to >= 0 {
        all.extend(stable(&fusion, module, from.max(0) as usize..=to as usize)?);
    }
    Ok(all)
}

/// The cochains of a p-subgroup with values in a module.
struct Cochains {
    resolution: FreeResolution,
    side: usize,
    /// A row for each element: its matrix on the module, as a left module. `None` if all are 1.
    actions: Option<Matrix>,
    field: Field,
}

impl Cochains {
    fn new(subgroup: &Group, module: &Module) -> Result<Cochains> {
        let (field, side, module) =
            (module.field(), module.dimension(), module.restrict(subgroup)?);
        let (resolution, mut actions) = (FreeResolution::new(subgroup, field)?, None);
        if !module.generators().iter().all(Matrix::is_identity) {
            let all = resolution.orbit(&module, Matrix::identity(field, side))?;
            actions = Some(Matrix::vstack(field, side, &all).reshape(all.len(), side * side));
        }
        Ok(Cochains { resolution, side, actions, field })
    }

    /// The matrix that takes a cochain to its values on the rows of `vectors`.
    fn evaluation(&self, vectors: &GroupMatrix) -> Result<Matrix> {
        let (count, rank, side) = (vectors.rows, vectors.cols(), self.side);
        let over = |matrix: Matrix| matrix.over(self.field).expect("the prime field is a subfield");
        Budget::current().check_matrix(self.field, rank * side, count * side)?;
        let Some(actions) = &self.actions else {
            return Ok(
                over(vectors.top().transpose()).kronecker(&Matrix::identity(self.field, side))
            );
        };
        let coefficients = over(vectors.terms.reshape(vectors.order, count * rank).transpose());
        let blocks = (&coefficients * actions).reshape(count * rank * side, side);
        Ok(blocks.interleave(count, rank * side).reshape(rank * side, count * side))
    }

    /// The differential of Tate's complex that ends in this `degree`.
    fn coboundary(&mut self, degree: usize) -> Result<Matrix> {
        let differential = self.resolution.differential(degree)?.clone();
        self.evaluation(&differential)
    }

    /// Cocycles whose classes are a basis of the cohomology.
    fn classes(&mut self, degree: usize) -> Result<Matrix> {
        if self.actions.is_none() {
            return Ok(Matrix::identity(self.field, self.resolution.rank(degree)? * self.side));
        }
        let cocycles = self.coboundary(degree + 1)?.left_null_space();
        Ok(cocycles.select_rows(&Subspace::span(&self.coboundary(degree)?).insert(&cocycles)))
    }
}

/// The dimensions of the stable elements.
fn stable(fusion: &Fusion, module: &Module, degrees: RangeInclusive<usize>) -> Result<Vec<usize>> {
    let mut whole = Cochains::new(&fusion.sylow, module)?;
    // In each degree, cocycles whose classes are a basis of those that are stable so far.
    let mut classes = degrees.clone().map(|n| whole.classes(n)).collect::<Result<Vec<_>>>()?;
    for (subgroup, elements) in &fusion.automorphisms {
        let mut part = Cochains::new(subgroup, module)?;
        let over = |images: &Group| {
            ChainMap::over(&part.resolution, &whole.resolution, images.generators())
        };
        let mut inclusion = over(subgroup)?;
        let twist = |g: &stmod_modules::Permutation| {
            Ok((over(&subgroup.conjugate(g))?, module.action(&g.inverse())?))
        };
        let mut twists = elements.iter().map(twist).collect::<Result<Vec<_>>>()?;
        for (degree, basis) in degrees.clone().zip(&mut classes).filter(|x| x.1.rows() > 0) {
            let coboundaries = Subspace::span(&part.coboundary(degree)?);
            let mut pull_back = |map: &mut ChainMap| {
                map.on_cocycles(Some(&mut part.resolution), &mut whole.resolution, degree)?;
                whole.evaluation(&map.last)
            };
            let restriction = pull_back(&mut inclusion)?;
            for (map, action) in &mut twists {
                let moved = &*basis * &pull_back(map)?;
                let values = moved.reshape(moved.rows() * map.last.rows, module.dimension());
                let moved = (&values * &*action).reshape(moved.rows(), moved.cols());
                let difference = &(&*basis * &restriction) - &moved;
                *basis = &coboundaries.reduce(&difference).left_null_space() * &*basis;
            }
        }
    }
    Ok(classes.iter().map(Matrix::rows).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::StableCategory;
    use stmod_linalg::Field;

    #[test]
    fn the_stable_elements_are_the_cohomology_of_the_basic_algebra() {
        let cases = [
            ("A4", 2),
            ("S4", 2),
            ("S3", 9),
            ("A6", 3),
            ("PSL(2,7)", 2),
            ("7:3", 7),
            ("A5", 4),
            ("Q8", 2),
            ("S3", 5),
            ("D24", 4),
            ("S3xS3", 3),
            ("A5xC2", 4),
            ("S4xS3", 2),
            ("()", 2),
            ("(1,2,3),(),(1,2),(2,3),(4,5,6)", 3),
        ];
        for (name, q) in cases {
            let (group, field) = (Group::parse(name).unwrap(), Field::new(q).unwrap());
            let category = StableCategory::new(&group, field).unwrap();
            let others = [
                Module::permutation(&group, field),
                category.shift(&category.trivial(), 1).unwrap(),
            ];
            for module in category.simples().iter().chain(&others).filter(|m| m.dimension() > 0) {
                for degrees in [-4..=4, 2..=3, -3..=-2, 0..=0] {
                    let found = tate_cohomology(&group, module, degrees.clone());
                    assert_eq!(
                        found.unwrap(),
                        category.tate_cohomology(module, degrees).unwrap(),
                        "{name}"
                    );
                }
            }
        }
    }
}
