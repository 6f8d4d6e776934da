//! From the page's tables and settings to a job, with how each table was understood.

use std::collections::BTreeMap;
use std::mem::take;

use serde::{Deserialize, Serialize};

use super::origin::Origin;
use super::problem::Problem;
use super::settings::Settings;
use super::table::{Kind, Table};
use crate::error::{Code, Error, Result};
use crate::grid::Grid;
use crate::input::{self, CutList, ListOptions, columns_of, field_names};
use crate::job_options::doubts;
use crate::model::{Job, Objective, Prices, SkippedRow};

#[derive(Serialize, Deserialize)]
pub(super) struct Work {
    pub parts: Table,
    pub stock: Table,
    pub settings: Settings,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Reading {
    parts: Understanding,
    stock: Understanding,
    /// In JSON, unless there is a problem.
    job: Option<String>,
    /// What its plan is to repeat, in JSON.
    remarks: String,
    problem: Option<Problem>,
    /// The row of each of the job's parts.
    part_rows: Vec<usize>,
    /// The rows of parts that give none, with the reason.
    skipped: BTreeMap<usize, String>,
    copies: usize,
}

#[derive(Default, Serialize)]
struct Understanding {
    /// The field of each column that has one.
    fields: BTreeMap<usize, &'static str>,
    menu: Vec<&'static str>,
    notes: Vec<String>,
    warnings: Vec<Problem>,
}

/// A table as the reader takes it.
struct Listed<'a> {
    kind: Kind,
    table: &'a Table,
    cells: input::Table,
    columns: Vec<String>,
}

impl<'a> Listed<'a> {
    /// Says what its columns hold, which the page needs even if a cell or a setting is wrong.
    fn new(table: &'a Table, kind: Kind, understanding: &mut Understanding) -> Result<Self> {
        let (cells, columns) = (table.list()?, table.column_flags());
        let listed = Self {
            kind,
            table,
            cells,
            columns,
        };
        let options = listed.options(&ListOptions::default());
        let (_, fields) = columns_of(&listed.cells, &options, kind == Kind::Stock);

        understanding.fields = fields.into_iter().collect();
        understanding.menu = field_names(kind == Kind::Stock);
        Ok(listed)
    }

    fn options(&self, shared: &ListOptions) -> ListOptions {
        ListOptions {
            column: self.columns.clone(),
            ..shared.clone()
        }
    }

    fn fault(&self, error: Error) -> Problem {
        Problem::in_table(error.diagnostic(), self.kind, self.table)
    }

    fn rows(&self, lines: &[u32]) -> Vec<usize> {
        lines
            .iter()
            .filter_map(|&line| self.table.row_at(line))
            .collect()
    }

    /// A row of parts that is skipped has a table of its own in the plan, and no warning there.
    fn take_remarks(
        &self,
        list: &mut CutList,
        understanding: &mut Understanding,
        warnings: &mut Vec<String>,
    ) {
        for remark in take(&mut list.diagnostics) {
            let problem = Problem::in_table(&remark, self.kind, self.table);
            if remark.code == Code::Note {
                understanding.notes.push(problem.message);
                continue;
            }
            if (remark.code, self.kind) != (Code::SkippedRow, Kind::Parts) {
                warnings.push(problem.message.clone());
            }
            understanding.warnings.push(problem);
        }
    }
}

impl Work {
    pub fn read(&self) -> Reading {
        let mut reading = Reading::default();
        match self.job(&mut reading, true) {
            Ok(job) => {
                reading.remarks =
                    serde_json::to_string(&job.remarks).expect("remarks are plain data");
                (reading.job, reading.copies) = (Some(job.to_json()), job.copies());
            }
            Err(problem) => reading.problem = Some(problem),
        }
        reading
    }

    /// With `may_use_origin`, a table that is as it was made stands for its job's own rows.
    fn job(&self, reading: &mut Reading, may_use_origin: bool) -> Result<Job, Problem> {
        let parts = Listed::new(&self.parts, Kind::Parts, &mut reading.parts)?;
        let stock = Listed::new(&self.stock, Kind::Stock, &mut reading.stock)?;
        let (options, rules) = (self.settings.list_options(), self.settings.rules()?);
        let units = self.settings.units()?.unwrap_or_default();
        self.settings.rendering(units)?;

        let origin = self.parts.read_origin(Kind::Parts)?;
        let own = origin
            .as_ref()
            .filter(|origin| may_use_origin && !origin.is_edited);
        // No table shows these.
        let done = own
            .map(|origin| origin.job.done.clone())
            .unwrap_or_default();
        let mut prices = origin.as_ref().map(|origin| origin.job.prices.clone());
        let own_objective = own.map(|origin| origin.job.objective);
        let (has_own_parts, mut warnings) = (own.is_some(), Vec::new());
        let mut list = match origin {
            Some(Origin { mut job, .. }) if has_own_parts => {
                reading.part_rows = (0..job.parts.len()).collect();
                (options.resize_parts(&mut job.parts, units)).map_err(|error| {
                    Problem::in_job(error.diagnostic(), &reading.part_rows, &[])
                })?;
                CutList::of_parts(job.parts, job.matches, units).without_bars()
            }
            _ => {
                let mut list = CutList::empty(self.settings.units()?, None).without_bars();
                list.expect_stock_table(&stock.cells, &stock.options(&options));
                (list.read_parts_table(&parts.cells, &parts.options(&options)))
                    .map_err(|error| parts.fault(error))?;
                if let Some(origin) = origin {
                    origin.restore_matches(&mut list.matches, &self.parts, &list.part_lines);
                }
                reading.part_rows = parts.rows(&list.part_lines);
                let skipped =
                    |row: &SkippedRow| Some((self.parts.row_at(row.line)?, row.reason.clone()));
                reading.skipped = list.skipped.iter().filter_map(skipped).collect();
                list
            }
        };
        parts.take_remarks(&mut list, &mut reading.parts, &mut warnings);
        list.objective = self.settings.objective()?;
        let mut own_stock = Vec::new();

        let stock_origin = self.stock.read_origin(Kind::Stock)?;
        prices = (prices.filter(|own| *own != Prices::default())).or(stock_origin
            .as_ref()
            .map(|origin| origin.job.prices.clone()));
        let stock_rows: Vec<_> = match stock_origin {
            // Other parts may spell a material in another way, which only the reader matches.
            Some(origin) if has_own_parts && !origin.is_edited => {
                own_stock = origin.job.stock;
                let has_ends = own_stock.iter().any(|row| row.height.is_some());
                list.objective = list
                    .objective
                    .or((has_ends && origin.job.objective == Objective::Strip)
                        .then_some(Objective::Strip));
                (0..own_stock.len()).collect()
            }
            origin => {
                (list.read_stock_table(&stock.cells, &stock.options(&options)))
                    .map_err(|error| stock.fault(error))?;
                if let Some(origin) = origin {
                    let is_of_rolls = list.objective == Some(Objective::Strip);
                    origin.restore_defects(
                        &mut list.stock,
                        is_of_rolls,
                        &self.stock,
                        &list.stock_lines,
                    );
                }
                stock.rows(&list.stock_lines)
            }
        };
        stock.take_remarks(&mut list, &mut reading.stock, &mut warnings);

        let mut job = list.finish(own_stock, &mut |remark| {
            if remark.code == Code::Note {
                return reading.stock.notes.push(Problem::new(remark).message);
            }
            let problem = Problem::in_table(remark, Kind::Parts, &self.parts);
            warnings.push(problem.message.clone());
            reading.parts.warnings.push(problem);
        });
        // Between sheets and rolls the parts turn, which only the reader does.
        if own_objective
            .is_some_and(|own| (own == Objective::Strip) != (job.objective == Objective::Strip))
        {
            return self.job(reading, false);
        }
        job.name = self.settings.text("name");
        (job.prices, job.done) = (prices.unwrap_or_default(), done);
        rules.apply(&mut job);
        Grid::new(&job).map_err(|error| {
            Problem::in_job(error.diagnostic(), &reading.part_rows, &stock_rows)
        })?;
        for doubt in doubts(&job) {
            let problem = Problem::in_job(&doubt, &reading.part_rows, &stock_rows);
            warnings.push(problem.message.clone());
            let table = if doubt.place.row.is_some() {
                &mut reading.stock
            } else {
                &mut reading.parts
            };
            table.warnings.push(problem);
        }
        job.remarks.warnings = warnings;
        Ok(job)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edited_tables_keep_the_ids_groups_notes_and_prices() {
        let text = r#"{
            "stock": [{"name": "new", "id": "S1", "width": 1000, "height": 500}],
            "parts": [{"name": "side", "id": "P1", "group": "base", "note": "sand", "width": 300, "height": 200}],
            "prices": {"cut": 0.5}
        }"#;
        let mut job = Job::from_json(text).unwrap();
        let [mut parts, mut stock] =
            [Kind::Parts, Kind::Stock].map(|kind| Table::of_job(&job, kind));
        for table in [&mut parts, &mut stock] {
            table.rows[0].cells[0] = "edited".into();
        }
        let settings = Settings::of_job(&job);
        let read = Work {
            parts,
            stock,
            settings,
        }
        .read()
        .job;
        job.parts[0].name = Some("edited".into());
        job.stock[0].name = Some("edited".into());
        assert_eq!(read, Some(job.to_json()));
    }
}
