//! One name for each material of bars, shared by the parts and their stock. It includes the section.

use std::collections::HashMap;

use super::super::MaterialKey;
use super::super::section::find_section;
use crate::error::{Annotate, Code, Error, Result};
use crate::model::Units;

/// What two spellings have in common, and its two halves if it has both.
pub(super) struct BarKey {
    pub whole: String,
    /// The name, and the section.
    pub halves: Option<[String; 2]>,
}

impl BarKey {
    pub fn new(name: &str) -> Self {
        let key = MaterialKey::new(Some(name), None, Units::Millimetres);
        let key = key.in_any_order(Units::Millimetres);
        let name = key.name.unwrap_or_default();
        let mut words: Vec<_> = name.split_whitespace().collect();
        let section = match key.thickness {
            Some(thickness) => Some(format!("{}mm", thickness.normalize())),
            None => (words.iter().rposition(|word| find_section(word).is_some()))
                .map(|place| words.remove(place).into()),
        };
        let name = words.join(" ");
        match section {
            Some(section) if !name.is_empty() => Self {
                whole: format!("{name} {section}"),
                halves: Some([name, section]),
            },
            section => Self {
                whole: section.unwrap_or(name),
                halves: None,
            },
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct BarMaterials {
    names: Vec<String>,
    /// Indexes into `names`.
    by_spelling: HashMap<String, usize>,
    by_whole: HashMap<String, usize>,
    by_half: HashMap<String, Vec<usize>>,
}

impl BarMaterials {
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Gives the first spelling of this material.
    pub fn add(&mut self, spelling: String) -> String {
        let index = *(self.by_spelling.entry(spelling)).or_insert_with_key(|spelling| {
            let key = BarKey::new(spelling);
            *self.by_whole.entry(key.whole).or_insert_with(|| {
                for half in key.halves.into_iter().flatten() {
                    self.by_half.entry(half).or_default().push(self.names.len());
                }
                self.names.push(spelling.clone());
                self.names.len() - 1
            })
        });
        self.names[index].clone()
    }

    /// The parts' materials that a row of stock may mean. Either may leave out a half of the name.
    pub fn matching(&self, spelling: &str) -> Vec<&String> {
        let key = BarKey::new(spelling);
        let indexes = match (self.by_whole.get(&key.whole), self.by_half.get(&key.whole)) {
            (Some(&same), _) => vec![same],
            (None, Some(fuller)) => fuller.clone(),
            (None, None) => (key.halves.iter().flatten())
                .filter_map(|half| self.by_whole.get(half).copied())
                .collect(),
        };
        indexes.into_iter().map(|it| &self.names[it]).collect()
    }

    /// As the parts spell it.
    pub fn of_stock(&self, spelling: String) -> Result<String> {
        match self.matching(&spelling)[..] {
            [] => Ok(spelling),
            [only] => Ok(only.clone()),
            [first, second, ..] => {
                let fault = format!("could be `{first}` or `{second}`");
                let fault = Error::new(Code::Ambiguous, fault).about(&spelling);
                Err(fault.advise("give this stock a material and a section"))
            }
        }
    }
}
