//! From a job to a checked plan: memory, threads and the clock around the core's search.

mod assemble;
mod bounds;
mod driver;
mod memory;
mod options;
mod parting;
mod progress;
mod reasons;
mod rule_reasons;
mod sheets;
mod sizes;
mod task;
mod threads;
mod timer;

use std::ops::ControlFlow;

use crate::error::Result;
use crate::model::{Job, Plan};
#[cfg(feature = "cli")]
pub(crate) use assemble::Found;
pub use assemble::Outcome;
pub use options::Options;
pub use progress::Progress;
pub(crate) use rule_reasons::may_hold;
pub(crate) use task::Task;

/// Searches for the best plan, and [checks](Plan::check) it.
///
/// A job that cannot be cut in full is no error: its plan is [`Status::Incomplete`](crate::Status)
/// and says why.
///
/// # Errors
///
/// If the job is not valid or is past a [limit](crate::limits), or the algorithm cannot honour it.
pub fn solve(job: &Job, options: &Options) -> Result<Plan> {
    solve_watched(job, options, |_| ControlFlow::Continue(())).map(|outcome| outcome.plan)
}

/// As [`solve`], but `watch` sees the search after every step, a few milliseconds apart. Once it
/// returns [`ControlFlow::Break`], the search ends soon with its best plan.
///
/// ```
/// use std::ops::ControlFlow;
///
/// use offcut::{Job, Options, Part, Stock};
///
/// let job = Job::new(vec![Stock::sheet(2440, 1220)], vec![Part::new(700, 450, 40)]);
/// let outcome = offcut::solve_watched(&job, &Options::default(), |progress| {
///     match progress.value() {
///         Some(_) => ControlFlow::Break(()), // Any complete plan will do.
///         None => ControlFlow::Continue(()),
///     }
/// })?;
/// assert!(outcome.plan.unplaced.is_empty());
/// # Ok::<(), offcut::Error>(())
/// ```
///
/// # Errors
///
/// As [`solve`].
pub fn solve_watched(
    job: &Job,
    options: &Options,
    mut watch: impl FnMut(&Progress) -> ControlFlow<()> + Send,
) -> Result<Outcome> {
    threads::with_workers(options.settings.threads, |workers| {
        let task = Task::new(job, options)?;
        let mut memory = task.memory()?;
        let mut driver = task.start(&mut memory)?;
        while driver.step(workers) {
            if watch(&task.progress(&driver)).is_break() {
                driver.cancel();
            }
        }
        task.progress(&driver).outcome()
    })
}
