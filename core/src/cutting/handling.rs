//! The one measure of the work at the saw.

use core::iter::Sum;
use core::ops::Add;

/// How many units of [`Handling::total`] a remnant as large as a whole sheet is worth. At about
/// ten seconds each that is under two hours, which cost about as much as a sheet.
pub(crate) const SHEET_WORTH: i64 = 650;
/// Three stages and a trimming cut, which any panel saw can make.
pub(crate) const USUAL_DEPTH: u32 = 4;

/// The work that cuts ask of the person at the saw.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Handling {
    /// The cuts of stage 1 and later.
    pub cuts: u64,
    /// How many of those measure off another size than the cut before.
    pub settings: u64,
    /// How many of those need a piece that is not on the saw, or lies the other way round.
    pub pick_ups: u64,
    /// The cuts of stage 0, which take off the trim and part a length from its roll.
    pub trim_cuts: u64,
    /// The length of all the cuts, those of stage 0 too.
    pub length: u64,
    /// The last stage of any cut.
    pub deepest_stage: u32,
}

impl Handling {
    /// Cuts, settings and pick-ups together, which is what the search lessens.
    pub fn total(&self) -> u64 {
        self.cuts + self.settings + self.pick_ups
    }
}

impl Add for Handling {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            cuts: self.cuts + other.cuts,
            settings: self.settings + other.settings,
            pick_ups: self.pick_ups + other.pick_ups,
            trim_cuts: self.trim_cuts + other.trim_cuts,
            length: self.length + other.length,
            deepest_stage: self.deepest_stage.max(other.deepest_stage),
        }
    }
}

impl Sum for Handling {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), Add::add)
    }
}
