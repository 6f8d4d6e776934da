//! The library's diagnostics, for a page that has rows and controls where the command has lines and
//! flags.

use serde::Serialize;

use super::table::{Kind, Table};
use crate::diagnostic::{Hint, JobRow};
use crate::error::{Diagnostic, Error};

/// An error or a warning, and what it points at.
#[derive(Serialize)]
#[cfg_attr(test, derive(Debug))]
pub(super) struct Problem {
    pub message: String,
    table: Option<Kind>,
    row: Option<usize>,
    column: Option<usize>,
    setting: Option<String>,
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        Self::new(error.diagnostic())
    }
}

impl Problem {
    pub fn new(diagnostic: &Diagnostic) -> Self {
        Self::at(diagnostic, None, None)
    }

    /// Of the reader, about this table.
    pub fn in_table(diagnostic: &Diagnostic, kind: Kind, table: &Table) -> Self {
        let place = &diagnostic.place;
        let row = place.line.and_then(|line| table.row_at(line));
        Self::at(diagnostic, place.setting.is_none().then_some(kind), row)
    }

    /// About the job, whose parts are in these rows, and whose stock is in those of that table.
    pub fn in_job(
        diagnostic: &Diagnostic,
        part_rows: &[usize],
        (stock, stock_rows): (Kind, &[usize]),
    ) -> Self {
        let (kind, row) = match diagnostic.place.row {
            Some(JobRow::Part(index)) => (Kind::Parts, part_rows.get(index)),
            Some(JobRow::Stock(index)) => (stock, stock_rows.get(index)),
            None => return Self::new(diagnostic),
        };
        Self::at(diagnostic, row.and(Some(kind)), row.copied())
    }

    pub fn after(self, words: &str) -> Self {
        let message = format!("{words}: {}", self.message);
        Self { message, ..self }
    }

    fn at(diagnostic: &Diagnostic, table: Option<Kind>, row: Option<usize>) -> Self {
        let mut shown = diagnostic.clone();
        let (place, setting) = (&mut shown.place, diagnostic.place.setting.clone());
        if let Some(name) = place.setting.take() {
            place.field = Some(name.replace(['-', '='], " "));
        }
        if let Some(row) = row {
            (place.line, place.row) = (None, None);
            place.context = Some(format!("row {}", row + 1));
        }
        shown.hint.iter_mut().for_each(reword);
        Self {
            message: shown.to_string(),
            table,
            row,
            column: diagnostic.place.column.map(|number| number - 1),
            setting,
        }
    }
}

/// Points at a control where the hint names a flag.
fn reword(hint: &mut Hint) {
    let Some(setting) = hint.setting else { return };
    hint.text = match setting {
        "column" => "the menu above each column sets its meaning",
        "decimal" => "choose the decimal mark, under More settings",
        "units" => "choose the units, under Cutting",
        "kerf" => "plan again with the tool's width as the gap between parts",
        "defect-margin" => {
            "plan again with the tool's width as the gap around defects, under More settings"
        }
        "overcut" => {
            "give an overcut for sheets of known thickness, or else a depth for each material"
        }
        "depth" => "give each material its own depth, with the unit",
        "band-thickness" => "give one in the cell, as in `ABS 2 mm`, or under Edge banding",
        "objective" => "choose the aim, under More settings",
        "bar" => "a row of stock with a length and no width is a bar",
        "worksheet" => "another can be chosen under the table",
        "done" => "check which sheets are ticked as cut",
        "encoding" => "another encoding can be named under the table",
        _ => return hint.text = format!("see the setting for the {}", setting.replace('-', " ")),
    }
    .into();
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::browser::table::Row;
    use crate::error::{Annotate, Code};

    #[test]
    fn lines_become_rows_and_flags_controls_but_the_users_text_stays() {
        let table = Table {
            head: vec![Row::default(); 2],
            ..Table::default()
        };
        let wrong = |value| Diagnostic::new(Code::BadValue, "is wrong").about(value);
        for (diagnostic, expected, row) in [
            (
                wrong("--x").at_line(7).suggest("units", "give --units"),
                "row 5: `--x` is wrong; choose the units, under Cutting",
                Some(4),
            ),
            (wrong("a").at_line(2), "line 2: `a` is wrong", None),
            (wrong("line 9"), "`line 9` is wrong", None),
            (
                wrong("a").in_setting("band-thickness"),
                "band thickness: `a` is wrong",
                None,
            ),
        ] {
            let problem = Problem::in_table(&diagnostic, Kind::Parts, &table);
            assert_eq!((&*problem.message, problem.row), (expected, row));
        }
    }
}
