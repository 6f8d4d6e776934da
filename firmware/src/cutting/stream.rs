//! Feeds a program to grbl one line at a time, since lines in its buffer still run after an error.

use offcut_core::link::Fault;
use offcut_core::toolpath::{Line, Program};

use crate::board::{Board, Port};
use crate::grbl::{self, Response, Responses};

const SECOND: u64 = 1_000_000;
const ASK_EVERY: u64 = SECOND / 5;
/// How long grbl may say nothing, or stand idle with a line unanswered.
const PATIENCE: u64 = 3 * SECOND;
const MOST_BYTES_AT_ONCE: usize = 1024;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// Waiting to hear that the machine is idle.
    Checking,
    Ready,
    /// Waiting for the answer to a line.
    Sent,
    /// Waiting for the machine to stop. A first report may predate the last line, so it takes two.
    Draining {
        idle_reports: u8,
    },
}

pub(super) struct Stream<'m> {
    program: Program<'m>,
    responses: Responses,
    stage: Stage,
    /// The last line sent, and how many have been.
    pub line: Line,
    pub lines: u32,
    /// By the host, and as the machine reports.
    is_held: [bool; 2],
    next_question: u64,
    heard_at: u64,
    /// When the answer to the line is overdue, unless the machine is moving or paused.
    due_at: u64,
}

impl<'m> Stream<'m> {
    pub fn new(program: Program<'m>, board: &mut impl Board) -> Self {
        // What it said before now is not about this cut.
        (0..MOST_BYTES_AT_ONCE)
            .map_while(|_| board.read(Port::Motion))
            .for_each(drop);
        let now = board.microseconds();
        Self {
            program,
            responses: Responses::default(),
            stage: Stage::Checking,
            line: Line::new(),
            lines: 0,
            is_held: [false; 2],
            next_question: now,
            heard_at: now,
            due_at: now,
        }
    }

    pub fn is_held(&self) -> bool {
        self.is_held != [false; 2]
    }

    pub fn hold(&mut self, is_held: bool, board: &mut impl Board) {
        self.is_held = [is_held, false];
        board.write(
            Port::Motion,
            &[if is_held { grbl::HOLD } else { grbl::RESUME }],
        );
    }

    /// Returns how the cut has ended, once it has.
    pub fn advance(&mut self, board: &mut impl Board) -> Option<Result<(), Fault>> {
        let now = board.microseconds();
        for byte in (0..MOST_BYTES_AT_ONCE).map_while(|_| board.read(Port::Motion)) {
            if let Some(Err(fault)) = self
                .responses
                .push(byte)
                .map(|response| self.hear(response, now))
            {
                return Some(Err(fault));
            }
        }
        if self.is_held() {
            self.due_at = now + self.patience();
        }
        if now > self.heard_at + PATIENCE || self.stage == Stage::Sent && now > self.due_at {
            return Some(Err(Fault::Silence));
        }
        if self.stage == Stage::Ready && !self.is_held() {
            self.send(now, board);
        }
        if now >= self.next_question {
            self.next_question = now + ASK_EVERY;
            board.write(Port::Motion, &[grbl::ASK]);
        }
        matches!(self.stage, Stage::Draining { idle_reports: 2.. }).then_some(Ok(()))
    }

    fn send(&mut self, now: u64, board: &mut impl Board) {
        let Some(line) = self.program.next() else {
            (self.stage, self.next_question) = (Stage::Draining { idle_reports: 0 }, now);
            return;
        };
        board.write(Port::Motion, line.as_bytes());
        board.write(Port::Motion, b"\n");
        (self.stage, self.line, self.lines) = (Stage::Sent, line, self.lines + 1);
        self.due_at = now + self.patience();
    }

    /// grbl reports that it is idle during a dwell, and answers the line only after it.
    fn patience(&self) -> u64 {
        let dwell = self
            .line
            .strip_prefix("G4 P")
            .and_then(|seconds| seconds.split('.').next()?.parse::<u64>().ok());
        PATIENCE + dwell.map_or(0, |seconds| (seconds + 1) * SECOND)
    }

    fn hear(&mut self, response: Response, now: u64) -> Result<(), Fault> {
        self.heard_at = now;
        self.stage = match (response, self.stage) {
            (Response::Alarm(code), _) => return Err(Fault::Alarm(code)),
            (Response::Locked, _) => return Err(Fault::Locked),
            (Response::Error(code), _) => return Err(Fault::Error(code)),
            (Response::Idle, Stage::Checking) => Stage::Ready,
            (Response::Banner | Response::Accepted, Stage::Checking) => Stage::Checking,
            (Response::Held, Stage::Checking) if self.is_held[0] => Stage::Checking,
            (_, Stage::Checking) | (Response::Occupied, _) => return Err(Fault::Busy),
            (Response::Banner, _) => return Err(Fault::Reset),
            (Response::Accepted, Stage::Sent) => Stage::Ready,
            (Response::Accepted, _) => return Err(Fault::OutOfStep),
            (Response::Idle, Stage::Draining { idle_reports }) => Stage::Draining {
                idle_reports: idle_reports.saturating_add(1),
            },
            (_, Stage::Draining { .. }) => Stage::Draining { idle_reports: 0 },
            (_, stage) => stage,
        };
        if matches!(
            response,
            Response::Idle | Response::Running | Response::Held
        ) {
            self.is_held[1] = response == Response::Held;
        }
        if response == Response::Running {
            self.due_at = now + self.patience();
        }
        Ok(())
    }
}
