//! The flags that override a job's stock and rules.

use crate::input::ListOptions;
use crate::job_options::JobOptions;
use crate::model::{Named, Objective, Units};
use crate::settings::{Strips, Texts};

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "The job")]
pub(super) struct RuleFlags {
    /// The title of the pages and the labels
    #[arg(long, value_name = "TEXT")]
    name: Option<String>,
    /// A size of sheet, how many are at hand and the cost of one, as in 2440x1220 or 8'x4':5:42.50
    #[arg(long, value_name = "WxH[:QUANTITY[:COST]]")]
    sheet: Vec<String>,
    /// The width of a roll, its length if it has an end, and the cost of a metre (a yard, in inches); may be repeated
    #[arg(
        long,
        value_name = "WIDTH[xLENGTH][:COST]",
        allow_negative_numbers = true
    )]
    roll: Vec<String>,
    /// The length of a bar, how many are at hand and the cost of one, as in 4800 or 8':12:6.50
    #[arg(
        long,
        value_name = "LENGTH[:QUANTITY[:COST]]",
        allow_negative_numbers = true
    )]
    bar: Vec<String>,
    /// bins (least cost of sheets), strip (least length or cost of roll) or knapsack (most value)
    #[arg(long, value_parser = Objective::named)]
    objective: Option<Objective>,
    /// mm, cm, m or in: the unit of the plan and of every length that names none; a job in other units is converted [default: mm]
    #[arg(long, value_parser = Units::named)]
    units: Option<Units>,
    /// The least gap between two parts
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true)]
    kerf: Option<String>,
    /// The unusable margin on each edge
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true)]
    trim: Option<String>,
    /// The margin on the left edge, in place of --trim
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true)]
    trim_left: Option<String>,
    /// The margin on the right edge
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true)]
    trim_right: Option<String>,
    /// The margin on the bottom edge, or at the start of a roll
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true)]
    trim_bottom: Option<String>,
    /// The margin on the top edge, or at the end of a roll
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true)]
    trim_top: Option<String>,
    /// The least gap between a part and a defect [default: the tool's width if G-code is written, else 0]
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true)]
    defect_margin: Option<String>,
    /// Turn no part, unless its own row allows it
    #[arg(long)]
    no_rotation: bool,
    /// Let parts turn, unless their own row forbids it, whatever a file says
    #[arg(long, conflicts_with = "no_rotation")]
    rotation: bool,
    /// Run every cut from edge to edge, as a panel saw does
    #[arg(long)]
    guillotine: bool,
    /// The most rounds of parallel cuts, or `any`; implies --guillotine
    #[arg(long, value_name = "N")]
    stages: Option<String>,
    /// horizontal (rip), vertical (cross) or either: the way that stage 1 runs; the first two imply --stages 3
    #[arg(long, value_name = "DIRECTION")]
    first_cut: Option<String>,
    /// The rules of a glass cutting table: --first-cut vertical --stages 3 --min-waste 20mm --strip 1:100mm:3500mm --strip 2:100mm --no-cut-through-defects --recuts one --pile; each can be overridden
    #[arg(long)]
    glass: bool,
    /// Do not cut as glass, whatever a file says; rules that it states singly still hold
    #[arg(long, conflicts_with = "glass")]
    no_glass: bool,
    /// No piece of waste is narrower than this; implies --guillotine, as do the rules below
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true)]
    min_waste: Option<String>,
    /// The least and the most size, across that stage's cuts, of each piece that holds a part; may be repeated
    #[arg(long, value_name = "STAGE:MIN[:MAX]")]
    strip: Vec<String>,
    /// Let no cut cross a defect
    #[arg(long)]
    no_cut_through_defects: bool,
    /// Let cuts cross defects, whatever --glass or a file says
    #[arg(long, conflicts_with = "no_cut_through_defects")]
    cut_through_defects: bool,
    /// What a piece may get after the last stage: trim (any cuts, if it holds one part), one (a single cut) or none [default: trim]
    #[arg(long, value_name = "RULE")]
    recuts: Option<String>,
    /// Take each material's sheets in the order listed, and charge the last only up to its last strip
    #[arg(long)]
    pile: bool,
    /// Take any sheet, whatever --glass or a file says
    #[arg(long, conflicts_with = "pile")]
    no_pile: bool,
    /// Allow any layout, as on a router, whatever a file says
    #[arg(long, conflicts_with_all = ["guillotine", "stages", "first_cut", "glass", "min_waste", "strip", "no_cut_through_defects", "recuts", "pile"])]
    free_cuts: bool,
    /// balance, simple or remnant: what decides among plans of equal cost [default: balance]
    #[arg(long, value_name = "AIM")]
    prefer: Option<String>,
    /// Take a list's sizes as those that are cut, whatever the settings say
    #[arg(long, conflicts_with = "finished_sizes")]
    cut_sizes: bool,
    #[command(flatten)]
    list: ListOptions,
}

impl From<RuleFlags> for JobOptions {
    fn from(flags: RuleFlags) -> Self {
        let mut rules = Texts::default();
        rules.give("kerf", flags.kerf);
        rules.give("trim", flags.trim);
        rules.give("trim-left", flags.trim_left);
        rules.give("trim-right", flags.trim_right);
        rules.give("trim-bottom", flags.trim_bottom);
        rules.give("trim-top", flags.trim_top);
        rules.give("rotation", flags.rotation.then_some(true));
        rules.give("rotation", flags.no_rotation.then_some(false));
        rules.give("guillotine", flags.guillotine.then_some(true));
        rules.give("guillotine", flags.free_cuts.then_some(false));
        rules.give("defect-margin", flags.defect_margin);
        rules.give("stages", flags.stages);
        rules.give("first-cut", flags.first_cut);
        rules.give("glass", flags.glass.then_some(true));
        rules.give("glass", flags.no_glass.then_some(false));
        rules.give("min-waste", flags.min_waste);
        let strips = (!flags.strip.is_empty()).then(|| flags.strip.join(Strips::SEPARATOR));
        rules.give("strip", strips);
        let crosses = "cut-through-defects";
        rules.give(crosses, flags.cut_through_defects.then_some(true));
        rules.give(crosses, flags.no_cut_through_defects.then_some(false));
        rules.give("recuts", flags.recuts);
        rules.give("pile", flags.pile.then_some(true));
        rules.give("pile", flags.no_pile.then_some(false));
        rules.give("prefer", flags.prefer);
        Self {
            name: flags.name,
            sheets: flags.sheet,
            rolls: flags.roll,
            bars: flags.bar,
            objective: flags.objective,
            units: flags.units,
            rules,
            cut_sizes: flags.cut_sizes,
            list: flags.list,
            values: Default::default(),
        }
    }
}
