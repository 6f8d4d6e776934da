//! The kinds of file, and the names that ask for them.

use std::path::Path;

use crate::error::{Error, Result};
use crate::model::Named;

/// A kind of file that [`Plan::render`](crate::Plan::render) writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The plan itself, with its job.
    Json,
    /// Pages for the shop.
    Pdf,
    /// The same as one web page.
    Html,
    /// Every sheet at true scale, in layers.
    Svg,
    /// The same for CAD and CAM programs.
    Dxf,
    /// CSV with a row for each copy.
    Placements,
    /// CSV of the remnants, as a list of stock.
    Remnants,
    /// A program for each sheet.
    GCode,
    /// The path of each program, as SVG.
    Toolpath,
}

impl Named for Format {
    const NAMES: &[(Self, &str)] = &[
        (Self::Json, "json"),
        (Self::Pdf, "pdf"),
        (Self::Html, "html"),
        (Self::Html, "htm"),
        (Self::Svg, "svg"),
        (Self::Dxf, "dxf"),
        (Self::Placements, "csv"),
        (Self::GCode, "nc"),
        (Self::GCode, "gcode"),
        (Self::GCode, "ngc"),
    ];
}

impl Format {
    /// The format that a file's extension asks for, in any letter case.
    pub(crate) fn of_file(path: &Path) -> Result<Self> {
        let extension = path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        Self::named(&extension)
            .map_err(|hint| Error::input(format_args!("the extension names no format; {hint}")))
    }
}
