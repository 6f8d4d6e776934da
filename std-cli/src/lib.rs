//! Lays out rectangular parts on sheets and rolls with the least waste.
//!
//! ```
//! use offcut::{Decimal, Job, Options, Part, Status, Stock};
//!
//! let parts = vec![Part::new(1800, 580, 2), Part::new(600, 400, 3)];
//! let mut job = Job::new(vec![Stock::sheet(2440, 1220)], parts);
//! job.kerf = Decimal::new(32, 1);
//!
//! let plan = offcut::solve(&job, &Options::default())?;
//! assert_eq!((plan.status, plan.sheets.len()), (Status::Optimal, 1));
//!
//! let drawing = plan.render(offcut::Format::Svg, &Default::default())?;
//! assert!(drawing[0].starts_with(b"<svg"));
//! # Ok::<(), offcut::Error>(())
//! ```
//!
//! Every length is an exact [`Decimal`], and every plan has passed [`Plan::check`]. For a machine
//! without a heap, use `offcut-core`.
//!
//! # Layers
//!
//! Each module uses only those above it in this list.
//!
//! | Module | Holds |
//! |---|---|
//! | `wording` | Pieces of messages |
//! | [`limits`] | The largest input |
//! | `diagnostic` | Errors, warnings and notes as data |
//! | `error` | The one error type |
//! | `model` | The job and the plan, in exact decimals |
//! | `grid` | The same in whole numbers, for the core |
//! | `check` | What makes a plan valid |
//! | `input` | Text, lengths and cut lists |
//! | `totals` | What a plan takes and costs, in all and for each group |
//! | `settings` | The overlays of a job's rules and of a tool |
//! | `json` | The files of jobs, plans and a shop's settings |
//! | `job_options` | From files and flags to a job |
//! | `solve` | Memory, threads and the clock around the core's search |
//! | `output` | Drawings, tables and programs |
//! | `booking` | Sheets that are cut: the rack after them, and what is left of their job |
//! | `browser` | The library's half of the page |
//! | `machine` | The link to a controller |
//! | `cli` | The command, and the library's half of the Python package |

mod booking;
#[doc(hidden)]
pub mod browser;
mod check;
#[cfg(feature = "cli")]
mod cli;
mod diagnostic;
mod error;
mod grid;
mod input;
mod job_options;
mod json;
pub mod limits;
#[cfg(feature = "cli")]
mod machine;
mod model;
mod output;
mod settings;
mod solve;
mod totals;
mod wording;

pub use booking::{DoneOptions, Restocked};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{python, run_command_line};
pub use diagnostic::{Code, Diagnostic, Hint, JobRow, Place};
pub use error::{Error, ErrorKind};
pub use input::{CutList, ListOptions};
pub use json::ShopSettings;
pub use model::{
    Axis, Band, Cut, CutTotals, Decimal, Direction, Edge, Job, Match, Objective, Part, Placement,
    Plan, Preference, Prices, Recuts, Region, Search, Sheet, SkippedRow, Status, Stock,
    StripLimits, Trims, Units, Unplaced,
};
pub use offcut_core::{Algorithm, Effort, Settings};
pub use output::{Font, Format, Layout, Paper, ProgramFile, Programs, RenderOptions, Step};
pub use settings::ToolOptions;
pub use solve::{Options, Outcome, Progress, solve, solve_watched};

/// Compiles the manual's example.
#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct Manual;
