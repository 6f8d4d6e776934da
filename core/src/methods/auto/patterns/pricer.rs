//! Looks for a pattern worth more than its sheet: a knapsack whose values are the program's prices.

use super::super::catalogue::Item;
use super::super::draft::{Draft, Placed};
use super::super::fill::{Fill, Order, Pool};
use super::super::instance::{Capacity, Instance, Meter};
use super::super::rebuild::Rebuild;
use super::program::Program;
use crate::model::{Objective, Value};
use crate::support::{Arena, List, Sort};

/// The value of what is worth the dearest sheet.
const SCALE: f32 = 1e9;
/// The most of a price that is replaced by plain area.
const MOST_PULL: f32 = 0.2;
/// Of a fill, for each unit of effort.
const CHANGES: u32 = 20;

pub(super) struct Pricer<'m> {
    /// The items that are still wanted, the densest first, and the job's item for each.
    items: List<'m, Item>,
    origins: List<'m, u16>,
    available: &'m mut [u32],
    fill: Fill<'m>,
    pool: Pool<'m>,
    rebuild: Rebuild<'m>,
    draft: Draft<'m>,
    pub sheet: List<'m, Placed>,
    is_filling: bool,
    effort: u32,
}

impl<'m> Pricer<'m> {
    pub fn new(capacity: Capacity, arena: &mut Arena<'m>) -> Self {
        Self {
            items: arena.list(capacity.items),
            origins: arena.list(capacity.items),
            available: arena.take(capacity.stock),
            fill: Fill::new(capacity, arena),
            pool: Pool::new(capacity.items, arena),
            rebuild: Rebuild::new(capacity, arena),
            draft: Draft::new(capacity.copies, arena),
            sheet: arena.list(capacity.copies),
            is_filling: false,
            effort: 0,
        }
    }

    /// Starts from a pattern of the row of stock, or from nothing if `start` is empty. A pattern in
    /// the program's solution is worth just its sheet, so any gain on it counts.
    pub fn begin(
        &mut self,
        stock: u16,
        start: &[Placed],
        effort: u32,
        program: &Program,
        whole: &Instance,
        meter: &mut Meter,
    ) {
        let size = whole.sheet_size(stock);
        // Prices swing widely, and a pull toward plain area gives patterns that stay useful.
        let pull = MOST_PULL * libm::exp2f(-5.0 * meter.random.unit());
        let worth = (1e-3 + program.outlay(stock, whole) as f32) / size.rough_area();
        self.list_items(pull, worth, program, whole);
        self.available.fill(0);
        self.available[usize::from(stock)] = 1;
        let instance = knapsack(whole, &self.items, self.available);
        self.draft.clear();
        self.draft.appraise(&instance);
        self.pool.refill(&self.items, false);
        self.sheet.clear();
        for placed in start {
            let item = self
                .origins
                .iter()
                .position(|&origin| u32::from(origin) == placed.item);
            if let Some(item) = item.filter(|&item| self.pool.counts[item] > 0) {
                self.pool.take(&self.items, item as u32, 1);
                self.sheet.push(Placed {
                    item: item as u32,
                    opens_sheet: self.sheet.is_empty(),
                    ..*placed
                });
            }
        }
        self.is_filling = start.is_empty();
        if self.is_filling {
            (self.pool.weights.iter_mut().zip(&*self.items))
                .for_each(|(weight, item)| *weight = item.weight);
            let (changes, seed) = (CHANGES * effort, meter.random.bits());
            let order = Order {
                stock,
                size,
                endless: false,
                is_choosy: meter.random.chance(0.5),
                changes,
                seed,
            };
            self.fill.begin(order, &instance, &mut self.pool, meter);
        }
        self.draft.offer(&instance, self.sheet.iter().copied(), 0);
        self.rebuild.reset();
        self.effort = effort;
        meter.spend(300 + (60 + start.len() / 2) * self.items.len());
    }

    fn list_items(&mut self, pull: f32, worth: f32, program: &Program, whole: &Instance) {
        let valued = |origin: u16| {
            let origin = usize::from(origin);
            let (mut item, price) = (
                whole.items[origin],
                program.simplex.prices[origin].max(0.0) as f32,
            );
            item.weight =
                (SCALE * ((1.0 - pull) * price + pull * worth * item.size.rough_area())).max(1.0);
            (item.value, item.count, item.required) =
                (item.weight as Value, program.demand[origin], false);
            item
        };
        self.origins.clear();
        let wanted = (0..)
            .zip(&*program.demand)
            .filter(|(_, demand)| **demand > 0);
        wanted.for_each(|(origin, _)| self.origins.push(origin));
        self.origins
            .order_by_key(|&origin| (!valued(origin).density().to_bits(), origin));
        self.items.clear();
        self.origins
            .iter()
            .for_each(|&origin| self.items.push(valued(origin)));
    }

    /// Works until the meter runs out, or returns that `sheet` holds the result.
    pub fn advance(&mut self, whole: &Instance, meter: &mut Meter) -> bool {
        let instance = knapsack(whole, &self.items, self.available);
        while self.is_filling {
            if !self.fill.climb(&instance, meter) {
                return false;
            }
            self.is_filling = !self
                .fill
                .freeze(&instance, &mut self.pool, &mut self.sheet, meter);
            if !self.is_filling {
                self.draft.offer(&instance, self.sheet.iter().copied(), 0);
            }
        }
        if !self
            .rebuild
            .polish(self.effort, &instance, &mut self.draft, meter)
        {
            return false;
        }
        self.sheet.assign(self.draft.plan());
        self.sheet
            .iter_mut()
            .for_each(|placed| placed.item = self.origins[placed.item as usize].into());
        true
    }
}

fn knapsack<'a>(whole: &Instance<'a>, items: &'a [Item], available: &'a [u32]) -> Instance<'a> {
    let mut instance = Instance {
        items,
        available,
        least_cost: Value::MIN / 2,
        ..*whole
    };
    instance.problem.job.objective = Objective::Knapsack;
    instance
}
