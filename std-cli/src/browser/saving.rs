//! A job file that also holds the page's tables and settings, under `entered`, where the job's own
//! fields cannot. The command reads the job and passes over the rest.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use super::reading::Entered;
use super::settings::Settings;
use super::table::{Kind, Table};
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
        let job = self.job().ok();
        if let Some(job) = job.as_ref().filter(|job| self.is_held_by(job)) {
            return job.to_json();
        }
        let job = job.map(|job| job.to_json());
        let fields = job
            .as_ref()
            .and_then(|job| job.trim_end().strip_suffix('}'));
        let start = fields.map_or("{".into(), |fields| format!("{},", fields.trim_end()));
        let entered = serde_json::to_string(&self).expect("tables are plain data");
        format!("{start}\n  \"entered\": {entered}\n}}\n")
    }

    /// Whether opening the job alone gives these cells and settings again. The rack's rows would
    /// come back as the job's own stock.
    fn is_held_by(&self, job: &Job) -> bool {
        let cells = |table: &Table| {
            let rows = table.head.iter().chain(&table.rows);
            Vec::from_iter(
                rows.filter(|row| !row.is_blank())
                    .map(|row| row.cells.clone()),
            )
        };
        let is_held = |table: &Table, kind| cells(table) == cells(&Table::of_job(job, kind));
        let [own, held] = [&self.settings, &Settings::of_job(job)].map(|it| it.shown(|_| true));
        (self.stock.as_ref()).is_some_and(|stock| is_held(stock, Kind::Stock))
            && is_held(&self.parts, Kind::Parts)
            && own == held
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
