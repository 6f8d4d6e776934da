//! Bounds for the user's job, where that of the search is none.

use offcut_core::{Effort, OneThread};

use super::Options;
use super::driver::Driver;
use super::memory::memory_for;
use super::timer::Timer;
use crate::grid::Grid;
use crate::model::{Decimal, Job, Objective};

/// What holds for every plan of the user's job.
#[derive(Clone, Copy)]
pub(super) struct Proof {
    pub bound: Decimal,
    /// Whether the stock is proven too little for the parts.
    pub lacks_stock: bool,
}

impl Proof {
    /// What a search on this grid has proven. It holds only if the grid keeps bounds.
    pub fn of(plan: &offcut_core::Plan, grid: &Grid) -> Self {
        Self {
            bound: grid.value(plan.bound),
            lacks_stock: plan.lacks_stock,
        }
    }
}

/// A proof for the user's job, if the search's is none. It takes at most a quarter of the time.
pub(super) fn relaxed_proof(grid: &Grid, timer: Option<Timer>) -> Option<Proof> {
    if grid.keeps_bounds() {
        return None;
    }
    let timer = timer.map(|timer| timer.fraction(4));
    let proven = grid
        .relaxed()
        .and_then(|relaxed| quick_proof(&relaxed, timer));
    Some(proven.unwrap_or_else(|| Proof {
        bound: trivial_bound(grid.source),
        lacks_stock: false,
    }))
}

/// What a search proves by the time that it has a first plan.
pub(super) fn quick_proof(grid: &Grid, timer: Option<Timer>) -> Option<Proof> {
    let mut settings = Options::default().settings;
    (settings.effort, settings.threads) = (Effort::Evaluations(1), 1);
    let job = grid.search_job();
    let mut memory = memory_for(&job, &settings).ok()?;
    let mut driver = Driver::new(&job, &settings, timer, &mut memory).ok()?;
    while driver.step(&OneThread) {}
    Some(Proof::of(&driver.solver.plan(), grid))
}

/// The bound that needs no proof.
pub(super) fn trivial_bound(job: &Job) -> Decimal {
    let worths = job
        .parts
        .iter()
        .map(|part| part.worth() * Decimal::from(part.quantity));
    match job.objective {
        Objective::Knapsack => worths.sum(),
        _ => Decimal::ZERO,
    }
}
