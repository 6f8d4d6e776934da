//! The moves that led to each node, as links to its parent. Most nodes soon have no descendant, so
//! the list is compacted from time to time.

use bytemuck::{Pod, Zeroable};

use super::front::Front;
use super::shortlist::Move;
use crate::model::Length;
use crate::support::Arena;

/// The link of the node that has placed nothing.
pub(super) const ROOT: u32 = u32::MAX;

/// A move, and where it left the cuts.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Link {
    /// Less than its own index, or [`ROOT`].
    pub parent: u32,
    pub slot: Move,
    pub strip_start: Length,
    pub strip_end: Length,
    pub row_start: Length,
    pub row_end: Length,
    pub slot_end: Length,
}

impl Link {
    #[inline]
    pub fn new(parent: u32, slot: Move, front: &Front) -> Self {
        Self {
            parent,
            slot,
            strip_start: front.strip_start,
            strip_end: front.strip_end,
            row_start: front.row_start,
            row_end: front.row_end,
            slot_end: front.slot_end,
        }
    }
}

pub(super) struct History<'m> {
    pub links: &'m mut [Link],
    pub length: usize,
    /// A bit for each link that is still needed.
    marks: &'m mut [u64],
    /// The marks before each word of them.
    marks_before: &'m mut [u32],
}

impl<'m> History<'m> {
    pub fn new(links: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            links: arena.unwritten(links),
            length: 0,
            marks: arena.unwritten(links.div_ceil(64)),
            marks_before: arena.unwritten(links.div_ceil(64)),
        }
    }

    /// From a link back to the first move.
    pub fn path(&self, link: u32) -> impl Iterator<Item = &Link> {
        let get = |link: u32| self.links.get(link as usize);
        core::iter::successors(get(link), move |link| get(link.parent))
    }

    /// Keeps only the paths to these links. Each must then be [renumbered](Self::renumber).
    pub fn compact(&mut self, needed: impl Iterator<Item = u32>) {
        let marks = &mut self.marks[..self.length.div_ceil(64)];
        marks.fill(0);
        let mark = |marks: &mut [u64], link: u32| {
            if link != ROOT {
                marks[link as usize / 64] |= 1 << (link % 64);
            }
        };
        needed.for_each(|link| mark(marks, link));
        for word in (0..marks.len()).rev() {
            let mut unseen = u64::MAX;
            while let Some(bit) = (marks[word] & unseen).checked_ilog2() {
                unseen = (1 << bit) - 1;
                mark(marks, self.links[64 * word + bit as usize].parent);
            }
        }
        self.length = 0;
        for word in 0..marks.len() {
            self.marks_before[word] = self.length as u32;
            let mut bits = self.marks[word];
            while bits != 0 {
                let mut link = self.links[64 * word + bits.trailing_zeros() as usize];
                link.parent = self.renumber(link.parent);
                self.links[self.length] = link;
                self.length += 1;
                bits &= bits - 1;
            }
        }
    }

    /// The index of a link after [`Self::compact`].
    #[inline]
    pub fn renumber(&self, link: u32) -> u32 {
        if link == ROOT {
            return ROOT;
        }
        let word = link as usize / 64;
        self.marks_before[word] + (self.marks[word] & ((1 << (link % 64)) - 1)).count_ones()
    }
}
