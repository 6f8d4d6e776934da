//! Files out: a verified plan as a drawing, a table or a program.

mod cam;
mod format;
mod measure;
mod options;
mod text;

pub use format::Format;
pub use options::Options;

use crate::Plan;

/// Why a plan cannot be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OutputError {
    /// An option has a value that makes no sense.
    #[error("{flag} {value:?}: {reason}")]
    BadOption {
        /// The option, as it is typed.
        flag: &'static str,
        /// What it was given.
        value: String,
        /// What is wrong with that.
        reason: String,
    },
}

/// The bytes of a file that shows a verified plan. The same plan always gives the same bytes.
pub fn render(plan: &Plan, format: Format, options: &Options) -> Result<Vec<u8>, OutputError> {
    let keep = options.least_remnant(plan.job.units)?;
    Ok(match format {
        Format::Svg => cam::svg(plan, keep).into_bytes(),
    })
}
