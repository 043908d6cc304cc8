//! The search for a cover of a 2-group with a trace form, for Theorem 5.

mod forms;
mod recipes;
mod relations;

use super::local::{Bound, Local, weighted};
use crate::{Budget, Result};
use forms::System;
use hashbrown::HashSet;
use recipes::Presentation;
use relations::Edges;
use stmod_certificate::{Entries, LocalTheorem};
use stmod_modules::Elements;
use stmod_modules::groups::listed::Jennings;

/// For an element of a cover: its tables, its place in a hash table, and its share of a draw.
const BYTES_PER_ELEMENT: u64 = 300;

/// The logarithm of the order of the largest cover.
const MOST_BITS: u32 = 24;

/// Tries covers from the smallest up, while their costs stay below `work` nanoseconds or so, and
/// until the bound has come down from `upper` to `lower`. Each improvement goes to `found`, with the
/// generators of the group that it refers to.
pub(super) fn search<E: From<crate::Error>>(
    elements: &Elements,
    local: &Local,
    [lower, mut upper]: [usize; 2],
    mut work: u64,
    found: &mut dyn FnMut(&Local, Bound) -> std::result::Result<(), E>,
) -> std::result::Result<(), E> {
    let (rng, mut seen) = (&mut stmod_modules::rng(0), HashSet::new());
    let most = (work / 2000).max(2).ilog2().min(MOST_BITS);
    for recipe in recipes::draw(elements, local, most, &mut work, rng)? {
        let cost = 300 << recipe.bits;
        if upper <= lower || cost > work || !fits(BYTES_PER_ELEMENT << recipe.bits)? {
            continue;
        }
        work -= cost;
        let Presentation { edges: Edges { graph, relations, .. }, members } = &*recipe.presentation;
        let (cover, images) = relations::cover(graph, &recipe.labellings, recipe.exponent);
        let system = System::new(cover, &images, relations);
        // μ is not zero on the square of the socle. Covers with the same invariants are tried once.
        let is_deep = system.series.radical_length() >= 2 * local.series.radical_length() - 1;
        if !is_deep || !seen.insert((system.series.weights.clone(), system.classes)) {
            continue;
        }
        while upper > lower && system.cost() <= work && fits((system.classes as u64).pow(2) / 4)? {
            work -= system.cost();
            let Some(form) = system.solve(upper - 1, rng)? else { break };
            upper -= 1;
            let own = Local {
                graph: graph.clone(),
                series: Jennings::new(graph, 2),
                members: members.clone(),
            };
            let by_position = |labels: &Vec<u8>| {
                own.series.elements.iter().map(|&g| labels[g as usize]).collect()
            };
            let theorem = LocalTheorem::TraceForm {
                modulus: recipe.exponent,
                labels: recipe
                    .labellings
                    .iter()
                    .map(|own| own.iter().map(by_position).collect())
                    .collect(),
                series: weighted(&system.graph, &system.series),
                form: Entries::compact(&form),
            };
            let reason = format!(
                "a cover of order 2^{} has a trace form (Theorem 5, unrefereed)",
                recipe.bits
            );
            found(&own, Bound { value: upper, theorem, reason })?;
        }
    }
    Ok(())
}

fn fits(bytes: u64) -> Result<bool> {
    let budget = Budget::current();
    budget.check_clock()?;
    Ok(budget.check_memory("a cover", bytes).is_ok())
}
