#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod atomic;
mod decode;
mod document;
mod error;
mod fields;
mod grid;
pub mod json;
mod meataxe_binary;
mod meataxe_text;
mod options;
mod scalar;
mod script;
mod sparse;
mod unread;
mod write;

use std::{borrow::Cow, fmt, fs::File, io::Read, path::Path};

pub use atomic::write_atomically;
pub use document::Document;
pub use error::{Limit, Place, ReadError};
pub use fields::FieldOrigin;
pub use options::{MAX_NESTING, ReadOptions};
pub use unread::UnreadGroup;
pub use write::{write_cocycle, write_map, write_matrices, write_module};

/// A module as it is written: a matrix for each generator of a group.
#[derive(Clone, Copy, Debug)]
pub struct Action<'a> {
    /// The group, if it is known.
    pub group: Option<&'a stmod_groups::Group>,
    /// The matrices.
    pub matrices: &'a stmod_groups::MatrixGroup,
}

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The versioned files of [`json`].
    Json,
    /// MeatAxe text, with numeric or textual headers.
    MeatAxeText,
    /// The binary format of the C MeatAxe, in its 8-bit or 16-bit variant.
    MeatAxeBinary,
    /// GAP values, assignments and logs.
    Gap,
    /// Magma assignments.
    Magma,
    /// MeatAxe text with numeric headers, which Meataxe64 needs. It is read as `MeatAxeText`.
    MeatAxeNumeric,
    /// Bare rows of entries, CSV, MatrixMarket, SMS or alist. It is written as GAP's `Display` shows a matrix.
    Grid,
}

impl Format {
    /// The format to write to a file with this extension, in lower case and without its dot.
    /// With no extension it is JSON.
    pub fn from_extension(extension: &str) -> Option<Self> {
        Some(match extension {
            "" | "json" => Self::Json,
            "g" | "gap" => Self::Gap,
            "m" | "mag" | "magma" => Self::Magma,
            "txt" | "mtx" | "m1" => Self::MeatAxeText,
            "bin" | "b1" | "1" => Self::MeatAxeBinary,
            _ => return None,
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Json => "JSON",
            Self::MeatAxeText => "MeatAxe text",
            Self::MeatAxeBinary => "MeatAxe binary",
            Self::Gap => "GAP",
            Self::Magma => "Magma",
            Self::MeatAxeNumeric => "MeatAxe text with numeric headers",
            Self::Grid => "a grid",
        })
    }
}

/// Reads the content of a file in any [`Format`].
///
/// Text may be in UTF-8, UTF-16, UTF-32 or Latin-1, with any line ends. Nothing is allocated on
/// the word of a header, beyond what `options` allows.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Document, ReadError> {
    options.check_bytes(bytes.len() as u64, "the file")?;
    let document = match decode::text(bytes)? {
        None => meataxe_binary::read(bytes, options)?,
        Some(text) => read_text(&text, options).map_err(|error| error.in_text(&text))?,
    };
    if options.name.is_some() && !matches!(document.format, Format::Gap | Format::Magma) {
        let cause = format!("this is {}; only GAP and Magma files have names", document.format);
        return Err(ReadError::new(cause));
    }
    match options.field.filter(|_| !options.prefer_group) {
        Some(field) => document.over(field),
        None => Ok(document),
    }
}

fn read_text(text: &str, options: &ReadOptions) -> Result<Document, ReadError> {
    let mut lines = text.lines().map(str::trim);
    let is_content =
        |line: &&str| !(line.is_empty() || line.starts_with('#') || line.starts_with("//"));
    match lines.find(is_content) {
        None => Err(ReadError::new("the file is empty")),
        Some(first) if first.starts_with('{') => {
            let start = first.as_ptr().addr() - text.as_ptr().addr();
            json::read(&text[start..], options).map_err(|error| error.map_offset(|at| start + at))
        }
        Some(first) => sparse::read(text, first, options).unwrap_or_else(|| {
            match meataxe_text::looks_like_header(first) {
                true => meataxe_or_grid(text, first, options),
                false => grid_or_script(text, options),
            }
        }),
    }
}

fn grid_or_script(text: &str, options: &ReadOptions) -> Result<Document, ReadError> {
    grid::read(text, options).unwrap_or_else(|| script::read(text, options))
}

/// A first line of numbers can be a MeatAxe header, or the first row of a grid.
fn meataxe_or_grid(text: &str, first: &str, options: &ReadOptions) -> Result<Document, ReadError> {
    let meataxe = meataxe_text::read(text, options);
    let numbers: Option<Vec<u32>> =
        first.split_whitespace().map(|word| word.parse().ok()).collect();
    let Some(numbers) = numbers else { return meataxe };
    let is_header = meataxe_text::is_header(first, options);
    if !grid::is_rectangle(text) {
        let is_meant = is_header || meataxe.is_ok() || (numbers.len() == 4 && !text.contains(" ."));
        let table = || grid::read(text, options).and_then(Result::ok).filter(|_| !is_header);
        return if is_meant {
            meataxe.or_else(|error| table().ok_or(error))
        } else {
            grid_or_script(text, options)
        };
    }
    // A header has the order of its field, which is no entry over that field.
    let p = options.field.map_or(0, |field| field.characteristic());
    let is_row = !is_header || text.contains(" .") || numbers.iter().all(|&n| n < p);
    match meataxe {
        Ok(document)
            if is_row && document.field.is_some_and(|own| own.characteristic() != p) && p > 0 =>
        {
            grid_or_script(text, options)
        }
        Ok(mut document) => {
            if text.lines().filter(|line| !line.trim().is_empty()).count() > 1
                && !first.contains("   ")
            {
                document
                    .notes
                    .push("the first line is read as a MeatAxe header, not as a row".into());
            }
            Ok(document)
        }
        Err(_) if is_row => grid_or_script(text, options),
        Err(error) => Err(error.with_hint("if this is a plain grid, put its rows in brackets")),
    }
}

/// The content of a text file, in any of the encodings that [`read`] takes.
pub fn decode_text(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    decode::text(bytes)?.ok_or_else(|| ReadError::new("this is not a text file"))
}

/// Reads a stream to its end, as [`read`] does; `name` stands for it in errors.
pub fn read_stream(
    stream: impl Read,
    name: &str,
    options: &ReadOptions,
) -> Result<Document, ReadError> {
    read_sized(stream, 0, options).map_err(|error| error.in_file(name))
}

/// Reads a file, as [`read`] does.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<Document, ReadError> {
    let attempt = || {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        read_sized(file, size, options)
    };
    attempt().map_err(|error| error.in_file(&path.display().to_string()))
}

fn read_sized(stream: impl Read, size: u64, options: &ReadOptions) -> Result<Document, ReadError> {
    options.check_bytes(size, "the file")?;
    let mut bytes = Vec::with_capacity(size as usize);
    stream.take(options.max_bytes.saturating_add(1)).read_to_end(&mut bytes)?;
    read(&bytes, options)
}
