//! The columns whose titles, with a look at their cells, let them be read.

use super::super::length::Written;
use super::super::number::Mark;
use super::super::section::find_section;
use super::super::table::{Cell, Row, Rows};
use super::column::Column;
use super::header_row::{Titled, Titles};
use super::likeness::{SAMPLE_ROWS, THICKEST_SHEET, WIDEST_SECTION, is_figure, looks_like};
use super::options::Wishes;
use super::role::Role;
use super::sizes::{Piece, cell_length};
use super::title::{Fit, Meaning};
use crate::model::Units;

/// Every column that could be read.
pub(super) fn candidates(titles: &Titles, rows: Rows, wishes: &Wishes) -> Vec<Column> {
    let (mut sure, mut spare) = (Vec::new(), Vec::new());
    for titled in &titles.columns {
        let Meaning::Field(role, fit, order) = titled.meaning else {
            continue;
        };
        let is_declined = |role| fit != Fit::Given && wishes.mappings.unread.contains(&role);
        if !role.applies(wishes.is_stock) || is_declined(role) {
            continue;
        }
        let column = |role, piece| Column {
            piece,
            order: order + usize::from(Option::is_some(&piece)),
            ..Column::new(titled, role, fit)
        };
        let cells_agree = || looks_like(role, rows, titled, titles.language);
        let side = (titled.first_side).or(wishes.may_have_bars().then_some(Role::Length));
        let has_lengths =
            || cells(titled, rows).any(|cell| cell_length(cell.text, Mark::Point).is_ok());
        match (role, fit) {
            (Role::Section, _) if !wishes.may_have_bars() && !is_of_lengths(titles) => {}
            (Role::Size, _) if wishes.may_have_bars() && is_section(titled, titles, rows) => {
                sure.push(column(Role::Section, None));
            }
            (Role::Size, _)
                if fit != Fit::Given
                    && side.is_some()
                    && has_single_sizes(titled, titles, rows) =>
            {
                spare.push((fit, Vec::from_iter(side.map(|side| column(side, None)))));
            }
            (Role::Size, _) => {
                let has_own = |role| titles.fitting(Fit::OtherKind).any(|own| own.1 == role);
                let is_wanted =
                    |role| !is_declined(role) && (role != Role::Thickness || !has_own(role));
                let pieces = Piece::all(&titled.dimensions).filter(|piece| is_wanted(piece.0));
                let columns = pieces
                    .map(|(role, piece)| column(role, Some(piece)))
                    .collect();
                spare.push((fit, columns));
            }
            // `Node B` is no width.
            (_, Fit::Loose) if role.is_side() && rows.len() > 0 && !has_lengths() => {}
            (_, Fit::Tentative | Fit::Loose) if role.is_side() => {
                spare.push((fit, vec![column(role, None)]));
            }
            (Role::Thickness, Fit::Tentative) if is_side(titled, titles, rows) => {
                let has_width = titles.fitting(Fit::Loose).any(|it| it.1 == Role::Width);
                let side = if has_width { Role::Height } else { Role::Width };
                spare.push((fit, vec![column(side, None)]));
            }
            (Role::Thickness, Fit::Tentative) if is_third_axis(titled, titles, rows) => {
                sure.push(column(role, None));
            }
            // Beside a `Stack`, numbers under `Sequence` may be the places in that stack.
            (Role::Sequence, Fit::Tentative) if has_numbered_sequences(titles, rows) => {
                sure.push(Column::new(titled, role, Fit::Plain));
            }
            // Numbers cannot show that they are quantities.
            (Role::Quantity, Fit::Tentative) => {}
            (Role::MaterialType, Fit::Loose) | (_, Fit::Tentative) | (Role::Match, Fit::Plain) => {
                sure.extend(cells_agree().then(|| column(role, None)));
            }
            (_, Fit::Loose) => {}
            _ => sure.push(column(role, None)),
        }
    }
    // Less likely sizes are read only for want of others.
    spare.sort_by_key(|spare| spare.0);
    for (fit, columns) in spare {
        let mut sides = sure
            .iter()
            .map(|column| column.role)
            .filter(|role| role.is_side());
        let first = sides.next();
        if fit == Fit::Given || sides.all(|side| Some(side) == first) {
            sure.extend(columns);
        }
    }
    if let [only] = &mut Vec::from_iter(
        sure.iter_mut()
            .filter(|it| it.role.is_side() || it.role == Role::BarLength),
    )[..]
        && only.role == Role::BarLength
    {
        only.role = Role::Length;
    }
    set_bar_lengths_apart(&mut sure, rows);
    drop_empty_rivals(&mut sure, rows);
    sure
}

fn cells<'a>(titled: &Titled, rows: Rows<'a>) -> impl Iterator<Item = Cell<'a>> {
    (rows.iter().take(SAMPLE_ROWS)).filter_map(|row| row.cell(titled.index))
}

fn has_numbered_sequences(titles: &Titles, rows: Rows) -> bool {
    let is_numbered = |titled| cells(titled, rows).all(|cell| cell.text.parse::<u64>().is_ok());
    (titles.fitting(Fit::Plain)).any(|(titled, role)| role == Role::Sequence && is_numbered(titled))
}

/// Whether a length is the only side that has a column of its own.
fn is_of_lengths(titles: &Titles) -> bool {
    titles.sides(Fit::OtherKind) == 1
        && titles
            .fitting(Fit::OtherKind)
            .any(|it| it.1 == Role::Length)
}

/// Whether a column of sizes beside the lengths has those across a bar, as `2x4` does.
fn is_section(titled: &Titled, titles: &Titles, rows: Rows) -> bool {
    let is_small =
        |size: &Written| size.or_in(titled.unit).in_units(Units::Millimetres) <= WIDEST_SECTION;
    let is_section =
        |cell: Cell| find_section(cell.text).is_none_or(|it| it.1.iter().all(is_small));
    is_of_lengths(titles) && cells(titled, rows).all(is_section)
}

/// Whether a title such as `Width / Length` offers two names for one size.
fn has_single_sizes(titled: &Titled, titles: &Titles, rows: Rows) -> bool {
    let runs_on = titles.columns.iter().all(|it| it.index != titled.index + 1)
        && (rows.iter().take(SAMPLE_ROWS)).any(|row| row.cell(titled.index + 1).is_some());
    let figures = cells(titled, rows).filter(|&cell| is_figure(cell));
    let (single, other): (Vec<_>, Vec<_>) =
        figures.partition(|cell| cell_length(cell.text, Mark::Point).is_ok());
    !runs_on && !single.is_empty() && !other.iter().any(|it| find_section(it.text).is_some())
}

/// A list may have a `Length` that only its bars fill, beside two other sizes for its sheets.
fn set_bar_lengths_apart(found: &mut [Column], rows: Rows) {
    let of = |role| found.iter().filter(move |column| column.role == role);
    let is_filled = |column: &Column, row: Row| row.cell(column.index).is_some_and(is_figure);
    let has_width = |row| of(Role::Width).any(|width| is_filled(width, row));
    let is_for_bars = |column: &Column| {
        let mut filled = rows.iter().filter(|&row| is_filled(column, row)).peekable();
        column.role == Role::Length
            && column.piece.is_none()
            && filled.peek().is_some()
            && !filled.any(has_width)
    };
    let has_sheet_sizes =
        of(Role::Width).next().is_some() && of(Role::Length).count() + of(Role::Height).count() > 1;
    if has_sheet_sizes && let Some(place) = found.iter().position(is_for_bars) {
        found[place].role = Role::BarLength;
    }
}

/// Whether a `Depth` is the second size of the parts, as it is of a shelf.
fn is_side(depth: &Titled, titles: &Titles, rows: Rows) -> bool {
    titles.sides(Fit::Loose) == 1
        && (titles
            .fitting(Fit::OtherKind)
            .any(|it| it.1 == Role::Thickness)
            || !looks_like(Role::Thickness, rows, depth, titles.language))
}

/// Whether a `Depth` is one of three sizes, of which each row has one that could be a thickness.
fn is_third_axis(depth: &Titled, titles: &Titles, rows: Rows) -> bool {
    let sides = titles.fitting(Fit::OtherKind).filter(|it| it.1.is_side());
    let columns: Vec<_> = sides.map(|it| it.0).chain([depth]).collect();
    let least = rows.iter().take(SAMPLE_ROWS).filter_map(|row| {
        let size = |column: &&Titled| {
            let written = cell_length(row.cell(column.index)?.text, Mark::Point).ok()?;
            Some(written.or_in(column.unit).in_units(Units::Millimetres))
        };
        columns.iter().map(size).min().flatten()
    });
    let (thin, thick): (Vec<_>, Vec<_>) = least.partition(|&size| size <= THICKEST_SHEET);
    columns.len() == 3 && thin.len() > thick.len()
}

/// An export may leave the likelier of two columns for a size empty.
fn drop_empty_rivals(found: &mut Vec<Column>, rows: Rows) {
    let all = found.clone();
    let is_filled = |column: &Column| {
        let is_partner = |other: &&Column| other.role.is_side() && other.role != column.role;
        let partners: Vec<_> = all.iter().filter(is_partner).collect();
        rows.iter().take(SAMPLE_ROWS).any(|row| {
            row.cell(column.index).is_some()
                && partners.iter().any(|other| row.cell(other.index).is_some())
        })
    };
    for role in [Role::Length, Role::Width, Role::Height, Role::Thickness] {
        let mut rivals = all.iter().filter(|column| column.role == role);
        if rivals.clone().count() > 1 && rivals.any(is_filled) {
            found.retain(|it| it.role != role || it.fit == Fit::Given || is_filled(it));
        }
    }
}
