//! One look at the host, the machine and the clock.

use offcut_core::link::{Activity, Answer, Command, Fault};

use super::hold::Wish;
use super::{MILLISECOND, MOST_BYTES_AT_ONCE, Motion, Phase, SECOND};
use crate::board::{Board, Port};
use crate::desk::refused;
use crate::grbl::{self, Pause, Response, Status};

/// How soon a question follows the last: while the machine moves, and while it stands.
const ASK_MOVING: u64 = 100 * MILLISECOND;
const ASK_STANDING: u64 = 20 * MILLISECOND;
/// How long grbl may say nothing, or stand with a line unanswered: with the beam off, and on.
const PATIENCE: u64 = 3 * SECOND;
const BEAM_PATIENCE: u64 = SECOND;
/// The longest delay after a spindle command. FluidNC does not list its own.
const SPINDLE_DELAY: u64 = 20 * SECOND;
/// grbl says nothing while it homes.
const HOMING: u64 = 180 * SECOND;
/// A host waits 6 s for an answer, and nothing may start once it has given up.
const CHECKING: u64 = 4500 * MILLISECOND;

impl<B: Board> Motion<'_, '_, B> {
    /// The host comes first, so that no line follows an order to stop.
    pub(super) fn watch(&mut self) -> Result<(), Fault> {
        self.obey()?;
        let (now, mut has_report) = (self.desk.board.microseconds(), false);
        for _ in 0..MOST_BYTES_AT_ONCE {
            let Some(byte) = self.desk.board.read(Port::Motion) else {
                break;
            };
            if self.responses.gather(byte) {
                has_report |= self.hear(now)?;
            }
        }
        if has_report {
            self.follow();
        }
        if self.phase != Phase::Resetting {
            self.check_time(now)?;
        }
        let is_moving = matches!(self.state, Some(Response::Running | Response::Occupied));
        let interval = if is_moving || self.is_asking {
            ASK_MOVING
        } else {
            ASK_STANDING
        };
        if now >= self.asked_at + interval {
            (self.asked_at, self.is_asking) = (now, true);
            self.write(&[grbl::ASK]);
        }
        let is_held = self.phase == Phase::Running && self.hold.is_held();
        self.desk.report.activity = if is_held {
            Activity::Held
        } else {
            self.activity
        };
        Ok(())
    }

    /// An abort is left unanswered until the machine has been reset.
    fn obey(&mut self) -> Result<(), Fault> {
        let byte = match (self.desk.listen(), self.phase) {
            (None, _) => return Ok(()),
            (Some(Command::Abort | Command::Hold), _) if self.is_stopping => Ok(None),
            (Some(Command::Resume), _) if self.hold.pause == Some(Pause::DoorOpen) => {
                Err("the machine's door is open")
            }
            (Some(Command::Resume), Phase::Running) => Ok(self.hold.ask(Wish::Resume)),
            (Some(Command::Hold), Phase::Running) => Ok(self.hold.ask(Wish::Hold)),
            // Homing and jogging have no pause.
            (Some(Command::Abort | Command::Hold), _) => {
                self.owes_abort = true;
                return Err(Fault::Aborted);
            }
            _ if self.activity == Activity::Cutting => Err("the controller is cutting"),
            _ => Err("the controller is moving the machine"),
        };
        if let Ok(Some(byte)) = byte {
            self.write(&[byte]);
            self.asked_at = 0;
        }
        self.desk
            .answer(byte.map_or_else(refused, |_| Answer::Done));
        Ok(())
    }

    /// Takes the line that has just ended, and says whether it was a status report.
    fn hear(&mut self, now: u64) -> Result<bool, Fault> {
        let Some(response) = self.responses.response() else {
            if !self.has_settings {
                self.settings.hear(self.responses.line());
            }
            return Ok(false);
        };
        self.heard_at = now;
        match (response, self.phase) {
            (Response::Banner, Phase::Resetting) => (self.has_restarted, self.state) = (true, None),
            (Response::Alarm(_) | Response::Error(_) | Response::Accepted, Phase::Resetting) => {}
            (Response::Banner | Response::Accepted, Phase::Waking) => {}
            (Response::Alarm(code), _) => return Err(Fault::Alarm(code)),
            (Response::Error(code), _) => return Err(Fault::Error(code)),
            (Response::Banner, _) => return Err(Fault::Reset),
            (Response::Accepted, _) => {
                self.unanswered = self.unanswered.checked_sub(1).ok_or(Fault::OutOfStep)?;
                (self.active_at, self.idle_reports, self.dwell_milliseconds) = (now, 0, 0);
            }
            (Response::Idle, _)
            | (_, Phase::Resetting)
            | (Response::Locked | Response::Running, Phase::Unlocking)
            | (Response::Occupied, Phase::Unlocking | Phase::Commanding)
            | (Response::Running | Response::Held, Phase::Running) => {
                return self.hear_report(response, now).map(|()| true);
            }
            (Response::Locked, _) => return Err(Fault::Locked),
            _ => return Err(Fault::Busy),
        }
        Ok(false)
    }

    fn hear_report(&mut self, state: Response, now: u64) -> Result<(), Fault> {
        (self.state, self.is_asking) = (Some(state), false);
        self.idle_reports = match state {
            Response::Idle if self.phase != Phase::Resetting => self.idle_reports.saturating_add(1),
            _ => 0,
        };
        if !matches!(state, Response::Idle | Response::Locked) {
            self.active_at = now;
        }
        let Some(status) = Status::parse(self.responses.line(), &self.settings) else {
            return Ok(());
        };
        if self.has_settings {
            self.desk.detail.position = status.position;
        }
        if self.phase == Phase::Running
            && let Some(byte) = self
                .hold
                .hear(&status, self.is_beam_on, &self.settings, now)?
        {
            self.write(&[byte]);
        }
        Ok(())
    }

    fn follow(&mut self) {
        let (position, is_idle) = (self.position(), self.is_idle());
        let Some(follower) = &mut self.follower else {
            return;
        };
        if is_idle {
            follower.reach(self.accepted);
        } else if let Some(position) = position {
            follower.find(position, self.sent);
        }
        if let Some(block) = &follower.block {
            (self.desk.report.line, self.desk.detail.cut) = (follower.line, block.cut);
        }
    }

    /// A machine that stands with a line unanswered is in a delay, or has lost the line or its
    /// answer. An empty line tells which: after a delay come two answers, and otherwise one at once.
    fn check_time(&mut self, now: u64) -> Result<(), Fault> {
        let delays = self.settings.on_delay_milliseconds + self.settings.off_delay_milliseconds;
        let (patience, until_probe) = match self.phase {
            Phase::Unlocking => (HOMING, HOMING),
            _ if self.is_beam_on => (BEAM_PATIENCE, BEAM_PATIENCE / 2),
            _ => (PATIENCE, PATIENCE + u64::from(delays) * MILLISECOND),
        };
        let standing =
            (now - self.active_at).saturating_sub(u64::from(self.dwell_milliseconds) * MILLISECOND);
        let is_overdue = match (self.unanswered, self.has_probed) {
            (1, false) if standing > until_probe => {
                self.write(b"\n");
                (self.unanswered, self.has_probed) = (2, true);
                false
            }
            (1, true) => standing > BEAM_PATIENCE / 2,
            (2, _) => standing > until_probe + PATIENCE + SPINDLE_DELAY,
            _ => false,
        };
        let is_too_late = self.desk.has_deferred() && now > self.started_at + CHECKING;
        match is_overdue || is_too_late || now > self.heard_at + patience {
            true => Err(Fault::Silence),
            false => Ok(()),
        }
    }
}
