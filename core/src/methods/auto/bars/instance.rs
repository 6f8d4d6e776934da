//! The bars of one material, and what they can prove.

use bytemuck::{Pod, Zeroable};

use super::work;
use crate::bounds::common_divisor;
use crate::bounds::knapsack::{Knapsack, Offer};
use crate::model::{Length, Value};
use crate::patterns::Item;
use crate::search::{Meter, Score};

/// The most steps of the knapsack for one bound.
const PURCHASE_STEPS: usize = 20_000;

/// A row of stock.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Row {
    pub price: Value,
    /// Without its trims, and padded.
    pub length: Length,
    /// The bars in the job, and those of them that no other material has taken.
    pub all: u32,
    pub at_hand: u32,
    pub padding: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Instance<'a> {
    /// The longest first.
    pub items: &'a [Item],
    /// Every row of the job.
    pub rows: &'a [Row],
    /// The rows that hold some item, the cheapest for its length first.
    pub stock: &'a [u16],
}

/// What holds for every plan that cuts all the items, even with all the stock.
#[derive(Clone, Copy, Default)]
pub(super) struct Proof {
    pub least_cost: Value,
    pub lacks_stock: bool,
}

impl Proof {
    pub fn is_met_by(self, score: Score) -> bool {
        score.shortfall == 0 && score.cost <= self.least_cost
    }
}

impl Instance<'_> {
    #[inline]
    pub fn length(&self, item: u32) -> Length {
        self.items[item as usize].size.width
    }

    #[inline]
    pub fn row(&self, stock: u16) -> &Row {
        &self.rows[usize::from(stock)]
    }

    pub fn copies(&self) -> u32 {
        self.items.iter().map(|item| item.count).sum()
    }

    pub fn total_length(&self) -> i64 {
        let length = |item: &Item| i64::from(item.size.width) * i64::from(item.count);
        self.items.iter().map(length).sum()
    }

    /// It divides the cost of every plan.
    pub fn price_step(&self) -> Value {
        let prices = self.stock.iter().map(|&stock| self.row(stock).price);
        prices.fold(0, common_divisor).max(1)
    }

    pub fn longest_bar(&self) -> Length {
        let lengths = self.stock.iter().map(|&stock| self.row(stock).length);
        lengths.max().unwrap_or(0)
    }

    /// Give each item any worth, so that all copies are worth `demand` and no bar of a row `holds`
    /// more than so much. Then no plan costs less than the cheapest bars that hold the demand.
    pub fn raise(
        &self,
        proof: &mut Proof,
        demand: i64,
        holds: impl Iterator<Item = i64> + Clone,
        knapsack: &mut Knapsack,
        meter: &mut Meter,
    ) {
        let copies = self.copies();
        let offers = self.stock.iter().zip(holds).map(|(&stock, weight)| Offer {
            weight,
            value: self.row(stock).price,
            copies: self.row(stock).all.min(copies).into(),
        });
        let held =
            (offers.clone()).map(|offer| i128::from(offer.weight) * i128::from(offer.copies));
        proof.lacks_stock |= held.sum::<i128>() < demand.into();
        let mut steps = PURCHASE_STEPS;
        proof.least_cost =
            knapsack.least_cover(offers, demand.into(), proof.least_cost, &mut steps);
        meter.spend(work::buy_bars(self.stock.len(), PURCHASE_STEPS - steps));
    }
}
