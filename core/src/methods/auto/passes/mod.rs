//! Builds whole plans, sheet by sheet, each pass trying harder than the last.
//!
//! A pattern is repeated while its copies last. Between passes an item's weight moves toward what
//! it cost to cut (sequential value correction), so awkward items get placed earlier.

mod rack;

use super::draft::{Draft, Placed, reach, sheets};
use super::fill::{Fill, Order, Pool};
use super::instance::{Capacity, Instance, Meter};
use crate::model::{Objective, Value};
use crate::support::{Arena, List};
use rack::{Nominees, Rack};

/// How hard a fill tries: on a lone sheet, and on one of many.
const CHANGES_PER_COPY: f32 = 4.0;
const CHANGES_PER_PASS: u32 = 4;
const MOST_CHANGES: u32 = 400;
/// How far one pass moves a weight.
const CORRECTION: f32 = 0.3;

#[derive(Clone, Copy)]
enum Stage {
    BeforePass,
    BeforeSheet,
    /// Comparing the nominees with a short search on each.
    Trying {
        index: usize,
        best: (bool, f32, u16),
    },
    /// The sheet's copies start at this index of the plan.
    Filling {
        start: usize,
    },
}

pub(super) struct Passes<'m> {
    fill: Fill<'m>,
    pool: Pool<'m>,
    rack: Rack<'m>,
    plan: List<'m, Placed>,
    stage: Stage,
    nominees: Nominees,
    order: Order,
    passes: u32,
    /// The sheets in the best plan when this pass began.
    sheets: usize,
    /// The length of roll that this pass may still use, if it has a length to beat.
    allowance: Option<Value>,
    /// By how much a pass tries to beat that length.
    stride: Value,
}

impl<'m> Passes<'m> {
    pub fn new(capacity: Capacity, arena: &mut Arena<'m>) -> Self {
        Self {
            fill: Fill::new(capacity, arena),
            pool: Pool::new(capacity.items, arena),
            rack: Rack::new(capacity.stock, arena),
            plan: arena.list(capacity.copies),
            stage: Stage::BeforePass,
            nominees: Nominees::new(),
            order: Order::default(),
            passes: 0,
            sheets: 0,
            allowance: None,
            stride: 0,
        }
    }

    /// Starts on another instance.
    pub fn reset(&mut self, instance: &Instance) {
        (self.stage, self.passes, self.stride) = (Stage::BeforePass, 0, Value::MAX);
        for (weight, item) in self.pool.weights.iter_mut().zip(instance.items) {
            *weight = item.weight;
        }
    }

    /// Whether a pass has been completed.
    pub fn has_planned(&self) -> bool {
        self.passes > 0
    }

    /// Works until the meter runs out or a pass ends.
    pub fn advance(&mut self, instance: &Instance, draft: &mut Draft, meter: &mut Meter) {
        while meter.has_work() {
            match self.stage {
                Stage::BeforePass => self.begin_pass(instance, draft, meter),
                Stage::BeforeSheet => {
                    if !self.begin_sheet(instance, meter) {
                        return self.end_pass(instance, draft, meter);
                    }
                }
                _ if !self.fill.climb(instance, meter) => {}
                Stage::Trying { index, best } => self.end_trial(index, best, instance, meter),
                Stage::Filling { start } => {
                    if self
                        .fill
                        .freeze(instance, &mut self.pool, &mut self.plan, meter)
                    {
                        self.end_sheet(start, instance, meter);
                    }
                }
            }
        }
    }

    fn begin_pass(&mut self, instance: &Instance, draft: &Draft, meter: &mut Meter) {
        self.sheets = sheets(draft.plan()).count();
        self.pool.refill(instance.items, self.corrects(instance));
        self.rack.restock(instance);
        self.plan.clear();
        self.order.changes = match self.sheets {
            0 | 1 => {
                let most = CHANGES_PER_COPY * draft.plan().len().clamp(20, 200) as f32;
                let most = (most * (0.5 + meter.random.unit())) as u32;
                most.min(4 * ((1 << self.passes.min(20)) - 1))
            }
            _ => (CHANGES_PER_PASS * self.passes.min(1000)).min(MOST_CHANGES),
        };
        let rank = draft.rank();
        self.allowance = None;
        if instance.objective() == Objective::Strip && rank.shortfall == 0 {
            self.stride = self
                .stride
                .min((rank.cost - instance.least_cost) / 2)
                .max(1);
            self.allowance = Some(rank.cost - self.stride);
        }
        meter.spend(200 + 40 * instance.items.len() + draft.plan().len());
        self.stage = Stage::BeforeSheet;
    }

    fn corrects(&self, instance: &Instance) -> bool {
        self.passes > 0 && self.sheets > 1 && instance.objective() != Objective::Knapsack
    }

    /// Returns whether there is another sheet to fill.
    fn begin_sheet(&mut self, instance: &Instance, meter: &mut Meter) -> bool {
        let Some(item) = self.pool.first() else {
            return false;
        };
        let is_affordable = |stock| {
            (self.allowance).is_none_or(|left| instance.roll_within(stock, left).height > 0)
        };
        if !self.rack.rows().any(is_affordable) {
            return false;
        }
        let noise = if self.passes == 0 { 0.0 } else { 0.5 };
        self.nominees = self.rack.nominate(instance, &self.pool, item, noise, meter);
        self.order.seed = meter.random.bits();
        match self.nominees[..] {
            [] => self
                .pool
                .take(instance.items, item, self.pool.counts[item as usize]),
            [stock] => self.begin_fill(stock, instance, meter),
            [stock, ..] => self.begin_trial(0, (false, 0.0, stock), instance, meter),
        }
        true
    }

    fn begin_trial(
        &mut self,
        index: usize,
        best: (bool, f32, u16),
        instance: &Instance,
        meter: &mut Meter,
    ) {
        let order = self.order_for(self.nominees[index], instance);
        let changes = order.changes.div_ceil(3);
        self.fill
            .begin(Order { changes, ..order }, instance, &mut self.pool, meter);
        self.stage = Stage::Trying { index, best };
    }

    fn end_trial(
        &mut self,
        index: usize,
        mut best: (bool, f32, u16),
        instance: &Instance,
        meter: &mut Meter,
    ) {
        let (stock, weight) = (self.nominees[index], self.fill.estimate(&self.pool));
        let outlay = match instance.price(stock) {
            0 => instance.sheet_size(stock).rough_area(),
            price => price as f32,
        };
        let merit = (instance.price(stock) == 0, weight / outlay, stock);
        if weight <= 0.0 {
            self.refuse(stock);
        } else if merit > best {
            best = merit;
        }
        match index + 1 < self.nominees.len() {
            true => self.begin_trial(index + 1, best, instance, meter),
            false => self.begin_fill(best.2, instance, meter),
        }
    }

    fn begin_fill(&mut self, stock: u16, instance: &Instance, meter: &mut Meter) {
        self.order = self.order_for(stock, instance);
        self.fill.begin(self.order, instance, &mut self.pool, meter);
        self.stage = Stage::Filling {
            start: self.plan.len(),
        };
    }

    fn order_for(&self, stock: u16, instance: &Instance) -> Order {
        let size = match self.allowance {
            Some(allowance) => instance.roll_within(stock, allowance),
            None => instance.sheet_size(stock),
        };
        let is_open = instance.objective() == Objective::Strip && self.allowance.is_none();
        Order {
            stock,
            size,
            is_choosy: instance.objective() == Objective::Knapsack,
            endless: is_open && size.area() as f64 > self.pool.area,
            ..self.order
        }
    }

    fn refuse(&mut self, stock: u16) {
        if let Some(item) = self.pool.first() {
            self.rack.refuse(stock, item);
        }
    }

    fn end_sheet(&mut self, start: usize, instance: &Instance, meter: &mut Meter) {
        self.stage = Stage::BeforeSheet;
        let (stock, end) = (self.order.stock, self.plan.len());
        if start == end {
            return self.refuse(stock);
        }
        let outlines = self.plan[start..]
            .iter()
            .map(|placed| placed.outline(instance));
        let length = instance.roll_cost(stock, reach(outlines).height);
        // Repeating a pattern to the end can leave an awkward mix.
        let doubt = match self.passes % 2 {
            0 => 0.0,
            _ => (20.0 / self.sheets as f32).min(0.3),
        };
        let mut repeats = 1;
        loop {
            self.rack.take(stock);
            self.allowance = self.allowance.map(|left| left - length);
            if !self.rack.has(stock)
                || self.allowance.is_some_and(|left| left < length)
                || meter.random.chance(doubt)
                || !self.pool.take_again(instance.items, &self.plan[start..end])
            {
                break;
            }
            (start..end).for_each(|index| self.plan.push(self.plan[index]));
            repeats += 1;
        }
        meter.spend(15 * (self.plan.len() - start));
        if self.corrects(instance) {
            self.correct_weights(start..end, repeats, instance);
        }
    }

    fn correct_weights(
        &mut self,
        pattern: core::ops::Range<usize>,
        repeats: u32,
        instance: &Instance,
    ) {
        let items = self.plan[pattern].iter().map(|placed| placed.item as usize);
        let used: f32 = items.clone().map(|item| instance.items[item].weight).sum();
        let sheet = self.order.size.rough_area();
        let burden = (sheet / used).min(2.0);
        for index in items {
            let item = &instance.items[index];
            let bulk = libm::powf(item.weight / sheet, 0.05);
            let share = CORRECTION * repeats as f32 / item.count as f32;
            let weight = &mut self.pool.weights[index];
            *weight += share * (item.weight * 1.15 * bulk * burden - *weight);
        }
    }

    fn end_pass(&mut self, instance: &Instance, draft: &mut Draft, meter: &mut Meter) {
        let before = draft.rank().score();
        draft.offer(instance, self.plan.iter().copied(), 0);
        meter.spend(10 * self.plan.len());
        if self.allowance.is_some() {
            let is_beaten = draft.rank().score() < before;
            self.stride = if is_beaten {
                self.stride * 2
            } else {
                self.stride / 2
            };
        }
        self.passes = self.passes.saturating_add(1);
        self.stage = Stage::BeforePass;
    }
}
