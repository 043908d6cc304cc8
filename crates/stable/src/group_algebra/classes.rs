//! The p-regular classes, and the inner product of Brauer characters, in integers alone.
//!
//! On a cyclic p′-subgroup D the sum of φ(x)·ψ(x⁻¹) is |D|·dim Hom_D(M, N). Möbius inversion turns
//! these into the sum over the generators of D, and so into the sum over all p-regular elements.

use super::element_matrix;
use crate::{Budget, Result};

use std::collections::BTreeMap;
use stmod_linalg::{Elem, Matrix, Poly};
use stmod_modules::groups::listed::cyclic_subgroups;
use stmod_modules::{Elements, Module, budget::work};

/// Above this dimension a few ranks are cheaper than a characteristic polynomial.
const LARGE: usize = 512;
/// The most ranks that count as a few.
const FEW_RANKS: usize = 8;

/// |G| times the inner products of the Brauer characters of `modules`.
///
/// The inner product is dim Hom(M, N) if either module is projective.
pub(crate) fn inner_products(elements: &Elements, modules: &[Module]) -> Result<Vec<Vec<i128>>> {
    let mut products = vec![vec![0; modules.len()]; modules.len()];
    let Some(field) = modules.first().map(Module::field) else { return Ok(products) };
    for cyclic in cyclic_subgroups(elements, field).iter().filter(|cyclic| cyclic.weight != 0) {
        let mut occurrences: BTreeMap<Vec<Elem>, Vec<(usize, i128)>> = BTreeMap::new();
        for (i, module) in modules.iter().enumerate() {
            let n = module.dimension();
            Budget::current().check_matrix(field, n, n)?;
            Budget::current().spend(FEW_RANKS as u64 * work::elimination(field, n, n))?;
            let matrix = element_matrix(elements, module, cyclic.generator);
            for (factor, count) in constituents(&matrix, cyclic.order) {
                let places = occurrences.entry(factor.coefficients().to_vec()).or_default();
                places.push((i, count as i128));
            }
        }
        for (factor, places) in occurrences {
            let weight = cyclic.weight * (factor.len() as i128 - 1);
            for &(i, ours) in &places {
                places.iter().for_each(|&(j, theirs)| products[i][j] += weight * ours * theirs);
            }
        }
    }
    Ok(products)
}

/// The irreducible factors of the characteristic polynomial of a matrix whose order divides the
/// p′-number `order`, with their multiplicities.
pub(super) fn constituents(matrix: &Matrix, order: usize) -> Vec<(Poly, usize)> {
    let (field, n) = (matrix.field(), matrix.rows());
    if n > LARGE && order <= n {
        let mut coefficients = vec![0; order + 1];
        (coefficients[0], coefficients[order]) = (field.neg(1), 1);
        let mut factors = Poly::new(field, coefficients).factor();
        if factors.len() <= FEW_RANKS {
            factors.sort_by_key(|(factor, _)| factor.degree());
            let (last, mut left) = (factors.len() - 1, n);
            for (place, (factor, count)) in factors.iter_mut().enumerate() {
                let nullity = if place == last { left } else { n - matrix.evaluate(factor).rank() };
                (*count, left) = (nullity / (factor.coefficients().len() - 1), left - nullity);
            }
            return factors;
        }
    }
    matrix.characteristic_polynomial().factor()
}
