//! What a caller sees of a search, while it runs and when it is over.

use super::assemble::{Best, assemble};
use super::bounds::Proof;
use super::driver::{Driver, Drivers};
use super::{Outcome, Task};
use crate::error::Result;
use crate::model::{Decimal, Plan, Search, Status};

/// A search after one of its steps. Only [`Self::plan`] takes any time.
pub struct Progress<'a> {
    pub(super) task: &'a Task<'a>,
    /// Of each of the task's searches.
    best: Vec<Best<'a>>,
    /// If every search has a complete plan.
    value: Option<Decimal>,
    pub(super) evaluations: u64,
    pub(super) share_done: f64,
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
        self.value
    }

    /// No complete plan has a better value than this.
    pub fn bound(&self) -> Decimal {
        self.best.iter().map(|best| best.proof.bound).sum()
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
    pub fn progress<'p>(&'p self, Drivers(drivers): &'p Drivers) -> Progress<'p> {
        let (mut best, mut value) = (Vec::new(), Some(Decimal::ZERO));
        for ((grid, relaxed_proof), driver) in self.grids.iter().zip(drivers) {
            let plan = driver.solver.plan();
            value = value
                .filter(|_| plan.status != Status::Incomplete)
                .map(|sum| sum + grid.value(plan.value));
            best.push(Best {
                grid,
                placements: plan.placements,
                plan: Some(plan),
                proof: relaxed_proof.unwrap_or_else(|| Proof::of(&plan, grid)),
                is_bound_refuted: plan.bound_refuted,
                was_stopped: driver.has_work_left(),
            });
        }
        let running = drivers.iter().filter(|driver| !driver.is_finished());
        Progress {
            task: self,
            best,
            value,
            evaluations: drivers
                .iter()
                .map(|driver| driver.solver.evaluations())
                .sum(),
            share_done: running.map(Driver::share_done).fold(1.0, f64::min),
        }
    }

    fn outcome(&self, progress: &Progress) -> Result<Outcome> {
        let search = Search::new(&self.settings, progress.evaluations);
        assemble(&progress.best, search)
    }
}
