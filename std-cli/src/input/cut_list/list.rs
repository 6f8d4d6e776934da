//! A list with its header found and its conventions settled.

use super::super::number::{Mark, mark_shown};
use super::super::table::Table;
use super::super::{decode, delimited, workbook};
use super::ListOptions;
use super::header::{Header, Mappings};
use super::record::Record;
use super::vocabulary::Role;
use crate::error::{Error, Result};
use crate::model::{Named, Units};

/// Skipped rows past this many are counted and not named.
const MOST_WARNINGS: usize = 1000;

pub(super) struct List {
    table: Table,
    pub header: Header,
    mark: Mark,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl List {
    pub fn open(bytes: &[u8], options: &ListOptions, is_stock: bool) -> Result<Self> {
        let mappings = Mappings::parse(&options.column)?;
        let (table, warning) = if bytes.starts_with(b"PK\x03\x04") {
            let wanted = if is_stock {
                &options.stock_worksheet
            } else {
                &options.worksheet
            };
            workbook::read(bytes, wanted.as_deref(), |table| {
                Header::find(table, &mappings, is_stock).is_ok()
            })?
        } else if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            return Err(Error::input(
                "this is an old .xls or a password-protected workbook; save it as .xlsx or .csv",
            ));
        } else {
            let (text, warning) = decode(bytes, options.encoding.as_deref())?;
            (
                delimited::read(&text, |table| Header::merit(table, &mappings))?,
                warning,
            )
        };
        let header = Header::find(&table, &mappings, is_stock)?;
        let notes = vec![header.describe()];
        let mut list = Self {
            table,
            header,
            mark: Mark::Unknown,
            notes,
            warnings: warning.into_iter().collect(),
        };
        list.mark = match options.decimal.as_deref() {
            None => list.find_mark(),
            Some("comma") => Mark::Comma,
            Some("point") => Mark::Point,
            Some(other) => {
                return Err(Error::input(format_args!(
                    "--decimal: `{other}` must be `point` or `comma`"
                )));
            }
        };
        if list.mark == Mark::Comma {
            list.notes.push("a comma is the decimal mark".into());
        }
        Ok(list)
    }

    fn records(&self) -> impl Iterator<Item = Record<'_>> {
        let rows = self.table.rows().filter(|row| row.line > self.header.line);
        rows.map(|row| Record {
            row,
            header: &self.header,
            mark: self.mark,
        })
    }

    /// The mark that the list's own numbers prove.
    fn find_mark(&self) -> Mark {
        let roles = [
            Role::Length,
            Role::Width,
            Role::Height,
            Role::Thickness,
            Role::Quantity,
            Role::Value,
            Role::Cost,
        ];
        let columns: Vec<_> = roles
            .into_iter()
            .filter_map(|role| self.header.column(role))
            .collect();
        let (mut point, mut comma, mut is_doubtful) =
            (false, false, self.table.separator == Some(b';'));
        let (mut has_thousands, mut has_hundreds) = (false, false);
        for cell in self.records().flat_map(|record| {
            columns
                .iter()
                .filter_map(move |column| record.row.cell(column.index))
        }) {
            let shown = mark_shown(cell.text).filter(|_| !cell.is_number);
            point |= shown == Some(Mark::Point);
            comma |= shown == Some(Mark::Comma);
            has_thousands |= shown.is_none() && cell.text.find('.') == Some(1);
            has_hundreds |= cell.text.bytes().take_while(u8::is_ascii_digit).count() > 2;
        }
        // A 1.200 beside a 560 is more likely 1200 than a sliver.
        is_doubtful |= has_thousands && has_hundreds;
        match (point, comma) {
            (true, false) => Mark::Point,
            (false, true) => Mark::Comma,
            (false, false) if !is_doubtful => Mark::LikelyPoint,
            _ => Mark::Unknown,
        }
    }

    /// Reads every row that is a part or a sheet, and warns of each other one. `read` gives `None`
    /// for a row that asks for no copies.
    pub fn read<T>(
        &mut self,
        units: Option<Units>,
        mut read: impl FnMut(&Record) -> Result<Option<T>>,
    ) -> Result<Vec<T>> {
        let (mut items, mut warnings, mut skipped) = (Vec::new(), Vec::new(), 0);
        let mut skip = |row: super::super::table::Row, reason: &str| {
            skipped += 1;
            if skipped <= MOST_WARNINGS {
                warnings.push(format!(
                    "skipped line {} ({reason}): {}",
                    row.line,
                    row.excerpt()
                ));
            }
        };
        let titles = self
            .table
            .rows()
            .take_while(|row| row.line < self.header.line);
        titles.for_each(|row| skip(row, "above the header"));
        let (mut bare, mut foreign) = (None, None);
        for record in self.records() {
            if let Some(reason) = record.reason_to_skip()? {
                skip(record.row, reason);
                continue;
            }
            match read(&record)? {
                Some(item) => items.push(item),
                None => skip(record.row, "a quantity of 0"),
            }
            for role in [Some(self.header.axes.0), self.header.axes.1]
                .into_iter()
                .flatten()
            {
                match record.written(role)?.map(|written| written.units) {
                    Some(None) => bare = bare.or(Some((record, role))),
                    Some(Some(own)) if own != units.unwrap_or_default() => foreign = Some(own),
                    _ => {}
                }
            }
        }
        if let (None, Some(own), Some((record, role))) = (units, foreign, bare) {
            return Err(record.fault(
                role,
                format_args!(
                    "has no unit, and other sizes are in {}; say which with --units",
                    own.name()
                ),
            ));
        }
        let units = units.unwrap_or_default().name();
        let note = match foreign.map(Units::name) {
            Some(own) => format!(
                "sizes in {own} are converted to {units}, the unit of all other lengths; `--units {own}` keeps them"
            ),
            None => format!("lengths are in {units}"),
        };
        if skipped > MOST_WARNINGS {
            warnings.push(format!("skipped {} more rows", skipped - MOST_WARNINGS));
        }
        self.notes.push(note);
        self.warnings.append(&mut warnings);
        Ok(items)
    }
}
