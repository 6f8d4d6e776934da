//! Lists of parts and of stock, as spreadsheets and other programs export them.
//!
//! `open` turns a file into cells, and `sections` finds the headers among them. `title` reads each
//! column's title by the words in `vocabulary`, and `header` chooses the columns. `list` then goes
//! through the rows, and `unread` warns of what it left out.

mod banding;
mod grain;
mod header;
mod header_row;
mod likeness;
mod list;
mod matches;
mod materials;
mod open;
mod options;
mod record;
mod role;
mod rows;
mod sections;
mod sizes;
mod title;
mod unread;
mod vocabulary;

use super::table::Table;
use crate::error::{Error, Result};
use crate::limits::{MAX_COPIES, MAX_STOCK};
use crate::model::{Match, Part, Stock, Units};
use crate::wording::counted;
use grain::Grain;
use list::List;
use matches::Sets;
use materials::Materials;
pub(crate) use open::{columns_of, field_names, open_tables};
pub use options::ListOptions;
use role::Role;

/// The parts, and any stock, read from CSV, TSV, Markdown or XLSX lists.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CutList {
    /// In the order of their rows, at the sizes that are cut.
    pub parts: Vec<Part>,
    /// The parts whose grain runs on, for [`Job::matches`](crate::Job::matches).
    pub matches: Vec<Match>,
    /// A table of stock in the file of the parts, and what [`Self::read_stock`] has added.
    pub stock: Vec<Stock>,
    /// How the list was understood.
    pub notes: Vec<String>,
    /// Rows that were skipped, and readings that may be wrong.
    pub warnings: Vec<String>,
    /// The line of each part.
    pub(crate) part_lines: Vec<u32>,
    /// The line of each row of stock.
    pub(crate) stock_lines: Vec<u32>,
    /// The line of each row that gave no part, with the reason.
    pub(crate) skipped: Vec<(u32, &'static str)>,
    units: Option<Units>,
    materials: Materials,
}

impl CutList {
    /// Reads a list of parts. Its sizes come out in `units`, or else in millimetres.
    ///
    /// # Errors
    ///
    /// If anything in it is wrong or ambiguous. The message names the line, column and value.
    pub fn read(bytes: &[u8], units: Option<Units>, options: &ListOptions) -> Result<Self> {
        let opened = open_tables(bytes, options, false)?;
        let mut list = Self::read_table(&opened.table, units, options)
            .map_err(|error| opened.explain(error))?;
        list.warnings.splice(..0, opened.warnings);
        if let Some(stock) = opened.stock {
            let line = stock.rows().next().map_or(0, |row| row.line);
            list.warnings.push(format!(
                "the table on line {line} is read as stock, as its title says, and not as parts"
            ));
            list.read_stock_table(&stock, options)?;
        }
        Ok(list)
    }

    pub(crate) fn read_table(
        table: &Table,
        units: Option<Units>,
        options: &ListOptions,
    ) -> Result<Self> {
        Self::read_parts(table, units, options).map_err(|error| table.locate(error))
    }

    fn read_parts(table: &Table, units: Option<Units>, options: &ListOptions) -> Result<Self> {
        let own_units = units.unwrap_or_default();
        let allowances = options.allowances(own_units)?;
        let (mut parts, mut grains, mut copies) = (Vec::new(), Vec::new(), 0);
        let (mut materials, mut sets) = (Materials::default(), Sets::default());
        let report = List::new(table, options, false)?.read(units, |record| {
            let grain = Grain::of(record)?;
            let part = rows::part(record, grain, own_units, allowances, &mut materials)?;
            copies += part.quantity;
            if copies > MAX_COPIES {
                return Err(record.fault(
                    Role::Quantity,
                    format_args!("takes the list past the limit of {MAX_COPIES} copies"),
                ));
            }
            if part.quantity == 0 {
                return Ok(false);
            }
            grains.push(grain);
            parts.push(part);
            sets.add(record, &parts).map(|()| true)
        })?;
        if parts.is_empty() {
            let last = report.warnings.last();
            let skipped = last.map_or(String::new(), |warning| format!("; {warning}"));
            let is_of_type = |(_, reason): &(u32, &str)| reason.contains("goods");
            let advice = match report.skipped.iter().any(is_of_type) {
                true => "; --column type= cuts rows of every type",
                false => "",
            };
            return Err(Error::input(format_args!(
                "the list has no parts{skipped}{advice}"
            )));
        }
        let (matches, alone) = sets.finish(&parts);
        let mut list = Self {
            parts,
            matches,
            stock: Vec::new(),
            notes: report.notes,
            warnings: report.warnings,
            part_lines: report.lines,
            stock_lines: Vec::new(),
            skipped: report.skipped,
            units,
            materials,
        };
        list.remark(&grains, &alone, options);
        Ok(list)
    }

    /// Says what was made of the parts. `alone` are those that found no other to match.
    fn remark(&mut self, grains: &[Grain], alone: &[usize], options: &ListOptions) {
        if grains.contains(&Grain::Uncertain) {
            self.warnings.push("a grain such as `h` or `v` keeps the part as given, with its first size along the sheet's length; check that this is what the list means".into());
        }
        if let Some(&part) = alone.first() {
            self.warnings.push(format!(
                "no other row has the grain match of line {}; give each part of a match a row of its own",
                self.part_lines[part]
            ));
        }
        if options.finished_sizes && self.parts.iter().all(|part| part.banding.is_empty()) {
            self.warnings
                .push("no part has banding; --finished-sizes takes nothing off".into());
        }
        if grains.contains(&Grain::Across) {
            self.notes.push("a part whose grain runs along its second size is turned, so that the grain runs along x".into());
        }
        if self.materials.count() > 1 {
            self.notes.push(format!(
                "{} of material and thickness are kept apart",
                counted(self.materials.count(), "kind", "kinds")
            ));
        }
    }

    /// For the parts of a job that came from elsewhere, so that stock can be read for them.
    pub(crate) fn of_parts(parts: Vec<Part>, units: Units) -> Self {
        let materials = Materials::named(parts.iter().filter_map(|part| part.material.as_deref()));
        let (matches, stock, notes, warnings, part_lines, stock_lines, skipped) =
            Default::default();
        Self {
            parts,
            matches,
            stock,
            notes,
            warnings,
            part_lines,
            stock_lines,
            skipped,
            units: Some(units),
            materials,
        }
    }

    /// Adds a list of stock, with its materials matched to those of the parts.
    ///
    /// # Errors
    ///
    /// As [`Self::read`].
    pub fn read_stock(&mut self, bytes: &[u8], options: &ListOptions) -> Result<()> {
        let opened = open_tables(bytes, options, true)?;
        self.warnings.extend_from_slice(&opened.warnings);
        (self.read_stock_table(&opened.table, options)).map_err(|error| opened.explain(error))
    }

    pub(crate) fn read_stock_table(&mut self, table: &Table, options: &ListOptions) -> Result<()> {
        let (mut stock, mut rows) = (Vec::new(), self.stock.len());
        let read = |record: &record::Record| {
            rows += 1;
            if rows > MAX_STOCK {
                return Err(Error::input(format_args!(
                    "line {}: past the limit of {MAX_STOCK} rows of stock",
                    record.row.line
                )));
            }
            let row = rows::stock(record, self.units.unwrap_or_default(), &self.materials)?;
            let is_at_hand = row.quantity != Some(0);
            stock.extend(is_at_hand.then_some(row));
            Ok(is_at_hand)
        };
        let report = List::new(table, options, true).and_then(|list| list.read(self.units, read));
        let mut report = report.map_err(|error| table.locate(error))?;
        self.stock.append(&mut stock);
        self.stock_lines.append(&mut report.lines);
        self.notes.append(&mut report.notes);
        self.warnings.append(&mut report.warnings);
        Ok(())
    }
}
