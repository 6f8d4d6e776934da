//! The linear program: how often to cut each pattern, to meet the demand that is left.
//!
//! It has a row for each item, and then one for each row of stock at hand.

use super::super::draft::Placed;
use super::super::instance::{Instance, Meter};
use super::book::{Book, Pattern};
use super::simplex::{OWN, Simplex, TOLERANCE};
use crate::support::{Arena, List};

/// The cost of a copy that no pattern holds, in sheets of the highest price.
const PENALTY: f64 = 2.0;

pub(super) struct Program<'m> {
    pub book: Book<'m>,
    pub simplex: Simplex<'m>,
    /// The copies of each item still to cut, and the sheets of each row of stock still at hand.
    pub demand: List<'m, u32>,
    pub left: &'m mut [u32],
    /// The rows of stock at hand, and the program's row for each row of stock.
    pub stock: List<'m, u16>,
    row_of: &'m mut [u16],
    /// The highest price, which is the program's unit of cost.
    pub unit: f64,
}

impl<'m> Program<'m> {
    pub fn new(
        items: usize,
        [rows, at_hand]: [usize; 2],
        book: Book<'m>,
        arena: &mut Arena<'m>,
    ) -> Self {
        Self {
            book,
            simplex: Simplex::new(items + at_hand, arena),
            demand: arena.list(items),
            left: arena.take(rows),
            stock: arena.list(at_hand),
            row_of: arena.take(rows),
            unit: 1.0,
        }
    }

    /// Asks for every copy again.
    pub fn open(&mut self, instance: &Instance) {
        self.book.thin();
        self.demand.clear();
        instance
            .items
            .iter()
            .for_each(|item| self.demand.push(item.count));
        self.left.copy_from_slice(instance.available);
        self.stock.clear();
        for (stock, _) in (0..)
            .zip(instance.available)
            .filter(|(_, count)| **count > 0)
        {
            self.row_of[usize::from(stock)] = (self.demand.len() + self.stock.len()) as u16;
            self.stock.push(stock);
        }
        self.unit = self
            .stock
            .iter()
            .map(|&stock| instance.price(stock))
            .fold(1, i64::max) as f64;
        self.restart();
    }

    /// Must follow any change to the demand.
    pub fn restart(&mut self) {
        let copies: u32 = self.demand.iter().sum();
        let sheets = self
            .stock
            .iter()
            .map(|&stock| -f64::from(self.left[usize::from(stock)].min(copies)));
        let demands = self
            .demand
            .iter()
            .map(|&count| f64::from(count))
            .chain(sheets);
        self.simplex.reset(demands, PENALTY);
    }

    /// What a sheet costs, with what its scarcity adds.
    #[inline]
    pub fn outlay(&self, stock: u16, instance: &Instance) -> f64 {
        let row = usize::from(self.row_of[usize::from(stock)]);
        instance.price(stock) as f64 / self.unit + self.simplex.prices[row]
    }

    /// What cutting a sheet like this would save.
    pub fn saving_of(&self, sheet: &[Placed], instance: &Instance) -> f64 {
        let worth = sheet
            .iter()
            .map(|placed| self.simplex.prices[placed.item as usize]);
        worth.sum::<f64>() - self.outlay(sheet[0].stock, instance)
    }

    /// Brings in the column that saves most, and says whether there was one.
    pub fn improve(&mut self, instance: &Instance, meter: &mut Meter) -> bool {
        let (prices, rows) = (&self.simplex.prices[..], self.simplex.rows());
        let (mut best, mut work) = ((TOLERANCE, None), 100 + rows * rows / 2);
        if let Some(row) = (0..rows).find(|&row| prices[row] < -TOLERANCE) {
            meter.spend(work);
            return self
                .simplex
                .enter(OWN, [(row, -1.0)].into_iter(), -prices[row]);
        }
        for (index, pattern) in self.book.patterns.iter().enumerate() {
            let worth =
                supply(&self.book, pattern, &self.demand).map(|(row, count)| count * prices[row]);
            let saving = worth.sum::<f64>() - self.outlay(pattern.stock, instance);
            if saving > best.0 {
                best = (saving, Some(index));
            }
            work += 8 + 3 * self.book.tallies(pattern).len() / 2;
        }
        meter.spend(work);
        let (saving, Some(index)) = best else {
            return false;
        };
        let pattern = self.book.patterns[index];
        let sheet = (usize::from(self.row_of[usize::from(pattern.stock)]), -1.0);
        let column = supply(&self.book, &pattern, &self.demand).chain([sheet]);
        self.simplex.enter(index as u32, column, saving)
    }

    /// Cuts one sheet of a pattern, less the copies that are not wanted any more. Returns whether
    /// there was such a sheet, and any such copy.
    pub fn cut(&mut self, index: usize, plan: &mut List<Placed>) -> bool {
        let (pattern, start) = (self.book.patterns[index], plan.len());
        let left = &mut self.left[usize::from(pattern.stock)];
        for placed in self.book.copies(&pattern).iter().filter(|_| *left > 0) {
            let demand = &mut self.demand[placed.item as usize];
            if *demand > 0 {
                *demand -= 1;
                plan.push(Placed {
                    opens_sheet: plan.len() == start,
                    ..*placed
                });
            }
        }
        *left -= u32::from(plan.len() > start);
        plan.len() > start
    }
}

/// The copies in a pattern that are still wanted.
#[inline]
fn supply<'a>(
    book: &'a Book,
    pattern: &Pattern,
    demand: &'a [u32],
) -> impl Iterator<Item = (usize, f64)> + use<'a> {
    book.tallies(pattern).iter().map(|tally| {
        let item = usize::from(tally.item);
        (item, f64::from(demand[item].min(tally.count.into())))
    })
}
