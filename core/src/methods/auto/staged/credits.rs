//! What placing a copy is worth: its area, and the waste that it would be expected to make later.
//!
//! More is expected of large and long copies, and of those that hold up many others. The rest is
//! learnt from run to run, as in sequential value correction: a copy on a wasteful sheet gains.

use super::copies::{Copies, Copy};
use super::history::Link;
use super::stock::Stock;
use crate::model::{Job, Objective};
use crate::support::{Arena, Random};

/// The waste of a plan, as a share of its parts' area: that assumed at first, and the most believed.
const FIRST_WASTE: f32 = 0.1;
const MOST_WASTE: f32 = 0.5;
/// The waste to expect of all copies: so many times that of the best plan, plus a share of their area.
/// Each pair of figures is for free copies and for those in sequences, and was fitted on glass orders.
const WASTE_FACTOR: [f32; 2] = [0.9, 1.4];
const WASTE_OFFSET: [f32; 2] = [0.035, 0.02];
/// The shares of that waste that are dealt out by each of the [`features`] but the first. That one
/// deals out the rest.
const SHARES: [[f32; 2]; FEATURES - 1] = [
    [0.0, 0.0],
    [0.07, 0.03],
    [0.13, 0.17],
    [0.0, 0.27],
    [0.0, 0.1],
];
const FEATURES: usize = 6;
/// How far a run may stray at random: in the waste as a factor, and in the share of the second feature.
const WASTE_SPREAD: f32 = 0.6;
const SHARE_SPREAD: f32 = 0.12;
/// After each run, a correction gains so much of its sheet's excess waste, up to a limit. It also
/// loses so much of itself, and moves so far toward the mean of the copies of its size.
const GAIN: f32 = 0.11;
const MOST_EXCESS: f32 = 0.27;
const DECAY: f32 = 0.13;
const POOLING: f32 = 0.2;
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
        let material_of = |link: &Link| link.slot.copies().next().map(|it| copies.all[it].material);
        let used_areas = || {
            let next_materials = sheets().skip(1).map(|sheet| material_of(&sheet[0]));
            (sheets().zip(next_materials.chain([None]))).map(|(sheet, next_material)| {
                let last = &sheet[sheet.len() - 1];
                let area = stock.views[usize::from(last.slot.view)].size.rough_area();
                if next_material == material_of(last) {
                    return area;
                }
                area * (1.0
                    - stock.unused_share(last.slot.view, last.strip_end, last.row_end) as f32)
            })
        };
        let used: f32 = used_areas().sum();
        let waste = used / sum(path, |it| it.area) - 1.0;
        if is_best {
            self.waste = waste.min(MOST_WASTE);
            self.area_for_value = used / sum(path, |it| it.value).max(1.0);
            self.best_corrections.copy_from_slice(self.corrections);
        }
        for (sheet, used) in sheets().zip(used_areas()) {
            let excess = (used / sum(sheet, |it| it.area) - 1.0 - waste).min(MOST_EXCESS);
            for copy in sheet.iter().flat_map(|link| link.slot.copies()) {
                self.corrections[copy] += GAIN * excess - DECAY * self.corrections[copy];
            }
        }

        let mut corrections = &mut *self.corrections;
        for equal in copies
            .all
            .chunk_by(|one, next| (one.material, one.area) == (next.material, next.area))
        {
            let own = corrections.split_off_mut(..equal.len()).unwrap_or_default();
            let mean = own.iter().sum::<f32>() / own.len() as f32;
            own.iter_mut().for_each(|it| *it += POOLING * (mean - *it));
        }
    }

    /// Sets the credits for a run. With variety, they stray at random from the usual ones. A wide run
    /// leans toward the corrections that gave the best plan.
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
        let mut means = [0.0; FEATURES];
        for copy in 0..copies.all.len() {
            for (mean, value) in means.iter_mut().zip(features(copies, copy)) {
                *mean += value / count;
            }
        }
        let in_sequences =
            copies.all.iter().filter(|it| it.is_sequenced == 1).count() as f32 / count;
        let blend = |[free, bound]: [f32; 2]| free + in_sequences * (bound - free);
        let mut shares = [0.0; FEATURES];
        shares[1..].copy_from_slice(&SHARES.map(blend));
        shares[1] += stray(SHARE_SPREAD);
        shares[0] = 1.0 - shares.iter().sum::<f32>();
        let waste =
            (blend(WASTE_FACTOR) * self.waste + blend(WASTE_OFFSET)) * (1.0 + stray(WASTE_SPREAD));
        for (index, copy) in copies.all.iter().enumerate() {
            let terms = features(copies, index).into_iter().zip(means).zip(shares);
            let terms =
                terms.map(|((value, mean), share)| share * value / mean.max(f32::MIN_POSITIVE));
            let mut correction = self.corrections[index];
            if is_wide {
                correction = correction.midpoint(self.best_corrections[index]);
            }
            self.of_copies[index] =
                copy.area as f32 * (1.0 + correction) + waste * means[0] * terms.sum::<f32>();
        }
    }
}

/// What makes a copy likely to cause waste.
fn features(copies: &Copies, index: usize) -> [f32; FEATURES] {
    let (copy, size) = (&copies.all[index], copies.ways[2 * index].size);
    let (area, length) = (copy.area as f32, size.width.max(size.height) as f32);
    let is_sequenced = f32::from(copy.is_sequenced);
    [
        area,
        length * length,
        area * area,
        length,
        is_sequenced * f32::from(copy.followers),
        is_sequenced * area * copy.chain_area,
    ]
}
