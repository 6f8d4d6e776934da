//! How a sheet and the wanted items lie on the cells of a table.

use bytemuck::{Pod, Zeroable};

use crate::bounds::common_divisor;
use crate::methods::auto::instance::Instance;
use crate::model::{Length, Rectangle, Size};
use crate::patterns::Placed;
use crate::placement::gilmore_gomory::Tile;
use crate::support::{Arena, List};

/// One way in which an item can lie.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Way {
    /// Along the table's axes.
    pub size: [Length; 2],
    pub worth: i32,
    /// Twice the item's index, and 1 more if it is turned.
    pub name: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rounding {
    /// Every layout of the table can be cut.
    Up,
    /// Every layout that can be cut is in the table.
    Down,
}

pub(super) struct Grid<'m> {
    pub stock: u16,
    /// The part of the sheet that the table covers.
    pub area: Rectangle,
    is_transposed: bool,
    pub sheet: [Length; 2],
    /// Those that fit the sheet and are worth something.
    pub ways: List<'m, Way>,
    pub tiles: List<'m, Tile>,
    /// The length of a cell along each axis.
    pub units: [Length; 2],
}

impl<'m> Grid<'m> {
    pub fn new(items: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            stock: 0,
            area: Rectangle::default(),
            is_transposed: false,
            sheet: [0; 2],
            ways: arena.list(2 * items),
            tiles: arena.list(2 * items),
            units: [1; 2],
        }
    }

    pub fn open(
        &mut self,
        stock: u16,
        area: Rectangle,
        is_transposed: bool,
        worths: &[i32],
        instance: &Instance,
    ) {
        let sides = |size: Size| {
            let size = size.transposed_if(is_transposed);
            [size.width, size.height]
        };
        let sheet = area.size();
        self.area = area;
        (self.stock, self.is_transposed, self.sheet) = (stock, is_transposed, sides(sheet));
        self.ways.clear();
        for ((index, item), &worth) in (0..).zip(instance.items).zip(worths) {
            for &turned in item.turns() {
                let (size, name) = (item.size.turned_if(turned), 2 * index + u32::from(turned));
                if worth > 0 && size.fits_in(sheet) {
                    let size = sides(size);
                    self.ways.push(Way { size, worth, name });
                }
            }
        }
    }

    /// Divides the sheet into at most `cells` along each side, and returns its size in cells. A way
    /// that rounds to nothing, or to more than the sheet, gets no tile.
    pub fn lay(&mut self, cells: usize, rounding: Rounding) -> [usize; 2] {
        self.units = [0, 1].map(|axis| {
            let mut exact = 0;
            for way in self.ways.iter() {
                if exact != 1 {
                    exact = common_divisor(way.size[axis].into(), exact.into()) as Length;
                }
            }
            match self.sheet[axis].checked_div(exact) {
                Some(count) if count as usize <= cells => exact,
                _ => (self.sheet[axis] as usize).div_ceil(cells).max(1) as Length,
            }
        });
        let sheet = [0, 1].map(|axis| self.sheet[axis] / self.units[axis]);
        self.tiles.clear();
        for &Way { size, worth, name } in self.ways.iter() {
            let size = [0, 1].map(|axis| match rounding {
                Rounding::Up => (size[axis] + self.units[axis] - 1) / self.units[axis],
                Rounding::Down => size[axis] / self.units[axis],
            });
            if (0..2).all(|axis| (1..=sheet[axis]).contains(&size[axis])) {
                let size = size.map(|side| side as u16);
                self.tiles.push(Tile { size, worth, name });
            }
        }
        sheet.map(|side| side as usize)
    }

    /// A way's copy, with its corner along the table's axes.
    #[inline]
    pub fn placed(&self, name: u32, [along, across]: [Length; 2]) -> Placed {
        let corner = Size::new(along, across).transposed_if(self.is_transposed);
        let placed = Placed::new(name / 2, corner.width, corner.height, name % 2 == 1);
        placed.within(self.area).on(self.stock, false)
    }
}
