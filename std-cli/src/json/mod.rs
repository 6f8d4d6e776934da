//! Jobs and plans as JSON, and a shop's settings as TOML, with every number exact.

mod decoding;
mod from_toml;
mod node;
mod object;
mod plan_id;
mod read_job;
mod read_plan;
mod read_settings;
mod read_values;
#[cfg(feature = "cli")]
mod schema;
mod source;
mod write;
mod write_totals;

pub(crate) use decoding::decode_json;
#[cfg(feature = "cli")]
pub(crate) use plan_id::PLAN_ID_LENGTH;
pub(crate) use plan_id::plan_id;
pub(crate) use read_job::JobFile;
pub use read_settings::ShopSettings;
pub(crate) use read_values::stock_of_values;
#[cfg(feature = "cli")]
pub(crate) use schema::{job_schema, plan_schema};

/// The versions of the plan's format: the first, and that in which rolls have prices.
const FORMATS: [u64; 2] = [1, 2];
