//! From files and flags to a job. The flags override the job's file, and that the shop's settings.

mod doubts;
mod reading;
mod stock;
mod values;

pub(crate) use doubts::doubts;
#[cfg(feature = "cli")]
pub(crate) use reading::JobOptions;
