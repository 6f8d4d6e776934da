//! Draws a layout whole, and again in enlarged pieces where its parts are too small to mark.

use super::super::font;
use super::super::measure::{float, length, size};
use super::canvas::{Area, Canvas, Drawing, Fill, Shape};
use super::{Layout, name_of};
use crate::model::{Direction, Region};

/// The room around the sheet, for its measurements.
const MARGIN: f64 = 14.0;
const LARGEST_TEXT: f64 = 10.0;
const SMALLEST_TEXT: f64 = 6.0;
const MOST_DETAILS: usize = 24;

/// Left, bottom, right and top, on the sheet.
type Window = [f64; 4];

pub(in super::super) struct Figure {
    pub drawings: Vec<Drawing>,
    /// The placements that no drawing has a key on.
    pub unmarked: Vec<usize>,
}

fn edges(area: Region) -> Window {
    [area.x, area.y, area.x + area.width, area.y + area.height].map(float)
}

impl Figure {
    /// Each drawing fits a frame of this size in points.
    pub fn of(layout: &Layout, frame: [f64; 2]) -> Self {
        let [width, height] = layout.sheet.size(layout.job).map(float);
        let [wide, tall] = frame.map(|side| side - 2.0 * MARGIN);
        let (plain, turned) = (
            (wide / width).min(tall / height),
            (tall / width).min(wide / height),
        );
        let is_turned = turned > 1.3 * plain;
        let whole = View {
            layout,
            window: [0.0, 0.0, width, height],
            scale: if is_turned { turned } else { plain },
            is_turned,
        };
        let outlines: Vec<_> = layout
            .sheet
            .placements
            .iter()
            .map(|placement| edges(placement.outline(layout.job)))
            .collect();
        let mut marked = vec![false; outlines.len()];
        let caption = if is_turned {
            "Drawn turned: x runs down and y to the right"
        } else {
            ""
        };
        let mut drawings = vec![whole.draw(caption.into(), &outlines, &mut marked)];
        let small: Vec<_> = (0..outlines.len())
            .filter(|&index| !marked[index])
            .collect();
        let details = whole.details(
            &small,
            &outlines,
            if is_turned {
                [tall, wide]
            } else {
                [wide, tall]
            },
        );
        for (number, view) in (1..).zip(&details) {
            drawings.push(view.draw(
                format!("Enlarged, {number} of {}", details.len()),
                &outlines,
                &mut marked,
            ));
        }
        Self {
            drawings,
            unmarked: small.into_iter().filter(|&index| !marked[index]).collect(),
        }
    }
}

#[derive(Clone, Copy)]
struct View<'a> {
    layout: &'a Layout<'a>,
    window: Window,
    /// Points for a unit of length.
    scale: f64,
    /// A quarter turn clockwise.
    is_turned: bool,
}

impl View<'_> {
    /// The tiles that hold the small parts, at a scale that marks them if a few tiles can.
    fn details(&self, small: &[usize], outlines: &[Window], room: [f64; 2]) -> Vec<Self> {
        let needed = |&index: &usize| {
            let ([left, bottom, right, top], part) =
                (outlines[index], self.layout.sheet.placements[index].part);
            let (long, short) = (
                (right - left).max(top - bottom),
                (right - left).min(top - bottom),
            );
            ((font::width(&format!("#{}", part + 1)) * SMALLEST_TEXT + 3.0) / long)
                .max(1.5 * SMALLEST_TEXT / short)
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
            let tile = |&index: &usize| {
                [1, 0].map(|axis| {
                    ((outlines[index][axis] + outlines[index][axis + 2]) / 2.0 / steps[axis]) as u32
                })
            };
            let tiles: std::collections::BTreeSet<_> = small.iter().map(tile).collect();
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

    fn point(&self, x: f64, y: f64) -> [f64; 2] {
        let [left, bottom, _, top] = self.window;
        let point = if self.is_turned {
            [y - bottom, x - left]
        } else {
            [x - left, top - y]
        };
        point.map(|distance| MARGIN + distance * self.scale)
    }

    /// The part of a rectangle that is in the window.
    fn clip(&self, [left, bottom, right, top]: Window) -> Option<Area> {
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

    fn draw(&self, caption: String, outlines: &[Window], marked: &mut [bool]) -> Drawing {
        let Layout {
            job,
            sheet,
            remnants,
            ..
        } = self.layout;
        let whole = self.clip(self.window).expect("a window holds itself");
        let mut canvas = Canvas::new(
            (whole.width + 2.0 * MARGIN).max(130.0),
            (whole.height + 2.0 * MARGIN).max(40.0),
            caption,
        );
        canvas.draw(Shape::Box(whole, Fill::Waste));
        self.measure(&mut canvas, whole);
        for area in job.stock[sheet.stock]
            .defects
            .iter()
            .filter_map(|&defect| self.clip(edges(defect)))
        {
            let Area {
                x,
                y,
                width,
                height,
            } = area;
            canvas.draw(Shape::Box(area, Fill::Defect));
            canvas.draw(Shape::Line([x, y], [x + width, y + height]));
            canvas.draw(Shape::Line([x + width, y], [x, y + height]));
        }
        let parts = || {
            outlines
                .iter()
                .enumerate()
                .filter_map(|(index, &outline)| Some((index, self.clip(outline)?)))
        };
        let pieces = || {
            (1..)
                .zip(remnants)
                .filter_map(|(number, &piece): (usize, _)| {
                    Some((number, piece, self.clip(edges(piece))?))
                })
        };
        let cuts = || {
            (1..)
                .zip(&sheet.cuts)
                .filter_map(|(number, cut): (usize, _)| {
                    let [at, from, to] = [
                        float(cut.position) + float(job.kerf) / 2.0,
                        float(cut.from),
                        float(cut.to),
                    ];
                    Some((
                        number,
                        self.clip(if cut.direction == Direction::Horizontal {
                            [from, at, to, at]
                        } else {
                            [at, from, at, to]
                        })?,
                    ))
                })
        };
        parts().for_each(|(index, area)| {
            canvas.draw(Shape::Box(area, Fill::Part(sheet.placements[index].part)))
        });
        pieces().for_each(|(_, _, area)| canvas.draw(Shape::Box(area, Fill::Remnant)));
        cuts().for_each(|(_, line)| {
            canvas.draw(Shape::Line(
                [line.x, line.y],
                [line.x + line.width, line.y + line.height],
            ))
        });
        for (index, area) in parts().filter(|(_, area)| area.width.min(area.height) > SMALLEST_TEXT)
        {
            let number = sheet.placements[index].part;
            let part = &job.parts[number];
            let grain = (!job.may_turn(part)).then_some(self.is_turned);
            marked[index] |= mark(
                &mut canvas,
                area,
                &format!("#{}", number + 1),
                &name_of(part),
                &size(part.width, part.height, job.units),
                grain,
            );
        }
        for (number, piece, area) in pieces() {
            mark(
                &mut canvas,
                area,
                &format!("R{number}"),
                "remnant",
                &size(piece.width, piece.height, job.units),
                None,
            );
        }
        for (number, line) in cuts().filter(|(_, line)| line.width + line.height > 8.0) {
            let shares = [0.5, 0.3, 0.7, 0.15, 0.85, 0.4, 0.6].into_iter();
            canvas.badge(
                number,
                shares.map(|share| [line.x + share * line.width, line.y + share * line.height]),
            );
        }
        canvas.drawing
    }

    /// Says along two edges what range of the sheet is shown.
    fn measure(&self, canvas: &mut Canvas, whole: Area) {
        let sizes = self.layout.sheet.size(self.layout.job);
        let range = |axis: usize| {
            let (name, [from, to]) = (
                ['x', 'y'][axis],
                [axis, axis + 2].map(|edge| self.window[edge]),
            );
            match from == 0.0 && to >= 0.999_999 * float(sizes[axis]) {
                true => format!(
                    "{name}: 0 to {}",
                    length(sizes[axis], self.layout.job.units)
                ),
                false => format!(
                    "{name}: {from:.0$} to {to:.0$}",
                    if to - from < 20.0 { 2 } else { 0 }
                ),
            }
        };
        let Drawing { width, height, .. } = canvas.drawing;
        let below = Area {
            x: 0.0,
            y: MARGIN + whole.height + 3.0,
            width,
            height: MARGIN - 3.0,
        };
        let beside = Area {
            x: 0.0,
            y: 0.0,
            width: MARGIN - 3.0,
            height: if whole.height > 100.0 { height } else { 0.0 },
        };
        let [across, down] = if self.is_turned { [1, 0] } else { [0, 1] }.map(range);
        let texts = if beside.height > 0.0 {
            vec![(across, below, false), (down, beside, true)]
        } else {
            vec![(format!("{across}; {down}"), below, false)]
        };
        for (text, area, is_upright) in texts {
            let lines = vec![text];
            let size = Canvas::fit(&lines, area, is_upright, 8.0);
            canvas.write(lines, area.centre(), size, is_upright);
        }
    }
}

/// Writes as much in an area as is legible, and says whether the key is. `grain` is whether the
/// grain, if there is one, runs down the page.
fn mark(
    canvas: &mut Canvas,
    area: Area,
    key: &str,
    name: &str,
    size: &str,
    grain: Option<bool>,
) -> bool {
    let lines = |detail: u8, is_upright: bool| {
        let arrow = grain.map_or("", |runs_down| {
            if runs_down == is_upright {
                " ↔"
            } else {
                " ↕"
            }
        });
        let (title, size) = (
            format!("{key} {name}").trim_end().to_owned(),
            format!("{size}{arrow}"),
        );
        let room = (if is_upright { area.height } else { area.width } - 6.0) / 7.0;
        match detail {
            0 => vec![title, size],
            1 => vec![format!("{title} · {size}")],
            2 if room > 5.0 => font::wrap(&title, room, 3)
                .into_iter()
                .chain([size])
                .collect(),
            2 | 3 => vec![key.into(), size],
            4 => vec![format!("{key}{arrow}")],
            _ => vec![key.into()],
        }
    };
    // Detail is worth having only with some air around it.
    let airy = Area {
        width: area.width - 3.0,
        height: area.height - 1.0,
        ..area
    };
    for detail in 0..6 {
        let [level, upright] = [false, true].map(|is_upright| {
            let lines = lines(detail, is_upright);
            (
                Canvas::fit(
                    &lines,
                    if detail < 4 { airy } else { area },
                    is_upright,
                    LARGEST_TEXT,
                ),
                lines,
                is_upright,
            )
        });
        let (size, lines, is_upright) = if level.0 >= upright.0.min(7.0) {
            level
        } else {
            upright
        };
        if size >= SMALLEST_TEXT {
            canvas.write(lines, area.centre(), size, is_upright);
            return true;
        }
    }
    false
}
