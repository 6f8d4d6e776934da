//! Turns placements on the grid into a checked plan in the user's units.

use offcut_core::{self as core, Value};

use super::bounds::{Proof, trivial_bound};
use super::reasons::{self, Ending};
use super::sheets::sheets;
use crate::check::{self, value_of};
use crate::error::{Code, Diagnostic, Error, Result};
use crate::grid::Grid;
use crate::json::plan_id;
use crate::model::{FileFormat, Objective, Plan, Search, Status};

/// What a search found, here or on a controller, in grid units and for the search's job.
pub(crate) struct Found<'a> {
    pub placements: &'a [core::Placement],
    #[cfg_attr(
        not(feature = "cli"),
        allow(dead_code, reason = "only a controller's is read")
    )]
    pub bound: Value,
    pub search: Search,
    /// Whether the clock or the user ended the search.
    pub was_stopped: bool,
}

/// How a search ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The best plan, checked.
    pub plan: Plan,
    /// What its user should know: sizes that were rounded, or a bound that proved false.
    pub warnings: Vec<String>,
    /// The same warnings, as data.
    pub diagnostics: Vec<Diagnostic>,
}

fn false_bound() -> Diagnostic {
    let text = "the plan beats the bound that the search had proven, which is a fault in offcut; the plan is valid, and the bound is dropped";
    Diagnostic::new(Code::Failure, text)
}

impl Found<'_> {
    /// The checked plan.
    #[cfg(feature = "cli")]
    pub fn into_plan(self, grid: &Grid) -> Result<Plan> {
        use super::bounds::{quick_proof, relaxed_proof};
        // A controller tells only its bound.
        let proof = relaxed_proof(grid, None).unwrap_or_else(|| Proof {
            bound: grid.value(self.bound),
            lacks_stock: self.placements.len() < grid.search_job().copies()
                && quick_proof(grid, None).is_some_and(|proof| proof.lacks_stock),
        });
        self.assemble(grid, proof, false)
            .map(|outcome| outcome.plan)
    }

    pub(super) fn assemble(
        self,
        grid: &Grid,
        Proof { bound, lacks_stock }: Proof,
        is_bound_refuted: bool,
    ) -> Result<Outcome> {
        let mut job = grid.source.clone();
        job.state_implied_rules();
        let placements: Vec<_> = (self.placements.iter())
            .flat_map(|&found| grid.as_cut(found))
            .collect();
        let summary = check::layout(grid, &placements).map_err(own_fault)?;
        let sheets = sheets(grid, &placements).map_err(own_fault)?;
        let format = FileFormat {
            prices_rolls: job.has_priced_rolls(),
            has_cut_totals: job.guillotine,
            has_totals: true,
        };

        let value = value_of(&job, &sheets, format.prices_rolls);
        let beats_bound = match job.objective {
            Objective::Knapsack => value > bound,
            _ => value < bound,
        };
        let mut warnings = Vec::from_iter(grid.rounding().into_iter().chain(grid.sharing()));
        warnings.extend(is_bound_refuted.then(false_bound));
        let bound = match beats_bound {
            false => bound,
            // The bound is of complete plans, and a weaker one is still true.
            true if !summary.complete => value,
            true => {
                warnings.push(false_bound());
                trivial_bound(&job)
            }
        };
        let ending = Ending {
            was_stopped: self.was_stopped,
            lacks_stock,
        };
        let mut remarks = std::mem::take(&mut job.remarks);
        warnings.iter().for_each(|warning| remarks.add(warning));
        let plan = Plan {
            id: Some(plan_id(&job, &sheets)),
            warnings: remarks.warnings,
            skipped: remarks.skipped,
            status: match summary.complete {
                true if value == bound => Status::Optimal,
                true => Status::Feasible,
                false => Status::Incomplete,
            },
            value,
            bound,
            unplaced: reasons::unplaced(&job, &sheets, ending),
            sheets,
            search: self.search,
            job,
            format,
        };
        plan.check().map_err(own_fault)?;
        Ok(Outcome {
            plan,
            warnings: warnings.iter().map(ToString::to_string).collect(),
            diagnostics: warnings,
        })
    }
}

fn own_fault(error: Error) -> Error {
    error.within("the search made an invalid plan, which is a fault in offcut; nothing was written")
}
