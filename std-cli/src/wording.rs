//! Pieces of messages.

/// The start of a user's text, safe to print on one line of a terminal.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut characters = text.chars();
    let mut short: String = (characters.by_ref().take(LONGEST))
        .map(|character| {
            if character.is_control() {
                ' '
            } else {
                character
            }
        })
        .collect();
    if characters.next().is_some() {
        short.push('…');
    }
    short
}

/// A count with its noun: `1 sheet`, `2 sheets`.
pub(crate) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// Lists the known words, and suggests one if it is close to the wrong one.
pub(crate) fn suggestion(wrong: &str, known: &[&str]) -> String {
    /// Above this are slips of the finger, abbreviations and other endings.
    const CLOSE: f64 = 0.86;
    let wrong = excerpt(wrong).to_lowercase();
    let likeness = |word: &str| strsim::jaro_winkler(&wrong, word);
    // That measure weighs the first letters most, so it misses a slip there.
    let is_close = |word: &&&str| {
        likeness(word) >= CLOSE || word.len() > 3 && strsim::osa_distance(&wrong, word) == 1
    };
    let close = known.iter().filter(is_close);
    match close.max_by(|first, second| likeness(first).total_cmp(&likeness(second))) {
        Some(nearest) => format!("did you mean `{nearest}`? (known: {})", known.join(", ")),
        None if known.is_empty() => "there are none".into(),
        None => format!("known: {}", known.join(", ")),
    }
}

/// Text on one line, without the characters that are not text: controls, and the marks that
/// reverse whatever follows them.
pub(crate) fn one_line(text: &str) -> String {
    let is_break = |c: char| c.is_whitespace() || c.is_control();
    let is_hidden = |c: char| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}');
    let visible = text.replace(is_hidden, "");
    let words: Vec<_> = visible
        .split(is_break)
        .filter(|word| !word.is_empty())
        .collect();
    words.join(" ")
}

/// `write!` to a `String`, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{
        use std::fmt::Write as _;
        _ = write!($out, $($format)*);
    }};
}
pub(crate) use put;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_close_word_is_suggested() {
        let known = [
            "kerf",
            "trim",
            "trims",
            "rotation",
            "guillotine",
            "stages",
            "min_quantity",
            "width",
            "height",
        ];
        for (wrong, meant) in [
            ("cerf", "kerf"),
            ("Kerf_mm", "kerf"),
            ("rotate", "rotation"),
            ("guilotine", "guillotine"),
            ("min_qty", "min_quantity"),
            ("hieght", "height"),
        ] {
            let hint = suggestion(wrong, &known);
            assert!(
                hint.starts_with(&format!("did you mean `{meant}`")),
                "{wrong}: {hint}"
            );
        }
        for wrong in [
            "min_waste",
            "length",
            "margin",
            "grain",
            "weighting",
            "time",
            "",
        ] {
            assert!(
                suggestion(wrong, &known).starts_with("known: kerf, "),
                "{wrong}"
            );
        }
    }
}
