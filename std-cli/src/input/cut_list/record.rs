//! Reads the cells of one row, each by its column's role.

use super::super::length::{Written, length};
use super::super::number::{Mark, number};
use super::super::table::{Cell, Row};
use super::header::{Header, unit_of};
use super::vocabulary::{NO, OTHER_GOODS, Role, SHEET_GOODS, TOTALS, YES, fold, has};
use crate::error::{Error, Result};
use crate::model::{Decimal, Named, Rule, Units};
use crate::wording::excerpt;

#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub row: Row<'a>,
    pub header: &'a Header,
    pub mark: Mark,
}

impl<'a> Record<'a> {
    pub fn cell(&self, role: Role) -> Option<Cell<'a>> {
        self.row.cell(self.header.column(role)?.index)
    }

    pub fn text(&self, role: Role) -> Option<&'a str> {
        self.cell(role).map(|cell| cell.text)
    }

    /// An error that names the place and the value.
    pub fn fault(&self, role: Role, fault: impl std::fmt::Display) -> Error {
        let (line, value) = (self.row.line, excerpt(self.text(role).unwrap_or_default()));
        let (index, title) = self
            .header
            .column(role)
            .map_or((0, role.name()), |column| (column.index, &column.title));
        let value = if value.is_empty() {
            "the empty cell".into()
        } else {
            format!("`{value}`")
        };
        Error::input(format_args!(
            "line {line}, column {} ({title}): {value} {fault}",
            index + 1
        ))
    }

    fn mark_for(&self, cell: Cell) -> Mark {
        if cell.is_number {
            Mark::Point
        } else {
            self.mark
        }
    }

    /// With the unit of its cell, its row or its column.
    pub fn written(&self, role: Role) -> Result<Option<Written>> {
        let Some(cell) = self.cell(role) else {
            return Ok(None);
        };
        let mut written =
            length(cell.text, self.mark_for(cell)).map_err(|fault| self.fault(role, fault))?;
        let of_row = self
            .text(Role::Units)
            .and_then(|text| unit_of(&text.to_lowercase()));
        if let (None, Some((units, times))) = (
            written.units,
            of_row.or(self.header.column(role).and_then(|column| column.unit)),
        ) {
            written = Written {
                amount: written.amount.saturating_mul(times.into()),
                units: Some(units),
            };
        }
        Ok(Some(written))
    }

    pub fn side(&self, role: Role, units: Units) -> Result<Decimal> {
        let written = self
            .written(role)?
            .ok_or_else(|| self.fault(role, "needs a size"))?;
        Rule::Side
            .apply(written.in_units(units))
            .map_err(|fault| self.fault(role, fault))
    }

    /// A count or a price, which may have a currency or a word for pieces beside it.
    pub fn number(&self, role: Role, rule: Rule) -> Result<Option<Decimal>> {
        let Some(cell) = self.cell(role) else {
            return Ok(None);
        };
        let beside: &[&str] = match rule {
            Rule::Price => &["$", "€", "£", "¥", "₽", "EUR", "USD", "GBP", "CHF"],
            _ => &["pcs", "pc", "Stk.", "Stk", "x", "×"],
        };
        let bare = beside.iter().find_map(|word| {
            cell.text
                .strip_prefix(word)
                .or(cell.text.strip_suffix(word))
        });
        let read =
            number(bare.unwrap_or(cell.text).trim(), self.mark_for(cell)).map_err(String::from);
        read.and_then(|number| rule.apply(number))
            .map(Some)
            .map_err(|fault| self.fault(role, fault))
    }

    pub fn count(&self, role: Role, rule: Rule) -> Result<Option<u32>> {
        let count = |number| rule.count(number).map_err(|fault| self.fault(role, fault));
        self.number(role, rule)?.map(count).transpose()
    }

    /// Why the row is no sheet or part, if it is none.
    pub fn reason_to_skip(&self) -> Result<Option<&'static str>> {
        let (x, y) = self.header.axes;
        let sides = [Some(x), y].map(|role| self.text(role?));
        let first = self.row.cells().next().map_or("", |cell| cell.text);
        let is_text = |side: &str| !side.contains(char::is_numeric);
        let is_title = |role| {
            self.header
                .column(role)
                .is_some_and(|column| Some(&*column.title) == self.text(role))
        };
        if first.len() < 20 && first.starts_with(char::is_alphabetic) && has(TOTALS, &fold(first)) {
            return Ok(Some("a total"));
        }
        if is_title(x) && y.is_none_or(is_title) {
            return Ok(Some("the header again"));
        }
        let is_remark = self.row.cells().len() == 1
            && (is_text(first) || first.starts_with(|first: char| !first.is_numeric()));
        if sides == [None; 2] || is_remark {
            return Ok(Some("no sizes"));
        }
        if let Some(extra) = self.row.cells().find(|cell| cell.column >= self.header.end) {
            return Err(Error::input(format_args!(
                "line {}, column {}: `{}` has no header; a separator inside a cell needs quotes around the cell",
                extra.line,
                extra.column + 1,
                excerpt(extra.text)
            )));
        }
        match self.text(Role::MaterialType).map(fold) {
            Some(kind) if has(OTHER_GOODS, &kind) => return Ok(Some("not sheet goods")),
            Some(kind)
                if !has(SHEET_GOODS, &kind) && self.header.column(Role::Material).is_some() =>
            {
                return Ok(Some("not of the type `Sheet Goods`"));
            }
            _ => {}
        }
        match self.text(Role::Enabled).map(fold) {
            Some(word) if has(NO, &word) => Ok(Some("not enabled")),
            Some(word) if !has(YES, &word) => Err(self.fault(Role::Enabled, "must be yes or no")),
            _ => Ok(None),
        }
    }
}
