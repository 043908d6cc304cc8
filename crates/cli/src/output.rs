//! `-o` and `--format`: where the resulting modules, maps and matrices go.

use std::{
    ffi::OsString,
    path::{Path, PathBuf},
};

use clap::{Args, ValueEnum};
use stmod::modules::{
    Map, Module,
    formats::{self, Format},
    linalg::Matrix,
};

use crate::{
    error::{Error, Result},
    options::Options,
    progress,
    report::{Report, joined},
};

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum FileFormat {
    /// stmod's own files (.json)
    Json,
    /// MeatAxe text (.txt, .mtx, .m1)
    #[value(alias = "meataxe", alias = "text")]
    MeataxeText,
    /// MeatAxe text with numeric headers, which Meataxe64 needs
    #[value(alias = "meataxe-numeric")]
    Meataxe64,
    /// C MeatAxe binary (.bin, .b1, .1)
    #[value(alias = "binary")]
    MeataxeBinary,
    /// A GAP record (.g, .gap)
    Gap,
    /// Magma assignments (.m, .mag, .magma)
    Magma,
}

#[derive(Args, Clone, Debug)]
pub struct Output {
    /// Write the result to this file, or with - to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The format to write [default: from the extension; json for standard output]
    #[arg(long)]
    format: Option<FileFormat>,
}

/// A checked [`Output`], so that a bad one is refused before the work and not after it.
pub struct Sink {
    target: Option<Target>,
    format: Format,
}

/// A place that a file can be written to.
#[derive(Clone)]
pub enum Target {
    Stdout,
    File(PathBuf),
}

pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

impl Target {
    pub fn new(path: &Path, options: &Options) -> Result<Self> {
        if path == Path::new("-") {
            return match options.json || options.gap {
                true => {
                    Err(Error::input("standard output cannot carry both a file and the answer"))
                }
                false => Ok(Self::Stdout),
            };
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        if let Some(folder) = folder.filter(|folder| !folder.is_dir()) {
            let cause = format!("there is no folder {}", folder.display());
            return Err(Error::input(cause).about(path.display()));
        }
        match path.is_dir() {
            true => Err(Error::input("this is a folder; name a file").about(path.display())),
            false => Ok(Self::File(path.into())),
        }
    }

    pub fn write(&self, bytes: &[u8], report: Report) -> Result<Report> {
        match self {
            Self::Stdout => report.displace(bytes),
            Self::File(path) => store(path, bytes).map(|()| report),
        }
    }
}

fn store(path: &Path, bytes: &[u8]) -> Result<()> {
    crate::supervise::disarm();
    formats::write_atomically(path, bytes)
        .map_err(|error| Error::from(error).about(format_args!("cannot write {}", path.display())))
}

impl Output {
    /// For a second option that names a file.
    pub fn to(output: Option<PathBuf>) -> Self {
        Self { output, format: None }
    }

    /// For a command that writes only if it is asked to.
    pub fn open(&self, options: &Options) -> Result<Sink> {
        if self.output.is_none() && self.format.is_some() {
            return Err(Error::input("--format needs -o FILE, or -o - for standard output"));
        }
        self.sink(self.output.as_deref(), options)
    }

    /// For a command whose whole point is the file.
    pub fn open_or_stdout(&self, options: &Options) -> Result<Sink> {
        let fallback = (!options.json && !options.gap).then_some(Path::new("-"));
        self.sink(self.output.as_deref().or(fallback), options)
    }

    fn sink(&self, path: Option<&Path>, options: &Options) -> Result<Sink> {
        let extension = path.map(extension).unwrap_or_default();
        let format = match self.format {
            Some(FileFormat::Json) => Format::Json,
            Some(FileFormat::Gap) => Format::Gap,
            Some(FileFormat::Magma) => Format::Magma,
            Some(FileFormat::Meataxe64) => Format::MeatAxeNumeric,
            Some(FileFormat::MeataxeText) => Format::MeatAxeText,
            Some(FileFormat::MeataxeBinary) => Format::MeatAxeBinary,
            None => Format::from_extension(&extension).ok_or_else(|| {
                Error::input(format!(
                    "the extension .{extension} names no format; use .json, .txt, .bin, .g or .m, \
                     or give --format"
                ))
            })?,
        };
        Ok(Sink { target: path.map(|path| Target::new(path, options)).transpose()?, format })
    }
}

impl Sink {
    pub fn is_wanted(&self) -> bool {
        self.target.is_some()
    }

    pub fn module(&self, module: &Module, report: Report) -> Result<Report> {
        self.emit(report, false, 1, |_, path| self.module_files(module, path))
    }

    /// Writes `m.json` as `m-1.json`, `m-2.json` and so on.
    pub fn modules(&self, modules: &[Module], report: Report) -> Result<Report> {
        self.emit(report, true, modules.len(), |i, path| self.module_files(&modules[i], path))
    }

    pub fn map(&self, map: &Map, report: Report) -> Result<Report> {
        self.emit(report, false, 1, |_, path| self.map_file(map, path))
    }

    pub fn maps(&self, maps: &[Map], report: Report) -> Result<Report> {
        self.emit(report, true, maps.len(), |i, path| self.map_file(&maps[i], path))
    }

    /// Writes more `files` beside the numbered results at their places, with this `ending`.
    pub fn beside(
        &self,
        files: &[(usize, Vec<u8>)],
        ending: &str,
        report: Report,
    ) -> Result<Report> {
        let Some(Target::File(path)) = &self.target else { return Ok(report) };
        let mut written = Vec::new();
        for (place, bytes) in files.iter().filter(|_| path.is_file() || !path.exists()) {
            let path = number(path, place + 1).with_extension(ending);
            store(&path, bytes)?;
            written.push(path.display().to_string());
        }
        let line = (!written.is_empty()).then(|| format!("wrote {}", joined(&written, ", ")));
        Ok(report.lines(line).append("files", written))
    }

    pub fn matrix(&self, matrix: Matrix, report: Report) -> Result<Report> {
        let matrices = [matrix];
        self.emit(report, false, 1, |_, path| {
            Ok(vec![(path, formats::write_matrices(&matrices, self.format))])
        })
    }

    fn is_meataxe(&self) -> bool {
        matches!(self.format, Format::MeatAxeText | Format::MeatAxeNumeric | Format::MeatAxeBinary)
    }

    /// MeatAxe names that end in `.1`, `.m1` or `.b1` get one file for each generator.
    fn module_files(&self, module: &Module, path: PathBuf) -> Result<Vec<(PathBuf, Vec<u8>)>> {
        let ending = extension(&path);
        let prefix = ending.strip_suffix('1').filter(|prefix| ["", "m", "b"].contains(prefix));
        let Some(prefix) = prefix.filter(|_| self.is_meataxe() && module.generators().len() > 1)
        else {
            self.announce_loss(module);
            return Ok(vec![(path, formats::write_module(module, self.format))]);
        };
        let numbered = |i: usize| path.with_extension(format!("{prefix}{}", i + 1));
        let stale = numbered(module.generators().len());
        if stale.exists() {
            progress::note(format_args!("{} is not part of this module", stale.display()));
        }
        let each = module.generators().chunks(1).enumerate();
        Ok(each.map(|(i, one)| (numbered(i), formats::write_matrices(one, self.format))).collect())
    }

    fn announce_loss(&self, module: &Module) {
        let generators = module.group().map_or(&[][..], |group| group.generators());
        let is_dropped =
            |i: usize| generators[i].is_identity() || generators[..i].contains(&generators[i]);
        match self.format {
            _ if module.generators().len() < 2 => {}
            Format::Magma if (0..generators.len()).any(is_dropped) => {
                progress::note(
                    "Magma drops generators that are the identity or repeats; so does the file",
                );
            }
            Format::MeatAxeNumeric => {
                progress::note(
                    "Meataxe64 reads one matrix from a file; -o x.m1 writes x.m1, x.m2, ...",
                );
            }
            _ => {}
        }
    }

    fn map_file(&self, map: &Map, path: PathBuf) -> Result<Vec<(PathBuf, Vec<u8>)>> {
        if self.format == Format::Magma {
            self.announce_loss(map.source());
        }
        let bytes = formats::write_map(map, self.format).unwrap_or_else(|| {
            progress::note("a MeatAxe file holds the matrix of a map, without source or target");
            formats::write_matrices(std::slice::from_ref(map.matrix()), self.format)
        });
        Ok(vec![(path, bytes)])
    }

    fn emit(
        &self,
        report: Report,
        numbered: bool,
        count: usize,
        files: impl Fn(usize, PathBuf) -> Result<Vec<(PathBuf, Vec<u8>)>>,
    ) -> Result<Report> {
        let path = match &self.target {
            None => return Ok(report),
            Some(Target::Stdout) if count == 0 => {
                progress::note("there is nothing to write");
                return report.displace(&[]);
            }
            Some(Target::Stdout) if count > 1 => {
                let message = format!("there are {count} results, so -o needs the name of a file");
                return Err(Error::input(message));
            }
            Some(Target::Stdout) => return report.displace(&files(0, PathBuf::new())?[0].1),
            Some(Target::File(path)) => path,
        };
        // A pipe or a device takes all the results itself, and gets no numbered files beside it.
        let numbered = numbered && (path.is_file() || !path.exists());
        let mut written = Vec::new();
        for i in 0..count {
            for (path, bytes) in
                files(i, if numbered { number(path, i + 1) } else { path.clone() })?
            {
                store(&path, &bytes)?;
                written.push(path.display().to_string());
            }
        }
        let line = match &written[..] {
            [] => "there is nothing to write".into(),
            [first, _, _, .., last] => format!("wrote {first} to {last}"),
            all => format!("wrote {}", joined(all, ", ")),
        };
        Ok(report.line(line).append("files", written))
    }
}

fn number(path: &Path, i: usize) -> PathBuf {
    let mut name = OsString::from(path.file_stem().unwrap_or_default());
    name.push(format!("-{i}"));
    if let Some(extension) = path.extension() {
        name.push(".");
        name.push(extension);
    }
    path.with_file_name(name)
}
