//! Modules with no Tate cohomology at all. Nothing in Thick⟨k⟩ maps to one except stably by zero.

use crate::context::Context;
use crate::ends::End;
use crate::proof::{Finding, LowerProof};
use crate::strategy::{Goal, Strategy};
use crate::tower::universal_ghost;
use std::sync::Arc;
use stmod_modules::Rng;
use stmod_modules::budget::work::Work;
use stmod_stable::Result;
use stmod_stable::basic::{Morphism, PathTable, Rep, Resolution};

/// The range of the first ghost of the tower. Every second step widens it.
const FIRST_RANGE: usize = 2;

/// The work that a step waits for. The first finds parameters, which a tower often makes needless.
const SETUP: Work = 400_000;

/// That the module which `source` resolves is outside Thick⟨k⟩, if it has a stably non-zero map to
/// `candidate` and that has no cohomology.
pub(crate) fn test(
    context: &Context,
    source: &Resolution,
    candidate: &Rep,
) -> Result<Option<Finding>> {
    let mut end = End::new(&context.cohomology, candidate)?;
    if end.has_cohomology()? {
        return Ok(None);
    }
    let classes = source.classes(0, end.table())?;
    if classes.dimension() == 0 {
        return Ok(None);
    }
    let map = source.step(0)?.map(candidate, classes.cocycles(), 0);
    Ok(Some(Finding::Infinite(LowerProof::Acyclic(Arc::new((map, candidate.clone()))))))
}

/// Looks for such a candidate among the summands that a module reaches in its tower.
pub(crate) struct Acyclic {
    context: Context,
    source: Resolution,
    /// Summands that are still to be tested, each with the map to it and its height.
    frontier: Vec<(Rep, Morphism, usize)>,
    rng: Rng,
}

impl Acyclic {
    pub(crate) fn new(context: &Context, rep: &Rep, seed: u64) -> Acyclic {
        let frontier = vec![(rep.clone(), Morphism::identity(rep), 0)];
        Acyclic {
            context: context.clone(),
            source: Resolution::new(rep),
            frontier,
            rng: stmod_modules::rng(seed),
        }
    }
}

impl Strategy for Acyclic {
    fn cost(&mut self, goal: Goal) -> Option<Work> {
        (goal.may_be_infinite && !self.frontier.is_empty()).then_some(SETUP)
    }

    fn step(&mut self, _: Goal) -> Result<Option<Finding>> {
        let size = |&i: &usize| self.frontier[i].0.dimension() * (1 + self.frontier[i].2);
        let Some(place) = (0..self.frontier.len()).min_by_key(size) else { return Ok(None) };
        let (top, composite, height) = &self.frontier[place];
        if let Some(finding) = test(&self.context, &self.source, top)? {
            return Ok(Some(finding));
        }
        let window = self.context.spheres(top).window(FIRST_RANGE + height / 2);
        let (target, ghost) = universal_ghost(&self.context, top, window)?;
        let mut reached = Vec::new();
        for part in target.split(&mut self.rng)? {
            let composite = composite.then(&ghost).then(&part.projection);
            if !self.source.is_stably_zero(&composite, &PathTable::new(&part.rep)?)? {
                reached.push((part.rep, composite, height + 1));
            }
        }
        self.frontier.splice(place..=place, reached);
        Ok(None)
    }
}
