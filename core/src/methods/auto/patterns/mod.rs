//! Column generation, for many sheets of few sizes of part (Gilmore and Gomory).
//!
//! A linear program mixes the patterns found so far, and its prices are the values with which
//! the [`Pricer`] looks for another. When no more turn up, the patterns that it uses most are cut, and
//! the rest of the demand is solved in the same way.

mod book;
mod pricer;
mod program;
mod simplex;

use super::draft::{Draft, Placed, sheets};
use super::instance::{Capacity, Instance, Meter};
use crate::model::{Objective, Value};
use crate::support::{Arena, List};
use book::Book;
use pricer::Pricer;
use program::Program;

const MOST_ITEMS: usize = 200;
const MOST_STOCK: usize = 32;
const MOST_PATTERNS: usize = 3000;
/// Fruitless searches for each unit of effort, before any sheet is settled and after.
const FIRST_PATIENCE: u32 = 10;
const LATER_PATIENCE: u32 = 3;
/// The effort grows by one with each dive.
const MOST_EFFORT: u32 = 10;
/// Shares of a sheet: the loss of a pattern that is still kept, and the saving that counts as progress.
const NEAR_MISS: f32 = 0.01;
const PROGRESS: f32 = 0.002;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Opening,
    Solving,
    Solved,
    Pricing,
}

pub(super) struct Patterns<'m> {
    program: Program<'m>,
    pricer: Pricer<'m>,
    /// The sheets that are settled, and what they cost.
    plan: List<'m, Placed>,
    cost: Value,
    stage: Stage,
    dives: u32,
    /// The searches that may still come to nothing before more is settled.
    patience: u32,
    /// The pivots that one solution may still take, in case rounding errors keep it from ending.
    pivots: usize,
}

impl<'m> Patterns<'m> {
    pub fn new(capacity: Capacity, arena: &mut Arena<'m>) -> Self {
        let items = capacity.items.min(MOST_ITEMS);
        let patterns = (100 * items).min(MOST_PATTERNS);
        let book = Book::new(patterns, patterns * capacity.copies.min(40), arena);
        let stock = [capacity.stock, capacity.stock.min(MOST_STOCK)];
        Self {
            program: Program::new(items, stock, book, arena),
            pricer: Pricer::new(Capacity { items, ..capacity }, arena),
            plan: arena.list(capacity.copies),
            cost: 0,
            stage: Stage::Opening,
            dives: 0,
            patience: 0,
            pivots: 0,
        }
    }

    /// Starts on another instance.
    pub fn reset(&mut self) {
        (self.stage, self.dives) = (Stage::Opening, 0);
        self.program.book.clear();
    }

    pub fn suits(instance: &Instance, draft: &Draft) -> bool {
        instance.objective() == Objective::Bins
            && draft.rank().shortfall == 0
            && sheets(draft.plan()).nth(2).is_some()
            && instance.items.len() <= MOST_ITEMS
            && instance
                .available
                .iter()
                .filter(|&&count| count > 0)
                .count()
                <= MOST_STOCK
    }

    /// Works until the meter runs out.
    pub fn advance(&mut self, instance: &Instance, draft: &mut Draft, meter: &mut Meter) {
        while meter.has_work() {
            self.stage = match self.stage {
                Stage::Opening => self.open(instance, draft, meter),
                Stage::Solving if self.pivots > 0 && self.program.improve(instance, meter) => {
                    self.pivots -= 1;
                    Stage::Solving
                }
                Stage::Solving => Stage::Solved,
                Stage::Solved if self.patience > 0 => self.begin_pricing(instance, meter),
                Stage::Solved => self.settle(instance, draft, meter),
                Stage::Pricing if self.pricer.advance(instance, meter) => {
                    self.end_pricing(instance)
                }
                Stage::Pricing => Stage::Pricing,
            };
        }
    }

    fn open(&mut self, instance: &Instance, draft: &Draft, meter: &mut Meter) -> Stage {
        self.program.open(instance);
        if self.dives == 0 {
            for sheet in sheets(draft.plan()).take(2 * instance.items.len()) {
                self.plan.assign(sheet);
                self.program.book.add(&mut self.plan);
            }
        }
        self.plan.clear();
        (self.cost, self.dives) = (0, self.dives.saturating_add(1));
        self.patience = FIRST_PATIENCE * self.dives.min(10);
        meter.spend(2000 + 20 * draft.plan().len());
        self.solve()
    }

    fn solve(&mut self) -> Stage {
        self.pivots = 50 * self.program.simplex.rows();
        Stage::Solving
    }

    fn begin_pricing(&mut self, instance: &Instance, meter: &mut Meter) -> Stage {
        let (program, random) = (&self.program, &mut meter.random);
        let drawn = random.below(program.simplex.solution().count());
        let start = program
            .simplex
            .solution()
            .nth(drawn)
            .filter(|_| random.chance(0.8));
        let (stock, start) = match start.map(|(index, _)| &program.book.patterns[index]) {
            Some(pattern) => (pattern.stock, program.book.copies(pattern)),
            None => (program.stock[random.below(program.stock.len())], &[][..]),
        };
        self.patience -= 1;
        if program.left[usize::from(stock)] == 0 || instance.sheet_size(stock).area() == 0 {
            return Stage::Solved;
        }
        let effort = self.dives.min(MOST_EFFORT);
        self.pricer
            .begin(stock, start, effort, program, instance, meter);
        Stage::Pricing
    }

    fn end_pricing(&mut self, instance: &Instance) -> Stage {
        let sheet = &mut self.pricer.sheet[..];
        let saving = if sheet.is_empty() {
            f64::MIN
        } else {
            self.program.saving_of(sheet, instance)
        };
        // One that is nearly worth cutting now may be so once other sheets are settled.
        let is_kept =
            saving > -f64::from(NEAR_MISS) && saving.abs() > 1e-6 && self.program.book.add(sheet);
        if !is_kept || saving <= 0.0 {
            return Stage::Solved;
        }
        self.patience += u32::from(saving > f64::from(PROGRESS));
        self.solve()
    }

    fn settle(&mut self, instance: &Instance, draft: &mut Draft, meter: &mut Meter) -> Stage {
        let (program, before) = (&mut self.program, self.plan.len());
        let mut uses: heapless::Vec<(u16, f32), { MOST_ITEMS + MOST_STOCK }> = heapless::Vec::new();
        for (index, amount) in program.simplex.solution() {
            program.book.patterns[index].has_served = true;
            _ = uses.push((index as u16, amount as f32));
        }
        let least_gain = match program.stock[..] {
            [only] => instance.price(only) as f64 * 0.9,
            _ => 0.0,
        };
        if self.cost as f64 + program.simplex.cost * program.unit + least_gain
            > draft.rank().cost as f64
        {
            return Stage::Opening;
        }
        for &(index, amount) in &uses {
            // Rounding every amount down can leave a mix that packs badly.
            let whole = (amount + 1e-3 - 0.5 * meter.random.unit()) as u32;
            (0..whole)
                .take_while(|_| program.cut(index.into(), &mut self.plan))
                .count();
        }
        if self.plan.len() == before {
            let draws = uses.iter().map(|&(index, amount)| {
                (
                    (amount * (1.0 + 0.3 * meter.random.unit())).to_bits(),
                    index,
                )
            });
            if !draws
                .max()
                .is_some_and(|(_, index)| program.cut(index.into(), &mut self.plan))
            {
                return Stage::Opening;
            }
        }
        self.cost += sheets(&self.plan[before..])
            .map(|sheet| instance.price(sheet[0].stock))
            .sum::<Value>();
        meter.spend(500 + 20 * (self.plan.len() - before));
        if program.demand.iter().all(|&demand| demand == 0) {
            draft.offer(instance, self.plan.iter().copied(), 0);
            return Stage::Opening;
        }
        program.restart();
        self.patience = LATER_PATIENCE * self.dives.min(10);
        self.solve()
    }
}
