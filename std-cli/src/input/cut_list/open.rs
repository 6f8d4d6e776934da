//! From a file's bytes to its cells.

use super::super::encoding::{CODE_PAGES, decode, guessed, identify};
use super::super::table::{Cell, Row, Table};
use super::super::{delimited, markdown, workbook};
use super::ListOptions;
use super::header::Header;
use super::marked_stock::parts_and_marked_stock;
use super::options::Wishes;
use super::role::Role;
use super::sections::{is_title_of_stock, merit, parts_and_stock, sections};
use super::vocabulary::Language;
use crate::error::{Annotate, Code, Diagnostic, Error, Result};
use crate::model::Named;

/// The start of a file that decides its code page.
const SAMPLE_BYTES: usize = 8 << 10;

pub(crate) struct Opened {
    pub table: Table,
    /// The stock in the file of the parts, with a warning that says why it is taken as stock.
    pub stock: Option<(Table, Diagnostic)>,
    pub warnings: Vec<Diagnostic>,
}

impl Opened {
    /// Adds what was guessed in opening the file, which may be the cause of an error.
    pub(super) fn explain(&self, error: Error) -> Error {
        self.warnings.iter().fold(error, |error, guess| {
            let mut hint = error.diagnostic().hint.clone().map(|hint| hint.text);
            hint.iter_mut().for_each(|text| text.push_str("; "));
            let text = format!("{}{guess}", hint.unwrap_or_default());
            match guess.hint.as_ref().and_then(|hint| hint.setting) {
                Some(setting) => error.suggest(setting, text),
                None => error.advise(text),
            }
        })
    }
}

/// The cells of a list, whether or not it has a header.
pub(crate) fn open_tables(bytes: &[u8], options: &ListOptions, is_stock: bool) -> Result<Opened> {
    let wishes = options.wishes(is_stock)?;
    let (setting, wanted) = if is_stock {
        ("stock-worksheet", &options.stock_worksheet)
    } else {
        ("worksheet", &options.worksheet)
    };
    let (table, mut warnings) = if bytes.starts_with(b"PK\x03\x04") {
        let suits = |name: &str| is_title_of_stock(name) == is_stock;
        let has_header =
            |table: &Table| first_header(table, &wishes).is_some_and(|found| found.1.is_ok());
        workbook::read(bytes, wanted.as_deref(), suits, has_header)?
    } else if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(
            Error::unreadable("this is an old .xls or a password-protected workbook")
                .advise("save it as .xlsx or .csv"),
        );
    } else {
        text(bytes, options.encoding.as_deref(), &wishes)?
    };
    if wanted.is_some() && table.worksheet.is_none() {
        warnings
            .push(Diagnostic::new(Code::Unused, "this file is no workbook").in_setting(setting));
    }
    let locate = |error| table.locate(error);
    let both = match parts_and_stock(&table, &wishes).map_err(locate)? {
        None => parts_and_marked_stock(&table, options).map_err(locate)?,
        Some(tables) => {
            let line = tables[1].rows().next().map_or(0, |row| row.line);
            let text = "this table is read as stock, as its title says, and not as parts";
            Some((tables, Diagnostic::new(Code::Assumed, text).at_line(line)))
        }
    };
    let (table, stock) = match both {
        None => (table, None),
        Some(([_, stock], _)) if is_stock => (stock, None),
        Some(([parts, stock], warning)) => (parts, Some((stock, warning))),
    };
    Ok(Opened {
        table,
        stock,
        warnings,
    })
}

fn text(bytes: &[u8], encoding: Option<&str>, wishes: &Wishes) -> Result<(Table, Vec<Diagnostic>)> {
    let cells = |text: &str| match markdown::has_table(text) {
        true => markdown::read(text),
        false => delimited::read(text, |table| merit(table, wishes)),
    };
    let (mut text, mut warning) = decode(bytes, encoding)?;
    let mut encoding = identify(bytes, encoding)?.0;
    // The right code page is the one in which the header, and then the cells, have most words that
    // we know.
    if warning.is_some() {
        let start = &bytes[..bytes.len().min(SAMPLE_BYTES)];
        let rate = |sample: &str| {
            let table = cells(sample).unwrap_or_default();
            let all = table.rows().flat_map(Row::cells);
            let is_known = |cell: &Cell| {
                !cell.text.is_ascii() && Language::default().word(cell.text).is_known()
            };
            (merit(&table, wishes), all.filter(is_known).count())
        };
        let mut best = rate(
            &text[..text
                .char_indices()
                .nth(SAMPLE_BYTES)
                .map_or(text.len(), |end| end.0)],
        );
        for page in CODE_PAGES {
            let rating = rate(&page.decode_without_bom_handling(start).0);
            if rating > best
                && let Ok((decoded, _)) = decode(bytes, Some(page.name()))
            {
                (best, text, warning) = (rating, decoded, Some(guessed(page)));
                encoding = page;
            }
        }
    }
    let mut table = cells(&text)?;
    table.encoding = Some(encoding);
    Ok((table, warning.into_iter().collect()))
}

fn first_header(table: &Table, wishes: &Wishes) -> Option<(Header, Result<()>)> {
    let sections = sections(table, wishes).ok()?;
    Some(Header::new(&sections[0].titles, sections[0].rows, wishes))
}

/// The line of the header, or 0, and the role of each column that is read, even if the list is
/// at fault.
pub(super) fn roles_of(
    table: &Table,
    options: &ListOptions,
    is_stock: bool,
) -> (u32, Vec<(usize, Role)>) {
    let wishes = options.wishes(is_stock).unwrap_or_default();
    let Some((header, _)) = first_header(table, &wishes) else {
        return (0, Vec::new());
    };
    let mut roles: Vec<_> = (header.columns.iter())
        .map(|column| {
            (
                column.index,
                column.piece.map_or(column.role, |_| Role::Size),
            )
        })
        .collect();
    roles.dedup();
    (header.line, roles)
}

/// As [`roles_of`], with the names of the fields.
pub(crate) fn columns_of(
    table: &Table,
    options: &ListOptions,
    is_stock: bool,
) -> (u32, Vec<(usize, &'static str)>) {
    let (line, roles) = roles_of(table, options, is_stock);
    let fields = roles.into_iter().map(|(index, role)| (index, role.name()));
    (line, fields.collect())
}

/// The fields of `--column` that a list of this kind can have.
pub(crate) fn field_names(is_stock: bool) -> Vec<&'static str> {
    let fields = Role::NAMES.iter().filter(|field| field.0.applies(is_stock));
    fields.map(|field| field.1).collect()
}
