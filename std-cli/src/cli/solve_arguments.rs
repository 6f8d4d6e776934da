//! The flags of `solve`, here and on a controller.

use std::path::PathBuf;

use super::destination::{Destinations, OutputFlags};
use super::job_flags::{JobFlags, SettingsFlag};
use super::plans::read_plan;
use super::search_flags::SearchFlags;
use super::terminal::report;
use crate::booking::DoneOptions;
use crate::error::Result;
use crate::model::Job;
use crate::output::{check_tool, make_room_for_tool};

#[derive(clap::Args)]
pub(super) struct SolveArguments {
    /// Print the plan as JSON, and nothing else, on standard output
    #[arg(long)]
    pub json: bool,
    /// Write the time, value and bound of each improvement, as CSV
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    #[command(flatten)]
    pub settings: SettingsFlag,
    #[command(flatten)]
    pub job: JobFlags,
    #[command(flatten)]
    earlier: EarlierPlan,
    #[command(flatten)]
    pub search: SearchFlags,
    #[command(flatten)]
    pub outputs: OutputFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Changes at the saw")]
struct EarlierPlan {
    /// Plan only what is still to cut, after some sheets of this plan
    #[arg(long, value_name = "PLAN", requires = "done")]
    from: Option<PathBuf>,
    /// The sheets of that plan that are cut, by the numbers on its pages, as in 1-3,5; or all, or none
    #[arg(long, value_name = "SHEETS", requires = "from")]
    done: Option<String>,
    /// The key or id of a cut part of which one copy is spoiled; may be repeated
    #[arg(long, value_name = "KEY", requires = "from")]
    recut: Vec<String>,
}

impl SolveArguments {
    /// The job, what messages call its file, and where its plan goes.
    pub fn prepare(&self, is_for_controller: bool) -> Result<(Job, String, Destinations<'_>)> {
        let shop = self.settings.read()?;
        let (mut job, name) = self.job.read(&shop)?;
        let mut inputs = self.job.inputs();
        inputs.extend(self.settings.settings.as_deref());
        if let Some(path) = &self.earlier.from {
            let done = DoneOptions {
                sheets: self.earlier.done.clone(),
                min_remnant: self.outputs.options.min_remnant.clone(),
            };
            let (rest, remarks) = read_plan(path)?.remainder(job, &done, &self.earlier.recut)?;
            remarks.iter().for_each(report);
            job = rest;
            inputs.push(path);
        }
        let mut destinations = Destinations::prepare(&self.outputs, &shop, job.units, &inputs)?;
        if let Some(path) = &self.trace {
            destinations.add_trace(path)?;
        }
        if destinations.has_toolpath() {
            check_tool(&job, &destinations.options.tool)?;
        }
        if destinations.has_toolpath() || is_for_controller {
            make_room_for_tool(&mut job, &destinations.options.tool).inspect(report);
        }
        Ok((job, name, destinations))
    }
}
