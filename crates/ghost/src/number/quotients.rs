//! Witnesses that need no search: quotients of the group algebras of the p-subgroups.

use super::witness::Witness;
use crate::ceiling::Local;
use crate::certificate::Lower;
use crate::context::Context;
use crate::{Field, Group, Matrix, Module, Result};
use hashbrown::HashSet;
use stmod_modules::groups::listed::maximal_subgroups;

/// The radical length of a module for a p-group.
fn radical_length(module: &Module) -> usize {
    module.radical_series(&mut stmod_modules::rng(0)).len() - 1
}

/// For each normal subgroup ⟨c⟩ ≠ 1 of the p-group, kG/(c − 1)ⁿkG with n half its order, rounded
/// down. Its length is its radical length, which no smaller n and no central quotient passes.
pub(super) fn quotients<'a>(
    context: &'a Context,
    group: &'a Group,
) -> Result<impl Iterator<Item = Result<Witness>> + 'a> {
    let (elements, field): (_, Field) = (group.elements()?, context.category().field());
    let mut seen = HashSet::new();
    let normal = elements.conjugacy_classes()[1..].iter().filter_map(move |class| {
        let cyclic = elements.closure(&class[..1]);
        let (power, is_normal) =
            (cyclic.len() / 2, class.iter().all(|x| cyclic.binary_search(x).is_ok()));
        (is_normal && seen.insert(cyclic)).then_some((class, power))
    });
    Ok(normal.map(move |(class, power)| {
        context.budget().check_clock()?;
        let c = elements.permutation(class[0]);
        let block = Matrix::from_fn(field, power, power, |i, j| (j == i || j == i + 1).into());
        let subgroup = group.subgroup(vec![c.clone()])?;
        let module =
            Module::new_unchecked(Some(&subgroup), field, power, vec![block]).induce(group)?;
        let origin = match power {
            1 => "the quotient of the group algebra by a central subgroup".into(),
            _ => format!(
                "the quotient of the group algebra by (c − 1)^{power}, for a normal subgroup ⟨c⟩ of order {}",
                subgroup.order()
            ),
        };
        let (lower, subgroup) = (radical_length(&module), vec![c.to_string()]);
        Ok(Witness::new(module, lower, Lower::Quotient { subgroup, power }, origin))
    }))
}

/// The best that `witnesses` gives for any subgroup of the p-group `sylow`, if it is longer than
/// `lower`; none is longer than `upper`. A subgroup whose algebra has too short a radical series is
/// left out, with all below it.
pub(super) fn best_below(
    context: &Context,
    sylow: &Group,
    [mut lower, upper]: [usize; 2],
    witnesses: &mut dyn FnMut(&Group, usize) -> Result<Vec<Witness>>,
) -> Result<Option<Witness>> {
    let elements = sylow.elements()?;
    let (mut level, mut best) = (vec![Vec::from_iter(0..elements.len())], None);
    while !level.is_empty() {
        let mut next = Vec::new();
        for members in level {
            context.budget().check_clock()?;
            let generators = elements.generators_of(&members);
            let most =
                Local::new(elements, &generators, context.prime()).series.radical_length() - 1;
            if most.min(upper) <= lower {
                continue;
            }
            let group =
                sylow.subgroup(generators.iter().map(|&x| elements.permutation(x)).collect())?;
            for witness in witnesses(&group, lower)? {
                if witness.lower() > lower {
                    (lower, best) = (witness.lower(), Some(witness));
                }
            }
            // A proper subgroup has a shorter series.
            if most > lower + 1 {
                next.extend(maximal_subgroups(elements, &members, context.prime()));
            }
        }
        next.sort_unstable();
        next.dedup();
        level = next;
    }
    Ok(best)
}
