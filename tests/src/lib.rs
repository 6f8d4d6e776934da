//! What the end-to-end tests and the fuzzer share.

pub mod dice;
pub mod fuzz;
pub mod grbl;
pub mod rig;
pub mod shop_rules;

use std::path::{Path, PathBuf};

/// A file of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}
