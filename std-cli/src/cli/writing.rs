//! Writes files whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// With links followed, so that the file is replaced and not a link to it.
pub(super) fn resolve(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|_| {
        let folder = path
            .parent()
            .filter(|folder| *folder != Path::new(""))
            .unwrap_or(Path::new("."));
        Ok(folder
            .canonicalize()?
            .join(path.file_name().ok_or(io::ErrorKind::InvalidFilename)?))
    })
}

/// An empty file beside the target; `None` for a pipe or a device, which cannot be replaced.
pub(super) fn stage(target: &Path) -> io::Result<Option<NamedTempFile>> {
    let old = match fs::metadata(target) {
        Ok(old) if old.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Ok(old) if !old.is_file() => return Ok(None),
        Ok(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
        old => old.ok(),
    };
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let file = tempfile::Builder::new()
        .prefix(".offcut-")
        .make_in(target.parent().unwrap_or(target), create)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    Ok(Some(file))
}

pub(super) fn fill(target: &Path, bytes: &[u8]) -> io::Result<Option<tempfile::TempPath>> {
    let Some(mut file) = stage(target)? else {
        return OpenOptions::new()
            .write(true)
            .open(target)?
            .write_all(bytes)
            .map(|()| None);
    };
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_all()?;
    Ok(Some(file.into_temp_path()))
}

/// Keeps other runs from a file between reading and replacing it. It is on a file of its own, since
/// a lock would stay with the file that is replaced. The system frees it if the process dies.
pub(super) struct Lock {
    path: PathBuf,
    _file: File,
}

impl Lock {
    /// Waits for any other run that has it.
    pub fn beside(target: &Path) -> io::Result<Self> {
        let name = target.file_name().unwrap_or_default().to_string_lossy();
        let path = target.with_file_name(format!(".{name}.lock"));
        loop {
            let file = OpenOptions::new()
                .append(true)
                .read(true)
                .create(true)
                .open(&path);
            // Another user's file can still be locked.
            let file = file.or_else(|error| File::open(&path).map_err(|_| error))?;
            file.lock()?;
            // The run that had it may have removed this file.
            if is_at(&file, &path)? {
                return Ok(Self { path, _file: file });
            }
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // Only there can the next run tell that its file was removed.
        if cfg!(unix) {
            _ = fs::remove_file(&self.path);
        }
    }
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> io::Result<bool> {
    use std::os::unix::fs::MetadataExt;

    let own = file.metadata()?.ino();
    Ok(fs::metadata(path).is_ok_and(|found| found.ino() == own))
}

#[cfg(not(unix))]
fn is_at(_: &File, _: &Path) -> io::Result<bool> {
    Ok(true)
}
