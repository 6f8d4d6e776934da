//! Adds to a refusal the list's first rows, and the settings with which the list can be read.

use super::super::table::{Row, Table};
use super::ListOptions;
use super::column_guess::guess;
use super::open::roles_of;
use crate::diagnostic::Setting;
use crate::error::{Annotate, Code, Error, Result};
use crate::model::{Named, Units};
use crate::wording::excerpt;

const ROWS_SHOWN: usize = 5;
const COLUMNS_SHOWN: usize = 30;
/// The faults in a row that one remedy may mend. Each costs another reading or two.
const MOST_FAULTS: usize = 2;

/// Reads the list of parts again, with these units and options.
type Attempt<'a> = &'a dyn Fn(Option<Units>, &ListOptions) -> Result<()>;

/// The rows are shown where the fault is in the choice of columns, or in a cell.
pub(super) fn with_rows(error: Error, table: &Table) -> Error {
    let diagnostic = error.diagnostic();
    let setting = diagnostic.hint.as_ref().and_then(|hint| hint.setting);
    if setting != Some("column") && diagnostic.place.column.is_none() {
        return error;
    }
    let is_wide = |row: &Row| row.cells().len() > 1;
    let mut rows: Vec<_> = table.rows().filter(is_wide).take(ROWS_SHOWN).collect();
    let last = rows.last().map_or(0, |row| row.line);
    let is_at_fault = |row: &Row| Some(row.line) == diagnostic.place.line && row.line > last;
    rows.extend(table.rows().find(is_at_fault));
    let texts = |row: Row| {
        let end = row.cells().last().map_or(0, |cell| cell.column + 1);
        let text = |index| excerpt(row.cell(index).map_or("", |cell| cell.text));
        (row.line, (0..end.min(COLUMNS_SHOWN)).map(text).collect())
    };
    error.edit(|it| it.help.rows = rows.into_iter().map(texts).collect())
}

/// Keeps only the remedies with which `attempt` succeeds.
pub(super) fn with_remedies(
    error: Error,
    table: &Table,
    units: Option<Units>,
    options: &ListOptions,
    attempt: Attempt,
) -> Error {
    let remedies = tried(&error, table, (units, options), attempt, MOST_FAULTS);
    error.edit(|it| it.help.remedies = remedies)
}

fn tried(
    error: &Error,
    table: &Table,
    (units, options): (Option<Units>, &ListOptions),
    attempt: Attempt,
    faults: usize,
) -> Vec<Vec<Setting>> {
    let mut working = Vec::new();
    for remedy in offered(error, table, options) {
        let (mut units, mut options) = (units, options.clone());
        for (name, value) in &remedy {
            match *name {
                "units" => units = Units::named(value).ok(),
                "decimal" => options.decimal = Some(value.clone()),
                _ => options.column.push(value.clone()),
            }
        }
        match attempt(units, &options) {
            Ok(()) => working.push(remedy),
            Err(next) if faults > 1 => {
                let further = tried(&next, table, (units, &options), attempt, faults - 1);
                working.extend((further.into_iter()).map(|rest| [remedy.clone(), rest].concat()));
            }
            Err(_) => {}
        }
    }
    working
}

fn offered(error: &Error, table: &Table, options: &ListOptions) -> Vec<Vec<Setting>> {
    let diagnostic = error.diagnostic();
    let setting = diagnostic.hint.as_ref().and_then(|hint| hint.setting);
    let each = |name, values: [&str; 2]| values.map(|it| vec![(name, it.into())]).to_vec();
    match (diagnostic.code, setting) {
        _ if !diagnostic.help.remedies.is_empty() => diagnostic.help.remedies.clone(),
        (Code::Ambiguous, Some("decimal")) => each("decimal", ["point", "comma"]),
        (Code::Ambiguous, Some("units")) => each("units", ["mm", "in"]),
        (Code::Missing, Some("column")) => {
            let columns = guess(table, &roles_of(table, options, false).1).into_iter();
            let flags = columns.map(|(index, role)| format!("{}={}", role.name(), index + 1));
            let remedy: Vec<_> = flags.map(|flag| ("column", flag)).collect();
            Vec::from_iter((!remedy.is_empty()).then_some(remedy))
        }
        _ => Vec::new(),
    }
}
