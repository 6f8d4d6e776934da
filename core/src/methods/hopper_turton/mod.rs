//! Not built yet: refuses every job.

use crate::search::{Description, Incumbent, Options, Problem, Progress, Search, Unsupported};
use crate::support::{Arena, Workers};
pub(crate) const GENETIC: Description = Description {
    name: "ga",
    summary: "",
    solves: "nothing yet",
    parameters: &[],
};
pub(crate) const NAIVE_EVOLUTION: Description = Description {
    name: "ne",
    summary: "",
    solves: "nothing yet",
    parameters: &[],
};
pub(crate) const ANNEALING: Description = Description {
    name: "sa",
    summary: "",
    solves: "nothing yet",
    parameters: &[],
};
pub(crate) const HILL_CLIMB: Description = Description {
    name: "hill-climb",
    summary: "",
    solves: "nothing yet",
    parameters: &[],
};
pub(crate) const RANDOM: Description = Description {
    name: "random",
    summary: "",
    solves: "nothing yet",
    parameters: &[],
};
pub(crate) struct HopperTurton<'m>(Problem<'m>);
impl<'m> HopperTurton<'m> {
    pub fn new(
        _: Problem<'m>,
        _: Strategy,
        _: &Options,
        _: crate::placement::Simd,
        _: &mut Arena<'m>,
    ) -> Result<Self, Unsupported> {
        Err(Unsupported("any job yet"))
    }
}
impl Search for HopperTurton<'_> {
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
pub(crate) enum Strategy {
    Genetic,
    NaiveEvolution,
    Annealing,
    HillClimb,
    Random,
}
