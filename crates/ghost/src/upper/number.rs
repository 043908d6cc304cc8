//! No module in Thick⟨k⟩ is longer than the generating number, which theorems on the group bound.

use crate::ceiling::Ceiling;
use crate::context::Context;
use crate::proof::{Finding, UpperProof};
use crate::strategy::{Goal, Strategy};
use std::sync::Arc;
use stmod_modules::budget::work::Work;
use stmod_stable::Result;

/// Those theorems are unrefereed, so the other methods have this much of a start.
const DELAY: Work = 10_000_000;

/// The module must be in Thick⟨k⟩. The context goes once it has been used.
pub(crate) struct Number(pub(crate) Option<Context>);

impl Strategy for Number {
    fn cost(&mut self, _: Goal) -> Option<Work> {
        self.0.as_ref().map(|_| DELAY)
    }

    fn step(&mut self, goal: Goal) -> Result<Option<Finding>> {
        let Some(ceiling) = self.0.as_ref().map(Ceiling::new).transpose()? else { return Ok(None) };
        self.0 = None;
        let bound = ceiling.bound.filter(|&bound| goal.upper.is_none_or(|upper| bound < upper));
        Ok(bound.map(|bound| Finding::AtMost(bound, UpperProof::Number(Arc::new(ceiling)))))
    }
}
