//! Writes new quantities and rows into a rack's own columns.

use std::collections::BTreeMap;

use super::pieces::has_same_size_and_material;
use crate::error::{Annotate, Code, Error, Result};
use crate::input::{ListOptions, Rack};
use crate::model::{Job, Objective, Stock};
use crate::output::{RackCell, rack_cells};

/// The bytes of the rack with these rows: first those that it has, and then new ones. The rest of
/// a pile's last sheet is written above all others.
pub(super) fn edited(
    mut rack: Rack,
    bytes: &[u8],
    rows: &[Stock],
    job: &Job,
    options: &ListOptions,
) -> Result<Vec<u8>> {
    let (old, new) = rows.split_at(rack.rows.len());
    let is_roll = job.objective == Objective::Strip;
    let new_cells: Vec<_> = new.iter().map(|row| rack_cells(job, row)).collect();
    let (header, mut columns) = (rack.header_line(), BTreeMap::new());
    let mut width = rack.file.width(header);
    for (place, cell) in new_cells.first().into_iter().flatten().enumerate() {
        if let Some(column) = rack.column(cell.field, is_roll) {
            columns.insert(cell.field, column);
        } else if new_cells.iter().any(|cells| cells[place].is_needed) {
            // In a list of rolls without end, a row with a height would be a sheet.
            let title = if cell.field == "height" && is_roll {
                "length"
            } else {
                cell.title
            };
            rack.file.set(header, width, title.into());
            columns.insert(cell.field, width);
            width += 1;
        }
    }
    // Every sheet that takes a piece also adds a row, so the quantity has a column by now.
    for ((lines, before), after) in rack.rows.iter().zip(old) {
        if let Some(count) = after.quantity.filter(|_| after.quantity != before.quantity) {
            for &line in lines {
                rack.file.set(line, columns["quantity"], count.to_string());
            }
        }
    }
    let mut new_rows = Vec::from_iter(new.iter().zip(&new_cells));
    // On an empty rack, all are added after the same line.
    new_rows.sort_by_key(|row| !row.0.is_rest_of_sheet());
    for (piece, cells) in new_rows {
        let mut row = vec![String::new(); width];
        for cell in cells {
            if let Some(&column) = columns.get(cell.field) {
                add_cell(&mut row[column], cell, &rack, job);
            }
        }
        let is_on_top = piece.is_rest_of_sheet();
        let above = if is_on_top {
            rack.head_line
        } else {
            rack.last_line
        };
        rack.file.add_row(above, &row);
    }
    let after = rack.file.to_bytes()?;
    check(bytes, &after, rows, job, options).map(|()| after)
}

/// A column may hold all the sizes, as in `900 x 600 x 18`.
fn add_cell(text: &mut String, cell: &RackCell, rack: &Rack, job: &Job) {
    let mut written = cell.written(rack.decimal_mark, rack.file.separator);
    if cell.is_length()
        && rack.has_other_unit(cell.field, job.objective == Objective::Strip, job.units)
    {
        written.insert_str(
            written.trim_end_matches('"').len(),
            &format!(" {}", job.units.symbol()),
        );
    }
    if !text.is_empty() && !written.is_empty() {
        text.push_str(" x ");
    }
    text.push_str(&written);
}

/// A new column or number can change how a list is read, so the result is read back and compared.
fn check(
    before: &[u8],
    after: &[u8],
    rows: &[Stock],
    job: &Job,
    options: &ListOptions,
) -> Result<()> {
    let refusal = |cause: String| {
        Error::new(
            Code::Unsupported,
            format_args!("its columns cannot hold the remnants, as {cause}; nothing was changed"),
        )
        .advise("give it a column each for the length, width, quantity and material")
    };
    let read = |bytes| Rack::read(bytes, options, job, &[]).map(|rack| rack.rows);
    let before = read(before)?;
    let mut after = (read(after)
        .map_err(|error| refusal(format!("it would be refused ({error})")))?)
    .into_iter();
    let mut at_hand = Vec::from_iter(
        rows.iter()
            .enumerate()
            .filter(|row| row.1.quantity != Some(0)),
    );
    at_hand.sort_by_key(|&(index, row)| !(index >= before.len() && row.is_rest_of_sheet()));
    for (index, wanted) in at_hand {
        let is_right = after
            .next()
            .is_some_and(|(_, found)| match before.get(index) {
                Some((_, old)) => {
                    found
                        == Stock {
                            quantity: wanted.quantity,
                            ..old.clone()
                        }
                }
                None => {
                    has_same_size_and_material(&found, wanted, job.units)
                        && (&found.id, found.quantity, &found.defects)
                            == (&wanted.id, wanted.quantity, &wanted.defects)
                        && job.trims_of(&found) == job.trims_of(wanted)
                }
            });
        if !is_right {
            return Err(refusal(match before.get(index) {
                Some((lines, _)) => format!("line {} would then mean something else", lines[0]),
                None => "a new row would be misread".into(),
            }));
        }
    }
    Ok(())
}
