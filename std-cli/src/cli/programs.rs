//! The names of a plan's programs and of its layouts' drawings, and what is said once they are written.

use std::fs;
use std::path::{Path, PathBuf};

use super::terminal::{tell, warn};
use crate::output::Programs;
use crate::settings::{ToolKind, ToolSettings};

/// A single program has the name that was asked for, and each of several has its own ending.
pub(super) fn paths(asked: &Path, programs: &Programs) -> Vec<PathBuf> {
    if programs.files.len() == 1 {
        return vec![asked.into()];
    }
    programs
        .files
        .iter()
        .map(|file| with_ending(asked, &file.name))
        .collect()
}

pub(super) fn with_ending(asked: &Path, ending: &str) -> PathBuf {
    let mut name = asked.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{ending}"));
    if let Some(extension) = asked.extension() {
        name.push(".");
        name.push(extension);
    }
    asked.with_file_name(name)
}

pub(super) fn describe(asked: &Path, programs: &Programs, tool: &ToolSettings) {
    let paths = paths(asked, programs);
    for (path, file) in paths.iter().zip(&programs.files) {
        tell(format_args!("  {}: {}", path.display(), file.estimate));
    }
    let keeps_height = tool.start_height.is_none_or(|height| height.0 == 0);
    if tool.named_kind() == Some(ToolKind::Depth) && keeps_height && !paths.is_empty() {
        tell(
            "  Start each with the tool raised: its first move keeps its height, unless --start-height is given.",
        );
    }
    programs.warnings.iter().for_each(warn);
    warn_of_older(asked, &paths, true);
}

/// `has_bare_name` if a single file would have had the name that was asked for.
pub(super) fn warn_of_older(asked: &Path, written: &[PathBuf], has_bare_name: bool) {
    let mut others = older_programs(asked, written);
    others.retain(|path| has_bare_name || path != asked);
    if let Some(first) = others.first() {
        let more = if others.len() > 1 {
            format!(", nor are {} more like it", others.len() - 1)
        } else {
            String::new()
        };
        warn(format_args!(
            "{} is not from this plan{more}; do not cut it",
            first.display()
        ));
    }
}

/// The files that an earlier plan's programs would have been written to, but for those just written.
fn older_programs(asked: &Path, written: &[PathBuf]) -> Vec<PathBuf> {
    let stem = asked.file_stem().unwrap_or_default().to_string_lossy();
    let is_program = |path: &PathBuf| {
        let own = path.file_stem().unwrap_or_default().to_string_lossy();
        let ending = own
            .strip_prefix(&*stem)
            .and_then(|rest| rest.strip_prefix('-'));
        let is_numbered = ending
            .and_then(|ending| ending.split('-').next()?.parse::<usize>().ok())
            .is_some();
        path.extension() == asked.extension() && (own == stem || is_numbered)
    };
    let entries = fs::read_dir(asked.with_file_name("."))
        .into_iter()
        .flatten()
        .flatten();
    let paths = entries.map(|entry| asked.with_file_name(entry.file_name()));
    let mut older: Vec<_> = paths
        .filter(is_program)
        .filter(|path| !written.contains(path))
        .collect();
    older.sort();
    older
}
