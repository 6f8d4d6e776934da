//! From a job to a checked plan: memory, threads and the clock around the core's search.

mod assemble;
mod driver;
mod reasons;
mod sheets;

use std::time::Instant;

use offcut_core::{Algorithm, Effort, Settings, Simd, Solver};

use crate::error::Result;
use crate::grid::Grid;
use crate::limits::MAX_THREADS;
use crate::model::{Job, Plan, Search};
pub(crate) use assemble::Found;
pub(crate) use driver::drive;

/// How to search.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The algorithm, its parameters, seed, effort and threads.
    pub settings: Settings,
    /// When to stop searching. With one, [`Effort::Standard`] means to search until then.
    pub deadline: Option<Instant>,
}

impl Options {
    /// The algorithm's defaults, on every core. The same job and options give the same plan.
    pub fn new(algorithm: Algorithm) -> Self {
        let mut settings = Settings::new(algorithm);
        settings.simd = Simd::detect();
        settings.threads = std::thread::available_parallelism()
            .map_or(1, usize::from)
            .min(MAX_THREADS);
        Self {
            settings,
            deadline: None,
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new(Algorithm::Auto)
    }
}

/// Searches for the best plan, and [checks](Plan::check) it.
///
/// A job that cannot be cut in full is no error: its plan is [`Status::Incomplete`](crate::Status)
/// and says why.
///
/// # Errors
///
/// If the job is not valid or is past a [limit](crate::limits), or the algorithm cannot honour it.
pub fn solve(job: &Job, options: &Options) -> Result<Plan> {
    solve_watched(&Grid::new(job)?, options, |_| true)
}

/// As [`solve`]. `watch` sees the search after every step, and says whether to go on.
pub(crate) fn solve_watched(
    grid: &Grid,
    options: &Options,
    mut watch: impl FnMut(&Solver) -> bool + Send,
) -> Result<Plan> {
    let Options {
        mut settings,
        deadline,
    } = *options;
    if deadline.is_some() && settings.effort == Effort::Standard {
        settings.effort = Effort::Unlimited;
    }
    let relaxed_bound = grid
        .rounding()
        .map(|_| assemble::relaxed_bound(grid, deadline));
    let has_time = || deadline.is_none_or(|deadline| Instant::now() < deadline);
    let outcome = drive(&grid.job(), &settings, |solver| watch(solver) && has_time())?;
    let search = Search {
        algorithm: settings.algorithm().description().name.into(),
        seed: settings.seed,
        evaluations: outcome.evaluations,
    };
    let found = Found {
        placements: &outcome.placements,
        bound: outcome.bound,
        search,
        was_stopped: outcome.was_stopped,
    };
    found.assemble(grid, relaxed_bound)
}
