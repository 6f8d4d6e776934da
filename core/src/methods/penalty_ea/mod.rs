//! Not built yet: refuses every job.

use crate::search::{Description, Incumbent, Options, Problem, Progress, Search, Unsupported};
use crate::support::{Arena, Workers};
pub(crate) const DESCRIPTION: Description = Description {
    name: "penalty-ea",
    summary: "",
    solves: "nothing yet",
    parameters: &[],
};
pub(crate) struct PenaltyEa<'m>(Problem<'m>);
impl<'m> PenaltyEa<'m> {
    pub fn new(_: Problem<'m>, _: &Options, _: &mut Arena<'m>) -> Result<Self, Unsupported> {
        Err(Unsupported("any job yet"))
    }
}
impl Search for PenaltyEa<'_> {
    fn step(&mut self, _: &dyn Workers, _: &mut Incumbent) -> Progress {
        Progress::Finished
    }
    fn evaluations(&self) -> u64 {
        0
    }
    fn share_done(&self) -> f32 {
 crate::search::share(self.evaluations(),         None)
    }
}
