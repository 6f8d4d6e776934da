//! The default solver's search for a job with rules for its cuts, such as glass has: an iterated
//! beam search, after Libralesso and Fontan (2021).
//!
//! A sheet is cut into *strips*, a strip into *rows*, and a row into *slots* of one or two parts.
//! Slots are filled in the order in which they come off, so a node is little more than the
//! [`copies`] that it has placed and its [`front`]. Each [`layer`] holds the nodes with the same
//! number of copies. The [`beam`] keeps the best by the [`guide`], and runs as often and as wide as
//! the [`schedule`] says.

mod admission;
mod beam;
mod bound;
mod contents;
mod copies;
mod credits;
mod expansion;
mod export;
mod filling;
mod front;
mod guide;
mod history;
mod instance;
mod layer;
mod limits;

mod schedule;
mod shortlist;
mod stock;
#[cfg(test)]
mod tests;
mod work;
mod worker;

use super::budget::{Budget, STEP_DIVISOR};
use crate::model::Job;
use crate::placement::Simd;
use crate::search::{Incumbent, Options, Problem, Progress, Search};
use crate::support::{Arena, OneThread, Random, Workers};
use admission::Merit;
use beam::Beam;
use export::Export;
use instance::Instance;
use layer::StateShape;
use schedule::Schedule;
use stock::Stock;

/// A fixed amount of work is split into this many shards, whatever the threads, and takes its usual
/// time on this many threads.
const FIXED_SHARDS: usize = 8;
const USUAL_THREADS: usize = 2;
/// The most memory for a fixed amount of work or in a browser, and for a search that a clock ends.
const USUAL_WORDS: usize = (128 << 20) / 8;
const MOST_WORDS: usize = if usize::BITS < 64 {
    USUAL_WORDS
} else {
    (560 << 20) / 8
};
/// The width is a sum of powers of two below this one.
const WIDTH_BITS: u32 = 20;
/// The steps that go into a larger remnant once the cost is proven least.
const TIDYING_STEPS: i64 = 40;
/// A run that is cut short is finished only if that takes no more steps than these.
const FINISHING_STEPS: i64 = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Fresh,
    FirstRun,
    Improving,
}

/// Its shards live in the solver, which lives on the stack, so their number is limited.
pub(crate) struct Staged<'m, const MOST_SHARDS: usize = 24> {
    instance: Instance<'m>,
    beam: Beam<'m, MOST_SHARDS>,
    export: Export<'m>,
    budget: Budget,
    schedule: Schedule,
    random: Random,
    threads: usize,
    phase: Phase,
    best: Merit,
}

/// The nodes that the cut trees of its plans have at most.
pub(crate) fn tree_nodes(job: &Job) -> usize {
    Export::nodes(job)
}

impl<'m, const MOST_SHARDS: usize> Staged<'m, MOST_SHARDS> {
    /// `words` is the memory that it may scale itself to.
    pub fn new(
        problem: Problem<'m>,
        options: &Options,
        simd: Simd,
        words: usize,
        arena: &mut Arena<'m>,
    ) -> Self {
        let (job, before) = (&problem.job, arena.asked());
        let (instance, export) = (Instance::new(problem, simd, arena), Export::new(job, arena));
        let (threads, shards, most_words) = if options.open_ended && options.evaluations.is_none() {
            (options.threads, options.threads, MOST_WORDS)
        } else {
            (USUAL_THREADS, FIXED_SHARDS, USUAL_WORDS)
        };
        let words = words.saturating_sub(arena.asked() - before).min(most_words);
        let shape = StateShape::new(job.copies(), Stock::counters(&problem));
        let beam =
            |width, arena: &mut Arena<'m>| Beam::new(job.copies(), shape, width, shards, arena);
        let mut width = 1;
        for bit in (0..WIDTH_BITS).rev() {
            if Arena::measure(|arena| _ = beam(width + (1 << bit), arena)) <= words {
                width += 1 << bit;
            }
        }
        let beam = beam(width, arena);
        Self {
            instance,
            schedule: Schedule::new(beam.most_width()),
            beam,
            export,
            budget: Budget::new(options),
            random: Random::new(options.seed, 0),
            threads,
            phase: Phase::Fresh,
            best: Merit::WORST,
        }
    }

    /// Has its runs end within about so many more steps.
    pub fn expect_steps(&mut self, steps: u32) {
        self.schedule.expected_end = Some(self.budget.spent + i64::from(steps) * self.budget.step);
    }

    /// Ends the open run from just its best nodes, if that is quick, so that its work is not lost.
    pub fn finish(&mut self, best: &mut Incumbent) {
        let layers_left = self.instance.copies.all.len() - self.beam.placed;
        if self.schedule.work_for(layers_left) > (FINISHING_STEPS * self.budget.step) as f32 {
            return;
        }
        self.beam.narrow();
        while !self.beam.is_over() {
            self.beam.advance(&self.instance, usize::MAX, &OneThread);
        }
        self.take_plan(best);
    }

    fn begin(&mut self, best: &mut Incumbent) {
        let job = self.instance.problem.job;
        self.instance.compile();
        self.budget
            .begin_for(job.parts.iter().map(|part| part.quantity));
        if let Some(most) = self.budget.most() {
            self.schedule.limit(most);
        }
        if job.pile && !self.instance.is_knapsack() {
            best.prove(bound::least_cost(&self.instance));
        }
        self.start_run(1);
        self.phase = Phase::FirstRun;
    }

    fn start_run(&mut self, width: usize) {
        let Instance {
            copies, credits, ..
        } = &mut self.instance;
        credits.draw(
            copies,
            self.schedule.wants_variety(),
            !self.schedule.is_learning(),
            &mut self.random,
        );
        let is_complete = self.best.shortfall == 0 && !self.instance.is_knapsack();
        let is_bounded = is_complete && !self.schedule.is_learning();
        let most_cost = if is_bounded {
            self.best.cost
        } else {
            f64::INFINITY
        };
        self.beam
            .start(&self.instance, width, is_complete, most_cost);
    }

    /// Learns from the plan of the run that has ended, and offers it if it is the best.
    fn take_plan(&mut self, best: &mut Incumbent) {
        let Some((merit, link)) = self.beam.best.take() else {
            return;
        };
        let rebate = (self.export).load(&self.instance, self.beam.history.path(link).copied());
        let Instance {
            credits,
            copies,
            stock,
            ..
        } = &mut self.instance;
        credits.learn(copies, stock, &self.export.path, merit < self.best);
        if merit < self.best {
            self.best = merit;
            let placements = self.export.placements.iter().copied();
            if self.instance.problem.job.has_cut_rules() {
                best.offer_with_trees(placements, &self.export.trees, rebate);
            } else {
                best.offer(placements);
            }
        }
    }

    /// Returns whether it has started one.
    fn next_run(&mut self) -> bool {
        if !self.beam.has_dropped && core::mem::replace(&mut self.instance.tries_all, true) {
            return false;
        }
        let width = (self.schedule).next_run(self.budget.spent, self.instance.copies.all.len());
        width.inspect(|&width| self.start_run(width)).is_some()
    }
}

impl<const MOST_SHARDS: usize> Search for Staged<'_, MOST_SHARDS> {
    fn step(&mut self, workers: &dyn Workers, best: &mut Incumbent) -> Progress {
        if self.phase == Phase::Fresh {
            self.begin(best);
        }
        if best.is_optimal() {
            self.schedule
                .limit(self.budget.spent + TIDYING_STEPS * self.budget.step);
        }
        let step_end = self.budget.spent + self.budget.step;
        while self.budget.spent < step_end - self.budget.step / STEP_DIVISOR {
            let (placed, turns) = (self.beam.placed, self.beam.shards().div_ceil(self.threads));
            let quota = (step_end - self.budget.spent) as usize / turns;
            self.budget.spent += (turns * self.beam.advance(&self.instance, quota, workers)) as i64;
            if self.beam.placed > placed {
                let layers_left = self.instance.copies.all.len() - self.beam.placed;
                self.beam.width = (self.schedule).next_layer(
                    self.budget.spent,
                    self.beam.candidates,
                    layers_left,
                );
            }
            if self.beam.is_over() {
                self.take_plan(best);
                let was_first =
                    core::mem::replace(&mut self.phase, Phase::Improving) == Phase::FirstRun;
                let goes_on = self.next_run();
                // The first whole plan ends its step, so that the caller has it at once.
                if was_first || !goes_on {
                    return Progress::running_if(goes_on);
                }
            }
        }
        Progress::Running
    }

    /// The nodes expanded; 0 until there is a whole plan, so that no limit ends the search before that.
    fn evaluations(&self) -> u64 {
        if self.phase == Phase::Improving {
            self.beam.expanded().max(1)
        } else {
            0
        }
    }

    fn share_done(&self) -> f32 {
        self.budget.share_spent()
    }
}
