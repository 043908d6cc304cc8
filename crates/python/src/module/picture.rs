//! Pictures of modules.

use pyo3::prelude::*;
use stmod as lib;

use crate::call;
use crate::error::Result;
use crate::package::picture_format;

pub fn draw(
    py: Python<'_>,
    module: &lib::Module,
    format: &str,
    arrows: bool,
    title: Option<String>,
) -> Result<String> {
    let format = picture_format(format)?;
    let module = module.clone();
    call::ask(py, move |engine| {
        let diagram = arrows.then(|| engine.diagram(&module, title.clone())).transpose()?.flatten();
        Ok(diagram.map_or_else(|| engine.layer_diagram(&module, title), Ok)?.render(format))
    })
}
