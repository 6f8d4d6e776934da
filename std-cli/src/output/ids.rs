//! The id of a remnant, as in `7K2M9QX-3B`: its plan's id, its sheet's number, and a letter.

use super::measure::letters;

pub(crate) fn sheet_id(plan_id: &str, number: usize) -> String {
    format!("{plan_id}-{number}")
}

pub(super) fn remnant_id(sheet_id: &str, place: usize) -> String {
    format!("{sheet_id}{}", letters(place))
}

/// The id of the sheet that a remnant of this id was left of.
pub(crate) fn sheet_of(id: &str) -> &str {
    id.trim_end_matches(|character: char| character.is_ascii_uppercase())
}

/// The plan's id, if this has the form of a sheet's or a remnant's.
#[cfg(feature = "cli")]
pub(crate) fn plan_of(id: &str) -> Option<&str> {
    let (plan, number) = sheet_of(id).split_once('-')?;
    (plan.len() == crate::json::PLAN_ID_LENGTH as usize && number.parse::<usize>().is_ok())
        .then_some(plan)
}
