//! A material's name, which may end in its thickness: `Ply 0.75 in` is `ply` of 19.05 mm.

use super::length::length;
use super::number::Mark;
use super::section::with_plain_sections;
use crate::model::{Decimal, Precision, Units};

/// What two spellings of one material have in common.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct MaterialKey {
    /// In lower case, with single spaces, one spelling for lengths and sections, and no thickness at
    /// its end.
    pub name: Option<String>,
    /// In the job's units.
    pub thickness: Option<Decimal>,
}

impl MaterialKey {
    /// A length at the end of the name stays in it if `thickness` is another.
    pub fn new(name: Option<&str>, mut thickness: Option<Decimal>, units: Units) -> Self {
        let name = with_plain_sections(&name.unwrap_or_default().to_lowercase());
        let mut words: Vec<_> = name.split_whitespace().collect();
        while let Some((count, named)) = length_at_end(&words, units)
            && *thickness.get_or_insert(named) == named
        {
            words.truncate(words.len() - count);
        }
        Self {
            name: (!words.is_empty()).then(|| with_plain_lengths(&words)),
            thickness,
        }
    }

    /// The same for `18 mm oak` as for `oak 18 mm`. A length in front is often only nominal, so a
    /// key itself keeps it in the name, which then matches stock of another true thickness.
    pub fn in_any_order(&self, units: Units) -> Self {
        let reordered = || {
            let (first, rest) = self.name.as_ref()?.split_once(' ')?;
            let named = length_at_end(&[first], units)?.1;
            self.thickness.is_none_or(|own| own == named).then(|| Self {
                name: Some(rest.into()),
                thickness: Some(named),
            })
        };
        reordered().unwrap_or_else(|| self.clone())
    }

    /// The name, and after it the thickness unless the name ends in that.
    pub fn describe(
        name: Option<&str>,
        thickness: Option<Decimal>,
        units: Units,
    ) -> Option<String> {
        let thickness =
            thickness.filter(|&size| name.is_none_or(|name| !Self::is_named(name, size, units)));
        let thickness = thickness.map(|size| Precision::usual(units).with_unit(size));
        let words: Vec<_> = name.into_iter().chain(thickness.as_deref()).collect();
        (!words.is_empty()).then(|| words.join(" "))
    }

    /// Whether a name ends in this thickness.
    pub fn is_named(name: &str, thickness: Decimal, units: Units) -> bool {
        Self::new(Some(name), None, units).thickness == Some(thickness)
    }
}

/// The words, with one spelling for `18 mm`, `18mm` and `1,8 cm`.
fn with_plain_lengths(mut words: &[&str]) -> String {
    let mut backwards = Vec::new();
    while let Some(&last) = words.last() {
        let (count, word) = match length_at_end(words, Units::Millimetres) {
            Some((count, size)) => (count, format!("{}mm", size.normalize())),
            None => (1, last.into()),
        };
        backwards.push(word);
        words = &words[..words.len() - count];
    }
    backwards.reverse();
    backwards.join(" ")
}

/// A length with a unit, and how many words it takes: `18mm`, `18 mm` or `1 1/8 in`.
fn length_at_end(words: &[&str], units: Units) -> Option<(usize, Decimal)> {
    let read = |count: usize| {
        let text = words[words.len().checked_sub(count)?..].join(" ");
        let written = length(&text, Mark::Point).ok()?;
        written.units.map(|_| (count, written.in_units(units)))
    };
    let (count, short) = read(1).or_else(|| read(2))?;
    let is_fraction = words[words.len() - count].contains('/');
    is_fraction
        .then(|| read(count + 1))
        .flatten()
        .or(Some((count, short)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_thickness_is_one_material() {
        let key = |name, thickness: Option<&str>| {
            MaterialKey::new(
                Some(name),
                thickness.map(|text| text.parse().unwrap()),
                Units::Millimetres,
            )
        };
        let ply = key("Ply", Some("19.05"));
        for name in [
            "Ply 0.75 in",
            "PLY  3/4\"",
            "ply 19,05mm",
            "Ply 3/4 in 19.05 mm",
        ] {
            assert_eq!(
                [key(name, None), key(name, Some("19.05"))],
                [ply.clone(), ply.clone()],
                "{name}"
            );
        }
        assert_eq!(key("Ply 1 1/8 in", None), key("Ply", Some("28.575")));
        assert_eq!(
            key("Ply 0.708661417322835 in", None),
            key("Ply", Some("18"))
        );
        assert_ne!(key("Ply 18 mm", Some("6")), key("Ply", Some("6")));
        assert_eq!(key("Birch 18", None).thickness, None);
    }
}
