//! Takes a few neighbouring copies off a guillotine layout, so that they leave one free piece.
//!
//! ```text
//! +---+---+---+ -+      +---+---+ - - -+
//! | a | b | c |  :  ->  | c | a | free :      The bands that stay slide together.
//! +---+---+---+ -+      +---+---+ - - -+
//! ```
//!
//! If one band has too many copies, the same is done within it, the other way.

use super::greedy::Piece;
use crate::guillotine::{facing, first_band};
use crate::model::{Direction, Length, Rectangle};
use crate::patterns::{Item, Placed};
use crate::support::{Random, Sort};

/// The most copies of a layout.
pub(super) const MOST_COPIES: usize = 256;
/// It takes off 2 to 9 copies, or up to 2 more to empty a whole band.
const LEAST_TAKEN: usize = 2;
const MORE_TAKEN: usize = 8;
const EXCESS: usize = 2;

/// The copies between two cuts.
#[derive(Clone, Copy)]
struct Band {
    copies: usize,
    start: Length,
    end: Length,
}

type Bands = heapless::Vec<Band, MOST_COPIES>;

/// `piece` is all of `area`, on which the layout lies. Returns the free piece, and how many copies
/// stay. Those come first.
pub(super) fn vacate(
    layout: &mut [Placed],
    mut piece: Piece,
    area: Rectangle,
    items: &[Item],
    random: &mut Random,
) -> (Piece, usize) {
    let wanted = LEAST_TAKEN + random.below(MORE_TAKEN);
    let (mut kept, mut axis, mut may_turn) = (0, random.below(2), true);
    while layout.len() - kept > wanted {
        let (copies, direction) = (&mut layout[kept..], Direction::across(axis));
        let mut bands = bands(copies, direction, items);
        if bands.len() == 1 {
            if !core::mem::take(&mut may_turn) {
                break;
            }
            axis = 1 - axis;
            continue;
        }
        let staying = put_taken_last(copies, &mut bands, wanted, random);
        // The first band that is taken slides too, as the next turn may look within it.
        let mut rest = &mut *copies;
        for (index, band) in bands[..=staying].iter().enumerate() {
            let shift = [area.left, area.bottom][axis] + piece.corner[axis] - band.start;
            for placed in rest.split_off_mut(..band.copies).unwrap_or_default() {
                *[&mut placed.x, &mut placed.y][axis] += shift;
            }
            if index < staying {
                kept += band.copies;
                piece.corner[axis] += band.end - band.start;
                piece.size[axis] -= band.end - band.start;
                piece.stage = piece.stage.of_cut(direction);
            }
        }
        if bands.len() - staying > 1 {
            break;
        }
        (axis, may_turn) = (1 - axis, false);
    }
    (piece, kept)
}

/// Sorts the copies by band.
fn bands(copies: &mut [Placed], direction: Direction, items: &[Item]) -> Bands {
    let seen = |placed: &Placed| facing(direction, placed.outline(items));
    copies.order_by_key(|placed| (seen(placed).bottom, seen(placed).left));
    let (mut bands, mut rest) = (Bands::new(), &*copies);
    while let (copies @ 1.., extent) = first_band(rest.iter().map(seen)) {
        let (start, end) = (extent.bottom, extent.top);
        _ = bands.push(Band { copies, start, end });
        rest = &rest[copies..];
    }
    bands
}

/// Chooses the band of a random copy, and those before it that make up the copies wanted. Moves
/// them to the end of both lists, and returns how many bands stay.
fn put_taken_last(
    copies: &mut [Placed],
    bands: &mut [Band],
    wanted: usize,
    random: &mut Random,
) -> usize {
    let (drawn, mut passed, mut count) = (random.below(copies.len()), 0, 0);
    while passed <= drawn {
        (passed, count) = (passed + bands[count].copies, count + 1);
    }
    copies.rotate_left(passed);
    bands.rotate_left(count);
    let mut staying = bands.len() - 1;
    let mut taken = bands[staying].copies;
    while staying > 0 && taken < wanted && taken + bands[staying - 1].copies <= wanted + EXCESS {
        staying -= 1;
        taken += bands[staying].copies;
    }
    staying
}
