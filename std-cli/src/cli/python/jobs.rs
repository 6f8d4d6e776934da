//! Makes a job from a file or from a program's values.

use std::path::{Path, PathBuf};

use super::super::rule_flags::RuleFlags;
use super::super::terminal::report;
use super::super::transcript::{self, Transcript};
use super::keywords::{self, Keyword};
use crate::error::{Annotate, Error, Result};
use crate::input::{Source, Table, decode};
use crate::job_options::JobOptions;
use crate::json::ShopSettings;
use crate::limits::{MAX_FILE_BYTES, MAX_SETTINGS_BYTES};
use crate::model::{Job, Named};

/// A cell's text, and whether it is a number, whose point is surely a decimal point.
pub type Cell = (String, bool);

/// Where a job's parts come from.
pub enum JobInput {
    /// A job or a cut list.
    File(PathBuf),
    /// A job's fields as JSON, in which a number may be text.
    Values(Vec<u8>),
    /// The rows of a cut list, with its header first.
    Rows(Vec<Vec<Cell>>),
}

/// All that makes a job.
pub struct JobRequest {
    /// Its parts, and perhaps more.
    pub input: JobInput,
    /// Lists of stock.
    pub stock_files: Vec<PathBuf>,
    /// JSON whose field `stock` has rows of stock, as [`JobInput::Values`] may have them.
    pub stock_values: Option<String>,
    /// The shop's settings, as [`read_settings`] gave them.
    pub settings: Option<String>,
    /// What overrides the job.
    pub keywords: Vec<Keyword>,
}

impl JobRequest {
    /// The job, which is valid.
    pub fn read(self) -> Result<(Job, Transcript)> {
        // Most jobs of values have no keywords, and the parser takes longer than reading them.
        let mut options = match self.keywords[..] {
            [] => JobOptions::default(),
            _ => keywords::parse::<RuleFlags>(&self.keywords)?.into(),
        };
        options.values.stock = self.stock_values;
        let read = |path: &PathBuf| Source::read(path, MAX_FILE_BYTES);
        let unnamed = |bytes| Source { name: None, bytes };
        let file = match self.input {
            JobInput::File(path) => read(&path)?,
            JobInput::Values(json) => {
                options.values.is_job = true;
                unnamed(json)
            }
            JobInput::Rows(rows) => {
                options.values.cells = Some(table(&rows)?);
                unnamed(Vec::new())
            }
        };
        let stock = (self.stock_files.iter().map(read)).collect::<Result<Vec<_>>>()?;
        let shop = shop(self.settings.as_deref())?;
        transcript::record(|| {
            let job = (options.read(&file, &stock, &shop, &mut report)).map_err(reword)?;
            job.validate().map_err(|fault| file.locate(fault))?;
            Ok(job)
        })
    }
}

fn table(rows: &[Vec<Cell>]) -> Result<Table> {
    let mut table = Table::default();
    for (line, row) in (1..).zip(rows) {
        for (column, (text, is_number)) in row.iter().enumerate() {
            table.push(line, column, text, *is_number)?;
        }
    }
    Ok(table)
}

/// The command's hint for a job without stock names flags that a job of values does not take.
fn reword(error: Error) -> Error {
    match error.diagnostic().hint.as_ref().and_then(|it| it.setting) {
        Some("sheet") => error.suggest("stock", "give some, as in stock=[Stock(2440, 1220)]"),
        _ => error,
    }
}

/// The text of a valid file of settings, and the units that it states. Unlike the settings
/// themselves, the text can be stored.
pub fn read_settings(path: &Path) -> Result<(String, Option<&'static str>, Transcript)> {
    let file = Source::read(path, MAX_SETTINGS_BYTES)?;
    let (text, warning) = decode(&file.bytes, None).map_err(|error| file.locate(error))?;
    let units = shop(Some(&text)).map_err(|error| file.locate(error))?.units;
    let transcript = Transcript {
        warnings: Vec::from_iter(warning.map(|warning| file.locate(warning).to_string())),
        ..Transcript::default()
    };
    Ok((text.into(), units.map(Named::name), transcript))
}

pub(super) fn shop(settings: Option<&str>) -> Result<ShopSettings> {
    settings.map_or_else(|| Ok(ShopSettings::default()), ShopSettings::from_toml)
}

/// The job as JSON, and also the warnings, skipped rows and racks that its plan will name.
pub fn store_job(job: &Job) -> (String, String) {
    let racks: Vec<_> = job.stock.iter().map(|stock| &stock.rack).collect();
    let remarks = serde_json::to_string(&(&job.remarks, racks)).expect("remarks are plain data");
    (job.to_json(), remarks)
}

/// The job that [`store_job`] was given.
pub fn restore_job(json: &str, remarks: &str) -> Result<Job> {
    let mut job = Job::from_json(json)?;
    let racks: Vec<_>;
    (job.remarks, racks) = serde_json::from_str(remarks).map_err(Error::unreadable)?;
    (job.stock.iter_mut().zip(racks)).for_each(|(stock, rack)| stock.rack = rack);
    Ok(job)
}
