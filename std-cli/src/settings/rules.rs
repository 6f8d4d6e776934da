//! The rules of a job.

use std::collections::BTreeMap;

use super::overlay::overlay;
use super::values::{Choice, FirstCut, Margin, Stages, Switch};
use super::{StripSizes, Strips};
use crate::diagnostic::JobRow;
use crate::error::{Annotate, Code, Error, Result};
use crate::model::{ANY_STAGES, Decimal, Edge, Job, Part, Preference, Recuts, StripLimits};

overlay! {
    /// Each field is as in [`Job`].
    RuleSettings {
        kerf: Option<Margin>,
        trim: Option<Margin>,
        trims: BTreeMap<Edge, Margin>,
        defect_margin: Option<Margin>,
        rotation: Option<bool>,
        guillotine: Option<bool>,
        stages: Option<Stages>,
        first_cut: Option<Choice<FirstCut>>,
        /// It gives the rules of the saw other defaults: those of [`Job::set_glass_rules`].
        glass: Option<bool>,
        min_waste: Option<Margin>,
        strips: Strips,
        cut_through_defects: Option<Switch>,
        recuts: Option<Choice<Recuts>>,
        pile: Option<Switch>,
        prefer: Option<Choice<Preference>>,
    }
}

impl RuleSettings {
    /// A trim for all edges replaces those for single edges below. Free cuts and `glass` each
    /// replace the saw's rules.
    pub fn over(self, mut below: Self) -> Self {
        if self.trim.is_some() {
            below.trims.clear();
        }
        if self.guillotine == Some(false) || self.glass == Some(true) {
            (below.stages, below.first_cut, below.glass) = Default::default();
            (below.min_waste, below.strips, below.recuts) = Default::default();
            (below.cut_through_defects, below.pile) = Default::default();
        }
        if self.stages.is_some() || self.first_cut.is_some() || self.saw_rule().is_some() {
            below.guillotine = None;
        }
        self.or(below)
    }

    /// The first that is set of the rules that only a saw has.
    fn saw_rule(&self) -> Option<&'static str> {
        let rules = [
            (self.stages.is_some_and(|most| most.0.is_some()), "stages"),
            (
                self.first_cut.is_some_and(|way| way.0.0.is_some()),
                "first_cut",
            ),
            (self.glass == Some(true), "glass"),
            (
                self.min_waste.is_some_and(|least| !least.0.is_zero()),
                "min_waste",
            ),
            (self.strips.has_limits(), "strips"),
            (
                self.cut_through_defects == Some(Switch(false)),
                "cut_through_defects",
            ),
            (
                self.recuts.is_some_and(|recuts| recuts.0 != Recuts::Trim),
                "recuts",
            ),
            (self.pile == Some(Switch(true)), "pile"),
        ];
        rules.into_iter().find(|rule| rule.0).map(|rule| rule.1)
    }

    /// Refuses free cuts beside a rule that only a saw has, or beside a sequence of these parts.
    pub fn check(&self, parts: &[Part]) -> Result<()> {
        if self.guillotine != Some(false) {
            return Ok(());
        }
        let conflict = |rule| {
            let fault = format!("`{rule}` needs guillotine cuts, and `guillotine` is false");
            Error::new(Code::Conflict, fault).advise("leave out one of them")
        };
        let in_sequence = parts.iter().position(|part| part.sequence.is_some());
        let of_part = in_sequence.map(|index| conflict("sequence").in_row(JobRow::Part(index)));
        self.saw_rule()
            .map(conflict)
            .or(of_part)
            .map_or(Ok(()), Err)
    }

    /// The rules of a job that differ from the defaults.
    pub fn of(job: &Job) -> Self {
        let margin = |length: Decimal| Margin(length, job.units);
        let unless_zero = |length: Decimal| (!length.is_zero()).then(|| margin(length));
        // Beside `glass`, a rule that is left out has another default.
        let is_glass = job.is_glass;
        let sizes =
            |limits: &StripLimits| StripSizes(unless_zero(limits.min), limits.max.map(margin));
        let lacks_stages = job.strips.len() < 2;
        Self {
            glass: is_glass.then_some(true),
            min_waste: (is_glass || !job.min_waste.is_zero()).then(|| margin(job.min_waste)),
            strips: Strips::listed(job.strips.iter().map(sizes), is_glass && lacks_stages),
            cut_through_defects: (is_glass || !job.cut_through_defects)
                .then_some(Switch(job.cut_through_defects)),
            recuts: (is_glass || job.recuts != Recuts::Trim).then_some(Choice(job.recuts)),
            pile: (is_glass || job.pile).then_some(Switch(job.pile)),
            kerf: unless_zero(job.kerf),
            trim: unless_zero(job.trim),
            trims: (job.trims.iter())
                .map(|(&edge, &trim)| (edge, margin(trim)))
                .collect(),
            rotation: (!job.rotation).then_some(false),
            guillotine: job.guillotine.then_some(true),
            defect_margin: job.defect_margin.map(margin),
            stages: (is_glass || job.stages.is_some()).then(|| Stages(job.stage_limit())),
            first_cut: (is_glass || job.first_cut.is_some())
                .then_some(Choice(FirstCut(job.first_cut))),
            prefer: job.prefer.map(Choice),
        }
    }

    /// Gives a new job these rules, those that they imply, and the defaults for the rest.
    pub fn apply(self, job: &mut Job) {
        let Self {
            kerf,
            trim,
            trims,
            defect_margin,
            rotation,
            guillotine,
            stages,
            first_cut,
            glass,
            min_waste,
            strips,
            cut_through_defects,
            recuts,
            pile,
            prefer,
        } = self;
        let units = job.units;
        let length = |margin: Margin| margin.in_units(units);
        job.kerf = kerf.map(length).unwrap_or_default();
        job.trim = trim.map(length).unwrap_or_default();
        job.trims = (trims.into_iter())
            .map(|(edge, trim)| (edge, length(trim)))
            .collect();
        job.rotation = rotation.unwrap_or(true);
        job.defect_margin = defect_margin.map(length);
        job.guillotine = guillotine.unwrap_or(stages.is_some() || first_cut.is_some());
        if glass == Some(true) {
            job.set_glass_rules();
        }
        job.first_cut = first_cut.map_or(job.first_cut, |Choice(FirstCut(way))| way);
        // A first cut or glass without a limit would imply three stages.
        let any = (job.first_cut.is_some() || job.is_glass).then_some(ANY_STAGES);
        job.stages = stages.map_or(job.stages, |Stages(most)| most.or(any));
        job.min_waste = min_waste.map_or(job.min_waste, length);
        strips.apply(&mut job.strips, units);
        job.cut_through_defects = cut_through_defects.map_or(job.cut_through_defects, |it| it.0);
        job.recuts = recuts.map_or(job.recuts, |choice| choice.0);
        job.pile = pile.map_or(job.pile, |switch| switch.0);
        job.prefer = prefer.map(|choice| choice.0);
        job.state_implied_rules();
    }
}
