//! What the list of parts and the stock show each other of their materials.

use std::collections::HashSet;

use super::super::MaterialKey;
use super::bar_materials::BarKey;
use crate::model::Units;

/// The other side's names, each as [`material_name`] gives it.
#[derive(Clone, Debug, Default)]
pub(super) struct SharedNames {
    pub materials: HashSet<String>,
    /// Those in the unread columns that tell its rows apart.
    pub others: HashSet<String>,
    /// Whether the stock is to be given later, and so may have bars.
    pub is_stock_unknown: bool,
    pub has_bars: bool,
    /// The keys of the bars, and the names of those that also have a section.
    bars: HashSet<String>,
    bar_names: HashSet<String>,
    /// `None` stands for sheets that take any material.
    sheets: HashSet<Option<String>>,
}

impl SharedNames {
    pub fn of_materials(materials: HashSet<String>) -> Self {
        Self {
            materials,
            ..Self::default()
        }
    }

    pub fn add_stock(&mut self, material: Option<&str>, is_bar: bool) {
        self.has_bars |= is_bar;
        if !is_bar {
            self.sheets.insert(material.and_then(material_name));
        } else if let Some(key) = material.map(BarKey::new) {
            self.bars.insert(key.whole);
            self.bar_names.extend(key.halves.map(|[name, _]| name));
        }
    }

    pub fn has_stock(&self) -> bool {
        self.has_bars || !self.sheets.is_empty()
    }

    /// For a part of this material and section. Unless it `is_narrow`, it would rather be cut from a
    /// sheet that takes any material.
    pub fn has_only_bars_for(&self, material: Option<&str>, is_narrow: bool) -> bool {
        let Some(key) = material
            .map(BarKey::new)
            .filter(|_| !self.sheets.is_empty())
        else {
            return self.sheets.is_empty();
        };
        let name = key.halves.as_ref().map_or(&key.whole, |halves| &halves[0]);
        let has_section = |[_, section]: &[String; 2]| self.bars.contains(section);
        let has_sheets = self.sheets.contains(&material_name(name));
        key.halves.is_some() && self.bars.contains(&key.whole)
            || !has_sheets
                && (is_narrow || !self.sheets.contains(&None))
                && (self.bars.contains(name)
                    || self.bar_names.contains(name)
                    || key.halves.as_ref().is_some_and(has_section))
    }
}

/// The same for every spelling and thickness of a material.
pub(super) fn material_name(text: &str) -> Option<String> {
    MaterialKey::new(Some(text), None, Units::Millimetres).name
}
