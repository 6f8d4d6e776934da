//! A list as the page holds it: its cells as they were written, to be read again at each edit.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::input::{self, Cell, ListOptions, columns_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Kind {
    Parts,
    /// The stock that a job brought with it.
    Stock,
    /// The shop's stock, which stays from job to job.
    Rack,
}

impl Kind {
    pub fn is_stock(self) -> bool {
        self != Self::Parts
    }
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Row {
    pub cells: Vec<String>,
    /// The columns of the cells that are [numbers](Cell::is_number).
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub numbers: Vec<usize>,
    /// The columns of the cells that are [merged](Cell::is_merged).
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub merged: Vec<usize>,
    /// Its index in the table's origin.
    pub origin: Option<usize>,
}

/// The file that a table was opened from.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct ListFile {
    pub name: String,
    pub warnings: Vec<String>,
    /// What the page keeps its bytes under, as long as the table is of this file alone.
    pub id: Option<String>,
    /// The one that was read, and all that the workbook has.
    pub worksheet: Option<String>,
    pub worksheets: Vec<String>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Table {
    /// The header, and any titles above it.
    pub head: Vec<Row>,
    pub rows: Vec<Row>,
    /// The column that the user chose for a field, or none to leave it unread.
    pub choices: BTreeMap<String, Option<usize>>,
    pub separator: Option<u8>,
    /// The job that it was made from, in JSON.
    pub origin: Option<String>,
    pub file: Option<ListFile>,
    /// Whether the user chose the units while it was on the page, so that they are not in doubt.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub has_chosen_units: bool,
}

impl Row {
    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| cell.trim().is_empty())
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn set(&mut self, column: usize, text: String, is_number: bool) {
        let width = self.cells.len().max(column + 1);
        self.cells.resize(width, String::new());
        self.cells[column] = text;
        self.numbers.retain(|&other| other != column);
        self.numbers.extend(is_number.then_some(column));
        self.numbers.sort_unstable();
    }

    pub fn of(row: input::Row) -> Self {
        let mut own = Self::default();
        for cell in row.cells() {
            own.cells.resize(cell.column, String::new());
            own.cells.push(cell.text.into());
            own.numbers.extend(cell.is_number.then_some(cell.column));
            own.merged.extend(cell.is_merged.then_some(cell.column));
        }
        own
    }
}

impl Table {
    pub fn of(list: &input::Table, kind: Kind) -> Self {
        let (header, _) = columns_of(list, &ListOptions::default(), kind.is_stock());
        let (mut table, mut last) = (Self::default(), 0);
        table.separator = list.separator;
        for row in list.rows() {
            let rows = match row.line <= header {
                true => &mut table.head,
                false => &mut table.rows,
            };
            // An empty line may set another table apart.
            if last > 0 && row.line > last + 1 {
                rows.push(Row::default());
            }
            rows.push(Row::of(row));
            last = row.line;
        }
        table
    }

    /// As the reader takes it. Its lines are counted through the head and the rows.
    pub fn list(&self) -> Result<input::Table> {
        let mut list = input::Table::default();
        list.separator = self.separator;
        for (line, row) in (1..).zip(self.head.iter().chain(&self.rows)) {
            for (column, text) in row.cells.iter().enumerate() {
                list.put(Cell {
                    line,
                    column,
                    text,
                    is_number: row.numbers.contains(&column),
                    is_merged: row.merged.contains(&column),
                })?;
            }
        }
        Ok(list)
    }

    pub fn width(&self) -> usize {
        let rows = self.head.iter().chain(&self.rows);
        rows.map(|row| row.cells.len()).max().unwrap_or(0)
    }

    pub fn title(&self, column: usize) -> &str {
        self.head.last().map_or("", |row| row.cell(column))
    }

    pub fn set_title(&mut self, column: usize, title: String) {
        if let Some(header) = self.head.last_mut() {
            header.set(column, title, false);
        }
    }

    /// The field of each column that has one, even if a cell or a setting is wrong.
    pub fn fields(&self, kind: Kind) -> Result<BTreeMap<usize, &'static str>> {
        let options = self.options(&ListOptions::default());
        let (_, fields) = columns_of(&self.list()?, &options, kind.is_stock());
        Ok(fields.into_iter().collect())
    }

    /// A list without a header gets the names of its fields for one.
    pub fn with_header(mut self, kind: Kind) -> Result<Self> {
        if self.head.is_empty() {
            let mut header = Row::default();
            for (column, field) in self.fields(kind)? {
                header.set(column, field.into(), false);
            }
            self.head.push(header);
        }
        Ok(self)
    }

    /// Gives the new column's index.
    pub fn add_column(&mut self, title: &str, field: Option<&str>) -> usize {
        let column = self.width();
        self.set_title(column, title.into());
        (self.choices).extend(field.map(|field| (field.into(), Some(column))));
        column
    }

    /// `None` for a line of the head.
    pub fn row_at(&self, line: u32) -> Option<usize> {
        (line as usize).checked_sub(self.head.len() + 1)
    }

    /// With the user's choices, as `--column` takes them.
    pub fn options(&self, shared: &ListOptions) -> ListOptions {
        let flag = |(field, column): (&String, &Option<usize>)| match column {
            Some(column) => format!("{field}={}", column + 1),
            None => format!("{field}="),
        };
        ListOptions {
            column: self.choices.iter().map(flag).collect(),
            ..shared.clone()
        }
    }
}
