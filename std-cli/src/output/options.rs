//! The flags that shape output files.

use super::{Font, ToolOptions};
use crate::error::{Error, Result};
use crate::input::flag_size;
use crate::model::{Decimal, Named, Region, Rule, Units};
use crate::wording::excerpt;

/// How to write a plan. Lengths are text as on the command line, in the job's units by default.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[non_exhaustive]
pub struct RenderOptions {
    /// The least remnant worth keeping, either way round [default: 100x100mm]
    #[cfg_attr(feature = "cli", arg(long, value_name = "WxH"))]
    pub min_remnant: Option<String>,
    /// Add a label for each part to the PDF and the HTML
    #[cfg_attr(feature = "cli", arg(long))]
    pub labels: bool,
    /// The PDF's paper [default: letter for a job in inches, else a4]
    #[cfg_attr(feature = "cli", arg(long, value_parser = ["a4", "letter"]))]
    pub paper: Option<String>,
    /// A .ttf, .otf or .ttc for names that the PDF's own font lacks; may be repeated
    #[cfg_attr(feature = "cli", arg(long = "font", value_name = "FILE", value_parser = font_file()))]
    pub fonts: Vec<Font>,
    /// The tool that G-code is written for.
    #[cfg_attr(feature = "cli", command(flatten))]
    pub tool: ToolOptions,
}

#[cfg(feature = "cli")]
fn font_file() -> impl clap::builder::TypedValueParser<Value = Font> {
    use clap::builder::TypedValueParser as _;
    clap::builder::PathBufValueParser::new().try_map(|path| {
        crate::input::Source::read(&path, crate::limits::MAX_FONT_BYTES)
            .and_then(|file| Font::new(file.bytes))
    })
}

/// A size of paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paper {
    /// 210 by 297 mm.
    A4,
    /// 8.5 by 11 inches.
    Letter,
}

impl Named for Paper {
    const NAMES: &[(Self, &str)] = &[(Self::A4, "a4"), (Self::Letter, "letter")];
}

/// The least size of a remnant that is shown.
#[derive(Clone, Copy, Debug)]
pub(super) struct LeastRemnant {
    short: Decimal,
    long: Decimal,
}

impl RenderOptions {
    /// With this paper for the PDF.
    #[must_use]
    pub fn with_paper(mut self, paper: Paper) -> Self {
        self.paper = Some(paper.name().into());
        self
    }

    /// With the least remnant worth keeping, in the job's units and either way round.
    #[must_use]
    pub fn with_min_remnant(mut self, width: Decimal, height: Decimal) -> Self {
        self.min_remnant = Some(format!("{width}x{height}"));
        self
    }

    /// With this tool for G-code.
    #[must_use]
    pub fn with_tool(self, tool: ToolOptions) -> Self {
        Self { tool, ..self }
    }

    /// Finds bad values, so that they can be refused before the search.
    pub(crate) fn check(&self, units: Units) -> Result<()> {
        self.least_remnant(units)
            .and(self.tool.tool(units))
            .map(drop)
    }

    /// A misspelt paper or tool is an error whatever the format.
    pub(super) fn check_names(&self, units: Units) -> Result<()> {
        self.paper(units).and(self.tool.kind()).map(drop)
    }

    pub(super) fn paper(&self, units: Units) -> Result<Paper> {
        match &self.paper {
            Some(name) => choice("paper", name),
            None if units == Units::Inches => Ok(Paper::Letter),
            None => Ok(Paper::A4),
        }
    }

    pub(super) fn least_remnant(&self, units: Units) -> Result<LeastRemnant> {
        let text = self.min_remnant.as_deref().unwrap_or("100x100mm");
        let square = format!("{text}x{text}");
        let size = if text.contains(['x', 'X', '×', '*']) {
            text
        } else {
            &square
        };
        let [first, second] = flag_size("--min-remnant", size, units, Rule::Offset)?;
        Ok(LeastRemnant {
            short: first.min(second),
            long: first.max(second),
        })
    }
}

/// The choice that an option's text names.
pub(super) fn choice<T: Named>(option: &str, name: &str) -> Result<T> {
    T::named(name)
        .map_err(|hint| Error::input(format_args!("`{}` is no {option}; {hint}", excerpt(name))))
}

impl LeastRemnant {
    /// The remnants that are large enough.
    pub fn among(self, remnants: &[Region]) -> impl Iterator<Item = &Region> {
        remnants.iter().filter(move |piece| {
            piece.width.min(piece.height) >= self.short
                && piece.width.max(piece.height) >= self.long
        })
    }
}
