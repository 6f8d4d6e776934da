//! The text on a part or a remnant.

use super::super::font;
use super::Area;
use super::canvas::Canvas;

const LARGEST_TEXT: f64 = 9.0;
/// What a piece's letter takes of a corner.
const LETTER_ROOM: f64 = 12.0;
pub(super) const SMALLEST_TEXT: f64 = 6.0;

pub(super) struct Lettering {
    pub key: String,
    pub name: String,
    pub size: String,
    /// Whether the grain, if there is one, runs down the page.
    pub grain: Option<bool>,
    /// Lines for where there is room to spare.
    pub notes: Vec<String>,
}

/// How much of a lettering is written, from most to least.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Detail {
    WithNotes,
    TwoLines,
    OneLine,
    Wrapped,
    KeyAndSize,
    KeyAndGrain,
    Key,
}

impl Lettering {
    /// Writes as much in an area as is legible, and says whether the key is.
    pub fn write(&self, canvas: &mut Canvas, area: Area) -> bool {
        use Detail::*;
        for detail in [
            WithNotes,
            TwoLines,
            OneLine,
            Wrapped,
            KeyAndSize,
            KeyAndGrain,
            Key,
        ] {
            // A piece's letter may stand in the top left corner.
            let below = Area {
                y: area.y + LETTER_ROOM,
                height: area.height - LETTER_ROOM,
                ..area
            };
            let beside = Area {
                x: area.x + LETTER_ROOM,
                width: area.width - LETTER_ROOM,
                ..area
            };
            let areas = if area.height > area.width {
                [area, below, beside]
            } else {
                [area, beside, below]
            };
            if areas
                .into_iter()
                .any(|area| self.write_in(canvas, area, detail))
            {
                return true;
            }
        }
        false
    }

    fn write_in(&self, canvas: &mut Canvas, area: Area, detail: Detail) -> bool {
        // Detail is worth having only with some air around it.
        let room = match detail < Detail::KeyAndGrain {
            true => Area {
                width: area.width - 3.0,
                height: area.height - 1.0,
                ..area
            },
            false => area,
        };
        let [level, upright] = [false, true].map(|is_upright| {
            let lines = self.lines(detail, area, is_upright);
            (
                Canvas::fit(&lines, room, is_upright, LARGEST_TEXT),
                lines,
                is_upright,
            )
        });
        let (size, lines, is_upright) = if level.0 >= upright.0.min(7.0) {
            level
        } else {
            upright
        };
        size >= SMALLEST_TEXT && canvas.write(lines, area.centre(), size, is_upright)
    }

    fn lines(&self, detail: Detail, area: Area, is_upright: bool) -> Vec<String> {
        let Self { key, name, .. } = self;
        let arrow = match self.grain {
            Some(runs_down) if runs_down == is_upright => " ↔",
            Some(_) => " ↕",
            None => "",
        };
        let title = format!("{key} {name}").trim_end().to_owned();
        let size = format!("{}{arrow}", self.size);
        let room = (if is_upright { area.height } else { area.width } - 6.0) / 7.0;
        match detail {
            Detail::WithNotes => [title, size]
                .into_iter()
                .chain(self.notes.clone())
                .collect(),
            Detail::TwoLines => vec![title, size],
            Detail::OneLine => vec![format!("{title} · {size}")],
            Detail::Wrapped if room > 5.0 => font::wrap(&title, room, 3)
                .into_iter()
                .chain([size])
                .collect(),
            Detail::Wrapped | Detail::KeyAndSize => vec![key.clone(), size],
            Detail::KeyAndGrain => vec![format!("{key}{arrow}")],
            Detail::Key => vec![key.clone()],
        }
    }
}
