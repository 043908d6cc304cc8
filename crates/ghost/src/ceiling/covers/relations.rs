//! Covers of a 2-group G = F/R with an abelian kernel of exponent e.
//!
//! R/[R,R] is the lattice of the closed paths in the Cayley graph of G. A cover is given by a
//! G-invariant sublattice, or dually by the labellings of the edges that are zero on it.

use stmod_modules::groups::listed::Cayley;

/// How often a path crosses each edge, modulo 256.
pub(super) type Path = Vec<u8>;

/// The edges of a Cayley graph. Those outside the spanning tree come first.
pub(super) struct Edges {
    pub graph: Cayley,
    /// For each generator, the number of its edge from each element.
    numbers: Vec<Vec<usize>>,
    /// For each generator, the image of each edge under multiplication from the left.
    moves: Vec<Vec<usize>>,
    /// A closed path is known by so many edges.
    cycles: usize,
    /// Pairs of words for one element, which are a least set of defining relations.
    pub relations: Vec<[Vec<usize>; 2]>,
}

impl Edges {
    pub fn new(graph: Cayley) -> Edges {
        let (order, rank) = (graph.order(), graph.rank());
        let words = Vec::from_iter((0..order).map(|g| graph.word(g)));
        let pair = |g: usize, s| [[&words[g][..], &[s]].concat(), words[graph.times(g, s)].clone()];
        let mut edges = Vec::from_iter((0..order).flat_map(|g| (0..rank).map(move |s| (g, s))));
        edges.sort_by_cached_key(|&(g, s)| matches!(pair(g, s), [a, b] if a == b));
        let mut numbers = vec![vec![0; order]; rank];
        edges.iter().enumerate().for_each(|(i, &(g, s))| numbers[s][g] = i);
        let cycles = edges.len() + 1 - order;
        let pairs = Vec::from_iter(edges[..cycles].iter().map(|&(g, s)| pair(g, s)));
        let moved = |s| {
            let left = graph.left(graph.times(0, s));
            edges.iter().map(|&(g, t)| numbers[t][left[g] as usize]).collect()
        };
        let moves = (0..rank).map(moved).collect();
        let mut own = Edges { graph, numbers, moves, cycles, relations: Vec::new() };

        // By Nakayama's lemma, they are a basis modulo 2 and modulo the augmentation ideal.
        let paths = Vec::from_iter(pairs.iter().map(|[a, b]| own.difference(0, a, b)));
        let mut lattice = Lattice::new(&own, 2);
        for (path, s) in paths.iter().flat_map(|path| (0..rank).map(move |s| (path, s))) {
            lattice.insert(minus(own.moved(path, s), path));
        }
        let is_new = Vec::from_iter(paths.into_iter().map(|path| lattice.insert(path)));
        own.relations =
            pairs.into_iter().zip(is_new).filter_map(|(pair, is)| is.then_some(pair)).collect();
        own
    }

    /// The closed path that goes out from `start` along the word `a`, and back along `b`.
    pub fn difference(&self, start: usize, a: &[usize], b: &[usize]) -> Path {
        let mut path = vec![0u8; self.graph.order() * self.graph.rank()];
        for (word, sign) in [(a, 1), (b, u8::MAX)] {
            word.iter().fold(start, |g, &s| {
                path[self.numbers[s][g]] = path[self.numbers[s][g]].wrapping_add(sign);
                self.graph.times(g, s)
            });
        }
        path
    }

    /// The paths of the commutators of `g` with the relators.
    pub fn commutators_with(&self, g: usize) -> impl Iterator<Item = Path> {
        let path = move |[a, b]: &[Vec<usize>; 2]| {
            minus(self.difference(g, a, b), &self.difference(0, a, b))
        };
        self.relations.iter().map(path)
    }

    fn moved(&self, path: &Path, s: usize) -> Path {
        let mut moved = vec![0; path.len()];
        path.iter().zip(&self.moves[s]).for_each(|(&count, &edge)| moved[edge] = count);
        moved
    }
}

fn minus(mut a: Path, b: &Path) -> Path {
    a.iter_mut().zip(b).for_each(|(a, b)| *a = a.wrapping_sub(*b));
    a
}

/// A lattice of closed paths that holds e times each, in Howell's form.
#[derive(Clone)]
pub(super) struct Lattice<'a> {
    edges: &'a Edges,
    pub exponent: u8,
    /// The row that begins at each edge, with a power of 2.
    rows: Vec<Option<Path>>,
}

impl<'a> Lattice<'a> {
    pub fn new(edges: &'a Edges, exponent: u8) -> Self {
        Lattice { edges, exponent, rows: vec![None; edges.cycles] }
    }

    fn pivot(&self, edge: usize) -> u8 {
        self.rows[edge].as_ref().map_or(self.exponent, |row| row[edge] % self.exponent)
    }

    /// Adds a path, and says whether it is new.
    fn insert(&mut self, path: Path) -> bool {
        let (mut stack, mut is_new, mask) = (vec![path], false, self.exponent - 1);
        while let Some(mut path) = stack.pop() {
            for edge in 0..self.rows.len() {
                let entry = path[edge] & mask;
                if entry == 0 {
                    continue;
                }
                let (power, pivot) = (entry & entry.wrapping_neg(), self.pivot(edge));
                if let Some(row) = self.rows[edge].as_ref().filter(|_| pivot <= power) {
                    let times = entry / pivot;
                    let pairs = path[edge..].iter_mut().zip(&row[edge..]);
                    pairs.for_each(|(a, b)| *a = a.wrapping_sub(b.wrapping_mul(times)));
                    continue;
                }
                // The units modulo 256 have exponent 64.
                let scaled =
                    |path: &Path, by: u8| Vec::from_iter(path.iter().map(|a| a.wrapping_mul(by)));
                let row = scaled(&path, (entry / power).wrapping_pow(63));
                stack.extend((power > 1).then(|| scaled(&row, self.exponent / power)));
                stack.extend(self.rows[edge].replace(row));
                is_new = true;
                break;
            }
        }
        is_new
    }

    /// Makes `paths` relations of the cover, with all their conjugates.
    pub fn kill(&mut self, paths: impl IntoIterator<Item = Path>) {
        let mut stack = Vec::from_iter(paths);
        while let Some(path) = stack.pop() {
            if self.insert(path.clone()) {
                stack.extend((0..self.edges.graph.rank()).map(|s| self.edges.moved(&path, s)));
            }
        }
    }

    /// The logarithm of the order of the cover.
    pub fn bits(&self) -> u32 {
        (0..self.rows.len()).map(|edge| self.pivot(edge).ilog2()).sum::<u32>()
            + self.edges.graph.order().ilog2()
    }

    /// Labellings that span those that are zero on the lattice: for each generator and element, a
    /// number modulo e.
    pub fn labellings(&self) -> Vec<Vec<Vec<u8>>> {
        let labelling = |last: usize| {
            let mut labels = vec![0u8; self.edges.graph.order() * self.edges.graph.rank()];
            labels[last] = self.exponent / self.pivot(last);
            for edge in (0..last).rev() {
                let Some(row) = &self.rows[edge] else { continue };
                let sum = row
                    .iter()
                    .zip(&labels)
                    .fold(0u8, |sum, (a, b)| sum.wrapping_sub(a.wrapping_mul(*b)));
                labels[edge] = sum % self.exponent / self.pivot(edge);
            }
            self.edges
                .numbers
                .iter()
                .map(|own| own.iter().map(|&edge| labels[edge]).collect())
                .collect()
        };
        (0..self.rows.len()).filter(|&edge| self.pivot(edge) > 1).map(labelling).collect()
    }
}

/// The cover that some labellings modulo `exponent` ≤ 16 give, and the image of each element.
pub(super) fn cover(
    graph: &Cayley,
    labellings: &[Vec<Vec<u8>>],
    exponent: u8,
) -> (Cayley, Vec<usize>) {
    // Five bits for each sum leave room for a carry.
    let packed = |of: &dyn Fn(&Vec<Vec<u8>>) -> u8| {
        labellings.iter().fold(0u128, |all, own| all << 5 | u128::from(of(own)))
    };
    let steps = |s: usize| Vec::from_iter((0..graph.order()).map(|g| packed(&|own| own[s][g])));
    let (steps, mask) = (Vec::from_iter((0..graph.rank()).map(steps)), packed(&|_| exponent - 1));
    let act = |(g, sums): (usize, u128), s: usize| (graph.times(g, s), (sums + steps[s][g]) & mask);
    let (cover, points) = Cayley::of_orbit((0, 0), graph.rank(), act);
    (cover, points.into_iter().map(|(g, _)| g).collect())
}
