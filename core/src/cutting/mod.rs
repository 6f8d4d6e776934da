//! The saw cuts of a guillotine plan and the work that they take, and the remnants that any plan
//! leaves.
//!
//! ```
//! use offcut_core::cutting::break_down;
//! use offcut_core::{Cutting, Job, Objective, Part, Placement, Rectangle, Stock};
//!
//! let (stock, parts) = ([Stock::sheet(2440, 1220)], [Part::new(600, 400, 1)]);
//! let mut job = Job::new(Objective::Bins, &stock, &parts);
//! (job.cutting, job.kerf) = (Cutting::Guillotine, 3);
//!
//! let mut memory = [0; 256];
//! let sheet = break_down(&job, &[Placement::new(0, 0, 0, false)], &mut memory)?;
//! assert_eq!(sheet.cuts.len(), 2);
//! assert_eq!(sheet.remnants[0], Rectangle::new(603, 0, 1837, 1220));
//! # Ok::<(), offcut_core::cutting::BreakdownError>(())
//! ```

mod blank;
mod cut_list;
mod error;
mod handling;
mod remnants;
mod replay;
mod sequence;
mod sweep;
#[cfg(test)]
mod tests;

use crate::guillotine::Node;
pub use crate::model::{Cut, Direction};
use crate::model::{Cutting, Job, Placement, Rectangle};
use crate::support::{Arena, Word};
pub use crate::verify::{
    BreakdownViolation, verify_cuts, verify_cuts_memory, verify_cuts_of_sets, verify_remnants,
};
use blank::Blank;
pub use cut_list::order_depth_first;
pub use error::BreakdownError;
pub use handling::Handling;
pub(crate) use handling::{SHEET_WORTH, USUAL_DEPTH};
use remnants::Remnants;
pub use replay::{Content, Step, replay, replay_memory};
use sequence::{Rating, Sequence};

/// How one sheet comes apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Breakdown<'m> {
    /// The saw cuts, in order; none for a job with free cuts.
    pub cuts: &'m [Cut],
    /// Up to 256 pieces left over, the largest first. They are a kerf from each other and from
    /// the parts, and clear of trim and defects. No cut crosses one. Slivers under a hundredth of
    /// the sheet's shorter side are left out.
    pub remnants: &'m [Rectangle],
    /// Of the cuts.
    pub(crate) rating: Rating,
}

/// The words of memory that [`break_down`] needs for a sheet of so many placements, or fewer.
pub fn breakdown_memory(job: &Job, placements: usize) -> usize {
    Arena::measure(|arena| _ = take(job, placements, job.defects.len(), 0, arena))
}

fn take<'m>(
    job: &Job,
    parts: usize,
    defects: usize,
    nodes: usize,
    arena: &mut Arena<'m>,
) -> (Remnants<'m>, Option<Sequence<'m>>) {
    (
        Remnants::new(parts + defects, arena),
        (job.cutting != Cutting::Free).then(|| Sequence::new(job, parts, nodes, arena)),
    )
}

/// Finds the cuts and remnants of one sheet. Of the ways to saw it, the job's
/// [`prefer`](Job::prefer) chooses one. The cuts come stage by stage, equal sizes together, or
/// [depth first](order_depth_first) in a job with sequences. It knows nothing of the job's
/// [rules for the cuts](Job::has_cut_rules), which [`Plan::break_down`](crate::Plan::break_down) keeps.
///
/// # Panics
///
/// It may, unless `sheet` is one sheet's placements in a plan that passes [`verify`](crate::verify).
pub fn break_down<'m>(
    job: &Job,
    sheet: &[Placement],
    memory: &'m mut [Word],
) -> Result<Breakdown<'m>, BreakdownError> {
    break_down_along(job, sheet, &[], memory)
}

/// As [`break_down`], with the cuts of the sheet's own tree unless that is empty.
pub(crate) fn break_down_along<'m>(
    job: &Job,
    sheet: &[Placement],
    tree: &[Node],
    memory: &'m mut [Word],
) -> Result<Breakdown<'m>, BreakdownError> {
    let Some(blank) = Blank::new(job, sheet) else {
        return Ok(Breakdown {
            cuts: &[],
            remnants: &[],
            rating: Rating::default(),
        });
    };
    let mut arena = Arena::new(memory);
    let defects = blank.defects.len();
    let (mut remnants, sequence) = take(job, sheet.len(), defects, tree.len(), &mut arena);
    if arena.is_overdrawn() {
        return Err(BreakdownError::Memory {
            needed: breakdown_memory(job, sheet.len()).max(arena.asked()),
        });
    }
    let (cuts, rating) = match sequence {
        Some(sequence) => sequence
            .find(&blank, tree, &mut remnants)
            .ok_or(BreakdownError::NotGuillotine)?,
        None => {
            remnants.add_around_parts(&blank, blank.usable);
            Default::default()
        }
    };
    if let Some(rest) = blank.rest_of_roll {
        remnants.add_piece(&blank, rest);
    }
    Ok(Breakdown {
        cuts,
        remnants: remnants.choose(&blank),
        rating,
    })
}
