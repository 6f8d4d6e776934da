//! The linear program over the patterns of bars, solved by column generation.
//!
//! Patterns are sought at a mix of the program's duals and of the worths that have given the best
//! estimate so far (Wentges). The first such worths are the lengths, which are nearly right
//! wherever bars can be filled well.

use super::instance::{Instance, Proof};
use super::pricing::{Counts, Pricing};
use super::solution::copy_on;
use crate::bounds::knapsack::Knapsack;
use crate::model::{Job, Length};
use crate::patterns::{Master, MasterSize, Patterns, Placed, sheets};
use crate::search::{Meter, work};
use crate::support::simplex::TOLERANCE;
use crate::support::{Arena, List};

/// The largest program. A pivot's work grows with the square of its items and rows.
const MOST_ITEMS: usize = 1000;
const MOST_ROWS: usize = 200;
const MOST_ON_A_BAR: usize = 2000;
/// The share of the best worths in the mix.
const SMOOTHING: f64 = 0.7;

pub(super) struct Program<'m> {
    pub master: Master<'m>,
    /// The demand that is left costs at least about this, in the master's units.
    pub estimate: f64,
    /// The worths that gave the estimate.
    pub best_worths: &'m mut [f64],
    worths: &'m mut [f64],
    /// Whether the last mix gave no pattern, so that the next round takes the duals alone.
    has_missed: bool,
    pricing: Pricing<'m>,
    /// The most scaled worth on one bar of each row.
    holds: List<'m, i64>,
    knapsack: Knapsack<'m>,
    bar: List<'m, Placed>,
}

impl<'m> Program<'m> {
    pub fn new(job: &Job, arena: &mut Arena<'m>) -> Self {
        let (items, rows) = (
            job.parts.len().min(MOST_ITEMS),
            job.stock.len().min(MOST_ROWS),
        );
        let longest = job.stock.iter().map(|row| row.width).fold(0, Length::max) + job.kerf;
        let shortest = job.parts.iter().map(|part| part.width + job.kerf).min();
        let on_a_bar = ((longest / shortest.unwrap_or(1)) as usize)
            .min(job.copies())
            .min(MOST_ON_A_BAR);
        let patterns = 500 + 12 * (items + rows);
        let size = MasterSize {
            items,
            rows: job.stock.len(),
            rows_at_hand: rows,
            patterns,
            copies: (patterns * on_a_bar).min(1 << 20),
        };
        Self {
            master: Master::new(size, Patterns::Real, arena),
            estimate: 0.0,
            best_worths: arena.take(items),
            worths: arena.take(items),
            has_missed: false,
            pricing: Pricing::new(items, job, arena),
            holds: arena.list(rows),
            knapsack: Knapsack::new(rows, arena),
            bar: arena.list(on_a_bar),
        }
    }

    pub fn suits(instance: &Instance) -> bool {
        let shortest = instance.items.last().map_or(1, |item| item.size.width);
        let on_a_bar = instance
            .copies()
            .min((instance.longest_bar() / shortest) as u32);
        instance.items.len() <= MOST_ITEMS
            && instance.stock.len() <= MOST_ROWS
            && on_a_bar as usize <= MOST_ON_A_BAR
    }

    /// Starts with all the demand, and with the patterns of a plan.
    pub fn open(&mut self, plan: &[Placed], instance: &Instance, meter: &mut Meter) {
        let master = &mut self.master;
        master.clear();
        master
            .demand
            .refill(instance.items.iter().map(|item| item.count));
        let rows = (instance.stock.iter()).map(|&stock| {
            (
                stock,
                instance.row(stock).at_hand,
                instance.row(stock).price,
            )
        });
        master.offer_stock(rows.clone(), rows.map(|row| row.2).fold(1, i64::max));
        let mut last: &[Placed] = &[];
        for bar in sheets(plan) {
            let is_repeated = bar
                .iter()
                .map(|copy| copy.item)
                .eq(last.iter().map(|copy| copy.item));
            if !is_repeated && master.columns.patterns.len() < 2 * instance.items.len() {
                self.bar.assign(bar);
                master.columns.add(&mut self.bar);
            }
            last = bar;
        }
        master.restart(meter);
        self.pricing.reset(instance);
        let rate = |&stock: &u16| master.price(stock) / f64::from(instance.row(stock).length);
        let rate = instance
            .stock
            .iter()
            .map(rate)
            .find(|&rate| rate > 0.0)
            .unwrap_or(0.0);
        for (worth, item) in self.best_worths.iter_mut().zip(instance.items) {
            *worth = rate * f64::from(item.size.width);
        }
        self.estimate_by_best_worths(instance, meter);
    }

    fn estimate_by_best_worths(&mut self, instance: &Instance, meter: &mut Meter) {
        (self.estimate, self.has_missed) = (0.0, false);
        self.price_at(1.0, instance, meter);
    }

    /// Seeks patterns that lower the cost. Returns whether there may be any.
    pub fn price(&mut self, instance: &Instance, meter: &mut Meter) -> bool {
        let smoothing = if self.has_missed { 0.0 } else { SMOOTHING };
        let has_found = self.price_at(smoothing, instance, meter);
        self.has_missed = !has_found && !self.has_missed;
        has_found || self.has_missed
    }

    fn price_at(&mut self, smoothing: f64, instance: &Instance, meter: &mut Meter) -> bool {
        let Self {
            master,
            pricing,
            bar,
            ..
        } = self;
        let worths = &mut self.worths[..instance.items.len()];
        for (worth, (best, dual)) in worths
            .iter_mut()
            .zip(self.best_worths.iter().zip(&*master.duals))
        {
            *worth = smoothing * best + (1.0 - smoothing) * dual.max(0.0);
        }
        pricing.tabulate(worths, &master.demand, instance, meter);
        let known = master.columns.patterns.len();
        self.holds.clear();
        for &stock in instance.stock {
            let (length, cost) = (instance.row(stock).length, master.sheet_cost(stock));
            let take = |counts: &Counts, meter: &mut Meter| {
                let worth =
                    |&[item, count]: &[u32; 2]| master.duals[item as usize] * f64::from(count);
                let saves = counts.iter().map(worth).sum::<f64>() > cost + 10.0 * TOLERANCE;
                if saves && master.left[usize::from(stock)] > 0 {
                    bar.refill(counts.iter().flat_map(|&[item, count]| {
                        (0..count).map(move |_| copy_on(item, stock, false))
                    }));
                    master.columns.add(bar);
                    meter.spend(work::add_column(bar.len()));
                }
            };
            self.holds
                .push(pricing.search(length, cost, meter, take).into());
        }
        master.resume();
        let has_found = master.columns.patterns.len() > known;
        self.raise_estimate(instance);
        has_found
    }

    /// The Lagrangian bound, with the last worths scaled so that no bar holds more than it costs.
    fn raise_estimate(&mut self, instance: &Instance) {
        let master = &self.master;
        let rows = || {
            (instance.stock.iter().zip(self.holds.iter()))
                .filter(|&(&stock, &holds)| holds > 0 && master.left[usize::from(stock)] > 0)
        };
        let rates = rows().map(|(&stock, &holds)| master.sheet_cost(stock) / holds as f64);
        let Some(rate) = rates.filter(|&rate| rate > 0.0).min_by(f64::total_cmp) else {
            return;
        };
        let copies: u32 = master.demand.iter().sum();
        let gain = |(&stock, &holds): (&u16, &i64)| {
            let bars = master.left[usize::from(stock)].min(copies);
            f64::from(bars) * (rate * holds as f64 - master.price(stock)).max(0.0)
        };
        let estimate = rate * self.pricing.demanded as f64 - rows().map(gain).sum::<f64>();
        if estimate > self.estimate {
            self.estimate = estimate;
            for (best, worth) in self.best_worths.iter_mut().zip(&*self.worths) {
                *best = worth * self.pricing.scale * rate;
            }
        }
    }

    /// What the last pricing proves. No bar may have been cut.
    pub fn prove(&mut self, proof: &mut Proof, instance: &Instance, meter: &mut Meter) {
        let holds = self.holds.iter().copied();
        instance.raise(
            proof,
            self.pricing.demanded,
            holds,
            &mut self.knapsack,
            meter,
        );
    }
}
