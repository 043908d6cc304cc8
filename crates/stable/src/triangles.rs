//! The triangulated structure: replacements, covers and hulls, shifts, cofibres and fibres.

use crate::basic::{Cell, Cone, Free, Morphism, Rep, Step};
use crate::{Condensed, Result, StableCategory};
use std::sync::Arc;
use stmod_linalg::Matrix;
use stmod_modules::{Map, Module};

/// Three composable maps X → Y → Z → W that form a distinguished triangle, with W stably ΣX.
#[derive(Clone, Debug)]
pub struct Triangle {
    /// X → Y.
    pub first: Map,
    /// Y → Z.
    pub second: Map,
    /// Z → W.
    pub third: Map,
}

/// As few vectors of `target` as generate it together with the image of `f`.
fn missing_generators(f: &Morphism, target: &Rep) -> Morphism {
    let mut spaces = target.radical();
    for (space, image) in spaces.iter_mut().zip(f.blocks()) {
        space.insert(image);
    }
    target.generators_modulo(spaces)
}

/// The projective-free cofibre C of `f`, the suspension of its source, and the maps
/// `target` → C → Σ`source`.
fn cofibre(source: &Rep, f: &Morphism, target: &Rep) -> Result<([Rep; 2], [Morphism; 2])> {
    let step = Arc::new(Step::hull(source)?);
    let cone = Cone::new(target, &[Cell { step: step.clone(), map: f.clone() }])?;
    let part = cone.rep.projective_free_part();
    let maps = [cone.inclusion().then(&part.projection), part.inclusion.then(&cone.projection())];
    Ok(([part.rep, step.cokernel.clone()], maps))
}

impl StableCategory {
    pub(crate) fn expand_free(&self, free: &Free) -> Result<Condensed> {
        self.budget().check_module(
            self.field(),
            free.dimension(),
            self.algebra().arrows().len(),
        )?;
        self.expand(&free.rep())
    }

    /// The paper's `ReplaceWithInj`: for f: M → N, an injection (f, g): M → N ⊕ P with P
    /// projective and as small as possible, namely the injective hull of the kernel of f.
    pub fn replace_with_inj(&self, map: &Map) -> Result<Map> {
        let (source, f, _) = self.condense_map(map)?;
        let functionals = missing_generators(&f.dual(), &source.rep().dual());
        Free::on(self.algebra(), &functionals).check()?;
        let (free, g) = source.rep().coextend(&functionals);
        let g = self.expand_map(&source, &g, &self.expand_free(&free)?);
        let matrix = Matrix::hstack(self.field(), map.matrix().rows(), [map.matrix(), g.matrix()]);
        Ok(Map::new_unchecked(map.source().clone(), map.target().direct_sum(g.target())?, matrix))
    }

    /// The paper's `ReplaceWithSurj`: for f: M → N, a surjection (f, g): M ⊕ P → N with P
    /// projective and as small as possible, namely the projective cover of the cokernel of f.
    pub fn replace_with_surj(&self, map: &Map) -> Result<Map> {
        let (_, f, target) = self.condense_map(map)?;
        let generators = missing_generators(&f, target.rep());
        let free = self.expand_free(&Free::on(self.algebra(), &generators))?;
        let g = self.expand_map(&free, &target.rep().extend(&generators), &target);
        let matrix = Matrix::vstack(self.field(), map.matrix().cols(), [map.matrix(), g.matrix()]);
        Ok(Map::new_unchecked(map.source().direct_sum(g.source())?, map.target().clone(), matrix))
    }

    /// The projective cover P → M.
    pub fn projective_cover(&self, module: &Module) -> Result<Map> {
        self.replace_with_surj(&Map::zero(&Module::zero(self.group(), self.field()), module))
    }

    /// The injective hull M → P.
    pub fn injective_hull(&self, module: &Module) -> Result<Map> {
        self.replace_with_inj(&Map::zero(module, &Module::zero(self.group(), self.field())))
    }

    /// The paper's `ProjectiveFreeSummand`: M without its projective summands.
    pub fn projective_free_summand(&self, module: &Module) -> Result<Module> {
        Ok(match self.condense(module)?.rep().strip_projectives() {
            Some((rep, _)) => self.expand(&rep)?.module().clone(),
            None => module.clone(),
        })
    }

    /// The inclusion of the projective-free summand into M, and the projection onto it.
    pub fn projective_free_maps(&self, module: &Module) -> Result<(Map, Map)> {
        let whole = self.condense(module)?;
        let part = whole.rep().projective_free_part();
        let summand = self.expand(&part.rep)?;
        let inclusion = self.expand_map(&summand, &part.inclusion, &whole);
        Ok((inclusion, self.expand_map(&whole, &part.projection, &summand)))
    }

    /// The paper's `Suspension`: ΣM, the cokernel of the injective hull.
    pub fn suspension(&self, module: &Module) -> Result<Module> {
        self.shift(module, 1)
    }

    /// The paper's `Desuspension`: ΩM, the kernel of the projective cover.
    pub fn desuspension(&self, module: &Module) -> Result<Module> {
        self.shift(module, -1)
    }

    /// ΣⁿM, which is Ω⁻ⁿM for negative n, without projective summands.
    pub fn shift(&self, module: &Module, n: i64) -> Result<Module> {
        self.shift_with_progress(module, n, &mut |_| ())
    }

    /// [`Self::shift`], which tells `progress` how many steps are done. It holds one step at a time.
    pub fn shift_with_progress(
        &self,
        module: &Module,
        n: i64,
        progress: &mut dyn FnMut(u64),
    ) -> Result<Module> {
        self.check_shift(module, n.unsigned_abs())?;
        if n == 0 {
            return self.projective_free_summand(module);
        }
        let rep = self.condense(module)?.rep().omega(n.saturating_neg(), progress)?;
        Ok(self.expand(&rep)?.module().clone())
    }

    /// The paper's `Cofibre`: the triangle M → N → C → ΣM on f: M → N. The cofibre C, which is
    /// the target of the second map, has no projective summand.
    pub fn cofibre(&self, map: &Map) -> Result<Triangle> {
        let (source, f, target) = self.condense_map(map)?;
        let ([cone, shifted], [into, onto]) = cofibre(source.rep(), &f, target.rep())?;
        let (cone, shifted) = (self.expand(&cone)?, self.expand(&shifted)?);
        let second = self.expand_map(&target, &into, &cone);
        Ok(Triangle { first: map.clone(), second, third: self.expand_map(&cone, &onto, &shifted) })
    }

    /// The paper's `Fibre`: the triangle ΩN → F → M → N on f: M → N. The fibre F, which is the
    /// source of the second map, has no projective summand.
    pub fn fibre(&self, map: &Map) -> Result<Triangle> {
        let (source, f, target) = self.condense_map(map)?;
        let ([cone, shifted], [into, onto]) =
            cofibre(&target.rep().dual(), &f.dual(), &source.rep().dual())?;
        let (fibre, shifted) = (self.expand(&cone.dual())?, self.expand(&shifted.dual())?);
        let first = self.expand_map(&shifted, &onto.dual(), &fibre);
        let second = self.expand_map(&fibre, &into.dual(), &source);
        Ok(Triangle { first, second, third: map.clone() })
    }
}
