//! The section of a bar inside a name, such as the `40 x 40` in `Tube 40 x 40`.

use std::ops::Range;

use super::length::{Written, length};
use super::number::Mark;
use crate::model::{Decimal, Units};

pub(super) const TIMES: [char; 9] = ['x', 'X', '×', '*', 'х', 'Х', 'ｘ', '＊', '✕'];
/// The start of a name that is looked at.
const MOST_BYTES: usize = 200;

/// The place of the first product of two or more sizes, and those sizes.
pub(super) fn find_section(text: &str) -> Option<(Range<usize>, Vec<Written>)> {
    let text = &text[..text.floor_char_boundary(MOST_BYTES)];
    let mut from = 0;
    while let Some(start) = text[from..].find(|first: char| first.is_ascii_digit()) {
        let (start, mut sizes) = (from + start, Vec::new());
        let (mut rest, mut end) = (Some(&text[start..]), start + 1);
        while let Some((size, after)) = rest.and_then(first_size) {
            sizes.push(size);
            end = text.len() - after.len();
            rest = after.trim_start().strip_prefix(TIMES).map(str::trim_start);
        }
        if sizes.len() > 1 {
            return Some((start..end, sizes));
        }
        from = end;
    }
    None
}

/// The length that a text starts with, and the rest.
fn first_size(text: &str) -> Option<(Written, &str)> {
    let number_end = |from: usize| {
        let rest =
            text[from..].trim_start_matches(|it: char| it.is_ascii_digit() || ".,/-".contains(it));
        text[..text.len() - rest.len()]
            .trim_end_matches(['.', ',', '/', '-'])
            .len()
    };
    let mut end = number_end(0);
    if text[end..].starts_with(' ') && text[end..number_end(end + 1).max(end)].contains('/') {
        end = number_end(end + 1);
    }
    let is_of_unit = |it: char| it.is_alphabetic() && !TIMES.contains(&it) || "\"″".contains(it);
    let after_unit = text[end..].trim_start().trim_start_matches(is_of_unit);
    let read = |end: usize| Some((length(text[..end].trim(), Mark::Point).ok()?, &text[end..]));
    let with_unit = read(text.len() - after_unit.len()).filter(|it| it.0.units.is_some());
    with_unit.or_else(|| read(end))
}

/// One spelling for these sizes in any order, as in `20x45`. Metric sizes are in millimetres.
pub(super) fn section_name(sizes: &[Written]) -> String {
    let stated = sizes.iter().rev().find_map(|size| size.units);
    let amount = |size: &Written| match (size.units.or(stated), stated) {
        (Some(own), Some(Units::Inches)) => own.convert(size.amount, Units::Inches),
        (Some(own), _) => own.convert(size.amount, Units::Millimetres),
        (None, _) => size.amount,
    };
    let mut amounts: Vec<Decimal> = sizes.iter().map(|it| amount(it).normalize()).collect();
    amounts.sort_unstable();
    Vec::from_iter(amounts.iter().map(Decimal::to_string)).join("x")
}

/// The text with each section as [`section_name`] spells it.
pub(super) fn with_plain_sections(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some((place, sizes)) = find_section(text) {
        plain += &format!("{} {} ", &text[..place.start], section_name(&sizes));
        text = &text[place.end..];
    }
    plain + text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_section_is_the_same() {
        for (text, plain) in [
            ("Oak 45 x 20", "Oak 20x45"),
            ("Oak 20×45mm planed", "Oak 20x45 planed"),
            ("Oak 4,5 x 2 cm", "Oak 20x45"),
            ("RHS100x50x4", "RHS 4x50x100"),
            ("1 1/2\" x 3-1/2\" fir", "1.5x3.5 fir"),
            ("No 2 2x4 inner", "No 2 2x4 inner"),
            ("2 x door", "2 x door"),
            ("U702 ST9 1.2.3 é", "U702 ST9 1.2.3 é"),
        ] {
            let found = with_plain_sections(text);
            assert_eq!(Vec::from_iter(found.split_whitespace()).join(" "), plain);
        }
    }
}
