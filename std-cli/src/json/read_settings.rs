//! Reads a shop's settings: the rules and stock of a job, and a tool.

use offcut_core::toolpath::Tool;

use super::from_toml::Translation;
use super::node::{Node, Origin};
use super::read_job::{Draft, SHARED_FIELDS};
use crate::error::Result;
use crate::input::{ListOptions, flag_size};
use crate::model::{Decimal, Job, Named, Rule, Units};
use crate::output::{ToolKind, ToolOptions};

/// What a shop states once, for all its jobs.
#[derive(Clone, Debug, Default)]
pub(crate) struct ShopSettings {
    /// The unit of its own lengths and of the shop's cut lists, if it states one.
    pub units: Option<Units>,
    /// Kept, so that each length is converted just once, from the unit that it is written in.
    text: Option<Translation>,
    tool: ToolOptions,
    /// Its banding and oversize, which are for lists alone: a job's sizes are those that are cut.
    list: ListOptions,
}

impl ShopSettings {
    pub fn from_toml(text: &str) -> Result<Self> {
        let text = Translation::of(text)?;
        let root = root(&text, Units::default(), Units::default())?;
        let units = root.field("units")?.optional(Node::choice)?;
        let (_, tool, list) = read(&text, units.unwrap_or_default(), Units::Millimetres)?;
        let text = Some(text);
        Ok(Self {
            units,
            text,
            tool,
            list,
        })
    }

    /// Whether its bare numbers are millimetres only for want of a stated unit.
    pub fn lacks_units(&self) -> bool {
        self.text.is_some() && self.units.is_none()
    }

    /// A job without parts, in these units.
    pub fn job(&self, units: Units) -> Result<Job> {
        match &self.text {
            Some(text) => Ok(read(text, self.units.unwrap_or_default(), units)?.0),
            None => Ok(empty_job(units)),
        }
    }

    /// How the shop reads a cut list, with `flags` on top.
    pub fn list_options(&self, flags: &ListOptions) -> ListOptions {
        let (flags, shop) = (flags.clone(), self.list.clone());
        ListOptions {
            finished_sizes: flags.finished_sizes || shop.finished_sizes,
            band_thickness: flags.band_thickness.or(shop.band_thickness),
            oversize: flags.oversize.or(shop.oversize),
            ..flags
        }
    }

    /// The shop's tool, with `flags` on top. If they name another kind of tool, they stand alone.
    pub fn tool(&self, flags: &ToolOptions) -> ToolOptions {
        let (flags, shop) = (flags.clone(), self.tool.clone());
        if flags
            .named_kind()
            .zip(shop.named_kind())
            .is_some_and(|(first, second)| first != second)
        {
            return flags;
        }
        ToolOptions {
            tool: flags.tool.or(shop.tool),
            feed: flags.feed.or(shop.feed),
            power: flags.power.or(shop.power),
            pierce: flags.pierce.or(shop.pierce),
            depth: flags.depth.or(shop.depth),
            passes: flags.passes.or(shop.passes),
            safe_height: flags.safe_height.or(shop.safe_height),
            plunge_feed: flags.plunge_feed.or(shop.plunge_feed),
            spindle: flags.spindle.or(shop.spindle),
            tabs: flags.tabs.or(shop.tabs),
            skin: flags.skin.or(shop.skin),
            ramp: flags.ramp.or(shop.ramp),
            start_height: flags.start_height.or(shop.start_height),
            lead_in: flags.lead_in.or(shop.lead_in),
            dynamic_power: flags.dynamic_power || shop.dynamic_power,
            air: flags.air || shop.air,
        }
    }
}

fn empty_job(units: Units) -> Job {
    Job {
        units,
        ..Job::new(Vec::new(), Vec::new())
    }
}

fn root(text: &Translation, written: Units, wanted: Units) -> Result<Node<'_>> {
    Ok(Node::root(&text.json)?.of_settings(Origin {
        text,
        written,
        wanted,
    }))
}

/// Everything in the settings, with lengths in the units that are `wanted`.
fn read(
    text: &Translation,
    written: Units,
    wanted: Units,
) -> Result<(Job, ToolOptions, ListOptions)> {
    let root = root(text, written, wanted)?;
    let ([_, tool, finished_sizes, band_thickness, oversize], shared) = root.fields_and(
        [
            "units",
            "tool",
            "finished_sizes",
            "band_thickness",
            "oversize",
        ],
        SHARED_FIELDS,
    )?;
    let mut draft = Draft::new(empty_job(wanted));
    draft.read_shared(shared)?;
    convert_roll_costs(&mut draft.job, written);
    let margin = |node: &Node| length_as_flag(node, Rule::Offset, wanted);
    let list = ListOptions {
        finished_sizes: finished_sizes.stated(Node::flag)?.unwrap_or_default(),
        band_thickness: band_thickness.stated(margin)?,
        oversize: oversize.stated(margin)?,
        ..ListOptions::default()
    };
    let tool = tool.stated(|node| self::tool(node, written, wanted))?;
    Ok((draft.job, tool.unwrap_or_default(), list))
}

/// From the cost of a metre to that of a yard, or back.
fn convert_roll_costs(job: &mut Job, written: Units) {
    let [from, to] = [written, job.units].map(|units| units.priced_length() * units.millimetres());
    for stock in (job.stock.iter_mut()).filter(|stock| stock.height.is_none() && from != to) {
        stock.cost = stock.cost.map(|cost| (cost * to / from).round_dp(6));
    }
}

fn length_as_flag(node: &Node, rule: Rule, units: Units) -> Result<String> {
    Ok(format!("{}{}", node.length(rule)?, units.symbol()))
}

fn tool(node: &Node, written: Units, units: Units) -> Result<ToolOptions> {
    let [
        kind,
        feed,
        power,
        pierce,
        depth,
        passes,
        safe_height,
        plunge_feed,
        spindle,
        tabs,
        skin,
        ramp,
        start_height,
        lead_in,
        dynamic_power,
        air,
    ] = node.fields([
        "kind",
        "feed",
        "power",
        "pierce",
        "depth",
        "passes",
        "safe_height",
        "plunge_feed",
        "spindle",
        "tabs",
        "skin",
        "ramp",
        "start_height",
        "lead_in",
        "dynamic_power",
        "air",
    ])?;
    let within = |least: u32, most: u32| {
        move |node: &Node| match node.decimal()? {
            number if (Decimal::from(least)..=most.into()).contains(&number) => Ok(number),
            _ => Err(node.wrong(format_args!("must be {least} to {most}"))),
        }
    };
    let whole = |least, most| move |node: &Node| within(least, most)(node).and(node.whole());
    let length = |node: &Node| length_as_flag(node, Rule::Side, units);
    let size = |node: &Node| match node.text() {
        Ok(text) if length(node).is_err() => {
            let sides = flag_size("--tabs", &text, written, Rule::Side);
            let [length, height] = sides.map_err(|error| node.fault(error))?;
            Ok(format!("{length}x{height}{}", written.symbol()))
        }
        _ => length(node),
    };
    let kind: ToolKind = kind.required(Node::choice)?;
    let tool = ToolOptions {
        tool: Some(kind.name().into()),
        feed: feed.optional(whole(1, Tool::MOST))?,
        power: power.optional(whole(1, Tool::MOST))?,
        pierce: pierce
            .optional(within(0, 60))?
            .map(|seconds| seconds.as_f64()),
        depth: depth.optional(length)?,
        passes: passes.optional(whole(1, 100))?,
        safe_height: safe_height.optional(length)?,
        plunge_feed: plunge_feed.optional(whole(1, Tool::MOST))?,
        spindle: spindle.optional(whole(0, Tool::MOST))?,
        tabs: tabs.optional(size)?,
        skin: skin.optional(length)?,
        ramp: ramp.optional(length)?,
        start_height: start_height.optional(length)?,
        lead_in: lead_in.optional(length)?,
        dynamic_power: dynamic_power.optional(Node::flag)?.unwrap_or(false),
        air: air.optional(Node::flag)?.unwrap_or(false),
    };
    // The depth may be left to each job's flags.
    let mut whole = tool.clone();
    if kind == ToolKind::Depth {
        whole.depth.get_or_insert("1000mm".into());
    }
    whole.tool(units).map_err(|error| node.fault(error))?;
    Ok(tool)
}
