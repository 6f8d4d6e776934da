//! Takes a piece apart, one stage of parallel cuts at a time.
//!
//! Each stage makes every cut that it can, except between neighbours that end on the same line
//! short of the piece's edge. Where that is less work they stay together as a gang, so that one
//! cut takes the waste off them all:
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

use super::blank::Blank;
use super::geometry::{around, facing, grown};
use crate::model::{Cut, Cutting, Direction, Length, Rectangle};
use crate::support::{Arena, List};

/// What comes off the saw.
pub(super) enum Event {
    Cut {
        cut: Cut,
        /// What it measures off.
        size: Length,
        /// Whether it is its piece's first.
        is_pick_up: bool,
    },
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

impl Piece {
    /// What lies between two of its cuts.
    fn slice(self, bottom: Length, top: Length) -> Rectangle {
        let mut area = facing(self.direction, self.area);
        (area.bottom, area.top) = (bottom, top);
        facing(self.direction, area)
    }

    fn child(self, start: usize, end: usize, extent: Rectangle) -> Self {
        Self {
            area: self.slice(extent.bottom, extent.top),
            start: start as u32,
            end: end as u32,
            stage: self.stage + 1,
            direction: self.direction.crossed(),
        }
    }
}

pub(super) struct Saw<'m> {
    /// The parts, and the remnant if there is one.
    items: List<'m, Rectangle>,
    /// Waste that is kept whole by treating it as a part.
    remnant: Option<Rectangle>,
    /// No two hold the same item, which bounds their number.
    waiting: List<'m, Piece>,
    kerf: Length,
    stages: Option<u32>,
    has_first_cut: bool,
    /// The last stage to which a gang may put off its cuts.
    depth: u32,
}

impl<'m> Saw<'m> {
    pub fn new(parts: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            items: arena.list(parts + 1),
            remnant: None,
            waiting: arena.list(parts + 1),
            kerf: 0,
            stages: None,
            has_first_cut: false,
            depth: 0,
        }
    }

    pub fn load(&mut self, blank: &Blank, remnant: Option<Rectangle>, depth: u32) {
        let job = blank.job;
        self.items.clear();
        for item in blank.outlines().chain(remnant) {
            self.items.push(grown(item, 0, job.kerf));
        }
        self.remnant = remnant.map(|remnant| grown(remnant, 0, job.kerf));
        self.stages = match job.cutting {
            Cutting::Stages(most) => Some(most),
            _ => None,
        };
        (self.kerf, self.has_first_cut, self.depth) = (job.kerf, job.first_cut.is_some(), depth);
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
            if is_single && Some(first) == self.remnant {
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

    /// Makes one stage of cuts, and returns whether the piece can go on to the next.
    fn divide(&mut self, piece: Piece, may_gang: bool, report: &mut dyn FnMut(Event)) -> bool {
        let (stage, direction) = (piece.stage, piece.direction);
        let (area, kerf, end) = (facing(direction, piece.area), self.kerf, piece.end as usize);
        self.sort(direction, piece.start as usize, end);
        let waste = |bottom, top| Event::Waste(grown(piece.slice(bottom, top), 0, -kerf));
        let cut = |reach: Length, line: Length, has_parts: [bool; 2]| Event::Cut {
            cut: Cut {
                stage,
                direction,
                position: line - kerf,
                from: area.left,
                to: area.right - kerf,
            },
            size: match has_parts {
                [true, _] => line - reach,
                [false, true] => area.top - line,
                [false, false] => area.top - reach,
            } - kerf,
            is_pick_up: reach == area.bottom,
        };

        let others = self.waiting.len();
        let (mut start, mut reach, mut apart_until) = (piece.start as usize, area.bottom, 0);
        while start < end {
            let (mut next, mut extent) = self.band(direction, start, end);
            if may_gang && start >= apart_until && extent.width() < area.width() {
                let (after, together) = self.gang(direction, next, end, extent);
                if after > next && self.is_gang_easier(piece, start, after, together) {
                    (next, extent) = (after, together);
                }
                apart_until = after;
            }
            let has_parts = |start, end| match &self.items[start..end] {
                [] => false,
                [only] => Some(*only) != self.remnant,
                _ => true,
            };
            if extent.bottom > reach {
                report(cut(reach, extent.bottom, [false, has_parts(start, end)]));
                report(waste(reach, extent.bottom));
            }
            if extent.top < area.top {
                let sides = [has_parts(start, next), has_parts(next, end)];
                report(cut(extent.bottom, extent.top, sides));
            }
            self.waiting.push(piece.child(start, next, extent));
            (start, reach) = (next, extent.top);
        }
        if reach < area.top {
            report(waste(reach, area.top));
        }
        self.waiting[others..].reverse();
        // A first cut that is prescribed counts as a stage even where there is none to make.
        self.waiting[others].area != piece.area || stage == 1 && self.has_first_cut
    }

    fn sort(&mut self, direction: Direction, start: usize, end: usize) {
        self.items[start..end].sort_unstable_by_key(|&item| facing(direction, item).bottom);
    }

    /// Whether the bands from `start` to `end` take no more work together than apart, and no
    /// stage past the depth that is allowed or that they need anyway.
    fn is_gang_easier(&mut self, piece: Piece, start: usize, end: usize, all: Rectangle) -> bool {
        let (mut apart, mut depth, mut from) = (0, self.depth, start);
        while from < end {
            let (next, extent) = self.band(piece.direction, from, end);
            let (work, deepest) = self
                .trial(piece.child(from, next, extent))
                .unwrap_or_default();
            (apart, depth, from) = (apart + work, depth.max(deepest), next);
        }
        let together = self.trial(piece.child(start, end, all));
        self.sort(piece.direction, start, end);
        // The gang's own length is one more setting.
        together.is_some_and(|(work, deepest)| work < apart && deepest <= depth)
    }

    /// The cuts and pick-ups that take a band off its piece and apart, and their last stage.
    fn trial(&mut self, band: Piece) -> Option<(u32, u32)> {
        let (mut work, mut deepest) = (1, 0);
        let comes_apart = self.take_apart(band, false, &mut |event| {
            if let Event::Cut {
                cut, is_pick_up, ..
            } = event
            {
                (work, deepest) = (work + 1 + u32::from(is_pick_up), deepest.max(cut.stage));
            }
        });
        comes_apart.then_some((work, deepest))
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
