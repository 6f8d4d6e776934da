//! A strict stand-in for a grbl or grblHAL motion controller. Where the two differ, it does what
//! is harder on its sender.

mod lines;

use std::collections::{BTreeMap, VecDeque};

/// The machine's own buttons, and the bytes that stand for them.
pub const FEED_HOLD: u8 = b'!';
/// It is ignored until the machine stands.
pub const CYCLE_START: u8 = b'~';
/// How long any move takes.
pub const MOVE_MILLISECONDS: u32 = 150;

const SLOWING_MILLISECONDS: u32 = 40;
const PLANNER: usize = 35;

type Point = [f64; 3];

/// What can go wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// The line is rejected, and so is every later one.
    Error,
    /// A limit switch trips. For half a second a reset is discarded.
    Alarm,
    /// The controller restarts.
    Reset,
    /// Nothing is said until the next reset.
    Silence,
    /// The line is lost, and status reports go on.
    LostLine,
    /// The line is run, and its answer is lost.
    LostAnswer,
}

/// The machine. It panics at anything that a real one would misread.
#[derive(Default)]
pub struct Grbl {
    /// What it has said and the controller has not read.
    pub output: VecDeque<u8>,
    /// Every line of G-code that has arrived.
    pub lines: Vec<String>,
    /// What goes wrong, and at which of those lines, from 1.
    pub trouble: Option<(usize, Trouble)>,
    /// Those of `$$` that are not 0, or for `$63` not 3.
    pub settings: BTreeMap<u16, f64>,
    /// Whether it leaves its delays out of `$$`, as FluidNC does.
    pub hides_delays: bool,
    /// Whether the byte that stops the tool in a hold does nothing.
    pub ignores_tool_stop: bool,
    /// In machine coordinates.
    pub position: Point,
    /// The origins of G54 and G55.
    pub origins: [Point; 2],
    /// The one in force.
    pub origin: usize,
    /// Whether an alarm keeps it from moving.
    pub is_locked: bool,
    /// The soft resets that it has carried out.
    pub resets: usize,
    /// The lines whose moves it has begun, from 1.
    pub line_reached: usize,
    /// The milliseconds for which it has moved.
    pub moved: u32,
    /// Those for which it has fed without the power that the program asked for.
    pub fed_without_power: u32,
    /// The longest that it has stood with the tool on, apart from dwells and delays.
    pub longest_burn: u32,
    state: State,
}

/// What a reset clears.
#[derive(Default)]
struct State {
    line: Vec<u8>,
    /// The lines that have not been answered. The first may have been begun.
    input: VecDeque<String>,
    is_begun: bool,
    planner: VecDeque<Move>,
    /// What is left of a dwell, a delay or the homing cycle.
    waiting: u32,
    is_homing: bool,
    /// In a hold, the time until it stands.
    hold: Option<u32>,
    /// What is left of the time in which a reset is discarded.
    critical: Option<u32>,
    is_tool_programmed: bool,
    is_tool_stopped: bool,
    has_stood: bool,
    is_feeding: bool,
    has_feed: bool,
    has_failed: bool,
    is_mute: bool,
    loses_answer: bool,
    reports: u32,
    burn: u32,
}

struct Move {
    to: Point,
    left: u32,
    is_feed: bool,
    is_jog: bool,
    line: usize,
}

impl Grbl {
    /// Whether the beam or the spindle has power. In laser mode it has none outside `G1`.
    pub fn is_tool_on(&self) -> bool {
        let state = &self.state;
        let is_feeding = state
            .planner
            .front()
            .map_or(state.is_feeding, |next| next.is_feed);
        state.is_tool_programmed && !state.is_tool_stopped && (is_feeding || !self.is_set(32))
    }

    /// Whether it is in a hold.
    pub fn is_held(&self) -> bool {
        self.state.hold.is_some()
    }

    /// The moves that it has accepted and not finished.
    pub fn moves_left(&self) -> usize {
        self.state.planner.len()
    }

    /// Whether the tool is off, and nothing is left to do.
    pub fn is_at_rest(&self) -> bool {
        !self.state.is_tool_programmed && self.moves_left() == 0 && self.state.input.is_empty()
    }

    /// Takes a byte from the controller.
    pub fn receive(&mut self, byte: u8) {
        let state = &mut self.state;
        match byte {
            0x18 if state.critical.is_some_and(|left| left > 0) => {}
            0x18 => {
                self.resets += 1;
                self.restart();
            }
            _ if state.critical.is_some() => {}
            FEED_HOLD if self.is_locked || state.is_homing => {}
            FEED_HOLD if state.planner.front().is_some_and(|next| next.is_jog) => {
                state.planner.clear()
            }
            FEED_HOLD if state.planner.is_empty() => _ = state.hold.get_or_insert(0),
            FEED_HOLD => _ = state.hold.get_or_insert(SLOWING_MILLISECONDS),
            CYCLE_START if state.hold == Some(0) => {
                (state.hold, state.is_tool_stopped, state.has_stood) = (None, false, false)
            }
            CYCLE_START => {}
            0x9e => {
                state.is_tool_stopped ^=
                    state.hold == Some(0) && state.is_tool_programmed && !self.ignores_tool_stop
            }
            b'?' if state.is_homing => {}
            b'?' => self.report(),
            b'\n' => {
                let line = String::from_utf8(std::mem::take(&mut state.line)).unwrap();
                self.take(line);
            }
            _ => {
                assert!(
                    b" -.0123456789FGHJLMPSXYZ$#=".contains(&byte) && state.line.len() < 79,
                    "byte {byte:#x} in a line"
                );
                state.line.push(byte);
            }
        }
    }

    /// Lets some time pass.
    pub fn advance(&mut self, milliseconds: u32) {
        for _ in 0..milliseconds {
            self.tick();
            self.run();
        }
    }

    /// Makes something go wrong now, or with the next line.
    pub fn strike(&mut self, trouble: Trouble) {
        match trouble {
            Trouble::Alarm => self.raise_limit_alarm(1),
            Trouble::Reset => self.restart(),
            Trouble::Silence => self.state.is_mute = true,
            _ => self.trouble = Some((self.lines.len() + 1, trouble)),
        }
    }

    fn tick(&mut self) {
        let (is_tool_on, stops_laser) = (
            self.is_tool_on(),
            self.is_set(32) && self.setting(63) % 2.0 == 1.0,
        );
        let state = &mut self.state;
        state.critical = state.critical.map(|left| left.saturating_sub(1));
        let is_moving = state.hold != Some(0) && !state.planner.is_empty();
        let is_waiting = state.hold.is_none() && state.waiting > 0;
        state.waiting -= u32::from(is_waiting);
        state.burn = if is_tool_on && !is_moving && !is_waiting {
            state.burn + 1
        } else {
            0
        };
        self.longest_burn = self.longest_burn.max(state.burn);
        self.moved += u32::from(is_moving || state.is_homing);
        if let Some(next) = state.planner.front_mut().filter(|_| is_moving) {
            for (at, to) in self.position.iter_mut().zip(next.to) {
                *at += (to - *at) / f64::from(next.left);
            }
            self.fed_without_power +=
                u32::from(next.is_feed && state.is_tool_programmed && !is_tool_on);
            (self.line_reached, next.left) = (next.line, next.left - 1);
            state.planner.pop_front_if(|next| next.left == 0);
        }
        // In laser mode it stops the beam itself, once in each hold.
        let is_standing = state.hold.is_some_and(|left| left <= 1);
        state.is_tool_stopped |=
            stops_laser && state.is_tool_programmed && is_standing && !state.has_stood;
        state.has_stood = is_standing;
        state.hold = state.hold.map(|left| left.saturating_sub(1));
    }

    fn report(&mut self) {
        let state = match (self.state.hold, self.state.planner.front()) {
            _ if self.is_locked => "Alarm",
            (Some(0), _) => "Hold:0",
            (Some(_), _) => "Hold:1",
            (None, Some(next)) if next.is_jog => "Jog",
            (None, Some(_)) => "Run",
            (None, None) => "Idle",
        };
        let accessories = match (self.state.reports % 20, self.is_tool_on()) {
            (0, true) => "|Ov:100,100,100|A:S",
            (0, false) => "|Ov:100,100,100",
            _ => "",
        };
        self.state.reports += 1;
        self.say(&format!(
            "<{state}|MPos:{}|FS:0,0{accessories}>",
            text(self.position)
        ));
    }

    fn raise_limit_alarm(&mut self, code: u16) {
        self.say(&format!("ALARM:{code}\r\n[MSG:Reset to continue]"));
        (self.state, self.is_locked) = (State::default(), true);
        self.state.critical = Some(500);
    }

    fn restart(&mut self) {
        let state = std::mem::take(&mut self.state);
        if state.is_homing || state.hold != Some(0) && !state.planner.is_empty() {
            self.is_locked = true;
            self.say("ALARM:3");
        }
        self.origin = 0;
        self.say("\r\nGrbl 1.1h ['$' for help]");
    }

    fn setting(&self, key: u16) -> f64 {
        (self.settings.get(&key).copied()).unwrap_or(if key == 63 { 3.0 } else { 0.0 })
    }

    fn is_set(&self, key: u16) -> bool {
        self.setting(key) != 0.0
    }

    fn say(&mut self, text: &str) {
        if !self.state.is_mute {
            self.output.extend(text.bytes().chain(*b"\r\n"));
        }
    }
}

fn text([x, y, z]: Point) -> String {
    format!("{x:.3},{y:.3},{z:.3}")
}
