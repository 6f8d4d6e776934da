//! The checks that let the rest of the core do arithmetic without fear.

use super::limits::{
    MAX_COPIES, MAX_COPIES_WITH_CUT_RULES, MAX_DEFECTS, MAX_LENGTH, MAX_STOCK, MAX_TOTAL,
};
use super::{Cutting, Job, Objective, Rectangle, Stock, StripLimits, Trims};

/// Why a job cannot be solved or checked. Indexes count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum JobError {
    /// The list of stock is empty or too long.
    #[error("a job needs 1 to {MAX_STOCK} rows of stock")]
    StockCount,
    /// The kerf or the trim is negative or too large.
    #[error("the kerf and the trim must be 0 to {MAX_LENGTH} grid units")]
    Margin,
    /// The stage limit is below 2.
    #[error("a stage limit must be 2 or more")]
    Stages,
    /// A part's size, value or minimum is out of range.
    #[error("part {0} has a size, value or minimum quantity out of range")]
    Part(usize),
    /// A row's size or cost is out of range, or it is a roll in a job that needs sheets.
    #[error("stock {0} has a size or cost out of range, or needs a height")]
    Stock(usize),
    /// A defect is empty, out of range, out of order or one too many.
    #[error("defect {0} is empty, out of range, out of order or past the limit of {MAX_DEFECTS}")]
    Defect(usize),
    /// There are too many copies.
    #[error("a job may have at most {MAX_COPIES} copies")]
    Copies,
    /// Areas, values or costs add up to too much.
    #[error("areas, values and costs may each add up to at most {MAX_TOTAL} grid units")]
    Total,
    /// [`Job::trims`] has the wrong length, or a margin out of range.
    #[error(
        "`trims` needs one entry for each row of stock, with margins of 0 to {MAX_LENGTH} grid units"
    )]
    Trims,
    /// There is a first cut and no stage limit to count from it.
    #[error("a first cut needs a stage limit")]
    FirstCut,
    /// The rolls of a job that cuts no rolls are priced.
    #[error("only the strip objective has priced rolls")]
    PricedRolls,
    /// A job of bars has something that only sheets can have.
    #[error(
        "bars need the bins objective, heights of 1, trims only at their ends, and no turning or defects"
    )]
    Bars,
    /// The least waste or a limit on strips is out of range, or [`Job::sequences`] has the wrong length.
    #[error("the least waste, a limit on strips or the list of sequences is out of range")]
    CutRuleRange,
    /// A job that [has cut rules](Job::has_cut_rules) is of a kind that cannot keep them.
    #[error(
        "rules for the cuts need sheets, guillotine cuts and at most {MAX_COPIES_WITH_CUT_RULES} copies"
    )]
    CutRules,
}

impl Job<'_> {
    /// Checks the job against [`limits`](crate::limits).
    pub fn validate(&self) -> Result<(), JobError> {
        let require = |holds: bool, error| if holds { Ok(()) } else { Err(error) };
        let is_side = |length| (1..=MAX_LENGTH).contains(&length);
        let is_offset = |length| (0..=MAX_LENGTH).contains(&length);

        require(
            (1..=MAX_STOCK).contains(&self.stock.len()),
            JobError::StockCount,
        )?;
        require(
            is_offset(self.kerf) && is_offset(self.trim),
            JobError::Margin,
        )?;
        require(
            !matches!(self.cutting, Cutting::Stages(0 | 1)),
            JobError::Stages,
        )?;
        let are_margins = |trims: &Trims| {
            [trims.left, trims.right, trims.bottom, trims.top]
                .into_iter()
                .all(is_offset)
        };
        require(
            [0, self.stock.len()].contains(&self.trims.len()) && self.trims.iter().all(are_margins),
            JobError::Trims,
        )?;
        require(
            self.first_cut.is_none() || matches!(self.cutting, Cutting::Stages(_)),
            JobError::FirstCut,
        )?;
        require(
            !self.priced_rolls || self.objective == Objective::Strip,
            JobError::PricedRolls,
        )?;
        #[cfg(not(target_os = "none"))]
        require(!self.bars || self.suits_bars(), JobError::Bars)?;
        let copies = self.copies();
        require(
            copies.max(self.parts.len()) <= MAX_COPIES as usize,
            JobError::Copies,
        )?;

        let (mut area, mut value) = (0, 0);
        for (index, part) in self.parts.iter().enumerate() {
            let sound = part.value >= 0 && part.min_quantity <= part.quantity;
            require(
                sound && is_side(part.width) && is_side(part.height),
                JobError::Part(index),
            )?;
            let padded = i64::from(part.width + self.kerf) * i64::from(part.height + self.kerf);
            area += i128::from(padded) * i128::from(part.quantity);
            value += i128::from(part.value) * i128::from(part.quantity);
        }
        require(area.max(value) <= MAX_TOTAL.into(), JobError::Total)?;

        for (index, stock) in self.stock.iter().enumerate() {
            let has_height = stock
                .height
                .map_or(self.objective == Objective::Strip, is_side);
            require(
                is_side(stock.width) && has_height && stock.cost >= 0,
                JobError::Stock(index),
            )?;
            require(
                stock.cost.saturating_mul(copies as i64) <= MAX_TOTAL,
                JobError::Total,
            )?;
        }

        if self.priced_rolls {
            let whole_row = |stock: &Stock| {
                let rolls = copies.min(self.available(stock) as usize) as i64;
                let length = rolls * i64::from(stock.height.unwrap_or(MAX_LENGTH));
                stock.cost.saturating_mul(length)
            };
            let rows = self.stock.iter().map(whole_row);
            let total = rows.fold(0, i64::saturating_add);
            require(total <= MAX_TOTAL, JobError::Total)?;
        }

        let mut rows = 0..self.stock.len();
        for (index, defect) in self.defects.iter().enumerate() {
            let Rectangle {
                left,
                bottom,
                right,
                top,
            } = defect.area;
            let is_real = [left, bottom, right, top].into_iter().all(is_offset)
                && left < right
                && bottom < top;
            let in_order = rows.contains(&defect.stock.into());
            require(
                is_real && in_order && index < MAX_DEFECTS,
                JobError::Defect(index),
            )?;
            rows.start = defect.stock.into();
        }

        let is_range = |limits: &StripLimits| {
            is_offset(limits.min)
                && (limits.max).is_none_or(|max| is_side(max) && limits.min <= max)
        };
        require(
            is_offset(self.min_waste)
                && self.strips.iter().all(is_range)
                && [0, self.parts.len()].contains(&self.sequences.len()),
            JobError::CutRuleRange,
        )?;
        let suits_cut_rules = !self.bars
            && self.objective != Objective::Strip
            && self.cutting != Cutting::Free
            && copies <= MAX_COPIES_WITH_CUT_RULES as usize;
        require(suits_cut_rules || !self.has_cut_rules(), JobError::CutRules)
    }

    #[cfg(not(target_os = "none"))]
    fn suits_bars(&self) -> bool {
        let is_bar = |(index, row): (usize, &Stock)| {
            let trims = self.trims_of(index);
            (row.height, trims.bottom, trims.top) == (Some(1), 0, 0)
        };
        self.objective == Objective::Bins
            && self.defects.is_empty()
            && self.stock.iter().enumerate().all(is_bar)
            && (self.parts.iter()).all(|part| part.height == 1 && !part.rotation)
    }
}
