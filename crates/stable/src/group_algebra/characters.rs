//! Brauer characters.
//!
//! A root of unity is lifted as in GAP: the root of the Conway polynomial of GF(q) goes to E(q − 1).
//! Past the fields that have one, a root is chosen, if no other choice can conflict with it.

use super::classes::constituents;
use super::element_matrix;
use crate::{Budget, Result};
use std::collections::BTreeMap;
use std::fmt;
use stmod_linalg::{Field, Poly};
use stmod_modules::groups::listed::{prime_divisors, regular};
use stmod_modules::{Group, Module, Permutation};

/// An integer combination of roots of unity, in a normal form. It prints as GAP reads it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cyclotomic(Vec<i64>);

impl Cyclotomic {
    /// The sum of `terms[j]`·ζʲ, for ζ = exp(2πi/n) and n the number of terms.
    fn new(mut terms: Vec<i64>) -> Cyclotomic {
        for p in prime_divisors(terms.len()) {
            while terms.len().is_multiple_of(p) {
                let (n, step) = (terms.len(), terms.len() / p);
                let part = (1..)
                    .map(|a| p.pow(a))
                    .take_while(|q| n.is_multiple_of(*q))
                    .last()
                    .unwrap_or(p);
                let coset = |j: usize| (0..p).map(move |t| (j + t * step) % n);
                // The roots in a coset have the sum 0, so one of them can go.
                for j in (0..n).filter(|j| j % part / (part / p) == usize::from(p == 2)) {
                    let c = terms[j];
                    let others = Vec::from_iter(coset(j).skip(1).map(|k| terms[k]));
                    let is_flat = part == p && p > 2 && others.iter().all(|&x| x == others[0]);
                    coset(j).for_each(|k| terms[k] -= if is_flat { others[0] } else { c });
                }
                if (0..n).any(|j| j % p != 0 && terms[j] != 0) {
                    break;
                }
                terms = terms.into_iter().step_by(p).collect();
            }
        }
        Cyclotomic(terms)
    }

    /// The value, if it is rational.
    pub fn integer(&self) -> Option<i64> {
        (self.0.len() == 1).then(|| self.0[0])
    }

    /// The coefficients of the powers of exp(2πi/n), for the least n that will do.
    pub fn coefficients(&self) -> &[i64] {
        &self.0
    }
}

impl fmt::Display for Cyclotomic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(n) = self.integer() {
            return write!(f, "{n}");
        }
        for (place, (j, &c)) in self.0.iter().enumerate().filter(|term| *term.1 != 0).enumerate() {
            f.write_str(if c < 0 {
                "-"
            } else if place > 0 {
                "+"
            } else {
                ""
            })?;
            match (c.abs(), j) {
                (c, 0) => write!(f, "{c}")?,
                (1, _) => write!(f, "E({})", self.0.len())?,
                (c, _) => write!(f, "{c}*E({})", self.0.len())?,
            }
            if j > 1 {
                write!(f, "^{j}")?;
            }
        }
        Ok(())
    }
}

/// The Brauer characters of some modules.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Characters {
    /// The p-regular classes by rising order: an element, its order, and the size of the class.
    pub classes: Vec<(Permutation, usize, usize)>,
    /// A row for each module. A value is `None` if it depends on a lift that is not fixed.
    pub values: Vec<Vec<Option<Cyclotomic>>>,
}

/// The polynomial f(xᵉ) modulo another, given xᵉ.
fn compose(f: &Poly, power: &Poly, modulus: &Poly) -> Poly {
    let step =
        |sum: Poly, &c| (&(&sum * power) + &Poly::new(f.field(), vec![c])).div_rem(modulus).1;
    f.coefficients().iter().rev().fold(Poly::zero(f.field()), step)
}

/// For each order n, the least polynomial of the root that goes to E(n), and whether that is fixed.
/// The `orders` rise, and come with all their divisors.
fn roots(field: Field, orders: &[usize]) -> BTreeMap<usize, (Poly, bool)> {
    let (mut roots, x) = (BTreeMap::<usize, (Poly, bool)>::new(), Poly::x(field));
    for &n in orders {
        let mut factors = Vec::from_iter(
            (&x.pow(n as u64) - &Poly::one(field)).factor().into_iter().map(|f| f.0),
        );
        let is_root = |f: &Poly, p: usize| x.pow_mod((n / p) as u64, f) == Poly::one(field);
        factors.retain(|f| !prime_divisors(n).into_iter().any(|p| is_root(f, p)));
        let degree = factors[0].degree().unwrap_or(1) as u32;
        let large = u64::from(field.order()).checked_pow(degree).and_then(|q| Field::new(q).ok());
        let fits = |f: &&Poly| match large {
            Some(large) => {
                let embedded =
                    f.coefficients().iter().map(|&c| large.embed(field, c).expect("it extends k"));
                Poly::new(large, embedded.collect())
                    .evaluate(large.exp(u64::from(large.order() - 1) / n as u64))
                    == 0
            }
            None => prime_divisors(n).into_iter().all(|p| {
                let (below, is_fixed) = &roots[&(n / p)];
                *is_fixed && compose(below, &x.pow_mod(p as u64, f), f).is_zero()
            }),
        };
        let is_shared = |p: &usize| orders.iter().any(|m| m % p == 0 && n % m != 0 && m % n != 0);
        let is_free =
            large.is_some() || prime_divisors(n).into_iter().filter(is_shared).count() <= 1;
        let found = factors.iter().find(fits).filter(|_| is_free);
        let root = (found.unwrap_or(&factors[0]).clone(), found.is_some());
        roots.insert(n, root);
    }
    roots
}

impl Characters {
    /// The characters of `modules` for `group` over `field`. The elements are listed.
    pub fn new(group: &Group, field: Field, modules: &[Module]) -> Result<Characters> {
        let own = Module::trivial(group, field);
        modules.iter().try_for_each(|module| own.check_compatible(module))?;
        let elements = group.elements()?;
        let mut classes =
            Vec::from_iter(regular(elements, field).map(|c| (elements.order(c[0]), c.len(), c[0])));
        classes.sort_unstable();
        let mut orders = Vec::from_iter(classes.iter().map(|class| class.0));
        orders.dedup();
        let (roots, mut values) = (roots(field, &orders), vec![Vec::new(); modules.len()]);
        // For an order and an irreducible polynomial, the exponents of its zeros.
        let mut zeros = BTreeMap::new();
        for &(n, _, x) in &classes {
            let (root, is_fixed) = &roots[&n];
            for (module, row) in modules.iter().zip(&mut values) {
                Budget::current().check_matrix(field, module.dimension(), module.dimension())?;
                let mut terms = vec![0; n];
                for (factor, count) in constituents(&element_matrix(elements, module, x), n) {
                    let is_zero = |&j: &usize| {
                        compose(&factor, &Poly::x(field).pow_mod(j as u64, root), root).is_zero()
                    };
                    let exponents = zeros
                        .entry((n, factor.coefficients().to_vec()))
                        .or_insert_with(|| Vec::from_iter((0..n).filter(is_zero)));
                    exponents.iter().for_each(|&j| terms[j] += count as i64);
                }
                row.push(
                    Some(Cyclotomic::new(terms))
                        .filter(|value| *is_fixed || value.integer().is_some()),
                );
            }
        }
        let classes = classes.into_iter().map(|(n, size, x)| (elements.permutation(x), n, size));
        Ok(Characters { classes: classes.collect(), values })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_of_roots_have_the_least_conductor() {
        let sum = |n: usize, exponents: &[usize]| {
            Cyclotomic::new(
                (0..n).map(|j| exponents.iter().filter(|&&e| e == j).count() as i64).collect(),
            )
        };
        assert_eq!(sum(15, &[1, 2, 4, 7, 8, 11, 13, 14]).integer(), Some(1));
        assert_eq!(sum(12, &[6, 6, 4, 8]).integer(), Some(-3));
        assert_eq!(sum(15, &[8, 13, 2, 7]).to_string(), "-E(5)-E(5)^4");
        assert_eq!(sum(9, &[3, 1, 4, 7]), sum(3, &[1]));
        assert_eq!(sum(8, &[1, 7]).to_string(), "E(8)-E(8)^3");
    }
}
