//! The rules of a job and the settings of a tool, whoever states them.
//!
//! Flags, a job's file, a shop's settings and the page are each a [`Source`]. Each is read into the
//! same overlay, in which every field may be unset, and `over` lays one overlay on another.

mod overlay;
mod rules;
mod setup;
mod source;
mod strips;
mod texts;
mod tool;
mod tool_options;
mod values;

pub(crate) use rules::RuleSettings;
pub(crate) use source::Source;
pub(crate) use strips::{StripSizes, Strips};
pub(crate) use texts::Texts;
pub(crate) use tool::{ToolKind, ToolSettings};
pub use tool_options::ToolOptions;
pub(crate) use values::{Choice, Depth, Shape, Value};
