//! Which sheet of a pile is next, and what its last is charged.

use std::collections::HashSet;

use rust_decimal::RoundingStrategy;

use super::{Decimal, Direction, Job, Part, Region, Sheet, Stock};

/// The name of the remnant that a pile's last sheet was not charged for.
pub(crate) const REST_OF_SHEET: &str = "rest of sheet";

/// The part of a sheet up to the end of its last strip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct UsedShare {
    /// The way that the strips' cuts run.
    pub direction: Direction,
    /// Where the last strip ends, and the sheet's size along the same axis.
    pub end: Decimal,
    pub side: Decimal,
}

impl UsedShare {
    /// A share with no last decimal is rounded up, so that it never beats a bound.
    pub fn of(self, price: Decimal) -> Decimal {
        (price.saturating_mul(self.end) / self.side)
            .round_dp_with_strategy(12, RoundingStrategy::AwayFromZero)
            .normalize()
    }

    /// Whether a piece lies beyond the last strip.
    pub fn leaves(self, piece: Region) -> bool {
        match self.direction {
            Direction::Vertical => piece.x >= self.end,
            Direction::Horizontal => piece.y >= self.end,
        }
    }
}

impl Stock {
    /// Whether it is the remnant that goes back on top of a pile.
    pub(crate) fn is_rest_of_sheet(&self) -> bool {
        self.id.is_some() && self.name.as_deref() == Some(REST_OF_SHEET)
    }
}

impl Job {
    /// The first row that takes the part and has a sheet left, once so many of each row are used.
    pub(crate) fn top_of_pile(&self, part: &Part, used: &[u32]) -> Option<usize> {
        self.stock.iter().zip(used).position(|(row, &used)| {
            row.takes(part) && self.count_of(row).is_none_or(|count| used < count)
        })
    }

    /// For each sheet, the share that is charged; `None` if that is all of it.
    pub(crate) fn used_shares(&self, sheets: &[Sheet]) -> Vec<Option<UsedShare>> {
        let (mut shares, mut materials) = (vec![None; sheets.len()], HashSet::new());
        for (share, sheet) in shares.iter_mut().zip(sheets).rev() {
            if self.pile
                && !sheet.is_bar(self)
                && let Some(first) = sheet.placements.first()
                && let part = &self.parts[first.part]
                && materials.insert((&part.material, part.thickness))
            {
                *share = sheet.used_share(self);
            }
        }
        shares
    }
}

impl Sheet {
    fn used_share(&self, job: &Job) -> Option<UsedShare> {
        let strip_cuts = self.cuts.iter().filter(|cut| cut.stage == 1);
        let direction = strip_cuts.clone().next()?.direction;
        let along = |[x, y]: [Decimal; 2]| match direction {
            Direction::Vertical => x,
            Direction::Horizontal => y,
        };
        let outlines = self.placements.iter().map(|copy| copy.outline(job));
        let reach = outlines
            .map(|area| along([area.x + area.width, area.y + area.height]))
            .max()?;
        let positions = strip_cuts.map(|cut| cut.position);
        let end = positions.filter(|&position| position >= reach).min()?;
        let (side, trims) = (along(self.size(job)), job.trims_of(&job.stock[self.stock]));
        (end < side - along([trims.right, trims.top])).then_some(UsedShare {
            direction,
            end,
            side,
        })
    }
}
