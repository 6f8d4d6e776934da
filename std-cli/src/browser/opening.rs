//! From a file to the page's tables and settings.

use std::io::Cursor;

use calamine::{Reader, Xlsx};
use serde::{Deserialize, Serialize};

use super::problem::Problem;
use super::reading::Entered;
use super::saving::SavedJob;
use super::settings::Settings;
use super::table::{Kind, ListFile, Table};
use crate::error::{Annotate, Error, Result};
use crate::input::{ListOptions, Source, decode, open_tables};
use crate::json::{JobFile, ShopSettings, decode_json};
use crate::limits::MAX_FILE_BYTES;
use crate::model::{Job, Plan};
use crate::output::Font;

/// A file that is to be opened, without its bytes.
#[derive(Deserialize)]
pub(super) struct Opening {
    name: String,
    /// As in [`ListFile::id`].
    id: Option<String>,
    /// What it is of, if it is a list.
    kind: Kind,
    worksheet: Option<String>,
    encoding: Option<String>,
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub(super) enum Opened {
    Font,
    List {
        table: Table,
        /// What a list of parts has of it.
        stock: Option<Table>,
    },
    /// A shop's settings.
    Shop(Contents),
    Job(Contents),
    /// A job that the page saved, with every setting as it then was.
    Saved(Contents),
}

#[derive(Default, Serialize)]
pub(super) struct Contents {
    parts: Option<Table>,
    stock: Option<Table>,
    settings: Settings,
    /// In JSON, if the file was one.
    plan: Option<String>,
    warnings: Vec<String>,
}

impl Contents {
    fn of_job(job: &Job) -> Self {
        Self {
            parts: (!job.parts.is_empty()).then(|| Table::of_job(job, Kind::Parts)),
            stock: (!job.stock.is_empty()).then(|| Table::of_job(job, Kind::Stock)),
            settings: Settings::of_job(job),
            ..Self::default()
        }
    }

    /// The parts are the whole order, with the copies that earlier plans have cut.
    fn of_plan(text: &str) -> Result<Self> {
        let mut job = Plan::from_json(text)?.job;
        let of_rest = Self::of_job(&job);
        for (part, copies) in std::mem::take(&mut job.done).copies {
            job.parts[part].quantity += copies;
        }
        Ok(Self {
            parts: Some(Table::of_job(&job, Kind::Parts)),
            plan: Some(text.into()),
            ..of_rest
        })
    }

    fn of_entered(entered: Entered) -> Self {
        Self {
            parts: Some(entered.parts),
            stock: Some(entered.stock.unwrap_or(entered.rack)),
            settings: entered.settings,
            ..Self::default()
        }
    }
}

impl Opening {
    /// A font is added to `fonts`.
    pub fn open(self, bytes: Vec<u8>, fonts: &mut Vec<Font>) -> Result<Opened> {
        let extension = self.name.rsplit('.').next().map(str::to_lowercase);
        let source = Source {
            name: Some(self.name.clone()),
            bytes,
        };
        let opened = match extension.as_deref() {
            Some("ttf" | "otf" | "ttc") => Font::new(source.bytes).map(|font| {
                fonts.push(font);
                Opened::Font
            }),
            Some("toml") => shop_settings(&source.bytes).map(Opened::Shop),
            _ if source.is_json() => job_or_plan(&source.bytes),
            _ => self.list(&source.bytes),
        };
        opened.map_err(|error| error.in_file(&self.name))
    }

    fn list(&self, bytes: &[u8]) -> Result<Opened> {
        check_size(bytes)?;
        let options = ListOptions {
            encoding: self.encoding.clone(),
            worksheet: self.worksheet.clone(),
            stock_worksheet: self.worksheet.clone(),
            ..ListOptions::default()
        };
        let list = open_tables(bytes, &options, self.kind.is_stock())?;
        if list.table.rows().next().is_none() {
            return Err(Error::input("the file is empty"));
        }
        let workbook = Xlsx::new(Cursor::new(bytes));
        let file = ListFile {
            name: self.name.clone(),
            warnings: (list.warnings.iter())
                .map(|warning| Problem::new(warning).message)
                .collect(),
            id: self.id.clone(),
            worksheet: list.table.worksheet.clone(),
            worksheets: workbook.map_or(Vec::new(), |workbook| workbook.sheet_names()),
        };
        Ok(Opened::List {
            table: Table {
                file: Some(file),
                ..Table::of(&list.table, self.kind)
            },
            stock: list.stock.map(|(stock, _)| Table::of(&stock, Kind::Stock)),
        })
    }
}

fn shop_settings(bytes: &[u8]) -> Result<Contents> {
    let shop = ShopSettings::from_toml(&decode(bytes, None)?.0)?;
    let units = shop.units.unwrap_or_default();
    let mut job = Job {
        units,
        prices: shop.prices_under(Default::default(), units),
        ..Job::new(shop.stock_in(units), Vec::new())
    };
    shop.rules.clone().apply(&mut job);
    let mut contents = Contents::of_job(&job);
    let settings = &mut contents.settings;
    // These are the job's, and not the shop's.
    (settings.0).retain(|name, _| !["name", "objective"].contains(&name));
    settings.set_tool(&shop.tool);
    settings.set_allowances(shop.list_options(&ListOptions::default()));
    let doubt = "It states no units, so all lengths are now in millimetres.";
    (contents.warnings).extend(shop.units.is_none().then(|| doubt.into()));
    Ok(contents)
}

fn job_or_plan(bytes: &[u8]) -> Result<Opened> {
    #[derive(Deserialize)]
    struct HasJob {
        #[serde(rename = "job")]
        _job: serde::de::IgnoredAny,
    }

    let (text, warning) = decode_json(bytes, None)?;
    let mut warnings = Vec::from_iter(warning.map(|warning| Problem::new(&warning).message));
    let contents = if serde_json::from_str::<HasJob>(&text).is_ok() {
        Contents::of_plan(&text)?
    } else {
        match SavedJob::read(&text) {
            SavedJob::AsEntered(entered) => return Ok(Opened::Saved(Contents::of_entered(*entered))),
            SavedJob::Changed => warnings.push(
                "It has been changed since the page saved it, so the tables show its job, and not what was entered.".into(),
            ),
            SavedJob::Other => {}
        }
        check_size(bytes)?;
        Contents::of_job(&JobFile::read(&text, None)?.into_job())
    };
    Ok(Opened::Job(Contents {
        warnings,
        ..contents
    }))
}

fn check_size(bytes: &[u8]) -> Result<()> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Error::past_limit(
            "the file is",
            format_args!("{} MB", MAX_FILE_BYTES >> 20),
        ));
    }
    Ok(())
}
