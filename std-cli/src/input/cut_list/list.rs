//! A list with its headers found and its habits settled.

use super::super::length::has_fraction;
use super::super::number::{Mark, mark_shown};
use super::super::table::{Row, Rows, Table};
use super::ListOptions;
use super::banding::has_thickness_alone;
use super::header::Header;
use super::likeness::is_material;
use super::options::Wishes;
use super::record::{Habits, Record};
use super::role::Role;
use super::sections::sections;
use super::sizes::TIMES;
use super::skip::Skip;
use super::title::Fit;
use super::unread::Unread;
use super::vocabulary::Term;
use crate::error::{Annotate, Code, Diagnostic, Error, Result};
use crate::model::{Named, SkippedRow, Units};
use crate::wording::counted;

/// Skipped rows past this many are counted and not named.
const MOST_WARNINGS: usize = 1000;

/// What came of reading a list.
#[derive(Default)]
pub(super) struct Report {
    /// Notes and warnings.
    pub remarks: Vec<Diagnostic>,
    /// The line of each row that was read.
    pub lines: Vec<u32>,
    /// Each row that was not.
    pub skipped: Vec<(Skip, SkippedRow)>,
}

impl Report {
    fn skip(&mut self, row: Row, reason: Skip) {
        self.skipped.push(reason.of(row));
        if let Some((_, skipped)) = self
            .skipped
            .last()
            .filter(|_| self.remarks.len() < MOST_WARNINGS)
        {
            self.add(Diagnostic::new(Code::SkippedRow, skipped).at_line(row.line));
        } else if self.remarks.len() == MOST_WARNINGS {
            self.add(Diagnostic::new(
                Code::SkippedRow,
                "skipped more rows, which are not named",
            ));
        }
    }

    fn add(&mut self, remark: Diagnostic) {
        self.remarks.push(remark);
    }
}

pub(super) struct List<'a> {
    /// Those that are read. The first is the list's own.
    tables: Vec<(Header, Rows<'a>)>,
    wishes: Wishes,
    habits: Habits,
    report: Report,
}

impl<'a> List<'a> {
    pub fn new(table: &'a Table, options: &ListOptions, is_stock: bool) -> Result<Self> {
        let (wishes, mut report) = (options.wishes(is_stock)?, Report::default());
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
                Some((first, _)) if fault.is_ok() && shape(first) == shape(&header) => {
                    report.add(
                        Diagnostic::new(
                            Code::Assumed,
                            "another table starts here, and is read too",
                        )
                        .at_line(line),
                    );
                }
                Some(_) => {
                    report
                        .skipped
                        .extend(rows.iter().map(|row| Skip::OtherTable.of(row)));
                    let rows = counted(rows.len(), "row", "rows");
                    let text = format!(
                        "skipped this table of {rows}, whose columns are not those of the first"
                    );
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
        };
        list.habits = habits;
        if habits.mark == Mark::Comma {
            list.report
                .add(Diagnostic::new(Code::Note, "a comma is the decimal mark"));
        }
        Ok(list)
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
    /// for a row that asks for no copies.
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
            let mut kept = Vec::new();
            for mut record in records(header, *rows, self.habits) {
                let above = headings.partition_point(|heading| heading.0 < record.row.line);
                record.heading = headings[..above].last().map(|heading| heading.1);
                if let Some(reason) = record.reason_to_skip()? {
                    report.skip(record.row, reason);
                    continue;
                }
                match read(&record)? {
                    true => kept.push(record),
                    // A rack keeps such rows as its record of what was cut.
                    false if self.wishes.is_stock => {
                        used_up += 1;
                        continue;
                    }
                    false => report.skip(record.row, Skip::NoCopies),
                }
                for role in header.sides() {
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
            let unread = Unread {
                header,
                rows: *rows,
                records: &kept,
                wishes: &self.wishes,
            };
            doubts.extend(
                unread
                    .warnings()
                    .chain(guesses(header, &self.wishes, self.habits)),
            );
        }
        if let (None, Some(own), Some((record, role))) = (units, foreign, bare) {
            let fault = format!("has no unit, and other sizes have `{}`", own.name());
            let fault =
                Error::new(Code::Ambiguous, fault).suggest("units", "say which with --units");
            return Err(record.locate(role, fault));
        }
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
    })
}

/// What two tables of the same things have in common. A report may list its parts once with their
/// quantities and again one by one, and then its sheets.
fn shape(header: &Header) -> impl PartialEq {
    let shares_cells = header.columns.iter().any(|column| column.piece.is_some());
    (
        header.axes,
        shares_cells,
        header.column(Role::Quantity).is_some(),
    )
}

/// The rows that name a material for those under them, if a list without a column for it has
/// several.
fn material_headings<'a>(tables: &[(Header, Rows<'a>)], wishes: &Wishes) -> Vec<(u32, &'a str)> {
    let (first, rows) = &tables[0];
    let has_column = |(header, _): &(Header, Rows)| header.column(Role::Material).is_some();
    if tables.iter().any(has_column) || wishes.mappings.unread.contains(&Role::Material) {
        return Vec::new();
    }
    let heading = |row: Row<'a>| {
        let text = row
            .only_cell()?
            .trim_matches(['#', ':', ' ', '*', '-', '=']);
        let is_short = text.split_whitespace().count() <= 6;
        (is_short && is_material(text, first.language)).then_some((row.line, text))
    };
    let mut headings: Vec<_> = rows.table().rows().filter_map(heading).collect();
    // A title, such as `Oak bookcase`, heads no rows of its own.
    let above = headings.partition_point(|heading| heading.0 < first.line);
    let starts_table = rows.iter().next().is_some_and(|row| heading(row).is_some());
    headings.drain(..above.saturating_sub(usize::from(!starts_table)));
    let last_row = rows
        .table()
        .rows()
        .filter(|row| row.cells().len() > 1)
        .last();
    headings.retain(|heading| last_row.is_some_and(|row| heading.0 < row.line));
    if headings.len() < 2 {
        headings.clear();
    }
    headings
}

/// Readings of a header that the user should check.
fn guesses(header: &Header, wishes: &Wishes, habits: Habits) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let sides = header.sides().filter_map(|role| header.column(role));
    for column in sides.filter(|column| column.fit == Fit::Loose) {
        let field = column.piece.map_or(column.role, |_| Role::Size).name();
        let text = format!("is read as the {field}, though it has words that are unknown");
        let hint = format!(
            "check its unit, and confirm it with --column {field}={}",
            column.index + 1
        );
        warnings.push(
            Diagnostic::new(Code::Assumed, text)
                .about(&column.title)
                .suggest("column", hint),
        );
    }
    warnings.dedup();
    let lacks = |role| header.column(role).is_none() && !wishes.mappings.unread.contains(&role);
    if lacks(Role::Quantity) && !wishes.is_stock {
        let text = "there is no column of quantities, so each row is one copy";
        warnings.push(
            Diagnostic::new(Code::Assumed, text)
                .suggest("column", "--column quantity=HEADER names one"),
        );
    }
    if wishes.finished_sizes && habits.has_band_thicknesses {
        let text = "a number alone in a column of banding is taken as the band's thickness";
        warnings.push(Diagnostic::new(Code::Assumed, text));
    }
    warnings
}
