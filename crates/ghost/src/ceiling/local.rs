//! The theorems on p-groups, by traces. They are unrefereed; `docs/traces.md` has the proofs.

use super::{lie, regular};
use crate::Result;
use stmod_certificate::{LocalTheorem, Weighted};
use stmod_modules::Elements;
use stmod_modules::groups::listed::{Cayley, Jennings};

/// A p-group on some generators, with its series.
#[derive(Clone, Debug)]
pub(crate) struct Local {
    pub graph: Cayley,
    pub series: Jennings,
    /// The number of each element in the list of a larger group.
    pub members: Vec<usize>,
}

/// A bound, with its theorem and one line on that.
pub(super) struct Bound {
    pub value: usize,
    pub theorem: LocalTheorem,
    pub reason: String,
}

impl Local {
    pub fn new(elements: &Elements, generators: &[usize], prime: usize) -> Local {
        let (graph, members) =
            Cayley::of_orbit(0, generators.len(), |g, s| elements.mul(g, generators[s]));
        Local { series: Jennings::new(&graph, prime), graph, members }
    }

    /// The best bound of the theorems that need no search for a cover.
    pub(super) fn bound(&self) -> Result<Bound> {
        let Local { graph, series, .. } = self;
        let (order, length) = (graph.order(), series.radical_length());
        let bound = |value, theorem, reason: &str| Bound { value, theorem, reason: reason.into() };
        let is_central =
            |&g: &usize| (0..graph.rank()).all(|s| graph.commutator(g, graph.times(0, s)) == 0);
        if series.prime == 2
            && (0..order).filter(is_central).count() == 2
            && (0..order).any(|g| graph.pow(g, order / 4) != 0)
        {
            let reason = "the 2-group has maximal class (Theorem 4, unrefereed)";
            return Ok(bound(order / 4 + 1, LocalTheorem::MaximalClass, reason));
        }
        if let Some((depth, theorem)) = regular::deepest(graph, series).filter(|cover| cover.0 > 2)
        {
            let reason = format!(
                "the radical length is {length}, and a regular cover agrees below degree {depth} (Theorem 2, unrefereed)"
            );
            return Ok(bound(length - depth.div_ceil(2), theorem, &reason));
        }
        if series.prime > 2 {
            let reason = "two less than the radical length, as p is odd (Theorem 1, unrefereed)";
            return Ok(bound(length - 2, LocalTheorem::OddPrime, reason));
        }
        let reason =
            "two less than the radical length, as the Lie algebra has (H) (Theorem 3, unrefereed)";
        Ok(match lie::free_action(graph, series)? {
            Some(theorem) => bound(length - 2, theorem, reason),
            None => bound(length - 1, LocalTheorem::Radical, "one less than the radical length"),
        })
    }
}

/// The basis of a series, as a certificate has it.
pub(super) fn weighted(graph: &Cayley, series: &Jennings) -> Vec<Weighted> {
    let step = |(&g, &weight)| Weighted { word: graph.word(g), weight };
    series.basis.iter().zip(&series.weights).map(step).collect()
}
