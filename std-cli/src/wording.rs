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

/// Suggests the known word nearest to a wrong one, and lists them all.
pub(crate) fn suggestion(wrong: &str, known: &[&str]) -> String {
    let wrong = excerpt(wrong).to_lowercase();
    let likeness = |word: &&&str| (strsim::jaro_winkler(&wrong, word) * 1e6) as u32;
    match known.iter().max_by_key(likeness) {
        Some(nearest) => format!("did you mean `{nearest}`? (known: {})", known.join(", ")),
        None => "there are none".into(),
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
