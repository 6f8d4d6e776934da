//! Plans long runs of sheets afresh, by column generation over layouts of strips.
//!
//! Annealing can hardly change a layout that is cut fifty times, as no other has room for the
//! difference. This linear program chooses layouts and counts together, for the least area of
//! sheets and a little handling (Gilmore and Gomory). The most used layout is then fixed, and the
//! program solved again for the rest. Annealing places whatever that leaves loose.

use bytemuck::{Pod, Zeroable};

use super::draft::{Draft, add};
use super::export::export;
use super::import::{Outline, import};
use super::layout::{Head, MOST_PARTS, StripLayout};
use super::pricing::{MOST_KINDS, price};
use super::terms::Terms;
use crate::support::simplex::{SURPLUS, Simplex, TOLERANCE};
use crate::support::{Arena, List, Random, Sort};

pub(in super::super) const MOST_SUPPLIES: usize = 8;
const MOST_COLUMNS: usize = 1024;
const MOST_OUTLINES: usize = 32 * MOST_COLUMNS;
/// The cost of a copy that no layout holds, in sheets.
const PENALTY: f64 = 2.0;
/// A priced layout must save this share of a sheet.
const LEAST_SAVING: f64 = 1e-4;
/// The sheets that one unit of handling is worth. It is small, to leave room for the rounding.
const HANDLING_PRICE: f64 = 0.0005;
/// The pricings in a row that may find nothing, and the noise on the prices after each.
const MOST_FAILURES: u32 = 3;
const NOISE: f32 = 0.02;
/// The work that all pricing takes, over the cube of the items, where sheets are fewer than items.
const WORK_PER_CUBE: i64 = 5000;
/// The first program gets one in so many parts of the work for pricing, and each later one so many
/// of the rest.
const FIRST_PARTS: i64 = 2;
const LATER_PARTS: i64 = 5;

/// Equal sheets.
#[derive(Clone, Copy)]
struct Supply {
    /// With the count that is left.
    head: Head,
    /// Its area, as a share of the largest.
    cost: f64,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Column {
    cost: f64,
    /// Its ranges of `Columns::outlines` and `Columns::entries`.
    outlines: [u32; 2],
    entries: [u32; 2],
    supply: u64,
}

pub(super) struct Columns<'m> {
    simplex: Simplex<'m>,
    columns: List<'m, Column>,
    outlines: List<'m, Outline>,
    /// Items with their copies.
    entries: List<'m, [u16; 2]>,
    demand: List<'m, u32>,
    supplies: heapless::Vec<Supply, MOST_SUPPLIES>,
    /// The work that it was given.
    allowance: i64,
    /// The work that may still go into pricing: after the next layout is fixed, and before.
    pricing_work: [i64; 2],
    /// Pricings in a row that found nothing.
    failures: u32,
    pivots: usize,
}

impl<'m> Columns<'m> {
    pub fn new(copies: usize, arena: &mut Arena<'m>) -> Self {
        let outlines = MOST_OUTLINES.min(MOST_COLUMNS * copies / 8);
        Self {
            simplex: Simplex::new(copies.min(MOST_KINDS) + MOST_SUPPLIES, arena),
            columns: List::new(arena.unwritten(MOST_COLUMNS.min(outlines))),
            outlines: List::new(arena.unwritten(outlines)),
            entries: List::new(arena.unwritten(outlines)),
            demand: arena.list(MOST_KINDS),
            supplies: heapless::Vec::new(),
            allowance: 0,
            pricing_work: [0; 2],
            failures: 0,
            pivots: 0,
        }
    }

    /// Takes over the draft's sheets and copies, and keeps its layouts as the first columns.
    /// Returns false, and leaves the draft alone, if they are of too many kinds for the work.
    pub fn begin(&mut self, draft: &mut Draft, work: i64) -> bool {
        let sheets: u32 = draft.in_use().iter().map(|layout| layout.head.count).sum();
        let kinds = draft.kinds.len();
        if kinds > MOST_KINDS
            || (sheets as usize) < kinds && work < WORK_PER_CUBE * kinds.pow(3) as i64
        {
            return false;
        }
        self.supplies.clear();
        let largest = draft.in_use().iter().map(|it| it.head.room.area()).max();
        for layout in draft.in_use().iter().filter(|layout| layout.head.count > 0) {
            let (head, supply) = (layout.head, self.supply_of(layout));
            let cost = head.room.area() as f64 / largest.unwrap_or(1) as f64;
            if let Some(supply) = supply {
                self.supplies[supply].head.count += head.count;
            } else if self.supplies.push(Supply { head, cost }).is_err() {
                return false;
            }
        }
        (self.allowance, self.pricing_work) = (work, [work, 0]);
        self.columns.clear();
        self.outlines.clear();
        self.entries.clear();
        for slot in 0..draft.slots {
            self.add(&draft.layouts[slot]);
            draft.recount(slot, -(draft.layouts[slot].head.count as i32));
        }
        self.demand.assign(&[0; MOST_KINDS][..draft.kinds.len()]);
        for loose in draft.loose.iter() {
            self.demand[loose.item as usize] = loose.copies as u32;
        }
        draft.loose.clear();
        draft.slots = 0;
        self.restart(FIRST_PARTS);
        true
    }

    pub fn allowance(&self) -> i64 {
        self.allowance
    }

    fn supply_of(&self, layout: &StripLayout) -> Option<usize> {
        let sheet = |head: &Head| (head.stock, head.room.turned_if(head.transposed == 1));
        (self.supplies.iter()).position(|supply| sheet(&supply.head) == sheet(&layout.head))
    }

    fn add(&mut self, layout: &StripLayout) -> Option<usize> {
        let supply = self.supply_of(layout)?;
        if layout.is_empty()
            || self.columns.room() == 0
            || self.outlines.room() < layout.entries().len()
        {
            return None;
        }
        let starts = (self.outlines.len(), self.entries.len());
        export(layout, |item, area| {
            let item = item.into();
            self.outlines.push(Outline { area, item });
        });
        let outlines = &mut self.outlines[starts.0..];
        outlines.order_by_key(|it| (it.item, it.area.bottom, it.area.left));
        for same in outlines.chunk_by(|one, other| one.item == other.item) {
            self.entries.push([same[0].item as u16, same.len() as u16]);
        }
        self.columns.push(Column {
            cost: self.supplies[supply].cost + HANDLING_PRICE * f64::from(layout.head.handling),
            outlines: [starts.0 as u32, self.outlines.len() as u32],
            entries: [starts.1 as u32, self.entries.len() as u32],
            supply: supply as u64,
        });
        Some(self.columns.len() - 1)
    }

    /// Must follow any change to the demand. Pricing gets one in `parts` of the work that is left.
    fn restart(&mut self, parts: i64) {
        let sheets = self.supplies.iter().map(|it| -f64::from(it.head.count));
        let demands = self.demand.iter().map(|&copies| f64::from(copies));
        self.simplex.reset(demands.chain(sheets), PENALTY);
        let left = self.pricing_work[0] + self.pricing_work[1];
        self.pricing_work = [left - left / parts, left / parts];
        (self.failures, self.pivots) = (0, 0);
    }

    /// A column's constraints and entries, less the copies that are not wanted any more.
    fn entries_of<'a>(
        entries: &'a [[u16; 2]],
        demand: &'a [u32],
        column: &Column,
    ) -> impl Iterator<Item = (usize, f64)> + use<'a> {
        let entries = &entries[column.entries[0] as usize..column.entries[1] as usize];
        let wanted = |&[item, copies]: &[u16; 2]| {
            let item = usize::from(item);
            (item, f64::from(demand[item].min(copies.into())))
        };
        (entries.iter().map(wanted)).chain([(demand.len() + column.supply as usize, -1.0)])
    }

    fn saving(&self, column: &Column) -> f64 {
        let entries = Self::entries_of(&self.entries, &self.demand, column);
        let worth = entries.map(|(constraint, entry)| entry * self.simplex.duals[constraint]);
        worth.sum::<f64>() - column.cost
    }

    /// Makes one pivot, prices once or fixes one layout. Returns false once the draft is whole.
    pub fn advance(&mut self, draft: &mut Draft, terms: &Terms, random: &mut Random) -> bool {
        const MOST_PIVOTS: usize = 5000;
        let constraints = self.simplex.constraints();
        draft.work +=
            (constraints * constraints + 2 * self.entries.len() + 8 * self.columns.len()) as i64;
        self.pivots += 1;
        if self.pivots < MOST_PIVOTS && self.pivot() {
            return true;
        }
        if self.pricing_work[1] > 0 && self.failures < MOST_FAILURES && self.pivots < MOST_PIVOTS {
            let work = self.price(draft, terms, random);
            (self.pricing_work[1], draft.work) = (self.pricing_work[1] - work, draft.work + work);
            return true;
        }
        if self.fix(draft, terms).is_some() {
            self.restart(LATER_PARTS);
            return true;
        }
        for supply in self.supplies.iter().filter(|it| it.head.count > 0) {
            let layout = &mut draft.layouts[draft.slots];
            layout.head = supply.head;
            layout.clear(supply.head.transposed == 1);
            layout.estimate();
            draft.slots += 1;
        }
        for (item, &copies) in (0..).zip(self.demand.iter()) {
            add(&mut draft.loose, item, copies as i32);
        }
        false
    }

    fn pivot(&mut self) -> bool {
        let duals = &self.simplex.duals[..self.simplex.constraints()];
        if let Some(constraint) = duals.iter().position(|&dual| dual < -TOLERANCE) {
            let (surplus, saving) = ([(constraint, -1.0)], -duals[constraint]);
            return self.simplex.enter(SURPLUS, surplus.into_iter(), saving);
        }
        let savings = self.columns.iter().map(|column| self.saving(column));
        let best = (0..)
            .zip(savings)
            .max_by(|one, other| one.1.total_cmp(&other.1));
        best.is_some_and(|(index, saving)| {
            let column = &self.columns[index as usize];
            let entries = Self::entries_of(&self.entries, &self.demand, column);
            saving > TOLERANCE && self.simplex.enter(index, entries, saving)
        })
    }

    /// Adds the best layouts that save something, and returns the work that it took.
    fn price(&mut self, draft: &mut Draft, terms: &Terms, random: &mut Random) -> i64 {
        // The knapsacks are not exact, so after a failure slightly other prices may do better.
        let noise = NOISE * self.failures as f32;
        let duals = self.simplex.duals[..self.demand.len()].iter();
        let noisy = |dual: &f64| (dual / HANDLING_PRICE) as f32 * (1.0 + noise * random.unit());
        let prices: heapless::Vec<f32, MOST_KINDS> = duals.map(noisy).collect();
        let (layout, mut work) = (&mut draft.before[0], 0);
        self.failures += 1;
        for supply in self.supplies.clone().iter().filter(|it| it.head.count > 0) {
            for is_transposed in [false, true] {
                if terms.transposed.is_some_and(|rule| rule != is_transposed) {
                    continue;
                }
                layout.head = supply.head;
                layout.clear(is_transposed);
                work += price(layout, &draft.kinds, &prices, &self.demand, terms, random) as i64;
                let Some(index) = self.add(layout) else {
                    continue;
                };
                let column = self.columns[index];
                if self.saving(&column) > LEAST_SAVING {
                    self.failures = 0;
                } else {
                    self.columns.pop();
                    self.outlines.truncate(column.outlines[0] as usize);
                    self.entries.truncate(column.entries[0] as usize);
                }
            }
        }
        work
    }

    /// Moves the most used layout into the draft.
    fn fix(&mut self, draft: &mut Draft, terms: &Terms) -> Option<()> {
        /// An amount this far below a whole number counts as that.
        const ROUNDING: f64 = 0.01;
        let (index, amount) = (self.simplex.basic_columns()).max_by(|a, b| a.1.total_cmp(&b.1))?;
        let column = self.columns[index];
        let entries = Self::entries_of(&self.entries, &self.demand, &column);
        let wanted = entries.filter(|entry| entry.1 > 0.0);
        let most = wanted
            .map(|(item, copies)| self.demand[item] / copies as u32)
            .min()?;
        let has_slot = draft.slots + self.supplies.len() < draft.layouts.len();
        let supply = &mut self.supplies[column.supply as usize].head;
        let count = ((amount + ROUNDING) as u32)
            .clamp(1, most)
            .min(supply.count);
        (has_slot && count > 0).then_some(())?;
        supply.count -= count;

        let mut parts = heapless::Vec::<Outline, MOST_PARTS>::new();
        for &part in &self.outlines[column.outlines[0] as usize..column.outlines[1] as usize] {
            if let Some(left) = self.demand[part.item as usize].checked_sub(count) {
                self.demand[part.item as usize] = left;
                _ = parts.push(part);
            }
        }
        let layout = &mut draft.layouts[draft.slots];
        layout.head = *supply;
        layout.head.count = count;
        import(layout, &mut parts, terms, &mut draft.loose);
        draft.slots += 1;
        Some(())
    }
}
