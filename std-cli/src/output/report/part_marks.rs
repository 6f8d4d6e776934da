//! What a drawing shows on a part: its text, its bands, and its link to the next of a match.

use super::super::Layout;
use super::super::font::isolated;
use super::super::marks::{Matched, band_key, edge_of, identity};
use super::super::measure::float;
use super::canvas::Canvas;
use super::lettering::Lettering;
use super::view::{View, window};
use super::{Area, Fill, Ink, Pen, Shape, name_of};
use crate::model::{Axis, Edge, Objective, Placement};

/// From an edge to the line of its band.
const BAND_INSET: f64 = 3.0;

/// A placement in a view.
pub(super) struct SeenPart<'a> {
    pub layout: &'a Layout<'a>,
    pub view: &'a View,
    pub placement: &'a Placement,
    /// As much of it as the view shows.
    pub area: Area,
}

impl SeenPart<'_> {
    fn matched(&self) -> Option<Matched> {
        self.layout.shared.marks.matched(self.placement.part)
    }

    /// Its banded edges that the view shows, as they are seen.
    fn bands(&self) -> impl Iterator<Item = (Edge, usize)> {
        let Self {
            layout,
            view,
            placement,
            ..
        } = self;
        let edges = layout.shared.marks.edges(placement.part, placement.rotated);
        edges.filter_map(|(edge, band)| {
            view.clip(window(edge_of(placement.outline(layout.job), edge)))?;
            Some((view.seen(edge), band))
        })
    }

    pub fn band_lines(&self, canvas: &mut Canvas) {
        self.bands()
            .for_each(|(edge, _)| band_line(canvas, self.area, edge));
    }

    pub fn band_letters(&self, canvas: &mut Canvas) {
        self.bands()
            .for_each(|(edge, band)| band_letter(canvas, self.area, edge, band));
    }

    /// Says whether its key is written.
    pub fn write(&self, canvas: &mut Canvas, key: String) -> bool {
        let (job, index) = (self.layout.job, self.placement.part);
        let part = &job.parts[index];
        let has_grain = !job.may_turn(part) || self.matched().is_some();
        let identity = Vec::from_iter(identity(part).into_iter().map(isolated));
        let lettering = Lettering {
            key,
            name: name_of(part),
            size: self.layout.precision.size(part.width, part.height),
            grain: has_grain.then_some(self.view.is_turned != (job.objective == Objective::Strip)),
            notes: (!identity.is_empty())
                .then(|| identity.join(" · "))
                .into_iter()
                .chain(self.matched().map(Matched::describe))
                .collect(),
        };
        let inset = if part.banding.is_empty() {
            0.0
        } else {
            BAND_INSET + 0.5
        };
        lettering.write(canvas, self.area.inset(inset))
    }

    /// Joins a matched part to the next, near the side on which they are flush.
    pub fn link(&self, canvas: &mut Canvas) {
        const END: f64 = 4.0;
        let Some(matched) = self.matched().filter(|one| one.place < one.parts) else {
            return;
        };
        let [left, bottom, right, top] = window(self.placement.outline(self.layout.job));
        let [reach, inset] = [6.0, 10.0].map(|points| points / self.view.scale);
        let beside = |from: f64, to: f64| from + inset.min((to - from) / 4.0);
        let (x, y, half_kerf) = (
            beside(left, right),
            beside(bottom, top),
            float(self.layout.job.kerf) / 2.0,
        );
        let link = match matched.along {
            Axis::X => [right + half_kerf - reach, y, right + half_kerf + reach, y],
            Axis::Y => [x, top + half_kerf - reach, x, top + half_kerf + reach],
        };
        if let Some(line) = self.view.clip(link) {
            canvas.draw(Shape::along(line, Pen::HEAVY));
            for end in [0.0, 1.0].map(|share| line.at([share; 2])) {
                canvas.draw(Shape::Box(Area::around(end, END, END), Fill::Black));
            }
            canvas.cover(line.inset(-END / 2.0));
        }
    }
}

/// Draws a band just inside an edge, as that is seen.
pub(super) fn band_line(canvas: &mut Canvas, area: Area, edge: Edge) {
    let [from, to] = area.inset(BAND_INSET).edge(edge);
    canvas.draw(Shape::Line(from, to, Pen::BAND));
}

/// Writes a band's key beside its line, where that is clear.
pub(super) fn band_letter(canvas: &mut Canvas, area: Area, edge: Edge, band: usize) {
    const INSET: f64 = BAND_INSET + 5.5;
    // In a narrower part the letter could be taken for the opposite edge's.
    if area.width.min(area.height) < 3.0 * INSET {
        return;
    }
    let [from, to] = area.inset(INSET).edge(edge);
    let point = |share: f64| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]));
    let points = [0.5, 0.3, 0.7, 0.15, 0.85].into_iter().map(point);
    canvas.tag(&band_key(band), 6.5, (None, Ink::Bold), points);
}
