//! Makes a plan easy to saw, once its cost is settled.
//!
//! 1. The plan is read as [layouts] with counts, so sheets that hold the same
//!    items share one. With free cuts, that is all.
//! 2. Each layout is [rated](merit) by the cuts that the plan will list for it.
//! 3. Material by material, [rounds] choose some layouts and rebuild them as
//!    [strips] on the same sheets. A result replaces them if the job's preference ranks it
//!    better, so the plan is whole after every step and its cost never rises.

mod dealer;
mod layouts;
mod limits;
mod merit;
mod rounds;
mod selection;
mod strips;
#[cfg(test)]
mod tests;

use core::cmp::Reverse;

use crate::cutting::USUAL_DEPTH;
use crate::model::{Cutting, Objective, Placement, Preference};
use crate::patterns::Catalogue;
use crate::search::{Incumbent, Problem, Progress, Rule, Rules, share};
use crate::support::{Arena, Workers};
use dealer::Dealer;
use layouts::Layouts;
use limits::{MOST_PARTS, MOST_SLOTS, STEP, WORKERS};
use rounds::{Budget, Rounds};

#[derive(Clone, Copy)]
enum Phase {
    Loading,
    /// The layouts before this one are rated.
    Rating(usize),
    Rebuilding,
    Finished,
}

pub(crate) struct Sawing<'m> {
    catalogue: Catalogue<'m>,
    dealer: Dealer<'m>,
    layouts: Layouts<'m>,
    /// The part of each copy, while the plan is published.
    dealt: &'m mut [u32],
    /// `None` with free cuts.
    rounds: Option<Rounds<'m>>,
    phase: Phase,
    budget: Budget,
}

impl<'m> Sawing<'m> {
    pub const HONOURS: Rules = Rules::BASIC.with(&[Rule::Preference]);

    pub fn new(problem: Problem<'m>, seed: u64, arena: &mut Arena<'m>) -> Self {
        let copies = problem.job.copies();
        // Results are added before the layouts that they replace are dropped.
        let layouts = copies + copies.min(WORKERS * MOST_SLOTS);
        let placed = copies + copies.min(WORKERS * MOST_SLOTS * MOST_PARTS);
        Self {
            catalogue: Catalogue::new(problem, problem.job.parts.len(), arena),
            dealer: Dealer::new(problem.job.parts.len(), arena),
            layouts: Layouts::new(layouts, placed, arena),
            dealt: arena.unwritten(copies),
            rounds: (problem.job.cutting != Cutting::Free)
                .then(|| Rounds::new(&problem, seed, arena)),
            phase: Phase::Loading,
            budget: Budget::default(),
        }
    }

    /// Whether it does more than give equal sheets one layout.
    pub fn rebuilds(&self) -> bool {
        self.rounds.is_some()
    }

    /// Whether the plan has a sheet that is small enough for that.
    pub fn could_rebuild(&self, plan: &[Placement]) -> bool {
        let mut sheets = plan.chunk_by(|one, other| one.sheet == other.sheet);
        self.rebuilds() && sheets.any(|sheet| sheet.len() <= MOST_PARTS)
    }

    /// Once it has finished, the materials of a bins job that still have a sheet with more stages
    /// than usual, though the job prefers few. They come in order.
    pub fn deep_materials(&self) -> impl Iterator<Item = u16> {
        let job = &self.catalogue.problem.job;
        let is_wanted = job.objective == Objective::Bins && job.prefer != Preference::Remnant;
        let deep = (self.layouts.list.iter())
            .filter(move |layout| is_wanted && u32::from(layout.deepest_stage) > USUAL_DEPTH)
            .map(|layout| layout.material);
        core::iter::successors(deep.clone().min(), move |&last| {
            deep.clone().filter(|&material| material > last).min()
        })
    }

    /// Starts again on a plan that has changed, with the same work as before.
    pub fn restart(&mut self) {
        self.layouts.clear();
        self.dealer.placed.fill(0);
        self.rounds.iter_mut().for_each(Rounds::reset);
        (self.phase, self.budget.spent) = (Phase::Loading, 0);
        self.budget.most = self.budget.planned;
    }

    /// Plans for so many steps.
    pub fn begin(&mut self, steps: u32) {
        let planned = STEP * i64::from(steps);
        // Extra time to lose a stage is for bins only. A knapsack or a roll is too full for that.
        let overtime = match self.catalogue.problem.job.objective {
            Objective::Bins => planned,
            _ => 0,
        };
        self.budget = Budget {
            spent: 0,
            planned,
            most: planned + overtime,
        };
    }

    /// As [`Self::begin`], but with at least min(2 + copies / 5, 200) steps.
    pub fn begin_fully(&mut self, steps: u32, copies: usize) {
        const COPIES_PER_STEP: usize = 5;
        const MOST_STEPS: usize = 200;
        let needed = (2 + copies / COPIES_PER_STEP).min(MOST_STEPS);
        self.begin(steps.max(needed as u32));
    }

    /// Ends within so many more steps.
    pub fn hurry(&mut self, steps: u32) {
        let budget = &mut self.budget;
        budget.most = budget.most.min(budget.spent + STEP * i64::from(steps));
        budget.planned = budget.planned.min(budget.most);
    }

    pub fn share_done(&self) -> f32 {
        share(self.budget.spent as u64, Some(self.budget.planned as u64))
    }

    pub fn step(&mut self, workers: &dyn Workers, best: &mut Incumbent) -> Progress {
        let (catalogue, layouts) = (&mut self.catalogue, &mut self.layouts);
        let mut has_changed = false;
        self.phase = match (self.phase, &mut self.rounds) {
            (Phase::Loading, rounds) => {
                if catalogue.items.is_empty() {
                    catalogue.compile_by_size();
                }
                layouts.load(best, catalogue, &mut self.dealer);
                let sheets = layouts.list.len();
                layouts.merge(|layout| Reverse(layout.remnant));
                has_changed = layouts.list.len() < sheets;
                rounds
                    .as_ref()
                    .map_or(Phase::Finished, |_| Phase::Rating(0))
            }
            (Phase::Rating(mut next), Some(rounds)) if self.budget.spent < self.budget.most => {
                let end = self.budget.spent + STEP;
                while next < layouts.list.len() && self.budget.spent < end {
                    self.budget.spent += rounds.rater.rate(layouts, next, catalogue);
                    next += 1;
                }
                if next < layouts.list.len() {
                    Phase::Rating(next)
                } else {
                    Phase::Rebuilding
                }
            }
            (Phase::Rebuilding, Some(rounds)) => {
                let outcome = rounds.step(layouts, &mut self.budget, catalogue, workers);
                has_changed = outcome == Some(true);
                outcome.map_or(Phase::Finished, |_| Phase::Rebuilding)
            }
            _ => Phase::Finished,
        };
        if has_changed {
            const WORK_PER_COPY: i64 = 20;
            layouts.publish(catalogue, &mut self.dealer, self.dealt, best);
            self.budget.spent += WORK_PER_COPY * self.dealt.len() as i64;
        }
        Progress::running_if(!matches!(self.phase, Phase::Finished))
    }
}
