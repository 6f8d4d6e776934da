//! Fits a table to a width, and draws its rows.

use super::super::font;
use super::super::report::{Area, Cell, Fill, Ink, Pen, Style, Subject, Table};
use super::file::File;
use super::page::Page;

const SPACING: f64 = 1.25;
/// Around the text of a row, and between two cells, in font sizes.
const PADDING: [f64; 2] = [0.2, 0.9];
/// The most that a cell is widened to fill its table's column, in font sizes.
const MOST_STRETCH: f64 = 3.0;
/// A table's title and headings, in font sizes.
const HEAD: f64 = 3.4;
const MOST_LINES: usize = 6;

/// A table whose text is broken into lines.
pub(super) struct Fitted<'a> {
    table: &'a Table,
    /// Whether it is as wide as it could use, at the size that was asked for.
    pub is_at_ease: bool,
    pub size: f64,
    widths: Vec<f64>,
    /// The lines of each cell of each row.
    rows: Vec<Vec<Vec<String>>>,
}

impl<'a> Fitted<'a> {
    /// The text is made smaller where that is the only way to keep figures whole.
    pub fn new(table: &'a Table, width: f64, largest: f64) -> Self {
        let needs = |column: usize, has_words: bool| {
            let cells = table.rows.iter().map(|row| &row.cells[column]);
            let widths = cells.map(|cell| match cell.style {
                Style::Words if !has_words => font::width(&cell.text).min(7.0),
                _ => font::width(&cell.text),
            });
            PADDING[1] + widths.fold(font::width(table.headings[column]), f64::max)
        };
        let columns = 0..table.headings.len();
        let [least, most] = [false, true].map(|has_words| {
            Vec::from_iter(columns.clone().map(|column| needs(column, has_words)))
        });
        let size = largest.min(width / least.iter().sum::<f64>());
        let widths = shared(width / size, least, &most);
        let lines = |(cell, width): (&Cell, &f64)| {
            font::wrap(&cell.text, width - 0.9 * PADDING[1], MOST_LINES)
        };
        Self {
            rows: (table.rows.iter())
                .map(|row| row.cells.iter().zip(&widths).map(lines).collect())
                .collect(),
            widths: widths.iter().map(|width| width * size).collect(),
            table,
            is_at_ease: largest * most.iter().sum::<f64>() <= width,
            size,
        }
    }

    /// Of its title and headings.
    pub fn head_height(&self) -> f64 {
        HEAD * self.size
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn row_height(&self, row: usize) -> f64 {
        let lines = self.rows[row].iter().map(Vec::len).max().unwrap_or(1);
        (SPACING * lines as f64 + PADDING[0]) * self.size
    }

    /// From the top left corner of the row, or of the head above it.
    pub fn draw_row(
        &self,
        page: &mut Page,
        file: &mut File,
        row: usize,
        [left, mut top]: [f64; 2],
        has_head: bool,
    ) {
        let (size, right) = (self.size, left + self.widths.iter().sum::<f64>());
        let starts = || {
            self.widths.iter().scan(left + 2.0, |x, width| {
                Some(std::mem::replace(x, *x + width))
            })
        };
        if has_head {
            page.text(
                file,
                self.table.title,
                [left + 2.0, top + 1.7 * size],
                size + 1.0,
                Ink::Bold,
            );
            top += self.head_height();
            for (heading, x) in self.table.headings.iter().zip(starts()) {
                page.text(file, heading, [x, top - 0.35 * size], size, Ink::Plain);
            }
            page.line([left, top], [right, top], Pen::THIN);
        }
        let (content, height) = (&self.table.rows[row], self.row_height(row));
        if let Some(Subject::Part(_, _, Some(tint))) = content.subject {
            let area = Area {
                x: left,
                y: top + 0.3,
                width: self.widths[0] - 3.0,
                height: height - 0.3,
            };
            page.shape(area, Fill::Swatch(tint));
        }
        for ((cell, lines), x) in content.cells.iter().zip(&self.rows[row]).zip(starts()) {
            let ink = if cell.style == Style::Bold {
                Ink::Bold
            } else {
                Ink::Plain
            };
            for (index, line) in lines.iter().enumerate() {
                page.text(
                    file,
                    line,
                    [x, top + size * (1.08 + SPACING * index as f64)],
                    size,
                    ink,
                );
            }
        }
        page.line([left, top + height], [right, top + height], Pen::RULE);
    }
}

/// Widens columns from the least that each needs, evenly, until each has what it can use.
fn shared(width: f64, mut widths: Vec<f64>, most: &[f64]) -> Vec<f64> {
    let mut order: Vec<_> = (0..widths.len()).collect();
    order.sort_by(|&first, &second| {
        (most[first] - widths[first]).total_cmp(&(most[second] - widths[second]))
    });
    let mut spare = width - widths.iter().sum::<f64>();
    for (done, &column) in order.iter().enumerate() {
        let more = (spare / (order.len() - done) as f64).min(most[column] - widths[column]);
        (widths[column], spare) = (widths[column] + more, spare - more);
    }
    let stretch = (spare / widths.len() as f64).min(MOST_STRETCH);
    widths.iter().map(|width| width + stretch).collect()
}
