//! What is stuck on each copy and each remnant.

use std::collections::HashMap;

use super::super::Layout;
use super::super::font::isolated;
use super::super::layout::sheet_by_sheet;
use super::super::marks::{Marks, band_key, grain_arrow, identity};
use super::super::measure::{float, key, ordinal, trims};
use super::super::overview::material;
use super::canvas::Canvas;
use super::part_marks::{band_letter, band_line};
use super::{Area, Drawing, Fill, Shape, finished_size, name_of, shown};
use crate::model::{Job, Placement, Plan, Precision, RemnantSource, Sheet, Trims};

pub(in super::super) struct Label {
    pub name: String,
    /// As it is cut.
    pub size: String,
    /// All else that is known of it, such as its group, sheet and bands.
    pub notes: Vec<String>,
    /// Where it has bands: the part as it lies on its sheet.
    pub diagram: Option<Drawing>,
    /// For a QR code: its id, or else its key.
    pub code: String,
}

/// What a label is for, by its index into the sheet's placements or the layout's remnants.
#[derive(Clone, Copy)]
enum Piece {
    Part(usize),
    Remnant(usize),
}

/// One sheet of a layout.
struct Labelled<'a> {
    layout: &'a Layout<'a>,
    /// Into the plan's sheets.
    index: usize,
    sheet: &'a Sheet,
}

/// Sheet by sheet, in the order in which the pieces come off the saw.
pub(in super::super) fn labels<'a>(
    plan: &'a Plan,
    layouts: &'a [Layout<'a>],
) -> impl Iterator<Item = Label> {
    let mut counts = plan.job.done.copies.clone();
    sheet_by_sheet(layouts)
        .into_iter()
        .flat_map(move |(index, layout)| {
            let sheet = &plan.sheets[index];
            let labelled = Labelled {
                layout,
                index,
                sheet,
            };
            // The parts of a match lie alike in each set, so in this order their nth copies make a set.
            let mut sets = vec![0; sheet.placements.len()];
            for placement in sheet.left_to_right() {
                let count = counts.entry(sheet.placements[placement].part).or_default();
                *count += 1;
                sets[placement] = *count;
            }
            (labelled.in_cutting_order().into_iter()).map(move |(piece, step)| match piece {
                Piece::Part(placement) => labelled.part(placement, sets[placement], step),
                Piece::Remnant(remnant) => labelled.remnant(remnant, step),
            })
        })
}

impl Labelled<'_> {
    /// Each piece with the number of its step. Those that no step frees follow from left to right.
    fn in_cutting_order(&self) -> Vec<(Piece, Option<usize>)> {
        // The steps are those of the layout's first sheet, on which a place may hold another part.
        let mut at: HashMap<_, _> = (self.sheet.placements.iter().enumerate())
            .map(|(index, placement)| ((placement.x, placement.y), index))
            .collect();
        let mut pieces = Vec::new();
        for (number, step) in (1..).zip(self.layout.steps()) {
            let drawn = step
                .parts
                .iter()
                .map(|&index| self.layout.sheet.placements[index]);
            let parts = drawn.filter_map(|placement| at.remove(&(placement.x, placement.y)));
            let remnants = step.remnants.iter().copied().map(Piece::Remnant);
            pieces.extend(
                parts
                    .map(Piece::Part)
                    .chain(remnants)
                    .map(|piece| (piece, Some(number))),
            );
        }
        let parts = self.sheet.left_to_right().into_iter().filter(|&index| {
            let placement = self.sheet.placements[index];
            at.contains_key(&(placement.x, placement.y))
        });
        let remnants = (0..self.layout.remnants.len())
            .filter(|&index| self.layout.step_of_remnant(index).is_none());
        pieces.extend(
            parts
                .map(Piece::Part)
                .chain(remnants.map(Piece::Remnant))
                .map(|piece| (piece, None)),
        );
        if !self.layout.ranks.is_empty() {
            // A step may free a part before its turn.
            pieces.sort_by_key(|(piece, _)| match *piece {
                Piece::Part(index) => self.layout.ranks[index],
                Piece::Remnant(_) => usize::MAX,
            });
        }
        pieces
    }

    /// Its material, and where it comes from.
    fn origin(&self, step: Option<usize>, rank: Option<usize>) -> impl Iterator<Item = String> {
        let job = self.layout.job;
        let mut sheet = self.layout.title_of(self.index);
        sheet.extend(rank.map(|rank| format!(", {} off", ordinal(rank + 1))));
        sheet.extend(step.map(|step| format!(", step {step}")));
        sheet.extend(
            job.name
                .as_deref()
                .map(|name| format!(" · {}", shown(Some(name)))),
        );
        let material = material(job, self.sheet).map(|material| shown(Some(&material)));
        material.into_iter().chain([sheet])
    }

    /// `set` counts the copies of this part, from 1.
    fn part(&self, copy: usize, set: u32, step: Option<usize>) -> Label {
        let placement = &self.sheet.placements[copy];
        let Layout { job, precision, .. } = *self.layout;
        let (index, marks) = (placement.part, &self.layout.shared.marks);
        let part = &job.parts[index];
        let (finished, matched) = (finished_size(part, precision), marks.matched(index));
        let prefix = if finished.is_some() { "Cut " } else { "" };
        let grain = if part.is_bar || job.may_turn(part) && matched.is_none() {
            ""
        } else {
            grain_arrow(job)
        };
        let mut notes = vec![Vec::from_iter(identity(part).into_iter().map(isolated)).join(" · ")];
        notes.extend(finished.map(|size| format!("Finished {size}")));
        notes.extend(self.origin(step, self.layout.ranks.get(copy).copied()));
        notes.extend(matched.map(|matched| format!("Set {set} of {}", matched.describe())));
        let bands = marks.edges_by_band(index, false).into_iter();
        notes.extend(bands.map(|(band, _)| {
            format!(
                "{}: {}",
                band_key(band),
                isolated(marks.describe_band(band))
            )
        }));
        notes.push(shown(part.note.as_deref()));
        notes.retain(|note| !note.is_empty());
        Label {
            name: format!("{} {}", key(index), name_of(part)),
            size: format!(
                "{prefix}{} {}{grain}",
                precision.size(part.width, part.height),
                job.units.symbol()
            ),
            notes,
            diagram: (!part.banding.is_empty()).then(|| diagram(job, marks, placement, precision)),
            code: (part.id.clone().filter(|id| !id.is_empty())).unwrap_or_else(|| key(index)),
        }
    }

    fn remnant(&self, index: usize, step: Option<usize>) -> Label {
        let Layout { job, precision, .. } = *self.layout;
        let (piece, id) = (
            self.layout.remnants[index],
            self.layout.remnant_id(self.index, index),
        );
        let raw = Some(RemnantSource::new(job, self.sheet).trims(piece))
            .filter(|&raw| raw != Trims::default());
        let mut notes = vec![format!("Remnant R{}", index + 1)];
        notes.extend(self.origin(step, None));
        notes.extend(raw.map(|raw| format!("Still to trim: {}", trims(raw, precision))));
        Label {
            name: id.clone(),
            size: format!(
                "{} {}{}",
                precision.size(piece.width, piece.height),
                job.units.symbol(),
                if self.layout.is_bar() {
                    ""
                } else {
                    grain_arrow(job)
                }
            ),
            notes,
            diagram: None,
            code: id,
        }
    }
}

/// Not to scale, so that a thin part has room for the bands' keys. Its sizes say which edge is which.
fn diagram(job: &Job, marks: &Marks, placement: &Placement, precision: Precision) -> Drawing {
    const SIDES: [f64; 2] = [30.0, 48.0];
    const BESIDE: f64 = 9.0;
    let outline = placement.outline(job);
    let sides = [outline.width, outline.height];
    let longest = float(outline.width.max(outline.height));
    let [width, height] = sides.map(|side| (SIDES[1] * float(side) / longest).max(SIDES[0]));
    let (mut canvas, area) = (
        Canvas::new(BESIDE + width + 1.0, height + 1.0 + BESIDE, String::new()),
        Area {
            x: BESIDE,
            y: 1.0,
            width,
            height,
        },
    );
    canvas.draw(Shape::Box(area, Fill::White));
    for (edge, band) in marks.edges(placement.part, placement.rotated) {
        band_line(&mut canvas, area, edge);
        band_letter(&mut canvas, area, edge, band);
    }
    let below = Area {
        y: area.y + height,
        height: BESIDE,
        ..area
    };
    let beside = Area {
        x: 0.0,
        width: BESIDE,
        ..area
    };
    for (side, room, is_upright) in [(sides[0], below, false), (sides[1], beside, true)] {
        let lines = vec![precision.length(side)];
        let size = Canvas::fit(&lines, room, is_upright, 6.5);
        canvas.write(lines, room.centre(), size, is_upright);
    }
    canvas.drawing
}
