//! The job with kerf and trim folded in, so that no method has to know of them.

use crate::model::limits::MAX_LENGTH;
use crate::model::{Job, Length, Objective, Rectangle, Size, Value};

/// Cutting a sheet's defects off is worth trying only if they are few, and 9/10 of it is left.
const MOST_CUT_OFF: usize = 16;
const LEAST_SOUND_SHARE: f32 = 0.9;

/// A valid job in padded coordinates: the trim is taken off each sheet, then every sheet and every
/// part grows by one kerf. Padded parts may touch.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub job: Job<'a>,
}

impl<'a> Problem<'a> {
    #[inline]
    pub fn part_size(&self, part: usize) -> Size {
        let part = &self.job.parts[part];
        Size::new(part.width + self.job.kerf, part.height + self.job.kerf)
    }

    /// Whether turning the part is allowed and changes anything.
    #[inline]
    pub fn may_turn(&self, part: usize) -> bool {
        let part = &self.job.parts[part];
        part.rotation && part.width != part.height
    }

    /// Empty where the trim leaves nothing.
    #[inline]
    pub fn sheet_size(&self, stock: usize) -> Size {
        let (row, trims) = (&self.job.stock[stock], self.job.trims_of(stock));
        let usable = |side: Length, trim: Length| (side - trim + self.job.kerf).max(0);
        Size::new(
            usable(row.width, trims.left + trims.right),
            usable(row.height.unwrap_or(MAX_LENGTH), trims.bottom + trims.top),
        )
    }

    /// How much longer a piece of roll is than its padded layout: its two trims, less the kerf of
    /// its last part.
    #[inline]
    pub fn roll_ends(&self, stock: usize) -> Value {
        let trims = self.job.trims_of(stock);
        Value::from(trims.bottom + trims.top - self.job.kerf)
    }

    /// What one unit of a roll's length adds to the objective of a strip. It may be 0.
    #[inline]
    pub fn roll_rate(&self, stock: usize) -> Value {
        if self.job.priced_rolls {
            self.job.stock[stock].cost
        } else {
            1
        }
    }

    /// What a padded layout of this length adds to the objective of a strip.
    #[inline]
    pub fn roll_cost(&self, stock: usize, length: Length) -> Value {
        self.roll_rate(stock) * (Value::from(length) + self.roll_ends(stock))
    }

    /// The longest padded piece of a roll that costs at most `cost`.
    pub fn roll_within(&self, stock: usize, cost: Value) -> Size {
        let Size { width, height } = self.sheet_size(stock);
        let length = match cost.checked_div(self.roll_rate(stock)) {
            _ if cost < 0 => 0,
            Some(length) => length - self.roll_ends(stock),
            None => height.into(),
        };
        Size::new(width, length.clamp(0, height.into()) as Length)
    }

    /// The rectangles that no padded part may overlap.
    ///
    /// A part's kerf may lie over a defect, so each shrinks by one kerf. A defect smaller than that
    /// has a width or height of zero or less; [`Rectangle::overlaps`] still gives the right answer.
    pub fn defects(
        &self,
        stock: usize,
    ) -> impl ExactSizeIterator<Item = Rectangle> + Clone + use<'a> {
        let (kerf, trims) = (self.job.kerf, self.job.trims_of(stock));
        self.job
            .defects_of(stock)
            .iter()
            .map(move |defect| Rectangle {
                left: defect.area.left - trims.left + kerf,
                bottom: defect.area.bottom - trims.bottom + kerf,
                right: defect.area.right - trims.left,
                top: defect.area.top - trims.bottom,
            })
    }

    /// The padded sheet with each defect trimmed off along its nearest edge, for a method that
    /// knows nothing of defects. `None` if that would lose much.
    pub fn sound_area(&self, stock: usize) -> Option<Rectangle> {
        let (whole, defects) = (self.sheet_size(stock), self.defects(stock));
        let mut area = Rectangle::at(0, 0, whole);
        if defects.len() > MOST_CUT_OFF {
            return None;
        }
        for defect in defects {
            if area.overlaps(defect) {
                let mut rests = [area; 4];
                (rests[0].left, rests[1].right) = (defect.right, defect.left);
                (rests[2].bottom, rests[3].top) = (defect.top, defect.bottom);
                // The length of a roll is paid for, so only its sides are trimmed.
                let edges = if self.job.objective == Objective::Strip {
                    2
                } else {
                    4
                };
                let rests = rests.into_iter().take(edges);
                area = rests.max_by_key(|rest| rest.size().area())?;
            }
        }
        (area.size().rough_area() >= LEAST_SOUND_SHARE * whole.rough_area()).then_some(area)
    }

    /// Whether a sheet of this row is at hand, takes the part's material and is large enough.
    pub fn fits(&self, part: usize, stock: usize) -> bool {
        let (size, sheet) = (self.part_size(part), self.sheet_size(stock));
        let row = &self.job.stock[stock];
        (size.fits_in(sheet) || self.may_turn(part) && size.turned().fits_in(sheet))
            && row
                .material
                .is_none_or(|material| material == self.job.parts[part].material)
            && self.job.available(row) > 0
    }
}
