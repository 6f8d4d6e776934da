//! The largest input that offcut takes. Anything past these is refused before work begins.

pub use offcut_core::limits::{MAX_COPIES, MAX_COPIES_WITH_CUT_RULES, MAX_DEFECTS, MAX_STOCK};

/// The bytes in a job or a cut list.
pub const MAX_FILE_BYTES: usize = 64 << 20;
/// The bytes in a plan, which repeats its job and adds every placement and cut.
pub const MAX_PLAN_BYTES: usize = 512 << 20;
/// The bytes in a font.
pub const MAX_FONT_BYTES: usize = 256 << 20;
/// The bytes in a settings file.
pub const MAX_SETTINGS_BYTES: usize = 4 << 20;
/// The longest length, in the job's units.
pub const MAX_LENGTH: u64 = 1_000_000_000;
/// The highest cost of a sheet or value of a part.
pub const MAX_PRICE: u64 = 1_000_000_000_000_000_000;
/// The highest cost of a metre or a yard of roll.
pub const MAX_ROLL_PRICE: u64 = 1_000_000_000_000;
/// The highest price of a cut, or of a metre or a foot of cuts or banding.
pub const MAX_RATE: u64 = 1_000_000_000;
/// The different materials in a job.
pub const MAX_MATERIALS: usize = 10_000;
/// The stages whose strips may have limits.
pub const MAX_STRIP_LIMITS: usize = 16;
/// The bytes of memory lent to a search.
pub const MAX_SEARCH_BYTES: usize = 640 << 20;
/// The threads of a search.
pub const MAX_THREADS: usize = 256;
/// The rows of a cut list that are not empty.
pub const MAX_ROWS: usize = 1_000_100;
/// The columns of a cut list.
pub const MAX_COLUMNS: usize = 1000;
/// The tables in the file of a cut list.
pub const MAX_TABLES: usize = 1000;
/// The bytes in a workbook once unpacked.
pub const MAX_UNPACKED_BYTES: usize = 128 << 20;
/// The seconds of a search.
pub const MAX_SECONDS: u32 = 1_000_000;
