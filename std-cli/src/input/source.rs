//! A file's name and bytes.

use crate::error::Annotate;

pub(crate) struct Source {
    /// What messages call it.
    pub name: Option<String>,
    pub bytes: Vec<u8>,
}

impl Source {
    /// Whether it is named as JSON, or starts as JSON does in any encoding.
    pub fn is_json(&self) -> bool {
        let first = self.bytes.iter().find(|byte| byte.is_ascii_graphic());
        let has_extension = |name: &String| name.to_ascii_lowercase().ends_with(".json");
        first == Some(&b'{') || self.name.as_ref().is_some_and(has_extension)
    }

    /// Adds its name to an error or a warning.
    pub fn locate<T: Annotate>(&self, remark: T) -> T {
        remark.edit(|it| it.place.file.clone_from(&self.name))
    }
}

/// A file's name without the folder, which differs from one computer to the next.
pub(crate) fn short_name(path: &str) -> &str {
    path.rsplit(std::path::is_separator).next().unwrap_or(path)
}
