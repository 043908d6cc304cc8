//! The rows, one file for each layer.

mod cohomology;
mod linalg;
pub(crate) mod linalg_job;
mod linalg_peers;
pub(crate) mod manual;
mod modules;
mod stable;

use crate::Case;

/// Every row, in the order of the tables.
pub fn all() -> Vec<Case> {
    let mut cases = Vec::new();
    cases.extend(linalg::cases());
    cases.extend(stable::cases());
    cases.extend(cohomology::cases());
    cases.extend(modules::cases());
    cases
}
