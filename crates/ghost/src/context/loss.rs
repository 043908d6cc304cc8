//! How much longer a module in the principal block can be than its restriction to a Sylow subgroup.
//! This is unrefereed; `docs/mathematics.md` has the proof.

use super::Context;
use std::fmt;
use stmod_modules::groups::listed::is_nilpotent;
use stmod_stable::Result;

/// A bound n for a Sylow subgroup gives `factor`·n + `extra` for the principal block. If it
/// holds for all modules and in two adjacent degrees, `extra` is not needed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Loss {
    pub(crate) factor: usize,
    extra: usize,
}

impl Loss {
    pub(crate) const NONE: Loss = Loss { factor: 1, extra: 0 };

    /// The centralisers of the elements of order p must be p-nilpotent.
    pub(crate) fn new(context: &Context) -> Result<Loss> {
        let (elements, prime, rank) =
            (context.elements()?, context.prime(), context.cohomology.p_rank());
        if is_nilpotent(elements, &Vec::from_iter(0..elements.len()), prime) {
            return Ok(Loss::NONE);
        }
        let sylow = elements.sylow(prime as u32);
        let fixed = |x: usize| sylow.iter().filter(|&&y| elements.commute(x, y)).count();
        // Each class has a member that is fully centralised, so all are if they agree.
        let is_even = |class: &Vec<usize>| {
            let mut counts = class.iter().filter(|x| sylow.contains(x)).map(|&x| fixed(x));
            let first = counts.next();
            counts.all(|count| Some(count) == first)
        };
        let mut classes =
            elements.conjugacy_classes().iter().filter(|class| elements.order(class[0]) == prime);
        Ok(match classes.all(is_even) {
            true => Loss { factor: 1, extra: rank - 1 },
            false => Loss { factor: rank, extra: 0 },
        })
    }

    pub(crate) fn apply(self, bound: usize) -> usize {
        self.factor * bound + self.extra
    }
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.factor {
            1 => write!(f, "at most {} more than", self.extra),
            factor => write!(f, "at most {factor} times"),
        }
    }
}
