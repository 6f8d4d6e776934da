//! Reads a job or a cut list, and lists of stock for it.

use std::mem::take;

use super::JobOptions;
use crate::error::{Error, Result};
use crate::input::{CutList, Source};
use crate::json::{Draft, ShopSettings, decode_json};
use crate::model::{Job, Objective, Units};
use crate::wording::counted;

/// What the user should know of how the files were read.
pub(crate) enum Remark {
    Note(String),
    Warning(String),
}

impl JobOptions {
    /// The job in `file`, with the stock of `stock_files`, on top of the shop's settings and with
    /// these options on top. Each message names its file.
    pub fn read(
        &self,
        file: &Source,
        stock_files: &[Source],
        shop: &ShopSettings,
        report: &mut dyn FnMut(Remark),
    ) -> Result<Job> {
        let (
            Draft {
                mut job,
                objective,
                has_stock,
            },
            mut list,
        ) = (self.draft(file, shop)).map_err(|error| error.within(&file.name))?;
        pass_on(&mut list, file, report);
        for file in stock_files {
            (list.read_stock(&file.bytes, &self.list)).map_err(|error| error.within(&file.name))?;
            pass_on(&mut list, file, report);
        }
        // A rack replaces the job's own stock, but adds to the sheets that the shop can buy.
        if has_stock && !stock_files.is_empty() {
            job.stock.clear();
        }
        job.parts = list.parts;
        self.apply(&mut job, objective, list.stock)?;

        if job.stock.is_empty() {
            let fault = match stock_files {
                [] => format!(
                    "{}: there is no stock to cut from; give --sheet WxH, --roll WIDTH or --stock FILE",
                    file.name
                ),
                [.., last] => format!(
                    "{}: the list has no stock to cut from; add a row, or give --sheet WxH or --roll WIDTH",
                    last.name
                ),
            };
            return Err(Error::input(fault));
        }
        if !file.is_json() {
            report(Remark::Note(format!(
                "{}: {}",
                file.name,
                describe_parts(&job)
            )));
        }
        if shop.lacks_units() && job.units != Units::Millimetres {
            let doubt = "the settings state no `units`, so their numbers are millimetres, and the job's are not";
            report(Remark::Warning(doubt.into()));
        }
        doubts(&job).for_each(|doubt| report(Remark::Warning(doubt.into())));
        Ok(job)
    }

    /// The job without its parts, and the parts.
    fn draft(&self, file: &Source, shop: &ShopSettings) -> Result<(Draft, CutList)> {
        if file.is_json() {
            let (text, warning) = decode_json(&file.bytes, self.list.encoding.as_deref())?;
            let mut draft = Draft::read(&text, self.units, shop)?;
            self.list.resize(&mut draft.job)?;
            let mut list = CutList::of_parts(take(&mut draft.job.parts), draft.job.units);
            list.warnings.extend(warning);
            return Ok((draft, list));
        }
        let units = self.units.or(shop.units);
        let mut options = shop.list_options(&self.list);
        options.finished_sizes &= !self.cut_sizes;
        let mut list = CutList::read(&file.bytes, units, &options)?;
        let mut draft = Draft::new(shop.job(units.unwrap_or_default())?);
        draft.set_stock(take(&mut list.stock));
        draft.job.matches = take(&mut list.matches);
        Ok((draft, list))
    }
}

fn pass_on(list: &mut CutList, file: &Source, report: &mut dyn FnMut(Remark)) {
    let named = |text| format!("{}: {text}", file.name);
    let notes = list.notes.drain(..).map(named).map(Remark::Note);
    let warnings = list.warnings.drain(..).map(named).map(Remark::Warning);
    notes.chain(warnings).for_each(report);
}

/// What is allowed, but seldom meant.
pub(crate) fn doubts(job: &Job) -> impl Iterator<Item = &'static str> {
    let has_minimums = job.parts.iter().any(|part| part.min_quantity > 0);
    let priced = job.stock.iter().filter(|stock| stock.cost.is_some());
    [
        (
            has_minimums && job.objective != Objective::Knapsack,
            "minimum quantities count only with `--objective knapsack`; every copy is cut",
        ),
        (
            job.has_priced_rolls() && (1..job.stock.len()).contains(&priced.count()),
            "some rolls have a cost and some have none, so those count as their area; give each a cost",
        ),
    ]
    .into_iter()
    .filter_map(|(holds, doubt)| holds.then_some(doubt))
}

fn describe_parts(job: &Job) -> String {
    let rule = match job.parts.iter().filter(|part| !job.may_turn(part)).count() {
        0 => "all may turn".into(),
        locked if locked == job.parts.len() => "none may turn".into(),
        locked => format!(
            "{} the grain and the others may turn",
            counted(locked, "row keeps", "rows keep")
        ),
    };
    format!(
        "{} in {}; {rule}",
        counted(job.copies(), "part", "parts"),
        counted(job.parts.len(), "row", "rows")
    )
}
