//! Parts that differ only in name, which are one item to the saw.

use bytemuck::{CheckedBitPattern, NoUninit, Zeroable};

use crate::model::{Placement, Size};
use crate::search::Problem;
use crate::support::{Arena, List, Sort};

/// How many of an item's parts are looked at, to find one that can fill a place on every sheet.
const PARTS_TRIED: usize = 16;

#[derive(Clone, Copy, CheckedBitPattern, NoUninit, Zeroable)]
#[repr(C)]
pub(super) struct Item {
    /// Padded. If it may turn, the width is the longer side.
    pub size: Size,
    /// Its range of `Items::parts`, and the first of those with copies left to deal.
    start: u32,
    end: u32,
    next: u32,
    pub material: u16,
    pub may_turn: bool,
    padding: u8,
}

pub(super) struct Items<'m> {
    problem: Problem<'m>,
    pub list: List<'m, Item>,
    /// The job's parts, item by item.
    parts: &'m mut [u32],
    /// For each part: its item, its copies in the plan, and those not yet dealt.
    item_of: &'m mut [u32],
    placed: &'m mut [u32],
    left: &'m mut [u32],
}

impl<'m> Items<'m> {
    pub fn new(problem: Problem<'m>, arena: &mut Arena<'m>) -> Self {
        let parts = problem.job.parts.len();
        Self {
            problem,
            list: arena.list(parts),
            parts: arena.unwritten(parts),
            item_of: arena.unwritten(parts),
            placed: arena.take(parts),
            left: arena.unwritten(parts),
        }
    }

    /// Numbers the items by material and size, so that the order of the job's list does not matter.
    pub fn compile(&mut self) {
        let problem = self.problem;
        let key = |part: u32| {
            let (size, may_turn) = (
                problem.part_size(part as usize),
                problem.may_turn(part as usize),
            );
            let size = size.turned_if(may_turn && size.width < size.height);
            (problem.job.parts[part as usize].material, size, may_turn)
        };
        (0..)
            .zip(&mut *self.parts)
            .for_each(|(part, slot)| *slot = part);
        self.parts.order_by_key(|&part| (key(part), part));
        let mut start = 0;
        for group in self.parts.chunk_by(|&one, &other| key(one) == key(other)) {
            for &part in group {
                self.item_of[part as usize] = self.list.len() as u32;
            }
            let ((material, size, may_turn), end) = (key(group[0]), start + group.len() as u32);
            self.list.push(Item {
                size,
                start,
                end,
                next: start,
                material,
                may_turn,
                padding: 0,
            });
            start = end;
        }
    }

    /// Counts a copy as placed, and returns its item and whether that is turned.
    pub fn enter(&mut self, placement: &Placement) -> (u32, bool) {
        let part = placement.part as usize;
        self.placed[part] += 1;
        let (item, size) = (self.item_of[part], self.problem.part_size(part));
        let is_turned = size.turned_if(placement.rotated) != self.list[item as usize].size;
        (item, is_turned)
    }

    /// Any part of the item.
    pub fn part_of(&self, item: u32) -> u32 {
        self.parts[self.list[item as usize].start as usize]
    }

    /// Whether a part is rotated when its item is turned, or is not.
    pub fn is_rotated(&self, part: u32, is_turned: bool) -> bool {
        let item = &self.list[self.item_of[part as usize] as usize];
        is_turned != (self.problem.part_size(part as usize) != item.size)
    }

    pub fn begin_dealing(&mut self) {
        self.left.copy_from_slice(self.placed);
        self.list.iter_mut().for_each(|item| item.next = item.start);
    }

    /// Names the part in one place of each sheet of a layout. It is the same part on them all if
    /// one has the copies, so that the sheets share a drawing.
    pub fn deal(&mut self, item: u32, sheets: &mut [u32]) {
        let item = &mut self.list[item as usize];
        let mut done = 0;
        while done < sheets.len() {
            while self.left[self.parts[item.next as usize] as usize] == 0 {
                item.next += 1;
            }
            let (parts, wanted) = (
                &self.parts[item.next as usize..item.end as usize],
                (sheets.len() - done) as u32,
            );
            let mut tried = parts.iter().copied().take(PARTS_TRIED);
            let part = (tried.find(|&part| self.left[part as usize] >= wanted)).unwrap_or(parts[0]);
            let copies = wanted.min(self.left[part as usize]);
            self.left[part as usize] -= copies;
            sheets[done..][..copies as usize].fill(part);
            done += copies as usize;
        }
    }
}
