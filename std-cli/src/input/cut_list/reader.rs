//! Gathers the parts and stock of one job from its lists.

use std::collections::{HashMap, HashSet};

use super::super::table::Table;
use super::defect_rows::DefectRows;
use super::defect_table::DefectTable;
use super::grain::Grain;
use super::list::List;
use super::matches::Sets;
use super::materials::Materials;
use super::open::open_tables;
use super::record::Record;
use super::refusal::{Trial, with_remedies, with_rows};
use super::report::grouped;
use super::role::Role;
use super::shared_names::SharedNames;
use super::skip::Skip;
use super::{ListOptions, part_row, stock_row};
use crate::error::{Annotate, Code, Diagnostic, Error, Result};
use crate::limits::{MAX_COPIES, MAX_STOCK};
use crate::model::{Match, Objective, Part, SkippedRow, Stock, Units};
use crate::wording::{counted, one_line};

/// The parts, and any stock, read from CSV, TSV, Markdown or XLSX lists.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CutList {
    /// In the order of their rows, at the sizes that are cut, and with their length along x.
    pub parts: Vec<Part>,
    /// The parts whose grain runs on, for [`Job::matches`](crate::Job::matches).
    pub matches: Vec<Match>,
    /// A table of stock in the file of the parts, and what [`Self::read_stock`] has added.
    pub stock: Vec<Stock>,
    /// How the list was understood.
    pub notes: Vec<String>,
    /// Rows that were skipped, and readings that may be wrong.
    pub warnings: Vec<String>,
    /// The same notes and warnings, as data.
    pub diagnostics: Vec<Diagnostic>,
    /// The line of each part.
    pub(crate) part_lines: Vec<u32>,
    /// The line of each row of stock.
    pub(crate) stock_lines: Vec<u32>,
    /// The rows of the list of parts that gave none.
    pub(crate) skipped: Vec<SkippedRow>,
    /// The ids of the rows of stock with a quantity of 0.
    pub(super) used_up: Vec<String>,
    pub(crate) units: Option<Units>,
    /// Of the job. Unless it is given before, the first row of stock decides it.
    pub(crate) objective: Option<Objective>,
    /// For each part, whether it is turned to lie along a roll.
    pub(super) turns_on_roll: Vec<bool>,
    pub(super) materials: Materials,
    /// Those of the stock that is to be read, which may show the parts' column of materials.
    pub(super) stock_names: SharedNames,
    /// Whether the user chose the unit for this list, and not only for the shop.
    pub(crate) has_chosen_units: bool,
    pub(super) has_bare_sizes: bool,
}

impl CutList {
    /// Reads a list of parts. Its sizes come out in `units`, or else in millimetres. A list
    /// without widths is one of [bars](Part::bar).
    ///
    /// # Errors
    ///
    /// If anything in it is wrong or ambiguous. The error names the line, column and value.
    pub fn read(bytes: &[u8], units: Option<Units>, options: &ListOptions) -> Result<Self> {
        let mut list = Self::empty(units, None);
        list.stock_names.is_stock_unknown = true;
        list.with_file(bytes, options)
    }

    pub(crate) fn with_file(self, bytes: &[u8], options: &ListOptions) -> Result<Self> {
        let (mut list, opened) = (self, open_tables(bytes, options, false)?);
        list.remark(opened.warnings.clone());
        if let Some((stock, _)) = &opened.stock {
            list.expect_stock_table(stock, options);
        }
        let fresh = list.clone();
        list.read_parts_table(&opened.table, options)
            .map_err(|error| {
                let attempt = |trial: &Trial| {
                    let mut list = fresh.clone();
                    list.units = trial.units;
                    list.stock_names.has_bars |= trial.adds_bars;
                    list.read_parts(&opened.table, &trial.options)
                };
                let trial = Trial {
                    units: fresh.units,
                    options: options.clone(),
                    adds_bars: false,
                    lacks_stock: !fresh.stock_names.has_stock(),
                };
                let error = with_remedies(error, &opened.table, &trial, &attempt);
                opened.explain(with_rows(error, &opened.table))
            })?;
        if let Some((stock, warning)) = opened.stock {
            list.remark([warning]);
            (list.read_stock_table(&stock, options)).map_err(without_remedies)?;
        }
        Ok(list)
    }

    pub(crate) fn empty(units: Option<Units>, objective: Option<Objective>) -> Self {
        Self {
            parts: Vec::new(),
            matches: Vec::new(),
            stock: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
            diagnostics: Vec::new(),
            part_lines: Vec::new(),
            stock_lines: Vec::new(),
            skipped: Vec::new(),
            used_up: Vec::new(),
            units,
            objective,
            turns_on_roll: Vec::new(),
            materials: Materials::default(),
            stock_names: SharedNames::default(),
            has_chosen_units: units.is_some(),
            has_bare_sizes: false,
        }
    }

    /// For the parts of a job that came from elsewhere, so that stock can be read for them.
    pub(crate) fn of_parts(parts: Vec<Part>, matches: Vec<Match>, units: Units) -> Self {
        Self {
            materials: Materials::of_parts(&parts, units),
            parts,
            matches,
            ..Self::empty(Some(units), None)
        }
    }

    pub(crate) fn remark(&mut self, remarks: impl IntoIterator<Item = Diagnostic>) {
        for remark in remarks {
            match remark.code {
                Code::Note => self.notes.push(remark.to_string()),
                _ => self.warnings.push(remark.to_string()),
            }
            self.diagnostics.push(remark);
        }
    }

    pub(crate) fn read_parts_table(&mut self, table: &Table, options: &ListOptions) -> Result<()> {
        (self.read_parts(table, options)).map_err(|error| table.locate(error))
    }

    fn read_parts(&mut self, table: &Table, options: &ListOptions) -> Result<()> {
        let units = self.units.unwrap_or_default();
        let allowances = options.allowances(units)?;
        let (mut grains, mut sets, mut copies) = (Vec::new(), Sets::default(), 0);
        let report =
            List::new(table, options, false, &self.stock_names)?.read(self.units, |record| {
                let grain = Grain::of(record)?;
                let part = part_row::part(record, grain, units, allowances, &mut self.materials)?;
                copies += part.quantity;
                if copies > MAX_COPIES {
                    let fault =
                        Error::past_limit("takes the list", format_args!("{MAX_COPIES} copies"));
                    return Err(record.locate(Role::Quantity, fault));
                }
                if part.quantity == 0 {
                    return Ok(false);
                }
                grains.push(grain);
                self.parts.push(part);
                self.turns_on_roll.push(grain.lies_along_x(record));
                sets.add(record, grain, &self.parts).map(|()| true)
            })?;
        if self.parts.is_empty() {
            return Err(no_parts(&report.skipped));
        }
        self.materials.complete(&mut self.parts);
        respell_sequences(&mut self.parts);
        let (matches, on_matches) = sets.finish(&self.parts, units);
        (self.matches, self.part_lines) = (matches, report.lines);
        self.skipped = report.skipped.into_iter().map(|(_, row)| row).collect();
        self.remark(report.remarks);
        self.remark(grouped(on_matches));
        self.has_bare_sizes = report.has_bare_sizes;
        self.remark(self.remarks_on_parts(&grains, options));
        Ok(())
    }

    fn remarks_on_parts(&self, grains: &[Grain], options: &ListOptions) -> Vec<Diagnostic> {
        let mut remarks = Vec::new();
        if grains.contains(&Grain::Uncertain) {
            let text = "a grain such as `h` or `v` keeps the part as given, with its first size along the stock's length";
            remarks.push(
                Diagnostic::new(Code::Assumed, text)
                    .advise("check that this is what the list means"),
            );
        }
        if options.finished_sizes && self.parts.iter().all(|part| part.banding.is_empty()) {
            let warning =
                Diagnostic::new(Code::Unused, "no part has banding, so nothing is taken off");
            remarks.push(warning.in_setting("finished-sizes"));
        }
        if grains.contains(&Grain::Across) {
            let text = "a part whose grain runs along its second size is turned, so that it runs with the stock's";
            remarks.push(Diagnostic::new(Code::Note, text));
        }
        let mut sequences = self.parts.iter().filter_map(|part| part.sequence.as_ref());
        let mut seen = HashSet::new();
        if sequences.all(|sequence| seen.insert(sequence)) && seen.len() > 1 {
            let text = "no two rows have the same sequence, so the parts may come off in any order";
            let hint = "rows with the same text come off in the order listed; --column sequence= leaves the column unread";
            remarks.push(Diagnostic::new(Code::Assumed, text).suggest("column", hint));
        }
        if self.materials.count() > 1 {
            let text = format!(
                "{} of material and thickness are kept apart",
                counted(self.materials.count(), "kind", "kinds")
            );
            remarks.push(Diagnostic::new(Code::Note, text));
        }
        remarks
    }

    /// Adds a list of stock, with its materials matched to those of the parts. A table of defects
    /// adds those to the stock that is already read.
    ///
    /// # Errors
    ///
    /// As [`Self::read`].
    pub fn read_stock(&mut self, bytes: &[u8], options: &ListOptions) -> Result<()> {
        let opened = open_tables(bytes, options, true)?;
        self.remark(opened.warnings.clone());
        (self.read_stock_table(&opened.table, options))
            .map_err(|error| opened.explain(with_rows(without_remedies(error), &opened.table)))
    }

    pub(crate) fn read_stock_table(&mut self, table: &Table, options: &ListOptions) -> Result<()> {
        if let Some(defects) = DefectTable::of(table).map_err(|error| table.locate(error))? {
            let (units, mark) = (
                self.units.unwrap_or_default(),
                options.mark()?.unwrap_or_default(),
            );
            let note = defects.add_to(&mut self.stock, &self.used_up, units, mark);
            self.remark([note.map_err(|error| table.locate(error))?]);
            return Ok(());
        }
        let (mut stock, mut lines, mut remarks) = (Vec::new(), Vec::new(), Vec::new());
        let mut sheets = DefectRows::default();
        let (units, is_decided) = (self.units.unwrap_or_default(), self.objective.is_some());
        let names = self.materials.shared_names();
        let read = |record: &Record| {
            if stock_row::quantity(record)? == Some(0) {
                self.used_up.extend(record.id().map(String::from));
                sheets.add(record, None, &mut stock)?;
                return Ok(false);
            }
            if self.stock.len() + stock.len() == MAX_STOCK {
                let fault = Error::past_limit("this is", format_args!("{MAX_STOCK} rows of stock"));
                return Err(fault.at_line(record.row.line));
            }
            if record.is_bar && self.objective.is_some_and(|it| it != Objective::Bins) {
                return Ok(false);
            }
            let is_roll = stock_row::is_roll(record)?;
            let usual = if is_roll {
                Objective::Strip
            } else {
                Objective::Bins
            };
            let is_for_rolls = *self.objective.get_or_insert(usual) == Objective::Strip;
            let row = stock_row::stock(record, units, &self.materials, is_for_rolls)?;
            if is_for_rolls && remarks.is_empty() {
                remarks.extend(remarks_on_roll(record, &row, units, is_roll || is_decided));
            }
            if sheets.add(record, Some(row), &mut stock)? == Some(lines.len()) {
                lines.push(record.row.line);
            }
            Ok(true)
        };
        let report =
            List::new(table, options, true, &names).and_then(|list| list.read(self.units, read));
        let report = report.map_err(|error| table.locate(error))?;
        self.stock.append(&mut stock);
        self.stock_lines.append(&mut lines);
        self.remark(report.remarks);
        self.remark(remarks);
        Ok(())
    }

    /// Forgets its stock, and the objective that the stock decided.
    pub(crate) fn clear_stock(&mut self, objective: Option<Objective>) {
        self.stock.clear();
        self.stock_lines.clear();
        self.objective = objective;
    }
}

/// Letter case and spacing tell no sequences apart, so each gets its first spelling.
fn respell_sequences(parts: &mut [Part]) {
    let mut spellings = HashMap::new();
    for text in parts.iter_mut().filter_map(|part| part.sequence.as_mut()) {
        let first = spellings.entry(one_line(text).to_lowercase());
        *text = first.or_insert_with(|| text.clone()).clone();
    }
}

/// What was assumed of a roll that has a length. `is_surely_roll` unless only another row says so.
fn remarks_on_roll(
    record: &Record,
    roll: &Stock,
    units: Units,
    is_surely_roll: bool,
) -> Vec<Diagnostic> {
    let mut remarks = Vec::new();
    if !is_surely_roll {
        let text = "this row is cut as a roll too, since the first row of stock is one";
        let hint = "give that row a length, or confirm it with `--objective strip`";
        remarks.push(
            Diagnostic::new(Code::Assumed, text)
                .at_line(record.row.line)
                .suggest("objective", hint),
        );
    }
    let has_price = roll.cost.is_some_and(|cost| !cost.is_zero());
    if has_price && roll.height.is_some() && stock_row::priced_length(record, units).is_none() {
        let note = Diagnostic::new(
            Code::Note,
            "the price of a roll that has a length is of the whole roll",
        );
        remarks.push(note.advise("a header such as `Price per m` says otherwise"));
    }
    remarks
}

/// A flag holds for the parts too, so one that mends a list of stock may spoil them.
fn without_remedies(error: Error) -> Error {
    error.edit(|it| it.help.remedies.clear())
}

fn no_parts(skipped: &[(Skip, SkippedRow)]) -> Error {
    let last = (skipped.last()).map(|(_, row)| format!(": line {} is {row}", row.line));
    let fault = Error::new(
        Code::Missing,
        format_args!("the list has no parts{}", last.unwrap_or_default()),
    );
    if (skipped.iter()).any(|row| matches!(row.0, Skip::OtherGoods | Skip::OtherType)) {
        return (fault.offer("column", "type="))
            .suggest("column", "--column type= cuts rows of every type");
    }
    fault
}
