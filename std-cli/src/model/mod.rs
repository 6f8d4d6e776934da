//! The job and the plan in the user's units, as exact decimals.

mod job;
mod plan;

pub use job::{Job, Part, Region, Stock, Units};
pub use offcut_core::{Objective, Status};
pub use plan::{Cut, Direction, Placement, Plan, Search, Sheet, Unplaced};
pub use rust_decimal::Decimal;
