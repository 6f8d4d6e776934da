//! `offcut machine solve`.

use std::time::Instant;

use offcut_core::link::{self, Activity, Order};

use super::state::POLL;
use crate::cli::plans::report_plan;
use crate::cli::progress::{Progress, is_interrupted};
use crate::cli::solve_arguments::SolveArguments;
use crate::cli::terminal::warn;
use crate::error::{Error, Result};
use crate::grid::Grid;
use crate::machine::{Session, job_to_solve, send_plan};
use crate::model::{Search, Status};
use crate::output::scale_of;
use crate::solve::Found;

pub(super) fn solve(
    arguments: &SolveArguments,
    open: impl Fn() -> Result<Session>,
) -> Result<Status> {
    let start = Instant::now();
    let mut settings = arguments.search.options(start)?.settings;
    // The plan records the parameters with which the desktop repeats it.
    (settings.set("profile", "controller")).map_err(Error::other)?;
    let algorithm = settings.algorithm().description().name;
    let too_long = |_| Error::input("the parameters are too long for the controller");
    let order = Order {
        algorithm: algorithm.try_into().map_err(too_long)?,
        parameters: arguments
            .search
            .param
            .join(" ")
            .as_str()
            .try_into()
            .map_err(too_long)?,
        seed: settings.seed,
        evaluations: arguments.search.evaluations,
        milliseconds: arguments.search.time.map(|time| time.as_millis() as u32),
    };
    let (job, name, destinations) = arguments.prepare(true)?;
    if let first @ 2.. = job.sheet_number(0) {
        warn(format_args!(
            "the controller counts from 1, so its sheet 1 is sheet {first} of the pages and labels"
        ));
    }
    (job.refuse_bars("the controller")).map_err(|error| error.within(&name))?;
    let grid = Grid::new(&job).map_err(|error| error.within(&name))?;
    grid.rounding().into_iter().for_each(warn);
    let job = job_to_solve(&grid).map_err(|error| error.within(&name))?;
    let mut session = open()?;
    scale_of(&grid)
        .and_then(|scale| session.send_job(&job, scale))
        .and_then(|()| session.order(link::Command::Solve(order)))
        .map_err(|error| error.within(&name))?;
    let (mut progress, mut is_finishing) = (Progress::new(start), false);
    let report = loop {
        let report = session.status()?;
        if report.activity != Activity::Solving {
            break report;
        }
        if let Some(plan) = report.plan {
            progress.show(
                f64::from(report.progress) / 1000.0,
                plan.status,
                [plan.value, plan.bound],
                &grid,
            );
        }
        if is_interrupted() && !std::mem::replace(&mut is_finishing, true) {
            session.order(link::Command::Finish)?;
        }
        std::thread::sleep(POLL);
    };
    let trace = progress.finish();
    let outcome = report
        .plan
        .ok_or_else(|| Error::other("the search was aborted, or the controller restarted"))?;
    let found = Found {
        placements: &session.fetch(outcome.placements)?,
        bound: outcome.bound,
        search: Search::new(&settings, outcome.evaluations),
        was_stopped: is_finishing || arguments.search.time.is_some(),
    };
    let plan = found.into_plan(&grid)?;
    // `cut` needs the materials and the true defects, which the search's job has not.
    if session.detail()?.1.is_some() && !plan.sheets.is_empty() {
        let sent = send_plan(&mut session, &plan);
        sent.unwrap_or_else(Some).into_iter().for_each(warn);
    }
    report_plan(&plan, trace, &destinations, arguments.json)
}
