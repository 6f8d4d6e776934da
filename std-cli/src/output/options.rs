//! The flags that shape output files.

use super::ToolOptions;
use crate::error::Result;
use crate::input::flag_size;
use crate::model::{Decimal, Region, Rule, Units};

/// How to write a plan. Lengths are text as on the command line, in the job's units by default.
#[derive(Clone, Debug, Default, clap::Args)]
#[non_exhaustive]
pub struct RenderOptions {
    /// The least remnant worth keeping, either way round [default: 100x100mm]
    #[arg(long, value_name = "WxH")]
    pub min_remnant: Option<String>,
    /// Add a label for each part to the PDF and the HTML
    #[arg(long)]
    pub labels: bool,
    /// The PDF's paper [default: letter for a job in inches, else a4]
    #[arg(long, value_parser = ["a4", "letter"])]
    pub paper: Option<String>,
    /// The tool that G-code is written for.
    #[command(flatten)]
    pub tool: ToolOptions,
}

/// The least size of a remnant that is shown.
#[derive(Clone, Copy, Debug)]
pub(super) struct LeastRemnant {
    short: Decimal,
    long: Decimal,
}

impl RenderOptions {
    /// Finds bad values, so that they can be refused before the search.
    pub(crate) fn check(&self, units: Units) -> Result<()> {
        self.least_remnant(units)
            .and(self.tool.tool(units))
            .map(drop)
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

impl LeastRemnant {
    /// The remnants that are large enough.
    pub fn among(self, remnants: &[Region]) -> impl Iterator<Item = &Region> {
        remnants.iter().filter(move |piece| {
            piece.width.min(piece.height) >= self.short
                && piece.width.max(piece.height) >= self.long
        })
    }
}
