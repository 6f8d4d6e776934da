//! What every method shares.

mod description;
mod incumbent;
mod options;
mod problem;

pub use description::{Description, Parameter, ParameterKind, Unsupported};
pub(crate) use incumbent::Incumbent;
pub(crate) use options::{MAX_PARAMETERS, Options};
pub(crate) use problem::Problem;

use crate::support::Workers;

/// Whether a search has more to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Progress {
    /// Another step may improve the plan.
    Running,
    /// The budget is spent, or the plan is proven best.
    Finished,
}

impl Progress {
    /// Whether to step again.
    pub fn is_running(self) -> bool {
        self == Self::Running
    }
}

/// A method, which advances in bounded steps.
///
/// A step takes a few milliseconds on a desktop, and under 8 million instructions with
/// [`Options::controller`]. What it does never depends on the workers.
pub(crate) trait Search {
    /// Does some work and offers `best` any better plan.
    fn step(&mut self, workers: &dyn Workers, best: &mut Incumbent) -> Progress;

    /// The layouts tried so far.
    fn evaluations(&self) -> u64;

    /// The evaluations after which the method stops by itself, if it can tell.
    fn planned_evaluations(&self) -> Option<u64>;
}
