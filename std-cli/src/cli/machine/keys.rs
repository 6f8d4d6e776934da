//! Keys that are pressed while the machine moves. On Windows no second program can open the port.

use std::io::{self, IsTerminal};
use std::time::Duration;

use crossterm::event::{self, KeyCode, KeyModifiers};
use crossterm::terminal::{disable_raw_mode, enable_raw_mode};

use crate::cli::terminal::tell;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Key {
    Hold,
    Resume,
    Abort,
}

/// The terminal is raw for as long as this lives.
pub(super) struct Keys(());

impl Keys {
    /// `None` unless someone can type at this program.
    pub fn listen() -> Option<Self> {
        (io::stdin().is_terminal() && is_in_foreground() && enable_raw_mode().is_ok())
            .then_some(Self(()))
    }

    /// Waits for a key, for at most so long.
    pub fn next(&self, wait: Duration) -> io::Result<Option<Key>> {
        let event = event::poll(wait)?.then(event::read).transpose()?;
        let press = event.and_then(|event| event.as_key_press_event());
        Ok(press.and_then(|press| meaning(press.code, press.modifiers)))
    }

    /// A raw terminal does not return to the start of a line.
    pub fn tell(&self, message: &str) {
        _ = disable_raw_mode();
        tell(message);
        _ = enable_raw_mode();
    }
}

impl Drop for Keys {
    fn drop(&mut self) {
        _ = disable_raw_mode();
    }
}

fn meaning(code: KeyCode, modifiers: KeyModifiers) -> Option<Key> {
    match (code, modifiers.contains(KeyModifiers::CONTROL)) {
        (KeyCode::Char('c'), true) | (KeyCode::Esc | KeyCode::Char('a' | 'A'), false) => {
            Some(Key::Abort)
        }
        (KeyCode::Char(' ' | 'h' | 'H'), false) => Some(Key::Hold),
        (KeyCode::Char('r' | 'R'), false) => Some(Key::Resume),
        _ => None,
    }
}

/// The system suspends a program in the background that changes its terminal.
fn is_in_foreground() -> bool {
    #[cfg(unix)]
    return rustix::termios::tcgetpgrp(io::stdin()) == Ok(rustix::process::getpgrp());
    #[cfg(not(unix))]
    true
}
