//! The restricted master program: how often to cut each pattern, to meet the demand that is left.
//!
//! It has a constraint for each item, and then one for each row of stock at hand.

use bytemuck::{Pod, Zeroable};

use super::columns::{self, Columns, Entry, Pattern};
use super::placed::Placed;
use crate::model::Value;
use crate::search::{Meter, work};
use crate::support::simplex::{SURPLUS, Simplex, TOLERANCE};
use crate::support::{Arena, List, Sort};

/// The cost of a copy that no pattern holds, in sheets of the highest price.
const PENALTY: f64 = 2.0;
/// Ends a solution that rounding errors keep going.
const PIVOTS_FOR_CONSTRAINT: usize = 50;
/// Pricing all patterns is slow, so the best 48 are kept, and the next pivots choose among them.
const CANDIDATES: usize = 48;
/// A purge keeps the 1/4 of the patterns that are nearest to being worth cutting.
const KEPT_DIVISOR: usize = 4;

/// Whether a pattern may hold more copies of an item than are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Patterns {
    /// It may not, and each is a layout that can be cut.
    Real,
    /// It may, and its sizes may be rounded down. The program is then a relaxation of the job.
    Relaxed,
}

/// The most that a master holds.
pub(crate) struct MasterSize {
    pub items: usize,
    pub rows: usize,
    pub rows_at_hand: usize,
    pub patterns: usize,
    /// In all the patterns together.
    pub copies: usize,
}

/// A row of stock.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Row {
    /// Of one sheet, in the master's units.
    price: f64,
    /// Its index in `Master::stock`.
    place: u64,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Candidate {
    saving: f32,
    pattern: u32,
}

pub(crate) struct Master<'m> {
    pub patterns: Patterns,
    pub columns: Columns<'m>,
    pub simplex: Simplex<'m>,
    /// The copies of each item still to cut, and the sheets of each row of stock still at hand.
    pub demand: List<'m, u32>,
    pub left: &'m mut [u32],
    /// What a copy of each item is worth in the solution.
    pub duals: &'m mut [f64],
    /// The items that are wanted, and the place of each among those.
    wanted: List<'m, u16>,
    place_of_item: &'m mut [u16],
    /// The rows of stock at hand.
    pub stock: List<'m, u16>,
    rows: &'m mut [Row],
    /// The master's unit of cost: about the highest price.
    pub unit: f64,
    candidates: List<'m, Candidate>,
    /// The pivots that this solution may still take.
    pivots: usize,
}

impl<'m> Master<'m> {
    pub fn new(size: MasterSize, patterns: Patterns, arena: &mut Arena<'m>) -> Self {
        let (items, rows, at_hand) = (size.items, size.rows, size.rows_at_hand);
        let is_real = patterns == Patterns::Real;
        Self {
            patterns,
            simplex: Simplex::new(items + at_hand, arena),
            demand: arena.list(items),
            left: arena.take(rows),
            stock: arena.list(at_hand),
            duals: arena.take(items),
            wanted: arena.list(items),
            place_of_item: arena.take(items),
            rows: arena.take(rows),
            unit: 1.0,
            candidates: arena.list(size.patterns),
            columns: Columns::new(size.patterns, size.copies, is_real, arena),
            pivots: 0,
        }
    }

    /// Forgets every pattern.
    pub fn clear(&mut self) {
        self.columns.clear();
        self.simplex.reset([].into_iter(), PENALTY);
    }

    /// Offers these rows of stock, each with its sheets and their price.
    pub fn offer_stock(&mut self, rows: impl Iterator<Item = (u16, u32, Value)>, unit: Value) {
        self.unit = unit as f64;
        self.left.fill(0);
        self.stock.clear();
        for (stock, sheets, price) in rows {
            self.left[usize::from(stock)] = sheets;
            let row = &mut self.rows[usize::from(stock)];
            row.place = self.stock.len() as u64;
            row.price = price as f64 / self.unit;
            self.stock.push(stock);
        }
    }

    /// Must follow any change to the demand or to the stock.
    pub fn restart(&mut self, meter: &mut Meter) {
        // The last solution's patterns are likely to serve again.
        self.candidates.clear();
        for (index, _) in self.simplex.basic_columns() {
            self.candidates.try_push(Candidate {
                saving: 0.0,
                pattern: index as u32,
            });
        }
        self.reset_to_wanted(meter);
    }

    fn reset_to_wanted(&mut self, meter: &mut Meter) {
        self.reset(1, self.demand.iter().sum());
        meter.spend(work::restart_master(self.simplex.constraints()));
    }

    /// Starts with no pattern in use. Items with less than `least_demand` get no constraint, and no
    /// row offers more than `most_sheets`.
    pub fn reset(&mut self, least_demand: u32, most_sheets: u32) {
        let sheets = |&stock: &u16| -f64::from(self.left[usize::from(stock)].min(most_sheets));
        self.wanted.clear();
        for (item, _) in (0..).zip(&*self.demand).filter(|it| *it.1 >= least_demand) {
            self.place_of_item[usize::from(item)] = self.wanted.len() as u16;
            self.wanted.push(item);
        }
        let demands = (self.wanted.iter()).map(|&item| f64::from(self.demand[usize::from(item)]));
        (self.simplex).reset(demands.chain(self.stock.iter().map(sheets)), PENALTY);
        self.duals.fill(0.0);
        self.read_duals();
        self.resume();
    }

    fn read_duals(&mut self) {
        for (&item, &dual) in self.wanted.iter().zip(&*self.simplex.duals) {
            self.duals[usize::from(item)] = dual;
        }
    }

    #[inline]
    fn constraint_of(&self, stock: u16) -> usize {
        self.wanted.len() + self.rows[usize::from(stock)].place as usize
    }

    /// Must follow new patterns.
    pub fn resume(&mut self) {
        self.pivots = PIVOTS_FOR_CONSTRAINT * self.simplex.constraints();
    }

    /// Marks the solution's patterns, so that the next purge keeps them.
    pub fn note_service(&mut self) {
        for (index, _) in self.simplex.basic_columns() {
            self.columns.patterns[index].has_served = true;
        }
    }

    /// Drops the least useful patterns if there is little room for more, and says whether it did.
    /// The program must then be solved again.
    pub fn make_room(&mut self, meter: &mut Meter) -> bool {
        if !self.columns.is_crowded() {
            return false;
        }
        self.note_service();
        let before = self.columns.patterns.len();
        self.nominate(f64::MIN, before / KEPT_DIVISOR, meter);
        for candidate in self.candidates.iter() {
            self.columns.patterns[candidate.pattern as usize].has_served = true;
        }
        self.columns.purge();
        let has_dropped = self.columns.patterns.len() < before;
        if has_dropped {
            self.candidates.clear();
            self.reset_to_wanted(meter);
        }
        has_dropped
    }

    /// What the demand that is left costs, in the job's units.
    pub fn cost(&self) -> f64 {
        self.simplex.cost * self.unit
    }

    #[inline]
    pub fn price(&self, stock: u16) -> f64 {
        self.rows[usize::from(stock)].price
    }

    /// What it would save to have one more sheet of a row that has run out.
    #[inline]
    pub fn scarcity(&self, stock: u16) -> f64 {
        self.simplex.duals[self.constraint_of(stock)]
    }

    #[inline]
    pub fn sheet_cost(&self, stock: u16) -> f64 {
        self.price(stock) + self.scarcity(stock)
    }

    /// What the copies of a pattern are worth at the duals, without those beyond the demand.
    #[inline]
    pub fn worth(&self, pattern: &Pattern) -> f64 {
        self.worth_of(self.columns.entries(pattern).iter().copied())
    }

    #[inline]
    fn worth_of(&self, entries: impl Iterator<Item = Entry>) -> f64 {
        let supplies = entries.map(|entry| supply(self.patterns, entry, &self.demand));
        supplies.map(|(item, count)| count * self.duals[item]).sum()
    }

    /// What cutting a sheet like this would save: its reduced cost, negated. It sorts the copies.
    pub fn saving_of(&self, sheet: &mut [Placed]) -> f64 {
        let Some(&Placed { stock, .. }) = sheet.first() else {
            return f64::MIN;
        };
        self.worth_of(columns::entries_of(sheet)) - self.sheet_cost(stock)
    }

    /// The copies of an average item that is wanted.
    pub fn repeats(&self) -> f32 {
        self.demand.iter().sum::<u32>() as f32 / self.wanted.len().max(1) as f32
    }

    #[inline]
    fn saving(&self, pattern: u32, meter: &mut Meter) -> f64 {
        let pattern = &self.columns.patterns[pattern as usize];
        meter.spend(work::price_column(self.columns.entries(pattern).len()));
        self.worth(pattern) - self.sheet_cost(pattern.stock)
    }

    /// Lists at most `most` of the patterns that save most, if that is above `least`.
    fn nominate(&mut self, least: f64, most: usize, meter: &mut Meter) {
        self.candidates.clear();
        for pattern in 0..self.columns.patterns.len() as u32 {
            let saving = self.saving(pattern, meter);
            if saving > least {
                let saving = saving as f32;
                self.candidates.push(Candidate { saving, pattern });
            }
        }
        if self.candidates.len() > most {
            let order = |one: &Candidate, other: &Candidate| {
                (other.saving.total_cmp(&one.saving)).then(one.pattern.cmp(&other.pattern))
            };
            meter.spend(work::select_columns(self.candidates.len()));
            self.candidates.select_nth_unstable_by(most, order);
            self.candidates.truncate(most);
            self.candidates.order_by_key(|candidate| candidate.pattern);
        }
    }

    fn best_candidate(&self, meter: &mut Meter) -> Option<(f64, u32)> {
        let mut best = None;
        for &Candidate { pattern, .. } in self.candidates.iter() {
            let saving = self.saving(pattern, meter);
            if saving > best.map_or(TOLERANCE, |(most, _)| most) {
                best = Some((saving, pattern));
            }
        }
        best
    }

    /// Pivots until the meter runs out, or returns that no pattern at hand saves anything.
    pub fn solve(&mut self, meter: &mut Meter) -> bool {
        while meter.has_work() {
            if self.pivots == 0 || !self.improve(meter) {
                return true;
            }
            self.pivots -= 1;
        }
        false
    }

    /// Brings in a column that saves much, and says whether there was one.
    fn improve(&mut self, meter: &mut Meter) -> bool {
        let constraints = self.simplex.constraints();
        meter.spend(work::pivot(constraints));
        let duals = self.simplex.duals[..constraints].iter().copied().zip(0..);
        if let Some((dual, constraint)) = duals.min_by(|one, other| one.0.total_cmp(&other.0))
            && dual < -TOLERANCE
        {
            return self.enter_surplus(constraint);
        }
        let best = self.best_candidate(meter).or_else(|| {
            self.nominate(TOLERANCE, CANDIDATES, meter);
            self.best_candidate(meter)
        });
        best.is_some_and(|(saving, index)| self.enter(index, saving))
    }

    /// Lets a constraint whose dual is negative be more than met. Returns whether it could.
    pub fn enter_surplus(&mut self, constraint: usize) -> bool {
        let (column, saving) = ([(constraint, -1.0)], -self.simplex.duals[constraint]);
        let has_entered = self.simplex.enter(SURPLUS, column.into_iter(), saving);
        self.read_duals();
        has_entered
    }

    /// Brings a pattern into the solution. Returns whether it could.
    pub fn enter(&mut self, index: u32, saving: f64) -> bool {
        let pattern = self.columns.patterns[index as usize];
        let sheet = self.constraint_of(pattern.stock);
        let column = (self.columns.entries(&pattern).iter())
            .map(|&entry| supply(self.patterns, entry, &self.demand))
            .filter(|&(_, count)| count > 0.0)
            .map(|(item, count)| (usize::from(self.place_of_item[item]), count));
        let has_entered = (self.simplex).enter(index, column.chain([(sheet, -1.0)]), saving);
        self.read_duals();
        has_entered
    }

    /// Cuts one sheet of a pattern, less the copies that are not wanted any more. Returns whether
    /// there was such a sheet, and any such copy.
    pub fn cut(&mut self, index: usize, plan: &mut List<Placed>) -> bool {
        let (pattern, start) = (self.columns.patterns[index], plan.len());
        let left = &mut self.left[usize::from(pattern.stock)];
        for placed in self.columns.copies(&pattern).iter().filter(|_| *left > 0) {
            let demand = &mut self.demand[placed.item as usize];
            if *demand > 0 {
                *demand -= 1;
                plan.push(placed.on(placed.stock, plan.len() == start));
            }
        }
        *left -= u32::from(plan.len() > start);
        plan.len() > start
    }

    /// Takes back the last sheet that was cut, and returns its row of stock.
    pub fn take_back(&mut self, plan: &mut List<Placed>) -> Option<u16> {
        loop {
            let placed = plan.pop()?;
            self.demand[placed.item as usize] += 1;
            if placed.opens_sheet {
                self.left[usize::from(placed.stock)] += 1;
                return Some(placed.stock);
            }
        }
    }
}

/// An entry's item, and its copies that count.
#[inline]
fn supply(patterns: Patterns, entry: Entry, demand: &[u32]) -> (usize, f64) {
    let item = usize::from(entry.item);
    let count = match patterns {
        Patterns::Relaxed if demand[item] > 0 => entry.count.into(),
        _ => demand[item].min(entry.count.into()),
    };
    (item, f64::from(count))
}
