//! Turns placements on the grid into a checked plan in the user's units.

use std::time::Instant;

use offcut_core::{self as core, Effort, Value};

use super::sheets::sheets;
use super::{Options, drive, reasons};
use crate::check::{self, value_of};
use crate::error::{Error, Result};
use crate::grid::Grid;
use crate::model::{Decimal, Objective, Plan, Search, Status};

/// What a search found, here or on a controller, in grid units.
pub(crate) struct Found<'a> {
    pub placements: &'a [core::Placement],
    pub bound: Value,
    pub search: Search,
    /// Whether the clock or the user ended the search.
    pub was_stopped: bool,
}

impl Found<'_> {
    /// The checked plan.
    pub fn into_plan(self, grid: &Grid) -> Result<Plan> {
        let bound = grid.rounding().map(|_| relaxed_bound(grid, None));
        self.assemble(grid, bound)
    }

    /// `relaxed_bound` replaces the search's own where the grid is rounded.
    pub(super) fn assemble(self, grid: &Grid, relaxed_bound: Option<Decimal>) -> Result<Plan> {
        let job = grid.source;
        let summary = check::layout(grid, self.placements).map_err(own_fault)?;
        let sheets = sheets(grid, self.placements).map_err(own_fault)?;

        let value = value_of(job, &sheets);
        let bound = relaxed_bound.unwrap_or_else(|| grid.price.times(self.bound));
        // An incomplete plan can beat the bound of complete ones; a weaker bound is still true.
        let bound = match job.objective {
            _ if summary.complete && relaxed_bound.is_none() => bound,
            Objective::Knapsack => bound.max(value),
            _ => bound.min(value),
        };
        let plan = Plan {
            status: match summary.complete {
                true if value == bound => Status::Optimal,
                true => Status::Feasible,
                false => Status::Incomplete,
            },
            value,
            bound,
            unplaced: reasons::unplaced(job, &sheets, self.was_stopped),
            sheets,
            search: self.search,
            job: job.clone(),
        };
        plan.check().map_err(own_fault)?;
        Ok(plan)
    }
}

fn own_fault(error: Error) -> Error {
    error.within("the search made an invalid plan, which is a fault in offcut; nothing was written")
}

/// A bound for the user's job where the grid had to round it. It takes at most a quarter of the time.
pub(super) fn relaxed_bound(grid: &Grid, deadline: Option<Instant>) -> Decimal {
    let start = Instant::now();
    let share = deadline.map(|deadline| deadline.saturating_duration_since(start) / 4);
    let mut settings = Options::default().settings;
    (settings.effort, settings.threads) = (Effort::Evaluations(1), 1);
    let has_time = |_: &core::Solver| share.is_none_or(|share| start.elapsed() < share);
    let outcome = grid
        .relaxed()
        .and_then(|relaxed| drive(&relaxed.job(), &settings, has_time).ok());
    let job = grid.source;
    match outcome {
        Some(outcome) => grid.price.times(outcome.bound),
        None if job.objective == Objective::Knapsack => job
            .parts
            .iter()
            .map(|part| part.worth() * Decimal::from(part.quantity))
            .sum(),
        None => Decimal::ZERO,
    }
}
