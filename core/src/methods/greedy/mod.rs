//! Not built yet: refuses every job.

use crate::search::{Description, Incumbent, Options, Problem, Progress, Search, Unsupported};
use crate::support::{Arena, Workers};
pub(crate) const DESCRIPTION: Description = Description {
    name: "greedy",
    summary: "",
    solves: "nothing yet",
    parameters: &[],
};
pub(crate) struct Greedy<'m>(Problem<'m>);
impl<'m> Greedy<'m> {
    pub fn new(
        _: Problem<'m>,
        _: &Options,
        _: crate::placement::Simd,
        _: &mut Arena<'m>,
    ) -> Result<Self, Unsupported> {
        Err(Unsupported("any job yet"))
    }
}
impl Search for Greedy<'_> {
    fn step(&mut self, _: &dyn Workers, _: &mut Incumbent) -> Progress {
        Progress::Finished
    }
    fn evaluations(&self) -> u64 {
        0
    }
    fn planned_evaluations(&self) -> Option<u64> {
        None
    }
}
