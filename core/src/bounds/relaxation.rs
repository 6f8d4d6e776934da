//! Each objective's bound when only the areas of the parts count, as measured by a pair of dual
//! feasible functions.

use super::dual_feasible::Function;
use super::knapsack::{Knapsack, Offer, narrow};
use super::scope::{Row, Scope};
use crate::model::{Objective, Size, Value};

pub(super) struct Relaxation<'a, 'm> {
    pub scope: &'a Scope<'m>,
    pub across: Function,
    pub along: Function,
}

impl Relaxation<'_, '_> {
    #[inline]
    fn area(&self, size: Size) -> i64 {
        let envelope = self.scope.envelope;
        self.across.measure(size.width, envelope.width)
            * self.along.measure(size.height, envelope.height)
    }

    #[inline]
    fn weight(&self, [first, second]: [Size; 2]) -> i64 {
        if first == second {
            self.area(first)
        } else {
            self.area(first).min(self.area(second))
        }
    }

    fn capacity(&self, row: &Row) -> i64 {
        match (self.across, self.along) {
            (Function::Plain, Function::Plain) => row.size.area().min(row.sound_area),
            _ => self.area(row.size),
        }
    }

    fn demand(&self) -> i128 {
        let parts = self.scope.problem.job.parts;
        let weigh = |(part, ways): (usize, _)| {
            i128::from(self.weight(ways)) * i128::from(parts[part].quantity)
        };
        self.scope.shapes().map(weigh).sum()
    }

    /// Whether the required copies take more room than all the stock has.
    pub fn lacks_stock(&self) -> bool {
        let job = self.scope.problem.job;
        let weigh = |(part, ways): (usize, _)| {
            i128::from(self.weight(ways)) * i128::from(job.required(&job.parts[part]))
        };
        self.scope.shapes().map(weigh).sum::<i128>() > self.room()
    }

    fn room(&self) -> i128 {
        let total = |row: &Row| i128::from(self.capacity(row)) * i128::from(row.sheets);
        self.scope.rows.iter().map(total).sum()
    }

    /// What a row has to sell: its sheets, or each unit of length of its rolls.
    fn offer(&self, row: &Row) -> Offer {
        let (problem, stock) = (self.scope.problem, row.stock as usize);
        let (size, sheets) = (row.size, i64::from(row.sheets));
        match problem.job.objective {
            Objective::Strip => Offer {
                weight: self.area(Size::new(size.width, 1)),
                value: problem.roll_rate(stock),
                copies: sheets * i64::from(size.height),
            },
            _ => Offer {
                weight: self.capacity(row),
                value: problem.job.stock[stock].cost,
                copies: sheets,
            },
        }
    }

    /// The cost of the cheapest stock that holds the parts, or `known` if that is more. For rolls
    /// it leaves out their ends, and `along` must be plain.
    pub fn least_cost(&self, known: Value, knapsack: &mut Knapsack, work: &mut usize) -> Value {
        let offers = self.scope.rows.iter().map(|row| self.offer(row));
        knapsack.least_cover(offers, self.demand(), known, work)
    }

    /// The padded length of the widest roll that holds the parts. `along` must be plain.
    pub fn least_length(&self) -> i64 {
        let side = self.scope.envelope.width;
        let width = self.across.measure(side, side) as u128;
        narrow((self.demand() as u128).div_ceil(width) as i128)
    }

    /// The most that the sheets' parts can be worth, or `known` if that is less.
    pub fn most_value(&self, known: Value, knapsack: &mut Knapsack, work: &mut usize) -> Value {
        let scope = self.scope;
        let mut room = self.room();
        let (sheets, mut certain) = (scope.sheets(), 0);
        knapsack.clear();
        for (index, ways) in scope.shapes() {
            let (part, weight) = (&scope.problem.job.parts[index], self.weight(ways));
            let fitting = copies_in(scope.envelope, ways).saturating_mul(sheets);
            let most = fitting.clamp(part.min_quantity.into(), part.quantity.into());
            let taken = if weight == 0 {
                most
            } else {
                part.min_quantity.into()
            };
            room -= i128::from(weight) * i128::from(taken);
            certain += part.value * taken;
            knapsack.add(Offer {
                weight,
                value: part.value,
                copies: most - taken,
            });
        }
        if room < 0 {
            return known;
        }
        let rest = knapsack.most_value(room, (known - certain).into(), work);
        narrow(rest + i128::from(certain)).min(known)
    }
}

/// The most copies of one part that a sheet can hold.
pub(crate) fn copies_in(sheet: Size, [first, second]: [Size; 2]) -> i64 {
    if first == second {
        i64::from(sheet.width / first.width) * i64::from(sheet.height / first.height)
    } else {
        sheet.area() / first.area()
    }
}
