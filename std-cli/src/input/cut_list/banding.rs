//! The bands on a part's edges.

use std::collections::BTreeMap;
use std::ops::Range;

use super::super::length::{Written, length};
use super::super::number::Mark;
use super::record::Record;
use super::role::Role;
use super::sizes::TIMES;
use super::vocabulary::{Term, Word};
use crate::error::Result;
use crate::model::{Band, Decimal, Edge, Rule, Units};

/// In millimetres. A greater length in a band's name is its width, or its board's thickness.
pub(super) const THICKEST_BAND: Decimal = Decimal::TEN;
/// Longer than any band's name.
const MOST_BYTES: usize = 200;

/// By the edges of the sizes as the list gives them.
pub(super) fn bands(record: &Record, units: Units) -> Result<BTreeMap<Edge, Band>> {
    let mut bands = BTreeMap::new();
    for edge in Edge::ALL {
        if let Some(mut band) = band(record, Role::Band(edge), units) {
            if band.thickness.is_none() {
                band.thickness = record.length(Role::BandThickness, units, Rule::Offset)?;
            }
            bands.insert(edge, band);
        }
    }
    Ok(bands)
}

/// Whether a row has a number for a band that cannot be a mere tick.
pub(super) fn has_thickness_alone(record: &Record) -> bool {
    let cells = Edge::ALL.map(|edge| record.text(Role::Band(edge)));
    let is_thickness = |text: &str| {
        let written = length(text, Mark::Point);
        written.is_ok_and(|written| !written.amount.is_zero() && written.amount != Decimal::ONE)
    };
    cells.into_iter().flatten().any(is_thickness)
}

fn band(record: &Record, role: Role, units: Units) -> Option<Band> {
    let (text, language) = (record.text(role)?, record.header.language);
    let thickness = |written: Written| {
        // Shops that measure parts in centimetres still name their bands in millimetres.
        let units_of_bare =
            (units != Units::Centimetres && units != Units::Metres).then_some(units);
        let units = Some(written.units.or(units_of_bare)?);
        let written = Written { units, ..written };
        let millimetres = written.in_units(Units::Millimetres);
        (millimetres > Decimal::ZERO && millimetres <= THICKEST_BAND).then_some(written)
    };
    if let Ok(Some(written)) = record.written(role) {
        let is_tick = written.units.is_none() && !record.habits.has_band_thicknesses;
        let thickness = thickness(written).filter(|_| !is_tick);
        let name = (thickness.is_none() && !is_tick).then(|| text.into());
        let band = Band::new(name, thickness.map(|written| written.in_units(units)));
        return (!written.amount.is_zero()).then_some(band);
    }
    let words = language.words(text);
    let says_none = |word: &Word| word.among(&[Term::No, Term::Blank]).is_some();
    if words.iter().any(says_none)
        && words
            .iter()
            .all(|word| says_none(word) || word.is(Term::Banding))
    {
        return None;
    }
    if language.word(text).is(Term::Yes) {
        return Some(Band::new(None, None));
    }
    let measures = measures(text);
    let thicknesses = measures
        .iter()
        .filter_map(|measure| thickness(measure.written));
    let least = thicknesses.map(|written| written.in_units(units)).min();
    // A width stays in the name, since each width is bought apart.
    let name = match &measures[..] {
        [only] if least.is_some() => [&text[..only.place.start], &text[only.place.end..]].join(" "),
        _ => text.into(),
    };
    let words: Vec<_> = (name.split_whitespace())
        .filter(|word| !["(", ")"].contains(word))
        .collect();
    let name = words
        .join(" ")
        .trim_matches([' ', ',', '-', '_'])
        .to_owned();
    Some(Band::new((!name.is_empty()).then_some(name), least))
}

/// A length inside a name.
pub(super) struct Measure {
    pub written: Written,
    place: Range<usize>,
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
