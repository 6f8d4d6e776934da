//! What follows the search for the least cost: the work on sawing, and where that leaves a needless
//! stage, a second search in three stages.

use crate::methods::auto::Auto;
use crate::sawing::Sawing;
use crate::search::{Incumbent, Progress};
use crate::support::Workers;

/// With more materials to plan again, each would get too little work.
const MOST_MATERIALS: usize = 16;

#[derive(Clone, Copy)]
enum Phase {
    Sawing,
    /// Of the material at this place among the deep ones.
    Restaging {
        place: usize,
        has_changed: bool,
    },
    /// Nothing follows it.
    LastSawing,
}

pub(super) struct Finishing<'m> {
    pub sawing: Sawing<'m>,
    phase: Phase,
}

impl<'m> Finishing<'m> {
    pub fn new(sawing: Sawing<'m>) -> Self {
        Self {
            sawing,
            phase: Phase::Sawing,
        }
    }

    /// Leaves out the second search, or ends it.
    pub fn only_saw(&mut self) {
        if let Phase::Restaging {
            has_changed: true, ..
        } = self.phase
        {
            self.sawing.restart();
        }
        self.phase = Phase::LastSawing;
    }

    pub fn step(
        &mut self,
        auto: &mut Auto,
        workers: &dyn Workers,
        best: &mut Incumbent,
    ) -> Progress {
        let (place, has_changed) = match self.phase {
            Phase::LastSawing => return self.sawing.step(workers, best),
            Phase::Sawing if self.sawing.step(workers, best).is_running() => {
                return Progress::Running;
            }
            Phase::Sawing => (0, false),
            Phase::Restaging { place, has_changed } => match auto.restage(workers, best) {
                None => return Progress::Running,
                Some(is_new) => (place + 1, has_changed || is_new),
            },
        };
        self.phase = Phase::Restaging { place, has_changed };
        let deep: heapless::Vec<_, MOST_MATERIALS> =
            self.sawing.deep_materials().take(MOST_MATERIALS).collect();
        if let Some(&material) = deep.get(place) {
            auto.begin_restaging(material, deep.len(), best);
            return Progress::Running;
        }
        self.only_saw();
        Progress::running_if(has_changed)
    }
}
