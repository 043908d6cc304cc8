//! The group of a certificate, read within the limits.

use crate::error::Checked;
use stmod_modules::budget::{Budget, Limit};
use stmod_modules::linalg::Field;
use stmod_modules::{Group, Permutation};

/// A generator is held with its inverse, several times over.
const BYTES_PER_POINT: u64 = 64;

pub(crate) fn check_group(group: &Group, field: Field, budget: &Budget) -> Checked<()> {
    let order = group.order_u64().unwrap_or(u64::MAX);
    budget.check(Limit::Order, order)?;
    let (prime, mut sylow) = (u64::from(field.characteristic()), 1);
    while (order / sylow).is_multiple_of(prime) {
        sylow *= prime;
    }
    Ok(budget.check(Limit::SylowOrder, sylow)?)
}

/// The group with these generators, if it is within the limits.
pub(crate) fn read_group(cycles: &[String], field: Field, budget: &Budget) -> Checked<Group> {
    let mut generators = Vec::new();
    for cycles in cycles {
        let permutation: Permutation = cycles.parse()?;
        let points = permutation.degree() as u64 * (generators.len() as u64 + 1);
        budget.check(Limit::Memory, BYTES_PER_POINT * points)?;
        generators.push(permutation);
    }
    let group = Group::new(generators);
    check_group(&group, field, budget).map(|()| group)
}
