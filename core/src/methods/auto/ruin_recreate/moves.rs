//! One move: take copies off a few sheets, and put back as many as fit.

use bytemuck::{Pod, Zeroable};

use super::editor::Editor;
use super::partial_solution::PartialSolution;
use super::ruin;
use crate::methods::auto::instance::Instance;
use crate::methods::auto::member::Capacity;
use crate::model::{Area, Laid, Objective, Size, Value};
use crate::search::{Meter, work};
use crate::support::{Arena, List, Sort};

/// A move works on one sheet 15% of the time, on two up to 70%, and otherwise on three.
const EDITORS: usize = 3;
const ONE_SHEET: f32 = 0.15;
const TWO_SHEETS: f32 = 0.7;
/// The first sheet is the emptiest of up to 8 drawn, since that is where an absent copy may fit.
const MOST_RIVALS: usize = 8;
/// The most copies that a move takes off a sheet.
const MOST_RUINED: usize = 16;
/// The absent copies that one move tries, and the optional ones that it draws.
const MOST_DRAWN: usize = 12;
const MOST_PENDING: usize = EDITORS * MOST_RUINED + 2 * MOST_DRAWN;
/// The items that a move looks through for optional copies.
const MOST_SCANNED: usize = 2048;
/// About how many copies a move takes off a sheet.
const USUAL_RUIN: f32 = 6.0;
/// The chance of pushing together the copies that stay, and the same when simplifying.
const COMPACT: f32 = 0.3;
const COMPACT_TO_SIMPLIFY: f32 = 0.8;
/// Two half-full sheets that become one full one gain this much concentration.
const MOST_CONCENTRATION_GAIN: f32 = 0.5;
/// A move tries up to 6 optional copies among the others. Each item is picked with a chance drawn
/// from 1 / 2⁴ to 1, so that the best ones do not always come first.
const MOST_OPTIONAL: usize = 6;
const OPTIONAL_HALVINGS: f32 = 4.0;
/// Noise adds up to 200% to a copy's sort key.
const MOST_NOISE: f32 = 2.0;
/// In a knapsack, the chance that copies go back by size and not by weight. By weight the required
/// ones always go first, and a small one can then keep a large optional one out.
const BY_SIZE: f32 = 0.7;
const BIASES: [Bias; 8] = {
    use Bias::*;
    [
        Wide, Tall, Neither, Neither, Neither, Neither, Neither, Neither,
    ]
};

/// Which shapes go back first.
#[derive(Clone, Copy)]
enum Bias {
    Wide,
    Tall,
    Neither,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Pending {
    key: f32,
    item: u32,
}

impl Pending {
    fn new(item: u32) -> Self {
        Self { key: 0.0, item }
    }
}

/// What holds for every move of an attempt.
#[derive(Clone, Copy, Default)]
pub(super) struct MoveSettings {
    pub smallest: Size,
    /// Whether optional copies may come and go.
    pub trades: bool,
    /// Whether the energy is the disorder of the sheets, with nothing absent.
    pub simplifies: bool,
    /// The energy falls by this × (a sheet's share in use)², which favours emptying a sheet.
    pub concentration: f32,
}

/// What a move changes.
#[derive(Clone, Copy, Default)]
pub(super) struct Change {
    pub energy: f32,
    pub shortfall: Area,
    pub cost: Value,
    pub disorder: i64,
}

pub(super) struct Neighbourhood<'m> {
    editors: [Editor<'m>; EDITORS],
    used: usize,
    /// The copies to place; after that, those that must stay absent.
    pending: List<'m, Pending>,
    /// How many of the last absent copies are in the pending list.
    drawn: usize,
    change: Change,
}

impl<'m> Neighbourhood<'m> {
    pub fn new(capacity: Capacity, arena: &mut Arena<'m>) -> Self {
        Self {
            editors: core::array::from_fn(|_| Editor::new(capacity, arena)),
            used: 0,
            pending: arena.list(MOST_PENDING),
            drawn: 0,
            change: Change::default(),
        }
    }

    /// Whether a sheet of so many copies can be worked on.
    pub fn takes(&self, copies: usize) -> bool {
        copies <= self.editors[0].copies.len() + self.editors[0].copies.room()
    }

    /// Tries a move that may add at most `allowance` to the energy. If it returns one, the caller
    /// must [`Self::commit`] it.
    pub fn attempt(
        &mut self,
        partial: &mut PartialSolution,
        weights: &[f32],
        settings: MoveSettings,
        allowance: f32,
        instance: &Instance,
        meter: &mut Meter,
    ) -> Option<Change> {
        (self.change, self.used, self.drawn) = Default::default();
        self.pending.clear();
        meter.evaluations += 1;
        meter.spend(work::begin_move());
        self.pick_sheets(partial, settings, instance, meter);
        let is_made = self.ruin(partial, weights, settings, instance, meter)
            && self.recreate(partial, weights, settings, allowance, instance, meter);
        if !is_made && settings.trades {
            self.restore_optional(partial, instance);
        }
        is_made.then_some(self.change)
    }

    #[inline]
    fn in_use(&self) -> core::slice::Iter<'_, Editor<'m>> {
        self.editors[..self.used].iter()
    }

    fn restore_optional(&self, partial: &mut PartialSolution, instance: &Instance) {
        let is_optional = |laid: &Laid| !instance.items[laid.item as usize].required;
        // All come back before any goes out, since a copy may have changed sheets.
        let tried = self.in_use().flat_map(|it| it.copies.iter().copied());
        for laid in tried.filter(is_optional) {
            partial.optional[laid.item as usize] += 1;
        }
        let kept = (self.in_use()).flat_map(|it| partial.layouts.copies(it.index, instance));
        for laid in kept.filter(is_optional) {
            partial.optional[laid.item as usize] -= 1;
        }
    }

    fn pick_sheets(
        &mut self,
        partial: &PartialSolution,
        settings: MoveSettings,
        instance: &Instance,
        meter: &mut Meter,
    ) {
        let (sheets, random) = (&partial.layouts.sheets, &mut meter.random);
        let wanted = match random.unit() {
            ..ONE_SHEET => 1,
            ..TWO_SHEETS if settings.simplifies => 1,
            ..TWO_SHEETS => 2,
            _ => EDITORS,
        };
        for pick in 0..wanted {
            let rivals = if pick == 0 && !settings.simplifies {
                1 + random.below((sheets.len() / 2).clamp(1, MOST_RIVALS))
            } else {
                1
            };
            let drawn = (0..rivals).map(|_| random.below(sheets.len()));
            let index = drawn
                .max_by_key(|&index| sheets[index].free().max(0.0).to_bits())
                .unwrap_or(0);
            if self.takes(sheets[index].count.into()) && self.in_use().all(|it| it.index != index) {
                let editor = &mut self.editors[self.used];
                (editor.index, editor.sheet) = (index, sheets[index]);
                (editor.copies).refill(partial.layouts.copies(index, instance));
                self.used += 1;
            }
        }
    }

    /// Returns whether the editors are ready to take copies.
    fn ruin(
        &mut self,
        partial: &mut PartialSolution,
        weights: &[f32],
        settings: MoveSettings,
        instance: &Instance,
        meter: &mut Meter,
    ) -> bool {
        let mut is_ready = self.used > 0;
        let compact = if settings.simplifies {
            COMPACT_TO_SIMPLIFY
        } else {
            COMPACT
        };
        let most = ((USUAL_RUIN * (1.0 + meter.random.unit())) as usize * 2 / (self.used + 1))
            .min(MOST_RUINED);
        for editor in &mut self.editors[..self.used] {
            if settings.simplifies {
                is_ready &= editor.find_gaps(instance, settings.smallest, meter);
                if is_ready {
                    self.change.disorder -= editor.disorder(instance);
                }
            }
            self.change.energy += settings.concentration * editor.sheet.concentration();
            let size = editor.sheet.size;
            let count = ruin::choose(&mut editor.copies, size, most, &mut meter.random);
            meter.spend(work::ruin(editor.copies.len(), count));
            for laid in (0..count).filter_map(|_| editor.copies.pop()) {
                let item = &instance.items[laid.item as usize];
                self.change.cost += item.value;
                if settings.trades && !item.required {
                    partial.optional[laid.item as usize] += 1;
                    self.change.energy += weights[laid.item as usize];
                } else {
                    self.pending.push(Pending::new(laid.item));
                }
            }
            if meter.random.chance(compact) {
                let is_outward = !settings.simplifies && meter.random.chance(0.5);
                editor.compact(instance, is_outward, meter);
            }
            is_ready &= editor.find_gaps(instance, settings.smallest, meter);
        }
        self.drawn = partial.absent.len().min(MOST_DRAWN);
        for last in (partial.absent.len() - self.drawn..partial.absent.len()).rev() {
            partial.absent.swap(last, meter.random.below(last + 1));
            let item = partial.absent[last];
            self.change.energy -= weights[item as usize];
            self.change.shortfall -= instance.items[item as usize].size.area();
            self.pending.push(Pending::new(item));
        }
        is_ready
    }

    fn recreate(
        &mut self,
        partial: &mut PartialSolution,
        weights: &[f32],
        settings: MoveSettings,
        allowance: f32,
        instance: &Instance,
        meter: &mut Meter,
    ) -> bool {
        if settings.trades {
            self.draw_optional(partial, instance, meter);
        }
        self.sort_pending(weights, instance, meter);
        // The most energy that the rest of the move could win back. With optional copies there is
        // no limit.
        let sheets = (self.in_use()).map(|it| partial.layouts.sheets[it.index].concentration());
        let hope = if settings.trades {
            f32::MAX
        } else {
            settings.concentration * (sheets.sum::<f32>() + MOST_CONCENTRATION_GAIN)
        };
        let mut failed = 0;
        for index in 0..self.pending.len() {
            let item = self.pending[index].item;
            if settings.trades && !instance.items[item as usize].required {
                self.place_optional(item, partial, weights, instance, meter);
            } else if !self.place(item, instance, meter) {
                self.change.energy += weights[item as usize];
                self.change.shortfall += instance.items[item as usize].size.area();
                self.pending[failed].item = item;
                failed += 1;
                if settings.simplifies || self.change.energy - hope > allowance {
                    return false;
                }
            }
        }
        self.pending.truncate(failed);
        if settings.trades {
            let (items, mut largest) = (scanned(instance, meter), self.largest());
            for item in items {
                while instance.items[item as usize].fits_in(largest)
                    && self.place_optional(item, partial, weights, instance, meter)
                {
                    largest = self.largest();
                }
            }
        }
        for editor in &mut self.editors[..self.used] {
            self.change.energy -= settings.concentration * editor.sheet.concentration();
        }
        if !settings.simplifies && self.change.energy > allowance {
            return false;
        }
        let editors = &mut self.editors[..self.used];
        let is_clear = editors
            .iter_mut()
            .all(|it| it.write_positions(instance, meter));
        if settings.simplifies {
            let disorders = editors.iter_mut().map(|editor| editor.disorder(instance));
            self.change.disorder += disorders.sum::<i64>();
        }
        is_clear && self.change.disorder <= 0
    }

    fn largest(&self) -> Size {
        (self.in_use().map(|editor| editor.largest)).fold(Size::default(), Size::max_sides)
    }

    /// Takes a few optional copies that have room into the pending list, the most rewarding most
    /// often.
    fn draw_optional(&mut self, partial: &PartialSolution, instance: &Instance, meter: &mut Meter) {
        let (mut wanted, largest) = (1 + meter.random.below(MOST_OPTIONAL), self.largest());
        let keenness = libm::exp2f(-OPTIONAL_HALVINGS * meter.random.unit());
        for index in scanned(instance, meter) {
            let item = &instance.items[index as usize];
            if item.fits_in(largest)
                && partial.optional[index as usize] > 0
                && meter.random.chance(keenness)
                && self.in_use().any(|editor| editor.holds(item))
            {
                self.pending.push(Pending::new(index));
                wanted -= 1;
                if wanted == 0 {
                    break;
                }
            }
        }
    }

    fn sort_pending(&mut self, weights: &[f32], instance: &Instance, meter: &mut Meter) {
        let random = &mut meter.random;
        let (bias, noise) = (random.pick(&BIASES), MOST_NOISE * random.unit());

        let is_required = |entry: &Pending| instance.items[entry.item as usize].required;
        let by_size = instance.objective() == Objective::Knapsack
            && self.pending.iter().any(is_required)
            && random.chance(BY_SIZE);
        for entry in self.pending.iter_mut() {
            let size = instance.items[entry.item as usize].size;
            let weight = if by_size {
                size.rough_area()
            } else {
                weights[entry.item as usize]
            };
            let shape = match bias {
                Bias::Wide => size.width as f32 / size.height as f32,
                Bias::Tall => size.height as f32 / size.width as f32,
                Bias::Neither => 1.0,
            };
            entry.key = weight * shape * (1.0 + noise * random.unit());
        }
        self.pending
            .order_by_key(|entry| u64::from(!entry.key.to_bits()) << 32 | u64::from(entry.item));
        meter.spend(work::sort_pending(self.pending.len()));
    }

    fn place_optional(
        &mut self,
        item: u32,
        partial: &mut PartialSolution,
        weights: &[f32],
        instance: &Instance,
        meter: &mut Meter,
    ) -> bool {
        let is_placed = partial.optional[item as usize] > 0 && self.place(item, instance, meter);
        if is_placed {
            partial.optional[item as usize] -= 1;
            self.change.energy -= weights[item as usize];
        }
        is_placed
    }

    fn place(&mut self, index: u32, instance: &Instance, meter: &mut Meter) -> bool {
        let (item, mut best) = (&instance.items[index as usize], None);
        for (number, editor) in self.in_use().enumerate() {
            for &turned in item.turns() {
                if let Some((merit, position)) = editor.best(item.size.turned_if(turned), meter)
                    && best.is_none_or(|(most, _, _)| merit > most)
                {
                    best = Some((merit, number, position));
                }
            }
        }
        let Some((_, number, position)) = best else {
            return false;
        };
        self.editors[number].put(index, position, meter);
        self.change.cost -= item.value;
        true
    }

    pub fn commit(
        &mut self,
        partial: &mut PartialSolution,
        instance: &Instance,
        meter: &mut Meter,
    ) {
        partial.absent.truncate(partial.absent.len() - self.drawn);
        (partial.absent).extend(self.pending.iter().map(|entry| entry.item));
        for editor in self.in_use() {
            partial.layouts.take_off(editor.index, instance, |_| true);
        }
        for editor in self.in_use() {
            for &laid in editor.copies.iter() {
                partial.layouts.add(editor.index, laid, instance);
            }
            meter.spend(work::commit_move(editor.copies.len()));
        }
    }
}

/// The items, the most rewarding first. If there are very many, an even sample of them.
fn scanned(instance: &Instance, meter: &mut Meter) -> impl Iterator<Item = u32> + use<> {
    let stride = instance.items.len().div_ceil(MOST_SCANNED).max(1);
    meter.spend(work::scan_items(instance.items.len(), stride));
    (meter.random.below(stride) as u32..instance.items.len() as u32).step_by(stride)
}
