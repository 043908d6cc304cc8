//! Upper bounds for the generating number, by theorems on the group.

mod covers;
mod lie;
mod local;
mod regular;

use crate::context::principal_block::obstacle;
use crate::context::{Context, Loss};
use crate::{Module, Result};
pub(crate) use local::Local;
use local::{Bound, weighted};
use stmod_certificate::{NumberCertificate, Theorem};
use stmod_modules::Elements;
use stmod_modules::groups::listed::is_nilpotent;

#[derive(Clone, Debug)]
pub(crate) struct Ceiling {
    pub(crate) bound: Option<usize>,
    pub(crate) reason: String,
    pub(crate) theorem: Theorem,
    /// How the bound comes from one for a Sylow subgroup.
    loss: Loss,
}

impl Ceiling {
    fn at(bound: usize, theorem: Theorem, reason: &str) -> Ceiling {
        Ceiling { bound: Some(bound), reason: reason.into(), theorem, loss: Loss::NONE }
    }

    /// The bound for a group from that for its Sylow subgroup `local`.
    fn of_sylow(elements: &Elements, local: &Local, loss: Loss, bound: Bound) -> Ceiling {
        let Local { graph, series, members } = local;
        let cycles = |s| elements.permutation(members[graph.times(0, s)]).to_string();
        let (generators, series) =
            ((0..graph.rank()).map(cycles).collect(), weighted(graph, series));
        let prefix = match loss {
            Loss::NONE if members.len() == elements.len() => String::new(),
            Loss::NONE => "for a Sylow subgroup, which has a normal complement, ".into(),
            _ if loss.factor == 1 => {
                "the bound for a Sylow subgroup holds (an unrefereed theorem): ".into()
            }
            _ => format!(
                "it is {loss} that of a Sylow subgroup (an unrefereed theorem), for which: "
            ),
        };
        let theorem = Theorem::Sylow { generators, series, theorem: bound.theorem };
        Ceiling {
            loss,
            ..Ceiling::at(loss.factor * bound.value, theorem, &format!("{prefix}{}", bound.reason))
        }
    }

    pub(crate) fn is_infinite(&self) -> bool {
        matches!(self.theorem, Theorem::Infinite(_))
    }

    /// What follows from the group alone, at once.
    pub(crate) fn new(context: &Context) -> Result<Ceiling> {
        let (elements, prime) = (context.elements()?, context.prime());
        let sylow = elements.sylow(prime as u32);
        if sylow.len() == 1 {
            let reason = "p does not divide the order, so every module is projective";
            return Ok(Ceiling::at(0, Theorem::CyclicSylow, reason));
        }
        if let Some(x) = obstacle(context)? {
            let x = elements.permutation(x).to_string();
            let reason = format!(
                "the centraliser of {x}, of order {prime}, is not {prime}-nilpotent (an unrefereed theorem)"
            );
            return Ok(Ceiling {
                bound: None,
                reason,
                theorem: Theorem::Infinite(x),
                loss: Loss::NONE,
            });
        }
        let count = |order| sylow.iter().filter(|&&x| elements.order(x) == order).count();
        if count(sylow.len()) > 0 {
            let reason = "half the order of a cyclic Sylow subgroup";
            return Ok(Ceiling::at(sylow.len() / 2, Theorem::CyclicSylow, reason));
        }
        let is_nilpotent = is_nilpotent(elements, &Vec::from_iter(0..elements.len()), prime);
        let meets_trivially = || {
            let normaliser = elements.normaliser(&sylow);
            let normalises = |g: &usize| normaliser.binary_search(g).is_ok();
            sylow[1..].iter().all(|&t| elements.centraliser(t).iter().all(normalises))
        };
        if !is_nilpotent && sylow.len() == 4 && meets_trivially() {
            let reason = "Thick⟨k⟩ is that of A4, whose modules have length at most 2 (an unrefereed theorem)";
            return Ok(Ceiling::at(2, Theorem::KleinFour, reason));
        }
        let odd_core = || {
            let is_odd = |class: &&Vec<usize>| {
                elements.order(class[0]) % 2 == 1 && elements.closure(class).len() % 2 == 1
            };
            elements.conjugacy_classes().iter().filter(is_odd).map(Vec::len).sum::<usize>()
        };
        if sylow.len() == 8 && count(4) == 2 && 24 * odd_core() == elements.len() {
            let reason = "Thick⟨k⟩ is that of S4, whose modules have two layers, of lengths at most 2 and 3 (an unrefereed theorem)";
            return Ok(Ceiling::at(5, Theorem::SymmetricFour, reason));
        }
        let local = Local::new(elements, &elements.generators_of(&sylow), prime);
        Ok(Ceiling::of_sylow(elements, &local, Loss::new(context)?, local.bound()?))
    }

    /// For p = 2, gives `found` each better bound from a cover of the Sylow subgroup, down to `lower`.
    /// It takes about `work` nanoseconds.
    pub(crate) fn by_covers<E: From<crate::Error>>(
        &self,
        context: &Context,
        lower: usize,
        work: u64,
        found: &mut dyn FnMut(Ceiling) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let (lower, upper) = (lower / self.loss.factor, self.bound.unwrap_or(0) / self.loss.factor);
        if upper <= lower || context.prime() != 2 || !matches!(self.theorem, Theorem::Sylow { .. })
        {
            return Ok(());
        }
        let elements = context.elements()?;
        let local = Local::new(elements, &elements.generators_of(&elements.sylow(2)), 2);
        covers::search(elements, &local, [lower, upper], work, &mut |local, bound| {
            found(Ceiling::of_sylow(elements, local, self.loss, bound))
        })
    }

    /// The certificate for the group and the field of `module`.
    pub(crate) fn certificate(&self, module: &Module) -> NumberCertificate {
        let group = module.group().expect("a witness has a group");
        NumberCertificate::new(group, module.field(), self.bound, self.theorem.clone())
    }
}
