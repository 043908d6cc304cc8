//! The native part of the Python package `stmod`. It converts arguments, calls the libraries and
//! converts their answers; `python/stmod` has the records, the exceptions and the type stubs.
//!
//! The comments on classes and methods are their Python docstrings.
#![forbid(unsafe_code)]

mod call;
mod category;
mod certificate;
mod classes;
mod engine;
mod error;
mod field;
mod files;
mod group;
mod length;
mod limits;
mod local;
mod map;
mod matrix;
mod module;
mod package;
mod ring;
mod search;

use pyo3::prelude::*;

/// The compiled part of stmod.
#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        category::StableCategory,
        certificate::{Certificate, NumberCertificate, verify},
        classes::{Field, Group, Map, Matrix, Module},
        engine::{clear_cache, set_limits},
        files::{module_of, read},
        length::Proof,
        limits::limits,
        ring::{Ring, RingClass},
        search::merge,
    };
    use pyo3::{prelude::*, types::IntoPyDict};

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::error::record_panics();
        if let Ok(register) = module.py().import("os")?.getattr("register_at_fork") {
            let hook = wrap_pyfunction!(crate::engine::after_fork, module)?;
            register.call((), Some(&[("after_in_child", hook)].into_py_dict(module.py())?))?;
        }
        module.setattr("__version__", env!("CARGO_PKG_VERSION"))
    }
}
