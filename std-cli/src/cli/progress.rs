//! The progress bar, and Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use offcut_core::{Solver, Status, Value};

use super::terminal::warn;
use crate::grid::Grid;

const TICKS: u64 = 1000;
/// The status with which shells report an interrupt.
const INTERRUPTED: i32 = 130;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on the first Ctrl-C only asks to stop; a second ends the process.
pub(super) fn catch_interrupt() {
    let handler = || {
        if IS_INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(INTERRUPTED);
        }
    };
    if let Err(error) = ctrlc::set_handler(handler) {
        warn(format_args!("Ctrl-C will end the program at once: {error}"));
    }
}

pub(super) fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

pub(super) struct Progress {
    /// It draws only on a terminal.
    bar: ProgressBar,
    start: Instant,
    deadline: Option<Instant>,
    next_update: Instant,
}

impl Progress {
    pub fn new(start: Instant, deadline: Option<Instant>) -> Self {
        catch_interrupt();
        let style = ProgressStyle::with_template("{bar:30} {elapsed}  {wide_msg}")
            .expect("a valid template");
        let bar = ProgressBar::new(TICKS).with_style(style);
        Self {
            bar,
            start,
            deadline,
            next_update: start,
        }
    }

    /// Says whether to go on.
    pub fn watch(&mut self, solver: &Solver, grid: &Grid) -> bool {
        let now = Instant::now();
        if now >= self.next_update {
            self.next_update = now + Duration::from_millis(100);
            let by_clock = self.deadline.map_or(0.0, |deadline| {
                (now - self.start).div_duration_f64(deadline - self.start)
            });
            let plan = solver.plan();
            self.show(
                by_clock.max(solver.share_done().into()),
                plan.status,
                [plan.value, plan.bound],
                grid,
            );
        }
        !is_interrupted()
    }

    pub fn show(&self, share: f64, status: Status, [value, bound]: [Value; 2], grid: &Grid) {
        self.bar.set_position((share * TICKS as f64) as u64);
        self.bar.set_message(match status {
            Status::Incomplete => "no complete plan yet".into(),
            _ => format!(
                "best {}, bound {}",
                grid.price.times(value),
                grid.price.times(bound)
            ),
        });
    }

    pub fn finish(self) {
        self.bar.finish_and_clear();
        if is_interrupted() {
            warn("interrupted; this is the best plan so far");
        }
    }
}
