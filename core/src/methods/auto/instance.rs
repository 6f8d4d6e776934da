//! What the members work on: one material's items, and the stock that is left for them.

use super::catalogue::Item;
use crate::model::{Cutting, Length, Objective, Size, Value};
use crate::placement::Simd;
use crate::search::Problem;
use crate::support::Random;

#[derive(Clone, Copy)]
pub(super) struct Instance<'a> {
    pub problem: Problem<'a>,
    pub items: &'a [Item],
    /// The sheets at hand in each row of stock.
    pub available: &'a [u32],
    /// Whether any item may turn.
    pub turns: bool,
    /// No plan that holds every item costs less.
    pub least_cost: Value,
}

impl Instance<'_> {
    #[inline]
    pub fn objective(&self) -> Objective {
        self.problem.job.objective
    }

    #[inline]
    pub fn sheet_size(&self, stock: u16) -> Size {
        self.problem.sheet_size(stock.into())
    }

    /// What a sheet costs, whatever is cut from it.
    #[inline]
    pub fn price(&self, stock: u16) -> Value {
        match self.objective() {
            Objective::Bins => self.problem.job.stock[usize::from(stock)].cost,
            _ => 0,
        }
    }

    /// What a padded layout of this length on a roll costs.
    #[inline]
    pub fn roll_cost(&self, stock: u16, length: Length) -> Value {
        self.problem.roll_cost(stock.into(), length)
    }

    /// The longest piece of a roll that costs at most `cost`.
    pub fn roll_within(&self, stock: u16, cost: Value) -> Size {
        self.problem.roll_within(stock.into(), cost)
    }

    /// The most rounds of cuts, if they must be guillotine cuts.
    pub fn stages(&self) -> Option<u16> {
        match self.problem.job.cutting {
            Cutting::Free => None,
            Cutting::Guillotine => Some(u16::MAX),
            Cutting::Stages(limit) => Some(limit.min(u16::MAX.into()) as u16),
        }
    }
}

/// How large a member makes its buffers.
#[derive(Clone, Copy)]
pub(super) struct Capacity {
    pub items: usize,
    pub copies: usize,
    pub stock: usize,
    pub objective: Objective,
    pub guillotine: bool,
    /// Whether memory is scarce.
    pub small: bool,
    /// Whether there is memory for ruin and recreate.
    pub rebuilds: bool,
    pub simd: Simd,
}

/// A member's means: its random numbers and the work that it may still do.
pub(super) struct Meter {
    pub random: Random,
    /// In about nanoseconds of a desktop core, but counted and never timed.
    pub work: i64,
    pub evaluations: u64,
}

impl Meter {
    #[inline]
    pub fn spend(&mut self, work: usize) {
        self.work -= work as i64;
    }

    #[inline]
    pub fn has_work(&self) -> bool {
        self.work > 0
    }
}
