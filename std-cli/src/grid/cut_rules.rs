//! The rules that are judged on the cuts, in whole numbers.

use std::collections::HashMap;

use offcut_core::{self as core, Cutting};

use super::materials::Share;
use super::{Grid, Round};
use crate::diagnostic::JobRow;
use crate::error::{Annotate, Code, Error, Result};
use crate::model::{ANY_STAGES, StripLimits};

impl Grid<'_> {
    pub(super) fn add_cut_rules(&mut self, shares: &[Share]) -> Result<()> {
        let job = self.source;
        if self.is_of_bars {
            return Ok(());
        }
        if let Some(share) = (shares.iter()).find(|share| job.pile && share.quantity.is_some()) {
            let fault = "the rule `pile` cannot be kept with a counted row that suits some of the materials and not all";
            return Err(Error::new(Code::Unsupported, fault)
                .in_row(JobRow::Stock(share.row))
                .advise("give it a material and a thickness"));
        }
        let limits = |limits: StripLimits| core::StripLimits {
            min: self.steps(limits.min, Round::Up),
            max: limits.max.map(|max| self.steps(max, Round::Down)),
        };
        let mut numbers = HashMap::new();
        let mut number = |text| {
            let next = numbers.len() as u32;
            *numbers.entry(text).or_insert(next)
        };
        let sequences = (job.parts.iter()).map(|part| part.sequence.as_deref().map(&mut number));
        self.strips = self.rows().strips().map(limits).collect();
        self.min_waste = self.steps(job.min_waste, Round::Up);
        if job.has_sequences() {
            self.sequences = sequences.collect();
        }
        Ok(())
    }

    pub(super) fn set_cut_rules<'a>(&'a self, job: &mut core::Job<'a>) {
        let source = self.source;
        (job.pile, job.sequences) = (source.pile, &self.sequences);
        if self.round == Round::Up {
            (job.min_waste, job.strips) = (self.min_waste, &self.strips);
            (job.cut_through_defects, job.recuts) = (source.cut_through_defects, source.recuts);
        } else if source.recuts == core::Recuts::One {
            // A relaxed grid drops the rules of size, as a smaller part may leave a sliver where
            // the real one leaves none. The recut that parts two parts is then one more stage.
            job.cutting = Cutting::Stages(ANY_STAGES);
        }
    }
}
