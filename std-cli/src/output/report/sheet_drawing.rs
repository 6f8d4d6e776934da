//! Draws what a view shows of a layout.

use std::collections::BTreeMap;

use super::super::Layout;
use super::super::marks::{Matched, edge_of};
use super::super::measure::{float, key, length, size};
use super::super::steps::Lettered;
use super::super::totals::inside_trims;
use super::canvas::{Canvas, tag_size};
use super::lettering::{BAND_INSET, Lettering, SMALLEST_TEXT, band_letter, band_line};
use super::style::tints;
use super::view::{MARGIN, View, Window, window};
use super::{Area, Colour, Drawing, Fill, Ink, Pen, Shape, name_of};
use crate::model::{Axis, Cut, Direction, Edge};

const LETTER_SIZE: f64 = 8.5;
const LETTER_STYLE: (Option<Fill>, Ink) = (Some(Fill::White), Ink::Bold);

pub(super) struct SheetDrawing<'a> {
    layout: &'a Layout<'a>,
    tints: BTreeMap<usize, Colour>,
    /// Of each placement.
    pub outlines: Vec<Window>,
    /// Whether some drawing so far has its key.
    is_marked: Vec<bool>,
}

impl<'a> SheetDrawing<'a> {
    pub fn new(layout: &'a Layout<'a>) -> Self {
        let placements = &layout.sheet.placements;
        Self {
            layout,
            tints: tints(layout),
            outlines: placements
                .iter()
                .map(|placement| window(placement.outline(layout.job)))
                .collect(),
            is_marked: vec![false; placements.len()],
        }
    }

    pub fn unmarked(&self) -> Vec<usize> {
        (0..self.is_marked.len())
            .filter(|&index| !self.is_marked[index])
            .collect()
    }

    /// Text comes last and in order of need, since it takes only room that is still clear.
    pub fn draw(&mut self, view: &View, caption: String) -> Drawing {
        let (whole, [width, height]) = (view.whole(), view.drawing_size());
        let canvas = &mut Canvas::new(width, height, caption);
        let mut parts: Vec<_> = (self.outlines.iter().enumerate())
            .filter_map(|(index, &outline)| Some((index, view.clip(outline)?)))
            .collect();
        canvas.draw(Shape::Box(whole, Fill::Waste));
        for &(index, area) in &parts {
            let part = self.layout.sheet.placements[index].part;
            canvas.draw(Shape::Box(area, Fill::Part(part, self.tints[&part])));
        }
        self.stock(canvas, view);
        self.cuts(canvas, view);
        // The marks would fill a thinner part.
        parts.retain(|(_, area)| area.width.min(area.height) > SMALLEST_TEXT);
        for &(index, area) in &parts {
            self.bands(view, index)
                .for_each(|(edge, _)| band_line(canvas, area, edge));
        }
        parts
            .iter()
            .for_each(|&(index, _)| self.link(canvas, view, index));
        for piece in &self.layout.sequence().lettered {
            letter(canvas, view, piece);
        }
        self.ranges(canvas, view, whole);
        for &(index, area) in &parts {
            self.is_marked[index] |= self.write_part(canvas, view, index, area);
        }
        self.write_remnants(canvas, view);
        self.steps(canvas, view);
        if self.layout.shared.marks.bands.len() > 1 {
            for &(index, area) in &parts {
                self.bands(view, index)
                    .for_each(|(edge, band)| band_letter(canvas, area, edge, band));
            }
        }
        std::mem::take(&mut canvas.drawing)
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
        if let Some(area) = inside_trims(job, sheet).and_then(clip) {
            canvas.draw(Shape::Box(area, Fill::InsideTrims));
        }
        for area in job.stock[sheet.stock]
            .defects
            .iter()
            .copied()
            .filter_map(clip)
        {
            canvas.draw(Shape::Box(area, Fill::Defect));
            for top in [0.0, 1.0] {
                canvas.draw(Shape::Line(
                    area.at([top, 0.0]),
                    area.at([1.0 - top, 1.0]),
                    Pen::THIN,
                ));
            }
        }
        for area in remnants.iter().copied().filter_map(clip) {
            canvas.draw(Shape::Box(area, Fill::Remnant));
        }
    }

    fn write_remnants(&self, canvas: &mut Canvas, view: &View) {
        let job = self.layout.job;
        for (number, &remnant) in (1..).zip(&self.layout.remnants) {
            let Some(area) = view.clip(window(remnant)) else {
                continue;
            };
            let lettering = Lettering {
                key: format!("R{number}"),
                name: "remnant".into(),
                size: size(remnant.width, remnant.height, job.units),
                grain: None,
                note: None,
            };
            lettering.write(canvas, area);
        }
    }

    /// The middle of a cut's kerf.
    fn line(&self, view: &View, cut: &Cut) -> Option<Area> {
        let at = float(cut.position) + float(self.layout.job.kerf) / 2.0;
        let [from, to] = [cut.from, cut.to].map(float);
        view.clip(match cut.direction {
            Direction::Horizontal => [from, at, to, at],
            Direction::Vertical => [at, from, at, to],
        })
    }

    fn cuts(&self, canvas: &mut Canvas, view: &View) {
        for line in self
            .layout
            .sheet
            .cuts
            .iter()
            .filter_map(|cut| self.line(view, cut))
        {
            canvas.draw(along(line, Pen::THIN));
        }
        let pieces = self.layout.sequence().lettered.iter();
        for area in pieces.filter_map(|piece| view.clip(window(piece.area))) {
            // A heavy line would fill a thinner piece.
            if area.width.min(area.height) > SMALLEST_TEXT {
                canvas.draw(Shape::Box(area, Fill::Piece));
            }
        }
    }

    /// Puts its step's number on each cut.
    fn steps(&self, canvas: &mut Canvas, view: &View) {
        for (number, step) in (1..).zip(self.layout.steps()) {
            let pieces = step
                .pieces
                .iter()
                .filter_map(|&piece| view.clip(window(piece)));
            let mut shapes: Vec<_> = pieces.map(|area| Shape::Box(area, Fill::Current)).collect();
            let cuts = self.layout.sheet.cuts[step.cuts.clone()].iter();
            for line in cuts.filter_map(|cut| self.line(view, cut)) {
                shapes.push(along(line, Pen::CURRENT));
                if line.width + line.height > 8.0 {
                    canvas.badge(number, line);
                }
            }
            canvas.drawing.steps.push(shapes);
        }
    }

    /// A placement's banded edges that the view shows, as they are seen.
    fn bands(&self, view: &View, index: usize) -> impl Iterator<Item = (Edge, usize)> {
        let placement = &self.layout.sheet.placements[index];
        let is_shown = |edge| {
            view.clip(window(edge_of(placement.outline(self.layout.job), edge)))
                .is_some()
        };
        (self
            .layout
            .shared
            .marks
            .edges(placement.part, placement.rotated))
        .filter(move |&(edge, _)| is_shown(edge))
        .map(|(edge, band)| (view.seen(edge), band))
    }

    /// Says whether its key is written.
    fn write_part(&self, canvas: &mut Canvas, view: &View, index: usize, mut area: Area) -> bool {
        let (job, number) = (self.layout.job, self.layout.sheet.placements[index].part);
        let (part, matched) = (&job.parts[number], self.layout.shared.marks.matched(number));
        if !part.banding.is_empty() {
            area = area.inset(BAND_INSET + 0.5);
        }
        let lettering = Lettering {
            key: key(number),
            name: name_of(part),
            size: size(part.width, part.height, job.units),
            grain: (!job.may_turn(part) || matched.is_some()).then_some(view.is_turned),
            note: matched.map(Matched::describe),
        };
        lettering.write(canvas, area)
    }

    /// Joins a matched part to the next, near the side on which they are flush.
    fn link(&self, canvas: &mut Canvas, view: &View, index: usize) {
        let matched = self
            .layout
            .shared
            .marks
            .matched(self.layout.sheet.placements[index].part);
        let Some(matched) = matched.filter(|matched| matched.place < matched.parts) else {
            return;
        };
        let [left, bottom, right, top] = self.outlines[index];
        let (reach, inset) = (6.0 / view.scale, 10.0 / view.scale);
        let half_kerf = float(self.layout.job.kerf) / 2.0;
        let (x, y) = (
            left + inset.min((right - left) / 4.0),
            bottom + inset.min((top - bottom) / 4.0),
        );
        let link = match matched.along {
            Axis::X => [right + half_kerf - reach, y, right + half_kerf + reach, y],
            Axis::Y => [x, top + half_kerf - reach, x, top + half_kerf + reach],
        };
        if let Some(line) = view.clip(link) {
            canvas.draw(along(line, Pen::HEAVY));
            for end in [0.0, 1.0] {
                canvas.draw(Shape::Box(
                    Area::around(line.at([end; 2]), 4.0, 4.0),
                    Fill::Black,
                ));
            }
            canvas.cover(Area::around(
                line.centre(),
                line.width + 4.0,
                line.height + 4.0,
            ));
        }
    }

    /// Says along two edges what range of the sheet is shown.
    fn ranges(&self, canvas: &mut Canvas, view: &View, whole: Area) {
        let (job, sizes) = (self.layout.job, self.layout.sheet.size(self.layout.job));
        let range = |axis: usize| {
            let (name, [from, to]) = (
                ['x', 'y'][axis],
                [axis, axis + 2].map(|edge| view.window[edge]),
            );
            match from == 0.0 && to >= 0.999_999 * float(sizes[axis]) {
                true => format!("{name}: 0 to {}", length(sizes[axis], job.units)),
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

/// A line that is given as an area without thickness.
fn along(line: Area, pen: Pen) -> Shape {
    Shape::Line(line.at([0.0; 2]), line.at([1.0; 2]), pen)
}

/// A strip has its letter on a bracket in the margin, and any other piece in its top left corner,
/// after the letters of the pieces around it.
fn letter(canvas: &mut Canvas, view: &View, piece: &Lettered) {
    let Some(area) = view.clip(window(piece.area)) else {
        return;
    };
    let [width, height] = tag_size(&piece.letter, LETTER_SIZE);
    let Some(direction) = piece.strip else {
        // In a smaller piece it would leave no room for a key.
        if area.width.min(area.height) < 0.7 * height || area.width.max(area.height) < 3.0 * width {
            return;
        }
        let corner = [
            area.x + width.min(area.width) / 2.0,
            area.y + height.min(area.height) / 2.0,
        ];
        let axis = usize::from(area.width < 3.0 * width);
        let points = (0..24).map(|step| {
            let mut point = corner;
            point[axis] += 1.5 * f64::from(step);
            point
        });
        return canvas.tag(&piece.letter, LETTER_SIZE, LETTER_STYLE, points);
    };
    let middle = MARGIN / 2.0 - 1.0;
    let (bracket, tick) = match (direction == Direction::Horizontal) != view.is_turned {
        true => (
            Area {
                x: middle,
                width: 0.0,
                ..area
            }
            .inset(1.0),
            [5.0, 0.0],
        ),
        false => (
            Area {
                y: middle,
                height: 0.0,
                ..area
            }
            .inset(1.0),
            [0.0, 5.0],
        ),
    };
    canvas.draw(along(bracket, Pen::THIN));
    for [x, y] in [0.0, 1.0].map(|end| bracket.at([end; 2])) {
        canvas.draw(Shape::Line([x, y], [x + tick[0], y + tick[1]], Pen::THIN));
    }
    canvas.tag(
        &piece.letter,
        LETTER_SIZE,
        LETTER_STYLE,
        [bracket.centre()].into_iter(),
    );
}
