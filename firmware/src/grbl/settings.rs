//! What the answers to `$$` and `$#` say about the machine.

use offcut_core::toolpath::{Coordinate, Position};

use super::{number, position};

/// A setting that is not listed counts as off.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    reports_inches: bool,
    pub has_soft_limits: bool,
    pub has_hard_limits: bool,
    pub has_homing: bool,
    /// Whether homing makes the place that it pulls off to the machine's zero.
    pub homes_to_zero: bool,
    pub pull_off: Coordinate,
    pub is_laser_mode: bool,
    /// grblHAL's `$63`, whose defaults are grbl's ways.
    keeps_laser_on_in_hold: bool,
    pub resumes_with_tool_off: bool,
    pub travel: Position,
    pub on_delay_milliseconds: u32,
    pub off_delay_milliseconds: u32,
    /// The work origin in machine coordinates.
    pub origin: Position,
}

impl Settings {
    /// Takes any line. Those of `$$` must come before those of `$#`.
    pub fn hear(&mut self, line: &[u8]) {
        if let Some((key, value)) = setting(line) {
            self.set(key, value);
        } else if let Some((name, axes)) = line.split_first_chunk::<5>() {
            // grbl gives the tool's length for Z alone.
            let length =
                || number(axes).map(|z| [0, 0, z].map(|axis| self.millimetres(Coordinate(axis))));
            let (base, offset) = match name {
                b"[G54:" => (Position::default(), self.position(axes)),
                b"[G92:" => (self.origin, self.position(axes)),
                b"[TLO:" => (self.origin, self.position(axes).or_else(length)),
                _ => return,
            };
            self.origin = [0, 1, 2].map(|axis| base[axis] + offset.unwrap_or_default()[axis]);
        }
    }

    fn set(&mut self, key: i64, value: i64) {
        let bit = |index: u32| (value / 10_000) >> index & 1 == 1;
        let milliseconds = (value / 10).clamp(0, 60_000) as u32;
        match key {
            13 => self.reports_inches = bit(0),
            20 => self.has_soft_limits = bit(0),
            21 => self.has_hard_limits = bit(0),
            22 => (self.has_homing, self.homes_to_zero) = (bit(0), bit(3)),
            27 => self.pull_off = Coordinate(value),
            32 => self.is_laser_mode = bit(0),
            63 => (self.keeps_laser_on_in_hold, self.resumes_with_tool_off) = (!bit(0), !bit(1)),
            130..=132 => self.travel[key as usize - 130] = Coordinate(value.abs()),
            394 => self.on_delay_milliseconds = milliseconds,
            539 => self.off_delay_milliseconds = milliseconds,
            _ => {}
        }
    }

    /// Whether the machine itself turns a beam off in a hold.
    pub fn stops_beam_in_hold(&self) -> bool {
        self.is_laser_mode && !self.keeps_laser_on_in_hold
    }

    pub(super) fn position(&self, text: &[u8]) -> Option<Position> {
        Some(position(text)?.map(|axis| self.millimetres(axis)))
    }

    fn millimetres(&self, reported: Coordinate) -> Coordinate {
        match self.reports_inches {
            true => Coordinate(reported.0 * 254 / 10),
            false => reported,
        }
    }
}

/// The key of a line such as `$130=200.000`, and its value in ten-thousandths.
fn setting(line: &[u8]) -> Option<(i64, i64)> {
    let mut halves = line.strip_prefix(b"$")?.split(|&byte| byte == b'=');
    Some((number(halves.next()?)? / 10_000, number(halves.next()?)?))
}
