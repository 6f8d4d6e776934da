//! Whether a row's part may turn.

use super::record::Record;
use super::vocabulary::{ACROSS, ALONG, NO, Role, UNCERTAIN_GRAIN, YES, fold, has};
use crate::error::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grain {
    /// The job's rule holds.
    Unstated,
    Free,
    Along,
    /// The grain runs along the part's second size.
    Across,
    /// Locked as given, though the list may mean the other way.
    Uncertain,
}

impl Grain {
    pub fn of(record: &Record) -> Result<Self> {
        let grain = match record.text(Role::Grain).map(fold) {
            Some(word) if has(YES, &word) || has(ALONG, &word) => Self::Along,
            Some(word) if has(ACROSS, &word) => Self::Across,
            Some(word) if has(UNCERTAIN_GRAIN, &word) => Self::Uncertain,
            Some(word) if !word.is_empty() && !has(NO, &word) => {
                return Err(record.fault(Role::Grain, "must be yes, no, length or width"));
            }
            _ => Self::Unstated,
        };
        let rotation = match record.text(Role::Rotation).map(fold) {
            Some(word) if has(YES, &word) || word == "allowrotation" => Self::Free,
            Some(word) if has(NO, &word) || word == "norotation" => Self::Along,
            Some(word) if !has("|2|allowifnograin|same as material", &word) => {
                return Err(record.fault(Role::Rotation, "must be yes or no"));
            }
            _ => Self::Unstated,
        };
        // Turning a part that has a grain spoils it; keeping one still only costs room.
        Ok(if grain == Self::Unstated {
            rotation
        } else {
            grain
        })
    }

    pub fn rotation(self) -> Option<bool> {
        (self != Self::Unstated).then_some(self == Self::Free)
    }
}
