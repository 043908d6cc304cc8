//! The modules that are tried before any climb.

use super::GeneratingNumber;
use super::options::Options;
use super::pairs::Pairs;
use super::quotients::{best_below, quotients};
use super::witness::Witness;
use crate::search::{SearchError, within_limits};
use crate::{Effort, Error, GhostClass, Group, Module, Result};
use hashbrown::HashSet;
use stmod_modules::groups::listed;
use stmod_modules::{Permutation, Rng};
use stmod_stable::basic::{Free, Rep};

/// About the nanoseconds for covers with no effort.
const COVER_WORK: u64 = 80_000_000;

/// The most permutation modules that are tried, and the largest dimension of one.
const MOST_SUBGROUPS: usize = 48;
const LARGEST_INDEX: usize = 600;

/// About the nanoseconds for exact pairs with no effort.
const PAIR_WORK: u64 = 30_000_000;

/// The most modules that climbs start from.
const MOST_STARTS: usize = 8;

type Done = std::result::Result<(), SearchError>;

/// Each step does nothing once the bounds of `number` meet, and calls `show` after each change.
pub(super) struct Constructions<'a> {
    ghosts: &'a GhostClass,
    options: &'a Options,
    number: &'a mut GeneratingNumber,
    show: &'a mut dyn FnMut(&GeneratingNumber) -> Done,
    /// The modules so far, each with its proved lower bound.
    modules: Vec<(Rep, usize)>,
    inherited: Option<(Rep, usize)>,
    rng: Rng,
}

impl<'a> Constructions<'a> {
    pub(super) fn new(
        ghosts: &'a GhostClass,
        options: &'a Options,
        number: &'a mut GeneratingNumber,
        show: &'a mut dyn FnMut(&GeneratingNumber) -> Done,
    ) -> Self {
        let rng = stmod_modules::rng(0);
        Constructions { ghosts, options, number, show, modules: Vec::new(), inherited: None, rng }
    }

    fn lower(&self) -> usize {
        self.number.constructed
    }

    fn is_open(&self) -> bool {
        self.number.exact().is_none()
    }

    /// Takes a constructed witness, and keeps it as a start for climbs.
    fn found(&mut self, witness: Witness) -> Done {
        self.number.constructed = self.lower().max(witness.lower());
        self.number.offer(witness.clone());
        (self.show)(self.number)?;
        if self.is_open() {
            self.modules.push(self.start(&witness)?);
        }
        Ok(())
    }

    /// Searches for a better upper bound.
    pub(super) fn lower_ceiling(&mut self) -> Done {
        let (ceiling, lower) = (self.number.ceiling.clone(), self.number.lower());
        ceiling.by_covers(
            self.ghosts.context(),
            lower,
            self.options.scaled(COVER_WORK),
            &mut |better| {
                self.number.ceiling = better;
                (self.show)(self.number)
            },
        )
    }

    /// The longest modules, with their lower bounds.
    pub(super) fn starts(mut self) -> Vec<(Rep, usize)> {
        self.modules.extend(self.inherited);
        self.modules.sort_by_key(|(_, lower)| std::cmp::Reverse(*lower));
        self.modules.truncate(MOST_STARTS);
        self.modules
    }

    fn sylow(&self) -> Result<Group> {
        let (context, category) = (self.ghosts.context(), self.ghosts.category());
        let elements = context.elements()?;
        match category.is_p_group() {
            true => Ok(category.group().clone()),
            false => {
                context.subgroup(&elements.generators_of(&elements.sylow(context.prime() as u32)))
            }
        }
    }

    fn start(&self, witness: &Witness) -> Result<(Rep, usize)> {
        Ok((self.ghosts.context().principal_part(&witness.module)?, witness.lower()))
    }

    /// Tries the modules whose length a theorem gives.
    pub(super) fn by_theorems(&mut self) -> Done {
        let (context, category) = (self.ghosts.context(), self.ghosts.category());
        let sylow = self.sylow()?;
        if category.is_p_group() {
            for witness in quotients(context, &sylow)? {
                self.found(witness?)?;
                if !self.is_open() {
                    break;
                }
            }
        }
        // An induced module need not be in Thick⟨k⟩ unless that is the principal block.
        if self.is_open() && !self.number.is_infinite() {
            let range = [self.lower(), self.number.upper().unwrap_or(usize::MAX)];
            let best = best_below(context, &sylow, range, &mut |own, _| {
                quotients(context, own)?.collect()
            })?;
            self.induce(best)?.map(|witness| self.found(witness)).transpose()?;
        }
        Ok(())
    }

    /// Tries the modules of exact pairs for a Sylow subgroup, from those that can just pass the lower bound.
    pub(super) fn by_pairs(&mut self) -> Done {
        if self.number.is_settled() {
            return Ok(());
        }
        let sylow = self.sylow()?;
        let pairs = Pairs::new(&sylow, self.ghosts.category().field(), self.options.seed);
        let Some(mut pairs) = within_limits(pairs)? else { return Ok(()) };
        let all = pairs.degrees(self.number.lower(), self.number.upper().unwrap_or(usize::MAX));
        let work = self.options.scaled(PAIR_WORK);
        for (i, &degrees) in all.iter().enumerate() {
            let until = pairs.work() + work.saturating_sub(pairs.work()) / (all.len() - i) as u64;
            let found = pairs.search(degrees, self.number.lower(), until)?;
            self.induce(found)?.map(|witness| self.found(witness)).transpose()?;
        }
        Ok(())
    }

    /// Tries the modules whose length must be searched.
    pub(super) fn by_search(&mut self) -> Done {
        if !self.is_open() {
            return Ok(());
        }
        let category = self.ghosts.category();
        for vertex in category.blocks().swap_remove(0) {
            let counts = (0..category.simples().len()).map(|j| usize::from(j == vertex));
            let projective = Free::new(category.algebra(), counts).rep();
            let series = projective.radical_series();
            for (n, term) in series.iter().enumerate().take(series.len() - 1).skip(1) {
                let origin = match category.is_p_group() {
                    true => format!("kG/rad^{n}"),
                    false if n == 1 => "a simple module".into(),
                    false => format!("P/rad^{n} P, for an indecomposable projective P"),
                };
                self.measure(&projective.quotient(term).0, origin)?;
            }
        }
        self.permutation_modules(&self.sylow()?)
    }

    /// The modules on the cosets of subgroups of `sylow`, from the cyclic ones up. For a p-group
    /// those with too short a radical series are left out, with their quotients.
    fn permutation_modules(&mut self, sylow: &Group) -> Done {
        let (context, category) = (self.ghosts.context(), self.ghosts.category());
        if !category.is_p_group() && category.group().degree() <= LARGEST_INDEX {
            let points = Module::permutation(category.group(), category.field());
            self.measure(&context.principal_part(&points)?, "the permutation module".into())?;
        }
        let (elements, order) = (sylow.elements().map_err(Error::from)?, context.elements()?.len());
        let class_of = listed::class_numbers(elements);
        let (mut queue, mut seen) =
            (std::collections::VecDeque::from([Vec::new()]), HashSet::new());
        while let Some(below) = queue.pop_front() {
            for x in 1..elements.len() {
                let generators = [&below[..], &[x]].concat();
                let mut classes =
                    Vec::from_iter(elements.closure(&generators).iter().map(|&y| class_of[y]));
                classes.sort_unstable();
                let size = classes.len();
                if !self.is_open() || seen.len() == MOST_SUBGROUPS {
                    return Ok(());
                }
                if !seen.insert(classes) {
                    continue;
                }
                if order / size <= LARGEST_INDEX {
                    let own =
                        Group::new(generators.iter().map(|&y| elements.permutation(y)).collect());
                    let cosets = Module::trivial(&own, category.field()).induce(category.group());
                    let rep = context.principal_part(&cosets.map_err(Error::from)?)?;
                    if category.is_p_group() && rep.radical_series().len() - 1 <= self.lower() {
                        continue;
                    }
                    let origin = format!(
                        "the permutation module on the cosets of a subgroup of order {size}"
                    );
                    self.measure(&rep, origin)?;
                }
                queue.push_back(generators);
            }
        }
        Ok(())
    }

    /// Searches the length of `rep`, for as long as it may be a record.
    fn measure(&mut self, rep: &Rep, origin: String) -> Done {
        if !self.is_open() {
            return Ok(());
        }
        let effort = Effort { at_least: self.lower() + 1, ..self.options.rounds() };
        let length = within_limits(self.ghosts.length_of_rep(rep, &effort))?;
        crate::Budget::current().check_clock().map_err(Error::from)?;
        let is_record = |length: &crate::Length| {
            length.in_thick() == Some(true) && length.lower() > self.lower()
        };
        let Some(length) = length.filter(is_record) else { return Ok(()) };
        let Some(witness) = within_limits(Witness::measured(&length, origin))? else {
            return Ok(());
        };
        self.found(witness)
    }

    /// The witness for G that one for a subgroup gives, unless it is past a limit.
    fn induce(&mut self, witness: Option<Witness>) -> Result<Option<Witness>> {
        let Some(witness) = witness else { return Ok(None) };
        Ok(within_limits(witness.induced(self.ghosts.context(), &mut self.rng))?.flatten())
    }

    /// Takes the longest witness that the known certificates give, if it passes the modules so far.
    pub(super) fn inherit(&mut self) -> Done {
        if self.options.known.is_empty() || self.number.is_settled() {
            return Ok(());
        }
        let (context, group) = (self.ghosts.context(), self.ghosts.category().group());
        let mut best = self.known_for(group, self.lower())?.into_iter().max_by_key(Witness::lower);
        let least = best.as_ref().map_or(self.lower(), Witness::lower);
        let range = [least, self.number.upper().unwrap_or(usize::MAX)];
        best = best_below(context, &self.sylow()?, range, &mut |own, lower| {
            self.known_for(own, lower)
        })?
        .or(best);
        let Some(best) = self.induce(best)? else { return Ok(()) };
        self.inherited = Some(self.start(&best)?);
        self.number.offer(best);
        (self.show)(self.number)
    }

    /// The known witnesses longer than `lower` whose groups are isomorphic to `group`, moved into it.
    fn known_for(&self, group: &Group, lower: usize) -> Result<Vec<Witness>> {
        let (context, field) = (self.ghosts.context(), self.ghosts.category().field());
        let mut all = Vec::new();
        for (place, certificate) in self.options.known.iter().enumerate() {
            let invalid =
                |cause| Error::Invalid(format!("known certificate {}: {cause}", place + 1));
            if certificate.lower <= lower || certificate.module.field != u64::from(field.order()) {
                continue;
            }
            let generators = certificate.module.group.iter().flatten().map(|cycles| cycles.parse());
            let generators = generators.collect::<std::result::Result<Vec<Permutation>, _>>();
            let own = Group::new(generators.map_err(|error| invalid(error.to_string()))?);
            let Some(image) = own.isomorphism(group) else { continue };
            let witness = Witness::checked(context, certificate, "a known module".into());
            context.budget().check_clock()?;
            all.push(witness.map_err(invalid)?.renamed(&image));
        }
        Ok(all)
    }
}
