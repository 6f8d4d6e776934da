//! The master's columns: the patterns that have been found, each the layout of one sheet.

use bytemuck::{CheckedBitPattern, NoUninit, Pod, Zeroable};

use crate::methods::auto::solution::Placed;
use crate::support::{Arena, List, Sort};

/// A coefficient of a column.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Entry {
    pub item: u16,
    pub count: u16,
}

#[derive(Clone, Copy, CheckedBitPattern, NoUninit, Zeroable)]
#[repr(C)]
pub(super) struct Pattern {
    copies: [u32; 2],
    entries: [u32; 2],
    pub stock: u16,
    /// Whether it has been part of a solution since the last purge.
    pub has_served: bool,
    padding: u8,
}

pub(super) struct Columns<'m> {
    pub patterns: List<'m, Pattern>,
    copies: List<'m, Placed>,
    entries: List<'m, Entry>,
    keep_layouts: bool,
}

impl<'m> Columns<'m> {
    /// One that does not `keep_layouts` knows only how many of each item a pattern holds.
    pub fn new(patterns: usize, copies: usize, keep_layouts: bool, arena: &mut Arena<'m>) -> Self {
        Self {
            patterns: arena.list(patterns),
            copies: arena.list(if keep_layouts { copies } else { 0 }),
            entries: arena.list(copies),
            keep_layouts,
        }
    }

    pub fn clear(&mut self) {
        self.patterns.clear();
        self.copies.clear();
        self.entries.clear();
    }

    pub fn copies(&self, pattern: &Pattern) -> &[Placed] {
        &self.copies[pattern.copies[0] as usize..pattern.copies[1] as usize]
    }

    #[inline]
    pub fn entries(&self, pattern: &Pattern) -> &[Entry] {
        &self.entries[pattern.entries[0] as usize..pattern.entries[1] as usize]
    }

    /// Returns whether there was room.
    pub fn add(&mut self, sheet: &mut [Placed]) -> bool {
        let kept = if self.keep_layouts { sheet.len() } else { 0 };
        if self.patterns.room() == 0
            || self.copies.room() < kept
            || self.entries.room() < sheet.len()
        {
            return false;
        }
        let starts = [self.copies.len(), self.entries.len()];
        entries_of(sheet).for_each(|entry| self.entries.push(entry));
        self.copies.extend_from_slice(&sheet[..kept]);
        self.patterns.push(Pattern {
            copies: [starts[0] as u32, self.copies.len() as u32],
            entries: [starts[1] as u32, self.entries.len() as u32],
            stock: sheet[0].stock,
            ..Pattern::zeroed()
        });
        true
    }

    /// Whether seven eighths of the room is taken.
    pub fn is_crowded(&self) -> bool {
        7 * self.patterns.room() < self.patterns.len()
            || 7 * self.copies.room() < self.copies.len()
            || 7 * self.entries.room() < self.entries.len()
    }

    /// Keeps only the patterns that have served.
    pub fn purge(&mut self) {
        self.patterns.retain(|pattern| pattern.has_served);
        let mut ends = [0; 2];
        for pattern in self.patterns.iter_mut() {
            pattern.has_served = false;
            close_up(&mut self.copies, &mut pattern.copies, &mut ends[0]);
            close_up(&mut self.entries, &mut pattern.entries, &mut ends[1]);
        }
        self.copies.truncate(ends[0] as usize);
        self.entries.truncate(ends[1] as usize);
    }
}

/// Sorts a sheet's copies, and counts them.
pub(super) fn entries_of(sheet: &mut [Placed]) -> impl Iterator<Item = Entry> {
    sheet.order_by_key(|placed| (placed.item, placed.y, placed.x));
    let items = sheet.chunk_by(|first, second| first.item == second.item);
    items.map(|copies| Entry {
        item: copies[0].item as u16,
        count: copies.len().try_into().unwrap_or(u16::MAX),
    })
}

fn close_up<T: Copy>(list: &mut [T], range: &mut [u32; 2], end: &mut u32) {
    list.copy_within(range[0] as usize..range[1] as usize, *end as usize);
    *range = [*end, *end + range[1] - range[0]];
    *end = range[1];
}
