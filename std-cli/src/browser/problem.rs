//! The library's messages, for a page that has rows and controls where the command has lines and
//! flags.

use serde::Serialize;

use super::table::{Kind, Table};
use crate::error::Error;

/// What to say in place of advice that names a flag.
const ADVICE: [(&str, &str); 8] = [
    ("--column", "the menu above each column sets its meaning"),
    ("--decimal", "choose the decimal mark, under More settings"),
    ("--units", "choose the units, under Cutting"),
    (
        "--band-thickness",
        "give one in the cell, as in `ABS 2 mm`, or under Edge banding",
    ),
    ("--finished-sizes", "see Edge banding"),
    ("--worksheet", "another can be named under the table"),
    (
        "--encoding",
        "another encoding can be named under the table",
    ),
    ("--algorithm", "search for longer, under More settings"),
];

/// An error or a warning, and what it points at.
#[derive(Default, Serialize)]
pub(super) struct Problem {
    message: String,
    table: Option<Kind>,
    row: Option<usize>,
    column: Option<usize>,
    setting: Option<String>,
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        Self::new(&error.to_string())
    }
}

impl Problem {
    pub fn new(text: &str) -> Self {
        let flag = text
            .strip_prefix("--")
            .and_then(|rest| rest.split_once(':'));
        Self {
            message: without_flags(text),
            setting: flag.map(|(name, _)| name.into()),
            ..Self::default()
        }
    }

    /// A message of the reader, about a line of this table.
    pub fn in_table(text: &str, kind: Kind, table: &Table) -> Self {
        let mut problem = Self::new(text);
        if problem.setting.is_some() {
            return problem;
        }
        problem.table = Some(kind);
        if let Some((before, line, after)) = number_after("line ", &problem.message)
            && let Some(row) = table.row_at(line as u32)
        {
            problem.row = Some(row);
            problem.message = format!("{before}row {}{after}", row + 1);
        }
        problem
    }

    pub fn at_cell(error: &Error, kind: Kind, table: &Table) -> Self {
        Self {
            column: error.cell().map(|(_, column)| column - 1),
            ..Self::in_table(&error.to_string(), kind, table)
        }
    }

    /// A message that may start with a place in the job, whose parts and stock are in these rows.
    pub fn in_job(error: &Error, part_rows: &[usize], stock_rows: &[usize]) -> Self {
        let mut problem = Self::from(error.clone());
        for (kind, start, rows) in [
            (Kind::Parts, "parts[", part_rows),
            (Kind::Stock, "stock[", stock_rows),
        ] {
            if let Some(("", index, after)) = number_after(start, &problem.message)
                && let Some(&row) = rows.get(index)
            {
                let fault = after.trim_start_matches([']', '.', ':', ' ']);
                problem.message = format!("row {}: {fault}", row + 1);
                (problem.table, problem.row) = (Some(kind), Some(row));
            }
        }
        problem
    }
}

/// The number after the first `word`, with what stands before and after the two.
fn number_after<'a>(word: &str, text: &'a str) -> Option<(&'a str, usize, &'a str)> {
    let (before, rest) = text.split_once(word)?;
    let after = rest.trim_start_matches(|next: char| next.is_ascii_digit());
    let is_quoted = before.matches('`').count() % 2 == 1;
    let number = rest[..rest.len() - after.len()]
        .parse()
        .ok()
        .filter(|_| !is_quoted)?;
    Some((before, number, after))
}

pub(super) fn without_flags(text: &str) -> String {
    let reworded = |(place, clause): (usize, &str)| {
        let advice = ADVICE.iter().find(|advice| clause.contains(advice.0));
        match advice {
            Some(advice) if place > 0 => advice.1.into(),
            _ => clause
                .split(' ')
                .map(without_dashes)
                .collect::<Vec<_>>()
                .join(" "),
        }
    };
    let clauses: Vec<String> = text.split("; ").enumerate().map(reworded).collect();
    clauses.join("; ")
}

/// `safe height` for `--safe-height`. A user's text is in quotes, and stays.
fn without_dashes(word: &str) -> String {
    match word.strip_prefix("--") {
        Some(name) if name.starts_with(char::is_alphabetic) => name.replace('-', " "),
        _ => word.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::browser::table::Row;

    #[test]
    fn lines_become_rows_and_flags_controls_but_the_users_text_stays() {
        let table = Table {
            head: vec![Row::default(); 2],
            ..Table::default()
        };
        for (text, expected, row) in [
            (
                "line 7: `--x` has no unit; say which with --units",
                "row 5: `--x` has no unit; choose the units, under Cutting",
                Some(4),
            ),
            ("line 2: no header", "line 2: no header", None),
            ("`line 9` is not read", "`line 9` is not read", None),
            (
                "--band-thickness: `a` is no length",
                "band thickness: `a` is no length",
                None,
            ),
        ] {
            let problem = Problem::in_table(text, Kind::Parts, &table);
            assert_eq!((&*problem.message, problem.row), (expected, row));
        }
    }
}
