//! Lengths with units, feet, inches and fractions.

use super::number::{Mark, flag_fault, is_digits, narrow, number};
use crate::error::Result;
use crate::model::{Decimal, Rule, Units};

/// Longer than any length, and short enough to take apart freely.
const MOST_BYTES: usize = 80;
const WRONG: &str = "is not a length";

/// Each unit's words, between spaces.
const UNITS: [(Unit, &str); 6] = [
    (
        Unit::one(Units::Millimetres),
        "mm millimetre millimetres millimeters millimeter мм 毫米 ミリ ㎜",
    ),
    (
        Unit::one(Units::Centimetres),
        "cm centimetre centimetres centimeter centimeters см 厘米 公分 センチ ㎝",
    ),
    (
        Unit::one(Units::Metres),
        "m metre metres meters meter metro м 米 メートル",
    ),
    (
        Unit::one(Units::Inches),
        "in \" '' inch inches zoll po pouces pulg pulgadas pollici polegadas tum дюйм 英寸 インチ",
    ),
    (Unit::FOOT, "feet foot ft '"),
    (Unit::YARD, "yd yard yards"),
];
const FEET: [&str; 4] = ["feet", "foot", "ft", "'"];

const FRACTIONS: [(char, &str); 9] = [
    ('½', " 1/2"),
    ('¼', " 1/4"),
    ('¾', " 3/4"),
    ('⅛', " 1/8"),
    ('⅜', " 3/8"),
    ('⅝', " 5/8"),
    ('⅞', " 7/8"),
    ('⅓', " 1/3"),
    ('⅔', " 2/3"),
];

/// What a number counts: so many of a job's unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Unit(Units, u8);

impl Unit {
    const FOOT: Self = Self(Units::Inches, 12);
    pub const YARD: Self = Self(Units::Inches, 36);

    pub const fn one(units: Units) -> Self {
        Self(units, 1)
    }

    pub fn named(word: &str) -> Option<Self> {
        let word = plain(word);
        unit_words()
            .find(|entry| entry.0 == word)
            .map(|entry| entry.1)
    }

    pub fn times(self, amount: Decimal) -> Written {
        Written {
            amount: amount.saturating_mul(self.1.into()),
            units: Some(self.0),
        }
    }
}

pub(super) fn unit_words() -> impl Iterator<Item = (&'static str, Unit)> {
    (UNITS.into_iter()).flat_map(|(unit, words)| words.split(' ').map(move |word| (word, unit)))
}

/// A length as it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Written {
    pub amount: Decimal,
    pub units: Option<Units>,
}

impl Written {
    /// In `unit`, unless it has one of its own.
    pub(super) fn or_in(self, unit: Option<Unit>) -> Self {
        let unit = unit.filter(|_| self.units.is_none());
        unit.map_or(self, |unit| unit.times(self.amount))
    }

    /// A length without a unit is taken to be in `units` already.
    pub fn in_units(self, units: Units) -> Decimal {
        match self.units.filter(|&own| own != units) {
            None => self.amount,
            Some(own) => (self
                .amount
                .saturating_mul(own.millimetres())
                .checked_div(units.millimetres()))
            .map_or(Decimal::MAX, trimmed),
        }
    }
}

/// Cuts an endless quotient short, far below any grid.
fn trimmed(number: Decimal) -> Decimal {
    number.round_dp(15).normalize()
}

/// The length, or what is wrong with it.
pub(super) fn length(text: &str, mark: Mark) -> Result<Written, &'static str> {
    if text.len() > MOST_BYTES {
        return Err(WRONG);
    }
    if is_digits(text) {
        return Ok(Written {
            amount: number(text, mark)?,
            units: None,
        });
    }
    let text = plain(text);
    let (body, unit) = split_unit(text.trim_start_matches(['~', ' ']));
    let feet = FEET.iter().find_map(|word| body.split_once(word));
    let unit = (!unit.is_empty())
        .then(|| Unit::named(unit).ok_or(WRONG))
        .transpose()?;
    let (feet, inches) = match feet {
        _ if unit == Some(Unit::FOOT) => (body, "0"),
        Some((feet, rest)) if unit.is_none_or(|unit| unit == Unit::one(Units::Inches)) => {
            (feet, rest.trim_start_matches(['.', ' ', '-']))
        }
        _ => {
            let amount = mixed_number(body, mark)?;
            return Ok(Written {
                amount,
                units: None,
            }
            .or_in(unit));
        }
    };
    let (feet, inches) = (
        mixed_number(feet.trim(), mark)?,
        mixed_number(inches, mark)?,
    );
    if inches >= Decimal::from(12) || feet.is_sign_negative() {
        return Err("is not feet and under 12 inches; write thousands without a mark");
    }
    let amount = feet
        .saturating_mul(12.into())
        .saturating_add(inches)
        .normalize();
    Ok(Written {
        amount,
        units: Some(Units::Inches),
    })
}

/// Whether it is written with a fraction, as inches are.
pub(super) fn has_fraction(text: &str) -> bool {
    !is_digits(text) && plain(text).contains('/')
}

/// In lower case, with typographers' marks replaced by a keyboard's.
fn plain(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for character in narrow(text).chars() {
        match character {
            '″' | '”' | '“' => plain.push('"'),
            '′' | '’' | '‘' => plain.push('\''),
            '⁄' => plain.push('/'),
            '–' => plain.push('-'),
            _ if character.is_whitespace() => plain.push(' '),
            _ => match FRACTIONS.iter().find(|entry| entry.0 == character) {
                Some(entry) => plain.push_str(entry.1),
                None => plain.extend(character.to_lowercase()),
            },
        }
    }
    plain
}

fn split_unit(text: &str) -> (&str, &str) {
    let body = text.trim_end_matches(|character: char| !character.is_ascii_digit());
    (body, text[body.len()..].trim_matches([' ', '.']))
}

/// `11.5`, `11 1/2`, `11-1/2` or `1/2`.
fn mixed_number(text: &str, mark: Mark) -> Result<Decimal, &'static str> {
    let Some((front, below)) = text.split_once('/') else {
        return number(text, mark);
    };
    let (whole, above) = front.rsplit_once([' ', '-']).unwrap_or(("0", front));
    let whole = whole.trim_end_matches([' ', '-']);
    let [whole, above, below] =
        [whole, above, below].map(|digits| digits.parse::<u32>().map_err(|_| WRONG));
    let (whole, above, below) = (whole?, above?, below?);
    if above >= below {
        return Err("is not a proper fraction; put a space before the fraction, as in `11 1/2`");
    }
    Ok(trimmed(
        Decimal::from(whole) + Decimal::from(above) / Decimal::from(below),
    ))
}

/// A length on the command line, in `units`.
pub(crate) fn flag_length(flag: &str, text: &str, units: Units, rule: Rule) -> Result<Decimal> {
    let written =
        length(text.trim(), Mark::LikelyPoint).map_err(|fault| flag_fault(flag, text, fault))?;
    rule.apply(written.in_units(units))
        .map_err(|fault| flag_fault(flag, text, &fault))
}

/// A length in `wanted` units, which is in `written` units unless it names its own.
pub(crate) fn length_between(
    text: &str,
    written: Units,
    wanted: Units,
) -> Result<Decimal, &'static str> {
    let mut length = length(text.trim(), Mark::LikelyPoint)?;
    length.units.get_or_insert(written);
    Ok(length.in_units(wanted))
}

/// `WxH` on the command line. A unit after the height alone holds for both.
pub(crate) fn flag_size(flag: &str, text: &str, units: Units, rule: Rule) -> Result<[Decimal; 2]> {
    let sides = text.split_once(['x', 'X', '×', '*']);
    let (width, height) =
        sides.ok_or_else(|| flag_fault(flag, text, "is not a size such as 2440x1220"))?;
    let (plain_width, plain_height) = (plain(width), plain(height));
    let is_bare =
        length(plain_width.trim(), Mark::LikelyPoint).is_ok_and(|width| width.units.is_none());
    let width = if is_bare {
        format!("{width}{}", split_unit(&plain_height).1)
    } else {
        width.into()
    };
    let height = flag_length(flag, height, units, rule)?;
    Ok([flag_length(flag, &width, units, rule)?, height])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_inches_is_exact() {
        for (text, inches) in [
            ("5' 11-1/2\"", "71.5"),
            ("5'-11 1/2", "71.5"),
            ("11¼", "11.25"),
            ("11 ¼″", "11.25"),
            ("¾", "0.75"),
            ("3/4", "0.75"),
            ("8 ft", "96"),
            ("8'", "96"),
            ("2ft 6in", "30"),
            ("10 IN.", "10"),
            ("254 mm", "10"),
            ("2,54cm", "1"),
            ("~ 23 29/32\"", "23.90625"),
            ("1' 1/2\"", "12.5"),
            ("4''", "4"),
            ("２５４ｍｍ", "10"),
            ("1 yd", "36"),
        ] {
            let read = length(text, Mark::Unknown).unwrap().in_units(Units::Inches);
            assert_eq!(read.to_string(), inches, "{text}");
        }
    }

    #[test]
    fn doubtful_lengths_are_refused() {
        for text in [
            "", "mm", "76O", "1'200", "111/2", "1/0", "3/4/2024", "5 kg", "2' 3 mm", "-1/2",
            "-0' 3", "12%",
        ] {
            assert!(length(text, Mark::Point).is_err(), "{text}");
        }
    }

    #[test]
    fn a_last_unit_holds_for_both_sides() {
        for text in [
            "2438.4x1219.2",
            "96x48in",
            "8x4'",
            "8' × 48\"",
            "2,4384 X 1,2192 m",
        ] {
            let size = flag_size("--sheet", text, Units::Millimetres, Rule::Side).unwrap();
            assert_eq!(
                size.map(|side| side.to_string()),
                ["2438.4", "1219.2"],
                "{text}"
            );
        }
    }
}
