//! A job made ready for the core's search.

use offcut_core::{Effort, Settings, Word};

use super::Options;
use super::bounds::{Proof, relaxed_proof};
use super::driver::Driver;
use super::memory::memory_for;
use super::timer::Timer;
use crate::error::Result;
use crate::grid::Grid;
use crate::model::Job;

pub(crate) struct Task<'a> {
    pub(super) grid: Grid<'a>,
    pub(super) settings: Settings,
    timer: Option<Timer>,
    /// It replaces the search's own where that is none for the user's job.
    pub(super) relaxed_proof: Option<Proof>,
}

impl<'a> Task<'a> {
    /// Starts the clock.
    pub fn new(job: &'a Job, options: &Options) -> Result<Self> {
        let (timer, mut settings) = (options.start_timer()?, options.settings);
        if timer.is_some() && settings.effort == Effort::Standard {
            settings.effort = Effort::Unlimited;
        }
        let grid = Grid::new(job)?;
        Ok(Self {
            relaxed_proof: relaxed_proof(&grid, timer),
            grid,
            settings,
            timer,
        })
    }

    pub fn memory(&self) -> Result<Vec<Word>> {
        // A method may refuse what joining makes: a part that may not turn, or is not worth its area.
        memory_for(&self.grid.search_job(), &self.settings).map_err(|error| {
            match self.grid.source.matches[..] {
                [] => error,
                _ => error.within("with each match as one part"),
            }
        })
    }

    pub fn start<'m>(&'m self, memory: &'m mut [Word]) -> Result<Driver<'m>> {
        Driver::new(&self.grid.search_job(), &self.settings, self.timer, memory)
    }
}
