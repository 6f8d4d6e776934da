//! The command line.

mod algorithms;
mod arguments;
mod destination;
mod for_programs;
mod job_flags;
mod machine;
mod plans;
mod programs;
mod progress;
pub mod python;
mod refusal;
mod restock;
mod rule_flags;
mod search_flags;
mod solve_arguments;
mod summary;
mod terminal;
mod trace;
mod transcript;
mod writing;

use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::{CommandFactory, Parser};

use crate::error::{Annotate, Error, ErrorKind, Result};
use crate::model::{Precision, Status};
use crate::solve::solve_watched;
use arguments::{Arguments, Command};
use destination::Destinations;
use for_programs::{error_json, usage_error, verdict, wants_json};
use plans::{read_plan, report_plan};
use progress::Progress;
use solve_arguments::SolveArguments;
use terminal::{print, tell, warn};

const INCOMPLETE: u8 = 3;

/// Runs the `offcut` command with the process's arguments.
pub fn run_command_line() -> ExitCode {
    let start = Instant::now();
    let outcome = match Arguments::try_parse() {
        Ok(arguments) => {
            run(arguments.command, start).inspect_err(|error| tell(refusal::describe(error)))
        }
        Err(error) if error.use_stderr() && wants_json() => {
            tell(error.to_string().trim_end());
            Err(usage_error(&error))
        }
        Err(error) => error.exit(),
    };
    match outcome {
        Ok(Some(Status::Incomplete)) => INCOMPLETE.into(),
        Ok(_) => ExitCode::SUCCESS,
        Err(error) => {
            if wants_json() {
                tell(error_json(&error));
            }
            if error.kind() == ErrorKind::Input {
                2.into()
            } else {
                ExitCode::FAILURE
            }
        }
    }
}

/// Returns the status of the plan, if the command made or read one.
fn run(command: Command, start: Instant) -> Result<Option<Status>> {
    let text = match command {
        Command::Solve(arguments) => return solve(&arguments, start).map(Some),
        Command::Restock(arguments) => return restock::run(&arguments).map(|()| None),
        Command::Machine(arguments) => return machine::run(&arguments),
        Command::Check { plan, json: true } => {
            let plan = read_plan(&plan);
            print(verdict(plan.as_ref()))?;
            return plan.map(|plan| Some(plan.status));
        }
        Command::Check { plan, json: false } => {
            let plan = read_plan(&plan)?;
            print(format!(
                "The plan is valid.\n{}",
                summary::summary(&plan, Precision::usual(plan.job.units))
            ))?;
            return Ok(Some(plan.status));
        }
        Command::Export {
            plan: path,
            settings,
            outputs,
        } => {
            if outputs.output.is_empty() && outputs.flagged().next().is_none() {
                return Err(Error::input("name a file to write, as in `-o plan.pdf`"));
            }
            let plan = read_plan(&path)?.with_breakdowns()?;
            Destinations::prepare(&outputs, &settings.read()?, plan.job.units, &[&path])?
                .write(&plan)?;
            return Ok(Some(plan.status));
        }
        Command::Algorithms => algorithms::list().into_bytes(),
        Command::Schema { document } => document.schema().into(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "offcut", &mut script);
            script
        }
        Command::Manual => arguments::manual().map_err(Error::other)?,
    };
    print(text).map(|()| None)
}

fn solve(arguments: &SolveArguments, start: Instant) -> Result<Status> {
    let mut options = arguments.search.options(start)?;
    let (job, name, destinations) = arguments.prepare(options.settings.is_for_controller())?;
    // Checking and writing the plan are part of the run.
    let closing =
        Duration::from_micros((job.copies() * (12 + 12 * arguments.outputs.output.len())) as u64);
    options.deadline = options
        .deadline
        .map(|deadline| deadline.checked_sub(closing).unwrap_or(start));
    let mut progress = Progress::new(start);
    let outcome = solve_watched(&job, &options, |search| progress.watch(search));
    let trace = progress.finish();
    let outcome = outcome.map_err(|error| error.in_file(&name))?;
    outcome.warnings.iter().for_each(warn);
    report_plan(&outcome.plan, trace, &destinations, arguments.json)
}
