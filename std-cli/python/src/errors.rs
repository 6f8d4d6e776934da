//! The library's errors as Python's exceptions.

use offcut::{Error, ErrorKind, Place};
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// Runs a task on the user's input, while other threads of Python run.
pub fn detached<T: Send>(
    py: Python,
    task: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    py.detach(task).map_err(|error| {
        let is_of_input = error.kind() != ErrorKind::Other;
        exception(py, &error, is_of_input)
    })
}

/// An `InputError`, or else an `Error`.
pub fn exception(py: Python, error: &Error, is_of_input: bool) -> PyErr {
    let make = || {
        let (module, diagnostic) = (py.import("offcut._errors")?, error.diagnostic());
        let place = place(py, &diagnostic.place)?;
        let class = module.getattr(if is_of_input { "InputError" } else { "Error" })?;
        class.call1((
            error.to_string(),
            diagnostic.code.name(),
            module.getattr("Place")?.call((), Some(&place))?,
            &diagnostic.value,
            diagnostic.hint.as_ref().map(|hint| &hint.text),
        ))
    };
    make().map_or_else(|failure| failure, PyErr::from_value)
}

fn place<'py>(py: Python<'py>, place: &Place) -> PyResult<Bound<'py, PyDict>> {
    let keyword = place.setting.as_ref().map(|flag| flag.replace('-', "_"));

    let fields = PyDict::new(py);
    fields.set_item("file", &place.file)?;
    fields.set_item("worksheet", &place.worksheet)?;
    fields.set_item("line", place.line)?;
    fields.set_item("column", place.column)?;
    fields.set_item("title", &place.title)?;
    fields.set_item("field", place.path())?;
    fields.set_item("setting", keyword)?;
    Ok(fields)
}
