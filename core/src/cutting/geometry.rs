//! Rectangles, as cuts and remnants need them.

use crate::model::{Direction, Length, Rectangle};

/// The rectangle as seen by a saw that always cuts along x. It is its own inverse.
pub(super) fn facing(direction: Direction, area: Rectangle) -> Rectangle {
    match direction {
        Direction::Horizontal => area,
        Direction::Vertical => area.transposed(),
    }
}

/// The rectangle with its left and bottom edges moved out by `low`, and the others by `high`.
pub(super) fn grown(area: Rectangle, low: Length, high: Length) -> Rectangle {
    Rectangle {
        left: area.left - low,
        bottom: area.bottom - low,
        right: area.right + high,
        top: area.top + high,
    }
}

/// What two rectangles share, if that has an area.
pub(super) fn shared(a: Rectangle, b: Rectangle) -> Option<Rectangle> {
    let area = Rectangle {
        left: a.left.max(b.left),
        bottom: a.bottom.max(b.bottom),
        right: a.right.min(b.right),
        top: a.top.min(b.top),
    };
    (area.left < area.right && area.bottom < area.top).then_some(area)
}

/// The least rectangle that holds both.
pub(super) fn around(a: Rectangle, b: Rectangle) -> Rectangle {
    Rectangle {
        left: a.left.min(b.left),
        bottom: a.bottom.min(b.bottom),
        right: a.right.max(b.right),
        top: a.top.max(b.top),
    }
}
