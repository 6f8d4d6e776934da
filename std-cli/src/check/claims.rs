//! What a plan says about itself, against what its placements show. The layout must be valid.

use crate::model::{Decimal, Job, Named, Objective, Plan, Sheet, Status, UsedShare};

/// The objective, from the user's own numbers.
pub(crate) fn value_of(job: &Job, sheets: &[Sheet], has_priced_rolls: bool) -> Decimal {
    if has_priced_rolls {
        return job.roll_cost(sheets);
    }
    let share = |(sheet, used): (&Sheet, Option<UsedShare>)| -> Decimal {
        let placements = sheet.placements.iter();
        match job.objective {
            Objective::Bins => {
                let price = job.stock[sheet.stock].price();
                used.map_or(price, |used| used.of(price))
            }
            Objective::Knapsack => placements
                .map(|placement| job.parts[placement.part].worth())
                .sum(),
            Objective::Strip => sheet.length(job),
        }
    };
    let sheets = sheets.iter().zip(job.used_shares(sheets));
    sheets.map(share).sum::<Decimal>().normalize()
}

/// The copies of each part on these sheets.
pub(crate) fn copies_cut(job: &Job, sheets: &[Sheet]) -> Vec<u32> {
    let mut cut = vec![0; job.parts.len()];
    for placement in sheets.iter().flat_map(|sheet| &sheet.placements) {
        cut[placement.part] += 1;
    }
    cut
}

pub(super) fn check(plan: &Plan, is_complete: bool) -> Result<(), String> {
    let Plan {
        value,
        bound,
        status,
        ..
    } = *plan;
    let actual = value_of(&plan.job, &plan.sheets, plan.has_priced_rolls());
    // A share of a sheet may have no last decimal, and other programs round it in their own way.
    let is_share = plan.job.pile && plan.job.objective == Objective::Bins;
    let slack = actual * Decimal::new(is_share.into(), 9);
    if !(actual - slack..=actual + slack).contains(&value) {
        return Err(format!(
            "the value is given as {value}, but the sheets add up to {actual}"
        ));
    }
    if is_complete == (status == Status::Incomplete) {
        let truth = if is_complete {
            "every required copy is placed"
        } else {
            "a required copy is not placed"
        };
        return Err(format!("the status is `{}`, but {truth}", status.name()));
    }
    let beats_bound = if plan.job.objective == Objective::Knapsack {
        value > bound
    } else {
        value < bound
    };
    if is_complete && beats_bound {
        return Err(format!(
            "the bound {bound} is false: the plan's own value, {value}, is better"
        ));
    }
    if bound < Decimal::ZERO {
        return Err(format!("the bound {bound} is below 0"));
    }
    if is_complete && (status == Status::Optimal) != (value == bound) {
        return Err(format!(
            "the status is `{}` with a value of {value} and a bound of {bound}; a plan is optimal just when the two are equal",
            status.name()
        ));
    }
    check_unplaced(plan)
}

fn check_unplaced(plan: &Plan) -> Result<(), String> {
    let parts = &plan.job.parts;
    let mut listed = vec![0_u64; parts.len()];
    for entry in &plan.unplaced {
        let unknown = || {
            format!(
                "`unplaced` names part {}, which the job does not have",
                entry.part
            )
        };
        *listed.get_mut(entry.part).ok_or_else(unknown)? += u64::from(entry.quantity);
    }
    for (index, cut) in copies_cut(&plan.job, &plan.sheets).into_iter().enumerate() {
        let (ordered, listed) = (parts[index].quantity, listed[index]);
        if u64::from(cut) + listed != u64::from(ordered) {
            return Err(format!(
                "`unplaced` does not account for part {index}: {ordered} ordered, {cut} cut and {listed} unplaced"
            ));
        }
    }
    Ok(())
}
