//! All that a node could put into its next slot: each ready copy either way round, and each two of
//! one width.

use super::copies::{Copies, NONE};
use super::front::Content;
use crate::model::Size;
use crate::support::Arena;

/// The pairs that are listed for one node at most.
const MOST_PAIRS: usize = 512;

pub(super) struct Contents<'m> {
    pub length: usize,
    /// The lower and the upper way. A single copy has no upper one.
    pub ways: &'m mut [[u16; 2]],
    /// These are apart, and not exact, so that a loop over them uses vector instructions.
    pub widths: &'m mut [f32],
    pub heights: &'m mut [f32],
    pub credits: &'m mut [f32],
    /// The last listed way of each width class, and the one before each way. The first is all
    /// [`NONE`] between calls.
    last_of_class: &'m mut [u16],
    before: &'m mut [u16],
}

impl<'m> Contents<'m> {
    pub fn capacity(copies: usize) -> usize {
        2 * copies + MOST_PAIRS
    }

    pub fn new(copies: usize, arena: &mut Arena<'m>) -> Self {
        let capacity = Self::capacity(copies);
        let contents = Self {
            length: 0,
            ways: arena.take(capacity),
            widths: arena.take(capacity),
            heights: arena.take(capacity),
            credits: arena.take(capacity),
            last_of_class: arena.take(2 * copies),
            before: arena.take(2 * copies),
        };
        contents.last_of_class.fill(NONE);
        contents
    }

    #[inline]
    fn push(&mut self, ways: [u16; 2], size: Size, credit: f32) {
        let index = self.length;
        (self.ways[index], self.credits[index]) = (ways, credit);
        (self.widths[index], self.heights[index]) = (size.width as f32, size.height as f32);
        self.length += 1;
    }

    /// Lists the contents that these ready copies make, for a sheet of this size.
    pub fn list(
        &mut self,
        copies: &Copies,
        credits: &[f32],
        ready: impl Iterator<Item = usize>,
        (view, sheet): (u16, Size),
    ) {
        self.length = 0;
        let mut pairs = 0;
        for copy in ready {
            for index in [2 * copy, 2 * copy + 1] {
                let way = &copies.ways[index];
                if !way.suits(view) || !way.size.fits_in(sheet) {
                    continue;
                }
                self.push([index as u16, NONE], way.size, credits[copy]);
                let Some(last) = self.last_of_class.get_mut(usize::from(way.width_class)) else {
                    continue;
                };
                self.before[index] = core::mem::replace(last, index as u16);
                let mut add_pair = |contents: &mut Self, upper: u16| {
                    let (other, credit) = (
                        &copies.ways[usize::from(upper)],
                        credits[usize::from(upper / 2)],
                    );
                    let size = Size::new(way.size.width, way.size.height + other.size.height);
                    if pairs < MOST_PAIRS && size.height <= sheet.height && other.suits(view) {
                        contents.push([index as u16, upper], size, credits[copy] + credit);
                        pairs += 1;
                    }
                    pairs < MOST_PAIRS
                };
                if way.next_in_slot != NONE {
                    add_pair(self, way.next_in_slot);
                }
                let mut other = self.before[index];
                while other != NONE && (usize::from(other / 2) == copy || add_pair(self, other)) {
                    other = self.before[usize::from(other)];
                }
            }
        }
        for &[lower, _] in &self.ways[..self.length] {
            let class = copies.ways[usize::from(lower)].width_class;
            if let Some(last) = self.last_of_class.get_mut(usize::from(class)) {
                *last = NONE;
            }
        }
    }

    #[inline]
    pub fn content(&self, copies: &Copies, index: usize) -> Content {
        let [lower, upper] = self.ways[index];
        let mut content = copies.ways[usize::from(lower)].content();
        if upper != NONE {
            content.size.height += copies.ways[usize::from(upper)].size.height;
            (content.is_exact, content.may_hang) = (true, false);
        }
        content
    }
}
