//! The best plan that one search has for a material.

use super::instance::Instance;
use super::work;
use crate::model::Length;
use crate::patterns::{Placed, sheets};
use crate::search::{Meter, Score};
use crate::support::{Arena, List};

/// The most rows that are tried in place of a bar's own.
const COMPARED_ROWS: usize = 64;

pub(super) struct Solution<'m> {
    /// Bar by bar. A copy has no position yet.
    pub plan: List<'m, Placed>,
    /// Its shortfall is the length that is not cut.
    pub score: Score,
    /// Scratch: the bars of each row that the plan leaves.
    left: &'m mut [u32],
}

/// A copy of an item on a bar of this row.
pub(super) fn copy_on(item: u32, stock: u16, is_first: bool) -> Placed {
    Placed::new(item, 0, 0, false).on(stock, is_first)
}

impl<'m> Solution<'m> {
    pub fn new(copies: usize, rows: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            plan: arena.list(copies),
            score: Score {
                shortfall: 0,
                cost: 0,
            },
            left: arena.take(rows),
        }
    }

    pub fn adopt(&mut self, other: &Self) {
        self.plan.assign(&other.plan);
        self.score = other.score;
    }

    /// Takes this plan, with each bar changed for the cheapest that holds its copies.
    pub fn set(
        &mut self,
        plan: impl Iterator<Item = Placed>,
        instance: &Instance,
        meter: &mut Meter,
    ) {
        self.plan.refill(plan);
        for &stock in instance.stock {
            self.left[usize::from(stock)] = instance.row(stock).at_hand;
        }
        sheets(&self.plan).for_each(|bar| self.left[usize::from(bar[0].stock)] -= 1);
        self.score = Score {
            shortfall: instance.total_length(),
            cost: 0,
        };
        meter.spend(work::copy_plan(self.plan.len()));
        let compared = &instance.stock[..instance.stock.len().min(COMPARED_ROWS)];
        for bar in self.plan.chunk_by_mut(|_, next| !next.opens_sheet) {
            let load: Length = bar.iter().map(|copy| instance.length(copy.item)).sum();
            let holds = |&stock: &u16| {
                self.left[usize::from(stock)] > 0 && instance.row(stock).length >= load
            };
            let (own, others) = (bar[0].stock, compared.iter().copied().filter(holds));
            let cheapest = [own]
                .into_iter()
                .chain(others)
                .min_by_key(|&stock| instance.row(stock).price);
            let stock = cheapest.unwrap_or(own);
            self.left[usize::from(own)] += 1;
            self.left[usize::from(stock)] -= 1;
            bar.iter_mut().for_each(|copy| copy.stock = stock);
            self.score.shortfall -= i64::from(load);
            self.score.cost += instance.row(stock).price;
            meter.spend(work::compare_rows(compared.len()));
        }
    }
}
