//! Pictures of modules.

use pyo3::prelude::*;
use stmod as lib;
use stmod::modules::diagram::PictureFormat;

use crate::call;
use crate::error::{Error, Result};

pub fn format(name: &str) -> Result<PictureFormat> {
    match name {
        "svg" => Ok(PictureFormat::Svg),
        "dot" => Ok(PictureFormat::Dot),
        "tikz" => Ok(PictureFormat::Tikz),
        _ => Err(Error::input(format!("`{name}` names no picture; use svg, dot or tikz"))),
    }
}

pub fn draw(
    py: Python<'_>,
    module: &lib::Module,
    format: &str,
    arrows: bool,
    title: Option<String>,
) -> Result<String> {
    let format = self::format(format)?;
    let module = module.clone();
    call::ask(py, move |engine| {
        let diagram = arrows.then(|| engine.diagram(&module, title.clone())).transpose()?.flatten();
        Ok(diagram.map_or_else(|| engine.layer_diagram(&module, title), Ok)?.render(format))
    })
}
