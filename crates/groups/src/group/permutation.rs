//! Permutations, and their cycle notation.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use bitvec::bitvec;
use smallvec::SmallVec;

use crate::{Error, MAX_DEGREE, Result};

/// A permutation of the points 0, 1, 2, …, written and read in cycles on 1, 2, 3, ….
///
/// Points from [`degree`](Self::degree) on are fixed, and equality ignores the degree.
///
/// ```
/// use stmod_groups::Permutation;
/// let (a, b): (Permutation, Permutation) = ("(1,2,3)".parse()?, "(1,2)".parse()?);
/// assert_eq!(a.then(&b).to_string(), "(2,3)");
/// # Ok::<(), stmod_groups::Error>(())
/// ```
#[derive(Clone)]
pub struct Permutation(SmallVec<[u32; 16]>);

impl Permutation {
    /// The identity on `degree` points.
    pub fn identity(degree: usize) -> Self {
        Self::from_fn(degree, |point| point)
    }

    /// The permutation that sends i to `images[i]`, counting from 0.
    pub fn from_images(images: Vec<u32>) -> Result<Self> {
        let degree = images.len();
        check_degree(degree as u64)?;
        let mut seen = bitvec![0; degree];
        for &image in &images {
            let point = u64::from(image) + 1;
            if image as usize >= degree {
                return Err(Error::Permutation(format!("{point} is not among {degree} points")));
            }
            if seen.replace(image as usize, true) {
                return Err(Error::Permutation(format!("{point} is the image of two points")));
            }
        }
        Ok(Self(images.into()))
    }

    /// `image` must be a bijection of `0..degree`.
    #[doc(hidden)]
    pub fn from_fn(degree: usize, image: impl Fn(usize) -> usize) -> Self {
        Self((0..degree).map(|point| image(point) as u32).collect())
    }

    /// The images of `0..degree`.
    pub fn images(&self) -> &[u32] {
        &self.0
    }

    /// The image of any point.
    #[inline]
    pub fn image(&self, point: usize) -> usize {
        self.0.get(point).map_or(point, |&image| image as usize)
    }

    /// The number of points whose images are stored.
    pub fn degree(&self) -> usize {
        self.0.len()
    }

    /// Whether every point is fixed.
    pub fn is_identity(&self) -> bool {
        self.trimmed().is_empty()
    }

    /// The product: first `self`, then `other`.
    pub fn then(&self, other: &Self) -> Self {
        let mut product = self.with_degree(self.degree().max(other.degree()));
        product.multiply(other);
        product
    }

    /// Multiplies on the right by a permutation of at most the same degree.
    pub(crate) fn multiply(&mut self, other: &Self) {
        let other = other.images();
        for image in self.0.iter_mut() {
            *image = other.get(*image as usize).copied().unwrap_or(*image);
        }
    }

    /// The inverse.
    pub fn inverse(&self) -> Self {
        let mut inverse = self.clone();
        for (point, &image) in self.0.iter().enumerate() {
            inverse.0[image as usize] = point as u32;
        }
        inverse
    }

    /// by⁻¹·`self`·by.
    pub fn conjugate(&self, by: &Self) -> Self {
        by.inverse().then(self).then(by)
    }

    /// The power with this exponent.
    pub fn pow(&self, exponent: usize) -> Self {
        self.rotated(|length| exponent % length)
    }

    pub(crate) fn big_pow(&self, exponent: &num_bigint::BigUint) -> Self {
        self.rotated(|length| (exponent % length).try_into().expect("a remainder is small"))
    }

    /// Each cycle raised to the power that `steps` gives for its length.
    fn rotated(&self, steps: impl Fn(usize) -> usize) -> Self {
        let mut power = self.clone();
        for cycle in self.cycles() {
            let images = cycle.iter().cycle().skip(steps(cycle.len()));
            cycle.iter().zip(images).for_each(|(&point, &image)| power.0[point] = image as u32);
        }
        power
    }

    /// The cycles of length at least 2, each from its least point, counting from 0.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        let mut seen = bitvec![0; self.degree()];
        let mut cycles = Vec::new();
        for start in (0..self.degree()).filter(|&point| self.image(point) != point) {
            let orbit = std::iter::successors(Some(start), |&point| Some(self.image(point)));
            let cycle: Vec<usize> = orbit.take_while(|&point| !seen.replace(point, true)).collect();
            if !cycle.is_empty() {
                cycles.push(cycle);
            }
        }
        cycles
    }

    /// Whether this is a product of an even number of transpositions.
    pub fn is_even(&self) -> bool {
        self.cycles().iter().map(|cycle| cycle.len() - 1).sum::<usize>() % 2 == 0
    }

    /// The images up to the last moved point.
    #[doc(hidden)]
    pub fn trimmed(&self) -> &[u32] {
        let last = self.0.iter().enumerate().rposition(|(point, &image)| point != image as usize);
        &self.0[..last.map_or(0, |point| point + 1)]
    }

    /// The same permutation on `degree` points, which must include all that it moves.
    pub(crate) fn with_degree(&self, degree: usize) -> Self {
        let mut images = SmallVec::from_slice(&self.0[..degree.min(self.degree())]);
        images.extend(self.degree() as u32..degree as u32);
        Self(images)
    }

    /// The same permutation on points moved up by `offset`.
    #[doc(hidden)]
    pub fn shifted(&self, offset: usize) -> Self {
        Self::from_fn(offset + self.degree(), |point| {
            point.checked_sub(offset).map_or(point, |point| self.image(point) + offset)
        })
    }
}

pub(crate) fn check_degree(degree: u64) -> Result<()> {
    if degree > MAX_DEGREE as u64 {
        return Err(Error::limit("the number of points", degree, MAX_DEGREE));
    }
    Ok(())
}

impl PartialEq for Permutation {
    fn eq(&self, other: &Self) -> bool {
        self.trimmed() == other.trimmed()
    }
}

impl Eq for Permutation {}

impl Hash for Permutation {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.trimmed().hash(state);
    }
}

impl fmt::Display for Permutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_identity() {
            return f.write_str("()");
        }
        for cycle in self.cycles() {
            for (i, point) in cycle.iter().enumerate() {
                write!(f, "{}{}", if i == 0 { '(' } else { ',' }, point + 1)?;
            }
            f.write_str(")")?;
        }
        Ok(())
    }
}

impl fmt::Debug for Permutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for Permutation {
    type Err = Error;

    /// Reads disjoint cycles, with commas or spaces between the points. `(5)` names a fixed point.
    /// If no cycle has a comma or a space, each digit is a point, as in `(123)(45)`.
    fn from_str(text: &str) -> Result<Self> {
        let fail = |cause: String| {
            Error::Permutation(format!("{cause} in `{}`", abbreviated(text.trim())))
        };
        let mut images = SmallVec::<[u32; 16]>::new();
        let (mut seen, mut lone) = (bitvec![0; 0], Vec::new());
        let (mut rest, compact) = (text.trim(), is_compact(text));
        if rest.is_empty() {
            return Err(Error::Permutation("the text is empty; the identity is `()`".into()));
        }
        while !rest.is_empty() {
            let inside = rest.strip_prefix('(').ok_or_else(|| fail("expected `(`".into()))?;
            let (cycle, after) =
                inside.split_once(')').ok_or_else(|| fail("missing `)`".into()))?;
            if cycle.contains(',') && cycle.split(',').any(|part| part.trim().is_empty()) {
                return Err(fail("a comma has no point beside it".into()));
            }
            let mut points = SmallVec::<[usize; 16]>::new();
            let words = cycle.split(',').flat_map(str::split_whitespace);
            for word in words.flat_map(|word| word.split_inclusive(move |_| compact)) {
                if !word.bytes().all(|byte| byte.is_ascii_digit()) {
                    return Err(fail(format!("`{}` is not a point", abbreviated(word))));
                }
                let point = match word.parse::<usize>() {
                    Ok(0) => return Err(fail("points are counted from 1, but 0 occurs".into())),
                    Ok(point) if point <= MAX_DEGREE => point,
                    _ => return Err(Error::limit("a point", abbreviated(word), MAX_DEGREE)),
                };
                images.extend(images.len() as u32..point as u32);
                seen.resize(images.len(), false);
                if seen.replace(point - 1, true) {
                    return Err(fail(format!("the point {point} occurs twice")));
                }
                points.push(point - 1);
            }
            if let [point] = points[..] {
                lone.push(point + 1);
            }
            for (i, &point) in points.iter().enumerate() {
                images[point] = points[(i + 1) % points.len()] as u32;
            }
            rest = after.trim_start();
        }
        // In `(1,2)(34)`, the last cycle may be a fixed point or lack its comma.
        let may_be_cycle = |point: &usize| {
            let mut used = seen.clone();
            let mut digits = point.to_string().into_bytes().into_iter().map(|d| d - b'0');
            *point > 9 && digits.all(|d| d > 0 && !used.replace(usize::from(d) - 1, true))
        };
        let permutation = Self(images);
        match lone.into_iter().find(may_be_cycle).filter(|_| permutation.trimmed().len() <= 9) {
            Some(point) => Err(fail(format!("({point}) is one point, or else lacks commas,"))),
            None => Ok(permutation),
        }
    }
}

/// Whether some cycle is a run of digits, and none has two words.
pub(super) fn is_compact(text: &str) -> bool {
    let cycles = || text.split(['(', ')']).map(str::trim);
    cycles().all(|cycle| cycle.bytes().all(|byte| byte.is_ascii_digit()))
        && cycles().any(|cycle| cycle.len() > 1)
}

/// The start of a text, short enough for an error message.
pub fn abbreviated(text: &str) -> String {
    match text.char_indices().nth(72) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
