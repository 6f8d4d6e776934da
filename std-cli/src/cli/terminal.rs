//! Standard output and standard error, either of which may be closed or full.

use std::fmt::Display;
use std::io::{self, Write};

use super::transcript;
use crate::error::{Code, Diagnostic, Error, Result};

pub(super) fn print(text: impl AsRef<[u8]>) -> Result<()> {
    let mut out = io::stdout().lock();
    (out.write_all(text.as_ref()).and_then(|()| out.flush()))
        .map_err(|error| Error::other(error).within("cannot write to standard output"))
}

pub(super) fn tell(message: impl Display) {
    if transcript::add(|kept| kept.notes.push(message.to_string())) {
        return;
    }
    // There is nowhere left to report a failure.
    _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

pub(super) fn warn(message: impl Display) {
    if !transcript::add(|kept| kept.warnings.push(message.to_string())) {
        tell(format_args!("warning: {message}"));
    }
}

/// Tells a note, and warns of anything else.
pub(super) fn report(remark: &Diagnostic) {
    match remark.code {
        Code::Note => tell(remark),
        _ => warn(remark),
    }
}
