//! What one run of the beam tries to fit, and how it scores a layout. Each run draws its own rules,
//! since no one set suits every job.

use bytemuck::{CheckedBitPattern, NoUninit, Zeroable};

use crate::methods::auto::instance::{Instance, Item};
use crate::methods::auto::solution::Solution;
use crate::methods::auto::work;
use crate::model::{Objective, Size, Value};
use crate::search::Meter;
use crate::support::{Arena, List, Random, Sort};

/// A knapsack's run chooses from its best copies: this many, or so many sheets' worth if that is
/// more.
const MOST_CHOICES: usize = 384;
const SHEETS_OF_CHOICES: f32 = 4.0;
/// A run that aims at the bound prunes far more, but seldom gains anything short of it. So half the
/// runs aim at a part of the gap: so many halvings of it, and up to so many more.
const LEAST_HALVINGS: f32 = 2.0;
const MORE_HALVINGS: f32 = 6.0;
/// Typical costs of a step in the skyline and of losing the area of a typical copy, and the
/// doublings by which a run may stray from each.
const STEP_COST: f32 = 0.38;
const STEP_COST_SPREAD: f32 = 0.7;
const LOSS_COST: f32 = 20.0;
const LOSS_COST_SPREAD: f32 = 1.5;
/// The most that chance adds to a state's score: less than a step.
const MOST_NOISE: f32 = 0.3;
/// A copy's merit is a low power of its bulk, so that one giant does not outweigh every step.
const LEAST_POWER: f32 = 0.15;
const POWER_RANGE: f32 = 0.25;
/// The chance that bulk is area. Otherwise it is perimeter, by which long thin copies go early too.
const BY_AREA: f32 = 0.3;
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
    /// More for a bulky or a rewarding one, so that small ones are left to fill the last gaps.
    pub merit: f32,
    /// The area that it takes beyond what its weight deserves.
    pub loss: f32,
    pub may_turn: bool,
    padding: [u8; 3],
}

#[derive(Clone, Copy, Default)]
pub(super) struct Rules {
    pub stock: u16,
    /// As the search sees it.
    pub sheet: Size,
    /// Whether that is mirrored in the line y = x.
    pub transposed: bool,
    /// A layout that loses more area is of no use, and so is one that must leave out more weight.
    pub most_loss: f32,
    pub most_left_out: f32,
    /// What the score loses for a step in the skyline, and for a unit of lost area.
    pub step_cost: f32,
    pub loss_cost: f32,
    pub noise: f32,
    /// About how many copies fill the sheet.
    pub depth: usize,
}

pub(super) struct Run<'m> {
    pub copies: List<'m, RatedCopy>,
    pub rules: Rules,
}

impl<'m> Run<'m> {
    pub fn new(copies: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            copies: arena.list(copies),
            rules: Rules::default(),
        }
    }

    pub fn draw(
        &mut self,
        stock: u16,
        instance: &Instance,
        solution: &Solution,
        meter: &mut Meter,
    ) {
        let (random, rank) = (&mut meter.random, solution.rank());
        let mut sheet = instance.sheet_size(stock);
        let gap = rank.cost - instance.least_cost;
        let stride = match random.chance(0.5) {
            true => gap,
            false => {
                (gap as f32 * libm::exp2f(-LEAST_HALVINGS - MORE_HALVINGS * random.unit())) as Value
            }
        }
        .max(1);
        let is_strip = instance.objective() == Objective::Strip;
        if is_strip {
            sheet = instance.roll_within(stock, rank.cost - stride);
        }
        let room = sheet.area() as f64;
        let (density, ceiling) = best_use(instance.items, sheet);
        let weight = |item: u32| f64::from(instance.items[item as usize].weight);
        let held: f64 = solution
            .plan()
            .iter()
            .map(|placed| weight(placed.item))
            .sum();
        let (most_loss, wanted) = match is_strip {
            true => {
                let areas = instance
                    .items
                    .iter()
                    .map(|item| item.size.area() as f64 * f64::from(item.count));
                (room - areas.sum::<f64>(), held)
            }
            false => (
                (ceiling - held - stride as f64) / density,
                held + stride as f64,
            ),
        };
        self.rules = Rules {
            stock,
            transposed: random.chance(0.5),
            most_loss: (most_loss + ROUNDING * room) as f32,
            step_cost: STEP_COST * spread(STEP_COST_SPREAD, random),
            noise: MOST_NOISE * random.unit(),
            ..Rules::default()
        };
        self.rules.sheet = sheet.turned_if(self.rules.transposed);
        self.gather(instance, sheet, density);
        let on_offer: f64 = self
            .copies
            .iter()
            .map(|rated| f64::from(rated.weight))
            .sum();
        self.rules.most_left_out = (on_offer * (1.0 + ROUNDING) - wanted) as f32;
        self.rate(density as f32, random);
        meter.spend(work::draw_run(instance.items.len(), self.copies.len()));
    }

    fn area(&self) -> f32 {
        self.copies
            .iter()
            .map(|rated| rated.size.rough_area())
            .sum()
    }

    fn gather(&mut self, instance: &Instance, sheet: Size, density: f64) {
        self.copies.clear();
        let is_strip = instance.objective() == Objective::Strip;
        for (index, item) in (0..)
            .zip(instance.items)
            .filter(|(_, item)| item.fits_in(sheet))
        {
            let loss = item.size.area() as f64 - f64::from(item.weight) / density;
            let rated = RatedCopy {
                size: item.size.turned_if(self.rules.transposed),
                item: index,
                weight: item.weight,
                loss: if is_strip { 0.0 } else { loss.max(0.0) as f32 },
                may_turn: item.may_turn,
                ..RatedCopy::zeroed()
            };
            let count = (sheet.area() / item.size.area()).min(item.count.into());
            if rated.loss <= self.rules.most_loss {
                (0..count)
                    .take_while(|_| self.copies.try_push(rated))
                    .count();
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

    fn rate(&mut self, density: f32, random: &mut Random) {
        let typical = self.area().max(1.0) / self.copies.len().max(1) as f32;
        self.rules.depth = self
            .copies
            .len()
            .min((self.rules.sheet.rough_area() / typical) as usize + 1);
        self.rules.loss_cost = LOSS_COST * spread(LOSS_COST_SPREAD, random) / typical;
        let (power, is_by_area) = (
            LEAST_POWER + POWER_RANGE * random.unit(),
            random.chance(BY_AREA),
        );
        for copies in self
            .copies
            .chunk_by_mut(|first, second| first.item == second.item)
        {
            let RatedCopy { size, weight, .. } = copies[0];
            let half_perimeter = size.width as f32 + size.height as f32;
            let bulk = if is_by_area {
                size.rough_area()
            } else {
                half_perimeter * half_perimeter / 4.0
            };
            let merit = libm::powf(bulk / typical, power) / power * spread(MERIT_SPREAD, random)
                + self.rules.loss_cost * (weight / density - size.rough_area());
            copies.iter_mut().for_each(|rated| rated.merit = merit);
        }
    }
}

/// A factor of up to so many doublings either way.
fn spread(doublings: f32, random: &mut Random) -> f32 {
    libm::exp2f(doublings * (2.0 * random.unit() - 1.0))
}

/// The density of the last item that a sheet's area takes, and the weight if the sheet held all
/// the denser ones and were filled up at that density. The catalogue has the densest first.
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
