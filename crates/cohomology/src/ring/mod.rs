//! The cohomology ring H*(G, k): a minimal presentation, and the proof that it is complete.
//!
//! It is the ring of stable elements in that of a Sylow subgroup.
//!
//! Let parameters have degrees dⱼ with the sum S, and let z be the rank of the centre of a Sylow
//! subgroup. The ring has regularity 0 (Symonds) and depth at least z (Duflot). So it has no
//! generator above the degree S − z and the dⱼ, and its Poincaré series times ∏(1 − t^dⱼ) is a
//! polynomial of at most that degree. A presentation with all the generators is complete when it
//! has that series.

mod algebra;
mod classes;
mod depth;
mod p_group;
mod parameters;
mod presented;
mod stable;

pub use classes::RingClass;

use crate::context::Cohomology;
use crate::polynomial::Polynomial;
use crate::series::Series;
use algebra::Multiples;
use depth::Koszul;
use p_group::{PRing, polynomials};
use parameters::{Polynomials, Search};
use presented::Presented;
use stable::Stable;
use stmod_linalg::{Field, Matrix};
use stmod_modules::Group;
use stmod_stable::{Budget, Limit, Result, sylow};

/// How the ring is worked out. It is always over the prime field.
#[derive(Debug)]
enum Method {
    /// Only degree 0 is known, or there is no other.
    Constants(Presented),
    /// The ring is that of a Sylow subgroup.
    Sylow(Box<PRing>),
    /// It is a proper subring of that.
    Stable(Presented, Box<Stable>, Search),
}

/// The cohomology ring of a group, as far as it has been worked out.
///
/// The work is done on a Sylow subgroup, so the group may be far too large to list. The generators
/// x1, x2, … have rising degrees. They depend only on the generators of the group and on the
/// characteristic. After an error, all that was known is still there.
#[derive(Debug)]
pub struct Ring {
    group: Group,
    field: Field,
    budget: Budget,
    /// For classes as maps; it is made when one is asked for.
    cohomology: Option<Cohomology>,
    p_rank: usize,
    method: Method,
    /// Known once the presentation is proved complete.
    depth: Option<usize>,
}

impl Ring {
    /// The ring of `cohomology`, of which only degree 0 is known.
    pub fn new(cohomology: &Cohomology) -> Ring {
        let category = cohomology.category();
        let (group, field, budget) = (category.group(), category.field(), category.budget());
        let ring = Ring::of_rank(group, field, budget, cohomology.p_rank());
        Ring { cohomology: Some(cohomology.clone()), ..ring }
    }

    /// The ring of `group` over `field`, of which only degree 0 is known. It needs no category.
    pub fn of_group(group: &Group, field: Field, budget: &Budget) -> Result<Ring> {
        budget.enter(|| {
            sylow::checked_order(group, field)?;
            let p_rank =
                group.sylow(field.characteristic())?.elements()?.p_rank(field.characteristic());
            Ok(Ring::of_rank(group, field, budget, p_rank))
        })
    }

    fn of_rank(group: &Group, field: Field, budget: &Budget, p_rank: usize) -> Ring {
        let mut constants = Presented::new(field.prime_field());
        if p_rank == 0 {
            constants.close_series(&[], 0);
        }
        let (group, budget, method) = (group.clone(), budget.clone(), Method::Constants(constants));
        Ring {
            group,
            field,
            budget,
            cohomology: None,
            p_rank,
            method,
            depth: (p_rank == 0).then_some(0),
        }
    }

    fn presented(&self) -> &Presented {
        match &self.method {
            Method::Constants(presented) | Method::Stable(presented, ..) => presented,
            Method::Sylow(ring) => &ring.presented,
        }
    }

    /// The degrees of the minimal generators that are known.
    pub fn generator_degrees(&self) -> &[usize] {
        &self.presented().algebra.degrees
    }

    /// The minimal relations that are known, each with its degree, beyond graded commutativity.
    /// For odd p that includes that the squares of the classes of odd degree are zero.
    pub fn relations(&self) -> &[(usize, Polynomial)] {
        &self.presented().relations
    }

    /// The degree up to which all the generators and relations are known.
    pub fn known_degree(&self) -> usize {
        self.presented().algebra.top()
    }

    /// Whether it is proved that there are no more generators and relations.
    pub fn is_complete(&self) -> bool {
        self.depth.is_some()
    }

    /// The Poincaré series, once it is proved.
    pub fn series(&self) -> Option<&Series> {
        self.presented().series()
    }

    /// The dimensions in the degrees from 0 to `last`, as far as they are known.
    pub fn dimensions(&self, last: usize) -> Vec<u64> {
        let built = || {
            (0..=last.min(self.known_degree()))
                .map(|d| self.presented().algebra.basis(d).len() as u64)
                .collect()
        };
        self.series().map_or_else(built, |series| series.dimensions(last))
    }

    /// The Krull dimension, which by Quillen's theorem is the p-rank.
    pub fn krull_dimension(&self) -> usize {
        self.p_rank
    }

    /// The depth, once the ring is complete.
    pub fn depth(&self) -> Option<usize> {
        self.depth
    }

    /// Runs `work` within the budget of the ring.
    fn within<T>(&mut self, work: impl FnOnce(&mut Ring) -> Result<T>) -> Result<T> {
        self.budget.clone().enter(|| work(self))
    }

    /// Works out the next degree.
    fn step(&mut self) -> Result<()> {
        if self.p_rank > 0 && matches!(self.method, Method::Constants(_)) {
            let (fusion, field) =
                (self.group.fusion(self.field.characteristic())?, self.field.prime_field());
            self.method = match fusion.automorphisms.is_empty() {
                true => Method::Sylow(Box::new(PRing::new(&fusion.sylow, field)?)),
                false => {
                    let stable = Box::new(Stable::new(&fusion, field)?);
                    Method::Stable(
                        Presented::new(field),
                        stable,
                        Search::new(&fusion.sylow, field)?,
                    )
                }
            };
        }
        match &mut self.method {
            Method::Constants(presented) => {
                presented.algebra.commit(presented.algebra.draft()?, 0).map(drop)
            }
            Method::Sylow(ring) => ring.extend_to(ring.presented.algebra.top() + 1),
            Method::Stable(presented, stable, _) => presented.step(&mut **stable),
        }
    }

    /// Runs `work` on the search for parameters, with the restrictions of the ring.
    fn search<T>(&mut self, work: impl FnOnce(&mut Search, Polynomials) -> Result<T>) -> Result<T> {
        match &mut self.method {
            Method::Constants(_) => unreachable!("a degree has been worked out"),
            Method::Sylow(ring) => {
                work(&mut ring.search, &mut |d| polynomials(&ring.presented, &mut ring.cocycles, d))
            }
            Method::Stable(presented, stable, search) => work(search, &mut |degree| {
                let rows = presented.rows(&mut **stable, degree)?;
                let all = polynomials(&stable.sylow.presented, &mut stable.sylow.cocycles, degree)?;
                Ok(all.into_iter().map(|(rank, matrix)| (rank, rows * &matrix)).collect())
            }),
        }
    }

    /// Whether the degrees so far prove the presentation complete.
    fn is_presented(&mut self) -> Result<bool> {
        let (top, mut found) = (self.known_degree(), None);
        if self.series().is_none() && matches!(self.method, Method::Stable(..)) {
            found = self.search(|search, polynomials| search.advance(top, polynomials))?;
        }
        Ok(match &mut self.method {
            Method::Constants(_) => false,
            Method::Sylow(ring) => ring.seek_series().map(|()| ring.presented.is_complete())?,
            Method::Stable(presented, _, search) => {
                found.inspect(|&last| presented.close_series(&search.degrees, last));
                presented.is_complete()
            }
        })
    }

    /// Works out all the generators and relations up to this `degree`.
    pub fn extend_to(&mut self, degree: usize) -> Result<()> {
        self.within(|ring| {
            ring.budget.check(Limit::Degree, degree as u64)?;
            (ring.known_degree()..degree).try_for_each(|_| ring.step())
        })
    }

    /// Works out the whole ring, and proves it complete. `progress` is shown it after each degree.
    pub fn complete(&mut self, progress: &mut dyn FnMut(&Ring)) -> Result<()> {
        self.within(|ring| {
            while !ring.is_complete() {
                if ring.is_presented()? {
                    ring.depth = Some(ring.find_depth()?);
                } else {
                    ring.step()?;
                    progress(ring);
                }
            }
            Ok(())
        })
    }

    fn find_depth(&mut self) -> Result<usize> {
        let (least, degrees) =
            self.search(|search, _| Ok((search.central, search.degrees.clone())))?;
        if least == self.p_rank {
            return Ok(least);
        }
        let rng = &mut stmod_modules::rng(0);
        let parameters = self.search(|search, polynomials| search.parameters(polynomials, rng))?;
        let (algebra, field) = (&self.presented().algebra, parameters[0].field());
        let (last, prime) = (degrees.iter().sum::<usize>() - least, field.characteristic());
        let mut actions = Vec::new();
        for (&d, parameter) in degrees.iter().zip(&parameters) {
            let mut sums = Vec::from_iter((d..=last).map(|to| {
                Matrix::zeros(field, algebra.basis(to - d).len(), algebra.basis(to).len())
            }));
            // The digits of the number of an element are its coordinates over the prime field.
            for unit in (0..field.degree()).map(|t| prime.pow(t)) {
                let digit = |_, j| (u32::from(parameter.get(0, j)) / unit % prime) as u16;
                let mut part =
                    Multiples::new(d, Matrix::from_fn(algebra.field, 1, parameter.cols(), digit));
                for (from, sum) in sums.iter_mut().enumerate() {
                    sum.add_scaled(
                        unit as u16,
                        &part.right(algebra, from)?.over(field).expect("it extends k"),
                    );
                }
            }
            actions.push((d, sums));
        }
        let dimensions = (0..=last).map(|d| algebra.basis(d).len()).collect();
        Koszul { field, dimensions, actions }.depth(least, &self.budget)
    }
}
