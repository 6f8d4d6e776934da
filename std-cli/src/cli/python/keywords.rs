//! Reads keyword arguments as the command's flags.

use std::error::Error as _;
use std::ffi::OsString;

use clap::error::{ContextKind, ErrorKind};
use clap::{Args, Command};

use crate::error::{Annotate, Code, Error, Result};
use crate::wording::suggestion;

/// Each of a pair overrides a file's setting to the opposite of the other.
const OPPOSITES: [(&str, &str); 6] = [
    ("rotation", "no-rotation"),
    ("guillotine", "free-cuts"),
    ("finished-sizes", "cut-sizes"),
    ("glass", "no-glass"),
    ("cut-through-defects", "no-cut-through-defects"),
    ("pile", "no-pile"),
];

/// The value of a keyword.
pub enum Setting {
    /// For a flag that takes no value.
    Switch(bool),
    /// As on the command line.
    Text(OsString),
}

/// A flag's name, with underscores for its dashes, and its value. It is repeated as the flag is.
pub type Keyword = (String, Setting);

pub(super) fn parse<Flags: Args>(keywords: &[Keyword]) -> Result<Flags> {
    let command = Command::new("offcut").no_binary_name(true);
    let command = Flags::augment_args(command.disable_help_flag(true));
    let mut words = Vec::new();
    for keyword in keywords {
        words.extend(word(&command, keyword)?);
    }
    (command.try_get_matches_from(words))
        .and_then(|matches| Flags::from_arg_matches(&matches))
        .map_err(|error| refusal(&error))
}

/// The word on a command line that says the same, if any is needed.
fn word(command: &Command, (name, setting): &Keyword) -> Result<Option<OsString>> {
    let flag = name.replace('_', "-");
    let mut arguments = command.get_arguments();
    let Some(argument) = arguments.find(|argument| argument.get_long() == Some(&flag)) else {
        let flags = command.get_arguments().filter_map(clap::Arg::get_long);
        let known: Vec<_> = flags.map(|flag| flag.replace('-', "_")).collect();
        let known: Vec<_> = known.iter().map(String::as_str).collect();
        let fault = Error::new(Code::UnknownName, "is an unknown keyword").about(name);
        return Err(fault.advise(suggestion(name, &known)));
    };
    match (setting, argument.get_action().takes_values()) {
        (Setting::Text(text), true) => {
            let mut word = OsString::from(format!("--{flag}="));
            word.push(text);
            Ok(Some(word))
        }
        (Setting::Switch(true), false) => Ok(Some(format!("--{flag}").into())),
        (Setting::Switch(false), false) => {
            let mut pairs = (OPPOSITES.into_iter()).flat_map(|(on, off)| [(on, off), (off, on)]);
            let opposite = pairs.find(|(own, _)| *own == flag);
            Ok(opposite.map(|(_, opposite)| format!("--{opposite}").into()))
        }
        (Setting::Text(text), false) => Err(Error::input("must be True or False")
            .about(&text.to_string_lossy())
            .in_setting(&flag)),
        (Setting::Switch(is_on), true) => Err(Error::input("must be a number or text")
            .about_literal(if *is_on { "True" } else { "False" })
            .in_setting(&flag)),
    }
}

fn refusal(error: &clap::Error) -> Error {
    let context = |kind| error.get(kind).map(ToString::to_string);
    // clap shows a flag as `--time <SECONDS>`.
    let flag = |kind| context(kind).and_then(|usage| usage.split(' ').next().map(String::from));
    let own = flag(ContextKind::InvalidArg).unwrap_or_default();
    let fault = match (error.kind(), flag(ContextKind::PriorArg)) {
        (ErrorKind::ArgumentConflict, Some(other)) if other != own => {
            let other = other.trim_end_matches(',');
            Error::new(Code::Conflict, format_args!("cannot be used with {other}"))
        }
        (ErrorKind::ArgumentConflict, _) => Error::new(Code::Conflict, "takes only one value"),
        _ => {
            let choices = context(ContextKind::ValidValue).map(|all| format!("known: {all}"));
            let value = context(ContextKind::InvalidValue).unwrap_or_default();
            let reason = error.source().map(ToString::to_string).or(choices);
            (Error::input("is not valid").about(&value))
                .advise(reason.unwrap_or_else(|| error.kind().to_string()))
        }
    };
    fault.in_setting(own.trim_start_matches('-'))
}
