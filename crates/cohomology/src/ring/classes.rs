//! Classes of a ring: products, restriction, and Carlson's modules.

use super::algebra::Multiples;
use super::p_group::{PRing, RingMap};
use super::{Method, Ring};
use crate::context::Cohomology;
use crate::multiplier::Multiplier;
use crate::polynomial::{Polynomial, parse};
use crate::restriction::Expanded;
use stmod_linalg::Matrix;
use stmod_modules::{Map, Module};
use stmod_stable::basic::Rep;
use stmod_stable::{Error, Result, Simples, StableCategory};

/// A homogeneous element of a [`Ring`]. It must be used with the ring that made it, or with another
/// for the same generators of the group and the same field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RingClass {
    degree: usize,
    /// On the standard monomials.
    coordinates: Matrix,
}

impl RingClass {
    /// Its degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// Whether it is zero.
    pub fn is_zero(&self) -> bool {
        self.coordinates.is_zero()
    }
}

impl Ring {
    /// The generator with this `number`, counted from 0, if there is one. The ring is worked out
    /// until that is known.
    pub fn generator(&mut self, number: usize) -> Result<Option<RingClass>> {
        /// So far, a generator is simply looked for. After that it may not exist.
        const HOPEFUL_DEGREE: usize = 8;
        while number >= self.generator_degrees().len() && self.series().is_none() {
            match self.known_degree() {
                known @ ..HOPEFUL_DEGREE => self.extend_to(known + 1)?,
                _ => self.complete(&mut |_| ())?,
            }
        }
        let class = |&degree| RingClass {
            degree,
            coordinates: self.over(self.presented().algebra.table(number, 0)),
        };
        Ok(self.generator_degrees().get(number).map(class))
    }

    /// A `matrix` over the prime field, as one over k.
    fn over(&self, matrix: &Matrix) -> Matrix {
        matrix.over(self.field).expect("the prime field is a subfield")
    }

    /// The class that `text` names: a homogeneous sum of products of integers, of powers of the
    /// generators x1, x2, …, and of powers of the field's primitive element `a`.
    pub fn class(&mut self, text: &str) -> Result<RingClass> {
        let (field, mut sum) = (self.field, None::<RingClass>);
        for (scalar, factors) in parse(text, field)? {
            let mut term = RingClass { degree: 0, coordinates: Matrix::scalar(field, 1, scalar) };
            for &(number, exponent) in factors.iter().rev() {
                let Some(RingClass { degree, .. }) = self.generator(number)? else {
                    let count = self.generator_degrees().len();
                    return Err(Error::Invalid(format!(
                        "there is no x{}: the ring has {count} generators",
                        number + 1
                    )));
                };
                let total = degree.saturating_mul(exponent).saturating_add(term.degree);
                self.extend_to(total)?;
                for _ in 0..exponent {
                    let table = self.over(self.presented().algebra.table(number, term.degree));
                    let coordinates = &term.coordinates * &table;
                    term = RingClass { degree: term.degree + degree, coordinates };
                }
            }
            match &mut sum {
                None => sum = Some(term),
                Some(sum) if sum.degree == term.degree => sum.coordinates += &term.coordinates,
                Some(sum) => {
                    let degrees =
                        format!("it has terms of degrees {} and {}", sum.degree, term.degree);
                    return Err(Error::Invalid(format!(
                        "the class `{text}` is not homogeneous: {degrees}"
                    )));
                }
            }
        }
        Ok(sum.expect("a sum has a term"))
    }

    /// A `class` in its normal form.
    pub fn polynomial(&self, class: &RingClass) -> Polynomial {
        Polynomial::from_row(&class.coordinates, 0, self.presented().algebra.basis(class.degree))
    }

    /// The product of two classes.
    pub fn product(&mut self, left: &RingClass, right: &RingClass) -> Result<RingClass> {
        let degree = left.degree + right.degree;
        self.extend_to(degree)?;
        let algebra = &self.presented().algebra;
        let mut coordinates = Matrix::zeros(self.field, 1, algebra.basis(degree).len());
        for (j, c) in right.coordinates.nonzero_in_row(0) {
            let unit =
                Matrix::from_fn(algebra.field, 1, right.coordinates.cols(), |_, k| (k == j).into());
            let matrix = self.over(Multiples::new(right.degree, unit).right(algebra, left.degree)?);
            coordinates.add_scaled(c, &(&left.coordinates * &matrix));
        }
        Ok(RingClass { degree, coordinates })
    }

    /// The ring of the Sylow subgroup, and there the standard monomials of a positive `degree`.
    /// The order of the group must be divisible by p.
    fn in_sylow(&mut self, degree: usize) -> Result<(&mut PRing, Matrix)> {
        self.extend_to(degree)?;
        Ok(match &mut self.method {
            Method::Constants(_) => unreachable!("a degree has been worked out"),
            Method::Sylow(ring) => {
                let algebra = &ring.presented.algebra;
                let rows = Matrix::identity(algebra.field, algebra.basis(degree).len());
                (ring, rows)
            }
            Method::Stable(presented, stable, _) => {
                let rows = presented.rows(&mut **stable, degree)?.clone();
                (&mut stable.sylow, rows)
            }
        })
    }

    /// The restrictions of `classes` to the ring of a `subgroup`, which is over the same field.
    ///
    /// Both are compared on a Sylow subgroup of that, where its cohomology embeds.
    pub fn restrict(
        &mut self,
        classes: &[RingClass],
        subgroup: &mut Ring,
    ) -> Result<Vec<RingClass>> {
        let (group, field) = (self.group.clone(), self.field);
        if subgroup.field != field {
            return Err(stmod_modules::Error::FieldMismatch(field, subgroup.field).into());
        }
        group.subgroup(subgroup.group.generators().to_vec())?;
        let (over, mut map) =
            (|m: &Matrix| m.over(field).expect("it extends its prime field"), None);
        self.within(|ring| {
            let restrict = |&RingClass { degree, ref coordinates }: &RingClass| {
                if degree == 0 || subgroup.p_rank == 0 {
                    subgroup.extend_to(degree)?;
                    let kept = usize::from(degree == 0);
                    return Ok(RingClass { degree, coordinates: coordinates.col_range(0..kept) });
                }
                let ((ours, rows), (theirs, basis)) =
                    (ring.in_sylow(degree)?, subgroup.in_sylow(degree)?);
                let map = match &mut map {
                    Some(map) => map,
                    none => {
                        let g = group.into_sylow(
                            theirs.group(),
                            ours.group(),
                            field.characteristic(),
                        )?;
                        let images = theirs.group().conjugate(&g);
                        none.insert(RingMap::new(
                            &ours.cocycles.resolution,
                            theirs,
                            images.generators(),
                        )?)
                    }
                };
                let matrix =
                    map.matrix((&ours.presented, &mut ours.cocycles.resolution), theirs, degree)?;
                let image = over(&basis).solve_left(&(coordinates * &over(&(&rows * matrix))));
                Ok(RingClass { degree, coordinates: image.expect("restriction is transitive") })
            };
            classes.iter().map(restrict).collect()
        })
    }

    fn cohomology(&mut self) -> Result<Cohomology> {
        if self.cohomology.is_none() {
            let simples = Simples::new(&self.group, self.field, &self.budget, &mut |_| ())?;
            let principal = simples.for_modules(&[&Module::trivial(&self.group, self.field)])?;
            self.cohomology =
                Some(Cohomology::new(&StableCategory::from_simples(&principal, &mut |_| ())?)?);
        }
        Ok(self.cohomology.clone().expect("it was just made"))
    }

    /// A `class` of degree d as a map Ωᵈk → k. This needs the projectives of the group.
    pub fn map(&mut self, class: &RingClass) -> Result<Map> {
        let (cohomology, degree) = (self.cohomology()?, class.degree);
        let category = cohomology.category();
        let spheres = cohomology.spheres(category.algebra());
        let sphere = category.expand(&spheres.sphere(degree as i64)?)?;
        let k = category.expand(&Rep::trivial(category.algebra()))?;
        if sphere.rep().is_zero() {
            return Ok(Map::zero(sphere.module(), k.module()));
        }
        let cocycle = self.within(|ring| {
            if degree == 0 {
                return Ok(class.coordinates.clone());
            }
            let (sylow, rows) = ring.in_sylow(degree)?;
            let cocycles = &rows * sylow.rows(degree)?;
            let restriction =
                Expanded::default().restriction(spheres, &mut sylow.cocycles.resolution, degree)?;
            Ok(restriction
                .solve_left(&(&class.coordinates * &ring.over(&cocycles)))
                .expect("it is stable"))
        })?;
        Ok(category.expand_map(&sphere, Multiplier::new(spheres, degree, &cocycle)?.map(), &k))
    }

    /// Carlson's module L(ζ): the fibre of a `class` ζ: Ωᵈk → k. Its support is where ζ vanishes.
    pub fn carlson_module(&mut self, class: &RingClass) -> Result<Module> {
        let map = self.map(class)?;
        Ok(self.cohomology()?.category().fibre(&map)?.second.source().clone())
    }
}
