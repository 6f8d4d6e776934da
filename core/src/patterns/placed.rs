//! A copy on a sheet, and what a layout of them leaves.

use bytemuck::{CheckedBitPattern, NoUninit, Zeroable};

use super::Item;
use crate::model::{Area, Laid, Length, Rectangle, Size};

/// One copy of an item, in padded coordinates. A sheet's copies lie together.
#[derive(Clone, Copy, Debug, CheckedBitPattern, NoUninit, Zeroable)]
#[repr(C)]
pub(crate) struct Placed {
    pub x: Length,
    pub y: Length,
    pub item: u32,
    pub stock: u16,
    pub turned: bool,
    pub opens_sheet: bool,
}

impl Placed {
    /// On stock 0, and not the first of its sheet.
    #[inline]
    pub fn new(item: u32, x: Length, y: Length, turned: bool) -> Self {
        Self {
            x,
            y,
            item,
            turned,
            ..Self::zeroed()
        }
    }

    /// The copy that fills an outline. Its item has this size when it is not turned.
    #[inline]
    pub fn filling(Laid { outline, item }: Laid, size: Size) -> Self {
        Self::new(item, outline.left, outline.bottom, outline.size() != size)
    }

    #[inline]
    pub fn on(mut self, stock: u16, opens_sheet: bool) -> Self {
        self.stock = stock;
        self.opens_sheet = opens_sheet;
        self
    }

    /// From a position within an area of the sheet to one on the sheet.
    #[inline]
    pub fn within(mut self, area: Rectangle) -> Self {
        self.x += area.left;
        self.y += area.bottom;
        self
    }

    #[inline]
    pub fn outline(&self, items: &[Item]) -> Rectangle {
        let size = items[self.item as usize].size;
        Rectangle::at(self.x, self.y, size.turned_if(self.turned))
    }

    #[inline]
    pub fn laid(&self, items: &[Item]) -> Laid {
        let (outline, item) = (self.outline(items), self.item);
        Laid { outline, item }
    }
}

pub(crate) fn sheets(plan: &[Placed]) -> impl Iterator<Item = &[Placed]> {
    plan.chunk_by(|_, next| !next.opens_sheet)
}

/// The corner of the box, from the origin, that holds the outlines.
pub(crate) fn reach(outlines: impl Iterator<Item = Rectangle>) -> Size {
    let corners = outlines.map(|outline| Size::new(outline.right, outline.top));
    corners.fold(Size::default(), Size::max_sides)
}

/// The areas that are left whole to the right of a layout, and above it.
pub(crate) fn remnants(sheet: Size, reach: Size) -> [Area; 2] {
    [
        Size::new(sheet.width - reach.width, sheet.height).area(),
        Size::new(sheet.width, sheet.height - reach.height).area(),
    ]
}
