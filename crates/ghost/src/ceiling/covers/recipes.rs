//! Which covers are tried.
//!
//! Φ is a free product of cyclic groups that maps onto G with kernel R, and K is the preimage of a
//! normal subgroup. The covers are Φ/[K,K]Rᵉ if that is abelian, and Φ/[K,R]Rᵉ if it is large.

use super::super::local::Local;
use super::relations::{Edges, Lattice, Path};
use crate::{Budget, Result};
use hashbrown::{HashMap, HashSet};
use rand::Rng as _;
use rand::seq::SliceRandom;
use std::rc::Rc;
use stmod_modules::groups::listed::{Cayley, maximal_subgroups};
use stmod_modules::{Elements, Rng};

/// How many lists of generators are drawn.
const DRAWS: usize = 200;
/// The index of an abelian subgroup is at most 2 to this power, and so many are kept for each index.
const MOST_LEVELS: usize = 4;
const MOST_SUBGROUPS: usize = 256;

/// A Cayley graph of G, and the number of each vertex in the list of a larger group.
pub(super) struct Presentation {
    pub edges: Edges,
    pub members: Vec<usize>,
}

pub(super) struct Recipe {
    pub presentation: Rc<Presentation>,
    pub exponent: u8,
    pub labellings: Vec<Vec<Vec<u8>>>,
    /// The logarithm of the order.
    pub bits: u32,
    /// The covers of the largest abelian subgroups succeed most often; others wait so many bits.
    delay: u32,
}

/// What automorphisms keep of an element: its order, the weights of it and its square, the size of
/// its class, and how many elements have its square.
type Kind = (usize, [Option<usize>; 2], usize, usize);

struct Normal {
    members: Vec<usize>,
    generators: Vec<usize>,
    is_abelian: bool,
    kinds: Vec<Kind>,
}

impl Normal {
    /// The relations [K,R] of the cover, and [K,K] if the subgroup is abelian.
    fn paths(&self, Presentation { edges, members }: &Presentation) -> Vec<Path> {
        let vertex = |x: &usize| members.iter().position(|y| x == y).expect("it is in the group");
        let basis = Vec::from_iter(self.generators.iter().map(vertex));
        let mut paths = Vec::from_iter(basis.iter().flat_map(|&a| edges.commutators_with(a)));
        let words = Vec::from_iter(basis.iter().map(|&a| edges.graph.word(a)));
        for (i, a) in words.iter().enumerate().filter(|_| self.is_abelian) {
            let commutator =
                |b: &Vec<usize>| edges.difference(0, &[&a[..], b].concat(), &[b, &a[..]].concat());
            paths.extend(words[..i].iter().map(commutator));
        }
        paths
    }
}

struct Draws<'a> {
    elements: &'a Elements,
    local: &'a Local,
    kinds: HashMap<usize, Kind>,
}

impl<'a> Draws<'a> {
    fn new(elements: &'a Elements, local: &'a Local) -> Self {
        let Local { graph, series, members } = local;
        let (classes, squares) =
            (graph.classes().0, Vec::from_iter((0..graph.order()).map(|g| graph.mul(g, g))));
        let kind = |g: usize| {
            let size = classes.iter().filter(|&&class| class == classes[g]).count();
            let roots = squares.iter().filter(|&&square| square == squares[g]).count();
            (
                members[g],
                (
                    elements.order(members[g]),
                    [g, squares[g]].map(|g| series.weight(g)),
                    size,
                    roots,
                ),
            )
        };
        Draws { elements, local, kinds: (0..graph.order()).map(kind).collect() }
    }

    /// The normal subgroups of index up to 2, and the abelian ones of small index, by rising index.
    fn subgroups(&self) -> Vec<Normal> {
        let (elements, mut whole) = (self.elements, self.local.members.clone());
        whole.sort_unstable();
        let outer = elements.generators_of(&whole);
        let (mut all, mut level) = (Vec::new(), vec![whole]);
        for depth in 0..=MOST_LEVELS {
            for members in &level {
                let generators = elements.generators_of(members);
                let is_abelian =
                    generators.iter().all(|&a| generators.iter().all(|&b| elements.commute(a, b)));
                let mut kinds = Vec::from_iter(members.iter().map(|x| self.kinds[x]));
                kinds.sort_unstable();
                all.extend((is_abelian || depth < 2).then(|| Normal {
                    members: members.clone(),
                    generators,
                    is_abelian,
                    kinds,
                }));
            }
            if all.iter().any(|own| {
                own.is_abelian
                    && own.members.len() << depth > self.local.members.len()
                    && depth >= 2
            }) {
                break;
            }
            level =
                level.iter().flat_map(|members| maximal_subgroups(elements, members, 2)).collect();
            level.sort_unstable();
            level.dedup();
            level.retain(|own| {
                own.iter().all(|&x| {
                    outer.iter().all(|&g| own.binary_search(&elements.conjugate(x, g)).is_ok())
                })
            });
            level.truncate(MOST_SUBGROUPS);
        }
        all
    }

    /// A least list of generators, each with its order in Φ or 0. Most of low order keep theirs.
    fn generators(&self, rng: &mut Rng) -> Vec<(usize, usize)> {
        let Local { series, members, .. } = self.local;
        let deep = series.weights.iter().filter(|&&weight| weight > 1).count();
        let (limit, order) =
            ([2, 2, 4][rng.random_range(0..3)], |g: usize| self.kinds[&members[g]].0);
        let mut pool = Vec::from_iter(0..members.len());
        pool.shuffle(rng);
        pool.sort_by_key(|&g| order(g) > limit);
        let (mut span, mut generators) = (vec![0], Vec::new());
        for g in pool {
            let image = series.positions[g] >> deep;
            if !span.contains(&image) {
                span.extend(span.clone().into_iter().map(|other| other ^ image));
                let is_kept = order(g) <= limit && rng.random_ratio(7, 8);
                generators.push((members[g], if is_kept { order(g) } else { 0 }));
            }
        }
        generators
    }

    /// What automorphisms keep of the generators of finite order, beside a subgroup.
    fn signature(
        &self,
        generators: &[(usize, usize)],
        subgroup: &Normal,
    ) -> Vec<Vec<(Kind, bool)>> {
        let finite = || generators.iter().filter(|(_, order)| *order > 0).map(|&(x, _)| x);
        let kind = |x: usize| (self.kinds[&x], subgroup.members.binary_search(&x).is_ok());
        let describe = |x: usize| {
            let mut products = Vec::from_iter(finite().map(|y| kind(self.elements.mul(x, y))));
            products.sort_unstable();
            products.push(kind(x));
            products
        };
        let mut signature = Vec::from_iter(finite().map(describe));
        signature.sort_unstable();
        signature
    }
}

/// Covers of order up to 2^`most`, in the order in which to try them. Drawing them takes from `work`,
/// and ends when a quarter of that is gone.
pub(super) fn draw(
    elements: &Elements,
    local: &Local,
    most: u32,
    work: &mut u64,
    rng: &mut Rng,
) -> Result<Vec<Recipe>> {
    let (draws, reserve) = (Draws::new(elements, local), *work - *work / 4);
    let subgroups = draws.subgroups();
    let largest = subgroups.iter().filter(|own| own.is_abelian).map(|own| own.members.len()).max();
    let (mut all, mut seen) = (Vec::new(), HashSet::new());
    for _ in 0..DRAWS {
        let (generators, mut built) = (draws.generators(rng), None);
        for subgroup in &subgroups {
            Budget::current().check_clock()?;
            if *work <= reserve
                || !seen.insert((draws.signature(&generators, subgroup), &subgroup.kinds))
            {
                continue;
            }
            *work =
                work.saturating_sub(((local.members.len() * generators.len()) as u64).pow(3) / 16);
            let presentation: &Rc<_> = built.get_or_insert_with(|| {
                let (graph, members) =
                    Cayley::of_orbit(0, generators.len(), |g, s| elements.mul(g, generators[s].0));
                Rc::new(Presentation { edges: Edges::new(graph), members })
            });
            let (edges, mut paths) = (&presentation.edges, subgroup.paths(presentation));
            paths.extend(
                generators
                    .iter()
                    .enumerate()
                    .map(|(s, &(_, order))| edges.difference(0, &vec![s; order], &[])),
            );
            let delay = match largest.filter(|_| subgroup.is_abelian) {
                Some(largest) => 3 * (largest / subgroup.members.len()).ilog2(),
                None => 2,
            };
            for exponent in [2, 4, 8] {
                let mut lattice = Lattice::new(edges, exponent);
                lattice.kill(paths.iter().cloned());
                let bits = lattice.bits();
                if bits > most {
                    break;
                }
                all.push(Recipe {
                    presentation: presentation.clone(),
                    exponent,
                    labellings: lattice.labellings(),
                    bits,
                    delay,
                });
            }
        }
    }
    all.sort_by_key(|recipe| recipe.bits + recipe.delay);
    Ok(all)
}
