//! What no complete plan from a pile can beat.

use super::instance::Instance;
use crate::model::limits::MAX_TOTAL;
use crate::model::{Stock, Value};

/// A sheet is charged at least for the area of its parts. So each material's area is bought from the
/// stock that is cheapest for its area, as if no other material took any.
pub(super) fn least_cost(instance: &Instance) -> Value {
    let (job, copies) = (&instance.problem.job, &instance.copies);
    let area_of = |row: &Stock| i128::from(row.width) * i128::from(row.height.unwrap_or(1));
    let by_rate = |one: &&Stock, other: &&Stock| {
        (i128::from(one.cost) * area_of(other)).cmp(&(i128::from(other.cost) * area_of(one)))
    };
    let mut cost = 0;
    for material in copies.materials.iter() {
        let own = copies.all[material.copies.range()].iter();
        let parts = own.map(|copy| &job.parts[copy.part as usize]);
        let mut left: i128 = parts
            .map(|it| i128::from(it.width) * i128::from(it.height))
            .sum();
        let rows = || {
            instance
                .stock
                .rows_for(material.number as u16)
                .map(|row| &job.stock[usize::from(row)])
        };
        let mut cheapest = rows().min_by(by_rate);
        while let Some(row) = cheapest.filter(|_| left > 0) {
            let equals = rows().filter(|other| by_rate(other, &row).is_eq());
            let at_hand: i128 = equals
                .map(|it| area_of(it) * i128::from(job.available(it)))
                .sum();
            cost += left.min(at_hand) * i128::from(row.cost) / area_of(row);
            left -= at_hand;
            cheapest = rows()
                .filter(|other| by_rate(other, &row).is_gt())
                .min_by(by_rate);
        }
    }
    cost.min(MAX_TOTAL.into()) as Value
}
