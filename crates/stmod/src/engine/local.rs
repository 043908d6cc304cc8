//! Where a module comes from: vertices, extensions, quivers, characters and submodules.

use super::{Engine, group_of};
use crate::linalg::Elem;
use crate::local::{self, Vertex};
use crate::modules::Lattice;
use crate::modules::diagram::{Picture, names, position};
use crate::stable::{Characters, Extension, Quiver};
use crate::{Field, Group, Map, Module, Result};

impl Engine {
    /// A vertex and a source of an indecomposable module.
    pub fn vertex(&self, module: &Module) -> Result<Vertex> {
        self.run(|| Vertex::of(module, &mut self.rng()))
    }

    /// The Green correspondent of a module for the normaliser of its [`vertex`](Self::vertex).
    pub fn green_correspondent(&self, module: &Module, vertex: &Vertex) -> Result<Module> {
        self.run(|| vertex.green_correspondent(module, &mut self.rng()))
    }

    /// Whether a module is a summand of one that is induced from `subgroup`.
    pub fn is_relatively_projective(&self, module: &Module, subgroup: &Group) -> Result<bool> {
        self.run(|| local::is_relatively_projective(module, subgroup, &mut self.rng()))
    }

    /// The summand of the permutation module on the cosets of `subgroup` that has a fixed point.
    pub fn scott_module(&self, group: &Group, subgroup: &Group, field: Field) -> Result<Module> {
        self.run(|| local::scott_module(group, subgroup, field, &mut self.rng()))
    }

    /// The indecomposable summands of permutation modules, each with its vertex.
    pub fn trivial_source_modules(
        &self,
        group: &Group,
        field: Field,
    ) -> Result<Vec<(Module, Group)>> {
        self.run(|| local::trivial_source_modules(group, field, &mut self.rng()))
    }

    /// The almost split sequence that ends in an indecomposable module.
    pub fn almost_split_sequence(&self, module: &Module) -> Result<Extension> {
        self.run(|| self.category_for(&[module])?.almost_split_sequence(module, &mut self.rng()))
    }

    /// Maps ΩⁱM → N, for i = `degree`, whose classes are a basis of Tate's Extⁱ(M, N).
    pub fn ext_classes(&self, source: &Module, target: &Module, degree: i64) -> Result<Vec<Map>> {
        self.run(|| self.category_for(&[source, target])?.ext_classes(source, target, degree))
    }

    /// The same in `degree` 1 or 2 as [cocycles](crate::stable::StableCategory::cocycles).
    pub fn cocycles(
        &self,
        source: &Module,
        target: &Module,
        degree: usize,
    ) -> Result<Vec<Vec<crate::Matrix>>> {
        self.run(|| self.category_for(&[source, target])?.cocycles(source, target, degree))
    }

    /// The extension of `top` by `bottom` whose class has these `coordinates` on the
    /// [classes](Self::ext_classes) of degree 1. Without any it is the first of those, or else the
    /// direct sum.
    pub fn extension(
        &self,
        top: &Module,
        bottom: &Module,
        coordinates: Option<&[Elem]>,
    ) -> Result<Extension> {
        let coordinates = match coordinates {
            Some(coordinates) => coordinates,
            None => &[1][..self.ext_classes(top, bottom, 1)?.len().min(1)],
        };
        self.run(|| self.category_for(&[top, bottom])?.extension(top, bottom, coordinates))
    }

    /// The Ext quiver of kG with minimal relations, on the [simples](Self::simples).
    pub fn quiver(&self, group: &Group, field: Field) -> Result<Quiver> {
        let category = self.category(group, field)?;
        self.run(|| category.quiver())
    }

    /// A picture of that quiver.
    pub fn quiver_picture(&self, group: &Group, field: Field) -> Result<Picture> {
        let (quiver, names) =
            (self.quiver(group, field)?, names::in_order(self.simples(group, field)?.modules()));
        let arrows =
            quiver.arrows.iter().enumerate().map(|(a, &ends)| (ends, quiver.arrow_name(a)));
        Ok(Picture::of_quiver(&names, &Vec::from_iter(arrows), None)?)
    }

    /// The Brauer characters of the [simples](Self::simples).
    pub fn characters(&self, group: &Group, field: Field) -> Result<Characters> {
        self.run(|| Characters::new(group, field, self.simples_of(group, field)?.modules()))
    }

    /// The Brauer character of a module, and how often each of the [simples](Self::simples) occurs.
    pub fn character(&self, module: &Module) -> Result<(Characters, Vec<usize>)> {
        self.run(|| {
            let (group, field, rng) = (group_of(module)?, module.field(), &mut self.rng());
            let simples = self.simples_of(group, field)?;
            let mut multiplicities = vec![0; simples.modules().len()];
            for factor in module.composition_factors(rng) {
                let place = position(&factor.module, simples.modules(), rng)?;
                multiplicities[place.expect("the list is complete")] = factor.multiplicity;
            }
            Ok((Characters::new(group, field, std::slice::from_ref(module))?, multiplicities))
        })
    }

    /// The lattice of submodules, which is refused once it has more than `most`.
    pub fn submodules(&self, module: &Module, most: usize) -> Result<Lattice> {
        self.run(|| Ok(module.submodules(most, &mut self.rng())?))
    }

    /// A picture of a small lattice.
    pub fn lattice_picture(&self, lattice: &Lattice) -> Result<Picture> {
        Ok(Picture::of_lattice(lattice, &self.names(&lattice.simples)?, None)?)
    }
}
