//! Checking a certificate by plain linear algebra.
//!
//! Cohomology and stable maps are tested on a Sylow subgroup, whose resolution of k is made afresh.

mod cohomology;
mod free;
mod fusion;
mod ghosts;
mod lower;
mod pairs;
mod reduced;
mod setting;
mod upper;
mod window;

use crate::error::{VerifyError, at, ensure, invalid};
use crate::format::{Certificate, Upper, check_header};
use lower::Bound;
use setting::{Setting, read_module};
use std::fmt;
use stmod_modules::budget::{Budget, Limits};

/// What a valid certificate proves. `Display` says it in a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    /// The order of the group.
    pub group_order: usize,
    /// The order of the field.
    pub field: u32,
    /// The dimension of the module.
    pub dimension: usize,
    /// The generating length is at least this.
    pub lower: usize,
    /// It is at most this.
    pub upper: Option<usize>,
    /// Whether the module is in Thick⟨k⟩, if that is proved.
    pub in_thick: Option<bool>,
    /// Whether `upper` rests on an unrefereed theorem of stmod's own.
    pub is_unrefereed: bool,
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Claim { group_order, field, dimension, lower, .. } = self;
        write!(
            f,
            "the module of dimension {dimension} over GF({field}) for a group of order {group_order} "
        )?;
        match (self.in_thick, self.upper) {
            (Some(false), _) => write!(f, "is not in Thick⟨k⟩"),
            (_, Some(upper)) if upper == *lower => write!(f, "has generating length {upper}"),
            (_, Some(upper)) => write!(f, "has generating length between {lower} and {upper}"),
            (Some(true), None) => write!(f, "has a finite generating length, at least {lower}"),
            (_, None) => write!(f, "has generating length at least {lower}"),
        }?;
        f.write_str(if self.is_unrefereed { ", by an unrefereed theorem" } else { "" })
    }
}

/// Checks every step of `certificate`, and returns what it proves.
///
/// The check holds a matrix for each element of a Sylow subgroup on each module, and a free
/// resolution of k for that subgroup.
pub fn verify(certificate: &Certificate, limits: &Limits) -> Result<Claim, VerifyError> {
    verify_within(certificate, &Budget::new(*limits))
}

/// [`verify`] within the sizes, the memory and the time of `budget`.
pub fn verify_within(certificate: &Certificate, budget: &Budget) -> Result<Claim, VerifyError> {
    check_header(&certificate.format, certificate.version)?;
    let needed = certificate.least_version();
    if certificate.version < needed {
        return Err(VerifyError::Unreadable(format!(
            "it has version {}, but a proof of version {needed}",
            certificate.version
        )));
    }
    let module = at("module", || read_module(&certificate.module, budget))?;
    let group = module.group().expect("it was read with one");
    let mut setting = Setting::new(group, module.field(), budget)?;
    let &Certificate { lower, upper, in_thick, .. } = certificate;

    let below = at("lower bound", || setting.lower_bound(&module, &certificate.lower_proof))?;
    if let Bound::AtLeast(proved) = below {
        ensure(
            proved >= lower,
            format_args!("lower bound: {lower} is claimed, but the proof gives {proved}"),
        )?;
        ensure(
            in_thick != Some(false),
            "the proof does not show the module to be outside Thick⟨k⟩",
        )?;
    }
    let proof = certificate.upper_proof.as_ref();
    match (
        upper,
        at("upper bound", || proof.map(|proof| setting.upper_bound(&module, proof)).transpose())?,
    ) {
        (Some(upper), Some(Some(proved))) => {
            ensure(
                proved <= upper,
                format_args!("upper bound: {upper} is claimed, but the proof gives {proved}"),
            )?;
        }
        (Some(_), _) => return Err(invalid("upper bound: it has no proof")),
        (None, proved) => {
            ensure(
                in_thick != Some(true) || proved.is_some(),
                "nothing shows the module to be in Thick⟨k⟩",
            )?;
        }
    }
    let is_unrefereed = upper.is_some() && proof.is_some_and(Upper::is_unrefereed);
    let (group_order, field) = (setting.elements.len(), module.field().order());
    Ok(Claim {
        group_order,
        field,
        dimension: module.dimension(),
        lower,
        upper,
        in_thick,
        is_unrefereed,
    })
}
