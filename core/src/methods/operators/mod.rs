//! What the searches over sequences of pieces share.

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
pub(super) use generation::{Generation, Lanes};
pub(super) use ordering::{Order, Sorter};
pub(super) use runs::{RUNS, Runs};
pub(crate) use sampling::Sampling;
pub(super) use selection::Selection;
pub(super) use setup::{MAX_LANES, Setup};
pub(super) use variation::{Crossover, swap_two};
