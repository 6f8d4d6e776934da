//! Reads, describes and writes a plan as the command does.

use std::path::{Path, PathBuf};

use super::super::destination::{Destinations, OutputFlags};
use super::super::transcript::{self, Transcript};
use super::jobs::shop;
use super::keywords::{self, Keyword};
use crate::error::Result;
use crate::model::{Plan, Precision};

/// The plan in a file, checked.
pub fn read_plan(path: &Path) -> Result<Plan> {
    super::super::plans::read_plan(path)
}

/// What the command prints of a plan.
pub fn summary(plan: &Plan) -> String {
    super::super::summary::summary(plan, Precision::usual(plan.job.units))
}

/// With the cuts and remnants that the file of a plan may leave out.
pub fn with_cuts(plan: &Plan) -> Result<Plan> {
    plan.clone().with_breakdowns()
}

/// Writes the files that the keywords name, unless one of them is among the `inputs`.
pub fn save_plan(
    plan: &Plan,
    keywords: &[Keyword],
    settings: Option<&str>,
    inputs: &[PathBuf],
) -> Result<Transcript> {
    let (flags, shop) = (keywords::parse::<OutputFlags>(keywords)?, shop(settings)?);
    let inputs: Vec<_> = inputs.iter().map(PathBuf::as_path).collect();
    let plan = with_cuts(plan)?;
    let write = || Destinations::prepare(&flags, &shop, plan.job.units, &inputs)?.write(&plan);
    transcript::record(write).map(|((), transcript)| transcript)
}
