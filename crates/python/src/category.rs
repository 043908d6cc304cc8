//! `StableCategory`: what depends only on a group and a field.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyType;
use stmod::ghost::search::{Parameters, Sampler};
use stmod::ghost::{Sampling, number};
use stmod::{self as lib, Engine};

use crate::certificate::Certificate;
use crate::classes::{Field, Group, Module};
use crate::error::{Error, Result};
use crate::package::{Object, duration, picture_format, seed_or_random};
use crate::ring::Ring;
use crate::{call, local, search};

/// Up to this product of summands and range, adding a layer to a random module is a small step.
const SMALL_LAYER: usize = 32;

/// The stable module category: `StableCategory(group, field)`.
///
/// Its projectives are found when they are first needed, and shared with every module for the same
/// generators and field. Shifts, triangles and lengths are methods of `Module` and `Map`.
#[pyclass(module = "stmod", frozen)]
pub struct StableCategory(pub lib::Group, pub lib::Field);

impl StableCategory {
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&Engine, &lib::Group, lib::Field) -> lib::Result<T> + Send + 'static,
    ) -> Result<T> {
        let (group, field) = (self.0.clone(), self.1);
        call::ask(py, move |engine| job(engine, &group, field))
    }
}

fn modules(modules: &[lib::Module]) -> Vec<Module> {
    modules.iter().cloned().map(Module).collect()
}

#[pymethods]
impl StableCategory {
    #[new]
    fn new(group: Group, field: Field) -> Self {
        Self(group.0, field.0)
    }

    /// The group G.
    #[getter]
    fn group(&self) -> Group {
        Group(self.0.clone())
    }

    /// The field k.
    #[getter]
    fn field(&self) -> Field {
        Field(self.1)
    }

    /// The trivial module k.
    fn trivial(&self) -> Module {
        Module(lib::Module::trivial(&self.0, self.1))
    }

    /// The simple modules: k first, then by dimension.
    fn simples(&self, py: Python<'_>) -> Result<Vec<Module>> {
        self.ask(py, |engine, group, field| Ok(modules(engine.simples(group, field)?.modules())))
    }

    /// The projective covers of the simple modules, in their order.
    fn projectives(&self, py: Python<'_>) -> Result<Vec<Module>> {
        self.ask(py, |engine, group, field| Ok(modules(&engine.projectives(group, field)?)))
    }

    /// Entry (i, j) is the multiplicity of simple j in projective i.
    fn cartan_matrix(&self, py: Python<'_>) -> Result<Vec<Vec<usize>>> {
        self.ask(py, |engine, group, field| {
            Ok(engine.simples(group, field)?.cartan_matrix()?.to_vec())
        })
    }

    /// The blocks, each as the indices of its simples. The principal block comes first.
    fn blocks(&self, py: Python<'_>) -> Result<Vec<Vec<usize>>> {
        self.ask(py, |engine, group, field| Ok(engine.simples(group, field)?.blocks()?))
    }

    /// The Brauer characters of the simple modules, in their order.
    fn characters<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        local::characters(
            py,
            &self.ask(py, |engine, group, field| engine.characters(group, field))?,
            None,
        )
    }

    /// The Ext quiver with minimal relations. The field must split the group.
    fn quiver<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        local::quiver(py, self.0.clone(), self.1)
    }

    /// A picture of the quiver, as "svg", "dot" or "tikz".
    #[pyo3(signature = (format="svg"))]
    fn draw_quiver(&self, py: Python<'_>, format: &str) -> Result<String> {
        let format = picture_format(format)?;
        self.ask(py, move |engine, group, field| {
            Ok(engine.quiver_picture(group, field)?.render(format))
        })
    }

    /// The indecomposable summands of permutation modules, each with its vertex.
    fn trivial_source_modules(&self, py: Python<'_>) -> Result<Vec<(Module, Group)>> {
        let all =
            self.ask(py, |engine, group, field| engine.trivial_source_modules(group, field))?;
        Ok(all.into_iter().map(|(module, vertex)| (Module(module), Group(vertex))).collect())
    }

    /// The largest rank of an elementary abelian p-subgroup.
    fn p_rank(&self, py: Python<'_>) -> Result<usize> {
        self.ask(py, |engine, group, field| Ok(engine.ring(group, field)?.krull_dimension()))
    }

    /// The period of k, which has one exactly when the p-rank is 1; otherwise `None`.
    fn period(&self, py: Python<'_>) -> Result<Option<usize>> {
        self.ask(py, |engine, group, field| Ok(engine.ghost_class(group, field)?.period()))
    }

    /// The cohomology ring H*(G, k), proved complete; or only as far as the degree `to`.
    #[pyo3(signature = (to=None))]
    fn ring(&self, py: Python<'_>, to: Option<usize>) -> Result<Ring> {
        Ring::new(py, (self.0.clone(), self.1), to)
    }

    /// A projective-free module with `steps` layers, so of generating length at most `steps`.
    ///
    /// Each layer has up to `summands` spheres, of degrees from `-range` to `range`. Without a
    /// `seed`, one is drawn from the module `random`.
    #[pyo3(signature = (steps, summands=5, range=2, *, seed=None))]
    fn create_random_module(
        &self,
        py: Python<'_>,
        steps: usize,
        summands: usize,
        range: usize,
        seed: Option<u64>,
    ) -> Result<Module> {
        let (seed, (group, field)) = (seed_or_random(py, seed)?, (self.0.clone(), self.1));
        let create = move |engine: &Engine| {
            engine
                .with_seed(seed)
                .random_module(&group, field, steps, Sampling { summands, range })
                .map(Module)
        };
        if summands.saturating_mul(range.max(1)) <= SMALL_LAYER
            && let Some(module) = call::trial(py, (&self.0, self.1), &create)?
        {
            return Ok(module);
        }
        call::ask(py, create)
    }

    /// Many random modules and a table of their lengths, as `stmod search` makes with these options.
    ///
    /// `first_step` is its `--from`. With a folder `out`, the results are kept and can be resumed.
    #[pyo3(signature = (trials=100, *, steps=10, summands=5, range=2, first_step=1, sampler="cofibres",
        climb=0, size=48, effort=3, seed=0, shard="1/1", out=None, time_limit=None, threads=None))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn search<'py>(
        &self,
        py: Python<'py>,
        trials: u64,
        steps: usize,
        summands: usize,
        range: usize,
        first_step: usize,
        sampler: &str,
        climb: usize,
        size: usize,
        effort: usize,
        seed: u64,
        shard: &str,
        out: Option<PathBuf>,
        time_limit: Option<f64>,
        threads: Option<usize>,
    ) -> Result<Object<'py>> {
        let mut own = Parameters::new(&self.0, self.1);
        own.sampler = match sampler {
            "cofibres" => Sampler::Cofibres,
            "quotients" => Sampler::Quotients,
            _ => {
                return Err(Error::input(format!(
                    "`{sampler}` names no sampler; use cofibres or quotients"
                )));
            }
        };
        (own.trials, own.steps, own.summands, own.range) = (trials, steps, summands, range);
        (own.from, own.climb, own.size, own.effort, own.seed) =
            (first_step, climb, size, effort, seed);
        let shard = shard.parse().map_err(Error::input)?;
        search::run(py, (own, shard), out, time_limit.map(duration).transpose()?, threads)
    }

    /// Bounds for the largest length in Thick<k>, as `stmod generating-number` finds with these options.
    ///
    /// Without `trials` or a `time_limit`, it climbs for 30 seconds unless the bounds meet.
    #[pyo3(signature = (*, trials=None, time_limit=None, climb=200, size=32, effort=3, seed=0,
        known=Vec::new(), out=None, threads=None))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn generating_number<'py>(
        &self,
        py: Python<'py>,
        trials: Option<u64>,
        time_limit: Option<f64>,
        climb: usize,
        size: usize,
        effort: usize,
        seed: u64,
        known: Vec<Bound<'py, Certificate>>,
        out: Option<PathBuf>,
        threads: Option<usize>,
    ) -> Result<Object<'py>> {
        let mut own = number::Options::default();
        (own.trials, own.climb, own.size, own.effort) =
            (trials.unwrap_or(u64::MAX), climb, size, effort);
        (own.seed, own.folder, own.threads) = (seed, out, search::threads(threads));
        own.time_limit =
            time_limit.map(duration).transpose()?.or(trials.is_none().then_some(lib::TIME_LIMIT));
        own.known = known.iter().map(|certificate| (*certificate.get().0).clone()).collect();
        let found = self.ask(py, move |engine, group, field| {
            engine.generating_number(group, field, &own, &mut |_| ())
        })?;
        search::number(py, &found)
    }

    fn __eq__(&self, other: &Self) -> bool {
        (&self.0, self.1) == (&other.0, other.1)
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        (self.group(), self.field()).into_pyobject(py)?.hash()
    }

    fn __repr__(&self) -> String {
        format!("StableCategory('{}', {})", self.0, self.1.order())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (Group, Field)) {
        (py.get_type::<Self>(), (self.group(), self.field()))
    }
}
