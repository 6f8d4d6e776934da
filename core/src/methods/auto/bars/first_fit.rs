//! The first plan: fill a bar with the longest items that fit, and repeat it as often as possible.

use super::instance::Instance;
use super::solution::copy_on;
use super::work;
use crate::model::Length;
use crate::patterns::Placed;
use crate::search::Meter;
use crate::support::{Arena, List};

/// Of the rows that still hold something, so many are tried for each bar.
const TRIED_ROWS: usize = 8;

pub(super) struct FirstFit<'m> {
    pub plan: List<'m, Placed>,
    demand: List<'m, u32>,
    /// Leads from an item to the first one from there on that is still wanted.
    skips: List<'m, u32>,
    /// The rows that may still hold something, each with its bars; the cheapest last.
    rows: List<'m, [u32; 2]>,
    /// The last bar that was filled: each item, with its copies.
    bar: List<'m, [u32; 2]>,
}

impl<'m> FirstFit<'m> {
    pub fn new(items: usize, copies: usize, rows: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            plan: arena.list(copies),
            demand: arena.list(items),
            skips: arena.list(items + 1),
            rows: arena.list(rows),
            bar: arena.list(items),
        }
    }

    pub fn reset(&mut self, instance: &Instance) {
        self.plan.clear();
        self.demand
            .refill(instance.items.iter().map(|item| item.count));
        self.skips.refill(0..=instance.items.len() as u32);
        let row = |&stock: &u16| [stock.into(), instance.row(stock).at_hand];
        self.rows.refill(instance.stock.iter().rev().map(row));
    }

    /// Returns whether the plan is finished.
    pub fn advance(&mut self, instance: &Instance, meter: &mut Meter) -> bool {
        while meter.has_work() {
            let Some(stock) = self.cheapest_row(instance, meter) else {
                return true;
            };
            self.fill(instance.row(stock).length, instance, meter);
            let Some([_, left]) = self.rows.iter_mut().rfind(|row| row[0] == stock.into()) else {
                return true;
            };
            let repeats = self
                .bar
                .iter()
                .map(|&[item, count]| self.demand[item as usize] / count);
            let repeats = repeats.fold(*left, u32::min);
            *left -= repeats;
            let start = self.plan.len();
            for _ in 0..repeats {
                let items = self
                    .bar
                    .iter()
                    .flat_map(|&[item, count]| (0..count).map(move |_| item));
                self.plan.extend(
                    (0..)
                        .zip(items)
                        .map(|(place, item)| copy_on(item, stock, place == 0)),
                );
            }
            for &[item, count] in self.bar.iter() {
                self.demand[item as usize] -= repeats * count;
                if self.demand[item as usize] == 0 {
                    self.skips[item as usize] = item + 1;
                }
            }
            meter.spend(work::copy_plan(self.plan.len() - start));
        }
        false
    }

    /// The row whose next bar costs least for the length that it cuts.
    fn cheapest_row(&mut self, instance: &Instance, meter: &mut Meter) -> Option<u16> {
        let (mut best, mut tried) = (None, 0);
        while tried < TRIED_ROWS.min(self.rows.len()) {
            let place = self.rows.len() - 1 - tried;
            let (stock, left) = (self.rows[place][0] as u16, self.rows[place][1]);
            let row = instance.row(stock);
            let load = self.fill(row.length, instance, meter);
            if left == 0 || load == 0 {
                self.rows.remove(place);
                continue;
            }
            let rate = row.price as f64 / f64::from(load);
            if best.is_none_or(|(least, _)| rate < least) {
                best = Some((rate, stock));
            }
            tried += 1;
        }
        best.map(|(_, stock)| stock)
    }

    /// Returns the length that is used.
    fn fill(&mut self, length: Length, instance: &Instance, meter: &mut Meter) -> Length {
        self.bar.clear();
        let (mut room, mut first) = (length, 0);
        loop {
            first += instance.items[first..].partition_point(|item| item.size.width > room);
            first = self.first_wanted(first);
            let Some(item) = instance.items.get(first) else {
                meter.spend(work::fit_items(self.bar.len() + 1));
                return length - room;
            };
            let count = self.demand[first].min((room / item.size.width) as u32);
            self.bar.push([first as u32, count]);
            room -= count as Length * item.size.width;
            first += 1;
        }
    }

    fn first_wanted(&mut self, mut item: usize) -> usize {
        while self.skips[item] as usize != item {
            self.skips[item] = self.skips[self.skips[item] as usize];
            item = self.skips[item] as usize;
        }
        item
    }
}
