//! Defects that have a row each in a list of stock. Rows with the same id are then one sheet.
//!
//! ```text
//! ID, Width, Height, Defect X, Defect Y, Defect width, Defect height
//! P1, 6000,  3210,   1090,     1685,     2,            4
//! P1, 6000,  3210,   4877,     1750,     1,            2
//! ```

use std::collections::HashMap;

use super::record::Record;
use super::role::{Figure, Role};
use crate::error::{Annotate, Code, Error, Result};
use crate::model::{Named, Region, Rule, Stock, Units};

/// The figures along x and y of a defect's size, of those that a table has.
pub(super) fn size_figures(has: impl Fn(Figure) -> bool) -> [Figure; 2] {
    match has(Figure::Length) {
        true if has(Figure::Width) => [Figure::Length, Figure::Width],
        true => [Figure::Length, Figure::Height],
        false => [Figure::Width, Figure::Height],
    }
}

impl Record<'_> {
    /// The first of its cells that gives a figure of a defect.
    pub fn defect_cell(&self) -> Option<Role> {
        (Figure::ALL.map(Role::Defect).into_iter()).find(|&role| self.stated(role).is_some())
    }

    pub fn defect(&self, units: Units) -> Result<Option<Region>> {
        if self.defect_cell().is_none() {
            return Ok(None);
        }
        let figure = |figure, rule| {
            let role = Role::Defect(figure);
            self.length(role, units, rule)?.ok_or_else(|| {
                let fault = Error::new(Code::Missing, "is needed for this row's defect");
                let hint = format!("--column {}=HEADER names its column", role.name());
                self.locate(role, fault.suggest("column", hint))
            })
        };
        let [width, height] = size_figures(|it| self.header.column(Role::Defect(it)).is_some());
        Ok(Some(Region {
            x: figure(Figure::X, Rule::Offset)?,
            y: figure(Figure::Y, Rule::Offset)?,
            width: figure(width, Rule::Side)?,
            height: figure(height, Rule::Side)?,
        }))
    }
}

/// The sheets of such a list so far, by their ids. One that is used up has no index.
#[derive(Default)]
pub(super) struct DefectRows(HashMap<String, (u32, Option<usize>)>);

impl DefectRows {
    /// Notes a row with a quantity of 0, which also takes out the rows of its other defects.
    pub fn pass_over(&mut self, record: &Record) {
        if let Some(id) = record.id() {
            self.0.entry(id.into()).or_insert((record.row.line, None));
        }
    }

    /// Adds the row to `stock`, or else its defect to the sheet that it repeats. Says whether the
    /// row was added.
    pub fn add(&mut self, record: &Record, mut row: Stock, stock: &mut Vec<Stock>) -> Result<bool> {
        let has_columns = record.header.column(Role::Defect(Figure::X)).is_some();
        if let (None, Some(role)) = (record.id(), record.defect_cell()) {
            let fault = "is in a row without an id, so its sheet cannot be told from the others";
            let hint = "give each sheet an id; --column id=HEADER names their column";
            return Err(record.locate(
                role,
                Error::new(Code::Missing, fault).suggest("column", hint),
            ));
        }
        let id = record.id().filter(|_| has_columns);
        let Some(&(line, first)) = id.and_then(|id| self.0.get(id)) else {
            self.0
                .extend(id.map(|id| (id.into(), (record.row.line, Some(stock.len())))));
            stock.push(row);
            return Ok(true);
        };
        let Some(first) = first.map(|index| &mut stock[index]) else {
            return Ok(false);
        };
        let is_same = (row.width, row.height) == (first.width, first.height)
            && (row.material.is_none() || row.material == first.material)
            && (row.thickness.is_none() || row.thickness == first.thickness);
        if !is_same {
            let fault =
                format!("is also the id of line {line}, which has another size or material");
            let fault = Error::new(Code::Conflict, fault).about(id.unwrap_or_default());
            return Err(fault.at_line(record.row.line));
        }
        first.defects.append(&mut row.defects);
        Ok(false)
    }
}
