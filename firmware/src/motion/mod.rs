//! The conversation with grbl during one cut or operation.
//!
//! One line is sent at a time, since lines in grbl's buffer still run after an error. Every wait
//! listens to the host and watches the machine, and ends with a [`Fault`] if either calls for it.

mod follower;
mod hold;
mod watch;

use core::fmt::{Arguments, Write};

use offcut_core::link::{Activity, Answer, Fault};
use offcut_core::toolpath::{Coordinate, Position};

use crate::board::{Board, Port};
use crate::desk::Desk;
use crate::grbl::{self, Response, Responses, Settings};
pub(crate) use follower::Follower;
use hold::Hold;

const MILLISECOND: u64 = 1000;
const SECOND: u64 = 1000 * MILLISECOND;
const MOST_BYTES_AT_ONCE: usize = 1024;
/// After a limit alarm grbl discards a reset for half a second.
const RESET_EVERY: u64 = 600 * MILLISECOND;
const RESETS: u32 = 3;

/// Why a cut or an operation did not finish.
pub(crate) enum Failure {
    /// Nothing has moved, and this is the host's answer.
    Refusal(Answer),
    Fault(Fault),
}

impl From<Answer> for Failure {
    fn from(answer: Answer) -> Self {
        Self::Refusal(answer)
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// What is expected of the machine.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Phase {
    /// To say that it is idle.
    Waking,
    /// To take commands that cannot be paused.
    Commanding,
    /// The same, in or after an alarm.
    Unlocking,
    Running,
    /// Nothing but to restart.
    Resetting,
}

pub(crate) struct Motion<'d, 'm, B> {
    pub desk: &'d mut Desk<B>,
    pub phase: Phase,
    pub settings: Settings,
    pub follower: Option<Follower<'m>>,
    /// The lines of the program that have been sent, and those that have been accepted.
    pub sent: u32,
    pub accepted: u32,
    /// From the line that turns a beam on until the one that turns it off is accepted.
    pub is_beam_on: bool,
    /// How long the unanswered line keeps the machine standing.
    pub dwell_milliseconds: u32,
    activity: Activity,
    responses: Responses,
    hold: Hold,
    /// Whether `settings` are those of this machine, so that its positions can be read.
    has_settings: bool,
    unanswered: u8,
    has_probed: bool,
    owes_abort: bool,
    is_stopping: bool,
    has_restarted: bool,
    /// The last report, and how many in a row have said that the machine is idle.
    state: Option<Response>,
    idle_reports: u8,
    is_asking: bool,
    started_at: u64,
    asked_at: u64,
    heard_at: u64,
    /// When it last moved, was held, or was sent or answered a line.
    active_at: u64,
}

impl<'d, B: Board> Motion<'d, '_, B> {
    /// The command that this serves waits for its answer until [`Self::start`] or [`Self::finish`].
    pub fn new(desk: &'d mut Desk<B>, activity: Activity) -> Self {
        desk.defer();
        desk.report.activity = activity;
        // What it said before now is of no concern.
        (0..MOST_BYTES_AT_ONCE)
            .map_while(|_| desk.board.read(Port::Motion))
            .for_each(drop);
        let now = desk.board.microseconds();
        Self {
            desk,
            phase: Phase::Waking,
            settings: Settings::default(),
            follower: None,
            sent: 0,
            accepted: 0,
            is_beam_on: false,
            dwell_milliseconds: 0,
            activity,
            responses: Responses::default(),
            hold: Hold::default(),
            has_settings: false,
            unanswered: 0,
            has_probed: false,
            owes_abort: false,
            is_stopping: false,
            has_restarted: false,
            state: None,
            idle_reports: 0,
            is_asking: false,
            started_at: now,
            asked_at: 0,
            heard_at: now,
            active_at: now,
        }
    }

    /// Waits to hear that the machine is idle, and reads its settings and its origin.
    pub async fn prepare(&mut self) -> Result<(), Fault> {
        self.wait_until_idle().await?;
        (self.phase, self.has_settings) = (Phase::Commanding, false);
        self.send("$$").await?;
        self.send("$#").await?;
        self.has_settings = true;
        Ok(())
    }

    /// Tells the host that its command has begun.
    pub fn start(&mut self, phase: Phase) {
        self.phase = phase;
        self.desk.answer_deferred(Answer::Done);
    }

    /// Sends a line, and waits until it is accepted.
    pub async fn send(&mut self, line: &str) -> Result<(), Fault> {
        self.write(line.as_bytes());
        self.write(b"\n");
        (self.unanswered, self.has_probed) = (1, false);
        self.active_at = self.desk.board.microseconds();
        self.wait(|motion| motion.unanswered == 0).await
    }

    /// Waits until the machine has run all that it has accepted.
    pub async fn wait_until_idle(&mut self) -> Result<(), Fault> {
        self.wait(|motion| motion.is_idle() && !motion.hold.is_held())
            .await
    }

    /// Selects millimetres from the work origin, and raises the tool if it is below a height.
    pub async fn rise_to(&mut self, height: Option<Coordinate>) -> Result<(), Fault> {
        self.send("G21 G54 G90").await?;
        self.wait_until_idle().await?;
        let is_below = |height: &Coordinate| self.position().is_none_or(|at| at[2] < *height);
        match height.filter(is_below) {
            Some(height) => self.send(&line(format_args!("G0 Z{height}"))).await,
            None => Ok(()),
        }
    }

    /// Resets grbl, and waits until it has restarted and said where it is. Only a reset turns the
    /// tool off for certain: after an error grblHAL rejects even `M5`.
    pub async fn reset(&mut self) -> Result<(), Fault> {
        (self.phase, self.has_restarted) = (Phase::Resetting, false);
        let is_back = |motion: &Self| motion.has_restarted && motion.state.is_some();
        for _ in 0..RESETS {
            self.write(&[grbl::RESET]);
            if core::mem::take(&mut self.owes_abort) {
                self.desk.answer(Answer::Done);
            }
            let end = self.desk.board.microseconds() + RESET_EVERY;
            self.wait(|motion| is_back(motion) || motion.desk.board.microseconds() > end)
                .await?;
            if is_back(self) {
                return Ok(());
            }
        }
        Err(Fault::Silence)
    }

    /// Stops the machine after a fault, and answers the host if it still waits.
    pub async fn finish(&mut self, ending: Result<(), Failure>) -> Option<Fault> {
        let (answer, fault) = match ending {
            Ok(()) => (Answer::Done, None),
            Err(Failure::Refusal(answer)) => (answer, None),
            Err(Failure::Fault(fault)) => (Answer::Done, Some(fault)),
        };
        // After a power cut its position means nothing.
        self.has_settings &= fault != Some(Fault::Reset);
        self.is_stopping = fault.is_some();
        if self.is_stopping {
            // The first fault is the one to report.
            _ = self.reset().await;
        }
        self.desk.report.activity = Activity::Idle;
        self.desk.answer_deferred(answer);
        fault
    }

    fn position(&self) -> Option<Position> {
        self.desk.detail.position.filter(|_| self.has_settings)
    }

    /// A first report may predate the start of the last move, so it takes two.
    fn is_idle(&self) -> bool {
        self.idle_reports >= 2
    }

    fn write(&mut self, bytes: &[u8]) {
        self.desk.board.write(Port::Motion, bytes);
    }

    async fn wait(&mut self, is_over: impl Fn(&Self) -> bool) -> Result<(), Fault> {
        while !is_over(self) {
            self.desk.pause(false).await;
            self.watch()?;
        }
        Ok(())
    }
}

/// A line for grbl. Numbers within the table's limits keep it short enough.
pub(crate) fn line(words: Arguments) -> heapless::String<79> {
    let mut line = heapless::String::new();
    line.write_fmt(words).expect("a line that fits");
    line
}
