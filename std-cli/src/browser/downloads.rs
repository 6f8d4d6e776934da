//! A plan's files, and the stock that it leaves.

use std::io::{Cursor, Write};

use serde::{Deserialize, Serialize};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::problem::Problem;
use super::settings::Settings;
use super::table::{Kind, Table};
use crate::error::{Error, Result};
use crate::input::{CutList, ListOptions};
use crate::model::{Named, Plan, Stock};
use crate::output::{Format, ProgramFile, Rendering, programs, render_checked};
use crate::wording::excerpt;

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Download {
    Pdf,
    Labels,
    Dxf,
    Svg,
    Csv,
    Remnants,
    Gcode,
    Json,
}

#[derive(Serialize)]
pub(super) struct Description {
    /// Of the file's name.
    ending: String,
    warnings: Vec<String>,
}

impl Download {
    pub fn render(
        self,
        plan: &Plan,
        mut options: Rendering,
        settings: &Settings,
    ) -> Result<(Description, Vec<u8>)> {
        let format = match self {
            Self::Pdf | Self::Labels => Format::Pdf,
            Self::Dxf => Format::Dxf,
            Self::Svg => Format::Svg,
            Self::Csv => Format::Placements,
            Self::Remnants => Format::Remnants,
            Self::Gcode => Format::GCode,
            Self::Json => Format::Json,
        };
        options.labels = self == Self::Labels;
        if format == Format::GCode {
            options.tool = settings.tool()?;
            return g_code(plan, &options);
        }
        let undrawable = (format == Format::Pdf).then(|| plan.names_beyond(&options.fonts));
        let warnings = Vec::from_iter(undrawable.unwrap_or_default().first().map(|name| {
            format!(
                "The PDF's font lacks letters of names such as `{}`. Open a font file that has them, and download again.",
                excerpt(name)
            )
        }));
        let ending = match self {
            Self::Labels => "labels.pdf".into(),
            Self::Remnants => "remnants.csv".into(),
            _ => format!("plan.{}", format.name()),
        };
        Ok((
            Description { ending, warnings },
            render_checked(plan, format, &options)?.concat(),
        ))
    }
}

fn g_code(plan: &Plan, options: &Rendering) -> Result<(Description, Vec<u8>)> {
    let programs = programs(plan, options)?;
    let (ending, bytes) = match &programs.files[..] {
        [] => return Err(Error::input("nothing is cut, so there is no program")),
        [only] => (file_name(only), only.text.clone().into_bytes()),
        files => ("plan.zip".into(), archive(files).map_err(Error::other)?),
    };
    let warning = |warning| format!("Take care: {}.", Problem::new(warning).message);
    let warnings = programs.warnings.iter().map(warning).collect();
    Ok((Description { ending, warnings }, bytes))
}

fn file_name(program: &ProgramFile) -> String {
    format!("sheet-{}.nc", program.name)
}

/// A browser asks before it saves many files from one click.
fn archive(programs: &[ProgramFile]) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for program in programs {
        archive.start_file(file_name(program), SimpleFileOptions::DEFAULT)?;
        archive.write_all(program.text.as_bytes())?;
    }
    Ok(archive.finish()?.into_inner())
}

/// As the command would read them from its own list of remnants.
fn remnants(plan: &Plan, options: &Rendering) -> Result<Vec<Stock>> {
    let rack = render_checked(plan, Format::Remnants, options)?.concat();
    let mut list = CutList::of_parts(plan.job.parts.clone(), Vec::new(), plan.job.units);
    list.objective = Some(plan.job.objective);
    list.read_stock(&rack, &ListOptions::default())?;
    Ok(list.stock)
}

/// The stock once the plan is cut.
pub(super) fn restock(plan: &Plan, options: Rendering) -> Result<Table> {
    let mut job = plan.job.clone();
    for sheet in &plan.sheets {
        if let Some(count) = job.count_of(&job.stock[sheet.stock]) {
            job.stock[sheet.stock].quantity = Some(count - 1);
        }
    }
    job.stock.retain(|row| row.quantity != Some(0));
    job.stock.extend(remnants(plan, &options)?);
    Ok(Table::of_job(&job, Kind::Stock))
}
