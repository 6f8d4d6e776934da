//! Which rows of a list are no parts or stock.

use super::super::table::Cell;
use super::likeness::is_material;
use super::record::Record;
use super::role::Role;
use super::skip::Skip;
use super::vocabulary::Term;
use crate::error::{Annotate, Code, Error, Result};

impl Record<'_> {
    /// Why the row is no sheet or part, if it is none.
    pub fn reason_to_skip(&self) -> Result<Option<Skip>> {
        let (header, language) = (self.header, self.header.language);
        let first = self.row.cells().next().map_or("", |cell| cell.text);
        if first.starts_with(char::is_alphabetic) && language.word(first).is(Term::Total) {
            return Ok(Some(Skip::Total));
        }
        let is_title = |role| {
            (header.column(role)).is_some_and(|column| Some(&*column.title) == self.text(role))
        };
        if header.sides().all(is_title) {
            return Ok(Some(Skip::Header));
        }
        let is_heading =
            |text: &str| !text.starts_with(char::is_numeric) || is_material(text, language);
        let is_remark = self.row.only_cell().is_some_and(is_heading);
        let mut sizes = header.sides().chain([Role::BarLength]);
        if is_remark || sizes.all(|role| self.stated(role).is_none()) {
            let Some(role) = self.defect_cell().filter(|_| !is_remark) else {
                return Ok(Some(Skip::NoSizes));
            };
            let fault = Error::new(Code::Missing, "is in a row that has no sheet");
            let hint = "repeat the sheet's id and sizes in the row of each defect";
            return Err(self.locate(role, fault.advise(hint)));
        }
        if self.is_comment() {
            return Ok(Some(Skip::Comment));
        }
        let is_zero = |role| {
            self.text(role)
                .is_some_and(|text| text.trim_start_matches(['~', ' ']).starts_with('0'))
                && matches!(self.written(role), Ok(Some(size)) if size.amount.is_zero())
        };
        if header.sides().all(is_zero) {
            return Ok(Some(Skip::ZeroSizes));
        }
        let mut own = header
            .sides()
            .chain([Role::BarLength, Role::Quantity])
            .filter_map(|role| self.cell(role));
        if own.all(|cell| cell.is_merged) && self.defect_cell().is_none() {
            return Ok(Some(Skip::Merged));
        }
        if let Some(extra) = self.row.cells().find(|cell| cell.column >= header.end) {
            let fault = Error::unreadable("has no header").about(extra.text);
            let fault = fault.at_line(extra.line).at_column(extra.column + 1, None);
            return Err(fault.advise("a separator inside a cell needs quotes around the cell"));
        }
        let goods = self.goods();
        let is_other_type = match goods {
            Some(goods) => goods == Term::Undefined,
            None => self.has_material_types() && self.text(Role::MaterialType).is_some(),
        };
        if goods == Some(Term::OtherGoods) && !self.is_bar {
            return Ok(Some(Skip::OtherGoods));
        }
        if is_other_type
            && !self.is_bar
            && self.habits.has_sheet_goods
            && header.column(Role::Material).is_some()
        {
            return Ok(Some(Skip::OtherType));
        }
        Ok((!self.is_enabled()?).then_some(Skip::Disabled))
    }

    /// Whether it carries on the header, if no part is above it: with more words, or with the numbers
    /// of the columns.
    pub fn continues_header(&self) -> bool {
        let has_words = self.header.sides().any(|role| self.stated(role).is_some())
            && self.row.cells().len() > 1
            && !self.has_figures();
        let is_own_number = |cell: Cell| cell.text.parse() == Ok(cell.column + 1);
        let has_numbers = self.row.cells().len() > 3 && self.row.cells().all(is_own_number);
        self.header.line > 0 && (has_words || has_numbers)
    }

    /// Whether it has a digit among its sizes and its quantity.
    pub fn has_figures(&self) -> bool {
        let mut cells = (self.header.sides().chain([Role::BarLength, Role::Quantity]))
            .filter_map(|it| self.text(it));
        cells.any(|text| text.contains(char::is_numeric))
    }

    fn is_comment(&self) -> bool {
        let Some(first) = self.row.cell(0).map(|cell| cell.text) else {
            return false;
        };
        let mut numbers = self.header.sides().chain([Role::Quantity]);
        let is_in_number = numbers.any(|role| self.cell(role).is_some_and(|it| it.column == 0));
        // `#12` is the number of a part, and `#REF!` a spreadsheet's error.
        let is_marked = first
            .strip_prefix('#')
            .is_some_and(|rest| match is_in_number {
                true => rest.starts_with([' ', '#']) || rest.starts_with(char::is_numeric),
                false => {
                    !self.habits.has_hash_names
                        && !rest.trim_start().starts_with(char::is_numeric)
                        && !rest.ends_with(['!', '?'])
                        && rest != "N/A"
                }
            });
        first.starts_with("//") || is_marked
    }
}
