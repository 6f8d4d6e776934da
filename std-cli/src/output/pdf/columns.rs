//! Runs tables down one column of a page after another.

use super::super::report::Table;
use super::table::Fitted;

const GUTTER: f64 = 16.0;
const TEXT: f64 = 8.0;
/// Text is made no smaller than this to keep a table on its page.
const SMALLEST_TEXT: f64 = 7.0;

pub(super) struct Columns<'a> {
    tables: Vec<Fitted<'a>>,
    /// On a page.
    pub count: usize,
    left: f64,
    /// From one column to the next.
    step: f64,
}

/// Where a row goes.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// Counted on from page to page.
    pub column: usize,
    /// From the top of what the column has for tables.
    pub y: f64,
    pub bottom: f64,
    pub has_head: bool,
}

impl<'a> Columns<'a> {
    pub fn new(
        tables: impl IntoIterator<Item = &'a Table>,
        count: usize,
        left: f64,
        width: f64,
    ) -> Self {
        let step = (width + GUTTER) / count as f64;
        let fit = |table| Fitted::new(table, step - GUTTER, TEXT);
        Self {
            tables: tables.into_iter().map(fit).collect(),
            count,
            left,
            step,
        }
    }

    pub fn left(&self, column: usize) -> f64 {
        self.left + self.step * (column % self.count) as f64
    }

    /// Whether no cell is short of room.
    pub fn is_at_ease(&self) -> bool {
        self.tables.iter().all(|table| table.is_at_ease)
    }

    pub fn is_legible(&self) -> bool {
        self.tables.iter().all(|table| table.size >= SMALLEST_TEXT)
    }

    /// Whether one page's columns of this height hold every row.
    pub fn fits(&self, height: f64, keeps_whole: bool) -> bool {
        let mut rows = self.rows([height, f64::INFINITY], keeps_whole);
        rows.all(|(_, _, slot)| slot.column < self.count)
    }

    /// Each row of each table, with its place. `heights` are those of the columns on the first
    /// page and on later ones. With `keeps_whole`, a table that would be broken starts a new column.
    pub fn rows(
        &self,
        heights: [f64; 2],
        keeps_whole: bool,
    ) -> impl Iterator<Item = (&Fitted<'a>, usize, Slot)> {
        let (mut column, mut y) = (0, 0.0);
        let rows = self
            .tables
            .iter()
            .flat_map(|table| (0..table.len()).map(move |row| (table, row)));
        rows.map(move |(table, row)| {
            let mut has_head = row == 0;
            let head = |has_head| if has_head { table.head_height() } else { 0.0 };
            let end = if has_head && keeps_whole {
                table.len()
            } else {
                row + 1
            };
            let needed: f64 = (row..end).map(|row| table.row_height(row)).sum();
            while y + head(has_head) + needed > heights[usize::from(column >= self.count)] {
                (column, y, has_head) = (column + 1, 0.0, true);
            }
            let bottom = y + head(has_head) + table.row_height(row);
            let y = std::mem::replace(&mut y, bottom);
            (
                table,
                row,
                Slot {
                    column,
                    y,
                    bottom,
                    has_head,
                },
            )
        })
    }
}
