//! Adds to a refusal the list's first rows, and the settings with which the list can be read.

use super::super::table::{Row, Table};
use super::ListOptions;
use super::column_guess::guess;
use super::open::roles_of;
use super::role::Role;
use crate::diagnostic::Setting;
use crate::error::{Annotate, Code, Error, Result};
use crate::model::{Named, Units};
use crate::wording::excerpt;

const USUAL_BAR: &str = "6000mm";
const ROWS_SHOWN: usize = 5;
const COLUMNS_SHOWN: usize = 30;
/// The faults in a row that one remedy may mend. Each costs another reading or two.
const MOST_FAULTS: usize = 2;

/// The settings for one reading of the list of parts.
#[derive(Clone)]
pub(super) struct Trial {
    pub units: Option<Units>,
    pub options: ListOptions,
    pub adds_bars: bool,
    /// Whether the job has none, so that a remedy must name some.
    pub lacks_stock: bool,
}

type Attempt<'a> = &'a dyn Fn(&Trial) -> Result<()>;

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
    failed: &Trial,
    attempt: Attempt,
) -> Error {
    let mut remedies = tried(&error, table, failed, attempt, MOST_FAULTS);
    for remedy in remedies.iter_mut().filter(|_| failed.lacks_stock) {
        let is_in_inches =
            failed.units == Some(Units::Inches) || remedy.contains(&("units", "in".into()));
        let size = if is_in_inches { "96x48" } else { "2440x1220mm" };
        if remedy.iter().all(|setting| setting.0 != "bar") {
            remedy.push(("sheet", size.into()));
        }
    }
    error.edit(|it| it.help.remedies = remedies)
}

fn tried(
    error: &Error,
    table: &Table,
    failed: &Trial,
    attempt: Attempt,
    faults: usize,
) -> Vec<Vec<Setting>> {
    let mut working = Vec::new();
    for remedy in offered(error, table, &failed.options) {
        let mut trial = failed.clone();
        for (name, value) in &remedy {
            match *name {
                "units" => trial.units = Units::named(value).ok(),
                "decimal" => trial.options.decimal = Some(value.clone()),
                "bar" => trial.adds_bars = true,
                _ => trial.options.column.push(value.clone()),
            }
        }
        match attempt(&trial) {
            Ok(()) => working.push(remedy),
            Err(next) if faults > 1 => {
                let further = tried(&next, table, &trial, attempt, faults - 1);
                working.extend((further.into_iter()).map(|rest| [remedy.clone(), rest].concat()));
            }
            Err(_) => {}
        }
    }
    // Two orders of the same settings are one remedy.
    working
        .iter_mut()
        .for_each(|remedy| remedy.sort_by_key(|setting| setting.0));
    working.dedup();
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
            let known = roles_of(table, options, false).1;
            let columns = guess(table, &known).into_iter();
            let flags = columns.map(|(index, role)| format!("{}={}", role.name(), index + 1));
            let remedy: Vec<_> = flags.map(|flag| ("column", flag)).collect();
            let names_size = |(_, flag): &Setting| {
                ["length=", "width=", "size="]
                    .iter()
                    .any(|it| flag.starts_with(it))
            };
            let guessed = remedy.iter().any(names_size).then_some(remedy);
            let has_lengths = known.iter().any(|column| column.1 == Role::Length);
            let bars = has_lengths.then(|| vec![("bar", USUAL_BAR.into())]);
            Vec::from_iter(guessed.into_iter().chain(bars))
        }
        _ => Vec::new(),
    }
}
