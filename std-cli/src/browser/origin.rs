//! Tables that were made from a job. Until one is edited it stands for the job's own rows, and
//! after that it keeps what no column shows.

use std::collections::{BTreeSet, HashMap};

use super::job_tables;
use super::table::{Kind, Table};
use crate::error::Result;
use crate::json::JobFile;
use crate::model::{Job, Match, Objective, Part, Stock};
use crate::output::rack_cells;

pub(super) struct Origin {
    pub job: Job,
    pub is_edited: bool,
}

fn cells_of(job: &Job, kind: Kind, is_of_rolls: bool) -> Table {
    match kind {
        Kind::Parts => job_tables::parts(job, is_of_rolls),
        Kind::Stock | Kind::Rack => job_tables::stock(job, is_of_rolls),
    }
}

impl Table {
    pub fn of_job(job: &Job, kind: Kind) -> Self {
        let mut origin = job.clone();
        // Each row is then stored once.
        match kind {
            Kind::Parts => origin.stock.clear(),
            Kind::Stock | Kind::Rack => {
                (origin.parts, origin.matches, origin.done.copies) = Default::default();
            }
        }
        Self {
            origin: Some(origin.to_json()),
            ..cells_of(job, kind, job.objective == Objective::Strip)
        }
    }

    pub fn read_origin(&self, kind: Kind) -> Result<Option<Origin>> {
        let Some(text) = &self.origin else {
            return Ok(None);
        };
        let job = JobFile::read_stored(text)?;
        let is_shown = |is_of_rolls| {
            let fresh = cells_of(&job, kind, is_of_rolls);
            (&self.head, &self.rows, &self.choices) == (&fresh.head, &fresh.rows, &fresh.choices)
        };
        // A release stored the tables of a job of rolls as those of sheets.
        let is_of_rolls = job.objective == Objective::Strip;
        let is_edited = !(is_shown(is_of_rolls) || is_of_rolls && is_shown(false));
        Ok(Some(Origin { job, is_edited }))
    }

    /// Stock that stands by its cells alone, with a column for the defects that its origin has.
    pub fn without_origin(mut self, kind: Kind) -> Result<Self> {
        let origin = self.read_origin(kind)?.filter(|_| kind.is_stock());
        let fields = self.fields(kind)?;
        let mut column = (fields.iter().find(|field| *field.1 == "defects")).map(|field| *field.0);
        for index in 0..self.rows.len() {
            let Some((place, Origin { job, .. })) =
                self.rows[index].origin.take().zip(origin.as_ref())
            else {
                continue;
            };
            let cells = job
                .stock
                .iter()
                .skip(place)
                .take(1)
                .flat_map(|row| rack_cells(job, row));
            for cell in cells.filter(|cell| cell.field == "defects" && cell.is_needed) {
                let column =
                    *column.get_or_insert_with(|| self.add_column(cell.title, Some(cell.field)));
                if self.rows[index].cell(column).is_empty() {
                    self.rows[index].set(column, cell.plain_text("."), false);
                }
            }
        }
        self.origin = None;
        Ok(self)
    }

    /// The index in the origin of what stands on a line.
    fn origin_at(&self, line: u32) -> Option<usize> {
        self.rows.get(self.row_at(line)?)?.origin
    }
}

impl Origin {
    /// `lines` are those of the table that the stock was read from.
    pub fn restore_defects(
        &self,
        stock: &mut [Stock],
        is_of_rolls: bool,
        table: &Table,
        lines: &[u32],
    ) {
        for (row, &line) in stock.iter_mut().zip(lines) {
            if let Some(old) = table
                .origin_at(line)
                .and_then(|index| self.job.stock.get(index))
                && row.defects.is_empty()
            {
                let mut old = old.clone();
                match (self.job.objective == Objective::Strip, is_of_rolls) {
                    (true, false) => old.turn(),
                    (false, true) => (0..3).for_each(|_| old.turn()),
                    _ => {}
                }
                row.defects = old.defects;
            }
        }
    }

    /// A job may name a sequence with a word that a list takes for an empty cell, such as `none`.
    pub fn restore_sequences(&self, parts: &mut [Part], table: &Table, lines: &[u32]) {
        let Some(&Some(column)) = table.choices.get("sequence") else {
            return;
        };
        for (part, &line) in parts.iter_mut().zip(lines) {
            if let Some(row) = table.row_at(line).and_then(|index| table.rows.get(index))
                && let Some(old) = row.origin.and_then(|index| self.job.parts.get(index))
                && part.sequence.is_none()
                && old.sequence.as_deref() == Some(row.cell(column))
            {
                part.sequence.clone_from(&old.sequence);
            }
        }
    }

    /// A match that still has the same parts keeps its order and its axis.
    pub fn restore_matches(&self, matches: &mut [Match], table: &Table, lines: &[u32]) {
        let now: HashMap<_, _> = (lines.iter().enumerate())
            .filter_map(|(part, &line)| Some((table.origin_at(line)?, part)))
            .collect();
        let members = |set: &Match| BTreeSet::from_iter(set.parts.iter().copied());
        let renumbered = |old: &Match| {
            let parts = old.parts.iter().map(|part| now.get(part).copied());
            let mut set = Match::new(parts.collect::<Option<_>>()?, old.along);
            // As its parts are in the table.
            (0..3)
                .filter(|_| self.job.objective == Objective::Strip)
                .for_each(|_| set.turn());
            Some((members(&set), set))
        };
        let mut kept: HashMap<_, _> = self.job.matches.iter().filter_map(renumbered).collect();
        for set in matches {
            if let Some(old) = kept.remove(&members(set)) {
                *set = old;
            }
        }
    }
}
