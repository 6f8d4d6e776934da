//! The assemblies of an indented bill of materials, whose quantities multiply those of their rows.

use super::super::table::Rows;
use super::header::Header;
use super::levels::{Levels, is_level};
use super::record::Record;
use super::role::Role;
use super::vocabulary::Term;
use crate::error::{Error, Result};
use crate::model::Rule;

/// Goes through the rows of one table in their order.
pub(super) struct Assemblies<'a> {
    levels: Levels,
    /// The level of each row that has one, with its line.
    cells: Vec<(u32, &'a str)>,
    /// Those around the present row, each with its level and its copies in the whole job.
    open: Vec<(&'a str, u32)>,
    /// Whether the quantities are totals, which include those of the assemblies.
    has_totals: bool,
}

impl<'a> Assemblies<'a> {
    pub fn new(header: &Header, rows: Rows<'a>) -> Self {
        let cells = header.column(Role::Level).into_iter().flat_map(|column| {
            (rows.iter()).filter_map(|row| Some((row.line, row.cell(column.index)?.text)))
        });
        let cells: Vec<_> = cells.filter(|cell| is_level(cell.1)).collect();
        let title = header.column(Role::Quantity).map_or("", |it| &it.title);
        Self {
            levels: Levels::of(cells.iter().map(|cell| cell.1)),
            cells,
            open: Vec::new(),
            has_totals: (header.language.words(title).iter()).any(|word| word.is(Term::Total)),
        }
    }

    /// By how much the row's quantity is multiplied. `None` if the row is an assembly.
    pub fn multiplier(&mut self, record: &Record) -> Result<Option<u32>> {
        let own = (self.cells).binary_search_by_key(&record.row.line, |cell| cell.0);
        let Ok(place) = own else {
            return Ok(Some(self.copies()));
        };
        let level = self.cells[place].1;
        while (self.open.last()).is_some_and(|upper| !self.levels.holds(upper.0, level)) {
            self.open.pop();
        }
        let next = self.cells.get(place + 1);
        if !next.is_some_and(|next| self.levels.holds(level, next.1)) {
            return Ok(Some(self.copies()));
        }
        let own = match record.count(Role::Quantity, Rule::Copies)?.unwrap_or(1) {
            _ if !record.is_enabled()? => 0,
            _ if self.has_totals => 1,
            quantity => quantity,
        };
        let copies = (self.copies().checked_mul(own))
            .ok_or_else(|| record.locate(Role::Quantity, Error::input("is too many assemblies")))?;
        self.open.push((level, copies));
        Ok(None)
    }

    fn copies(&self) -> u32 {
        self.open.last().map_or(1, |upper| upper.1)
    }
}
