//! Shares one material's work among the members, in favour of whichever is improving the plan.

use super::assembly::Assembly;
use super::beam::Beam;
use super::draft::sheets;
use super::instance::Instance;
use super::lane::{Lane, Task};
use crate::model::Objective;

/// The share of the work that may go into a usable rest and fewer cuts.
const TIDY_SHARE: f32 = 0.1;
const MEMBERS: [Task; 5] = [
    Task::Passes,
    Task::Rebuild,
    Task::Beam,
    Task::Patterns,
    Task::Exact,
];

#[derive(Default)]
pub(super) struct Schedule {
    /// Half of each member's share comes from the kind of job, and half from its recent gains.
    promise: [f32; 5],
    record: [f32; 5],
    /// The work that each has done, over its share at the time.
    clocks: [f32; 5],
    /// The work that tidying has earned and not used.
    credit: i64,
    /// The work that tidying one plan is worth, and what is left of it for this plan.
    tidying: i64,
    untidied: i64,
    /// The work since the objective last improved.
    quiet: i64,
    spent: i64,
}

impl Schedule {
    pub fn new(instance: &Instance, lane: &Lane, is_small: bool) -> Self {
        let plan = lane.draft.plan();
        let (copies, sheets) = (plan.len(), sheets(plan).count());
        let tidying = (10_000_000 + 1_000_000 * copies as i64).min(300_000_000)
            / if is_small { 10 } else { 1 };
        // With many copies on a coarse grid, sizes often add up exactly.
        let is_coarse = Beam::stock(instance, &lane.draft).is_some_and(|stock| {
            let sheet = instance.sheet_size(stock);
            copies >= 12 && sheet.width.min(sheet.height) as usize <= 8 * copies
        });
        let promise = match instance.objective() {
            _ if is_coarse && lane.can_do(Task::Beam, None, instance) => {
                [0.05, 0.05, 2.0, 0.0, 0.2]
            }
            Objective::Knapsack if Assembly::sheet(&instance.problem).is_some() => {
                [0.3, 0.1, 0.0, 0.0, 5.0]
            }
            Objective::Knapsack => [0.15, 0.5, 0.3, 0.0, 0.3],
            Objective::Strip => [0.4, 0.25, 0.5, 0.0, 0.3],
            Objective::Bins if copies > 25 * sheets || copies > 1000 => [0.5, 0.4, 0.0, 0.8, 0.3],
            Objective::Bins => [0.1, 0.7, 0.0, 0.8, 0.3],
        };
        Self {
            promise,
            record: promise,
            tidying,
            untidied: tidying,
            ..Self::default()
        }
    }

    /// `None` once a plan that cannot be bettered has been tidied.
    pub fn next(&mut self, can_do: impl Fn(Task) -> bool, is_final: bool) -> Option<Task> {
        let can_tidy = self.untidied > 0 && can_do(Task::Tidy);
        // A plan that is still improving fast would be tidied for nothing.
        if can_tidy && (is_final || self.credit > 0 && self.quiet > self.spent / 16) {
            return Some(Task::Tidy);
        }
        let able = (0..MEMBERS.len()).filter(|&member| !is_final && can_do(MEMBERS[member]));
        let next = able.min_by_key(|&member| self.clocks[member].to_bits())?;
        // A member that cannot work saves up no claim.
        let now = self.clocks[next];
        self.clocks = self.clocks.map(|clock| (clock - now).max(0.0));
        Some(MEMBERS[next])
    }

    pub fn note(&mut self, task: Task, work: i64, has_improved: bool) {
        self.spent += work;
        self.quiet += work;
        if let Some(member) = MEMBERS.iter().position(|&member| member == task) {
            self.credit += (work as f32 * TIDY_SHARE) as i64;
            self.clocks[member] +=
                work as f32 / (self.promise[member] + self.record[member] + 1e-4);
            if has_improved {
                // A gain after a long wait says more than one of many.
                let weight = 0.5 * (self.quiet as f32 / self.spent as f32).max(0.05);
                self.record = self.record.map(|record| record * (1.0 - weight));
                self.record[member] += 2.0 * weight;
            }
        } else {
            (self.credit, self.untidied) = (self.credit - work, self.untidied - work);
        }
        if has_improved {
            (self.quiet, self.untidied) = (0, self.tidying);
        }
    }
}
