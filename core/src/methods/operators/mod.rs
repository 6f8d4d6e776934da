//! What the searches over sequences of copies share.

mod evaluator;
mod evolution;
mod generation;
mod ordering;
mod runs;
mod sampling;
mod selection;
mod setup;
#[cfg(test)]
pub(super) mod tests;
mod variation;

pub(super) use evaluator::{Evaluator, Fitness};
pub(super) use evolution::{Breeding, Evolution};
pub(super) use generation::{Evaluators, Generation};
pub(super) use ordering::{Order, Sorter};
pub(super) use runs::{RUNS, Runs};
pub(crate) use sampling::Sampling;
pub(super) use selection::Selection;
pub(super) use setup::{MAX_EVALUATORS, Setup};
pub(super) use variation::{Crossover, swap_two};
