//! Where a window on a sheet lies in its drawing.

use super::super::measure::float;
use super::Area;
use crate::model::{Edge, Region};

/// The room around the sheet, for its measurements and the letters of its strips.
pub(super) const MARGIN: f64 = 17.0;

/// Left, bottom, right and top, on the sheet.
pub(super) type Window = [f64; 4];

pub(super) fn window(area: Region) -> Window {
    [area.x, area.y, area.x + area.width, area.y + area.height].map(float)
}

#[derive(Clone, Copy)]
pub(super) struct View {
    pub window: Window,
    /// Points for a unit of length.
    pub scale: f64,
    /// A quarter turn clockwise.
    pub is_turned: bool,
}

impl View {
    /// All of a sheet, as large as fits a frame.
    pub fn of([width, height]: [f64; 2], frame: [f64; 2]) -> Self {
        let [wide, tall] = frame.map(|side| side - 2.0 * MARGIN);
        let (plain, turned) = (
            (wide / width).min(tall / height),
            (tall / width).min(wide / height),
        );
        let is_turned = turned > 1.3 * plain;
        Self {
            window: [0.0, 0.0, width, height],
            scale: if is_turned { turned } else { plain },
            is_turned,
        }
    }

    pub fn whole(&self) -> Area {
        self.clip(self.window).expect("a window holds itself")
    }

    /// With its margins, and room for the measurements of a thin sheet.
    pub fn drawing_size(&self) -> [f64; 2] {
        let Area { width, height, .. } = self.whole();
        [
            (width + 2.0 * MARGIN).max(130.0),
            (height + 2.0 * MARGIN).max(40.0),
        ]
    }

    /// Where an edge on the sheet is seen.
    pub fn seen(&self, edge: Edge) -> Edge {
        match self.is_turned {
            true => edge.turned().turned().turned(),
            false => edge,
        }
    }

    pub fn point(&self, x: f64, y: f64) -> [f64; 2] {
        let [left, bottom, _, top] = self.window;
        let point = if self.is_turned {
            [y - bottom, x - left]
        } else {
            [x - left, top - y]
        };
        point.map(|distance| MARGIN + distance * self.scale)
    }

    /// The part of a rectangle that is in the window.
    pub fn clip(&self, [left, bottom, right, top]: Window) -> Option<Area> {
        let [left, bottom, right, top] = [
            left.max(self.window[0]),
            bottom.max(self.window[1]),
            right.min(self.window[2]),
            top.min(self.window[3]),
        ];
        let (first, second) = (self.point(left, bottom), self.point(right, top));
        let [width, height] = [0, 1].map(|axis| (first[axis] - second[axis]).abs());
        (left <= right && bottom <= top).then(|| Area {
            x: first[0].min(second[0]),
            y: first[1].min(second[1]),
            width,
            height,
        })
    }
}
