//! Column generation, for many sheets of few sizes of part (Gilmore and Gomory), with diving.
//!
//! The restricted [master] program mixes the patterns found so far, and its duals are the values
//! with which [pricing] looks for another. When no more turn up, the patterns that it uses most are
//! fixed, and the rest of the demand is solved in the same way. Pricing is heuristic, so the
//! master's cost is no bound.

mod columns;
mod master;
mod pricing;

#[cfg(test)]
mod tests;

use super::instance::Instance;
use super::member::{Capacity, JobKind, Member, Setup};
use super::solution::{Placed, Solution, sheets};
use super::work;
use crate::model::{Objective, Value};
use crate::search::Meter;
use crate::support::{Arena, List};
use columns::Columns;
use master::Master;
use pricing::Pricing;

/// The simplex keeps a dense inverse, with a constraint for each item and each row of stock.
const MOST_ITEMS: usize = 200;
const MOST_STOCK: usize = 32;
/// With fewer sheets there is nothing to mix.
const LEAST_SHEETS: usize = 3;
/// Room for patterns, and for the copies in an average one.
const PATTERNS_FOR_ITEM: usize = 100;
const MOST_PATTERNS: usize = 3000;
const COPIES_FOR_PATTERN: usize = 40;
/// The first dive starts from the best plan's layouts, up to this many for each item.
const FIRST_PATTERNS_FOR_ITEM: usize = 2;
/// Ends a solution of the master that rounding errors keep going.
const PIVOTS_FOR_CONSTRAINT: usize = 50;
/// The chance that pricing starts from a basic pattern, and not from an empty sheet.
const FROM_BASIC_PATTERN: f32 = 0.8;
/// Fruitless searches for each unit of effort, before any sheet is fixed and after.
const FIRST_PATIENCE: u32 = 10;
const LATER_PATIENCE: u32 = 3;
/// The effort grows by one with each dive.
const MOST_EFFORT: u32 = 10;
/// Shares of a sheet: the loss of a pattern that is still kept, and the saving that counts as
/// progress.
const NEAR_MISS: f32 = 0.01;
const PROGRESS: f32 = 0.002;
/// A pattern that saves as little as this is most likely in the basis already.
const NO_SAVING: f64 = 1e-6;
/// With one row of stock a better plan saves a whole sheet, so a dive ends once the master cannot
/// save this share of one.
const LEAST_GAIN: f64 = 0.9;
/// An amount this close to a whole number is one.
const WHOLE: f32 = 1e-3;
/// Fixing every whole sheet can leave a mix that packs badly, so up to this much is held back.
const MOST_HELD_BACK: f32 = 0.5;
/// Where no amount is whole, the largest is fixed once, after this much noise.
const FIXING_NOISE: f32 = 0.3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Opening,
    Solving,
    Solved,
    Pricing,
}

pub(super) struct ColumnGeneration<'m> {
    master: Master<'m>,
    pricing: Pricing<'m>,
    /// The sheets that are fixed, and what they cost.
    plan: List<'m, Placed>,
    cost: Value,
    phase: Phase,
    dives: u32,
    /// The searches that may still come to nothing before more is fixed.
    patience: u32,
    /// The pivots that one solution of the master may still take.
    pivots: usize,
}

impl Member for ColumnGeneration<'_> {
    fn reset(&mut self, _: &Instance) {
        (self.phase, self.dives) = (Phase::Opening, 0);
        self.master.columns.clear();
    }

    fn suits(&self, instance: &Instance, solution: &Solution) -> bool {
        solution.rank().shortfall == 0
            && sheets(solution.plan()).nth(LEAST_SHEETS - 1).is_some()
            && instance.items.len() <= MOST_ITEMS
            && instance.rows_at_hand().count() <= MOST_STOCK
    }

    fn share(&self, _: JobKind) -> f32 {
        0.8
    }

    fn advance(&mut self, instance: &Instance, solution: &mut Solution, meter: &mut Meter) {
        while meter.has_work() {
            self.phase = match self.phase {
                Phase::Opening => self.open(instance, solution, meter),
                Phase::Solving if self.pivots > 0 && self.master.improve(instance, meter) => {
                    self.pivots -= 1;
                    Phase::Solving
                }
                Phase::Solving => Phase::Solved,
                Phase::Solved if self.patience > 0 => self.begin_pricing(instance, meter),
                Phase::Solved => self.fix_sheets(instance, solution, meter),
                Phase::Pricing if self.pricing.advance(instance, meter) => {
                    self.end_pricing(instance)
                }
                Phase::Pricing => Phase::Pricing,
            };
        }
    }
}

impl<'m> ColumnGeneration<'m> {
    pub fn new(setup: &Setup, arena: &mut Arena<'m>) -> Option<Self> {
        let capacity = setup.capacity;
        let items = capacity.items.min(MOST_ITEMS);
        let patterns = (PATTERNS_FOR_ITEM * items).min(MOST_PATTERNS);
        let copies = patterns * capacity.copies.min(COPIES_FOR_PATTERN);
        let stock = [capacity.stock, capacity.stock.min(MOST_STOCK)];
        (setup.problem.job.objective == Objective::Bins).then(|| Self {
            master: Master::new(items, stock, Columns::new(patterns, copies, arena), arena),
            pricing: Pricing::new(Capacity { items, ..capacity }, arena),
            plan: arena.list(capacity.copies),
            cost: 0,
            phase: Phase::Opening,
            dives: 0,
            patience: 0,
            pivots: 0,
        })
    }

    fn effort(&self) -> u32 {
        self.dives.min(MOST_EFFORT)
    }

    fn open(&mut self, instance: &Instance, solution: &Solution, meter: &mut Meter) -> Phase {
        self.master.open(instance);
        if self.dives == 0 {
            for sheet in
                sheets(solution.plan()).take(FIRST_PATTERNS_FOR_ITEM * instance.items.len())
            {
                self.plan.assign(sheet);
                self.master.columns.add(&mut self.plan);
            }
        }
        self.plan.clear();
        (self.cost, self.dives) = (0, self.dives.saturating_add(1));
        self.patience = FIRST_PATIENCE * self.effort();
        meter.spend(work::begin_dive(solution.plan().len()));
        self.solve()
    }

    fn solve(&mut self) -> Phase {
        self.pivots = PIVOTS_FOR_CONSTRAINT * self.master.simplex.constraints();
        Phase::Solving
    }

    fn begin_pricing(&mut self, instance: &Instance, meter: &mut Meter) -> Phase {
        let (master, random) = (&self.master, &mut meter.random);
        let drawn = random.below(master.simplex.basic_columns().count());
        let start = master
            .simplex
            .basic_columns()
            .nth(drawn)
            .filter(|_| random.chance(FROM_BASIC_PATTERN));
        let (stock, start) = match start.map(|(index, _)| &master.columns.patterns[index]) {
            Some(pattern) => (pattern.stock, master.columns.copies(pattern)),
            None => (random.pick(&master.stock), &[][..]),
        };
        self.patience -= 1;
        if master.left[usize::from(stock)] == 0 || instance.sheet_size(stock).area() == 0 {
            return Phase::Solved;
        }
        let effort = self.effort();
        self.pricing
            .begin(stock, start, effort, master, instance, meter);
        Phase::Pricing
    }

    fn end_pricing(&mut self, instance: &Instance) -> Phase {
        let sheet = &mut self.pricing.sheet[..];
        let saving = if sheet.is_empty() {
            f64::MIN
        } else {
            self.master.saving_of(sheet, instance)
        };
        // One that is nearly worth cutting now may be so once other sheets are fixed.
        let is_kept = saving > -f64::from(NEAR_MISS)
            && saving.abs() > NO_SAVING
            && self.master.columns.add(sheet);
        if !is_kept || saving <= 0.0 {
            return Phase::Solved;
        }
        self.patience += u32::from(saving > f64::from(PROGRESS));
        self.solve()
    }

    fn fix_sheets(
        &mut self,
        instance: &Instance,
        solution: &mut Solution,
        meter: &mut Meter,
    ) -> Phase {
        let (master, before) = (&mut self.master, self.plan.len());
        let mut uses: heapless::Vec<(u16, f32), { MOST_ITEMS + MOST_STOCK }> = heapless::Vec::new();
        for (index, amount) in master.simplex.basic_columns() {
            master.columns.patterns[index].has_served = true;
            _ = uses.push((index as u16, amount as f32));
        }
        let least_gain = match master.stock[..] {
            [only] => instance.price(only) as f64 * LEAST_GAIN,
            _ => 0.0,
        };
        if self.cost as f64 + master.simplex.cost * master.unit + least_gain
            > solution.rank().cost as f64
        {
            return Phase::Opening;
        }
        for &(index, amount) in &uses {
            let whole = (amount + WHOLE - MOST_HELD_BACK * meter.random.unit()) as u32;
            (0..whole)
                .take_while(|_| master.cut(index.into(), &mut self.plan))
                .count();
        }
        if self.plan.len() == before {
            let draws = uses.iter().map(|&(index, amount)| {
                (
                    (amount * (1.0 + FIXING_NOISE * meter.random.unit())).to_bits(),
                    index,
                )
            });
            if !draws
                .max()
                .is_some_and(|(_, index)| master.cut(index.into(), &mut self.plan))
            {
                return Phase::Opening;
            }
        }
        let cost_of = |plan| {
            sheets(plan)
                .map(|sheet| instance.price(sheet[0].stock))
                .sum::<Value>()
        };
        self.cost += cost_of(&self.plan[before..]);
        debug_assert_eq!(self.cost, cost_of(&self.plan));
        debug_assert_eq!(
            self.plan.len() as u32 + master.demand.iter().sum::<u32>(),
            instance.items.iter().map(|item| item.count).sum()
        );
        meter.spend(work::fix_sheets(self.plan.len() - before));
        if master.demand.iter().all(|&demand| demand == 0) {
            solution.offer(instance, self.plan.iter().copied(), 0);
            return Phase::Opening;
        }
        master.restart();
        self.patience = LATER_PATIENCE * self.effort();
        self.solve()
    }
}
