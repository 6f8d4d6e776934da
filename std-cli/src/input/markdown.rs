//! The tables in a Markdown text.

use super::table::Table;
use crate::error::Result;

/// The lines among which a table must start.
const LINES_TO_TRY: usize = 100;

pub(super) fn has_table(text: &str) -> bool {
    text.lines().take(LINES_TO_TRY).any(is_rule)
}

/// A line of prose becomes a row of one cell.
pub(super) fn read(text: &str) -> Result<Table> {
    let mut table = Table::default();
    table.separator = Some(b'|');
    for (line, text) in (1..).zip(text.lines()).filter(|(_, text)| !is_rule(text)) {
        let text = text.trim();
        // The text itself has no NUL.
        let cells = text.strip_prefix('|').unwrap_or(text).replace("\\|", "\0");
        for (column, cell) in cells.split('|').enumerate() {
            table.push(line, column, &plain(cell.trim()).replace('\0', "|"), false)?;
        }
    }
    Ok(table)
}

/// Whether it is the line under a header, such as `|:--|--:|`.
fn is_rule(line: &str) -> bool {
    line.contains('|') && line.contains('-') && line.chars().all(|mark| "|-:+ \t".contains(mark))
}

/// Without the marks of emphasis and of code around it.
fn plain(cell: &str) -> &str {
    ["**", "__", "*", "`"].into_iter().fold(cell, |cell, mark| {
        let inner = cell
            .strip_prefix(mark)
            .and_then(|rest| rest.strip_suffix(mark));
        inner.unwrap_or(cell)
    })
}
