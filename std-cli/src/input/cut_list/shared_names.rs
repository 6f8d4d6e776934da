//! What the list of parts and the lists of stock show each other of their materials.

use std::collections::HashSet;

use super::super::MaterialKey;
use crate::model::Units;

/// The other list's names, each as [`material_name`] gives it.
#[derive(Clone, Debug, Default)]
pub(super) struct SharedNames {
    pub materials: HashSet<String>,
    /// Those in the unread columns that tell its rows apart.
    pub others: HashSet<String>,
}

/// The same for every spelling and thickness of a material.
pub(super) fn material_name(text: &str) -> Option<String> {
    MaterialKey::new(Some(text), None, Units::Millimetres).name
}
