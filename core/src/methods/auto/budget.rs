//! How much work the search does. Every figure is one worker's.
//!
//! A search that no caller ends stops once it has gained too little for too long, and at the latest
//! after an amount of work that grows with the job.

use crate::patterns::Item;
use crate::search::{Options, Parameter, ParameterKind, Score, share};

pub(super) const WORK: Parameter = Parameter {
    name: "work",
    help: "The fixed amount of work, as a percentage of the usual",
    default: "100",
    kind: ParameterKind::Whole(1, 100_000),
};

/// A few milliseconds: much more than sharing the best plan takes, and less than any time limit.
const DESKTOP_STEP: i64 = 4_000_000;
/// Short enough for a controller to answer its host between steps.
const CONTROLLER_STEP: i64 = 200_000;
/// Stop when less than 1/16 of the step's work is left: no member can use so little.
pub(super) const STEP_DIVISOR: i64 = 16;
const CONTROLLER_WORK: f32 = 5e8;
/// A few seconds, for a job of [`USUAL_COPIES`].
const USUAL_WORK: f32 = 2.6e9;
const USUAL_COPIES: u32 = 100;
/// work = `USUAL_WORK` × √(copies / `USUAL_COPIES`), with the root held between these two.
const LEAST_FACTOR: f32 = 0.15;
const MOST_FACTOR: f32 = 4.5;
/// Repeats add little to a search. So above the usual size, an item counts for at most 3 copies.
const COUNTED_REPEATS: u32 = 3;
/// The search stops after this much work in which the value improved by less than 1/2000.
const PATIENCE: f32 = 2e9;
const PROGRESS_DIVISOR: i64 = 2000;
/// Planning again in three stages gets what the search left of its most work, within these limits.
const RESTAGING_WORK: [f32; 2] = [3e8, 1.2e9];

pub(super) struct Budget {
    pub step: i64,
    pub spent: i64,
    is_for_controller: bool,
    /// The factor on the usual work. `None` if the caller decides when to stop.
    scale: Option<f32>,
    most: Option<i64>,
    /// The score when there was last progress, and the work until then.
    progress: Option<(Score, i64)>,
}

impl Budget {
    pub fn new(options: &Options) -> Self {
        let percentage = options
            .whole(&WORK)
            .or((!options.open_ended).then_some(100));
        Self {
            step: if options.controller {
                CONTROLLER_STEP
            } else {
                DESKTOP_STEP
            },
            spent: 0,
            is_for_controller: options.controller,
            scale: percentage.map(|percentage| options.work_share * percentage as f32 / 100.0),
            most: None,
            progress: None,
        }
    }

    /// Sets the most work, for a job of these items.
    pub fn begin(&mut self, items: &[Item]) {
        self.begin_for(items.iter().map(|item| item.count));
    }

    /// As [`Self::begin`], from the copies of each item.
    pub fn begin_for(&mut self, counts: impl Iterator<Item = u32> + Clone) {
        let count = |most: u32| counts.clone().map(|count| count.min(most)).sum::<u32>();
        let copies = count(COUNTED_REPEATS).max(count(u32::MAX).min(USUAL_COPIES));
        let factor = libm::sqrtf(copies as f32 / USUAL_COPIES as f32);
        let work = if self.is_for_controller {
            CONTROLLER_WORK
        } else {
            USUAL_WORK * factor.clamp(LEAST_FACTOR, MOST_FACTOR)
        };
        self.most = self.scale.map(|scale| (work * scale) as i64);
    }

    /// `None` if the caller decides when to stop.
    #[cfg(not(target_os = "none"))]
    pub fn most(&self) -> Option<i64> {
        self.most
    }

    /// Takes note of the best plan so far.
    pub fn note(&mut self, score: Score) {
        let is_progress = |(before, _): (Score, i64)| {
            score.shortfall < before.shortfall
                || before.cost - score.cost > before.cost.abs() / PROGRESS_DIVISOR
        };
        if self.progress.is_none_or(is_progress) {
            self.progress = Some((score, self.spent));
        }
    }

    /// The work at which the search ends, unless it makes progress before.
    fn end(&self) -> Option<i64> {
        let since = self.progress.map_or(0, |(_, since)| since);
        Some(self.most?.min(since + (PATIENCE * self.scale?) as i64))
    }

    pub fn is_spent(&self) -> bool {
        self.end().is_some_and(|end| self.spent >= end)
    }

    pub fn for_restaging(&self) -> i64 {
        let [least, most] = RESTAGING_WORK.map(|work| (work * self.scale.unwrap_or(1.0)) as i64);
        self.most
            .map_or(most, |all| (all - self.spent).clamp(least, most))
    }

    /// Of the most work, so that it never falls.
    pub fn share_spent(&self) -> f32 {
        share(self.spent as u64, self.most.map(|most| most as u64))
    }
}

#[cfg(test)]
mod tests {
    use bytemuck::Zeroable;

    use super::*;
    use crate::Settings;

    /// The steps of a search of so many items, whose cost of a million falls by `gain` in every two.
    fn steps(items: usize, count: u32, gain: i64) -> i64 {
        let mut budget = Budget::new(&Settings::default().options());
        let mut item = Item::zeroed();
        item.count = count;
        budget.begin(&std::vec![item; items]);
        let is_last = |&step: &i64| {
            budget.spent += budget.step;
            budget.note(Score {
                shortfall: 0,
                cost: 1_000_000 - gain * step / 2,
            });
            budget.is_spent()
        };
        (1..).find(is_last).unwrap()
    }

    #[test]
    fn a_search_ends_by_lack_of_progress_or_at_its_most_work() {
        let patience = PATIENCE as i64 / DESKTOP_STEP;
        assert_eq!([steps(5000, 1, 0), steps(5000, 1, 1)], [patience + 1; 2]);
        assert!(steps(5000, 1, 4) > 5 * patience);
        assert_eq!(steps(10, 5000, 100), steps(100, 1, 100));
        assert!(steps(5, 1, 100) < patience);
    }
}
