//! Rounds the program's solution to a plan, by cutting bars of its patterns and solving again.
//!
//! Once the bars that are cut leave no way to beat the best plan, some of them are taken back: the
//! last, and others at random. So a good start is kept, and no early choice stays for ever.

use super::instance::{Instance, Proof};
use super::program::Program;
use super::solution::Solution;
use super::work;
use crate::model::{Job, Value};
use crate::patterns::{Placed, sheets};
use crate::search::{Meter, Score};
use crate::support::{Arena, List};

/// In bars of the highest price: costs that differ by less are equal, but for rounding.
const ROUNDING: f64 = 2e-4;
/// The program counts as solved once its cost exceeds the estimate by this share of what the goal
/// does, or of [`MOST_SLACK`] bars.
const PRECISION: f64 = 0.1;
const MOST_SLACK: f64 = 0.3;
/// The pattern that is used most is cut next, with up to this much added to each amount by chance.
const NOISE: f32 = 0.3;
/// An amount this near to a whole number is taken for it.
const WHOLE: f64 = 1e-3;
const MOST_TAKEN_BACK: usize = 300;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Opening,
    /// No bar is cut yet, so every pricing gives a proof.
    Bounding,
    Diving,
    Over,
}

pub(super) struct Dive<'m> {
    program: Program<'m>,
    phase: Phase,
    /// The bars that are cut, and their cost.
    plan: List<'m, Placed>,
    cost: Value,
    price_step: Value,
    /// The estimate and its worths before any bar was cut.
    first_estimate: f64,
    first_worths: List<'m, f64>,
    /// Patterns to cut, each with how often.
    chosen: List<'m, [u32; 2]>,
}

impl<'m> Dive<'m> {
    pub fn new(job: &Job, arena: &mut Arena<'m>) -> Self {
        Self {
            program: Program::new(job, arena),
            phase: Phase::Over,
            plan: arena.list(job.copies()),
            cost: 0,
            price_step: 1,
            first_estimate: 0.0,
            first_worths: arena.list(job.parts.len()),
            chosen: arena.list(job.parts.len() + job.stock.len() + 1),
        }
    }

    pub fn reset(&mut self, instance: &Instance) {
        self.phase = if Program::suits(instance) {
            Phase::Opening
        } else {
            Phase::Over
        };
        self.first_worths.clear();
    }

    /// What each item is worth in the program, once that is solved.
    pub fn worths(&self) -> Option<&[f64]> {
        (!self.first_worths.is_empty()).then_some(&self.first_worths)
    }

    /// Ends early once the solution is proven best.
    pub fn advance(
        &mut self,
        instance: &Instance,
        best: &mut Solution,
        proof: &mut Proof,
        meter: &mut Meter,
    ) {
        while meter.has_work() && !proof.is_met_by(best.score) {
            match self.phase {
                Phase::Opening => self.open(instance, best, proof, meter),
                Phase::Over => return,
                _ if !self.program.master.solve(meter) => {}
                Phase::Bounding => self.bound(instance, best.score, proof, meter),
                Phase::Diving => self.dive(instance, best, meter),
            }
        }
    }

    fn open(&mut self, instance: &Instance, best: &Solution, proof: &mut Proof, meter: &mut Meter) {
        self.plan.clear();
        (self.cost, self.price_step) = (0, instance.price_step());
        self.program.open(&best.plan, instance, meter);
        self.program.prove(proof, instance, meter);
        self.phase = Phase::Bounding;
    }

    /// What the demand that is left may cost in a better plan, in the master's units.
    fn goal(&self, best: Score) -> f64 {
        match best.shortfall {
            0 => (best.cost - self.price_step - self.cost) as f64 / self.program.master.unit,
            _ => f64::INFINITY,
        }
    }

    fn is_solved(&self, goal: f64) -> bool {
        let (cost, estimate) = (self.program.master.simplex.cost, self.program.estimate);
        cost <= estimate + PRECISION * (goal - estimate).min(MOST_SLACK) + ROUNDING
    }

    fn bound(&mut self, instance: &Instance, best: Score, proof: &mut Proof, meter: &mut Meter) {
        let least = proof.least_cost as f64 / self.program.master.unit;
        // More patterns can only lower the program's cost, so they would prove no more.
        let is_proven = self.program.master.simplex.cost <= least + ROUNDING;
        if !(is_proven && self.is_solved(self.goal(best))) {
            if self.program.master.make_room(meter) {
                return;
            }
            let has_more = self.program.price(instance, meter);
            self.program.prove(proof, instance, meter);
            if has_more {
                return;
            }
        }
        self.first_estimate = self.program.estimate;
        self.first_worths.assign(self.program.best_worths);
        self.phase = Phase::Diving;
    }

    fn dive(&mut self, instance: &Instance, best: &mut Solution, meter: &mut Meter) {
        let goal = self.goal(best.score);
        if self.program.estimate > goal + ROUNDING {
            return self.take_back(instance, meter);
        }
        if !self.is_solved(goal)
            && (self.program.master.make_room(meter) || self.program.price(instance, meter))
        {
            return;
        }
        if self.program.master.simplex.cost > goal + 2.0 * ROUNDING {
            return self.take_back(instance, meter);
        }
        self.choose(meter);
        let has_cut = self.cut_chosen(instance, meter);
        let demand = self.program.master.demand.iter().zip(instance.items);
        let shortfall = demand
            .map(|(&copies, item)| i64::from(copies) * i64::from(item.size.width))
            .sum();
        if has_cut && shortfall > 0 {
            return self.program.master.restart(meter);
        }
        if (Score {
            shortfall,
            cost: self.cost,
        }) < best.score
        {
            best.set(self.plan.iter().copied(), instance, meter);
        }
        self.take_back(instance, meter);
    }

    /// Every whole bar of the solution, and one more of a pattern that nearly has another.
    fn choose(&mut self, meter: &mut Meter) {
        let columns = || self.program.master.simplex.basic_columns();
        let whole = columns().map(|(pattern, amount)| [pattern as u32, (amount + WHOLE) as u32]);
        self.chosen.refill(whole.filter(|&[_, bars]| bars > 0));
        let shares =
            columns().map(|(pattern, amount)| (amount - libm::floor(amount + WHOLE), pattern));
        let drawn = (shares.filter(|&(share, _)| share > WHOLE))
            .map(|(share, pattern)| (share as f32 + NOISE * meter.random.unit(), pattern));
        let most = drawn.max_by(|one, other| one.0.total_cmp(&other.0));
        self.chosen
            .extend(most.map(|(_, pattern)| [pattern as u32, 1]));
    }

    /// Returns whether it cut any bar.
    fn cut_chosen(&mut self, instance: &Instance, meter: &mut Meter) -> bool {
        let (master, start, before) = (&mut self.program.master, self.plan.len(), self.cost);
        for &[pattern, bars] in self.chosen.iter() {
            let price = instance
                .row(master.columns.patterns[pattern as usize].stock)
                .price;
            for _ in 0..bars {
                self.cost += price * Value::from(master.cut(pattern as usize, &mut self.plan));
            }
        }
        self.program.estimate -= (self.cost - before) as f64 / master.unit;
        meter.spend(work::copy_plan(
            self.plan.len() - start + instance.items.len(),
        ));
        self.plan.len() > start
    }

    fn take_back(&mut self, instance: &Instance, meter: &mut Meter) {
        if self.plan.is_empty() {
            self.phase = Phase::Over;
            return;
        }
        let (master, random) = (&mut self.program.master, &mut meter.random);
        let bars = sheets(&self.plan).count();
        // Each doubling of the count is as likely as the next.
        let most = 2.0 * bars.min(MOST_TAKEN_BACK) as f32;
        let count = (2.0 * libm::powf(most, random.unit() * random.unit())) as usize;
        for _ in 0..count.min(bars) {
            if let Some(stock) = master.take_back(&mut self.plan) {
                self.cost -= instance.row(stock).price;
            }
            if !self.plan.is_empty() {
                let copy = random.below(self.plan.len());
                move_bar_to_end(&mut self.plan, copy);
            }
        }
        meter.evaluations += 1;
        meter.spend(work::copy_plan(self.plan.len() * (1 + count / 16)));
        master.restart(meter);
        self.program.estimate = self.first_estimate - self.cost as f64 / master.unit;
        self.program.best_worths.copy_from_slice(&self.first_worths);
    }
}

/// Moves the bar that holds this copy.
fn move_bar_to_end(plan: &mut [Placed], copy: usize) {
    let start = plan[..=copy]
        .iter()
        .rposition(|copy| copy.opens_sheet)
        .unwrap_or(0);
    let length = sheets(&plan[start..]).next().map_or(0, <[_]>::len);
    plan[start..].rotate_left(length);
}
