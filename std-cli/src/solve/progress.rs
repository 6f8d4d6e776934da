//! What a caller sees of a search, while it runs and when it is over.

use super::bounds::Proof;
use super::driver::Driver;
use super::{Found, Outcome, Task};
use crate::error::Result;
use crate::model::{Decimal, Plan, Search, Status};

/// A search after one of its steps. Only [`Self::plan`] takes any time.
pub struct Progress<'a> {
    pub(super) task: &'a Task<'a>,
    pub(super) best: offcut_core::Plan<'a>,
    pub(super) evaluations: u64,
    pub(super) share_done: f64,
    pub(super) has_work_left: bool,
}

impl Progress<'_> {
    /// The share of the work or of the time that is used, from 0 to 1.
    pub fn share_done(&self) -> f64 {
        self.share_done
    }

    /// The layouts tried so far.
    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// The [value](Plan::value) of the best plan, once there is a complete one. It is rounded if
    /// the job's sizes or prices are.
    pub fn value(&self) -> Option<Decimal> {
        let is_complete = self.best.status != Status::Incomplete;
        is_complete.then(|| self.task.grid.value(self.best.value))
    }

    /// No complete plan has a better value than this.
    pub fn bound(&self) -> Decimal {
        self.proof().bound
    }

    fn proof(&self) -> Proof {
        (self.task.relaxed_proof).unwrap_or_else(|| Proof::of(&self.best, &self.task.grid))
    }

    /// The best plan so far, with its cuts, and checked. That takes longer than a step, so ask
    /// only when there is something new to show.
    ///
    /// # Errors
    ///
    /// If the plan fails its check, which is a fault in offcut.
    pub fn plan(&self) -> Result<Plan> {
        self.outcome().map(|outcome| outcome.plan)
    }

    pub(crate) fn outcome(&self) -> Result<Outcome> {
        self.task.outcome(self)
    }
}

impl Task<'_> {
    pub fn progress<'p>(&'p self, driver: &'p Driver) -> Progress<'p> {
        Progress {
            task: self,
            best: driver.solver.plan(),
            evaluations: driver.solver.evaluations(),
            share_done: driver.share_done(),
            has_work_left: driver.has_work_left(),
        }
    }

    fn outcome(&self, progress: &Progress) -> Result<Outcome> {
        let found = Found {
            placements: progress.best.placements,
            bound: progress.best.bound,
            search: Search {
                algorithm: self.settings.algorithm().description().name.into(),
                seed: self.settings.seed,
                evaluations: progress.evaluations,
            },
            was_stopped: progress.has_work_left,
        };
        found.assemble(&self.grid, progress.proof(), progress.best.bound_refuted)
    }
}
