//! What can be wrong with a sheet's cuts and remnants, and the check of the remnants.

use super::separation::are_within;
use super::usable;
use crate::model::{Cut, Direction, Job, Placement, Rectangle};

/// A fault in the cuts or remnants of one sheet. Cuts, parts and remnants are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(
    missing_docs,
    reason = "each message says what its variant and fields mean"
)]
pub enum BreakdownViolation {
    #[error("checking the cuts needs {needed} words of memory")]
    Memory { needed: usize },
    #[error("cut {cut} does not run from edge to edge of a piece that exists by then")]
    NotEdgeToEdge { cut: u32 },
    #[error("cut {cut} goes through part {part}")]
    ThroughPart { cut: u32, part: u32 },
    #[error("cut {cut} belongs to stage {stage}")]
    WrongStage { cut: u32, stage: u32 },
    #[error("cut {cut} is past the job's last stage")]
    PastLastStage { cut: u32 },
    #[error("cut {cut} is of stage 1, and does not run the way of the job's first cut")]
    FirstCut { cut: u32 },
    #[error("the cuts do not bring part {part} to its size")]
    Uncut { part: u32 },
    #[error("remnant {remnant} has no area or is outside the usable area")]
    RemnantOutside { remnant: u32 },
    #[error("remnant {remnant} is not clear of the parts, cuts, defects and other remnants")]
    RemnantTaken { remnant: u32 },
    #[error("cut {cut} does not run the way of its stage")]
    AgainstStage { cut: u32 },
}

/// Checks that each remnant is really left over.
///
/// # Panics
///
/// It may, unless `sheet` is one sheet's placements in a plan that passes [`verify`](crate::verify),
/// and `cuts` is empty or passes [`verify_cuts`](super::verify_cuts).
pub fn verify_remnants(
    job: &Job,
    sheet: &[Placement],
    cuts: &[Cut],
    remnants: &[Rectangle],
) -> Result<(), BreakdownViolation> {
    let blade = |cut: &Cut| {
        let kerf = Rectangle::new(cut.from, cut.position, cut.to - cut.from, job.kerf);
        if cut.direction == Direction::Vertical {
            kerf.transposed()
        } else {
            kerf
        }
    };
    for (index, &piece) in remnants.iter().enumerate() {
        let remnant = index as u32;
        let row = sheet.first().map(|part| usize::from(part.stock));
        let Some(row) = row.filter(|&row| {
            usable(job, row).contains(piece) && piece.left < piece.right && piece.bottom < piece.top
        }) else {
            return Err(BreakdownViolation::RemnantOutside { remnant });
        };
        let mut neighbours = sheet
            .iter()
            .map(|part| part.outline(job))
            .chain(remnants[..index].iter().copied());
        let defects = job.defects_of(row).iter().map(|defect| defect.area);
        if neighbours.any(|other| are_within(piece, other, job.kerf))
            || defects
                .chain(cuts.iter().map(blade))
                .any(|other| piece.overlaps(other))
        {
            return Err(BreakdownViolation::RemnantTaken { remnant });
        }
    }
    Ok(())
}
