//! A valid layout's sheets, with their cuts and remnants, in the user's units.

use offcut_core as core;
use offcut_core::cutting::{BreakdownError, break_down, order_depth_first};

use super::parting::parting_cuts;
use crate::check::joined;
use crate::error::{Error, Result};
use crate::grid::Grid;
use crate::model::{Cut, Job, Placement, Plan, Sheet};

/// The cuts are those of the search's plan, if that is given and has its own.
pub(super) fn sheets(
    grid: &Grid,
    placements: &[core::Placement],
    plan: Option<&core::Plan>,
) -> Result<Vec<Sheet>> {
    let mut memory = Vec::new();
    (placements.chunk_by(|first, second| first.sheet == second.sheet))
        .map(|layout| sheet(grid, layout, plan, &mut memory))
        .collect()
}

fn sheet(
    grid: &Grid,
    layout: &[core::Placement],
    plan: Option<&core::Plan>,
    memory: &mut Vec<core::Word>,
) -> Result<Sheet> {
    let length = |steps: core::Length| grid.length.times(steps);
    let placement = |placement: &core::Placement| Placement {
        part: placement.part as usize,
        x: length(placement.x),
        y: length(placement.y),
        rotated: placement.rotated,
    };
    let mut sheet = Sheet {
        stock: layout[0].stock.into(),
        placements: layout.iter().map(placement).collect(),
        cuts: Vec::new(),
        remnants: Vec::new(),
    };
    if grid.is_of_bars {
        close_gaps(grid.source, &mut sheet);
        (sheet.cuts, sheet.remnants) = sheet.bar_breakdown(grid.source);
        return Ok(sheet);
    }
    // With free cuts another part may lie beside a set's narrower parts, so sets stay apart.
    let (job, pieces) = match grid.job() {
        job if job.cutting == core::Cutting::Free => (job, layout.to_vec()),
        _ => (
            grid.joined_job(),
            joined(grid, layout)?.iter().map(|piece| piece.0).collect(),
        ),
    };
    let breakdown = loop {
        let found = match plan.filter(|_| job.cutting != core::Cutting::Free) {
            Some(plan) => plan.break_down(&grid.search_job(), layout[0].sheet, memory),
            None => break_down(&job, &pieces, memory),
        };
        match found {
            // Only the plan knows how large its tree is.
            Err(BreakdownError::Memory { needed }) => memory.resize(needed, 0),
            found => break found.map_err(Error::invalid_plan)?,
        }
    };
    let mut cuts = breakdown.cuts.to_vec();
    if pieces.len() < layout.len() {
        cuts.extend(parting_cuts(grid, &pieces, breakdown.cuts));
    }
    if grid.source.is_glass {
        order_depth_first(&mut cuts);
    }
    sheet.cuts = cuts.iter().map(|cut| in_units(grid, cut)).collect();
    sheet.remnants = (breakdown.remnants.iter().map(|&area| grid.region(area))).collect();
    sheet.remnants = grid.remnants(&sheet, layout);
    Ok(sheet)
}

fn in_units(grid: &Grid, cut: &core::cutting::Cut) -> Cut {
    Cut {
        stage: cut.stage,
        direction: cut.direction,
        position: grid.length.times(cut.position),
        from: grid.length.times(cut.from),
        to: grid.length.times(cut.to),
    }
}

/// A grid that rounds leaves gaps between a bar's parts, and each would take a cut.
fn close_gaps(job: &Job, bar: &mut Sheet) {
    let mut x = job.trims_of(&job.stock[bar.stock]).left;
    for placement in &mut bar.placements {
        placement.x = x.normalize();
        x += job.parts[placement.part].width + job.kerf;
    }
}

impl Plan {
    /// Works out the cuts and remnants of each sheet that lists none. The plan must be valid.
    pub(crate) fn with_breakdowns(mut self) -> Result<Self> {
        let is_bare = |sheet: &Sheet| {
            if self.job.guillotine {
                sheet.cuts.is_empty()
            } else {
                sheet.remnants.is_empty()
            }
        };
        // With rules for the cuts, a valid sheet that lists none needs none.
        if self.job.is_cut_in_order() {
            self.order_cuts()?;
        } else if !self.job.has_cut_rules() && self.sheets_without_bars().any(is_bare) {
            let grid = self.grid()?;
            let whole = sheets(&grid, &self.placements_on(&grid)?, None)?;
            self.sheets
                .iter_mut()
                .filter(|sheet| !sheet.is_bar(&self.job))
                .zip(whole)
                .filter(|(sheet, _)| is_bare(sheet))
                .for_each(|(sheet, whole)| *sheet = whole);
        }
        for bar in (self.sheets.iter_mut()).filter(|sheet| sheet.is_bar(&self.job)) {
            (bar.cuts, bar.remnants) = bar.bar_breakdown(&self.job);
        }
        Ok(self)
    }

    /// Another program may list the same cuts stage by stage, and parts would come off out of turn.
    fn order_cuts(&mut self) -> Result<()> {
        let grid = self.grid()?;
        let ordered = |sheet: &Sheet| {
            let mut cuts = Vec::from_iter(sheet.cuts.iter().filter_map(|cut| grid.cut(cut)));
            order_depth_first(&mut cuts);
            Vec::from_iter(cuts.iter().map(|cut| in_units(&grid, cut)))
        };
        let ordered = Vec::from_iter(self.sheets_without_bars().map(ordered));
        let sheets = (self.sheets.iter_mut()).filter(|sheet| !sheet.is_bar(&self.job));
        sheets
            .zip(ordered)
            .for_each(|(sheet, cuts)| sheet.cuts = cuts);
        Ok(())
    }
}
