//! What a controller can hold.

use crate::Word;

/// The words of memory that a controller lends its [`Solver`](crate::Solver). A desktop that lends
/// as many, with `profile` set to `controller`, finds the same plan.
pub const SOLVER_WORDS: usize = 80 * 1024 / size_of::<Word>();
/// The most copies in a job.
pub const COPIES: usize = 500;
/// The most part types in a job.
pub const PARTS: usize = 200;
/// The most rows of stock in a job.
pub const STOCK: usize = 32;
/// The most defects in a job.
pub const DEFECTS: usize = 32;
/// The most copies in a job for MPGA.
pub const MPGA_COPIES: usize = 100;
