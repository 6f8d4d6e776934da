//! Bars: stock and parts that have a length, and no other size.

use super::{Decimal, Edge, Job, Named, Objective, Part, Plan, Region, Sheet, Stock};
use crate::diagnostic::JobRow;
use crate::error::{Annotate, Code, Error, Result};

impl Part {
    /// A length to cut from a [bar](Stock::bar). That is its `width`, and its `height` is 0.
    pub fn bar(length: impl Into<Decimal>, quantity: u32) -> Self {
        Self {
            is_bar: true,
            ..Self::new(length, 0, quantity)
        }
    }

    /// Whether it is cut from a bar, and not from a sheet or a roll.
    pub fn is_bar(&self) -> bool {
        self.is_bar
    }

    /// Its area, or its length if it is cut from a bar, to share things out by.
    pub(crate) fn extent(&self) -> f64 {
        self.width.as_f64()
            * if self.is_bar {
                1.0
            } else {
                self.height.as_f64()
            }
    }
}

impl Stock {
    /// A board, a tube or a profile that takes any material and costs its length. That is its
    /// `width`, and its `height` is 0.
    pub fn bar(length: impl Into<Decimal>) -> Self {
        Self {
            is_bar: true,
            ..Self::sheet(length, 0)
        }
    }

    /// Whether it is a bar, and not a sheet or a roll.
    pub fn is_bar(&self) -> bool {
        self.is_bar
    }
}

impl Region {
    /// A stretch of a bar.
    pub(crate) fn of_bar(x: Decimal, length: Decimal) -> Self {
        Self {
            x,
            y: Decimal::ZERO,
            width: length,
            height: Decimal::ZERO,
        }
    }
}

impl Sheet {
    /// A row that the job lacks is no bar.
    pub(crate) fn is_bar(&self, job: &Job) -> bool {
        job.stock.get(self.stock).is_some_and(Stock::is_bar)
    }
}

impl Plan {
    pub(crate) fn sheets_without_bars(&self) -> impl Iterator<Item = &Sheet> {
        self.sheets.iter().filter(|sheet| !sheet.is_bar(&self.job))
    }
}

impl Job {
    /// Whether any part is cut from a bar.
    pub(crate) fn has_bar_parts(&self) -> bool {
        self.parts.iter().any(Part::is_bar)
    }

    /// Whether any row of stock or of parts is a bar's.
    pub(crate) fn has_bars(&self) -> bool {
        self.has_bar_parts() || self.stock.iter().any(Stock::is_bar)
    }

    /// Refuses a job with parts of bars, on behalf of something that cuts only sheets and rolls.
    pub(crate) fn refuse_bars(&self, subject: &str) -> Result<()> {
        let Some(index) = self.parts.iter().position(Part::is_bar) else {
            return Ok(());
        };
        let fault = Error::new(
            Code::Unsupported,
            format_args!("is cut from a bar, and {subject} cannot cut bars"),
        );
        Err(fault
            .in_row(JobRow::Part(index))
            .advise("plan the bars as a job of their own"))
    }

    /// Refuses what has no meaning for a bar.
    pub(super) fn check_bars(&self) -> Result<()> {
        let refuse = |row, field: &str, fault: &str| {
            Err(Error::new(Code::Conflict, fault)
                .in_field(field)
                .in_row(row))
        };
        let no_height = "a bar has a length and no height";
        for (index, part) in self.parts.iter().enumerate().filter(|row| row.1.is_bar) {
            if !part.height.is_zero() {
                return refuse(JobRow::Part(index), "height", no_height);
            }
            if !part.banding.is_empty() {
                return refuse(JobRow::Part(index), "banding", "a bar's part has no bands");
            }
        }
        for (index, stock) in self.stock.iter().enumerate().filter(|row| row.1.is_bar) {
            let row = JobRow::Stock(index);
            if stock.height != Some(Decimal::ZERO) {
                return refuse(row, "height", no_height);
            }
            if !stock.defects.is_empty() {
                let fault = "a bar has none; list each sound length as a bar of its own";
                return refuse(row, "defects", fault);
            }
            if (stock.trims.keys()).any(|edge| matches!(edge, Edge::Bottom | Edge::Top)) {
                return refuse(row, "trims", "a bar's trims are `left` and `right`");
            }
        }
        if self.objective != Objective::Bins && self.has_bars() {
            let fault = format!(
                "a job with bars has the objective `bins`, and this one has `{}`",
                self.objective.name()
            );
            let hint = "plan the bars as a job of their own";
            return Err(Error::new(Code::Conflict, fault).advise(hint));
        }
        Ok(())
    }
}
