//! The commands and their help.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{CommandFactory, Parser, Subcommand, ValueEnum};

use super::destination::OutputFlags;
use super::job_flags::SettingsFlag;
use super::machine::MachineArguments;
use super::restock::RestockArguments;
use super::solve_arguments::SolveArguments;

const EXAMPLES: &str = "\
Examples:
  offcut solve kitchen.csv --sheet 2440x1220 --kerf 3 --guillotine -o plan.pdf
  offcut solve shelves.xlsx --units in --sheet 96x48 --kerf 1/8 -o plan.html
  offcut solve curtains.csv --roll 1400 --no-rotation --time 10 -o plan.json
  offcut export plan.json -o plan.dxf --label-file labels.pdf
  offcut restock plan.json --rack rack.csv

Exit status:
  0 a complete plan, 3 an incomplete plan, 2 bad input or usage, 1 anything else";

/// Lays out rectangular parts on sheets and rolls with the least waste
#[derive(Parser)]
#[command(name = "offcut", bin_name = "offcut", version, after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Find a cutting plan for a job or a cut list
    #[command(after_help = EXAMPLES)]
    Solve(Box<SolveArguments>),
    /// Verify a plan against the job inside it
    #[command(after_help = "Example:\n  offcut check plan.json")]
    Check {
        /// A plan in JSON, or - for standard input
        plan: PathBuf,
        /// Print the verdict as one JSON object
        #[arg(long)]
        json: bool,
    },
    /// Write a plan as a drawing, a table or a program
    #[command(
        after_help = "Example:\n  offcut export plan.json -o plan.pdf --labels -o plan.nc --feed 1200"
    )]
    Export {
        /// A plan in JSON, or - for standard input
        plan: PathBuf,
        #[command(flatten)]
        settings: SettingsFlag,
        #[command(flatten)]
        outputs: Box<OutputFlags>,
    },
    /// Book cut sheets on a rack: take out the stock that they used, and add their remnants
    #[command(after_help = "Example:\n  offcut restock plan.json --rack rack.csv --done 1-3")]
    Restock(RestockArguments),
    /// List each algorithm, what it solves and its parameters
    Algorithms,
    /// Plan and cut on a table's controller, or straight on grbl
    Machine(Box<MachineArguments>),
    /// Print the JSON Schema of a job or a plan
    Schema {
        /// The kind of file
        document: Document,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(name = "man")]
    Manual,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Document {
    Job,
    Plan,
}

impl Document {
    pub fn schema(self) -> String {
        match self {
            Self::Job => crate::json::job_schema(),
            Self::Plan => crate::json::plan_schema(),
        }
    }
}

/// One page, with each command's options after the overview.
pub(super) fn manual() -> io::Result<Vec<u8>> {
    let (mut page, command) = (Vec::new(), Arguments::command());
    clap_mangen::Man::new(command.clone()).render(&mut page)?;
    for command in command
        .get_subcommands()
        .filter(|command| command.get_arguments().next().is_some())
    {
        writeln!(page, ".SH \"OFFCUT {}\"", command.get_name().to_uppercase())?;
        let mut options = Vec::new();
        let part = clap_mangen::Man::new(command.clone());
        part.render_options_section(&mut options)?;
        if command.has_subcommands() {
            part.render_subcommands_section(&mut options)?;
        }
        page.extend(
            String::from_utf8_lossy(&options)
                .replace("\n.SH ", "\n.SS ")
                .bytes(),
        );
    }
    Ok(page)
}
