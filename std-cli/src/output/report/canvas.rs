//! A drawing in points, with y downward, on which no text covers another.

use super::super::font;

const LINE_SPACING: f64 = 1.25;
/// The side of a cell in the record of what text covers.
const CELL: f64 = 1.5;

#[derive(Clone, Copy)]
pub(in super::super) struct Area {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

impl Area {
    pub fn centre(self) -> [f64; 2] {
        [self.x + self.width / 2.0, self.y + self.height / 2.0]
    }

    fn around([x, y]: [f64; 2], width: f64, height: f64) -> Self {
        Self {
            x: x - width / 2.0,
            y: y - height / 2.0,
            width,
            height,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(in super::super) enum Fill {
    Waste,
    /// With its index.
    Part(usize),
    Remnant,
    Defect,
    /// Black, behind white text.
    Badge,
}

pub(in super::super) enum Shape {
    Box(Area, Fill),
    Line([f64; 2], [f64; 2]),
    Text {
        text: String,
        centre: [f64; 2],
        size: f64,
        is_upright: bool,
        is_white: bool,
    },
}

pub(in super::super) struct Drawing {
    pub width: f64,
    pub height: f64,
    pub caption: String,
    pub shapes: Vec<Shape>,
}

pub(super) struct Canvas {
    pub drawing: Drawing,
    columns: usize,
    covered: Vec<bool>,
}

impl Canvas {
    pub fn new(width: f64, height: f64, caption: String) -> Self {
        let [columns, rows] = [width, height].map(|side| (side / CELL) as usize + 1);
        Self {
            drawing: Drawing {
                width,
                height,
                caption,
                shapes: Vec::new(),
            },
            columns,
            covered: vec![false; columns * rows],
        }
    }

    pub fn draw(&mut self, shape: Shape) {
        self.drawing.shapes.push(shape);
    }

    /// The font size, at most `largest`, at which lines fill an area.
    pub fn fit(lines: &[String], area: Area, is_upright: bool, largest: f64) -> f64 {
        let (along, across) = if is_upright {
            (area.height, area.width)
        } else {
            (area.width, area.height)
        };
        let widest = lines
            .iter()
            .map(|line| font::width(line))
            .fold(0.1, f64::max);
        ((along - 2.0) / widest)
            .min((across - 0.5) / (LINE_SPACING * lines.len() as f64))
            .min(largest)
    }

    /// Centres lines on a point that is known to have room for them.
    pub fn write(&mut self, lines: Vec<String>, [x, y]: [f64; 2], size: f64, is_upright: bool) {
        let middle = (lines.len() as f64 - 1.0) / 2.0;
        for (index, text) in lines.into_iter().enumerate() {
            let (shift, long, tall) = (
                (index as f64 - middle) * LINE_SPACING * size,
                font::width(&text) * size,
                LINE_SPACING * size,
            );
            let area = if is_upright {
                Area::around([x + shift, y], tall, long)
            } else {
                Area::around([x, y + shift], long, tall)
            };
            self.cover(area);
            self.draw(Shape::Text {
                text,
                centre: area.centre(),
                size,
                is_upright,
                is_white: false,
            });
        }
    }

    /// Puts a number at the first of these points that is clear.
    pub fn badge(&mut self, number: usize, mut points: impl Iterator<Item = [f64; 2]>) {
        const SIZE: f64 = 6.0;
        let text = number.to_string();
        let area_at = |point| {
            Area::around(
                point,
                font::width(&text) * SIZE + 3.0,
                LINE_SPACING * SIZE + 0.5,
            )
        };
        let is_clear = |area: Area| {
            let is_inside = area.x.min(area.y) >= 0.0
                && area.x + area.width < self.drawing.width
                && area.y + area.height < self.drawing.height;
            is_inside
                && self
                    .rows(area)
                    .all(|row| !self.covered[row].contains(&true))
        };
        if let Some(centre) = points.find(|&point| is_clear(area_at(point))) {
            self.cover(area_at(centre));
            self.draw(Shape::Box(area_at(centre), Fill::Badge));
            self.draw(Shape::Text {
                text,
                centre,
                size: SIZE,
                is_upright: false,
                is_white: true,
            });
        }
    }

    fn cover(&mut self, area: Area) {
        self.rows(area).for_each(|row| self.covered[row].fill(true));
    }

    /// The cells under an area.
    fn rows(&self, area: Area) -> impl Iterator<Item = std::ops::RangeInclusive<usize>> + use<> {
        let cell = |position: f64, most: f64| (position.min(most) / CELL) as usize;
        let [left, right] = [area.x, area.x + area.width].map(|x| cell(x, self.drawing.width));
        let [top, bottom] = [area.y, area.y + area.height].map(|y| cell(y, self.drawing.height));
        let columns = self.columns;
        (top..=bottom).map(move |row| row * columns + left..=row * columns + right)
    }
}
