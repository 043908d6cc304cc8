//! Climbs on several threads. Climb i depends only on the options and on i, and of equally long
//! witnesses the one from the earliest climb is kept.

use super::GeneratingNumber;
use super::options::Options;
use super::witness::Witness;
use crate::search::{Climb, Outcome, STACK_BYTES, SearchError, trial_rng, within_limits};
use crate::{Budget, Error, GhostClass, Result};
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use stmod_stable::basic::Rep;

/// The largest degree of a sphere that a move cones off, and the largest top of a random start.
const RANGE: usize = 2;
const TOP: usize = 2;

/// A length, and the climb that reached it. Larger is better.
type Rank = (usize, Reverse<u64>);

enum News {
    Record(Rank, Box<Witness>),
    Finished(u64),
}

struct Climbs<'a> {
    ghosts: &'a GhostClass,
    options: &'a Options,
    starts: &'a [(Rep, usize)],
    ceiling: Option<usize>,
    /// The last climb that was handed out, counted from 1.
    last: AtomicU64,
    best: Mutex<Rank>,
}

impl Climbs<'_> {
    fn best(&self) -> Rank {
        *self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self, news: &mpsc::Sender<News>) -> Result<()> {
        while Some(self.best().0) != self.ceiling {
            let number = self.last.fetch_add(1, Ordering::Relaxed) + 1;
            if number > self.options.trials {
                break;
            }
            self.climb(number, news)?;
            _ = news.send(News::Finished(number));
        }
        Ok(())
    }

    fn climb(&self, number: u64, news: &mpsc::Sender<News>) -> Result<()> {
        let &Options { seed, climb: moves, size, .. } = self.options;
        let (ghosts, rng) = (self.ghosts, &mut trial_rng(seed, number));
        let start = match self
            .starts
            .iter()
            .cycle()
            .nth((number / 2) as usize % self.starts.len().max(1))
        {
            Some((rep, lower)) if number % 2 == 1 => (rep.clone(), Outcome::AtLeast(*lower)),
            _ => match within_limits(ghosts.random_quotient(TOP, size, rng))? {
                Some(rep) => (rep, Outcome::AtLeast(0)),
                None => return Ok(()),
            },
        };
        let mut measure = |rep: &Rep, step: usize, effort: &_| {
            let length = within_limits(ghosts.length_of_rep(rep, effort))?;
            Budget::current().check_clock()?;
            let Some(length) = length else { return Ok(Outcome::TooLarge) };
            let rank = (length.lower(), Reverse(number));
            let origin = || format!("move {step} of climb {number} with the seed {seed}");
            if rank > self.best()
                && length.in_thick() == Some(true)
                && let Some(witness) = within_limits(Witness::measured(&length, origin()))?
            {
                let mut best = self.best.lock().unwrap_or_else(PoisonError::into_inner);
                *best = rank.max(*best);
                _ = news.send(News::Record(rank, Box::new(witness)));
            }
            Ok(Outcome::of(&length))
        };
        let climb = Climb { ghosts, moves, range: RANGE, size, effort: &self.options.rounds() };
        climb.run(start, rng, &mut measure).map(drop)
    }
}

/// Runs the climbs that `number` has not had, until its bounds meet. It calls `show` after each
/// change.
pub(super) fn run(
    ghosts: &GhostClass,
    options: &Options,
    starts: &[(Rep, usize)],
    number: &mut GeneratingNumber,
    show: &mut dyn FnMut(&GeneratingNumber) -> std::result::Result<(), SearchError>,
) -> std::result::Result<(), SearchError> {
    if number.is_settled() {
        return Ok(());
    }
    let mut best = (number.lower(), Reverse(0));
    let (ceiling, last) = (number.upper(), AtomicU64::new(number.trials));
    let climbs = Climbs { ghosts, options, starts, ceiling, last, best: Mutex::new(best) };
    let failed = Arc::new(AtomicBool::new(false));
    let budget = Budget::current().with_stop(failed.clone());
    let (sender, news) = mpsc::channel();
    std::thread::scope(|scope| {
        let spawn = |_| {
            let (sender, climbs, budget) = (sender.clone(), &climbs, &budget);
            let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
            builder.spawn_scoped(scope, move || budget.enter(|| climbs.work(&sender)))
        };
        let threads = (options.threads.max(1) as u64).min(options.trials);
        let workers: Vec<_> = (0..threads).map_while(|i| spawn(i).ok()).collect();
        drop(sender);
        if workers.is_empty() && threads > 0 {
            return Err(SearchError::Invalid("cannot start a thread".into()));
        }
        let mut finished = BTreeSet::new();
        let shown = news.iter().try_for_each(|news| {
            match news {
                News::Record(rank, witness) if rank > best => {
                    number.offer((*witness).clone());
                    (best, number.witness) = (rank, *witness);
                }
                News::Record(..) => return Ok(()),
                News::Finished(trial) => _ = finished.insert(trial),
            }
            // Later climbs than the one that settles the number may or may not have begun.
            let last = if number.is_settled() { best.1.0 } else { u64::MAX };
            number.trials = number.trials.min(last);
            while number.trials < last && finished.remove(&(number.trials + 1)) {
                number.trials += 1;
            }
            show(number)
        });
        failed.store(true, Ordering::Relaxed);
        let join = |worker: std::thread::ScopedJoinHandle<'_, Result<()>>| {
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        let outcomes: Vec<Result<()>> = workers.into_iter().map(join).collect();
        shown?;
        Ok(outcomes.into_iter().collect::<std::result::Result<(), Error>>()?)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ceiling::Ceiling;
    use crate::{Field, Group, StableCategory};

    #[test]
    fn what_climbs_find_does_not_depend_on_threads() {
        let group = Group::named("SmallGroup(16,6)").unwrap();
        let category = StableCategory::new(&group, Field::new(2).unwrap()).unwrap();
        let ghosts = GhostClass::new(&category).unwrap();
        let [alone, together] = [1, 3].map(|threads| {
            let options = Options {
                threads,
                trials: 5,
                climb: 40,
                size: 16,
                effort: 2,
                ..Options::default()
            };
            let (witness, ceiling) =
                (Witness::trivial(&ghosts).unwrap(), Ceiling::new(ghosts.context()).unwrap());
            let mut number = GeneratingNumber { constructed: 1, witness, ceiling, trials: 0 };
            run(&ghosts, &options, &[], &mut number, &mut |_| Ok(())).unwrap();
            number
        });
        assert!(alone.lower() >= 4 && alone.witness() == together.witness());
    }
}
