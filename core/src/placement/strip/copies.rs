//! The copies that a sequence puts in order.

use bytemuck::{CheckedBitPattern, NoUninit, Pod, Zeroable};

use crate::model::{Area, Length, Placement, Size};
use crate::search::Problem;
use crate::support::Arena;

/// A copy's number, and whether it is turned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Gene(u32);

impl Gene {
    #[inline]
    pub fn new(copy: usize) -> Self {
        Self((copy as u32) << 1)
    }

    #[inline]
    pub fn copy(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline]
    fn is_turned(self) -> bool {
        self.0 & 1 == 1
    }
}

#[derive(Clone, Copy, CheckedBitPattern, NoUninit, Zeroable)]
#[repr(C)]
struct Entry {
    /// As it lies when its gene is not turned.
    size: Size,
    part: u32,
    /// It fits the stock only when turned, which `size` allows for.
    must_turn: bool,
    may_turn: bool,
    padding: u16,
}

/// Every copy that fits the first row of stock, in the job's order.
#[derive(Clone, Copy)]
pub(crate) struct Copies<'m> {
    list: &'m [Entry],
    pub count: usize,
    pub area: Area,
    /// The least width and the least height with which any copy can lie.
    pub least: Size,
    pub any_may_turn: bool,
    /// One sheet or roll.
    pub stock: Size,
}

impl<'m> Copies<'m> {
    /// Without `turning`, a copy lies as it is given unless it fits only when turned.
    pub fn new(problem: Problem<'m>, turning: bool, arena: &mut Arena<'m>) -> Self {
        let stock = problem.sheet_size(0);
        let fitting = (problem.job.parts.iter().enumerate())
            .filter(|&(index, _)| problem.fits(index, 0))
            .flat_map(|(index, part)| {
                let size = problem.part_size(index);
                let must_turn = !size.fits_in(stock);
                let fits_both_ways = !must_turn && size.turned().fits_in(stock);
                let copy = Entry {
                    size: size.turned_if(must_turn),
                    part: index as u32,
                    must_turn,
                    may_turn: turning && problem.may_turn(index) && fits_both_ways,
                    padding: 0,
                };
                core::iter::repeat_n(copy, part.quantity as usize)
            });
        let count = fitting.clone().count();
        let list = arena.take(count);
        let (mut area, mut least) = (0, Size::new(Length::MAX, Length::MAX));
        for (slot, copy) in list.iter_mut().zip(fitting) {
            *slot = copy;
            area += copy.size.area();
            let other = copy.size.turned_if(copy.may_turn);
            least.width = least.width.min(copy.size.width).min(other.width);
            least.height = least.height.min(copy.size.height).min(other.height);
        }
        Self {
            any_may_turn: list.iter().any(|copy| copy.may_turn),
            list,
            count,
            area,
            least,
            stock,
        }
    }

    #[inline]
    pub fn size(&self, gene: Gene) -> Size {
        self.list[gene.copy()].size.turned_if(gene.is_turned())
    }

    /// The same gene if the copy may not turn.
    #[inline]
    pub fn turned(&self, gene: Gene) -> Gene {
        Gene(gene.0 ^ u32::from(self.list[gene.copy()].may_turn))
    }

    pub fn placement(&self, gene: Gene, x: Length, y: Length) -> Placement {
        let copy = self.list[gene.copy()];
        Placement::new(copy.part, x, y, copy.must_turn != gene.is_turned())
    }
}
