//! The methods that bound a generating length from above.

pub(crate) mod filtration;
pub(crate) mod number;
pub(crate) mod radical;
pub(crate) mod summands;
pub(crate) mod sylow;
pub(crate) mod towers;
