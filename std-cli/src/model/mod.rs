//! The job and the plan in the user's units, as exact decimals.

mod decimal;
mod job;
mod names;
mod plan;
mod rules;

pub use job::{Job, Part, Region, Stock, Units};
pub use offcut_core::cutting::Direction;
pub use offcut_core::{Objective, Status};
pub use plan::{Cut, Placement, Plan, Search, Sheet, Unplaced};
pub use rust_decimal::Decimal;

pub(crate) use decimal::exact_decimal;
pub(crate) use names::Named;
pub(crate) use rules::Rule;
