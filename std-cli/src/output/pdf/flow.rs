//! Sets headings, drawings and tables one after another, on as many pages as they take.

use super::super::font;
use super::super::report::{Drawing, Table};
use super::file::File;
use super::page::Page;

const MARGIN: f64 = 30.0;
const GUTTER: f64 = 16.0;
const TEXT: f64 = 9.0;
const SMALL_TEXT: f64 = 7.5;
const SPACING: f64 = 1.3;
const MOST_LINES: usize = 6;

pub(super) struct Flow<'a> {
    file: &'a mut File,
    page: Page,
    heading: String,
    /// The top of what is free.
    y: f64,
}

impl<'a> Flow<'a> {
    pub fn new(file: &'a mut File, paper: [f64; 2], heading: String) -> Self {
        let mut flow = Self {
            file,
            page: Page::new(paper),
            heading,
            y: MARGIN,
        };
        flow.head("");
        flow
    }

    pub fn width(&self) -> f64 {
        self.page.size[0] - 2.0 * MARGIN
    }

    fn room(&self) -> f64 {
        self.page.size[1] - MARGIN - self.y
    }

    /// About how much of the page tables in so many columns would leave.
    pub fn room_beside(&self, tables: &[Table], columns: usize) -> f64 {
        // A heading takes three lines, and comes again in each new column.
        let rows: usize = tables.iter().map(|table| table.rows.len() + 3).sum();
        let lines = (rows + 3 * (columns - 1)).div_ceil(columns) + 2;
        self.room() - SPACING * SMALL_TEXT * lines as f64
    }

    fn head(&mut self, suffix: &str) {
        self.y = MARGIN - 6.0;
        let heading = font::wrap(&self.heading, self.width() / 14.0 - 8.0, 1).concat() + suffix;
        self.y += self.lines(&[heading], MARGIN, 14.0) + 2.0;
    }

    fn turn_page(&mut self) {
        let (size, number) = (self.page.size, format!("Page {}", self.file.pages() + 1));
        self.page.text(
            self.file,
            &number,
            [
                size[0] - MARGIN - 7.0 * font::width(&number),
                size[1] - 18.0,
            ],
            7.0,
            false,
        );
        self.file
            .add(std::mem::replace(&mut self.page, Page::new(size)));
    }

    fn continue_overleaf(&mut self) {
        self.turn_page();
        self.head(" (continued)");
    }

    pub fn section(&mut self, heading: String) {
        self.turn_page();
        self.heading = heading;
        self.head("");
    }

    pub fn finish(mut self) {
        self.turn_page();
    }

    /// Returns their height.
    fn lines(&mut self, lines: &[String], x: f64, size: f64) -> f64 {
        for (index, line) in lines.iter().enumerate() {
            self.page.text(
                self.file,
                line,
                [x, self.y + size * (1.0 + SPACING * index as f64)],
                size,
                false,
            );
        }
        SPACING * size * lines.len() as f64
    }

    pub fn paragraph(&mut self, text: &str) {
        self.y += self.lines(&font::wrap(text, self.width() / TEXT, 3), MARGIN, TEXT);
    }

    pub fn fact(&mut self, label: &str, fact: &str) {
        const INDENT: f64 = 70.0;
        self.lines(&[label.into()], MARGIN, TEXT);
        self.y += self.lines(
            &font::wrap(fact, (self.width() - INDENT) / TEXT, 3),
            MARGIN + INDENT,
            TEXT,
        ) + 1.0;
    }

    pub fn drawing(&mut self, drawing: &Drawing) {
        if drawing.height + SPACING * TEXT > self.room() {
            self.continue_overleaf();
        }
        if !drawing.caption.is_empty() {
            self.paragraph(&drawing.caption);
        }
        self.page.drawing(self.file, drawing, [MARGIN, self.y]);
        self.y += drawing.height;
    }

    /// Runs tables down one column of the page after another.
    pub fn tables(&mut self, tables: &[Table], columns: usize) {
        let (width, size) = (
            (self.width() + GUTTER) / columns as f64 - GUTTER,
            if columns == 1 { TEXT } else { SMALL_TEXT },
        );
        let (mut column, mut top) = (0, self.y);
        for table in tables {
            let stretch = width / table.columns.iter().map(|column| column.1).sum::<f64>();
            let widths: Vec<_> = table
                .columns
                .iter()
                .map(|column| column.1 * stretch)
                .collect();
            let wrap = |cells: &mut dyn Iterator<Item = &str>| -> Vec<_> {
                cells
                    .zip(&widths)
                    .map(|(cell, width)| font::wrap(cell, (width - 4.0) / size, MOST_LINES))
                    .collect()
            };
            let (headings, mut needs_heading) =
                (wrap(&mut table.columns.iter().map(|column| column.0)), true);
            for row in &table.rows {
                let cells = wrap(&mut row.cells.iter().map(String::as_str));
                let lines = cells.iter().map(Vec::len).max().unwrap_or(1) as f64;
                while SPACING * size * (lines + if needs_heading { 3.0 } else { 0.0 }) > self.room()
                {
                    column = (column + 1) % columns;
                    if column == 0 {
                        self.continue_overleaf();
                        top = self.y;
                    }
                    (self.y, needs_heading) = (top, true);
                }
                let x = MARGIN + column as f64 * (width + GUTTER);
                if std::mem::take(&mut needs_heading) {
                    self.y += 0.5 * size;
                    self.y += self.lines(&[table.title.into()], x, size + 1.5);
                    self.row(&headings, x, &widths, size);
                    self.page.line([x, self.y], [x + width, self.y]);
                    self.y += 1.0;
                }
                self.row(&cells, x, &widths, size);
            }
        }
    }

    fn row(&mut self, cells: &[Vec<String>], mut x: f64, widths: &[f64], size: f64) {
        let mut height = 0.0_f64;
        for (lines, width) in cells.iter().zip(widths) {
            height = height.max(self.lines(lines, x, size));
            x += width;
        }
        self.y += height;
    }
}
