//! The library's half of the package in `std-cli/python`.
//!
//! The package's keywords are the command's flags, read by the same parser and acted on by the same
//! code. The two halves are built together, so none of this is a promise to anyone else.

mod jobs;
mod keywords;
mod plans;

pub use jobs::{Cell, JobInput, JobRequest, read_settings, restore_job, store_job};
pub use keywords::{Keyword, Setting};
pub use plans::{read_plan, save_plan, summary, with_cuts};

use std::time::Instant;

use super::search_flags::SearchFlags;
pub use super::transcript::Transcript;
use crate::error::Result;
use crate::solve::Options;

/// How to search. A time limit counts from now.
pub fn search_options(keywords: &[Keyword]) -> Result<Options> {
    keywords::parse::<SearchFlags>(keywords)?.options(Instant::now())
}
