//! The rules that are judged on a plan's cuts, as for glass or a beam saw.

use super::{Decimal, Direction, Job, Objective, Part, Recuts, Rule, StripLimits, Units};
use crate::diagnostic::JobRow;
use crate::error::{Annotate, Code, Error, Result};
use crate::limits::{MAX_COPIES_WITH_CUT_RULES, MAX_STRIP_LIMITS};

impl StripLimits {
    pub(crate) fn validate(self) -> Result<()> {
        Rule::Offset.require("min", self.min)?;
        Rule::Side.require("max", self.max)?;
        match self.max.filter(|&max| max < self.min) {
            Some(max) => Err(Error::new(
                Code::Conflict,
                format_args!("the least size, {}, is more than the most, {max}", self.min),
            )),
            None => Ok(()),
        }
    }
}

impl Job {
    /// Gives it the rules of a glass cutting table, as `--glass` does, in its present units. Each
    /// may be changed afterwards. Its steps then speak of X, Y and Z scores.
    pub fn set_glass_rules(&mut self) {
        // Whole sixteenths, rounded to the safe side, keep the grid of a job in inches exact.
        let [waste, narrowest, widest] = match self.units {
            Units::Inches => [13, 63, 2204].map(|count| Decimal::from(count) / Decimal::from(16)),
            units => [20, 100, 3500].map(|size| Units::Millimetres.convert(size.into(), units)),
        };
        self.min_waste = waste;
        self.strips = vec![
            StripLimits::new(narrowest, Some(widest)),
            StripLimits::new(narrowest, None),
        ];
        (self.cut_through_defects, self.recuts) = (false, Recuts::One);
        (self.stages, self.first_cut) = (Some(3), Some(Direction::Vertical));
        (self.guillotine, self.pile, self.is_glass) = (true, true, true);
    }

    /// The field of each of its rules that is judged on the cuts.
    pub(crate) fn cut_rules(&self) -> impl Iterator<Item = &'static str> + use<> {
        let limits_strips = (self.strips.iter()).any(|&limits| limits != StripLimits::default());
        let rules = [
            (self.is_glass, "glass"),
            (!self.min_waste.is_zero(), "min_waste"),
            (limits_strips, "strips"),
            (!self.cut_through_defects, "cut_through_defects"),
            (self.recuts != Recuts::Trim, "recuts"),
            (self.pile, "pile"),
            (self.has_sequences(), "sequence"),
        ];
        rules.into_iter().filter(|rule| rule.0).map(|rule| rule.1)
    }

    pub(crate) fn has_cut_rules(&self) -> bool {
        self.cut_rules().next().is_some()
    }

    pub(crate) fn has_sequences(&self) -> bool {
        self.parts.iter().any(|part| part.sequence.is_some())
    }

    /// Whether each strip is finished before the next is begun, so that parts come off in order.
    pub(crate) fn is_cut_in_order(&self) -> bool {
        self.is_glass || self.has_sequences()
    }

    /// Refuses limits that are out of range, and a job of a kind that cannot keep its rules.
    pub(super) fn check_cut_rules(&self) -> Result<()> {
        Rule::Offset.require("min_waste", self.min_waste)?;
        if self.strips.len() > MAX_STRIP_LIMITS {
            let limit = format_args!("{MAX_STRIP_LIMITS} stages");
            return Err(Error::past_limit("the list is", limit).in_field("strips"));
        }
        for (index, limits) in self.strips.iter().enumerate() {
            (limits.validate()).map_err(|fault| fault.in_field(format_args!("strips[{index}]")))?;
        }
        let is_bar_in_sequence = |part: &Part| part.is_bar && part.sequence.is_some();
        if let Some(index) = self.parts.iter().position(is_bar_in_sequence) {
            let fault = "the part is cut from a bar, and only those of sheets keep a sequence";
            return Err(Error::new(Code::Unsupported, fault)
                .in_field("sequence")
                .in_row(JobRow::Part(index)));
        }
        self.cut_rules()
            .next()
            .map_or(Ok(()), |rule| self.check_kind(rule))
    }

    fn check_kind(&self, rule: &str) -> Result<()> {
        let refusal = |place: &str| {
            let fault = format!("the rule `{rule}` cannot be kept {place}");
            Error::new(Code::Unsupported, fault)
        };
        if self.objective == Objective::Strip {
            return Err(refusal("on a roll")
                .in_row(JobRow::Stock(0))
                .advise("give the stock as sheets, or leave out the rule"));
        }
        if let Some(&part) = self.matches.first().and_then(|set| set.parts.first()) {
            return Err(refusal("with a grain match")
                .in_row(JobRow::Part(part))
                .advise("list the matched parts as one part, or leave out the rule"));
        }
        let of_sheets = self.parts.iter().filter(|part| !part.is_bar);
        let copies: u64 = of_sheets.map(|part| u64::from(part.quantity)).sum();
        if copies > MAX_COPIES_WITH_CUT_RULES.into() {
            let limit =
                format_args!("{MAX_COPIES_WITH_CUT_RULES} for a job with the rule `{rule}`");
            return Err(Error::past_limit("copies of parts are", limit).about_literal(copies));
        }
        Ok(())
    }
}
