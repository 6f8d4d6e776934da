//! A job file that also holds the page's tables and settings, under `entered`. The command reads
//! the job and passes over the rest.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use super::reading::Entered;
use super::table::Table;
use crate::model::Job;

/// What a job file is to the page.
pub(super) enum SavedJob {
    AsEntered(Box<Entered>),
    /// Its job is no longer the one that its tables give.
    Changed,
    /// The page did not write it.
    Other,
}

impl Entered {
    /// Unfinished tables give no job, so the file then has only them.
    pub fn saved(mut self) -> String {
        if self.stock.is_some() {
            self.rack = Table::default();
        }
        let job = self.job().ok().map(|job| job.to_json());
        let fields = job
            .as_ref()
            .and_then(|job| job.trim_end().strip_suffix('}'));
        let start = fields.map_or("{".into(), |fields| format!("{},", fields.trim_end()));
        let entered = serde_json::to_string(&self).expect("tables are plain data");
        format!("{start}\n  \"entered\": {entered}\n}}\n")
    }
}

impl SavedJob {
    pub fn read(text: &str) -> Self {
        #[derive(Deserialize)]
        struct File<'a> {
            #[serde(borrow)]
            entered: &'a RawValue,
            parts: Option<IgnoredAny>,
        }

        let Ok(File { entered, parts }) = serde_json::from_str(text) else {
            return Self::Other;
        };
        let is_unchanged = |entered: &Entered| {
            let stated = Job::from_json(text).ok().map(|job| job.to_json());
            parts.is_none()
                || stated.is_some() && stated == entered.job().ok().map(|job| job.to_json())
        };
        match serde_json::from_str(entered.get()) {
            Ok(entered) if is_unchanged(&entered) => Self::AsEntered(Box::new(entered)),
            _ => Self::Changed,
        }
    }
}
