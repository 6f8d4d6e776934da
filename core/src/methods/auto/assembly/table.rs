//! Gilmore and Gomory's dynamic program, in which every piece may be cut any number of times, and
//! from it the most that the rest of the sheet can add to a block of each size.
//!
//! A large sheet is laid on a coarser grid. Sizes round down, so what fits still fits.

use bytemuck::{Pod, Zeroable};

use crate::model::Length;
use crate::support::{Arena, List};

/// The most cells along a side.
pub(super) const FINEST: usize = 2560;

/// A rectangle on the grid.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Piece {
    pub width: u16,
    pub height: u16,
    pub worth: i32,
}

pub(super) struct Table<'m> {
    /// The best worth of each size; once surrounded, the best worth around it.
    cells: &'m mut [i32],
    /// Rectangles worth more than any row of narrower ones, and than any stack of lower ones. Every
    /// layout is made of these, and they are few. Both lists rise in height.
    in_rows: List<'m, Piece>,
    in_stacks: List<'m, Piece>,
    stacked: &'m mut [i32],
    whole: &'m mut [i32],
    pending: List<'m, [u16; 2]>,
    /// Cells to a unit of length, over 2³².
    factors: [u64; 2],
    /// The sheet, on the grid.
    pub size: [usize; 2],
}

impl<'m> Table<'m> {
    pub fn new(sheet: [Length; 2], arena: &mut Arena<'m>) -> Self {
        let [columns, rows] = sheet.map(|side| FINEST.min(side as usize) + 1);
        Self {
            cells: arena.unwritten(columns * rows),
            in_rows: List::new(arena.unwritten(columns * rows)),
            in_stacks: List::new(arena.unwritten(columns * rows)),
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

    /// Of the whole sheet, once every row is filled.
    pub fn best(&self) -> i32 {
        self.cell(self.size)
    }

    /// Once every row is surrounded.
    #[inline]
    pub fn around(&self, size: [Length; 2]) -> i32 {
        let [x, y] = self.on_grid(size);
        self.cell([self.size[0] - x, self.size[1] - y])
    }

    /// Rows go from 0 up. Returns the work.
    pub fn fill_row(&mut self, y: usize, pieces: &[Piece]) -> usize {
        let columns = self.size[0] + 1;
        let (below, row) = self.cells[..(y + 1) * columns].split_at_mut(y * columns);
        row.fill(0);
        if y == 0 {
            self.in_rows.clear();
            self.in_stacks.clear();
            return columns;
        }
        let (stacked, whole) = (&mut self.stacked[..columns], &mut self.whole[..columns]);
        stacked.copy_from_slice(&below[(y - 1) * columns..]);
        stack(stacked, below, &self.in_stacks, |x| x);
        whole.copy_from_slice(stacked);
        for piece in pieces.iter().filter(|piece| usize::from(piece.height) == y) {
            let cell = &mut whole[usize::from(piece.width)];
            *cell = piece.worth.max(*cell);
        }
        let mut work = 4 * columns + pieces.len() + 2 * self.in_stacks.len();
        for x in 1..columns {
            let piece = |worth| Piece {
                width: x as u16,
                height: y as u16,
                worth,
            };
            if whole[x] > row[x] {
                self.in_rows.push(piece(whole[x]));
                work += line_up(row, piece(whole[x]));
            }
            if row[x] > stacked[x] {
                self.in_stacks.push(piece(row[x]));
            }
        }
        work
    }

    /// Overwrites the filled table, by the room that a block leaves along each axis. Rows go from 0
    /// up. Returns the work.
    pub fn surround_row(&mut self, room: usize) -> usize {
        let ([width, height], columns) = (self.size, self.size[0] + 1);
        let (below, row) = self.cells[..(room + 1) * columns].split_at_mut(room * columns);
        match room.checked_sub(1) {
            None => row.fill(0),
            Some(lower) => row.copy_from_slice(&below[lower * columns..]),
        }
        let low = (self.in_stacks).partition_point(|piece| usize::from(piece.height) <= room);
        stack(row, below, &self.in_stacks[..low], |x| width - x);
        for x in 1..columns {
            row[x] = row[x].max(row[x - 1]);
        }
        let mut work = 2 * (columns + low);
        while let Some(&piece) = self.in_rows.last()
            && usize::from(piece.height) == height - room
        {
            self.in_rows.pop();
            work += line_up(row, piece);
        }
        work
    }

    /// Calls `count` with the index of each piece in a best layout of the filled table, and returns
    /// the work.
    pub fn trace(&mut self, pieces: &[Piece], mut count: impl FnMut(usize)) -> usize {
        let mut work = 0;
        self.pending.assign(&[self.size.map(|side| side as u16)]);
        while let Some(size) = self.pending.pop() {
            let ([x, y], worth) = (size.map(usize::from), self.cell(size.map(usize::from)));
            work += x + y + pieces.len();
            let is_all = |piece: &Piece| {
                piece.worth == worth && piece.width <= size[0] && piece.height <= size[1]
            };
            if worth == 0 {
                continue;
            } else if let Some(index) = pieces.iter().position(is_all) {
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

/// Puts each piece on top of the best that leaves room for it in its own column.
fn stack(row: &mut [i32], below: &[i32], pieces: &[Piece], column: impl Fn(usize) -> usize) {
    let columns = row.len();
    for piece in pieces {
        let x = column(piece.width.into());
        let under = below[below.len() - usize::from(piece.height) * columns + x];
        row[x] = row[x].max(under + piece.worth);
    }
}

/// Adds a piece to an unbounded knapsack, in stretches that do not overlap so that each vectorises.
fn line_up(row: &mut [i32], piece: Piece) -> usize {
    let width = usize::from(piece.width);
    for start in (width..row.len()).step_by(width) {
        let (before, rest) = row.split_at_mut(start);
        for (cell, &beside) in rest.iter_mut().zip(&before[start - width..]) {
            *cell = (*cell).max(beside + piece.worth);
        }
    }
    10 + (row.len() - width) / 2 + 4 * row.len() / width
}
