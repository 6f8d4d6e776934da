//! The one error type.

use std::fmt::Display;

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A job, a file or an option is wrong, ambiguous or past a limit.
    Input,
    /// A plan breaks a rule.
    InvalidPlan,
    /// Anything else, such as a full disk.
    Other,
}

/// What went wrong, in words for the user.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    cell: Option<(u32, usize)>,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line and the column of a list's cell that is at fault. Both count from 1, as in the
    /// message.
    pub fn cell(&self) -> Option<(u32, usize)> {
        self.cell
    }

    pub(crate) fn at_cell(self, line: u32, column: usize) -> Self {
        let cell = Some((line, column));
        Self { cell, ..self }
    }

    pub(crate) fn input(message: impl Display) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn invalid_plan(message: impl Display) -> Self {
        Self::new(ErrorKind::InvalidPlan, message)
    }

    pub(crate) fn other(message: impl Display) -> Self {
        Self::new(ErrorKind::Other, message)
    }

    /// Puts a file's name, or another place, before the message.
    pub(crate) fn within(self, place: impl Display) -> Self {
        let message = format!("{place}: {}", self.message);
        Self { message, ..self }
    }

    fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self {
            kind,
            message: message.to_string(),
            cell: None,
        }
    }
}
