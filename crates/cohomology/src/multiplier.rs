//! Classes of k that multiply the cohomology of any module.

use crate::memo::Memo;
use crate::spheres::Spheres;
use std::sync::Arc;
use stmod_linalg::Matrix;
use stmod_modules::budget::Held;
use stmod_stable::Result;
use stmod_stable::basic::{Morphism, Rep, bytes};

/// A class of degree d > 0, lifted on demand to the maps Tₜ₊d → Tₜ of the resolution of k.
#[derive(Debug)]
pub struct Multiplier {
    degree: usize,
    /// Ωᵈk → k.
    map: Morphism,
    /// For each t ≥ 0, the images of the generators.
    lifts: Memo<usize, (Morphism, Held)>,
}

impl Multiplier {
    /// The class with this `cocycle`.
    pub fn new(spheres: &Spheres, degree: usize, cocycle: &Matrix) -> Result<Multiplier> {
        let resolution = spheres.resolution();
        let map = resolution.step(degree as i64)?.map(resolution.rep(), cocycle, 0);
        Ok(Multiplier { degree, map, lifts: Memo::default() })
    }

    /// d.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The class as a map Ωᵈk → k.
    pub fn map(&self) -> &Morphism {
        &self.map
    }

    fn lift(&self, spheres: &Spheres, t: usize) -> Result<Arc<(Morphism, Held)>> {
        self.lifts.get(t, || {
            let (resolution, from) = (spheres.resolution(), (t + self.degree) as i64);
            let generators = resolution.generators(from)?;
            let values = match t.checked_sub(1) {
                None => generators.then(&self.map),
                Some(before) => {
                    let (onto, lift) =
                        (resolution.step(before as i64)?, self.lift(spheres, before)?);
                    let boundaries = generators.then(&resolution.step(from - 1)?.inclusion);
                    onto.retract(&boundaries.then(&onto.free.extend(&lift.0)))
                }
            };
            let images = resolution.step(t as i64)?.lift(&values);
            let held = spheres.algebra().budget().hold(bytes(images.blocks()))?;
            Ok((images, held))
        })
    }
}

/// The products of `cocycles` of degree `t` ≥ 0 on `rep` with each of `multipliers`.
pub fn multiply<'a>(
    spheres: &Spheres,
    (rep, t, cocycles): (&Rep, usize, &Matrix),
    multipliers: impl IntoIterator<Item = &'a Multiplier>,
) -> Result<Vec<Matrix>> {
    let lifts: Vec<_> =
        multipliers.into_iter().map(|m| m.lift(spheres, t)).collect::<Result<_>>()?;
    let maps: Vec<&Morphism> = lifts.iter().map(|lift| &lift.0).collect();
    spheres.resolution().term(t as i64)?.precompose(rep, cocycles, &maps)
}
