//! From the clipboard to a table, or to cells of one.

use serde::Serialize;

use super::table::{Kind, Table};
use crate::error::{Error, Result};
use crate::input::{ListOptions, columns_of, open_tables, setting_length};

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Pasted {
    /// A list with a header.
    Table(Table),
    /// As a spreadsheet copies them: with tabs between, so that a comma is never a separator.
    Cells(Vec<Vec<String>>),
}

pub(super) fn paste(text: &str, kind: Kind) -> Result<Pasted> {
    let options = ListOptions::default();
    let list = open_tables(text.as_bytes(), &options, kind.is_stock())?.table;
    let (header, columns) = columns_of(&list, &options, kind.is_stock());
    // The cells of a part may be titles too, as `Panel` and `length` are, but a header has no sizes.
    let titles = (list.rows().filter(|row| row.line == header)).flat_map(|row| row.cells());
    let sizes = titles.filter(|cell| setting_length(cell.text).is_ok());
    if header > 0 && columns.len() > 1 && sizes.count() == 0 {
        return Ok(Pasted::Table(Table::of(&list, kind)));
    }
    // The reader would pass over an empty line, and so move up the cells under it.
    let padded: String = text
        .lines()
        .flat_map(|line| [line, if line.is_empty() { " \n" } else { "\n" }])
        .collect();
    let mut builder = csv::ReaderBuilder::new();
    let reader =
        (builder.delimiter(b'\t').has_headers(false).flexible(true)).from_reader(padded.as_bytes());
    let row = |record: csv::StringRecord| record.iter().map(|cell| cell.trim().into()).collect();
    let rows = reader
        .into_records()
        .map(|record| record.map(row).map_err(Error::input));
    rows.collect::<Result<_>>().map(Pasted::Cells)
}
