//! One name for each pair of a material and a thickness, shared by the parts and their stock.

use std::collections::HashMap;

use super::super::MaterialKey;
use super::super::length::Written;
use super::bar_materials::{BarKey, BarMaterials};
use super::bar_row;
use super::record::Record;
use super::role::Role;
use super::shared_names::{SharedNames, material_name};
use crate::error::{Annotate, Code, Error, Result};
use crate::limits::MAX_MATERIALS;
use crate::model::{Decimal, Part, Rule, Stock, Units};

/// As parts and stock have it. A name from a list ends in the thickness, if the list gives one.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Material {
    pub name: Option<String>,
    pub thickness: Option<Decimal>,
}

/// The materials of a job's parts.
#[derive(Clone, Debug, Default)]
pub(super) struct Materials {
    all: Vec<Material>,
    /// Indexes into `all`: by a name and a thickness just as they were written, and by their key.
    by_spelling: HashMap<Material, usize>,
    by_key: HashMap<MaterialKey, usize>,
    /// The same by each half of the key, which is all that a row of stock may state.
    by_name: HashMap<Option<String>, Vec<usize>>,
    by_thickness: HashMap<Option<Decimal>, Vec<usize>>,
    bars: BarMaterials,
}

impl Materials {
    /// Those of parts that came from elsewhere.
    pub fn of_parts(parts: &[Part], units: Units) -> Self {
        let mut materials = Self::default();
        for part in parts
            .iter()
            .filter(|part| part.material.is_some() || part.thickness.is_some())
        {
            if part.is_bar() {
                if let Some(name) = &part.material {
                    materials.bars.add(name.clone());
                }
                continue;
            }
            let material = Material {
                name: part.material.clone(),
                thickness: part.thickness,
            };
            materials.add(material.clone(), units, || material);
        }
        materials
    }

    pub fn count(&self) -> usize {
        self.all.len() + self.bars.names().len()
    }

    /// By which a list of stock may know its column of materials.
    pub fn shared_names(&self) -> SharedNames {
        let names = self.all.iter().filter_map(|it| it.name.as_deref());
        let of_bars = self.bars.names().iter().flat_map(|name| {
            let key = BarKey::new(name);
            key.halves.into_iter().flatten().chain([key.whole])
        });
        SharedNames::of_materials(names.filter_map(material_name).chain(of_bars).collect())
    }

    fn find(&self, key: &MaterialKey, units: Units) -> Option<&usize> {
        self.by_key.get(&key.in_any_order(units))
    }

    /// `new` gives the material if it is not known in any spelling.
    fn add(&mut self, spelling: Material, units: Units, new: impl FnOnce() -> Material) -> usize {
        if let Some(&index) = self.by_spelling.get(&spelling) {
            return index;
        }
        let key = MaterialKey::new(spelling.name.as_deref(), spelling.thickness, units);
        let index = *self
            .by_key
            .entry(key.in_any_order(units))
            .or_insert_with(|| {
                self.by_name
                    .entry(key.name.clone())
                    .or_default()
                    .push(self.all.len());
                self.by_thickness
                    .entry(key.thickness)
                    .or_default()
                    .push(self.all.len());
                self.all.push(new());
                self.all.len() - 1
            });
        let known = &mut self.all[index].thickness;
        *known = known.or(spelling.thickness.filter(is_a_thickness));
        self.by_spelling.insert(spelling, index);
        index
    }

    pub fn of_part(&mut self, record: &Record, units: Units) -> Result<Material> {
        if self.count() > MAX_MATERIALS {
            let fault = Error::past_limit("is", format_args!("{MAX_MATERIALS} materials"));
            return Err(record.locate(Role::Material, fault));
        }
        if record.is_bar {
            let name = bar_row::material(record, units)?.map(|name| self.bars.add(name));
            return Ok(Material {
                name,
                thickness: None,
            });
        }
        let Some((spelling, written)) = spelling(record, units)? else {
            return Ok(Material::default());
        };
        let name = || Material {
            name: Some(label(record, written, units)),
            thickness: None,
        };
        let index = self.add(spelling, units, name);
        Ok(self.all[index].clone())
    }

    /// Gives a part its material's thickness, which only a later row may have stated.
    pub fn complete(&self, parts: &mut [Part]) {
        let known = self
            .all
            .iter()
            .filter_map(|material| material.name.as_ref().zip(material.thickness));
        let thicknesses: HashMap<_, _> = known.collect();
        for part in parts
            .iter_mut()
            .filter(|part| part.thickness.is_none() && !part.is_bar())
        {
            part.thickness =
                (part.material.as_ref()).and_then(|name| thicknesses.get(name).copied());
        }
    }

    /// The parts' material that a row of stock means. It may leave out the name or the thickness,
    /// if only one material matches the other.
    pub fn of_stock(&self, record: &Record, units: Units) -> Result<Material> {
        if record.is_bar {
            // Its name has no bearing on parts that have no material.
            let is_of_name = |name: &String| bar_row::section_in_name(record) == Some(name);
            let own = (bar_row::material(record, units)?)
                .filter(|name| !self.bars.names().is_empty() || !is_of_name(name));
            let name = own.map(|name| self.bars.of_stock(name)).transpose();
            let name = name.map_err(|fault| fault.at_line(record.row.line))?;
            return Ok(Material {
                name,
                thickness: None,
            });
        }
        let Some((own, written)) = spelling(record, units)? else {
            return Ok(Material::default());
        };
        let key = MaterialKey::new(own.name.as_deref(), own.thickness, units);
        let is_in_name = (own.name.as_ref().zip(key.thickness))
            .is_some_and(|(name, thickness)| MaterialKey::is_named(name, thickness, units));
        let mut matching = match self.find(&key, units) {
            Some(&index) => vec![index],
            // A rack names its material whole, and must not be taken for a similar one.
            None if is_in_name => Vec::new(),
            None => self.matching_half(&key, units),
        };
        matching.sort_unstable_by_key(|&index| &self.all[index]);
        let thickness = own.thickness.filter(is_a_thickness);
        match matching[..] {
            [] if is_in_name || own.name.is_none() => Ok(Material { thickness, ..own }),
            [] => Ok(Material {
                name: Some(label(record, written, units)),
                thickness,
            }),
            [only] => Ok(Material {
                name: self.all[only].name.clone(),
                thickness: self.all[only].thickness.or(thickness),
            }),
            [first, second, ..] => {
                let [first, second] = [first, second].map(|index| self.describe(index, units));
                let fault = Error::new(
                    Code::Ambiguous,
                    format_args!("could be `{first}` or `{second}`"),
                );
                let role = if own.name.is_some() {
                    Role::Material
                } else {
                    Role::Thickness
                };
                Err(record.locate(
                    role,
                    fault.advise("give this stock a material and a thickness"),
                ))
            }
        }
    }

    /// The materials that agree with the key in all that both state.
    fn matching_half(&self, key: &MaterialKey, units: Units) -> Vec<usize> {
        let first_two = |lists: [Option<&Vec<usize>>; 2]| {
            (lists.into_iter().flatten())
                .flat_map(|list| list.iter().take(2).copied())
                .collect()
        };
        let mut matching: Vec<_> = match (&key.name, &key.thickness) {
            (name, None) => first_two([name, &None].map(|name| self.by_name.get(name))),
            (None, size) => first_two([size, &None].map(|size| self.by_thickness.get(size))),
            (name, &size) => ([(name.clone(), None), (None, size)].into_iter())
                .filter_map(|(name, thickness)| {
                    self.find(&MaterialKey { name, thickness }, units).copied()
                })
                .collect(),
        };
        // Stock that took the place of a material without a name would take every other too.
        matching.retain(|&index| self.all[index].name.is_some());
        matching
    }

    fn describe(&self, index: usize, units: Units) -> String {
        let Material { name, thickness } = &self.all[index];
        MaterialKey::describe(name.as_deref(), *thickness, units).unwrap_or_default()
    }

    /// A row of the shop's stock, with its material spelt as the parts spell it. A row without a
    /// count or a thickness becomes one for each thickness of its material.
    pub fn respell(&self, stock: Stock, units: Units) -> Vec<Stock> {
        if stock.is_bar() {
            let names = stock
                .material
                .iter()
                .flat_map(|name| self.bars.matching(name));
            let spelt = |name: &String| Stock {
                material: Some(name.clone()),
                ..stock.clone()
            };
            let rows: Vec<_> = names.map(spelt).collect();
            let is_clear = rows.len() == 1 || !rows.is_empty() && stock.quantity.is_none();
            return if is_clear { rows } else { vec![stock] };
        }
        let key = MaterialKey::new(stock.material.as_deref(), stock.thickness, units);
        let of_name = self
            .by_name
            .get(&key.name)
            .filter(|_| key.thickness.is_none());
        let of_name = of_name.filter(|list| list.len() == 1 || stock.quantity.is_none());
        let matching = match (of_name, self.find(&key, units)) {
            _ if stock.material.is_none() => &[],
            (Some(list), _) => &list[..],
            (None, same) => same.map_or(&[][..], std::slice::from_ref),
        };
        let mut names: Vec<_> = matching
            .iter()
            .filter_map(|&index| self.all[index].name.clone())
            .collect();
        names.sort_unstable();
        names.dedup();
        if names.is_empty() {
            return vec![stock];
        }
        let thickness = stock.thickness.or(key.thickness.and(
            matching
                .first()
                .and_then(|&index| self.all[index].thickness),
        ));
        (names.into_iter())
            .map(|name| Stock {
                material: Some(name),
                thickness,
                ..stock.clone()
            })
            .collect()
    }
}

/// Some programs write 0 for a thickness that they do not know.
fn is_a_thickness(thickness: &Decimal) -> bool {
    Rule::Side.apply(*thickness).is_ok()
}

/// The row's material and thickness, and that thickness as it was written.
fn spelling(record: &Record, units: Units) -> Result<Option<(Material, Option<Written>)>> {
    let written = record.written(Role::Thickness)?;
    let material = Material {
        name: record.material(),
        thickness: written.map(|written| written.in_units(units)),
    };
    Ok((material != Material::default()).then_some((material, written)))
}

/// `Ply 0.75 in`. A thickness keeps its own unit if the job's gives it endless decimals.
fn label(record: &Record, thickness: Option<Written>, units: Units) -> String {
    const MOST_DECIMALS: u32 = 9;
    let thickness = thickness.map(|written| match (written.in_units(units), written.units) {
        (converted, Some(own)) if converted.scale() > MOST_DECIMALS => {
            format!("{} {}", written.amount, own.symbol())
        }
        (converted, _) => format!("{converted} {}", units.symbol()),
    });
    let words: Vec<_> = record.material().into_iter().chain(thickness).collect();
    words.join(" ")
}
