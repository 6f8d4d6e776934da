//! BL (Jakobs 1996): a copy slides down and left from the top right corner until it locks.

use crate::model::{Length, Rectangle, Size};
use crate::support::{Arena, List};

pub(super) struct BottomLeft<'m> {
    strip: Size,
    /// By rising top. A copy stops near the top of the layout, so it meets only the last few.
    placed: List<'m, Rectangle>,
}

impl<'m> BottomLeft<'m> {
    pub fn new(strip: Size, copies: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            strip,
            placed: arena.list(copies),
        }
    }

    pub fn clear(&mut self) {
        self.placed.clear();
    }

    /// Leaves the copy out if it stops past the end of the strip.
    #[inline]
    pub fn place(&mut self, size: Size) -> Option<Rectangle> {
        let placed = &*self.placed;
        let (mut x, mut y) = (self.strip.width - size.width, Length::MAX);
        // `placed[below..]` reach above the copy's bottom edge.
        let mut below = placed.len();
        loop {
            let support = placed[..below]
                .iter()
                .rposition(|other| (other.left < x + size.width) & (x < other.right));
            let floor = support.map_or(0, |index| placed[index].top);
            if floor == y {
                break;
            }
            y = floor;
            while below > 0 && placed[below - 1].top > y {
                below -= 1;
            }
            let wall = placed[below..].iter().fold(0, |wall, other| {
                let blocks = (other.right <= x) & (other.bottom < y + size.height);
                wall.max(if blocks { other.right } else { 0 })
            });
            if wall == x {
                break;
            }
            x = wall;
        }
        let outline = Rectangle::at(x, y, size);
        if outline.top > self.strip.height {
            return None;
        }
        let lower = placed[below..].partition_point(|other| other.top <= outline.top);
        self.placed.insert(below + lower, outline);
        Some(outline)
    }
}
