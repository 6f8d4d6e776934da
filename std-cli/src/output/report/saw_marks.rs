//! What a drawing shows of the steps: the cuts, their numbers, and the letters of the pieces.

use super::super::Layout;
use super::super::measure::float;
use super::super::steps::Lettered;
use super::canvas::{Canvas, tag_size};
use super::lettering::SMALLEST_TEXT;
use super::view::{MARGIN, View, window};
use super::{Area, Fill, Ink, Pen, Shape};
use crate::model::{Cut, Direction};

const LETTER_SIZE: f64 = 8.5;
const LETTER_STYLE: (Option<Fill>, Ink) = (Some(Fill::White), Ink::Bold);

/// The middle of a cut's kerf.
fn line(layout: &Layout, view: &View, cut: &Cut) -> Option<Area> {
    let at = float(cut.position) + float(layout.job.kerf) / 2.0;
    let [from, to] = [cut.from, cut.to].map(float);
    view.clip(match cut.direction {
        Direction::Horizontal => [from, at, to, at],
        Direction::Vertical => [at, from, at, to],
    })
}

/// With a heavy line around each piece that has a letter.
pub(super) fn cuts(canvas: &mut Canvas, layout: &Layout, view: &View) {
    let cuts = layout.sheet.cuts.iter();
    for line in cuts.filter_map(|cut| line(layout, view, cut)) {
        canvas.draw(Shape::along(line, Pen::THIN));
    }
    let pieces = layout.sequence().lettered.iter();
    for area in pieces.filter_map(|piece| view.clip(window(piece.area))) {
        // The line would fill a thinner piece.
        if area.width.min(area.height) > SMALLEST_TEXT {
            canvas.draw(Shape::Box(area, Fill::Piece));
        }
    }
}

/// Puts its step's number on each cut.
pub(super) fn steps(canvas: &mut Canvas, layout: &Layout, view: &View) {
    for (number, step) in (1..).zip(layout.steps()) {
        let pieces = step.pieces.iter().map(|&piece| view.clip(window(piece)));
        let pieces = pieces.flatten().map(|area| Shape::Box(area, Fill::Current));
        let (mut shapes, cuts) = (
            Vec::from_iter(pieces),
            &layout.sheet.cuts[step.cuts.clone()],
        );
        for line in cuts.iter().filter_map(|cut| line(layout, view, cut)) {
            shapes.push(Shape::along(line, Pen::CURRENT));
            if line.width + line.height > 8.0 {
                canvas.badge(number, line);
            }
        }
        canvas.drawing.steps.push(shapes);
    }
}

/// The long and the short side of the least piece that has room for its letter, and for a key.
pub(super) fn room_for_letter(letter: &str) -> [f64; 2] {
    let [width, height] = tag_size(letter, LETTER_SIZE);
    [2.5 * width, 0.7 * height]
}

/// Says whether there was room for it.
pub(super) fn letter(canvas: &mut Canvas, view: &View, piece: &Lettered) -> bool {
    view.clip(window(piece.area))
        .is_some_and(|area| match piece.strip {
            Some(direction) => {
                let runs_across = (direction == Direction::Horizontal) != view.is_turned;
                in_margin(canvas, area, &piece.letter, runs_across)
            }
            None => in_corner(canvas, area, &piece.letter),
        })
}

/// On a bracket that spans the strip's width.
fn in_margin(canvas: &mut Canvas, mut bracket: Area, letter: &str, runs_across: bool) -> bool {
    const MIDDLE: f64 = MARGIN / 2.0 - 1.0;
    let tick = if runs_across {
        (bracket.x, bracket.width) = (MIDDLE, 0.0);
        [5.0, 0.0]
    } else {
        (bracket.y, bracket.height) = (MIDDLE, 0.0);
        [0.0, 5.0]
    };
    let bracket = bracket.inset(1.0);
    canvas.draw(Shape::along(bracket, Pen::THIN));
    for [x, y] in [0.0, 1.0].map(|end| bracket.at([end; 2])) {
        canvas.draw(Shape::Line([x, y], [x + tick[0], y + tick[1]], Pen::THIN));
    }
    canvas.tag(
        letter,
        LETTER_SIZE,
        LETTER_STYLE,
        [bracket.centre()].into_iter(),
    )
}

/// At the top left, after the letters of the pieces around it.
fn in_corner(canvas: &mut Canvas, area: Area, letter: &str) -> bool {
    let ([long, short], tag) = (room_for_letter(letter), tag_size(letter, LETTER_SIZE));
    let (corner, sides) = ([area.x, area.y], [area.width, area.height]);
    let along = usize::from(area.width < long);
    if sides[along] < long || sides[1 - along] < short {
        return false;
    }
    let shifts = (0..24).map(|step| 1.5 * f64::from(step));
    let points = shifts
        .take_while(|shift| shift + tag[along] <= sides[along])
        .map(|shift| {
            let mut point = [0, 1].map(|axis| corner[axis] + tag[axis].min(sides[axis]) / 2.0);
            point[along] += shift;
            point
        });
    canvas.tag(letter, LETTER_SIZE, LETTER_STYLE, points)
}
