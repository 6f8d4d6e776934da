//! From files and flags to a job. The flags override the job's file, and that the shop's settings.

mod reading;
mod stock;

use crate::error::Result;
use crate::input::{ListOptions, flag_length};
use crate::model::{Direction, Edge, Job, Named, Objective, Preference, Rule, Stock, Units};
pub(crate) use reading::{Remark, doubts};

/// The flags that override a job. Lengths are text as on the command line.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(next_help_heading = "The job"))]
pub(crate) struct JobOptions {
    /// A size of sheet, how many are at hand and the cost of one, as in 2440x1220 or 8'x4':5:42.50
    #[cfg_attr(feature = "cli", arg(long, value_name = "WxH[:QUANTITY[:COST]]"))]
    pub sheet: Vec<String>,
    /// The width of a roll and the cost of a metre (a yard, in inches); may be repeated
    #[cfg_attr(
        feature = "cli",
        arg(long, value_name = "WIDTH[:COST]", allow_negative_numbers = true)
    )]
    pub roll: Vec<String>,
    /// bins (least cost of sheets), strip (least length or cost of roll) or knapsack (most value)
    #[cfg_attr(feature = "cli", arg(long, value_parser = Objective::named))]
    pub objective: Option<Objective>,
    /// mm, cm, m or in: the unit of the plan, and of every length that names none [default: mm]
    #[cfg_attr(feature = "cli", arg(long, value_parser = Units::named))]
    pub units: Option<Units>,
    /// The least gap between two parts
    #[cfg_attr(
        feature = "cli",
        arg(long, value_name = "LENGTH", allow_negative_numbers = true)
    )]
    pub kerf: Option<String>,
    /// The unusable margin on each edge
    #[cfg_attr(
        feature = "cli",
        arg(long, value_name = "LENGTH", allow_negative_numbers = true)
    )]
    pub trim: Option<String>,
    /// The margin on the left edge, in place of --trim
    #[cfg_attr(
        feature = "cli",
        arg(long, value_name = "LENGTH", allow_negative_numbers = true)
    )]
    pub trim_left: Option<String>,
    /// The margin on the right edge
    #[cfg_attr(
        feature = "cli",
        arg(long, value_name = "LENGTH", allow_negative_numbers = true)
    )]
    pub trim_right: Option<String>,
    /// The margin on the bottom edge, or at the start of a roll
    #[cfg_attr(
        feature = "cli",
        arg(long, value_name = "LENGTH", allow_negative_numbers = true)
    )]
    pub trim_bottom: Option<String>,
    /// The margin on the top edge, or at the end of a roll
    #[cfg_attr(
        feature = "cli",
        arg(long, value_name = "LENGTH", allow_negative_numbers = true)
    )]
    pub trim_top: Option<String>,
    /// Turn no part, unless its own row allows it
    #[cfg_attr(feature = "cli", arg(long))]
    pub no_rotation: bool,
    /// Let parts turn, unless their own row forbids it, whatever a file says
    #[cfg_attr(feature = "cli", arg(long, conflicts_with = "no_rotation"))]
    pub rotation: bool,
    /// Run every cut from edge to edge, as a panel saw does
    #[cfg_attr(feature = "cli", arg(long))]
    pub guillotine: bool,
    /// The most rounds of parallel cuts; implies --guillotine
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..)))]
    pub stages: Option<u32>,
    /// horizontal (rip) or vertical (cross): the way that stage 1 runs; implies --stages 3
    #[cfg_attr(feature = "cli", arg(long, value_name = "DIRECTION", value_parser = Direction::named))]
    pub first_cut: Option<Direction>,
    /// Allow any layout, as on a router, whatever a file says
    #[cfg_attr(feature = "cli", arg(long, conflicts_with_all = ["guillotine", "stages", "first_cut"]))]
    pub free_cuts: bool,
    /// balance, simple or remnant: what decides among plans of equal cost [default: balance]
    #[cfg_attr(feature = "cli", arg(long, value_name = "AIM", value_parser = Preference::named))]
    pub prefer: Option<Preference>,
    /// Take a list's sizes as those that are cut, whatever the settings say
    #[cfg_attr(feature = "cli", arg(long, conflicts_with = "finished_sizes"))]
    pub cut_sizes: bool,
    #[cfg_attr(feature = "cli", command(flatten))]
    pub list: ListOptions,
}

impl JobOptions {
    /// Overrides a job's rules, and its stock if these options name any. `objective` is the one
    /// that the job's file states; `listed` is stock to add.
    pub fn apply(
        &self,
        job: &mut Job,
        objective: Option<Objective>,
        listed: Vec<Stock>,
    ) -> Result<()> {
        let units = job.units;
        let length = |flag, text: &Option<String>| {
            let read = |text| flag_length(flag, text, units, Rule::Offset);
            text.as_deref().map(read).transpose()
        };
        job.kerf = length("--kerf", &self.kerf)?.unwrap_or(job.kerf);
        if let Some(trim) = length("--trim", &self.trim)? {
            job.set_trim(trim);
        }
        for (edge, flag, text) in [
            (Edge::Left, "--trim-left", &self.trim_left),
            (Edge::Right, "--trim-right", &self.trim_right),
            (Edge::Bottom, "--trim-bottom", &self.trim_bottom),
            (Edge::Top, "--trim-top", &self.trim_top),
        ] {
            job.trims
                .extend(length(flag, text)?.map(|trim| (edge, trim)));
        }

        job.rotation = (job.rotation || self.rotation) && !self.no_rotation;
        if self.free_cuts {
            job.allow_free_cuts();
        }
        job.guillotine |= self.guillotine;
        job.stages = self.stages.or(job.stages);
        job.first_cut = self.first_cut.or(job.first_cut);
        job.prefer = self.prefer.or(job.prefer);
        job.state_implied_rules();

        let sheets = self.sheet.iter().map(|text| stock::sheet(text, units));
        let rolls = self.roll.iter().map(|text| stock::roll(text, units));
        let named = sheets.chain(rolls).collect::<Result<Vec<_>>>()?;
        if !named.is_empty() {
            job.stock = named;
        }
        job.stock.extend(listed);
        job.objective = (self.objective)
            .or(self.roll.first().map(|_| Objective::Strip))
            .or(objective)
            .unwrap_or(Job::usual_objective(&job.stock));
        Ok(())
    }
}
