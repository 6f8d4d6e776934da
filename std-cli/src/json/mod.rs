//! Jobs and plans as JSON, with every number exact.

mod node;
mod read_job;
mod read_plan;
mod schema;
mod write;

pub(crate) use read_job::read_draft;
pub(crate) use schema::{job_schema, plan_schema};

/// The version of the plan's format.
const FORMAT: u64 = 1;
