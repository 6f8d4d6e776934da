//! Errors, warnings and notes as data, so that no caller has to read their English.

use std::fmt::{self, Display};

use crate::wording::excerpt;

/// What a [`Diagnostic`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Code {
    /// A file cannot be opened, or is not in the format that it should be in.
    Unreadable,
    /// A field, a choice or a worksheet has a name that is not known.
    UnknownName,
    /// Something that is required is not there.
    Missing,
    /// A value is of the wrong kind, or out of its range.
    BadValue,
    /// The input can be read in more than one way.
    Ambiguous,
    /// Two settings or values rule each other out.
    Conflict,
    /// The input is past one of the [`limits`](crate::limits).
    PastLimit,
    /// The algorithm or the controller cannot keep a rule of the job.
    Unsupported,
    /// A plan breaks a rule.
    InvalidPlan,
    /// The input is not at fault, as with a full disk.
    Failure,
    /// A row of a list is not in the job.
    SkippedRow,
    /// A column or a setting is not used, and might have changed the result.
    Unused,
    /// The input was read in a way that the user should check.
    Assumed,
    /// Sizes or prices were rounded for the search.
    Rounded,
    /// The tool would, or might, cut where it should not.
    Toolpath,
    /// How the input was understood.
    Note,
}

impl Code {
    /// As programs in other languages see it, such as `bad_value`.
    pub fn name(self) -> String {
        let mut name = String::new();
        for letter in format!("{self:?}").chars() {
            name.extend((letter.is_uppercase() && !name.is_empty()).then_some('_'));
            name.push(letter.to_ascii_lowercase());
        }
        name
    }
}

/// One of a job's rows, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum JobRow {
    /// In [`Job::parts`](crate::Job::parts).
    Part(usize),
    /// In [`Job::stock`](crate::Job::stock).
    Stock(usize),
}

/// Where the cause of a [`Diagnostic`] is. Whatever is not known is `None`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The file's name.
    pub file: Option<String>,
    /// What was being done, or to what, as in `sheet 2`.
    pub context: Option<String>,
    /// The worksheet of a workbook.
    pub worksheet: Option<String>,
    /// The line of the file, from 1.
    pub line: Option<u32>,
    /// The column of a list, from 1.
    pub column: Option<usize>,
    /// That column's title.
    pub title: Option<String>,
    /// The row of the job.
    pub row: Option<JobRow>,
    /// The field, as in `trims.left`: of the row if there is one, else from the top of the file.
    pub field: Option<String>,
    /// The setting, named as its flag is but without the dashes in front.
    pub setting: Option<String>,
}

/// What the user can do about a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    /// The setting that helps, named as in [`Place::setting`].
    pub setting: Option<&'static str>,
    /// In words. They name the command's flags only if there is a `setting`.
    pub text: String,
}

/// An error, a warning or a note. It displays as one line: the place, the text and the hint.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What it is about.
    pub code: Code,
    /// Where its cause is.
    pub place: Place,
    /// The start of the value at fault, as it was written.
    pub value: Option<String>,
    /// What is the matter, in words that name no flag.
    pub text: String,
    /// What to do about it.
    pub hint: Option<Hint>,
    pub(crate) help: Help,
}

/// A setting's name, as in [`Place::setting`], and a value for it.
pub(crate) type Setting = (&'static str, String);

/// What the refusal of a list has beyond its one line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Help {
    /// The line and the cells of the list's first rows.
    pub rows: Vec<(u32, Vec<String>)>,
    /// Each is a way to read the list.
    pub remedies: Vec<Vec<Setting>>,
}

impl Diagnostic {
    pub(crate) fn new(code: Code, text: impl Display) -> Self {
        Self {
            code,
            place: Place::default(),
            value: None,
            text: text.to_string(),
            hint: None,
            help: Help::default(),
        }
    }
}

/// Adds what is known of a diagnostic, or of the one in an error.
pub(crate) trait Annotate: Sized {
    fn diagnostic_mut(&mut self) -> &mut Diagnostic;

    fn edit(mut self, change: impl FnOnce(&mut Diagnostic)) -> Self {
        change(self.diagnostic_mut());
        self
    }

    fn in_file(self, name: &str) -> Self {
        self.edit(|it| it.place.file = Some(name.into()))
    }

    fn at_line(self, line: u32) -> Self {
        self.edit(|it| it.place.line = Some(line))
    }

    fn at_column(self, number: usize, title: Option<&str>) -> Self {
        self.edit(|it| (it.place.column, it.place.title) = (Some(number), title.map(Into::into)))
    }

    fn in_row(self, row: JobRow) -> Self {
        self.edit(|it| it.place.row = Some(row))
    }

    /// An outer field goes in front of one that is already named.
    fn in_field(self, name: impl Display) -> Self {
        self.edit(|it| prepend(&mut it.place.field, name, "."))
    }

    fn in_setting(self, name: &str) -> Self {
        self.edit(|it| it.place.setting = Some(name.into()))
    }

    /// Starts the text with the user's text, in backticks.
    fn about(self, value: &str) -> Self {
        let value = excerpt(value);
        self.edit(|it| (it.text, it.value) = (format!("`{value}` {}", it.text), Some(value)))
    }

    /// Starts the text with a number, or with a value that has its own quotes.
    fn about_literal(self, value: impl Display) -> Self {
        let value = excerpt(&value.to_string());
        self.edit(|it| (it.text, it.value) = (format!("{value} {}", it.text), Some(value)))
    }

    /// A hint that names no flag.
    fn advise(self, text: impl Display) -> Self {
        let (setting, text) = (None, text.to_string());
        self.edit(|it| it.hint = Some(Hint { setting, text }))
    }

    /// A value of a setting that may mend the fault.
    fn offer(self, setting: &'static str, value: impl Display) -> Self {
        self.edit(|it| it.help.remedies.push(vec![(setting, value.to_string())]))
    }

    /// A hint at a setting.
    fn suggest(self, setting: &'static str, text: impl Display) -> Self {
        let (setting, text) = (Some(setting), text.to_string());
        self.edit(|it| it.hint = Some(Hint { setting, text }))
    }
}

impl Annotate for Diagnostic {
    fn diagnostic_mut(&mut self) -> &mut Diagnostic {
        self
    }
}

pub(crate) fn prepend(text: &mut Option<String>, front: impl Display, separator: &str) {
    *text = Some(match text {
        Some(rest) => format!("{front}{separator}{rest}"),
        None => front.to_string(),
    });
}

impl Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", self.place, self.text)?;
        (self.hint.iter()).try_for_each(|hint| write!(out, "; {}", hint.text))
    }
}

impl Place {
    /// The row and the field together, as in `parts[2].width`.
    pub fn path(&self) -> Option<String> {
        let mut field = self.field.clone();
        match self.row {
            Some(JobRow::Part(index)) => prepend(&mut field, format_args!("parts[{index}]"), "."),
            Some(JobRow::Stock(index)) => prepend(&mut field, format_args!("stock[{index}]"), "."),
            None => {}
        }
        field
    }
}

/// As the start of a message, such as `parts.csv: line 3, column 2 (Length): `.
impl Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let column = self.column.map(|number| match &self.title {
            Some(title) => format!("column {number} ({title})"),
            None => format!("column {number}"),
        });
        let line = self.line.map(|line| format!("line {line}"));
        let position: Vec<_> = [line, column, self.path()].into_iter().flatten().collect();
        let worksheet = self.worksheet.as_deref().map(excerpt);
        let pieces = [
            self.file.clone(),
            self.context.clone(),
            worksheet.map(|name| format!("worksheet `{name}`")),
            (!position.is_empty()).then(|| position.join(", ")),
            self.setting.as_ref().map(|name| format!("--{name}")),
        ];
        (pieces.iter().flatten()).try_for_each(|piece| write!(out, "{piece}: "))
    }
}
