//! Groups by name.

mod classical;
mod extension;
mod families;
mod linear;
mod syntax;

use num_bigint::BigUint;

use super::{Group, Permutation, abbreviated};
use crate::{Error, Result};
pub use linear::generators as linear_generators;
pub(super) use syntax::respelt;

#[rustfmt::skip]
pub(super) const EXAMPLES: &[&str] = &[
    "C2", "C3", "C4", "C8", "C9", "V4", "D8", "D16", "Q8", "Q16", "SD16", "S3", "S4", "S5", "A4",
    "A5", "A6", "A7", "SL(2,3)", "SL(2,5)", "GL(2,3)", "PSL(2,7)", "PGL(2,7)", "M11", "M12", "M22",
    "M23", "M24", "C2xC2", "C4xC2", "C3xC3", "C3xS3", "C2^3", "C2^4", "SmallGroup(16,8)", "U3(3)",
    "Sp(4,2)", "Sz(8)", "AGL(1,8)", "J1", "J2", "2.A5", "7:3", "C2wrC2", "3^(1+2)+",
];

/// The most points, and the most generators, of a named group.
const MAX_POINTS: usize = 100_000;
const MAX_GENERATORS: usize = 256;

/// Generators, with the order that theory gives.
#[derive(Clone)]
struct Named {
    generators: Vec<Permutation>,
    order: BigUint,
    /// For a classical group, the matrix of each generator.
    matrices: Vec<stmod_linalg::Matrix>,
}

impl Named {
    fn new(generators: Vec<Permutation>, order: impl Into<BigUint>) -> Self {
        Self { generators, order: order.into(), matrices: Vec::new() }
    }

    fn degree(&self) -> usize {
        self.generators.iter().map(Permutation::degree).max().unwrap_or(0)
    }

    fn group(&self) -> Group {
        let group = Group::new(self.generators.clone()).of_order(self.order.clone());
        group.0.natural.get_or_init(|| self.matrices.clone());
        group
    }

    fn times(mut self, other: &Self) -> Result<Self> {
        let offset = self.degree();
        check_points(offset + other.degree())?;
        check_generators(self.generators.len() + other.generators.len())?;
        self.generators.extend(other.generators.iter().map(|g| g.shifted(offset)));
        self.order *= &other.order;
        self.matrices.clear();
        Ok(self)
    }

    fn power(&self, exponent: usize) -> Result<Self> {
        require(exponent > 0, "a power needs an exponent of at least 1")?;
        check_generators(exponent)?;
        (1..exponent).try_fold(self.clone(), |product, _| product.times(self))
    }
}

fn check_generators(count: usize) -> Result<()> {
    if count > MAX_GENERATORS {
        let value = format!("more than {MAX_GENERATORS}");
        return Err(Error::limit("the number of generators", value, MAX_GENERATORS));
    }
    Ok(())
}

fn check_points(points: usize) -> Result<()> {
    let too_many =
        |points| Error::limit("the number of points of a named group", points, MAX_POINTS);
    match points {
        ..=MAX_POINTS => Ok(()),
        usize::MAX => Err(too_many("too large to count".into())),
        _ => Err(too_many(points.to_string())),
    }
}

/// The group, and what the user should know of how the name was read.
pub(super) fn parse(name: &str) -> Result<(Group, Vec<String>)> {
    let (named, notes) = syntax::parse(name).map_err(|error| match error {
        Error::UnknownGroup(_) => Error::UnknownGroup(abbreviated(name)),
        Error::GroupParameter { reason, .. } => {
            Error::GroupParameter { name: abbreviated(name), reason }
        }
        Error::Invalid(cause) => Error::Invalid(format!("`{}` {cause}", abbreviated(name))),
        other => other,
    })?;
    Ok((named.group(), notes))
}

// `parse` fills in the name of these errors.
fn unknown() -> Error {
    Error::UnknownGroup(String::new())
}

fn no_such(reason: impl Into<String>) -> Error {
    Error::GroupParameter { name: String::new(), reason: reason.into() }
}

fn ambiguous(candidates: &[impl AsRef<str>]) -> Error {
    let candidates: Vec<_> = candidates.iter().map(AsRef::as_ref).collect();
    Error::Invalid(format!("is ambiguous; write {}", candidates.join(" or ")))
}

fn require(condition: bool, reason: &str) -> Result<()> {
    if condition { Ok(()) } else { Err(no_such(reason)) }
}
