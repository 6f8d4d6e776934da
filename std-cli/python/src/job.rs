//! A valid job, and the ways to make one.

use std::path::PathBuf;
use std::sync::Arc;

use offcut::python::{self, Cell, JobInput, JobRequest};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::errors::detached;
use crate::keywords::{self, Keywords};

/// A job, the notes on how it was read, and the warnings.
type Reading = (Job, Vec<String>, Vec<String>);

/// A search shares it, and may outlast the call that started it.
#[pyclass(frozen, module = "offcut._native")]
pub struct Job(pub Arc<offcut::Job>);

#[derive(FromPyObject)]
enum Source<'py> {
    /// JSON in UTF-8.
    Values(Bound<'py, PyBytes>),
    File(PathBuf),
    Rows(Vec<Vec<Cell>>),
}

#[pymethods]
impl Job {
    /// From what `__getnewargs__` gave.
    #[new]
    fn new(py: Python, json: &str, remarks: &str) -> PyResult<Self> {
        detached(py, || python::restore_job(json, remarks)).map(|job| Self(job.into()))
    }

    fn __getnewargs__(&self) -> (String, String) {
        python::store_job(&self.0)
    }

    #[staticmethod]
    fn read(
        py: Python,
        source: Source,
        stock_files: Vec<PathBuf>,
        stock_values: Option<String>,
        settings: Option<String>,
        keywords: Keywords,
    ) -> PyResult<Reading> {
        let request = JobRequest {
            input: match source {
                Source::Values(json) => JobInput::Values(json.as_bytes().into()),
                Source::File(path) => JobInput::File(path),
                Source::Rows(rows) => JobInput::Rows(rows),
            },
            stock_files,
            stock_values,
            settings,
            keywords: keywords::convert(keywords),
        };
        let (job, transcript) = detached(py, || request.read())?;
        Ok((Self(job.into()), transcript.notes, transcript.warnings))
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }
}

/// The text of a shop's settings, the units that they state, and the warnings.
#[pyfunction]
pub fn read_settings(
    py: Python,
    path: PathBuf,
) -> PyResult<(String, Option<&'static str>, Vec<String>)> {
    let (text, units, transcript) = detached(py, || python::read_settings(&path))?;
    Ok((text, units, transcript.warnings))
}
