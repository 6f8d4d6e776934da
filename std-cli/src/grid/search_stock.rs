//! The stock as a search sees it: with a row for each [`Share`].

use offcut_core::{self as core, Placement};

use super::materials::{SearchStock, Share};
use super::{Grid, Round};
use crate::diagnostic::JobRow;
use crate::error::{Annotate, Code, Diagnostic};

impl Grid<'_> {
    pub(super) fn add_shares(&mut self, shares: Vec<Share>) {
        // A relaxed grid lets such rows take any part, so that its bound holds.
        if shares.is_empty() || self.round == Round::Down {
            return;
        }
        let mut rows: Vec<_> = self.stock.iter().copied().enumerate().collect();
        for share in &shares {
            let mut row = self.stock[share.row];
            row.material = Some(share.kind);
            if row.quantity != Some(0) {
                row.quantity = share.quantity;
            }
            rows[share.row].1.quantity = Some(0);
            rows.push((share.row, row));
        }
        if self.job().pile {
            // Each share keeps its row's place in the pile.
            rows.sort_by_key(|row| row.0);
        }
        let mut own = SearchStock {
            shares,
            ..SearchStock::default()
        };
        for (stock, (index, row)) in (0..).zip(rows) {
            let defects = self
                .defects
                .iter()
                .filter(|defect| usize::from(defect.stock) == index);
            (own.defects).extend(defects.map(|&defect| core::Defect { stock, ..defect }));
            own.trims.extend(self.trims.get(index));
            own.stock.push(row);
            own.rows.push(index);
        }
        self.search_stock = own;
    }

    /// The job for a search. [`Self::as_cut`] leads back from its placements.
    pub fn search_job(&self) -> core::Job<'_> {
        let (mut job, own) = (self.joined_job(), &self.search_stock);
        if !own.shares.is_empty() {
            (job.stock, job.defects, job.trims) = (&own.stock, &own.defects, &own.trims);
        }
        job
    }

    /// The real parts on the real stock, for a placement of the search's.
    pub fn as_cut(&self, mut found: Placement) -> impl Iterator<Item = Placement> {
        if let Some(&row) = self.search_stock.rows.get(usize::from(found.stock)) {
            found.stock = row as u16;
        }
        self.split(found)
    }

    /// Warns of a counted row that was shared out before the search, which may rule out plans.
    pub fn sharing(&self) -> Option<Diagnostic> {
        let share = (self.search_stock.shares.iter()).find(|share| share.quantity.is_some())?;
        let measure = if self.is_of_bars { "length" } else { "area" };
        let text = format!(
            "it is counted and suits several materials, so it was shared among them by their {measure}"
        );
        let warning = Diagnostic::new(Code::Assumed, text).in_row(JobRow::Stock(share.row));
        Some(warning.advise("give it a material and a thickness"))
    }
}
