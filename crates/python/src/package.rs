//! The way to the part of the package that is written in Python.

use std::time::Duration;

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use stmod::modules::diagram::PictureFormat;

use crate::error::{Error, Result};

/// Any Python object.
pub type Object<'py> = Bound<'py, PyAny>;

/// An instance of a class of `stmod._records`.
pub fn record<'py>(
    py: Python<'py>,
    name: &str,
    fields: impl PyCallArgs<'py>,
) -> Result<Object<'py>> {
    static RECORDS: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    let records = RECORDS.get_or_try_init(py, || py.import("stmod._records").map(Bound::unbind))?;
    Ok(records.bind(py).call_method1(name, fields)?)
}

/// Calls a function of `stmod._foreign`, which knows the objects of NumPy, galois and Sage.
pub fn foreign<'py>(
    py: Python<'py>,
    name: &str,
    arguments: impl PyCallArgs<'py>,
) -> Result<Object<'py>> {
    static FOREIGN: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    let foreign = FOREIGN.get_or_try_init(py, || py.import("stmod._foreign").map(Bound::unbind))?;
    Ok(foreign.bind(py).call_method1(name, arguments)?)
}

/// The `seed`, or else one from Python's `random`, so that `random.seed` fixes it.
pub fn seed_or_random(py: Python<'_>, seed: Option<u64>) -> Result<u64> {
    let random = || py.import("random")?.call_method1("getrandbits", (64,))?.extract();
    Ok(seed.map_or_else(random, Ok)?)
}

/// Issues each note as a `stmod.InputWarning`.
pub fn warn(py: Python<'_>, notes: Vec<String>) -> Result<()> {
    for note in notes {
        let category = py.import("stmod")?.getattr("InputWarning")?;
        py.import("warnings")?.call_method1("warn", (note, category))?;
    }
    Ok(())
}

/// A time limit that is given in seconds.
pub fn duration(seconds: f64) -> Result<Duration> {
    match Duration::try_from_secs_f64(seconds) {
        Err(_) if seconds > 0.0 => Ok(Duration::MAX),
        other => {
            other.map_err(|_| Error::input(format!("{seconds} is not a time limit in seconds")))
        }
    }
}

/// The format of pictures that has this name.
pub fn picture_format(name: &str) -> Result<PictureFormat> {
    match name {
        "svg" => Ok(PictureFormat::Svg),
        "dot" => Ok(PictureFormat::Dot),
        "tikz" => Ok(PictureFormat::Tikz),
        _ => Err(Error::input(format!("`{name}` names no picture; use svg, dot or tikz"))),
    }
}
