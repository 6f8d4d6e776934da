//! The flags that shape output files.

use super::OutputError;
use crate::{Decimal, Region, Units};

/// How to write a plan.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Output files")]
#[group(id = "output-options")]
#[non_exhaustive]
pub struct Options {
    /// The least remnant worth keeping, either way round [default: 100x100 mm]
    #[arg(long, value_name = "WxH")]
    pub min_remnant: Option<String>,
}

/// The least size of a remnant that is shown.
#[derive(Clone, Copy, Debug)]
pub(super) struct LeastRemnant {
    short: Decimal,
    long: Decimal,
}

impl Options {
    /// Finds bad values, so that a caller can refuse them before it searches.
    pub fn check(&self, units: Units) -> Result<(), OutputError> {
        self.least_remnant(units).map(drop)
    }

    pub(super) fn least_remnant(&self, units: Units) -> Result<LeastRemnant, OutputError> {
        let Some(text) = &self.min_remnant else {
            let side = Decimal::ONE_HUNDRED / units.millimetres();
            return Ok(LeastRemnant {
                short: side,
                long: side,
            });
        };
        let side = |side: &str| {
            side.trim()
                .parse::<Decimal>()
                .map_err(|error| OutputError::BadOption {
                    flag: "--min-remnant",
                    value: text.clone(),
                    reason: error.to_string(),
                })
        };
        let (first, second) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
        let (first, second) = (side(first)?, side(second)?);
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
