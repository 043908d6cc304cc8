//! The questions that have several routes to their answer, and what each route would cost.
//!
//! Every route can be taken alone. The engine of the crate `stmod` chooses among them with its cache
//! of categories; the functions here do so without one.

mod cost;
mod ext;
mod hom;

pub use ext::{Ext, ext_from_sylow};
pub use hom::{Hom, Isomorphism, Summands, hom_by_summands, shown_summands, summands_by_summands};

use crate::{Budget, Result, Simples, StableCategory};
use stmod_linalg::Matrix;
use stmod_modules::budget::{cheapest, work::Work};
use stmod_modules::{Module, Rng};

/// A way to an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Route {
    /// Linear equations on the matrices alone.
    MeatAxe,
    /// Brauer characters, if a module is projective.
    Characters,
    /// Shifts to where the modules are smallest, and then their radical filtration.
    Shifts,
    /// The minimal resolution over the basic algebra.
    Resolution,
    /// The same in sparse rows, if a module is semisimple and they stay sparse.
    Sparse,
    /// The minimal resolution of k for a p-group, by matrices over its group algebra.
    Ranks,
    /// Stable elements on a Sylow subgroup.
    Sylow,
}

/// Gives a category with the blocks of some modules, of which there is at least one.
pub type Categories<'a> = &'a dyn Fn(&[&Module]) -> Result<StableCategory>;

/// A question about some modules.
pub trait Question {
    /// What every route gives, up to isomorphism.
    type Answer;

    /// The routes that may apply, with their estimated costs. One of them is sure to apply.
    fn routes(&self) -> Result<Vec<(Route, Work)>>;

    /// The answer by one route, unless that turns out not to apply or to gain nothing.
    fn by(
        &self,
        route: Route,
        categories: Categories<'_>,
        rng: &mut Rng,
    ) -> Result<Option<Self::Answer>>;
}

fn answer<Q: Question>(question: Q, rng: &mut Rng) -> Result<Q::Answer> {
    let fresh = |modules: &[&Module]| {
        let group = modules[0].group().ok_or(stmod_modules::Error::NoGroup)?;
        let simples = Simples::new(group, modules[0].field(), &Budget::current(), &mut |_| ())?;
        StableCategory::from_simples(&simples.for_modules(modules)?, &mut |_| ())
    };
    cheapest(question.routes()?, |route| question.by(route, &fresh, rng))
}

/// The dimension of Hom(`source`, `target`), as [`Module::hom_dimension`] gives it.
///
/// If a module is projective this takes Brauer characters alone. Projective summands, and shifts of
/// small modules, cost a few eliminations of the modules' own size for each step of Ω.
pub fn hom_dimension(
    source: &Module,
    target: &Module,
    budget: &Budget,
    rng: &mut Rng,
) -> Result<usize> {
    budget.enter(|| hom_by_summands(source, target, |m, n| answer(Hom(m, n), rng)))
}

/// Indecomposable modules whose direct sum is isomorphic to `module`, by rising dimension.
///
/// Unlike [`Module::decompose`] it gives no maps, and it copes with the same large modules as
/// [`hom_dimension`]. Each summand is proved indecomposable.
pub fn summands(module: &Module, budget: &Budget, rng: &mut Rng) -> Result<Vec<Module>> {
    budget.enter(|| summands_by_summands(module, |part| answer(Summands(part), rng)))
}

/// The matrix of an isomorphism, or `None` if it is proved that there is none, as
/// [`Module::isomorphism`] gives it. It copes with the same large modules as [`hom_dimension`].
pub fn isomorphism(
    source: &Module,
    target: &Module,
    budget: &Budget,
    rng: &mut Rng,
) -> Result<Option<Matrix>> {
    source.check_compatible(target)?;
    budget.enter(|| answer(Isomorphism(source, target), rng))
}
