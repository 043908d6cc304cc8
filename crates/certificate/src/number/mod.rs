//! Certificates of upper bounds for generating numbers: a theorem's name, and its premises.

mod check;
mod cover;
mod lie;
mod listed;
mod local;

use crate::error::VerifyError;
use crate::format::{check_size, header};
use crate::theorem::{LocalTheorem, Theorem, Weighted};
use serde::{Deserialize, Serialize};
use std::fmt;
use stmod_modules::Group;
use stmod_modules::budget::Budget;
use stmod_modules::linalg::Field;

const FORMAT: &str = "stmod-number-certificate";
const VERSION: u64 = 1;

/// A group, an upper bound for its generating number, and what the bound rests on.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct NumberCertificate {
    /// `"stmod-number-certificate"`.
    pub format: String,
    /// 1.
    pub version: u64,
    /// The generators of the group, in cycles.
    pub group: Vec<String>,
    /// The order of a field. The bound holds over every field of its characteristic.
    pub field: u64,
    /// The generating number is at most this. With none, it is infinite.
    pub upper: Option<usize>,
    /// The theorem, with its premises.
    pub theorem: Theorem,
}

/// What a valid [`NumberCertificate`] proves. `Display` says it in a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NumberClaim {
    /// The order of the group.
    pub group_order: usize,
    /// The characteristic.
    pub characteristic: u32,
    /// The generating number is at most this. With none, it is infinite.
    pub upper: Option<usize>,
    /// Whether the theorem is one of stmod's own.
    pub is_unrefereed: bool,
}

impl fmt::Display for NumberClaim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let NumberClaim { group_order, characteristic, .. } = self;
        write!(f, "the generating number of a group of order {group_order} ")?;
        match self.upper {
            Some(upper) => write!(f, "in characteristic {characteristic} is at most {upper}")?,
            None => write!(f, "in characteristic {characteristic} is infinite")?,
        }
        f.write_str(if self.is_unrefereed { ", by an unrefereed theorem" } else { "" })
    }
}

impl NumberCertificate {
    /// The claim that `theorem` gives the bound `upper`.
    pub fn new(group: &Group, field: Field, upper: Option<usize>, theorem: Theorem) -> Self {
        let (group, field) = (group.generators().iter(), field.order().into());
        let group = group.map(ToString::to_string).collect();
        Self { format: FORMAT.into(), version: VERSION, group, field, upper, theorem }
    }

    /// The certificate as one line of JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a certificate is plain data") + "\n"
    }

    /// Whether `text` says that it is a certificate of this kind, and not one of a length.
    pub fn is_format(text: &str) -> bool {
        text.contains(FORMAT) && header(text).is_ok_and(|(format, _)| format == FORMAT)
    }

    /// Reads a certificate, within the memory of `budget`, without checking its premises.
    pub fn from_json(text: &str, budget: &Budget) -> Result<Self, VerifyError> {
        check_size(text, budget)?;
        header(text).and_then(|(format, version)| check_header(&format, version))?;
        serde_json::from_str(text.trim_start_matches('\u{feff}'))
            .map_err(|error| VerifyError::Unreadable(error.to_string()))
    }

    /// Checks the premises of the theorem, and returns what it then proves.
    pub fn verify(&self, budget: &Budget) -> Result<NumberClaim, VerifyError> {
        check_header(&self.format, self.version)?;
        budget.enter(|| check::verify(self, budget))
    }
}

fn check_header(format: &str, version: u64) -> Result<(), VerifyError> {
    match (format, version) {
        (FORMAT, VERSION) => Ok(()),
        _ => Err(VerifyError::Unreadable(format!(
            "it is {format:?} version {version}, not {FORMAT:?} version {VERSION}"
        ))),
    }
}
