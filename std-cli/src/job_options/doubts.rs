//! What a job may say, but seldom means.

use crate::diagnostic::JobRow;
use crate::error::{Annotate, Code, Diagnostic};
use crate::model::{Decimal, Job, Objective, Stock};

pub(crate) fn doubts(job: &Job) -> Vec<Diagnostic> {
    let mut doubts = Vec::new();
    if job.objective != Objective::Knapsack && job.parts.iter().any(|part| part.min_quantity > 0) {
        let doubt = Diagnostic::new(
            Code::Unused,
            "every copy is cut, whatever its minimum quantity",
        );
        doubts.push(doubt.suggest(
            "objective",
            "minimums count only with `--objective knapsack`",
        ));
    }
    let has_prices = job
        .stock
        .iter()
        .any(|stock| stock.cost > Some(Decimal::ZERO));
    let unpriced = job.stock.iter().position(|stock| stock.cost.is_none());
    if let Some(row) = unpriced.filter(|_| has_prices && job.objective != Objective::Knapsack) {
        let text = "it has no cost, though other stock has, so its cost is its area";
        let doubt = Diagnostic::new(Code::Assumed, text).in_row(JobRow::Stock(row));
        doubts.push(doubt.advise("give it a cost, which is 0 if it is paid for"));
    }
    doubts.extend(endless_pile(job));
    doubts
}

/// A pile never gets past a row without a quantity.
fn endless_pile(job: &Job) -> Option<Diagnostic> {
    let is_endless = |row: &Stock| job.pile && !row.is_bar && job.count_of(row).is_none();
    let hides = |(index, row): (usize, &Stock)| {
        let is_hidden = |later: &Stock| {
            !later.is_bar
                && later.quantity != Some(0)
                && (row.material.is_none() || row.material == later.material)
                && (row.thickness.is_none() || row.thickness == later.thickness)
        };
        is_endless(row) && job.stock[index + 1..].iter().any(is_hidden)
    };
    let row = job.stock.iter().enumerate().position(hides)?;
    let text = "it has no quantity, so the pile takes it again and again, and never gets to the sheets after it";
    let doubt = Diagnostic::new(Code::Assumed, text).in_row(JobRow::Stock(row));
    Some(doubt.advise("give it a quantity, which is 1 for a single sheet"))
}
