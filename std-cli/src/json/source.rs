//! The fields of a JSON or TOML object as a source of settings.

use std::collections::BTreeMap;

use super::node::{Field, Node, by_edge};
use crate::error::Result;
use crate::limits::MAX_STRIP_LIMITS;
use crate::model::Edge;
use crate::settings::{Shape, Source, StripSizes, Strips, Value};

/// It must have been asked for every field of the overlay that is read.
pub(super) struct Fields<'a>(pub Vec<Field<'a>>);

impl<'a> Fields<'a> {
    fn named(&self, name: &str) -> Field<'a> {
        let field = self.0.iter().find(|field| field.name == name);
        *field.expect("the object was split by the overlay's names")
    }
}

impl Source for Fields<'_> {
    fn value<T: Value>(&self, name: &str) -> Result<Option<T>> {
        read(self.named(name))
    }

    fn by_edge<T: Value>(&self, name: &str) -> Result<BTreeMap<Edge, T>> {
        by_edge(self.named(name), read)
    }

    fn strips(&self, name: &str) -> Result<Strips> {
        let stage = |node: &Node| {
            let [min, max] = node.fields(["min", "max"])?;
            let sizes = StripSizes(read(min)?, read(max)?);
            (sizes.in_units(node.units).validate()).map_err(|fault| node.locate(fault))?;
            Ok(sizes)
        };
        let stages = (self.named(name)).stated(|node| node.list(MAX_STRIP_LIMITS, stage))?;
        Ok(stages.map_or_else(Strips::default, |stages| Strips::listed(stages, true)))
    }

    fn by_material<T: Value>(&self, name: &str) -> Result<BTreeMap<String, T>> {
        let entries = self.named(name).optional(|node| node.entries(parse))?;
        Ok(entries.into_iter().flatten().collect())
    }
}

fn read<T: Value>(field: Field) -> Result<Option<T>> {
    match T::SHAPE {
        Shape::Flag | Shape::Length => field.stated(parse),
        Shape::Number | Shape::Word | Shape::NumberOrWord => field.optional(parse),
    }
}

fn parse<T: Value>(node: &Node) -> Result<T> {
    let number = || node.decimal().map(|number| number.to_string());
    let text = match T::SHAPE {
        Shape::Flag => node.flag()?.to_string(),
        Shape::Number => number()?,
        Shape::Length => node.length_text().map_or_else(number, Ok)?,
        Shape::Word => node.text()?,
        Shape::NumberOrWord => node.text().or_else(|_| number())?,
    };
    T::parse(&text, node.units).map_err(|fault| node.blame(fault))
}
