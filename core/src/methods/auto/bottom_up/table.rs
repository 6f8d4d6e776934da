//! Gilmore and Gomory's dynamic program, in which every tile may be cut any number of times, and
//! from it the most that the rest of the sheet can add to a block of each size.
//!
//! A large sheet is laid on a coarser grid. Sizes round down, so what fits still fits.

use bytemuck::{Pod, Zeroable};

use super::layers::Layers;
use crate::model::Length;
use crate::placement::{Simd, gilmore_gomory};
use crate::search::work;
use crate::support::{Arena, List};

/// The most cells along a side: enough for a common sheet in millimetres.
pub(super) const FINEST: usize = 2560;

/// A rectangle on the grid.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Tile {
    pub width: u16,
    pub height: u16,
    pub worth: i32,
}

pub(super) struct Table<'m> {
    /// The best worth of each size. [`Self::surround_row`] replaces it with the best worth of the
    /// rest of the sheet around a block.
    cells: &'m mut [i32],
    /// Rectangles worth more than any row of narrower ones, rising in height. Every layout is made
    /// of these and of the layers.
    in_rows: List<'m, Tile>,
    layers: Layers<'m>,
    stacked: &'m mut [i32],
    whole: &'m mut [i32],
    pending: List<'m, [u16; 2]>,
    /// Cells for each unit of length, times 2³².
    factors: [u64; 2],
    /// The sheet, on the grid.
    pub size: [usize; 2],
}

impl<'m> Table<'m> {
    pub fn new(sheet: [Length; 2], simd: Simd, arena: &mut Arena<'m>) -> Self {
        let [columns, rows] = sheet.map(|side| FINEST.min(side as usize) + 1);
        Self {
            cells: arena.unwritten(columns * rows),
            in_rows: List::new(arena.unwritten(columns * rows)),
            layers: Layers::new(columns, rows, simd, arena),
            stacked: arena.take(columns),
            whole: arena.take(columns),
            pending: arena.list(columns + rows),
            factors: [0; 2],
            size: [0; 2],
        }
    }

    pub fn lay_grid(&mut self, sheet: [Length; 2], cells: usize) {
        self.factors = sheet.map(|side| ((cells as u64) << 32).div_ceil(side as u64).min(1 << 32));
        self.size = self.on_grid(sheet);
    }

    #[inline]
    pub fn on_grid(&self, size: [Length; 2]) -> [usize; 2] {
        [0, 1].map(|axis| ((size[axis] as u64 * self.factors[axis]) >> 32) as usize)
    }

    #[inline]
    fn cell(&self, [x, y]: [usize; 2]) -> i32 {
        self.cells[y * (self.size[0] + 1) + x]
    }

    /// The cells that the sheet covers.
    pub fn area(&self) -> usize {
        self.size[0] * self.size[1]
    }

    /// Of the whole sheet, once every row is filled.
    pub fn best(&self) -> i32 {
        self.cell(self.size)
    }

    /// The most that the sheet can add to a block of this size, once every row is surrounded.
    #[inline]
    pub fn around(&self, size: [Length; 2]) -> i32 {
        let [x, y] = self.on_grid(size);
        self.cell([self.size[0] - x, self.size[1] - y])
    }

    /// Rows go from 0 up. Returns the work.
    pub fn fill_row(&mut self, y: usize, tiles: &[Tile]) -> usize {
        let columns = self.size[0] + 1;
        let (below, row) = self.cells[..(y + 1) * columns].split_at_mut(y * columns);
        row.fill(0);
        if y == 0 {
            self.in_rows.clear();
            self.layers.clear();
            return columns;
        }
        let (stacked, whole) = (&mut self.stacked[..columns], &mut self.whole[..columns]);
        stacked.copy_from_slice(&below[(y - 1) * columns..]);
        // The lowest layer of a stack is at most half as high.
        let mut work = self.layers.stack(stacked, below, y / 2);
        whole.copy_from_slice(stacked);
        for tile in tiles.iter().filter(|tile| usize::from(tile.height) == y) {
            let cell = &mut whole[usize::from(tile.width)];
            *cell = tile.worth.max(*cell);
        }
        work += work::fill_table_row(columns, tiles.len());
        for x in 1..columns {
            let tile = |worth| Tile {
                width: x as u16,
                height: y as u16,
                worth,
            };
            if whole[x] > row[x] {
                self.in_rows.push(tile(whole[x]));
                work += line_up(row, tile(whole[x]));
            }
        }
        self.layers.add(y, row, stacked);
        work
    }

    /// Overwrites the filled table, by the room that a block leaves along each axis. Rows go from 0
    /// up. Returns the work.
    pub fn surround_row(&mut self, room: usize) -> usize {
        let (height, columns) = (self.size[1], self.size[0] + 1);
        let (below, row) = self.cells[..(room + 1) * columns].split_at_mut(room * columns);
        match room.checked_sub(1) {
            None => {
                row.fill(0);
                self.layers.mirror(columns);
            }
            Some(lower) => row.copy_from_slice(&below[lower * columns..]),
        }
        let mut work = self.layers.stack(row, below, room);
        for x in 1..columns {
            row[x] = row[x].max(row[x - 1]);
        }
        work += work::surround_table_row(columns);
        while let Some(&tile) = self.in_rows.last()
            && usize::from(tile.height) == height - room
        {
            self.in_rows.pop();
            work += line_up(row, tile);
        }
        work
    }

    /// Calls `count` with the index of each tile in a best layout of the filled table, and returns
    /// the work.
    pub fn trace(&mut self, tiles: &[Tile], mut count: impl FnMut(usize)) -> usize {
        let mut work = 0;
        self.pending.assign(&[self.size.map(|side| side as u16)]);
        while let Some(size) = self.pending.pop() {
            let ([x, y], worth) = (size.map(usize::from), self.cell(size.map(usize::from)));
            work += x + y + tiles.len();
            let is_all = |tile: &Tile| {
                tile.worth == worth && tile.width <= size[0] && tile.height <= size[1]
            };
            if worth == 0 {
                continue;
            } else if let Some(index) = tiles.iter().position(is_all) {
                count(index);
                continue;
            }
            let beside = (1..=x / 2).map(|cut| [[cut, y], [x - cut, y]]);
            let above = (1..=y / 2).map(|cut| [[x, cut], [x, y - cut]]);
            let halves = (beside.chain(above))
                .find(|&[first, second]| self.cell(first) + self.cell(second) == worth);
            for half in halves.into_iter().flatten() {
                self.pending.push(half.map(|side| side as u16));
            }
        }
        work
    }
}

/// Returns the work.
fn line_up(row: &mut [i32], tile: Tile) -> usize {
    gilmore_gomory::line_up(row, tile.width.into(), tile.worth);
    work::line_up(row.len(), tile.width.into())
}
