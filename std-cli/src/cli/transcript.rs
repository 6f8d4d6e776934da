//! Keeps what the command would say on standard error, for a caller that is a program.

use std::cell::RefCell;
use std::path::PathBuf;

use crate::error::Result;

/// What was said and written during one task.
#[derive(Default)]
pub struct Transcript {
    /// How the input was understood, and what was done.
    pub notes: Vec<String>,
    /// What the user should check.
    pub warnings: Vec<String>,
    /// The files that were written.
    pub files: Vec<PathBuf>,
}

thread_local! {
    static OPEN: RefCell<Option<Transcript>> = const { RefCell::new(None) };
}

/// Runs a task on this thread, which prints nothing meanwhile.
pub(super) fn record<T>(task: impl FnOnce() -> Result<T>) -> Result<(T, Transcript)> {
    OPEN.set(Some(Transcript::default()));
    let result = task();
    let transcript = OPEN.take().unwrap_or_default();
    result.map(|value| (value, transcript))
}

/// Adds to the transcript, and returns whether one is being recorded.
pub(super) fn add(change: impl FnOnce(&mut Transcript)) -> bool {
    OPEN.with_borrow_mut(|open| open.as_mut().map(change).is_some())
}
