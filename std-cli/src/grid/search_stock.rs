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
        let (mut stock, mut defects, mut trims) =
            (self.stock.clone(), self.defects.clone(), self.trims.clone());
        for share in &shares {
            let own = self
                .defects
                .iter()
                .filter(|defect| usize::from(defect.stock) == share.row);
            defects.extend(own.map(|&defect| core::Defect {
                stock: stock.len() as u16,
                ..defect
            }));
            trims.extend(self.trims.get(share.row));
            let mut row = self.stock[share.row];
            row.material = Some(share.kind);
            if row.quantity != Some(0) {
                row.quantity = share.quantity;
            }
            stock[share.row].quantity = Some(0);
            stock.push(row);
        }
        self.search_stock = SearchStock {
            shares,
            stock,
            defects,
            trims,
        };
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
        let share = usize::from(found.stock).checked_sub(self.stock.len());
        if let Some(share) = share.and_then(|index| self.search_stock.shares.get(index)) {
            found.stock = share.row as u16;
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
