//! Finding and reading the files that an argument names.

use std::{
    io::{self, Read},
    path::{Path, PathBuf},
    sync::OnceLock,
};

use crate::modules::formats::{self, Document, FieldOrigin, ReadOptions};

use super::Input;
use crate::{Error, Result, error::suggestion};

/// Modules that have a name. The first three come before files of the same name.
pub(super) const CONSTANTS: [&str; 6] = ["k", "regular", "perm", "trivial", "sign", "natural"];

/// What may stand between a stem and the number of a generator.
const NUMBERINGS: [&str; 4] = [".", ".m", ".b", ".g"];

/// The file of that name, or else the files `name.1`, `name.2`, ... of a stem.
fn expand(name: &str) -> Vec<PathBuf> {
    let is_file = |path: &Path| path.exists() && !path.is_dir();
    if name == "-" || is_file(Path::new(name)) {
        return vec![name.into()];
    }
    let numbered = NUMBERINGS.iter().map(|infix| {
        let paths = (1..).map(|i| PathBuf::from(format!("{name}{infix}{i}")));
        paths.take_while(|path| is_file(path)).collect::<Vec<_>>()
    });
    numbered.into_iter().find(|paths| !paths.is_empty()).unwrap_or_default()
}

/// The files of a name, and the variable that it picks if it has the form `FILE:NAME`.
fn resolve(name: &str) -> (Vec<PathBuf>, Option<&str>) {
    let is_variable = |variable: &str| {
        variable.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && variable.chars().all(|c| c.is_ascii_alphanumeric() || "_@.[]".contains(c))
    };
    match (expand(name), name.rsplit_once(':')) {
        (paths, Some((file, variable))) if paths.is_empty() && is_variable(variable) => {
            (expand(file), Some(variable))
        }
        (paths, _) => (paths, None),
    }
}

/// The names in `text`, if it is one file or stem, or several between commas.
pub(super) fn existing(text: &str) -> Option<Vec<String>> {
    let lists = [vec![text], text.split(',').map(str::trim).collect()];
    let found =
        lists.into_iter().find(|names| names.iter().all(|name| !resolve(name).0.is_empty()));
    found.map(|names| names.into_iter().map(String::from).collect())
}

/// The names in an argument that can only be files.
pub(super) fn names(text: &str) -> Vec<String> {
    existing(text).unwrap_or_else(|| text.split(',').map(String::from).collect())
}

/// Says so if a numbered file is read without the others of its stem, which may be generators.
pub(super) fn announce_siblings(names: &[String], input: &Input) {
    let read: Vec<_> = names.iter().flat_map(|name| resolve(name).0).collect();
    let stems = names.iter().filter_map(|name| {
        let unnumbered = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let infix = NUMBERINGS.into_iter().find(|infix| unnumbered.ends_with(infix))?;
        (unnumbered.len() < name.len())
            .then(|| (unnumbered, &unnumbered[..unnumbered.len() - infix.len()]))
    });
    for (unnumbered, stem) in stems.take(1) {
        let all = (1..).map(|i| PathBuf::from(format!("{unnumbered}{i}")));
        let all: Vec<_> = all.take_while(|path| path.is_file()).collect();
        if let Some(missing) = all.iter().find(|path| !read.contains(path)) {
            let whole = match expand(stem) == all {
                true => stem.to_owned(),
                false => Vec::from_iter(all.iter().map(|path| path.to_string_lossy())).join(","),
            };
            let (missing, label) = (missing.display(), label(names));
            input.note(format_args!(
                "{missing} lies beside {label} and is not read; for all the generators, give {whole}"
            ));
        }
    }
}

/// How messages refer to a list of files.
pub(super) fn label(names: &[String]) -> String {
    if names == ["-"] { "standard input".into() } else { names.join(",") }
}

pub(super) fn read_options(input: &Input) -> ReadOptions {
    let mut read = ReadOptions::from(&input.engine.budget().nested());
    read.field = input.field;
    read
}

/// Reads the files as one document.
pub(super) fn read(names: &[String], options: &ReadOptions, input: &Input) -> Result<Document> {
    // Standard input can be read only once, but named twice.
    static STDIN: OnceLock<Result<Vec<u8>>> = OnceLock::new();
    let stdin = || {
        let (mut bytes, most) = (Vec::new(), options.max_bytes.saturating_add(1));
        let read = io::stdin().lock().take(most).read_to_end(&mut bytes);
        read.map(|_| bytes).map_err(|error| Error::from(error).about("standard input"))
    };
    let is_module = |name: &str| CONSTANTS.contains(&name) || Path::new(name).is_file();
    let mut parts = Vec::new();
    for name in names {
        let (paths, variable) = resolve(name);
        let mut options = options.clone();
        options.name = variable.map(String::from);
        if paths.is_empty() {
            let cause = match Path::new(name).is_dir() {
                true => "this is a folder, not a file".into(),
                false if name.split_once('/').is_some_and(|(first, _)| is_module(first)) => {
                    "no such file; in a quotient M/N, write N as radical(M,n) or socle(M,n)".into()
                }
                false => format!("no such file{}", suggestion(name, CONSTANTS)),
            };
            return Err(Error::input(cause).about(name));
        }
        for path in paths {
            parts.push(match path == Path::new("-") {
                true => formats::read(
                    STDIN.get_or_init(stdin).as_ref().map_err(Clone::clone)?,
                    &options,
                )
                .map_err(|error| error.in_file("standard input"))?,
                false => formats::read_file(&path, &options)?,
            });
        }
    }
    let label = label(names);
    let mut document = Document::concatenate(parts).map_err(|error| error.in_file(&label))?;
    document.notes.dedup();
    document.notes.drain(..).for_each(|note| input.note(format_args!("{label}: {note}")));
    Ok(document)
}

/// Says so if the field of a document was neither in the file nor on the command line.
pub(super) fn announce_field(names: &[String], document: &Document, input: &Input) {
    let (label, Some(field)) = (label(names), document.field) else { return };
    match document.field_origin {
        FieldOrigin::Stated => {}
        FieldOrigin::Assumed => input.note(format_args!(
            "{label} has integer entries and names no field; they are read in {field}, unless -q \
             gives another"
        )),
        _ => input.note(format_args!(
            "{label}: the field {field} is inferred from the entries; -q sets another"
        )),
    }
}

/// Reads an argument that can only be files.
pub(super) fn read_argument(text: &str, input: &Input) -> Result<(String, Document)> {
    let names = names(text);
    let document = read(&names, &read_options(input), input)?;
    announce_field(&names, &document, input);
    Ok((label(&names), document))
}
