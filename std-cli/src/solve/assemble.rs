//! Turns placements on the grid into a checked plan in the user's units.

use offcut_core::{self as core, Value};

use super::sheets::sheets;
use super::task::{relaxed_bound, trivial_bound};
use super::{Outcome, reasons};
use crate::check::{self, value_of};
use crate::error::{Error, Result};
use crate::grid::Grid;
use crate::model::{Decimal, FileFormat, Objective, Plan, Search, Status};

/// What a search found, here or on a controller, in grid units and for the joined job.
pub(crate) struct Found<'a> {
    pub placements: &'a [core::Placement],
    pub bound: Value,
    pub search: Search,
    /// Whether the clock or the user ended the search.
    pub was_stopped: bool,
}

pub(super) const FALSE_BOUND: &str = "the plan beats the bound that the search had proven, which is a fault in offcut; the plan is valid, and the bound is dropped";

impl Found<'_> {
    /// The checked plan.
    pub fn into_plan(self, grid: &Grid) -> Result<Plan> {
        self.assemble(grid, relaxed_bound(grid, None))
            .map(|outcome| outcome.plan)
    }

    /// `relaxed_bound` replaces the search's own where that is none for the user's job.
    pub(super) fn assemble(self, grid: &Grid, relaxed_bound: Option<Decimal>) -> Result<Outcome> {
        let mut job = grid.source.clone();
        job.state_implied_rules();
        let placements: Vec<_> = (self.placements.iter())
            .flat_map(|&joined| grid.split(joined))
            .collect();
        let summary = check::layout(grid, &placements).map_err(own_fault)?;
        let sheets = sheets(grid, &placements).map_err(own_fault)?;
        let format = FileFormat {
            prices_rolls: job.has_priced_rolls(),
            has_cut_totals: job.guillotine,
        };

        let value = value_of(&job, &sheets, format.prices_rolls);
        let bound = relaxed_bound.unwrap_or_else(|| grid.value(self.bound));
        let beats_bound = match job.objective {
            Objective::Knapsack => value > bound,
            _ => value < bound,
        };
        let mut warnings = Vec::from_iter(grid.rounding());
        let bound = match beats_bound {
            false => bound,
            // The bound is of complete plans, and a weaker one is still true.
            true if !summary.complete => value,
            true => {
                warnings.push(FALSE_BOUND.into());
                trivial_bound(&job)
            }
        };
        let plan = Plan {
            status: match summary.complete {
                true if value == bound => Status::Optimal,
                true => Status::Feasible,
                false => Status::Incomplete,
            },
            value,
            bound,
            unplaced: reasons::unplaced(&job, &sheets, self.was_stopped),
            sheets,
            search: self.search,
            job,
            format,
        };
        plan.check().map_err(own_fault)?;
        Ok(Outcome { plan, warnings })
    }
}

fn own_fault(error: Error) -> Error {
    error.within("the search made an invalid plan, which is a fault in offcut; nothing was written")
}
