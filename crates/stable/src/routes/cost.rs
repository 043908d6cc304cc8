//! Estimates of work from sizes alone. They choose routes, and so never affect an answer.

use stmod_linalg::Field;
use stmod_modules::Group;
use stmod_modules::budget::work::{self, Work};

/// The work for each element in listing a group, and in finding its basic algebra; and for each pair
/// of its simple modules over a splitting field. Fitted to M12, J2 and C1006 on an AMD Zen 3.
const LISTING: f64 = 600.0;
const PER_ELEMENT: f64 = 3000.0;
const PER_PAIR: f64 = 40_000.0;
/// A search costs as much as listing so many elements, for each one of the Sylow subgroup.
const SEARCH: f64 = 1000.0;
/// The work of making even the smallest category.
const LEAST: f64 = 200_000.0;
/// Up to this order, the simple modules are too few to be worth estimating.
const FEW_ELEMENTS: f64 = 64.0;

/// The sizes of a group algebra. They are floating-point numbers, since estimates may be vast.
pub(super) struct Sizes<'a> {
    group: &'a Group,
    field: Field,
    pub(super) order: f64,
    pub(super) sylow: f64,
}

impl<'a> Sizes<'a> {
    pub(super) fn new(group: &'a Group, field: Field) -> Self {
        let part = |&(p, exponent): &(usize, usize)| (p as f64).powi(exponent as i32);
        let factors = group.factored_order();
        let sylow =
            factors.iter().find(|(p, _)| *p == field.characteristic() as usize).map_or(1.0, part);
        Sizes { group, field, order: factors.iter().map(part).product(), sylow }
    }

    pub(super) fn is_p_group(&self) -> bool {
        self.order == self.sylow
    }

    pub(super) fn listing(&self) -> f64 {
        LISTING * self.order
    }

    /// The work of finding a Sylow subgroup and its fusion.
    pub(super) fn fusion(&self) -> f64 {
        LISTING * self.order.min(SEARCH * self.sylow)
    }

    /// The work of finding the simples, the projectives and the basic algebra.
    pub(super) fn category(&self) -> f64 {
        let simples = match self.order / self.sylow {
            index if index > FEW_ELEMENTS => index * self.group.commuting_share(),
            _ => 0.0,
        };
        LEAST
            + PER_ELEMENT * self.order
            + PER_PAIR * simples * simples
            + 10.0 * elimination(self.field, self.sylow)
    }
}

/// The work of eliminating in a square matrix.
pub(super) fn elimination(field: Field, side: f64) -> f64 {
    /// Larger sides would overflow the count.
    const LARGE: f64 = 10_000.0;
    let n = side.min(LARGE) as usize;
    work::elimination(field, n, n) as f64 * (side / LARGE).max(1.0).powi(3)
}

/// Routes with their costs as counted work, which saturates.
pub(super) fn counted<R>(routes: impl IntoIterator<Item = (R, f64)>) -> Vec<(R, Work)> {
    routes.into_iter().map(|(route, cost)| (route, cost as Work)).collect()
}
