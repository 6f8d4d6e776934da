//! For a roll: a layout that is shorter than the best plan, and lacks a few copies.
//!
//! A run takes some copies off its top, and packs them again with the missing ones. The
//! result stays unless it covers less. Such a run is far quicker than one from an empty roll.
//!
//! ```text
//! +-----#         #---+
//! |     #_     ___#   |     Between the walls #, the run starts on the skyline
//! |      _|___|  |    |     of the copies that stay.
//! +-------------------+
//! ```

use super::room::{Floor, MOST_SEGMENTS, Room};
use crate::methods::auto::instance::Instance;
use crate::model::{Area, Length, Rectangle, Value};
use crate::patterns::{Item, Placed};
use crate::placement::skyline::Segment;
use crate::support::{Arena, List, Random, Sort};

/// With more missing copies, a run from an empty roll does better.
const MOST_MISSING: usize = 192;
const MOST_TAKEN: usize = 128;
/// The floor leaves room for the steps that the run adds.
const MOST_FLOOR_SEGMENTS: usize = MOST_SEGMENTS - 8;

pub(super) struct Repair<'m> {
    /// The copies that stay, and then those that this run has taken off.
    plan: List<'m, Placed>,
    kept: usize,
    /// The item of each copy that is missing, and of each that this run must place.
    missing: List<'m, u32>,
    pub loose: List<'m, u32>,
    stock: u16,
    roll: Rectangle,
    /// The cost of the plan that it was made from.
    pub source: Option<Value>,
    /// The runs since it last covered more.
    pub failures: u32,
}

impl<'m> Repair<'m> {
    pub fn new(copies: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            plan: arena.list(copies),
            kept: 0,
            missing: arena.list(MOST_MISSING),
            loose: arena.list(MOST_MISSING + MOST_TAKEN),
            stock: 0,
            roll: Rectangle::default(),
            source: None,
            failures: 0,
        }
    }

    /// Starts from the copies of a plan that lie within a piece of roll. Returns whether few enough
    /// are missing.
    pub fn crop(&mut self, plan: &[Placed], roll: Rectangle, items: &[Item]) -> bool {
        (self.stock, self.roll, self.failures) = (plan[0].stock, roll, 0);
        self.plan.clear();
        self.missing.clear();
        plan.iter().all(|placed| {
            if roll.contains(placed.outline(items)) {
                self.plan.try_push(*placed)
            } else {
                self.missing.try_push(placed.item)
            }
        })
    }

    pub fn missing_area(&self, items: &[Item]) -> Area {
        (self.missing.iter())
            .map(|&item| items[item as usize].size.area())
            .sum()
    }

    /// Takes about `count` copies off the top. Returns the room that they leave.
    pub fn ruin(&mut self, count: usize, instance: &Instance, random: &mut Random) -> Option<Room> {
        let (items, roll) = (instance.items, self.roll);
        // A patch that is about as wide as deep, or several times wider.
        let mut window = roll;
        let side =
            libm::sqrtf(roll.size().rough_area() * count as f32 / self.plan.len().max(1) as f32);
        let width = (side * libm::exp2f(2.0 * random.unit())) as Length;
        let middle = window.left + random.below(window.width() as usize) as Length;
        let left = (middle - width / 2).clamp(window.left, (window.right - width).max(window.left));
        let [mut left, mut right] = [left, left.saturating_add(width).min(window.right)];
        // Any order from that of the bottom edges to that of the top edges has no copy before one
        // that lies under it.
        let lean = random.unit();
        (self.plan).order_by_key(|placed| {
            let outline = placed.outline(items);
            (
                outline.bottom + (lean * (outline.height() - 1) as f32) as Length,
                outline.left,
            )
        });
        self.kept = self.plan.len();
        let (mut low, mut high) = (window.right, window.left);
        for index in (0..self.plan.len()).rev() {
            let outline = self.plan[index].outline(items);
            if self.plan.len() - self.kept == count.min(MOST_TAKEN) {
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
        (low < high).then_some(())?;
        let margin = instance.smallest().width.max(width / 8);
        (window.left, window.right) = (
            (low - margin).max(window.left),
            high.saturating_add(margin).min(window.right),
        );
        let floor = envelope(
            self.plan[..self.kept]
                .iter()
                .rev()
                .map(|placed| placed.outline(items)),
            window,
        )?;
        self.loose.assign(&self.missing);
        self.loose
            .extend(self.plan[self.kept..].iter().map(|placed| placed.item));
        self.loose.order_by(Ord::cmp);
        Some(Room::over(floor, (self.stock, window)))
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
        self.failures = if after > before { 0 } else { self.failures + 1 };
        if after < before || self.loose.len() - copies.clone().count() > MOST_MISSING {
            return None;
        }
        self.plan.truncate(self.kept);
        self.plan.extend(copies);
        for placed in &self.plan[self.kept..] {
            if let Ok(index) = self.loose.binary_search(&placed.item) {
                self.loose.remove(index);
            }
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

/// The upper edge of some outlines within a window, from the window's corner. `None` if it has too
/// many steps. It is quickest if the highest come first.
fn envelope(outlines: impl Iterator<Item = Rectangle>, window: Rectangle) -> Option<Floor> {
    let mut floor = Floor::from_array([Segment { left: 0, level: 0 }]);
    let mut lowest = 0;
    for outline in outlines {
        let (left, right) = (
            (outline.left - window.left).max(0),
            (outline.right - window.left).min(window.width()),
        );
        let level = outline.top - window.bottom;
        if left >= right || level <= lowest {
            continue;
        }
        for edge in [left, right]
            .into_iter()
            .filter(|&edge| edge < window.width())
        {
            if let Err(after) = floor.binary_search_by_key(&edge, |segment| segment.left) {
                floor
                    .insert(
                        after,
                        Segment {
                            left: edge,
                            ..floor[after - 1]
                        },
                    )
                    .ok()?;
            }
        }
        for segment in floor
            .iter_mut()
            .filter(|it| (left..right).contains(&it.left))
        {
            segment.level = segment.level.max(level);
        }
        let mut last = -1;
        floor.retain(|segment| core::mem::replace(&mut last, segment.level) != segment.level);
        lowest = floor.iter().map(|segment| segment.level).min()?;
    }
    (floor.len() <= MOST_FLOOR_SEGMENTS).then_some(floor)
}
