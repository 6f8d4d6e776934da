//! One method, its bound and its budget, and then the work on a plan that is easy to saw.

mod algorithm;
mod error;
mod finishing;
mod method;
mod settings;
#[cfg(test)]
mod tests;

use crate::bounds::Bounds;
use crate::model::{Job, Objective, Preference};
use crate::sawing::Sawing;
use crate::search::{Incumbent, Plan, Problem, Progress, share};
use crate::support::{Arena, Roomy, Word, Workers};
pub use algorithm::Algorithm;
pub use error::SolveError;
use finishing::Finishing;
use method::Method;
pub use settings::{Effort, ParameterError, Settings};

/// The share of the default solver's fixed work that is left for sawing.
const SAWING_SHARE: f32 = 0.08;

/// A search in progress. It has a plan to give after any step.
pub struct Solver<'m> {
    method: Method<'m>,
    bounds: Bounds<'m>,
    finish: Roomy<Finishing<'m>>,
    best: Incumbent<'m>,
    effort: Effort,
    /// The method's steps so far.
    steps: u32,
    searching: Progress,
    finishing: Progress,
    bounding: Progress,
    bound_is_next: bool,
}

impl<'m> Solver<'m> {
    /// The words of memory with which the search does its best. [`Algorithm::Auto`] also runs,
    /// with fewer of its methods, in less.
    pub fn memory_needed(job: &Job, settings: &Settings) -> Result<usize, SolveError> {
        match Solver::build(job, settings, usize::MAX, &mut Arena::new(&mut [])) {
            Err(SolveError::Memory { needed }) => Ok(needed),
            other => other.map(|_| 0),
        }
    }

    /// Prepares a search in `memory`.
    pub fn new(
        job: &Job<'m>,
        settings: &Settings,
        memory: &'m mut [Word],
    ) -> Result<Self, SolveError> {
        Self::build(job, settings, memory.len(), &mut Arena::new(memory))
    }

    /// Inlined, its large temporaries would stay on a controller's stack throughout the search.
    #[inline(never)]
    fn build(
        job: &Job<'m>,
        settings: &Settings,
        words: usize,
        arena: &mut Arena<'m>,
    ) -> Result<Self, SolveError> {
        job.validate()?;
        settings.check_rules(job)?;
        let problem = Problem { job: *job };
        let best = Incumbent::with_trees(problem, Method::tree_nodes(&problem), arena);
        // The bound takes little, and the method scales to what is left.
        let mut options = settings.options();
        let bounds = Bounds::new(problem, &options, arena);
        let finish = Self::finish(problem, settings, words, arena);
        if finish.get().is_some_and(|it| it.sawing.rebuilds()) {
            // The method's own tidying may use any number of stages, and so finds larger remnants.
            options.leaves_sawing = job.prefer != Preference::Remnant;
            options.work_share = 1.0 - SAWING_SHARE;
        }
        let words_left = words.saturating_sub(arena.asked());
        let method = Method::new(problem, settings, &options, words_left, arena)?;
        if arena.is_overdrawn() {
            return Err(SolveError::Memory {
                needed: arena.asked(),
            });
        }
        Ok(Self {
            method,
            bounds,
            finishing: Progress::running_if(finish.get().is_some()),
            finish,
            best,
            effort: settings.effort,
            steps: 0,
            searching: Progress::Running,
            // The bounds charge for whole sheets.
            bounding: Progress::running_if(
                !(job.bars || job.pile && job.objective == Objective::Bins),
            ),
            bound_is_next: false,
        })
    }

    /// Only the default solver on a desktop has it, and only if that leaves the method all the
    /// memory that it wants, or most of what there is.
    #[inline(never)]
    fn finish(
        problem: Problem<'m>,
        settings: &Settings,
        words: usize,
        arena: &mut Arena<'m>,
    ) -> Roomy<Finishing<'m>> {
        let is_wanted = settings.algorithm() == Algorithm::Auto
            && !settings.is_for_controller()
            && Sawing::HONOURS.cover(&problem.job);
        let for_method = if is_wanted && !cfg!(target_os = "none") {
            Arena::measure(|arena| {
                _ = Method::new(problem, settings, &settings.options(), usize::MAX, arena)
            })
        } else {
            0
        };
        Roomy::within(words - for_method.min(words / 4 * 3), arena, |arena| {
            is_wanted.then(|| Finishing::new(Sawing::new(problem, settings.seed, arena)))
        })
    }

    /// Does a bounded amount of work: a few milliseconds on a desktop.
    #[inline(never)]
    pub fn step(&mut self, workers: &dyn Workers) -> Progress {
        let was_searching = self.searching.is_running();
        // The bound and the search take turns, so that an early stop finds both under way.
        if self.bounding.is_running() && (self.bound_is_next || !self.searching.is_running()) {
            self.bounding = self.bounds.step(&mut self.best);
        } else if self.searching.is_running() {
            self.searching = self.method.search_mut().step(workers, &mut self.best);
            self.steps = self.steps.saturating_add(1);
        } else if let (Some(finish), Method::Auto(auto)) = (self.finish.get_mut(), &mut self.method)
        {
            self.finishing = finish.step(auto, workers, &mut self.best);
        }
        self.bound_is_next = !self.bound_is_next;

        let is_spent =
            matches!(self.effort, Effort::Evaluations(most) if self.evaluations() >= most);
        if is_spent || self.best.is_optimal() && !self.method.tidies() {
            self.searching = Progress::Finished;
        }
        if self.best.is_optimal() {
            self.bounding = Progress::Finished;
        }
        if was_searching
            && !self.searching.is_running()
            && let Some(finish) = self.finish.get_mut()
        {
            let share = (SAWING_SHARE * self.steps as f32) as u32;
            if is_spent {
                finish.only_saw();
                finish.sawing.begin(share)
            } else {
                finish
                    .sawing
                    .begin_fully(share, self.best.plan().placements.len())
            }
        }
        let all = [self.searching, self.bounding, self.finishing];
        Progress::running_if(all.contains(&Progress::Running))
    }

    /// Whether it would work on making its present plan easy to saw. A caller with a
    /// clock should then leave it some time, and call [`Self::settle`].
    pub fn saws(&self) -> bool {
        let plan = self.plan().placements;
        self.finish
            .get()
            .is_some_and(|it| it.sawing.could_rebuild(plan))
    }

    /// Says that about so many more steps will be taken. A caller with a clock should say so before
    /// each step: the search for a job with [cut rules](Job::has_cut_rules) then sizes its work to fit.
    pub fn expect_steps(&mut self, steps: u32) {
        self.method.expect_steps(steps);
    }

    /// Seeks no lower cost, and has the search finish within about so many more steps. The first
    /// of those gives sheets with the same parts one layout, so take it even if time is up.
    ///
    /// Returns whether the search for a lower cost was still running.
    pub fn settle(&mut self, steps: u32) -> bool {
        let was_searching = self.searching.is_running();
        (self.searching, self.bounding) = (Progress::Finished, Progress::Finished);
        self.method.finish(&mut self.best);
        if let Some(finish) = self.finish.get_mut() {
            finish.only_saw();
            if was_searching {
                finish.sawing.begin(steps)
            } else {
                finish.sawing.hurry(steps)
            }
        }
        was_searching
    }

    /// The best plan so far. Before the first step it is empty.
    pub fn plan(&self) -> Plan<'_> {
        self.best.plan()
    }

    /// The layouts tried so far.
    pub fn evaluations(&self) -> u64 {
        self.method.search().evaluations()
    }

    /// About how much of its work the search has done, from 0 to 1; 0 if it cannot tell.
    pub fn share_done(&self) -> f32 {
        let searched = match self.effort {
            Effort::Evaluations(most) => share(self.evaluations(), Some(most)),
            _ => self.method.search().share_done(),
        };
        let sawing = self.finish.get().map(|finish| &finish.sawing);
        match sawing.filter(|sawing| sawing.rebuilds()) {
            Some(_) if self.searching.is_running() => searched * (1.0 - SAWING_SHARE),
            Some(sawing) => 1.0 - SAWING_SHARE * (1.0 - sawing.share_done()),
            None => searched,
        }
    }
}
