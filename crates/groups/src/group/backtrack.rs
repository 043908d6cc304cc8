//! Backtrack search for the elements that conjugate one set of permutations to another.
//!
//! Points and permutations carry colours, which are refined by how they act on each other. Such an
//! element keeps the colours, so a coset of the stabiliser chain is dropped once they disagree.
//! Colours are hashes: a collision costs time, and the caller's test decides at the leaves.

use bitvec::bitvec;
use num_bigint::BigUint;
use stmod_budget::Budget;

use super::chain::Chain;
use super::listed::orbit;
use super::{Group, Permutation};
use crate::Result;

fn mix(a: u64, b: u64) -> u64 {
    let product = u128::from(a ^ 0x9e37_79b9_7f4a_7c15) * u128::from(b ^ 0xd1b5_4a32_d192_ed03);
    product as u64 ^ (product >> 64) as u64
}

#[derive(Clone)]
struct Colours {
    points: Vec<u64>,
    permutations: Vec<u64>,
}

impl Colours {
    fn count(&self) -> usize {
        self.points.iter().chain(&self.permutations).collect::<hashbrown::HashSet<_>>().len()
    }

    /// One round of refinement, and a hash of the outcome that no renumbering changes.
    fn refine(&mut self, permutations: &[Permutation]) -> u64 {
        let old = self.points.clone();
        for (permutation, colour) in permutations.iter().zip(&mut self.permutations) {
            let mut sum = 0_u64;
            for (from, &to) in permutation.images().iter().enumerate() {
                let edge = mix(mix(old[from], *colour), old[to as usize]);
                sum = sum.wrapping_add(edge);
                self.points[from] = self.points[from].wrapping_add(edge);
                self.points[to as usize] = self.points[to as usize].wrapping_add(mix(edge, 1));
            }
            *colour = mix(*colour, sum);
        }
        self.points.iter().fold(0, |sum, &colour| sum.wrapping_add(mix(colour, 2)))
    }

    /// Refines until nothing splits, and returns the hash of each round.
    fn settle(&mut self, permutations: &[Permutation]) -> Vec<u64> {
        let (mut count, mut trace) = (self.count(), Vec::new());
        loop {
            trace.push(self.refine(permutations));
            if std::mem::replace(&mut count, self.count()) >= count {
                return trace;
            }
        }
    }

    /// Tells apart the points that `element` takes different `orbits` to.
    fn split(&self, orbits: &[usize], element: &Permutation) -> Colours {
        let mut colours = self.clone();
        for (&image, &orbit) in element.images().iter().zip(orbits) {
            colours.points[image as usize] = mix(colours.points[image as usize], orbit as u64);
        }
        colours
    }
}

/// Coloured permutations of one degree.
#[derive(Clone)]
pub(super) struct Pattern {
    permutations: Vec<Permutation>,
    colours: Colours,
}

impl Pattern {
    fn new(degree: usize, permutations: Vec<Permutation>, labels: Vec<u64>) -> Pattern {
        let mut colours = Colours { points: vec![0; degree], permutations: labels };
        for (permutation, &label) in permutations.iter().zip(&colours.permutations) {
            for cycle in permutation.cycles() {
                for &point in &cycle {
                    let colour = &mut colours.points[point];
                    *colour = colour.wrapping_add(mix(label, cycle.len() as u64));
                }
            }
        }
        colours.settle(&permutations);
        Pattern { permutations, colours }
    }

    /// Elements that must each go to their own place. Their powers carry colours far along a cycle.
    pub fn of_list(degree: usize, elements: &[Permutation]) -> Pattern {
        let powers = |x: &Permutation| {
            let longest = x.cycles().iter().map(Vec::len).max().unwrap_or(1);
            std::iter::successors(Some(x.with_degree(degree)), |power| Some(power.then(power)))
                .take(longest.ilog2().max(1) as usize)
        };
        let permutations = Vec::from_iter(elements.iter().flat_map(powers));
        let labels = (0..permutations.len() as u64).collect();
        Pattern::new(degree, permutations, labels)
    }

    /// The elements of a subgroup with the rarest colours, as many colours as generate it.
    pub fn of_subgroup(degree: usize, subgroup: &Group) -> Result<Pattern> {
        let elements = subgroup.elements()?;
        Budget::current().check_memory("a subgroup", 4 * (elements.len() * degree) as u64)?;
        let mut all = vec![Permutation::identity(degree)];
        for (parent, s) in (1..elements.len()).map(|x| elements.parent(x)) {
            all.push(all[parent].then(&subgroup.generators()[s]).with_degree(degree));
        }
        let cycle_type = |x: &Permutation| {
            x.cycles().iter().fold(0_u64, |sum, cycle| sum.wrapping_add(mix(cycle.len() as u64, 3)))
        };
        let labels = all.iter().map(cycle_type).collect();
        let Pattern { permutations, colours } = Pattern::new(degree, all, labels);
        let mut numbers = Vec::from_iter(0..elements.len());
        numbers.sort_by_key(|&x| colours.permutations[x]);
        let is_alike = |&x: &usize, &y: &usize| colours.permutations[x] == colours.permutations[y];
        let mut classes = Vec::from_iter(numbers.chunk_by(is_alike));
        classes.sort_by_key(|class| class.len());
        let (mut kept, mut generators, mut reached) = (Vec::new(), Vec::new(), vec![0]);
        for class in classes {
            let known = generators.len();
            for &x in class {
                if reached.binary_search(&x).is_err() {
                    generators.push(x);
                    reached = elements.closure(&generators);
                }
            }
            kept.extend(class.iter().filter(|_| generators.len() > known));
        }
        Ok(Pattern {
            colours: Colours {
                permutations: kept.iter().map(|&x: &usize| colours.permutations[x]).collect(),
                points: colours.points,
            },
            permutations: kept.iter().map(|&x| permutations[x].clone()).collect(),
        })
    }
}

/// The stabiliser of the base points so far, with what it shows of the source.
struct Stage {
    /// For each point, the least of its orbit.
    orbits: Vec<usize>,
    colours: Colours,
    trace: Vec<u64>,
    /// It begins at the next base point.
    chain: Chain,
}

impl Stage {
    fn orbit(&self) -> impl Iterator<Item = usize> {
        self.chain.levels[0].orbit.iter().map(|&point| point as usize)
    }

    fn base(&self) -> usize {
        self.chain.levels[0].orbit[0] as usize
    }
}

/// For each point, the least of its orbit.
fn orbits(degree: usize, generators: &[Permutation]) -> Vec<usize> {
    let (mut least, mut seen) = (vec![0; degree], bitvec![0; degree]);
    for first in 0..degree {
        let orbit = orbit(first, generators.len(), |x, s| generators[s].image(x), &mut seen);
        orbit.into_iter().for_each(|point| least[point] = first);
    }
    least
}

/// A search in a group for the elements that take one pattern to another.
pub(super) struct Search<'a> {
    stages: Vec<Stage>,
    target: &'a Pattern,
    accepts: &'a dyn Fn(&Permutation) -> bool,
}

impl<'a> Search<'a> {
    /// Chooses a base whose points have few others of their colour. Whatever `accepts` takes must
    /// map the `source` to the `target`.
    pub fn new(
        group: &Group,
        [source, target]: [&'a Pattern; 2],
        accepts: &'a dyn Fn(&Permutation) -> bool,
    ) -> Result<Self> {
        let (degree, rng, mut stages) = (group.degree(), &mut crate::rng(0), Vec::<Stage>::new());
        loop {
            Budget::current().check_clock()?;
            let (chain, depth, colours) = match stages.last() {
                None => (&**group.chain(), 0, &source.colours),
                Some(stage) => (&stage.chain, 1, &stage.colours),
            };
            let orbits = orbits(degree, &chain.generators(depth));
            let mut colours = colours.split(&orbits, &Permutation::identity(degree));
            let trace = colours.settle(&source.permutations);
            let mut sizes = hashbrown::HashMap::<u64, usize>::new();
            colours.points.iter().for_each(|&colour| *sizes.entry(colour).or_default() += 1);
            let moved = (0..degree).filter(|&x| orbits[x] != x).flat_map(|x| [orbits[x], x]);
            let Some(base) = moved.min_by_key(|&x| sizes[&colours.points[x]]) else {
                return Ok(Search { stages, target, accepts });
            };
            let order = chain.levels[depth..].iter().map(|level| level.orbit.len()).product();
            let chain = Chain::sampled(degree, base, &order, || chain.random(depth, rng));
            stages.push(Stage { orbits, colours, trace, chain });
        }
    }

    /// An accepted element that agrees with `element` on the base points before `depth`.
    fn descend(
        &self,
        depth: usize,
        element: Permutation,
        colours: &Colours,
    ) -> Result<Option<Permutation>> {
        Budget::current().check_clock()?;
        let Some(stage) = self.stages.get(depth) else {
            return Ok(Some(element).filter(self.accepts));
        };
        let mut colours = colours.split(&stage.orbits, &element);
        if stage.trace.iter().any(|&hash| colours.refine(&self.target.permutations) != hash) {
            return Ok(None);
        }
        let wanted = stage.colours.points[stage.base()];
        for point in stage.orbit().filter(|&x| colours.points[element.image(x)] == wanted) {
            let next = stage.chain.representative(0, point).then(&element);
            if let Some(found) = self.descend(depth + 1, next, &colours)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// One accepted element, if there is any.
    pub fn first(&self) -> Result<Option<Permutation>> {
        let colours = &self.target.colours;
        self.descend(0, Permutation::identity(colours.points.len()), colours)
    }

    /// The accepted elements, which must form a subgroup. The two patterns must be the same.
    pub fn subgroup(&self) -> Result<Group> {
        let degree = self.target.colours.points.len();
        let (mut generators, mut order) = (Vec::new(), BigUint::from(1_u8));
        for (depth, stage) in self.stages.iter().enumerate().rev() {
            let (base, colours) = (stage.base(), &stage.colours.points);
            let (mut known, mut failed) = (orbits(degree, &generators), Vec::new());
            for point in stage.orbit().filter(|&x| colours[x] == colours[base]) {
                if failed.iter().chain([&base]).any(|&x| known[x] == known[point]) {
                    continue;
                }
                let element = stage.chain.representative(0, point);
                match self.descend(depth + 1, element, &stage.colours)? {
                    Some(found) => {
                        generators.push(found);
                        known = orbits(degree, &generators);
                    }
                    None => failed.push(point),
                }
            }
            order *= known.iter().filter(|&&least| least == known[base]).count();
        }
        Ok(Group::new(generators).of_order(order))
    }
}
