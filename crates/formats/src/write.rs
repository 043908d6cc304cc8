//! Writing matrices, modules and maps in each format.

use std::fmt::Write;

use stmod_linalg::{Elem, Field, Matrix};

use super::{
    Action, Format, json, meataxe_binary, meataxe_text::DIGITS_PER_LINE, script::irredundant,
};
use stmod_groups::Permutation;

/// The file of a module.
///
/// The MeatAxe formats hold the matrices one after another, and not the group. The GAP file
/// returns one record that is both an MTX module and, if the group is known, a `reps` record.
/// The Magma file assigns to `F`, `G` and `M`; like Magma, it leaves out generators that are the
/// identity or repeats.
pub fn write_module(module: Action<'_>, format: Format) -> Vec<u8> {
    let text = match format {
        Format::Json => json::module_text(module) + "\n",
        Format::Gap => format!("{GAP_BANNER}local M;\n{}return M;\n", gap_module(module, "M")),
        Format::Magma => magma_field(module.matrices.field()) + &magma_module(module, "G", "M"),
        Format::MeatAxeText | Format::MeatAxeNumeric | Format::MeatAxeBinary | Format::Grid => {
            return write_matrices(&generators_or_identity(module), format);
        }
    };
    text.into_bytes()
}

/// The file of a map with this source, target and matrix, or `None` for grids and the MeatAxe formats, which have no way to hold one.
pub fn write_map(ends: [Action<'_>; 2], matrix: &Matrix, format: Format) -> Option<Vec<u8>> {
    let [source, target] = ends;
    let text = match format {
        Format::Json => json::map_text(ends, matrix) + "\n",
        Format::Gap => format!(
            "{GAP_BANNER}local M, N;\n{}{}return rec( source := M, target := N, matrix :=\n{} );\n",
            gap_module(source, "M"),
            gap_module(target, "N"),
            gap_matrix(matrix)
        ),
        Format::Magma => format!(
            "{}{}{}f := hom<M -> N |\n{}>;\n",
            magma_field(source.matrices.field()),
            magma_module(source, "G", "M"),
            magma_module(target, "G", "N").replacen(&magma_group(source, "G"), "", 1),
            magma_matrix(matrix)
        ),
        Format::MeatAxeText | Format::MeatAxeNumeric | Format::MeatAxeBinary | Format::Grid => {
            return None;
        }
    };
    Some(text.into_bytes())
}

/// The file of some matrices. In JSON, each is a file of its own, so pass only one.
pub fn write_matrices(matrices: &[Matrix], format: Format) -> Vec<u8> {
    let each = |text: fn(&Matrix) -> String| matrices.iter().map(text).collect::<Vec<_>>();
    let text = match (format, matrices) {
        (Format::Json, _) => each(json::matrix_text).join("\n") + "\n",
        (Format::MeatAxeText, _) => each(meataxe_matrix).concat(),
        (Format::MeatAxeNumeric, _) => each(numeric_matrix).concat(),
        (Format::Grid, _) => each(grid).join("\n"),
        (Format::MeatAxeBinary, _) => {
            let mut bytes = Vec::new();
            matrices.iter().for_each(|matrix| meataxe_binary::write(matrix, &mut bytes));
            return bytes;
        }
        (Format::Gap, [matrix]) => format!("{GAP_BANNER}return {};\n", gap_matrix(matrix)),
        (Format::Gap, _) => format!("{GAP_BANNER}return [\n{} ];\n", each(gap_matrix).join(",\n")),
        (Format::Magma, _) => {
            let assign = |(i, m): (usize, &Matrix)| {
                format!("{}A{} := {};\n", magma_field(m.field()), i + 1, magma_matrix(m))
            };
            matrices.iter().enumerate().map(assign).collect()
        }
    };
    text.into_bytes()
}

/// Formats that have only matrices need one, to show the dimension.
fn generators_or_identity(module: Action<'_>) -> Vec<Matrix> {
    match module.matrices.generators() {
        [] => vec![Matrix::identity(module.matrices.field(), module.matrices.dimension())],
        generators => generators.to_vec(),
    }
}

/// With the textual header, which every version of the C MeatAxe and AtlasRep read.
fn meataxe_matrix(matrix: &Matrix) -> String {
    let q = matrix.field().order();
    let (width, per_line) = match q {
        ..9 => (1, DIGITS_PER_LINE),
        // `zcv` 2.5 takes digits that touch for one number, from GF(9) on.
        9 => (2, 25),
        10..100 => (3, 25),
        100..1000 => (4, 20),
        1000..10000 => (5, 15),
        _ => (6, 12),
    };
    let header = format!("matrix field={q} rows={} cols={}\n", matrix.rows(), matrix.cols());
    meataxe_rows(header, matrix, width, per_line)
}

/// With the numeric header, in the modes and widths that Meataxe64 writes.
fn numeric_matrix(matrix: &Matrix) -> String {
    let q = matrix.field().order();
    let (mode, width, per_line) = match q {
        ..10 => (1, 1, DIGITS_PER_LINE),
        10..100 => (3, 3, 25),
        _ => (4, 8, 5),
    };
    let header = format!("{mode:2} {q:5} {:5} {:5}\n", matrix.rows(), matrix.cols());
    meataxe_rows(header, matrix, width, per_line)
}

fn grid(matrix: &Matrix) -> String {
    let field = matrix.field();
    let entry = |a: Elem| match field.log(a) {
        None => " .".into(),
        Some(log) if u32::from(a) >= field.characteristic() => format!(" z^{log}"),
        Some(_) => format!(" {a}"),
    };
    let row = |i| matrix.row_entries(i).into_iter().map(entry).collect::<String>() + "\n";
    format!("z = Z({})\n{}", field.order(), (0..matrix.rows()).map(row).collect::<String>())
}

fn meataxe_rows(mut text: String, matrix: &Matrix, width: usize, per_line: usize) -> String {
    for i in 0..matrix.rows() {
        for line in matrix.row_entries(i).chunks(per_line) {
            line.iter().for_each(|entry| _ = write!(text, "{entry:width$}"));
            text.push('\n');
        }
    }
    text
}

/// The rows, one on a line, each between `open` and `close`.
fn rows(matrix: &Matrix, [open, close]: [&str; 2], entry: impl Fn(&mut String, Elem)) -> String {
    let mut text = String::new();
    for i in 0..matrix.rows() {
        text += if i == 0 { "  " } else { ",\n  " };
        text += open;
        for (j, a) in matrix.row_entries(i).into_iter().enumerate() {
            text += if j == 0 { "" } else { "," };
            entry(&mut text, a);
        }
        text += close;
    }
    text
}

const GAP_BANNER: &str = "# Load in GAP with ReadAsFunction( \"this file\" )();\n";

/// The functions of `reps` look for their methods in the record, so it must be loaded first.
const REPS_OPERATIONS: &str = "CallFuncList( function()\n  \
    if IsBoundGlobal( \"GroupRepOps\" ) then return ValueGlobal( \"GroupRepOps\" ); fi;\n  \
    return rec();\nend, [] )";

fn gap_matrix(matrix: &Matrix) -> String {
    let field = matrix.field();
    let q = field.order();
    if matrix.rows() == 0 || matrix.cols() == 0 {
        return format!("[ {} ]", vec!["[]"; matrix.rows()].join(", "));
    }
    let rows = rows(matrix, ["[", "]"], |text, a| {
        _ = match field.log(a) {
            _ if field.degree() == 1 => write!(text, "{a}"),
            Some(log) => write!(text, "Z({q})^{log}"),
            None => write!(text, "0*Z({q})"),
        }
    });
    let scalar = if field.degree() == 1 { format!(" * Z({q})^0") } else { String::new() };
    format!("ImmutableMatrix( GF({q}), [\n{rows} ]{scalar} )")
}

/// Statements that assign the module to `name`.
/// A cocycle with values in the matrices from one module to another, as a GAP file that returns a
/// record. In `degree` 1 there is a value for each generator, and in degree 2 one for each of the
/// numbered elements and then for each generator. The component `cocycle` is the whole function.
pub fn write_cocycle(ends: [Action<'_>; 2], degree: usize, values: &[Matrix]) -> Vec<u8> {
    let [source, target] =
        [(ends[0], "M"), (ends[1], "N")].map(|(end, name)| gap_module(end, name));
    let values = Vec::from_iter(values.iter().map(gap_matrix)).join(",\n");
    let function = include_str!("cocycle.g");
    format!(
        "local M, N, degree, values, gens, A, elements, places, parents, word, zero, cocycle;\n\
         {source}{target}degree := {degree};\nvalues := [\n{values} ];\n{function}"
    )
    .into_bytes()
}

fn gap_module(module: Action<'_>, name: &str) -> String {
    let (field, dimension) = (module.matrices.field(), module.matrices.dimension());
    let matrices: Vec<_> = module.matrices.generators().iter().map(gap_matrix).collect();
    let mut text = format!(
        "{name} := rec( field := {field}, dimension := {dimension}, isMTXModule := true, \
         IsOverFiniteField := true,\ngenerators := [\n{} ] );\n",
        matrices.join(",\n")
    );
    if let Some(group) = module.group {
        let cycles: Vec<_> = group.generators().iter().map(|p| p.to_string()).collect();
        text += &format!(
            "{name}.group := GroupWithGenerators( [ {} ], () );\n\
             {name}.genimages := {name}.generators;\n{name}.isRepresentation := true;\n\
             {name}.operations := {REPS_OPERATIONS};\n",
            cycles.join(", ")
        );
    }
    text
}

fn magma_field(field: Field) -> String {
    match field.degree() {
        1 => format!("F := {field};\n"),
        degree => format!("F<w> := GF({}, {degree});\n", field.characteristic()),
    }
}

fn magma_matrix(matrix: &Matrix) -> String {
    let (field, height, width) = (matrix.field(), matrix.rows(), matrix.cols());
    if height == 0 || width == 0 {
        return format!("ZeroMatrix(F, {height}, {width})");
    }
    let entries = rows(matrix, ["", ""], |text, a| {
        _ = match field.log(a) {
            Some(log) if u32::from(a) >= field.characteristic() => write!(text, "w^{log}"),
            _ => write!(text, "{a}"),
        }
    });
    format!("Matrix(F, {height}, {width}, [F |\n{entries}])")
}

/// The generators that a Magma group keeps. `GModule` takes one matrix for each.
fn magma_generators(generators: &[Permutation]) -> Vec<usize> {
    irredundant(generators, Permutation::is_identity, Permutation::eq)
}

/// Generators are image lists, since Magma has no cycle notation for the identity.
fn magma_group(module: Action<'_>, name: &str) -> String {
    let Some(group) = module.group else { return String::new() };
    let degree = group.degree().max(1);
    let list = |p: &Permutation| {
        let image = |i| p.images().get(i).map_or(i, |&j| j as usize) + 1;
        format!("[{}]", (0..degree).map(|i| image(i).to_string()).collect::<Vec<_>>().join(","))
    };
    let lists: Vec<_> = magma_generators(group.generators())
        .into_iter()
        .map(|i| list(&group.generators()[i]))
        .collect();
    format!("{name} := PermutationGroup<{degree} | {}>;\n", lists.join(", "))
}

fn magma_module(module: Action<'_>, group: &str, name: &str) -> String {
    let matrices: Vec<_> = generators_or_identity(module).iter().map(magma_matrix).collect();
    match module.group.filter(|g| !g.generators().is_empty()) {
        Some(own) => {
            let kept: Vec<_> =
                magma_generators(own.generators()).iter().map(|&i| &*matrices[i]).collect();
            let kept = kept.join(",\n");
            magma_group(module, group) + &format!("{name} := GModule({group}, [\n{kept}]);\n")
        }
        None => format!("{name} := RModule([\n{}]);\n", matrices.join(",\n")),
    }
}
