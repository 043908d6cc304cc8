//! Ext, rings and supports.

use std::ops::RangeInclusive;

use super::{Engine, group_of};
use crate::cohomology::{ModuleCohomology, Ring, Support};
use crate::stable::routes::{Ext, shown_summands};
use crate::{Field, Group, Limit, Module, Result};

/// A sum of shifts ΣⁿM that are not written down. It stands for a module of the stable category,
/// where a shift only moves the degree. Every [`Module`] converts to one.
#[derive(Clone, Debug)]
pub struct Shifts {
    /// Each M with its n and its number of copies. There is at least one.
    terms: Vec<(Module, i64, usize)>,
}

impl From<&Module> for Shifts {
    fn from(module: &Module) -> Self {
        Self {
            terms: shown_summands(module)
                .into_iter()
                .map(|(part, copies)| (part, 0, copies))
                .collect(),
        }
    }
}

impl Shifts {
    /// Σⁿ of this.
    #[must_use]
    pub fn shifted(mut self, n: i64) -> Self {
        self.terms.iter_mut().for_each(|(_, shift, _)| *shift = shift.saturating_add(n));
        self
    }

    pub(crate) fn dual(self) -> Self {
        Self {
            terms: self.terms.into_iter().map(|(m, n, copies)| (m.dual(), -n, copies)).collect(),
        }
    }

    pub(crate) fn plus(mut self, other: Self) -> Self {
        self.terms.extend(other.terms);
        self
    }

    pub(crate) fn times(&self, other: &Self, engine: &Engine) -> Result<Self> {
        let mut terms = Vec::new();
        for ((m, a, i), (n, b, j)) in self.pairs(other) {
            engine.check_module(
                m.field(),
                m.dimension() as u64 * n.dimension() as u64,
                m.generators().len(),
            )?;
            terms.push((m.tensor(n)?, a + b, i * j));
        }
        Ok(Self { terms })
    }

    fn pairs<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (&'a Term, &'a Term)> {
        self.terms.iter().flat_map(|ours| other.terms.iter().map(move |theirs| (ours, theirs)))
    }
}

type Term = (Module, i64, usize);

impl Engine {
    /// The dimensions of the Tate cohomology Ĥⁱ(G, M) in some `degrees`.
    pub fn tate_cohomology(
        &self,
        module: impl Into<Shifts>,
        degrees: RangeInclusive<i64>,
    ) -> Result<Vec<usize>> {
        let module = module.into();
        let like = &module.terms[0].0;
        self.ext(&Module::trivial(group_of(like)?, like.field()), module, degrees)
    }

    /// The dimensions of Tate's Extⁱ(M, N) in some `degrees`. For i > 0 it is the ordinary Ext.
    pub fn ext(
        &self,
        source: impl Into<Shifts>,
        target: impl Into<Shifts>,
        degrees: RangeInclusive<i64>,
    ) -> Result<Vec<usize>> {
        self.budget.check(
            Limit::Degree,
            degrees.start().unsigned_abs().max(degrees.end().unsigned_abs()),
        )?;
        self.budget.enter(|| self.ext_of_sums(&source.into(), &target.into(), &degrees, true))
    }

    /// If it `may_shift`, a module that turns out to be a shift of smaller ones gives way to them.
    fn ext_of_sums(
        &self,
        source: &Shifts,
        target: &Shifts,
        degrees: &RangeInclusive<i64>,
        may_shift: bool,
    ) -> Result<Vec<usize>> {
        let mut total = vec![0; degrees.clone().count()];
        for ((m, a, i), (n, b, j)) in source.pairs(target) {
            let [from, to] =
                [degrees.start(), degrees.end()].map(|d| d.saturating_sub(*a).saturating_add(*b));
            let ext = Ext::new(m, n, from..=to)?;
            let dimensions = if from.unsigned_abs().max(to.unsigned_abs())
                > self.limits().max_degree
            {
                let (m, n) = (self.shift(m, *a)?, self.shift(n, *b)?);
                self.choose(&Ext::new(&m, &n, degrees.clone())?)?
            } else if may_shift && ext.is_worth_shifting() {
                let cores = |module| {
                    self.run(|| Ok(Shifts { terms: self.category_for(&[module])?.cores(module)? }))
                };
                self.ext_of_sums(&cores(m)?, &cores(n)?, &(from..=to), false)?
            } else {
                self.choose(&ext)?
            };
            total.iter_mut().zip(dimensions).for_each(|(sum, term)| *sum += i * j * term);
        }
        Ok(total)
    }

    /// The ring H*(G, k), of which nothing is worked out yet; see [`Ring::complete`].
    pub fn ring(&self, group: &Group, field: Field) -> Result<Ring> {
        self.run(|| Ring::of_group(group, field, &self.budget))
    }

    /// H*(G, M) over that ring, of which nothing is worked out yet.
    pub fn module_cohomology(&self, module: &Module) -> Result<ModuleCohomology> {
        let k = Module::trivial(group_of(module)?, module.field());
        self.run(|| ModuleCohomology::new(self.ghosts_for(&[&k])?.cohomology(), module))
    }

    /// The support variety and the complexity.
    pub fn support(&self, module: &Module) -> Result<Support> {
        self.run(|| Support::new(module, &self.budget))
    }
}
