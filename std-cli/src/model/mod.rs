//! The job and the plan in the user's units, as exact decimals.

mod bar_pieces;
mod bars;
mod conversion;
mod cut_rules;
mod decimal;
mod edges;
mod job;
mod matches;
mod names;
mod pile;
mod plan;
mod precision;
mod prices;
mod remarks;
mod remnants;
mod rolls;
mod rules;
mod sides;
mod strip_limits;
mod turning;
mod units;

pub use job::{Job, Match, Part, Region, Stock};
pub use sides::{Axis, Band, Edge, Trims};
pub use strip_limits::StripLimits;
pub use units::Units;

pub use offcut_core::cutting::Direction;
pub use offcut_core::{Objective, Preference, Recuts, Status};
pub use plan::{Cut, CutTotals, Placement, Plan, Search, Sheet, Unplaced};
pub use prices::Prices;
pub use remarks::SkippedRow;
pub use rust_decimal::Decimal;

pub(crate) use decimal::exact_decimal;
pub(crate) use edges::Allowances;
pub(crate) use job::{ANY_STAGES, Done, DoneSheet};
pub(crate) use names::Named;
pub(crate) use pile::{REST_OF_SHEET, UsedShare};
pub(crate) use plan::FileFormat;
pub(crate) use precision::Precision;
pub(crate) use remarks::Remarks;
pub(crate) use remnants::RemnantSource;
pub(crate) use rules::Rule;
