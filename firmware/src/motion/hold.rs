//! Holds, whether the host or the machine's own buttons start and end them.
//!
//! Only the machine's reports say whether it is held. What the host asks for is kept just until a
//! report shows that it has happened.

use offcut_core::link::Fault;

use super::{MILLISECOND, SECOND};
use crate::grbl::{self, Pause, Settings, Status};

/// So many reports may predate a byte that was sent.
const STALE_REPORTS: u8 = 2;
/// How long reports may show the beam on in a hold. It allows for several tries.
const BURNING: u64 = 2 * SECOND;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wish {
    Hold,
    Resume,
}

#[derive(Default)]
pub(super) struct Hold {
    wish: Option<Wish>,
    /// From the last report.
    pub pause: Option<Pause>,
    /// After a cycle start the machine reports a hold until its tool is on, and ignores another.
    is_resuming: bool,
    /// Reports that have yet to pass before a wish, or the beam, is judged by one.
    wish_reports: u8,
    beam_reports: u8,
    burning_since: Option<u64>,
}

impl Hold {
    pub fn is_held(&self) -> bool {
        (self.wish).map_or(self.pause.is_some(), |wish| wish == Wish::Hold)
    }

    /// Returns a byte to send at once.
    pub fn ask(&mut self, wish: Wish) -> Option<u8> {
        (self.wish, self.wish_reports) = (Some(wish), STALE_REPORTS);
        (wish == Wish::Hold).then_some(grbl::HOLD)
    }

    /// Takes a report, and returns a byte to send at once.
    pub fn hear(
        &mut self,
        status: &Status,
        is_beam_on: bool,
        settings: &Settings,
        now: u64,
    ) -> Result<Option<u8>, Fault> {
        let has_just_stopped = core::mem::replace(&mut self.pause, status.pause) != status.pause;
        let is_standing = is_beam_on && status.pause.is_some_and(|pause| pause != Pause::Slowing);
        if !is_standing || status.is_tool_on == Some(false) {
            self.burning_since = None;
        } else if status.is_tool_on == Some(true) {
            let allowed = BURNING + u64::from(settings.on_delay_milliseconds) * MILLISECOND;
            if now > *self.burning_since.get_or_insert(now) + allowed {
                return Err(Fault::BeamStayedOn);
            }
        }
        let is_burning = is_beam_on && self.finds_beam_on(status, has_just_stopped, settings);
        Ok(self
            .grant_wish()
            .or(is_burning.then_some(grbl::TOGGLE_TOOL)))
    }

    fn grant_wish(&mut self) -> Option<u8> {
        self.is_resuming &= self.pause.is_some();
        match (self.wish?, self.pause) {
            (_, None) if self.wish_reports > 0 => self.wish_reports -= 1,
            (Wish::Hold, None) => return self.ask(Wish::Hold),
            (Wish::Hold, _) if self.is_resuming => {}
            (Wish::Resume, Some(Pause::Slowing)) => {}
            // It is sent once: a second could end a hold that the operator has made since.
            (Wish::Resume, Some(Pause::Standing | Pause::DoorClosed)) => {
                (self.wish, self.is_resuming) = (None, true);
                return Some(grbl::RESUME);
            }
            _ => self.wish = None,
        }
        None
    }

    /// The byte that turns a beam off also turns it on. So it is sent blindly only where the
    /// settings say that the machine leaves the beam on, and after that only as reports show it.
    fn finds_beam_on(
        &mut self,
        status: &Status,
        has_just_stopped: bool,
        settings: &Settings,
    ) -> bool {
        let is_on = match status.is_tool_on {
            _ if status.pause != Some(Pause::Standing) => false,
            is_on if has_just_stopped => is_on != Some(false) && !settings.stops_beam_in_hold(),
            is_on => is_on == Some(true) && self.beam_reports == 0,
        };
        self.beam_reports = match is_on || has_just_stopped {
            true => STALE_REPORTS,
            false => self.beam_reports.saturating_sub(1),
        };
        is_on
    }
}

#[cfg(test)]
mod tests {
    use super::Pause::*;
    use super::*;

    /// What is sent after each report, with a spindle.
    fn sent<const N: usize>(hold: &mut Hold, pauses: [Option<Pause>; N]) -> [Option<u8>; N] {
        pauses.map(|pause| {
            let status = Status {
                pause,
                ..Status::default()
            };
            hold.hear(&status, false, &Settings::default(), 0).unwrap()
        })
    }

    #[test]
    fn closing_a_door_starts_nothing_until_the_next_resume() {
        let hold = &mut Hold::default();
        hold.ask(Wish::Resume);
        assert_eq!(sent(hold, [Some(DoorOpen), Some(DoorClosed)]), [None; 2]);
        hold.ask(Wish::Resume);
        assert_eq!(
            sent(hold, [Some(DoorClosed); 2]),
            [Some(grbl::RESUME), None]
        );
    }

    #[test]
    fn a_hold_that_the_machine_ignores_while_it_resumes_is_sent_again() {
        let hold = &mut Hold::default();
        hold.ask(Wish::Resume);
        sent(hold, [Some(Standing)]);
        assert_eq!(hold.ask(Wish::Hold), Some(grbl::HOLD));
        assert_eq!(
            sent(hold, [Some(Standing), None, None, None]),
            [None, None, None, Some(grbl::HOLD)]
        );
        assert!(hold.is_held());
    }
}
