//! A JSON value that knows its place. `serde_json` splits the text one level at a time, so a number
//! keeps its digits, nothing recurses, and no tree of the whole file is built.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::{self, Display};

use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::from_toml::Translation;
use crate::error::{Annotate, Code, Error, Result};
use crate::input::{setting_length, setting_number};
use crate::model::{Decimal, Edge, Named, Rule, Units, exact_decimal};
use crate::wording::{excerpt, suggestion};

#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    file: &'a str,
    text: &'a str,
    path: Path<'a>,
    /// The TOML that the JSON was made from, if it was.
    toml: Option<&'a Translation>,
    /// Whether the JSON was made from a program's values, which have no lines. A number may then be
    /// given as text, and text as a whole number.
    is_of_values: bool,
    /// Of a length that names none.
    pub units: Units,
}

#[derive(Clone, Copy)]
enum Path<'a> {
    Root,
    Field(&'a Path<'a>, &'a str),
    Item(&'a Path<'a>, usize),
}

impl Display for Path<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Root => formatter.write_str("top level"),
            Self::Field(Self::Root, name) => formatter.write_str(name),
            Self::Field(parent, name) => write!(formatter, "{parent}.{name}"),
            Self::Item(parent, index) => write!(formatter, "{parent}[{index}]"),
        }
    }
}

/// One known field of an object.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    object: &'a Node<'a>,
    pub name: &'a str,
    text: Option<&'a str>,
}

impl<'a> Field<'a> {
    /// Reads the value, unless it is absent or `null`. This is for fields whose default is none.
    pub fn optional<T>(self, read: impl FnOnce(&Node<'a>) -> Result<T>) -> Result<Option<T>> {
        let text = self.text.filter(|&text| text != "null");
        Self { text, ..self }.stated(read)
    }

    /// Reads the value, unless it is absent. `null` is for `read` to refuse: it stands where a
    /// program lacked a value, and the default would be a guess.
    pub fn stated<T>(self, read: impl FnOnce(&Node<'a>) -> Result<T>) -> Result<Option<T>> {
        let path = Path::Field(&self.object.path, self.name);
        let read = |text| read(&self.object.child(text, path));
        self.text.map(read).transpose()
    }

    pub fn required<T>(self, read: impl FnOnce(&Node<'a>) -> Result<T>) -> Result<T> {
        let missing = || {
            self.object.locate(Error::new(
                Code::Missing,
                format_args!("`{}` is missing", self.name),
            ))
        };
        self.optional(read)?.ok_or_else(missing)
    }
}

impl<'a> Node<'a> {
    pub fn root(file: &'a str) -> Result<Self> {
        let file = file.trim_start_matches('\u{feff}');
        let value: &RawValue = serde_json::from_str(file).map_err(|error| {
            let line = file
                .lines()
                .nth(error.line().saturating_sub(1))
                .unwrap_or_default();
            let start = line.floor_char_boundary(error.column().saturating_sub(30));
            let near = excerpt(line[start..].trim());
            Error::unreadable(format_args!("not valid JSON: {error}, near `{near}`"))
        })?;
        let (text, path) = (value.get(), Path::Root);
        Ok(Self {
            file,
            text,
            path,
            toml: None,
            is_of_values: false,
            units: Units::default(),
        })
    }

    pub fn of_toml(toml: &'a Translation) -> Result<Self> {
        Ok(Self {
            toml: Some(toml),
            ..Self::root(&toml.json)?
        })
    }

    pub fn of_values(json: &'a str) -> Result<Self> {
        Ok(Self {
            is_of_values: true,
            ..Self::root(json)?
        })
    }

    pub fn in_units(self, units: Units) -> Self {
        Self { units, ..self }
    }

    fn child(&self, text: &'a str, path: Path<'a>) -> Self {
        Self {
            text,
            path,
            ..*self
        }
    }

    /// Adds its place to an error.
    pub fn locate(&self, fault: Error) -> Error {
        if self.is_of_values {
            return fault.in_field(self.path);
        }
        let offset = self.text.as_ptr().addr() - self.file.as_ptr().addr();
        let line = match self.toml {
            Some(toml) => toml.line(offset),
            None => 1 + self.file[..offset].matches('\n').count(),
        };
        fault.at_line(line as u32).in_field(self.path)
    }

    /// Adds its place and its value to an error.
    pub fn blame(&self, fault: Error) -> Error {
        self.locate(fault.about_literal(excerpt(self.text)))
    }

    pub fn wrong(&self, text: impl Display) -> Error {
        self.blame(Error::input(text))
    }

    /// The fields with these names. Any other, and any given twice, is an error.
    pub fn fields<const N: usize>(&'a self, names: [&'a str; N]) -> Result<[Field<'a>; N]> {
        Ok(self.fields_and(names, &[])?.0)
    }

    /// As [`Self::fields`], for two lists of names.
    pub fn fields_and<const N: usize>(
        &'a self,
        names: [&'a str; N],
        others: &[&'a str],
    ) -> Result<([Field<'a>; N], Vec<Field<'a>>)> {
        let (object, text) = (self, None);
        let absent = |name| Field { object, name, text };
        let mut fields = (
            names.map(absent),
            Vec::from_iter(others.iter().copied().map(absent)),
        );
        self.walk('{', "an object", |key, text| {
            let here = self.child(text, self.path);
            let mut known = fields.0.iter_mut().chain(&mut fields.1);
            let Some(field) = known.find(|field| field.name == key) else {
                let fault = Error::new(
                    Code::UnknownName,
                    format_args!("unknown field `{}`", excerpt(key)),
                );
                return Err(
                    here.locate(fault.advise(suggestion(key, &[&names[..], others].concat())))
                );
            };
            match field.text.replace(text) {
                Some(_) => {
                    Err(here.locate(Error::new(Code::Conflict, "is given twice").about(key)))
                }
                None => Ok(()),
            }
        })?;
        Ok(fields)
    }

    /// One field, whatever others there are.
    pub fn field(&'a self, name: &'a str) -> Result<Field<'a>> {
        let mut text = None;
        self.walk('{', "an object", |key, value| {
            text = text.or((key == name).then_some(value));
            Ok(())
        })?;
        Ok(Field {
            object: self,
            name,
            text,
        })
    }

    /// Each entry of an object whose keys are the user's own.
    pub fn entries<T>(&self, read: impl Fn(&Node) -> Result<T>) -> Result<Vec<(String, T)>> {
        let mut entries = Vec::new();
        self.walk('{', "a table", |key, text| {
            entries.push((
                key.into(),
                read(&self.child(text, Path::Field(&self.path, key)))?,
            ));
            Ok(())
        })?;
        Ok(entries)
    }

    pub fn list<T>(
        &self,
        limit: usize,
        mut read: impl FnMut(&Node) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        self.walk('[', "a list", |_, text| {
            if items.len() == limit {
                return Err(self.locate(Error::past_limit(
                    "the list is",
                    format_args!("{limit} entries"),
                )));
            }
            items.push(read(
                &self.child(text, Path::Item(&self.path, items.len())),
            )?);
            Ok(())
        })?;
        Ok(items)
    }

    fn walk(
        &self,
        opener: char,
        kind: &str,
        visit: impl FnMut(&str, &'a str) -> Result<()>,
    ) -> Result<()> {
        if !self.text.starts_with(opener) {
            return Err(self.wrong(format_args!("must be {kind}")));
        }
        let mut walker = Walker { visit, fault: None };
        let walked = serde_json::Deserializer::from_str(self.text).deserialize_any(&mut walker);
        walked.map_err(|error| {
            walker
                .fault
                .unwrap_or_else(|| self.locate(Error::unreadable(error)))
        })
    }

    pub fn text(&self) -> Result<String> {
        if self.is_of_values && self.text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(self.text.into());
        }
        serde_json::from_str(self.text).map_err(|_| self.wrong("must be text in quotes"))
    }

    pub fn flag(&self) -> Result<bool> {
        self.text
            .parse()
            .map_err(|_| self.wrong("must be true or false"))
    }

    pub fn choice<T: Named>(&self) -> Result<T> {
        T::choose(&self.text()?).map_err(|fault| self.blame(fault))
    }

    pub fn decimal(&self) -> Result<Decimal> {
        if self.is_of_values && self.text.starts_with('"') {
            return setting_number(&self.text()?).map_err(|fault| self.blame(fault));
        }
        if !self
            .text
            .starts_with(|first: char| first == '-' || first.is_ascii_digit())
        {
            let hint = if self.text.starts_with('"') {
                ", without quotes"
            } else {
                ""
            };
            return Err(self.wrong(format_args!("must be a number{hint}")));
        }
        exact_decimal(self.text).ok_or_else(|| self.blame(Error::past_limit("is", "28 digits")))
    }

    pub fn number(&self, rule: Rule) -> Result<Decimal> {
        rule.apply(self.decimal()?)
            .map_err(|fault| self.blame(fault))
    }

    /// A length as text, which only TOML and a program's values may have, as in `"1/8in"`.
    pub fn length_text(&self) -> Option<String> {
        let takes_text = self.toml.is_some() || self.is_of_values;
        (takes_text && self.text.starts_with('"')).then(|| self.text().ok())?
    }

    pub fn length(&self, rule: Rule) -> Result<Decimal> {
        let Some(text) = self.length_text() else {
            return self.number(rule);
        };
        (setting_length(&text).and_then(|written| rule.apply(written.in_units(self.units))))
            .map_err(|fault| self.blame(fault))
    }

    pub fn count(&self, rule: Rule) -> Result<u32> {
        rule.count(self.decimal()?)
            .map_err(|fault| self.blame(fault))
    }

    /// An index into one of the job's lists, which has `count` entries.
    pub fn index(&self, count: usize, list: &str) -> Result<usize> {
        let fault = || self.wrong(format_args!("is no index into the job's {list}"));
        Some(self.whole()?)
            .filter(|&index| index < count)
            .ok_or_else(fault)
    }

    pub fn whole<T: TryFrom<Decimal>>(&self) -> Result<T> {
        let whole = Some(self.decimal()?).filter(Decimal::is_integer);
        let whole = whole.and_then(|number| number.try_into().ok());
        whole.ok_or_else(|| self.wrong("must be a whole number, 0 or more and within range"))
    }
}

/// Hands each entry of an object or a list to `visit`, and keeps the error that stops it.
struct Walker<F> {
    visit: F,
    fault: Option<Error>,
}

#[derive(serde::Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'a, F: FnMut(&str, &'a str) -> Result<()>> Walker<F> {
    fn offer<E: de::Error>(&mut self, key: &str, value: &'a RawValue) -> Result<(), E> {
        self.fault = (self.visit)(key, value.get()).err();
        self.fault
            .as_ref()
            .map_or(Ok(()), |fault| Err(E::custom(fault)))
    }
}

impl<'a, F: FnMut(&str, &'a str) -> Result<()>> Visitor<'a> for &mut Walker<F> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object or a list")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some((Key(key), value)) = map.next_entry()? {
            self.offer(&key, value)?;
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<(), A::Error> {
        while let Some(value) = list.next_element()? {
            self.offer("", value)?;
        }
        Ok(())
    }
}

/// The value of each edge that an object states.
pub(super) fn by_edge<T>(
    field: Field,
    read: impl Fn(Field) -> Result<Option<T>>,
) -> Result<BTreeMap<Edge, T>> {
    let edges = field.optional(|node| {
        let mut edges = BTreeMap::new();
        for (edge, field) in Edge::ALL
            .into_iter()
            .zip(node.fields(Edge::ALL.map(Edge::name))?)
        {
            edges.extend(read(field)?.map(|value| (edge, value)));
        }
        Ok(edges)
    });
    edges.map(Option::unwrap_or_default)
}
