//! Few relations for a long orbit of a stabiliser chain, from the double cosets of the stabiliser.
//!
//! Let K fix the base point α, and suppose that its own relations hold. For a point β in each orbit
//! of K, let t take α to β. The cosets K·t·u, for u in K, are one for each point once t·y ∈ K·t for
//! the generators y of K_β. A generator s, with γˢ = α, conjugates K_γ into K; so it permutes these
//! cosets once it does so with one from each orbit of K_γ.

use bitvec::bitvec;

use super::Permutation;
use super::chain::{Chain, Relation};
use super::listed::orbit;

impl Chain {
    /// Relations that define the group at `depth`, together with those of the next level and with
    /// the sifted words of its generators; or `None` unless there are at most `most`.
    pub fn double_coset_relations(&self, depth: usize, most: usize) -> Option<Vec<Relation>> {
        let (level, below) = (&self.levels[depth], self.levels.get(depth + 1)?);
        let points: Vec<_> = level.orbit.iter().map(|&point| point as usize).collect();
        let leaders = |generators: &[Permutation]| -> Vec<usize> {
            let mut seen = bitvec![0; self.degree()];
            let step = |point, s: usize| generators[s].image(point);
            let is_new =
                |&point: &usize| !orbit(point, generators.len(), step, &mut seen).is_empty();
            points.iter().copied().filter(is_new).collect()
        };
        let suborbits = leaders(&self.generators(depth + 1));
        if suborbits.len() * (below.generators.len() + level.generators.len()) > most {
            return None;
        }
        // For each orbit of K other than α: t, and a chain of K that begins at β.
        let rng = &mut crate::rng(0);
        let order = self.levels[depth + 1..].iter().map(|level| level.orbit.len()).product();
        let mut random = || self.random(depth + 1, rng);
        let rebased = |&point: &usize| {
            (
                self.representative(depth, point),
                Self::sampled(self.degree(), point, &order, &mut random),
            )
        };
        let suborbits: Vec<_> = suborbits[1..].iter().map(rebased).collect();
        let home =
            |point| suborbits.iter().find(|(_, chain)| chain.levels[0].place(point).is_some());
        let coset = |point| match home(point) {
            Some((t, chain)) => vec![t.clone(), chain.representative(0, point)],
            None => Vec::new(),
        };

        let product = |factors: &[Permutation]| {
            factors.iter().fold(Permutation::identity(self.degree()), |x, y| x.then(y))
        };

        let mut relations = Vec::new();
        for (t, chain) in &suborbits {
            let fixes = |y: Permutation| [vec![t.clone(), y.clone()], vec![t.then(&y)]];
            relations.extend(chain.generators(1).into_iter().map(fixes));
        }
        for s in self.generators(depth) {
            let gamma = s.inverse().image(points[0]);
            let Some((_, chain)) = home(gamma) else { continue };
            let u = chain.representative(0, gamma);
            let stabiliser: Vec<_> = chain.generators(1).iter().map(|y| y.conjugate(&u)).collect();
            let passes =
                |y: &Permutation| [vec![y.clone(), s.clone()], vec![s.clone(), y.conjugate(&s)]];
            relations.extend(stabiliser.iter().map(passes));
            let leaders = leaders(&stabiliser);
            (relations.len() + leaders.len() <= most).then_some(())?;
            for point in leaders {
                let (left, right) =
                    ([coset(point), vec![s.clone()]].concat(), coset(s.image(point)));
                let rest = product(&left).then(&product(&right).inverse());
                relations.push([left, [vec![rest], right].concat()]);
            }
        }
        let first_powers = |side: Vec<Permutation>| side.into_iter().map(|x| (x, 1)).collect();
        Some(relations.into_iter().map(|sides| sides.map(first_powers)).collect())
    }
}
