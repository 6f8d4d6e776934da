//! A job's rules for its cuts, in padded lengths and for the levels that the search builds.

use crate::guillotine::CutRules;
use crate::model::{Direction, Job, Length, Recuts, Size};

/// The least and the most size of a piece.
#[derive(Clone, Copy)]
pub(super) struct Range {
    pub min: Length,
    pub max: Length,
}

impl Range {
    /// Adding it to a position does not overflow.
    const NO_LIMIT: Length = Length::MAX / 2;

    /// Of a stage that counts from 1. Stage 0 has no limits.
    fn of_stage(job: &Job, stage: usize) -> Self {
        let limits = stage.checked_sub(1).and_then(|index| job.strips.get(index));
        Self {
            min: limits.map_or(0, |limits| limits.min + job.kerf),
            max: (limits.and_then(|limits| limits.max))
                .map_or(Self::NO_LIMIT, |max| max + job.kerf),
        }
    }

    fn holds(self, length: Length) -> bool {
        (self.min..=self.max).contains(&length)
    }
}

/// What the cuts through a slot have to do for its part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    /// One cut takes off any waste above or below the part.
    Trimmed,
    /// No waste can come off, so the row is as high as the part.
    Exact,
    /// The part is narrower than a slot may be. It gets one of this width, and two cuts.
    Widened(Length),
}

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub kerf: Length,
    /// The least padded size of a piece of waste. One of at most a kerf is all sawdust, and allowed.
    pub waste: Length,
    pub strip: Range,
    pub row: Range,
    /// With two stages each sheet is one strip, and its rows are of stage 1.
    pub has_strips: bool,
    /// Whether a slot may hold two parts.
    pub allows_pairs: bool,
    pub avoids_defects: bool,
    /// The stages that are left for the cuts through a slot, up to 2.
    recut_stages: u32,
    rules: CutRules,
}

impl Limits {
    pub fn of(job: &Job) -> Self {
        let rules = CutRules::of(job);
        let has_strips = rules.allows(3_u32);
        let slot_stage = 2 + u32::from(has_strips);
        let later = [1, 2].map(|more| u32::from(rules.allows(slot_stage + more)));
        let stages_past_slots = later[0] + later[1];
        let waste = if job.min_waste > 0 {
            job.min_waste + job.kerf
        } else {
            0
        };
        // The waste in a strip or a row is as wide as that is.
        let range = |stage: u32| {
            let range = Range::of_stage(job, stage as usize);
            Range {
                min: range.min.max(waste),
                ..range
            }
        };
        Self {
            kerf: job.kerf,
            waste,
            strip: range(slot_stage - 2),
            row: range(slot_stage - 1),
            has_strips,
            allows_pairs: stages_past_slots > 0 || job.recuts == Recuts::One,
            avoids_defects: job.avoids_defects(),
            recut_stages: match job.recuts {
                Recuts::Trim => 2,
                Recuts::One => (stages_past_slots + 1).min(2),
                Recuts::None => stages_past_slots,
            },
            rules,
        }
    }

    /// The way that stage 1 runs on a sheet that the search sees as it is, or transposed.
    pub fn first_cut(&self, is_transposed: bool) -> Direction {
        Direction::across(usize::from(is_transposed == self.has_strips))
    }

    pub fn allows_view(&self, is_transposed: bool) -> bool {
        self.rules.may_start(self.first_cut(is_transposed))
    }

    /// Whether a gap between two cuts would be waste that is too narrow.
    #[inline]
    pub fn is_sliver(&self, gap: Length) -> bool {
        (gap > self.kerf) & (gap < self.waste)
    }

    /// The least gap that the search leaves on purpose.
    #[inline]
    pub fn least_gap(&self) -> Length {
        self.waste.max(self.kerf + 1)
    }

    /// How a slot holds a part of this padded size, if one can.
    pub fn fit(&self, job: &Job, size: Size) -> Option<Fit> {
        let slot_stage = 2 + usize::from(self.has_strips);
        let sides = [size.height, size.width].into_iter().cycle();
        let mut past_slots = (slot_stage + 1..=job.strips.len()).zip(sides);
        if !past_slots.all(|(stage, side)| Range::of_stage(job, stage).holds(side)) {
            return None;
        }
        let slot = Range::of_stage(job, slot_stage);
        if slot.holds(size.width) && self.recut_stages > 0 && size.width >= self.waste {
            return Some(Fit::Trimmed);
        }
        if slot.holds(size.width) && (self.row.holds(size.height) || self.recut_stages < 2) {
            return Some(Fit::Exact);
        }
        let widened = slot.min.max(size.width + self.least_gap());
        let can_widen = self.recut_stages == 2 && size.height >= self.waste && slot.holds(widened);
        can_widen.then_some(Fit::Widened(widened))
    }
}
