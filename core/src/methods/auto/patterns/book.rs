//! The layouts of single sheets that have been found.

use bytemuck::{CheckedBitPattern, NoUninit, Pod, Zeroable};

use super::super::draft::Placed;
use crate::support::{Arena, List, Sort};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Tally {
    pub item: u16,
    pub count: u16,
}

#[derive(Clone, Copy, CheckedBitPattern, NoUninit, Zeroable)]
#[repr(C)]
pub(super) struct Pattern {
    copies: [u32; 2],
    tallies: [u32; 2],
    pub stock: u16,
    /// Whether it has been part of a solution since the book was last thinned.
    pub has_served: bool,
    padding: u8,
}

pub(super) struct Book<'m> {
    pub patterns: List<'m, Pattern>,
    copies: List<'m, Placed>,
    tallies: List<'m, Tally>,
}

impl<'m> Book<'m> {
    pub fn new(patterns: usize, copies: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            patterns: arena.list(patterns),
            copies: arena.list(copies),
            tallies: arena.list(copies),
        }
    }

    pub fn clear(&mut self) {
        self.patterns.clear();
        self.copies.clear();
        self.tallies.clear();
    }

    pub fn copies(&self, pattern: &Pattern) -> &[Placed] {
        &self.copies[pattern.copies[0] as usize..pattern.copies[1] as usize]
    }

    #[inline]
    pub fn tallies(&self, pattern: &Pattern) -> &[Tally] {
        &self.tallies[pattern.tallies[0] as usize..pattern.tallies[1] as usize]
    }

    /// Returns whether there was room.
    pub fn add(&mut self, sheet: &mut [Placed]) -> bool {
        if self.patterns.room() == 0 || self.copies.room() < sheet.len() {
            return false;
        }
        sheet.order_by_key(|placed| (placed.item, placed.y, placed.x));
        let starts = [self.copies.len(), self.tallies.len()];
        self.copies.extend_from_slice(sheet);
        for copies in sheet.chunk_by(|first, second| first.item == second.item) {
            self.tallies.push(Tally {
                item: copies[0].item as u16,
                count: copies.len().try_into().unwrap_or(u16::MAX),
            });
        }
        self.patterns.push(Pattern {
            copies: [starts[0] as u32, self.copies.len() as u32],
            tallies: [starts[1] as u32, self.tallies.len() as u32],
            stock: sheet[0].stock,
            ..Pattern::zeroed()
        });
        true
    }

    /// Once the book is nearly full, keeps only the patterns that have served.
    pub fn thin(&mut self) {
        if 3 * self.patterns.room() > self.patterns.len()
            && 3 * self.copies.room() > self.copies.len()
        {
            return;
        }
        self.patterns.retain(|pattern| pattern.has_served);
        let mut ends = [0; 2];
        for pattern in self.patterns.iter_mut() {
            pattern.has_served = false;
            close_up(&mut self.copies, &mut pattern.copies, &mut ends[0]);
            close_up(&mut self.tallies, &mut pattern.tallies, &mut ends[1]);
        }
        self.copies.truncate(ends[0] as usize);
        self.tallies.truncate(ends[1] as usize);
    }
}

fn close_up<T: Copy>(list: &mut [T], range: &mut [u32; 2], end: &mut u32) {
    list.copy_within(range[0] as usize..range[1] as usize, *end as usize);
    *range = [*end, *end + range[1] - range[0]];
    *end = range[1];
}
