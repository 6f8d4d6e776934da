//! What the portfolio asks of a method.

use super::instance::Instance;
use super::shares::Shares;
use super::solution::Solution;
use crate::model::{Cutting, Value};
use crate::placement::Simd;
use crate::search::{Meter, Options, Problem};
use crate::support::Workers;

/// A method that improves a solution.
///
/// To add one, give it `const HONOURS: Rules`, a `fn new(&Setup, &mut Arena)` that may return
/// `None` to decline the job, and a line in `portfolio/roster.rs`.
pub(super) trait Member: Send {
    /// Starts on another instance. A member that takes only jobs of one material need not.
    fn reset(&mut self, _: &Instance) {}

    /// Whether it can work from this solution.
    fn suits(&self, instance: &Instance, solution: &Solution) -> bool;

    /// Its row of the table of [shares](super::shares).
    fn shares(&self) -> Shares;

    /// A factor on its share, from 0 to 1. It lowers this when its attempts keep failing.
    fn prospect(&self) -> f32 {
        1.0
    }

    /// Works until the meter runs out, and offers the solution any better plan.
    fn advance(&mut self, instance: &Instance, solution: &mut Solution, meter: &mut Meter);

    /// A member that can use all the threads itself does its work here, and returns `true`. The
    /// workers then do not call [`Self::advance`].
    fn advance_on_all(
        &mut self,
        _: &dyn Workers,
        _: &Instance,
        _: &mut Solution,
        _: &mut Meter,
    ) -> bool {
        false
    }

    /// Takes over what the same member of another worker has just found.
    fn learn_from(&mut self, _: &Self)
    where
        Self: Sized,
    {
    }

    /// No complete plan for the instance costs less, even [with all the stock](Instance::alone).
    fn proof(&self) -> Option<Value> {
        None
    }

    /// Whether it has proven that there is no complete plan, even with all the stock.
    fn lacks_stock(&self) -> bool {
        false
    }

    /// Whether running it again on this material would gain nothing, even with other stock.
    fn is_exhausted(&self) -> bool {
        false
    }
}

/// What a member is built from.
#[derive(Clone, Copy)]
pub(super) struct Setup<'m> {
    pub problem: Problem<'m>,
    pub options: Options,
    pub capacity: Capacity,
}

/// How large a member makes its buffers.
#[derive(Clone, Copy)]
pub(super) struct Capacity {
    pub items: usize,
    pub copies: usize,
    pub stock: usize,
    pub guillotine: bool,
    pub memory: Memory,
    pub simd: Simd,
}

/// Which members the memory that is lent has room for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Memory {
    /// All.
    Ample,
    /// Value correction, and ruin and recreate, both with small buffers.
    Small,
    /// Only value correction.
    Least,
}

impl Capacity {
    pub fn new(problem: &Problem, items: usize, simd: Simd) -> Self {
        let job = &problem.job;
        Self {
            items,
            copies: job.copies(),
            stock: job.stock.len(),
            guillotine: job.cutting != Cutting::Free,
            memory: Memory::Ample,
            simd,
        }
    }

    pub fn is_small(&self) -> bool {
        self.memory != Memory::Ample
    }
}
