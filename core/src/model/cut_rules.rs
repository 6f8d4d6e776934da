//! The rules that are judged on a plan's cuts, and not only on the places of its parts.

use super::{Cutting, Job, Recuts};

impl Job<'_> {
    /// Whether it has a rule that a layout keeps only if it is cut in the right way. Its plan's cuts
    /// must then come from [`Plan::break_down`](crate::Plan::break_down).
    pub fn has_cut_rules(&self) -> bool {
        self.min_waste > 0
            || self.limits_strips()
            || self.avoids_defects()
            || self.limits_recuts()
            || self.pile
            || self.has_sequences()
    }

    pub(crate) fn limits_strips(&self) -> bool {
        (self.strips.iter()).any(|limits| limits.min > 0 || limits.max.is_some())
    }

    pub(crate) fn avoids_defects(&self) -> bool {
        !self.cut_through_defects && !self.defects.is_empty()
    }

    pub(crate) fn limits_recuts(&self) -> bool {
        self.recuts != Recuts::Trim && matches!(self.cutting, Cutting::Stages(_))
    }

    pub(crate) fn has_sequences(&self) -> bool {
        self.sequences.iter().any(Option::is_some)
    }
}
