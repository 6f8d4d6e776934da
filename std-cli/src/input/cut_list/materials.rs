//! One name for each pair of a material and a thickness, shared by the parts and their stock.

use std::collections::HashMap;

use super::record::Record;
use super::vocabulary::Role;
use crate::error::Result;
use crate::limits::MAX_MATERIALS;
use crate::model::{Decimal, Units};

/// A [comparable] name, and a thickness in the job's units.
type Key = (Option<String>, Option<Decimal>);

#[derive(Clone, Debug, Default)]
pub(super) struct Materials(HashMap<Key, String>);

impl Materials {
    /// Materials that are known by name alone.
    pub fn named<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        Self(
            names
                .map(|name| ((Some(comparable(name)), None), name.into()))
                .collect(),
        )
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn of_part(&mut self, record: &Record, units: Units) -> Result<Option<String>> {
        let Some(key) = key(record, units)? else {
            return Ok(None);
        };
        if self.0.len() > MAX_MATERIALS {
            return Err(record.fault(
                Role::Material,
                format_args!("is past the limit of {MAX_MATERIALS} materials"),
            ));
        }
        Ok(Some(
            self.0
                .entry(key)
                .or_insert_with_key(|key| label(record, key, units))
                .clone(),
        ))
    }

    /// The parts' material that a row of stock means. It may leave out the name or the thickness,
    /// if only one material matches the other.
    pub fn of_stock(&self, record: &Record, units: Units) -> Result<Option<String>> {
        let Some(key) = key(record, units)? else {
            return Ok(None);
        };
        let own = label(record, &key, units);
        let same = self.0.get(&key).or_else(|| {
            self.0
                .values()
                .filter(|known| known.eq_ignore_ascii_case(&own))
                .min()
        });
        if let Some(known) = same {
            return Ok(Some(known.clone()));
        }
        fn agree<T: PartialEq>(first: &Option<T>, second: &Option<T>) -> bool {
            first.is_none() || second.is_none() || first == second
        }
        let mut matching: Vec<_> = (self
            .0
            .iter()
            .filter(|(known, _)| agree(&known.0, &key.0) && agree(&known.1, &key.1)))
        .map(|(_, label)| label.as_str())
        .collect();
        matching.sort_unstable();
        match matching[..] {
            [] => Ok(Some(own)),
            [only] => Ok(Some(only.into())),
            [first, second, ..] => Err(record.fault(
                if key.0.is_some() {
                    Role::Material
                } else {
                    Role::Thickness
                },
                format_args!(
                    "could be `{first}` or `{second}`; give this stock a material and a thickness"
                ),
            )),
        }
    }
}

fn key(record: &Record, units: Units) -> Result<Option<Key>> {
    let thickness = record
        .written(Role::Thickness)?
        .map(|written| written.in_units(units));
    let key = (name(record).map(comparable), thickness);
    Ok((key != (None, None)).then_some(key))
}

/// Letter case, and the kind and number of spaces, make no other material.
fn comparable(name: &str) -> String {
    let words: Vec<_> = name.split_whitespace().collect();
    words.join(" ").to_lowercase()
}

/// Without a column of names, a column of types holds them.
fn name<'a>(record: &Record<'a>) -> Option<&'a str> {
    record.text(if record.header.column(Role::Material).is_some() {
        Role::Material
    } else {
        Role::MaterialType
    })
}

fn label(record: &Record, key: &Key, units: Units) -> String {
    let thickness = key
        .1
        .map(|thickness| format!("{thickness} {}", units.symbol()));
    let words: Vec<_> = name(record)
        .into_iter()
        .chain(thickness.as_deref())
        .collect();
    words.join(" ")
}
