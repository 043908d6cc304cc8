//! The methods of `Module`.

mod cohomology;
mod picture;

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyType;
use stmod as lib;
use stmod::linalg::Subspace;
use stmod::modules::{Factor, Layer, formats, rng};

use crate::category::StableCategory;
use crate::classes::{Field, Group, Map, Matrix, Module, permutation};
use crate::error::{Error, Result, require};
use crate::length::Proof;
use crate::matrix::entries;
use crate::package::{Object, record};
use crate::{call, files, limits, local};

type Arguments = (Option<Group>, Field, Vec<Matrix>, usize);

impl Module {
    /// Runs a `job` that needs only the matrices.
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&lib::Module) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let module = self.0.clone();
        call::long(py, move || job(&module))
    }

    /// Puts a question on this module to the engine.
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&lib::Engine, &lib::Module) -> lib::Result<T> + Send + 'static,
    ) -> Result<T> {
        let module = self.0.clone();
        call::ask(py, move |engine| job(engine, &module))
    }

    fn vectors(&self, rows: &Object<'_>) -> Result<lib::Matrix> {
        let (n, rows) =
            (self.0.dimension(), entries::with_width(self.0.field(), rows, self.0.dimension())?);
        require(rows.cols() == n, || {
            format!("the vectors have length {}, in a module of dimension {n}", rows.cols())
        })?;
        Ok(rows)
    }
}

fn map(source: &lib::Module, target: &lib::Module, matrix: lib::Matrix) -> Map {
    Map(lib::Map::new_unchecked(source.clone(), target.clone(), matrix))
}

fn basis(space: Subspace) -> Matrix {
    space.into_basis().into()
}

fn factors(py: Python<'_>, factors: Vec<Factor>) -> Result<Vec<Object<'_>>> {
    let factor =
        |factor: Factor| record(py, "Factor", (Module(factor.module), factor.multiplicity));
    factors.into_iter().map(factor).collect()
}

#[pymethods]
impl Module {
    #[new]
    #[pyo3(signature = (group, field, generators, dimension=None))]
    fn new(
        group: Option<Group>,
        field: Field,
        generators: &Object<'_>,
        dimension: Option<usize>,
    ) -> Result<Self> {
        let matrices = generators.try_iter()?.map(|rows| entries::matrix(field.0, &rows?));
        let matrices: Vec<_> = matrices.collect::<Result<_>>()?;
        let dimension = dimension.or(matrices.first().map(lib::Matrix::rows));
        let dimension =
            dimension.ok_or_else(|| Error::input("with no matrices, give the dimension"))?;
        limits::current().check_module(field.0, dimension, matrices.len())?;
        call::long(generators.py(), move || {
            Ok(Self(match group {
                Some(group) => lib::Module::new(&group.0, field.0, dimension, matrices)?,
                None => lib::Module::from_matrices(field.0, dimension, matrices)?,
            }))
        })
    }

    /// The zero module.
    #[staticmethod]
    fn zero(group: Group, field: Field) -> Self {
        Self(lib::Module::zero(&group.0, field.0))
    }

    /// The trivial module k.
    #[staticmethod]
    fn trivial(group: Group, field: Field) -> Self {
        Self(lib::Module::trivial(&group.0, field.0))
    }

    /// The module on which each element acts as the sign of its permutation.
    #[staticmethod]
    fn sign(group: Group, field: Field) -> Self {
        Self(lib::Module::sign(&group.0, field.0))
    }

    /// The permutation module on the points of the group.
    #[staticmethod]
    fn permutation(py: Python<'_>, group: Group, field: Field) -> Result<Self> {
        limits::current().check_module(field.0, group.0.degree(), group.0.generators().len())?;
        call::long(py, move || Ok(Self(lib::Module::permutation(&group.0, field.0))))
    }

    /// The regular module kG.
    #[staticmethod]
    fn regular(py: Python<'_>, group: Group, field: Field) -> Result<Self> {
        call::long(py, move || Ok(Self(lib::Module::regular(&group.0, field.0)?)))
    }

    /// The group, or `None` if only the matrices are known.
    #[getter]
    fn group(&self) -> Option<Group> {
        self.0.group().cloned().map(Group)
    }

    /// The field of scalars.
    #[getter]
    fn field(&self) -> Field {
        Field(self.0.field())
    }

    /// The dimension over the field.
    #[getter]
    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    /// A copy of the matrix of each generator of the group.
    #[getter]
    fn generators(&self) -> Vec<Matrix> {
        self.0.generators().iter().cloned().map(Matrix::from).collect()
    }

    /// The stable category of its group and field.
    #[getter]
    fn category(&self) -> Result<StableCategory> {
        let group = self.0.group().ok_or(lib::modules::Error::NoGroup)?;
        Ok(StableCategory(group.clone(), self.0.field()))
    }

    /// Writes a file, atomically, in the `format` given or else in that of the extension.
    ///
    /// The formats are `json`, `gap`, `magma`, `meataxe-text`, `meataxe-binary` and `meataxe64`.
    /// Those of the MeatAxe hold the matrices one after another, and not the group.
    #[pyo3(signature = (path, format=None))]
    fn write(&self, py: Python<'_>, path: PathBuf, format: Option<&str>) -> Result<()> {
        let (module, format) = (self.0.clone(), files::format(&path, format)?);
        files::write(py, path, move || Ok(formats::write_module(&module, format)))
    }

    /// The same matrices as a module for `group`, whose relations they must satisfy.
    fn with_group(&self, py: Python<'_>, group: Group) -> Result<Self> {
        self.run(py, move |module| Ok(Self(module.with_group(&group.0)?)))
    }

    /// The group that the matrices generate. It is a quotient of any other group that acts by them.
    fn generated_group(&self, py: Python<'_>) -> Result<Group> {
        let max_order = limits::current().max_order;
        self.run(py, move |module| Ok(Group(module.generated_group(max_order)?)))
    }

    /// The matrix of an element of the group.
    fn action(&self, py: Python<'_>, element: &Object<'_>) -> Result<Matrix> {
        let element = permutation(element)?;
        self.run(py, move |module| Ok(module.action(&element)?.into()))
    }

    /// The restriction to a subgroup, in the same basis.
    fn restrict(&self, py: Python<'_>, subgroup: Group) -> Result<Self> {
        self.ask(py, move |engine, module| engine.restrict(module, &subgroup.0).map(Self))
    }

    /// The module induced to a group that contains this module's.
    fn induce(&self, py: Python<'_>, group: Group) -> Result<Self> {
        self.ask(py, move |engine, module| engine.induce(module, &group.0).map(Self))
    }

    /// The module with its scalars extended to a larger field.
    fn over(&self, py: Python<'_>, field: Field) -> Result<Self> {
        self.run(py, move |module| Ok(Self(module.over(field.0)?)))
    }

    /// The module in the basis given by the rows of `basis`.
    fn conjugate(&self, py: Python<'_>, basis: &Object<'_>) -> Result<Self> {
        let basis = self.vectors(basis)?;
        self.run(py, move |module| Ok(Self(module.conjugate(&basis)?)))
    }

    /// The dual module, in the dual basis.
    fn dual(&self, py: Python<'_>) -> Result<Self> {
        self.run(py, |module| Ok(Self(module.dual())))
    }

    /// The direct sum, with the basis of this module first.
    fn direct_sum(&self, py: Python<'_>, other: &Self) -> Result<Self> {
        let other = other.0.clone();
        self.run(py, move |module| Ok(Self(module.direct_sum(&other)?)))
    }

    /// The tensor product over the field, with the diagonal action.
    fn tensor(&self, py: Python<'_>, other: &Self) -> Result<Self> {
        let other = other.0.clone();
        self.run(py, move |module| Ok(Self(module.tensor(&other)?)))
    }

    /// The polynomials of degree `n` in the basis vectors.
    fn symmetric_power(&self, py: Python<'_>, n: usize) -> Result<Self> {
        limits::check_degree(n as u64)?;
        self.run(py, move |module| Ok(Self(module.symmetric_power(n)?)))
    }

    /// The `n`th exterior power.
    fn exterior_power(&self, py: Python<'_>, n: usize) -> Result<Self> {
        self.run(py, move |module| Ok(Self(module.exterior_power(n)?)))
    }

    /// A basis of the submodule that the rows of `vectors` generate.
    fn spin(&self, py: Python<'_>, vectors: &Object<'_>) -> Result<Matrix> {
        let vectors = self.vectors(vectors)?;
        self.run(py, move |module| Ok(basis(module.spin(&vectors))))
    }

    /// The inclusion of the submodule that is the span of the rows of `space`.
    fn submodule(&self, py: Python<'_>, space: &Object<'_>) -> Result<Map> {
        let rows = self.vectors(space)?;
        self.run(py, move |module| Ok(Map(module.submodule(&Subspace::span(&rows))?)))
    }

    /// The projection onto the quotient by the submodule that is the span of the rows of `space`.
    fn quotient(&self, py: Python<'_>, space: &Object<'_>) -> Result<Map> {
        let rows = self.vectors(space)?;
        self.run(py, move |module| Ok(Map(module.quotient(&Subspace::span(&rows))?)))
    }

    /// A basis of the vectors that the group fixes.
    fn fixed_points(&self, py: Python<'_>) -> Result<Matrix> {
        self.run(py, |module| Ok(basis(module.fixed_points())))
    }

    /// A basis of the radical.
    #[pyo3(signature = (*, seed=0))]
    fn radical(&self, py: Python<'_>, seed: u64) -> Result<Matrix> {
        self.run(py, move |module| Ok(basis(module.radical(&mut rng(seed)))))
    }

    /// A basis of the socle.
    #[pyo3(signature = (*, seed=0))]
    fn socle(&self, py: Python<'_>, seed: u64) -> Result<Matrix> {
        self.run(py, move |module| Ok(basis(module.socle(&mut rng(seed)))))
    }

    /// The radical and socle series, with the composition factors of their layers.
    #[pyo3(signature = (*, seed=0))]
    fn layers<'py>(&self, py: Python<'py>, seed: u64) -> Result<Object<'py>> {
        let all = self.ask(py, move |engine, module| engine.with_seed(seed).layers(module))?;
        let layer = |layer: Layer| record(py, "Layer", (layer.dimension, layer.multiplicities));
        let layers = |layers: Vec<Layer>| layers.into_iter().map(layer).collect::<Result<Vec<_>>>();
        let bases = |series: Vec<Subspace>| series.into_iter().map(basis).collect::<Vec<_>>();
        let (radical, socle) = (layers(all.radical)?, layers(all.socle)?);
        let series = (bases(all.radical_series), bases(all.socle_series));
        record(py, "Layers", (factors(py, all.factors)?, radical, socle, series.0, series.1))
    }

    /// The composition factors with their multiplicities, by rising dimension.
    #[pyo3(signature = (*, seed=0))]
    fn composition_factors<'py>(&self, py: Python<'py>, seed: u64) -> Result<Vec<Object<'py>>> {
        factors(
            py,
            self.ask(py, move |engine, module| engine.with_seed(seed).composition_factors(module))?,
        )
    }

    /// Whether the module is simple.
    #[pyo3(signature = (*, seed=0))]
    fn is_simple(&self, py: Python<'_>, seed: u64) -> Result<bool> {
        self.run(py, move |module| Ok(module.is_simple(&mut rng(seed))))
    }

    /// Summands that are proved indecomposable, with their inclusions and projections.
    #[pyo3(signature = (*, seed=0))]
    fn decompose<'py>(&self, py: Python<'py>, seed: u64) -> Result<Vec<Object<'py>>> {
        let job = move |engine: &lib::Engine, whole: &lib::Module| {
            engine.with_seed(seed).decompose(whole)
        };
        let summand = |part: lib::modules::Summand| {
            let inclusion = map(&part.module, &self.0, part.inclusion);
            let projection = map(&self.0, &part.module, part.projection);
            record(py, "Summand", (Self(part.module), inclusion, projection))
        };
        self.ask(py, job)?.into_iter().map(summand).collect()
    }

    /// The modules of `decompose` without the maps, which copes with larger modules.
    #[pyo3(signature = (*, seed=0))]
    fn summands(&self, py: Python<'_>, seed: u64) -> Result<Vec<Self>> {
        let summands =
            self.ask(py, move |engine, module| engine.with_seed(seed).summands(module))?;
        Ok(summands.into_iter().map(Self).collect())
    }

    /// A basis of the homomorphisms to `target`.
    #[pyo3(signature = (target, *, seed=0))]
    fn hom(&self, py: Python<'_>, target: &Self, seed: u64) -> Result<Vec<Map>> {
        let target = target.0.clone();
        let basis =
            self.ask(py, move |engine, source| engine.with_seed(seed).hom(source, &target))?;
        Ok(basis.into_iter().map(Map).collect())
    }

    /// The dimension of the homomorphisms to `target`.
    #[pyo3(signature = (target, *, seed=0))]
    fn hom_dimension(&self, py: Python<'_>, target: &Self, seed: u64) -> Result<usize> {
        let target = target.0.clone();
        self.ask(py, move |engine, source| engine.with_seed(seed).hom_dimension(source, &target))
    }

    /// An isomorphism to `other`, or `None` if it is proved that there is none.
    #[pyo3(signature = (other, *, seed=0))]
    fn isomorphism(&self, py: Python<'_>, other: &Self, seed: u64) -> Result<Option<Map>> {
        let other = other.0.clone();
        self.ask(py, move |engine, module| {
            Ok(engine.with_seed(seed).isomorphism(module, &other)?.map(Map))
        })
    }

    /// The top of a module whose top is simple, such as an indecomposable projective.
    fn simple(&self, py: Python<'_>) -> Result<Self> {
        self.ask(py, |engine, module| engine.simple(module).map(Self))
    }

    /// The projective cover P -> M.
    fn projective_cover(&self, py: Python<'_>) -> Result<Map> {
        self.ask(py, |engine, module| engine.projective_cover(module).map(Map))
    }

    /// The injective hull M -> P.
    fn injective_hull(&self, py: Python<'_>) -> Result<Map> {
        self.ask(py, |engine, module| engine.injective_hull(module).map(Map))
    }

    /// The module without its projective summands.
    fn projective_free_summand(&self, py: Python<'_>) -> Result<Self> {
        self.ask(py, |engine, module| engine.projective_free_summand(module).map(Self))
    }

    /// ΣM, the cokernel of the injective hull.
    fn suspension(&self, py: Python<'_>) -> Result<Self> {
        self.ask(py, |engine, module| engine.shift(module, 1).map(Self))
    }

    /// ΩM, the kernel of the projective cover.
    fn desuspension(&self, py: Python<'_>) -> Result<Self> {
        self.ask(py, |engine, module| engine.shift(module, -1).map(Self))
    }

    /// The `n`th suspension, or a syzygy if `n` is negative, without projective summands.
    fn shift(&self, py: Python<'_>, n: i64) -> Result<Self> {
        self.ask(py, move |engine, module| engine.shift(module, n).map(Self))
    }

    /// The least d up to `max_period` that shifts the module to itself stably, or `None`.
    #[pyo3(signature = (max_period=12, *, seed=0))]
    fn period_of(&self, py: Python<'_>, max_period: usize, seed: u64) -> Result<Option<usize>> {
        self.ask(py, move |engine, module| engine.with_seed(seed).period(module, max_period))
    }

    /// The almost zero map M -> ΩM of an indecomposable module that is not projective.
    #[pyo3(signature = (*, seed=0))]
    fn almost_zero_map(&self, py: Python<'_>, seed: u64) -> Result<Map> {
        self.ask(py, move |engine, module| engine.with_seed(seed).almost_zero_map(module).map(Map))
    }

    /// Maps whose classes are a basis of the stable Hom to `target`.
    fn stable_hom(&self, py: Python<'_>, target: &Self) -> Result<Vec<Map>> {
        let target = target.0.clone();
        let basis = self.ask(py, move |engine, source| engine.stable_hom(source, &target))?;
        Ok(basis.into_iter().map(Map).collect())
    }

    /// The dimension of the stable Hom to `target`.
    fn stable_hom_dimension(&self, py: Python<'_>, target: &Self) -> Result<usize> {
        let target = target.0.clone();
        self.ask(py, move |engine, source| engine.stable_hom_dimension(source, &target))
    }

    /// A map to `other` that is invertible in the stable category, or `None` if there is none.
    #[pyo3(signature = (other, *, seed=0))]
    fn stable_isomorphism(&self, py: Python<'_>, other: &Self, seed: u64) -> Result<Option<Map>> {
        let other = other.0.clone();
        self.ask(py, move |engine, module| {
            Ok(engine.with_seed(seed).stable_isomorphism(module, &other)?.map(Map))
        })
    }

    /// The dimension of the Tate cohomology in each of the `degrees`, such as `range(-3, 4)`.
    fn tate_cohomology(&self, degrees: &Object<'_>) -> Result<Vec<usize>> {
        cohomology::dimensions(None, self, degrees)
    }

    /// The dimension of Tate's Ext to `target` in each of the `degrees`. In positive degrees it is
    /// the ordinary Ext.
    fn ext(&self, target: &Self, degrees: &Object<'_>) -> Result<Vec<usize>> {
        cohomology::dimensions(Some(self), target, degrees)
    }

    /// The generators of H*(G, M) over the cohomology ring, and its series, proved complete.
    fn cohomology<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        cohomology::generators(py, self)
    }

    /// The support variety, and the complexity.
    fn support<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        cohomology::support(py, self)
    }

    /// Maps from the `degree`-th syzygy to `target`, whose classes are a basis of Tate's Ext.
    fn ext_classes(&self, py: Python<'_>, target: &Self, degree: i64) -> Result<Vec<Map>> {
        let target = target.0.clone();
        let maps =
            self.ask(py, move |engine, module| engine.ext_classes(module, &target, degree))?;
        Ok(maps.into_iter().map(Map).collect())
    }

    /// The classes of `degree` 1 or 2 as cocycles: for each a list of matrices, one for each
    /// generator, or in degree 2 for each element and then each generator.
    fn cocycles(&self, py: Python<'_>, target: &Self, degree: usize) -> Result<Vec<Vec<Matrix>>> {
        let target = target.0.clone();
        let all = self.ask(py, move |engine, module| engine.cocycles(module, &target, degree))?;
        Ok(all.into_iter().map(|values| values.into_iter().map(Matrix::from).collect()).collect())
    }

    /// The extension of this module by `bottom`, for the class with these `coordinates` on
    /// `ext_classes(bottom, 1)`; without any, for the first of those.
    #[pyo3(signature = (bottom, coordinates=None))]
    fn extension<'py>(
        &self,
        py: Python<'py>,
        bottom: &Self,
        coordinates: Option<Vec<u16>>,
    ) -> Result<Object<'py>> {
        let bottom = bottom.0.clone();
        local::extension(
            py,
            self.ask(py, move |engine, top| {
                engine.extension(top, &bottom, coordinates.as_deref())
            })?,
        )
    }

    /// The almost split sequence that ends in this module, which must be indecomposable.
    fn almost_split_sequence<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        local::extension(py, self.ask(py, |engine, module| engine.almost_split_sequence(module))?)
    }

    /// A vertex, a source and the Green correspondent. The module must be indecomposable.
    fn vertex<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        local::vertex(py, self.0.clone())
    }

    /// Whether the module is a summand of one that is induced from `subgroup`.
    fn is_relatively_projective(&self, py: Python<'_>, subgroup: Group) -> Result<bool> {
        self.ask(py, move |engine, module| engine.is_relatively_projective(module, &subgroup.0))
    }

    /// The Brauer character, and how often each simple module occurs.
    fn character<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        let (table, multiplicities) = self.ask(py, |engine, module| engine.character(module))?;
        local::characters(py, &table, Some(multiplicities))
    }

    /// The lattice of submodules, which is refused if it has more than `most`.
    #[pyo3(signature = (most=100_000))]
    fn submodules<'py>(&self, py: Python<'py>, most: usize) -> Result<Object<'py>> {
        local::submodules(py, self.0.clone(), most)
    }

    /// A picture of the lattice of submodules, as "svg", "dot" or "tikz".
    #[pyo3(signature = (format="svg"))]
    fn draw_submodules(&self, py: Python<'_>, format: &str) -> Result<String> {
        let format = crate::package::picture_format(format)?;
        self.ask(py, move |engine, module| {
            Ok(engine
                .lattice_picture(&engine.submodules(module, lib::MAX_SUBMODULES)?)?
                .render(format))
        })
    }

    /// A picture of the Auslander-Reiten component, as far as `steps` arrows from this module's
    /// orbit, with the generating length at each node.
    #[pyo3(signature = (format="svg", steps=2))]
    fn draw_component(&self, py: Python<'_>, format: &str, steps: usize) -> Result<String> {
        let format = crate::package::picture_format(format)?;
        self.ask(py, move |engine, module| {
            Ok(engine.component_picture(module, steps)?.render(format))
        })
    }

    /// The universal map out of the module that is zero on Tate cohomology in the degrees from
    /// `-range` to `range`.
    fn universal_ghost(&self, py: Python<'_>, range: usize) -> Result<Map> {
        self.ask(py, move |engine, module| engine.universal_ghost(module, range).map(Map))
    }

    /// The ghosts to `target`, modulo the maps that factor through a projective.
    ///
    /// Only if proving them is past a limit are the maps tested in `range` instead.
    #[pyo3(signature = (target, range=4))]
    fn ghosts<'py>(&self, py: Python<'py>, target: &Self, range: usize) -> Result<Object<'py>> {
        let target = target.0.clone();
        let space = self.ask(py, move |engine, source| engine.ghosts(source, &target, range))?;
        record(
            py,
            "GhostSpace",
            (space.basis.into_iter().map(Map).collect::<Vec<_>>(), space.proved),
        )
    }

    /// The generating length, or the best bounds that are found.
    ///
    /// Each of the `rounds` does four times the work of the last. The search ends at its first step
    /// after `time_limit` seconds; without one, the result does not depend on the machine.
    /// With two `threads`, a long search looks for both bounds at once.
    #[pyo3(signature = (*, rounds=9, time_limit=None, seed=0, threads=2))]
    fn length<'py>(
        &self,
        py: Python<'py>,
        rounds: usize,
        time_limit: Option<f64>,
        seed: u64,
        threads: usize,
    ) -> Result<Object<'py>> {
        Proof::new(self, rounds, time_limit, seed)?.into_length(py, threads)
    }

    /// The paper's gel_m for m = `range`, if it is at most `max_steps`. It bounds the generating
    /// length from above.
    #[pyo3(signature = (range, max_steps=32))]
    fn length_in_range<'py>(
        &self,
        py: Python<'py>,
        range: usize,
        max_steps: usize,
    ) -> Result<Object<'py>> {
        let found = self.ask(py, move |engine, module| {
            engine.length_in_range(module, range, max_steps, &mut |_| ())
        })?;
        let limit = found.limit.map(|limit| limit.to_string());
        record(
            py,
            "RangeLength",
            (found.gel, found.verdict.name(), found.at_least, found.reason, limit),
        )
    }

    /// The diagram of the module, as the text of a picture in `svg`, `dot` or `tikz`.
    ///
    /// Without `arrows`, or if the module is too large for them, only its radical layers are drawn.
    #[pyo3(signature = (format="svg", *, arrows=true, title=None))]
    fn draw(
        &self,
        py: Python<'_>,
        format: &str,
        arrows: bool,
        title: Option<String>,
    ) -> Result<String> {
        picture::draw(py, &self.0, format, arrows, title)
    }

    fn _repr_svg_(&self, py: Python<'_>) -> Result<Option<String>> {
        let is_shown = self.0.dimension() <= lib::modules::diagram::MAX_DIMENSION;
        is_shown.then(|| self.draw(py, "svg", true, None)).transpose()
    }

    fn __add__(&self, py: Python<'_>, other: &Self) -> Result<Self> {
        self.direct_sum(py, other)
    }

    fn __mul__(&self, py: Python<'_>, other: &Self) -> Result<Self> {
        self.tensor(py, other)
    }

    fn __repr__(&self) -> String {
        let group = if self.0.group().is_some() { "" } else { ", with no group" };
        format!("<module of dimension {} over {}{group}>", self.0.dimension(), self.0.field())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, Arguments) {
        (py.get_type::<Self>(), (self.group(), self.field(), self.generators(), self.dimension()))
    }
}
