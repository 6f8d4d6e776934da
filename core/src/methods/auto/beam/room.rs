//! The sheets that one run fills. They stand side by side on one skyline, with their tops level
//! and a wall between each two.
//!
//! ```text
//! #        #     #         #
//! #        #_____#         #
//! #________#     #_________#
//! ```

use crate::model::{Length, Rectangle, Size};
use crate::patterns::Placed;
use crate::placement::skyline::Segment;

pub(super) const MOST_SHEETS: usize = 6;
/// With this many a state takes 256 bytes. A skyline of more steps is seldom levelled again.
pub(super) const MOST_SEGMENTS: usize = 28;

#[derive(Clone, Copy)]
struct Sheet {
    stock: u16,
    /// The part of the sheet that is used.
    area: Rectangle,
    floor: Segment,
    right: Length,
}

#[derive(Default)]
pub(super) struct Room {
    sheets: heapless::Vec<Sheet, MOST_SHEETS>,
    /// Whether the search sees each sheet mirrored in the line y = x.
    is_transposed: bool,
    pub height: Length,
}

impl Room {
    /// The widths, and the heights, must add up to no more than a length can be.
    pub fn new(sheets: &[(u16, Rectangle)], is_transposed: bool) -> Self {
        let seen = |area: Rectangle| area.size().transposed_if(is_transposed);
        let height = (sheets.iter()).fold(0, |most, &(_, area)| seen(area).height.max(most));
        let sheets = sheets.iter().scan(0, |left, &(stock, area)| {
            let (level, right) = (height - seen(area).height, *left + seen(area).width);
            let left = core::mem::replace(left, right + 1);
            let floor = Segment { left, level };
            Some(Sheet {
                stock,
                area,
                floor,
                right,
            })
        });
        Self {
            sheets: sheets.collect(),
            is_transposed,
            height,
        }
    }

    /// A size as the search sees it.
    pub fn seen(&self, size: Size) -> Size {
        size.transposed_if(self.is_transposed)
    }

    pub fn skyline(&self) -> impl Iterator<Item = Segment> {
        let wall = |left| Segment {
            left,
            level: self.height,
        };
        let sheets = (self.sheets.iter()).flat_map(move |sheet| [sheet.floor, wall(sheet.right)]);
        [wall(0)].into_iter().chain(sheets)
    }

    /// Turns copies on the skyline into a plan.
    pub fn plan(
        &self,
        copies: impl Iterator<Item = Placed> + Clone,
    ) -> impl Iterator<Item = Placed> + Clone {
        self.sheets.iter().flat_map(move |sheet| {
            let is_on = |placed: &Placed| (sheet.floor.left..sheet.right).contains(&placed.x);
            (copies.clone().filter(is_on).enumerate()).map(|(index, placed)| {
                let corner = Size::new(placed.x - sheet.floor.left, placed.y - sheet.floor.level);
                let Size { width, height } = self.seen(corner);
                let placed = Placed::new(placed.item, width, height, placed.turned);
                placed.within(sheet.area).on(sheet.stock, index == 0)
            })
        })
    }
}
