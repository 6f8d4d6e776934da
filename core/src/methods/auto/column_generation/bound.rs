//! A bound from the pattern program, for guillotine cuts.
//!
//! Give each item any worth. A [table](super::tables) finds the most worth that one sheet of each
//! row can hold. If the copies are worth 950 and a sheet holds at most 100, any plan needs 10
//! sheets; with several rows, the cheapest such set is the bound (Farley). The program's duals only
//! suggest good worths. All else is in whole numbers, so rounding cannot make the bound false.

use super::program::{self, MOST_STOCK};
use super::tables::{TableKind, Tables};
use crate::bounds::knapsack::{Knapsack, Offer};
use crate::methods::auto::instance::Instance;
use crate::methods::auto::member::{Member, Setup};
use crate::methods::auto::shares::{self, Shares};
use crate::methods::auto::solution::Solution;
use crate::model::{Cutting, Length, Value};
use crate::patterns::{Master, Patterns};
use crate::search::{Meter, Rule, Rules, work};
use crate::support::Arena;

/// The most cells of the unstaged table. A sheet that needs more is laid on a coarser grid.
const MOST_CELLS: usize = 1 << 21;
/// An item thinner than 1/512 of the longest sheet is left out: a coarse grid could round it to 0.
const NEGLIGIBLE: Length = 512;
/// The work after which it gives up, and the most for one purchase, in the knapsack's steps.
const BUDGET: i64 = 6_000_000_000;
const PURCHASE_STEPS: usize = 20_000;
/// In sheets: the program's cost is taken to be known once it is within this of the estimate.
const PRECISION: f64 = 0.003;
/// Until then the staged tables, which are far quicker, find the patterns.
const STAGED_PRECISION: f64 = 0.05;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Opening,
    Solving(TableKind),
    Pricing,
    Over,
}

pub(in crate::methods::auto) struct PatternBound<'m> {
    master: Master<'m>,
    tables: Tables<'m>,
    knapsack: Knapsack<'m>,
    phase: Phase,
    work_left: i64,
    proof: Option<Value>,
    lacks_stock: bool,
}

impl Member for PatternBound<'_> {
    fn reset(&mut self, _: &Instance) {
        (self.phase, self.work_left, self.proof) = (Phase::Opening, BUDGET, None);
        self.lacks_stock = false;
    }

    fn suits(&self, instance: &Instance, _: &Solution) -> bool {
        !self.is_exhausted() && program::fits(&instance.alone())
    }

    fn shares(&self) -> Shares {
        shares::PATTERN_BOUND
    }

    fn advance(&mut self, instance: &Instance, _: &mut Solution, meter: &mut Meter) {
        let instance = &instance.alone();
        self.work_left -= meter.work;
        while meter.has_work() {
            self.phase = match self.phase {
                Phase::Opening => self.open(instance, meter),
                Phase::Solving(kind) if self.master.solve(meter) => {
                    self.begin_round(kind, instance, meter)
                }
                Phase::Pricing if self.tables.advance(&mut self.master, instance, meter) => {
                    self.end_round(instance, meter)
                }
                Phase::Over => return,
                phase => phase,
            };
        }
    }

    fn proof(&self) -> Option<Value> {
        self.proof
    }

    fn lacks_stock(&self) -> bool {
        self.lacks_stock
    }

    fn is_exhausted(&self) -> bool {
        self.phase == Phase::Over || self.work_left <= 0
    }
}

impl<'m> PatternBound<'m> {
    pub const HONOURS: Rules = Rules::ANY_STOCK.and(Rules::ANY_STAGES).with(&[Rule::Bins]);

    pub fn new(setup: &Setup, arena: &mut Arena<'m>) -> Option<Self> {
        // The tables lack the layouts that only free cuts can make.
        (setup.problem.job.cutting != Cutting::Free).then(|| {
            arena.fence();
            Self {
                master: program::new(setup.capacity, Patterns::Relaxed, arena),
                tables: Tables::new(setup, MOST_CELLS, arena),
                knapsack: Knapsack::new(MOST_STOCK, arena),
                phase: Phase::Opening,
                work_left: BUDGET,
                proof: None,
                lacks_stock: false,
            }
        })
    }

    fn open(&mut self, instance: &Instance, meter: &mut Meter) -> Phase {
        let master = &mut self.master;
        master.clear();
        program::open(master, instance);
        let sheets = master.stock.iter().map(|&stock| instance.sheet_size(stock));
        let longest = sheets.fold(0, |most, sheet| sheet.width.max(sheet.height).max(most));
        for (demand, item) in master.demand.iter_mut().zip(instance.items) {
            if item.size.width.min(item.size.height) <= longest / NEGLIGIBLE {
                *demand = 0;
            }
        }
        master.restart(meter);
        self.tables.smoothing.reset(master, instance);
        Phase::Solving(TableKind::Staged)
    }

    fn known(&self, instance: &Instance) -> Value {
        instance.least_cost.max(self.proof.unwrap_or(0))
    }

    fn begin_round(&mut self, kind: TableKind, instance: &Instance, meter: &mut Meter) -> Phase {
        // More patterns can only lower the program's cost.
        if self.lacks_stock
            || self.master.cost() <= self.known(instance) as f64 && !self.master.simplex.is_short()
        {
            return Phase::Over;
        }
        if self.master.make_room(meter) {
            return Phase::Solving(kind);
        }
        self.tables.begin(kind, &self.master, instance);
        Phase::Pricing
    }

    fn end_round(&mut self, instance: &Instance, meter: &mut Meter) -> Phase {
        let round = self.tables.round;
        let is_complete = round.kind.is_complete(instance);
        if is_complete && round.is_exact {
            self.proof = Some(self.cheapest_purchase(instance, meter));
        }
        let smoothing = &mut self.tables.smoothing;
        let gap = self.master.simplex.cost - smoothing.estimate;
        let goes_on = smoothing.note_round(round.has_found);
        match is_complete {
            true if goes_on && gap > PRECISION => Phase::Solving(round.kind),
            true => Phase::Over,
            false if goes_on && gap > STAGED_PRECISION => Phase::Solving(round.kind),
            false => {
                smoothing.forget_estimate();
                Phase::Solving(TableKind::Unstaged)
            }
        }
    }

    fn cheapest_purchase(&mut self, instance: &Instance, meter: &mut Meter) -> Value {
        let (known, master) = (self.known(instance), &self.master);
        let copies: u32 = master.demand.iter().sum();
        let rows = master.stock.iter().zip(&*self.tables.holds);
        let offers = rows.map(|(&stock, &worth)| Offer {
            weight: worth.into(),
            value: instance.price(stock),
            copies: master.left[usize::from(stock)].min(copies).into(),
        });
        let (demand, mut steps) = (self.tables.smoothing.demanded(master), PURCHASE_STEPS);
        let held = offers
            .clone()
            .map(|it| i128::from(it.weight) * i128::from(it.copies));
        self.lacks_stock = held.sum::<i128>() < demand.into();
        let cost = (self.knapsack).least_cover(offers, demand.into(), known, &mut steps);
        meter.spend(work::buy_sheets(PURCHASE_STEPS - steps));
        cost
    }
}
