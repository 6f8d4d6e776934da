//! The default solver's search for a job of bars.
//!
//! Each material gets a plan by [`first_fit`]. Those that are not proven best are then visited in
//! turn, for twice as long in each round. In a visit a [`dive`] into the linear [`program`] and a
//! local [`exchange`] run side by side. The program also gives the bound, and in a small job
//! [`completion`] tries every plan that could beat the best.

mod completion;
mod dive;
mod exchange;
mod first_fit;
mod instance;
mod materials;
mod packing;
mod pricing;
mod program;
mod solution;
mod team;
#[cfg(test)]
mod tests;
mod work;

use super::budget::Budget;
use crate::bounds::knapsack::Knapsack;
use crate::search::{Incumbent, Meter, Options, Problem, Progress, Search};
use crate::support::{Arena, Random, Workers};
use first_fit::FirstFit;
use materials::Materials;
use team::Team;

/// The work of a visit in the first round after the first plans.
const FIRST_VISIT: i64 = 20_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Fresh,
    Opening,
    Fitting,
    /// With the work that is left of the visit.
    Visiting(i64),
    Over,
}

pub(crate) struct Bars<'m> {
    materials: Materials<'m>,
    first_fit: FirstFit<'m>,
    team: Team<'m>,
    knapsack: Knapsack<'m>,
    budget: Budget,
    meter: Meter,
    phase: Phase,
    /// Round 0 makes the first plans.
    round: u32,
    material: usize,
    has_new_plan: bool,
}

impl<'m> Bars<'m> {
    pub fn new(problem: Problem<'m>, options: &Options, arena: &mut Arena<'m>) -> Self {
        let job = &problem.job;
        Self {
            materials: Materials::new(problem, arena),
            first_fit: FirstFit::new(job.parts.len(), job.copies(), job.stock.len(), arena),
            team: Team::new(job, options.seed, arena),
            knapsack: Knapsack::new(job.stock.len(), arena),
            budget: Budget::new(options),
            meter: Meter::new(Random::new(options.seed, 0)),
            phase: Phase::Fresh,
            round: 0,
            material: 0,
            has_new_plan: false,
        }
    }

    fn open_count(&self) -> usize {
        (0..self.materials.count())
            .filter(|&material| !self.materials.is_proven(material))
            .count()
    }

    /// Starts on the next material that needs work.
    fn open(&mut self) -> Phase {
        let count = self.materials.count();
        if self.material == count {
            (self.round, self.material) = (self.round + 1, 0);
            self.meter.spend(work::compare_rows(count));
        }
        if self.round > 0 {
            if self.budget.is_spent() || self.material == 0 && self.open_count() == 0 {
                return Phase::Over;
            }
            if self.materials.is_proven(self.material) {
                self.material += 1;
                return Phase::Opening;
            }
        }
        self.team.proof = self.materials.open(self.material);
        let (instance, plan) = (self.materials.instance(), self.materials.open_plan());
        self.meter.spend(work::open_material(
            instance.rows.len(),
            instance.items.len(),
            plan.len(),
        ));
        if self.round == 0 {
            let lengths = instance
                .stock
                .iter()
                .map(|&stock| instance.row(stock).length.into());
            let (proof, demand) = (&mut self.team.proof, instance.total_length());
            instance.raise(proof, demand, lengths, &mut self.knapsack, &mut self.meter);
            self.first_fit.reset(&instance);
            return Phase::Fitting;
        }
        self.team
            .reset(plan.iter().copied(), &instance, &mut self.meter);
        // A visit starts its program anew, so the last material is not interrupted.
        Phase::Visiting(match self.open_count() {
            1 => i64::MAX,
            _ => FIRST_VISIT << (self.round - 1).min(30),
        })
    }

    fn fit(&mut self) -> Phase {
        let instance = self.materials.instance();
        if !self.first_fit.advance(&instance, &mut self.meter) {
            return Phase::Fitting;
        }
        self.team.reset(
            self.first_fit.plan.iter().copied(),
            &instance,
            &mut self.meter,
        );
        Phase::Visiting(0)
    }

    fn visit(&mut self, left: i64, workers: &dyn Workers) -> Phase {
        let (before, had_gathered) = (self.team.best().score, self.team.has_gathered());
        let is_ending = left <= 0 || self.budget.is_spent();
        let done = (self.team).advance(
            &self.materials.instance(),
            self.meter.work,
            is_ending,
            workers,
        );
        self.meter.work -= done.max(1);
        let score = self.team.best().score;
        if score < before || !had_gathered {
            self.materials.keep(self.team.best());
            self.has_new_plan = true;
        }
        self.materials.note(self.team.proof);
        if !(self.team.has_gathered() && (is_ending || self.team.proof.is_met_by(score))) {
            return Phase::Visiting(left - done);
        }
        self.materials.close();
        self.material += 1;
        Phase::Opening
    }

    fn has_plan(&self) -> bool {
        self.phase != Phase::Fresh && (self.round > 0 || self.material == self.materials.count())
    }
}

impl Search for Bars<'_> {
    fn step(&mut self, workers: &dyn Workers, best: &mut Incumbent) -> Progress {
        self.meter.work = self.budget.step;
        let had_plan = self.has_plan();
        // The first whole plan ends its step, so that the caller has it at once.
        while self.meter.has_work() && self.has_plan() == had_plan {
            self.phase = match self.phase {
                Phase::Fresh => {
                    self.budget.begin(self.materials.compile());
                    Phase::Opening
                }
                Phase::Opening => self.open(),
                Phase::Fitting => self.fit(),
                Phase::Visiting(left) => self.visit(left, workers),
                Phase::Over => break,
            };
        }
        self.budget.spent += self.budget.step - self.meter.work;
        if self.has_plan() && core::mem::take(&mut self.has_new_plan) {
            self.materials.publish_plan(best);
        }
        self.materials.publish_proof(best);
        self.budget.note(best.score());
        Progress::running_if(self.phase != Phase::Over)
    }

    /// 0 until there is a whole plan, so that no limit on evaluations ends the search before that.
    fn evaluations(&self) -> u64 {
        if self.has_plan() {
            1 + self.team.evaluations()
        } else {
            0
        }
    }

    fn share_done(&self) -> f32 {
        self.budget.share_spent()
    }
}
