//! Reads jobs, solves them on every core, and writes plans.

pub mod input;
pub mod machine;
mod model;
pub mod output;

pub use model::*;
