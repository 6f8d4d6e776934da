//! `offcut restock`.

use std::io;
use std::path::{Path, PathBuf};

use super::plans::read_plan;
use super::terminal::{print, tell, warn};
use super::writing::{Lock, fill, resolve};
use crate::booking::DoneOptions;
use crate::error::{Annotate, Code, Error, Result};
use crate::input::{ListOptions, Source};
use crate::limits::MAX_FILE_BYTES;
use crate::wording::put;

#[derive(clap::Args)]
pub(super) struct RestockArguments {
    /// A plan in JSON, or - for standard input
    plan: PathBuf,
    /// The list of stock to change, in CSV; one that is missing is an empty rack
    #[arg(long, value_name = "FILE")]
    rack: PathBuf,
    /// The sheets that are cut, by the numbers on the plan's pages, as in 1-3,5 [default: all]
    #[arg(long, value_name = "SHEETS")]
    done: Option<String>,
    /// The least remnant worth keeping, as for the plan's pages [default: 100x100mm]
    #[arg(long, value_name = "WxH")]
    min_remnant: Option<String>,
    /// Say what a column of the rack holds, as for `solve`
    #[arg(long, value_name = "FIELD=HEADER")]
    column: Vec<String>,
    /// The rack's decimal mark, which decides what 1,200 and 1.200 mean
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"])]
    decimal: Option<String>,
    /// The code page of a rack that is not Unicode, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

pub(super) fn run(arguments: &RestockArguments) -> Result<()> {
    let (plan, path) = (read_plan(&arguments.plan)?, &arguments.rack);
    let done = DoneOptions {
        sheets: arguments.done.clone(),
        min_remnant: arguments.min_remnant.clone(),
    };
    let list = ListOptions {
        column: arguments.column.clone(),
        decimal: arguments.decimal.clone(),
        encoding: arguments.encoding.clone(),
        ..ListOptions::default()
    };
    let name = path.display().to_string();
    let context = |error: Error| error.within(format_args!("cannot write {name}"));
    let target = rack_file(path).map_err(|error| context(Error::input(error)))?;

    let lock = Lock::beside(&target).map_err(|error| context(Error::other(error)))?;
    let before = match target.exists() {
        true => {
            Source::read(&target, MAX_FILE_BYTES)
                .map_err(|error| error.in_file(&name))?
                .bytes
        }
        false => Vec::new(),
    };
    let after = plan.restock(&before, &name, &done, &list)?;
    let is_changed = after.rack != before;
    if is_changed {
        let staged = fill(&target, &after.rack).map_err(|error| context(Error::other(error)))?;
        if let Some(file) = staged {
            file.persist(&target)
                .map_err(|error| context(Error::other(error.error)))?;
        }
    }
    drop(lock);

    let mut changes = String::new();
    for remark in &after.diagnostics {
        match remark.code {
            Code::Note => put!(changes, "{remark}\n"),
            _ => warn(remark),
        }
    }
    let printed = print(changes);
    match is_changed {
        true => tell(format_args!("Wrote {name}")),
        false => tell(format_args!(
            "{name} is as it was. If the same job is cut a second time, plan it again with another --name."
        )),
    }
    printed
}

/// The file to replace, which need not be there yet.
fn rack_file(path: &Path) -> io::Result<PathBuf> {
    let (target, extension) = (
        resolve(path)?,
        path.extension().unwrap_or_default().to_ascii_lowercase(),
    );
    if path == Path::new("-")
        || target.exists() && !target.is_file()
        || extension == "xlsx"
        || extension == "json"
    {
        return Err(io::Error::other("a rack must be a file in CSV"));
    }
    Ok(target)
}
