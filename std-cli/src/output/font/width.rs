//! The widths that decide what fits in every drawing and table. They are those of the built-in
//! font, which is a wide one, so text that fits in it fits in a browser's.

use std::sync::LazyLock;

use unicode_bidi::{BidiClass, bidi_class};

use super::face::BUILT_IN;
use super::shaping::ISOLATE;

/// Most text is of these first characters.
static WIDTHS: LazyLock<Vec<f64>> = LazyLock::new(|| ('\0'..'\u{500}').map(measure).collect());

fn measure(character: char) -> f64 {
    /// From here on come the square characters of East Asia, and emoji.
    const FIRST_WIDE: char = '\u{2e80}';
    match (bidi_class(character), BUILT_IN.glyph(character)) {
        (BidiClass::NSM | BidiClass::BN | BidiClass::FSI | BidiClass::PDI, _) => 0.0,
        (_, Some(glyph)) => BUILT_IN.advance(glyph),
        _ if character < FIRST_WIDE => 0.75,
        _ => 1.05,
    }
}

fn character_width(character: char) -> f64 {
    WIDTHS
        .get(character as usize)
        .copied()
        .unwrap_or_else(|| measure(character))
}

/// In font sizes.
pub(in super::super) fn width(text: &str) -> f64 {
    text.chars().map(character_width).sum()
}

/// At most `most` lines of `room` font sizes, broken at spaces where there are any. Text that is
/// left over gives way to an ellipsis.
pub(in super::super) fn wrap(mut text: &str, room: f64, most: usize) -> Vec<String> {
    let fitting = |text: &str, room: f64| {
        let mut used = 0.0;
        let over = text.char_indices().find(|&(_, character)| {
            let (before, width) = (used, character_width(character));
            used += width;
            used > room && before > 0.0 && width > 0.0
        });
        over.map(|(index, _)| index)
    };
    let mut lines = Vec::new();
    while let Some(end) = fitting(text, room) {
        if lines.len() + 1 >= most {
            let end = fitting(text, room - width("…")).unwrap_or(end);
            lines.push(format!("{}…", text[..end].trim_end()));
            return with_whole_isolates(lines);
        }
        let end = if text[end..].starts_with(' ') {
            end
        } else {
            text[..end].rfind(' ').unwrap_or(end)
        };
        lines.push(text[..end].into());
        text = text[end..].trim_start();
    }
    lines.push(text.into());
    with_whole_isolates(lines)
}

/// Each line is ordered by itself, so an isolate that runs past its end is opened again.
fn with_whole_isolates(mut lines: Vec<String>) -> Vec<String> {
    let mut is_open = false;
    for line in &mut lines {
        if is_open {
            line.insert(0, ISOLATE[0]);
        }
        is_open = line.rfind(ISOLATE[0]) > line.rfind(ISOLATE[1]);
        line.extend(is_open.then_some(ISOLATE[1]));
    }
    lines
}
