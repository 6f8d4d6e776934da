//! The blocks that have been taken off the open list, filed by size so that whole classes can be
//! ruled out at once.

use bytemuck::{Pod, Zeroable};

use super::quantities::{TALLY_WORDS, Tally};
use crate::model::{Length, Value};
use crate::support::{Arena, List};

/// Blocks are filed on a grid of this many classes along each side of the sheet.
const CLASSES_ALONG: usize = 32;
pub(super) const CLASSES: usize = CLASSES_ALONG * CLASSES_ALONG;
/// A class takes slots this many at a time, so that it is read in runs.
const RUN: usize = 8;
/// The axis of a block of one copy.
pub(super) const SINGLE: u16 = 2;

/// How a block is made.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Build {
    /// The slots of two blocks; for a single copy, its kind and whether it is turned.
    pub halves: [u32; 2],
    /// The halves lie one after the other along this.
    pub axis: u16,
    pub copies: u16,
}

/// Copies in a rectangle that guillotine cuts take apart.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Block {
    pub size: [Length; 2],
    /// Its copies' values less their Lagrange multipliers, in the table's units.
    pub worth: i32,
    pub build: Build,
    pub value: Value,
    /// The same for any blocks of the same copies.
    pub hash: u64,
    pub stages: u32,
    pub required: u32,
}

impl Block {
    /// The size of two blocks, one after the other along an axis.
    #[inline]
    pub fn span(first: [Length; 2], second: [Length; 2], axis: usize) -> [Length; 2] {
        let mut size = [first[0].max(second[0]), first[1].max(second[1])];
        size[axis] = first[axis] + second[axis];
        size
    }

    /// Whether it is a better plan than one of this value, with all the required copies.
    #[inline]
    pub fn beats(&self, value: Value, required: u16) -> bool {
        self.value > value && self.required == required.into()
    }

    #[inline]
    pub fn join(blocks: [&Self; 2], halves: [u32; 2], axis: u16) -> Self {
        let [first, second] = blocks;
        let stages = |half: &Self| half.stages + u32::from(half.build.axis != axis);
        Self {
            size: Self::span(first.size, second.size, axis.into()),
            worth: first.worth + second.worth,
            build: Build {
                halves,
                axis,
                copies: first.build.copies + second.build.copies,
            },
            value: first.value + second.value,
            hash: first.hash.wrapping_add(second.hash),
            stages: stages(first).max(stages(second)),
            required: first.required + second.required,
        }
    }
}

/// The blocks of about one size. None is smaller than `least`, or worth more than `worth`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Class {
    pub least: [Length; 2],
    pub worth: i32,
    pub count: u32,
    last_run: u32,
}

pub(super) struct ClosedList<'m> {
    pub blocks: &'m mut [Block],
    tallies: &'m mut [u64],
    pub classes: &'m mut [Class],
    /// For each row of classes, a bit for each that has a block.
    used: [u32; CLASSES_ALONG],
    /// For each run, the one before it in its class.
    earlier: List<'m, u32>,
    factors: [u64; 2],
    words: usize,
}

impl<'m> ClosedList<'m> {
    pub fn new(sheet: [Length; 2], slots: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            blocks: arena.unwritten(slots),
            tallies: arena.unwritten(slots * TALLY_WORDS),
            classes: arena.take(CLASSES),
            used: [0; CLASSES_ALONG],
            earlier: List::new(arena.unwritten(slots / RUN)),
            factors: sheet.map(|side| ((CLASSES_ALONG as u64) << 32) / (side as u64 + 1)),
            words: 0,
        }
    }

    /// `words` is how many of a tally's to keep.
    pub fn clear(&mut self, words: usize) {
        self.classes.fill(Class::zeroed());
        self.used.fill(0);
        self.earlier.clear();
        self.words = words;
    }

    #[inline]
    pub fn class_of(&self, size: [Length; 2]) -> usize {
        let [x, y] = [0, 1].map(|axis| (size[axis] as u64 * self.factors[axis]) >> 32);
        y as usize * CLASSES_ALONG + x as usize
    }

    /// The classes that may have a block of at most this size. They come row by row, so that their
    /// bounds lie near each other in the table.
    #[inline]
    pub fn classes_within(&self, size: [Length; 2]) -> impl Iterator<Item = &Class> {
        let last = self.class_of(size);
        let columns = u32::MAX >> (CLASSES_ALONG - 1 - last % CLASSES_ALONG);
        let rows = self.classes.chunks_exact(CLASSES_ALONG).zip(self.used);
        rows.take(last / CLASSES_ALONG + 1)
            .flat_map(move |(row, used)| {
                let mut left = used & columns;
                core::iter::from_fn(move || {
                    let class = row.get(left.trailing_zeros() as usize)?;
                    left &= left - 1;
                    Some(class)
                })
            })
    }

    #[inline]
    pub fn tally(&self, slot: usize) -> &[u64] {
        &self.tallies[slot * self.words..][..self.words]
    }

    /// Returns its slot, if there is room.
    pub fn add(&mut self, block: Block, tally: &Tally) -> Option<usize> {
        let index = self.class_of(block.size);
        let class = &mut self.classes[index];
        if (class.count as usize).is_multiple_of(RUN) {
            self.earlier.try_push(class.last_run).then_some(())?;
            class.last_run = self.earlier.len() as u32 - 1;
        }
        if class.count == 0 {
            self.used[index / CLASSES_ALONG] |= 1 << (index % CLASSES_ALONG);
            class.least = block.size;
        }
        let slot = class.last_run as usize * RUN + class.count as usize % RUN;
        class.least = [0, 1].map(|axis| class.least[axis].min(block.size[axis]));
        (class.worth, class.count) = (class.worth.max(block.worth), class.count + 1);
        self.blocks[slot] = block;
        self.tallies[slot * self.words..][..self.words].copy_from_slice(&tally[..self.words]);
        Some(slot)
    }

    /// The slots of a class, in runs.
    #[inline]
    pub fn runs(&self, class: &Class) -> impl Iterator<Item = core::ops::Range<usize>> {
        let (mut run, mut left) = (class.last_run as usize, class.count as usize);
        core::iter::from_fn(move || {
            let (start, length) = (run * RUN, left.checked_sub(1)? % RUN + 1);
            (run, left) = (self.earlier[run] as usize, left - length);
            Some(start..start + length)
        })
    }
}
