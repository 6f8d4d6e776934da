//! Which of a plan's sheets are cut.

use std::collections::BTreeSet;

use crate::error::{Annotate, Error, Result};
use crate::model::{DoneSheet, Plan};
use crate::output::{RenderOptions, name_sheets, sheet_by_sheet};

/// What has been cut of a plan.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DoneOptions {
    /// The numbers that the pages give the sheets, as in `1-3,5`, or `none`. All, if `None`.
    pub sheets: Option<String>,
    /// As [`RenderOptions::min_remnant`].
    pub min_remnant: Option<String>,
}

impl DoneOptions {
    /// Each of them with its index into the plan's sheets, in order.
    pub(super) fn sheets_of(&self, plan: &Plan) -> Result<Vec<(usize, DoneSheet)>> {
        let mut options = RenderOptions::default();
        options.min_remnant.clone_from(&self.min_remnant);
        plan.check()?;
        let whole = plan.clone().with_breakdowns()?;
        let layouts = whole.layouts(&options)?;
        let text = self.sheets.as_deref().unwrap_or("all");
        let chosen = indexes(text, plan).map_err(|fault| fault.about(text).in_setting("done"))?;
        let sheets = sheet_by_sheet(&layouts);
        Ok(chosen
            .into_iter()
            .map(|index| (index, sheets[&index].done_sheet(index)))
            .collect())
    }
}

/// A range may also take in the sheets that earlier plans have cut.
fn indexes(text: &str, plan: &Plan) -> Result<BTreeSet<usize>> {
    match &*text.trim().to_lowercase() {
        "all" => return Ok((0..plan.sheets.len()).collect()),
        "none" => return Ok(BTreeSet::new()),
        _ => {}
    }
    let own = plan.job.sheet_number(0)..plan.job.sheet_number(plan.sheets.len());
    let outside = |what: String| {
        let has = match &Vec::from_iter(own.clone())[..] {
            [] => "no sheets".into(),
            numbers => name_sheets(&plan.job, numbers),
        };
        Error::input(format_args!("names {what}, and the plan has {has}"))
    };
    let mut indexes = BTreeSet::new();
    for range in text.split(',') {
        let (first, last) = range.split_once(['-', '–']).unwrap_or((range, range));
        let numbers = match [first, last].map(|number| number.trim().parse::<usize>()) {
            [Ok(first), Ok(last)] if first <= last => first..=last,
            _ => {
                return Err(Error::input(
                    "must be numbers of sheets, as in 1-3,5, or `all` or `none`",
                ));
            }
        };
        for number in numbers {
            if own.contains(&number) {
                indexes.insert(number - own.start);
            } else if (plan
                .job
                .done
                .sheets
                .binary_search_by_key(&number, |sheet| sheet.number))
            .is_err()
            {
                return Err(outside(format!("sheet {number}")));
            }
        }
    }
    if indexes.is_empty() {
        let fault = outside("only sheets of an earlier plan".into());
        return Err(fault.advise("use the numbers on its pages, or `none`"));
    }
    Ok(indexes)
}
