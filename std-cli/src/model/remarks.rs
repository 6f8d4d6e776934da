//! What a plan repeats of how its job was read, so that the paper tells it too.

use std::fmt;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::error::{Code, Diagnostic};

/// A row of a cut list that gives no part.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SkippedRow {
    /// Its line in the file, from 1.
    pub line: u32,
    /// Why, in words.
    pub reason: String,
    /// The start of its cells, with commas between.
    pub cells: String,
}

/// As the warning for it ends.
impl fmt::Display for SkippedRow {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "skipped ({}): {}", self.reason, self.cells)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Remarks {
    pub warnings: Vec<String>,
    pub skipped: Vec<SkippedRow>,
    /// The ids of the rows of stock with a quantity of 0, which show what was booked.
    #[serde(default)]
    pub used_up: Vec<String>,
}

impl Remarks {
    /// Keeps a warning, and not a note. A file's folder is left out, so that the plan does not
    /// depend on where it was made.
    pub fn add(&mut self, remark: &Diagnostic) {
        let mut remark = remark.clone();
        let name = (remark.place.file.as_ref()).and_then(|path| Path::new(path).file_name());
        remark.place.file = name.map(|name| name.to_string_lossy().into());
        if remark.code != Code::Note {
            self.warnings.push(remark.to_string());
        }
    }
}
