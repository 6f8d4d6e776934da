//! Whether the parts of one sheet are a kerf apart, and whether a saw can part them.

use bytemuck::{Pod, Zeroable};

use super::Violation;
use crate::model::{Cutting, Direction, Job, Length, Placement, Rectangle, Recuts};
use crate::support::Sort;

/// A part's extent along the axis being swept, with its kerf.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Entry {
    low: Length,
    high: Length,
    placement: u32,
    /// On the first entry of a piece, the stages of cuts that made the piece; else `INSIDE`.
    stages: u32,
}

const INSIDE: u32 = u32::MAX;

pub(super) fn are_within(a: Rectangle, b: Rectangle, gap: Length) -> bool {
    (a.left - b.right).max(b.left - a.right) < gap && (a.bottom - b.top).max(b.bottom - a.top) < gap
}

pub(super) struct Separation<'a> {
    job: &'a Job<'a>,
    placements: &'a [Placement],
    entries: &'a mut [Entry],
}

impl<'a> Separation<'a> {
    pub fn new(job: &'a Job, placements: &'a [Placement], entries: &'a mut [Entry]) -> Self {
        let entries = &mut entries[..placements.len()];
        for (index, entry) in (0..).zip(entries.iter_mut()) {
            entry.placement = index;
        }
        Self {
            job,
            placements,
            entries,
        }
    }

    pub fn check(mut self) -> Result<(), Violation> {
        let limit = match self.job.cutting {
            Cutting::Free => return self.check_gaps(),
            Cutting::Guillotine => u32::MAX,
            Cutting::Stages(limit) => limit,
        };
        let sheet = self.placements[0].sheet;
        let first_axis = u32::from(self.job.first_cut == Some(Direction::Horizontal));
        // Parts that cuts separate are a kerf apart, so gaps are checked only to name the fault.
        let Some(needed) = self.stages(first_axis) else {
            return self
                .check_gaps()
                .and(Err(Violation::NotGuillotine { sheet }));
        };
        if needed <= limit {
            return Ok(());
        }
        if self.job.first_cut.is_some() {
            return Err(Violation::FirstCut {
                sheet,
                needed,
                limit,
            });
        }
        match self.stages(1).map_or(needed, |other| other.min(needed)) {
            needed if needed > limit => Err(Violation::Stages {
                sheet,
                needed,
                limit,
            }),
            _ => Ok(()),
        }
    }

    fn check_gaps(&mut self) -> Result<(), Violation> {
        // Sweep along the axis that leaves fewer pairs to compare.
        if self.pairs_in_line(0) < self.pairs_in_line(1) {
            self.sort(0, self.entries.len(), 0);
        }
        for (index, entry) in self.entries.iter().enumerate() {
            let first = &self.placements[entry.placement as usize];
            let outline = first.outline(self.job);
            for later in self.entries[index + 1..]
                .iter()
                .take_while(|next| next.low < entry.high)
            {
                let second = &self.placements[later.placement as usize];
                if are_within(outline, second.outline(self.job), self.job.kerf) {
                    let (sheet, first, second) = (first.sheet, first.part, second.part);
                    return Err(Violation::Overlap {
                        sheet,
                        first,
                        second,
                    });
                }
            }
        }
        Ok(())
    }

    fn pairs_in_line(&mut self, axis: u32) -> u64 {
        self.sort(0, self.entries.len(), axis);
        let reached = |entry: &Entry| self.entries.partition_point(|next| next.low < entry.high);
        self.entries.iter().map(|entry| reached(entry) as u64).sum()
    }

    /// Makes every possible cut in each stage, and counts the stages until all parts are apart.
    fn stages(&mut self, first_axis: u32) -> Option<u32> {
        self.entries
            .iter_mut()
            .for_each(|entry| entry.stages = INSIDE);
        self.entries[0].stages = 0;
        let (mut start, mut deepest) = (0, 0);
        while let Some(&Entry { stages, .. }) = self.entries.get(start) {
            let others = self.entries[start + 1..]
                .iter()
                .take_while(|e| e.stages == INSIDE);
            let end = start + 1 + others.count();
            if end == start + 1 {
                deepest = deepest.max(stages);
                start = end;
                continue;
            }
            self.sort(start, end, (first_axis + stages) % 2);
            // The one recut that may part two parts counts for no stage.
            let is_recut = self.job.recuts == Recuts::One
                && self.job.cutting == Cutting::Stages(stages)
                && end == start + 2;
            let next = stages + u32::from(!is_recut);
            let (mut reach, mut pieces) = (Length::MIN, 0);
            for entry in &mut self.entries[start..end] {
                let is_first = entry.low >= reach;
                entry.stages = if is_first { next } else { INSIDE };
                pieces += u32::from(is_first);
                reach = reach.max(entry.high);
            }
            if pieces == 1 && stages > 0 {
                return None;
            }
        }
        Some(deepest)
    }

    fn sort(&mut self, start: usize, end: usize, axis: u32) {
        for entry in &mut self.entries[start..end] {
            let Rectangle {
                left,
                bottom,
                right,
                top,
            } = self.placements[entry.placement as usize].outline(self.job);
            let (low, high) = if axis == 0 {
                (left, right)
            } else {
                (bottom, top)
            };
            (entry.low, entry.high) = (low, high + self.job.kerf);
        }
        self.entries[start..end].order_by_key(|entry| entry.low);
    }
}
