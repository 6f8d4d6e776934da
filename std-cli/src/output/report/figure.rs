//! Draws a layout whole, and again in enlarged tiles where it is too crowded to mark.

use std::collections::BTreeSet;

use super::super::Layout;
use super::super::measure::float;
use super::Drawing;
use super::bars::bar_drawing;
use super::sheet_drawing::{Crowded, SheetDrawing};
use super::view::{MARGIN, View};

const MOST_DETAILS: usize = 24;

pub(in super::super) struct Figure {
    pub drawings: Vec<Drawing>,
    /// The placements that no drawing has a key on.
    pub unmarked: Vec<usize>,
}

impl Figure {
    /// Each drawing fits a frame of this size in points.
    pub fn of(layout: &Layout, frame: [f64; 2]) -> Self {
        let (mut sheet, whole) = (SheetDrawing::new(layout), whole_view(layout, frame));
        let caption = match whole.is_turned {
            true => "Drawn turned: x runs down and y to the right, so the left edge is at the top",
            false => "",
        };
        let mut drawings = vec![sheet.draw(&whole, caption.into())];
        let mut room = frame.map(|side| side - 2.0 * MARGIN);
        if whole.is_turned {
            room.reverse();
        }
        let details = whole.details(&sheet.crowded(), room);
        for (number, view) in (1..).zip(&details) {
            drawings.push(sheet.draw(view, format!("Enlarged, {number} of {}", details.len())));
        }
        Self {
            drawings,
            unmarked: sheet.unmarked(),
        }
    }

    /// The width and height that the first drawing would have, and whether it has a caption.
    pub fn extent(layout: &Layout, frame: [f64; 2]) -> ([f64; 2], bool) {
        let view = whole_view(layout, frame);
        (view.drawing_size(), view.is_turned)
    }

    /// The first drawing alone.
    pub fn whole(layout: &Layout, frame: [f64; 2]) -> Drawing {
        SheetDrawing::new(layout).draw(&whole_view(layout, frame), String::new())
    }
}

fn whole_view(layout: &Layout, frame: [f64; 2]) -> View {
    View::of(layout.size.map(float), frame)
}

impl View {
    /// The tiles that hold what is too small, at a scale that marks it if a few tiles can.
    fn details(&self, small: &[Crowded], room: [f64; 2]) -> Vec<Self> {
        let needed = |&Crowded { outline, needs }: &Crowded| {
            let [width, height] = [0, 1].map(|axis| outline[axis + 2] - outline[axis]);
            (needs[0] / width.max(height)).max(needs[1] / width.min(height))
        };
        let mut scale = small
            .iter()
            .map(needed)
            .fold(1.8 * self.scale, f64::max)
            .min(1000.0 * self.scale);
        while scale > 1.3 * self.scale {
            let counts =
                [0, 1].map(|axis| (self.window[axis + 2] * scale / room[axis]).ceil().max(1.0));
            let steps = [0, 1].map(|axis| self.window[axis + 2] / counts[axis]);
            let tile = |Crowded { outline, .. }: &Crowded| {
                [1, 0].map(|axis| ((outline[axis] + outline[axis + 2]) / 2.0 / steps[axis]) as u32)
            };
            let tiles: BTreeSet<_> = small.iter().map(tile).collect();
            if tiles.len() <= MOST_DETAILS {
                let scale = (room[0] / steps[0]).min(room[1] / steps[1]);
                let view = |[row, column]: [u32; 2]| {
                    let [left, bottom] = [f64::from(column) * steps[0], f64::from(row) * steps[1]];
                    Self {
                        window: [left, bottom, left + steps[0], bottom + steps[1]],
                        scale,
                        ..*self
                    }
                };
                return tiles.into_iter().map(view).collect();
            }
            scale /= 1.2;
        }
        Vec::new()
    }
}

impl Layout<'_> {
    /// The report's drawing as an `<svg>` element with no styles or ids, at most this wide and high
    /// in pixels. Each part's `<rect>` has its index in the job as `data-part`. For each step there
    /// is a group with its index as `data-step` and `display="none"`, which marks its pieces and cuts.
    /// A bar has no such groups.
    pub fn svg(&self, width: u16, height: u16) -> String {
        let frame = [width, height].map(|side| f64::from(side.clamp(100, 4000)));
        let drawing = match self.is_bar() {
            true => bar_drawing(self, frame[0], self.size[0]),
            false => Figure::whole(self, frame),
        };
        super::svg(&drawing, None)
    }
}
