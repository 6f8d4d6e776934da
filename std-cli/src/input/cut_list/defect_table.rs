//! A table of the defects of stock that is already read, with a row for each.
//!
//! ```text
//! DEFECT_ID;PLATE_ID;X;Y;WIDTH;HEIGHT
//! 0;0;1090;1685;2;4
//! ```

use std::collections::HashMap;

use super::super::length::{Unit, length};
use super::super::number::Mark;
use super::super::table::{Cell, Row, Table};
use super::defect_rows::size_figures;
use super::likeness::is_figure;
use super::role::{Figure, Role};
use super::title::Title;
use super::vocabulary::{Language, Term, Word, fold};
use crate::error::{Annotate, Code, Diagnostic, Error, Result};
use crate::model::{Decimal, Named, Region, Rule, Stock, Units};
use crate::wording::counted;

/// The folded titles of the column that names a defect's sheet.
const SHEET_TITLES: [&str; 7] = [
    "sheet", "sheetid", "plate", "plateid", "bin", "binid", "stockid",
];

pub(super) struct DefectTable<'a> {
    rows: Vec<Row<'a>>,
    sheet: Cell<'a>,
    /// The titles of x, y and the sizes along them, each with its unit.
    figures: [(Cell<'a>, Option<Unit>); 4],
}

impl<'a> DefectTable<'a> {
    /// `None` unless a row has the titles of one.
    pub fn of(table: &'a Table) -> Result<Option<Self>> {
        let mut headers = table.rows().filter(|row| !row.cells().any(is_figure));
        let Some((header, figures)) = headers.find_map(|row| Some((row, figures(row)?))) else {
            return Ok(None);
        };
        let mut above = table.rows().take_while(|row| row.line < header.line);
        if above.any(|row| row.cells().filter(|&cell| is_figure(cell)).count() > 1) {
            let fault = Error::new(
                Code::Unsupported,
                "a table of defects starts below another table",
            );
            return Err(fault
                .at_line(header.line)
                .advise("save it as a file of its own"));
        }
        let names_sheet = |cell: &Cell| SHEET_TITLES.contains(&&*fold(cell.text));
        let sheet = header.cells().find(names_sheet).ok_or_else(|| {
            let fault = "with an X and a Y beside the sizes this looks like a table of defects, and no column names their sheets";
            (Error::new(Code::Ambiguous, fault).at_line(header.line))
                .advise("title that column `Sheet ID`; if the rows are sheets, give X and Y other titles")
        })?;
        let rows = table.rows().filter(|row| row.line > header.line).collect();
        Ok(Some(Self {
            rows,
            sheet,
            figures,
        }))
    }

    /// Gives each defect to the row with its sheet's id, unless that sheet is used up. Returns a note.
    pub fn add_to(
        &self,
        stock: &mut [Stock],
        used_up: &[String],
        units: Units,
        mark: Mark,
    ) -> Result<Diagnostic> {
        let mut indexes = HashMap::<_, Vec<_>>::new();
        for (index, row) in stock.iter().enumerate() {
            indexes.entry(row.id.clone()).or_default().push(index);
        }
        for &row in &self.rows {
            let (id, defect) = (
                cell_under(self.sheet, row)?.text,
                self.defect(row, units, mark)?,
            );
            let fault = match indexes.get(&Some(id.into())).map(Vec::as_slice) {
                Some(&[only]) => {
                    stock[only].defects.push(defect);
                    continue;
                }
                Some(_) => Error::new(Code::Ambiguous, "is the id of several rows of stock"),
                None if used_up.iter().any(|used| used == id) => continue,
                None => Error::new(Code::UnknownName, "is the id of no sheet")
                    .advise("give a list of stock with these ids before this table of defects"),
            };
            return Err(located(fault.about(id), self.sheet, row));
        }
        let (count, title) = (
            counted(self.rows.len(), "defect", "defects"),
            self.sheet.text,
        );
        let text = format!("a table of {count}, in which `{title}` is the sheet's id");
        Ok(Diagnostic::new(Code::Note, text))
    }

    fn defect(&self, row: Row, units: Units, mark: Mark) -> Result<Region> {
        let figure = |index: usize, rule: Rule| -> Result<Decimal> {
            let (title, unit) = self.figures[index];
            let cell = cell_under(title, row)?;
            let written = length(cell.text, if cell.is_number { Mark::Point } else { mark });
            (written.and_then(|written| rule.apply(written.or_in(unit).in_units(units))))
                .map_err(|fault| located(fault.about(cell.text), title, row))
        };
        Ok(Region {
            x: figure(0, Rule::Offset)?,
            y: figure(1, Rule::Offset)?,
            width: figure(2, Rule::Side)?,
            height: figure(3, Rule::Side)?,
        })
    }
}

/// As in [`DefectTable`], if this row is the header of one.
fn figures(header: Row) -> Option<[(Cell, Option<Unit>); 4]> {
    let bare = |cell: &Cell| {
        let is_unit = |word: &Word| word.senses().any(|it| matches!(it.term, Term::Unit(_)));
        let words = Language::default().words(cell.text).into_iter();
        let folded: String = words
            .filter(|word| !is_unit(word))
            .map(|word| word.folded)
            .collect();
        folded.trim_start_matches("defect").to_owned()
    };
    let titles = Vec::from_iter(header.cells().map(|cell| (bare(&cell), cell)));
    let find = |figure: Figure| {
        let wanted = Role::Defect(figure).name().strip_prefix("defect-")?;
        let &(_, cell) = titles.iter().find(|title| title.0 == wanted)?;
        Some((cell, Title::new(cell.text, Language::default()).unit()))
    };
    // With the sizes of a sheet too, it is a list of stock that has a row for each defect.
    let sizes = (titles.iter()).filter(|title| ["length", "width", "height"].contains(&&*title.0));
    let [width, height] = size_figures(|figure| find(figure).is_some());
    (sizes.count() == 2).then_some([
        find(Figure::X)?,
        find(Figure::Y)?,
        find(width)?,
        find(height)?,
    ])
}

fn cell_under<'a>(title: Cell, row: Row<'a>) -> Result<Cell<'a>> {
    let missing = || {
        Error::new(
            Code::Missing,
            "the empty cell is needed for this row's defect",
        )
    };
    row.cell(title.column)
        .ok_or_else(|| located(missing(), title, row))
}

fn located(fault: Error, title: Cell, row: Row) -> Error {
    (fault.at_line(row.line)).at_column(title.column + 1, Some(title.text))
}
