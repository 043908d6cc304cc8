//! What all methods share for one group and field: the spheres, and the subgroups.

mod loss;
pub(crate) mod principal_block;
mod subgroups;

pub(crate) use loss::Loss;
pub(crate) use subgroups::{MutualCentralisers, Subgroup};

use std::sync::Arc;
use stmod_cohomology::Cohomology;
use stmod_cohomology::internal::Spheres;
use stmod_modules::groups::listed;
use stmod_modules::{Elements, Group, Module};
use stmod_stable::basic::Rep;
use stmod_stable::{Budget, Result, StableCategory};
use subgroups::Subgroups;

/// A cheap handle, which threads may share.
#[derive(Clone, Debug)]
pub(crate) struct Context {
    pub(crate) cohomology: Cohomology,
    subgroups: Arc<Subgroups>,
}

impl Context {
    pub(crate) fn new(category: &StableCategory) -> Result<Context> {
        Ok(Context { cohomology: Cohomology::new(category)?, subgroups: Arc::default() })
    }

    pub(crate) fn category(&self) -> &StableCategory {
        self.cohomology.category()
    }

    pub(crate) fn budget(&self) -> &Budget {
        self.category().budget()
    }

    pub(crate) fn elements(&self) -> Result<&Elements> {
        Ok(self.category().group().elements()?)
    }

    pub(crate) fn prime(&self) -> usize {
        self.category().field().characteristic() as usize
    }

    /// The subgroup with these `generators`, by their numbers.
    pub(crate) fn subgroup(&self, generators: &[usize]) -> Result<Group> {
        Ok(listed::subgroup(self.category().group(), generators)?)
    }

    /// The projective-free part of `module` in the principal block.
    pub(crate) fn principal_part(&self, module: &Module) -> Result<Rep> {
        let (rep, block) =
            (self.category().condense_part(module)?, self.category().blocks().swap_remove(0));
        let kept =
            |(j, &d): (usize, &usize)| Vec::from_iter(0..if block.contains(&j) { d } else { 0 });
        Ok(rep
            .subquotient(&Vec::from_iter(rep.dimensions().iter().enumerate().map(kept)))
            .projective_free())
    }

    /// The spheres over the algebra of `rep`.
    pub(crate) fn spheres(&self, rep: &Rep) -> &Arc<Spheres> {
        self.cohomology.spheres(rep.algebra())
    }

    /// The dimension over k of the kG-module that `rep` corresponds to.
    pub(crate) fn dimension(&self, rep: &Rep) -> usize {
        (rep.dimensions().iter().zip(self.category().simples()).enumerate())
            .map(|(j, (d, simple))| d / rep.algebra().residue_degree(j) * simple.dimension())
            .sum()
    }
}
