//! Vertices, extensions, quivers, characters and submodules, as records.

use pyo3::prelude::*;
use stmod as lib;
use stmod::modules::diagram::names;
use stmod::stable::{Characters, Cyclotomic, Extension};

use crate::call;
use crate::classes::{Group, Map, Matrix, Module};
use crate::error::Result;
use crate::package::{Object, record};

pub fn vertex<'py>(py: Python<'py>, module: lib::Module) -> Result<Object<'py>> {
    let (vertex, green) = call::ask(py, move |engine| {
        let vertex = engine.vertex(&module)?;
        engine.green_correspondent(&module, &vertex).map(|green| (vertex, green))
    })?;
    record(py, "Vertex", (Group(vertex.subgroup), Module(vertex.source), Module(green)))
}

pub fn extension(py: Python<'_>, sequence: Extension) -> Result<Object<'_>> {
    let middle = Module(sequence.middle().clone());
    record(py, "Extension", (Map(sequence.inclusion), middle, Map(sequence.projection)))
}

pub fn quiver(py: Python<'_>, group: lib::Group, field: lib::Field) -> Result<Object<'_>> {
    let (quiver, vertices) = call::ask(py, move |engine| {
        Ok((
            engine.quiver(&group, field)?,
            names::in_order(engine.simples(&group, field)?.modules()),
        ))
    })?;
    let arrows = quiver.arrows.iter().enumerate().map(|(a, &[i, j])| (quiver.arrow_name(a), i, j));
    let relations = quiver.relations.iter().map(|relation| quiver.write(relation));
    record(py, "Quiver", (vertices, Vec::from_iter(arrows), Vec::from_iter(relations)))
}

/// A value of a character: an integer, or else its text.
#[derive(IntoPyObject)]
enum Value {
    Integer(i64),
    Text(String),
}

pub fn characters<'py>(
    py: Python<'py>,
    table: &Characters,
    multiplicities: Option<Vec<usize>>,
) -> Result<Object<'py>> {
    let value =
        |x: &Cyclotomic| x.integer().map_or_else(|| Value::Text(x.to_string()), Value::Integer);
    let rows =
        table.values.iter().map(|row| Vec::from_iter(row.iter().map(|x| x.as_ref().map(value))));
    let classes =
        table.classes.iter().map(|(element, order, size)| (element.to_string(), *order, *size));
    record(py, "Characters", (Vec::from_iter(classes), Vec::from_iter(rows), multiplicities))
}

pub fn submodules(py: Python<'_>, module: lib::Module, most: usize) -> Result<Object<'_>> {
    let lattice = call::ask(py, move |engine| engine.submodules(&module, most))?;
    let bases = lattice.submodules.into_iter().map(|space| Matrix::from(space.into_basis()));
    let covers = lattice.covers.iter().map(|&[upper, lower, _]| (upper, lower));
    record(py, "Lattice", (Vec::from_iter(bases), Vec::from_iter(covers)))
}
