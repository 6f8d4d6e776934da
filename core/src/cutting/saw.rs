//! Takes a piece apart, one stage of parallel cuts at a time.
//!
//! Each stage makes every cut that it can, except between neighbours that end on the same line
//! short of the piece's edge. They stay together, so that one cut takes the waste off them all:
//!
//! ```text
//! +-----+-----------------+
//! |     |      waste      |    4 cuts, where parting
//! |  a  +-----+-----+-----+    b, c and d first takes 6
//! |     |  b  |  c  |  d  |
//! +-----+-----+-----+-----+
//! ```
//!
//! Pieces and items include one kerf at their right and top, so a cut here has no width.

use bytemuck::{CheckedBitPattern, NoUninit, Zeroable};

use super::geometry::{around, facing, grown};
use crate::model::{Cut, Direction, Length, Rectangle};
use crate::support::{Arena, List};

/// What comes off the saw.
pub(super) enum Event {
    Cut(Cut),
    /// A piece without parts. Its size is not positive where the blade takes all of it.
    Waste(Rectangle),
}

#[derive(Clone, Copy, CheckedBitPattern, NoUninit, Zeroable)]
#[repr(C)]
struct Piece {
    area: Rectangle,
    /// Its range of `Saw::items`.
    start: u32,
    end: u32,
    /// The stage and direction of the next cuts.
    stage: u32,
    direction: Direction,
}

pub(super) struct Saw<'m> {
    /// The parts, and the rest if there is one.
    items: List<'m, Rectangle>,
    /// Waste that is kept whole by treating it as a part.
    rest: Option<Rectangle>,
    /// No two hold the same item, which bounds their number.
    waiting: List<'m, Piece>,
    kerf: Length,
    stages: Option<u32>,
}

impl<'m> Saw<'m> {
    pub fn new(parts: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            items: arena.list(parts + 1),
            rest: None,
            waiting: arena.list(parts + 1),
            kerf: 0,
            stages: None,
        }
    }

    pub fn load(
        &mut self,
        parts: impl Iterator<Item = Rectangle>,
        rest: Option<Rectangle>,
        kerf: Length,
        stages: Option<u32>,
    ) {
        self.items.clear();
        parts
            .chain(rest)
            .for_each(|item| self.items.push(grown(item, 0, kerf)));
        (self.rest, self.kerf, self.stages) = (rest.map(|rest| grown(rest, 0, kerf)), kerf, stages);
    }

    /// Returns whether the items come apart within the stage limit when stage 1 runs `direction`.
    pub fn cut(
        &mut self,
        area: Rectangle,
        direction: Direction,
        report: &mut dyn FnMut(Event),
    ) -> bool {
        let (area, end) = (grown(area, 0, self.kerf), self.items.len() as u32);
        self.take_apart(
            Piece {
                area,
                start: 0,
                end,
                stage: 1,
                direction,
            },
            true,
            report,
        )
    }

    fn take_apart(&mut self, piece: Piece, may_gang: bool, report: &mut dyn FnMut(Event)) -> bool {
        let others = self.waiting.len();
        self.waiting.push(piece);
        while self.waiting.len() > others
            && let Some(piece) = self.waiting.pop()
        {
            let first = self.items[piece.start as usize];
            let is_single = piece.end == piece.start + 1;
            if is_single && Some(first) == self.rest {
                report(Event::Waste(grown(piece.area, 0, -self.kerf)));
            } else if first != piece.area {
                let is_allowed = is_single || self.stages.is_none_or(|most| piece.stage <= most);
                if !is_allowed || !self.divide(piece, may_gang, report) {
                    self.waiting.truncate(others);
                    return false;
                }
            }
        }
        true
    }

    /// Makes one stage of cuts, and returns whether there were any to make.
    fn divide(&mut self, piece: Piece, may_gang: bool, report: &mut dyn FnMut(Event)) -> bool {
        let Piece {
            stage, direction, ..
        } = piece;
        let (area, kerf, end) = (facing(direction, piece.area), self.kerf, piece.end as usize);
        self.items[piece.start as usize..end]
            .sort_unstable_by_key(|&item| facing(direction, item).bottom);
        let slice = |bottom, top| {
            facing(
                direction,
                Rectangle {
                    bottom,
                    top,
                    ..area
                },
            )
        };
        let cut = |line: Length| {
            Event::Cut(Cut {
                stage,
                direction,
                position: line - kerf,
                from: area.left,
                to: area.right - kerf,
            })
        };
        let child = |start: usize, end: usize, extent: Rectangle| Piece {
            area: slice(extent.bottom, extent.top),
            start: start as u32,
            end: end as u32,
            stage: stage + 1,
            direction: direction.crossed(),
        };

        let others = self.waiting.len();
        let (mut start, mut reach, mut apart_until) = (piece.start as usize, area.bottom, 0);
        while start < end {
            let (mut next, mut extent) = self.band(direction, start, end);
            if may_gang && start >= apart_until && extent.width() < area.width() {
                let (after, together) = self.gang(direction, next, end, extent);
                if after > next
                    && (self.stages.is_none()
                        || self.take_apart(child(start, after, together), false, &mut |_| {}))
                {
                    (next, extent) = (after, together);
                } else if after > next {
                    // The trial has shuffled the items.
                    self.items[start..after]
                        .sort_unstable_by_key(|&item| facing(direction, item).bottom);
                    apart_until = after;
                }
            }
            if extent.bottom > reach {
                report(cut(extent.bottom));
                report(Event::Waste(grown(slice(reach, extent.bottom), 0, -kerf)));
            }
            if extent.top < area.top {
                report(cut(extent.top));
            }
            self.waiting.push(child(start, next, extent));
            (start, reach) = (next, extent.top);
        }
        if reach < area.top {
            report(Event::Waste(grown(slice(reach, area.top), 0, -kerf)));
        }
        self.waiting[others..].reverse();
        self.waiting[others].area != piece.area
    }

    /// The end and the extent of the sorted items from `start` that no cut of this stage can part.
    fn band(&self, direction: Direction, start: usize, end: usize) -> (usize, Rectangle) {
        let mut extent = facing(direction, self.items[start]);
        for index in start + 1..end {
            let item = facing(direction, self.items[index]);
            if item.bottom >= extent.top {
                return (index, extent);
            }
            extent = around(extent, item);
        }
        (end, extent)
    }

    /// Extends a band over the bands from `next` that touch it and line up with it.
    fn gang(
        &self,
        direction: Direction,
        mut next: usize,
        end: usize,
        mut extent: Rectangle,
    ) -> (usize, Rectangle) {
        while next < end {
            let (after, band) = self.band(direction, next, end);
            if (band.left, band.bottom, band.right) != (extent.left, extent.top, extent.right) {
                break;
            }
            (next, extent.top) = (after, band.top);
        }
        (next, extent)
    }
}
