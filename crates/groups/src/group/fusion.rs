//! The subgroups and elements that control fusion in a Sylow subgroup P.
//!
//! By Alperin's theorem, in Goldschmidt's form, an element that conjugates a subgroup of P into P is
//! a product of elements that normalise P or an *essential* subgroup Q: one for which N_P(Q) is a
//! Sylow subgroup of N(Q), and N(Q)/Q has a strongly p-embedded subgroup.
//!
//! Let K be the kernel of N(Q) on Q/Φ(Q). If p does not divide |K/Q|, then Q is *centric*, and
//! N_P(Q)/Q acts faithfully there. Otherwise K/Q holds every element of order p of N(Q)/Q, which has
//! no normal p-subgroup; so C(Q) is no p-group, and Q is *closed*: it is C_P(C(Q)).

use hashbrown::HashSet;
use stmod_budget::Budget;

use super::listed::{Frattini, Subgroup};
use super::{Group, Permutation};
use crate::{Elements, Result};

/// So many random elements in a row must fail to come from a larger subgroup before one is kept.
const PATIENCE: usize = 24;

/// Generators of the fusion in a Sylow subgroup.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fusion {
    /// The Sylow subgroup P.
    pub sylow: Group,
    /// Subgroups of P, the largest first, each with some elements that normalise it.
    pub automorphisms: Vec<(Group, Vec<Permutation>)>,
}

/// The subgroups of P that have been met, with their conjugates.
struct Classes<'a> {
    sylow: &'a Group,
    elements: &'a Elements,
    prime: usize,
    seen: HashSet<Vec<usize>>,
}

impl Classes<'_> {
    fn is_new(&mut self, members: &[usize]) -> bool {
        self.elements.add_class(members, &mut self.seen)
    }

    fn group(&self, members: Vec<usize>) -> Result<Group> {
        Subgroup { generators: self.elements.generators_of(&members), members }.within(self.sylow)
    }

    /// The centric subgroups that may be essential, and P. A subgroup above a centric one is centric.
    fn centric(&mut self) -> Result<Vec<Vec<usize>>> {
        let elements = self.elements;
        let (mut pending, mut found) = (vec![Vec::from_iter(0..elements.len())], Vec::new());
        while let Some(members) = pending.pop() {
            Budget::current().check_clock()?;
            let frattini = Frattini::new(elements, &members, self.prime);
            let outside = elements.mask(&members);
            if !outside.iter_zeros().any(|x| frattini.is_centralised_by(elements, x)) {
                found.push(members);
            }
            for maximal in frattini.maximal_subgroups() {
                let centralises = |x| maximal.iter().rev().all(|&y| elements.commute(x, y));
                if self.is_new(&maximal) && !elements.mask(&maximal).iter_zeros().any(centralises) {
                    pending.push(maximal);
                }
            }
        }
        Ok(found)
    }

    /// The closed subgroups whose centralisers in `group` are no p-groups.
    fn closed(&mut self, group: &Group) -> Result<Vec<Vec<usize>>> {
        let (elements, prime) = (self.elements, self.prime);
        let all = Vec::from_iter((0..elements.len()).map(|x| elements.permutation(x)));
        // Subgroups to be closed, each with a group that holds its centraliser.
        let (mut pending, mut found) = (vec![(vec![0], group.clone())], Vec::new());
        let mut tried = HashSet::new();
        while let Some((members, above)) = pending.pop() {
            let generators = elements.generators_of(&members).into_iter().map(|x| all[x].clone());
            let centraliser = above.commuting_with(&Vec::from_iter(generators))?;
            let is_fixed = |&x: &usize| {
                centraliser.generators().iter().all(|g| g.then(&all[x]) == all[x].then(g))
            };
            let closure = Vec::from_iter((0..all.len()).filter(is_fixed));
            if centraliser.is_p_group(prime as u32) || !self.is_new(&closure) {
                continue;
            }
            for larger in elements.extensions(&closure, prime) {
                if elements.add_class(&larger, &mut tried) {
                    pending.push((larger, centraliser.clone()));
                }
            }
            found.extend((closure.len() > 1).then_some(closure));
        }
        Ok(found)
    }
}

impl Group {
    /// The fusion for the prime `p`. Conjugation from any subgroup of P into P is a composite of
    /// that by elements of P, and of restrictions of the automorphisms that are listed.
    ///
    /// The elements of P are listed, and those of the group are not.
    pub fn fusion(&self, p: u32) -> Result<Fusion> {
        self.alperin(p, false)
    }

    /// As [`fusion`](Self::fusion), but every element that conjugates a subgroup other than 1 into P
    /// is itself such a product. That is needed when centralisers act on a module.
    pub fn fusion_with_centralisers(&self, p: u32) -> Result<Fusion> {
        self.alperin(p, true)
    }

    fn alperin(&self, p: u32, is_exact: bool) -> Result<Fusion> {
        let (sylow, mut automorphisms) = (self.sylow(p)?, Vec::new());
        let elements = sylow.elements()?;
        if elements.len() == 1 || sylow == *self {
            return Ok(Fusion { sylow, automorphisms });
        }
        let mut classes = Classes { sylow: &sylow, elements, prime: p as usize, seen: [].into() };
        let mut candidates = vec![Vec::from_iter(0..elements.len())];
        if !self.generators().iter().all(|g| sylow.is_taken_into(&sylow, g)) {
            candidates = classes.centric()?;
            if is_exact {
                classes.seen.clear();
                let closed = classes.closed(self)?;
                classes.seen.clear();
                candidates.extend(closed);
                candidates.retain(|members| classes.is_new(members));
            }
        }
        candidates.sort_by_key(|members| std::cmp::Reverse(members.len()));
        for members in candidates {
            let above = elements.normaliser(&members);
            let (subgroup, above) = (classes.group(members)?, classes.group(above)?);
            let normaliser = self.normaliser(&subgroup)?;
            if normaliser.sylow_order(p) == above.order() {
                let known = match is_exact || normaliser.order() == above.order() {
                    true => above.clone(),
                    false => {
                        let centraliser = normaliser.centraliser(subgroup.generators())?;
                        normaliser.span([above.generators(), centraliser.generators()].concat())
                    }
                };
                let needed = normaliser.essential_elements(&subgroup, &above, known)?;
                automorphisms.extend((!needed.is_empty()).then_some((subgroup, needed)));
            }
        }
        Ok(Fusion { sylow, automorphisms })
    }

    /// Elements that generate this normaliser of Q together with `known`, and with some that
    /// conjugate a larger subgroup than Q within its Sylow subgroup `above`.
    fn essential_elements(
        &self,
        subgroup: &Group,
        above: &Group,
        mut known: Group,
    ) -> Result<Vec<Permutation>> {
        let (elements, rng) = (above.elements()?, &mut crate::rng(0));
        let number = |x| elements.index_of(x).expect("it is a subgroup");
        let members = elements.closure(&Vec::from_iter(subgroup.generators().iter().map(number)));
        let (mut covered, mut cosets) = (elements.mask(&members), Vec::new());
        while let Some(x) = covered.first_zero() {
            members.iter().for_each(|&y| covered.set(elements.mul(y, x), true));
            cosets.push(elements.permutation(x));
        }
        let mut needed = Vec::new();
        // A proper subgroup misses at least half of the elements.
        while known.order() < self.order() {
            Budget::current().check_clock()?;
            let outside = std::iter::repeat_with(|| self.random_element(rng));
            let mut tries = Vec::from_iter(outside.filter(|g| !known.contains(g)).take(PATIENCE));
            let extends = |g: &Permutation| cosets.iter().any(|x| above.contains(&x.conjugate(g)));
            let place = tries.iter().position(extends).unwrap_or_else(|| {
                // One of large order leaves fewer to be added.
                let best = (0..PATIENCE).max_by_key(|&i| super::element_order(&tries[i]));
                needed.extend(best.map(|i| tries[i].clone()));
                best.unwrap_or(0)
            });
            known = self.span([known.generators(), &[tries.swap_remove(place)]].concat());
        }
        Ok(needed)
    }
}
