//! Rewrites the cells of a list whose meaning depends on the job's units.

use super::super::number::Mark;
use super::super::table::Table;
use super::ListOptions;
use super::list::List;
use super::record::Record;
use super::role::Role;
use super::stock_row::{defects_of, priced_length, rescaled};
use crate::error::Result;
use crate::model::{Decimal, Region, Rule, Units};

pub(crate) struct NewCell {
    pub line: u32,
    pub column: usize,
    pub text: String,
    pub is_number: bool,
}

/// The cells to replace, so that the list means in a job in `to` what it meant in one in `from`.
pub(crate) fn cells_in_other_units(
    table: &Table,
    options: &ListOptions,
    is_stock: bool,
    [from, to]: [Units; 2],
) -> Result<Vec<NewCell>> {
    let mut cells = Vec::new();
    for record in List::new(table, options, is_stock, &Default::default())?.records() {
        for column in &record.header.columns {
            let converted = match column.role {
                Role::Cost => roll_price(&record, from, to).map(|price| (price.to_string(), true)),
                Role::Defects => defects_with_units(&record, from).map(|text| (text, false)),
                role if holds_length(&record, role) => length(&record, role, from, to),
                _ => None,
            };
            let (line, column) = (record.row.line, column.index);
            cells.extend(converted.map(|(text, is_number)| NewCell {
                line,
                column,
                text,
                is_number,
            }));
        }
    }
    Ok(cells)
}

fn holds_length(record: &Record, role: Role) -> bool {
    match role {
        Role::Band(_) => record.habits.has_band_thicknesses,
        Role::BarLength | Role::BandThickness | Role::Oversize | Role::Trim(_) => true,
        Role::Defect(_) => true,
        _ => role.is_dimension(),
    }
}

/// A number if that is short to write, and else the old text with its unit. A thickness always
/// keeps its unit, by which the shop knows the material.
fn length(record: &Record, role: Role, from: Units, to: Units) -> Option<(String, bool)> {
    const MOST_DECIMALS: u32 = 4;
    let written = record.written(role).ok()??;
    if written.units.is_some() || written.amount.is_zero() {
        return None;
    }
    let converted = from.convert(written.amount, to);
    let column = record.header.column(role)?;
    if column.piece.is_none() && role.is_side() && converted.scale() <= MOST_DECIMALS {
        return Some((converted.to_string(), true));
    }
    let cell = record.cell(role)?;
    Some((format!("{} {}", cell.text, from.symbol()), cell.is_number))
}

fn defects_with_units(record: &Record, from: Units) -> Option<String> {
    let has_commas = record.habits.mark == Mark::Comma;
    let mark = if has_commas { "," } else { "." };
    let defect = |area: &Region| {
        let [width, height, x, y] = [area.width, area.height, area.x, area.y]
            .map(|length| length.to_string().replace('.', mark) + from.symbol());
        format!("{width} x {height} at x{x} y{y}")
    };
    let defects = Vec::from_iter(defects_of(record, from).ok()?.iter().map(defect));
    (!defects.is_empty()).then(|| defects.join("; "))
}

/// That of a roll without end is of a metre or of a yard, unless its header says.
fn roll_price(record: &Record, from: Units, to: Units) -> Option<Decimal> {
    let is_endless = record.header.axes == (Role::Width, None)
        || record
            .stated(record.header.axes.0)
            .or(record.stated(Role::BarLength))
            .is_none();
    let price = record.number(Role::Cost, Rule::Price).ok()?;
    let price = price.filter(|_| is_endless && priced_length(record, from).is_none())?;
    Some(rescaled(
        price,
        Some(from.convert(from.priced_length(), to)),
        None,
        to,
    ))
}
