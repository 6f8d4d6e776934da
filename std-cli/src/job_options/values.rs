//! What a program gives as its own values, where the command has files.

use crate::error::Result;
use crate::input::{CutList, ListOptions, Source, Table};
use crate::json::{JobFile, stock_of_values};
use crate::model::{Stock, Units};

/// By default there are none, and files are read.
#[derive(Default)]
pub(crate) struct Values {
    /// Whether the job's JSON was made from values, and is no file of the user's.
    pub is_job: bool,
    /// The cells of the list of parts, in place of a file's.
    pub cells: Option<Table>,
    /// JSON whose field `stock` has rows that count as the sheets and rolls in flags do.
    pub stock: Option<String>,
}

impl Values {
    pub(super) fn job_file(&self, json: &str, units: Option<Units>) -> Result<JobFile> {
        if self.is_job {
            JobFile::of_values(json, units)
        } else {
            JobFile::read(json, units)
        }
    }

    /// Fills an empty list.
    pub(super) fn list(
        &self,
        mut list: CutList,
        file: &Source,
        options: &ListOptions,
    ) -> Result<CutList> {
        match &self.cells {
            Some(cells) => list.read_parts_table(cells, options).map(|()| list),
            None => list.with_file(&file.bytes, options),
        }
    }

    pub(super) fn stock(&self, units: Units) -> Result<Vec<Stock>> {
        (self.stock.as_deref()).map_or(Ok(Vec::new()), |json| stock_of_values(json, units))
    }
}
