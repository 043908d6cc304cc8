//! Centralisers, normalisers, conjugacy and Sylow subgroups, in groups that are too large to list.

use num_bigint::BigUint;
use stmod_budget::Budget;

use super::backtrack::{Pattern, Search};
use super::listed::{self, Subgroup};
use super::{Group, Permutation, element_order};
use crate::{Elements, MAX_ELEMENTS, Result, Rng};

/// A group is listed if it has at most so many elements, or so many for each point.
const FEW_ELEMENTS: [u64; 2] = [1000, 20];

impl Group {
    /// The elements, if listing them costs less than a search.
    fn few_elements(&self) -> Option<&Elements> {
        let most = FEW_ELEMENTS[0].max(FEW_ELEMENTS[1] * self.degree() as u64);
        self.order_u64().filter(|&order| order <= most.min(MAX_ELEMENTS as u64))?;
        self.elements().ok()
    }

    fn on_members(&self, elements: &Elements, members: Vec<usize>) -> Result<Group> {
        Subgroup { generators: elements.generators_of(&members), members }.within(self)
    }

    /// The numbers of the elements of a `subgroup`.
    fn numbers(elements: &Elements, subgroup: &Group) -> Vec<usize> {
        let number = |x| elements.index_of(x).expect("it is a subgroup");
        elements.closure(&Vec::from_iter(subgroup.generators().iter().map(number)))
    }

    /// A uniform random element.
    #[doc(hidden)]
    pub fn random_element(&self, rng: &mut Rng) -> Permutation {
        self.chain().random(0, rng)
    }

    /// The subgroup that some elements generate. On many points, its chain is much quicker to make
    /// if a list has given its order.
    pub(super) fn span(&self, generators: Vec<Permutation>) -> Group {
        let subgroup = Group::new(generators);
        match self.few_elements().map(|all| Self::numbers(all, &subgroup).len()) {
            Some(order) => subgroup.of_order(order.into()),
            None => subgroup,
        }
    }

    /// This group with one more generator.
    fn with(&self, generator: Permutation) -> Group {
        Group::new([self.generators(), &[generator]].concat())
    }

    /// This group, without the generators that the others make redundant.
    fn irredundant(&self) -> Group {
        let mut generators = self.generators().to_vec();
        for place in (0..generators.len()).rev() {
            let generator = generators.remove(place);
            if !Group::new(generators.clone()).contains(&generator) {
                generators.insert(place, generator);
            }
        }
        Group::new(generators).of_order(self.order())
    }

    /// by⁻¹·`self`·by, generator for generator.
    #[must_use]
    pub fn conjugate(&self, by: &Permutation) -> Group {
        Group::new(self.generators().iter().map(|x| x.conjugate(by)).collect())
            .of_order(self.order())
    }

    /// Whether `element` conjugates this group into `other`.
    pub(super) fn is_taken_into(&self, other: &Group, element: &Permutation) -> bool {
        self.generators().iter().all(|x| other.contains(&x.conjugate(element)))
    }

    /// The subgroup of all that commutes with some `elements` of this group.
    ///
    /// ```
    /// use stmod_groups::Group;
    /// let centraliser = Group::named("S15")?.centraliser(&["(1,2,3,4,5)".parse()?])?;
    /// assert_eq!(centraliser.order_u64(), Some(5 * 3_628_800));
    /// # Ok::<(), stmod_groups::Error>(())
    /// ```
    pub fn centraliser(&self, elements: &[Permutation]) -> Result<Group> {
        self.check_contains(elements)?;
        self.commuting_with(elements)
    }

    /// The same for any permutations of the points of this group.
    pub(super) fn commuting_with(&self, elements: &[Permutation]) -> Result<Group> {
        let commutes = |g: &Permutation| elements.iter().all(|x| x.then(g) == g.then(x));
        if self.generators().iter().all(commutes) {
            return Ok(self.clone());
        }
        if let Some(all) = self.few_elements().filter(|_| elements.iter().all(|x| self.contains(x)))
        {
            let mut members = Vec::from_iter(0..all.len());
            for x in elements {
                let own = all.centraliser(all.index_of(x).expect("it is an element"));
                members.retain(|g| own.binary_search(g).is_ok());
            }
            return self.on_members(all, members);
        }
        let pattern = Pattern::of_list(self.degree(), elements);
        Search::new(self, [&pattern; 2], &commutes)?.subgroup()
    }

    /// The normaliser of a `subgroup`. Unless that is normal, its own elements are listed.
    pub fn normaliser(&self, subgroup: &Group) -> Result<Group> {
        self.check_contains(subgroup.generators())?;
        let normalises = |g: &Permutation| subgroup.is_taken_into(subgroup, g);
        if self.generators().iter().all(normalises) {
            return Ok(self.clone());
        }
        if let Some(all) = self.few_elements() {
            return self.on_members(all, all.normaliser(&Self::numbers(all, subgroup)));
        }
        let pattern = Pattern::of_subgroup(self.degree(), subgroup)?;
        Search::new(self, [&pattern; 2], &normalises)?.subgroup()
    }

    /// An element g with g⁻¹·`from`·g = `to`, if these subgroups are conjugate. Their own elements
    /// are listed.
    pub fn conjugator(&self, from: &Group, to: &Group) -> Result<Option<Permutation>> {
        [from, to].iter().try_for_each(|subgroup| self.check_contains(subgroup.generators()))?;
        if from.order() != to.order() {
            return Ok(None);
        }
        if let Some(all) = self.few_elements() {
            let (ours, theirs) = (Self::numbers(all, from), Self::numbers(all, to));
            return Ok(all.conjugators(&ours, &theirs).first().map(|&g| all.permutation(g)));
        }
        let [source, target] = [from, to].map(|group| Pattern::of_subgroup(self.degree(), group));
        Search::new(self, [&source?, &target?], &|g| from.is_taken_into(to, g))?.first()
    }

    /// The order of a Sylow subgroup for the prime `p`.
    pub fn sylow_order(&self, p: u32) -> BigUint {
        assert!(p > 1, "{p} is no prime");
        self.order() / coprime_part(self.order(), p)
    }

    /// A Sylow subgroup for the prime `p`: the group itself if it is one, and otherwise one with as
    /// few generators as can be. It depends only on the generators of the group.
    ///
    /// ```
    /// use stmod_groups::Group;
    /// let group = Group::named("M24")?;
    /// assert_eq!(group.normaliser(&group.sylow(3)?)?.order_u64(), Some(216));
    /// # Ok::<(), stmod_groups::Error>(())
    /// ```
    ///
    /// # Panics
    /// If `p` is not a prime.
    pub fn sylow(&self, p: u32) -> Result<Group> {
        assert!(crate::prime_factors(p as usize).len() == 1, "{p} is no prime");
        if self.is_p_group(p) {
            return Ok(self.clone());
        }
        match self.few_elements() {
            Some(all) => self.on_members(all, all.sylow(p)),
            None => Ok(self.sylow_above(&Group::new(Vec::new()), p)?.irredundant()),
        }
    }

    /// A Sylow subgroup that contains the p-subgroup `start`.
    fn sylow_above(&self, start: &Group, p: u32) -> Result<Group> {
        let (order, mut subgroup, rng) = (self.sylow_order(p), start.clone(), &mut crate::rng(0));
        while subgroup.order() < order {
            // Its index in its normaliser is divisible by p, so some element there will do.
            let normaliser = self.normaliser(&subgroup)?;
            subgroup = loop {
                Budget::current().check_clock()?;
                let x = normaliser.random_element(rng);
                let part = x.big_pow(&coprime_part(element_order(&x), p));
                if !subgroup.contains(&part) {
                    break subgroup.with(part);
                }
            };
        }
        Ok(subgroup)
    }

    /// An element that conjugates a p-`subgroup` into a `sylow` p-subgroup.
    #[doc(hidden)]
    pub fn into_sylow(&self, subgroup: &Group, sylow: &Group, p: u32) -> Result<Permutation> {
        if subgroup.generators().iter().all(|x| sylow.contains(x)) {
            return Ok(Permutation::identity(self.degree()));
        }
        Ok(self.conjugator(&self.sylow_above(subgroup, p)?, sylow)?.expect("by Sylow's theorem"))
    }

    /// One maximal elementary abelian p-subgroup from each conjugacy class, largest first. Its
    /// generators are a basis. A Sylow subgroup is listed.
    pub fn maximal_elementary_abelian(&self, p: u32) -> Result<Vec<Group>> {
        let listed = if self.few_elements().is_some() { self.clone() } else { self.sylow(p)? };
        let mut found: Vec<Group> = Vec::new();
        'subgroups: for basis in listed.elements()?.maximal_elementary_abelian(p) {
            let subgroup = listed::subgroup(&listed, &basis)?;
            if listed != *self && !found.is_empty() {
                let above = self.centraliser(subgroup.generators())?.sylow(p)?;
                if above.elements()?.p_rank(p) > basis.len() {
                    continue;
                }
                for other in &found {
                    if self.conjugator(&subgroup, other)?.is_some() {
                        continue 'subgroups;
                    }
                }
            }
            found.push(subgroup);
        }
        Ok(found)
    }

    /// An element g of each double coset `left`·g·`right`, with the number of cosets of `left` in
    /// it. Those cosets are listed.
    pub fn double_cosets(&self, left: &Group, right: &Group) -> Result<Vec<(Permutation, usize)>> {
        self.check_contains(right.generators())?;
        let cosets = self.coset_action(left)?.representatives;
        let key = |x: Permutation| left.chain().coset_representative(x);
        let mut unseen: hashbrown::HashSet<_> = cosets.iter().cloned().map(key).collect();
        let mut found = Vec::new();
        for first in cosets {
            Budget::current().check_clock()?;
            let (before, mut stack) = (unseen.len(), vec![first.clone()]);
            while let Some(x) = stack.pop() {
                if let Some(x) = unseen.take(&key(x)) {
                    stack.extend(right.generators().iter().map(|g| x.then(g)));
                }
            }
            found.extend((unseen.len() < before).then(|| (first, before - unseen.len())));
        }
        Ok(found)
    }
}

/// The greatest divisor of `n` that is prime to `p`.
fn coprime_part(mut n: BigUint, p: u32) -> BigUint {
    while &n % p == BigUint::ZERO {
        n /= p;
    }
    n
}
