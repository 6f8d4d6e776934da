//! One line of G-code, with what it does.

use core::fmt::{self, Display};
use core::ops::{Add, Neg, Sub};

use serde::{Deserialize, Serialize};

/// One line, without its line feed. It holds nothing but G-code words: no name and no comment.
pub type Line = heapless::String<40>;

/// X, Y and Z, from the sheet's bottom left corner and its top face.
pub type Position = [Coordinate; 3];

/// A length in ten-thousandths of a millimetre. It is displayed in millimetres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Coordinate(pub i64);

/// What a line does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Moves at full speed, cutting nothing.
    Rapid,
    /// Cuts, at so many millimetres a minute.
    Feed(u32),
    /// Stands for so many milliseconds.
    Dwell(u32),
    /// Turns the beam or the spindle on.
    ToolOn,
    /// Turns it off.
    ToolOff,
    /// Sets a mode, switches the air or ends the program.
    Other,
}

/// One line of a program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Block {
    /// Its text.
    pub line: Line,
    /// What it does.
    pub action: Action,
    /// Where the tool is afterwards. An axis that has not moved yet counts as 0.
    pub position: Position,
    /// The cut that it belongs to, from 0.
    pub cut: u32,
}

impl Coordinate {
    /// So many millimetres.
    pub const fn millimetres(count: u32) -> Self {
        Self(10_000 * count as i64)
    }

    /// So many thousandths of a millimetre.
    pub const fn micrometres(count: u32) -> Self {
        Self(10 * count as i64)
    }
}

impl Add for Coordinate {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Neg for Coordinate {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.saturating_neg())
    }
}

impl Sub for Coordinate {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Display for Coordinate {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (sign, size) = (if self.0 < 0 { "-" } else { "" }, self.0.unsigned_abs());
        let (mut fraction, mut digits) = (size % 10_000, 4);
        write!(formatter, "{sign}{}", size / 10_000)?;
        if fraction == 0 {
            return Ok(());
        }
        while fraction % 10 == 0 {
            (fraction, digits) = (fraction / 10, digits - 1);
        }
        write!(formatter, ".{fraction:0digits$}")
    }
}
