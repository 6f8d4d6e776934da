//! One page's marks, in points from its top left corner.

use pdf_writer::{Content, Name, Str};

use super::super::font::{self, Glyph};
use super::super::report::{Area, Drawing, Fill, Shape};
use super::file::{File, font_name};

pub(super) struct Page {
    pub size: [f64; 2],
    pub content: Content,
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
        let mut content = Content::new();
        content.set_line_width(0.6);
        Self { size, content }
    }

    fn point(&self, [x, y]: [f64; 2]) -> [f32; 2] {
        [x, self.size[1] - y].map(rounded)
    }

    /// `start` is the left end of the baseline.
    pub fn text(
        &mut self,
        file: &mut File,
        text: &str,
        start: [f64; 2],
        size: f64,
        is_upright: bool,
    ) {
        if text.is_empty() {
            return;
        }
        let ([x, y], [cosine, sine]) = (
            self.point(start),
            if is_upright { [0.0, 1.0] } else { [1.0, 0.0] },
        );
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
        self.content.end_text();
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
            let moved = glyph.offset[0] + subset.face.advance(glyph.id);
            shift(&mut codes, glyph.advance - moved);
        }
        items.show(Str(&codes));
        drop(items);
        drop(shown);
        if rise != 0.0 {
            self.content.set_rise(0.0);
        }
    }

    pub fn line(&mut self, from: [f64; 2], to: [f64; 2]) {
        let ([x, y], [to_x, to_y]) = (self.point(from), self.point(to));
        self.content.move_to(x, y).line_to(to_x, to_y).stroke();
    }

    pub fn shape(&mut self, area: Area, fill: Fill) {
        let [x, y] = self.point([area.x, area.y + area.height]);
        self.content.save_state().set_fill_gray(match fill {
            Fill::Waste => 0.8,
            Fill::Part(_) => 1.0,
            Fill::Remnant => 0.93,
            Fill::Defect => 0.55,
            Fill::Badge => 0.0,
        });
        if fill == Fill::Remnant {
            self.content.set_dash_pattern([3.0, 2.0], 0.0);
        }
        self.content
            .rect(x, y, rounded(area.width), rounded(area.height))
            .fill_nonzero_and_stroke()
            .restore_state();
    }

    pub fn drawing(&mut self, file: &mut File, drawing: &Drawing, [left, top]: [f64; 2]) {
        let moved = |[x, y]: [f64; 2]| [left + x, top + y];
        for shape in &drawing.shapes {
            match *shape {
                Shape::Box(area, fill) => self.shape(
                    Area {
                        x: left + area.x,
                        y: top + area.y,
                        ..area
                    },
                    fill,
                ),
                Shape::Line(from, to) => self.line(moved(from), moved(to)),
                Shape::Text {
                    ref text,
                    centre: [x, y],
                    size,
                    is_upright,
                    is_white,
                } => {
                    let width = advance(&file.fonts.line(text)).min(font::width(text));
                    let (half, drop) = (width * size / 2.0, 0.35 * size);
                    let start = if is_upright {
                        [x + drop, y + half]
                    } else {
                        [x - half, y + drop]
                    };
                    if is_white {
                        self.content.set_fill_gray(1.0);
                    }
                    self.text(file, text, moved(start), size, is_upright);
                    if is_white {
                        self.content.set_fill_gray(0.0);
                    }
                }
            }
        }
    }
}
