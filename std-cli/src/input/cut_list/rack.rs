//! A list of stock with the place of each row and column, so that it can be changed.

use super::super::editing::EditedList;
use super::super::length::Unit;
use super::super::number::Mark;
use super::defect_rows::DefectRows;
use super::header::Header;
use super::header_row::Titled;
use super::list::List;
use super::materials::Materials;
use super::open::open_tables;
use super::role::Role;
use super::title::{Fit, Meaning};
use super::{ListOptions, stock_row};
use crate::error::{Annotate, Code, Error, Result};
use crate::model::{Job, Named, Objective, Part, Stock, Units};

pub(crate) struct Rack {
    /// What is at hand, each row with its lines: one, or one for each defect.
    pub rows: Vec<(Vec<u32>, Stock)>,
    /// The ids of all rows, with those of which none is left.
    pub ids: Vec<String>,
    /// The last line above the first row of stock.
    pub head_line: u32,
    /// The line of the last row of stock, or else of the header.
    pub last_line: u32,
    pub decimal_mark: &'static str,
    pub file: EditedList,
    header: Header,
}

impl Rack {
    /// As `--stock` would read it for a job in these units and of this objective. Its materials
    /// are spelt as `parts` spell them.
    pub fn read(bytes: &[u8], options: &ListOptions, job: &Job, parts: &[Part]) -> Result<Self> {
        let opened = open_tables(bytes, options, true)?;
        let file = EditedList::new(bytes, &opened.table)?;
        let materials = Materials::of_parts(parts, job.units);
        let names = Materials::of_parts(&job.parts, job.units).shared_names();
        let list = List::new(&opened.table, options, true, &names)
            .map_err(|error| opened.explain(error))?;
        let header = match Vec::from_iter(list.headers())[..] {
            [only] if only.line > 0 => only.clone(),
            _ => {
                let fault =
                    Error::new(Code::Unsupported, "a rack must be one table, with a header");
                return Err(fault.advise("give each table a header and a file of its own"));
            }
        };
        // Where cells end at semicolons, a spreadsheet writes a comma, unless the list shows otherwise.
        let has_commas =
            list.mark() == Mark::Comma || list.mark() == Mark::Unknown && file.separator == ';';
        let is_for_rolls = job.objective == Objective::Strip;
        let first_row = list.records().next().map(|record| record.row.line);
        // A row of units may stand under the titles.
        let head = opened
            .table
            .rows()
            .map(|row| row.line)
            .take_while(|&line| first_row.is_none_or(|first| line < first));
        let head_line = head.last().unwrap_or(header.line);
        let (mut lines, mut rows, mut sheets) = (Vec::new(), Vec::new(), DefectRows::default());
        let (mut ids, mut last_line) = (Vec::new(), head_line);
        list.read(Some(job.units), |record| {
            ids.extend(record.id().map(String::from));
            last_line = record.row.line;
            let row = (stock_row::quantity(record)? != Some(0))
                .then(|| stock_row::stock(record, job.units, &materials, is_for_rolls));
            if let Some(index) = sheets.add(record, row.transpose()?, &mut rows)? {
                lines.resize(rows.len(), Vec::new());
                lines[index].push(last_line);
            }
            Ok(true)
        })
        .map_err(|error| opened.explain(error))?;
        Ok(Self {
            rows: lines.into_iter().zip(rows).collect(),
            ids,
            head_line,
            last_line,
            decimal_mark: if has_commas { "," } else { "." },
            file,
            header,
        })
    }

    pub fn header_line(&self) -> u32 {
        self.header.line
    }

    /// The column for a field of `--column`. `width` and `height` are the sizes along x and y,
    /// whatever the list calls them.
    pub fn column(&self, field: &str, is_roll: bool) -> Option<usize> {
        let role = self.role(field, is_roll)?;
        // A column of defects is not read until one of its cells has some.
        let is_for_defects = |titled: &&Titled| {
            role == Role::Defects
                && matches!(
                    titled.meaning,
                    Meaning::Field(Role::Defects, Fit::Tentative, _)
                )
        };
        let unread = self
            .header
            .unread
            .iter()
            .find(is_for_defects)
            .map(|titled| titled.index);
        // Another job may not read a column that is known only by its cells.
        let mut titled = self
            .header
            .columns
            .iter()
            .filter(|it| it.fit != Fit::Inferred);
        let own = titled.find(|column| column.role == role);
        own.map(|column| column.index).or(unread)
    }

    /// Whether the title of a field's column names a unit other than this.
    pub fn has_other_unit(&self, field: &str, is_roll: bool, units: Units) -> bool {
        let column = self
            .role(field, is_roll)
            .and_then(|role| self.header.column(role));
        column
            .and_then(|column| column.unit)
            .is_some_and(|unit| unit != Unit::one(units))
    }

    fn role(&self, field: &str, is_roll: bool) -> Option<Role> {
        let (x, y) = match self.header.axes {
            (Role::Length, Some(width)) if is_roll => (width, Some(Role::Length)),
            axes => axes,
        };
        match Role::named(field).ok()? {
            Role::Width => Some(x),
            Role::Height => y,
            Role::Id if self.header.has_ids_as_names => Some(Role::Name),
            Role::Name if self.header.has_ids_as_names => None,
            role => Some(role),
        }
    }
}
