//! `offcut machine`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use offcut_core::link::{self, Activity, Info, Order, Report};

use super::arguments::SolveArguments;
use super::job_flags::SettingsFlag;
use super::progress::{Progress, catch_interrupt, is_interrupted};
use super::terminal::{print, tell, warn};
use crate::error::{Error, Result};
use crate::grid::Grid;
use crate::machine::Session;
use crate::model::{Named, Search, Status, Units};
use crate::output::ToolOptions;
use crate::solve::Found;
use crate::wording::{counted, one_line};

const POLL: Duration = Duration::from_millis(50);

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  offcut machine --port /dev/ttyUSB0 solve kitchen.csv --sheet 2440x1220 --kerf 0.2\n  offcut machine --port /dev/ttyUSB0 cut --power 800 --feed 1200"
)]
pub(super) struct MachineArguments {
    /// The controller's serial port
    #[arg(long)]
    port: String,
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Show the controller's version and limits
    Info,
    /// Send a job, and have the controller plan it; nothing moves
    Solve(Box<SolveArguments>),
    /// Send a plan that was made here; the controller verifies it, and nothing moves
    Send {
        /// A plan in JSON, or - for standard input
        plan: PathBuf,
    },
    /// Cut the next sheet, and wait until the machine is idle; Ctrl-C aborts
    Cut {
        /// The sheet to cut, from 1
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
        sheet: Option<u32>,
        /// Return once the cut has started
        #[arg(long)]
        no_wait: bool,
        /// The unit of a length that names none
        #[arg(long, value_parser = Units::named, default_value = "mm")]
        units: Units,
        #[command(flatten)]
        settings: SettingsFlag,
        #[command(flatten)]
        tool: Box<ToolOptions>,
    },
    /// Pause the cut
    Hold,
    /// Go on after a pause
    Resume,
    /// Stop the machine and turn the tool off, or end a search
    Abort,
    /// Show what the controller is doing
    Status,
}

pub(super) fn run(arguments: &MachineArguments) -> Result<Option<Status>> {
    let open = || Session::open(&arguments.port);
    let text = match &arguments.command {
        Command::Solve(arguments) => return solve(arguments, open).map(Some),
        Command::Info => describe_info(&open()?.info()?),
        Command::Status => describe_report(&open()?.status()?),
        Command::Hold => open()?
            .order(link::Command::Hold)
            .map(|()| "Held.\n".into())?,
        Command::Resume => open()?
            .order(link::Command::Resume)
            .map(|()| "Resumed.\n".into())?,
        Command::Abort => open()?
            .order(link::Command::Abort)
            .map(|()| "Aborted.\n".into())?,
        Command::Send { plan } => {
            let plan = super::read_plan(plan)?;
            let (grid, mut session) = (plan.grid()?, open()?);
            session.send_job(&grid)?;
            session.send_plan(&plan.placements_on(&grid)?)?;
            return print(describe_report(&session.status()?)).map(|()| Some(plan.status));
        }
        Command::Cut {
            sheet,
            no_wait,
            units,
            settings,
            tool,
        } => {
            let command = link::Command::Cut {
                tool: settings.read()?.tool(tool).tool(*units)?,
                sheet: sheet.map(|number| number - 1),
            };
            cut(&mut open()?, command, !no_wait)?
        }
    };
    print(text).map(|()| None)
}

fn solve(arguments: &SolveArguments, open: impl Fn() -> Result<Session>) -> Result<Status> {
    let start = Instant::now();
    let settings = arguments.search.options(start)?.settings;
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
    let (job, name, destinations) = arguments.prepare()?;
    let grid = Grid::new(&job).map_err(|error| error.within(&name))?;
    grid.rounding().into_iter().for_each(warn);
    let mut session = open()?;
    session
        .send_job(&grid)
        .and_then(|()| session.order(link::Command::Solve(order)))
        .map_err(|error| error.within(&name))?;
    let (progress, mut is_finishing) = (Progress::new(start), false);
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
    progress.finish();
    let outcome = report
        .plan
        .ok_or_else(|| Error::other("the search was aborted, or the controller restarted"))?;
    let found = Found {
        placements: &session.fetch(outcome.placements)?,
        bound: outcome.bound,
        search: Search {
            algorithm: algorithm.into(),
            seed: settings.seed,
            evaluations: outcome.evaluations,
        },
        was_stopped: is_finishing || arguments.search.time.is_some(),
    };
    super::report(&found.into_plan(&grid)?, &destinations, arguments.json)
}

fn cut(session: &mut Session, command: link::Command, waits: bool) -> Result<String> {
    catch_interrupt();
    session.order(command)?;
    let mut shown = None;
    loop {
        if is_interrupted() {
            session.order(link::Command::Abort)?;
        }
        let report = session.status()?;
        match (report.activity, &report.stop, report.plan) {
            (Activity::Idle, Some(_), _) => {
                return Err(Error::other(describe_report(&report).trim_end()));
            }
            (Activity::Idle, None, Some(_)) if report.sheet > 0 => {
                return Ok(format!("Done. {}", describe_report(&report)));
            }
            (Activity::Idle | Activity::Solving, ..) => {
                return Err(Error::other(
                    "the controller restarted or took another job, so the cut may not have finished",
                ));
            }
            _ if !waits => return Ok(describe_report(&report)),
            (activity, ..) if shown.replace(activity) != Some(activity) => {
                tell(describe_report(&report).trim_end())
            }
            _ => std::thread::sleep(POLL),
        }
    }
}

fn describe_info(info: &Info) -> String {
    let Info {
        table: [width, height],
        rows: [stock, parts, defects],
        copies: [copies, for_mpga],
        stack: [used, stack],
        ..
    } = info;
    format!(
        "Firmware:     {}, link version {}\nTable:        {width} x {height} mm\nCopies:       {copies}, or {for_mpga} with mpga\n\
         Rows:         {parts} of parts, {stock} of stock, {defects} of defects\nStack:        {used} of {stack} bytes\nLongest wait: {} µs\n",
        one_line(&info.version),
        link::VERSION,
        info.longest_wait_microseconds,
    )
}

fn describe_report(report: &Report) -> String {
    let (sheet, sheets, line) = (
        u64::from(report.sheet) + 1,
        report.plan.map_or(0, |plan| plan.sheets),
        report.line,
    );
    match (report.activity, &report.stop, report.plan) {
        (Activity::Solving, ..) => format!("Solving: {}% done.\n", report.progress / 10),
        (Activity::Cutting, ..) => format!("Cutting sheet {sheet} of {sheets}, at line {line}.\n"),
        (Activity::Held, ..) => format!("Held on sheet {sheet} of {sheets}, at line {line}.\n"),
        (_, Some(stop), _) if line == 0 => {
            format!("Stopped before sheet {sheet} began: {}.\n", stop.fault)
        }
        (_, Some(stop), _) => format!(
            "Stopped on sheet {sheet} at line {line} (`{}`): {}. The tool was told to turn off.\n",
            one_line(&stop.text),
            stop.fault
        ),
        (_, None, None) => "Idle, with no plan.\n".into(),
        (_, None, Some(_)) if report.sheet >= sheets => {
            "Idle; the plan's last sheet is cut.\n".into()
        }
        (_, None, Some(plan)) => format!(
            "Idle, with a verified plan of {}; sheet {sheet} of {sheets} is next.\n",
            counted(plan.placements as usize, "part", "parts")
        ),
    }
}
