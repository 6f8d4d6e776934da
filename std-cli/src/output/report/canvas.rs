//! A drawing in points, with y downward, on which no text covers another.

use super::super::font;
use super::{Fill, Ink, Pen};
use crate::model::Edge;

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
        self.at([0.5, 0.5])
    }

    /// The point at these shares of its width and height.
    pub fn at(self, [across, down]: [f64; 2]) -> [f64; 2] {
        [self.x + across * self.width, self.y + down * self.height]
    }

    /// Smaller on every side, though by no more than a quarter.
    pub fn inset(self, distance: f64) -> Self {
        let [width, height] =
            [self.width, self.height].map(|side| (side - 2.0 * distance).max(side / 2.0));
        Self::around(self.centre(), width, height)
    }

    /// The ends of an edge, as it is seen.
    pub fn edge(self, edge: Edge) -> [[f64; 2]; 2] {
        let ends = match edge {
            Edge::Left => [[0.0, 0.0], [0.0, 1.0]],
            Edge::Right => [[1.0, 0.0], [1.0, 1.0]],
            Edge::Bottom => [[0.0, 1.0], [1.0, 1.0]],
            Edge::Top => [[0.0, 0.0], [1.0, 0.0]],
        };
        ends.map(|shares| self.at(shares))
    }

    pub fn around([x, y]: [f64; 2], width: f64, height: f64) -> Self {
        Self {
            x: x - width / 2.0,
            y: y - height / 2.0,
            width,
            height,
        }
    }
}

pub(in super::super) enum Shape {
    Box(Area, Fill),
    Line([f64; 2], [f64; 2], Pen),
    Text {
        text: String,
        centre: [f64; 2],
        size: f64,
        is_upright: bool,
        ink: Ink,
    },
}

impl Shape {
    /// A line that is given as an area without thickness.
    pub fn along(line: Area, pen: Pen) -> Self {
        Self::Line(line.at([0.0; 2]), line.at([1.0; 2]), pen)
    }
}

pub(in super::super) struct Drawing {
    pub width: f64,
    pub height: f64,
    pub caption: String,
    pub shapes: Vec<Shape>,
    /// For each step, what a screen draws on top to show it.
    pub steps: Vec<Vec<Shape>>,
}

pub(super) struct Canvas {
    pub drawing: Drawing,
    columns: usize,
    covered: Vec<bool>,
}

pub(super) fn tag_size(text: &str, size: f64) -> [f64; 2] {
    [(font::width(text) + 0.5) * size, LINE_SPACING * size]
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
                steps: Vec::new(),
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

    /// Centres lines on a point, unless they would cover other text. Says whether it has.
    pub fn write(
        &mut self,
        lines: Vec<String>,
        [x, y]: [f64; 2],
        size: f64,
        is_upright: bool,
    ) -> bool {
        let middle = (lines.len() as f64 - 1.0) / 2.0;
        let area = |(index, text): (usize, &String)| {
            let (long, tall) = (font::width(text) * size, LINE_SPACING * size);
            let shift = (index as f64 - middle) * tall;
            match is_upright {
                true => Area::around([x + shift, y], tall, long),
                false => Area::around([x, y + shift], long, tall),
            }
        };
        let areas: Vec<_> = lines.iter().enumerate().map(area).collect();
        // A cell may be shared with the text of the part beside.
        if !areas.iter().all(|area| self.is_clear(area.inset(CELL))) {
            return false;
        }
        for (text, area) in lines.into_iter().zip(areas) {
            self.cover(area);
            self.draw(Shape::Text {
                text,
                centre: area.centre(),
                size,
                is_upright,
                ink: Ink::Plain,
            });
        }
        true
    }

    /// Puts a step's number, white on black, where there is room on a line or against it.
    pub fn badge(&mut self, number: usize, line: Area) {
        const SIZE: f64 = 6.5;
        let text = number.to_string();
        let [width, height] = tag_size(&text, SIZE);
        let across = if line.width > line.height {
            [0.0, height]
        } else {
            [width, 0.0]
        };
        let points = [0.0, -0.5, 0.5].into_iter().flat_map(|shift| {
            let points = [0.5, 0.3, 0.7, 0.15, 0.85, 0.4, 0.6].map(|share| line.at([share; 2]));
            points.map(|[x, y]| [x + shift * across[0], y + shift * across[1]])
        });
        self.tag(&text, SIZE, (Some(Fill::Black), Ink::White), points);
    }

    /// Puts a few characters at the first of these points that is clear, and says whether any is.
    pub fn tag(
        &mut self,
        text: &str,
        size: f64,
        (ground, ink): (Option<Fill>, Ink),
        mut points: impl Iterator<Item = [f64; 2]>,
    ) -> bool {
        let [width, height] = tag_size(text, size);
        let is_clear = |area: Area| {
            let is_inside = area.x.min(area.y) >= 0.0
                && area.x + area.width < self.drawing.width
                && area.y + area.height < self.drawing.height;
            is_inside && self.is_clear(area)
        };
        let Some(centre) = points.find(|&point| is_clear(Area::around(point, width, height)))
        else {
            return false;
        };
        let area = Area::around(centre, width, height);
        self.cover(area);
        ground
            .into_iter()
            .for_each(|fill| self.draw(Shape::Box(area, fill)));
        self.draw(Shape::Text {
            text: text.into(),
            centre,
            size,
            is_upright: false,
            ink,
        });
        true
    }

    fn is_clear(&self, area: Area) -> bool {
        self.rows(area)
            .all(|row| !self.covered[row].contains(&true))
    }

    pub fn cover(&mut self, area: Area) {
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
