//! Modules that ghosts out of a given one are likely to go to.

use super::pool::invariants;
use super::true_ghost::nearly_universal_target;
use crate::context::{Context, Subgroup};
use crate::random::quotient_by_random_vector;
use crate::tower::universal_ghost;
use hashbrown::HashSet;
use rand::Rng as _;
use std::ops::RangeInclusive;
use std::sync::Arc;
use stmod_cohomology::internal::combination;
use stmod_modules::Rng;
use stmod_modules::budget::work::{self, Work};
use stmod_stable::Result;
use stmod_stable::basic::{Cell, Cone, PathTable, Rep, Resolution, shift_once, smallest_shift};

/// The degrees of the random maps that are coned off, in turn.
const DEGREES: [i64; 6] = [1, 2, 0, 1, 2, -1];

/// Passing a module to the basic algebra takes about this many products of its matrices.
const CONDENSATION: Work = 50;

/// Where a search looks first. Each finds chains that the other misses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Style {
    /// At small modules that are far along a chain, many moves away from the first.
    Deep,
    /// At all the near neighbours, large ones too.
    Wide,
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    /// Its shifts in this direction.
    Shifts(i64),
    /// The targets of its universal ghosts in ever wider windows.
    Universal,
    /// The sources of the universal ghosts into its syzygy.
    CoUniversal,
    /// The targets of true ghosts that are ever closer to universal.
    TrueGhosts,
    /// The modules induced from its restrictions to large p-subgroups, and then from the
    /// targets of their universal ghosts. Inducing a ghost gives a ghost.
    Induced,
    /// The modules induced from the summands of its restrictions to small subgroups. Their
    /// centralisers give them long chains of ghosts.
    Local,
    /// The same for p-subgroups of all orders: a deep search draws them, and a wide one takes them
    /// from the largest down, and adds the syzygies.
    Subgroups(Style),
    /// Its quotients by a random vector near the socle, and dually its submodules.
    Subquotients,
    /// The cofibres of random maps to it from its shifts, and from spheres.
    Cofibres,
}

/// A list of neighbours of one module.
#[derive(Clone, Debug)]
pub(super) struct Family {
    kind: Kind,
    pub(super) has_ended: bool,
    /// How many members it has given, and the last of them before it was split.
    count: usize,
    last: Rep,
}

/// The window of the universal ghost with this `number`. A ghost must kill all the generators in
/// high degrees, and those are few.
fn window(number: usize) -> RangeInclusive<i64> {
    let number = number as i64;
    -(number / 2)..=(number + 1) / 2 * 2
}

/// The projective-free part of the restriction of `rep`, over the algebra on the same side.
fn restricted(context: &Context, rep: &Rep, subgroup: &Subgroup) -> Result<Rep> {
    let flip = |x: &Rep| if rep.algebra().is_opposite() { x.dual() } else { x.clone() };
    let module = context.category().expand(&flip(rep))?.module().restrict(&subgroup.group)?;
    Ok(flip(&subgroup.context(context)?.category().condense(&module)?.rep().projective_free()))
}

/// The projective-free part of what `rep` induces, over the algebra on the same side.
fn induced(context: &Context, rep: &Rep, subgroup: &Subgroup) -> Result<Rep> {
    let (category, own) = (context.category(), subgroup.context(context)?);
    let flip = |x: &Rep| if rep.algebra().is_opposite() { x.dual() } else { x.clone() };
    let index = context.elements()?.len() / own.elements()?.len();
    let (field, side) = (rep.field(), index * rep.dimension());
    context.budget().check_module(field, side, category.group().generators().len())?;
    let products = if category.is_p_group() { 1 } else { CONDENSATION };
    context.budget().spend(products * work::product(field, side, side, side))?;
    let induced = own.category().expand(&flip(rep))?.module().induce(category.group())?;
    Ok(flip(&category.condense_part(&induced)?.projective_free()))
}

/// The cofibre of a random map to `rep` from the syzygy of this `degree` in `source`.
fn random_cofibre(source: &Resolution, degree: i64, rep: &Rep, rng: &mut Rng) -> Result<Rep> {
    let cocycle = combination(source.classes(degree, &PathTable::new(rep)?)?.cocycles(), rng);
    let map = source.step(degree)?.map(rep, &cocycle, 0);
    Ok(Cone::new(rep, &[Cell { step: source.step(degree - 1)?, map }])?.rep.projective_free())
}

impl Family {
    pub(super) fn all(context: &Context, rep: &Rep, style: Style) -> Vec<Family> {
        let mut kinds = vec![Kind::Shifts(1), Kind::Shifts(-1), Kind::Universal, Kind::CoUniversal];
        kinds.extend([Kind::Local, Kind::Induced, Kind::Subquotients, Kind::Cofibres]);
        kinds.push(Kind::Subgroups(style));
        kinds.extend((context.cohomology.p_rank() == 2).then_some(Kind::TrueGhosts));
        kinds
            .into_iter()
            .map(|kind| Family { kind, has_ended: false, count: 0, last: rep.clone() })
            .collect()
    }

    /// The dimension that the next member is expected to reach.
    pub(super) fn dimension(&self) -> usize {
        self.last.dimension() * 3 / 2
    }

    /// How much less likely the next member is to help than the first shift.
    pub(super) fn handicap(&self) -> Work {
        let number = self.count as Work + 1;
        match self.kind {
            Kind::Shifts(_) => 1 + number * number / 4,
            Kind::Local => number,
            Kind::Subgroups(_) => 1 + number / 2,
            Kind::Induced => 2 + number / 2,
            Kind::Universal | Kind::CoUniversal | Kind::TrueGhosts => 4 * number * number,
            Kind::Subquotients | Kind::Cofibres => 8 * number * number,
        }
    }

    /// The summands of what the summands of the restriction of `rep` induce. With no `subgroup`, the
    /// family ends.
    fn induce(
        &mut self,
        context: &Context,
        rep: &Rep,
        subgroup: Option<&Arc<Subgroup>>,
        rng: &mut Rng,
    ) -> Result<Vec<Rep>> {
        let Some(subgroup) = subgroup else {
            self.has_ended = true;
            return Ok(Vec::new());
        };
        let mut parts = restricted(context, rep, subgroup)?.split(rng)?;
        let mut seen = HashSet::new();
        parts.retain(|part| seen.insert(invariants(&part.rep)));
        let mut members = Vec::new();
        for part in parts {
            let whole = induced(context, &part.rep, subgroup)?;
            members.extend(whole.split(rng)?.into_iter().map(|part| part.rep));
        }
        self.count += 1;
        Ok(members)
    }

    /// The next neighbours of `rep`, which the family was made for.
    pub(super) fn next(&mut self, context: &Context, rep: &Rep, rng: &mut Rng) -> Result<Vec<Rep>> {
        let (count, is_even) = (self.count, self.count.is_multiple_of(2));
        self.last = match self.kind {
            Kind::Shifts(direction) => shift_once(&self.last, direction)?,
            Kind::Universal => universal_ghost(context, rep, window(count))?.0,
            Kind::CoUniversal => {
                universal_ghost(context, &rep.syzygy()?.dual(), window(count))?.0.dual()
            }
            Kind::TrueGhosts if !context.cohomology.has_low_pair(rep.algebra())? => {
                self.has_ended = true;
                return Ok(Vec::new());
            }
            Kind::TrueGhosts => {
                nearly_universal_target(context, rep, count / 2 + 1, count.div_ceil(2) + 1)?
            }
            Kind::Induced => {
                let subgroups = context.induction_subgroups()?;
                let subgroup = &subgroups[count % subgroups.len()];
                let mut own = restricted(context, rep, subgroup)?;
                if let Some(number) = (count / subgroups.len()).checked_sub(1) {
                    own = universal_ghost(&subgroup.context(context)?, &own, window(number))?.0;
                }
                induced(context, &own, subgroup)?
            }
            Kind::Local => {
                return self.induce(context, rep, context.small_subgroups()?.get(count), rng);
            }
            Kind::Subgroups(style) => {
                let subgroups = context.random_subgroups()?;
                let mut draw = || rng.random_range(0..subgroups.len() as u64) as usize;
                let is_drawn = style == Style::Deep && count < subgroups.len();
                let place = if is_drawn { draw().min(draw()) } else { count };
                let mut members = self.induce(context, rep, subgroups.get(place), rng)?;
                if style == Style::Wide {
                    members.extend(members.iter().map(Rep::syzygy).collect::<Result<Vec<_>>>()?);
                }
                return Ok(members);
            }
            Kind::Subquotients if is_even => quotient_by_random_vector(rep, 2, rng),
            Kind::Subquotients => quotient_by_random_vector(&rep.dual(), 2, rng).dual(),
            Kind::Cofibres => {
                let (own, degree) = (Resolution::new(rep), DEGREES[count / 2 % DEGREES.len()]);
                random_cofibre(
                    if is_even { &own } else { context.spheres(rep).resolution() },
                    degree,
                    rep,
                    rng,
                )?
            }
        };
        self.count += 1;
        if let Kind::Shifts(_) = self.kind {
            return Ok(vec![self.last.clone()]);
        }
        let mut members = Vec::new();
        for part in self.last.split(rng)? {
            let (shift, [smallest]) = smallest_shift([part.rep.clone()])?;
            members.extend((shift != 1).then(|| part.rep.syzygy()).transpose()?);
            members.extend((shift != 0).then_some(smallest).into_iter().chain([part.rep]));
        }
        Ok(members)
    }
}
