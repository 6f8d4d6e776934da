//! The typeface of the PDF, whose widths also decide what fits in every drawing. It is a wide one,
//! so text that fits in it fits in a browser's.

use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId};

pub(super) static FACE: LazyLock<Face> =
    LazyLock::new(|| Face::parse(data(), 0).expect("the built-in font is sound"));
/// Most text is of these first characters.
static WIDTHS: LazyLock<Vec<f64>> = LazyLock::new(|| ('\0'..'\u{500}').map(measure).collect());

pub(super) fn data() -> &'static [u8] {
    dejavu::sans::regular()
}

/// In font sizes.
pub(super) fn advance(glyph: GlyphId) -> f64 {
    f64::from(FACE.glyph_hor_advance(glyph).unwrap_or(0)) / f64::from(FACE.units_per_em())
}

/// A character that the font lacks may be a full square in the browser's.
fn measure(character: char) -> f64 {
    FACE.glyph_index(character).map_or(1.1, advance)
}

fn character_width(character: char) -> f64 {
    WIDTHS
        .get(character as usize)
        .copied()
        .unwrap_or_else(|| measure(character))
}

/// In font sizes.
pub(super) fn width(text: &str) -> f64 {
    text.chars().map(character_width).sum()
}

/// At most `most` lines of `room` font sizes, broken at spaces where there are any. Text that is
/// left over gives way to an ellipsis.
pub(super) fn wrap(mut text: &str, room: f64, most: usize) -> Vec<String> {
    let fitting = |text: &str, room: f64| {
        let mut used = 0.0;
        let over = text.char_indices().find(|&(index, character)| {
            used += character_width(character);
            used > room && index > 0
        });
        over.map(|(index, _)| index)
    };
    let mut lines = Vec::new();
    while let Some(end) = fitting(text, room) {
        if lines.len() + 1 >= most {
            let end = fitting(text, room - width("…")).unwrap_or(end);
            lines.push(format!("{}…", text[..end].trim_end()));
            return lines;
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
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_fit_their_room() {
        assert_eq!(
            wrap("left side of the Полка", 6.0, 3),
            ["left side of", "the Полка"]
        );
        let cut = wrap(&"W".repeat(100), 5.0, 2);
        assert!(
            cut.len() == 2 && cut[1].ends_with('…') && cut.iter().all(|line| width(line) <= 5.0)
        );
    }
}
