//! Files of matrices, permutations, modules and maps: JSON, MeatAxe, GAP, Magma and grids.
//!
//! [`read`] finds the format from the content and returns a [`Document`]. The `write_*` functions
//! return the bytes of a file, and [`write_atomically`] stores them. Every format has row vectors
//! and right modules, and fields on Conway polynomials.
//!
//! ```
//! use stmod_modules::formats::{Format, ReadOptions, read, write_module};
//!
//! let text = "Rep( Group( (1,2,3) ), [ [ [ 1, 1 ], [ 0, 1 ] ] * Z(3)^0 ], GF(3) );";
//! let module = read(text.as_bytes(), &ReadOptions::default())?.into_module(None)?;
//! assert_eq!(module.dimension(), 2);
//! let meataxe = write_module(&module, Format::MeatAxeText);
//! assert_eq!(meataxe, b"matrix field=3 rows=2 cols=2\n11\n01\n");
//! # Ok::<(), stmod_modules::formats::ReadError>(())
//! ```

mod document;
pub mod json;

use std::{io::Read, path::Path};

pub use document::Document;
use stmod_formats::Action;
pub use stmod_formats::{
    FieldOrigin, Format, Limit, MAX_NESTING, Place, ReadError, ReadOptions, UnreadGroup,
    decode_text, write_atomically, write_matrices,
};

use crate::{Map, Module};

/// Reads the content of a file in any [`Format`]; see [`stmod_formats::read`].
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Document, ReadError> {
    stmod_formats::read(bytes, options).map(Document::from)
}

/// Reads a stream to its end, as [`read`] does; `name` stands for it in errors.
pub fn read_stream(
    stream: impl Read,
    name: &str,
    options: &ReadOptions,
) -> Result<Document, ReadError> {
    stmod_formats::read_stream(stream, name, options).map(Document::from)
}

/// Reads a file, as [`read`] does.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<Document, ReadError> {
    stmod_formats::read_file(path, options).map(Document::from)
}

fn action(module: &Module) -> Action<'_> {
    Action { group: module.group(), matrices: module.matrices() }
}

/// The file of a module; see [`stmod_formats::write_module`].
pub fn write_module(module: &Module, format: Format) -> Vec<u8> {
    stmod_formats::write_module(action(module), format)
}

/// The file of a map, or `None` for grids and the MeatAxe formats, which have no way to hold one.
pub fn write_map(map: &Map, format: Format) -> Option<Vec<u8>> {
    stmod_formats::write_map([map.source(), map.target()].map(action), map.matrix(), format)
}

/// A cocycle between two modules with a group, for GAP; see [`stmod_formats::write_cocycle`].
pub fn write_cocycle(
    ends: [&Module; 2],
    degree: usize,
    values: &[stmod_linalg::Matrix],
) -> Vec<u8> {
    stmod_formats::write_cocycle(ends.map(action), degree, values)
}
