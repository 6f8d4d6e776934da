//! The cuts that part each matched set, once the sheet's other cuts have freed it.

use std::collections::HashMap;

use offcut_core::cutting::{Cut, Direction};
use offcut_core::{Length, Placement, Rectangle};

use crate::grid::Grid;
use crate::model::Axis;

/// `cuts` bring each placement of `joined` to its size. The new cuts follow them stage by stage,
/// with those of equal parts together, so that one setting of the fence serves all sets.
pub(super) fn parting_cuts(grid: &Grid, joined: &[Placement], cuts: &[Cut]) -> Vec<Cut> {
    let (job, joined_job) = (grid.job(), grid.joined_job());
    let (lines, mut parting) = (Lines::of(cuts), Vec::new());
    for &placement in joined {
        let Some(set) = grid.match_of(placement.part) else {
            continue;
        };
        let (direction, crosswise) = match set.along {
            Axis::X => (Direction::Vertical, Direction::Horizontal),
            Axis::Y => (Direction::Horizontal, Direction::Vertical),
        };
        let whole = placement.outline(&joined_job);
        let stage = match lines.last_around(whole, job.kerf) {
            // Parallel cuts across one piece are one stage.
            Some(last) => last.stage + u32::from(last.direction != direction),
            None => 1 + u32::from(job.first_cut == Some(crosswise)),
        };
        let ([from, to], [_, end]) = extents(direction, whole);
        for member in grid.split(placement) {
            let ([_, side], [low, high]) = extents(direction, member.outline(&job));
            let mut add = |stage, direction, position, [from, to]: [Length; 2]| {
                parting.push((
                    member.part,
                    Cut {
                        stage,
                        direction,
                        position,
                        from,
                        to,
                    },
                ));
            };
            if high < end {
                add(stage, direction, high, [from, to]);
            }
            if side < to {
                add(stage + 1, crosswise, side, [low, high]);
            }
        }
    }
    parting.sort_by_key(|&(part, cut)| (cut.stage, part));
    parting.into_iter().map(|(_, cut)| cut).collect()
}

/// A rectangle's ends along a direction, and across it.
fn extents(direction: Direction, area: Rectangle) -> ([Length; 2], [Length; 2]) {
    let (x, y) = ([area.left, area.right], [area.bottom, area.top]);
    match direction {
        Direction::Horizontal => (x, y),
        Direction::Vertical => (y, x),
    }
}

/// The cuts past stage 0, by whether they are vertical and by their position.
struct Lines<'a>(HashMap<(bool, Length), Vec<&'a Cut>>);

impl<'a> Lines<'a> {
    fn of(cuts: &'a [Cut]) -> Self {
        let mut lines = HashMap::<_, Vec<_>>::new();
        for cut in cuts.iter().filter(|cut| cut.stage > 0) {
            let line = (cut.direction == Direction::Vertical, cut.position);
            lines.entry(line).or_default().push(cut);
        }
        lines
            .values_mut()
            .for_each(|cuts| cuts.sort_by_key(|cut| cut.from));
        Self(lines)
    }

    /// Of the cuts along a piece's sides, one of the latest stage.
    fn last_around(&self, piece: Rectangle, kerf: Length) -> Option<&'a Cut> {
        let sides = [Direction::Horizontal, Direction::Vertical]
            .into_iter()
            .flat_map(|direction| {
                let ([from, to], [low, high]) = extents(direction, piece);
                [low - kerf, high].into_iter().filter_map(move |position| {
                    let line = self.0.get(&(direction == Direction::Vertical, position))?;
                    let started = &line[..line.partition_point(|cut| cut.from <= from)];
                    started.last().copied().filter(|cut| cut.to >= to)
                })
            });
        sides.max_by_key(|cut| cut.stage)
    }
}
