//! A plan on its way into a command, or out of one.

use std::path::Path;

use super::destination::Destinations;
use super::summary;
use super::terminal::{print, warn};
use super::trace::Trace;
use crate::error::Result;
use crate::input::Source;
use crate::json::decode_json;
use crate::limits::MAX_PLAN_BYTES;
use crate::model::{Plan, Status};

pub(super) fn read_plan(path: &Path) -> Result<Plan> {
    let source = Source::read(path, MAX_PLAN_BYTES)?;
    decode_json(&source.bytes, None)
        .and_then(|(text, _)| Plan::from_json(&text))
        .map_err(|error| source.locate(error))
}

/// Writes and prints a new plan. A file that fails does not cost the user the printed plan.
pub(super) fn report_plan(
    plan: &Plan,
    trace: Trace,
    destinations: &Destinations,
    as_json: bool,
) -> Result<Status> {
    let written =
        (destinations.write(plan)).and(destinations.write_trace(&trace.ending_with(plan)));
    if as_json && plan.status == Status::Incomplete {
        warn("the plan is incomplete; `unplaced` says why");
    }
    print(if as_json {
        plan.to_json()
    } else {
        summary::summary(plan, destinations.options.precision)
    })?;
    written.map(|()| plan.status)
}
