//! The kinds of file, and the names that ask for them.

use std::path::Path;

/// A kind of file that [`render`](super::render) writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Every sheet at true scale, in layers.
    Svg,
}

impl Format {
    /// Each extension, without its dot, and what it writes.
    pub const EXTENSIONS: &[(&str, Self)] = &[("svg", Self::Svg)];

    /// The format that a file's name asks for, in any letter case.
    pub fn from_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::EXTENSIONS
            .iter()
            .find(|(name, _)| extension.eq_ignore_ascii_case(name))
            .map(|&(_, format)| format)
    }
}
