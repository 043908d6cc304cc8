//! Covers ℤₚʳ ⋊ ℤₚ of a p-group, for Theorem 2.

use rand::seq::IndexedRandom;
use stmod_certificate::{LocalTheorem, Weighted};
use stmod_modules::Rng;
use stmod_modules::groups::listed::{Cayley, Jennings};

/// How many covers are drawn.
const DRAWS: usize = 256;

/// The cover that agrees with the group to the highest degree, with that degree.
pub(super) fn deepest(graph: &Cayley, series: &Jennings) -> Option<(usize, LocalTheorem)> {
    let rng = &mut stmod_modules::rng(0);
    let (classes, _) = graph.classes();
    let all = 0..graph.order();
    let generators = Vec::from_iter(all.clone().filter(|&g| series.weight(g) == Some(1)));
    let is_tame =
        |&a: &usize| all.clone().all(|b| classes[a] != classes[b] || graph.commutator(a, b) == 0);
    let tame = Vec::from_iter(generators.iter().copied().filter(is_tame));
    let mut own = vec![0; series.radical_length() + 1];
    series.degrees().into_iter().for_each(|degree| own[degree] += 1);
    let depth = |base: &[(usize, usize)]| {
        let mut covering = vec![1usize; own.len()];
        for &(_, weight) in base {
            (weight..own.len())
                .for_each(|n| covering[n] = covering[n].saturating_add(covering[n - weight]));
        }
        own.iter().zip(&covering).take_while(|(own, covering)| own == covering).count()
    };
    let covers = (0..DRAWS).filter_map(|_| {
        let &top = generators.choose(rng)?;
        let base = base(graph, series, top, &tame, rng)?;
        Some((depth(&base), top, base))
    });
    let (depth, top, base) = covers.max_by_key(|cover| cover.0)?;
    let base =
        base.into_iter().map(|(a, weight)| Weighted { word: graph.word(a), weight }).collect();
    Some((depth, LocalTheorem::RegularCover { top: graph.word(top), base }))
}

/// Commuting elements that generate the group with `top`, and on which that raises the weights.
/// Each member of `tame` commutes with its conjugates.
fn base(
    graph: &Cayley,
    series: &Jennings,
    top: usize,
    tame: &[usize],
    rng: &mut Rng,
) -> Option<Vec<(usize, usize)>> {
    let span = |generators: &[usize]| {
        Cayley::of_orbit(0, generators.len(), |g, s| graph.mul(g, generators[s])).1
    };
    let deep = series.basis.iter().zip(&series.weights).filter(|(_, weight)| **weight > 1);
    let mut spanning = Vec::from_iter(deep.map(|(&g, _)| g).chain([top]));
    let mut base: Vec<(usize, usize)> = Vec::new();
    let commutes =
        |a, base: &[(usize, usize)]| base.iter().all(|&(b, _)| graph.commutator(a, b) == 0);
    while spanning.len() < series.basis.len() {
        let mut is_new = vec![true; graph.order()];
        span(&spanning).into_iter().for_each(|g| is_new[g] = false);
        let &a = Vec::from_iter(tame.iter().copied().filter(|&a| is_new[a] && commutes(a, &base)))
            .choose(rng)?;
        spanning.push(a);
        base.push((a, 1));
    }
    // Each new element is deeper than the one that it comes from, so this ends.
    let mut next = 0;
    while let Some(&(a, weight)) = base.get(next) {
        let deeper = |&(mut b, mut own): &(usize, usize)| {
            while own <= weight {
                (b, own) = (graph.pow(b, series.prime), own * series.prime);
            }
            b
        };
        let c = graph.commutator(a, top);
        if !span(&Vec::from_iter(base.iter().map(deeper))).contains(&c) {
            commutes(c, &base).then_some(())?;
            base.push((c, series.weight(c)?));
        }
        next += 1;
    }
    Some(base)
}
