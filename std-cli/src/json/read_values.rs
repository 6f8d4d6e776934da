//! Reads a program's values, which it has put in the form of a job's JSON.

use super::node::Node;
use super::read_job::{JobFile, stock_rows};
use crate::error::Result;
use crate::model::{Stock, Units};

impl JobFile {
    /// As [`Self::read`].
    pub fn of_values(json: &str, units: Option<Units>) -> Result<Self> {
        Self::read_root(&Node::of_values(json)?, units)
    }
}

/// The rows in the field `stock` of an object.
pub(crate) fn stock_of_values(json: &str, units: Units) -> Result<Vec<Stock>> {
    stock_rows(Node::of_values(json)?.in_units(units).field("stock")?)
}
