//! Support varieties, on the maximal elementary abelian subgroups.
//!
//! H*(E, M) is a finitely generated module over the polynomial ring of E. Its generators filter it
//! by cyclic modules, and its support is the union of theirs. Their ideals are found degree by
//! degree, until their leading terms give the series that the window theorem proves.

use crate::context::Cohomology;
use crate::elementary::{Polynomials, stride};
use crate::module::ModuleCohomology;
use crate::monomial::{Cones, Monomial, powers, times, without};
use crate::multiplier::multiply;
use crate::polynomial::Polynomial;
use crate::series::Series;
use std::collections::BTreeSet;
use stmod_linalg::{Matrix, Solver, Subspace};
use stmod_modules::{Group, Module};
use stmod_stable::{Budget, Error, Result, StableCategory};

/// The support of a module on one elementary abelian subgroup E.
///
/// Its coordinates y1, y2, … belong to the generators of E. For p = 2 it is the rank variety: the
/// points α where the module is not free for Σ αᵢ(gᵢ − 1). For odd p, yᵢ stands for αᵢᵖ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variety {
    /// E, with a basis as its generators.
    pub subgroup: Group,
    /// The dimension, which is 0 if the module is free for E.
    pub dimension: usize,
    /// Ideals whose varieties, with the origin, have this one as their union; `None` if finding
    /// them is past a limit. They need not be prime, and an empty one stands for the whole space.
    pub ideals: Option<Vec<Vec<Polynomial>>>,
}

/// The support variety of a module, which by Quillen's theorem is glued from those on the maximal
/// elementary abelian subgroups.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Support {
    /// Its dimension: the rate of growth of a minimal resolution.
    pub complexity: usize,
    /// One for each conjugacy class of those subgroups, the largest first.
    pub varieties: Vec<Variety>,
}

/// The cyclic quotient that one generator adds.
struct Cyclic {
    degree: usize,
    leads: Vec<Monomial>,
    equations: Vec<Polynomial>,
}

/// A generator times a monomial.
type Multiple = (usize, Monomial);

impl Support {
    /// The support of `module`. Its group may be far larger than a stable category can hold.
    pub fn new(module: &Module, budget: &Budget) -> Result<Support> {
        let group = module.group().ok_or(stmod_modules::Error::NoGroup)?;
        let (prime, mut varieties) = (module.field().characteristic(), Vec::new());
        for subgroup in budget.enter(|| group.maximal_elementary_abelian(prime))? {
            varieties.push(Variety::new(&module.restrict(&subgroup)?, budget)?);
        }
        Ok(Support {
            complexity: varieties.iter().map(|variety| variety.dimension).max().unwrap_or(0),
            varieties,
        })
    }
}

impl Variety {
    fn new(module: &Module, budget: &Budget) -> Result<Variety> {
        let (subgroup, field) =
            (module.group().expect("it was restricted").clone(), module.field());
        let (rank, whole) = (subgroup.generators().len(), Some(vec![Vec::new()]));
        let category = StableCategory::with_budget(&subgroup, field, budget)?;
        let rep = category.condense(module)?.rep().projective_free();
        // Where it is free, its dimension is a multiple of p.
        if !rep.dimension().is_multiple_of(field.characteristic() as usize) {
            return Ok(Variety { subgroup, dimension: rank, ideals: whole });
        }
        // Shifts have the same support.
        let (_, [rep]) = stmod_stable::basic::smallest_shift([rep])?;
        let cohomology = Cohomology::new(&category)?;
        let mut own = ModuleCohomology::new(&cohomology, category.expand(&rep)?.module())?;
        own.complete(&mut |_| ())?;
        let series = own.series().expect("it is complete").clone();
        let dimension = series.pole_order();
        let ideals = match dimension {
            0 => Some(Vec::new()),
            _ if dimension == rank => whole,
            _ => match ideals(&cohomology, &mut own, &series) {
                Err(error) if error.is_limit() || matches!(error, Error::Stopped) => None,
                other => Some(other?),
            },
        };
        Ok(Variety { subgroup, dimension, ideals })
    }
}

/// The products of the `standard` multiples with the variables that have no other divisors, rising,
/// each with a variable and the place of the rest.
fn candidates(standard: &[Multiple], variables: usize) -> Vec<(Multiple, usize, usize)> {
    let products: BTreeSet<Multiple> =
        standard.iter().flat_map(|(i, m)| (0..variables).map(move |v| (*i, times(m, v)))).collect();
    let with_divisor = |(i, m): Multiple| {
        let places: Option<Vec<usize>> =
            (0..m.len()).map(|k| standard.binary_search(&(i, without(&m, k))).ok()).collect();
        let (variable, place) = (usize::from(m[0]), places?[0]);
        Some(((i, m), variable, place))
    };
    products.into_iter().filter_map(with_divisor).collect()
}

/// The ideals of the cyclic quotients of the cohomology of a projective-free module that have a
/// zero besides the origin.
fn ideals(
    cohomology: &Cohomology,
    own: &mut ModuleCohomology,
    series: &Series,
) -> Result<Vec<Vec<Polynomial>>> {
    let rep = own.profile.table().rep().clone();
    let (spheres, field) = (cohomology.spheres(rep.algebra()), rep.field());
    let (variables, step) = (Polynomials::new(spheres)?.variables, stride(field));
    let mut quotients: Vec<Cyclic> = Vec::new();
    // For each degree, the standard multiples and their cocycles.
    let mut levels: Vec<(Vec<Multiple>, Matrix)> = Vec::new();
    // Modulo the variables, the parameters act as exterior classes, which are nilpotent.
    let end = own.profile.end_of_generators()? + (step - 1) * variables.len();
    for degree in 0_usize.. {
        let classes = own.profile.classes(degree)?;
        let (mut multiples, mut cocycles) = (Vec::new(), classes.cocycles().row_range(0..0));
        if let Some((standard, lower)) = degree.checked_sub(step).map(|t| &levels[t]) {
            let products = multiply(spheres, (&rep, degree - step, lower), &variables)?;
            for (multiple, variable, place) in candidates(standard, variables.len()) {
                multiples.push(multiple);
                cocycles.append_rows(&products[variable].row(place));
            }
        }
        let values = classes.classify(&cocycles);
        let (kept, solver) = (values.independent_rows(), Solver::new(&values));
        for row in (0..multiples.len()).filter(|row| kept.binary_search(row).is_err()) {
            let mut relation = -solver.solve_left(&values.row(row)).expect("it is one of the rows");
            relation.set(0, row, 1);
            let (generator, lead) = &multiples[row];
            let own = multiples.partition_point(|multiple| multiple.0 < *generator)..row + 1;
            let monomials: Vec<Monomial> =
                multiples[own.clone()].iter().map(|m| m.1.clone()).collect();
            quotients[*generator].equations.push(Polynomial::from_row(
                &relation.col_range(own),
                0,
                &monomials,
            ));
            quotients[*generator].leads.push(lead.clone());
        }
        let mut standard: Vec<Multiple> = kept.iter().map(|&row| multiples[row].clone()).collect();
        let (mut basis, new) = (cocycles.select_rows(&kept), Subspace::span(&values).non_pivots());
        basis.append_rows(&classes.cocycles().select_rows(&new));
        for _ in &new {
            standard.push((quotients.len(), Monomial::new()));
            quotients.push(Cyclic { degree, leads: Vec::new(), equations: Vec::new() });
        }
        levels.push((standard, basis));
        let mut cones = Cones::default();
        quotients.iter().for_each(|q| cones.add(&q.leads, &vec![step; variables.len()], q.degree));
        if degree + 1 >= end && cones.have_series(series) {
            break;
        }
    }
    let is_power = |lead: &Monomial, v: usize| powers(lead).all(|power| power.0 == v);
    quotients
        .retain(|q| !(0..variables.len()).all(|v| q.leads.iter().any(|lead| is_power(lead, v))));
    let mut ideals: Vec<Vec<Polynomial>> = quotients.into_iter().map(|q| q.equations).collect();
    // An ideal that has all the equations of another adds nothing.
    ideals.sort_by_key(Vec::len);
    let mut needed: Vec<Vec<Polynomial>> = Vec::new();
    for ideal in ideals {
        if !needed.iter().any(|other| other.iter().all(|equation| ideal.contains(equation))) {
            needed.push(ideal);
        }
    }
    Ok(needed)
}
