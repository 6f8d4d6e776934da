//! Keyword arguments, on their way to the library.

use std::ffi::OsString;

use offcut::python::{Keyword, Setting};
use pyo3::prelude::*;

#[derive(FromPyObject)]
pub enum Value {
    // Text comes first, since it is the more usual and a failed try is slow.
    Text(OsString),
    Switch(bool),
}

pub type Keywords = Vec<(String, Value)>;

pub fn convert(keywords: Keywords) -> Vec<Keyword> {
    let convert = |(name, value)| match value {
        Value::Text(text) => (name, Setting::Text(text)),
        Value::Switch(is_on) => (name, Setting::Switch(is_on)),
    };
    keywords.into_iter().map(convert).collect()
}
