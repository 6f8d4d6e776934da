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

/// The sheets of such a list so far, by their ids.
#[derive(Default)]
pub(super) struct DefectRows(HashMap<String, FirstRow>);

#[derive(Clone, Copy)]
struct FirstRow {
    line: u32,
    /// Into the stock; `None` for a sheet that is used up.
    index: Option<usize>,
}

impl DefectRows {
    /// Takes each row, as `None` if its quantity is 0. Adds it to `stock`, or else its defect to the
    /// sheet that it repeats, and gives the index of either.
    pub fn add(
        &mut self,
        record: &Record,
        row: Option<Stock>,
        stock: &mut Vec<Stock>,
    ) -> Result<Option<usize>> {
        if let (None, Some(role)) = (record.id(), record.defect_cell()) {
            let fault = "is in a row without an id, so its sheet cannot be told from the others";
            let hint = "give each sheet an id; --column id=HEADER names their column";
            return Err(record.locate(
                role,
                Error::new(Code::Missing, fault).suggest("column", hint),
            ));
        }
        let has_columns = record.header.column(Role::Defect(Figure::X)).is_some();
        let (id, line) = (record.id().filter(|_| has_columns), record.row.line);
        let Some((id, &first)) = id.and_then(|id| self.0.get_key_value(id)) else {
            let index = row.is_some().then_some(stock.len());
            self.0
                .extend(id.map(|id| (id.into(), FirstRow { line, index })));
            stock.extend(row);
            return Ok(index);
        };
        match (first.index.map(|index| &mut stock[index]), row) {
            (None, None | Some(Stock { quantity: None, .. })) => {}
            (Some(sheet), Some(row)) if repeats(&row, sheet) => sheet.defects.extend(row.defects),
            _ => {
                let fault = format!(
                    "is also the id of line {}, which has another size, material or quantity",
                    first.line
                );
                return Err(Error::new(Code::Conflict, fault).about(id).at_line(line));
            }
        }
        Ok(first.index)
    }
}

/// A later row may leave out all but the size.
fn repeats(row: &Stock, sheet: &Stock) -> bool {
    (row.width, row.height) == (sheet.width, sheet.height)
        && (row.material.is_none() || row.material == sheet.material)
        && (row.thickness.is_none() || row.thickness == sheet.thickness)
        && (row.quantity.is_none() || row.quantity == sheet.quantity)
}
