//! The tool's settings, and a program for each sheet.

use offcut_core::toolpath::{Program, Scale, Tool};

use super::tool_kind::ToolKind;
use crate::error::{Error, Result};
use crate::grid::Grid;
use crate::input::flag_length;
use crate::model::{Decimal, Plan, Rule, Units};

#[cfg(feature = "cli")]
fn positive() -> clap::builder::RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(1..=i64::from(Tool::MOST))
}

/// The cutting tool. Lengths are text as on the command line, in the job's units by default.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(next_help_heading = "G-code"))]
#[non_exhaustive]
pub struct ToolOptions {
    /// beam (laser or plasma) or depth (router or knife) [default: depth if --depth is given, else beam]
    #[cfg_attr(feature = "cli", arg(long, value_name = "KIND", value_parser = ["beam", "depth"]))]
    pub tool: Option<String>,
    /// The speed of a cut, in millimetres a minute [default: 1000]
    #[cfg_attr(feature = "cli", arg(long, value_name = "MM/MIN", value_parser = positive()))]
    pub feed: Option<u32>,
    /// Beam: the S word [default: 1000]
    #[cfg_attr(feature = "cli", arg(long, value_name = "S", value_parser = positive()))]
    pub power: Option<u32>,
    /// Beam: how long it burns before it moves [default: 0]
    #[cfg_attr(feature = "cli", arg(long, value_name = "SECONDS"))]
    pub pierce: Option<f64>,
    /// Depth: how far below the top of the sheet the last pass goes
    #[cfg_attr(feature = "cli", arg(long, value_name = "LENGTH"))]
    pub depth: Option<String>,
    /// Depth: the passes that it takes [default: 1]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100)))]
    pub passes: Option<u32>,
    /// Depth: the height of rapid moves above the sheet [default: 5mm]
    #[cfg_attr(feature = "cli", arg(long, value_name = "LENGTH"))]
    pub safe_height: Option<String>,
    /// Depth: the speed of going down [default: a third of the feed]
    #[cfg_attr(feature = "cli", arg(long, value_name = "MM/MIN", value_parser = positive()))]
    pub plunge_feed: Option<u32>,
    /// Depth: the spindle's speed, or 0 for a knife [default: 12000]
    #[cfg_attr(feature = "cli", arg(long, value_name = "RPM", value_parser = clap::value_parser!(u32).range(..=i64::from(Tool::MOST))))]
    pub spindle: Option<u32>,
}

impl ToolOptions {
    pub(crate) fn tool(&self, units: Units) -> Result<Tool> {
        let feed = self.feed.unwrap_or(1000);
        let is_beam = self.kind()? == ToolKind::Beam;
        let for_beam = [
            ("--power", self.power.is_some()),
            ("--pierce", self.pierce.is_some()),
        ];
        let for_depth = [
            ("--depth", self.depth.is_some()),
            ("--passes", self.passes.is_some()),
            ("--safe-height", self.safe_height.is_some()),
            ("--plunge-feed", self.plunge_feed.is_some()),
            ("--spindle", self.spindle.is_some()),
        ];
        let (foreign, kind) = if is_beam {
            (&for_depth[..], "beam")
        } else {
            (&for_beam[..], "depth")
        };
        if let Some((flag, _)) = foreign.iter().find(|flag| flag.1) {
            return Err(Error::input(format_args!(
                "{flag} is not a setting of the {kind} tool; see --tool"
            )));
        }
        if is_beam {
            let pierce = self.pierce.unwrap_or(0.0);
            if !(0.0..=60.0).contains(&pierce) {
                return Err(Error::input(format_args!(
                    "--pierce: `{pierce}` must be 0 to 60 seconds"
                )));
            }
            return Ok(Tool::Beam {
                power: self.power.unwrap_or(1000),
                feed,
                pierce_milliseconds: (pierce * 1000.0).round() as u32,
            });
        }
        let depth = self
            .depth
            .as_deref()
            .ok_or_else(|| Error::input("the depth tool needs --depth"))?;
        Ok(Tool::Depth {
            spindle: self.spindle.unwrap_or(12_000),
            feed,
            plunge_feed: self.plunge_feed.unwrap_or(feed.div_ceil(3)),
            safe_micrometres: micrometres(
                "--safe-height",
                self.safe_height.as_deref().unwrap_or("5mm"),
                units,
            )?,
            depth_micrometres: micrometres("--depth", depth, units)?,
            passes: self.passes.unwrap_or(1),
        })
    }
}

fn micrometres(flag: &str, text: &str, units: Units) -> Result<u32> {
    let length =
        flag_length(flag, text, units, Rule::Side)? * units.millimetres() * Decimal::ONE_THOUSAND;
    let count = u32::try_from(length.round())
        .ok()
        .filter(|count| (1..=Tool::MOST).contains(count));
    count.ok_or_else(|| Error::input(format_args!("{flag}: `{text}` must be 0.001 to 1000 mm")))
}

/// The true length of the grid's unit.
pub(crate) fn scale_of(grid: &Grid) -> Result<Scale> {
    let picometres = grid.length.size()
        * grid.source.units.millimetres()
        * Decimal::from(Scale::MILLIMETRE.picometres);
    let whole = u64::try_from(picometres)
        .ok()
        .filter(|_| picometres.is_integer());
    whole
        .map(|picometres| Scale { picometres })
        .ok_or_else(|| Error::input("the job's sizes are too fine or too large for a machine"))
}

pub(super) fn programs(plan: &Plan, tool: Tool) -> Result<Vec<Vec<u8>>> {
    let grid = plan.grid()?;
    let (job, scale, placements) = (grid.job(), scale_of(&grid)?, plan.placements_on(&grid)?);
    let program = |sheet: &[offcut_core::Placement]| {
        let (mut memory, mut text) = (vec![0; Program::memory_needed(sheet.len())], Vec::new());
        for line in Program::new(&job, sheet, tool, scale, &mut memory).map_err(Error::input)? {
            text.extend(line.bytes().chain([b'\n']));
        }
        Ok(text)
    };
    placements
        .chunk_by(|first, second| first.sheet == second.sheet)
        .map(program)
        .collect()
}
