//! One method, its bound and its budget.

mod algorithm;
mod settings;
#[cfg(test)]
mod tests;

use crate::bounds::Bounds;
use crate::model::{Job, JobError, Plan};
use crate::search::{Incumbent, Problem, Progress, Unsupported, share};
use crate::support::{Arena, Word, Workers};
pub use algorithm::Algorithm;
use algorithm::Method;
pub use settings::{Effort, ParameterError, Settings};

/// Why a search cannot start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The job is not valid.
    #[error(transparent)]
    Job(#[from] JobError),
    /// The algorithm does not solve this kind of job.
    #[error("this algorithm cannot honour {0}; `auto` can")]
    Unsupported(#[from] Unsupported),
    /// The memory lent is too small.
    #[error("the search needs {needed} words of memory")]
    Memory {
        /// The least that will do.
        needed: usize,
    },
}

/// A search in progress. It has a plan to give after any step.
pub struct Solver<'m> {
    method: Method<'m>,
    bounds: Bounds<'m>,
    best: Incumbent<'m>,
    effort: Effort,
    searching: Progress,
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
        let problem = Problem { job: *job };
        let best = Incumbent::new(problem, arena);
        // The bound takes little, and the method scales to what is left.
        let bounds = Bounds::new(problem, &settings.options(), arena);
        let method = Method::new(
            problem,
            settings,
            words.saturating_sub(arena.asked()),
            arena,
        )?;
        if arena.is_overdrawn() {
            return Err(SolveError::Memory {
                needed: arena.asked(),
            });
        }
        Ok(Self {
            method,
            bounds,
            best,
            effort: settings.effort,
            searching: Progress::Running,
            bounding: Progress::Running,
            bound_is_next: false,
        })
    }

    /// Does a bounded amount of work: a few milliseconds on a desktop.
    #[inline(never)]
    pub fn step(&mut self, workers: &dyn Workers) -> Progress {
        // The bound and the search take turns, so that an early stop finds both under way.
        if self.bounding.is_running() && (self.bound_is_next || !self.searching.is_running()) {
            self.bounding = self.bounds.step(&mut self.best);
        } else if self.searching.is_running() {
            self.searching = self.method.search_mut().step(workers, &mut self.best);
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
        if self.searching.is_running() {
            Progress::Running
        } else {
            self.bounding
        }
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
        match self.effort {
            Effort::Evaluations(most) => share(self.evaluations(), Some(most)),
            _ => self.method.search().share_done(),
        }
    }
}
