//! Sets of jobs, with what is known of each.

use std::path::Path;

use offcut::Job;

use crate::jobs::{SPLIT_LENGTH, cabinets, split_sheet};

/// One job of a set.
pub struct Entry {
    /// For the report.
    pub name: String,
    /// What to solve.
    pub job: Job,
    /// A known bound or optimum.
    pub bound: Option<f64>,
    /// The best published value.
    pub best: Option<f64>,
}

/// So many seeded cabinet jobs.
pub fn cabinet_jobs(count: u64) -> Vec<Entry> {
    let entry = |seed| Entry {
        name: format!("cabinets-{seed}"),
        job: cabinets(seed),
        bound: None,
        best: None,
    };
    (0..count).map(entry).collect()
}

/// Strips without waste, of 500 to 6,000 parts.
pub fn split_sheets() -> Vec<Entry> {
    let entry = |parts| Entry {
        name: format!("split-{parts}"),
        job: split_sheet(parts),
        bound: Some(SPLIT_LENGTH.into()),
        best: None,
    };
    [500, 1000, 2000, 3000, 6000].map(entry).into()
}

/// The folder's JSON files by name. Its `published.csv` may give each name, in the first column, a
/// `bound` and a `best_published`.
pub fn in_folder(folder: &Path) -> Vec<Entry> {
    let table = std::fs::read_to_string(folder.join("published.csv")).unwrap_or_default();
    let rows: Vec<Vec<_>> = table.lines().map(|row| row.split(',').collect()).collect();
    let figure = |name: &str, heading: &str| {
        let column = rows.first()?.iter().position(|&cell| cell == heading)?;
        let row = rows.iter().find(|row| row[0] == name)?;
        row.get(column)?.parse().ok()
    };
    let files = folder.read_dir().expect("a folder");
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "json"));
    paths.sort();
    let entry = |path: &Path| {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        Entry {
            job: Job::from_json(&std::fs::read_to_string(path).unwrap()).unwrap(),
            bound: figure(&name, "bound"),
            best: figure(&name, "best_published"),
            name,
        }
    };
    paths.iter().map(|path| entry(path)).collect()
}
