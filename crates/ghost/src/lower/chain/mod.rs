//! Chains of ghosts through test modules.
//!
//! The composites of ghosts out of M are followed through a growing pool of modules. Towers show
//! which of them cannot go on far enough; the others get new neighbours, and have their ghosts to
//! the pool worked out, cheapest first. The choice of modules affects only what is found, never
//! whether it is true.
//!
//! By Tate duality a stably non-zero map out of M extends to a stably non-zero map M → ΩM, so the
//! last ghost of a chain may always be taken to end there.

mod neighbours;
mod pool;
mod prospects;
mod true_ghost;

use crate::context::Context;
use crate::proof::{Chain, Finding, LowerProof};
use crate::strategy::{Goal, Strategy, is_too_large, work_needed};
use hashbrown::HashMap;
use neighbours::Family;
pub(crate) use neighbours::Style;
use pool::{Pool, SINK, SOURCE};
use prospects::Prospects;
use std::sync::Arc;
use stmod_modules::Rng;
use stmod_modules::budget::work::{self, Work};
use stmod_stable::basic::Rep;
use stmod_stable::{Budget, Result};

/// A task is expected to take this many times its estimate, and is put back once it takes far more.
const LEEWAY: Work = 4;
const OVERRUN: Work = 16;

/// The work that the search waits for, if it is deep and if it is wide. It begins by finding parameters,
/// which the other methods often make needless.
const SETUP: [Work; 2] = [400_000, 8_000_000];

/// What may be done next for the module that a promising composite reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Task {
    /// Find out whether the composites are promising.
    Assess,
    /// Find its ghosts to this module.
    Connect(usize),
    /// Add the next neighbours of this family to the pool.
    Explore(usize),
}

/// A task for the module at `from`, with its estimated cost. The lowest score goes first.
#[derive(Clone, Copy)]
struct Offer {
    score: Work,
    cost: Work,
    from: usize,
    task: Task,
}

/// What the search keeps for a module of the pool.
#[derive(Default)]
struct Site {
    prospects: Prospects,
    families: Vec<Family>,
    /// Whether work on it has met a limit.
    is_closed: bool,
    /// Tasks that turned out to need more work than was expected, with that work.
    surprises: HashMap<Task, Work>,
    /// Its most urgent task, what that was chosen for, and among how many modules.
    offer: Option<Offer>,
    stamp: Option<[usize; 2]>,
    seen: usize,
}

pub(crate) struct Chains {
    context: Context,
    rep: Rep,
    /// Whether the chain is built from ΩM backwards, as one out of the dual of ΩM.
    is_backward: bool,
    style: Style,
    pool: Option<Pool>,
    sites: Vec<Site>,
    /// The task that [`Strategy::cost`] chose.
    chosen: Option<Offer>,
    rng: Rng,
}

/// About the work of finding the ghosts from a module with so many generators to one of this
/// dimension.
fn connection_cost(rep: &Rep, generators: usize, dimension: usize) -> Work {
    /// The sides of the systems for the conditions, in units of the dimension.
    const CONDITIONS: usize = 8;
    let side = (generators + CONDITIONS) * dimension / rep.dimensions().len();
    work::elimination(rep.field(), side, side)
}

impl Chains {
    pub(crate) fn new(
        context: &Context,
        rep: &Rep,
        (style, is_backward): (Style, bool),
        seed: u64,
    ) -> Chains {
        let (context, rep, rng) = (context.clone(), rep.clone(), stmod_modules::rng(seed));
        Chains {
            context,
            rep,
            is_backward,
            style,
            pool: None,
            sites: Vec::new(),
            chosen: None,
            rng,
        }
    }

    /// The most urgent task for the module at `from`, towards a chain of `ghosts` ghosts. The
    /// modules that it has seen are left out.
    fn offer(&self, pool: &Pool, from: usize, ghosts: usize) -> Option<Offer> {
        let site = Some(&self.sites[from]).filter(|site| !site.is_closed)?;
        let (level, is_assessed) = site.prospects.level(pool, from, ghosts)?;
        let (rep, generators) = (pool.rep(from), pool.generators(from));
        let offer = |dimension: usize, handicap: Work, task| {
            let cost = connection_cost(rep, generators, dimension);
            let cost = site.surprises.get(&task).map_or(cost, |&needed| cost.max(needed / LEEWAY));
            let (size, depth) = (dimension.max(rep.dimension()) as Work, level.min(16) as u32);
            let score = match self.style {
                Style::Deep => {
                    cost.saturating_mul(handicap).saturating_mul(size * size) >> (2 * depth)
                }
                Style::Wide => cost.saturating_mul(handicap) >> depth,
            };
            Offer { score, cost, from, task }
        };
        if level + 1 == ghosts {
            return Some(offer(pool.rep(SINK).dimension(), 0, Task::Connect(SINK)));
        }
        if !is_assessed {
            return Some(offer(rep.dimension(), 1, Task::Assess));
        }
        let connections = (site.seen..pool.len())
            .filter(|&to| !self.sites[to].is_closed && !pool.is_connected(from, to))
            .map(|to| offer(pool.rep(to).dimension(), pool.distance(from, to), Task::Connect(to)));
        let families = site.families.iter().enumerate().filter(|(_, family)| !family.has_ended);
        let explorations = families.map(|(index, family)| {
            offer(family.dimension(), family.handicap(), Task::Explore(index))
        });
        connections.chain(explorations).min_by_key(|offer| offer.score)
    }

    /// The most urgent task of all.
    fn choose(&mut self, ghosts: usize) -> Option<Offer> {
        let pool = self.pool.as_ref()?;
        for rep in (self.sites.len()..pool.len()).map(|i| pool.rep(i)) {
            self.sites.push(Site {
                families: Family::all(&self.context, rep, self.style),
                ..Site::default()
            });
        }
        for from in 0..pool.len() {
            let (site, stamp) = (&mut self.sites[from], Some([ghosts, pool.version(from)]));
            if site.stamp != stamp {
                (site.offer, site.stamp, site.seen) = (None, stamp, 0);
            }
            if site.seen < pool.len() {
                let offers = site.offer.into_iter().chain(self.offer(pool, from, ghosts));
                let site = &mut self.sites[from];
                (site.offer, site.seen) = (offers.min_by_key(|offer| offer.score), pool.len());
            }
        }
        self.sites.iter().filter_map(|site| site.offer).min_by_key(|offer| offer.score)
    }

    fn perform(&mut self, from: usize, task: Task, ghosts: usize) -> Result<()> {
        let (pool, site) =
            (self.pool.as_mut().expect("tasks come from the pool"), &mut self.sites[from]);
        match task {
            Task::Assess => site.prospects.assess(&self.context, pool, from, ghosts),
            Task::Connect(to) => pool.connect(from, to, &mut self.rng),
            Task::Explore(index) => {
                let mut family = site.families[index].clone();
                for rep in family.next(&self.context, pool.rep(from), &mut self.rng)? {
                    pool.add(&rep, from, &mut self.rng)?;
                }
                site.families[index] = family;
                Ok(())
            }
        }
    }

    /// The chain for the module itself, from one in the pool.
    fn upright(&self, pool: &Pool, chain: Chain) -> Chain {
        if !self.is_backward {
            return chain;
        }
        let sources = std::iter::once(pool.rep(SOURCE)).chain(chain.iter().map(|link| &link.1));
        let mut dual: Chain = chain
            .iter()
            .zip(sources)
            .map(|(link, source)| (link.0.dual(), source.dual()))
            .collect();
        dual.reverse();
        dual
    }
}

impl Strategy for Chains {
    fn cost(&mut self, goal: Goal) -> Option<Work> {
        self.chosen = None;
        let Some(pool) = &self.pool else {
            return Some(SETUP[usize::from(self.style == Style::Wide)]);
        };
        if pool.has_news(goal.lower, !self.is_backward) {
            return Some(0);
        }
        self.chosen = self.choose(goal.lower);
        self.chosen.map(|offer| LEEWAY * offer.cost)
    }

    fn step(&mut self, goal: Goal) -> Result<Option<Finding>> {
        if self.pool.is_none() {
            let (rep, syzygy) = (self.rep.clone(), self.rep.syzygy()?);
            let ends = if self.is_backward { [syzygy.dual(), rep.dual()] } else { [rep, syzygy] };
            self.pool = Some(Pool::new(&self.context, ends)?);
        }
        if let Some(Offer { cost, from, task, .. }) = self.chosen.take() {
            self.sites[from].stamp = None;
            let share = Budget::current().share(cost.saturating_mul(OVERRUN));
            match (share.enter(|| self.perform(from, task, goal.lower)), task) {
                (Err(error), _) if work_needed(&error).is_some() => {
                    let needed = work_needed(&error).unwrap_or(0);
                    self.sites[from].surprises.insert(task, needed.max(2 * LEEWAY * cost));
                }
                (Err(error), _) if !is_too_large(&error) => return Err(error),
                (Err(_), Task::Explore(index)) => self.sites[from].families[index].has_ended = true,
                (Err(_), Task::Connect(to)) if to > SINK => self.sites[to].is_closed = true,
                (Err(error), _) if from == SOURCE => return Err(error),
                (Err(_), _) => self.sites[from].is_closed = true,
                (Ok(()), _) => (),
            }
        }
        let pool = self.pool.as_mut().expect("it was just made");
        let Some(chain) = pool.chain(goal.lower, !self.is_backward)? else { return Ok(None) };
        let chain = self.upright(self.pool.as_ref().expect("it was just made"), chain);
        Ok(Some(Finding::AtLeast(chain.len() + 1, LowerProof::Chain(Arc::new(chain)))))
    }

    fn tried(&self) -> Option<String> {
        let (pool, way) =
            (self.pool.as_ref()?, if self.is_backward { "backwards" } else { "forwards" });
        let kind = if self.style == Style::Deep { "small" } else { "nearby" };
        Some(format!(
            "no longer chain of ghosts was found {way} through {} {kind} modules",
            pool.len()
        ))
    }
}
