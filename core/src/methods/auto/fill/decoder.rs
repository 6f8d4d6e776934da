//! What the two best-fit decoders share.

use super::window::Window;
use crate::model::{Length, Rectangle, Size};
use crate::support::{Arena, List, Plain};

/// The choices that hold for a whole sheet.
#[derive(Clone, Copy, Default)]
pub(super) struct Rules {
    /// How far short of a gap a size may fall and still match it.
    pub tolerance: Length,
    /// One bit for each kind of match that comes before the order of the sequence.
    pub matches: u8,
    /// Which gap is filled next, or which cut is made first.
    pub style: u8,
    /// Whether the decoder sees the sheet mirrored in the line y = x.
    pub transposed: bool,
    pub stages: u16,
}

pub(super) enum Move {
    Place {
        entry: usize,
        x: Length,
        y: Length,
    },
    /// This much area is given up.
    Waste(f32),
    Full,
}

pub(super) trait Decoder {
    fn open(&mut self, sheet: Size);

    /// Makes the present state the one that [`Self::rewind`] returns to.
    fn freeze(&mut self);

    fn rewind(&mut self);

    /// Fills or gives up one gap. `defect` gives one that a rectangle would cover.
    fn next(
        &mut self,
        window: &Window,
        rules: Rules,
        defect: impl Fn(Rectangle) -> Option<Rectangle>,
    ) -> Move;
}

/// A list that can go back to an earlier state.
pub(super) struct Rewindable<'m, T> {
    pub now: List<'m, T>,
    frozen: List<'m, T>,
}

impl<'m, T: Plain> Rewindable<'m, T> {
    pub fn new(capacity: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            now: arena.list(capacity),
            frozen: arena.list(capacity),
        }
    }

    pub fn freeze(&mut self) {
        self.frozen.assign(&self.now);
    }

    pub fn rewind(&mut self) {
        self.now.assign(&self.frozen);
    }
}
