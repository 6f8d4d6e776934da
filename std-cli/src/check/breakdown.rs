//! Checks the cuts and remnants that a plan lists. The layout must be valid.

use offcut_core::cutting::{
    BreakdownViolation, verify_cuts_memory, verify_cuts_of_sets, verify_remnants,
};
use offcut_core::{Placement, Rectangle};

use super::matches;
use super::positions::{on_grid, positions};
use crate::error::{Error, Result};
use crate::grid::{Edges, Grid};
use crate::model::Sheet;

pub(super) fn check<'a>(
    grid: &Grid,
    sheets: impl Iterator<Item = &'a Sheet>,
    placements: &[Placement],
) -> Result<()> {
    let (job, mut memory) = (grid.job(), Vec::new());
    let layouts = placements.chunk_by(|first, second| first.sheet == second.sheet);
    for (sheet, layout) in sheets.zip(layouts) {
        let number = layout[0].sheet;
        positions(sheet).try_for_each(|position| on_grid(grid, number, position).map(drop))?;
        let cuts: Vec<_> = sheet.cuts.iter().filter_map(|cut| grid.cut(cut)).collect();
        let remnants: Vec<_> = (sheet.remnants.iter())
            .filter_map(|&area| grid.rectangle(area))
            .collect();
        let fault =
            |violation| Error::invalid_plan(violation).within(format_args!("sheet {number}"));
        // Other programs' plans may list no cuts; the verifier has shown that there are some.
        if !cuts.is_empty() {
            memory.resize(verify_cuts_memory(layout.len(), cuts.len()), 0);
            let sets = matches::sets(grid, layout)?;
            verify_cuts_of_sets(&job, layout, &|index| sets[index], &cuts, &mut memory)
                .map_err(fault)?;
        }
        let mut bare = job;
        (bare.trim, bare.trims, bare.defects) = (0, &[], &[]);
        verify_remnants(&bare, layout, &cuts, &remnants).map_err(fault)?;
        check_trims_and_defects(grid, sheet, layout, &remnants).map_err(fault)?;
    }
    Ok(())
}

/// Only a whole piece that the saw leaves may hold a defect. Any other remnant has the whole trim
/// of an edge, or none of it.
fn check_trims_and_defects(
    grid: &Grid,
    sheet: &Sheet,
    layout: &[Placement],
    remnants: &[Rectangle],
) -> Result<(), BreakdownViolation> {
    let job = grid.job();
    if job.trim == 0 && job.trims.is_empty() && job.defects.is_empty() {
        return Ok(());
    }
    let sawn = (!sheet.cuts.is_empty()).then(|| grid.remnants(sheet, layout));
    let edges = Edges::of(grid, sheet.stock);
    for (remnant, (listed, &area)) in (0..).zip(sheet.remnants.iter().zip(remnants)) {
        if sawn.as_ref().is_some_and(|pieces| pieces.contains(listed)) {
            continue;
        }
        match verify_remnants(&job, &layout[..1], &[], &[edges.without_trims(area)]) {
            Ok(()) => {}
            Err(BreakdownViolation::RemnantOutside { .. }) => {
                return Err(BreakdownViolation::RemnantOutside { remnant });
            }
            Err(_) => return Err(BreakdownViolation::RemnantTaken { remnant }),
        }
    }
    Ok(())
}
