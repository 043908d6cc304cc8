//! Classes and subgroups of a group whose elements are numbered.

use bitvec::prelude::*;
use hashbrown::HashSet;

use crate::Elements;

impl Elements {
    fn conjugate_by_generator(&self, i: usize, s: usize) -> usize {
        self.times_generator(self.inverse(self.times_generator(self.inverse(i), s)), s)
    }

    pub(crate) fn mask(&self, elements: &[usize]) -> BitVec {
        let mut mask = bitvec![0; self.len()];
        elements.iter().for_each(|&i| mask.set(i, true));
        mask
    }

    /// The conjugacy classes, each rising, in order of their least elements.
    pub fn conjugacy_classes(&self) -> &[Vec<usize>] {
        self.classes.get_or_init(|| {
            let mut seen = bitvec![0; self.len()];
            let step = |i, s| self.conjugate_by_generator(i, s);
            let orbits = (0..self.len()).map(|i| orbit(i, self.generator_count(), step, &mut seen));
            orbits.filter(|class| !class.is_empty()).collect()
        })
    }

    /// The elements of the subgroup with these generators, rising.
    pub fn closure(&self, generators: &[usize]) -> Vec<usize> {
        let step = |i, s: usize| self.mul(i, generators[s]);
        orbit(0, generators.len(), step, &mut bitvec![0; self.len()])
    }

    /// An irredundant generating set of the subgroup that the elements generate.
    ///
    /// For a p-group it is as small as possible.
    pub fn generators_of(&self, elements: &[usize]) -> Vec<usize> {
        let mut generators = Vec::new();
        let mut reached = self.mask(&[0]);
        for &i in elements {
            if !reached[i] {
                generators.push(i);
                reached = self.mask(&self.closure(&generators));
            }
        }
        for place in (0..generators.len()).rev() {
            let generator = generators.remove(place);
            if self.closure(&generators).len() < reached.count_ones() {
                generators.insert(place, generator);
            }
        }
        generators
    }

    /// The elements that commute with element `i`, rising.
    pub fn centraliser(&self, i: usize) -> Vec<usize> {
        let conjugates = self.along_tree(i, |x, s| self.conjugate_by_generator(x, s));
        (0..self.len()).filter(|&g| conjugates[g] as usize == i).collect()
    }

    /// The elements that normalise the subgroup with these `members`, rising.
    #[doc(hidden)]
    pub fn normaliser(&self, members: &[usize]) -> Vec<usize> {
        self.conjugators(members, members)
    }

    /// The elements that conjugate the subgroup with the members `from` into that with `to`, rising.
    pub(crate) fn conjugators(&self, from: &[usize], to: &[usize]) -> Vec<usize> {
        let (inside, mut found) = (self.mask(to), Vec::from_iter(0..self.len()));
        for generator in self.generators_of(from) {
            let conjugates = self.along_tree(generator, |x, s| self.conjugate_by_generator(x, s));
            found.retain(|&g| inside[conjugates[g] as usize]);
        }
        found
    }

    /// Adds the conjugates of the subgroup with these `members` to `seen`, each as a mask, and says
    /// whether they are new.
    pub(crate) fn add_class(&self, members: &[usize], seen: &mut HashSet<Vec<usize>>) -> bool {
        let (before, mut stack) = (seen.len(), vec![members.to_vec()]);
        while let Some(members) = stack.pop() {
            if seen.insert(self.mask(&members).into_vec()) {
                let moved =
                    |s| members.iter().map(|&x| self.conjugate_by_generator(x, s)).collect();
                stack.extend((0..self.generator_count()).map(moved));
            }
        }
        seen.len() > before
    }

    /// The subgroups in which the one with these `members` is normal of index `prime`.
    pub(crate) fn extensions(&self, members: &[usize], prime: usize) -> Vec<Vec<usize>> {
        let (inside, generators) = (self.mask(members), self.generators_of(members));
        let (mut covered, mut found) = (inside.clone(), Vec::new());
        for x in self.normaliser(members) {
            if !covered[x] && inside[self.pow(x, prime)] {
                let larger = self.closure(&[&generators[..], &[x]].concat());
                larger.iter().for_each(|&y| covered.set(y, true));
                found.push(larger);
            }
        }
        found
    }

    /// The elements of a Sylow subgroup for the prime `p`, rising.
    pub fn sylow(&self, p: u32) -> Vec<usize> {
        let p = p as usize;
        let (mut generators, mut subgroup) = (Vec::new(), vec![0]);
        // Every conjugate of each generator.
        let mut conjugates: Vec<Vec<u32>> = Vec::new();
        // A p-subgroup that is not a Sylow subgroup has index divisible by p in its normaliser.
        while (self.len() / subgroup.len()).is_multiple_of(p) {
            if subgroup.len() == 1 && p.pow(self.len().ilog(p)) == self.len() {
                return (0..self.len()).collect();
            }
            let inside = self.mask(&subgroup);
            if let Some(&last) = generators.last() {
                conjugates.push(self.along_tree(last, |x, s| self.conjugate_by_generator(x, s)));
            }
            let extends = |&g: &usize| {
                conjugates.iter().all(|all| inside[all[g] as usize]) && inside[self.pow(g, p)]
            };
            generators.push(inside.iter_zeros().find(extends).expect("by Sylow's theorem"));
            subgroup = self.closure(&generators);
        }
        subgroup
    }

    /// The largest r such that the group has a subgroup Cpʳ, for the prime `p`.
    pub fn p_rank(&self, p: u32) -> usize {
        let mut candidates = self.sylow(p);
        candidates.retain(|&x| x != 0 && self.pow(x, p as usize) == 0);
        let mut largest = 1;
        self.grow_elementary(p as usize, &[0], candidates, &mut largest);
        largest.ilog(p as usize) as usize
    }

    /// A basis of each maximal elementary abelian p-subgroup, up to conjugacy, largest first.
    pub fn maximal_elementary_abelian(&self, p: u32) -> Vec<Vec<usize>> {
        let mut of_order_p = self.sylow(p);
        of_order_p.retain(|&x| x != 0 && self.pow(x, p as usize) == 0);

        // What lies in every maximal one that holds `members`.
        let close = |members: &[usize]| -> Vec<usize> {
            let mut near = of_order_p.clone();
            near.retain(|&x| members.iter().all(|&y| self.commute(x, y)));
            near.iter().copied().filter(|&x| near.iter().all(|&y| self.commute(x, y))).collect()
        };
        let (mut pending, mut seen) = (vec![close(&[])], HashSet::new());
        let mut maximal = Vec::new();
        while let Some(members) = pending.pop() {
            let outside = |x: &usize| members.binary_search(x).is_err();
            let extends = |x: &&usize| outside(x) && members.iter().all(|&y| self.commute(**x, y));
            let larger: Vec<Vec<usize>> = (of_order_p.iter().filter(extends))
                .map(|&x| close(&[&members[..], &[x]].concat()))
                .collect();
            if larger.is_empty() && !members.is_empty() {
                maximal.push(members.clone());
            }
            pending.extend(larger.into_iter().filter(|members| seen.insert(members.clone())));
        }
        maximal.sort_by(|a, b| b.len().cmp(&a.len()).then(a.cmp(b)));
        // One that is maximal in the Sylow subgroup may still lie in a conjugate of a larger one.
        let mut bases: Vec<(Vec<usize>, BitVec)> = Vec::new();
        for members in maximal {
            let basis = self.generators_of(&members);
            let is_inside = |larger: &BitVec| {
                (0..self.len()).any(|g| basis.iter().all(|&x| larger[self.conjugate(x, g)]))
            };
            if !bases.iter().any(|(_, larger)| is_inside(larger)) {
                bases.push((basis, self.mask(&members)));
            }
        }
        bases.into_iter().map(|(basis, _)| basis).collect()
    }

    /// Raises `largest` to the order of any elementary abelian group that consists of `subgroup`
    /// and some `candidates`, which are elements of order p that centralise it.
    fn grow_elementary(
        &self,
        p: usize,
        subgroup: &[usize],
        mut candidates: Vec<usize>,
        largest: &mut usize,
    ) {
        *largest = subgroup.len().max(*largest);

        while subgroup.len() + candidates.len() >= *largest * p {
            // An element that commutes with all others lies in some largest subgroup.
            let central =
                candidates.iter().find(|&&x| candidates.iter().all(|&y| self.commute(x, y)));
            let (x, forced) = central.map_or((candidates[0], false), |&x| (x, true));
            let powers = (0..p).map(|n| self.pow(x, n));
            let larger: Vec<usize> =
                powers.flat_map(|y| subgroup.iter().map(move |&z| self.mul(y, z))).collect();
            let inside = self.mask(&larger);
            candidates.retain(|&y| !inside[y]);
            let next = candidates.iter().copied().filter(|&y| self.commute(x, y)).collect();
            self.grow_elementary(p, &larger, next, largest);
            if forced {
                return;
            }
        }
    }
}

/// The part of the orbit of `start` under `steps` maps that was not `seen` before, rising.
pub(crate) fn orbit(
    start: usize,
    steps: usize,
    step: impl Fn(usize, usize) -> usize,
    seen: &mut BitSlice,
) -> Vec<usize> {
    let (mut orbit, mut stack) = (Vec::new(), vec![start]);
    while let Some(i) = stack.pop() {
        if !seen.replace(i, true) {
            orbit.push(i);
            stack.extend((0..steps).map(|s| step(i, s)));
        }
    }
    orbit.sort_unstable();
    orbit
}
