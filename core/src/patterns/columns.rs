//! The master's columns: the patterns that have been found, each the layout of one sheet.

use bytemuck::{CheckedBitPattern, NoUninit, Pod, Zeroable};

use super::Placed;
use crate::support::{Arena, List, Sort, Span};

/// A coefficient of a column.
#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Entry {
    pub item: u16,
    pub count: u16,
}

#[derive(Clone, Copy, CheckedBitPattern, NoUninit, Zeroable)]
#[repr(C)]
pub(crate) struct Pattern {
    copies: Span,
    entries: Span,
    /// The work at the saw, where the caller counts it.
    pub handling: u32,
    pub stock: u16,
    /// Whether it has been part of a solution since the last purge.
    pub has_served: bool,
    padding: u8,
}

pub(crate) struct Columns<'m> {
    pub patterns: List<'m, Pattern>,
    copies: List<'m, Placed>,
    entries: List<'m, Entry>,
    keep_layouts: bool,
    /// The patterns that were added lately, and not adopted from elsewhere.
    news: Span,
}

impl<'m> Columns<'m> {
    /// One that does not `keep_layouts` knows only how many of each item a pattern holds.
    pub fn new(patterns: usize, copies: usize, keep_layouts: bool, arena: &mut Arena<'m>) -> Self {
        Self {
            patterns: arena.list(patterns),
            copies: arena.list(if keep_layouts { copies } else { 0 }),
            entries: arena.list(copies),
            keep_layouts,
            news: Span::zeroed(),
        }
    }

    pub fn clear(&mut self) {
        self.patterns.clear();
        self.copies.clear();
        self.entries.clear();
        self.forget_news();
    }

    pub fn copies(&self, pattern: &Pattern) -> &[Placed] {
        &self.copies[pattern.copies.range()]
    }

    #[inline]
    pub fn entries(&self, pattern: &Pattern) -> &[Entry] {
        &self.entries[pattern.entries.range()]
    }

    /// Returns whether there was room.
    pub fn add(&mut self, sheet: &mut [Placed]) -> bool {
        sheet.order_by_key(|placed| (placed.item, placed.y, placed.x));
        let has_room = self.add_sorted(sheet);
        self.news.end = self.patterns.len() as u32;
        has_room
    }

    fn add_sorted(&mut self, sheet: &[Placed]) -> bool {
        let kept = if self.keep_layouts { sheet.len() } else { 0 };
        if self.patterns.room() == 0
            || self.copies.room() < kept
            || self.entries.room() < sheet.len()
        {
            return false;
        }
        let (first_copy, first_entry) = (self.copies.len(), self.entries.len());
        self.entries.extend(count(sheet));
        self.copies.extend_from_slice(&sheet[..kept]);
        self.patterns.push(Pattern {
            copies: Span::new(first_copy, self.copies.len()),
            entries: Span::new(first_entry, self.entries.len()),
            stock: sheet[0].stock,
            ..Pattern::zeroed()
        });
        true
    }

    /// No pattern so far counts as new any more.
    pub fn forget_news(&mut self) {
        self.news = Span::new(self.patterns.len(), self.patterns.len());
    }

    /// Adds the new patterns of another, except those that are new here too. Both keep layouts.
    pub fn adopt_news(&mut self, other: &Self) {
        for pattern in &other.patterns[other.news.range()] {
            let is_same = |own: &Pattern| {
                own.stock == pattern.stock && self.entries(own) == other.entries(pattern)
            };
            if !self.is_crowded() && !self.patterns[self.news.range()].iter().any(is_same) {
                self.add_sorted(other.copies(pattern));
            }
        }
    }

    /// Takes back the last pattern.
    pub fn pop(&mut self) {
        if let Some(pattern) = self.patterns.pop() {
            self.copies.truncate(pattern.copies.range().start);
            self.entries.truncate(pattern.entries.range().start);
            self.forget_news();
        }
    }

    /// The entries of all patterns.
    pub fn size(&self) -> usize {
        self.entries.len()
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
        let patterns = &mut *self.patterns;
        patterns.iter_mut().for_each(|it| it.has_served = false);
        (self.copies).keep_spans(patterns.iter_mut().map(|it| &mut it.copies));
        (self.entries).keep_spans(patterns.iter_mut().map(|it| &mut it.entries));
        self.forget_news();
    }
}

/// Sorts a sheet's copies, and counts them.
pub(super) fn entries_of(sheet: &mut [Placed]) -> impl Iterator<Item = Entry> {
    sheet.order_by_key(|placed| (placed.item, placed.y, placed.x));
    count(sheet)
}

fn count(sheet: &[Placed]) -> impl Iterator<Item = Entry> {
    let items = sheet.chunk_by(|first, second| first.item == second.item);
    items.map(|copies| Entry {
        item: copies[0].item as u16,
        count: copies.len().try_into().unwrap_or(u16::MAX),
    })
}
