//! A plan's files.

use std::io::{Cursor, Write};

use serde::{Deserialize, Serialize};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::problem::Problem;
use super::settings::Settings;
use crate::error::{Error, Result};
use crate::model::{Named, Plan};
use crate::output::{Format, ProgramFile, Rendering, programs, render_checked};
use crate::wording::excerpt;

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Download {
    Pdf,
    PdfWithLabels,
    Labels,
    Dxf,
    LayoutDxf,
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
            Self::Pdf | Self::PdfWithLabels => Format::Pdf,
            Self::Labels => Format::Labels,
            Self::LayoutDxf => Format::LayoutDxf,
            Self::Dxf => Format::Dxf,
            Self::Svg => Format::Svg,
            Self::Csv => Format::Placements,
            Self::Remnants => Format::Remnants,
            Self::Gcode => Format::GCode,
            Self::Json => Format::Json,
        };
        options.labels = self == Self::PdfWithLabels;
        if format == Format::GCode {
            options.tool = settings.tool()?;
            return g_code(plan, &options);
        }
        let undrawable = matches!(format, Format::Pdf | Format::Labels)
            .then(|| plan.names_beyond(&options.fonts));
        let warnings = Vec::from_iter(undrawable.unwrap_or_default().first().map(|name| {
            format!(
                "The PDF's font lacks letters of names such as `{}`. Open a font file that has them, and download again.",
                excerpt(name)
            )
        }));
        let files = render_checked(plan, format, &options)?;
        let (ending, bytes) = match self {
            Self::Labels => ("labels.pdf".into(), files.concat()),
            Self::Remnants => ("remnants.csv".into(), files.concat()),
            Self::LayoutDxf => {
                let named = |(number, file): (usize, _)| (format!("layout-{number}.dxf"), file);
                let files = (1..).zip(files.iter().map(Vec::as_slice)).map(named);
                ("layouts.zip".into(), archive(files.collect())?)
            }
            _ => (format!("plan.{}", format.name()), files.concat()),
        };
        Ok((Description { ending, warnings }, bytes))
    }
}

fn g_code(plan: &Plan, options: &Rendering) -> Result<(Description, Vec<u8>)> {
    let programs = programs(plan, options)?;
    let (ending, bytes) = match &programs.files[..] {
        [] => return Err(Error::input("nothing is cut, so there is no program")),
        [only] => (file_name(only), only.text.clone().into_bytes()),
        files => {
            let files = (files.iter()).map(|file| (file_name(file), file.text.as_bytes()));
            ("plan.zip".into(), archive(files.collect())?)
        }
    };
    let warning = |warning| format!("Take care: {}.", Problem::new(warning).message);
    let warnings = programs.warnings.iter().map(warning).collect();
    Ok((Description { ending, warnings }, bytes))
}

fn file_name(program: &ProgramFile) -> String {
    format!("sheet-{}.nc", program.name)
}

/// A browser asks before it saves many files from one click.
fn archive(files: Vec<(String, &[u8])>) -> Result<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        (archive.start_file(name, SimpleFileOptions::DEFAULT)).map_err(Error::other)?;
        archive.write_all(bytes).map_err(Error::other)?;
    }
    Ok(archive.finish().map_err(Error::other)?.into_inner())
}
