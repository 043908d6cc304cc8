//! `draw`: a module as a picture.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use stmod::{
    Needs,
    modules::diagram::{Picture, PictureFormat},
};

use super::described;
use crate::{
    error::{Error, Result},
    options::Options,
    output::{Target, extension},
    progress,
    report::{Report, counted},
};

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    /// Scalable vector graphics (.svg)
    Svg,
    /// Graphviz (.dot, .gv)
    Dot,
    /// A tikzpicture for LaTeX (.tex, .tikz)
    #[value(alias = "tex")]
    Tikz,
}

#[derive(Args)]
pub struct Draw {
    /// A file, or an expression such as 'omega(k,2)'
    module: String,

    /// Write the picture to this file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The kind of picture [default: from the extension, or svg]
    #[arg(long)]
    format: Option<Format>,

    /// Show only the radical layers, with multiplicities
    #[arg(long)]
    no_arrows: bool,

    /// A line of text above the picture
    #[arg(long)]
    title: Option<String>,
}

fn format(given: Option<Format>, path: &Path) -> Result<PictureFormat> {
    match (given, &*extension(path)) {
        (Some(Format::Svg), _) | (None, "" | "svg") => Ok(PictureFormat::Svg),
        (Some(Format::Dot), _) | (None, "dot" | "gv") => Ok(PictureFormat::Dot),
        (Some(Format::Tikz), _) | (None, "tex" | "tikz") => Ok(PictureFormat::Tikz),
        (None, other) => Err(Error::input(format!(
            "the extension .{other} names no picture; use .svg, .dot or .tex"
        ))),
    }
}

/// The place that `--draw` names, if any. It is checked before the work.
pub struct Drawing(Option<(Target, PictureFormat)>);

impl Drawing {
    pub fn open(path: Option<&Path>, options: &Options) -> Result<Self> {
        let open = |path| Ok::<_, Error>((Target::new(path, options)?, format(None, path)?));
        Ok(Self(path.map(open).transpose()?))
    }

    pub fn write(
        &self,
        picture: impl FnOnce() -> stmod::Result<Picture>,
        report: Report,
    ) -> Result<Report> {
        match &self.0 {
            Some((target, format)) => target.write(picture()?.render(*format).as_bytes(), report),
            None => Ok(report),
        }
    }
}

impl Draw {
    pub fn run(&self, options: &Options) -> Result<Report> {
        let path = self.output.as_deref().unwrap_or(Path::new("-"));
        let format = format(self.format, path)?;
        let target = Target::new(path, options)?;
        let [module] = options.input()?.modules([&self.module], Needs::Matrices)?;

        let mut picture = None;
        if !self.no_arrows {
            picture = options.engine().diagram(&module, self.title.clone())?;
            if picture.is_none() {
                progress::note(
                    "the module is too large for arrows; only its radical layers are drawn",
                );
            }
        }
        let layers = || options.engine().layer_diagram(&module, self.title.clone());
        let picture = picture.map_or_else(layers, Ok)?;
        let arrows = counted(picture.arrows(), "arrow");
        let report = Report::new(format_args!(
            "drew a {}, with {arrows}, in {}",
            described(&module),
            path.display()
        ))
        .fact("dimension", module.dimension())
        .fact("arrows", picture.arrows());
        target.write(picture.render(format).as_bytes(), report)
    }
}
