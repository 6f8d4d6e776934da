//! What no plan can beat. For now only the trivial bound, which the incumbent starts from.

use crate::search::{Incumbent, Options, Problem, Progress};
use crate::support::Arena;

pub(crate) struct Bounds<'m>(Problem<'m>);

impl<'m> Bounds<'m> {
    /// `words` is the memory that the bounds may scale themselves to.
    pub fn new(problem: Problem<'m>, _: &Options, _words: usize, _: &mut Arena<'m>) -> Self {
        Self(problem)
    }

    /// Does a bounded amount of work, and tells `best` what it has proven.
    pub fn step(&mut self, _best: &mut Incumbent) -> Progress {
        Progress::Finished
    }
}
