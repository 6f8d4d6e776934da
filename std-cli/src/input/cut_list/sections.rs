//! Finds the headers in a file, which may hold several tables.

use super::super::table::{Cell, Rows, Table};
use super::header_row::{Titled, Titles};
use super::likeness::is_figure;
use super::options::Wishes;
use super::role::Role;
use super::title::Fit;
use super::vocabulary::{Language, Term};
use crate::error::{Annotate, Error, Result};
use crate::limits::MAX_TABLES;

/// The first header is among this many rows.
const ROWS_TO_TRY: usize = 50;
/// The cells under the first header that are tried as titles, which bounds the work.
const CELLS_TO_TRY: usize = 200_000;

/// A header, and the rows down to the next.
pub(super) struct Section<'a> {
    pub titles: Titles,
    pub rows: Rows<'a>,
    /// Whether the row above the header calls it stock.
    is_stock: bool,
    /// The line of its title, or else of its header.
    first_line: u32,
}

/// How many columns are understood in the best of the first rows, beyond the one that a wrong
/// separator also gives.
pub(super) fn merit(table: &Table, wishes: &Wishes) -> usize {
    let understood = |titles: Titles| titles.fitting(Fit::Tentative).count();
    first_header(table.all(), wishes).map_or(0, |(_, titles)| understood(titles).saturating_sub(1))
}

/// At least one section. The first lacks a header if the list does.
pub(super) fn sections<'a>(table: &'a Table, wishes: &Wishes) -> Result<Vec<Section<'a>>> {
    let all = table.all();
    let Some(first) = first_header(all, wishes) else {
        return Ok(vec![Section {
            titles: Titles::of(0, std::iter::empty(), wishes),
            rows: all,
            is_stock: false,
            first_line: 0,
        }]);
    };
    let (mut headers, mut budget) = (vec![first], CELLS_TO_TRY);
    let mut sizes = size_columns(&headers[0].1, Fit::Loose);
    for at in headers[0].0 + 1..all.len() {
        let (row, last) = (all.get(at), headers[headers.len() - 1].0);
        if row.cells().len() < 2 || row.cells().any(is_figure) {
            continue;
        }
        let is_again = row
            .cells()
            .map(place_and_text)
            .eq(all.get(last).cells().map(place_and_text));
        if is_again && calls_it_stock(all, at) == calls_it_stock(all, last) {
            continue;
        }
        let Some(left) = budget.checked_sub(row.cells().len()) else {
            break;
        };
        budget = left;
        // By its own words, since columns given by number make a header of any row.
        let own = Titles::of(row.line, row.cells(), &Wishes::default());
        let above = all.get(at - 1);
        let stands_apart = above.line + 1 < row.line || above.cells().len() == 1;
        let is_other_table = stands_apart
            && own.fitting(Fit::Tentative).count() > 1
            && (sizes.is_empty() || sizes.iter().any(|&column| row.cell(column).is_some()));
        let has_sizes = own.sides(Fit::OtherKind) > 1
            || own.fitting(Fit::Tentative).count() > 1
                && own.fitting(Fit::OtherKind).any(|it| it.1 == Role::Size);
        // In Markdown, the line under a header has no cells.
        let is_ruled = table.separator == Some(b'|')
            && stands_apart
            && at + 1 < all.len()
            && all.get(at + 1).line == row.line + 2;
        if is_again || is_other_table || is_ruled || has_sizes {
            let titles = Titles::of(row.line, row.cells(), wishes);
            sizes = size_columns(&titles, Fit::Loose);
            headers.push((at, titles));
        }
        if headers.len() > MAX_TABLES {
            return Err(
                Error::past_limit("the list is", format_args!("{MAX_TABLES} tables"))
                    .at_line(row.line),
            );
        }
    }
    let ends: Vec<_> = (headers.iter().skip(1).map(|header| header.0))
        .chain([all.len()])
        .collect();
    let section = |((at, mut titles), end): ((usize, Titles), usize)| {
        let has_units = at + 1 < end && titles.take_units(all.get(at + 1));

        Section {
            rows: all.slice(at + 1 + usize::from(has_units)..end),
            is_stock: calls_it_stock(all, at),
            first_line: all.get(at - usize::from(title(all, at).is_some())).line,
            titles,
        }
    };
    Ok(headers.into_iter().zip(ends).map(section).collect())
}

/// The tables of parts and those of stock, if the file has both.
pub(super) fn parts_and_stock(table: &Table, wishes: &Wishes) -> Result<Option<[Table; 2]>> {
    let sections = sections(table, wishes)?;
    let has = |is_stock| {
        let has_sizes = |section: &Section| !size_columns(&section.titles, Fit::Loose).is_empty();
        (sections.iter()).any(|section| section.is_stock == is_stock && has_sizes(section))
    };
    if !has(true) || !has(false) {
        return Ok(None);
    }
    let mut tables = [table.emptied(), table.emptied()];
    for row in table.rows() {
        let above = sections.partition_point(|section| section.first_line <= row.line);
        let stock = sections[..above].last().filter(|section| section.is_stock);
        if stock.is_some_and(|stock| stock.first_line == row.line) {
            continue;
        }
        for cell in row.cells() {
            tables[usize::from(stock.is_some())].put(cell)?;
        }
    }
    Ok(Some(tables))
}

/// Whether a title, or a worksheet's name, says stock and nothing else.
pub(super) fn is_title_of_stock(text: &str) -> bool {
    let words = Language::default().words(text);
    words.iter().any(|word| word.is(Term::Stock))
        && (words.iter()).all(|word| word.among(&[Term::Stock, Term::Filler]).is_some())
}

fn title<'a>(all: Rows<'a>, header: usize) -> Option<&'a str> {
    all.get(header.checked_sub(1)?).only_cell()
}

fn calls_it_stock(all: Rows, header: usize) -> bool {
    title(all, header).is_some_and(is_title_of_stock)
}

/// The first row with two sizes, or with quantities and less certain sizes, or else the row that is understood best.
fn first_header(all: Rows, wishes: &Wishes) -> Option<(usize, Titles)> {
    let mut best: Option<(_, usize, Titles)> = None;
    let mut has_seen_lengths = false;
    for (at, row) in all.iter().take(ROWS_TO_TRY).enumerate() {
        let titles = Titles::of(row.line, row.cells(), wishes);
        let understood = titles.fitting(Fit::Loose).count();
        // Columns that are given by number are found in every row, be it a remark or a part.
        let is_title = |&column: &usize| row.cell(column).is_some_and(|cell| !is_figure(cell));
        let least = if row.cells().any(is_figure) { 2 } else { 1 };
        if understood < least || !size_columns(&titles, Fit::Given).iter().all(is_title) {
            continue;
        }
        if titles.sides(Fit::OtherKind) > 1 {
            return Some((at, with_upper_titles(all, at, wishes).unwrap_or(titles)));
        }
        let heads_figure =
            |index| at + 1 < all.len() && all.get(at + 1).cell(index).is_some_and(is_figure);
        let has_length =
            |(column, role): (&Titled, Role)| role == Role::Length && heads_figure(column.index);
        let heads_lengths = understood > 1
            && !row.cells().any(is_figure)
            && titles.fitting(Fit::OtherKind).any(has_length);
        let has_quantities = titles
            .fitting(Fit::Qualified)
            .any(|it| it.1 == Role::Quantity);
        let sizes = size_columns(&titles, Fit::Loose);
        let heads_sizes =
            !row.cells().any(is_figure) && sizes.iter().filter(|&&it| heads_figure(it)).count() > 1;
        if has_quantities
            && (heads_sizes && titles.sides(Fit::Given) == 0
                || heads_lengths && wishes.shared_names.has_bars)
        {
            return Some((at, titles));
        }
        // Of several tables of lengths, the first is wanted.
        if heads_lengths && std::mem::replace(&mut has_seen_lengths, true) {
            continue;
        }
        let rank = (!sizes.is_empty(), understood);
        if best.as_ref().is_none_or(|best| rank > best.0) {
            best = Some((rank, at, titles));
        }
    }
    best.map(|(_, at, titles)| (at, titles))
}

/// A header of two rows, as where `Size` spans `Length` and `Width`: the upper fills the gaps.
fn with_upper_titles(all: Rows, at: usize, wishes: &Wishes) -> Option<Titles> {
    let (upper, row) = (all.get(at.checked_sub(1)?), all.get(at));
    let titles = Titles::of(upper.line, upper.cells(), &Wishes::default());
    let is_header = upper.line + 1 == row.line
        && titles.fitting(Fit::Qualified).count() > 1
        && !upper.cells().any(is_figure);
    let gaps = upper.cells().filter(|cell| row.cell(cell.column).is_none());
    is_header.then(|| Titles::of(row.line, row.cells().chain(gaps), wishes))
}

fn size_columns(titles: &Titles, least: Fit) -> Vec<usize> {
    let sizes = (titles.fitting(least)).filter(|(_, role)| role.is_side() || *role == Role::Size);
    sizes.map(|(column, _)| column.index).collect()
}

fn place_and_text<'a>(cell: Cell<'a>) -> (usize, &'a str) {
    (cell.column, cell.text)
}
