//! The fields of a status report, such as `<Hold:0|MPos:1.000,2.000,0.000|Ov:100,100,100|A:S>`.

use offcut_core::toolpath::Position;

use super::Settings;

/// How far a hold has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pause {
    /// It ignores a cycle start, and cannot turn the tool off yet.
    Slowing,
    Standing,
    DoorClosed,
    /// The door is open, or the machine is parking or returning.
    DoorOpen,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Status {
    pub pause: Option<Pause>,
    /// From the work origin.
    pub position: Option<Position>,
    /// Only about one report in twenty says.
    pub is_tool_on: Option<bool>,
}

impl Status {
    /// `None` unless the line is a whole report.
    pub fn parse(line: &[u8], settings: &Settings) -> Option<Self> {
        let (fields, mut status) = (
            line.strip_prefix(b"<")?.strip_suffix(b">")?,
            Self::default(),
        );
        for field in fields.split(|&byte| byte == b'|') {
            let mut halves = field.splitn(2, |&byte| byte == b':');
            match (halves.next()?, halves.next().unwrap_or_default()) {
                (b"Hold", b"1") => status.pause = Some(Pause::Slowing),
                (b"Hold", _) => status.pause = Some(Pause::Standing),
                (b"Door", b"0") => status.pause = Some(Pause::DoorClosed),
                (b"Door", _) => status.pause = Some(Pause::DoorOpen),
                (b"WPos", axes) => status.position = settings.position(axes),
                (b"MPos", axes) => {
                    let from_origin =
                        |at: Position| [0, 1, 2].map(|axis| at[axis] - settings.origin[axis]);
                    status.position = settings.position(axes).map(from_origin);
                }
                // The accessories follow the overrides, unless all are off.
                (b"Ov", _) => status.is_tool_on = status.is_tool_on.or(Some(false)),
                (b"A", letters) => {
                    status.is_tool_on = Some(letters.iter().any(|letter| b"SC".contains(letter)))
                }
                _ => {}
            }
        }
        Some(status)
    }
}

#[cfg(test)]
mod tests {
    use offcut_core::toolpath::Coordinate;

    use super::*;

    #[test]
    fn a_position_is_in_millimetres_from_the_origin() {
        let mut settings = Settings::default();
        for line in [
            "$13=1",
            "[G54:-1.0000,2.0000,0.0000]",
            "[G55:9,9,9]",
            "[G92:0.5,0,0]",
            "[TLO:0.1000]",
        ] {
            settings.hear(line.as_bytes());
        }
        let status = Status::parse(
            b"<Hold:0|MPos:0.5000,2.0000,-0.9000,7.0|Ov:100,100,100|A:CF>",
            &settings,
        );
        let expected = Status {
            pause: Some(Pause::Standing),
            position: Some([254_000, 0, -254_000].map(Coordinate)),
            is_tool_on: Some(true),
        };
        assert_eq!(status, Some(expected));
    }

    #[test]
    fn the_tool_is_off_only_if_a_whole_report_says_so() {
        let is_tool_on = |line| Status::parse(line, &Settings::default())?.is_tool_on;
        assert_eq!(is_tool_on(b"<Run|Ov:100,100,100>"), Some(false));
        assert_eq!(is_tool_on(b"<Run|A:F>"), Some(false));
        assert_eq!(is_tool_on(b"<Run|Ov:100,100,100"), None);
        assert_eq!(is_tool_on(b"<Run|FS:0,1000>"), None);
    }
}
