//! Declares an overlay from one list of its fields.

use std::collections::BTreeMap;

use super::{Source, Strips, Texts, Value};
use crate::error::Result;
use crate::model::{Edge, Units};

/// The type of an overlay's field. Its default is "not set".
pub(super) trait Field: Default {
    fn read(source: &impl Source, name: &str) -> Result<Self>;

    fn write(&self, texts: &mut Texts, name: &str, units: Units);

    fn or(self, below: Self) -> Self;
}

impl<T: Value> Field for Option<T> {
    fn read(source: &impl Source, name: &str) -> Result<Self> {
        source.value(name)
    }

    fn write(&self, texts: &mut Texts, name: &str, units: Units) {
        texts.set(name, self.as_ref().map(|value| value.text(units)));
    }

    fn or(self, below: Self) -> Self {
        self.or(below)
    }
}

impl<T: Value> Field for BTreeMap<Edge, T> {
    fn read(source: &impl Source, name: &str) -> Result<Self> {
        source.by_edge(name)
    }

    fn write(&self, texts: &mut Texts, name: &str, units: Units) {
        for edge in Edge::ALL {
            let text = self.get(&edge).map(|value| value.text(units));
            texts.set(&Texts::name_on_edge(name, edge), text);
        }
    }

    fn or(self, mut below: Self) -> Self {
        below.extend(self);
        below
    }
}

impl<T: Value> Field for BTreeMap<String, T> {
    fn read(source: &impl Source, name: &str) -> Result<Self> {
        source.by_material(name)
    }

    fn write(&self, texts: &mut Texts, name: &str, units: Units) {
        for (material, value) in self {
            texts.set(
                &Texts::name_for_material(name, material),
                Some(value.text(units)),
            );
        }
    }

    fn or(self, mut below: Self) -> Self {
        below.extend(self);
        below
    }
}

impl Field for Strips {
    fn read(source: &impl Source, name: &str) -> Result<Self> {
        source.strips(name)
    }

    fn write(&self, texts: &mut Texts, name: &str, units: Units) {
        texts.set(name, Some(self.text(units)));
    }

    fn or(self, below: Self) -> Self {
        self.over(below)
    }
}

macro_rules! overlay {
    ($(#[$about:meta])* $overlay:ident { $($(#[$meaning:meta])* $name:ident: $type:ty,)* }) => {
        $(#[$about])*
        #[derive(Clone, Debug, Default, PartialEq)]
        pub(crate) struct $overlay {
            $($(#[$meaning])* pub $name: $type,)*
        }

        impl $overlay {
            pub const NAMES: &[&str] = &[$(stringify!($name)),*];

            pub fn read(source: &impl super::Source) -> crate::error::Result<Self> {
                Ok(Self { $($name: super::overlay::Field::read(source, stringify!($name))?,)* })
            }

            /// Sets every field's text, and empties that of a field that is not set.
            pub fn write(&self, texts: &mut super::Texts, units: crate::model::Units) {
                $(super::overlay::Field::write(&self.$name, texts, stringify!($name), units);)*
            }

            /// Field by field, what is set here and else what is set below.
            fn or(self, below: Self) -> Self {
                Self { $($name: super::overlay::Field::or(self.$name, below.$name),)* }
            }
        }
    };
}
pub(super) use overlay;
