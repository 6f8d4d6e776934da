//! Whether the sizes of a list's parts are likely beside those of the stock.

use std::collections::HashSet;

use crate::error::{Annotate, Code, Diagnostic};
use crate::model::{Decimal, Job, Named, Part, Stock, Units};

/// For sizes without a unit. Centimetres that are read as millimetres are at most a tenth of a sheet.
pub(super) fn doubt_of_units(job: &Job) -> Option<Diagnostic> {
    let longest = |stock: &Stock| stock.width.max(stock.height.unwrap_or_default());
    // Many parts of bars are short, so they count only in a job that has no others.
    let is_of_bars = job.parts.iter().all(Part::is_bar);
    let parts = job.parts.iter().filter(|part| part.is_bar() == is_of_bars);
    let stock = job.stock.iter().filter(|row| row.is_bar() == is_of_bars);
    let sheet = stock.max_by_key(|stock| longest(stock))?;
    let lengths = parts.clone().map(|part| part.width.max(part.height));
    // A bar has no area, so its length stands for that.
    let across = |height: Decimal| if is_of_bars { Decimal::ONE } else { height };
    let area = parts.clone().fold(Decimal::ZERO, |sum, part| {
        let area = part.width.saturating_mul(across(part.height));
        sum.saturating_add(area.saturating_mul(part.quantity.into()))
    });
    let sheet_area = (sheet.width).saturating_mul(across(sheet.height.unwrap_or(sheet.width)));
    let (most, units) = (lengths.clone().max()?, job.units.name());
    let too_long = lengths.filter(|&length| length > longest(sheet)).count();
    let (text, others) =
        if most <= longest(sheet) / Decimal::TEN && area < sheet_area / Decimal::TEN {
            let others = match job.units {
                Units::Millimetres => "--units cm or --units in",
                _ => "--units with it",
            };
            let text =
                format!("no part is longer than {most} {units}, which is little beside the stock");
            (text, others)
        } else if sheet.height.is_some() && 2 * too_long > parts.count().max(2) {
            let text = format!("most parts are longer than the stock, if they are in {units}");
            (text, "--units with it")
        } else {
            return None;
        };
    let hint = format!(
        "if the list has another unit, give {others}, and write the stock with its own, as in {}{units}; --units {units} confirms the sizes",
        match sheet.height.filter(|_| !is_of_bars) {
            Some(height) => format!("{}x{height}", sheet.width),
            None => sheet.width.to_string(),
        }
    );
    Some(Diagnostic::new(Code::Assumed, text).suggest("units", hint))
}

/// The first of several parts that is as large as a new sheet, and so may be the stock itself.
pub(super) fn whole_sheet(job: &Job) -> Option<usize> {
    let sorted = |x: Decimal, y: Decimal| (x.min(y), x.max(y));
    let sheets: HashSet<_> = (job.stock.iter())
        .filter(|stock| stock.quantity.is_none() && !stock.is_bar())
        .filter_map(|stock| Some(sorted(stock.width, stock.height?)))
        .collect();
    let is_sheet = |part: &Part| sheets.contains(&sorted(part.width, part.height));
    (job.parts.iter().position(is_sheet)).filter(|_| job.parts.len() > 1)
}
