//! Turns placements on the grid into a checked plan in the user's units.

use offcut_core as core;

use super::bounds::{Proof, trivial_bound};
use super::reasons::{self, Ending};
use super::sheets::sheets;
use crate::check::{self, value_of};
use crate::error::{Code, Diagnostic, Error, Result};
use crate::grid::Grid;
use crate::json::plan_id;
use crate::model::{Decimal, FileFormat, Objective, Plan, Search, Status};

/// What a controller's search found, in grid units and for the search's job.
#[cfg(feature = "cli")]
pub(crate) struct Found<'a> {
    pub placements: &'a [core::Placement],
    pub bound: core::Value,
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

#[cfg(feature = "cli")]
impl Found<'_> {
    /// The checked plan.
    pub fn into_plan(self, grid: &Grid) -> Result<Plan> {
        use super::bounds::{quick_proof, relaxed_proof};
        // A controller tells only its bound.
        let proof = relaxed_proof(grid, None).unwrap_or_else(|| Proof {
            bound: grid.value(self.bound),
            lacks_stock: self.placements.len() < grid.search_job().copies()
                && quick_proof(grid, None).is_some_and(|proof| proof.lacks_stock),
        });
        let best = Best {
            grid,
            placements: self.placements,
            plan: None,
            proof,
            is_bound_refuted: false,
            was_stopped: self.was_stopped,
        };
        assemble(&[best], self.search).map(|outcome| outcome.plan)
    }
}

/// The best plan of one of a job's searches.
pub(super) struct Best<'a> {
    pub grid: &'a Grid<'a>,
    pub placements: &'a [core::Placement],
    /// What the placements are from, which may have cuts of its own. A controller sends none.
    pub plan: Option<core::Plan<'a>>,
    pub proof: Proof,
    pub is_bound_refuted: bool,
    /// Whether the clock or the user ended the search.
    pub was_stopped: bool,
}

/// The plan of all the searches together. Its bars come after its sheets.
pub(super) fn assemble(searches: &[Best], search: Search) -> Result<Outcome> {
    let mut job = searches[0].grid.source.clone();
    job.state_implied_rules();
    let (mut sheets, mut warnings, mut is_complete) = (Vec::new(), Vec::new(), true);
    let (mut bound, mut endings) = (Decimal::ZERO, [Ending::default(); 2]);
    for best in searches {
        let grid = best.grid;
        let placements: Vec<_> = (best.placements.iter())
            .flat_map(|&found| grid.as_cut(found))
            .collect();
        is_complete &= check::layout(grid, &placements)
            .map_err(own_fault)?
            .complete;
        sheets.extend(self::sheets(grid, &placements, best.plan.as_ref()).map_err(own_fault)?);
        warnings.extend(grid.rounding().into_iter().chain(grid.sharing()));
        warnings.extend(best.is_bound_refuted.then(false_bound));
        bound = (bound + best.proof.bound).normalize();
        endings[usize::from(grid.is_of_bars)] = Ending {
            was_stopped: best.was_stopped,
            lacks_stock: best.proof.lacks_stock,
        };
    }
    sheets.sort_by_key(|sheet| sheet.is_bar(&job));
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
    let bound = match beats_bound {
        false => bound,
        // The bound is of complete plans, and a weaker one is still true.
        true if !is_complete => value,
        true => {
            warnings.push(false_bound());
            trivial_bound(&job)
        }
    };
    let mut remarks = std::mem::take(&mut job.remarks);
    warnings.iter().for_each(|warning| remarks.add(warning));
    let plan = Plan {
        id: Some(plan_id(&job, &sheets)),
        warnings: remarks.warnings,
        skipped: remarks.skipped,
        status: match is_complete {
            true if value == bound => Status::Optimal,
            true => Status::Feasible,
            false => Status::Incomplete,
        },
        value,
        bound,
        unplaced: reasons::unplaced(&job, &sheets, endings),
        sheets,
        search,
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

fn own_fault(error: Error) -> Error {
    error.within("the search made an invalid plan, which is a fault in offcut; nothing was written")
}
