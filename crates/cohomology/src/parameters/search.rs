//! Finding systems of parameters in any p-rank.
//!
//! Random classes over a large field are parameters if any of their degrees are, so the search is
//! for degrees, by rising sum.

use super::generic::{Parameter, System};
use super::pair::ATTEMPTS;
use super::zeros::Elementary;
use crate::elementary::stride;
use crate::memo::Memo;
use crate::multiplier::Multiplier;
use crate::restriction::Expanded;
use crate::spheres::Spheres;
use std::sync::Arc;
use stmod_linalg::{Field, Matrix};
use stmod_modules::Rng;
use stmod_modules::budget::work::{self, Work};
use stmod_stable::{Budget, Result};

/// The least orders of the field of the first system, and of the later ones.
const FIELD_ORDERS: [u64; 2] = [16, 256];

/// How often each list of degrees is tried, since random classes may fail by chance.
const DRAWS: usize = 2;

/// A search whose terms of the resolution stay below this dimension is not counted as work, and a
/// larger one as so many eliminations on its last term.
const FREE_DIMENSION: usize = 2000;
const ELIMINATIONS: Work = 4;
/// The first search goes no higher, since most small groups need no more.
const FIRST_DEGREE: usize = 4;

/// The systems of parameters of one group, by their index and the highest degree that was allowed.
#[derive(Debug, Default)]
pub(crate) struct Systems(Memo<[usize; 2], Option<Arc<System>>>);

struct Search<'a> {
    spheres: &'a Spheres,
    expanded: Expanded,
    subgroups: Vec<Elementary>,
    field: Field,
    rng: Rng,
}

impl<'a> Search<'a> {
    fn new(spheres: &'a Spheres, field: Field, seed: usize) -> Result<Self> {
        let (subgroups, rng) =
            (Elementary::all(spheres.category())?, stmod_modules::rng(seed as u64));
        Ok(Search { spheres, expanded: Expanded::default(), subgroups, field, rng })
    }

    /// Random classes of these `degrees`, if they are parameters.
    fn attempt(&mut self, degrees: &[usize]) -> Result<Option<System>> {
        let (base, field) = (self.spheres.algebra().field(), self.field);
        let count = (field.degree() / base.degree()) as usize;
        let mut components = Vec::new();
        for &degree in degrees {
            let dimension = self.spheres.resolution().term(degree as i64)?.multiplicities()[0];
            if dimension < degrees.iter().filter(|&&other| other == degree).count() {
                return Ok(None);
            }
            components.push(Matrix::random(base, count, dimension, &mut self.rng));
        }
        let powers = Matrix::from_fn(field, 1, count, |_, t| field.exp(t as u64));
        // The smallest subgroups are the quickest to show a zero.
        for subgroup in self.subgroups.iter().rev() {
            let mut forms = Vec::new();
            for (&degree, rows) in degrees.iter().zip(&components) {
                let polynomials =
                    rows * &*subgroup.polynomials((self.spheres, &self.expanded), degree)?;
                forms.push((degree, &powers * &polynomials.over(field).expect("K extends k")));
            }
            if !subgroup.has_no_zero(&forms)? {
                return Ok(None);
            }
        }
        let parameter = |(&degree, rows): (&usize, &Matrix)| {
            let components =
                (0..count).map(|t| Multiplier::new(self.spheres, degree, &rows.row(t)));
            Ok(Arc::new(Parameter { components: components.collect::<Result<_>>()? }))
        };
        Ok(Some(System {
            field,
            parameters: degrees.iter().zip(&components).map(parameter).collect::<Result<_>>()?,
        }))
    }

    /// The first system among the lists of degrees that `lists` gives for 1, 2, 3, …, unless a
    /// degree above `most` comes before it.
    fn first(
        mut self,
        draws: usize,
        most: usize,
        lists: impl Fn(usize) -> Vec<Vec<usize>>,
    ) -> Result<Option<System>> {
        let stride = stride(self.field);
        // As for a pair: some degrees have a share of parameters that is bounded below.
        for list in (1..).flat_map(lists) {
            let degrees: Vec<usize> = list.iter().map(|d| d * stride).collect();
            if degrees.iter().any(|&degree| degree > most) {
                return Ok(None);
            }
            for _ in 0..draws {
                if let Some(system) = self.attempt(&degrees)? {
                    return Ok(Some(system));
                }
            }
        }
        unreachable!("the lists go on until a limit is passed")
    }
}

/// The falling lists of `count` numbers from 1 to `most` with this `sum`, most even first.
pub(crate) fn partitions(sum: usize, count: usize, most: usize) -> Vec<Vec<usize>> {
    if count == 0 {
        return if sum == 0 { vec![Vec::new()] } else { Vec::new() };
    }
    (sum.div_ceil(count).max(1)..=most.min(sum))
        .flat_map(|first| {
            let rests = partitions(sum - first, count - 1, first);
            rests.into_iter().map(move |rest| [vec![first], rest].concat())
        })
        .collect()
}

/// The least extension of `field` with `order` elements or more, or the largest that there is.
pub(crate) fn extension(field: Field, order: u64) -> Field {
    let mut extension = field;
    while u64::from(extension.order()) < order
        && let Ok(larger) = Field::new(u64::from(extension.order()) * u64::from(field.order()))
    {
        extension = larger;
    }
    extension
}

impl Systems {
    /// One of an endless list of systems for a group of this p-`rank`. The first two have the
    /// least sum of degrees, and so has every second one after them. The others have one degree,
    /// so that they are filter-regular on a given module unless by chance.
    pub(crate) fn get(&self, spheres: &Spheres, rank: usize, index: usize) -> Result<Arc<System>> {
        let (algebra, mut most, mut size) = (spheres.algebra(), 0, FREE_DIMENSION);
        let dimension = |degree: usize| {
            Budget::uncounted(|| spheres.resolution().term(degree as i64))
                .map(|term| term.dimension())
        };
        // The search starts again with twice the room, so that its work can be counted beforehand.
        loop {
            let highest = 2 * most + FIRST_DEGREE;
            most += 1;
            while most < highest && dimension(most)? < size {
                most += 1;
            }
            let side = dimension(most)?;
            if side > 2 * FREE_DIMENSION {
                let cost = || Ok(ELIMINATIONS * work::elimination(algebra.field(), side, side));
                algebra.budget().spend_once([spheres.id, -1, index as i64, most as i64], cost)?;
            }
            let found = self.0.get([index, most], || {
                let field = extension(algebra.field(), FIELD_ORDERS[index.min(1)]);
                let search = Search::new(spheres, field, index)?;
                let found = match index {
                    2.. if index.is_multiple_of(2) => {
                        search.first(DRAWS, most, |d| vec![vec![d; rank]])
                    }
                    _ => search.first(DRAWS, most, |sum| partitions(sum, rank, sum)),
                };
                Ok(found?.map(Arc::new))
            })?;
            match &*found {
                Some(system) => return Ok(system.clone()),
                None => size = 2 * side,
            }
        }
    }

    /// A system of one degree over k itself.
    pub(crate) fn rational(spheres: &Spheres, rank: usize) -> Result<System> {
        let search = Search::new(spheres, spheres.algebra().field(), 0)?;
        Ok(search
            .first(ATTEMPTS, usize::MAX, |d| vec![vec![d; rank]])?
            .expect("no degree is too high"))
    }
}
