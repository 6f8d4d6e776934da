//! Reads the cells of one row, each by its column's role.

use std::borrow::Cow;

use super::super::length::{Unit, Written};
use super::super::number::{Mark, number};
use super::super::table::{Cell, Row};
use super::column::Column;
use super::header::{Header, WIDEST_SIZE};
use super::role::Role;
use super::sizes::cell_length;
use super::title::Fit;
use super::vocabulary::Term;
use crate::error::{Annotate, Code, Error, Result};
use crate::model::{Decimal, Named, Rule, Units};

/// What one row cannot show, and the whole list does.
#[derive(Clone, Copy, Default)]
pub(super) struct Habits {
    pub mark: Mark,
    /// Whether any row has the type of sheet goods.
    pub has_sheet_goods: bool,
    /// Whether a number for a band is its thickness, and not a tick.
    pub has_band_thicknesses: bool,
    /// Whether some grain is `x`, so that a `y` is more likely an axis than a yes.
    pub has_grain_axes: bool,
    /// Whether most rows start with `#`, so that it marks no comment.
    pub has_hash_names: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub row: Row<'a>,
    pub header: &'a Header,
    pub habits: Habits,
    /// The material that a row above names for those under it.
    pub heading: Option<&'a str>,
    /// The side whose column has the thickness, where the sizes are along a model's axes.
    pub thinnest: Option<Role>,
    /// The copies of the assembly that it is in.
    pub multiplier: u32,
    /// Whether it is a bar, or is cut from one.
    pub is_bar: bool,
}

impl<'a> Record<'a> {
    /// The column that has a role in this row. The two sizes that are no thickness keep their order.
    fn column(&self, role: Role) -> Option<&'a Column> {
        let (x, y) = self.header.axes;
        self.header.column(match self.thinnest {
            Some(thinnest) if role == Role::Thickness => thinnest,
            Some(_) if Some(role) == y => Role::Thickness,
            Some(thinnest) if role == x && thinnest == x => y?,
            _ => role,
        })
    }

    pub fn cell(&self, role: Role) -> Option<Cell<'a>> {
        self.row.cell(self.column(role)?.index)
    }

    pub fn text(&self, role: Role) -> Option<&'a str> {
        self.cell(role).map(|cell| cell.text)
    }

    pub fn id(&self) -> Option<&'a str> {
        self.stated(if self.header.has_ids_as_names {
            Role::Name
        } else {
            Role::Id
        })
    }

    /// The text, unless it is `n/a` or the like.
    pub fn stated(&self, role: Role) -> Option<&'a str> {
        let is_blank = |text: &str| {
            !text.starts_with(char::is_numeric) && self.header.language.word(text).is(Term::Blank)
        };
        self.text(role).filter(|text| !is_blank(text))
    }

    /// Adds the place and the value to what is wrong with a cell.
    pub fn locate(&self, role: Role, fault: Error) -> Error {
        let fault = fault.at_line(self.row.line);
        let Some(column) = self.column(role) else {
            return fault.edit(|it| it.text = format!("the {} {}", role.name(), it.text));
        };
        let fault = fault.at_column(column.index + 1, Some(&column.title));
        match self.spanned(column) {
            text if text.is_empty() => fault.edit(|it| it.text.insert_str(0, "the empty cell ")),
            text => fault.about(&text),
        }
    }

    /// As [`Self::locate`], for a column that may hold something other than we took it to.
    pub fn unreadable(&self, role: Role, fault: Error) -> Error {
        if role.is_side() || role == Role::Quantity || fault.diagnostic().hint.is_some() {
            return self.locate(role, fault);
        }
        let hint = format!("--column {}= leaves the column unread", role.name());
        let fault = fault.offer("column", format_args!("{}=", role.name()));
        self.locate(role, fault.suggest("column", hint))
    }

    /// A column's text. Sizes in one cell may run on into cells that have no title.
    pub fn spanned(&self, column: &Column) -> Cow<'a, str> {
        let text = |index| self.row.cell(index).map(|cell| cell.text);
        if column.piece.is_none() {
            return text(column.index).unwrap_or_default().into();
        }
        let is_untitled = |&index: &usize| {
            self.header.columns.iter().all(|other| other.index != index)
                && self.header.unread.iter().all(|other| other.index != index)
        };
        let rest = (column.index + 1..column.index + WIDEST_SIZE).take_while(is_untitled);
        let texts: Vec<_> = [column.index]
            .into_iter()
            .chain(rest)
            .filter_map(text)
            .collect();
        texts.join(" ").into()
    }

    fn mark_for(&self, role: Role) -> Mark {
        match self.cell(role) {
            Some(cell) if cell.is_number => Mark::Point,
            _ => self.habits.mark,
        }
    }

    /// With the unit of its cell, its row or its column.
    pub fn written(&self, role: Role) -> Result<Option<Written>> {
        let (Some(column), Some(text)) = (self.column(role), self.stated(role)) else {
            return Ok(None);
        };
        let written = match column.piece {
            None => cell_length(text, self.mark_for(role)).map(Some),
            Some(piece) => piece.read(&self.spanned(column), self.mark_for(role)),
        };
        let written = written.map_err(|fault| self.unreadable(role, fault))?;
        Ok(written.map(|written| written.or_in(self.unit_of(role))))
    }

    /// The unit that the row states, or else the column.
    pub fn unit_of(&self, role: Role) -> Option<Unit> {
        (self.text(Role::Units).and_then(Unit::named)).or(self.column(role)?.unit)
    }

    pub fn length(&self, role: Role, units: Units, rule: Rule) -> Result<Option<Decimal>> {
        let apply = |written: Written| rule.apply(written.in_units(units));
        let length = self.written(role)?.map(apply).transpose();
        length.map_err(|fault| self.locate(role, fault))
    }

    pub fn side(&self, role: Role, units: Units) -> Result<Decimal> {
        self.length(role, units, Rule::Side)?
            .ok_or_else(|| self.locate(role, Error::new(Code::Missing, "needs a size")))
    }

    /// A count or a price, which may have a currency or a word for pieces beside it.
    pub fn number(&self, role: Role, rule: Rule) -> Result<Option<Decimal>> {
        let Some(text) = self.stated(role) else {
            return Ok(None);
        };
        let is_beside = |words: &str| {
            let word = self.header.language.word(words);
            match rule {
                _ if words.contains(['-', '−']) => false,
                Rule::Price => word.is(Term::Currency),
                _ => {
                    word.folded == "×"
                        || word
                            .among(&[Term::Field(Role::Quantity), Term::Filler])
                            .is_some()
                }
            }
        };
        let is_text = |character: char| !character.is_numeric();
        let rest = text.trim_start_matches(is_text);
        let front = text[..text.len() - rest.len()].trim_end_matches(['.', ',']);
        let back = &text[text.trim_end_matches(is_text).len()..];
        let bare = match (front, back) {
            ("", "") => None,
            _ if is_beside(front) => text.strip_prefix(front),
            _ => text.strip_suffix(back).filter(|_| is_beside(back)),
        };
        let read = number(bare.unwrap_or(text).trim(), self.mark_for(role))
            .map_err(|fault| self.unreadable(role, fault))?;
        rule.apply(read)
            .map(Some)
            .map_err(|fault| self.locate(role, fault))
    }

    pub fn count(&self, role: Role, rule: Rule) -> Result<Option<u32>> {
        let count = |number| rule.count(number).map_err(|fault| self.locate(role, fault));
        self.number(role, rule)?.map(count).transpose()
    }

    /// Sheet goods, other goods or undefined, if the row's type is one that we know.
    pub fn goods(&self) -> Option<Term> {
        let word = self.header.language.word(self.text(Role::MaterialType)?);
        match word.among(&[
            Term::SheetGoods,
            Term::OtherGoods,
            Term::BarGoods,
            Term::Undefined,
        ])? {
            Term::BarGoods => Some(Term::OtherGoods),
            goods => Some(goods),
        }
    }

    /// Whether its column of types is surely one of types of material.
    pub fn has_material_types(&self) -> bool {
        (self.header.column(Role::MaterialType)).is_some_and(|column| column.fit < Fit::Tentative)
    }

    /// The name of its material. A type such as `Plywood` is part of it.
    pub fn material(&self) -> Option<String> {
        let mut columns: Vec<_> = (self.header.columns.iter())
            .filter(|column| column.role == Role::Material)
            .collect();
        // A colour comes after its board, wherever each list has its column.
        columns.sort_by_key(|column| column.fit == Fit::Inferred);
        let columns = columns.into_iter();
        let names = columns.filter_map(|column| Some(self.row.cell(column.index)?.text));
        let has_names = self.header.column(Role::Material).is_some();
        let kind = (self.text(Role::MaterialType))
            .filter(|_| self.has_material_types() && (!has_names || self.goods().is_none()));
        // A tube and a pipe may have one section. That a row is lumber tells nothing more.
        let is_shape = |text: &&str| self.header.language.word(text).is(Term::Shape);
        let kind = match self.is_bar && self.goods().is_some() {
            true => self.text(Role::MaterialType).filter(is_shape),
            false => kind,
        };
        let words: Vec<_> = (self.heading.filter(|_| !has_names).into_iter())
            .chain(kind)
            .chain(names)
            .collect();
        (!words.is_empty()).then(|| words.join(" "))
    }

    pub fn is_enabled(&self) -> Result<bool> {
        let answer = |text| (self.header.language.word(text)).among(&[Term::Yes, Term::No]);
        match self.text(Role::Enabled).map(answer) {
            Some(None) => Err(self.unreadable(Role::Enabled, Error::input("must be yes or no"))),
            answer => Ok(answer != Some(Some(Term::No))),
        }
    }
}
