//! The upper bound that a proof gives.

use super::setting::Setting;
use crate::error::{Checked, at, ensure, invalid};
use crate::format::{Layer, Sphere, Stage, Subquotient, Upper};
use crate::fusion::descent;
use crate::number::NumberCertificate;
use stmod_modules::Module;
use stmod_modules::linalg::{Matrix, Subspace};

impl Upper {
    pub(super) fn is_unrefereed(&self) -> bool {
        match self {
            Upper::Sylow { .. } | Upper::GeneratingNumber { .. } => true,
            Upper::Sum { proofs, .. } => proofs.iter().any(Upper::is_unrefereed),
            Upper::Shift { proof, .. } => proof.is_unrefereed(),
            _ => false,
        }
    }
}

impl Setting<'_> {
    /// The bound, or `None` if the proof shows only that there is one.
    pub(super) fn upper_bound(&mut self, module: &Module, proof: &Upper) -> Checked<Option<usize>> {
        let is_modular = self.elements.len().is_multiple_of(self.field.characteristic() as usize);
        match proof {
            // Every module is projective then, and one of any size costs nothing to write down.
            _ if !is_modular => Ok(Some(0)),
            Upper::Projective => {
                ensure(self.is_projective(module)?, "the module is not projective")
                    .map(|()| Some(0))
            }
            Upper::Layers { spheres, layers, section, retraction } => {
                let layered =
                    self.layered_module(&Module::zero(self.group, self.field), spheres, layers)?;
                let section = at("section", || self.map(module, section, &layered))?;
                let retraction = at("retraction", || self.map(&layered, retraction, module))?;
                ensure(
                    (&section * &retraction).is_identity(),
                    "the retraction does not undo the section",
                )?;
                Ok(Some(layers.len()))
            }
            Upper::Towers { module: ours, dual, projective, into, onward } => {
                let target =
                    at("module", || self.layered_module(module, &ours.spheres, &ours.layers))?;
                let source = at("dual", || {
                    self.layered_module(&module.dual(), &dual.spheres, &dual.layers)
                })?
                .dual();
                let middle = at("projective", || self.module(projective))?;
                ensure(
                    self.is_projective(&middle)?,
                    "the module between the towers is not projective",
                )?;
                let into = at("into", || self.map(&source, into, &middle))?;
                let mut composite = &into * &at("onward", || self.map(&middle, onward, &target))?;
                composite.add_block(
                    0,
                    0,
                    self.field.neg(1),
                    &Matrix::identity(self.field, module.dimension()),
                );
                ensure(
                    composite.is_zero(),
                    "the maps do not compose to the one through the module",
                )?;
                Ok(Some(ours.layers.len() + dual.layers.len()))
            }
            Upper::PrincipalBlock => self.check_principal_block(module).map(|_| None),
            Upper::Filtration(stages) => self.check_filtration(module, stages).map(Some),
            Upper::Subquotients(steps) => self.check_subquotients(module, steps).map(Some),
            Upper::Sylow { subgroup, proof } => {
                let [factor, extra] = self.check_principal_block(module)?;
                let (subgroup, sylow) = (self.subgroup(subgroup)?, self.sylow.elements());
                ensure(
                    subgroup.order_u64() == Some(sylow.len() as u64),
                    "the subgroup is no Sylow subgroup",
                )?;
                let mut own = Setting::new(&subgroup, self.field, self.budget)?;
                let bound =
                    at("Sylow subgroup", || own.upper_bound(&module.restrict(&subgroup)?, proof))?;
                Ok(bound.map(|bound| bound.saturating_mul(factor).saturating_add(extra)))
            }
            Upper::GeneratingNumber { upper, theorem } => {
                self.check_principal_block(module)?;
                let own =
                    NumberCertificate::new(self.group, self.field, Some(*upper), theorem.clone());
                Ok(at("generating number", || own.verify(self.budget))?.upper)
            }
            Upper::Sum { summands, proofs } => {
                ensure(summands.len() == proofs.len(), "each summand needs one proof")?;
                let mut most = Some(0);
                for (i, (summand, proof)) in
                    self.summands(module, summands)?.iter().zip(proofs).enumerate()
                {
                    let bound =
                        at(format_args!("summand {i}"), || self.upper_bound(summand, proof))?;
                    most = most.zip(bound).map(|(a, b)| a.max(b));
                }
                Ok(most)
            }
            Upper::Shift { sequences, proof } => {
                let shifted = self.shift(module, sequences)?;
                at("shift", || self.upper_bound(&shifted, proof))
            }
        }
    }

    /// From the last stage back: if so many ghosts factor through a quotient, then those and the layers
    /// of its tower factor through the next.
    fn check_filtration(&mut self, module: &Module, stages: &[Stage]) -> Checked<usize> {
        let (mut killed, mut layers) = (Subspace::full(self.field, module.dimension()), 0);
        for (i, Stage { quotient, tower }) in stages.iter().enumerate().rev() {
            at(format_args!("stage {i}"), || {
                let (quotient, onto) = self.outgoing(module, quotient)?;
                ensure(onto.rank() == quotient.dimension(), "the map is not onto")?;
                let top = self.layered_module(&quotient, &tower.spheres, &tower.layers)?;
                let source = module.submodule(&killed)?;
                let mut map = Matrix::zeros(self.field, killed.dimension(), top.dimension());
                map.set_block(0, 0, &(source.matrix() * &onto));
                ensure(
                    self.sylow.is_stably_zero(source.source(), &map, &top)?,
                    "the tower does not kill the submodule",
                )?;
                (killed, layers) = (onto.left_kernel(), layers + tower.layers.len());
                Ok(())
            })?;
        }
        ensure(killed.dimension() == 0, "the first quotient is not the whole module")
            .map(|()| layers)
    }

    /// Each step is the cofibre of a map from copies of Ωk and k.
    fn check_subquotients(&mut self, module: &Module, steps: &[Subquotient]) -> Checked<usize> {
        let mut current = module.clone();
        let mut composite = Matrix::identity(self.field, module.dimension());
        for (i, Subquotient { into, onto }) in steps.iter().enumerate() {
            at(format_args!("step {i}"), || {
                let (middle, into) = at("into", || self.outgoing(&current, into))?;
                let (next, onto) = at("onto", || self.outgoing(&middle, onto))?;
                let (image, kernel) = (Subspace::span(&into), onto.left_null_space());
                ensure(image.dimension() == current.dimension(), "the first map has a kernel")?;
                ensure(onto.rank() == next.dimension(), "the second map is not onto")?;
                ensure(image.contains(&kernel), "the kernel is not in the submodule")?;
                for generator in middle.generators() {
                    let mut moved = generator.clone();
                    moved.add_scalar(self.field.neg(1));
                    ensure(image.contains(&moved), "the cokernel is not trivial")?;
                    ensure((&kernel * &moved).is_zero(), "the kernel is not trivial")?;
                }
                (current, composite) = (next, &(&composite * &into) * &onto);
                Ok(())
            })?;
        }
        let dies = self.sylow.is_stably_zero(module, &composite, &current)?;
        ensure(dies, "the composite is not stably zero").map(|()| steps.len())
    }

    /// The premises of Benson's theorem, and then what [`descent`] gives.
    ///
    /// The principal block is the one on which each ΣK − |K| is nilpotent.
    fn check_principal_block(&mut self, module: &Module) -> Checked<[usize; 2]> {
        let loss = descent(self.elements, self.field.characteristic())?;
        for class in self.elements.conjugacy_classes() {
            ensure(
                self.is_stably_nilpotent(module, class[0])?,
                "the module has a non-projective summand outside the principal block",
            )?;
        }
        Ok(loss)
    }

    /// The block triangular module with `base` and then spheres on its diagonal.
    fn layered_module(
        &mut self,
        base: &Module,
        spheres: &[Sphere],
        layers: &[Layer],
    ) -> Checked<Module> {
        let mut checked = Vec::new();
        for (i, sphere) in spheres.iter().enumerate() {
            checked.push(at(format_args!("sphere {i}"), || {
                let module = self.module(&sphere.module)?;
                self.check_sphere(&module, sphere.degree).map(|_| module)
            })?);
        }
        let sphere = |&index: &usize| {
            checked.get(index).ok_or_else(|| invalid(format_args!("there is no sphere {index}")))
        };
        let diagonal: Vec<&Module> = [Ok(base)]
            .into_iter()
            .chain(layers.iter().flat_map(|layer| &layer.spheres).map(sphere))
            .collect::<Checked<_>>()?;
        let (side, count) =
            (diagonal.iter().map(|sphere| sphere.dimension()).sum(), self.group.generators().len());
        self.budget.check_module(self.field, side, count)?;
        let mut generators: Vec<Matrix> = (0..count)
            .map(|g| {
                Matrix::block_diagonal(self.field, diagonal.iter().map(|s| &s.generators()[g]))
            })
            .collect();
        let mut start = base.dimension();
        for (i, layer) in layers.iter().enumerate() {
            let height = layer.spheres.iter().map(|&index| checked[index].dimension()).sum();
            ensure(
                layer.gluing.len() == count,
                format_args!("layer {i}: each generator needs one block"),
            )?;
            for (generator, block) in generators.iter_mut().zip(&layer.gluing) {
                generator.set_block(
                    start,
                    0,
                    &at(format_args!("layer {i}"), || self.matrix(block, height, start))?,
                );
            }
            start += height;
        }
        at("layers", || Ok(Module::new(self.group, self.field, side, generators)?))
    }
}
