//! One move: take copies off a few sheets, and put back as many as fit.

use bytemuck::{Pod, Zeroable};

use super::super::instance::{Capacity, Instance, Meter};
use super::bench::Bench;
use super::ruin;
use super::site::Site;
use super::yard::Laid;
use crate::model::{Area, Objective, Size, Value};
use crate::support::{Arena, List, Sort};

const BENCHES: usize = 3;
const MOST_RUINED: usize = 16;
/// The loose copies that one move tries, and the spare ones that it draws.
const MOST_DRAWN: usize = 12;
const MOST_HELD: usize = BENCHES * MOST_RUINED + 2 * MOST_DRAWN;
/// The items that a move looks through for spare copies.
const MOST_SCANNED: usize = 2048;
/// About how many copies a move takes off a sheet.
const USUAL_RUIN: f32 = 6.0;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Held {
    key: f32,
    item: u32,
}

/// What holds for every move of an attempt.
#[derive(Clone, Copy, Default)]
pub(super) struct Terms {
    pub smallest: Size,
    /// Whether optional copies may come and go.
    pub trades: bool,
    /// Whether the energy is the disorder of the sheets, with nothing loose.
    pub simplifies: bool,
    /// The energy won by a full sheet, against two half full ones.
    pub gathering: f32,
}

/// What a move changes.
#[derive(Clone, Copy, Default)]
pub(super) struct Change {
    pub energy: f32,
    pub shortfall: Area,
    pub cost: Value,
    pub disorder: i64,
}

pub(super) struct Mover<'m> {
    benches: [Bench<'m>; BENCHES],
    used: usize,
    /// The copies to place; after that, those that must stay loose.
    hand: List<'m, Held>,
    /// How many of the last loose copies are in the hand.
    drawn: usize,
    change: Change,
}

impl<'m> Mover<'m> {
    pub fn new(capacity: Capacity, arena: &mut Arena<'m>) -> Self {
        Self {
            benches: core::array::from_fn(|_| Bench::new(capacity, arena)),
            used: 0,
            hand: arena.list(MOST_HELD),
            drawn: 0,
            change: Change::default(),
        }
    }

    /// Whether a sheet of so many copies can be worked on.
    pub fn takes(&self, copies: u16) -> bool {
        usize::from(copies) <= self.benches[0].copies.len() + self.benches[0].copies.room()
    }

    /// Tries a move that may add at most `allowance` to the energy. If it returns one, the caller
    /// must [`Self::commit`] it.
    pub fn attempt(
        &mut self,
        site: &mut Site,
        weights: &[f32],
        terms: Terms,
        allowance: f32,
        instance: &Instance,
        meter: &mut Meter,
    ) -> Option<Change> {
        (self.change, self.used, self.drawn) = Default::default();
        self.hand.clear();
        meter.evaluations += 1;
        meter.spend(150);
        self.pick_sheets(site, terms, instance, meter);
        let is_made = self.ruin(site, weights, terms, instance, meter)
            && self.recreate(site, weights, terms, allowance, instance, meter);
        if !is_made && terms.trades {
            self.restore_spares(site, instance);
        }
        is_made.then_some(self.change)
    }

    fn restore_spares(&self, site: &mut Site, instance: &Instance) {
        let benches = self.benches[..self.used].iter();
        let is_optional = |laid: &Laid| !instance.items[laid.item as usize].required;
        // All come back before any goes out, since a copy may have changed sheets.
        let tried = benches
            .clone()
            .flat_map(|bench| bench.copies.iter().copied());
        for laid in tried.filter(is_optional) {
            site.spare[laid.item as usize] += 1;
        }
        let kept = benches.flat_map(|bench| site.yard.copies(bench.index, instance));
        for laid in kept.filter(is_optional) {
            site.spare[laid.item as usize] -= 1;
        }
    }

    fn pick_sheets(&mut self, site: &Site, terms: Terms, instance: &Instance, meter: &mut Meter) {
        let (sheets, random) = (&site.yard.sheets, &mut meter.random);
        let wanted = match random.unit() {
            ..0.15 => 1,
            ..0.7 if terms.simplifies => 1,
            ..0.7 => 2,
            _ => BENCHES,
        };
        for pick in 0..wanted {
            let rivals = if pick == 0 && !terms.simplifies {
                1 + random.below((sheets.len() / 2).clamp(1, 8))
            } else {
                1
            };
            let drawn = (0..rivals).map(|_| random.below(sheets.len()));
            let index = drawn
                .max_by_key(|&index| sheets[index].free().max(0.0).to_bits())
                .unwrap_or(0);
            if self.takes(sheets[index].count)
                && self.benches[..self.used]
                    .iter()
                    .all(|bench| bench.index != index)
            {
                let bench = &mut self.benches[self.used];
                (bench.index, bench.sheet) = (index, sheets[index]);
                bench.copies.clear();
                site.yard
                    .copies(index, instance)
                    .for_each(|laid| bench.copies.push(laid));
                self.used += 1;
            }
        }
    }

    /// Returns whether the benches are ready to take copies.
    fn ruin(
        &mut self,
        site: &mut Site,
        weights: &[f32],
        terms: Terms,
        instance: &Instance,
        meter: &mut Meter,
    ) -> bool {
        let mut is_ready = self.used > 0;
        let most = ((USUAL_RUIN * (1.0 + meter.random.unit())) as usize * 2 / (self.used + 1))
            .min(MOST_RUINED);
        for bench in &mut self.benches[..self.used] {
            if terms.simplifies {
                is_ready &= bench.survey(instance, terms.smallest, meter);
                self.change.disorder -= if is_ready {
                    bench.disorder(instance)
                } else {
                    0
                };
            }
            self.change.energy += terms.gathering * bench.sheet.gathered();
            let count = ruin::choose(&mut bench.copies, bench.sheet.size, most, &mut meter.random);
            meter.spend(40 + bench.copies.len() * (8 + 5 * count));
            for laid in (0..count).filter_map(|_| bench.copies.pop()) {
                let item = &instance.items[laid.item as usize];
                self.change.cost += item.value;
                if terms.trades && !item.required {
                    site.spare[laid.item as usize] += 1;
                    self.change.energy += weights[laid.item as usize];
                } else {
                    self.hand.push(Held {
                        key: 0.0,
                        item: laid.item,
                    });
                }
            }
            if meter
                .random
                .chance(if terms.simplifies { 0.8 } else { 0.3 })
            {
                bench.shake(
                    instance,
                    !terms.simplifies && meter.random.chance(0.5),
                    meter,
                );
            }
            is_ready &= bench.survey(instance, terms.smallest, meter);
        }
        self.drawn = site.loose.len().min(MOST_DRAWN);
        for last in (site.loose.len() - self.drawn..site.loose.len()).rev() {
            site.loose.swap(last, meter.random.below(last + 1));
            let item = site.loose[last];
            self.change.energy -= weights[item as usize];
            self.change.shortfall -= instance.items[item as usize].size.area();
            self.hand.push(Held { key: 0.0, item });
        }
        is_ready
    }

    fn recreate(
        &mut self,
        site: &mut Site,
        weights: &[f32],
        terms: Terms,
        allowance: f32,
        instance: &Instance,
        meter: &mut Meter,
    ) -> bool {
        if terms.trades {
            self.draw_spares(site, instance, meter);
        }
        self.sort_hand(weights, instance, meter);
        // Gathering can win back only a little, and trading any amount.
        let sheets = self.benches[..self.used]
            .iter()
            .map(|bench| site.yard.sheets[bench.index].gathered());
        let hope = if terms.trades {
            f32::MAX
        } else {
            terms.gathering * (sheets.sum::<f32>() + 0.5)
        };
        let mut failed = 0;
        for index in 0..self.hand.len() {
            let item = self.hand[index].item;
            if terms.trades && !instance.items[item as usize].required {
                self.place_spare(item, site, weights, instance, meter);
            } else if !self.place(item, instance, meter) {
                self.change.energy += weights[item as usize];
                self.change.shortfall += instance.items[item as usize].size.area();
                self.hand[failed].item = item;
                failed += 1;
                if terms.simplifies || self.change.energy - hope > allowance {
                    return false;
                }
            }
        }
        self.hand.truncate(failed);
        if terms.trades {
            let (items, mut largest) = (scanned(instance, meter), self.largest());
            for item in items {
                while instance.items[item as usize].fits_in(largest)
                    && self.place_spare(item, site, weights, instance, meter)
                {
                    largest = self.largest();
                }
            }
        }
        for bench in &mut self.benches[..self.used] {
            self.change.energy -= terms.gathering * bench.sheet.gathered();
        }
        if !terms.simplifies && self.change.energy > allowance {
            return false;
        }
        let is_sound = self.benches[..self.used]
            .iter_mut()
            .all(|bench| bench.settle(instance));
        if terms.simplifies {
            self.change.disorder += self.benches[..self.used]
                .iter_mut()
                .map(|bench| bench.disorder(instance))
                .sum::<i64>();
        }
        is_sound && self.change.disorder <= 0
    }

    fn largest(&self) -> Size {
        self.benches[..self.used]
            .iter()
            .fold(Size::default(), |most, bench| {
                Size::new(
                    most.width.max(bench.largest.width),
                    most.height.max(bench.largest.height),
                )
            })
    }

    /// Takes a few spare copies that have room into the hand, the most rewarding most often.
    fn draw_spares(&mut self, site: &Site, instance: &Instance, meter: &mut Meter) {
        let (mut wanted, largest) = (1 + meter.random.below(6), self.largest());
        let keenness = libm::exp2f(-4.0 * meter.random.unit());
        for index in scanned(instance, meter) {
            let item = &instance.items[index as usize];
            if item.fits_in(largest)
                && site.spare[index as usize] > 0
                && meter.random.chance(keenness)
                && self.benches[..self.used]
                    .iter()
                    .any(|bench| bench.holds(item))
            {
                self.hand.push(Held {
                    key: 0.0,
                    item: index,
                });
                wanted -= 1;
                if wanted == 0 {
                    break;
                }
            }
        }
    }

    fn sort_hand(&mut self, weights: &[f32], instance: &Instance, meter: &mut Meter) {
        let random = &mut meter.random;
        let (measure, noise) = (random.below(8), 2.0 * random.unit());
        // A required copy outweighs all others, but a small one that always went first would keep
        // large optional ones out.
        let is_required = |held: &Held| instance.items[held.item as usize].required;
        let by_size = instance.objective() == Objective::Knapsack
            && self.hand.iter().any(is_required)
            && random.chance(0.7);
        for held in self.hand.iter_mut() {
            let size = instance.items[held.item as usize].size;
            let weight = match by_size {
                true => size.rough_area(),
                false => weights[held.item as usize],
            };
            let shape = match measure {
                0 => size.width as f32 / size.height as f32,
                1 => size.height as f32 / size.width as f32,
                _ => 1.0,
            };
            held.key = weight * shape * (1.0 + noise * random.unit());
        }
        self.hand
            .order_by_key(|held| u64::from(!held.key.to_bits()) << 32 | u64::from(held.item));
        meter.spend(25 * self.hand.len());
    }

    fn place_spare(
        &mut self,
        item: u32,
        site: &mut Site,
        weights: &[f32],
        instance: &Instance,
        meter: &mut Meter,
    ) -> bool {
        let is_placed = site.spare[item as usize] > 0 && self.place(item, instance, meter);
        if is_placed {
            site.spare[item as usize] -= 1;
            self.change.energy -= weights[item as usize];
        }
        is_placed
    }

    fn place(&mut self, index: u32, instance: &Instance, meter: &mut Meter) -> bool {
        let (item, mut best) = (&instance.items[index as usize], None);
        for (number, bench) in self.benches[..self.used].iter().enumerate() {
            for turned in [false, true]
                .into_iter()
                .take(1 + usize::from(item.may_turn))
            {
                if let Some((merit, spot)) = bench.best(item.size.turned_if(turned), meter)
                    && best.is_none_or(|(most, _, _)| merit > most)
                {
                    best = Some((merit, number, spot));
                }
            }
        }
        let Some((_, number, spot)) = best else {
            return false;
        };
        self.benches[number].put(index, spot, meter);
        self.change.cost -= item.value;
        true
    }

    pub fn commit(&mut self, site: &mut Site, instance: &Instance, meter: &mut Meter) {
        site.loose.truncate(site.loose.len() - self.drawn);
        self.hand.iter().for_each(|held| site.loose.push(held.item));
        let benches = &self.benches[..self.used];
        benches
            .iter()
            .for_each(|bench| site.yard.take_off(bench.index, instance, |_| true));
        for bench in benches {
            bench
                .copies
                .iter()
                .for_each(|&laid| site.yard.add(bench.index, laid, instance));
            meter.spend(20 * bench.copies.len());
        }
    }
}

/// The items, the most rewarding first; of very many, an even sample.
fn scanned(instance: &Instance, meter: &mut Meter) -> impl Iterator<Item = u32> + use<> {
    let stride = instance.items.len().div_ceil(MOST_SCANNED).max(1);
    meter.spend(2 * instance.items.len() / stride);
    (meter.random.below(stride) as u32..instance.items.len() as u32).step_by(stride)
}
