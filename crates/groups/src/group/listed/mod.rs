//! Classes, subgroups and cosets of a group whose elements are numbered.

mod action;
mod cayley;
mod classes;
mod coprime;
mod cosets;
mod jennings;
mod p_subgroups;
mod subgroups;

pub use cayley::Cayley;
pub use classes::{Cyclic, class_numbers, cyclic_subgroups, least_field, regular, regular_classes};
pub use coprime::{condensers, large_subgroup};
pub use cosets::{Cosets, Moves};
pub use jennings::Jennings;
pub(crate) use p_subgroups::Frattini;
pub use p_subgroups::{
    composition_series, grow, is_nilpotent, maximal_subgroups, of_order, p_subgroup,
    subgroup_classes,
};
pub(crate) use subgroups::orbit;

use rand::Rng as _;

use crate::{Group, Result, Rng};

/// A subgroup, by the numbers of its generators and of its elements.
#[derive(Clone, Debug)]
pub struct Subgroup {
    /// The generators.
    pub generators: Vec<usize>,
    /// The elements. The identity comes first.
    pub members: Vec<usize>,
}

impl Subgroup {
    /// This subgroup of `group`, as a group of permutations.
    pub fn within(&self, group: &Group) -> Result<Group> {
        Ok(subgroup(group, &self.generators)?.of_order(self.members.len().into()))
    }
}

/// The subgroup that the elements with these numbers generate.
pub fn subgroup(group: &Group, generators: &[usize]) -> Result<Group> {
    let elements = group.elements()?;
    group.subgroup(generators.iter().map(|&x| elements.permutation(x)).collect())
}

/// One of `members`, at random.
pub fn pick(members: &[usize], rng: &mut Rng) -> usize {
    members[rng.random_range(0..members.len() as u64) as usize]
}

/// The primes that divide `n`, rising.
pub fn prime_divisors(n: usize) -> Vec<usize> {
    let mut primes = crate::prime_factors(n);
    primes.dedup();
    primes
}
