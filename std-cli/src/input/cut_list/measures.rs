//! The lengths inside a name, such as the 2 mm in `ABS 2 mm`.

use std::ops::Range;

use super::super::length::{Written, length};
use super::super::number::Mark;
use super::super::section::TIMES;
use crate::model::Decimal;

/// In millimetres. A greater length in a band's name is its width, or its board's thickness.
pub(super) const THICKEST_BAND: Decimal = Decimal::TEN;
/// Longer than any band's name.
const MOST_BYTES: usize = 200;

/// A length inside a name.
pub(super) struct Measure {
    pub written: Written,
    pub place: Range<usize>,
}

/// The numbers in a name that are lengths: those with a unit, a fraction or an `x` beside them.
/// The 2 in `White 2` or in `U702` is none.
pub(super) fn measures(text: &str) -> Vec<Measure> {
    let text = &text[..text.floor_char_boundary(MOST_BYTES)];
    let (mut measures, mut from) = (Vec::new(), 0);
    while let Some(start) = text[from..].find(|first: char| first.is_ascii_digit()) {
        let start = from + start;
        let before = &text[..start];
        let has_point =
            before.ends_with('.') && !before[..start - 1].ends_with(char::is_alphanumeric);
        let start = start - usize::from(has_point);
        let rest = text[start..]
            .trim_start_matches(|next: char| next.is_ascii_digit() || ".,/".contains(next));
        let number = text[start..text.len() - rest.len()].trim_end_matches(['.', ',', '/']);
        from = start + number.len();
        let after = text[from..].trim_start();
        let unit = after.trim_start_matches(|next: char| {
            next.is_alphabetic() && !TIMES.contains(&next) || next == '"'
        });
        let with_unit = start..text.len() - unit.len();
        let is_product = (after.strip_prefix(TIMES))
            .is_some_and(|next| next.trim_start().starts_with(char::is_numeric))
            || (before.trim_end().strip_suffix(TIMES))
                .is_some_and(|last| !last.ends_with(char::is_alphabetic));
        let is_length =
            is_product || number.contains(['.', ',']) && !before.ends_with(char::is_alphabetic);
        let mark = if number.contains(',') {
            Mark::Comma
        } else {
            Mark::Point
        };
        let measure = |place: Range<usize>| {
            let written = length(text[place.clone()].trim(), mark).ok()?;
            Some(Measure { written, place })
        };
        let stated = measure(with_unit).filter(|measure| measure.written.units.is_some());
        measures.extend(stated.or_else(|| measure(start..from).filter(|_| is_length)));
    }
    measures
}
