//! Checks a plan against the job inside it.

mod bars;
mod breakdown;
mod claims;
mod cut_rules;
mod matches;
mod pieces;
mod positions;

use offcut_core::{self as core, Cutting, Summary};

use crate::error::{Error, Result};
use crate::grid::Grid;
use crate::model::{Job, Part, Plan};
pub(crate) use claims::{copies_cut, value_of};
pub(crate) use matches::joined;
pub(crate) use pieces::order_of_parts;
use positions::{on_grid, positions};

impl Plan {
    /// Checks every rule of the job, and everything that the plan says about itself: its value,
    /// status, unplaced copies, cuts and remnants. Of the bound, it checks that it agrees with the
    /// value and the status.
    ///
    /// # Errors
    ///
    /// Names the first rule that is broken.
    pub fn check(&self) -> Result<()> {
        let grid = self.grid()?;
        let placements = self.placements_on(&grid)?;
        let summary = layout(&grid, &placements)?;
        cut_rules::check(&grid, self.sheets_without_bars(), &placements)?;
        breakdown::check(&grid, self.sheets_without_bars(), &placements)?;
        let has_every_length = bars::check(&self.job, &self.sheets)?;
        claims::check(self, summary.complete && has_every_length).map_err(Error::invalid_plan)
    }

    /// The job without its bars, on a grid that the plan's positions are on too.
    pub(crate) fn grid(&self) -> Result<Grid<'_>> {
        Grid::holding(&self.job, self.sheets_without_bars().flat_map(positions))
            .map_err(|error| error.within("job"))
    }

    /// Every placement that is not on a bar, in grid units. Bars have no number there.
    pub(crate) fn placements_on(&self, grid: &Grid) -> Result<Vec<core::Placement>> {
        let mut placements = Vec::new();
        for (number, sheet) in (0..).zip(self.sheets_without_bars()) {
            if sheet.placements.is_empty() {
                return Err(Error::invalid_plan(format_args!("sheet {number} is empty")));
            }
            // An index out of range stays out of range, for the verifier to name.
            let stock = u16::try_from(sheet.stock).unwrap_or(u16::MAX);
            for placement in &sheet.placements {
                if self.job.parts.get(placement.part).is_some_and(Part::is_bar) {
                    return Err(Error::invalid_plan(format_args!(
                        "part {} is cut from a bar, and sheet {number} is none",
                        placement.part
                    )));
                }
                let part = u32::try_from(placement.part).unwrap_or(u32::MAX);
                let (x, y) = (
                    on_grid(grid, number, placement.x)?,
                    on_grid(grid, number, placement.y)?,
                );
                placements
                    .push(core::Placement::new(part, x, y, placement.rotated).on(number, stock));
            }
        }
        Ok(placements)
    }
}

/// Runs the core's verifier, and checks the matches.
pub(crate) fn layout(grid: &Grid, placements: &[core::Placement]) -> Result<Summary> {
    let mut job = grid.job();
    let has_matches = !grid.matches().is_empty();
    // The rules of cutting are for whole sets, and all the others for their parts.
    let cutting = job.cutting;
    if has_matches {
        (job.cutting, job.first_cut) = (Cutting::Free, None);
    }
    let summary = verify(&job, placements)?;
    check_materials(grid.source, placements)?;
    if !has_matches {
        return Ok(summary);
    }
    let (mut parts, mut pieces) = (job.parts.to_vec(), Vec::new());
    for sheet in placements.chunk_by(|first, second| first.sheet == second.sheet) {
        for (first, whole) in joined(grid, sheet)? {
            if grid.match_of(first.part).is_some() {
                let part = &mut parts[first.part as usize];
                (part.width, part.height) = (whole.width(), whole.height());
            }
            pieces.push(first);
        }
    }
    if cutting != Cutting::Free {
        let mut job = grid.job();
        (job.parts, job.defects) = (&parts, &[]);
        verify(&job, &pieces).map_err(|error| error.within("with each match as one piece"))?;
    }
    Ok(summary)
}

/// The core knows only stock that takes one material or any.
fn check_materials(job: &Job, placements: &[core::Placement]) -> Result<()> {
    let is_wrong = |copy: &&core::Placement| {
        !job.stock[usize::from(copy.stock)].takes(&job.parts[copy.part as usize])
    };
    placements.iter().find(is_wrong).map_or(Ok(()), |copy| {
        Err(Error::invalid_plan(format_args!(
            "part {} on sheet {} is of another material or thickness than its stock",
            copy.part, copy.sheet
        )))
    })
}

fn verify(job: &core::Job, placements: &[core::Placement]) -> Result<Summary> {
    let mut memory = vec![0; core::verify_memory(job, placements.len())];
    core::verify(job, placements, &mut memory).map_err(Error::invalid_plan)
}
