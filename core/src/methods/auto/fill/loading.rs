//! How a fill starts: its rules, the items in its window and their first order.

use bytemuck::Zeroable;

use super::super::instance::{Instance, Meter};
use super::decoder::Rules;
use super::window::Slot;
use super::{Fill, Pool};
use crate::model::{Length, Size};
use crate::support::Sort;

/// Of a match, as a share of the sheet's shorter side.
const MOST_TOLERANCE: f32 = 0.015;

impl Fill<'_> {
    pub(super) fn choose_rules(&mut self, instance: &Instance) {
        let (random, order) = (&mut self.random, self.order);
        let side = order.size.width.min(order.size.height) as f32;
        self.rules = Rules {
            tolerance: (side * 0.004) as Length,
            matches: u8::MAX,
            style: instance.stages().is_some().into(),
            transposed: false,
            stages: instance.stages().unwrap_or(0),
        };
        if order.changes == 0 {
            return;
        }
        let looseness = random.unit();
        self.rules.tolerance = (side * MOST_TOLERANCE * looseness * looseness) as Length;
        if random.chance(0.1) {
            self.rules.matches = 0;
        } else if random.chance(0.5) {
            self.rules.matches = random.bits() as u8 | random.bits() as u8;
        }
        if !order.endless {
            self.rules.transposed = random.chance(0.5);
            self.rules.style = random.below(3) as u8;
        }
    }

    /// Puts items from the pool in the window, in a promising order.
    pub(super) fn load(&mut self, instance: &Instance, pool: &mut Pool, meter: &mut Meter) {
        let (random, slots, order) = (&mut self.random, &mut self.window.slots, self.order);
        let most = self.most_entries >> usize::from(instance.turns);
        // A wide choice costs more than it gains where the search is short.
        let most = most.min(128 + 4 * order.changes as usize);
        let (live, sheet) = (pool.live(), order.size);
        slots.clear();
        for item in pool.sample(most, random) {
            slots.push(Slot {
                item,
                ..Slot::zeroed()
            });
        }
        slots.retain(|slot| instance.items[slot.item as usize].fits_in(sheet));

        let (shares, mut area) = ((most / slots.len().max(1)) as u32, 0.0);
        for index in 0..slots.len() {
            let slot = &mut slots[index];
            let item = &instance.items[slot.item as usize];
            let room_for = (sheet.rough_area() / item.size.rough_area() * 1.001) as u32;
            let count = pool.counts[slot.item as usize].min(room_for);
            area += item.size.rough_area() * count as f32;
            slot.weight = pool.weights[slot.item as usize];
            slot.may_turn = item.may_turn;
            slot.size = item.size.turned_if(self.rules.transposed);
            // Copies in several slots let the sequence say how many to use.
            let shares = shares.min(count).min(8);
            slot.count = count.div_ceil(shares);
            let slot = *slot;
            for share in 1..shares {
                let count = (count - share).div_ceil(shares);
                slots.push(Slot { count, ..slot });
            }
        }
        self.reload_area = if live > most { area / 2.0 } else { f32::MAX };
        self.arrange();
        meter.spend(300 + 110 * self.window.slots.len());
    }

    fn arrange(&mut self) {
        let (random, slots) = (&mut self.random, &mut self.window.slots);
        let is_plain = self.order.changes == 0;
        let is_choosy = self.order.is_choosy;
        let (measure, noise, stance) = match is_plain {
            true if self.order.endless => (1, 0.0, 0),
            true => (0, 0.0, 0),
            false => (
                random.below(6),
                0.5 * random.unit() * random.unit(),
                random.below(3),
            ),
        };
        let density = |slot: &Slot| slot.weight / slot.size.rough_area();
        let densest = slots.iter().map(density).fold(f32::MIN_POSITIVE, f32::max);
        let greed = if is_choosy { 1 + random.below(3) } else { 0 };
        for slot in slots.iter_mut() {
            let is_lying = slot.size.width > slot.size.height;
            if slot.may_turn && [!is_lying, is_lying, random.chance(0.5)][stance] {
                (slot.size, slot.turned) = (slot.size.turned(), true);
            }
            let worth = (0..greed).fold(density(slot) / densest, |worth, _| worth * worth);
            slot.loss = bulk(slot.size, measure) * worth.max(1e-20) * (1.0 + noise * random.unit());
        }
        slots.order_by_key(|slot| {
            (
                u64::from(!slot.loss.to_bits()) << 32 | u64::from(slot.item),
                slot.count,
                slot.turned,
            )
        });

        self.window.favoured = slots.len();
        if is_choosy && !is_plain {
            // A good match must not displace a better use of the area.
            let least = densest * (0.4 + 0.6 * random.unit());
            self.window.favoured = slots.iter().filter(|slot| density(slot) >= least).count();
        }
    }

    /// Works out what the window could gain at best, so that a losing decode can stop early.
    pub(super) fn index(&mut self, meter: &mut Meter) {
        let slots = &mut self.window.slots;
        let area_of = |slot: &Slot| slot.size.rough_area() * slot.count as f32;
        let surplus = |slots: &[Slot], density: f32| -> f32 {
            let over = |slot: &Slot| slot.weight * slot.count as f32 - density * area_of(slot);
            slots.iter().map(|slot| over(slot).max(0.0)).sum()
        };
        // Any density gives a true ceiling. Climbing toward that of the last item to fit in a
        // greedy choice by density makes it tight.
        let densities = slots
            .iter()
            .map(|slot| slot.weight / slot.size.rough_area());
        let (mut low, mut high) = densities
            .fold((f32::MAX, 0.0), |(low, high): (f32, f32), density| {
                (low.min(density), high.max(density))
            });
        for _ in 0..6 {
            if low >= high {
                break;
            }
            let middle = libm::sqrtf(low) * libm::sqrtf(high);
            let denser = slots
                .iter()
                .filter(|slot| slot.weight > middle * slot.size.rough_area());
            match denser.map(area_of).sum::<f32>() > self.free_area {
                true => low = middle,
                false => high = middle,
            }
        }
        self.density = high;
        self.ceiling = self.free_area * high + surplus(slots, high);
        self.copies = 0;
        for slot in slots.iter_mut() {
            slot.loss = (high * slot.size.rough_area() - slot.weight).max(0.0);
            self.copies += slot.count as usize;
        }
        self.window.index();
        meter.spend(600 + 90 * self.window.slots.len());
    }
}

/// Several ways to say how hard an item is to place late, each as an area.
fn bulk(size: Size, measure: usize) -> f32 {
    let (width, height) = (size.width as f32, size.height as f32);
    let side = match measure {
        0 => return width * height,
        1 => height + width / 1024.0,
        2 => width + height / 1024.0,
        3 => width + height,
        4 => width.max(height) + width.min(height) / 1024.0,
        _ => width + height + libm::sqrtf(width * width + height * height),
    };
    side * side
}
