//! Sets headings, drawings and tables one after another, on as many pages as they take.

use super::super::font;
use super::super::report::{Drawing, Ink, Table};
use super::columns::Columns;
use super::file::File;
use super::page::Page;

const MARGIN: f64 = 30.0;
const TEXT: f64 = 9.0;
const SPACING: f64 = 1.3;
pub(super) const CAPTION_HEIGHT: f64 = SPACING * TEXT;

pub(super) struct Flow<'a> {
    file: &'a mut File,
    page: Page,
    heading: String,
    /// The top of what is free.
    y: f64,
    /// The same on a page that has only its heading.
    top: f64,
}

impl<'a> Flow<'a> {
    pub fn new(file: &'a mut File, paper: [f64; 2], heading: String) -> Self {
        let mut flow = Self {
            file,
            page: Page::new(paper),
            heading,
            y: MARGIN,
            top: MARGIN,
        };
        flow.head("");
        flow
    }

    pub fn width(&self) -> f64 {
        self.page.size[0] - 2.0 * MARGIN
    }

    pub fn room(&self) -> f64 {
        self.page.size[1] - MARGIN - self.y
    }

    fn head(&mut self, suffix: &str) {
        self.y = MARGIN - 6.0;
        let heading = font::wrap(&self.heading, self.width() / 14.0 - 8.0, 1).concat() + suffix;
        self.y += self.lines(&[heading], MARGIN, 14.0, Ink::Bold) + 2.0;
        self.top = self.y;
    }

    fn turn_page(&mut self) {
        let (size, number) = (self.page.size, format!("Page {}", self.file.pages() + 1));
        let start = [
            size[0] - MARGIN - 7.0 * font::width(&number),
            size[1] - 18.0,
        ];
        self.page.text(self.file, &number, start, 7.0, Ink::Plain);
        std::mem::replace(&mut self.page, Page::new(size)).finish(self.file);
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
    fn lines(&mut self, lines: &[String], x: f64, size: f64, ink: Ink) -> f64 {
        for (index, line) in lines.iter().enumerate() {
            let start = [x, self.y + size * (1.0 + SPACING * index as f64)];
            self.page.text(self.file, line, start, size, ink);
        }
        SPACING * size * lines.len() as f64
    }

    pub fn paragraph(&mut self, text: &str) {
        self.y += self.lines(
            &font::wrap(text, self.width() / TEXT, 3),
            MARGIN,
            TEXT,
            Ink::Plain,
        );
    }

    pub fn fact(&mut self, label: &str, fact: &str) {
        const INDENT: f64 = 70.0;
        self.lines(&[label.into()], MARGIN, TEXT, Ink::Bold);
        let lines = font::wrap(fact, (self.width() - INDENT) / TEXT, 7);
        self.y += self.lines(&lines, MARGIN + INDENT, TEXT, Ink::Plain) + 1.0;
    }

    pub fn drawing(&mut self, drawing: &Drawing) {
        if drawing.height + CAPTION_HEIGHT > self.room() {
            self.continue_overleaf();
        }
        if !drawing.caption.is_empty() {
            self.paragraph(&drawing.caption);
        }
        self.page.drawing(self.file, drawing, [MARGIN, self.y]);
        self.y += drawing.height;
    }

    /// A low drawing with a heading and its figures above it, and paragraphs under it. They start a
    /// new page if that keeps them together.
    pub fn block(
        &mut self,
        [heading, figures]: [&str; 2],
        drawing: &Drawing,
        paragraphs: &[String],
    ) {
        const GAP: f64 = 7.0;
        // Bold letters are wider.
        let heading = font::wrap(heading, 0.85 * self.width() / TEXT, 2);
        let wrap = |text: &str, most| font::wrap(text, self.width() / TEXT, most);
        let figures = wrap(figures, 2);
        let lines = Vec::from_iter(paragraphs.iter().flat_map(|text| wrap(text, usize::MAX)));
        let text_lines = heading.len() + figures.len() + lines.len();
        if self.y > self.top
            && GAP + drawing.height + CAPTION_HEIGHT * text_lines as f64 > self.room()
        {
            self.continue_overleaf();
        }
        self.y += GAP;
        self.y += self.lines(&heading, MARGIN, TEXT, Ink::Bold);
        self.y += self.lines(&figures, MARGIN, TEXT, Ink::Plain);
        self.page.drawing(self.file, drawing, [MARGIN, self.y]);
        self.y += drawing.height;
        for line in lines {
            if self.room() < CAPTION_HEIGHT {
                self.continue_overleaf();
            }
            self.y += self.lines(&[line], MARGIN, TEXT, Ink::Plain);
        }
    }

    /// Tables for so many columns across the page.
    pub fn columns<'t>(
        &self,
        tables: impl IntoIterator<Item = &'t Table>,
        count: usize,
    ) -> Columns<'t> {
        Columns::new(tables, count, MARGIN, self.width())
    }

    /// Tables for the room to the right of a drawing.
    pub fn beside<'t>(&self, tables: &'t [Table], drawing_width: f64) -> Columns<'t> {
        let taken = drawing_width + 6.0;
        Columns::new(tables, 1, MARGIN + taken, (self.width() - taken).max(1.0))
    }

    /// Sets tables that fit the page, and leaves their height free.
    pub fn tables_aside(&mut self, columns: &Columns) {
        let top = self.y;
        self.tables(columns);
        self.y = top;
    }

    pub fn tables(&mut self, columns: &Columns) {
        let rooms = [self.y, self.top].map(|y| self.page.size[1] - MARGIN - y);
        let (mut pages, mut bottom) = (0, 0.0_f64);
        for (table, row, slot) in columns.rows(rooms, columns.fits(rooms[0], true)) {
            if slot.column / columns.count > pages {
                (pages, bottom) = (pages + 1, 0.0);
                self.continue_overleaf();
            }
            let corner = [columns.left(slot.column), self.y + slot.y];
            table.draw_row(&mut self.page, self.file, row, corner, slot.has_head);
            bottom = bottom.max(slot.bottom);
        }
        self.y += bottom + 4.0;
    }
}
