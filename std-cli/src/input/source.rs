//! Reads a file, or standard input, up to a limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::error::{Error, Result};

pub(crate) struct Source {
    /// What messages call it.
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Source {
    /// `-` is standard input.
    pub fn read(path: &Path, limit: usize) -> Result<Self> {
        let is_piped = path == Path::new("-");
        let name = if is_piped {
            "standard input".into()
        } else {
            path.display().to_string()
        };
        let bytes = match is_piped {
            true => read_within(io::stdin().lock(), 0, limit),
            false => {
                File::open(path).and_then(|file| read_within(&file, file.metadata()?.len(), limit))
            }
        };
        match bytes {
            Ok(bytes) => Ok(Self { name, bytes }),
            Err(error) => Err(Error::input(error).within(name)),
        }
    }

    /// Whether it is named as JSON, or starts as JSON does in any encoding.
    pub fn is_json(&self) -> bool {
        let first = self.bytes.iter().find(|byte| byte.is_ascii_graphic());
        first == Some(&b'{') || self.name.to_ascii_lowercase().ends_with(".json")
    }
}

fn read_within(reader: impl Read, stated: u64, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if stated <= limit as u64 {
        bytes.try_reserve_exact(stated as usize)?;
        reader.take(limit as u64).read_to_end(&mut bytes)?;
    }
    if stated > limit as u64 || stated == 0 && bytes.len() == limit {
        return Err(io::Error::other(format!(
            "the file is past the limit of {} MB",
            limit >> 20
        )));
    }
    Ok(bytes)
}
