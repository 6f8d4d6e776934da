//! The worksheets of an XLSX file.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, Xlsx};

use super::table::Table;
use crate::error::{Error, Result};
use crate::limits::MAX_UNPACKED_BYTES;
use crate::wording::{excerpt, suggestion};

const MOST_ENTRIES: usize = 1000;

/// The worksheet that is named, or else the first that `has_header`, and a warning about any other.
pub(super) fn read(
    bytes: &[u8],
    wanted: Option<&str>,
    has_header: impl Fn(&Table) -> bool,
) -> Result<(Table, Option<String>)> {
    check_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<String> = sheets
        .map(|sheet| sheet.name.clone())
        .take(MOST_ENTRIES)
        .collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    if let Some(name) = wanted {
        if !names.contains(&name) {
            return Err(Error::input(format_args!(
                "there is no worksheet `{}`; {}",
                excerpt(name),
                suggestion(name, &names)
            )));
        }
        return Ok((worksheet(&mut workbook, name)?, None));
    }
    let mut first = None;
    for &name in names.iter().take(8) {
        let table = worksheet(&mut workbook, name)?;
        if has_header(&table) {
            let others: Vec<_> = names
                .iter()
                .filter(|&&other| other != name)
                .copied()
                .collect();
            let warning = (!others.is_empty()).then(|| {
                format!(
                    "read the worksheet `{}` and not `{}`; --worksheet chooses another",
                    excerpt(name),
                    excerpt(&others.join("`, `"))
                )
            });
            return Ok((table, warning));
        }
        first.get_or_insert(table);
    }
    Ok((first.unwrap_or_default(), None))
}

fn damaged(error: impl std::fmt::Display) -> Error {
    Error::input(format_args!(
        "this is not a readable .xlsx workbook: {}",
        excerpt(&error.to_string())
    ))
}

/// Unpacks everything once without keeping it, since the sizes that an archive states may be false.
fn check_size(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut left = MAX_UNPACKED_BYTES as u64;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let size = match entry.size() {
            stated if stated > left => stated,
            _ => io::copy(&mut entry.take(left + 1), &mut io::sink()).map_err(damaged)?,
        };
        left = left
            .checked_sub(size)
            .filter(|_| index < MOST_ENTRIES)
            .ok_or_else(|| {
                Error::input(format_args!(
                    "the workbook unpacks past the limit of {} MB in {MOST_ENTRIES} files",
                    MAX_UNPACKED_BYTES >> 20
                ))
            })?;
    }
    Ok(())
}

fn worksheet(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Table> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut table = Table::default();
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (row, column) = cell.get_position();
        let mut push = |text: &str, is_number| {
            table.push(row.saturating_add(1), column as usize, text, is_number)
        };
        match cell.get_value() {
            DataRef::Empty => Ok(()),
            DataRef::String(text) => push(text, false),
            DataRef::SharedString(text) => push(text, false),
            DataRef::Int(whole) => push(&whole.to_string(), true),
            DataRef::Float(number) => push(&as_shown(*number).to_string(), true),
            DataRef::Bool(flag) => push(&flag.to_string(), false),
            DataRef::Error(error) => push(&error.to_string(), false),
            // A spreadsheet turns a typed 3/4 into a date, whose serial number is no length.
            _ => push("a date", false),
        }?;
    }
    Ok(table)
}

/// To the 15 digits that a spreadsheet shows, which hides the error of its formulas.
fn as_shown(number: f64) -> f64 {
    if number.fract() == 0.0 {
        number
    } else {
        format!("{number:.14e}").parse().unwrap_or(number)
    }
}
