//! What `--json` says of an error, and of a plan that is checked.

use clap::error::{ContextKind, ErrorKind};
use serde_json::{Value, json};

use crate::error::{Annotate, Code, Error, Result};
use crate::model::{Named, Plan};

/// Whether the command has `--json`. It is known even if the rest cannot be parsed.
pub(super) fn wants_json() -> bool {
    let mut flags = std::env::args_os().take_while(|word| word != "--");
    flags.any(|word| word == "--json")
}

pub(super) fn error_json(error: &Error) -> Value {
    let (diagnostic, place) = (error.diagnostic(), &error.diagnostic().place);
    json!({
        "code": diagnostic.code.name(),
        "message": error.to_string(),
        "place": {
            "file": place.file,
            "worksheet": place.worksheet,
            "line": place.line,
            "column": place.column,
            "title": place.title,
            "field": place.path(),
            "setting": place.setting,
        },
        "value": diagnostic.value,
        "hint": diagnostic.hint.as_ref().map(|hint| &hint.text),
    })
}

/// A fault in the command's own words.
pub(super) fn usage_error(error: &clap::Error) -> Error {
    let code = match error.kind() {
        ErrorKind::UnknownArgument | ErrorKind::InvalidSubcommand => Code::UnknownName,
        ErrorKind::MissingRequiredArgument | ErrorKind::MissingSubcommand => Code::Missing,
        ErrorKind::ArgumentConflict => Code::Conflict,
        _ => Code::BadValue,
    };
    let context = |kind| error.get(kind).map(ToString::to_string);
    // clap's first paragraph is the fault, and it shows a flag as `--time <SECONDS>`.
    let text = error.to_string();
    let fault = text.trim_start_matches("error: ").split("\n\n").next();
    let words: Vec<_> = fault.unwrap_or_default().split_whitespace().collect();
    let flag = context(ContextKind::InvalidArg)
        .and_then(|usage| Some(usage.strip_prefix("--")?.split(' ').next()?.to_owned()));
    Error::new(code, words.join(" ")).edit(|diagnostic| {
        diagnostic.place.setting = flag;
        diagnostic.value = context(ContextKind::InvalidValue);
    })
}

/// One line, on which every number is exact.
pub(super) fn verdict(plan: Result<&Plan, &Error>) -> String {
    match plan {
        Ok(plan) => format!(
            "{{\"valid\":true,\"status\":\"{}\",\"value\":{},\"bound\":{},\"sheets\":{}}}\n",
            plan.status.name(),
            plan.value.normalize(),
            plan.bound.normalize(),
            plan.sheets.len()
        ),
        Err(error) => format!("{{\"valid\":false,\"error\":{}}}\n", error_json(error)),
    }
}
