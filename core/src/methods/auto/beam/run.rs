//! What one run of the beam tries to fit, and in how much room.

use bytemuck::{CheckedBitPattern, NoUninit, Zeroable};

use super::repair::Repair;
use super::room::Room;
use super::scoring::{Draws, Scoring, spread};
use crate::methods::auto::instance::Instance;
use crate::methods::auto::solution::Solution;
use crate::model::{Area, Objective, Rectangle, Size, Value};
use crate::patterns::Item;
use crate::placement::skyline::Segment;
use crate::search::{Meter, work};
use crate::support::{Arena, List, Random, Sort};

/// A run on a knapsack uses only the best copies: 384, or enough for 4 sheets if that is more.
const MOST_CHOICES: usize = 384;
const SHEETS_OF_CHOICES: f32 = 4.0;
/// A run that aims at the bound prunes far more, but gains nothing unless it gets there. So half
/// the runs do. On a roll of over 100 copies, where runs are long, 50 / copies of them do.
const AT_BOUND: f32 = 0.5;
const FEW_COPIES: f32 = 100.0;
/// The others aim to close 1 / 2^h of the gap to the bound. In a knapsack, h is drawn from 2 to 8.
const LEAST_HALVINGS: f32 = 2.0;
const MORE_HALVINGS: f32 = 6.0;
/// On a roll, a run gains no more than it aims for, so h is learnt: it stays from 1 to 5, falls by
/// 1 after a gain, and rises by 0.25 after a failure.
const ROLL_HALVINGS: [f32; 2] = [1.0, 5.0];
const AFTER_GAIN: f32 = -1.0;
const AFTER_FAILURE: f32 = 0.25;
/// The chance that a run on a roll or bins starts from the draws of the last run that gained, and
/// the chance that it then draws each one anew.
const INHERITS: f32 = 0.6;
const VARIES: f32 = 0.3;
/// Breaks ties among items of one bulk.
const MERIT_SPREAD: f32 = 0.02;
/// Keeps single precision from pruning a layout that just reaches the aim.
const ROUNDING: f64 = 1e-7;

/// One copy of an item. An item's copies lie together, and are placed in order.
#[derive(Clone, Copy, CheckedBitPattern, NoUninit, Zeroable)]
#[repr(C)]
pub(super) struct RatedCopy {
    pub size: Size,
    pub item: u32,
    pub weight: f32,
    /// More for a bulky or a rewarding one.
    pub merit: f32,
    /// Its area, less the area that its weight would take at the density of [`best_use`].
    pub loss: f32,
    pub may_turn: bool,
    padding: [u8; 3],
}

impl RatedCopy {
    #[inline(always)]
    pub fn fits_any(&self, rooms: &[Size]) -> bool {
        let other = self.size.turned_if(self.may_turn);
        (rooms.iter()).any(|&room| self.size.fits_in(room) | other.fits_in(room))
    }
}

pub(super) struct Run<'m> {
    /// By falling merit.
    pub copies: List<'m, RatedCopy>,
    pub scoring: Scoring,
    pub room: Room,
    draws: Draws,
    /// A layout that loses more area is of no use, and so is one that must leave out more weight.
    pub most_loss: f32,
    pub most_left_out: f32,
    /// About how many copies fill the sheet.
    pub depth: usize,
    is_at_bound: bool,
    halvings: f32,
    /// Of the last run that gained anything.
    best_draws: Option<Draws>,
}

impl<'m> Run<'m> {
    pub fn new(copies: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            copies: arena.list(copies),
            scoring: Scoring::default(),
            room: Room::default(),
            draws: Draws::default(),
            most_loss: 0.0,
            most_left_out: 0.0,
            depth: 0,
            is_at_bound: false,
            halvings: ROLL_HALVINGS[0],
            best_draws: None,
        }
    }

    /// Forgets what the runs so far have shown.
    pub fn reset(&mut self) {
        (self.halvings, self.best_draws) = (ROLL_HALVINGS[0], None);
    }

    pub fn note(&mut self, has_gained: bool) {
        if has_gained {
            self.best_draws = Some(self.draws);
        }
        if !self.is_at_bound {
            let change = if has_gained {
                AFTER_GAIN
            } else {
                AFTER_FAILURE
            };
            self.halvings = (self.halvings + change).clamp(ROLL_HALVINGS[0], ROLL_HALVINGS[1]);
        }
    }

    /// The most area to lose in levelling a step, for a layout that has lost so much.
    #[inline]
    pub fn tolerance(&self, segments: usize, loss: f32) -> f32 {
        self.scoring.tolerance(segments).min(self.most_loss - loss)
    }

    /// By how much the run tries to beat the best plan.
    fn draw_stride(&mut self, instance: &Instance, best: &Solution, random: &mut Random) -> Value {
        let (chance, halvings) = match instance.objective() {
            Objective::Strip => (
                AT_BOUND * (FEW_COPIES / best.plan().len() as f32).min(1.0),
                self.halvings + 2.0 * random.unit() - 1.0,
            ),
            _ => (AT_BOUND, LEAST_HALVINGS + MORE_HALVINGS * random.unit()),
        };
        self.is_at_bound = random.chance(chance);
        let gap = best.rank().cost - instance.least_cost;
        if self.is_at_bound {
            gap.max(1)
        } else {
            ((gap as f32 * libm::exp2f(-halvings)) as Value).clamp(1, gap.max(1))
        }
    }

    /// For a knapsack, or a roll.
    pub fn draw(&mut self, stock: u16, instance: &Instance, best: &Solution, meter: &mut Meter) {
        let (random, items) = (&mut meter.random, instance.items);
        let stride = self.draw_stride(instance, best, random);
        let mut area = instance.sound_area(stock).unwrap_or_default();
        if instance.objective() == Objective::Strip {
            area.top = instance
                .roll_within(stock, best.rank().cost - stride)
                .height;
            return self.draw_whole(&[(stock, area)], |item| items[item].count, instance, meter);
        }
        let sheet = area.size();
        let (density, ceiling) = best_use(items, sheet);
        let weights = (best.plan().iter()).map(|it| f64::from(items[it.item as usize].weight));
        let wanted = weights.sum::<f64>() + stride as f64;
        self.draws = self.draws.varied(1.0, random);
        self.room = Room::new(&[(stock, area)], self.draws.is_transposed());
        self.most_loss = ((ceiling - wanted) / density + ROUNDING * sheet.area() as f64) as f32;
        self.gather(items, sheet, density);
        let weights = self.copies.iter().map(|rated| f64::from(rated.weight));
        self.most_left_out = (weights.sum::<f64>() * (1.0 + ROUNDING) - wanted) as f32;
        self.rate(sheet.rough_area(), density as f32, random);
        meter.spend(work::draw_run(items.len(), self.copies.len()));
    }

    /// For sheets that must hold so many copies of each item.
    pub fn draw_whole(
        &mut self,
        sheets: &[(u16, Rectangle)],
        count: impl Fn(usize) -> u32,
        instance: &Instance,
        meter: &mut Meter,
    ) {
        let random = &mut meter.random;
        self.draws = match self.best_draws {
            Some(best) if random.chance(INHERITS) => best.varied(VARIES, random),
            _ => self.draws.varied(1.0, random),
        };
        self.room = Room::new(sheets, self.draws.is_transposed());
        let room: f64 = sheets
            .iter()
            .map(|(_, area)| area.size().area() as f64)
            .sum();
        let mut spare = room * (1.0 + ROUNDING);
        self.copies.clear();
        for (index, item) in instance.items.iter().enumerate() {
            self.add(index, item, count(index).into(), 0.0);
            spare -= item.size.area() as f64 * f64::from(count(index));
        }
        (self.most_loss, self.most_left_out) = (spare as f32, 0.0);
        self.rate(room as f32, 1.0, random);
        meter.spend(work::draw_run(instance.items.len(), self.copies.len()));
    }

    /// For a window of a roll. It should leave out no more area than is missing from the roll now.
    pub fn draw_repair(
        &mut self,
        repair: &Repair,
        window: Rectangle,
        items: &[Item],
        meter: &mut Meter,
    ) {
        let random = &mut meter.random;
        self.draws = self.draws.varied(1.0, random);
        self.room = Room::new(&[(repair.stock, window)], false);
        let above = |[this, next]: &[Segment; 2]| {
            Size::new(next.left - this.left, window.height() - this.level).area()
        };
        let room = repair.skyline.array_windows().map(above).sum::<Area>() as f64;
        let missing = repair.missing_area(items) as f64;
        let mut spare = room * (1.0 + ROUNDING) + missing;
        self.copies.clear();
        for &index in repair.loose.iter() {
            self.add(index as usize, &items[index as usize], 1, 0.0);
            spare -= items[index as usize].size.area() as f64;
        }
        (self.most_loss, self.most_left_out) = (spare as f32, (missing + room * ROUNDING) as f32);
        self.rate(room as f32, 1.0, random);
        meter.spend(work::draw_run(0, self.copies.len()));
    }

    fn add(&mut self, index: usize, item: &Item, count: i64, loss: f32) {
        let rated = RatedCopy {
            size: self.room.seen(item.size),
            item: index as u32,
            weight: item.weight,
            loss,
            may_turn: item.may_turn,
            ..RatedCopy::zeroed()
        };
        let count = (count as usize).min(self.copies.room());
        self.copies.extend(core::iter::repeat_n(rated, count));
    }

    fn area(&self) -> f32 {
        self.copies.iter().map(|it| it.size.rough_area()).sum()
    }

    /// Lists the copies that could be in a better knapsack.
    fn gather(&mut self, items: &[Item], sheet: Size, density: f64) {
        self.copies.clear();
        for (index, item) in items.iter().enumerate() {
            let loss = (item.size.area() as f64 - f64::from(item.weight) / density).max(0.0) as f32;
            if item.fits_in(sheet) && loss <= self.most_loss {
                let count = (sheet.area() / item.size.area()).min(item.count.into());
                self.add(index, item, count, loss);
            }
        }
        let area = self.area();
        if self.copies.len() > MOST_CHOICES && area > SHEETS_OF_CHOICES * sheet.rough_area() {
            self.copies
                .order_by_key(|rated| (rated.loss.to_bits(), rated.item));
            let share = SHEETS_OF_CHOICES * sheet.rough_area() / area;
            self.copies
                .truncate(MOST_CHOICES.max((share * self.copies.len() as f32) as usize));
        }
    }

    fn rate(&mut self, room: f32, density: f32, random: &mut Random) {
        let typical = self.area().max(1.0) / self.copies.len().max(1) as f32;
        self.depth = (self.copies.len()).min((room / typical) as usize + 1);
        self.scoring = Scoring::new(self.draws, typical, self.depth);
        for copies in (self.copies).chunk_by_mut(|first, second| first.item == second.item) {
            let RatedCopy { size, weight, .. } = copies[0];
            let merit = self.scoring.merit(size) * spread(MERIT_SPREAD, random.unit())
                + self.scoring.loss_cost * (weight / density - size.rough_area());
            copies.iter_mut().for_each(|rated| rated.merit = merit);
        }
        self.copies.order_by(|one, other| {
            (other.merit.total_cmp(&one.merit)).then(one.item.cmp(&other.item))
        });
    }
}

/// Fills the sheet's area with the densest items, the last one in part. Returns the density of that
/// one, and the weight of all. The catalogue has the densest first.
fn best_use(items: &[Item], sheet: Size) -> (f64, f64) {
    let (mut room, mut weight, mut density) = (sheet.area() as f64, 0.0, f64::MAX);
    for item in items.iter().filter(|item| item.fits_in(sheet)) {
        let (area, count) = (item.size.area() as f64, f64::from(item.count));
        density = f64::from(item.weight) / area;
        if area * count >= room {
            break;
        }
        (room, weight) = (room - area * count, weight + f64::from(item.weight) * count);
    }
    (density, weight + room * density)
}
