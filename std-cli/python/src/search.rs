//! Runs a search on its own thread, while the caller's thread attends to Python.
//!
//! Python handles signals only on its main thread, and a callback should run on the thread that gave
//! it. The library watches a search from one of its workers, which is neither.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, TryRecvError};
use std::time::{Duration, Instant};

use offcut::{Decimal, Error, ErrorKind, Options, Outcome, Progress, python};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::exception;
use crate::job::Job;
use crate::keywords::{self, Keywords};
use crate::plan::Plan;
use crate::runner::Runner;

/// The longest wait before looking for a signal. An event ends the wait at once.
const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(20);
/// The time between reports while the value and the bound stay the same.
const BETWEEN_REPORTS: Duration = Duration::from_millis(100);

/// The share that is done, the evaluations, the value and the bound.
type Report = (f64, u64, Option<String>, String);

enum Event {
    /// The search waits for a reply, so that it stops at the very step that the callback saw.
    Report(Report),
    End(Box<Result<Outcome, Error>>),
}

/// Gives the plan and the search's warnings. `report` returns whether to stop.
///
/// An exception from it, or from a signal, is raised at once. That closes the channels, and the
/// search then ends by itself.
#[pyfunction]
pub fn solve(
    py: Python,
    job: &Job,
    keywords: Keywords,
    report: Option<Bound<PyAny>>,
) -> PyResult<(Plan, Vec<String>)> {
    let refusal = |error: Error| exception(py, &error, error.kind() == ErrorKind::Input);
    let options = python::search_options(&keywords::convert(keywords)).map_err(refusal)?;
    let (runner, mut events, replies) = start(job.0.clone(), options, report.is_some())?;
    loop {
        // Only a unique borrow of a receiver is `Send`, as `detach` demands.
        let events = &mut events;
        match py.detach(move || events.recv_timeout(BETWEEN_SIGNAL_CHECKS)) {
            Ok(Event::End(outcome)) => {
                runner.keep();
                let outcome = outcome.map_err(refusal)?;
                return Ok((Plan(outcome.plan), outcome.warnings));
            }
            Ok(Event::Report(figures)) => {
                if let Some(report) = &report {
                    _ = replies.send(report.call1(figures)?.is_truthy()?);
                }
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                let fault = "the search ended without a plan, which is a fault in offcut";
                return Err(PyRuntimeError::new_err(fault));
            }
        }
        py.check_signals()?;
    }
}

fn start(
    job: Arc<offcut::Job>,
    options: Options,
    wants_reports: bool,
) -> std::io::Result<(Runner, Receiver<Event>, Sender<bool>)> {
    let (events, event_receiver) = mpsc::channel();
    let (reply_sender, replies) = mpsc::channel();
    let mut watcher = Watcher {
        events,
        replies,
        wants_reports,
        last_report: None,
    };
    let runner = Runner::start(move || {
        let unique = &mut watcher;
        let outcome = offcut::solve_watched(&job, &options, |progress| unique.watch(progress));
        // Nobody listens after an exception.
        _ = watcher.events.send(Event::End(Box::new(outcome)));
    })?;
    Ok((runner, event_receiver, reply_sender))
}

/// The search's ends of the channels.
struct Watcher {
    events: Sender<Event>,
    /// Whether to stop, after each report.
    replies: Receiver<bool>,
    wants_reports: bool,
    /// Its time, and its value and bound.
    last_report: Option<(Instant, (Option<Decimal>, Decimal))>,
}

impl Watcher {
    fn watch(&mut self, progress: &Progress) -> ControlFlow<()> {
        let is_abandoned = self.replies.try_recv() == Err(TryRecvError::Disconnected);
        if is_abandoned || self.wants_reports && self.report(progress) {
            self.wants_reports = false;
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }

    /// Reports if that is due, and returns whether to stop.
    fn report(&mut self, progress: &Progress) -> bool {
        let (value, bound) = (progress.value(), progress.bound());
        if let Some((time, figures)) = self.last_report
            && figures == (value, bound)
            && time.elapsed() < BETWEEN_REPORTS
        {
            return false;
        }
        _ = self.events.send(Event::Report((
            progress.share_done(),
            progress.evaluations(),
            value.map(|value| value.normalize().to_string()),
            bound.normalize().to_string(),
        )));
        let should_stop = self.replies.recv().unwrap_or(true);
        self.last_report = Some((Instant::now(), (value, bound)));
        should_stop
    }
}
