//! How many lanes and members fit the memory that is lent, and how much work they do.

use super::instance::Capacity;
use super::lane::Lane;
use crate::model::{Cutting, Objective};
use crate::placement::Simd;
use crate::search::{Options, Parameter, ParameterKind, Problem};
use crate::support::{Arena, Random};

/// A fixed amount of work is done in this many lanes, however many threads there are.
const USUAL_LANES: usize = 2;
/// The lanes live in the solver, which lives on the stack.
pub(super) const MOST_LANES: usize = if cfg!(target_os = "none") { 1 } else { 16 };

pub(super) const WORK: Parameter = Parameter {
    name: "work",
    help: "The fixed amount of work, as a percentage of the usual",
    default: "100",
    kind: ParameterKind::Whole(1, 100_000),
};

#[derive(Clone, Copy)]
pub(super) struct Sizing {
    pub capacity: Capacity,
    pub lanes: usize,
    /// A lane's work in one step.
    pub step: i64,
    /// A lane's work in all, unless the caller decides when to stop.
    pub budget: Option<i64>,
}

impl Sizing {
    pub fn new(
        problem: &Problem,
        items: usize,
        options: &Options,
        simd: Simd,
        words: usize,
    ) -> Self {
        let (job, copies) = (&problem.job, problem.job.copies());
        let full = Capacity {
            items,
            copies,
            stock: job.stock.len(),
            guillotine: job.cutting != Cutting::Free,
            small: options.controller,
            rebuilds: true,
            objective: job.objective,
            simd,
        };
        let (small, bare) = (
            Capacity {
                small: true,
                ..full
            },
            Capacity {
                small: true,
                rebuilds: false,
                ..full
            },
        );
        let need =
            |capacity| Arena::measure(|arena| _ = Lane::new(capacity, Random::new(0, 0), arena));
        let capacity = [full, small]
            .into_iter()
            .find(|&capacity| need(capacity) <= words)
            .unwrap_or(bare);
        let lanes = match options.evaluations {
            _ if options.controller => 1,
            None if options.open_ended => options.threads,
            _ => USUAL_LANES,
        };
        let usual = if options.controller {
            5e8
        } else {
            // The beam takes longer than the other members for the same count of work.
            let has_beam = !full.guillotine && job.objective != Objective::Bins;
            (if has_beam { 1.7e9 } else { 2.6e9 })
                * libm::sqrtf(copies as f32 / 100.0).clamp(0.15, 4.5)
        };
        let percentage = options
            .whole(&WORK)
            .or((!options.open_ended).then_some(100));
        Self {
            capacity,
            lanes: lanes
                .min(words / need(capacity).max(1))
                .clamp(1, MOST_LANES),
            step: if options.controller {
                200_000
            } else {
                4_000_000
            },
            budget: percentage.map(|percentage| usual as i64 / 100 * i64::from(percentage)),
        }
    }
}
