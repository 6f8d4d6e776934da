//! The rules for guillotine cuts, as the searches count them.

use crate::model::{Cutting, Direction, Job};

#[derive(Clone, Copy, Default)]
pub(crate) struct Stages {
    /// [`Self::UNLIMITED`] for no limit.
    pub most: u16,
    pub first_cut: Option<Direction>,
}

impl Stages {
    pub const UNLIMITED: u16 = u16::MAX;

    /// `None` for free cuts.
    pub fn of(job: &Job) -> Option<Self> {
        let most = match job.cutting {
            Cutting::Free => return None,
            Cutting::Guillotine => Self::UNLIMITED,
            Cutting::Stages(most) => most.min(Self::UNLIMITED.into()) as u16,
        };
        Some(Self {
            most,
            first_cut: job.first_cut,
        })
    }

    /// For the sheet mirrored in the line y = x.
    pub fn transposed(self) -> Self {
        Self {
            first_cut: self.first_cut.map(Direction::crossed),
            ..self
        }
    }

    /// The stages that pass without a cut, 0 or 1, before a whole sheet is parted into pieces that
    /// lie along an axis: 0 for x, and 1 for y.
    #[inline]
    pub fn idle_before(self, axis: usize) -> u16 {
        let other_way = [Direction::Horizontal, Direction::Vertical][axis];
        (self.first_cut == Some(other_way)).into()
    }
}
