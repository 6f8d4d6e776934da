//! What one run of the beam tries to fit, and how it scores a layout. Each run draws its own rules.

use bytemuck::{CheckedBitPattern, NoUninit, Zeroable};

use super::super::catalogue::Item;
use super::super::draft::Draft;
use super::super::instance::{Instance, Meter};
use crate::model::{Objective, Size, Value};
use crate::support::{Arena, List, Random, Sort};

/// The copies that a knapsack's run chooses from.
const MOST_CHOICES: usize = 384;
/// Typical costs of a step in the outline, and of losing the area of a typical copy.
const STEP_COST: f32 = 0.38;
const LOSS_COST: f32 = 20.0;

/// One copy of an item. An item's copies lie together, and are placed in order.
#[derive(Clone, Copy, CheckedBitPattern, NoUninit, Zeroable)]
#[repr(C)]
pub(super) struct Piece {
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
    /// What the score loses for a step in the outline, and for a unit of lost area.
    pub step_cost: f32,
    pub loss_cost: f32,
    pub noise: f32,
    /// About how many copies fill the sheet.
    pub depth: usize,
}

pub(super) struct Puzzle<'m> {
    pub pieces: List<'m, Piece>,
    pub rules: Rules,
}

impl<'m> Puzzle<'m> {
    pub fn new(copies: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            pieces: arena.list(copies),
            rules: Rules::default(),
        }
    }

    pub fn draw(&mut self, stock: u16, instance: &Instance, draft: &Draft, meter: &mut Meter) {
        let (random, rank) = (&mut meter.random, draft.rank());
        let mut sheet = instance.sheet_size(stock);
        // A run that aims at the bound prunes far more, but seldom gains anything short of it.
        let gap = rank.cost - instance.least_cost;
        let stride = match random.chance(0.5) {
            true => gap,
            false => (gap as f32 * libm::exp2f(-2.0 - 6.0 * random.unit())) as Value,
        }
        .max(1);
        let is_strip = instance.objective() == Objective::Strip;
        if is_strip {
            sheet = instance.roll_within(stock, rank.cost - stride);
        }
        let room = sheet.area() as f64;
        let (density, ceiling) = best_use(instance.items, sheet);
        let weight = |item: u32| f64::from(instance.items[item as usize].weight);
        let held: f64 = draft.plan().iter().map(|placed| weight(placed.item)).sum();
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
            most_loss: (most_loss + 1e-7 * room) as f32,
            step_cost: STEP_COST * spread(0.7, random),
            noise: 0.3 * random.unit(),
            ..Rules::default()
        };
        self.rules.sheet = sheet.turned_if(self.rules.transposed);
        self.gather(instance, sheet, density);
        let on_offer: f64 = self
            .pieces
            .iter()
            .map(|piece| f64::from(piece.weight))
            .sum();
        self.rules.most_left_out = (on_offer * (1.0 + 1e-7) - wanted) as f32;
        self.rate(density as f32, random);
        meter.spend(500 + 60 * instance.items.len() + 80 * self.pieces.len());
    }

    fn gather(&mut self, instance: &Instance, sheet: Size, density: f64) {
        self.pieces.clear();
        let is_strip = instance.objective() == Objective::Strip;
        for (index, item) in (0..)
            .zip(instance.items)
            .filter(|(_, item)| item.fits_in(sheet))
        {
            let loss = item.size.area() as f64 - f64::from(item.weight) / density;
            let piece = Piece {
                size: item.size.turned_if(self.rules.transposed),
                item: index,
                weight: item.weight,
                loss: if is_strip { 0.0 } else { loss.max(0.0) as f32 },
                may_turn: item.may_turn,
                ..Piece::zeroed()
            };
            let count = (sheet.area() / item.size.area()).min(item.count.into());
            if piece.loss <= self.rules.most_loss {
                (0..count)
                    .take_while(|_| self.pieces.try_push(piece))
                    .count();
            }
        }
        let area: f32 = self
            .pieces
            .iter()
            .map(|piece| piece.size.rough_area())
            .sum();
        if self.pieces.len() > MOST_CHOICES && area > 4.0 * sheet.rough_area() {
            self.pieces
                .order_by_key(|piece| (piece.loss.to_bits(), piece.item));
            let share = 4.0 * sheet.rough_area() / area;
            self.pieces
                .truncate(MOST_CHOICES.max((share * self.pieces.len() as f32) as usize));
        }
    }

    fn rate(&mut self, density: f32, random: &mut Random) {
        let area: f32 = self
            .pieces
            .iter()
            .map(|piece| piece.size.rough_area())
            .sum();
        let typical = area.max(1.0) / self.pieces.len().max(1) as f32;
        self.rules.depth = self
            .pieces
            .len()
            .min((self.rules.sheet.rough_area() / typical) as usize + 1);
        self.rules.loss_cost = LOSS_COST * spread(1.5, random) / typical;
        let (power, is_by_area) = (0.15 + 0.25 * random.unit(), random.chance(0.3));
        for copies in self
            .pieces
            .chunk_by_mut(|first, second| first.item == second.item)
        {
            let Piece { size, weight, .. } = copies[0];
            let half_perimeter = size.width as f32 + size.height as f32;
            let bulk = if is_by_area {
                size.rough_area()
            } else {
                half_perimeter * half_perimeter / 4.0
            };
            let merit = libm::powf(bulk / typical, power) / power * spread(0.02, random)
                + self.rules.loss_cost * (weight / density - size.rough_area());
            copies.iter_mut().for_each(|piece| piece.merit = merit);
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
