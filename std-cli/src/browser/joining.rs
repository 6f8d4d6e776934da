//! Adds the rows of a list to a table that may have other columns.
//!
//! A title can change what its cells mean, as `Length (cm)` does, and one row how others are read.
//! So the joined table is read, and counts only if it means what the two did apart.

use serde::Serialize;

use super::problem::Problem;
use super::reading::Entered;
use super::table::{Kind, Row, Table};
use crate::error::{Annotate, Code, Error, Result};
use crate::input::{CutList, ListOptions, MaterialKey};
use crate::model::{Job, Match, Part, Stock};

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Joined {
    pub table: Table,
    /// Whether rows were written anew, without the cells and rows that are not read.
    is_rewritten: bool,
    /// What was warned of in those rows, which their new cells no longer show.
    warnings: Vec<String>,
}

impl Entered {
    pub fn joined(mut self, kind: Kind, added: Table) -> Result<Joined, Problem> {
        // They would be applied twice to rows that are written anew.
        self.settings.set_allowances(ListOptions::default());
        let (first, added) = match (kind, &self.stock) {
            (Kind::Parts, _) => (self.parts.clone(), added),
            (Kind::Stock, Some(table)) => (
                table.clone().without_origin(kind)?,
                added.without_origin(kind)?,
            ),
            _ => (
                self.rack.clone().without_origin(kind)?,
                added.without_origin(kind)?,
            ),
        };
        let (plain, has_same_titles) = first.followed_by(&added, kind)?;
        let (mut whole, second) = match (self.alone(&first, kind), self.alone(&added, kind)) {
            (Ok(first), Ok(second)) => (first, second),
            // The fault is then shown in the joined table, where it can be mended.
            _ if has_same_titles && self.alone(&plain, kind).is_err() => {
                return Ok(Joined {
                    table: plain,
                    ..Joined::default()
                });
            }
            (Err(problem), _) => {
                return Err(problem.after("Nothing was added. First mend the table"));
            }
            (_, Err(problem)) => {
                return Err(problem.after("Nothing was added. The new list has a fault"));
            }
        };
        let mut tables = vec![plain];
        // Rows of stock with a quantity of 0 are the record of what is booked, so they must stay.
        if second.remarks.used_up.is_empty() {
            let rewritten = Table::of_job(&second, kind).without_origin(kind)?;
            tables.push(first.followed_by(&rewritten, kind)?.0);
        }
        let remarks = [second.remarks.clone(), whole.remarks.clone()];
        append(&mut whole, second);
        tables.extend((kind == Kind::Parts).then(|| Table {
            file: tables[0].file.clone(),
            ..Table::of_job(&whole, kind)
        }));
        let is_right = |table: &Table| {
            self.alone(table, kind)
                .is_ok_and(|job| is_alike(&job, &whole))
        };
        let place = tables.iter().position(is_right).ok_or_else(|| {
            Error::new(
                Code::Conflict,
                "nothing was added, as the two lists would be misread in one table",
            )
            .advise("give them the same columns and decimal mark")
        })?;
        let warnings = remarks.into_iter().take(place).flat_map(|remarks| {
            let skipped = remarks.skipped.into_iter().map(|row| row.to_string());
            remarks.warnings.into_iter().chain(skipped)
        });
        Ok(Joined {
            table: tables.swap_remove(place),
            is_rewritten: place > 0,
            warnings: warnings.collect(),
        })
    }

    /// A job with the rows of this table.
    fn alone(&self, table: &Table, kind: Kind) -> Result<Job, Problem> {
        if kind == Kind::Parts {
            let parts = table.clone();
            return Self {
                parts,
                ..self.clone()
            }
            .job();
        }
        let mut list = CutList::empty(Some(self.settings.units()?.unwrap_or_default()), None);
        (list.read_stock_table(
            &table.list()?,
            &table.options(&self.settings.list_options()),
        ))
        .map_err(|error| Problem::in_table(error.diagnostic(), kind, table))?;
        Ok(list.finish(Vec::new(), &mut |_| {}))
    }
}

fn append(job: &mut Job, other: Job) {
    let shifted = |set: &Match| {
        let parts = set.parts.iter().map(|part| part + job.parts.len());
        Match::new(parts.collect(), set.along)
    };
    let matches = Vec::from_iter(other.matches.iter().map(shifted));
    job.matches.extend(matches);
    match other.parts.is_empty() {
        true => job.stock.extend(other.stock),
        false => job.parts.extend(other.parts),
    }
}

/// The reader gives a material one spelling and thickness throughout a list, and takes a piece
/// without a price to be paid for once other stock has one.
fn is_alike(found: &Job, wanted: &Job) -> bool {
    let has_material = |found: (&Option<String>, _), wanted: (&Option<String>, _)| {
        let [found, wanted] = [found, wanted].map(|(name, thickness)| {
            MaterialKey::new(name.as_deref(), thickness, Default::default())
        });
        found.name == wanted.name
            && wanted
                .thickness
                .is_none_or(|it| found.thickness == Some(it))
    };
    let is_same_part = |(found, wanted): (&Part, &Part)| {
        let (material, thickness) = (wanted.material.clone(), wanted.thickness);
        has_material((&found.material, found.thickness), (&material, thickness))
            && *wanted
                == Part {
                    material,
                    thickness,
                    ..found.clone()
                }
    };
    let is_same_stock = |(found, wanted): (&Stock, &Stock)| {
        let cost = found
            .cost
            .filter(|cost| wanted.cost.is_some() || !cost.is_zero());
        *wanted
            == Stock {
                cost,
                ..found.clone()
            }
    };
    match wanted.parts.len() {
        0 => {
            found.stock.len() == wanted.stock.len()
                && found.stock.iter().zip(&wanted.stock).all(is_same_stock)
        }
        count => {
            found.parts.len() == count
                && found.parts.iter().zip(&wanted.parts).all(is_same_part)
                && found.matches == wanted.matches
        }
    }
}

impl Table {
    /// With the other's cells under the same field, or else the same title. It also says whether the
    /// columns that are read have the same titles in both.
    fn followed_by(&self, other: &Self, kind: Kind) -> Result<(Self, bool)> {
        let (mut whole, other) = (
            self.clone().with_header(kind)?,
            other.clone().with_header(kind)?,
        );
        let (own, fields) = (whole.fields(kind)?, other.fields(kind)?);
        let column_of = |field: &str| own.iter().find(|it| *it.1 == field).map(|it| *it.0);
        let other_has = |field: &str| fields.values().any(|it| *it == field);
        let lacks_length = [column_of("length").is_none(), !other_has("length")];
        let mut has_same_titles = fields.values().any(|field| column_of(field).is_some());
        let mut columns = Vec::new();
        for column in 0..other.width() {
            // One list may have lengths and widths, and the other widths and heights.
            let field = fields
                .get(&column)
                .map(|&field| match (lacks_length, field) {
                    ([true, false], "length") | ([false, true], "height") => "width",
                    ([true, false], "width") => "height",
                    ([false, true], "width") => "length",
                    _ => field,
                });
            let title = other.title(column);
            let is_titled_so = |at: &usize| whole.title(*at).eq_ignore_ascii_case(title);
            let known = match field {
                Some(field) => column_of(field),
                None => (0..whole.width())
                    .filter(|at| !own.contains_key(at) && !columns.contains(at))
                    .find(is_titled_so),
            };
            has_same_titles &= field.is_none() || known.as_ref().is_none_or(is_titled_so);
            columns.push(known.unwrap_or_else(|| whole.add_column(title, field)));
        }
        while whole.rows.last().is_some_and(Row::is_blank) {
            whole.rows.pop();
        }
        let first_added = whole.rows.len();
        for row in &other.rows {
            let mut moved = Row::default();
            for (column, text) in row.cells.iter().enumerate() {
                moved.set(columns[column], text.clone(), row.numbers.contains(&column));
            }
            moved.merged = (row
                .merged
                .iter()
                .filter_map(|&column| columns.get(column).copied()))
            .collect();
            whole.rows.push(moved);
        }
        // In a list of parts without quantities, each row is one copy.
        let quantities = fields.iter().find(|it| *it.1 == "quantity");
        let (column, uncounted) = match (column_of("quantity"), quantities) {
            (Some(column), None) if kind == Kind::Parts => (column, &mut whole.rows[first_added..]),
            (None, Some((&column, _))) if kind == Kind::Parts => {
                (columns[column], &mut whole.rows[..first_added])
            }
            _ => (0, &mut [][..]),
        };
        for row in uncounted.iter_mut().filter(|row| !row.is_blank()) {
            row.set(column, "1".into(), false);
        }
        if let Some(added) = other.file {
            match &mut whole.file {
                Some(file) => file.warnings.extend(added.warnings),
                none => *none = Some(added),
            }
        }
        whole.file.iter_mut().for_each(|file| file.id = None);
        Ok((whole, has_same_titles))
    }
}
