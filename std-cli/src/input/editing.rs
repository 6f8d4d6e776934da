//! Changes single cells of a list in CSV, and leaves every other byte as it is.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use encoding_rs::Encoding;

use super::encoding::encode;
use super::markdown;
use super::table::Table;
use crate::error::{Annotate, Code, Error, Result};

pub(crate) struct EditedList {
    /// With its byte order mark, if it has one.
    text: String,
    encoding: &'static Encoding,
    pub separator: char,
    /// Where each line starts in the text.
    line_starts: Vec<usize>,
    /// By line, and then by column.
    new_cells: BTreeMap<u32, BTreeMap<usize, String>>,
    /// By the line of the row that they follow.
    new_rows: BTreeMap<u32, Vec<String>>,
}

impl EditedList {
    /// `table` is what was read from these bytes.
    pub(super) fn new(bytes: &[u8], table: &Table) -> Result<Self> {
        let not_csv = || {
            Error::new(Code::Unsupported, "only a list in CSV can be changed")
                .advise("save it as .csv")
        };
        let (separator, encoding) = table.separator.zip(table.encoding).ok_or_else(not_csv)?;
        let text = encoding.decode_without_bom_handling(bytes).0.into_owned();
        if markdown::has_table(&text) {
            return Err(not_csv());
        }
        if encode(&text, encoding).as_deref() != Ok(bytes) {
            let fault = format!(
                "not all of it is {} text, so it cannot be written back as it is",
                encoding.name()
            );
            return Err(Error::unreadable(fault).advise("save it as UTF-8"));
        }
        let ends = text
            .match_indices(['\n', '\r'])
            .map(|(at, _)| at)
            .filter(|&at| !text[at..].starts_with("\r\n"));
        let first = text.len() - text.trim_start_matches('\u{feff}').len();
        Ok(Self {
            line_starts: [first].into_iter().chain(ends.map(|at| at + 1)).collect(),
            text,
            encoding,
            separator: separator.into(),
            new_cells: BTreeMap::new(),
            new_rows: BTreeMap::new(),
        })
    }

    /// Where each cell of the row that starts on this line lies, with its quotes.
    fn cells(&self, line: u32) -> Vec<Range<usize>> {
        let row = self.line_starts[line as usize - 1];
        let (mut cells, mut start, mut is_quoted) = (Vec::new(), row, false);
        let mut characters = self.text[row..]
            .char_indices()
            .map(|(at, character)| (row + at, character))
            .peekable();
        let end = loop {
            match characters.next() {
                None => break self.text.len(),
                // Two quotes in a quoted cell stand for one.
                Some((_, '"')) if is_quoted => {
                    is_quoted = characters.next_if(|next| next.1 == '"').is_some()
                }
                Some((at, '"')) if at == start => is_quoted = true,
                Some(_) if is_quoted => {}
                Some((at, '\n' | '\r')) => break at,
                Some((at, character)) if character == self.separator => {
                    cells.push(std::mem::replace(&mut start, at + 1)..at);
                }
                Some(_) => {}
            }
        };
        cells.push(start..end);
        cells
    }

    /// The cells of a row, with the empty ones.
    pub fn width(&self, line: u32) -> usize {
        self.cells(line).len()
    }

    /// The text must have the quotes that it needs. A column may lie past the end of its row.
    pub fn set(&mut self, line: u32, column: usize, text: String) {
        self.new_cells.entry(line).or_default().insert(column, text);
    }

    pub fn add_row(&mut self, after_line: u32, cells: &[String]) {
        let row = cells.join(&self.separator.to_string());
        self.new_rows.entry(after_line).or_default().push(row);
    }

    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let first_end = self
            .text
            .find(['\n', '\r'])
            .map_or("\r\n", |at| &self.text[at..]);
        let line_end = if first_end.starts_with("\r\n") {
            "\r\n"
        } else {
            &first_end[..1]
        };
        let lines = BTreeSet::from_iter(self.new_cells.keys().chain(self.new_rows.keys()));
        let (mut out, mut copied) = (String::new(), 0);
        for line in lines {
            let (old, new) = (self.cells(*line), self.new_cells.get(line));
            let width = new
                .and_then(|new| new.keys().last())
                .map_or(0, |last| last + 1)
                .max(old.len());
            let cell = |column: usize| match (new.and_then(|new| new.get(&column)), old.get(column))
            {
                (Some(text), _) => text.as_str(),
                (None, old) => old.map_or("", |range| &self.text[range.clone()]),
            };
            out += &self.text[copied..old[0].start];
            out += &Vec::from_iter((0..width).map(cell)).join(&self.separator.to_string());
            out.extend(
                self.new_rows
                    .get(line)
                    .into_iter()
                    .flatten()
                    .flat_map(|row| [line_end, row]),
            );
            copied = old[old.len() - 1].end;
        }
        out += &self.text[copied..];
        encode(&out, self.encoding).map_err(|character| {
            let fault = format!(
                "it is in {}, which has no `{character}`",
                self.encoding.name()
            );
            Error::new(Code::Unsupported, fault).advise("save it as UTF-8")
        })
    }
}
