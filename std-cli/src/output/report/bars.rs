//! Layouts of bars, of which a page has many: a heading, a strip and a line of stops for each.

use super::super::Layout;
use super::super::measure::{float, key};
use super::canvas::Canvas;
use super::sheet_tables::remnant_ids;
use super::style::tints;
use super::{Area, Drawing, Fill, Shape};
use crate::model::{Decimal, Region};

const HEIGHT: f64 = 22.0;
const LARGEST_TEXT: f64 = 8.0;
const SMALLEST_TEXT: f64 = 5.0;

/// What stands under the strip.
pub(in super::super) fn bar_lines(layout: &Layout) -> Vec<String> {
    let stops = layout.steps().iter().enumerate().map(|(index, step)| {
        let (number, words) = (index + 1, &step.words);
        match step.setting {
            Some(_) => format!("({number}) stop at {}: {}", words.setting, words.gives),
            None => format!("({number}) {} {}", words.action, words.gives),
        }
    });
    let remnant = layout.remnants.first().map(|piece| {
        let length = layout.precision.length(piece.width);
        format!(
            "Remnant R1: {length}, with the id {}",
            remnant_ids(layout, 0).text
        )
    });
    let lines = [Vec::from_iter(stops).join(" · ")]
        .into_iter()
        .chain(remnant);
    lines.chain(layout.other_names()).collect()
}

/// A bar of the length `longest` would take the whole width.
pub(in super::super) fn bar_drawing(layout: &Layout, width: f64, longest: Decimal) -> Drawing {
    let (job, precision, tints) = (layout.job, layout.precision, tints(layout));
    let scale = (width - 2.0) / float(longest);
    let area = |piece: Region| Area {
        x: 1.0 + scale * float(piece.x),
        y: 1.0,
        width: scale * float(piece.width),
        height: HEIGHT,
    };
    let mut canvas = Canvas::new(width, HEIGHT + 2.0, String::new());
    canvas.draw(Shape::Box(
        area(Region::of_bar(Decimal::ZERO, layout.size[0])),
        Fill::Waste,
    ));
    let parts = layout.sheet.placements.iter().map(|placement| {
        let fill = Fill::Part(placement.part, tints[&placement.part]);
        (placement.outline(job), fill, key(placement.part))
    });
    let remnants = layout
        .remnants
        .iter()
        .map(|&piece| (piece, Fill::Remnant, "R1".into()));
    for (piece, fill, key) in parts.chain(remnants) {
        let area = area(piece);
        canvas.draw(Shape::Box(area, fill));
        let whole = vec![key.clone(), precision.length(piece.width)];
        let choices = [
            (whole, false),
            (vec![key.clone()], false),
            (vec![key], true),
        ];
        for (lines, is_upright) in choices {
            let size = Canvas::fit(&lines, area, is_upright, LARGEST_TEXT);
            if size >= SMALLEST_TEXT && canvas.write(lines, area.centre(), size, is_upright) {
                break;
            }
        }
    }
    canvas.drawing
}

/// The layouts of bars, and the length of the longest, so that all are drawn to one scale.
pub(in super::super) fn bars<'l, 'a>(
    layouts: &'l [Layout<'a>],
) -> Option<(Vec<&'l Layout<'a>>, Decimal)> {
    let bars = Vec::from_iter(layouts.iter().filter(|layout| layout.is_bar()));
    let longest = bars.iter().map(|layout| layout.size[0]).max()?;
    Some((bars, longest))
}
