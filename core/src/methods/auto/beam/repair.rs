//! For a roll: a layout that is a little shorter than the best plan, and lacks a few copies.
//!
//! A run takes a patch of copies off its top, and packs them again with the missing ones. The
//! result stays unless it covers less. Such a run is far quicker than one from an empty roll.
//!
//! ```text
//! +-----#         #---+
//! |     #_     ___#   |     Between the walls #, the run starts on the skyline
//! |      _|___|  |    |     of the copies that stay.
//! +-------------------+
//! ```

use super::room::MOST_SEGMENTS;
use crate::methods::auto::instance::Instance;
use crate::methods::auto::solution::Solution;
use crate::model::{Area, Length, Rectangle, Value};
use crate::patterns::{Item, Placed, sheets};
use crate::placement::skyline::{self, Segment};
use crate::support::{Arena, List, Random, Sort};

/// It aims to close up to 1/10 of the gap to the bound.
const MOST_AIM: f32 = 0.1;
/// With more missing copies, a run from an empty roll does better.
const MOST_MISSING: usize = 192;
/// After this many runs in a row that covered no more, it starts from the best plan again.
const MOST_FAILURES: u32 = 50;
/// A patch has from 12 to 12 × 2² copies, and is from 1 to 2² times as wide as a square of them.
const LEAST_TAKEN: f32 = 12.0;
const DOUBLINGS: f32 = 2.0;
const MOST_TAKEN: usize = 48;
/// The walls stand 1/8 of the patch's width outside it, so that gaps beside it can be filled.
const MARGIN_DIVISOR: Length = 8;
/// The skyline leaves room for the steps that a run adds.
const MOST_FIRST_SEGMENTS: usize = MOST_SEGMENTS - 6;

pub(super) struct Repair<'m> {
    /// The copies that stay, and then those that this run has taken off.
    plan: List<'m, Placed>,
    kept: usize,
    /// The item of each copy that is missing, and of each that this run is to place.
    missing: List<'m, u32>,
    pub loose: List<'m, u32>,
    /// Of the copies that stay, from the corner of this run's window.
    pub skyline: List<'m, Segment>,
    pub stock: u16,
    roll: Rectangle,
    /// The cost of the plan that it was made from.
    source: Option<Value>,
    failures: u32,
}

impl<'m> Repair<'m> {
    pub fn new(copies: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            plan: arena.list(copies),
            kept: 0,
            missing: arena.list(MOST_MISSING),
            loose: arena.list(MOST_MISSING + MOST_TAKEN),
            skyline: arena.list(MOST_SEGMENTS),
            stock: 0,
            roll: Rectangle::default(),
            source: None,
            failures: 0,
        }
    }

    pub fn reset(&mut self) {
        self.source = None;
    }

    /// Cuts the best plan short, unless the layout is from that and still promises something.
    /// Returns whether there is a layout to repair.
    pub fn prepare(&mut self, best: &Solution, instance: &Instance, random: &mut Random) -> bool {
        let (plan, cost) = (best.plan(), best.rank().cost);
        if self.source == Some(cost) && self.failures < MOST_FAILURES {
            return true;
        }
        let stride = (cost - instance.least_cost) as f32 * MOST_AIM * random.unit();
        (self.stock, self.failures) = (plan[0].stock, 0);
        self.roll = instance.sound_area(self.stock).unwrap_or_default();
        self.roll.top = (instance.roll_within(self.stock, cost - (stride as Value).max(1))).height;
        // If nothing may be wasted, the gaps among the copies that stay rule out every repair.
        let area = |placed: &Placed| instance.items[placed.item as usize].size.area();
        let has_slack = plan.iter().map(area).sum::<Area>() < self.roll.size().area();
        self.plan.clear();
        self.missing.clear();
        let mut keep = |placed: &Placed| {
            if self.roll.contains(placed.outline(instance.items)) {
                self.plan.try_push(*placed)
            } else {
                self.missing.try_push(placed.item)
            }
        };
        let is_ready = has_slack
            && sheets(plan).count() == 1
            && plan.iter().all(&mut keep)
            && !self.plan.is_empty();
        self.source = is_ready.then_some(cost);
        is_ready
    }

    pub fn missing_area(&self, items: &[Item]) -> Area {
        (self.missing.iter())
            .map(|&item| items[item as usize].size.area())
            .sum()
    }

    /// Takes a patch off. Returns the window of the roll that the run is to fill.
    pub fn ruin(&mut self, items: &[Item], random: &mut Random) -> Option<Rectangle> {
        let roll = self.roll;
        self.failures += 1;
        let count = LEAST_TAKEN * libm::exp2f(DOUBLINGS * random.unit());
        let side = libm::sqrtf(roll.size().rough_area() * count / self.plan.len() as f32);
        let width = ((side * libm::exp2f(DOUBLINGS * random.unit())) as Length).min(roll.width());
        let middle = roll.left + random.below(roll.width() as usize) as Length;
        let left = (middle - width / 2).clamp(roll.left, roll.right - width);
        let [low, high] = self.take_off(count as usize, [left, left + width], items, random)?;
        let window = Rectangle {
            left: (low - width / MARGIN_DIVISOR).max(roll.left),
            right: (high + width / MARGIN_DIVISOR).min(roll.right),
            ..roll
        };
        let (kept, taken) = self.plan.split_at(self.kept);
        let outlines = kept.iter().rev().map(|placed| placed.outline(items));
        let is_traced = skyline::trace(&mut self.skyline, outlines, window);
        self.loose.assign(&self.missing);
        self.loose.extend(taken.iter().map(|placed| placed.item));
        self.loose.order_by(Ord::cmp);
        (is_traced && self.skyline.len() <= MOST_FIRST_SEGMENTS).then_some(window)
    }

    /// Moves the uppermost copies between two sides to the end of the plan, and none that lies under
    /// a copy that stays. Returns how far left and right they reach.
    fn take_off(
        &mut self,
        count: usize,
        [mut left, mut right]: [Length; 2],
        items: &[Item],
        random: &mut Random,
    ) -> Option<[Length; 2]> {
        // By any point from a copy's bottom to its top, it comes after the copies under it.
        let lean = random.unit();
        self.plan.order_by_key(|placed| {
            let outline = placed.outline(items);
            let rise = (lean * outline.height() as f32) as Length;
            (
                outline.bottom + rise.min(outline.height() - 1),
                outline.left,
            )
        });
        self.kept = self.plan.len();
        let (mut low, mut high) = (right, left);
        for index in (0..self.plan.len()).rev() {
            let outline = self.plan[index].outline(items);
            if self.plan.len() - self.kept == count {
                break;
            } else if left <= outline.left && outline.right <= right {
                self.kept -= 1;
                self.plan.swap(index, self.kept);
                (low, high) = (low.min(outline.left), high.max(outline.right));
            } else if outline.left < left {
                left = left.max(outline.right);
            } else {
                right = right.min(outline.left);
            }
        }
        (low < high).then_some([low, high])
    }

    /// Keeps a run's copies in place of those that were taken off, unless they cover less. Returns
    /// the plan once it is complete.
    pub fn adopt(
        &mut self,
        copies: impl Iterator<Item = Placed> + Clone,
        items: &[Item],
    ) -> Option<&[Placed]> {
        let area = |placed: Placed| items[placed.item as usize].size.area();
        let before: Area = self.plan[self.kept..].iter().copied().map(area).sum();
        let after: Area = copies.clone().map(area).sum();
        if after > before {
            self.failures = 0;
        }
        if after < before || self.loose.len() - copies.clone().count() > MOST_MISSING {
            return None;
        }
        self.plan.truncate(self.kept);
        for placed in copies {
            self.plan.push(placed);
            (self.loose).remove(self.loose.partition_point(|&item| item < placed.item));
        }
        self.missing.assign(&self.loose);
        if !self.missing.is_empty() {
            return None;
        }
        for (index, placed) in self.plan.iter_mut().enumerate() {
            *placed = placed.on(self.stock, index == 0);
        }
        self.source = None;
        Some(&self.plan)
    }
}
