//! Lays out rectangular parts on sheets and rolls, with no heap, clock, thread or I/O.
//!
//! The caller lends memory, steps a [`Solver`] for as long as it likes, and checks the result
//! with [`verify`].
//!
//! ```
//! use offcut_core::{Job, Objective, OneThread, Part, Settings, Solver, Stock, verify};
//!
//! static STOCK: [Stock; 1] = [Stock::sheet(2440, 1220)];
//! static PARTS: [Part; 2] = [Part::new(1800, 580, 2), Part::new(600, 400, 3)];
//!
//! let mut job = Job::new(Objective::Bins, &STOCK, &PARTS);
//! job.kerf = 3;
//!
//! let mut memory = [0; 8192];
//! let mut solver = Solver::new(&job, &Settings::default(), &mut memory)?;
//! while solver.step(&OneThread).is_running() {}
//!
//! let summary = verify(&job, solver.plan().placements, &mut [0; 64]).expect("a valid plan");
//! assert!(summary.complete);
//! assert_eq!(summary.sheets, 1);
//! # Ok::<(), offcut_core::SolveError>(())
//! ```
//!
//! # Layers
//!
//! Each folder uses only those above it in this list.
//!
//! | Folder | Holds |
//! |---|---|
//! | `support` | Lent memory, seeded random numbers, the fork-join interface, the simplex method |
//! | `model` | The job and the plan, on an integer grid |
//! | `verify` | The rules of a plan, checked with none of the code that places parts |
//! | `guillotine` | Which edge-to-edge cuts a job allows, and the tree of pieces that they make |
//! | [`cutting`] | From a layout to saw cuts, their handling and the remnants |
//! | [`toolpath`] | From a layout to G-code |
//! | [`link`] | The messages between a host and a controller |
//! | `search` | What every method shares: settings, the padded problem, the best plan so far |
//! | `placement` | Decoders and the geometry under them |
//! | `patterns` | Merged parts, their placed copies, and the linear program that mixes layouts |
//! | `bounds` | What no plan can beat |
//! | `methods` | The default solver and the published ones |
//! | `sawing` | What makes a plan easy to saw, once its cost is settled |
//! | `solver` | One method, its bound and its budget |
//! | `probes` | Hidden entry points for the benchmarks |

#![no_std]

#[cfg(test)]
extern crate std;

mod bounds;
pub mod cutting;
mod guillotine;
pub mod link;
mod methods;
mod model;
mod patterns;
mod placement;
#[cfg(feature = "probes")]
#[doc(hidden)]
pub mod probes;
mod sawing;
mod search;
mod solver;
mod support;
#[cfg(test)]
mod testing;
pub mod toolpath;
mod verify;

pub use model::{
    Area, Cutting, Defect, Job, JobError, Length, Objective, Part, Placement, Preference,
    Rectangle, Recuts, Status, Stock, StripLimits, Trims, Value, limits,
};
pub use placement::Simd;
pub use search::{Description, Parameter, ParameterKind, Plan, Progress, Unsupported};
pub use solver::{Algorithm, Effort, ParameterError, Settings, SolveError, Solver};
pub use support::{OneThread, Word, Workers};
pub use verify::{Summary, Violation, verify, verify_memory};
