//! The rows and cells of a list, from text or a workbook, in little more memory than their text.

use crate::error::{Error, Result};
use crate::limits::{MAX_COLUMNS, MAX_FILE_BYTES, MAX_ROWS};

#[derive(Default)]
pub(super) struct Table {
    text: String,
    /// The cells that are not empty.
    cells: Vec<Entry>,
    /// Each row's line and its first cell.
    rows: Vec<(u32, u32)>,
    /// What stood between the cells, unless they are from a workbook.
    pub separator: Option<u8>,
}

#[derive(Clone, Copy)]
struct Entry {
    start: u32,
    end: u32,
    column: u16,
    is_number: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub line: u32,
    text: &'a str,
    cells: &'a [Entry],
}

#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub line: u32,
    pub column: usize,
    pub text: &'a str,
    /// Whether a workbook held it as a number, so that its point is a decimal point.
    pub is_number: bool,
}

impl Table {
    /// Cells must come row by row. Lines count from 1 and columns from 0.
    pub fn push(&mut self, line: u32, column: usize, text: &str, is_number: bool) -> Result<()> {
        let text = text.trim_matches(|character: char| {
            character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}')
        });
        if text.is_empty() {
            return Ok(());
        }
        if self.rows.last().is_none_or(|row| row.0 != line) {
            self.rows.push((line, self.cells.len() as u32));
        }
        for (count, limit, what) in [
            (column + 1, MAX_COLUMNS, "columns"),
            (self.rows.len(), MAX_ROWS, "rows"),
            (self.cells.len(), 10 * MAX_ROWS, "cells"),
            (
                self.text.len() + text.len(),
                MAX_FILE_BYTES,
                "bytes of text",
            ),
        ] {
            if count > limit {
                return Err(Error::input(format_args!(
                    "line {line}: the list is past the limit of {limit} {what}"
                )));
            }
        }
        let start = self.text.len() as u32;
        self.text.push_str(text);
        self.cells.push(Entry {
            start,
            end: self.text.len() as u32,
            column: column as u16,
            is_number,
        });
        Ok(())
    }

    /// The rows that are not empty.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.rows.iter().enumerate().map(|(index, &(line, start))| {
            let end = self
                .rows
                .get(index + 1)
                .map_or(self.cells.len(), |next| next.1 as usize);
            Row {
                line,
                text: &self.text,
                cells: &self.cells[start as usize..end],
            }
        })
    }
}

impl<'a> Row<'a> {
    pub fn cells(self) -> impl DoubleEndedIterator<Item = Cell<'a>> + ExactSizeIterator {
        self.cells.iter().map(move |entry| self.view(entry))
    }

    /// `None` if it is empty.
    pub fn cell(self, column: usize) -> Option<Cell<'a>> {
        self.cells
            .iter()
            .find(|entry| usize::from(entry.column) == column)
            .map(|entry| self.view(entry))
    }

    /// For a message.
    pub fn excerpt(self) -> String {
        let cells: Vec<_> = self.cells().take(20).map(|cell| cell.text).collect();
        crate::wording::excerpt(&cells.join(", "))
    }

    fn view(self, entry: &Entry) -> Cell<'a> {
        Cell {
            line: self.line,
            column: entry.column.into(),
            text: &self.text[entry.start as usize..entry.end as usize],
            is_number: entry.is_number,
        }
    }
}
