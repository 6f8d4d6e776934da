//! The rows of a job that one grid holds.

use crate::model::{Job, Match, Part, Stock, StripLimits};

/// Those of bars, or all the others. No part is cut from both, so each has a search of its own.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub job: &'a Job,
    pub are_bars: bool,
}

impl<'a> Rows<'a> {
    pub fn parts(self) -> impl Iterator<Item = &'a Part> {
        (self.job.parts.iter()).filter(move |part| part.is_bar == self.are_bars)
    }

    pub fn stock(self) -> impl Iterator<Item = &'a Stock> {
        (self.job.stock.iter()).filter(move |row| row.is_bar == self.are_bars)
    }

    /// The job's limits, without any most size that no sheet reaches, which would only coarsen the
    /// grid.
    pub fn strips(self) -> impl Iterator<Item = StripLimits> {
        let sides = self
            .stock()
            .map(|row| row.height.unwrap_or_default().max(row.width));
        let longest = sides.max().unwrap_or_default();
        (self.job.strips.iter()).map(move |limits| {
            StripLimits::new(limits.min, limits.max.filter(|&max| max < longest))
        })
    }

    pub fn matches(self) -> &'a [Match] {
        if self.are_bars {
            &[]
        } else {
            &self.job.matches
        }
    }
}
