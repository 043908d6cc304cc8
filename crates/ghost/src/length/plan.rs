//! Which methods a module gets: it is reduced to small pieces, the cheap methods are applied at
//! once, and the others become jobs for the schedule.

use super::effort::Effort;
use super::schedule::{Job, Pass};
use crate::context::{Context, principal_block};
use crate::lower::acyclic::Acyclic;
use crate::lower::blocks::{Blocks, foreign_vertex};
use crate::lower::centre::Centre;
use crate::lower::chain::{Chains, Style};
use crate::lower::commuting::Commuting;
use crate::lower::periodic::Periodic;
use crate::lower::quotients::Quotients;
use crate::lower::restriction::Restrictions;
use crate::lower::spheres;
use crate::proof::{Bounds, Finding, LowerProof, Obstruction, UpperProof};
use crate::strategy::{Inquiry, Side, Strategy, is_too_large};
use crate::upper::filtration::Filtrations;
use crate::upper::number::Number;
use crate::upper::radical;
use crate::upper::summands::Splitting;
use crate::upper::sylow::Descent;
use crate::upper::towers::Towers;
use std::sync::Arc;
use stmod_modules::budget::Ledger;
use stmod_modules::budget::work::{self, Work};
use stmod_stable::basic::{Morphism, Rep, smallest_shift};
use stmod_stable::{Budget, Condensed, Result};

/// The work of the first pass, for each bound.
const FIRST_WORK: Work = 125_000;

/// The passes in the first round, and in each later one.
const FIRST_PASSES: usize = 5;
const PASSES_PER_ROUND: usize = 2;

/// Past this many passes no machine would finish one.
const MOST_PASSES: usize = 36;

/// A module gets more work in every pass once this many times its dimension makes a larger system.
const TYPICAL_RANK: usize = 2;

/// The shares of the work on a bound: for its main methods, and for those that help at times.
const MAIN: Work = 4;
const AUXILIARY: Work = 1;

/// A search for the length of one module.
pub(super) struct Plan {
    pub(super) bounds: Bounds,
    pub(super) jobs: Vec<Job>,
    /// The last limit that a cheap method met.
    pub(super) failure: Option<String>,
    effort: Effort,
    may_restrict: bool,
    /// The work of the first pass, and the number of passes made.
    first_work: Work,
    passes: usize,
    ledgers: [Ledger; 2],
}

type Progress<'a> = &'a mut dyn FnMut(&Bounds);

impl Plan {
    /// Strips `rep` of projectives, which settles whether its length is 0.
    pub(super) fn new(
        context: &Context,
        rep: &Rep,
        given: Option<Arc<Condensed>>,
        effort: &Effort,
    ) -> Plan {
        let mut bounds = Bounds::new(context, rep, given);
        let node = rep.strip_projectives().map_or(0, |part| bounds.split_node(0, vec![part])[0]);
        let finding = match bounds.nodes[node].rep.is_zero() {
            true => Finding::AtMost(0, UpperProof::Projective),
            false => Finding::AtLeast(1, LowerProof::Projectivity),
        };
        bounds.record(0, &finding);
        let (effort, jobs) = (effort.clone(), Vec::new());
        Plan {
            bounds,
            jobs,
            failure: None,
            effort,
            may_restrict: true,
            first_work: FIRST_WORK,
            passes: 0,
            ledgers: Default::default(),
        }
    }

    fn rep(&self, node: usize) -> Rep {
        self.bounds.nodes[node].rep.clone()
    }

    fn is_open(&self, node: usize) -> bool {
        self.bounds.goal(node, self.effort.at_least).is_some()
    }

    fn record(&mut self, node: usize, finding: Option<Finding>, progress: Progress) {
        if finding.is_some_and(|finding| self.bounds.record(node, &finding)) {
            progress(&self.bounds);
        }
    }

    /// Notes a limit and carries on without the result.
    fn within_limits<T>(&mut self, outcome: Result<T>) -> Result<Option<T>> {
        match outcome {
            Err(error) if is_too_large(&error) => {
                self.failure = Some(error.to_string());
                Ok(None)
            }
            other => other.map(Some),
        }
    }

    /// Applies the cheap methods, and lists the jobs.
    pub(super) fn prepare(&mut self, progress: Progress) -> Result<()> {
        let (context, node) = (self.bounds.context.clone(), self.bounds.nodes.len() - 1);
        let rep = self.rep(node);
        if !self.is_open(node) {
            return Ok(());
        }
        if let Some(vertex) = foreign_vertex(&context, &rep) {
            let proof = LowerProof::Block(Obstruction { subgroup: None, vertex });
            self.record(0, Some(Finding::Infinite(proof)), progress);
            return Ok(());
        }
        if !context.category().is_p_group()
            && context.remembered_thickness(principal_block::is_thick)?
        {
            self.bounds.is_in_block = true;
            progress(&self.bounds);
        }
        let components = rep.components();
        let roots = match components.len() {
            1 => vec![node],
            _ => {
                let part = |c: &Vec<_>| (rep.subquotient(c), rep.onto_component(c));
                self.bounds.split_node(node, components.iter().map(part).collect())
            }
        };
        if context.cohomology.period().is_some() {
            return roots.into_iter().try_for_each(|root| {
                let outcome = self.climb_periodic(root, progress);
                self.within_limits(outcome).map(drop)
            });
        }
        for &root in &roots {
            self.record(root, radical::bound(&context, &self.rep(root)), progress);
        }
        for root in roots {
            if self.is_open(root) {
                self.open_piece(root, true, progress)?;
            }
        }
        let largest = self.jobs.iter().map(|job| self.rep(job.node).dimension()).min().unwrap_or(0);
        let side = TYPICAL_RANK * largest;
        self.first_work = FIRST_WORK.max(work::elimination(rep.field(), side, side));
        Ok(())
    }

    fn climb_periodic(&mut self, node: usize, progress: Progress) -> Result<()> {
        let effort = (self.effort.rounds, self.effort.seed);
        let mut tower = Periodic::new(&self.bounds.context, &self.rep(node), effort)?;
        while let Some(goal) = self.bounds.goal(node, self.effort.at_least)
            && tower.cost(goal).is_some()
        {
            self.record(node, tower.step(goal)?, progress);
        }
        Ok(())
    }

    /// Moves the module at `root` to its smallest shift and lists its jobs. If it `is_whole`, it has
    /// not been split yet.
    fn open_piece(&mut self, root: usize, is_whole: bool, progress: Progress) -> Result<()> {
        let (context, seed) = (self.bounds.context.clone(), self.effort.seed);
        let centred = match self.within_limits(smallest_shift([self.rep(root)]))? {
            Some((n, [rep])) if n != 0 => self.bounds.shift_node(root, n, rep),
            _ => root,
        };
        let mut node = centred;
        if is_whole {
            let peeled = self.peel_spheres(centred, progress);
            node = self.within_limits(peeled)?.unwrap_or(centred);
        }
        let rep = self.rep(node);
        self.record(node, radical::bound(&context, &rep), progress);
        if !self.is_open(node) {
            return Ok(());
        }
        let mut jobs = Vec::new();
        if is_whole {
            jobs.push(Job::new(node, Side::Upper, MAIN, Splitting::new(&rep, seed)));
        }
        jobs.push(Job::new(node, Side::Upper, MAIN, Towers::new(&context, &rep)));
        if is_whole && centred != root {
            // The windows of `length_in_range` are centred on the module as it was given.
            jobs.push(Job::new(
                root,
                Side::Upper,
                AUXILIARY,
                Towers::new(&context, &self.rep(root)),
            ));
        }
        jobs.push(Job::new(
            node,
            Side::Upper,
            2 * AUXILIARY,
            Filtrations::new(&context, &rep, seed),
        ));
        if self.bounds.is_in_block {
            let descent = Descent::new(&self.bounds, node, (Plan::inquire, seed));
            jobs.push(Job::new(node, Side::Upper, AUXILIARY, descent));
        }
        if self.bounds.is_in_block || context.category().is_p_group() {
            jobs.push(Job::new(node, Side::Upper, AUXILIARY, Number(Some(context.clone()))));
        }
        jobs.push(Job::new(node, Side::Lower, MAIN, Blocks::new(&context, &rep)));
        jobs.push(Job::new(node, Side::Lower, MAIN, Centre::new(&context, &rep)));
        jobs.push(Job::new(
            root,
            Side::Lower,
            AUXILIARY,
            Quotients::new(&context, &self.rep(root)),
        ));
        if context.category().is_p_group() {
            jobs.push(Job::new(node, Side::Lower, 2 * AUXILIARY, Commuting::new(&context, &rep)));
        }
        jobs.push(Job::new(node, Side::Lower, AUXILIARY, Acyclic::new(&context, &rep, seed)));
        for way in [(Style::Deep, false), (Style::Wide, false), (Style::Wide, true)] {
            let share = if way.0 == Style::Deep { MAIN } else { MAIN / 2 };
            jobs.push(Job::new(node, Side::Lower, share, Chains::new(&context, &rep, way, seed)));
        }
        if self.may_restrict {
            let restrictions = Restrictions::new(&self.bounds, node, (Plan::inquire, seed));
            jobs.push(Job::new(node, Side::Lower, 2 * AUXILIARY, restrictions));
        }
        self.jobs.extend(jobs);
        Ok(())
    }

    /// Splits all spheres off the module at `node`, and returns the node of the last summand.
    fn peel_spheres(&mut self, node: usize, progress: Progress) -> Result<usize> {
        let spheres::Peeled { spheres, rest } =
            spheres::peel(&self.bounds.context, &self.rep(node))?;
        let mut last = node;
        if !spheres.is_empty() {
            let parts =
                spheres.iter().map(|sphere| &sphere.1).chain(rest.iter().map(|rest| &rest.0));
            let parts = parts.map(|part| (part.rep.clone(), part.projection.clone()));
            let nodes = self.bounds.split_node(node, parts.collect());
            for (&node, &(degree, _)) in nodes.iter().zip(&spheres) {
                self.record(
                    node,
                    Some(Finding::AtMost(1, UpperProof::Tower(degree..=degree))),
                    progress,
                );
            }
            last = nodes[nodes.len() - 1];
        }
        self.record(
            last,
            rest.map(|(_, proof)| Finding::AtLeast(2, LowerProof::NoSpheres(proof))),
            progress,
        );
        Ok(last)
    }

    /// Replaces the jobs for `node` by those for its `summands`.
    fn split(
        &mut self,
        node: usize,
        summands: Vec<(Rep, Morphism)>,
        progress: Progress,
    ) -> Result<()> {
        // Towers on the module as it was given go on.
        let is_given = self.bounds.shift_of(node) == 0;
        self.jobs.retain(|job| job.node != node);
        if is_given {
            let towers = Towers::new(&self.bounds.context, &self.rep(node));
            self.jobs.push(Job::new(node, Side::Upper, AUXILIARY, towers));
        }
        let mut nodes = self.bounds.split_node(node, summands);
        nodes.sort_by_key(|&node| self.bounds.nodes[node].rep.dimension());
        for &node in &nodes {
            self.record(node, radical::bound(&self.bounds.context, &self.rep(node)), progress);
        }
        nodes.into_iter().try_for_each(|node| match self.is_open(node) {
            true => self.open_piece(node, false, progress),
            false => Ok(()),
        })
    }

    /// The work of the next pass, if there is one.
    pub(super) fn next_work(&self) -> Option<Work> {
        let later = self.effort.rounds.checked_sub(1)?.saturating_mul(PASSES_PER_ROUND);
        let is_left = self.passes < later.saturating_add(FIRST_PASSES).min(MOST_PASSES);
        (is_left && self.is_open(0) && !self.jobs.is_empty())
            .then(|| self.first_work.saturating_mul(1 << self.passes))
    }

    /// Makes a pass with this much `work` for each bound.
    pub(super) fn pass(&mut self, work: Work, progress: Progress) -> Result<()> {
        let (at_least, may_use_threads) = (self.effort.at_least, self.effort.threads > 1);
        let (news, outcome) =
            Pass { bounds: &self.bounds, at_least, work, may_use_threads, ledgers: &self.ledgers }
                .run(&mut self.jobs, progress);
        self.passes += 1;
        let mut splittings = Vec::new();
        for (node, finding) in news {
            match finding {
                Finding::Summands(summands) => splittings.push((node, summands)),
                bound => drop(self.bounds.record(node, &bound)),
            }
        }
        outcome?;
        for (node, summands) in splittings {
            if self.is_open(node) {
                Budget::uncounted(|| self.split(node, summands, progress))?;
            }
        }
        if !self.jobs.iter_mut().any(|job| job.is_active(&self.bounds, at_least)) {
            self.passes = MOST_PASSES;
        }
        Ok(())
    }

    /// Starts the search for the length of a restriction.
    fn inquire(context: &Context, module: Condensed, seed: u64) -> Result<Box<dyn Inquiry>> {
        /// Enough rounds for a periodic tower; the passes are paid for by the caller.
        const ROUNDS: usize = 12;
        let (rep, effort) = (module.rep().clone(), Effort { seed, ..Effort::rounds(ROUNDS) });
        let mut plan = Plan::new(context, &rep, Some(Arc::new(module)), &effort);
        plan.may_restrict = false;
        plan.prepare(&mut |_| ())?;
        Ok(Box::new(plan))
    }
}

impl Inquiry for Plan {
    fn cost(&self, lower: usize) -> Option<Work> {
        self.bounds.goal(0, lower + 1).and(self.next_work()).map(|work| work.saturating_mul(2))
    }

    fn advance(&mut self, lower: usize) -> Result<()> {
        self.effort.at_least = lower + 1;
        self.next_work().map_or(Ok(()), |work| self.pass(work, &mut |_| ()))
    }

    fn bounds(&self) -> &Bounds {
        &self.bounds
    }
}
