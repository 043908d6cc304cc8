//! The symplectic, unitary and Suzuki groups, as permutation groups.

use num_bigint::BigUint;
use stmod_linalg::{Elem, Field, Matrix};

use super::linear::{self, Points};
use super::{Named, check_points, require};
use crate::Result;
use crate::group::chain::Chain;
use crate::group::{Permutation, gcd};

/// The form that a group preserves.
#[derive(Clone, Copy)]
pub(super) enum Form {
    Symplectic,
    Unitary { special: bool },
}

/// The isometries of an n-dimensional space, on its isotropic vectors or lines. As in GAP, Magma
/// and the ATLAS, a unitary group for GF(q) has entries in GF(q²).
pub(super) fn group(n: usize, base: Field, form: Form, projective: bool) -> Result<Named> {
    let Form::Unitary { special } = form else {
        require(n.is_multiple_of(2), "a symplectic group has even dimension")?;
        return symplectic(n, base, projective);
    };
    require(n >= 2, "the dimension must be at least 2")?;
    let q = base.order() as usize;
    let vectors = q.saturating_pow((2 * n.min(64) - 1) as u32);
    check_points(if projective && vectors < usize::MAX { vectors / (q * q) } else { vectors })?;
    let field = Field::new((q * q) as u64)?;
    let bar = |a| field.pow(a, q as u64);
    let norm = |v: &[Elem]| v.iter().fold(0, |sum, &a| field.add(sum, field.mul(a, bar(a))));
    let points = Points::new(field, n, projective, |v| norm(v) == 0);

    let unit = field.exp(q as u64 - 1);
    let traceless = field.sub(field.primitive(), bar(field.primitive()));
    let isometry = |draw: &mut Draw| {
        let mut product = Matrix::identity(field, n);
        for _ in 0..2 * n {
            // x ↦ x + c·⟨x, v⟩·v is a transvection, or else multiplies v by a unit of norm 1.
            let v: Vec<_> = (0..n).map(|_| draw.element(field)).collect();
            let c = match norm(&v) {
                0 => traceless,
                norm => field.div(field.sub(field.pow(unit, draw.next()), 1), norm),
            };
            product =
                &product * &rank_one(field, n, |i, j| field.mul(c, field.mul(bar(v[i]), v[j])));
        }
        if special {
            product.scale_row(0, field.inv(product.determinant()));
        }
        product
    };
    let factor = |i: u32| match i % 2 {
        0 => BigUint::from(q).pow(i) - 1u8,
        _ => BigUint::from(q).pow(i) + 1u8,
    };
    let general = BigUint::from(q).pow((n * (n - 1) / 2) as u32)
        * (1..=n as u32).map(factor).product::<BigUint>();
    let index = match (special, projective) {
        (false, false) => 1,
        (true, true) => (q + 1) * gcd(n, q + 1),
        _ => q + 1,
    };
    Ok(two_generators(&points, general / index, isometry))
}

fn symplectic(n: usize, field: Field, projective: bool) -> Result<Named> {
    if n == 2 {
        return linear::group(2, field, true, projective);
    }
    linear::check_size(n, field, projective)?;
    let points = Points::new(field, n, projective, |_| true);
    let isometry = |draw: &mut Draw| {
        let mut product = Matrix::identity(field, n);
        // Products of an even number of transvections miss half of Sp(4,2).
        for _ in 0..2 * n as u64 + draw.next() % 2 {
            let v: Vec<_> = (0..n).map(|_| draw.element(field)).collect();
            let paired = |i: usize| if 2 * i < n { v[n - 1 - i] } else { field.neg(v[n - 1 - i]) };
            let c = field.exp(draw.next());
            product =
                &product * &rank_one(field, n, |i, j| field.mul(c, field.mul(paired(i), v[j])));
        }
        product
    };
    let (q, m) = (BigUint::from(field.order()), n as u32 / 2);
    let order = q.pow(m * m) * (1..=m).map(|i| q.pow(2 * i) - 1u8).product::<BigUint>();
    let centre = if projective { gcd(2, field.order() as usize - 1) } else { 1 };
    Ok(two_generators(&points, order / centre, isometry))
}

/// The identity plus a matrix of rank one.
fn rank_one(field: Field, n: usize, entry: impl Fn(usize, usize) -> Elem) -> Matrix {
    let mut matrix = Matrix::from_fn(field, n, n, entry);
    matrix.add_scalar(1);
    matrix
}

/// A fixed sequence of numbers. Stored modules depend on the generators that it leads to, so it
/// must never change, as a library's might.
struct Draw(u64);

impl Draw {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        self.0 >> 33
    }

    fn element(&mut self, field: Field) -> Elem {
        (self.next() % u64::from(field.order())) as Elem
    }
}

/// The first pair of elements that is proved to generate the whole of a group of known order.
fn two_generators(points: &Points, order: BigUint, element: impl Fn(&mut Draw) -> Matrix) -> Named {
    let mut draw = Draw(1);
    let mut pairs = (0..1000)
        .map(|_| points.group(vec![element(&mut draw), element(&mut draw)], order.clone()));
    let generates =
        |pair: &Named| Chain::new(pair.degree(), &pair.generators, Some(&order)).order() == order;
    pairs.find(generates).expect("a fair share of the pairs generates the group")
}

/// Sz(q) on its ovoid: the pairs (x, y) over the field, and one point at infinity.
pub(super) fn suzuki(field: Field) -> Result<Named> {
    let is_odd_power = field.characteristic() == 2 && field.degree() % 2 == 1;
    require(is_odd_power, "Sz(q) needs an odd power of 2 for q")?;
    let q = field.order() as usize;
    let infinity = q * q;
    check_points(infinity + 1)?;
    // The square of this automorphism is the Frobenius map.
    let theta = |a| field.pow(a, 1 << field.degree().div_ceil(2));
    let number = |x: Elem, y: Elem| usize::from(x) * q + usize::from(y);
    let on_pairs = |at_infinity: usize, image: &dyn Fn(Elem, Elem) -> usize| {
        Permutation::from_fn(infinity + 1, |i| match i == infinity {
            true => at_infinity,
            false => image((i / q) as Elem, (i % q) as Elem),
        })
    };
    let z = field.primitive();
    let translation = on_pairs(infinity, &|x, y| number(field.add(x, 1), field.add(y, x)));
    let scaling =
        on_pairs(infinity, &|x, y| number(field.mul(z, x), field.mul(field.mul(z, theta(z)), y)));
    let inversion = on_pairs(0, &|x, y| match field
        .add(field.mul(x, field.add(y, field.mul(x, theta(x)))), theta(y))
    {
        0 => infinity,
        norm => number(field.div(y, norm), field.div(x, norm)),
    });
    let order = BigUint::from(infinity) * (infinity + 1) * (q - 1);
    Ok(Named::new(vec![translation, scaling, inversion], order))
}
