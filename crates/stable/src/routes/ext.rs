//! The dimensions of Tate's Ext.

use super::cost::{Sizes, counted, elimination};
use super::{Categories, Question, Route};
use crate::basic::{FEW_UNKNOWNS, Rep, Resolution, farthest};
use crate::large::{self, Pieces};
use crate::{Budget, Error, Limit, Result, StableCategory, sylow};
use std::ops::RangeInclusive;
use stmod_linalg::Matrix;
use stmod_modules::budget::work::Work;
use stmod_modules::{Group, Module, Rng};

/// The dimensions of Tate's Ext between two modules, in some degrees.
pub struct Ext<'a> {
    group: &'a Group,
    source: &'a Module,
    target: &'a Module,
    degrees: RangeInclusive<i64>,
}

/// The degree of ordinary cohomology that Tate duality pairs with `degree`, or is it.
fn ordinary(degree: i64) -> usize {
    degree.max(-1 - degree) as usize
}

impl<'a> Ext<'a> {
    /// The question, if the modules fit together and the degrees are within the limit.
    pub fn new(
        source: &'a Module,
        target: &'a Module,
        degrees: RangeInclusive<i64>,
    ) -> Result<Self> {
        source.check_compatible(target)?;
        let group = source.group().and(target.group()).ok_or(stmod_modules::Error::NoGroup)?;
        let (from, to) = (degrees.start(), degrees.end());
        if from > to {
            return Err(Error::Invalid(format!(
                "the range of degrees from {from} to {to} is empty"
            )));
        }
        Ok(Ext { group, source, target, degrees })
    }

    fn last(&self) -> usize {
        ordinary(*self.degrees.start()).max(ordinary(*self.degrees.end()))
    }

    /// About the work of resolving a module of dimension `m` for a Sylow subgroup, and of mapping
    /// that into one of dimension `n`. The ranks are taken to be those of a group of p-rank 3 at most.
    fn resolving(&self, sizes: &Sizes<'_>, m: usize, n: usize) -> f64 {
        let (field, last) = (self.source.field(), self.last() as f64);
        let rank = sizes.sylow.log(field.characteristic().into()).round().min(3.0);
        let generators = (1..rank as u32)
            .fold(1.0 + m as f64 / sizes.sylow, |count, i| count * (last / f64::from(i) + 1.0));
        (1.0 + last / rank.max(1.0))
            * (5.0 * elimination(field, generators * sizes.sylow)
                + elimination(field, generators * n as f64))
    }

    fn in_category(&self, sizes: &Sizes<'_>, category: f64) -> Vec<(Route, f64)> {
        let (m, n) = (self.source.dimension(), self.target.dimension());
        let is_trivial = |module: &Module| module.generators().iter().all(Matrix::is_identity);
        let has_ranks = sizes.is_p_group() && is_trivial(self.source) && is_trivial(self.target);
        let plain = self.resolving(sizes, m.min(n), m.max(n));
        let mut routes = vec![(Route::Resolution, category + plain)];
        // Trying sparse rows costs a second condensation, which only a long resolution repays.
        let condensing = 200.0 * elimination(self.source.field(), m.max(n) as f64);
        routes.push((Route::Sparse, category + condensing + plain / 8.0));
        routes.extend(has_ranks.then_some((Route::Ranks, category + condensing + plain / 4.0)));
        routes
    }

    /// The routes of [`Question::routes`] that use a category, if that is at hand.
    pub(crate) fn routes_in_category(&self) -> Result<Vec<(Route, Work)>> {
        Budget::current().check(Limit::Degree, farthest(&self.degrees))?;
        Ok(counted(self.in_category(&Sizes::new(self.group, self.source.field()), 0.0)))
    }

    /// Whether it is worth a search for smaller shifts of the modules, as [`StableCategory::cores`]
    /// makes, before a route is chosen.
    pub fn is_worth_shifting(&self) -> bool {
        let (sizes, m, n) = (
            Sizes::new(self.group, self.source.field()),
            self.source.dimension(),
            self.target.dimension(),
        );
        let search = sizes.category()
            + 20.0 * elimination(self.source.field(), sizes.sylow + 5.0 * m.max(n) as f64);
        sizes.is_p_group()
            && m.max(n) > 1
            && self.resolving(&sizes, m.min(n), m.max(n)) > 4.0 * search
    }

    /// A category, and there the projective-free parts of the modules. The other blocks drop out.
    fn condensed(&self, categories: Categories<'_>) -> Result<(StableCategory, [Rep; 2])> {
        let (source, target) = (self.source, self.target);
        let is_source = source.dimension() <= target.dimension();
        let category = categories(&[if is_source { source } else { target }])?;
        let part = |module, is_whole| match is_whole {
            true => Ok(category.condense(module)?.rep().projective_free()),
            false => category.condense_part(module).map(|rep| rep.projective_free()),
        };
        let reps = [part(source, is_source)?, part(target, !is_source)?];
        Ok((category, reps))
    }

    fn by_resolution(&self, category: &StableCategory, [from, to]: [Rep; 2]) -> Result<Vec<usize>> {
        let degrees = self.degrees.clone();
        // Extⁱ(M, N) = Extⁱ(N*, M*): resolve the smaller module.
        let (resolved, from, to) = match to.dimension() < from.dimension() && !to.is_semisimple() {
            true => (self.target, to.dual(), from.dual()),
            false => (self.source, from, to),
        };
        category.check_shift(resolved, farthest(&degrees))?;
        if from.dimension() == 1 && from.dimensions()[0] == 1 {
            return category.spheres(from.algebra()).ext_dimensions(&to, degrees);
        }
        match large::ext(&from, &to, &degrees, FEW_UNKNOWNS)? {
            Some(dimensions) => Ok(dimensions),
            None => Resolution::new(&from).ext_dimensions(&to, degrees),
        }
    }

    /// Into a semisimple module the differentials vanish, so the terms alone give Ext.
    fn by_sparse_terms(
        &self,
        category: &StableCategory,
        [from, to]: [Rep; 2],
    ) -> Result<Option<Vec<usize>>> {
        let (resolved, from, to) = match (to.is_semisimple(), from.is_semisimple()) {
            (true, _) => (self.source, from, to),
            (_, true) => (self.target, to.dual(), from.dual()),
            _ => return Ok(None),
        };
        category.least_shift(resolved, self.last() as u64)?;
        let below = from.dual().sparse_terms((-self.degrees.start()).max(0) as usize)?;
        let above = from.sparse_terms((self.degrees.end() + 1).max(0) as usize)?;
        let Some(terms) = above.zip(below) else { return Ok(None) };
        let term = |n: i64| &(if n < 0 { &terms.1 } else { &terms.0 })[ordinary(n)];
        Ok(Some(self.degrees.clone().map(|n| term(n).cochain_length(&to)).collect()))
    }

    fn by_ranks(
        &self,
        category: &StableCategory,
        [from, to]: [Rep; 2],
    ) -> Result<Option<Vec<usize>>> {
        if !(category.is_p_group() && from.is_semisimple() && to.is_semisimple()) {
            return Ok(None);
        }
        category.check_shift(&category.trivial(), self.last() as u64)?;
        let mut resolution = sylow::FreeResolution::new(self.group, category.field())?;
        let dimension = |n| Ok(from.dimension() * to.dimension() * resolution.rank(ordinary(n))?);
        self.degrees.clone().map(dimension).collect::<Result<_>>().map(Some)
    }

    fn by_sylow(&self) -> Result<Vec<usize>> {
        sylow::checked_order(self.group, self.source.field())?;
        let (m, n) = (self.source.dimension(), self.target.dimension());
        Budget::current().check_module(
            self.source.field(),
            m.saturating_mul(n),
            self.group.generators().len(),
        )?;
        sylow::tate_cohomology(
            self.group,
            &self.source.dual().tensor(self.target)?,
            self.degrees.clone(),
        )
    }
}

impl Question for Ext<'_> {
    type Answer = Vec<usize>;

    fn routes(&self) -> Result<Vec<(Route, Work)>> {
        Budget::current().check(Limit::Degree, farthest(&self.degrees))?;
        let (field, sizes) = (self.source.field(), Sizes::new(self.group, self.source.field()));
        let side = self.source.dimension().saturating_mul(self.target.dimension());
        let tables = (sizes.sylow + 50.0) * elimination(field, side as f64);
        let sylow = sizes.fusion() + tables + 4.0 * self.resolving(&sizes, 1, side);
        let mut routes = self.in_category(&sizes, sizes.category());
        routes.extend((!sizes.is_p_group()).then_some((Route::Sylow, sylow)));
        Ok(counted(routes))
    }

    fn by(
        &self,
        route: Route,
        categories: Categories<'_>,
        _: &mut Rng,
    ) -> Result<Option<Vec<usize>>> {
        let zeros = || Ok(Some(self.degrees.clone().map(|_| 0).collect()));
        if self.source.dimension() == 0 || self.target.dimension() == 0 {
            return zeros();
        }
        if route == Route::Sylow {
            return self.by_sylow().map(Some);
        }
        let (category, reps) = self.condensed(categories)?;
        match route {
            _ if reps.iter().any(Rep::is_zero) => zeros(),
            Route::Resolution => self.by_resolution(&category, reps).map(Some),
            Route::Sparse => self.by_sparse_terms(&category, reps),
            Route::Ranks => self.by_ranks(&category, reps),
            _ => Ok(None),
        }
    }
}

impl StableCategory {
    /// Small modules C, with numbers n and m, such that `module` is stably the sum of the (ΣⁿC)ᵐ.
    #[doc(hidden)]
    pub fn cores(&self, module: &Module) -> Result<Vec<(Module, i64, usize)>> {
        let pieces = Pieces::new(self.condense(module)?.rep(), 0)?.shifted.into_iter();
        pieces
            .map(|piece| {
                Ok((self.expand(&piece.core)?.module().clone(), -piece.shift, piece.copies))
            })
            .collect()
    }
}

/// The dimensions of Tate's Extⁱ(`source`, `target`) in `degrees`, found on a Sylow subgroup with
/// no simple or projective module of G. For `source` = k this is the Tate cohomology of `target`.
///
/// It gives `None` unless that is likely to be quicker than [`StableCategory::ext`] with the making
/// of its category: for a large group, small modules and low degrees.
pub fn ext_from_sylow(
    source: &Module,
    target: &Module,
    degrees: RangeInclusive<i64>,
    budget: &Budget,
) -> Result<Option<Vec<usize>>> {
    source.check_compatible(target)?;
    let Ok(ext) = Ext::new(source, target, degrees) else { return Ok(None) };
    budget.enter(|| match ext.routes()?.into_iter().min_by_key(|(_, cost)| *cost) {
        Some((Route::Sylow, _)) => ext.by_sylow().map(Some),
        _ => Ok(None),
    })
}
