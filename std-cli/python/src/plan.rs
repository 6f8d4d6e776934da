//! A checked plan.

use std::path::PathBuf;

use offcut::{Layout, RenderOptions, Status, python};
use pyo3::prelude::*;

use crate::errors::detached;
use crate::job::Job;
use crate::keywords::{self, Keywords};

/// The most pixels that a layout's drawing takes, across and down.
const DRAWING_SIZE: [u16; 2] = [760, 440];

/// A layout's number, sheets and steps.
type LayoutRow = (usize, Vec<usize>, Vec<String>);

#[pyclass(frozen, module = "offcut._native")]
pub struct Plan(pub offcut::Plan);

#[pymethods]
impl Plan {
    #[new]
    fn new(py: Python, json: &str) -> PyResult<Self> {
        detached(py, || offcut::Plan::from_json(json)).map(Self)
    }

    fn __getnewargs__(&self, py: Python) -> (String,) {
        (self.to_json(py),)
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf) -> PyResult<Self> {
        detached(py, || python::read_plan(&path)).map(Self)
    }

    fn to_json(&self, py: Python) -> String {
        py.detach(|| self.0.to_json())
    }

    fn job(&self) -> Job {
        Job(self.0.job.clone().into())
    }

    fn is_complete(&self) -> bool {
        self.0.status != Status::Incomplete
    }

    fn summary(&self) -> String {
        python::summary(&self.0)
    }

    fn layouts(&self, py: Python) -> PyResult<Vec<LayoutRow>> {
        self.map_layouts(py, usize::MAX, |layout| {
            let steps = layout.steps().iter().map(ToString::to_string).collect();
            (layout.number, layout.sheets, steps)
        })
    }

    /// The sheets and the SVG of the first layouts.
    fn drawings(&self, py: Python, most: usize) -> PyResult<Vec<(Vec<usize>, String)>> {
        let [width, height] = DRAWING_SIZE;
        self.map_layouts(py, most, |layout| {
            (layout.sheets.clone(), layout.svg(width, height))
        })
    }

    /// Gives the files that were written, and the warnings.
    fn save(
        &self,
        py: Python,
        keywords: Keywords,
        settings: Option<&str>,
        inputs: Vec<PathBuf>,
    ) -> PyResult<(Vec<PathBuf>, Vec<String>)> {
        let keywords = keywords::convert(keywords);
        let save = || python::save_plan(&self.0, &keywords, settings, &inputs);
        detached(py, save).map(|transcript| (transcript.files, transcript.warnings))
    }
}

impl Plan {
    fn map_layouts<T: Send>(
        &self,
        py: Python,
        most: usize,
        show: impl Fn(Layout) -> T + Send,
    ) -> PyResult<Vec<T>> {
        detached(py, || {
            let plan = python::with_cuts(&self.0)?;
            let layouts = plan.layouts(&RenderOptions::default())?;
            Ok(layouts.into_iter().take(most).map(show).collect())
        })
    }
}
