//! The straight cuts that free a sheet's parts, each next to the last.
//!
//! Positions are in half grid units, since the tool runs half a kerf from a part.

use bytemuck::{CheckedBitPattern, NoUninit, Zeroable};

use crate::model::{Job, Length, Placement};
use crate::support::{Arena, List, Sort};

pub(super) type Point = [Length; 2];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, CheckedBitPattern, NoUninit, Zeroable)]
#[repr(C)]
struct Stroke {
    /// The axis that it runs along.
    axis: u8,
    is_done: bool,
    padding: u16,
    position: Length,
    ends: [Length; 2],
}

impl Stroke {
    fn point(&self, end: usize) -> Point {
        let mut point = [self.position; 2];
        point[usize::from(self.axis)] = self.ends[end];
        point
    }
}

pub(super) struct Route<'m> {
    /// By axis and position.
    strokes: List<'m, Stroke>,
    done: usize,
}

impl<'m> Route<'m> {
    pub fn new(placements: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            strokes: arena.list(4 * placements),
            done: 0,
        }
    }

    pub fn trace(&mut self, job: &Job, sheet: &[Placement]) {
        for placement in sheet {
            let (outline, stock) = (
                placement.outline(job),
                &job.stock[usize::from(placement.stock)],
            );
            // Each side, and whether it needs a cut. A stroke stops at the sheet's border.
            let side = |edge: Length, border: Option<Length>, outward: Length| match Some(edge)
                == border
            {
                true => (2 * edge, false),
                false => (2 * edge + outward * job.kerf, true),
            };
            let sides = [
                [
                    side(outline.left, Some(0), -1),
                    side(outline.right, Some(stock.width), 1),
                ],
                [
                    side(outline.bottom, Some(0), -1),
                    side(outline.top, stock.height, 1),
                ],
            ];
            for axis in 0..2 {
                for (position, _) in sides[1 - axis].into_iter().filter(|side| side.1) {
                    let ends = sides[axis].map(|side| side.0);
                    self.strokes.push(Stroke {
                        axis: axis as u8,
                        position,
                        ends,
                        ..Stroke::zeroed()
                    });
                }
            }
        }
        self.strokes.order_by(Ord::cmp);
        self.merge();
    }

    /// Joins strokes that overlap or meet on one line.
    fn merge(&mut self) {
        let mut kept = 0_usize;
        for index in 0..self.strokes.len() {
            let next = self.strokes[index];
            match kept.checked_sub(1).map(|last| &mut self.strokes[last]) {
                Some(last)
                    if (last.axis, last.position) == (next.axis, next.position)
                        && next.ends[0] <= last.ends[1] =>
                {
                    last.ends[1] = last.ends[1].max(next.ends[1]);
                }
                _ => {
                    self.strokes[kept] = next;
                    kept += 1;
                }
            }
        }
        self.strokes.truncate(kept);
    }

    /// Takes the stroke with an end nearest to `here`, and gives its ends from that one.
    pub fn take_nearest(&mut self, here: Point) -> Option<[Point; 2]> {
        if 2 * self.done > self.strokes.len() {
            self.strokes.retain(|stroke| !stroke.is_done);
            self.done = 0;
        }
        let mut best = (u64::MAX, usize::MAX, 0);
        for axis in 0..2 {
            let across = here[1 - usize::from(axis)];
            let start = self
                .strokes
                .partition_point(|stroke| (stroke.axis, stroke.position) < (axis, across));
            // Returns whether a stroke further out could still be nearer.
            let mut consider = |index: usize| {
                let stroke = &self.strokes[index];
                let least = u64::from(stroke.position.abs_diff(across)).pow(2);
                if stroke.axis != axis || least >= best.0 {
                    return false;
                }
                for end in (0..2).filter(|_| !stroke.is_done) {
                    let along = u64::from(stroke.ends[end].abs_diff(here[usize::from(axis)]));
                    best = best.min((least + along * along, index, end));
                }
                true
            };
            (start..self.strokes.len()).all(&mut consider);
            (0..start).rev().all(&mut consider);
        }
        let (stroke, end) = (self.strokes.get_mut(best.1)?, best.2);
        stroke.is_done = true;
        self.done += 1;
        Some([stroke.point(end), stroke.point(1 - end)])
    }
}
