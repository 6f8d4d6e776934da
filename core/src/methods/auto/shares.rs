//! How the work is shared among the members, before any has improved the plan.
//!
//! A member of share 1.5 gets three times the work of one of 0.5. The shares of the members that
//! suit a job add up to anything from under 1 to about 13. `cargo bench --bench snapshot` shows
//! what a change does.

/// The kinds of job on which different members do best.
#[derive(Clone, Copy)]
pub(super) enum JobKind {
    /// One sheet or roll with many copies on a coarse grid, whose sizes often add up exactly.
    PerfectPacking,
    /// One sheet with guillotine cuts.
    GuillotineKnapsack,
    Knapsack,
    Strip,
    /// Bins with very many copies, on each sheet or in all.
    CuttingStock,
    BinPacking,
}

/// A share for each [`JobKind`], in that order.
pub(super) type Shares = [f32; 6];

pub(super) const VALUE_CORRECTION: Shares = [0.05, 0.2, 0.15, 0.4, 0.5, 0.1];
pub(super) const RUIN_RECREATE: Shares = [0.05, 0.1, 0.5, 0.25, 0.4, 0.7];
pub(super) const BEAM: Shares = [2.7, 0.55, 0.55, 1.2, 1.5, 1.5];
pub(super) const BRANCH_AND_BOUND: Shares = [0.2, 0.3, 0.3, 0.3, 0.3, 0.3];
pub(super) const BOTTOM_UP: Shares = [1.0, 5.0, 1.0, 0.0, 0.0, 0.0];
pub(super) const PATTERN_BOUND: Shares = [0.8; 6];
pub(super) const MPGA: Shares = [1.5; 6];
pub(super) const LARGE_FIRST: Shares = [1.0; 6];
pub(super) const LARGE_FIRST_WITHOUT_LARGE: Shares = [0.1; 6];

/// On every kind of job, for `repeats` copies of an average item. With several rows of stock it is
/// the only member that weighs the whole purchase.
pub(super) fn column_generation(repeats: f32, has_several_rows: bool) -> f32 {
    (0.5 * repeats).clamp(if has_several_rows { 6.0 } else { 2.5 }, 10.0)
}
