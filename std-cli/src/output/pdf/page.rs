//! One page's marks, in points from its top left corner.

use pdf_writer::types::TextRenderingMode;
use pdf_writer::{Content, Name, Str};

use super::super::font::{self, Glyph};
use super::super::report::{Area, Colour, Drawing, Fill, Ink, Pen, Shape};
use super::file::{File, font_name};

pub(super) struct Page {
    pub size: [f64; 2],
    content: Content,
}

/// Short numbers keep the file small.
fn rounded(number: f64) -> f32 {
    ((number * 100.0).round() / 100.0) as f32
}

fn advance(glyphs: &[Glyph]) -> f64 {
    glyphs.iter().map(|glyph| glyph.advance).sum()
}

impl Page {
    pub fn new(size: [f64; 2]) -> Self {
        Self {
            size,
            content: Content::new(),
        }
    }

    pub fn finish(self, file: &mut File) {
        file.add(self.size, &self.content.finish());
    }

    fn point(&self, [x, y]: [f64; 2]) -> [f32; 2] {
        [x, self.size[1] - y].map(rounded)
    }

    /// `start` is the left end of the baseline.
    pub fn text(&mut self, file: &mut File, text: &str, start: [f64; 2], size: f64, ink: Ink) {
        self.turned_text(file, text, start, size, ink, false);
    }

    fn turned_text(
        &mut self,
        file: &mut File,
        text: &str,
        start: [f64; 2],
        size: f64,
        ink: Ink,
        is_upright: bool,
    ) {
        if text.is_empty() {
            return;
        }
        let ([x, y], [cosine, sine]) = (
            self.point(start),
            if is_upright { [0.0, 1.0] } else { [1.0, 0.0] },
        );
        self.content.save_state();
        match ink {
            Ink::Plain => &mut self.content,
            Ink::White => self.content.set_fill_gray(1.0),
            // An outline makes any font bold, and keeps its widths.
            Ink::Bold => (self.content.set_line_width(rounded(size / 25.0)))
                .set_text_rendering_mode(TextRenderingMode::FillStroke),
        };
        let glyphs = file.fonts.line(text);
        // Another font may be wider than the room that the text was given.
        let squeeze = (font::width(text) / advance(&glyphs)).min(1.0) as f32;
        self.content.begin_text().set_text_matrix([
            cosine * squeeze,
            sine * squeeze,
            -sine,
            cosine,
            x,
            y,
        ]);
        let is_one_run = |first: &Glyph, second: &Glyph| {
            (first.face, first.offset[1]) == (second.face, second.offset[1])
        };
        for run in glyphs.chunk_by(is_one_run) {
            self.run(file, run, size);
        }
        self.content.end_text().restore_state();
    }

    /// Glyphs of one face on one baseline.
    fn run(&mut self, file: &mut File, glyphs: &[Glyph], size: f64) {
        let (face, rise) = (glyphs[0].face, rounded(glyphs[0].offset[1] * size));
        self.content
            .set_font(Name(font_name(face).as_bytes()), rounded(size));
        if rise != 0.0 {
            self.content.set_rise(rise);
        }
        let (subset, mut codes) = (&mut file.subsets[face], Vec::new());
        let mut shown = self.content.show_positioned();
        let mut items = shown.items();
        let mut shift = |codes: &mut Vec<u8>, distance: f64| {
            let thousandths = rounded(-1000.0 * distance);
            if thousandths != 0.0 {
                items.show(Str(&std::mem::take(codes))).adjust(thousandths);
            }
        };
        for glyph in glyphs {
            shift(&mut codes, glyph.offset[0]);
            codes.extend(subset.code(glyph).to_be_bytes());
            let moved = glyph.offset[0] + glyph.own_advance;
            shift(&mut codes, glyph.advance - moved);
        }
        items.show(Str(&codes));
        drop(items);
        drop(shown);
        if rise != 0.0 {
            self.content.set_rise(0.0);
        }
    }

    fn take(&mut self, pen: Pen) {
        let [red, green, blue] = pen.colour.shares();
        self.content
            .set_stroke_rgb(red, green, blue)
            .set_line_width(pen.width as f32);
        if let Some(dashes) = pen.dashes {
            self.content.set_dash_pattern(dashes.map(rounded), 0.0);
        }
    }

    pub fn line(&mut self, from: [f64; 2], to: [f64; 2], pen: Pen) {
        let ([x, y], [to_x, to_y]) = (self.point(from), self.point(to));
        self.content.save_state();
        self.take(pen);
        self.content
            .move_to(x, y)
            .line_to(to_x, to_y)
            .stroke()
            .restore_state();
    }

    pub fn shape(&mut self, area: Area, fill: Fill) {
        let ([x, y], (inside, outline)) = (self.point(area.at([0.0, 1.0])), fill.paint());
        self.content.save_state();
        if let Some([red, green, blue]) = inside.map(Colour::shares) {
            self.content.set_fill_rgb(red, green, blue);
        }
        outline.into_iter().for_each(|pen| self.take(pen));
        self.content
            .rect(x, y, rounded(area.width), rounded(area.height));
        match (inside, outline) {
            (Some(_), Some(_)) => self.content.fill_nonzero_and_stroke(),
            (Some(_), None) => self.content.fill_nonzero(),
            (None, _) => self.content.stroke(),
        }
        .restore_state();
    }

    /// As one shape, so that no seam shows between them.
    pub fn black_areas(&mut self, areas: &[Area]) {
        for area in areas {
            let [x, y] = self.point(area.at([0.0, 1.0]));
            self.content
                .rect(x, y, rounded(area.width), rounded(area.height));
        }
        self.content.fill_nonzero();
    }

    /// What `draw` puts at the page's top left corner comes out at this corner, and so much larger.
    pub fn scaled(&mut self, [left, top]: [f64; 2], scale: f64, draw: impl FnOnce(&mut Self)) {
        let up = self.size[1] - top - scale * self.size[1];
        let matrix = [scale, 0.0, 0.0, scale, left, up].map(|number| number as f32);
        self.content.save_state().transform(matrix);
        draw(self);
        self.content.restore_state();
    }

    pub fn drawing(&mut self, file: &mut File, drawing: &Drawing, [left, top]: [f64; 2]) {
        let moved = |[x, y]: [f64; 2]| [left + x, top + y];
        for shape in &drawing.shapes {
            match *shape {
                Shape::Box(area, fill) => {
                    let [x, y] = moved([area.x, area.y]);
                    self.shape(Area { x, y, ..area }, fill);
                }
                Shape::Line(from, to, pen) => self.line(moved(from), moved(to), pen),
                Shape::Text {
                    ref text,
                    centre: [x, y],
                    size,
                    is_upright,
                    ink,
                } => {
                    let width = advance(&file.fonts.line(text)).min(font::width(text));
                    let (half, drop) = (width * size / 2.0, 0.35 * size);
                    let start = if is_upright {
                        [x + drop, y + half]
                    } else {
                        [x - half, y + drop]
                    };
                    self.turned_text(file, text, moved(start), size, ink, is_upright);
                }
            }
        }
    }
}
