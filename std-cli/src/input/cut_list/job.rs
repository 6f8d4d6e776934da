//! From the parts and stock of lists to a job.

use super::CutList;
use super::scale::{doubt_of_units, whole_sheet};
use crate::error::{Annotate, Code, Diagnostic, Error, Result};
use crate::model::{Decimal, Job, Objective, Part, Stock};

impl CutList {
    /// The job that cuts these parts from `stock` and from the list's own. It has the list's units
    /// and matches, and the rules of [`Job::new`]. On a roll, the parts' length runs along the roll.
    /// Its plan repeats the list's warnings and skipped rows.
    ///
    /// # Errors
    ///
    /// If `stock` is of rolls and the list's own was read as sheets, or the other way round. A
    /// list's stock is of rolls if its first row is one. Also if all parts are of bars, and no stock is.
    pub fn into_job(self, stock: Vec<Stock>) -> Result<Job> {
        let objective = (!stock.is_empty()).then(|| Job::usual_objective(&stock));
        if (objective.zip(self.objective)).is_some_and(|(given, listed)| given != listed) {
            return Err(Error::new(
                Code::Conflict,
                "one job cannot have both sheets and rolls",
            ));
        }
        if self.parts.iter().all(Part::is_bar)
            && !stock.iter().chain(&self.stock).any(Stock::is_bar)
        {
            let fault = Error::new(
                Code::Missing,
                "the list has no widths, and the stock no bars",
            );
            return Err(fault.suggest("column", "--column width=HEADER names a column of widths"));
        }
        Ok(self.finish(stock, &mut |_| {}))
    }

    /// Spells the materials of the shop's stock as the parts do.
    pub(crate) fn respell(&self, stock: Vec<Stock>) -> Vec<Stock> {
        let units = self.units.unwrap_or_default();
        (stock.into_iter())
            .flat_map(|row| self.materials.respell(row, units))
            .collect()
    }

    /// `report` gets each note and warning that comes up.
    pub(crate) fn finish(
        mut self,
        mut stock: Vec<Stock>,
        report: &mut dyn FnMut(&Diagnostic),
    ) -> Job {
        let objective = self.objective.unwrap_or(Job::usual_objective(&stock));
        let has_price = |row: &Stock| row.cost > Some(Decimal::ZERO);
        let is_offcut = |row: &Stock| row.quantity.is_some() && row.cost.is_none();
        if stock.iter().chain(&self.stock).any(has_price) && self.stock.iter().any(is_offcut) {
            (self.stock.iter_mut().filter(|row| is_offcut(row)))
                .for_each(|row| row.cost = Some(Decimal::ZERO));
            report(&Diagnostic::new(
                Code::Note,
                "listed stock that has a quantity and no price is taken to be paid for",
            ));
        }
        if objective == Objective::Strip && self.turns_on_roll.contains(&true) {
            self.turn_parts();
            report(&Diagnostic::new(
                Code::Note,
                "each part's length and grain run along the roll, which is y",
            ));
        }
        stock.append(&mut self.stock);
        let mut job = Job::new(stock, self.parts);
        (job.objective, job.units) = (objective, self.units.unwrap_or_default());
        (job.matches, job.remarks.skipped) = (self.matches, self.skipped);
        job.remarks.used_up = self.used_up;
        self.diagnostics
            .iter()
            .for_each(|remark| job.remarks.add(remark));
        let may_have_other_unit = self.has_bare_sizes && !self.has_chosen_units;
        let of_units = may_have_other_unit.then(|| doubt_of_units(&job)).flatten();
        let of_sheet = whole_sheet(&job).and_then(|part| self.part_lines.get(part));
        let of_sheet = of_sheet.map(|&line| {
            let doubt = Diagnostic::new(Code::Assumed, "this part is as large as a whole sheet");
            doubt
                .at_line(line)
                .advise("if the row is the stock, take it out of the parts")
        });
        for doubt in of_units.into_iter().chain(of_sheet) {
            report(&doubt);
            job.remarks.add(&doubt);
        }
        job
    }

    fn turn_parts(&mut self) {
        let turns = |part: &usize| self.turns_on_roll.get(*part) == Some(&true);
        let parts = self.parts.iter_mut().enumerate();
        parts
            .filter(|(index, _)| turns(index))
            .for_each(|(_, part)| part.turn());
        let sets = self.matches.iter_mut();
        sets.filter(|set| set.parts.iter().all(turns))
            .for_each(|set| set.turn());
    }
}
