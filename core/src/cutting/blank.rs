//! One sheet or length of roll, and the cuts that take off its trim.

use super::geometry::{around, facing};
use crate::model::limits::MAX_LENGTH;
use crate::model::{Cut, Defect, Direction, Job, Length, Objective, Placement, Rectangle};
use crate::support::List;

pub(super) struct Blank<'a> {
    pub job: &'a Job<'a>,
    pub defects: &'a [Defect],
    /// The sheet, or the length of roll that the plan uses.
    pub whole: Rectangle,
    /// `whole` without its trim.
    pub usable: Rectangle,
    /// What is usable past `whole` on a roll that has an end.
    pub rest_of_roll: Option<Rectangle>,
    placements: &'a [Placement],
    /// The least rectangle that holds the parts.
    extent: Rectangle,
    is_parted_off: bool,
}

impl<'a> Blank<'a> {
    /// `None` for a sheet without parts.
    pub fn new(job: &'a Job<'a>, placements: &'a [Placement]) -> Option<Self> {
        let extent = placements
            .iter()
            .map(|part| part.outline(job))
            .reduce(around)?;
        let row = usize::from(placements[0].stock);
        let stock = &job.stock[row];
        let end = stock.height.unwrap_or(MAX_LENGTH);
        let trims = job.trims_of(row);
        let length = match job.objective {
            Objective::Strip => extent.top + trims.top,
            _ => end,
        };
        let whole = Rectangle::new(0, 0, stock.width, length);
        let usable = Rectangle {
            left: trims.left,
            bottom: trims.bottom,
            right: whole.right - trims.right,
            top: whole.top - trims.top,
        };
        let rest = Rectangle {
            bottom: length + job.kerf,
            top: end - trims.top,
            ..usable
        };
        Some(Self {
            job,
            defects: job.defects_of(row),
            whole,
            usable,
            rest_of_roll: (stock.height.is_some() && rest.bottom < rest.top).then_some(rest),
            placements,
            extent,
            is_parted_off: length < end,
        })
    }

    pub fn outlines(&self) -> impl Iterator<Item = Rectangle> {
        self.placements.iter().map(|part| part.outline(self.job))
    }

    pub fn shorter_side(&self) -> Length {
        self.whole.width().min(self.whole.height())
    }

    /// Lists the cuts of stage 0, ending with those that run `last`, and returns the piece that
    /// they leave. An edge that no part touches keeps its trim, which goes with the waste.
    pub fn trim(&self, last: Direction, cuts: &mut List<Cut>) -> Rectangle {
        let mut cut = |direction, position, piece: Rectangle| {
            cuts.push(Cut {
                stage: 0,
                direction,
                position,
                from: piece.left,
                to: piece.right,
            });
        };
        if self.is_parted_off {
            cut(Direction::Horizontal, self.whole.top, self.whole);
        }
        [last.crossed(), last]
            .into_iter()
            .fold(self.whole, |piece, direction| {
                let [mut piece, usable, extent] =
                    [piece, self.usable, self.extent].map(|area| facing(direction, area));
                if extent.bottom == usable.bottom && piece.bottom < usable.bottom {
                    cut(direction, usable.bottom - self.job.kerf, piece);
                    piece.bottom = usable.bottom;
                }
                if extent.top == usable.top && usable.top < piece.top {
                    cut(direction, usable.top, piece);
                    piece.top = usable.top;
                }
                facing(direction, piece)
            })
    }
}
