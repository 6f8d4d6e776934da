//! Processors for which there is no vector code.

use super::Vectorised;

#[derive(Clone, Copy, Debug)]
pub(super) enum Present {}

impl Present {
    pub fn detect() -> Option<Self> {
        None
    }

    pub fn run<T: Vectorised>(self, _is_narrow: bool, _task: T) -> T::Output {
        match self {}
    }
}
