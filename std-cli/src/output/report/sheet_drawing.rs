//! Draws what a view shows of a layout, and keeps track of what has found no room yet.

use std::collections::{BTreeMap, HashSet};

use super::super::measure::float;
use super::super::totals::inside_trims;
use super::super::{Layout, font};
use super::canvas::Canvas;
use super::lettering::{Lettering, SMALLEST_TEXT};
use super::part_marks::SeenPart;
use super::style::tints;
use super::view::{MARGIN, View, Window, window};
use super::{Area, Colour, Drawing, Fill, Pen, Shape, saw_marks};

/// From a defect to the frame around it, in points.
const DEFECT_FRAME: f64 = 4.0;

pub(super) struct SheetDrawing<'a> {
    layout: &'a Layout<'a>,
    tints: BTreeMap<usize, Colour>,
    /// Of each placement.
    outlines: Vec<Window>,
    /// Whether some drawing so far has its key.
    is_marked: Vec<bool>,
    /// Those that some drawing so far has.
    letters: HashSet<&'a str>,
}

/// A part or a piece that was too small for its key or its letter.
pub(super) struct Crowded {
    pub outline: Window,
    /// The long and the short side that it needs, in points.
    pub needs: [f64; 2],
}

impl<'a> SheetDrawing<'a> {
    pub fn new(layout: &'a Layout<'a>) -> Self {
        let placements = layout.sheet.placements.iter();
        Self {
            layout,
            tints: tints(layout),
            is_marked: vec![false; placements.len()],
            outlines: placements
                .map(|placement| window(placement.outline(layout.job)))
                .collect(),
            letters: HashSet::new(),
        }
    }

    pub fn unmarked(&self) -> Vec<usize> {
        (0..self.is_marked.len())
            .filter(|&index| !self.is_marked[index])
            .collect()
    }

    pub fn crowded(&self) -> Vec<Crowded> {
        let parts = self.unmarked().into_iter().map(|index| {
            let key = self.layout.key_of(index);
            Crowded {
                outline: self.outlines[index],
                needs: [font::width(&key) * SMALLEST_TEXT + 3.0, 1.5 * SMALLEST_TEXT],
            }
        });
        let pieces = self.layout.sequence().lettered.iter();
        let pieces = pieces.filter(|piece| !self.letters.contains(&*piece.letter));
        let pieces = pieces.map(|piece| Crowded {
            outline: window(piece.area),
            needs: saw_marks::room_for_letter(&piece.letter),
        });
        parts.chain(pieces).collect()
    }

    /// Text comes last and in order of need, since it takes only room that is still clear.
    pub fn draw(&mut self, view: &View, caption: String) -> Drawing {
        let (layout, whole, [width, height]) = (self.layout, view.whole(), view.drawing_size());
        let mut canvas = Canvas::new(width, height, caption);
        canvas.draw(Shape::Box(whole, Fill::Waste));
        let mut parts = Vec::new();
        for (index, placement) in layout.sheet.placements.iter().enumerate() {
            let Some(area) = view.clip(self.outlines[index]) else {
                continue;
            };
            let tint = self.tints[&placement.part];
            canvas.draw(Shape::Box(area, Fill::Part(placement.part, tint)));
            // Any mark would fill a thinner part.
            if area.width.min(area.height) > SMALLEST_TEXT {
                parts.push((
                    index,
                    SeenPart {
                        layout,
                        view,
                        placement,
                        area,
                    },
                ));
            }
        }
        self.stock(&mut canvas, view);
        saw_marks::cuts(&mut canvas, layout, view);
        for (_, part) in &parts {
            part.band_lines(&mut canvas);
            part.link(&mut canvas);
        }
        let pieces = layout.sequence().lettered.iter();
        let lettered = pieces.filter(|piece| saw_marks::letter(&mut canvas, view, piece));
        self.letters.extend(lettered.map(|piece| &*piece.letter));
        self.ranges(&mut canvas, view, whole);
        for (index, part) in &parts {
            self.is_marked[*index] |= part.write(&mut canvas, layout.key_of(*index));
        }
        self.write_remnants(&mut canvas, view);
        saw_marks::steps(&mut canvas, layout, view);
        if layout.shared.marks.bands.len() > 1 {
            parts
                .iter()
                .for_each(|(_, part)| part.band_letters(&mut canvas));
        }
        canvas.drawing
    }

    /// Its trims, defects and remnants.
    fn stock(&self, canvas: &mut Canvas, view: &View) {
        let Layout {
            job,
            sheet,
            remnants,
            ..
        } = self.layout;
        let clip = |area| view.clip(window(area));
        for area in remnants.iter().copied().filter_map(clip) {
            canvas.draw(Shape::Box(area, Fill::Remnant));
        }
        if let Some(area) = inside_trims(job, sheet).and_then(clip) {
            canvas.draw(Shape::Box(area, Fill::InsideTrims));
        }
        for area in job.stock[sheet.stock]
            .defects
            .iter()
            .copied()
            .filter_map(clip)
        {
            // A knot of a few millimetres would be a speck without it.
            let frame = area.inset(-DEFECT_FRAME);
            canvas.draw(Shape::Box(frame, Fill::AroundDefect));
            canvas.cover(frame);
            canvas.draw(Shape::Box(area, Fill::Defect));
            for top in [0.0, 1.0] {
                canvas.draw(Shape::Line(
                    frame.at([top, 0.0]),
                    frame.at([1.0 - top, 1.0]),
                    Pen::THIN,
                ));
            }
        }
    }

    fn write_remnants(&self, canvas: &mut Canvas, view: &View) {
        for (number, &remnant) in (1..).zip(&self.layout.remnants) {
            let Some(area) = view.clip(window(remnant)) else {
                continue;
            };
            let lettering = Lettering {
                key: format!("R{number}"),
                name: "remnant".into(),
                size: self.layout.precision.size(remnant.width, remnant.height),
                grain: None,
                notes: Vec::new(),
            };
            lettering.write(canvas, area);
        }
    }

    /// Says along two edges what range of the sheet is shown.
    fn ranges(&self, canvas: &mut Canvas, view: &View, whole: Area) {
        let (precision, sizes) = (self.layout.precision, self.layout.size);
        let range = |axis: usize| {
            let (name, [from, to]) = (
                ['x', 'y'][axis],
                [axis, axis + 2].map(|edge| view.window[edge]),
            );
            match from == 0.0 && to >= 0.999_999 * float(sizes[axis]) {
                true => format!("{name}: 0 to {}", precision.length(sizes[axis])),
                false => format!(
                    "{name}: {from:.0$} to {to:.0$}",
                    if to - from < 20.0 { 2 } else { 0 }
                ),
            }
        };
        let (Drawing { width, height, .. }, thickness) = (&canvas.drawing, MARGIN - 5.0);
        let below = Area {
            x: 0.0,
            y: MARGIN + whole.height + 5.0,
            width: *width,
            height: thickness,
        };
        let beside = Area {
            x: MARGIN + whole.width + 5.0,
            y: 0.0,
            width: thickness,
            height: *height,
        };
        let [across, down] = if view.is_turned { [1, 0] } else { [0, 1] }.map(range);
        let texts = match whole.height > 100.0 {
            true => vec![(across, below, false), (down, beside, true)],
            false => vec![(format!("{across}; {down}"), below, false)],
        };
        for (text, area, is_upright) in texts {
            let lines = vec![text];
            let size = Canvas::fit(&lines, area, is_upright, 8.0);
            canvas.write(lines, area.centre(), size, is_upright);
        }
    }
}
