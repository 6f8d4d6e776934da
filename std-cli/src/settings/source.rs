//! What an overlay is read from.

use std::collections::BTreeMap;

use super::{Strips, Value};
use crate::error::Result;
use crate::model::Edge;

/// Whatever states settings. A name is that of the overlay's field.
pub(crate) trait Source {
    fn value<T: Value>(&self, name: &str) -> Result<Option<T>>;

    fn by_edge<T: Value>(&self, name: &str) -> Result<BTreeMap<Edge, T>>;

    fn strips(&self, name: &str) -> Result<Strips>;

    fn by_material<T: Value>(&self, name: &str) -> Result<BTreeMap<String, T>>;
}
