//! Settings as text, as flags and the page's controls give them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Source, Strips, Value};
use crate::error::{Annotate, Result};
use crate::model::{Edge, Named, Units};

/// Each is named as its flag is, without the dashes in front.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Texts(BTreeMap<String, String>);

/// Texts, with the unit of a length that names none.
pub(crate) struct TextsIn<'a>(&'a Texts, Units);

fn flag_name(field: &str) -> String {
    match field {
        "kind" => "tool".into(),
        "strips" => "strip".into(),
        _ if field.contains('=') => field.into(),
        _ => field.replace('_', "-"),
    }
}

impl Texts {
    /// `trim-left` for the left one of `trims`.
    pub fn name_on_edge(name: &str, edge: Edge) -> String {
        format!("{}-{}", name.trim_end_matches('s'), edge.name())
    }

    /// `depth=Oak` for the one of `depths` that is Oak's.
    pub fn name_for_material(name: &str, material: &str) -> String {
        format!("{}={material}", name.trim_end_matches('s'))
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.get(&flag_name(name)).map(|text| text.trim())
    }

    /// The page takes an empty text for one that is not set.
    pub fn set(&mut self, name: &str, value: Option<impl ToString>) {
        let text = value.as_ref().map(ToString::to_string);
        self.0.insert(flag_name(name), text.unwrap_or_default());
    }

    /// Sets what a flag gave, if it was given.
    pub fn give(&mut self, name: &str, value: Option<impl ToString>) {
        if value.is_some() {
            self.set(name, value);
        }
    }

    /// The names of those that are not empty.
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        (self.0.iter())
            .filter(|entry| !entry.1.is_empty())
            .map(|entry| entry.0.as_str())
    }

    pub fn retain(&mut self, keeps: impl Fn(&str, &str) -> bool) {
        self.0.retain(|name, text| keeps(name, text));
    }

    pub fn in_units(&self, units: Units) -> TextsIn<'_> {
        TextsIn(self, units)
    }
}

impl Source for TextsIn<'_> {
    fn value<T: Value>(&self, name: &str) -> Result<Option<T>> {
        let parse = |text| {
            T::parse(text, self.1).map_err(|fault| fault.about(text).in_setting(&flag_name(name)))
        };
        self.0.get(name).map(parse).transpose()
    }

    fn by_edge<T: Value>(&self, name: &str) -> Result<BTreeMap<Edge, T>> {
        let mut values = BTreeMap::new();
        for edge in Edge::ALL {
            let value = self.value(&Texts::name_on_edge(name, edge))?;
            values.extend(value.map(|value| (edge, value)));
        }
        Ok(values)
    }

    fn strips(&self, name: &str) -> Result<Strips> {
        let parse = |text| Strips::parse(text, self.1);
        (self.0.get(name).map_or(Ok(Strips::default()), parse))
            .map_err(|fault| fault.in_setting(&flag_name(name)))
    }

    fn by_material<T: Value>(&self, name: &str) -> Result<BTreeMap<String, T>> {
        let (start, mut values) = (Texts::name_for_material(name, ""), BTreeMap::new());
        for name in self.0.0.keys() {
            if let Some(material) = name.strip_prefix(&start) {
                values.extend(self.value(name)?.map(|value| (material.into(), value)));
            }
        }
        Ok(values)
    }
}
