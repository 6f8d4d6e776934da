//! What a plan comes to: its figures, and what to buy.

use std::collections::BTreeMap;

use super::measure::{float, length, size};
use crate::model::{Decimal, Job, Objective, Plan, Sheet, Status};
use crate::wording::{counted, one_line};

pub(crate) struct Overview {
    /// Each with its label.
    pub facts: Vec<(&'static str, String)>,
    pub purchases: Vec<Purchase>,
}

/// The sheets of one row of stock that hold one material.
pub(crate) struct Purchase {
    pub count: usize,
    /// Its name, size and material.
    pub stock: String,
    /// Of one sheet, where the job says.
    pub price: Option<Decimal>,
}

impl Purchase {
    pub fn cost(&self) -> Option<Decimal> {
        self.price.map(|price| price * Decimal::from(self.count))
    }

    pub fn describe(&self) -> String {
        self.price.map_or(self.stock.clone(), |price| {
            format!("{}, at {}", self.stock, money(price))
        })
    }
}

impl Overview {
    pub fn of(plan: &Plan) -> Self {
        let job = &plan.job;
        let mut groups = BTreeMap::new();
        for sheet in &plan.sheets {
            let roll = (job.objective == Objective::Strip).then(|| sheet.length(job));
            groups
                .entry((material(job, sheet), sheet.stock, roll))
                .or_insert((0, sheet))
                .0 += 1;
        }
        let purchase = |(count, sheet): (usize, &Sheet)| Purchase {
            count,
            stock: describe_stock(job, sheet),
            price: job.stock[sheet.stock]
                .cost
                .filter(|_| job.objective != Objective::Strip),
        };
        let purchases: Vec<_> = groups.into_values().map(purchase).collect();
        let placed: usize = plan.sheets.iter().map(|sheet| sheet.placements.len()).sum();
        let sheets = match job.objective {
            Objective::Strip => counted(plan.sheets.len(), "roll", "rolls"),
            _ => counted(plan.sheets.len(), "sheet", "sheets"),
        };
        let mut facts = vec![
            (
                "Plan",
                format!(
                    "{placed} of {} on {sheets}",
                    counted(job.copies(), "part", "parts")
                ),
            ),
            ("Status", status(plan)),
            ("Utilisation", format!("{:.1}%", 100.0 * plan.utilisation())),
        ];
        facts.extend(objective(plan, &purchases));
        Self { facts, purchases }
    }
}

fn objective(plan: &Plan, purchases: &[Purchase]) -> Option<(&'static str, String)> {
    let units = plan.job.units;
    match plan.job.objective {
        Objective::Strip => Some((
            "Length",
            format!("{} {}", length(plan.value, units), units.symbol()),
        )),
        Objective::Knapsack => Some(("Value", plan.value.to_string())),
        Objective::Bins => {
            let cost = purchases
                .iter()
                .filter_map(Purchase::cost)
                .reduce(|sum, cost| sum + cost)?;
            let is_partial = purchases.iter().any(|purchase| purchase.price.is_none());
            Some((
                "Cost",
                money(cost)
                    + if is_partial {
                        ", and the sheets that have no price"
                    } else {
                        ""
                    },
            ))
        }
    }
}

fn status(plan: &Plan) -> String {
    match plan.status {
        Status::Optimal => "optimal: no plan can do better".into(),
        Status::Incomplete => "INCOMPLETE: some parts are not cut".into(),
        Status::Feasible => {
            let gap = float((plan.value - plan.bound).abs()) / float(plan.value.max(plan.bound));
            format!(
                "feasible, with a gap of {:.2}% to the proven bound",
                (gap * 1e4).ceil() / 100.0
            )
        }
    }
}

pub(super) fn money(amount: Decimal) -> String {
    match amount.normalize() {
        amount if amount.scale() < 2 => format!("{amount:.2}"),
        amount => amount.to_string(),
    }
}

pub(super) fn material<'a>(job: &'a Job, sheet: &Sheet) -> Option<&'a str> {
    job.parts[sheet.placements.first()?.part]
        .material
        .as_deref()
}

pub(super) fn describe_stock(job: &Job, sheet: &Sheet) -> String {
    let (stock, units) = (&job.stock[sheet.stock], job.units);
    let height = if job.objective == Objective::Strip {
        sheet.length(job)
    } else {
        sheet.size(job)[1]
    };
    let size = format!("{} {}", size(stock.width, height, units), units.symbol());
    let words: Vec<_> = [Some(&*size), material(job, sheet), stock.name.as_deref()]
        .into_iter()
        .flatten()
        .map(one_line)
        .collect();
    words.join(", ")
}
