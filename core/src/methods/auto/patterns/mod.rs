//! Column generation, for many sheets of few sizes of part (Gilmore and Gomory).
//!
//! A linear program mixes the patterns found so far, and its prices are the weights with which
//! [`Fill`] looks for another. When no more turn up, the patterns that it uses most are cut, and
//! the rest of the demand is solved in the same way.

mod book;
mod program;
mod simplex;

use super::draft::{Draft, Placed, sheets};
use super::fill::{Fill, Order, Pool};
use super::instance::{Capacity, Instance, Meter};
use super::tune::tune;
use crate::model::{Objective, Value};
use crate::support::{Arena, List};
use book::Book;
use program::Program;

const MOST_ITEMS: usize = 200;
const MOST_STOCK: usize = 32;
const MOST_PATTERNS: usize = 3000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Opening,
    Solving,
    Solved,
    /// The new sheet's copies start at this index of the plan.
    Filling(usize),
}

pub(super) struct Patterns<'m> {
    program: Program<'m>,
    fill: Fill<'m>,
    pool: Pool<'m>,
    /// The sheets that are settled, and what they cost.
    plan: List<'m, Placed>,
    cost: Value,
    stage: Stage,
    dives: u32,
    /// The fills that may still come to nothing before more is settled.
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
            fill: Fill::new(capacity, arena),
            pool: Pool::new(items, arena),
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
            && instance.available.iter().filter(|&&count| count > 0).count() <= MOST_STOCK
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
                Stage::Solved if self.patience > 0 => self.begin_fill(instance, meter),
                Stage::Solved => self.settle(instance, draft, meter),
                Stage::Filling(start) => {
                    let is_full = self.fill.climb(instance, meter)
                        && self.fill.freeze(instance, &mut self.pool, &mut self.plan, meter);
                    if is_full { self.end_fill(start, instance) } else { self.stage }
                }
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
        self.patience = tune(56, 10.0) as u32 * self.dives.min(10);
        meter.spend(2000 + 20 * draft.plan().len());
        self.solve()
    }

    fn solve(&mut self) -> Stage {
        self.pivots = 50 * self.program.simplex.rows();
        Stage::Solving
    }

    fn begin_fill(&mut self, instance: &Instance, meter: &mut Meter) -> Stage {
        let (program, items) = (&self.program, instance.items);
        let stock = program.stock[meter.random.below(program.stock.len())];
        let size = instance.sheet_size(stock);
        self.patience -= 1;
        meter.spend(100 + 20 * items.len());
        if program.left[usize::from(stock)] == 0 || size.area() == 0 {
            return Stage::Solved;
        }
        // Prices swing widely, and a pull toward plain area gives patterns that stay useful.
        let pull = tune(57, 0.3) * libm::exp2f(-4.0 * meter.random.unit());
        for ((weight, item), &price) in self.pool.weights.iter_mut().zip(items).zip(&*program.simplex.prices) {
            *weight = (1.0 - pull) * price.max(0.0) as f32 * size.rough_area() + pull * item.size.rough_area();
        }
        self.pool.refill(items, true);
        for (index, (item, &demand)) in (0..).zip(items.iter().zip(&*program.demand)) {
            if demand < item.count {
                self.pool.take(items, index, item.count - demand);
            }
        }
        let order = Order {
            stock,
            size,
            endless: false,
            is_choosy: meter.random.chance(tune(58, 0.5)),
            changes: (tune(59, 30.0) as u32 * self.dives.min(tune(60, 10.0) as u32)),
            seed: meter.random.bits(),
        };
        self.fill.begin(order, instance, &mut self.pool, meter);
        Stage::Filling(self.plan.len())
    }

    fn end_fill(&mut self, start: usize, instance: &Instance) -> Stage {
        let sheet = &mut self.plan[start..];
        let saving = if sheet.is_empty() { f64::MIN } else { self.program.saving_of(sheet, instance) };
        // One that is nearly worth cutting now may be so once other sheets are settled.
        let is_kept = saving > -f64::from(tune(61, 0.01)) && self.program.book.add(sheet);
        self.plan.truncate(start);
        if !is_kept || saving <= 0.0 {
            return Stage::Solved;
        }
        self.patience += u32::from(saving > f64::from(tune(62, 0.002)));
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
            [only] => instance.price(only) as f64 * f64::from(tune(63, 0.9)),
            _ => 0.0,
        };
        if self.cost as f64 + program.simplex.cost * program.unit + least_gain > draft.rank().cost as f64 {
            return Stage::Opening;
        }
        for &(index, amount) in &uses {
            // Rounding every amount down can leave a mix that packs badly.
            let whole = (amount + 1e-3 - tune(64, 0.5) * meter.random.unit()) as u32;
            (0..whole).take_while(|_| program.cut(index.into(), &mut self.plan)).count();
        }
        if self.plan.len() == before {
            let draws = uses.iter().map(|&(index, amount)| ((amount * (1.0 + 0.3 * meter.random.unit())).to_bits(), index));
            if !draws.max().is_some_and(|(_, index)| program.cut(index.into(), &mut self.plan)) {
                return Stage::Opening;
            }
        }
        self.cost += sheets(&self.plan[before..]).map(|sheet| instance.price(sheet[0].stock)).sum::<Value>();
        meter.spend(500 + 20 * (self.plan.len() - before));
        if program.demand.iter().all(|&demand| demand == 0) {
            draft.offer(instance, self.plan.iter().copied(), 0);
            return Stage::Opening;
        }
        program.restart();
        self.patience = tune(65, 3.0) as u32 * self.dives.min(10);
        self.solve()
    }
}
