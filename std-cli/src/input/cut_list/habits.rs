//! Finds what one row of a list cannot show.

use super::super::number::{Mark, mark_shown};
use super::super::section::TIMES;
use super::super::table::Table;
use super::ListOptions;
use super::banding::has_thickness_alone;
use super::record::{Habits, Record};
use super::role::Role;
use super::vocabulary::Term;
use crate::error::Result;

pub(super) fn find_habits<'a, I: Iterator<Item = Record<'a>>>(
    records: impl Fn() -> I,
    table: &Table,
    options: &ListOptions,
) -> Result<Habits> {
    let first_cells =
        (records().filter(Record::has_figures)).filter_map(|record| record.row.cell(0));
    let hashes_less_others = first_cells.map(|it| if it.text.starts_with('#') { 1 } else { -1 });
    Ok(Habits {
        mark: (options.mark()?)
            .unwrap_or_else(|| find_mark(records(), table.separator == Some(b';'))),
        has_sheet_goods: records().any(|record| record.goods() == Some(Term::SheetGoods)),
        has_band_thicknesses: records().any(|record| has_thickness_alone(&record)),
        has_grain_axes: records().any(|record| matches!(record.text(Role::Grain), Some("x" | "X"))),
        has_hash_names: hashes_less_others.sum::<i64>() > 0,
    })
}

/// The mark that the list's own numbers prove.
fn find_mark<'a>(records: impl Iterator<Item = Record<'a>>, has_semicolons: bool) -> Mark {
    let (mut point, mut comma) = (false, false);
    let (mut has_thousands, mut has_hundreds) = (false, false);
    // The commas of a remark prove nothing.
    for record in records.filter(|it| it.row.cells().len() > 1 || it.header.columns.len() == 1) {
        let is_numeric = |role: Role| {
            role.is_dimension()
                || matches!(
                    role,
                    Role::BarLength | Role::Defect(_) | Role::Quantity | Role::Value | Role::Cost
                )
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
