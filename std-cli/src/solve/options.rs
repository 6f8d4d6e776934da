//! How to search.

use std::time::{Duration, Instant};

use offcut_core::{Algorithm, Settings, Simd};

use super::threads;
use super::timer::{Timer, system_clock};
use crate::error::{Error, Result};

/// How to search.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The algorithm, its parameters, seed, effort and threads.
    pub settings: Settings,
    /// When to stop searching. With one, [`Effort::Standard`](crate::Effort::Standard) means to
    /// search until then.
    pub deadline: Option<Instant>,
    /// A deadline counted from the start of each search. With both, the earlier holds.
    pub time_limit: Option<Duration>,
    /// Gives the time since any fixed moment. It is the system's clock, or `None` where there is
    /// none, as on `wasm32-unknown-unknown`. Only a search with a limit reads it.
    pub clock: Option<fn() -> Duration>,
}

impl Options {
    /// The algorithm's defaults, on every core. The same job and options give the same plan.
    pub fn new(algorithm: Algorithm) -> Self {
        let mut settings = Settings::new(algorithm);
        settings.simd = Simd::detect();
        settings.threads = threads::available();
        Self {
            settings,
            deadline: None,
            time_limit: None,
            clock: system_clock(),
        }
    }

    pub(super) fn start_timer(&self) -> Result<Option<Timer>> {
        let left = |deadline: Instant| deadline.saturating_duration_since(Instant::now());
        let limit = self
            .deadline
            .map(left)
            .into_iter()
            .chain(self.time_limit)
            .min();
        match (limit, self.clock) {
            (None, _) => Ok(None),
            (Some(limit), Some(clock)) => Ok(Some(Timer::start(clock, limit))),
            (Some(_), None) => Err(Error::input("a time limit needs `Options::clock`")),
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new(Algorithm::Auto)
    }
}
