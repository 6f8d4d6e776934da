//! From the page's tables and settings to a job, with how each table was understood.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;

use serde::{Deserialize, Serialize};

use super::origin::Origin;
use super::problem::Problem;
use super::search::Context;
use super::settings::Settings;
use super::table::{Kind, Table};
use crate::diagnostic::JobRow;
use crate::error::{Annotate, Code, Error, Result};
use crate::grid::Grid;
use crate::input::{self, CutList, ListOptions, MaterialKey, field_names};
use crate::job_options::doubts;
use crate::model::{Band, Job, Objective, SkippedRow, Stock, Units};

/// All that the user has entered.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Entered {
    pub parts: Table,
    /// The job is cut from this if it has any, and else from the rack.
    pub stock: Option<Table>,
    pub rack: Table,
    pub settings: Settings,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Reading {
    parts: Understanding,
    stock: Understanding,
    rack: Understanding,
    /// In JSON, unless there is a problem.
    job: Option<String>,
    /// For its search.
    context: String,
    problem: Option<Problem>,
    /// The row of each of the job's parts.
    part_rows: Vec<usize>,
    /// The rows of parts that give none, with the reason.
    skipped: BTreeMap<usize, String>,
    copies: usize,
    /// What its prices would call each band.
    bands: BTreeSet<String>,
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
}

impl<'a> Listed<'a> {
    fn new(table: &'a Table, kind: Kind) -> Result<Self> {
        let cells = table.list()?;
        Ok(Self { kind, table, cells })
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

impl Entered {
    pub fn read(&self) -> Reading {
        let mut reading = Reading::default();
        let job = (self.name_columns(&mut reading).map_err(Problem::from))
            .and_then(|()| self.read_job(&mut reading, true));
        match job {
            Ok(job) => {
                let bands = job.parts.iter().flat_map(|part| part.banding.values());
                let name = |band: &Band| {
                    let name = band.name.as_deref().or(Some("band"));
                    MaterialKey::describe(name, band.thickness, job.units)
                };
                reading.bands = bands.filter_map(name).collect();
                reading.context = Context::json_of(&job);
                (reading.job, reading.copies) = (Some(job.to_json()), job.copies());
            }
            Err(problem) => reading.problem = Some(problem),
        }
        reading
    }

    pub fn job(&self) -> Result<Job, Problem> {
        self.read_job(&mut Reading::default(), true)
    }

    /// The page needs this even if a cell or a setting is wrong.
    fn name_columns(&self, reading: &mut Reading) -> Result<()> {
        for (kind, table) in [
            (Kind::Parts, Some(&self.parts)),
            (Kind::Stock, self.stock.as_ref()),
            (Kind::Rack, Some(&self.rack)),
        ] {
            let understanding = reading.of(kind);
            understanding.menu = field_names(kind.is_stock());
            if let Some(table) = table {
                understanding.fields = table.fields(kind)?;
            }
        }
        Ok(())
    }

    /// With `may_use_origin`, a table that is as it was made stands for its job's own rows.
    fn read_job(&self, reading: &mut Reading, may_use_origin: bool) -> Result<Job, Problem> {
        let parts = Listed::new(&self.parts, Kind::Parts)?;
        let stock = match &self.stock {
            Some(own) => Listed::new(own, Kind::Stock)?,
            None => Listed::new(&self.rack, Kind::Rack)?,
        };
        let (options, rules) = (self.settings.list_options(), self.settings.rules()?);
        let (units, prices) = (
            self.settings.units()?.unwrap_or_default(),
            self.settings.prices()?,
        );
        self.settings.rendering(units, false)?;

        let origin = self.parts.read_origin(Kind::Parts)?;
        // No table shows this.
        let mut done = (origin.as_ref().map(|origin| origin.job.done.clone())).unwrap_or_default();
        let own_objective = (origin.as_ref())
            .filter(|origin| may_use_origin && !origin.is_edited)
            .map(|origin| origin.job.objective);
        let (has_own_parts, mut warnings) = (own_objective.is_some(), Vec::new());
        let mut list = match origin {
            Some(Origin { mut job, .. }) if has_own_parts => {
                reading.part_rows = (0..job.parts.len()).collect();
                (options.resize_parts(&mut job.parts, units)).map_err(|error| {
                    Problem::in_job(error.diagnostic(), &reading.part_rows, (stock.kind, &[]))
                })?;
                CutList::of_parts(job.parts, job.matches, units)
            }
            _ => {
                // They are counted by the parts' places, which an edit may have moved.
                done.copies.clear();
                let mut list = self.read_parts(&parts, &stock, &options, units)?;
                reading.part_rows = parts.rows(&list.part_lines);
                let skipped =
                    |row: &SkippedRow| Some((self.parts.row_at(row.line)?, row.reason.clone()));
                reading.skipped = list.skipped.iter().filter_map(skipped).collect();
                if let Some(origin) = origin {
                    origin.restore_matches(&mut list.matches, &self.parts, &list.part_lines);
                    origin.restore_sequences(&mut list.parts, &self.parts, &list.part_lines);
                }
                list
            }
        };
        parts.take_remarks(&mut list, &mut reading.parts, &mut warnings);
        (list.objective, list.units) = (self.settings.objective()?, Some(units));
        let mut own_stock = Vec::new();

        let mut stock_rows: Vec<_> = match stock.table.read_origin(stock.kind)? {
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
                (list.read_stock_table(&stock.cells, &stock.table.options(&options)))
                    .map_err(|error| stock.fault(error))?;
                if let Some(origin) = origin {
                    let is_of_rolls = list.objective == Some(Objective::Strip);
                    origin.restore_defects(
                        &mut list.stock,
                        is_of_rolls,
                        stock.table,
                        &list.stock_lines,
                    );
                }
                stock.rows(&list.stock_lines)
            }
        };
        stock.take_remarks(&mut list, reading.of(stock.kind), &mut warnings);

        let mut job = list.finish(own_stock, &mut |remark| {
            if remark.code == Code::Note {
                return reading
                    .of(stock.kind)
                    .notes
                    .push(Problem::new(remark).message);
            }
            let problem = Problem::in_table(remark, Kind::Parts, &self.parts);
            warnings.push(problem.message.clone());
            reading.parts.warnings.push(problem);
        });
        // Between sheets and rolls the parts turn, which only the reader does.
        if own_objective
            .is_some_and(|own| (own == Objective::Strip) != (job.objective == Objective::Strip))
        {
            return self.read_job(reading, false);
        }
        if stock.kind == Kind::Rack {
            take_from_rack(&mut job, &mut stock_rows);
        }
        job.name = self.settings.text("name");
        (job.prices, job.done) = (prices, done);
        rules.apply(&mut job);
        let stock_rows = (stock.kind, &stock_rows[..]);
        (self.check_machine(&job).and_then(|()| Grid::new(&job)))
            .map_err(|error| Problem::in_job(error.diagnostic(), &reading.part_rows, stock_rows))?;
        for doubt in doubts(&job) {
            let problem = Problem::in_job(&doubt, &reading.part_rows, stock_rows);
            warnings.push(problem.message.clone());
            let kind = doubt.place.row.map_or(Kind::Parts, |_| stock.kind);
            reading.of(kind).warnings.push(problem);
        }
        job.remarks.warnings = warnings;
        Ok(job)
    }

    /// A sequence implies a saw's cuts, which the page must not plan while it shows a router.
    fn check_machine(&self, job: &Job) -> Result<()> {
        let in_sequence = job.parts.iter().position(|part| part.sequence.is_some());
        let Some(index) = in_sequence.filter(|_| !self.settings.is_saw()) else {
            return Ok(());
        };
        Err(
            Error::new(Code::Conflict, "a router or a laser cannot keep a sequence")
                .in_row(JobRow::Part(index))
                .advise("choose another machine, under Cutting, or remove the column"),
        )
    }

    /// The units may be left over from another job, so they are in doubt until the user chooses them.
    fn read_parts(
        &self,
        parts: &Listed,
        stock: &Listed,
        options: &ListOptions,
        units: Units,
    ) -> Result<CutList, Problem> {
        let is_chosen = self.parts.has_chosen_units;
        let stated = (is_chosen || units != Units::default()).then_some(units);
        let mut list = CutList::empty(stated, None);
        list.has_chosen_units = is_chosen;
        list.expect_stock_table(&stock.cells, &stock.table.options(options));
        (list.read_parts_table(&parts.cells, &self.parts.options(options)))
            .map_err(|error| parts.fault(error))?;
        Ok(list)
    }
}

impl Reading {
    fn of(&mut self, kind: Kind) -> &mut Understanding {
        match kind {
            Kind::Parts => &mut self.parts,
            Kind::Stock => &mut self.stock,
            Kind::Rack => &mut self.rack,
        }
    }
}

/// `rows` are those of the stock in its table.
fn take_from_rack(job: &mut Job, rows: &mut Vec<usize>) {
    // Bars would only get in the way of a job that cuts none.
    if !job.has_bar_parts() && !job.stock.iter().all(Stock::is_bar) {
        let mut stock = job.stock.iter();
        rows.retain(|_| stock.next().is_some_and(|row| !row.is_bar));
        job.stock.retain(|row| !row.is_bar);
    }
    // A row without a quantity is a sheet that the shop can buy, and no piece on the rack.
    for row in job.stock.iter_mut().filter(|row| row.quantity.is_some()) {
        row.rack = Some(String::new());
    }
}
