//! The levels of an indented bill of materials.

use super::super::number::is_digits;

pub(super) const MARKS: [char; 2] = ['.', ','];

/// How a list writes them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Levels {
    /// `1`, `1.1`, `1.2`, `2`, which a spreadsheet may write with decimal commas.
    Outline,
    /// `1`, `2`, `2`, `1`, which may have dots in front.
    Depths,
}

impl Levels {
    pub fn of<'a>(mut cells: impl Iterator<Item = &'a str>) -> Self {
        match cells.any(|text| text.trim_matches('.').contains(MARKS)) {
            true => Self::Outline,
            false => Self::Depths,
        }
    }

    /// Whether a row at the level `lower` is inside the row at `upper` above it.
    pub fn holds(self, upper: &str, lower: &str) -> bool {
        let [upper, lower] = [upper, lower].map(|text| text.trim_matches('.'));
        match self {
            Self::Outline => {
                // An export may write the 1 of an assembly as 1.0.
                let upper = (upper
                    .strip_suffix('0')
                    .and_then(|rest| rest.strip_suffix(MARKS)))
                .unwrap_or(upper);
                let (mut own, mut outer) = (lower.split(MARKS), upper.split(MARKS));
                outer.all(|number| own.next() == Some(number))
                    && own.next().is_some_and(|next| next != "0")
            }
            Self::Depths => upper.parse::<u32>().ok() < lower.parse().ok(),
        }
    }
}

pub(super) fn is_level(text: &str) -> bool {
    text.trim_matches('.').split(MARKS).all(is_digits)
}
