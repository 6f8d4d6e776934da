//! The progress bar, and the signals that end a search.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use offcut_core::{Status, Value};

use super::terminal::warn;
use super::trace::Trace;
use crate::grid::Grid;
use crate::model::Decimal;

const TICKS: u64 = 1000;
/// The status with which shells report an interrupt.
pub(super) const INTERRUPTED: i32 = 130;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on the first Ctrl-C or SIGTERM only asks to stop; a second ends the process.
pub(super) fn catch_interrupt() {
    if on_interrupt(|| interrupt(INTERRUPTED)) {
        #[cfg(unix)]
        catch_termination();
    }
}

#[cfg(unix)]
fn catch_termination() {
    use signal_hook::consts::SIGTERM;
    match signal_hook::iterator::Signals::new([SIGTERM]) {
        Ok(mut signals) => {
            std::thread::spawn(move || signals.forever().for_each(|_| interrupt(128 + SIGTERM)));
        }
        Err(error) => warn(format_args!(
            "SIGTERM will end the program at once: {error}"
        )),
    }
}

fn interrupt(status: i32) {
    if IS_INTERRUPTED.swap(true, Ordering::Relaxed) {
        std::process::exit(status);
    }
}

/// The first handler that is given stays. Returns whether this is the first.
pub(super) fn on_interrupt(handler: impl FnMut() + Send + 'static) -> bool {
    static HAS_HANDLER: AtomicBool = AtomicBool::new(false);
    let is_first = !HAS_HANDLER.swap(true, Ordering::Relaxed);
    if is_first && let Err(error) = ctrlc::set_handler(handler) {
        warn(format_args!("Ctrl-C will end the program at once: {error}"));
    }
    is_first
}

pub(super) fn set_interrupted(is_interrupted: bool) {
    IS_INTERRUPTED.store(is_interrupted, Ordering::Relaxed);
}

pub(super) fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

pub(super) struct Progress {
    /// It draws only on a terminal.
    bar: ProgressBar,
    next_update: Instant,
    trace: Trace,
}

impl Progress {
    pub fn new(start: Instant) -> Self {
        catch_interrupt();
        let style = ProgressStyle::with_template("{bar:30} {elapsed}  {wide_msg}")
            .expect("a valid template");
        let bar = ProgressBar::new(TICKS).with_style(style);
        Self {
            bar,
            next_update: start,
            trace: Trace::new(start),
        }
    }

    pub fn watch(&mut self, search: &crate::Progress) -> ControlFlow<()> {
        let now = Instant::now();
        self.trace.note(search.value(), search.bound());
        if now >= self.next_update {
            self.next_update = now + Duration::from_millis(100);
            self.draw(search.share_done(), search.value(), search.bound());
        }
        match is_interrupted() {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }

    /// For a controller's search, whose figures are in grid units.
    pub fn show(&mut self, share: f64, status: Status, figures: [Value; 2], grid: &Grid) {
        let [value, bound] = figures.map(|steps| grid.value(steps));
        let value = (status != Status::Incomplete).then_some(value);
        self.trace.note(value, bound);
        self.draw(share, value, bound);
    }

    fn draw(&self, share: f64, value: Option<Decimal>, bound: Decimal) {
        self.bar.set_position((share * TICKS as f64) as u64);
        self.bar.set_message(match value {
            None => "no complete plan yet".into(),
            Some(value) => format!("best {value}, bound {bound}"),
        });
    }

    pub fn finish(self) -> Trace {
        self.bar.finish_and_clear();
        if is_interrupted() {
            warn("interrupted; this is the best plan so far");
        }
        self.trace
    }
}
