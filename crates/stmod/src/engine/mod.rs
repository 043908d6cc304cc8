//! The engine: a budget, a seed and a cache, and the choice among routes.

mod cache;
mod cohomology;
mod component;
mod ghosts;
mod local;
mod maps;
mod stable;
mod structure;

use std::fmt;
use std::sync::Arc;

use crate::modules::Rng;
use crate::stable::routes::Question;
use crate::{
    Budget, Error, ErrorKind, Group, Limit, Limits, Module, Result, Route, budget, machine_limits,
};
use cache::Cache;
pub use cohomology::Shifts;

type Listener = Arc<dyn Fn(&str) + Send + Sync>;

/// Answers every question, within one set of limits.
///
/// It is cheap to clone, and threads may share it. Clones share the cache and the total of memory.
/// No answer depends on what is in the cache.
#[derive(Clone)]
pub struct Engine {
    budget: Budget,
    seed: u64,
    route: Option<Route>,
    cache: Arc<Cache>,
    listener: Option<Listener>,
}

/// An engine with the [limits of this machine](machine_limits).
impl Default for Engine {
    fn default() -> Self {
        Self::new(machine_limits())
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Engine").field("limits", self.limits()).field("seed", &self.seed).finish()
    }
}

impl Engine {
    /// An engine with these limits, the seed 0 and an empty cache.
    pub fn new(limits: Limits) -> Self {
        Self {
            budget: Budget::new(limits),
            seed: 0,
            route: None,
            cache: Arc::default(),
            listener: None,
        }
    }

    /// This engine with another seed for its random choices.
    #[must_use]
    pub fn with_seed(&self, seed: u64) -> Self {
        Self { seed, ..self.clone() }
    }

    /// This engine, taking only `route` for the questions that have several. It refuses those to
    /// which that does not apply. This is for comparing routes.
    #[must_use]
    pub fn with_route(&self, route: Route) -> Self {
        Self { route: Some(route), ..self.clone() }
    }

    /// This engine, telling `listener` in a few words how far long work has come.
    #[must_use]
    pub fn with_progress(&self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self.clone() }
    }

    /// The budget that every call enters.
    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// The sizes past which work is refused.
    pub fn limits(&self) -> &Limits {
        self.budget.limits()
    }

    /// Forgets the projectives and resolutions that are kept.
    pub fn clear_cache(&self) {
        self.cache.clear();
    }

    pub(crate) fn rng(&self) -> Rng {
        crate::modules::rng(self.seed)
    }

    pub(crate) fn status(&self, message: impl fmt::Display) {
        self.listener.iter().for_each(|listener| listener(&message.to_string()));
    }

    /// Runs `work` within the budget. If it lacks memory, the cache gives back what it holds; and if
    /// some of that was for other groups, the work gets a second try.
    fn run<T>(&self, mut work: impl FnMut() -> budget::Result<T>) -> Result<T> {
        self.budget.enter(|| match work() {
            Err(error) if self.make_room(&error) > 1 => work().map_err(Error::from),
            outcome => Ok(outcome?),
        })
    }

    /// Clears the cache if `error` is a lack of memory, and says for how many groups it was.
    fn make_room(&self, error: &budget::Error) -> usize {
        match ErrorKind::of(error) {
            ErrorKind::Limit(Some(Limit::Memory)) => self.cache.clear(),
            _ => 0,
        }
    }

    /// The answer by the route of least estimated cost, or by the next if that is refused.
    fn choose<Q: Question>(&self, question: &Q) -> budget::Result<Q::Answer> {
        let routes = self.route.map_or_else(|| question.routes(), |only| Ok(vec![(only, 0)]))?;
        budget::cheapest(routes, |route| {
            let take =
                || question.by(route, &|modules| self.category_for(modules), &mut self.rng());
            take().or_else(|error| if self.make_room(&error) > 1 { take() } else { Err(error) })
        })
    }
}

fn group_of(module: &Module) -> budget::Result<&Group> {
    Ok(module.group().ok_or(crate::modules::Error::NoGroup)?)
}
