//! Shares one material's work among the members, in favour of whichever is improving the plan.

use super::draft::{Draft, sheets};
use super::instance::Instance;
use super::lane::Task;
use super::tune::tune;
use crate::model::Objective;

/// The share of the work that may go into a usable rest and fewer cuts.
const TIDY_SHARE: f32 = 0.1;

#[derive(Default)]
pub(super) struct Schedule {
    /// The share of the passes.
    share: f32,
    /// The work that the passes are owed.
    owed: f32,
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
    pub fn new(instance: &Instance, draft: &Draft, is_small: bool) -> Self {
        let (copies, sheets) = (draft.plan().len(), sheets(draft.plan()).count());
        let tidying = (10_000_000 + 1_000_000 * copies as i64).min(300_000_000)
            / if is_small { 10 } else { 1 };
        let share = match instance.objective() {
            _ if tune(43, -1.0) >= 0.0 => tune(43, 0.0),
            Objective::Knapsack => 0.5,
            Objective::Strip => 0.7,
            Objective::Bins if copies > 25 * sheets || copies > 1000 => 0.6,
            Objective::Bins => 0.2,
        };
        Self {
            share,
            tidying,
            untidied: tidying,
            ..Self::default()
        }
    }

    /// `None` once a plan that cannot be bettered has been tidied.
    pub fn next(&self, can_rebuild: bool, is_final: bool) -> Option<Task> {
        let can_tidy = can_rebuild && self.untidied > 0;
        // A plan that is still improving fast would be tidied for nothing.
        if can_tidy && (is_final || self.credit > 0 && self.quiet > self.spent / 16) {
            Some(Task::Tidy)
        } else if is_final {
            None
        } else {
            Some(if self.owed >= 0.0 || !can_rebuild {
                Task::Passes
            } else {
                Task::Rebuild
            })
        }
    }

    pub fn note(&mut self, task: Task, work: i64, has_improved: bool) {
        self.spent += work;
        self.quiet += work;
        let is_passes = f32::from(u8::from(task == Task::Passes));
        if task == Task::Tidy {
            (self.credit, self.untidied) = (self.credit - work, self.untidied - work);
        } else {
            self.credit += (work as f32 * TIDY_SHARE) as i64;
            self.owed = (self.owed + (self.share - is_passes) * work as f32)
                .clamp(-2.0 * work as f32, 2.0 * work as f32);
        }
        if has_improved {
            if task != Task::Tidy && tune(43, -1.0) < 0.0 {
                // A gain after a long wait says more than one of many.
                let weight = tune(44, 0.5) * (self.quiet as f32 / self.spent as f32).max(0.05);
                self.share = (self.share + weight * (is_passes - self.share)).clamp(0.1, 0.9);
            }
            (self.quiet, self.untidied) = (0, self.tidying);
        }
    }
}
