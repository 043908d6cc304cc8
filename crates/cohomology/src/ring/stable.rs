//! The ring of a group, as the stable elements in the presented ring of a Sylow subgroup.

use super::algebra::Multiples;
use super::p_group::{PRing, RingMap};
use super::presented::Classes;
use stmod_linalg::{Field, Matrix};
use stmod_modules::groups::Fusion;
use stmod_modules::{Group, Permutation};
use stmod_stable::Result;

/// The maps to the ring of one subgroup, on which the stable elements agree.
#[derive(Debug)]
struct Condition {
    ring: PRing,
    /// `None` for the Sylow subgroup itself.
    restriction: Option<RingMap>,
    conjugations: Vec<RingMap>,
}

/// The stable elements, as rows on the standard monomials of the Sylow subgroup.
#[derive(Debug)]
pub(super) struct Stable {
    pub sylow: PRing,
    conditions: Vec<Condition>,
    /// For each generator that has multiplied anything.
    multiples: hashbrown::HashMap<usize, Multiples>,
}

impl Stable {
    pub fn new(fusion: &Fusion, field: Field) -> Result<Stable> {
        let sylow = PRing::new(&fusion.sylow, field)?;
        let condition = |(subgroup, elements): &(Group, Vec<Permutation>)| {
            let is_whole = subgroup.order() == fusion.sylow.order();
            let ring = PRing::new(if is_whole { &fusion.sylow } else { subgroup }, field)?;
            let map = |images: &Group| {
                RingMap::new(&sylow.cocycles.resolution, &ring, images.generators())
            };
            let conjugations = elements.iter().map(|g| map(&ring.group().conjugate(g)));
            Ok(Condition {
                restriction: (!is_whole).then(|| map(subgroup)).transpose()?,
                conjugations: conjugations.collect::<Result<_>>()?,
                ring,
            })
        };
        let conditions = fusion.automorphisms.iter().map(condition).collect::<Result<_>>()?;
        Ok(Stable { sylow, conditions, multiples: [].into() })
    }
}

impl Classes for Stable {
    fn width(&mut self, degree: usize) -> Result<usize> {
        self.sylow.extend_to(degree)?;
        Ok(self.sylow.presented.algebra.basis(degree).len())
    }

    fn basis(&mut self, degree: usize) -> Result<Matrix> {
        let (width, mut basis) = (self.width(degree)?, None::<Matrix>);
        let PRing { presented, cocycles, .. } = &mut self.sylow;
        for Condition { ring, restriction, conjugations } in &mut self.conditions {
            let identity = Matrix::identity(
                presented.algebra.field,
                width * usize::from(restriction.is_none()),
            );
            let first = match restriction {
                Some(map) => map.matrix((presented, &mut cocycles.resolution), ring, degree)?,
                None => &identity,
            };
            for map in conjugations {
                let difference =
                    map.matrix((presented, &mut cocycles.resolution), ring, degree)? - first;
                basis = Some(match basis {
                    Some(basis) => &(&basis * &difference).left_null_space() * &basis,
                    None => difference.left_null_space(),
                });
            }
        }
        Ok(basis.unwrap_or_else(|| Matrix::identity(presented.algebra.field, width)))
    }

    fn multiply(
        &mut self,
        by: (usize, usize, &Matrix),
        from: usize,
        rows: &Matrix,
    ) -> Result<Matrix> {
        let (number, degree, class) = by;
        let multiples =
            self.multiples.entry(number).or_insert_with(|| Multiples::new(degree, class.clone()));
        multiples.times(&self.sylow.presented.algebra, from, rows)
    }
}
