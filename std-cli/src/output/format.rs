//! The kinds of file, and the names that ask for them.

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
    /// The labels alone, as a PDF for label stock.
    Labels,
    /// A DXF for each [`Layout`](crate::Layout), with its sheet's corner at the origin.
    LayoutDxf,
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
