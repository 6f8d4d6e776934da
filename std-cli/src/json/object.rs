//! Writes JSON objects, each on one line or with a line for each field.

use std::collections::BTreeMap;
use std::fmt::{Display, Write};

use serde_json::Value;

use crate::model::{Decimal, Edge, Named};

pub(super) fn document(fill: impl FnOnce(&mut Object)) -> String {
    let mut text = String::new();
    Object::write(&mut text, 0, Layout::Tall, fill);
    text + "\n"
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    OneLine,
    /// A line for each field.
    Tall,
}

pub(super) struct Object<'a> {
    out: &'a mut String,
    /// The indent of the line that the next field is on.
    depth: usize,
    layout: Layout,
    is_empty: bool,
}

impl Object<'_> {
    fn write(out: &mut String, depth: usize, layout: Layout, fill: impl FnOnce(&mut Object)) {
        let is_tall = layout == Layout::Tall;
        out.push('{');
        fill(&mut Object {
            out,
            depth: depth + usize::from(is_tall),
            layout,
            is_empty: true,
        });
        if is_tall {
            new_line(out, depth);
        }
        out.push('}');
    }

    fn key(&mut self, name: &str) {
        let is_first = std::mem::take(&mut self.is_empty);
        self.out.extend((!is_first).then_some(','));
        match self.layout {
            Layout::Tall => new_line(self.out, self.depth),
            Layout::OneLine => self.out.extend((!is_first).then_some(' ')),
        }
        self.out.extend(["\"", name, "\": "]);
    }

    /// A field whose name is the user's own text.
    pub fn entry(&mut self, name: &str, value: Decimal) {
        let quoted = Value::from(name).to_string();
        self.number(&quoted[1..quoted.len() - 1], value);
    }

    pub fn plain(&mut self, name: &str, value: impl Display) {
        self.key(name);
        write!(self.out, "{value}").expect("a string takes any text");
    }

    pub fn optional(&mut self, name: &str, value: Option<impl Display>) {
        if let Some(value) = value {
            self.plain(name, value);
        }
    }

    pub fn number(&mut self, name: &str, value: impl Into<Option<Decimal>>) {
        self.optional(name, value.into().map(|number| number.normalize()));
    }

    pub fn text<'t>(&mut self, name: &str, value: impl Into<Option<&'t str>>) {
        self.optional(name, value.into().map(Value::from));
    }

    pub fn nested(&mut self, name: &str, layout: Layout, fill: impl FnOnce(&mut Object)) {
        self.key(name);
        Object::write(self.out, self.depth, layout, fill);
    }

    pub fn by_edge<T>(
        &mut self,
        name: &str,
        edges: &BTreeMap<Edge, T>,
        fill: fn(&mut Object, &str, &T),
    ) {
        if !edges.is_empty() {
            self.nested(name, Layout::OneLine, |object| {
                edges
                    .iter()
                    .for_each(|(edge, value)| fill(object, edge.name(), value));
            });
        }
    }

    pub fn list<T>(
        &mut self,
        name: &str,
        items: &[T],
        layout: Layout,
        fill: impl Fn(&mut Object, &T),
    ) {
        self.lines(name, items, |out, depth, item| {
            Object::write(out, depth, layout, |object| fill(object, item))
        });
    }

    /// A list with each item on a new line. `write` also gets that line's indent.
    pub fn lines<T>(&mut self, name: &str, items: &[T], write: impl Fn(&mut String, usize, &T)) {
        self.plain(name, '[');
        for (index, item) in items.iter().enumerate() {
            self.out.extend((index > 0).then_some(','));
            new_line(self.out, self.depth + 1);
            write(self.out, self.depth + 1, item);
        }
        if !items.is_empty() {
            new_line(self.out, self.depth);
        }
        self.out.push(']');
    }
}

fn new_line(out: &mut String, depth: usize) {
    out.push('\n');
    out.extend(std::iter::repeat_n("  ", depth));
}
