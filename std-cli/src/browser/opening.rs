//! From a file or the clipboard to the page's tables and settings.

use serde::Serialize;

use super::problem::Problem;
use super::settings::Settings;
use super::table::{Kind, Table};
use crate::error::{Annotate, Code, Error, Result};
use crate::input::{ListOptions, Source, columns_of, decode, open_tables};
use crate::json::{JobFile, ShopSettings, decode_json};
use crate::limits::MAX_FILE_BYTES;
use crate::model::{Job, Plan};
use crate::output::Font;

#[derive(Default, Serialize)]
pub(super) struct Opened {
    parts: Option<Table>,
    stock: Option<Table>,
    settings: Settings,
    /// In JSON, if the file was one.
    plan: Option<String>,
    warnings: Vec<String>,
}

impl Opened {
    /// A table that the job lacks stays as it is on the page.
    fn of_job(job: &Job) -> Result<Self> {
        if job.has_bars() {
            let fault = Error::new(
                Code::Unsupported,
                "it has bars, which this page's tables cannot show",
            );
            return Err(fault.advise("use the command `offcut`"));
        }
        Ok(Self {
            parts: (!job.parts.is_empty()).then(|| Table::of_job(job, Kind::Parts)),
            stock: (!job.stock.is_empty()).then(|| Table::of_job(job, Kind::Stock)),
            settings: Settings::of_job(job),
            ..Self::default()
        })
    }
}

/// `kind` says what a list is of. A font is added to `fonts`.
pub(super) fn open(
    name: String,
    bytes: Vec<u8>,
    kind: Kind,
    settings: &Settings,
    fonts: &mut Vec<Font>,
) -> Result<Opened> {
    let (extension, place) = (name.rsplit('.').next().map(str::to_lowercase), name.clone());
    let source = Source {
        name: Some(name),
        bytes,
    };
    let opened = match extension.as_deref() {
        Some("ttf" | "otf" | "ttc") => Font::new(source.bytes).map(|font| {
            fonts.push(font);
            Opened::default()
        }),
        Some("toml") => shop_settings(&source.bytes),
        _ if source.is_json() => job_or_plan(&source.bytes),
        _ => list(&source.bytes, kind, settings),
    };
    opened.map_err(|error| error.in_file(&place))
}

fn shop_settings(bytes: &[u8]) -> Result<Opened> {
    let shop = ShopSettings::from_toml(&decode(bytes, None)?.0)?;
    let units = shop.units.unwrap_or_default();
    let mut job = Job {
        units,
        prices: shop.prices_under(Default::default(), units),
        ..Job::new(shop.stock_in(units), Vec::new())
    };
    shop.rules.clone().apply(&mut job);
    let bars = job.stock.extract_if(.., |row| row.is_bar).count();
    let mut opened = Opened::of_job(&job)?;
    let loss = "Its bars are left out, as this page's tables cannot show them.";
    opened.warnings.extend((bars > 0).then(|| loss.into()));
    opened.settings.set_tool(&shop.tool);
    (opened.settings).set_allowances(shop.list_options(&ListOptions::default()));
    let doubt = "It states no units, so all lengths are now in millimetres.";
    opened
        .warnings
        .extend(shop.units.is_none().then(|| doubt.into()));
    Ok(opened)
}

fn job_or_plan(bytes: &[u8]) -> Result<Opened> {
    #[derive(serde::Deserialize)]
    struct HasJob {
        #[serde(rename = "job")]
        _job: serde::de::IgnoredAny,
    }

    let (text, warning) = decode_json(bytes, None)?;
    let mut opened = if serde_json::from_str::<HasJob>(&text).is_ok() {
        let job = Plan::from_json(&text)?.job;
        Opened {
            plan: Some(text.into()),
            ..Opened::of_job(&job)?
        }
    } else {
        check_size(bytes)?;
        Opened::of_job(&JobFile::read(&text, None)?.into_job())?
    };
    opened
        .warnings
        .extend(warning.map(|warning| Problem::new(&warning).message));
    Ok(opened)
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

fn list(bytes: &[u8], kind: Kind, settings: &Settings) -> Result<Opened> {
    check_size(bytes)?;
    let options = ListOptions {
        encoding: settings.text("encoding"),
        worksheet: settings.text("worksheet"),
        stock_worksheet: settings.text("worksheet"),
        ..ListOptions::default()
    };
    let list = open_tables(bytes, &options, kind == Kind::Stock)?;
    if list.table.rows().next().is_none() {
        return Err(Error::input("the file is empty"));
    }
    let table = Some(Table::of(&list.table, kind));
    let (parts, stock) = match kind {
        Kind::Parts => (
            table,
            list.stock.map(|(stock, _)| Table::of(&stock, Kind::Stock)),
        ),
        Kind::Stock => (None, table),
    };
    Ok(Opened {
        parts,
        stock,
        warnings: list
            .warnings
            .iter()
            .map(|warning| Problem::new(warning).message)
            .collect(),
        ..Opened::default()
    })
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Pasted {
    /// A list with a header.
    Table(Table),
    /// As a spreadsheet copies them: with tabs between, so that a comma is never a separator.
    Cells(Vec<Vec<String>>),
}

pub(super) fn paste(text: &str, kind: Kind) -> Result<Pasted> {
    let (options, is_stock) = (ListOptions::default(), kind == Kind::Stock);
    let list = open_tables(text.as_bytes(), &options, is_stock)?.table;
    let (header, columns) = columns_of(&list, &options, is_stock);
    if header > 0 && columns.len() > 1 {
        return Ok(Pasted::Table(Table::of(&list, kind)));
    }
    // The reader would pass over an empty line, and so move up the cells under it.
    let padded: String = text
        .lines()
        .flat_map(|line| [line, if line.is_empty() { " \n" } else { "\n" }])
        .collect();
    let mut builder = csv::ReaderBuilder::new();
    let reader =
        (builder.delimiter(b'\t').has_headers(false).flexible(true)).from_reader(padded.as_bytes());
    let row = |record: csv::StringRecord| record.iter().map(|cell| cell.trim().into()).collect();
    let rows = reader
        .into_records()
        .map(|record| record.map(row).map_err(Error::input));
    rows.collect::<Result<_>>().map(Pasted::Cells)
}
