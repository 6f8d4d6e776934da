//! The files that make a job, and the flags that override them.

use std::path::{Path, PathBuf};

use super::terminal::{tell, warn};
use crate::error::Result;
use crate::input::{Source, decode};
use crate::job_options::{JobOptions, Remark};
use crate::json::ShopSettings;
use crate::limits::{MAX_FILE_BYTES, MAX_SETTINGS_BYTES};
use crate::model::Job;

#[derive(clap::Args)]
pub(super) struct JobFlags {
    /// A job (.json), a cut list (.csv, .tsv, .xlsx), or - for standard input
    #[arg(value_name = "JOB", help_heading = "Arguments")]
    path: PathBuf,
    /// A list of stock (.csv, .tsv, .xlsx)
    #[arg(long, value_name = "FILE", help_heading = "The job")]
    stock: Vec<PathBuf>,
    #[command(flatten)]
    options: JobOptions,
}

impl JobFlags {
    pub fn inputs(&self) -> Vec<&Path> {
        self.stock
            .iter()
            .chain([&self.path])
            .map(PathBuf::as_path)
            .collect()
    }

    /// The job, and what messages call its file.
    pub fn read(&self, shop: &ShopSettings) -> Result<(Job, String)> {
        let read = |path: &PathBuf| Source::read(path, MAX_FILE_BYTES);
        let file = read(&self.path)?;
        let stock = self.stock.iter().map(read).collect::<Result<Vec<_>>>()?;
        let mut report = |remark| match remark {
            Remark::Note(note) => tell(note),
            Remark::Warning(warning) => warn(warning),
        };
        Ok((
            self.options.read(&file, &stock, shop, &mut report)?,
            file.name,
        ))
    }
}

#[derive(clap::Args)]
pub(super) struct SettingsFlag {
    /// The shop's sheets, kerf, trims, rules and tool, in TOML; flags and the job override it
    #[arg(long, value_name = "FILE")]
    pub settings: Option<PathBuf>,
}

impl SettingsFlag {
    pub fn read(&self) -> Result<ShopSettings> {
        let Some(path) = &self.settings else {
            return Ok(ShopSettings::default());
        };
        let file = Source::read(path, MAX_SETTINGS_BYTES)?;
        let read = |(text, warning): (std::borrow::Cow<str>, Option<String>)| {
            warning.inspect(|warning| warn(format_args!("{}: {warning}", file.name)));
            ShopSettings::from_toml(&text)
        };
        (decode(&file.bytes, None).and_then(read)).map_err(|error| error.within(&file.name))
    }
}
