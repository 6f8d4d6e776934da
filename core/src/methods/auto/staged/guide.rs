//! How the nodes of a layer are ranked: by the area that they have used, less a *credit* for each
//! copy placed, plus the waste that their open gaps are likely to make. Less is better.

use super::copies::{Copies, Copy, NONE};
use super::front::Front;
use super::history::Link;
use super::stock::Stock;
use crate::model::{Job, Objective, Size};
use crate::support::{Arena, Random};

/// A sheet that is cheaper for its area than those that must be bought counts as up to so much
/// smaller. It is then used first, and its waste still counts.
const CHEAP_SHEET_DISCOUNT: f32 = 0.1;
const MOST_WEIGHT: f32 = 4.0;
const MOST_WASTE: f32 = 0.5;
const KNAPSACK_SPREAD: f32 = 0.4;
const REQUIRED_FACTOR: f32 = 4.0;
/// Outside a pile, the share of a last sheet's remnant that is not counted as used.
const REMNANT_WORTH: f32 = 0.02;

/// The waste to expect from a gap, as a length. A narrow gap is all waste, and a wide one none.
#[derive(Clone, Copy, Default)]
struct Gap {
    rise: f32,
    fall: f32,
    end: f32,
}

impl Gap {
    fn new(rise: f32, peak: f32, end: f32) -> Self {
        Self {
            rise,
            fall: rise * peak / (end - peak),
            end,
        }
    }

    #[inline]
    fn waste(self, gap: f32) -> f32 {
        larger(0.0, smaller(self.rise * gap, self.fall * (self.end - gap)))
    }
}

/// As `f32::max`, in one vector instruction.
#[inline]
pub(super) fn larger(one: f32, other: f32) -> f32 {
    if one > other { one } else { other }
}

#[inline]
fn smaller(one: f32, other: f32) -> f32 {
    if one < other { one } else { other }
}

#[derive(Clone, Copy, Default)]
struct Gaps {
    row: Gap,
    strip: Gap,
    sheet: Gap,
    slack: f32,
}

/// A front with an open slot, measured from the corner of that slot's strip and row.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    gaps: Gaps,
    /// The rank of all that lies before the strip.
    base: f32,
    weight: f32,
    sheet_height: f32,
    sheet_end: f32,
    row_start: f32,
    strip_end: f32,
    row_end: f32,
    slot_end: f32,
}

impl Outlook {
    /// The rank once the slot has this size and its credit is taken, if no cut has to be pushed on.
    #[inline]
    pub fn rank(&self, width: f32, height: f32, credit: f32) -> f32 {
        let slot_end = self.slot_end + width;
        let (strip_end, row_end) = (
            larger(self.strip_end, slot_end),
            larger(self.row_end, height),
        );
        let Gaps {
            row,
            strip,
            sheet,
            slack,
        } = self.gaps;
        let area = strip_end
            * (self.row_start + strip.waste(self.sheet_height - self.row_start - row_end))
            + row_end
                * (slot_end + row.waste(strip_end - slot_end) + slack * (strip_end - slot_end))
            + self.sheet_height * sheet.waste(self.sheet_end - strip_end);
        self.base - credit + self.weight * area
    }
}

pub(super) struct Guide<'m> {
    /// Of each copy: its area, and the waste that it would be expected to make later.
    pub credits: &'m mut [f32],
    /// Of each material: the cost for its area of the dearest sheet that it cannot do without.
    usual_rates: &'m mut [f32],
    gaps: Gaps,
    weighs_prices: bool,
    remnant_worth: f32,
    is_knapsack: bool,
    /// Of each copy and of the best plan, as a share of the parts' area.
    wastes: &'m mut [f32],
    waste: f32,
    plans: f32,
    area_for_value: f32,
    pub tries_all: bool,
}

impl<'m> Guide<'m> {
    pub fn new(job: &Job, arena: &mut Arena<'m>) -> Self {
        Self {
            credits: arena.take(job.copies()),
            usual_rates: arena.take(job.copies().min(job.parts.len())),
            gaps: Gaps::default(),
            is_knapsack: job.objective == Objective::Knapsack,
            wastes: arena.take(job.copies()),
            waste: 0.1,
            plans: 0.0,
            area_for_value: 0.0,
            tries_all: false,
            weighs_prices: job.objective == Objective::Bins && !job.pile,
            remnant_worth: if job.pile { 1.0 } else { REMNANT_WORTH },
        }
    }

    pub fn compile(&mut self, copies: &Copies, stock: &Stock) {
        let sum = |of: fn(&Copy) -> i64| copies.all.iter().map(of).sum::<i64>() as f32;
        self.area_for_value = sum(|it| it.area) / sum(|it| it.value).max(1.0);
        for (rate, material) in self.usual_rates.iter_mut().zip(copies.materials.iter()) {
            *rate = stock.marginal_rate(material.number as u16, material.area as f32);
        }
    }

    /// Has every level opened from now on. Returns whether that was so already.
    pub fn widen_choice(&mut self) -> bool {
        core::mem::replace(&mut self.tries_all, true)
    }

    /// Charges each copy of a plan its share of the waste in its row, its strip and its sheet.
    pub fn learn(&mut self, copies: &Copies, stock: &Stock, path: &[Link], is_best: bool) {
        let placed = |link: &Link| {
            [link.slot.lower, link.slot.upper]
                .into_iter()
                .filter(|&way| way != NONE)
                .map(|way| usize::from(way / 2))
        };
        let area_of = |links: &[Link]| {
            links
                .iter()
                .flat_map(placed)
                .map(|it| copies.all[it].area as f32)
                .sum::<f32>()
        };
        self.plans += 1.0;
        let rate = (1.0 / self.plans).max(0.15);
        let (mut all_used, mut sheets) = (
            0.0,
            path.chunk_by(|_, next| next.slot.opens_sheet == 0)
                .peekable(),
        );
        while let Some(sheet) = sheets.next() {
            let last = sheet[sheet.len() - 1];
            let size = stock.views[usize::from(last.slot.view)].size;
            let width = if sheets.peek().is_some() {
                size.width
            } else {
                last.strip_end
            };
            let used = Size::new(width, size.height).rough_area();
            all_used += used;
            let sheet_waste = used / area_of(sheet) - 1.0;
            for strip in sheet.chunk_by(|one, next| one.strip_start == next.strip_start) {
                let last = strip[strip.len() - 1];
                let width = last.strip_end - last.strip_start;
                let strip_waste = Size::new(width, size.height).rough_area() / area_of(strip) - 1.0;
                for row in strip.chunk_by(|one, next| one.row_start == next.row_start) {
                    let last = row[row.len() - 1];
                    let row_waste = Size::new(width, last.row_end - last.row_start).rough_area()
                        / area_of(row)
                        - 1.0;
                    let waste = sheet_waste + 0.5 * (strip_waste - sheet_waste) + 0.0 * row_waste;
                    for copy in row.iter().flat_map(placed) {
                        self.wastes[copy] += rate * (waste.min(1.0) - self.wastes[copy]);
                    }
                }
            }
        }
        if is_best {
            self.waste = (all_used / area_of(path) - 1.0).min(MOST_WASTE);
            let value: f32 = path
                .iter()
                .flat_map(placed)
                .map(|it| copies.all[it].value as f32)
                .sum();
            self.area_for_value = all_used / value.max(1.0);
        }
    }

    /// Sets the credits for a run.
    pub fn draw(&mut self, copies: &Copies, variety: f32, random: &mut Random) {
        let count = copies.all.len() as f32;
        let total_area = copies.all.iter().map(|it| it.area as f32).sum::<f32>();
        let mean_area = total_area / count;
        let side = libm::sqrtf(mean_area);
        self.gaps = Gaps {
            row: Gap::new(0.4, 0.3 * side, 1.0 * side),
            strip: Gap::new(0.8, 0.3 * side, 1.0 * side),
            sheet: Gap::new(0.5, 0.3 * side, 1.0 * side),
            slack: 0.08,
        };
        let mut vary = |spread: f32| 1.0 + variety * spread * (2.0 * random.unit() - 1.0);
        if self.is_knapsack {
            let scale = self.area_for_value * vary(KNAPSACK_SPREAD);
            for (credit, copy) in self.credits.iter_mut().zip(copies.all.iter()) {
                *credit = scale * copy.value as f32
                    + f32::from(copy.is_required) * REQUIRED_FACTOR * copy.area as f32;
            }
            return;
        }
        // The area of each copy's chain from it on.
        for (index, copy) in copies.all.iter().enumerate() {
            self.credits[index] = -1.0;
            _ = copy;
        }
        let mut squares = 0.0;
        let load = |index: usize| copies.all[index].area as f32 * (1.0 + 0.0 * self.wastes[index]);
        for first in (0..copies.all.len()).filter(|&it| copies.all[it].is_first == 1) {
            let chain = || {
                core::iter::successors(Some(first), |&it| {
                    (copies.all[it].next != NONE).then_some(copies.all[it].next.into())
                })
            };
            let mut left: f32 = chain().map(load).sum();
            for index in chain() {
                self.credits[index] = f32::from(copies.all[index].is_sequenced) * left;
                squares += self.credits[index] * copies.all[index].area as f32;
                left -= load(index);
            }
        }
        let usual_left = (squares / total_area).max(1.0);
        let mean_followers = copies
            .all
            .iter()
            .map(|it| f32::from(it.followers * it.is_sequenced))
            .sum::<f32>()
            / count;
        let unit = (self.waste * 1.0 + 0.0) * vary(0.2);
        let mean_waste = self
            .wastes
            .iter()
            .zip(copies.all.iter())
            .map(|(waste, copy)| waste * copy.area as f32)
            .sum::<f32>()
            / total_area;
        for (index, (credit, copy)) in self.credits.iter_mut().zip(copies.all.iter()).enumerate() {
            let area = copy.area as f32;
            let size = copies.ways[2 * index].size;
            let long = size.width.max(size.height) as f32 / side;
            let followers = f32::from(copy.followers * copy.is_sequenced) / mean_followers.max(1.0);
            *credit = area
                + 0.5 * (self.wastes[index] - mean_waste) * area
                + unit
                    * (area * (0.7 + 0.0 * *credit / usual_left + 0.0 * area / mean_area)
                        + mean_area * (0.5 * followers + 0.0 * long + 0.0 * long * long));
        }
    }

    /// What one unit of a sheet's area adds to the rank.
    #[inline]
    pub fn weight(&self, stock: &Stock, view: u16, material: u16) -> f32 {
        let (rate, usual) = (
            stock.views[usize::from(view)].rate,
            self.usual_rates[usize::from(material)],
        );
        if !self.weighs_prices || rate == usual {
            1.0
        } else if rate < usual {
            1.0 - CHEAP_SHEET_DISCOUNT * (1.0 - rate / usual)
        } else {
            MOST_WEIGHT.min(rate / usual)
        }
    }

    /// The area that a sheet counts for once it is finished.
    pub fn closed_area(&self, stock: &Stock, view: u16, front: &Front, is_last: bool) -> f32 {
        let spared = if is_last {
            self.remnant_worth * stock.unused_share(view, front) as f32
        } else {
            0.0
        };
        stock.views[usize::from(view)].size.rough_area() * (1.0 - spared)
    }

    #[inline]
    pub fn outlook(&self, front: &Front, sheet: Size, base: f32, weight: f32) -> Outlook {
        let sheet_height = sheet.height as f32;
        Outlook {
            gaps: self.gaps,
            base: base + weight * front.strip_start as f32 * sheet_height,
            weight,
            sheet_height,
            sheet_end: (sheet.width - front.strip_start) as f32,
            row_start: front.row_start as f32,
            strip_end: (front.strip_end - front.strip_start) as f32,
            row_end: (front.row_end - front.row_start) as f32,
            slot_end: (front.slot_end - front.strip_start) as f32,
        }
    }
}
