//! The rows and cells of a list, from text or a workbook, in little more memory than their text.

use std::ops::Range;

use encoding_rs::Encoding;

use crate::error::{Annotate, Error, Result};
use crate::limits::{MAX_COLUMNS, MAX_FILE_BYTES, MAX_ROWS};
use crate::wording::excerpt;

#[derive(Clone, Default)]
pub(crate) struct Table {
    text: String,
    /// The cells that are not empty.
    cells: Vec<Entry>,
    /// Each row's line and its first cell.
    rows: Vec<(u32, u32)>,
    /// What stood between the cells, unless they are from a workbook.
    pub separator: Option<u8>,
    /// That of the text that they are from.
    pub encoding: Option<&'static Encoding>,
    /// The worksheet that they are from.
    pub worksheet: Option<String>,
}

#[derive(Clone, Copy)]
struct Entry {
    start: u32,
    end: u32,
    column: u16,
    is_number: bool,
    is_merged: bool,
}

/// Rows that follow each other in a table.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    table: &'a Table,
    start: usize,
    end: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub line: u32,
    text: &'a str,
    cells: &'a [Entry],
}

#[derive(Clone, Copy)]
pub(crate) struct Cell<'a> {
    pub line: u32,
    pub column: usize,
    pub text: &'a str,
    /// Whether a workbook held it as a number, so that its point is a decimal point.
    pub is_number: bool,
    /// Whether it repeats a cell above, with which a workbook had merged it.
    pub is_merged: bool,
}

impl Table {
    /// Cells must come row by row. Lines count from 1 and columns from 0.
    pub fn push(&mut self, line: u32, column: usize, text: &str, is_number: bool) -> Result<()> {
        self.put(Cell {
            line,
            column,
            text,
            is_number,
            is_merged: false,
        })
    }

    pub fn put(&mut self, cell: Cell) -> Result<()> {
        let Cell { line, column, .. } = cell;
        let text = cell.text.trim_matches(|character: char| {
            character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}')
        });
        if text.is_empty() {
            return Ok(());
        }
        let last = self.rows.last().zip(self.cells.last());
        let last = last.map(|(row, cell)| (row.0, usize::from(cell.column)));
        if last >= Some((line, column)) {
            return Err(Error::unreadable("the cells are out of order")
                .at_line(line)
                .advise("save the file again"));
        }
        if last.is_none_or(|last| last.0 != line) {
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
                return Err(
                    Error::past_limit("the list is", format_args!("{limit} {what}")).at_line(line),
                );
            }
        }
        let start = self.text.len() as u32;
        self.text.push_str(text);
        self.cells.push(Entry {
            start,
            end: self.text.len() as u32,
            column: column as u16,
            is_number: cell.is_number,
            is_merged: cell.is_merged,
        });
        Ok(())
    }

    /// One from the same source, without cells.
    pub fn emptied(&self) -> Self {
        Self {
            separator: self.separator,
            encoding: self.encoding,
            worksheet: self.worksheet.clone(),
            ..Self::default()
        }
    }

    /// Adds the name of its worksheet to an error.
    pub fn locate(&self, error: Error) -> Error {
        error.edit(|it| it.place.worksheet.clone_from(&self.worksheet))
    }

    /// The rows that are not empty.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.all().iter()
    }

    pub fn all(&self) -> Rows<'_> {
        Rows {
            table: self,
            start: 0,
            end: self.rows.len(),
        }
    }
}

impl<'a> Rows<'a> {
    pub fn table(self) -> &'a Table {
        self.table
    }

    pub fn len(self) -> usize {
        self.end - self.start
    }

    pub fn get(self, index: usize) -> Row<'a> {
        let (
            Table {
                rows, cells, text, ..
            },
            index,
        ) = (self.table, self.start + index);
        let (line, start) = rows[index];
        let end = rows
            .get(index + 1)
            .map_or(cells.len(), |next| next.1 as usize);
        Row {
            line,
            text,
            cells: &cells[start as usize..end],
        }
    }

    pub fn slice(self, range: Range<usize>) -> Self {
        let (start, end) = (self.start + range.start, self.start + range.end);
        Self { start, end, ..self }
    }

    pub fn iter(self) -> impl Iterator<Item = Row<'a>> + Clone {
        (0..self.len()).map(move |index| self.get(index))
    }
}

impl<'a> Row<'a> {
    pub fn cells(self) -> impl DoubleEndedIterator<Item = Cell<'a>> + ExactSizeIterator + Clone {
        self.cells.iter().map(move |entry| self.view(entry))
    }

    /// `None` if it is empty.
    pub fn cell(self, column: usize) -> Option<Cell<'a>> {
        let found = self
            .cells
            .binary_search_by_key(&column, |entry| entry.column.into());
        found.ok().map(|place| self.view(&self.cells[place]))
    }

    /// The text of a row that has one cell, as a title or a remark does.
    pub fn only_cell(self) -> Option<&'a str> {
        let first = self.cells().next().filter(|_| self.cells.len() == 1);
        first.map(|cell| cell.text)
    }

    /// For a message.
    pub fn excerpt(self) -> String {
        let cells: Vec<_> = self.cells().take(20).map(|cell| cell.text).collect();
        excerpt(&cells.join(", "))
    }

    fn view(self, entry: &Entry) -> Cell<'a> {
        Cell {
            line: self.line,
            column: entry.column.into(),
            text: &self.text[entry.start as usize..entry.end as usize],
            is_number: entry.is_number,
            is_merged: entry.is_merged,
        }
    }
}
