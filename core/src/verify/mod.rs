//! Checks a plan against its job. It shares no code with the placement, so that one mistake
//! cannot both make a wrong plan and pass it.

mod breakdown;
mod cuts;
mod separation;
#[cfg(test)]
mod tests;
mod violation;

use crate::model::limits::MAX_LENGTH;
use crate::model::{Job, Objective, Placement, Rectangle, Value};
use crate::support::{Arena, Word};
pub use breakdown::{BreakdownViolation, verify_remnants};
pub use cuts::{verify_cuts, verify_cuts_memory, verify_cuts_of_sets};
use separation::{Entry, Separation};
pub use violation::Violation;

/// What a valid plan achieves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The cost of the sheets, the length of roll with its trim or its cost, or the worth of the parts.
    pub value: Value,
    /// The number of physical sheets.
    pub sheets: u32,
    /// Whether every required copy is placed.
    pub complete: bool,
}

/// The words of memory that [`verify`] needs for a plan of so many placements.
pub fn verify_memory(job: &Job, placements: usize) -> usize {
    Arena::measure(|arena| _ = Tally::new(job, placements, arena))
}

/// Checks every rule of the job that the places of the parts show, and returns the first that the
/// plan breaks. That leaves out the [rules for the cuts](Job::has_cut_rules), and the value counts
/// all of a pile's last sheet.
pub fn verify(
    job: &Job,
    placements: &[Placement],
    memory: &mut [Word],
) -> Result<Summary, Violation> {
    job.validate()?;
    let mut arena = Arena::new(memory);
    let mut tally = Tally::new(job, placements.len(), &mut arena);
    if arena.is_overdrawn() {
        return Err(Violation::Memory {
            needed: arena.asked(),
        });
    }
    let (mut value, mut sheets) = (0, 0);
    for sheet in placements.chunk_by(|a, b| a.sheet == b.sheet) {
        if sheet[0].sheet != sheets || sheet.iter().any(|other| other.stock != sheet[0].stock) {
            return Err(Violation::SheetOrder {
                sheet: sheet[0].sheet,
            });
        }
        value += tally.add_sheet(job, sheet)?;
        sheets += 1;
    }
    let complete = job
        .parts
        .iter()
        .zip(&*tally.cut)
        .all(|(part, &cut)| cut >= job.required(part));
    Ok(Summary {
        value,
        sheets,
        complete,
    })
}

/// What the trims leave of a row of stock. Its edges may have crossed.
fn usable(job: &Job, row: usize) -> Rectangle {
    let (stock, trims) = (&job.stock[row], job.trims_of(row));
    Rectangle {
        left: trims.left,
        bottom: trims.bottom,
        right: stock.width - trims.right,
        top: stock.height.unwrap_or(MAX_LENGTH) - trims.top,
    }
}

struct Tally<'m> {
    cut: &'m mut [u32],
    used: &'m mut [u32],
    entries: &'m mut [Entry],
}

impl<'m> Tally<'m> {
    fn new(job: &Job, placements: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            cut: arena.take(job.parts.len()),
            used: arena.take(job.stock.len()),
            entries: arena.take(placements),
        }
    }

    /// Returns the sheet's share of the objective.
    fn add_sheet(&mut self, job: &Job, placements: &[Placement]) -> Result<Value, Violation> {
        let Placement {
            sheet, stock: row, ..
        } = placements[0];
        let stock = job
            .stock
            .get(usize::from(row))
            .ok_or(Violation::NoSuchStock { sheet })?;
        self.used[usize::from(row)] += 1;
        if self.used[usize::from(row)] > job.available(stock) {
            return Err(Violation::StockOverdrawn { stock: row });
        }

        let mut material = stock.material;
        let (usable, mut worth, mut reach) = (usable(job, row.into()), 0, 0);
        for placement in placements {
            let index = placement.part;
            let part = job
                .parts
                .get(index as usize)
                .ok_or(Violation::NoSuchPart { sheet })?;
            self.cut[index as usize] += 1;
            if self.cut[index as usize] > part.quantity {
                return Err(Violation::TooManyCopies { part: index });
            }
            if placement.rotated && !part.rotation {
                return Err(Violation::Grain { sheet, part: index });
            }
            if *material.get_or_insert(part.material) != part.material {
                return Err(Violation::Material { sheet, part: index });
            }
            let outline = placement.outline(job);
            if !usable.contains(outline) {
                return Err(Violation::Outside { sheet, part: index });
            }
            let defects = job.defects_of(row.into());
            if defects
                .iter()
                .any(|defect| separation::are_within(outline, defect.area, 0))
            {
                return Err(Violation::Defect { sheet, part: index });
            }
            worth += part.value;
            reach = reach.max(outline.top);
        }
        Separation::new(job, placements, self.entries).check()?;

        let length = Value::from(reach + job.trims_of(row.into()).top);
        Ok(match job.objective {
            Objective::Bins => stock.cost,
            Objective::Strip if job.priced_rolls => length * stock.cost,
            Objective::Strip => length,
            Objective::Knapsack => worth,
        })
    }
}
