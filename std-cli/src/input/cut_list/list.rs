//! A list with its headers found and its habits settled.

use std::mem::take;

use super::super::number::Mark;
use super::super::table::{Rows, Table};
use super::ListOptions;
use super::assemblies::Assemblies;
use super::bar_row;
use super::column::Column;
use super::guesses::{doubt_of_names, doubts_of_bars, guesses};
use super::habits::find_habits;
use super::header::Header;
use super::headings::material_headings;
use super::likeness::is_figure;
use super::model_axes;
use super::options::Wishes;
use super::record::{Habits, Record};
use super::report::{Report, grouped};
use super::role::Role;
use super::sections::sections;
use super::shared_names::SharedNames;
use super::skip::Skip;
use super::stock_row;
use super::units_seen::UnitsSeen;
use super::unread::Unread;
use super::vocabulary::fold;
use crate::error::{Annotate, Code, Diagnostic, Result};
use crate::model::Units;
use crate::wording::counted;

pub(super) struct List<'a> {
    /// Those that are read. The first is the list's own.
    tables: Vec<(Header, Rows<'a>)>,
    wishes: Wishes,
    habits: Habits,
    report: Report,
}

impl<'a> List<'a> {
    pub fn new(
        table: &'a Table,
        options: &ListOptions,
        is_stock: bool,
        shared_names: &SharedNames,
    ) -> Result<Self> {
        let (mut wishes, mut report) = (options.wishes(is_stock)?, Report::default());
        wishes.shared_names = shared_names.clone();
        let mut tables: Vec<(Header, Rows)> = Vec::new();
        let sections = sections(table, &wishes)?;
        let titles = table
            .rows()
            .take_while(|row| row.line < sections[0].titles.line);
        for row in titles {
            let has_numbers = row.cells().filter(|&cell| is_figure(cell)).count() > 1;
            report.skip(
                row,
                if has_numbers {
                    Skip::TableAbove
                } else {
                    Skip::AboveHeader
                },
            );
        }
        for section in &sections {
            let (header, fault) = Header::new(&section.titles, section.rows, &wishes);
            let (line, rows) = (header.line, section.rows);
            match tables.first() {
                None => fault?,
                Some((first, _))
                    if fault.is_ok()
                        && (header.axes.1.is_some()
                            || first.axes.1.is_none()
                            || wishes.may_have_bars())
                        && lists_the_same(first, &header) =>
                {
                    report.add(
                        Diagnostic::new(
                            Code::Assumed,
                            "another table starts here, and is read too",
                        )
                        .at_line(line),
                    );
                }
                Some(_) => {
                    report.has_lumber |= header.column(Role::Length).is_some()
                        && header.column(Role::Quantity).is_some()
                        && header.columns.iter().filter(|it| it.role.is_side()).count() == 1;
                    report
                        .skipped
                        .extend(rows.iter().map(|row| Skip::OtherTable.of(row)));
                    let text = "skipped this table, whose columns are not those of the first";
                    let warning = Diagnostic::new(Code::Unused, text).at_line(line);
                    report.add(warning.advise("to read it, save it as a file of its own"));
                    continue;
                }
            }
            report.add(Diagnostic::new(Code::Note, header.describe()));
            tables.push((header, rows));
        }
        let all =
            || (tables.iter()).flat_map(|(header, rows)| records(header, *rows, Habits::default()));
        let habits = find_habits(all, table, options)?;
        if habits.mark == Mark::Comma {
            report.add(Diagnostic::new(Code::Note, "a comma is the decimal mark"));
        }
        Ok(Self {
            tables,
            wishes,
            habits,
            report,
        })
    }

    pub fn wishes(&self) -> &Wishes {
        &self.wishes
    }

    /// That of each table that is read.
    pub fn headers(&self) -> impl Iterator<Item = &Header> {
        self.tables.iter().map(|table| &table.0)
    }

    pub fn mark(&self) -> Mark {
        self.habits.mark
    }

    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        (self.tables.iter()).flat_map(|(header, rows)| records(header, *rows, self.habits))
    }

    /// The rows of one table that are parts or stock. The others go to the report.
    fn wanted<'b>(
        &self,
        header: &'b Header,
        rows: Rows<'b>,
        headings: &'b [(u32, String)],
        units: Units,
        report: &mut Report,
    ) -> Result<Vec<Record<'b>>> {
        let mut wanted = Vec::new();
        let (mut assemblies, mut is_at_top) = (Assemblies::new(header, rows), true);
        for mut record in records(header, rows, self.habits) {
            let above = headings.partition_point(|heading| heading.0 <= record.row.line);
            let heading = headings[..above].last();
            record.heading = heading.map(|heading| &*heading.1);
            record.is_bar = bar_row::is_bar(&record, &self.wishes, units);
            let reason = match assemblies.multiplier(&record)? {
                _ if heading.is_some_and(|it| it.0 == record.row.line) => Some(Skip::Heading),
                _ if is_at_top && record.continues_header() => Some(Skip::UnderHeader),
                None => Some(Skip::Assembly),
                Some(multiplier) => {
                    record.multiplier = multiplier;
                    record.reason_to_skip()?
                }
            };
            is_at_top = is_at_top && !record.has_figures();
            let lacks_bars =
                record.is_bar && header.axes.1.is_some() && !self.wishes.may_have_bars();
            report.has_lumber |= lacks_bars && reason.is_none();
            match reason.or(lacks_bars.then_some(Skip::OtherGoods)) {
                Some(reason) => report.skip(record.row, reason),
                None => wanted.push(record),
            }
        }
        Ok(wanted)
    }

    /// Reads every row that is a part or a sheet, and warns of each other one. `read` gives `false`
    /// for a row that asks for no copies, and for a bar that the job cannot use.
    pub fn read(
        mut self,
        units: Option<Units>,
        mut read: impl FnMut(&Record) -> Result<bool>,
    ) -> Result<Report> {
        let (mut report, mut doubts) = (take(&mut self.report), Vec::new());
        let mut seen = UnitsSeen::default();
        let headings = material_headings(&self.tables, &self.wishes);
        let mut used_up = 0;
        for (header, rows) in &self.tables {
            let mut kept = Vec::new();
            let mut wanted = self.wanted(
                header,
                *rows,
                &headings,
                units.unwrap_or_default(),
                &mut report,
            )?;
            if !self.wishes.is_stock {
                doubts.extend(model_axes::settle(&mut wanted, units.unwrap_or_default()));
            }
            for record in wanted {
                match read(&record)? {
                    true => kept.push(record),
                    false if self.wishes.is_stock && stock_row::quantity(&record)? != Some(0) => {
                        report.skip(record.row, Skip::OtherGoods);
                    }
                    // A rack keeps such rows as its record of what was cut.
                    false if self.wishes.is_stock => {
                        used_up += 1;
                        continue;
                    }
                    false => report.skip(record.row, Skip::NoCopies),
                }
                seen.add(record, units)?;
            }
            report
                .lines
                .extend(kept.iter().map(|record| record.row.line));
            doubts.extend(doubts_of_bars(&kept, &self.wishes));
            doubts.extend(doubt_of_names(&kept, &self.wishes));
            let unread = Unread {
                header,
                rows: *rows,
                records: &kept,
                wishes: &self.wishes,
            };
            doubts.extend(unread.warnings().into_iter().chain(guesses(
                header,
                &self.wishes,
                self.habits,
            )));
        }
        report.warn_of_skipped();
        seen.report(units, &mut report, &mut doubts)?;
        if report.has_lumber && !self.wishes.may_have_bars() {
            let note = Diagnostic::new(
                Code::Note,
                "the list has lumber or profiles, and the job has no bars",
            );
            report.add(note.suggest(
                "bar",
                "--bar LENGTH, or bars in the list of --stock, plans them too",
            ));
        }
        if used_up > 0 {
            let text = format!(
                "{} a quantity of 0",
                counted(used_up, "row has", "rows have")
            );
            report.add(Diagnostic::new(Code::Note, text));
        }
        if let Some(&(line, _)) = headings.first() {
            let text = "headings such as this one are taken as the material of the rows under them";
            let doubt = Diagnostic::new(Code::Assumed, text).at_line(line);
            doubts.push(doubt.suggest("column", "--column material= ignores them"));
        }
        if !report.lines.is_empty() {
            report.remarks.append(&mut doubts);
        }
        report.remarks = grouped(report.remarks);
        Ok(report)
    }
}

fn records<'a>(
    header: &'a Header,
    rows: Rows<'a>,
    habits: Habits,
) -> impl Iterator<Item = Record<'a>> {
    rows.iter().map(move |row| Record {
        row,
        header,
        habits,
        heading: None,
        thinnest: None,
        multiplier: 1,
        is_bar: false,
    })
}

/// Whether a further table has more of the first one's things. A report may list its parts once with
/// their quantities and again one by one, and then its sheets.
fn lists_the_same(first: &Header, other: &Header) -> bool {
    let has_quantities = |header: &Header| header.column(Role::Quantity).is_some();
    let sizes = |header: &Header| {
        let shares_cells = header.columns.iter().any(|column| column.piece.is_some());
        (header.axes, shares_cells)
    };
    let is_shared = |own: &&Column| {
        (first.columns.iter()).any(|it| it.role == own.role && fold(&it.title) == fold(&own.title))
    };
    let shared: Vec<_> = other.columns.iter().filter(is_shared).collect();
    let is_alike = shared.iter().any(|column| column.role == Role::Name)
        || 2 * shared.len() > other.columns.len();
    has_quantities(first) == has_quantities(other) && (sizes(first) == sizes(other) || is_alike)
}
