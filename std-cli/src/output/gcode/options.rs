//! The tool's settings.

use std::ops::RangeInclusive;

use offcut_core::toolpath::{Setup, Tool};

use crate::error::{Error, Result};
use crate::input::{flag_length, flag_size};
use crate::model::{Decimal, Named, Rule, Units};
use crate::output::tool_kind::ToolKind;
use crate::wording::excerpt;

const MOST_PASSES: u32 = 100;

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
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MOST_PASSES))))]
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
    /// Leave bridges that hold every part; a beam's have the sheet's height
    #[cfg_attr(feature = "cli", arg(long, value_name = "LENGTHxHEIGHT"))]
    pub tabs: Option<String>,
    /// Depth: leave this much until the whole sheet is cut down to it, then cut it through
    #[cfg_attr(feature = "cli", arg(long, value_name = "LENGTH"))]
    pub skin: Option<String>,
    /// Depth: go down along a slope of this length
    #[cfg_attr(feature = "cli", arg(long, value_name = "LENGTH"))]
    pub ramp: Option<String>,
    /// Depth: go to this height before the first move [default: stay at the height it is at]
    #[cfg_attr(feature = "cli", arg(long, value_name = "LENGTH"))]
    pub start_height: Option<String>,
    /// Beam: pierce in the waste, this far from the cut
    #[cfg_attr(feature = "cli", arg(long, value_name = "LENGTH"))]
    pub lead_in: Option<String>,
    /// Beam: let the power follow the speed (M4)
    #[cfg_attr(feature = "cli", arg(long))]
    pub dynamic_power: bool,
    /// Beam: turn the air assist on (M8)
    #[cfg_attr(feature = "cli", arg(long))]
    pub air: bool,
}

impl ToolOptions {
    pub(crate) fn tool(&self, units: Units) -> Result<Setup> {
        self.tool_after(None, units)
    }

    /// Options that do not name a tool change the earlier one, if there is one.
    pub(crate) fn tool_after(&self, earlier: Option<Setup>, units: Units) -> Result<Setup> {
        let mut setup = match earlier.filter(|_| !self.names_tool()) {
            Some(earlier) => earlier,
            None => Setup::new(self.default_tool(units)?),
        };
        let length = |flag, text: &Option<String>, setting: &mut u32| {
            text.iter().try_for_each(|text| {
                micrometres(flag, text, units, Rule::Offset).map(|count| *setting = count)
            })
        };
        match &mut setup.tool {
            Tool::Beam {
                power,
                feed,
                pierce_milliseconds,
            } => {
                self.refuse_foreign(ToolKind::Beam)?;
                count("--feed", self.feed, 1..=Tool::MOST, feed)?;
                count("--power", self.power, 1..=Tool::MOST, power)?;
                *pierce_milliseconds = self.pierce_milliseconds()?.unwrap_or(*pierce_milliseconds);
            }
            Tool::Depth {
                spindle,
                feed,
                plunge_feed,
                safe_micrometres,
                passes,
                ..
            } => {
                self.refuse_foreign(ToolKind::Depth)?;
                count("--feed", self.feed, 1..=Tool::MOST, feed)?;
                count(
                    "--plunge-feed",
                    self.plunge_feed,
                    1..=Tool::MOST,
                    plunge_feed,
                )?;
                count("--spindle", self.spindle, 0..=Tool::MOST, spindle)?;
                count("--passes", self.passes, 1..=MOST_PASSES, passes)?;
                if let Some(text) = &self.safe_height {
                    *safe_micrometres = micrometres("--safe-height", text, units, Rule::Side)?;
                }
            }
            _ => {
                return Err(Error::input(
                    "the last tool is of an unknown kind; see --tool",
                ));
            }
        }
        length("--skin", &self.skin, &mut setup.skin_micrometres)?;
        length("--ramp", &self.ramp, &mut setup.ramp_micrometres)?;
        length(
            "--start-height",
            &self.start_height,
            &mut setup.start_height_micrometres,
        )?;
        length("--lead-in", &self.lead_in, &mut setup.lead_in_micrometres)?;
        if let Some(text) = &self.tabs {
            [setup.tab_length_micrometres, setup.tab_height_micrometres] =
                tabs(text, setup.tool, units)?;
        }
        setup.dynamic_power |= self.dynamic_power;
        setup.air |= self.air;
        refuse_conflicts(&setup)
            .map(|()| setup)
            .map_err(Error::input)
    }

    pub(crate) fn names_tool(&self) -> bool {
        self.tool.is_some() || self.depth.is_some()
    }

    fn default_tool(&self, units: Units) -> Result<Tool> {
        let feed = self.feed.unwrap_or(1000);
        match (self.kind()?, &self.depth) {
            (ToolKind::Beam, _) => Ok(Tool::Beam {
                power: 1000,
                feed,
                pierce_milliseconds: 0,
            }),
            (ToolKind::Depth, None) => Err(Error::input("the depth tool needs --depth")),
            (ToolKind::Depth, Some(depth)) => Ok(Tool::Depth {
                spindle: 12_000,
                feed,
                plunge_feed: feed.div_ceil(3),
                safe_micrometres: 5000,
                depth_micrometres: micrometres("--depth", depth, units, Rule::Side)?,
                passes: 1,
            }),
        }
    }

    fn refuse_foreign(&self, kind: ToolKind) -> Result<()> {
        let flags = [
            ("--power", self.power.is_some(), ToolKind::Beam),
            ("--pierce", self.pierce.is_some(), ToolKind::Beam),
            ("--lead-in", self.lead_in.is_some(), ToolKind::Beam),
            ("--dynamic-power", self.dynamic_power, ToolKind::Beam),
            ("--air", self.air, ToolKind::Beam),
            ("--depth", self.depth.is_some(), ToolKind::Depth),
            ("--passes", self.passes.is_some(), ToolKind::Depth),
            ("--safe-height", self.safe_height.is_some(), ToolKind::Depth),
            (
                "--start-height",
                self.start_height.is_some(),
                ToolKind::Depth,
            ),
            ("--plunge-feed", self.plunge_feed.is_some(), ToolKind::Depth),
            ("--spindle", self.spindle.is_some(), ToolKind::Depth),
            ("--skin", self.skin.is_some(), ToolKind::Depth),
            ("--ramp", self.ramp.is_some(), ToolKind::Depth),
        ];
        match flags
            .iter()
            .find(|&&(_, is_given, owner)| is_given && owner != kind)
        {
            Some((flag, ..)) => Err(Error::input(format_args!(
                "{flag} is not a setting of the {} tool; see --tool",
                kind.name()
            ))),
            None => Ok(()),
        }
    }

    fn pierce_milliseconds(&self) -> Result<Option<u32>> {
        match self.pierce {
            Some(seconds) if !(0.0..=60.0).contains(&seconds) => Err(Error::input(format_args!(
                "--pierce: `{seconds}` must be 0 to 60 seconds"
            ))),
            seconds => Ok(seconds.map(|seconds| (seconds * 1000.0).round() as u32)),
        }
    }
}

fn refuse_conflicts(setup: &Setup) -> Result<(), &'static str> {
    match setup.tool {
        Tool::Beam {
            pierce_milliseconds: 1..,
            ..
        } if setup.dynamic_power => Err(
            "--pierce cannot go with --dynamic-power, which gives no power to a beam that stands",
        ),
        Tool::Depth {
            depth_micrometres, ..
        } if setup.skin_micrometres >= depth_micrometres => Err("--skin must be less than --depth"),
        Tool::Depth {
            depth_micrometres, ..
        } if setup.tab_height_micrometres >= depth_micrometres => {
            Err("--tabs: the height must be less than --depth")
        }
        _ => Ok(()),
    }
}

fn count(
    flag: &str,
    given: Option<u32>,
    range: RangeInclusive<u32>,
    setting: &mut u32,
) -> Result<()> {
    *setting = given.unwrap_or(*setting);
    match range.contains(setting) {
        true => Ok(()),
        false => Err(Error::input(format_args!(
            "{flag}: `{setting}` must be {} to {}",
            range.start(),
            range.end()
        ))),
    }
}

/// The length and the height. A beam cuts through or not at all, so it needs and has no height.
fn tabs(text: &str, tool: Tool, units: Units) -> Result<[u32; 2]> {
    let is_beam = matches!(tool, Tool::Beam { .. });
    if flag_length("--tabs", text, units, Rule::Offset).is_ok() {
        let length = micrometres("--tabs", text, units, Rule::Offset)?;
        return match is_beam || length == 0 {
            true => Ok([length, 0]),
            false => Err(Error::input(format_args!(
                "--tabs: `{}` needs a height too, as in 10x3",
                excerpt(text)
            ))),
        };
    }
    let sides = flag_size("--tabs", text, units, Rule::Side)?;
    let [length, height] = sides.map(|side| in_micrometres("--tabs", text, side, units));
    Ok([length?, if is_beam { 0 } else { height? }])
}

fn micrometres(flag: &str, text: &str, units: Units, rule: Rule) -> Result<u32> {
    in_micrometres(flag, text, flag_length(flag, text, units, rule)?, units)
}

fn in_micrometres(flag: &str, text: &str, length: Decimal, units: Units) -> Result<u32> {
    let count = u32::try_from((length * units.millimetres() * Decimal::ONE_THOUSAND).round());
    let is_allowed = |count: &u32| length.is_zero() || (1..=Tool::MOST).contains(count);
    (count.ok().filter(is_allowed)).ok_or_else(|| {
        Error::input(format_args!(
            "{flag}: `{}` must be 0.001 to 1000 mm",
            excerpt(text)
        ))
    })
}
