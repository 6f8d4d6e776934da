//! The figures of a sheet.

use super::measure::long_length;
use crate::model::{CutTotals, Job, Region, Sheet, Trims, Units};
use crate::wording::counted;

impl CutTotals {
    /// `23 cuts, 14.5 m`. The cuts of bars have no length.
    pub(super) fn describe(self, units: Units) -> String {
        if self.length.is_zero() {
            return counted(self.count, "cut", "cuts");
        }
        format!(
            "{}, {}",
            counted(self.count, "cut", "cuts"),
            long_length(self.length, units)
        )
    }
}

/// What is left inside a sheet's trims, if it has any.
pub(super) fn inside_trims(job: &Job, sheet: &Sheet) -> Option<Region> {
    let (trims, [width, height]) = (job.trims_of(&job.stock[sheet.stock]), sheet.size(job));
    (trims != Trims::default()).then(|| Region {
        x: trims.left,
        y: trims.bottom,
        width: width - trims.left - trims.right,
        height: height - trims.bottom - trims.top,
    })
}
