//! Stabiliser chains, by the deterministic Schreier–Sims algorithm.
//!
//! Every strong generator is a *letter* that remembers its word in earlier letters, so the chain
//! can be evaluated in any representation, and its Schreier generators are defining relations.

use num_bigint::BigUint;
use rand::Rng as _;
use smallvec::SmallVec;

use super::Permutation;

/// A letter (2i) or its inverse (2i + 1).
pub(crate) type Symbol = u32;
/// A product of symbols, from left to right.
pub(crate) type Word = SmallVec<[Symbol; 12]>;

/// Two equal products of powers. Each permutation stands for its sifted word.
pub(crate) type Relation = [Vec<(Permutation, usize)>; 2];

const OUTSIDE: u32 = u32::MAX;
/// On more points than this, sifting every Schreier generator takes seconds.
const MANY_POINTS: usize = 2000;
const IDLE: usize = 48;

/// The inverse of a word.
fn inverted(word: &[Symbol]) -> impl Iterator<Item = Symbol> {
    word.iter().rev().map(|symbol| symbol ^ 1)
}

/// One group of the chain, with the orbit of its base point.
pub(crate) struct Level {
    /// Letters that generate the group, none of them redundant when it was added.
    pub generators: Vec<Symbol>,
    /// The generators and some products of them that keep the tree shallow.
    labels: Vec<Symbol>,
    /// The orbit, from the base point on; a parent comes before its children.
    pub orbit: Vec<u32>,
    /// For each place in the orbit but the first: its parent's place and the symbol from there.
    pub tree: Vec<(u32, Symbol)>,
    /// The place of each point in the orbit.
    places: Vec<u32>,
}

impl Level {
    pub fn place(&self, point: usize) -> Option<usize> {
        self.places.get(point).filter(|&&place| place != OUTSIDE).map(|&place| place as usize)
    }

    /// The word of the inverse of the coset representative at a place.
    fn path_back(&self, mut place: usize) -> impl Iterator<Item = Symbol> {
        std::iter::from_fn(move || {
            let (parent, symbol) = (place != 0).then(|| self.tree[place])?;
            place = parent as usize;
            Some(symbol ^ 1)
        })
    }

    /// The word of the coset representative that takes the base point to a place.
    pub fn path(&self, place: usize) -> Word {
        inverted(&self.path_back(place).collect::<Word>()).collect()
    }

    /// Whether the step from one place to another along a symbol is an edge of the tree.
    pub fn is_edge(&self, from: usize, symbol: Symbol, to: usize) -> bool {
        (to != 0 && self.tree[to] == (from as u32, symbol))
            || (from != 0 && self.tree[from] == (to as u32, symbol ^ 1))
    }

    /// Closes the orbit under the labels, keeping the tree so far.
    fn close(&mut self, symbols: &[Permutation]) {
        let mut place = 0;
        while let Some(&point) = self.orbit.get(place) {
            for symbol in self.labels.iter().flat_map(|&label| [label, label ^ 1]) {
                let image = symbols[symbol as usize].image(point as usize);
                if self.places[image] == OUTSIDE {
                    self.places[image] = self.orbit.len() as u32;
                    self.orbit.push(image as u32);
                    self.tree.push((place as u32, symbol));
                }
            }
            place += 1;
        }
    }

    fn truncate(&mut self, length: usize) {
        self.orbit.drain(length..).for_each(|point| self.places[point as usize] = OUTSIDE);
        self.tree.truncate(length);
    }
}

/// A base and strong generating set.
pub(crate) struct Chain {
    degree: usize,
    /// The permutation of each symbol. The first letters are the group's generators.
    symbols: Vec<Permutation>,
    /// The word of each letter in earlier ones; empty for the group's generators.
    pub definitions: Vec<Word>,
    pub levels: Vec<Level>,
}

/// The Schreier generators of a level that are still to be sifted, as places and symbols.
type Pending = Vec<(usize, Symbol)>;

impl Chain {
    /// The chain of the group with these generators, which all have the given degree.
    ///
    /// The work stops once `order` is reached, which leaves the chain of a larger group unfinished.
    pub fn new(degree: usize, generators: &[Permutation], order: Option<&BigUint>) -> Self {
        // The order proves a chain complete, so on many points few Schreier generators are tried first.
        let hasty = order.filter(|_| degree > MANY_POINTS).and_then(|order| {
            Some(Self::build(degree, generators, Some(order), IDLE))
                .filter(|chain| chain.order() >= *order)
        });
        hasty.unwrap_or_else(|| Self::build(degree, generators, order, usize::MAX))
    }

    /// The same, but a level counts as complete once so many Schreier generators in a row are `idle`.
    fn build(
        degree: usize,
        generators: &[Permutation],
        order: Option<&BigUint>,
        idle: usize,
    ) -> Self {
        let mut chain = Self { degree, symbols: vec![], definitions: vec![], levels: vec![] };
        for generator in generators {
            chain.add_letter(generator.clone(), Word::new());
        }
        let complete = |chain: &Self| order.is_some_and(|order| chain.order() >= *order);
        for (i, generator) in generators.iter().enumerate() {
            if complete(&chain) || chain.sifts(generator.clone(), 0) {
                continue;
            }
            // The levels below the top of this stack are complete, so sifting decides membership.
            let mut stack = vec![chain.extend(0, 2 * i as Symbol)];
            let (mut done, mut in_vain) = (complete(&chain), 0);
            while !done && !stack.is_empty() {
                let depth = stack.len() - 1;
                let Some((place, symbol)) = stack[depth].pop().filter(|_| in_vain < idle) else {
                    stack.pop();
                    in_vain = 0;
                    continue;
                };
                let level = &chain.levels[depth];
                in_vain +=
                    usize::from(!level.is_edge(place, symbol, chain.step(level, place, symbol)));
                if let Some(letter) = chain.new_schreier_generator(depth, place, symbol) {
                    stack.push(chain.extend(depth + 1, letter));
                    (done, in_vain) = (complete(&chain), 0);
                }
            }
        }
        chain
    }

    /// A chain that begins at `base`, for the group of this order whose elements `random` draws.
    ///
    /// Chance decides only how long this takes: it ends when the orbits account for the order. Its
    /// letters are no words in each other.
    pub(super) fn sampled(
        degree: usize,
        base: usize,
        order: &BigUint,
        mut random: impl FnMut() -> Permutation,
    ) -> Self {
        let mut chain = Self { degree, symbols: vec![], definitions: vec![], levels: vec![] };
        chain.add_level(base);
        while chain.order() != *order {
            let (rest, depth) = chain.sift(random(), 0);
            if !rest.is_identity() {
                let letter = chain.add_letter(rest, Word::new());
                (0..=depth).for_each(|depth| drop(chain.extend(depth, letter)));
            }
        }
        chain
    }

    fn add_level(&mut self, base: usize) {
        let mut places = vec![OUTSIDE; self.degree];
        places[base] = 0;
        let (orbit, tree) = (vec![base as u32], vec![(0, 0)]);
        self.levels.push(Level { generators: vec![], labels: vec![], orbit, tree, places });
    }

    fn add_letter(&mut self, permutation: Permutation, definition: Word) -> Symbol {
        let inverse = permutation.inverse();
        self.symbols.extend([permutation, inverse]);
        self.definitions.push(definition);
        self.symbols.len() as Symbol - 2
    }

    /// Adds a generator to a level, and returns the new Schreier generators.
    fn extend(&mut self, depth: usize, letter: Symbol) -> Pending {
        if depth == self.levels.len() {
            self.add_level(self.symbols[letter as usize].cycles()[0][0]);
        }
        let level = &mut self.levels[depth];
        let known = level.orbit.len();
        level.generators.push(letter);
        level.labels.push(letter);
        loop {
            let level = &mut self.levels[depth];
            level.close(&self.symbols);
            let farthest = level.path(level.orbit.len() - 1);
            let bits = level.orbit.len().ilog2() as usize + 1;
            if level.orbit.len() == known
                || farthest.len() <= bits + 2
                || level.labels.len() > level.generators.len() + 2 * bits
            {
                break;
            }
            // A shortcut most of the way to the far end about halves the depth of the new part.
            let shortcut = Word::from_slice(&farthest[..farthest.len() * 2 / 3]);
            level.truncate(known);
            let label = self.add_letter(self.evaluate(&shortcut), shortcut);
            self.levels[depth].labels.push(label);
        }
        let level = &self.levels[depth];
        // The stabiliser in a cyclic group is generated by one power.
        if level.generators.len() == 1
            && self.symbols[letter as usize].pow(level.orbit.len()).is_identity()
        {
            return Vec::new();
        }
        let old = (0..known).map(|place| (place, letter));
        let new = (known..level.orbit.len())
            .flat_map(|place| level.generators.iter().map(move |&symbol| (place, symbol)));
        old.chain(new).collect()
    }

    /// The letter of a Schreier generator, unless it lies in the next level already.
    fn new_schreier_generator(
        &mut self,
        depth: usize,
        from: usize,
        step: Symbol,
    ) -> Option<Symbol> {
        let level = &self.levels[depth];
        let to = self.step(level, from, step);
        if level.is_edge(from, step, to) {
            return None;
        }
        let mut word = level.path(from);
        word.push(step);
        word.extend(level.path_back(to));
        let permutation = self.evaluate(&word);
        if permutation == self.symbols[step as usize] {
            // A generator that passes down unchanged keeps its letter.
            let known = self.levels.get(depth + 1).is_some_and(|l| l.generators.contains(&step));
            return (!known && !self.sifts(permutation, depth + 1)).then_some(step);
        }
        (!self.sifts(permutation.clone(), depth + 1)).then(|| self.add_letter(permutation, word))
    }

    /// The place to which a symbol of the level's group takes a place.
    pub fn step(&self, level: &Level, place: usize, symbol: Symbol) -> usize {
        level.places[self.symbols[symbol as usize].image(level.orbit[place] as usize)] as usize
    }

    /// Whether a permutation of the chain's degree lies in the group at this depth.
    pub fn sifts(&self, permutation: Permutation, depth: usize) -> bool {
        self.sift(permutation, depth).0.is_identity()
    }

    /// What is left of a permutation after the levels from `start` on, and where it stopped.
    fn sift(&self, mut permutation: Permutation, start: usize) -> (Permutation, usize) {
        for (depth, level) in self.levels.iter().enumerate().skip(start) {
            let Some(place) = level.place(permutation.image(level.orbit[0] as usize)) else {
                return (permutation, depth);
            };
            level.path_back(place).for_each(|s| permutation.multiply(&self.symbols[s as usize]));
        }
        (permutation, self.levels.len())
    }

    pub(super) fn degree(&self) -> usize {
        self.degree
    }

    /// The generators of the group at a depth; none below the last level.
    pub(super) fn generators(&self, depth: usize) -> Vec<Permutation> {
        let letters = self.levels.get(depth).into_iter().flat_map(|level| &level.generators);
        letters.map(|&letter| self.symbols[letter as usize].clone()).collect()
    }

    /// The coset representative that takes the base point of a level to a point of its orbit.
    pub(super) fn representative(&self, depth: usize, point: usize) -> Permutation {
        let level = &self.levels[depth];
        self.evaluate(&level.path(level.places[point] as usize))
    }

    /// A uniform random element of the group at a depth.
    pub(super) fn random(&self, depth: usize, rng: &mut crate::Rng) -> Permutation {
        let path =
            |level: &Level| level.path(rng.random_range(0..level.orbit.len() as u64) as usize);
        self.evaluate(&Vec::from_iter(self.levels[depth..].iter().rev().flat_map(path)))
    }

    pub fn evaluate(&self, word: &[Symbol]) -> Permutation {
        let mut product = Permutation::identity(self.degree);
        word.iter().for_each(|&symbol| product.multiply(&self.symbols[symbol as usize]));
        product
    }

    pub fn order(&self) -> BigUint {
        self.levels.iter().map(|level| level.orbit.len()).product()
    }

    pub fn base(&self) -> impl Iterator<Item = u32> {
        self.levels.iter().map(|level| level.orbit[0])
    }

    /// Moves points along a word.
    pub fn apply(&self, word: impl IntoIterator<Item = Symbol>, points: &mut [u32]) {
        for symbol in word {
            let images = self.symbols[symbol as usize].images();
            points.iter_mut().for_each(|point| *point = images[*point as usize]);
        }
    }

    /// The place at each level of the group element with these base images.
    ///
    /// The element is the product of those coset representatives, from the last level to the first.
    pub fn coordinates(&self, base_images: &[u32]) -> SmallVec<[usize; 8]> {
        let mut images = SmallVec::<[u32; 16]>::from_slice(base_images);
        let place_at = |(depth, level): (usize, &Level)| {
            let place = level.places[images[depth] as usize] as usize;
            self.apply(level.path_back(place), &mut images[depth + 1..]);
            place
        };
        self.levels.iter().enumerate().map(place_at).collect()
    }

    /// A word for the group element with these base images.
    pub fn word(&self, base_images: &[u32]) -> Word {
        let places = self.coordinates(base_images);
        self.levels.iter().zip(places).rev().flat_map(|(level, place)| level.path(place)).collect()
    }

    pub fn base_images(&self, element: &Permutation) -> SmallVec<[u32; 16]> {
        self.base().map(|point| element.image(point as usize) as u32).collect()
    }

    /// One fixed element of the right coset of this group that holds `element`.
    pub fn coset_representative(&self, mut element: Permutation) -> Permutation {
        for level in &self.levels {
            let image = |&place: &usize| element.image(level.orbit[place] as usize);
            let least = (0..level.orbit.len()).min_by_key(image).unwrap_or(0);
            element = self.evaluate(&level.path(least)).then(&element);
        }
        element
    }
}
