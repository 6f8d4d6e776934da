//! Positions for a [`SlidingTree`] that put a sheet's defects in the waste.
//!
//! The children of a node may lie in any order. So each goes before the defect or after it, if
//! there is room. One that fits neither side gets all the slack, and is treated in the same way.
//!
//! ```text
//! +---+---+ - - - +-----+
//! |   |   :     x |     |      a and c clear the defect x along the strip.
//! | a | b +---+   |  c  |      b does not, but is low enough to lie under it.
//! |   |   |   |   |     |
//! +---+---+---+ - +-----+
//! ```

use super::sliding_tree::{Extent, NONE, SlidingTree};
use crate::model::{Laid, Rectangle, Size};
use crate::support::Random;

/// Nodes over a defect that wait for their position. Any more are not moved aside.
const MOST_WAITING: usize = 8;
/// The chance that a child with room on both sides goes before the defect. It is above a half, to
/// keep the waste together at the far end.
const BEFORE: f32 = 0.65;

/// The corner nearest the origin, and the opposite one.
type Room = [Extent; 2];

impl SlidingTree<'_> {
    /// Writes down one random arrangement within `sheet`. Some copy may still cover a defect.
    pub fn write_positions_around(
        &mut self,
        copies: &mut [Laid],
        sheet: Size,
        defects: impl Iterator<Item = Rectangle> + Clone,
        random: &mut Random,
    ) {
        let first_within = |[[left, bottom], [right, top]]: Room| {
            let area = Rectangle {
                left,
                bottom,
                right,
                top,
            };
            let defect = defects.clone().find(|defect| defect.overlaps(area))?;
            Some([[defect.left, defect.bottom], [defect.right, defect.top]])
        };
        let mut waiting = heapless::Vec::<(u16, Room), MOST_WAITING>::new();
        _ = waiting.push((self.root, [[0; 2], [sheet.width, sheet.height]]));
        while let Some((index, mut room)) = waiting.pop() {
            let node = *self.node(index);
            let is_clear = |&corner: &Extent| {
                let end = [0, 1].map(|axis| corner[axis] + node.extent[axis]);
                first_within([corner, end]).is_none()
            };
            let clear = corners(room, node.extent).into_iter().find(is_clear);
            let defect = first_within(room).filter(|_| clear.is_none() && node.child != NONE);
            let Some([start, end]) = defect else {
                self.push_toward(index, clear.unwrap_or(room[0]), copies);
                continue;
            };
            let (along, mut next, mut over) = (usize::from(node.axis), node.child, None);
            while next != NONE {
                let (child, length) = (next, self.node(next).extent[along]);
                next = self.node(child).sibling;
                let fits_before = room[0][along] + length <= start[along];
                let fits_after = room[1][along] - length >= end[along];
                if !fits_before && !fits_after && over.is_none() {
                    over = Some(child);
                    continue;
                }
                let mut own = room;
                if !fits_after || fits_before && random.chance(BEFORE) {
                    room[0][along] += length;
                    own[1][along] = room[0][along];
                } else {
                    room[1][along] -= length;
                    own[0][along] = room[1][along];
                }
                if first_within(own).is_none() || waiting.push((child, own)).is_err() {
                    self.push_toward(child, own[0], copies);
                }
            }
            if let Some(child) = over
                && waiting.push((child, room)).is_err()
            {
                self.push_toward(child, room[0], copies);
            }
        }
    }
}

/// Where something of this extent lies when it is pushed into each corner of the room.
fn corners([[x, y], [right, top]]: Room, [width, height]: Extent) -> [Extent; 4] {
    let (far_x, far_y) = (right - width, top - height);
    [[x, y], [far_x, y], [x, far_y], [far_x, far_y]]
}
