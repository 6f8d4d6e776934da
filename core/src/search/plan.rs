//! What a search gives its caller.

use crate::cutting::{Breakdown, BreakdownError, break_down_along};
use crate::guillotine::Node;
use crate::model::{Job, Placement, Status, Value};
use crate::support::Word;

/// The best plan that a search has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan<'a> {
    /// Every copy that is cut, sheet by sheet.
    pub placements: &'a [Placement],
    /// Whether it is complete, and whether it is proven best.
    pub status: Status,
    /// The cost of the sheets, the length of roll with its trim or its cost, or the worth of the parts.
    pub value: Value,
    /// No complete plan has a better value than this.
    pub bound: Value,
    /// Whether the plan beats a bound that the search took for proven, which is a fault in this
    /// library. The plan is still valid, and `status` and `bound` then rest on no proof.
    pub bound_refuted: bool,
    /// Whether it is proven that the stock is too little for the required copies, even without
    /// those that fit no sheet. A plan that is incomplete without this may be the search's failure.
    pub lacks_stock: bool,
    /// The cut trees of the sheets that have their own, sheet by sheet.
    pub(crate) trees: &'a [Node],
}

impl Plan<'_> {
    /// The cuts and remnants of one sheet of this plan for `job`. If the search chose the sheet's
    /// cuts, they are those. If not, [`break_down`](crate::cutting::break_down) finds them.
    pub fn break_down<'m>(
        &self,
        job: &Job,
        sheet: u32,
        memory: &'m mut [Word],
    ) -> Result<Breakdown<'m>, BreakdownError> {
        let placements = on_sheet(self.placements, sheet, |placement| placement.sheet);
        let tree = on_sheet(self.trees, sheet, |node| node.sheet);
        break_down_along(job, placements, tree, memory)
    }
}

fn on_sheet<T>(all: &[T], sheet: u32, sheet_of: fn(&T) -> u32) -> &[T] {
    let start = all.partition_point(|it| sheet_of(it) < sheet);
    &all[start..all.partition_point(|it| sheet_of(it) <= sheet)]
}
