//! The library's half of the page in `std-cli/web`, which only shows what it is told here.
//!
//! Requests and answers are JSON, typed on the other side in `page/engine/protocol.ts`. The two
//! are built together, so none of this is a promise to anyone else.

mod answer;
mod conversion;
mod cutting;
mod downloads;
mod job_tables;
mod joining;
mod opening;
mod origin;
mod pasting;
mod problem;
mod rack_file;
mod reading;
mod saving;
mod search;
mod settings;
mod table;
#[cfg(test)]
mod tests;
mod view;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::model::{Named, Plan, Units};
use crate::output::{Font, Rendering};
use answer::{failure, success};
use cutting::Progress;
use downloads::Download;
use opening::Opening;
use problem::Problem;
use reading::Entered;
pub use search::Search;
use settings::Settings;
use table::{Kind, Table};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Request {
    Open(Opening),
    Paste {
        text: String,
        kind: Kind,
    },
    Read(Entered),
    Convert {
        entered: Entered,
        units: String,
    },
    Join {
        entered: Entered,
        kind: Kind,
        added: Box<Table>,
    },
    Save(Entered),
    SaveRack(Entered),
    /// The plan, in JSON, that the requests below are about.
    Load(String),
    Overview(Settings),
    DrawLayout(Wanted),
    DrawSheet(Wanted),
    Render {
        download: Download,
        settings: Settings,
    },
    Restock(Progress),
    Rest(Progress),
}

/// A drawing.
#[derive(Deserialize)]
struct Wanted {
    /// A layout's index, or a sheet's number.
    which: usize,
    size: [u16; 2],
    settings: Settings,
}

/// Answers the page's requests, and keeps the plan that they are about.
#[derive(Default)]
pub struct Session {
    plan: Option<Plan>,
    fonts: Vec<Font>,
    file: Vec<u8>,
}

impl Session {
    /// `bytes` are those of the file that is to be opened, if any.
    pub fn answer(&mut self, request: &str, bytes: Vec<u8>) -> String {
        let request = serde_json::from_str(request).map_err(|error| Error::other(error).into());
        let answered = request.and_then(|request| self.respond(request, bytes));
        answered.unwrap_or_else(failure)
    }

    /// The bytes of the file that the last answer describes.
    pub fn take_file(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.file)
    }

    fn respond(&mut self, request: Request, bytes: Vec<u8>) -> Result<String, Problem> {
        Ok(match request {
            Request::Open(file) => success(file.open(bytes, &mut self.fonts)?),
            Request::Paste { text, kind } => success(pasting::paste(&text, kind)?),
            Request::Read(entered) => success(entered.read()),
            Request::Convert { entered, units } => {
                success(entered.converted(Units::choose(&units)?)?)
            }
            Request::Join {
                entered,
                kind,
                added,
            } => success(entered.joined(kind, *added)?),
            Request::Save(entered) => self.with_file((), entered.saved().into()),
            Request::SaveRack(entered) => self.with_file((), entered.rack_file()?),
            Request::Load(text) => {
                self.plan = None;
                self.plan = Some(Plan::from_json(&text)?.with_breakdowns()?);
                success(())
            }
            Request::Overview(settings) => {
                success(view::overview(self.plan()?, &self.on_screen(&settings)?)?)
            }
            Request::DrawLayout(Wanted {
                which,
                size,
                settings,
            }) => success(view::draw_layout(
                self.plan()?,
                &self.on_screen(&settings)?,
                which,
                size,
            )?),
            Request::DrawSheet(Wanted {
                which,
                size,
                settings,
            }) => success(view::draw_sheet(
                self.plan()?,
                &self.on_screen(&settings)?,
                which,
                size,
            )?),
            Request::Render { download, settings } => {
                let plan = self.plan()?;
                let mut options =
                    settings.rendering(plan.job.units, download == Download::Labels)?;
                options.fonts.clone_from(&self.fonts);
                let (description, bytes) = download.render(plan, options, &settings)?;
                self.with_file(description, bytes)
            }
            Request::Restock(progress) => success(progress.restock(self.plan()?)?),
            Request::Rest(progress) => success(progress.rest(self.plan()?)?),
        })
    }

    fn with_file(&mut self, description: impl Serialize, bytes: Vec<u8>) -> String {
        self.file = bytes;
        success(description)
    }

    fn plan(&self) -> Result<&Plan> {
        (self.plan.as_ref()).ok_or_else(|| Error::other("the plan cannot be read; plan again"))
    }

    /// A setting that is half typed does not take the plan off the screen. No file is made with it.
    fn on_screen(&self, settings: &Settings) -> Result<Rendering> {
        let units = self.plan()?.job.units;
        (settings.rendering(units, false)).or_else(|_| Settings::default().rendering(units, false))
    }
}
