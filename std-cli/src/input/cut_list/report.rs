//! What came of reading a list, with one warning for each cause.

use std::collections::HashMap;

use super::super::table::Row;
use super::skip::Skip;
use crate::error::{Annotate, Code, Diagnostic};
use crate::model::{Named, SkippedRow};

/// The most rows or lines that one warning names.
const MOST_NAMED: usize = 5;

#[derive(Default)]
pub(super) struct Report {
    /// Notes and warnings.
    pub remarks: Vec<Diagnostic>,
    /// The line of each row that was read.
    pub lines: Vec<u32>,
    /// Each row that was not.
    pub skipped: Vec<(Skip, SkippedRow)>,
    /// Whether some size has no unit in its cell, its row or its column.
    pub has_bare_sizes: bool,
    /// Whether a row that was skipped could be cut from a bar.
    pub has_lumber: bool,
}

impl Report {
    pub fn skip(&mut self, row: Row, reason: Skip) {
        self.skipped.push(reason.of(row));
    }

    pub fn add(&mut self, remark: Diagnostic) {
        self.remarks.push(remark);
    }

    /// Warns of the rows that were skipped, once for each reason.
    pub fn warn_of_skipped(&mut self) {
        self.skipped.sort_by_key(|skipped| skipped.1.line);
        for &(reason, name) in Skip::NAMES {
            let rows = self.skipped.iter().filter(|skipped| skipped.0 == reason);
            let rows: Vec<_> = rows.map(|skipped| &skipped.1).collect();
            let warning = match rows[..] {
                // Their table has a warning.
                _ if reason == Skip::OtherTable => continue,
                [] => continue,
                [only] => Diagnostic::new(Code::SkippedRow, only).at_line(only.line),
                _ => {
                    let shown = |row: &&SkippedRow| format!("line {} `{}`", row.line, row.cells);
                    let named = first_few(&rows, shown);
                    let text = format!("skipped {} rows ({name}): {named}", rows.len());
                    Diagnostic::new(Code::SkippedRow, text)
                }
            };
            self.remarks.push(warning);
        }
    }
}

/// The first of those that differ only in their lines, which then names the other lines.
pub(super) fn grouped(remarks: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let (mut places, mut groups) = (HashMap::new(), Vec::<(Diagnostic, Vec<u32>)>::new());
    for remark in remarks {
        let key = (remark.text.clone(), remark.place.column);
        let place = *places.entry(key).or_insert(groups.len());
        match groups.get_mut(place) {
            Some((_, lines)) => lines.extend(remark.place.line),
            None => groups.push((remark, Vec::new())),
        }
    }
    let with_lines = |(mut first, lines): (Diagnostic, Vec<u32>)| {
        if !lines.is_empty() {
            let plural = if lines.len() > 1 { "s" } else { "" };
            let named = first_few(&lines, u32::to_string);
            first.text += &format!(" (also at line{plural} {named})");
        }
        first
    };
    groups.into_iter().map(with_lines).collect()
}

fn first_few<T>(all: &[T], shown: impl Fn(&T) -> String) -> String {
    let named: Vec<_> = all.iter().take(MOST_NAMED).map(shown).collect();
    match all.len() - named.len() {
        0 => named.join(", "),
        more => format!("{} and {more} more", named.join(", ")),
    }
}
