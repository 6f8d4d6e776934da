//! Lends the core's search its memory and threads, and steps it.

use offcut_core::{Algorithm, Job, Placement, Settings, SolveError, Solver, Value, Word, Workers};

use crate::error::{Error, Result};
use crate::limits::{MAX_SEARCH_BYTES, MAX_THREADS};

/// What a search ended with, in grid units.
pub(crate) struct Outcome {
    pub placements: Vec<Placement>,
    pub bound: Value,
    pub evaluations: u64,
    /// Whether it still had work to do.
    pub was_stopped: bool,
}

struct Rayon;

impl Workers for Rayon {
    fn join(&self, first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
        rayon::join(first, second);
    }
}

/// Steps a search until it ends or `go_on` says no.
pub(crate) fn drive(
    job: &Job,
    settings: &Settings,
    mut go_on: impl FnMut(&Solver) -> bool + Send,
) -> Result<Outcome> {
    let mut memory = memory_for(job, settings)?;
    let threads =
        rayon::ThreadPoolBuilder::new().num_threads(settings.threads.clamp(1, MAX_THREADS));
    let pool = threads
        .build()
        .map_err(|error| Error::other(error).within("cannot start threads"))?;
    // Steps are short, so entering the pool for each would cost a share of them.
    pool.install(|| {
        let mut solver =
            Solver::new(job, settings, &mut memory).map_err(|error| refusal(error, settings))?;
        let was_stopped = loop {
            let is_running = solver.step(&Rayon).is_running();
            // A late first plan is of more use than none.
            if !is_running || !go_on(&solver) && solver.evaluations() > 0 {
                break is_running;
            }
        };
        Ok(Outcome {
            placements: solver.plan().placements.to_vec(),
            bound: solver.plan().bound,
            evaluations: solver.evaluations(),
            was_stopped,
        })
    })
}

fn memory_for(job: &Job, settings: &Settings) -> Result<Vec<Word>> {
    const MOST: usize = MAX_SEARCH_BYTES / size_of::<Word>();
    let needed = Solver::memory_needed(job, settings).map_err(|error| refusal(error, settings))?;
    let words = if settings.is_for_controller() {
        offcut_core::link::capacity::SOLVER_WORDS
    } else if needed <= MOST || settings.algorithm() == Algorithm::Auto {
        needed.min(MOST)
    } else {
        return Err(refusal(SolveError::Memory { needed }, settings));
    };
    bytemuck::try_zeroed_vec(words).map_err(|()| {
        Error::other(format_args!(
            "the system refused the search {} KB of memory",
            kilobytes(words)
        ))
    })
}

fn kilobytes(words: usize) -> usize {
    words.div_ceil(1024 / size_of::<Word>())
}

fn refusal(error: SolveError, settings: &Settings) -> Error {
    let name = settings.algorithm().description().name;
    Error::input(match error {
        SolveError::Unsupported(what) => {
            format!("`{name}` cannot honour {what}; use `--algorithm auto`, which can")
        }
        SolveError::Memory { needed } if settings.is_for_controller() => format!(
            "`{name}` needs {} KB of memory for this job, and the controller has {} KB",
            kilobytes(needed),
            kilobytes(offcut_core::link::capacity::SOLVER_WORDS)
        ),
        SolveError::Memory { needed } => format!(
            "`{name}` needs {} MB of memory for this job and these parameters, past the limit of {} MB",
            kilobytes(needed).div_ceil(1024),
            MAX_SEARCH_BYTES >> 20
        ),
        other => other.to_string(),
    })
}
