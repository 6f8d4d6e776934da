//! The job and the plan, in whole units of a grid that the caller chooses.

mod cut;
mod cut_rules;
mod geometry;
mod job;
mod laid;
pub mod limits;
mod plan;
mod validation;

pub use cut::{Cut, Direction};

pub(crate) use geometry::Size;
pub use geometry::{Area, Length, Rectangle};
pub use job::{
    Cutting, Defect, Job, Objective, Part, Preference, Recuts, Stock, StripLimits, Trims, Value,
};
pub(crate) use laid::Laid;
pub use plan::{Placement, Status};
pub use validation::JobError;
