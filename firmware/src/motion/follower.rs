//! Finds the line that the machine is on. It accepts dozens of moves before it makes them.

use offcut_core::toolpath::{Action, Block, Position, Program};

/// More lines than a machine runs between two reports.
const LOOK_AHEAD: u32 = 128;
/// More than a motor's step, in ten-thousandths of a millimetre.
const TOLERANCE: f32 = 2000.0;

#[derive(Clone)]
pub(crate) struct Follower<'m> {
    /// The lines after `block`.
    rest: Program<'m>,
    /// The line that the machine has reached, its number from 1, and where it starts.
    pub block: Option<Block>,
    pub line: u32,
    start: Position,
}

impl<'m> Follower<'m> {
    pub fn new(program: Program<'m>) -> Self {
        Self {
            rest: program,
            block: None,
            line: 0,
            start: Position::default(),
        }
    }

    fn advance(&mut self) {
        self.start = (self.block.as_ref()).map_or(self.start, |block| block.position);
        (self.block, self.line) = (self.rest.next_block(), self.line + 1);
    }

    /// Goes on to a line that is known to have been run.
    pub fn reach(&mut self, line: u32) {
        (self.line..line)
            .take(LOOK_AHEAD as usize)
            .for_each(|_| self.advance());
    }

    /// Goes on to the first move through a position, among those sent. Where several pass through
    /// it, the first is the safe guess: starting again from there leaves nothing uncut.
    pub fn find(&mut self, position: Position, sent: u32) {
        let mut ahead = self.clone();
        while !ahead.passes(position) {
            if ahead.line >= sent.min(self.line + LOOK_AHEAD) {
                return;
            }
            ahead.advance();
        }
        *self = ahead;
    }

    fn passes(&self, position: Position) -> bool {
        let Some(Block {
            action: Action::Rapid | Action::Feed(_),
            position: end,
            ..
        }) = self.block
        else {
            return false;
        };
        // A beam's program has no Z.
        let axes = 0..2 + usize::from(self.rest.safe_height().is_some());
        let [along, offset] =
            [end, position].map(|to| [0, 1, 2].map(|axis| (to[axis] - self.start[axis]).0 as f32));
        let dot = |other: [f32; 3]| {
            (axes.clone())
                .map(|axis| along[axis] * other[axis])
                .sum::<f32>()
        };
        let share = (dot(offset) / dot(along).max(1.0)).clamp(0.0, 1.0);
        (axes.clone()).all(|axis| (offset[axis] - share * along[axis]).abs() <= TOLERANCE)
    }
}
