//! The page's controls, as the library's options and back.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::input::ListOptions;
use crate::job_options::JobOptions;
use crate::model::{Decimal, Edge, Job, Named};
use crate::output::{RenderOptions, ToolOptions};
use crate::wording::excerpt;

/// Each is named as the command's flag is, and holds the same text. Empty means the default.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Settings(BTreeMap<String, String>);

impl Settings {
    pub fn text(&self, name: &str) -> Option<String> {
        let text = self.0.get(name)?.trim();
        (!text.is_empty()).then(|| text.into())
    }

    fn is_on(&self, name: &str) -> bool {
        self.text(name).is_some()
    }

    fn parsed<T>(
        &self,
        name: &str,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>> {
        let parse = |text: String| {
            let fault = |why| Error::input(format_args!("--{name}: `{}` {why}", excerpt(&text)));
            parse(&text).map_err(fault)
        };
        self.text(name).map(parse).transpose()
    }

    fn number<T: FromStr>(&self, name: &str) -> Result<Option<T>> {
        self.parsed(name, |text| {
            text.parse()
                .map_err(|_| "is not a plain number, or is out of range".into())
        })
    }

    fn set(&mut self, name: &str, value: Option<impl ToString>) {
        let text = value.as_ref().map(ToString::to_string);
        self.0.insert(name.into(), text.unwrap_or_default());
    }

    pub fn job_options(&self) -> Result<JobOptions> {
        let is_saw = self.is_on("guillotine");
        Ok(JobOptions {
            objective: self.parsed("objective", Named::named)?,
            units: self.parsed("units", Named::named)?,
            kerf: self.text("kerf"),
            trim: self.text("trim"),
            trim_left: self.text("trim-left"),
            trim_right: self.text("trim-right"),
            trim_bottom: self.text("trim-bottom"),
            trim_top: self.text("trim-top"),
            no_rotation: self.is_on("no-rotation"),
            guillotine: is_saw,
            // The page hides these two for a router.
            stages: self.number("stages")?.filter(|_| is_saw),
            first_cut: self.parsed("first-cut", Named::named)?.filter(|_| is_saw),
            prefer: self.parsed("prefer", Named::named)?,
            list: ListOptions {
                decimal: self.text("decimal"),
                finished_sizes: self.is_on("finished-sizes"),
                band_thickness: self.text("band-thickness"),
                oversize: self.text("oversize"),
                ..ListOptions::default()
            },
            ..JobOptions::default()
        })
    }

    /// Every rule of a job, so that none is left over from the last.
    pub fn of_job(job: &Job) -> Self {
        let mut settings = Self::default();
        let length = |length: Decimal| Some(length.normalize()).filter(|length| !length.is_zero());
        let is_usual = job.objective == Job::usual_objective(&job.stock);
        settings.set("name", job.name.as_ref());
        settings.set("objective", (!is_usual).then(|| job.objective.name()));
        settings.set("units", Some(job.units.name()));
        settings.set("kerf", length(job.kerf));
        settings.set("trim", length(job.trim));
        for edge in Edge::ALL {
            settings.set(&format!("trim-{}", edge.name()), job.trims.get(&edge));
        }
        settings.set("no-rotation", (!job.rotation).then_some("yes"));
        let is_saw = job.guillotine || job.stage_limit().is_some();
        settings.set("guillotine", is_saw.then_some("yes"));
        settings.set("stages", job.stages);
        settings.set("first-cut", job.first_cut.map(Named::name));
        settings.set("prefer", job.prefer.map(Named::name));
        // A job's sizes are those that are cut.
        settings.set_allowances(ListOptions::default());
        settings
    }

    pub fn set_allowances(&mut self, list: ListOptions) {
        self.set("finished-sizes", list.finished_sizes.then_some("yes"));
        self.set("band-thickness", list.band_thickness);
        self.set("oversize", list.oversize);
    }

    pub fn render_options(&self) -> RenderOptions {
        RenderOptions {
            min_remnant: self.text("min-remnant"),
            paper: self.text("paper"),
            ..RenderOptions::default()
        }
    }

    /// The page keeps the settings of both kinds of tool, and shows those of one.
    pub fn tool(&self) -> Result<ToolOptions> {
        let kind = self.text("tool").unwrap_or("depth".into());
        let own = match &*kind {
            "beam" => ToolOptions {
                power: self.number("power")?,
                pierce: self.number("pierce")?,
                lead_in: self.text("lead-in"),
                dynamic_power: self.is_on("dynamic-power"),
                air: self.is_on("air"),
                ..ToolOptions::default()
            },
            _ => ToolOptions {
                depth: self.text("depth"),
                passes: self.number("passes")?,
                safe_height: self.text("safe-height"),
                plunge_feed: self.number("plunge-feed")?,
                spindle: self.number("spindle")?,
                ramp: self.text("ramp"),
                skin: self.text("skin"),
                start_height: self.text("start-height"),
                ..ToolOptions::default()
            },
        };
        Ok(ToolOptions {
            tool: Some(kind),
            feed: self.number("feed")?,
            tabs: self.text("tabs"),
            ..own
        })
    }

    pub fn set_tool(&mut self, tool: ToolOptions) {
        self.set("tool", tool.named_kind().map(Named::name));
        self.set("feed", tool.feed);
        self.set("power", tool.power);
        self.set("pierce", tool.pierce);
        self.set("lead-in", tool.lead_in);
        self.set("depth", tool.depth);
        self.set("passes", tool.passes);
        self.set("safe-height", tool.safe_height);
        self.set("plunge-feed", tool.plunge_feed);
        self.set("spindle", tool.spindle);
        self.set("ramp", tool.ramp);
        self.set("skin", tool.skin);
        self.set("tabs", tool.tabs);
        self.set("start-height", tool.start_height);
        self.set("dynamic-power", tool.dynamic_power.then_some("yes"));
        self.set("air", tool.air.then_some("yes"));
    }
}
