//! Gilmore and Gomory's dynamic programs: the guillotine layout of one sheet that is worth most,
//! when every tile may be cut any number of times.
//!
//! Each also gives many *variants*, which are the best layouts that begin in some other way.

mod raster;
mod staged;
#[cfg(test)]
mod tests;
mod unstaged;

use bytemuck::{Pod, Zeroable};

pub(crate) use staged::Staged;
pub(crate) use unstaged::Unstaged;

/// The most cells along a side.
pub(crate) const MOST_CELLS: usize = 8192;

/// A rectangle on the grid. It is at least one cell each way, and no larger than the sheet.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Tile {
    pub size: [u16; 2],
    /// Above 0, and so low that no layout's sum overflows.
    pub worth: i32,
    /// The caller's.
    pub name: u32,
}

impl Tile {
    #[inline(always)]
    fn sides(&self) -> [usize; 2] {
        self.size.map(usize::from)
    }
}

/// Takes each tile of a layout with its corner, and says whether to go on.
pub(crate) type Place<'a> = &'a mut dyn FnMut(&Tile, [usize; 2]) -> bool;

/// Adds a piece to an unbounded knapsack, in stretches that do not overlap so that each vectorises.
#[inline(always)]
pub(crate) fn line_up(best: &mut [i32], length: usize, worth: i32) {
    let mut start = length;
    while start < best.len() {
        let (before, rest) = best.split_at_mut(start);
        for (cell, &beside) in rest.iter_mut().zip(&before[start - length..]) {
            *cell = (*cell).max(beside + worth);
        }
        start += length;
    }
}

/// In about nanoseconds, as is all the work that this module returns.
#[inline(always)]
fn work_of_lining_up(cells: usize, length: usize) -> usize {
    10 + (cells - length) / 16 + 6 * (cells / length)
}
