//! Steps the core's search, and decides when it ends.

use offcut_core::{Job, Settings, Solver, Word, Workers};

use super::memory::refusal;
use super::timer::Timer;
use crate::error::Result;

/// A search under way. Every caller, with or without threads, repeats [`Self::step`].
pub(crate) struct Driver<'m> {
    pub solver: Solver<'m>,
    timer: Option<Timer>,
    is_cancelled: bool,
    has_work_left: bool,
}

impl<'m> Driver<'m> {
    pub(super) fn new(
        job: &Job<'m>,
        settings: &Settings,
        timer: Option<Timer>,
        memory: &'m mut [Word],
    ) -> Result<Self> {
        Ok(Self {
            solver: Solver::new(job, settings, memory).map_err(|error| refusal(error, settings))?,
            timer,
            is_cancelled: false,
            has_work_left: true,
        })
    }

    /// Takes one step and returns `true`, unless the search is over.
    pub fn step(&mut self, workers: &dyn Workers) -> bool {
        let is_late = self.timer.is_some_and(|timer| timer.left().is_zero());
        // A late first plan is of more use than none.
        let must_stop = (self.is_cancelled || is_late) && self.solver.evaluations() > 0;
        if must_stop || !self.has_work_left {
            return false;
        }
        self.has_work_left = self.solver.step(workers).is_running();
        true
    }

    /// Asks the search to end as soon as it has a plan.
    pub fn cancel(&mut self) {
        self.is_cancelled = true;
    }

    /// Once the search is over, whether the clock or the caller ended it.
    pub fn has_work_left(&self) -> bool {
        self.has_work_left
    }

    /// The share of its work or of its time that is used, whichever is more.
    pub fn share_done(&self) -> f64 {
        let by_clock = self.timer.map_or(0.0, Timer::share_used);
        by_clock.max(self.solver.share_done().into()).min(1.0)
    }
}
