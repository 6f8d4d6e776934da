//! BLF (Chazelle 1983): a piece goes to the lowest place that holds it, and of those the leftmost.
//! That place is the corner of a maximal free rectangle.

use super::{Gene, Pieces};
use crate::model::{Length, Rectangle, Size};
use crate::placement::Simd;
use crate::support::{Arena, List};

pub(super) struct BottomLeftFill<'m> {
    pieces: Pieces<'m>,
    spaces: List<'m, Rectangle>,
    fresh: List<'m, Rectangle>,
    touching: List<'m, Rectangle>,
    /// A stack with, for each piece to come, the least width and height of those after it.
    least: List<'m, Size>,
}

impl<'m> BottomLeftFill<'m> {
    pub fn new(pieces: Pieces<'m>, _: Simd, arena: &mut Arena<'m>) -> Self {
        let capacity = 4 * pieces.count + 64;
        Self {
            pieces,
            spaces: arena.list(capacity),
            fresh: arena.list(capacity),
            touching: arena.list(capacity),
            least: arena.list(pieces.count),
        }
    }

    pub fn start(&mut self, sequence: &[Gene]) {
        self.spaces
            .assign(&[Rectangle::at(0, 0, self.pieces.stock)]);
        self.least.clear();
        let mut least = Size::new(Length::MAX, Length::MAX);
        for &gene in sequence.iter().rev() {
            self.least.push(least);
            let size = self.pieces.size(gene);
            least = Size::new(least.width.min(size.width), least.height.min(size.height));
        }
    }

    #[inline]
    pub fn place(&mut self, size: Size) -> Option<Rectangle> {
        let least = self.least.pop()?;
        let corner = self.spaces.iter().fold(u64::MAX, |corner, space| {
            let own = (space.bottom as u64) << 32 | space.left as u64;
            corner.min(if size.fits_in(space.size()) {
                own
            } else {
                u64::MAX
            })
        });
        if corner == u64::MAX {
            return None;
        }
        let piece = Rectangle::at(corner as Length, (corner >> 32) as Length, size);
        let around = Rectangle::new(
            piece.left - 1,
            piece.bottom - 1,
            size.width + 2,
            size.height + 2,
        );
        self.fresh.clear();
        self.touching.clear();
        self.spaces.retain(|&space| {
            if !space.overlaps(around) {
                return least.fits_in(space.size());
            }
            if !space.overlaps(piece) {
                self.touching.push(space);
                return true;
            }
            for rest in [
                Rectangle {
                    right: piece.left,
                    ..space
                },
                Rectangle {
                    left: piece.right,
                    ..space
                },
                Rectangle {
                    top: piece.bottom,
                    ..space
                },
                Rectangle {
                    bottom: piece.top,
                    ..space
                },
            ] {
                if least.fits_in(rest.size()) {
                    self.fresh.try_push(rest);
                }
            }
            false
        });
        while let Some(rest) = self.fresh.pop() {
            if !self
                .fresh
                .iter()
                .chain(self.touching.iter())
                .any(|other| other.contains(rest))
            {
                self.touching.try_push(rest);
                self.spaces.try_push(rest);
            }
        }
        Some(piece)
    }
}
