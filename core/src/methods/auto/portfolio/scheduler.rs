//! Shares one material's work among the members, in favour of whichever is improving the plan.
//!
//! It is stride scheduling. The member with the lowest clock goes next, and its clock then rises by
//! work / weight, where weight = prospect × (share + gains).

use super::team::{MEMBERS, Team};
use super::worker::Task;
use crate::methods::auto::beam::Beam;
use crate::methods::auto::bottom_up::BottomUp;
use crate::methods::auto::instance::Instance;
use crate::methods::auto::shares::JobKind;
use crate::model::Objective;
use crate::patterns::sheets;

/// The share of the work that may go into a usable remnant and fewer cuts.
const TIDY_SHARE: f32 = 0.1;
/// The work for tidying one plan: a base, more for each copy, and a limit. It delays a plan that is
/// already proven, so it is brief.
const TIDYING_FOR_PLAN: i64 = 10_000_000;
const TIDYING_FOR_COPY: i64 = 1_000_000;
const MOST_TIDYING: i64 = 300_000_000;
/// A controller is slow, and tidies this many times less.
const SMALL_TIDYING_DIVISOR: i64 = 10;
/// Do not tidy a plan that improved within the last 1/16 of the work so far: it may soon change.
const QUIET_DIVISOR: i64 = 16;
/// Tidying aborts the attempt that ruin and recreate is making, so it comes in few long spells. One
/// starts when its credit passes 1/20 of the work since the last gain, and uses all of it.
const EARNED_DIVISOR: i64 = 20;
/// The gains start equal to the [shares](crate::methods::auto::shares), and tend to this sum as
/// members improve the plan. So they count for less where the shares are large.
const TOTAL_GAINS: f32 = 2.0;
/// An improvement moves a fraction of all gains to the member that made it. The fraction is
/// `MOST_NEWS` × (work since the last improvement / all work), with that ratio at least
/// `LEAST_WAIT`.
const MOST_NEWS: f32 = 0.5;
const LEAST_WAIT: f32 = 0.05;
/// A short visit is divided into 8 turns, so that one member does not take all of it.
const TURNS: i64 = 8;
const LEAST_TURN: i64 = 100_000;
/// Each clock starts as if its member had done this much, or half a turn if that is less.
const FIRST_WORK: f32 = 2e6;
/// Keeps a clock finite.
const LEAST_WEIGHT: f32 = 1e-4;
/// A job is a perfect packing if it has at least 12 copies, and the shorter side of its sheet is at
/// most 8 grid units for each copy.
const PERFECT_PACKING_COPIES: usize = 12;
const PERFECT_PACKING_UNITS: usize = 8;
/// With more copies on a sheet, or in all, whole passes gain more than moving a few at a time.
const CUTTING_STOCK_COPIES_ON_SHEET: usize = 25;
const CUTTING_STOCK_COPIES: usize = 1000;

#[derive(Default)]
pub(super) struct Scheduler {
    /// The most work for one task at a time.
    pub turn: i64,
    /// By member. The gains follow which members have improved the plan lately.
    shares: [f32; MEMBERS],
    gains: [f32; MEMBERS],
    clocks: [f32; MEMBERS],
    /// The work that tidying has earned and not used.
    credit: i64,
    is_tidying_due: bool,
    /// The work allowed for tidying one plan, and what is left of it for this plan.
    tidying: i64,
    untidied: i64,
    /// The work since the objective last improved.
    quiet: i64,
    spent: i64,
}

impl Scheduler {
    /// For a visit of so much work.
    pub fn new(instance: &Instance, team: &Team, work: i64) -> Self {
        let copies = team.solution().plan().len() as i64;
        let mut tidying = (TIDYING_FOR_PLAN + TIDYING_FOR_COPY * copies).min(MOST_TIDYING);
        if team.is_small {
            tidying /= SMALL_TIDYING_DIVISOR;
        }
        let kind = kind_of(instance, team);
        let shares = core::array::from_fn(|number| {
            (team.member(number)).map_or(0.0, |member| member.shares()[kind as usize])
        });
        let turn = (work / TURNS).max(LEAST_TURN);
        // The heaviest goes first, which matters in a very short search.
        let clocks = core::array::from_fn(|member| {
            let weight = shares[member] * team.prospect(Task::Improve(member));
            FIRST_WORK.min(turn as f32 / 2.0) / (weight + LEAST_WEIGHT)
        });
        Self {
            turn,
            shares,
            gains: shares,
            clocks,
            tidying,
            untidied: tidying,
            ..Self::default()
        }
    }

    /// `None` once a plan that `is_final` has been tidied.
    pub fn next(&mut self, can_do: impl Fn(Task) -> bool, is_final: bool) -> Option<Task> {
        let can_tidy = self.untidied > 0 && can_do(Task::Tidy);
        let least_credit = if self.is_tidying_due {
            0
        } else {
            self.quiet / EARNED_DIVISOR
        };
        self.is_tidying_due = self.credit > least_credit;
        let is_quiet = self.quiet > self.spent / QUIET_DIVISOR;
        if can_tidy && (is_final || self.is_tidying_due && is_quiet) {
            return Some(Task::Tidy);
        }
        self.next_member(|task| !is_final && can_do(task))
    }

    /// As [`Self::next`], without tidying.
    pub fn next_member(&mut self, can_do: impl Fn(Task) -> bool) -> Option<Task> {
        let able = (0..MEMBERS).filter(|&member| can_do(Task::Improve(member)));
        let next = able.min_by_key(|&member| self.clocks[member].to_bits())?;
        // Clocks stop at 0, so a member that had to wait does not take all the work afterwards.
        let now = self.clocks[next];
        self.clocks = self.clocks.map(|clock| (clock - now).max(0.0));
        Some(Task::Improve(next))
    }

    pub fn note(&mut self, task: Task, work: i64, prospect: f32, has_improved: bool) {
        self.spent += work;
        self.quiet += work;
        if let Task::Improve(member) = task {
            self.credit += (work as f32 * TIDY_SHARE) as i64;
            let weight = prospect * (self.shares[member] + self.gains[member]);
            self.clocks[member] += work as f32 / (weight + LEAST_WEIGHT);
            if has_improved {
                let news = MOST_NEWS * (self.quiet as f32 / self.spent as f32).max(LEAST_WAIT);
                self.gains = self.gains.map(|gain| gain * (1.0 - news));
                self.gains[member] += TOTAL_GAINS * news;
            }
        } else {
            (self.credit, self.untidied) = (self.credit - work, self.untidied - work);
        }
        if has_improved {
            (self.quiet, self.untidied) = (0, self.tidying);
        }
    }
}

fn kind_of(instance: &Instance, team: &Team) -> JobKind {
    let plan = team.solution().plan();
    let (copies, sheets) = (plan.len(), sheets(plan).count());
    let is_coarse = |stock| {
        let sheet = instance.sheet_size(stock);
        copies >= PERFECT_PACKING_COPIES
            && sheet.width.min(sheet.height) as usize <= PERFECT_PACKING_UNITS * copies
    };
    let has_many = copies > CUTTING_STOCK_COPIES_ON_SHEET * sheets || copies > CUTTING_STOCK_COPIES;
    match instance.objective() {
        _ if !team.is_small && Beam::rows(instance, team.solution()).any(is_coarse) => {
            JobKind::PerfectPacking
        }
        Objective::Knapsack
            if !instance.has_free_cuts() && BottomUp::area(&instance.problem).is_some() =>
        {
            JobKind::GuillotineKnapsack
        }
        Objective::Knapsack => JobKind::Knapsack,
        Objective::Strip => JobKind::Strip,
        Objective::Bins if has_many => JobKind::CuttingStock,
        Objective::Bins => JobKind::BinPacking,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many of a thousand slices of work each of two members gets.
    fn slices(shares: [f32; 2], gainer: Option<usize>) -> [usize; 2] {
        let mut scheduler = Scheduler::default();
        scheduler.shares[..2].copy_from_slice(&shares);
        scheduler.gains = scheduler.shares;
        let mut slices = [0; 2];
        for _ in 0..1000 {
            let task = scheduler.next(|task| matches!(task, Task::Improve(..2)), false);
            let Some(Task::Improve(member)) = task else {
                panic!("no member goes next")
            };
            scheduler.note(Task::Improve(member), 1000, 1.0, gainer == Some(member));
            slices[member] += 1;
        }
        slices
    }

    #[test]
    fn work_follows_the_shares_and_then_the_gains() {
        assert!(slices([1.5, 0.5], None)[0].abs_diff(750) <= 1);
        assert!(slices([1.5, 0.5], Some(1))[1] > 550);
    }

    #[test]
    fn tidying_gets_its_share_and_seldom_interrupts() {
        let mut scheduler = Scheduler {
            untidied: i64::MAX,
            ..Scheduler::default()
        };
        let tidies = [(); 1000].map(|()| {
            let task = scheduler.next(|_| true, false).unwrap();
            scheduler.note(task, 1000, 1.0, false);
            matches!(task, Task::Tidy)
        });
        let slices = tidies.iter().filter(|&&tidies| tidies).count();
        assert!((40..=100).contains(&slices), "{slices}");
        let interruptions = tidies.windows(2).filter(|pair| pair == &[false, true]);
        assert!(interruptions.count() <= 10);
    }
}
