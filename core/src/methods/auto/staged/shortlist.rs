//! The best candidates for a layer, out of very many.

use bytemuck::{Pod, Zeroable};

use super::front::Front;
use crate::support::Arena;

/// What a move puts where.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Move {
    /// The ways at the bottom and the top of the slot. One may be [`NONE`](super::copies::NONE).
    pub lower: u16,
    pub upper: u16,
    pub view: u16,
    pub opens_sheet: u16,
}

/// A node that may enter the next layer, or the one after it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Candidate {
    pub front: Front,
    pub slot: Move,
    /// As [`Node::base`](super::layer::Node::base).
    pub base: f32,
    /// A shard's number times 2²⁴, plus an index into its layer.
    pub parent: u32,
}

/// It fills to twice the length that it keeps. It then drops the worse half, and takes only what
/// beats the rest.
#[repr(align(128))]
pub(super) struct Shortlist<'m> {
    pub candidates: &'m mut [Candidate],
    /// Of each candidate: equal for those that have placed the same copies and taken the same sheets.
    pub hashes: &'m mut [u32],
    /// A rank's sortable bits times 2³², plus the index of its candidate. Past `length`, the
    /// indexes are those that are free.
    entries: &'m mut [u64],
    length: usize,
    keep: usize,
    /// Only a rank below this is of use.
    pub threshold: f32,
}

impl<'m> Shortlist<'m> {
    pub fn new(most_kept: usize, arena: &mut Arena<'m>) -> Self {
        arena.fence();
        Self {
            candidates: arena.unwritten(2 * most_kept),
            hashes: arena.unwritten(2 * most_kept),
            entries: arena.unwritten(2 * most_kept),
            length: 0,
            keep: 0,
            threshold: f32::INFINITY,
        }
    }

    pub fn reset(&mut self, keep: usize) {
        (self.length, self.keep, self.threshold) = (0, keep, f32::INFINITY);
    }

    #[inline]
    pub fn offer(&mut self, rank: f32, hash: u32, candidate: Candidate) {
        let index = if self.has_dropped() {
            self.entries[self.length] as u32
        } else {
            self.length as u32
        };
        self.entries[self.length] = u64::from(sortable(rank)) << 32 | u64::from(index);
        self.candidates[index as usize] = candidate;
        self.hashes[index as usize] = hash;
        self.length += 1;
        if self.length == 2 * self.keep {
            self.trim();
        }
    }

    /// Drops all but the best. Only a full list takes more after that.
    pub fn trim(&mut self) {
        if self.length > self.keep {
            let entries = &mut self.entries[..self.length];
            let (_, worst, _) = entries.select_nth_unstable(self.keep - 1);
            self.threshold = from_sortable((*worst >> 32) as u32);
            self.length = self.keep;
        }
    }

    #[inline]
    pub fn has_dropped(&self) -> bool {
        self.threshold < f32::INFINITY
    }

    /// Each candidate's rank as sortable bits, and its index.
    #[inline]
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (u32, usize)> {
        let entries = self.entries[..self.length].iter();
        entries.map(|&entry| ((entry >> 32) as u32, entry as u32 as usize))
    }
}

const SIGN: u32 = 1 << 31;

/// Bits that sort as the number does.
#[inline]
fn sortable(rank: f32) -> u32 {
    let bits = rank.to_bits();
    bits ^ ((bits as i32 >> 31) as u32 | SIGN)
}

fn from_sortable(bits: u32) -> f32 {
    f32::from_bits(if bits & SIGN == 0 { !bits } else { bits ^ SIGN })
}
