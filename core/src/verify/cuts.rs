//! Follows a list of cuts as a saw would, and checks that exactly the parts come out.

use bytemuck::{Pod, Zeroable};

use super::{BreakdownViolation as Fault, usable};
use crate::model::limits::MAX_LENGTH;
use crate::model::{Cut, Cutting, Direction, Job, Length, Objective, Placement, Rectangle, Recuts};
use crate::support::{Arena, List, Word};

/// The words of memory that [`verify_cuts`] needs.
pub fn verify_cuts_memory(placements: usize, cuts: usize) -> usize {
    Arena::measure(|arena| _ = Lists::new(placements, cuts, arena))
}

/// Checks that each cut, in its turn, runs from edge to edge of a piece and is of the stage that
/// it claims, and that at the end each part is a piece of exactly its size.
///
/// # Panics
///
/// It may, unless `sheet` is one sheet's placements in a plan that passes [`verify`](crate::verify).
/// The cuts can be anything.
pub fn verify_cuts(
    job: &Job,
    sheet: &[Placement],
    cuts: &[Cut],
    memory: &mut [Word],
) -> Result<(), Fault> {
    verify_cuts_of_sets(job, sheet, &|placement| placement, cuts, memory)
}

/// As [`verify_cuts`], where some placements form sets, and the cuts that part a set count for no
/// stage. `set_of` takes an index into `sheet`, and gives the same number for all of one set.
///
/// # Panics
///
/// As [`verify_cuts`], though the plan need keep no stage limit.
pub fn verify_cuts_of_sets(
    job: &Job,
    sheet: &[Placement],
    set_of: &dyn Fn(usize) -> usize,
    cuts: &[Cut],
    memory: &mut [Word],
) -> Result<(), Fault> {
    let mut arena = Arena::new(memory);
    let mut lists = Lists::new(sheet.len(), cuts.len(), &mut arena);
    if arena.is_overdrawn() {
        return Err(Fault::Memory {
            needed: arena.asked(),
        });
    }
    if sheet.is_empty() {
        return cuts
            .first()
            .map_or(Ok(()), |_| Err(Fault::NotEdgeToEdge { cut: 0 }));
    }
    let trims = cuts.iter().take_while(|cut| cut.stage == 0).count();
    (0..)
        .zip(&mut *lists.parts)
        .for_each(|(index, slot)| *slot = index);
    (0..)
        .zip(&mut *lists.cuts)
        .for_each(|(index, slot)| *slot = index);
    lists.pieces.push(Piece {
        area: trimmed(job, sheet, &cuts[..trims])?,
        parts: [0, sheet.len() as u32],
        cuts: [trims as u32, cuts.len() as u32],
        stage: 0,
        exists_from: 0,
    });
    // A limit on strips may call for a piece that one stage leaves whole and the next one cuts.
    let may_skip_stages = job.has_cut_rules();
    if may_skip_stages {
        check_directions(job, cuts, trims)?;
    }
    while let Some(piece) = lists.pieces.pop() {
        lists.divide(piece, job, sheet, set_of, cuts, may_skip_stages)?;
    }
    Ok(())
}

/// Checks that the stages take turns, from the job's first cut if it has one.
fn check_directions(job: &Job, cuts: &[Cut], trims: usize) -> Result<(), Fault> {
    let mut first_cut = job.first_cut;
    for (index, cut) in (0..).zip(cuts).skip(trims) {
        let implied = match cut.stage % 2 {
            1 => cut.direction,
            _ => cut.direction.crossed(),
        };
        if *first_cut.get_or_insert(implied) != implied {
            return Err(match cut.stage {
                1 if job.first_cut.is_some() => Fault::FirstCut { cut: index },
                _ => Fault::AgainstStage { cut: index },
            });
        }
    }
    Ok(())
}

/// The rectangle with the cut running along its x.
fn along(direction: Direction, area: Rectangle) -> Rectangle {
    if direction == Direction::Vertical {
        area.transposed()
    } else {
        area
    }
}

fn spans(cut: &Cut, area: Rectangle, kerf: Length) -> bool {
    let area = along(cut.direction, area);
    (cut.from, cut.to) == (area.left, area.right)
        && area.bottom - kerf < cut.position
        && cut.position < area.top
}

/// The piece that the cuts of stage 0 leave.
fn trimmed(job: &Job, sheet: &[Placement], cuts: &[Cut]) -> Result<Rectangle, Fault> {
    let stock = &job.stock[usize::from(sheet[0].stock)];
    let mut piece = Rectangle::new(0, 0, stock.width, stock.height.unwrap_or(MAX_LENGTH));
    let mut inside = usable(job, sheet[0].stock.into());
    if job.objective == Objective::Strip {
        inside.top = sheet
            .iter()
            .fold(0, |top, part| top.max(part.outline(job).top));
    }
    for (index, cut) in (0..).zip(cuts) {
        if !spans(cut, piece, job.kerf) {
            return Err(Fault::NotEdgeToEdge { cut: index });
        }
        let (mut kept, inside) = (along(cut.direction, piece), along(cut.direction, inside));
        if cut.position + job.kerf <= inside.bottom {
            kept.bottom = cut.position + job.kerf;
        } else if cut.position >= inside.top {
            kept.top = cut.position;
        } else {
            return Err(Fault::WrongStage {
                cut: index,
                stage: 1,
            });
        }
        piece = along(cut.direction, kept);
    }
    Ok(piece)
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Piece {
    area: Rectangle,
    /// The ranges of `Lists::parts` and `Lists::cuts` that lie in it.
    parts: [u32; 2],
    cuts: [u32; 2],
    /// The stage that made it.
    stage: u32,
    /// The index after the last cut that made it.
    exists_from: u32,
}

struct Lists<'m> {
    parts: &'m mut [u32],
    cuts: &'m mut [u32],
    pieces: List<'m, Piece>,
}

impl<'m> Lists<'m> {
    fn new(placements: usize, cuts: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            parts: arena.take(placements),
            cuts: arena.take(cuts),
            pieces: arena.list(cuts + 1),
        }
    }

    /// Makes all the parallel cuts across a piece at once, so that a long roll takes one sort.
    fn divide(
        &mut self,
        piece: Piece,
        job: &Job,
        sheet: &[Placement],
        set_of: &dyn Fn(usize) -> usize,
        cuts: &[Cut],
        may_skip_stages: bool,
    ) -> Result<(), Fault> {
        let parts = &mut self.parts[piece.parts[0] as usize..piece.parts[1] as usize];
        let order = &mut self.cuts[piece.cuts[0] as usize..piece.cuts[1] as usize];
        let outline = |index: u32| sheet[index as usize].outline(job);
        let Some(&first) = order.iter().min() else {
            let uncut = parts.iter().find(|&&index| outline(index) != piece.area);
            return uncut.map_or(Ok(()), |&index| {
                Err(Fault::Uncut {
                    part: sheet[index as usize].part,
                })
            });
        };
        let Cut {
            direction,
            stage: claimed,
            ..
        } = cuts[first as usize];
        let is_across = |index: u32| {
            let cut = &cuts[index as usize];
            cut.direction == direction
                && spans(cut, piece.area, job.kerf)
                && !(may_skip_stages && cut.stage > claimed)
        };
        if first < piece.exists_from || !is_across(first) {
            return Err(Fault::NotEdgeToEdge { cut: first });
        }
        // Stage 1 runs the way of the first cut, even where it has nothing to cut.
        let skips_stage_1 = piece.stage == 0 && job.first_cut == Some(direction.crossed());
        if skips_stage_1 && claimed == 1 {
            return Err(Fault::FirstCut { cut: first });
        }
        let next = piece.stage.saturating_add(1 + u32::from(skips_stage_1));
        let stage = if may_skip_stages {
            next.max(claimed)
        } else {
            next
        };
        let are_apart = |pair: &[u32]| set_of(pair[0] as usize) != set_of(pair[1] as usize);
        if let Cutting::Stages(most) = job.cutting
            && stage > most
        {
            let is_allowed = match job.recuts {
                Recuts::Trim => !parts.windows(2).any(are_apart),
                Recuts::One => stage == most + 1 && order.len() == 1,
                Recuts::None => false,
            };
            if !is_allowed {
                return Err(Fault::PastLastStage { cut: first });
            }
        }

        let level = |index: u32| {
            let cut = &cuts[index as usize];
            if cut.direction == direction {
                cut.position
            } else {
                cut.from
            }
        };
        order.sort_unstable_by_key(|&index| (!is_across(index), level(index), index));
        parts.sort_unstable_by_key(|&index| along(direction, outline(index)).bottom);
        let (across, later) = order.split_at(order.partition_point(|&index| is_across(index)));
        if let Some(&cut) = across
            .iter()
            .find(|&&index| cuts[index as usize].stage != stage)
        {
            return Err(Fault::WrongStage { cut, stage });
        }
        if let Some(twice) = across
            .windows(2)
            .find(|pair| level(pair[0]) == level(pair[1]))
        {
            return Err(Fault::NotEdgeToEdge { cut: twice[1] });
        }

        let whole = along(direction, piece.area);
        let first_later = piece.cuts[0] + across.len() as u32;
        let (mut below, mut parts_done, mut cuts_done) = (None, 0, 0);
        for above in across.iter().copied().map(Some).chain([None]) {
            let bottom = below.map_or(whole.bottom, |cut| level(cut) + job.kerf);
            let top = above.map_or(whole.top, level);
            let is_here = |level| above.is_none() || level < top;
            let parts_end =
                parts.partition_point(|&index| is_here(along(direction, outline(index)).bottom));
            let cuts_end = later.partition_point(|&index| is_here(level(index)));
            for &index in &parts[parts_done..parts_end] {
                let extent = along(direction, outline(index));
                let through = below
                    .filter(|_| extent.bottom < bottom)
                    .or(above.filter(|_| extent.top > top));
                if let Some(cut) = through {
                    return Err(Fault::ThroughPart {
                        cut,
                        part: sheet[index as usize].part,
                    });
                }
            }
            if bottom >= top && cuts_done < cuts_end {
                return Err(Fault::NotEdgeToEdge {
                    cut: later[cuts_done],
                });
            }
            self.pieces.push(Piece {
                area: along(
                    direction,
                    Rectangle {
                        bottom,
                        top,
                        ..whole
                    },
                ),
                parts: [parts_done, parts_end].map(|offset| piece.parts[0] + offset as u32),
                cuts: [cuts_done, cuts_end].map(|offset| first_later + offset as u32),
                stage,
                exists_from: below.max(above).map_or(0, |cut| cut + 1),
            });
            (below, parts_done, cuts_done) = (above, parts_end, cuts_end);
        }
        Ok(())
    }
}
