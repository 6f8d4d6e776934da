//! The library's [`offcut::browser`] half, as JavaScript classes.
