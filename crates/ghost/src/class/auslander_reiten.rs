//! Periods of modules, the Auslander–Reiten translate and the almost zero map.

use super::GhostClass;
use stmod_modules::{Map, Module, Rng};
use stmod_stable::{Limit, Result};

impl GhostClass {
    /// The least d from 1 to `max_period` such that ΩᵈM is stably isomorphic to M, if there is one.
    pub fn period_of(
        &self,
        module: &Module,
        max_period: usize,
        rng: &mut Rng,
    ) -> Result<Option<usize>> {
        let category = self.category();
        category.limits().check(Limit::Degree, max_period as u64)?;
        let start = category.expand(&category.condense(module)?.rep().projective_free())?;
        let mut rep = start.rep().clone();
        for period in 1..=max_period {
            rep = rep.syzygy()?;
            if rep.dimensions() == start.rep().dimensions()
                && category.expand(&rep)?.module().isomorphism(start.module(), rng)?.is_some()
            {
                return Ok(Some(period));
            }
        }
        Ok(None)
    }

    /// The Auslander–Reiten translate τM, which is Ω²M because kG is symmetric.
    pub fn auslander_reiten_translate(&self, module: &Module) -> Result<Module> {
        self.category().shift(module, -2)
    }

    /// The almost zero map M → ΩM of an indecomposable module that is not projective.
    ///
    /// It generates the socle of the stable Hom from M to ΩM over the endomorphisms of M; it
    /// factors through every stably non-zero map out of M, and its fibre is the middle term of
    /// the almost split sequence that ends in M.
    pub fn almost_zero_map(&self, module: &Module, rng: &mut Rng) -> Result<Map> {
        self.category().almost_zero_map(module, rng)
    }
}
