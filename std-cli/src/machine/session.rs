//! What a host does with a controller, in the link's commands.

use offcut_core::Placement;
use offcut_core::link::{Answer, CHUNK, Chunk, Command, Heading, Info, Report};

use super::port::Port;
use crate::error::{Error, Result};
use crate::grid::Grid;
use crate::output::scale_of;
use crate::wording::one_line;

pub(crate) struct Session {
    port: Port,
    /// From the reply to this session's last action, so that another program's action in between
    /// makes the next one fail.
    ticket: Option<u32>,
}

impl Session {
    pub fn open(port: &str) -> Result<Self> {
        Ok(Self {
            port: Port::open(port)?,
            ticket: None,
        })
    }

    fn ask(&mut self, command: Command) -> Result<Answer> {
        let is_action = command.needs_ticket();
        if is_action && self.ticket.is_none() {
            self.ticket = Some(self.port.exchange(0, Command::Status)?.ticket);
        }
        let reply = self.port.exchange(self.ticket.unwrap_or(0), command)?;
        self.ticket = if is_action {
            Some(reply.ticket)
        } else {
            self.ticket
        };
        match reply.answer {
            Answer::Invalid(reason) => Err(Error::input(one_line(&reason))),
            Answer::Refused(reason) => Err(Error::other(one_line(&reason))),
            Answer::Stale => Err(Error::other(
                "the controller restarted, or took another program's command; see `status`, and try again",
            )),
            answer => Ok(answer),
        }
    }

    pub fn order(&mut self, command: Command) -> Result<()> {
        match self.ask(command)? {
            Answer::Done => Ok(()),
            _ => Err(unexpected()),
        }
    }

    pub fn info(&mut self) -> Result<Info> {
        match self.ask(Command::Info)? {
            Answer::Info(info) => Ok(info),
            _ => Err(unexpected()),
        }
    }

    pub fn status(&mut self) -> Result<Report> {
        match self.ask(Command::Status)? {
            Answer::Status(report) => Ok(report),
            _ => Err(unexpected()),
        }
    }

    pub fn send_job(&mut self, grid: &Grid) -> Result<()> {
        let job = grid.job();
        self.order(Command::Begin(Heading {
            objective: job.objective,
            cutting: job.cutting,
            kerf: job.kerf,
            trim: job.trim,
            scale: scale_of(grid)?,
            rows: [job.stock.len(), job.parts.len(), job.defects.len()].map(|rows| rows as u32),
            copies: job.copies() as u32,
        }))?;
        self.send_rows(job.stock, Command::Stock)?;
        self.send_rows(job.parts, Command::Parts)?;
        self.send_rows(job.defects, Command::Defects)
    }

    /// The controller verifies it.
    pub fn send_plan(&mut self, placements: &[Placement]) -> Result<()> {
        self.send_rows(placements, Command::Placements)?;
        self.order(Command::Adopt)
    }

    fn send_rows<T: Copy>(&mut self, rows: &[T], command: fn(Chunk<T>) -> Command) -> Result<()> {
        rows.chunks(CHUNK)
            .try_for_each(|rows| self.order(command(rows.iter().copied().collect())))
    }

    pub fn fetch(&mut self, count: u32) -> Result<Vec<Placement>> {
        let mut placements = Vec::new();
        while placements.len() < count as usize {
            match self.ask(Command::Fetch(placements.len() as u32))? {
                Answer::Placements(rows) if !rows.is_empty() => placements.extend(rows),
                _ => return Err(unexpected()),
            }
        }
        Ok(placements)
    }
}

fn unexpected() -> Error {
    Error::other("the controller's answer does not fit the question")
}
