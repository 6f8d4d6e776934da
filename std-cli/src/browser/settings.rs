//! The page's controls, as the library's settings and back.

use serde::{Deserialize, Serialize};

use crate::error::{Annotate, Result};
use crate::input::{ListOptions, setting_number};
use crate::model::{Job, Named, Objective, Prices, Rule, Units};
use crate::output::{RenderOptions, Rendering};
use crate::settings::{Choice, RuleSettings, Source, Texts, ToolKind, ToolSettings};

/// The band's name follows it.
const BAND_PRICE: &str = "band-price=";

/// The rules that hold only while the machine is a saw.
const SAW_RULES: &[&str] = &[
    "stages",
    "first-cut",
    "glass",
    "min-waste",
    "strip",
    "cut-through-defects",
    "recuts",
    "pile",
];

/// The rules that hold unless a setting `no-NAME` is ticked, each with its value in a job.
const USUALLY_TRUE: &[(&str, Holds)] = &[("rotation", |job| job.rotation)];
type Holds = fn(&Job) -> bool;

/// Each is named as the command's flag is, and holds the same text. Empty means the default.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Settings(pub Texts);

impl Settings {
    pub fn text(&self, name: &str) -> Option<String> {
        (self.0.get(name).filter(|text| !text.is_empty())).map(String::from)
    }

    /// Those that are set, and that the page shows.
    pub fn shown(&self, is_shown: impl Fn(&str) -> bool) -> Texts {
        let mut texts = self.0.clone();
        texts.retain(|name, text| is_shown(name) && !text.trim().is_empty());
        texts
    }

    fn choice<T: Named>(&self, name: &str) -> Result<Option<T>> {
        let choice = self
            .shown(|_| true)
            .in_units(Units::default())
            .value(name)?;
        Ok(choice.map(|Choice(choice)| choice))
    }

    pub fn units(&self) -> Result<Option<Units>> {
        self.choice("units")
    }

    pub fn objective(&self) -> Result<Option<Objective>> {
        self.choice("objective")
    }

    /// A glass cutting table counts as one.
    pub fn is_saw(&self) -> bool {
        self.text("guillotine").is_some()
    }

    pub fn rules(&self) -> Result<RuleSettings> {
        let is_saw = self.is_saw();
        let mut texts = self.shown(|name| is_saw || !SAW_RULES.contains(&name));
        for (name, _) in USUALLY_TRUE {
            texts.give(name, self.text(&format!("no-{name}")).map(|_| false));
        }
        RuleSettings::read(&texts.in_units(self.units()?.unwrap_or_default()))
    }

    pub fn list_options(&self) -> ListOptions {
        ListOptions {
            decimal: self.text("decimal"),
            finished_sizes: self.text("finished-sizes").is_some(),
            band_thickness: self.text("band-thickness"),
            oversize: self.text("oversize"),
            ..ListOptions::default()
        }
    }

    /// Every rule of a job, so that none is left over from the last.
    pub fn of_job(job: &Job) -> Self {
        let mut settings = Self::default();
        let (texts, is_usual) = (
            &mut settings.0,
            job.objective == Job::usual_objective(&job.stock),
        );
        RuleSettings::of(job).write(texts, job.units);
        for (name, holds) in USUALLY_TRUE {
            texts.set(&format!("no-{name}"), (!holds(job)).then_some("yes"));
        }
        texts.set("guillotine", job.is_guillotine().then_some("yes"));
        texts.set("name", job.name.as_ref());
        texts.set("objective", (!is_usual).then(|| job.objective.name()));
        texts.set("units", Some(job.units.name()));
        // A job's sizes are those that are cut.
        settings.set_allowances(ListOptions::default());
        settings.set_prices(&job.prices);
        settings
    }

    pub fn set_allowances(&mut self, list: ListOptions) {
        self.0
            .set("finished-sizes", list.finished_sizes.then_some("yes"));
        self.0.set("band-thickness", list.band_thickness);
        self.0.set("oversize", list.oversize);
    }

    /// Without the tool, which only a program needs. A wrong size of label stops only the labels.
    pub fn rendering(&self, plan_units: Units, is_for_labels: bool) -> Result<Rendering> {
        let (mut options, units) = (RenderOptions::default(), self.units()?.unwrap_or_default());
        (options.min_remnant, options.precision) =
            (self.text("min-remnant"), self.text("precision"));
        options.paper = self.text("paper");
        options.label_size = self.text("label-size").filter(|_| is_for_labels);
        Ok(options.rendering(units)?.for_plan_in(plan_units))
    }

    pub fn prices(&self) -> Result<Prices> {
        let texts = self.shown(|_| true);
        let rate = |name: &str| {
            let read = |text| {
                (setting_number(text).and_then(|number| Rule::Rate.apply(number)))
                    .map_err(|fault| fault.about(text).in_setting(name))
            };
            texts.get(name).map(read).transpose()
        };
        let mut prices = Prices {
            currency: self.text("currency"),
            cut: rate("cut-price")?,
            cut_length: rate("cut-length-price")?,
            ..Prices::default()
        };
        for name in texts.filled() {
            if let Some(band) = name.strip_prefix(BAND_PRICE) {
                (prices.bands).extend(rate(name)?.map(|price| (band.into(), price)));
            }
        }
        Ok(prices)
    }

    /// A price that is not stated stays as the shop has it.
    pub fn set_prices(&mut self, prices: &Prices) {
        self.0.give("currency", prices.currency.as_ref());
        self.0.give("cut-price", prices.cut);
        self.0.give("cut-length-price", prices.cut_length);
        for (band, price) in &prices.bands {
            self.0.set(&format!("{BAND_PRICE}{band}"), Some(price));
        }
    }

    /// The page keeps the settings of both kinds of tool, and shows those of one.
    pub fn tool(&self) -> Result<ToolSettings> {
        let kind = self.choice("tool")?.unwrap_or(ToolKind::Depth);
        let mut texts = self.shown(|name| kind.has(name));
        texts.set("tool", Some(kind.name()));
        let mut tool = ToolSettings::read(&texts.in_units(self.units()?.unwrap_or_default()))?;
        // The page keeps the depths of earlier plans' materials too.
        tool.depths
            .values_mut()
            .for_each(|depth| depth.may_be_unused = true);
        Ok(tool)
    }

    pub fn set_tool(&mut self, tool: &ToolSettings) {
        tool.write(&mut self.0, Units::default());
    }
}
