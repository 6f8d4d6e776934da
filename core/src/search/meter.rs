//! A search's random numbers, and the work that it may still do.

use crate::support::Random;

pub(crate) struct Meter {
    pub random: Random,
    /// In about nanoseconds of a desktop core, but counted and never timed.
    pub work: i64,
    pub evaluations: u64,
}

impl Meter {
    /// It has no work until it is given some.
    pub fn new(random: Random) -> Self {
        Self {
            random,
            work: 0,
            evaluations: 0,
        }
    }

    #[inline]
    pub fn spend(&mut self, work: usize) {
        self.work -= work as i64;
    }

    #[inline]
    pub fn has_work(&self) -> bool {
        self.work > 0
    }
}
