//! Towers in ever wider windows. The one that would have cost least after its next step goes on.

use crate::context::Context;
use crate::proof::{Finding, UpperProof};
use crate::strategy::{Goal, Strategy, is_too_large, work_needed};
use crate::tower::{Fate, Tower};
use std::ops::RangeInclusive;
use stmod_modules::budget::work::Work;
use stmod_stable::basic::Rep;
use stmod_stable::{Budget, Error, Result};

/// The next step of a tower is expected to cost this many times its last.
const GROWTH: Work = 4;

/// Most towers that end do so within this many steps.
const USUAL_DEPTH: usize = 5;

/// A tower is handicapped by the steps that would settle it, up to so many.
const FAR: usize = 4;

/// Up to this width each window has one degree more than the one before, and then a third more.
const DENSE_WIDTH: usize = 8;

/// A bound has levelled off when it holds in a window with this many more degrees.
const LEVEL_WIDTH: usize = 4;

/// The windows with `width` + 1 degrees. One is as symmetric as can be. For a p-group the narrow ones
/// gain most for their cost, so those come in other places too.
fn windows(width: usize, is_p_group: bool) -> Vec<RangeInclusive<i64>> {
    let offsets: &[i64] = match width {
        1 if is_p_group => &[0, 1, -1],
        2 if is_p_group => &[0, -1],
        _ => &[0],
    };
    let window = |offset| offset - width.div_ceil(2) as i64..=offset + (width / 2) as i64;
    offsets.iter().map(window).collect()
}

fn width(window: &RangeInclusive<i64>) -> usize {
    (window.end() - window.start()) as usize
}

struct Attempt {
    window: RangeInclusive<i64>,
    tower: Tower,
    spent: Work,
    /// The expected cost of its next step.
    next: Work,
}

pub(crate) struct Towers {
    context: Context,
    rep: Rep,
    /// By rising width. Only the widest may have taken no step.
    attempts: Vec<Attempt>,
    /// The width of the next attempt, and the cost of the first step of the one before.
    upcoming: Option<(usize, Work)>,
    /// The width that gave the bound, and the widest window that has failed to beat it.
    found_at: usize,
    confirmed: Option<RangeInclusive<i64>>,
}

impl Towers {
    pub(crate) fn new(context: &Context, rep: &Rep) -> Towers {
        // For a p-group, degree 0 alone gives the radical series.
        let upcoming = Some((usize::from(context.category().is_p_group()), 0));
        let (context, rep) = (context.clone(), rep.clone());
        Towers { context, rep, attempts: Vec::new(), upcoming, found_at: 0, confirmed: None }
    }

    /// The attempt that goes next. A wider window has further to go, and a tower that is deep with
    /// no bound in sight may never end, so these must be cheaper.
    fn cheapest(&self, goal: Goal) -> Option<usize> {
        let score = |&i: &usize| {
            let Attempt { tower, spent, next, window } = &self.attempts[i];
            let narrower = self.attempts.partition_point(|a| width(&a.window) < width(window));
            let doubt = if goal.upper.is_none() { 1 + tower.survived() / USUAL_DEPTH } else { 1 };
            let left = goal.upper.map_or(1, |upper| upper.saturating_sub(tower.survived() + 1));
            (spent + next).saturating_mul(((1 + narrower) * left.min(FAR) * doubt.pow(3)) as Work)
        };
        (0..self.attempts.len()).min_by_key(score)
    }

    /// Gives up the attempt at `place` and those within its window, which can do no better.
    fn retire(&mut self, place: usize) {
        let outer = self.attempts[place].window.clone();
        self.attempts
            .retain(|a| !(outer.contains(a.window.start()) && outer.contains(a.window.end())));
        self.confirmed = self.confirmed.take().into_iter().chain([outer]).max_by_key(width);
    }

    /// Starts the upcoming attempts, if every other has taken a step.
    fn widen(&mut self) -> Result<()> {
        if let Some((width, next)) = self.upcoming
            && self.attempts.iter().all(|attempt| attempt.tower.survived() > 0)
        {
            let attempt = |window: RangeInclusive<i64>| {
                let tower = Tower::new(&self.context, &self.rep, window.clone())?;
                Ok(Attempt { window, tower, spent: 0, next })
            };
            let new = windows(width, self.context.category().is_p_group()).into_iter().map(attempt);
            self.attempts.extend(new.collect::<Result<Vec<_>>>()?);
            let wider = if width < DENSE_WIDTH {
                width + 1
            } else {
                (width + width / 3).next_multiple_of(2)
            };
            self.upcoming = Some((wider, next));
        }
        Ok(())
    }
}

impl Strategy for Towers {
    fn cost(&mut self, goal: Goal) -> Option<Work> {
        let has_failed =
            |a: &Attempt| goal.upper.is_some_and(|upper| a.tower.survived() + 1 >= upper);
        while let Some(place) = self.attempts.iter().rposition(has_failed) {
            self.retire(place);
        }
        let upcoming =
            self.upcoming.filter(|_| self.attempts.iter().all(|a| a.tower.survived() > 0));
        let costs = self.cheapest(goal).map(|i| self.attempts[i].next).into_iter();
        costs.chain(upcoming.map(|(_, cost)| cost)).min()
    }

    fn step(&mut self, goal: Goal) -> Result<Option<Finding>> {
        self.widen()?;
        let Some(place) = self.cheapest(goal) else { return Ok(None) };
        let (attempt, meter) = (&mut self.attempts[place], Budget::current().share(Work::MAX));
        let (is_first, outcome) =
            (attempt.tower.survived() == 0, meter.enter(|| attempt.tower.step()));
        attempt.spent += meter.work_done();
        attempt.next = GROWTH * meter.work_done();
        if let Some((_, next)) = self.upcoming.as_mut().filter(|_| is_first) {
            *next = attempt.spent;
        }
        match outcome {
            Ok(Fate::Survives) => (),
            Ok(Fate::Stalls) => self.retire(place),
            Ok(Fate::Dies) => {
                let (steps, window) = (attempt.tower.survived() + 1, attempt.window.clone());
                self.found_at = width(&window);
                self.retire(place);
                return Ok(Some(Finding::AtMost(steps, UpperProof::Tower(window))));
            }
            Err(error) if is_too_large(&error) => {
                self.attempts.remove(place);
                self.upcoming = self.upcoming.filter(|_| !is_first);
                if self.attempts.is_empty() && self.upcoming.is_none() {
                    return Err(error);
                }
            }
            Err(Error::Stopped) => return Err(Error::Stopped),
            Err(error) => {
                attempt.next = work_needed(&error).ok_or(error)?;
            }
        }
        Ok(None)
    }

    fn tried(&self) -> Option<String> {
        let degrees = |window: &RangeInclusive<i64>| {
            format!("degrees {} to {}", window.start(), window.end())
        };
        let deepest = self
            .attempts
            .iter()
            .max_by_key(|a| a.tower.survived())
            .filter(|a| a.tower.survived() > 0);
        let clauses: Vec<String> = (self.confirmed.iter())
            .map(|window| format!("no shorter tower exists in {}", degrees(window)))
            .chain(deepest.map(|a| {
                format!("the tower in {} outlives step {}", degrees(&a.window), a.tower.survived())
            }))
            .collect();
        (!clauses.is_empty()).then(|| clauses.join(", and "))
    }

    fn has_levelled_off(&self) -> bool {
        self.confirmed.as_ref().is_some_and(|window| width(window) >= self.found_at + LEVEL_WIDTH)
    }
}
