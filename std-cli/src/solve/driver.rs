//! Steps the core's search, and decides when it ends.

use std::time::Duration;

use offcut_core::{Job, Placement, Settings, Solver, Word, Workers};

use super::memory::refusal;
use super::timer::{Pace, Timer};
use crate::error::Result;

/// The time at the end of a search that goes into a plan that is easy to saw.
const SAWING_TIME: Duration = Duration::from_millis(300);
/// A plan of few parts needs less: this much for each.
const SAWING_TIME_FOR_PART: Duration = Duration::from_millis(1);
/// The least and the most share of the whole that this may be.
const SAWING_SHARES: [f64; 2] = [0.07, 0.15];
/// Steps differ in length, so only this share of the time that is left is planned for.
const MARGIN: f64 = 0.8;
/// The most steps for sawing once the search is cancelled: about a fifth of a second.
const STEPS_AFTER_CANCEL: u32 = 50;

/// A search under way.
pub(super) struct Driver<'m> {
    pub solver: Solver<'m>,
    timer: Option<Timer>,
    pace: Pace,
    steps: u32,
    is_cancelled: bool,
    is_settled: bool,
    is_finished: bool,
    was_stopped: bool,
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
            pace: Pace::default(),
            steps: 0,
            is_cancelled: false,
            is_settled: false,
            is_finished: false,
            was_stopped: false,
        })
    }

    /// Takes a step unless the search is over, and returns whether to call again.
    pub fn step(&mut self, workers: &dyn Workers) -> bool {
        let used = self.timer.map_or(0.0, Timer::share_used);
        if self.is_finished || self.is_settled && used >= 1.0 {
            return false;
        }
        if let Some(steps) = self.pace.steps_left(used) {
            self.solver.expect_steps(steps);
        }
        // A late first plan is of more use than none.
        if !self.is_settled
            && self.solver.evaluations() > 0
            && let Some(steps) = self.last_steps(used)
        {
            (self.is_settled, self.was_stopped) = (true, self.solver.settle(steps));
        }
        self.steps = self.steps.saturating_add(1);
        self.is_finished = !self.solver.step(workers).is_running();
        !self.is_settled || used < 1.0
    }

    /// The steps that are left for sawing, once it is time to settle the cost.
    fn last_steps(&self, used: f64) -> Option<u32> {
        let [least, most] = SAWING_SHARES;
        if self.is_cancelled {
            return Some(STEPS_AFTER_CANCEL.min((most * f64::from(self.steps)) as u32));
        }
        let parts = self.solver.plan().placements.len() as u32;
        let time = SAWING_TIME.min(SAWING_TIME_FOR_PART * parts);
        let share = time.div_duration_f64(self.timer?.limit());
        let is_time = used >= 1.0 || used >= 1.0 - share.clamp(least, most) && self.solver.saws();
        is_time.then(|| (MARGIN * f64::from(self.steps) * (1.0 - used) / used) as u32)
    }

    /// Once the search is over, whether the clock or the caller ended it.
    pub fn has_work_left(&self) -> bool {
        self.was_stopped || !self.is_finished && !self.is_settled
    }

    pub fn is_finished(&self) -> bool {
        self.is_finished
    }

    /// The share of its work or of its time that is used, whichever is more.
    pub fn share_done(&self) -> f64 {
        let by_clock = self.timer.map_or(0.0, Timer::share_used);
        by_clock.max(self.solver.share_done().into()).min(1.0)
    }
}

/// The searches of one job, which take turns. Every caller, with or without threads, repeats
/// [`Self::step`].
pub(crate) struct Drivers<'m>(pub(super) Vec<Driver<'m>>);

impl Drivers<'_> {
    /// Returns whether to call again.
    pub fn step(&mut self, workers: &dyn Workers) -> bool {
        let running = self.0.iter_mut().map(|driver| driver.step(workers));
        running.filter(|&is_running| is_running).count() > 0
    }

    /// Asks each search to end as soon as it has a plan.
    pub fn cancel(&mut self) {
        self.0
            .iter_mut()
            .for_each(|driver| driver.is_cancelled = true);
    }

    /// Those of each search's best plan.
    pub fn placements(&self) -> impl Iterator<Item = &Placement> {
        (self.0.iter()).flat_map(|driver| driver.solver.plan().placements)
    }
}
