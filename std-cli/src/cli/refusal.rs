//! An error as the command prints it: with the first rows of a list, and commands that would work.

use crate::diagnostic::Setting;
use crate::error::Error;
use crate::wording::put;

/// The characters of a cell that are shown.
const WIDEST_CELL: usize = 16;

pub(super) fn describe(error: &Error) -> String {
    let (mut text, help) = (format!("error: {error}"), &error.diagnostic().help);
    if !help.rows.is_empty() {
        put!(text, "\n\n{}", under_numbers(&help.rows));
    }
    match help.remedies.len() {
        0 => {}
        1 => text.push_str("\n\nIf its flags are right for this list, run:"),
        _ => text.push_str("\n\nRun the one whose flags are right for this list:"),
    }
    for remedy in &help.remedies {
        put!(text, "\n  {}", command_with(remedy));
    }
    text
}

fn under_numbers(rows: &[(u32, Vec<String>)]) -> String {
    let count = rows.iter().map(|row| row.1.len()).max().unwrap_or(0);
    let numbers = (1..=count).map(|number| number.to_string());
    let mut lines = vec![Vec::from_iter(["column".into()].into_iter().chain(numbers))];
    for (line, cells) in rows {
        let cells = cells
            .iter()
            .map(|cell| match cell.chars().nth(WIDEST_CELL) {
                Some(_) => cell.chars().take(WIDEST_CELL - 1).chain(['…']).collect(),
                None => cell.clone(),
            });
        lines.push([format!("line {line}")].into_iter().chain(cells).collect());
    }
    let width = |index: usize| {
        let cells = lines.iter().filter_map(|line| line.get(index));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let aligned = lines.iter().map(|line| {
        let cells = line.iter().enumerate();
        let padded = cells.map(|(index, cell)| format!("  {cell:<0$}", width(index)));
        padded.collect::<String>().trim_end().to_owned()
    });
    aligned.collect::<Vec<_>>().join("\n")
}

/// The command that was run, with more flags.
fn command_with(settings: &[Setting]) -> String {
    let given = std::env::args_os().skip(1);
    let mut words: Vec<String> = given.map(|word| word.to_string_lossy().into()).collect();
    // Nothing after `--` is a flag.
    let end = (words.iter().position(|word| word == "--")).unwrap_or(words.len());
    let flags = (settings.iter()).flat_map(|(name, value)| [format!("--{name}"), value.clone()]);
    words.splice(end..end, flags);
    let quoted = words.iter().map(|word| {
        let is_plain = |it: char| it.is_alphanumeric() || "-_=./:,+@".contains(it);
        match !word.is_empty() && word.chars().all(is_plain) {
            true => word.clone(),
            false if cfg!(windows) => format!("\"{}\"", word.replace('"', "\\\"")),
            false => format!("'{}'", word.replace('\'', r"'\''")),
        }
    });
    format!("offcut {}", quoted.collect::<Vec<_>>().join(" "))
}
