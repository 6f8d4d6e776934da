//! The controller's end of the link: it lets each command through once, and answers those that mean
//! the same whatever the controller is doing.

use core::fmt::{Display, Write};
use core::task::Poll;

use offcut_core::link::{
    self, Answer, Command, Detail, FrameError, Info, Reason, Receiver, Reply, Report, Request,
    capacity,
};

use crate::board::{Board, Port};

/// A flood of bytes must not keep the controller from its machine.
const MOST_BYTES_AT_ONCE: usize = 4 * link::MAX_FRAME;
const REMEMBERED: usize = 16;

pub(crate) struct Desk<B> {
    pub board: B,
    pub report: Report,
    pub detail: Detail,
    receiver: Receiver,
    /// `None` until the first request, whose time of arrival makes it differ from boot to boot.
    ticket: Option<u32>,
    /// The request that is being answered, and whether it uses up the ticket.
    pending: (u32, bool),
    /// A request whose answer has to wait for the machine.
    deferred: Option<u32>,
    /// The last request that was passed on, and its answer.
    last: Option<(u32, Answer)>,
    /// The latest requests to stop, which have no ticket to go stale.
    stops: heapless::HistoryBuf<u32, REMEMBERED>,
    listened_at: u64,
    longest_wait: u32,
}

impl<B: Board> Desk<B> {
    pub fn new(board: B) -> Self {
        Self {
            listened_at: board.microseconds(),
            board,
            report: Report::default(),
            detail: Detail::default(),
            receiver: Receiver::default(),
            ticket: None,
            pending: (0, false),
            deferred: None,
            last: None,
            stops: heapless::HistoryBuf::new(),
            longest_wait: 0,
        }
    }

    /// Ends this poll. With nothing to do, the board may rest first.
    pub async fn pause(&mut self, is_busy: bool) {
        if !is_busy {
            self.note_wait();
            self.board.rest();
            self.listened_at = self.board.microseconds();
        }
        let mut has_paused = false;
        core::future::poll_fn(|_| {
            if core::mem::replace(&mut has_paused, true) {
                Poll::Ready(())
            } else {
                Poll::Pending
            }
        })
        .await;
    }

    fn note_wait(&mut self) {
        let now = self.board.microseconds();
        self.longest_wait = self
            .longest_wait
            .max(now.saturating_sub(self.listened_at) as u32);
        self.listened_at = now;
    }

    /// The next command that the caller must [answer](Self::answer).
    pub fn listen(&mut self) -> Option<Command> {
        self.note_wait();
        for _ in 0..MOST_BYTES_AT_ONCE {
            match self.receiver.push(self.board.read(Port::Host)?) {
                None | Some(Err(FrameError::Damaged)) => {}
                Some(Err(error)) => self.reply(0, refused(error)),
                Some(Ok(request)) => {
                    if let Some(command) = self.admit(request) {
                        return Some(command);
                    }
                }
            }
        }
        None
    }

    fn admit(
        &mut self,
        Request {
            id,
            ticket,
            command,
        }: Request,
    ) -> Option<Command> {
        let current = *self
            .ticket
            .get_or_insert((self.board.microseconds() as u32).wrapping_mul(0x9e37_79b9));
        let answer = match (&command, &self.last) {
            (Command::Info, _) => Answer::Info(self.info()),
            (Command::Status, _) => Answer::Status(self.report.clone().without_detail()),
            (Command::Detail, _) => Answer::Detail(self.report.clone(), self.detail),
            _ if self.deferred == Some(id) => return None,
            (_, Some((last, answer))) if *last == id => answer.clone(),
            _ if command.needs_ticket() && ticket != current => Answer::Stale,
            (Command::Abort | Command::Hold, _) if self.stops.contains(&id) => Answer::Done,
            _ => {
                if matches!(command, Command::Abort | Command::Hold) {
                    self.stops.write(id);
                }
                // A stop also voids any start that is still on its way.
                self.pending = (id, !matches!(command, Command::Fetch(_)));
                return Some(command);
            }
        };
        self.reply(id, answer);
        None
    }

    pub fn answer(&mut self, answer: Answer) {
        let (id, uses_ticket) = self.pending;
        self.ticket = self
            .ticket
            .map(|ticket| ticket.wrapping_add(uses_ticket.into()));
        self.last = Some((id, answer.clone()));
        self.reply(id, answer);
    }

    /// Leaves the last command to [`Self::answer_deferred`]. Others are answered meanwhile.
    pub fn defer(&mut self) {
        self.deferred = Some(self.pending.0);
    }

    pub fn has_deferred(&self) -> bool {
        self.deferred.is_some()
    }

    /// Does nothing if the command has been answered.
    pub fn answer_deferred(&mut self, answer: Answer) {
        if let Some(id) = self.deferred.take() {
            self.pending = (id, true);
            self.answer(answer);
        }
    }

    /// Starts afresh with another plan. The machine stays where it is.
    pub fn forget_plan(&mut self) {
        let position = self.detail.position;
        (self.report, self.detail) = Default::default();
        self.detail.position = position;
    }

    fn reply(&mut self, id: u32, answer: Answer) {
        self.board.write(
            Port::Host,
            &link::encode(&Reply {
                id,
                ticket: self.ticket.unwrap_or(0),
                answer,
            }),
        );
    }

    fn info(&self) -> Info {
        Info {
            version: env!("CARGO_PKG_VERSION").try_into().unwrap_or_default(),
            table: self.board.table(),
            rows: [capacity::STOCK, capacity::PARTS, capacity::DEFECTS].map(|rows| rows as u32),
            copies: [capacity::COPIES, capacity::MPGA_COPIES].map(|copies| copies as u32),
            stack: self.board.stack(),
            longest_wait_microseconds: self.longest_wait,
        }
    }
}

fn reason(why: impl Display) -> Reason {
    let mut reason = Reason::new();
    // One that is too long is cut short.
    _ = write!(reason, "{why}");
    reason
}

pub(crate) fn refused(why: impl Display) -> Answer {
    Answer::Refused(reason(why))
}

pub(crate) fn invalid(why: impl Display) -> Answer {
    Answer::Invalid(reason(why))
}
