//! A list with its headers found and its habits settled.

use super::super::length::has_fraction;
use super::super::number::{Mark, mark_shown};
use super::super::section::TIMES;
use super::super::table::{Rows, Table};
use super::ListOptions;
use super::assemblies::Assemblies;
use super::banding::has_thickness_alone;
use super::bar_row;
use super::guesses::{doubts_of_bars, guesses};
use super::header::Header;
use super::headings::material_headings;
use super::model_axes;
use super::options::Wishes;
use super::record::{Habits, Record};
use super::report::{Report, grouped};
use super::role::Role;
use super::sections::sections;
use super::shared_names::SharedNames;
use super::skip::Skip;
use super::stock_row;
use super::unread::Unread;
use super::vocabulary::{Term, fold};
use crate::error::{Annotate, Code, Diagnostic, Error, Result};
use crate::model::{Named, Units};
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
        titles.for_each(|row| report.skip(row, Skip::AboveHeader));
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
        let mut list = Self {
            tables,
            wishes,
            habits: Habits::default(),
            report,
        };
        let habits = Habits {
            mark: match options.decimal.as_deref() {
                None => list.find_mark(table.separator == Some(b';')),
                Some("comma") => Mark::Comma,
                Some("point") => Mark::Point,
                Some(other) => {
                    return Err(Error::input("must be `point` or `comma`")
                        .about(other)
                        .in_setting("decimal"));
                }
            },
            has_sheet_goods: list
                .records()
                .any(|record| record.goods() == Some(Term::SheetGoods)),
            has_band_thicknesses: list.records().any(|record| has_thickness_alone(&record)),
            has_grain_axes: list
                .records()
                .any(|record| matches!(record.text(Role::Grain), Some("x" | "X"))),
            has_hash_names: {
                let firsts = list.records().filter(Record::has_figures);
                let firsts = firsts.filter_map(|record| record.row.cell(0));
                let balance = firsts.map(|it| if it.text.starts_with('#') { 1 } else { -1 });
                balance.sum::<i64>() > 0
            },
        };
        list.habits = habits;
        if habits.mark == Mark::Comma {
            list.report
                .add(Diagnostic::new(Code::Note, "a comma is the decimal mark"));
        }
        Ok(list)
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

    /// The mark that the list's own numbers prove.
    fn find_mark(&self, has_semicolons: bool) -> Mark {
        let (mut point, mut comma) = (false, false);
        let (mut has_thousands, mut has_hundreds) = (false, false);
        for record in self.records() {
            let is_numeric = |role: Role| {
                role.is_dimension() || matches!(role, Role::Quantity | Role::Value | Role::Cost)
            };
            for column in record
                .header
                .columns
                .iter()
                .filter(|column| is_numeric(column.role))
            {
                let is_number = record.cell(column.role).is_some_and(|cell| cell.is_number);
                for text in record.spanned(column).split(TIMES).map(str::trim) {
                    let shown = mark_shown(text).filter(|_| !is_number);
                    point |= shown == Some(Mark::Point);
                    comma |= shown == Some(Mark::Comma);
                    has_thousands |= shown.is_none() && text.find('.') == Some(1);
                    has_hundreds |= text.bytes().take_while(u8::is_ascii_digit).count() > 2;
                }
            }
        }
        // A 1.200 beside a 560 is more likely 1200 than a sliver.
        let is_doubtful = has_semicolons || has_thousands && has_hundreds;
        match (point, comma) {
            (true, false) => Mark::Point,
            (false, true) => Mark::Comma,
            (false, false) if !is_doubtful => Mark::LikelyPoint,
            _ => Mark::Unknown,
        }
    }

    /// Reads every row that is a part or a sheet, and warns of each other one. `read` gives `false`
    /// for a row that asks for no copies, and for a bar that the job cannot use.
    pub fn read(
        self,
        units: Option<Units>,
        mut read: impl FnMut(&Record) -> Result<bool>,
    ) -> Result<Report> {
        let (mut report, mut doubts) = (self.report, Vec::new());
        let (mut bare, mut foreign, mut has_fractions) = (None, None, false);
        let headings = material_headings(&self.tables, &self.wishes);
        let mut used_up = 0;
        for (header, rows) in &self.tables {
            let (mut kept, mut wanted) = (Vec::new(), Vec::new());
            let (mut assemblies, mut is_at_top) = (Assemblies::new(header, *rows), true);
            for mut record in records(header, *rows, self.habits) {
                let above = headings.partition_point(|heading| heading.0 <= record.row.line);
                let heading = headings[..above].last();
                record.heading = heading.map(|heading| &*heading.1);
                record.is_bar = bar_row::is_bar(&record, &self.wishes, units.unwrap_or_default());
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
                for role in header.sides().chain([Role::BarLength]) {
                    match record.written(role)?.map(|written| written.units) {
                        Some(None) => {
                            bare = bare.or(Some((record, role)));
                            has_fractions |= record.text(role).is_some_and(has_fraction);
                        }
                        Some(Some(own)) if own != units.unwrap_or_default() => foreign = Some(own),
                        _ => {}
                    }
                }
            }
            report
                .lines
                .extend(kept.iter().map(|record| record.row.line));
            doubts.extend(doubts_of_bars(&kept, &self.wishes));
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
        if let (None, Some(own), Some((record, role))) = (units, foreign, bare) {
            let fault = format!("has no unit, and other sizes have `{}`", own.name());
            let fault =
                Error::new(Code::Ambiguous, fault).suggest("units", "say which with --units");
            return Err(record.locate(role, fault));
        }
        report.has_bare_sizes = bare.is_some() && !has_fractions;
        report.warn_of_skipped();
        if has_fractions && units.is_none() {
            let doubt = Diagnostic::new(
                Code::Assumed,
                "sizes with fractions but no unit are read as mm",
            );
            doubts.push(doubt.suggest("units", "--units in reads them as inches"));
        }
        let units = units.unwrap_or_default().name();
        report.add(match foreign.map(Units::name) {
            Some(own) => {
                let text = format!(
                    "sizes in {own} are converted to {units}, the unit of all other lengths"
                );
                Diagnostic::new(Code::Note, text)
                    .suggest("units", format_args!("`--units {own}` keeps them"))
            }
            None => Diagnostic::new(Code::Note, format_args!("lengths are in {units}")),
        });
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
    let title_of_names = |header: &Header| Some(fold(&header.column(Role::Name)?.title));
    has_quantities(first) == has_quantities(other)
        && (sizes(first) == sizes(other) || title_of_names(first) == title_of_names(other))
}
