//! The tower of universal ghosts M → N₁ → N₂ → … in a window of degrees, climbed until its
//! composite vanishes.

mod plain;
mod two_sided;

pub(crate) use plain::{Fate, PlainTower, universal_ghost};
pub(crate) use two_sided::TwoSidedTower;

use crate::context::Context;
use std::ops::RangeInclusive;
use stmod_stable::Result;
use stmod_stable::basic::{Rep, Resolution};

/// Up to this dimension the top of a tower is written down. Past it, cells are faster.
const PLAIN_DIMENSION: usize = 160;

/// In these degrees a ghost only adds copies of k to the top and takes some from the socle, so the
/// modules stay about |G| times smaller than their cells.
pub(crate) const SMALL_WINDOW: RangeInclusive<i64> = 0..=1;

/// The n for which `window` on a module is the one around degree 0 on its Ωⁿ, and that window. The
/// spheres are smallest there.
pub(crate) fn centred(window: &RangeInclusive<i64>) -> (i64, RangeInclusive<i64>) {
    let centre = (window.start() + window.end()).div_euclid(2);
    (-centre, window.start() - centre..=window.end() - centre)
}

enum Form {
    Plain(Box<PlainTower>),
    Cells(Box<TwoSidedTower>),
}

/// A tower over a non-zero projective-free module, in whichever form is faster.
///
/// After an error it may be used again, and goes on from where it was.
pub(crate) struct Tower {
    context: Context,
    rep: Rep,
    window: RangeInclusive<i64>,
    form: Form,
    /// The number of steps that the composite is known to survive.
    survived: usize,
    /// The number of steps that the plain form has climbed.
    height: usize,
}

impl Tower {
    pub(crate) fn new(context: &Context, rep: &Rep, window: RangeInclusive<i64>) -> Result<Tower> {
        let (shift, window) = centred(&window);
        let rep = Resolution::new(rep).syzygy(shift)?;
        let form = Form::Plain(Box::new(PlainTower::new(context, &rep, window.clone())?));
        Ok(Tower { context: context.clone(), rep, window, form, survived: 0, height: 0 })
    }

    pub(crate) fn survived(&self) -> usize {
        self.survived
    }

    /// The dimension of the largest module that was built.
    pub(crate) fn dimension(&self) -> usize {
        match &self.form {
            Form::Plain(tower) => tower.top().dimension(),
            Form::Cells(tower) => tower.dimension(),
        }
    }

    /// Decides the next step.
    pub(crate) fn step(&mut self) -> Result<Fate> {
        if let Form::Plain(tower) = &mut self.form
            && self.height < self.survived
        {
            // With periodic cohomology the tower hardly grows, once projectives are removed.
            let most = PLAIN_DIMENSION + self.rep.dimension();
            let is_small =
                self.window == SMALL_WINDOW || self.context.cohomology.period().is_some();
            if is_small || tower.next_dimension()? <= most {
                tower.climb()?;
                self.height += 1;
            } else {
                let tower = TwoSidedTower::new(&self.context, &self.rep, self.window.clone())?;
                self.form = Form::Cells(Box::new(tower));
            }
        }
        let fate = match &mut self.form {
            Form::Plain(tower) => tower.look_ahead()?,
            Form::Cells(tower) => tower.fate(self.survived + 1)?,
        };
        self.survived += usize::from(fate == Fate::Survives);
        Ok(fate)
    }
}
