//! A strict stand-in for a grbl motion controller.

use std::collections::VecDeque;

const BANNER: &str = "\r\nGrbl 1.1h ['$' for help]\r\n";
const PLANNER: usize = 15;

/// What goes wrong when a line arrives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// It is rejected, and as in grblHAL so is every later one.
    Error,
    /// A limit switch trips.
    Alarm,
    /// The controller restarts.
    Reset,
    /// Nothing is said from then on.
    Silence,
    /// The line is lost, and status reports go on.
    LostLine,
}

/// The machine. It panics at anything that a real one would reject or misread.
#[derive(Default)]
pub struct Grbl {
    /// What it has said and the controller has not read.
    pub output: VecDeque<u8>,
    /// Every line that has arrived.
    pub lines: Vec<String>,
    /// What goes wrong, and at which line, from 1.
    pub trouble: Option<(usize, Trouble)>,
    /// The moves that it has accepted and not made.
    pub moves_left: usize,
    /// Whether the beam or the spindle is on.
    pub is_tool_on: bool,
    /// Whether it is paused.
    pub is_held: bool,
    /// Whether an alarm keeps it from moving.
    pub is_locked: bool,
    /// The soft resets that it has been sent.
    pub resets: usize,
    line: Vec<u8>,
    owes_answer: bool,
    has_feed: bool,
    has_failed: bool,
    is_mute: bool,
}

impl Grbl {
    /// Takes a byte from the controller.
    pub fn receive(&mut self, byte: u8) {
        match byte {
            0x18 => {
                self.resets += 1;
                self.restart();
            }
            b'!' => self.is_held = true,
            b'~' => self.is_held = false,
            b'?' => {
                let states = [
                    (self.is_locked, "Alarm"),
                    (self.is_held, "Hold:0"),
                    (self.moves_left > 0, "Run"),
                ];
                let state = states
                    .into_iter()
                    .find(|state| state.0)
                    .map_or("Idle", |state| state.1);
                self.say(&format!("<{state}|MPos:0.000,0.000,0.000|FS:0,0>\r\n"));
            }
            b'\n' => {
                let line = String::from_utf8(std::mem::take(&mut self.line)).unwrap();
                self.run(line);
            }
            _ => {
                assert!(
                    b" -.0123456789FGMPSXYZ".contains(&byte) && self.line.len() < 79,
                    "byte {byte:#x} in a line"
                );
                self.line.push(byte);
            }
        }
    }

    /// Makes one move.
    pub fn advance(&mut self) {
        self.moves_left = self.moves_left.saturating_sub(usize::from(!self.is_held));
        self.answer();
    }

    fn run(&mut self, line: String) {
        assert!(
            !self.owes_answer,
            "`{line}` was sent before the last line was answered"
        );
        assert!(
            !self.has_failed && !self.is_locked,
            "`{line}` was sent after a fault"
        );
        self.lines.push(line.clone());
        if let Some((_, trouble)) = self
            .trouble
            .take_if(|trouble| trouble.0 == self.lines.len())
        {
            match trouble {
                Trouble::Error => self.say("error:20\r\n"),
                Trouble::Alarm => self.say("ALARM:1\r\n[MSG:Reset to continue]\r\n"),
                Trouble::Reset => self.restart(),
                Trouble::Silence => self.is_mute = true,
                Trouble::LostLine => {}
            }
            (self.has_failed, self.is_locked) = (true, trouble == Trouble::Alarm);
            return;
        }
        for word in line.split(' ') {
            let (letter, number) = word.split_at(1);
            assert!(number.parse::<f64>().is_ok(), "`{word}` in `{line}`");
            assert!(
                !"GM".contains(letter)
                    || [
                        "G0", "G1", "G4", "G17", "G21", "G90", "G94", "M2", "M3", "M5"
                    ]
                    .contains(&word),
                "{word}"
            );
            self.has_feed |= letter == "F";
            self.is_tool_on = word == "M3" || self.is_tool_on && word != "M5";
        }
        assert!(
            self.has_feed || !line.starts_with("G1 "),
            "`{line}` has no feed rate"
        );
        self.moves_left += usize::from(line.contains(['X', 'Y', 'Z']));
        self.owes_answer = true;
        self.answer();
    }

    fn answer(&mut self) {
        if self.moves_left < PLANNER && std::mem::take(&mut self.owes_answer) {
            self.say(if self.lines.len().is_multiple_of(7) {
                "[MSG:ok]\r\nok\r\n"
            } else {
                "ok\r\n"
            });
        }
    }

    fn restart(&mut self) {
        let Self {
            output,
            lines,
            trouble,
            resets,
            is_locked,
            ..
        } = std::mem::take(self);
        *self = Self {
            output,
            lines,
            trouble,
            resets,
            is_locked,
            ..Self::default()
        };
        self.say(BANNER);
    }

    fn say(&mut self, text: &str) {
        if !self.is_mute {
            self.output.extend(text.bytes());
        }
    }
}
