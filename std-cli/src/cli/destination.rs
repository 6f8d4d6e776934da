//! Output files, which are refused before the search if they cannot be written.

use std::io;
use std::path::{Path, PathBuf};

use super::programs;
use super::terminal::{tell, warn};
use super::writing::{fill, resolve, stage};
use crate::booking::has_bookings;
use crate::error::{Annotate, Code, Diagnostic, Error, Result};
use crate::input::Source;
use crate::json::ShopSettings;
use crate::limits::MAX_FILE_BYTES;
use crate::model::{Named, Plan, Units};
use crate::output::{self, Format, RenderOptions, Rendering, render_checked};
use crate::settings::ToolSettings;
use crate::wording::{counted, excerpt};

#[derive(clap::Args)]
#[command(next_help_heading = "Output files")]
pub(super) struct OutputFlags {
    /// Write the plan as .pdf, .html, .svg, .dxf, .csv, .nc or .json; may be repeated
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// Write just this plan's remnants as a CSV list that --stock reads; `offcut restock` keeps a rack
    #[arg(long, value_name = "FILE")]
    pub remnants: Option<PathBuf>,
    /// Draw the path of the G-code as SVG
    #[arg(long, value_name = "FILE")]
    pub toolpath: Option<PathBuf>,
    /// Write the labels alone, as a PDF for the stock of --label-size
    #[arg(long, value_name = "FILE")]
    pub label_file: Option<PathBuf>,
    /// Write a DXF for each layout, with the layout's number at the end of this name
    #[arg(long, value_name = "FILE")]
    pub layout_dxf: Option<PathBuf>,
    #[command(flatten)]
    pub options: RenderOptions,
}

impl OutputFlags {
    /// The files whose format a flag of their own names.
    pub fn flagged(&self) -> impl Iterator<Item = (&PathBuf, Format)> {
        let flags = [
            (&self.remnants, Format::Remnants),
            (&self.toolpath, Format::Toolpath),
            (&self.label_file, Format::Labels),
            (&self.layout_dxf, Format::LayoutDxf),
        ];
        flags
            .into_iter()
            .filter_map(|(path, format)| Some((path.as_ref()?, format)))
    }
}

pub(super) struct Destinations<'a> {
    files: Vec<(&'a Path, Format)>,
    trace: Option<&'a Path>,
    inputs: Vec<PathBuf>,
    pub options: Rendering,
}

impl<'a> Destinations<'a> {
    pub fn prepare(
        flags: &'a OutputFlags,
        shop: &ShopSettings,
        units: Units,
        inputs: &[&Path],
    ) -> Result<Self> {
        let inputs = inputs.iter().map(|&path| {
            if path == Path::new("-") {
                Path::new("/dev/stdin")
            } else {
                path
            }
        });
        let inputs = inputs.filter_map(|path| path.canonicalize().ok()).collect();
        let mut ready = Self {
            files: Vec::new(),
            trace: None,
            inputs,
            options: flags.options.clone().with_settings(shop).rendering(units)?,
        };
        let named = flags.output.iter().map(|path| (path, format_of(path)));
        let flagged = flags.flagged().map(|(path, format)| (path, Ok(format)));
        for (path, format) in named.chain(flagged) {
            let format = format.map_err(|error| error.within(path.display()))?;
            ready.check_writable(path, Some(format))?;
            ready.files.push((path, format));
        }
        let own_tool = flags.options.tool.settings(units)?;
        // The shop's tool may lack what only a program needs, such as this job's depth.
        if ready.has_toolpath() || own_tool != ToolSettings::default() {
            ready.options.tool.check_complete()?;
        }
        ready.warn_of_unused(&flags.options, own_tool.given().first());
        Ok(ready)
    }

    pub fn add_trace(&mut self, path: &'a Path) -> Result<()> {
        self.check_writable(path, None)?;
        self.trace = Some(path);
        Ok(())
    }

    /// A trace has no `format`.
    fn check_writable(&self, path: &Path, format: Option<Format>) -> Result<()> {
        let refusal = |error: io::Error| {
            Error::input(error).within(format_args!("cannot write {}", path.display()))
        };
        let target = self.target(path).map_err(refusal)?;
        if self.files.iter().any(|&(other, kind)| {
            Some(kind) != format && resolve(other).is_ok_and(|other| other == target)
        }) {
            return Err(refusal(io::Error::other(
                "it is named for two kinds of output",
            )));
        }
        if format.is_none_or(|format| format == Format::Remnants) && is_booked_rack(&target) {
            let fault = refusal(io::Error::other("it is a rack on which sheets are booked"));
            return Err(fault.advise("`offcut restock` adds to a rack"));
        }
        stage(&target).map(drop).map_err(refusal)
    }

    pub fn has_toolpath(&self) -> bool {
        self.has(&[Format::GCode, Format::Toolpath])
    }

    fn has(&self, formats: &[Format]) -> bool {
        self.files.iter().any(|file| formats.contains(&file.1))
    }

    fn warn_of_unused(&self, flags: &RenderOptions, tool_flag: Option<&String>) {
        let flags = [
            (
                tool_flag.map(String::as_str),
                &[Format::GCode, Format::Toolpath][..],
                "G-code",
            ),
            (
                flags.labels.then_some("labels"),
                &[Format::Pdf, Format::Html],
                "a PDF or HTML",
            ),
            (
                flags.paper.as_ref().map(|_| "paper"),
                &[Format::Pdf, Format::Labels],
                "a PDF",
            ),
            (
                flags.fonts.first().map(|_| "font"),
                &[Format::Pdf, Format::Labels],
                "a PDF",
            ),
            (
                flags.label_size.as_ref().map(|_| "label-size"),
                &[Format::Labels],
                "a --label-file",
            ),
        ];
        for (flag, formats, output) in flags {
            if let Some(flag) = flag.filter(|_| !self.has(formats)) {
                let text = format!("is for {output}, and none is written");
                warn(Diagnostic::new(Code::Unused, text).in_setting(flag));
            }
        }
    }

    /// Writes every file that it can, and returns the first failure.
    pub fn write(&self, plan: &Plan) -> Result<()> {
        let results: Vec<_> = self
            .files
            .iter()
            .map(|&(path, format)| self.write_one(plan, path, format))
            .collect();
        results.into_iter().collect()
    }

    pub fn write_trace(&self, text: &str) -> Result<()> {
        (self.trace.iter()).try_for_each(|&path| {
            self.write_all(path, &[path.into()], "trace", [text.as_bytes()].into_iter())
        })
    }

    fn write_one(&self, plan: &Plan, path: &Path, format: Format) -> Result<()> {
        if format == Format::GCode {
            let programs = output::programs(plan, &self.options)?;
            let texts = programs.files.iter().map(|file| file.text.as_bytes());
            self.write_all(path, &programs::paths(path, &programs), "sheet", texts)?;
            programs::describe(path, &programs, &self.options.tool);
            return Ok(());
        }
        let contents = render_checked(plan, format, &self.options)?;
        let paths = match format {
            Format::LayoutDxf => (1..=contents.len())
                .map(|number| programs::with_ending(path, &number.to_string()))
                .collect(),
            _ => vec![path.into()],
        };
        self.write_all(path, &paths, "layout", contents.iter().map(Vec::as_slice))?;
        if format == Format::LayoutDxf {
            programs::warn_of_older(path, &paths, false);
        }
        if matches!(format, Format::Pdf | Format::Labels) {
            warn_of_boxes(path, &plan.names_beyond(&self.options.fonts));
        }
        Ok(())
    }

    /// `path` is the name that was asked for. Several files are one for each `subject`.
    fn write_all<'c>(
        &self,
        path: &Path,
        paths: &[PathBuf],
        subject: &str,
        contents: impl Iterator<Item = &'c [u8]>,
    ) -> Result<()> {
        let failure = |path: &Path, error| {
            Error::other(error).within(format_args!("cannot write {}", path.display()))
        };
        // All the programs of a plan are on the disk before any replaces an older one.
        let mut staged = Vec::new();
        for (path, bytes) in paths.iter().zip(contents) {
            let target = self.target(path).map_err(|error| failure(path, error))?;
            staged.extend(
                fill(&target, bytes)
                    .map_err(|error| failure(path, error))?
                    .map(|file| (file, target)),
            );
        }
        for (file, target) in staged {
            file.persist(&target)
                .map_err(|error| failure(&target, error.error))?;
        }
        super::transcript::add(|kept| kept.files.extend_from_slice(paths));
        match paths {
            [] => warn(format_args!(
                "nothing is cut, so {} was not written",
                path.display()
            )),
            [only] => tell(format_args!("Wrote {}", only.display())),
            [first, .., last] => tell(format_args!(
                "Wrote {} to {}, one for each {subject}",
                first.display(),
                last.display()
            )),
        }
        Ok(())
    }

    fn target(&self, path: &Path) -> io::Result<PathBuf> {
        let target = resolve(path)?;
        match self.inputs.contains(&target) {
            true => Err(io::Error::other("it would overwrite an input")),
            false => Ok(target),
        }
    }
}

fn is_booked_rack(path: &Path) -> bool {
    path.is_file() && Source::read(path, MAX_FILE_BYTES).is_ok_and(|file| has_bookings(&file.bytes))
}

fn warn_of_boxes(path: &Path, names: &[String]) {
    let Some(first) = names.first() else { return };
    let others = match names.len() - 1 {
        0 => String::new(),
        count => format!(" and {}", counted(count, "other name", "other names")),
    };
    warn(format_args!(
        "{}: no font has every character of `{}`{others}, so some are drawn as boxes; give a font with --font FILE. Parts still have their keys",
        path.display(),
        excerpt(first)
    ));
}

/// The format that a file's extension asks for, in any letter case.
fn format_of(path: &Path) -> Result<Format> {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    Format::named(&extension.to_lowercase())
        .map_err(|hint| Error::new(Code::UnknownName, "the extension names no format").advise(hint))
}
