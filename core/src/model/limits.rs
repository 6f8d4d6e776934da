//! The largest job that the core accepts. Within these limits no sum overflows.

use super::Length;

/// The longest side, kerf or trim, and the length of a roll that states none.
pub const MAX_LENGTH: Length = 500_000_000;
/// The most copies in a job, over all its parts.
pub const MAX_COPIES: u32 = 1_000_000;
/// The most rows of stock.
pub const MAX_STOCK: usize = 10_000;
/// The most defects in a job.
pub const MAX_DEFECTS: usize = 10_000;
/// The most that the copies' areas (kerf included) or values, or the cost of one sheet for each
/// copy, may add up to; and so may the cost of all priced rolls to their ends.
pub const MAX_TOTAL: i64 = 1_000_000_000_000_000_000;
/// The most copies in a job that [has cut rules](crate::Job::has_cut_rules).
pub const MAX_COPIES_WITH_CUT_RULES: u32 = 10_000;
