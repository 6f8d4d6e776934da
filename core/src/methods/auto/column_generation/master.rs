//! The restricted master program: how often to cut each pattern, to meet the demand that is left.
//!
//! It has a constraint for each item, and then one for each row of stock at hand.

use super::columns::{Columns, Pattern};

use crate::methods::auto::instance::Instance;
use crate::methods::auto::solution::Placed;
use crate::methods::auto::work;
use crate::search::Meter;
use crate::support::simplex::{ARTIFICIAL, Simplex, TOLERANCE};
use crate::support::{Arena, List};

/// The cost of a copy that no pattern holds, in sheets of the highest price.
const PENALTY: f64 = 2.0;

pub(super) struct Master<'m> {
    pub columns: Columns<'m>,
    pub simplex: Simplex<'m>,
    /// The copies of each item still to cut, and the sheets of each row of stock still at hand.
    pub demand: List<'m, u32>,
    pub left: &'m mut [u32],
    /// The rows of stock at hand, and the constraint for each row of stock.
    pub stock: List<'m, u16>,
    constraint_of: &'m mut [u16],
    /// The highest price, which is the master's unit of cost.
    pub unit: f64,
}

impl<'m> Master<'m> {
    pub fn new(
        items: usize,
        [stock_rows, at_hand]: [usize; 2],
        columns: Columns<'m>,
        arena: &mut Arena<'m>,
    ) -> Self {
        Self {
            columns,
            simplex: Simplex::new(items + at_hand, arena),
            demand: arena.list(items),
            left: arena.take(stock_rows),
            stock: arena.list(at_hand),
            constraint_of: arena.take(stock_rows),
            unit: 1.0,
        }
    }

    /// Asks for every copy again.
    pub fn open(&mut self, instance: &Instance) {
        self.columns.purge();
        self.demand.clear();
        instance
            .items
            .iter()
            .for_each(|item| self.demand.push(item.count));
        self.left.copy_from_slice(instance.available);
        self.stock.clear();
        for (stock, _) in instance.rows_at_hand() {
            self.constraint_of[usize::from(stock)] = (self.demand.len() + self.stock.len()) as u16;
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
    pub fn sheet_cost(&self, stock: u16, instance: &Instance) -> f64 {
        let constraint = usize::from(self.constraint_of[usize::from(stock)]);
        instance.price(stock) as f64 / self.unit + self.simplex.duals[constraint]
    }

    /// What cutting a sheet like this would save: its reduced cost, negated.
    pub fn saving_of(&self, sheet: &[Placed], instance: &Instance) -> f64 {
        let worth = sheet
            .iter()
            .map(|placed| self.simplex.duals[placed.item as usize]);
        worth.sum::<f64>() - self.sheet_cost(sheet[0].stock, instance)
    }

    /// Brings in the column that saves most, and says whether there was one.
    pub fn improve(&mut self, instance: &Instance, meter: &mut Meter) -> bool {
        let (duals, constraints) = (&self.simplex.duals[..], self.simplex.constraints());
        let (mut best, mut work) = ((TOLERANCE, None), work::pivot(constraints));
        if let Some(constraint) =
            (0..constraints).find(|&constraint| duals[constraint] < -TOLERANCE)
        {
            meter.spend(work);
            return self.simplex.enter(
                ARTIFICIAL,
                [(constraint, -1.0)].into_iter(),
                -duals[constraint],
            );
        }
        for (index, pattern) in self.columns.patterns.iter().enumerate() {
            let worth = supply(&self.columns, pattern, &self.demand)
                .map(|(constraint, count)| count * duals[constraint]);
            let saving = worth.sum::<f64>() - self.sheet_cost(pattern.stock, instance);
            if saving > best.0 {
                best = (saving, Some(index));
            }
            work += work::price_column(self.columns.entries(pattern).len());
        }
        meter.spend(work);
        let (saving, Some(index)) = best else {
            return false;
        };
        let pattern = self.columns.patterns[index];
        let sheet = (
            usize::from(self.constraint_of[usize::from(pattern.stock)]),
            -1.0,
        );
        let column = supply(&self.columns, &pattern, &self.demand).chain([sheet]);
        self.simplex.enter(index as u32, column, saving)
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
    columns: &'a Columns,
    pattern: &Pattern,
    demand: &'a [u32],
) -> impl Iterator<Item = (usize, f64)> + use<'a> {
    columns.entries(pattern).iter().map(|entry| {
        let item = usize::from(entry.item);
        (item, f64::from(demand[item].min(entry.count.into())))
    })
}
