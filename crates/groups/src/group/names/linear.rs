//! The linear groups and their projective and affine versions, as permutation groups.

use hashbrown::HashMap;
use num_bigint::BigUint;
use stmod_linalg::{Elem, Field, Matrix};

use super::{Named, check_points};
use crate::Result;
use crate::group::{Permutation, gcd};

/// GL(n, q) or SL(n, q) on the non-zero vectors, or its projective version on the lines.
pub(super) fn group(n: usize, field: Field, special: bool, projective: bool) -> Result<Named> {
    check_size(n, field, projective)?;
    let q = field.order() as usize;
    let points = Points::new(field, n, projective, |_| true);
    let general: BigUint = (0..n as u32).map(|i| q.pow(n as u32) - q.pow(i)).product();
    let index = match (special, projective) {
        (false, false) => 1,
        (true, true) => (q - 1) * gcd(n, q - 1),
        _ => q - 1,
    };
    Ok(points.group(generators(n, field, special), general / index))
}

/// AGL(n, q) or ASL(n, q) on all the vectors: the linear generators, and then translations.
pub(super) fn affine(n: usize, field: Field, special: bool) -> Result<Named> {
    let linear = group(n, field, special, false)?;
    let (q, size) = (field.order() as usize, linear.degree() + 1);
    let translation = |a: Elem| {
        Permutation::from_fn(size, |i| i / q * q + usize::from(field.add((i % q) as Elem, a)))
    };
    // Only SL(1, q) is not transitive on the non-zero vectors.
    let shifts = if n == 1 && special { field.degree() } else { 1 };
    let generators = (linear.generators.iter().map(|g| g.shifted(1)))
        .chain((0..shifts).map(|i| translation(field.exp(i.into()))));
    Ok(Named::new(generators.collect(), linear.order * size))
}

/// Refuses a space with too many non-zero vectors, or lines.
pub(super) fn check_size(n: usize, field: Field, projective: bool) -> Result<()> {
    let q = field.order() as usize;
    let size = u32::try_from(n).ok().and_then(|n| q.checked_pow(n));
    let scalars = if projective { q - 1 } else { 1 };
    check_points(size.map_or(usize::MAX, |size| (size - 1) / scalars))
}

/// Non-zero vectors in lexicographic order; only those that start with 1 if `projective`.
pub(super) struct Points {
    vectors: Matrix,
    places: HashMap<Vec<Elem>, usize>,
    projective: bool,
}

impl Points {
    pub fn new(field: Field, n: usize, projective: bool, keep: impl Fn(&[Elem]) -> bool) -> Self {
        let q = field.order() as usize;
        let leading = if projective { 2 } else { q };
        let numbers = (0..n as u32).flat_map(|i| q.pow(i)..leading * q.pow(i));
        let vector = |x| (0..n as u32).rev().map(|i| (x / q.pow(i) % q) as Elem).collect();
        let points: Vec<Vec<Elem>> = numbers.map(vector).filter(|v: &Vec<_>| keep(v)).collect();
        let vectors = Matrix::from_fn(field, points.len(), n, |i, j| points[i][j]);
        Self { vectors, places: points.into_iter().zip(0..).collect(), projective }
    }

    /// The group of some `matrices`, whose action has this `order`.
    pub fn group(&self, matrices: Vec<Matrix>, order: BigUint) -> Named {
        Named {
            generators: matrices.iter().map(|m| self.permutation(m)).collect(),
            order,
            matrices,
        }
    }

    /// The action of a matrix, which must permute the points.
    pub fn permutation(&self, matrix: &Matrix) -> Permutation {
        let (field, images) = (matrix.field(), &self.vectors * matrix);
        Permutation::from_fn(images.rows(), |i| {
            let leading = images.leading(i).filter(|_| self.projective).map_or(1, |(_, a)| a);
            let image = images.row_entries(i).into_iter().map(|entry| field.div(entry, leading));
            self.places[&image.collect::<Vec<_>>()]
        })
    }
}

/// Two generators: a diagonal matrix or a transvection, and nearly a cyclic shift.
pub fn generators(n: usize, field: Field, special: bool) -> Vec<Matrix> {
    let z = field.primitive();
    if n == 1 {
        return vec![Matrix::scalar(field, 1, if special { 1 } else { z })];
    }
    let mut first = Matrix::identity(field, n);
    let mut shift = Matrix::from_fn(field, n, n, |i, j| if i == j + 1 { field.neg(1) } else { 0 });
    shift.set(0, n - 1, 1);
    if field.order() == 2 || (special && field.order() == 3) {
        first.set(0, 1, 1);
    } else {
        first.set(0, 0, z);
        first.set(1, 1, if special { field.inv(z) } else { 1 });
        shift.set(0, 0, field.neg(1));
    }
    vec![first, shift]
}
