//! Holds a plan to the rules for its cuts, and for the order of its sheets and parts. The layout
//! must be valid.

use std::collections::HashMap;

use offcut_core::Placement;

use super::pieces::order_of_parts;
use super::positions::{on_grid, positions};
use crate::error::{Error, Result};
use crate::grid::Grid;
use crate::model::{Job, Sheet};
use crate::wording::excerpt;

pub(super) fn check<'a>(
    grid: &Grid,
    sheets: impl Iterator<Item = &'a Sheet>,
    placements: &[Placement],
) -> Result<()> {
    let (job, whole_numbers) = (grid.source, grid.job());
    let Some(rule) = job.cut_rules().next() else {
        return Ok(());
    };
    let (mut latest, mut used) = (HashMap::new(), vec![0; job.stock.len()]);
    let layouts = placements.chunk_by(|first, second| first.sheet == second.sheet);
    for (sheet, layout) in sheets.zip(layouts) {
        let number = layout[0].sheet;
        let located = |fault: Error| fault.within(format_args!("sheet {number}"));
        positions(sheet).try_for_each(|position| on_grid(grid, number, position).map(drop))?;
        let (stock, part) = (
            whole_numbers.stock[sheet.stock],
            layout[0].outline(&whole_numbers),
        );
        let is_one_part = (part.width(), Some(part.height())) == (stock.width, stock.height);
        if sheet.cuts.is_empty() && !is_one_part {
            let fault = format!("it lists no cuts, and the rule `{rule}` is judged on them");
            return Err(located(Error::invalid_plan(fault)));
        }
        let cuts: Vec<_> = sheet.cuts.iter().filter_map(|cut| grid.cut(cut)).collect();
        for index in order_of_parts(grid, layout, &cuts).map_err(located)? {
            check_sequence(job, sheet, index, &mut latest).map_err(located)?;
        }
        if job.pile {
            check_pile(job, sheet, &used).map_err(located)?;
            used[sheet.stock] += 1;
        }
    }
    Ok(())
}

/// `latest` has the last part that came off of each sequence.
fn check_sequence<'a>(
    job: &'a Job,
    sheet: &Sheet,
    index: usize,
    latest: &mut HashMap<&'a str, usize>,
) -> Result<()> {
    let copy = sheet.placements[index];
    let Some(sequence) = job.parts[copy.part].sequence.as_deref() else {
        return Ok(());
    };
    match latest.insert(sequence, copy.part) {
        Some(before) if before > copy.part => Err(Error::invalid_plan(format_args!(
            "part {} at x {}, y {} comes off after part {before}, and is listed before it in the `sequence` \"{}\"",
            copy.part,
            copy.x,
            copy.y,
            excerpt(sequence)
        ))),
        _ => Ok(()),
    }
}

/// `used` counts the earlier sheets of each row.
fn check_pile(job: &Job, sheet: &Sheet, used: &[u32]) -> Result<()> {
    match job.top_of_pile(&job.parts[sheet.placements[0].part], used) {
        Some(top) if top != sheet.stock => Err(Error::invalid_plan(format_args!(
            "it is from stock {}, and the next sheet of the `pile` for its material is from stock {top}",
            sheet.stock
        ))),
        _ => Ok(()),
    }
}
