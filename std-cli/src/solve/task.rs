//! A job made ready for the core's searches: one for its bars, and one for the rest.

use offcut_core::{Effort, Settings, Word};

use super::Options;
use super::bounds::{Proof, relaxed_proof};
use super::driver::{Driver, Drivers};
use super::memory::memory_for;
use super::timer::Timer;
use crate::error::Result;
use crate::grid::Grid;
use crate::model::{Job, Part};

pub(crate) struct Task<'a> {
    /// One for each search, with a proof that replaces the search's own where that is none for the
    /// user's job.
    pub(super) grids: Vec<(Grid<'a>, Option<Proof>)>,
    pub(super) settings: Settings,
    timer: Option<Timer>,
}

impl<'a> Task<'a> {
    /// Starts the clock.
    pub fn new(job: &'a Job, options: &Options) -> Result<Self> {
        let (timer, mut settings) = (options.start_timer()?, options.settings);
        if timer.is_some() && settings.effort == Effort::Standard {
            settings.effort = Effort::Unlimited;
        }
        // Bars are first, so that a method that cannot cut them refuses them by name.
        let bars = job.has_bar_parts().then(|| Grid::of_bars(job));
        let has_others = bars.is_none() || !job.parts.iter().all(Part::is_bar);
        let grids = bars.into_iter().chain(has_others.then(|| Grid::new(job)));
        let with_proof = |grid| {
            let proof = relaxed_proof(&grid, timer);
            (grid, proof)
        };
        Ok(Self {
            grids: grids
                .map(|grid| grid.map(with_proof))
                .collect::<Result<_>>()?,
            settings,
            timer,
        })
    }

    pub fn memory(&self) -> Result<Vec<Vec<Word>>> {
        // A method may refuse what joining makes: a part that may not turn, or is not worth its area.
        let memory = |(grid, _): &(Grid, _)| {
            memory_for(&grid.search_job(), &self.settings).map_err(|error| match grid.matches() {
                [] => error,
                _ => error.within("with each match as one part"),
            })
        };
        self.grids.iter().map(memory).collect()
    }

    pub fn start<'m>(&'m self, memory: &'m mut [Vec<Word>]) -> Result<Drivers<'m>> {
        // A solver is large, and collecting would copy it onto the stack many times over.
        let mut drivers = Vec::new();
        for ((grid, _), memory) in self.grids.iter().zip(memory) {
            drivers.push(Driver::new(
                &grid.search_job(),
                &self.settings,
                self.timer,
                memory,
            )?);
        }
        Ok(Drivers(drivers))
    }
}
