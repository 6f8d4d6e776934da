//! The module `offcut._native`, which the Python files of the package call. It only passes values
//! between them and the library, and `_native.pyi` has its types.

#![cfg(feature = "extension")]

mod errors;
mod job;
mod keywords;
mod plan;
mod runner;
mod search;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::job::{Job, read_settings};
    #[pymodule_export]
    use crate::plan::Plan;
    #[pymodule_export]
    use crate::search::solve;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
