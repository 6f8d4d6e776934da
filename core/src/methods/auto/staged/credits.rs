//! What placing a copy is worth: its area, and the waste that it would be expected to make later.
//!
//! More is expected of large and long copies, and of those that hold up many others. The rest is
//! learnt from run to run, as in sequential value correction: a copy on a wasteful sheet gains.

use super::copies::{Copies, Copy};
use super::history::Link;
use super::stock::Stock;
use crate::model::{Job, Objective, Size};
use crate::support::{Arena, Random};

/// The waste of a plan, as a share of its parts' area: that assumed at first, and the most believed.
const FIRST_WASTE: f32 = 0.1;
const MOST_WASTE: f32 = 0.5;
/// In a knapsack, runs weigh values against areas up to so much more or less.
const KNAPSACK_SPREAD: f32 = 0.4;
/// What a required copy of a knapsack is worth beyond its value, in its own areas.
const REQUIRED_AREAS: f32 = 4.0;

pub(super) struct Credits<'m> {
    pub of_copies: &'m mut [f32],
    /// What each copy has gained by learning, as a share of its area.
    corrections: &'m mut [f32],
    best_corrections: &'m mut [f32],
    is_knapsack: bool,
    /// Of the best plan.
    waste: f32,
    area_for_value: f32,
}

impl<'m> Credits<'m> {
    pub fn new(job: &Job, arena: &mut Arena<'m>) -> Self {
        Self {
            of_copies: arena.take(job.copies()),
            corrections: arena.take(job.copies()),
            best_corrections: arena.take(job.copies()),
            is_knapsack: job.objective == Objective::Knapsack,
            waste: FIRST_WASTE,
            area_for_value: 0.0,
        }
    }

    pub fn compile(&mut self, copies: &Copies) {
        let sum = |of: fn(&Copy) -> i64| copies.all.iter().map(of).sum::<i64>() as f32;
        self.area_for_value = sum(|it| it.area) / sum(|it| it.value).max(1.0);
    }

    /// Learns from a plan, which is the best so far or not.
    pub fn learn(&mut self, copies: &Copies, stock: &Stock, path: &[Link], is_best: bool) {
        let sum = |links: &[Link], of: fn(&Copy) -> i64| {
            let placed = links.iter().flat_map(|link| link.slot.copies());
            placed.map(|copy| of(&copies.all[copy])).sum::<i64>() as f32
        };
        let sheets = || path.chunk_by(|_, next| next.slot.opens_sheet == 0);
        let used_area = |sheet: &[Link]| {
            let last = &sheet[sheet.len() - 1];
            let size: Size = stock.views[usize::from(last.slot.view)].size;
            let material_of =
                |link: &Link| link.slot.copies().next().map(|it| copies.all[it].material);
            let next = path
                .element_offset(last)
                .and_then(|index| path.get(index + 1));
            let is_last = next.is_none_or(|next| material_of(next) != material_of(last));
            let unused = stock.unused_share(last.slot.view, last.strip_end, last.row_end);
            size.rough_area() * if is_last { 1.0 - unused as f32 } else { 1.0 }
        };
        let used: f32 = sheets().map(used_area).sum();
        let waste = used / sum(path, |it| it.area) - 1.0;
        if is_best {
            self.waste = waste.min(MOST_WASTE);
            self.area_for_value = used / sum(path, |it| it.value).max(1.0);
            self.best_corrections.copy_from_slice(self.corrections);
        }
        for sheet in sheets() {
            let excess = (used_area(sheet) / sum(sheet, |it| it.area) - 1.0 - waste).min(0.27);
            for copy in sheet.iter().flat_map(|link| link.slot.copies()) {
                self.corrections[copy] += 0.11 * excess - 0.13 * self.corrections[copy];
            }
        }
        // Copies of one size share most of what they learn.
        let mut corrections = &mut *self.corrections;
        for equal in copies
            .all
            .chunk_by(|one, next| (one.material, one.area) == (next.material, next.area))
        {
            let own = corrections.split_off_mut(..equal.len()).unwrap_or_default();
            let mean = own.iter().sum::<f32>() / own.len() as f32;
            own.iter_mut().for_each(|it| *it += 0.2 * (mean - *it));
        }
    }

    /// Sets the credits for a run. With variety, they stray at random from the usual ones.
    pub fn draw(
        &mut self,
        copies: &Copies,
        wants_variety: bool,
        is_wide: bool,
        random: &mut Random,
    ) {
        let mut stray =
            |spread: f32| f32::from(u8::from(wants_variety)) * spread * (2.0 * random.unit() - 1.0);
        if self.is_knapsack {
            let scale = self.area_for_value * (1.0 + stray(KNAPSACK_SPREAD));
            for (credit, copy) in self.of_copies.iter_mut().zip(copies.all.iter()) {
                *credit = scale * copy.value as f32
                    + f32::from(copy.is_required) * REQUIRED_AREAS * copy.area as f32;
            }
            return;
        }
        let count = copies.all.len() as f32;
        let features = |index: usize| {
            let (copy, size) = (&copies.all[index], copies.ways[2 * index].size);
            let (area, length) = (copy.area as f32, size.width.max(size.height) as f32);
            let is_sequenced = f32::from(copy.is_sequenced);
            [
                area,
                area * area,
                length,
                length * length,
                is_sequenced * f32::from(copy.followers),
                is_sequenced * area * copy.following_area,
            ]
        };
        let mut means = [0.0; 6];
        for index in 0..copies.all.len() {
            means
                .iter_mut()
                .zip(features(index))
                .for_each(|(mean, value)| *mean += value / count);
        }
        let sequenced = copies
            .all
            .iter()
            .map(|it| f32::from(it.is_sequenced))
            .sum::<f32>()
            / count;
        let blend = |free: f32, bound: f32| free + sequenced * (bound - free);
        let mut weights = [
            0.0,
            blend(0.07, 0.03),
            blend(0.13, 0.17),
            blend(0.0, 0.0) + stray(0.12),
            sequenced * 0.27,
            sequenced * 0.1,
        ];
        weights[0] = 1.0 - weights.iter().sum::<f32>();
        let waste = (blend(0.9, 1.4) * self.waste + blend(0.035, 0.02)) * (1.0 + stray(0.6));
        for (index, copy) in copies.all.iter().enumerate() {
            let terms = features(index).into_iter().zip(means).zip(weights);
            let share: f32 = terms
                .map(|((value, mean), weight)| weight * value / mean.max(f32::MIN_POSITIVE))
                .sum();
            let correction = self.corrections[index]
                + if is_wide {
                    0.5 * (self.best_corrections[index] - self.corrections[index])
                } else {
                    0.0
                };
            self.of_copies[index] =
                copy.area as f32 * (1.0 + correction) + waste * means[0] * share;
        }
    }
}
