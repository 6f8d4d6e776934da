//! Takes a rectangle out of the empty spaces.
//!
//! Each space that it overlaps leaves up to four pieces, one on each side of it. A piece is maximal
//! unless another of the old spaces holds it. Such a space touches the rectangle, and falls short
//! of the split space on the side that was cut and on no other.
//!
//! ```text
//! +-------------+          the piece of S to the left of R lies in T,
//! | T           |          which falls short of S only on the right
//! |  +----------|-----+
//! |  | S     +--|--+  |
//! |  |       |  |R |  |
//! |  +-------+--|--+--+
//! +-------------+
//! ```

use super::{Edges, Lanes, Spaces, rectangle};
use crate::model::Rectangle;

impl<V: Lanes> Spaces<'_, V> {
    /// Takes out a defect, which may reach past the sheet or have a size of zero or less.
    #[inline(always)]
    pub fn exclude(&mut self, defect: Rectangle) {
        self.occupy(Rectangle {
            left: defect.left.clamp(0, self.sheet.width),
            bottom: defect.bottom.clamp(0, self.sheet.height),
            right: defect.right.clamp(0, self.sheet.width),
            top: defect.top.clamp(0, self.sheet.height),
        });
    }

    /// Takes out a rectangle whose edges lie on the sheet.
    #[inline(always)]
    pub fn occupy(&mut self, taken: Rectangle) {
        // Where each edge of a space must move to for the space to clear the rectangle.
        let cuts = [taken.right, taken.top, -taken.left, -taken.bottom];
        let near = self.survey(cuts);
        // From the back, so that filling a gap never moves a space that is still to be split.
        for word in (0..self.length.div_ceil(64)).rev() {
            let mut hits = self.hits[word];
            while hits != 0 {
                let bit = hits.ilog2() as usize;
                hits ^= 1 << bit;
                self.split(word * 64 + bit, cuts, near);
                if self.length > self.capacity {
                    self.drop_least_useful(taken);
                }
            }
        }
        self.seal();
    }

    /// Fills `hits` and `near`, and returns the length of `near`.
    #[inline(always)]
    fn survey(&mut self, cuts: Edges) -> usize {
        let used = &self.blocks[..self.length.div_ceil(V::COUNT)];
        let mut near = 0;
        for (blocks, word) in used.chunks(64 / V::COUNT).zip(&mut *self.hits) {
            let mut hits = 0;
            for (index, block) in blocks.iter().enumerate() {
                let (mut overlaps, mut is_apart) = (V::splat(-1), V::splat(0));
                for side in 0..4 {
                    overlaps = overlaps.and(V::splat(cuts[side]).above(block[side]));
                    is_apart = is_apart.or(block[side].above(V::splat(cuts[side])));
                }
                // In a short list the branch costs more than it saves.
                if (V::COUNT == 1 || used.len() > 16) && !is_apart.equals(V::splat(0)).any() {
                    continue;
                }
                hits |= u64::from(overlaps.bits()) << (index * V::COUNT);
                let void = is_apart.and(V::splat(V::MAX));
                self.near[near] = [block[0].or(void), block[1].or(void), block[2], block[3]];
                near += 1;
            }
            *word = hits;
        }
        near
    }

    /// Replaces a space by its maximal pieces.
    #[inline(always)]
    fn split(&mut self, index: usize, cuts: Edges, near: usize) {
        let space = self.read(index);
        let mut is_held = [V::splat(0); 4];
        for block in &self.near[..near] {
            let (mut is_short, mut count) = ([V::splat(0); 4], V::splat(0));
            for side in 0..4 {
                is_short[side] = block[side].above(V::splat(space[side]));
                count = count.plus(is_short[side]);
            }
            let is_short_once = count.equals(V::splat(-1));
            for side in 0..4 {
                is_held[side] = is_held[side].or(is_short[side].and(is_short_once));
            }
        }

        let mut length = self.length - 1;
        self.write(index, self.read(length));
        let least = [self.least.width, self.least.height];
        for side in 0..4 {
            let mut piece = space;
            piece[side] = cuts[side];
            // Writing every piece costs less than guessing wrongly which are kept.
            self.write(length, piece);
            let is_useful = -(piece[side] + piece[side ^ 2]) >= least[side & 1];
            length += usize::from(is_useful & !is_held[side].any());
        }
        self.length = length;
    }

    /// Drops the smallest spaces until the rest fit, sparing those that are still to be split.
    #[cold]
    fn drop_least_useful(&mut self, taken: Rectangle) {
        while self.length > self.capacity {
            let spaces = self.iter().enumerate();
            let smallest = spaces.min_by_key(|(_, s)| (s.overlaps(taken), s.size().area()));
            let index = smallest.map_or(0, |(index, _)| index);
            self.length -= 1;
            debug_assert!(!rectangle(self.read(self.length)).overlaps(taken));
            self.write(index, self.read(self.length));
        }
    }
}
