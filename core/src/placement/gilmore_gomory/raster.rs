//! The raster points of Scheithauer and Terno: the only lengths that a piece of a sheet need have.
//!
//! Each is the longest sum of tiles that fits beside another sum. No layout is lost when a piece
//! grows to the next point, and the rest of its parent shrinks to one.

use crate::support::{Arena, List};

pub(super) struct Raster<'m> {
    pub side: usize,
    /// Rising, from 0.
    pub points: List<'m, u16>,
    /// For each length, the index of the last point within it.
    within: &'m mut [u16],
    /// Scratch: 1 for each length that is a sum, and then for each that is a point.
    marks: &'m mut [u8],
}

impl<'m> Raster<'m> {
    pub fn new(side: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            side,
            points: arena.list(side + 1),
            within: arena.take(side + 1),
            marks: arena.take(side + 1),
        }
    }

    /// Returns the work.
    pub fn lay(&mut self, side: usize, lengths: impl Iterator<Item = usize>) -> usize {
        let (marks, within) = (&mut self.marks[..=side], &mut self.within[..=side]);
        let mut work = 50 + 4 * side;
        marks.fill(0);
        marks[0] = 1;
        for length in lengths {
            if marks[length] == 0 {
                for start in (length..=side).step_by(length) {
                    let (before, rest) = marks.split_at_mut(start);
                    (rest.iter_mut().zip(&before[start - length..])).for_each(|(a, b)| *a |= b);
                }
                work += side / 16 + 8 * (side / length);
            }
        }
        let mut sum = 0;
        for (length, (longest, mark)) in (0..).zip(within.iter_mut().zip(&mut *marks)) {
            sum = if core::mem::take(mark) == 1 {
                length
            } else {
                sum
            };
            *longest = sum;
        }
        marks[0] = 1;
        for &sum in &*within {
            marks[usize::from(within[side - usize::from(sum)])] = 1;
        }
        self.side = side;
        self.points.clear();
        for (length, (index, &mark)) in (0..).zip(within.iter_mut().zip(&*marks)) {
            if mark == 1 {
                self.points.push(length);
            }
            *index = self.points.len() as u16 - 1;
        }
        work
    }

    #[inline(always)]
    pub fn length(&self, index: usize) -> usize {
        self.points[index].into()
    }

    /// The index of the last point that is at most `length`.
    #[inline(always)]
    pub fn within(&self, length: usize) -> usize {
        self.within[length].into()
    }

    /// The index of the first point that is at least the length of a tile.
    #[inline(always)]
    pub fn holding(&self, length: usize) -> usize {
        self.within(length - 1) + 1
    }

    /// The index of what is left of one point beside another.
    #[inline(always)]
    pub fn rest(&self, whole: usize, part: usize) -> usize {
        self.within(self.length(whole) - self.length(part))
    }
}
