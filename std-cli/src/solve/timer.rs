//! A search's time, by the system's clock or the caller's.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// The time since any fixed moment.
pub(super) type Clock = fn() -> Duration;

/// `Instant::now` panics on a platform with no operating system.
pub(super) fn system_clock() -> Option<Clock> {
    static ORIGIN: LazyLock<Instant> = LazyLock::new(Instant::now);
    let has_clock = !cfg!(all(target_family = "wasm", target_os = "unknown"));
    has_clock.then_some(|| ORIGIN.elapsed())
}

#[derive(Clone, Copy)]
pub(super) struct Timer {
    clock: Clock,
    start: Duration,
    limit: Duration,
}

impl Timer {
    pub fn start(clock: Clock, limit: Duration) -> Self {
        Self {
            clock,
            start: clock(),
            limit,
        }
    }

    /// Another, for this fraction of the time that is left.
    pub fn fraction(self, divisor: u32) -> Self {
        Self::start(self.clock, self.left() / divisor)
    }

    pub fn limit(self) -> Duration {
        self.limit
    }

    pub fn left(self) -> Duration {
        let used = (self.clock)().saturating_sub(self.start);
        self.limit.saturating_sub(used)
    }

    /// From 0 to 1.
    pub fn share_used(self) -> f64 {
        match self.left() {
            Duration::ZERO => 1.0,
            left => 1.0 - left.div_duration_f64(self.limit()),
        }
    }
}

/// How much of the time the recent steps of a search took.
#[derive(Default)]
pub(super) struct Pace {
    used: Option<f64>,
    /// Sums in which each step counts for less than the next.
    recent_share: f64,
    recent_steps: f64,
}

impl Pace {
    const MEMORY: f64 = 0.98;
    /// The share of the time that is planned for.
    const PLANNED: f64 = 0.985;

    /// Takes the share of the time that is used before each step. `None` until the clock has moved.
    pub fn steps_left(&mut self, used: f64) -> Option<u32> {
        let before = self.used.replace(used)?;
        self.recent_share = Self::MEMORY * self.recent_share + used - before;
        self.recent_steps = Self::MEMORY * self.recent_steps + 1.0;
        (self.recent_share > 0.0)
            .then(|| ((Self::PLANNED - used) * self.recent_steps / self.recent_share) as u32)
    }
}
