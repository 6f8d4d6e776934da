//! A search that pauses, so that a worker can hear the page say Stop.

use std::cell::Cell;
use std::future::poll_fn;
use std::mem::replace;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{self, Poll, Waker};
use std::time::Duration;

use offcut_core::OneThread;
use serde::{Deserialize, Serialize};

use super::answer::{failure, success};
use crate::error::{Error, Result};
use crate::model::{Job, Remarks};
use crate::solve::{Options, Task};

/// The time between pauses.
const SLICE: Duration = Duration::from_millis(50);
/// The least time between two plans, and before one that is not complete.
const BETWEEN_PLANS: Duration = Duration::from_millis(400);
/// The search gets at least this many times as long as it takes to make a plan to show.
const SEARCH_PER_PLAN: u32 = 20;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Report {
    share: f64,
    /// In JSON, when there is a new one to show.
    plan: Option<String>,
    is_last: bool,
}

/// What a job's JSON leaves out, and its plan is to have.
#[derive(Serialize, Deserialize)]
pub(super) struct Context {
    remarks: Remarks,
    /// For each row of stock.
    racks: Vec<Option<String>>,
}

impl Context {
    pub fn json_of(job: &Job) -> String {
        let context = Self {
            remarks: job.remarks.clone(),
            racks: job.stock.iter().map(|row| row.rack.clone()).collect(),
        };
        serde_json::to_string(&context).expect("it is plain data")
    }
}

/// What passes in and out at a pause.
#[derive(Default)]
struct Exchange {
    is_stopped: Cell<bool>,
    report: Cell<Report>,
}

/// The solver borrows its job and its memory. A future can hold all three between calls, where a
/// struct could not.
pub struct Search {
    future: Pin<Box<dyn Future<Output = Result<Report>>>>,
    exchange: Rc<Exchange>,
    is_over: bool,
}

impl Search {
    /// `job` and `context` are in JSON, as the page was given them. Without a limit, the work is the command's fixed work.
    pub fn new(
        job: String,
        context: String,
        time_limit: Option<Duration>,
        clock: fn() -> Duration,
    ) -> Self {
        let exchange = Rc::<Exchange>::default();
        Self {
            future: Box::pin(search(job, context, time_limit, clock, exchange.clone())),
            exchange,
            is_over: false,
        }
    }

    /// Searches for a moment and reports in JSON, unless the last report has been given.
    pub fn advance(&mut self, is_stopped: bool) -> Option<String> {
        if self.is_over {
            return None;
        }
        self.exchange.is_stopped.set(is_stopped);
        let polled = (self.future.as_mut()).poll(&mut task::Context::from_waker(Waker::noop()));
        self.is_over = polled.is_ready();
        Some(match polled {
            Poll::Ready(Ok(last)) => success(last),
            Poll::Ready(Err(error)) => failure(error.into()),
            Poll::Pending => success(self.exchange.report.take()),
        })
    }
}

async fn search(
    job: String,
    context: String,
    time_limit: Option<Duration>,
    clock: fn() -> Duration,
    exchange: Rc<Exchange>,
) -> Result<Report> {
    let (mut job, start) = (Job::from_json(&job)?, clock());
    let Context { remarks, racks } = serde_json::from_str(&context).map_err(Error::other)?;
    job.remarks = remarks;
    for (row, rack) in job.stock.iter_mut().zip(racks) {
        row.rack = rack;
    }
    let options = Options {
        time_limit,
        clock: Some(clock),
        ..Options::default()
    };
    let task = Task::new(&job, &options)?;
    let mut memory = task.memory()?;
    let mut driver = task.start(&mut memory)?;
    let (mut shown, mut next_pause, mut next_plan) = (Vec::new(), start, start);
    while driver.step(&OneThread) {
        let now = clock();
        if now < next_pause {
            continue;
        }
        let (progress, placements) = (task.progress(&driver), driver.placements());
        let placements = Vec::from_iter(placements.copied());
        let mut report = Report {
            share: progress.share_done(),
            ..Report::default()
        };
        let is_worth_showing = progress.value().is_some() || now > start + BETWEEN_PLANS;
        if now >= next_plan && is_worth_showing && placements != shown {
            report.plan = Some(progress.plan()?.to_json());
            shown = placements;
            next_plan = now + BETWEEN_PLANS.max((clock() - now) * SEARCH_PER_PLAN);
        }
        exchange.report.set(report);
        pause().await;
        if exchange.is_stopped.get() {
            driver.cancel();
        }
        next_pause = clock() + SLICE;
    }
    let outcome = task.progress(&driver).outcome()?;
    Ok(Report {
        share: 1.0,
        plan: Some(outcome.plan.to_json()),
        is_last: true,
    })
}

async fn pause() {
    let mut has_paused = false;
    poll_fn(|_| match replace(&mut has_paused, true) {
        true => Poll::Ready(()),
        false => Poll::Pending,
    })
    .await;
}
