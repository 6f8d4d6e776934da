//! The commands of `offcut machine`.

use std::path::PathBuf;

use offcut_core::link::Operation;

use super::moving::{self, JogFlags, SheetFlags};
use super::state::{abort, hold, status};
use super::{describe, solving};
use crate::cli::plans::read_plan;
use crate::cli::solve_arguments::SolveArguments;
use crate::cli::terminal::{print, warn};
use crate::error::Result;
use crate::machine::{Session, send_plan};
use crate::model::Status;
use crate::output::rules_not_followed;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Show the controller's version and limits
    Info,
    /// Send a job, and have the controller plan it; nothing moves
    Solve(Box<SolveArguments>),
    /// Send a plan that was made here; the controller verifies it, and nothing moves
    Send {
        /// A plan in JSON, or - for standard input
        plan: PathBuf,
    },
    /// Run the homing cycle, which also ends an alarm
    Home,
    /// End an alarm without homing
    Unlock,
    /// Move with the tool off
    #[command(
        after_help = "Examples:\n  offcut machine --port COM3 jog -x 100 -y -2.5\n  offcut machine --port COM3 jog --to -x 0 -y 0"
    )]
    Jog(JogFlags),
    /// Make the machine's place the work origin: the sheet's bottom left corner, and its top
    Zero {
        /// The axes, such as xy or z
        #[arg(default_value = "xyz", value_parser = axes)]
        axes: [bool; 3],
    },
    /// Go round the outline of the next sheet's path, with the tool off
    Frame(Box<SheetFlags>),
    /// Cut the next sheet with the last tool, and wait; space holds, r resumes, Ctrl-C aborts
    Cut {
        /// Start at this cut of the sheet, from 1
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
        from: Option<u32>,
        /// Return once the cut has started
        #[arg(long)]
        no_wait: bool,
        #[command(flatten)]
        flags: Box<SheetFlags>,
    },
    /// Pause the cut, and wait until the machine stands with any beam off
    Hold,
    /// Go on after a pause
    Resume,
    /// Stop the machine and turn the tool off, or end a search
    Abort,
    /// Show what the controller is doing
    Status,
}

fn axes(text: &str) -> Result<[bool; 3], &'static str> {
    let text = text.to_lowercase();
    match !text.is_empty() && text.chars().all(|axis| "xyz".contains(axis)) {
        true => Ok(['x', 'y', 'z'].map(|axis| text.contains(axis))),
        false => Err("the axes are x, y and z"),
    }
}

pub(super) fn execute(
    command: &Command,
    open: impl Fn() -> Result<Session>,
) -> Result<Option<Status>> {
    let operate = |name, operation| moving::operate(&mut open()?, name, operation);
    let text = match command {
        Command::Solve(arguments) => return solving::solve(arguments, open).map(Some),
        Command::Send { plan } => {
            let (plan, mut session) = (read_plan(plan)?, open()?);
            send_plan(&mut session, &plan)?.into_iter().for_each(warn);
            rules_not_followed(&plan.job).into_iter().for_each(warn);
            return print(status(&mut session)?).map(|()| Some(plan.status));
        }
        Command::Info => {
            let mut session = open()?;
            let has_detail = session.detail()?.1.is_some();
            describe::info(&session.info()?, has_detail, session.is_current()?)
        }
        Command::Status => status(&mut open()?)?,
        Command::Home => operate("home", Operation::Home)?,
        Command::Unlock => operate("unlock", Operation::Unlock)?,
        Command::Jog(flags) => operate("jog", flags.operation()?)?,
        Command::Zero { axes } => operate("zero", Operation::Zero(*axes))?,
        Command::Frame(flags) => flags
            .read()
            .and_then(|choice| moving::frame(&mut open()?, &choice))?,
        Command::Cut {
            from,
            no_wait,
            flags,
        } => {
            let choice = flags.read()?;
            moving::cut(&mut open()?, &choice, *from, !no_wait)?
        }
        Command::Hold => hold(&mut open()?)?,
        Command::Resume => open()?.resume().map(|()| "Resumed.\n".into())?,
        Command::Abort => abort(&mut open()?)?,
    };
    print(text).map(|()| None)
}
