//! Which columns of a table are read, and as what.

use super::super::table::Rows;
use super::band_sets;
use super::candidates::candidates;
use super::column::Column;
use super::grain::Grain;
use super::header_row::{Titled, Titles};
use super::inference::Evidence;
use super::options::Wishes;
use super::role::Role;
use super::title::Fit;
use super::vocabulary::Language;
use crate::error::{Annotate, Code, Error, Result};
use crate::model::Named;
use crate::wording::excerpt;

/// `330 | x | 710 | x | 18` under one title takes this many columns.
pub(super) const WIDEST_SIZE: usize = 5;

#[derive(Clone)]
pub(super) struct Header {
    /// 0 if the list has none.
    pub line: u32,
    pub language: Language,
    pub columns: Vec<Column>,
    /// With those that are read only as an id, a group or a note, which may hide something else.
    pub unread: Vec<Titled>,
    /// Whether the names are from a column of ids, for want of another.
    pub has_ids_as_names: bool,
    /// One more than the last column that may hold anything.
    pub end: usize,
    /// The role that gives the size along x, and along y unless the list is of rolls or bars.
    pub axes: (Role, Option<Role>),
    /// That of every part, if the title of a size says how the grain runs.
    pub grain: Grain,
}

impl Header {
    /// The best reading of the titles over these rows, and what is wrong with it.
    pub fn new(titles: &Titles, rows: Rows, wishes: &Wishes) -> (Self, Result<()>) {
        let mut found = candidates(titles, rows, wishes);
        found.sort_by_key(|column| (column.fit, column.order));
        let mut columns: Vec<Column> = Vec::new();
        let mut twins = None;
        for column in &found {
            let rank = |column: &Column| (column.role, column.fit, column.order);
            match columns.iter().find(|kept| kept.role == column.role) {
                None => columns.push(column.clone()),
                // A board and its colour may stand in two columns.
                Some(_) if (column.role, column.fit) == (Role::Material, Fit::Given) => {
                    columns.push(column.clone());
                }
                Some(kept) if rank(kept) == rank(column) && needs_choice(column) => {
                    twins.get_or_insert_with(|| twin_fault(titles.line, kept, column));
                }
                Some(_) => {}
            }
        }
        // Two columns for one edge show that the list counts its edges in some other way.
        let rivals = |role| found.iter().filter(|column| column.role == role).count();
        let is_guessed_band =
            |column: &Column| matches!(column.role, Role::Band(_)) && column.fit != Fit::Given;
        if (columns.iter()).any(|column| is_guessed_band(column) && rivals(column.role) > 1) {
            columns.retain(|column| !is_guessed_band(column));
        }
        band_sets::complete(&mut columns, titles, rows, wishes);
        columns.sort_by_key(|column| column.index);
        let axes = axes(&mut columns, wishes);
        let is_unread =
            |titled: &&Titled| columns.iter().all(|column| column.index != titled.index);
        let ends = (columns.iter())
            .filter(|column| column.piece.is_some())
            .map(|column| column.index + WIDEST_SIZE)
            .chain(titles.columns.last().map(|column| column.index + 1));
        let mut header = Self {
            has_ids_as_names: false,
            grain: Grain::Unstated,
            line: titles.line,
            language: titles.language,
            unread: titles.columns.iter().filter(is_unread).cloned().collect(),
            end: ends.max().filter(|_| titles.line > 0).unwrap_or(usize::MAX),
            columns,
            axes: axes.unwrap_or((Role::Length, Some(Role::Width))),
        };
        header.add_identities(titles, wishes);
        if axes.is_some() {
            header.add_inferred(rows, wishes);
            header.grain = header.grain_of_titles(titles, wishes);
        }
        let fault = twins.or_else(|| match axes {
            None => Some(no_header(titles, rows)),
            Some(_) => missing_column(titles, rows, wishes),
        });
        (header, fault.map_or(Ok(()), Err))
    }

    fn add_inferred(&mut self, rows: Rows, wishes: &Wishes) {
        let evidence = Evidence::new(&self.columns, &self.unread, rows, self.language, wishes);
        let inferred = evidence.columns();
        (self.unread).retain(|titled| inferred.iter().all(|it| it.index != titled.index));
        self.columns.extend(inferred);
        self.columns.sort_by_key(|column| column.index);
    }

    fn grain_of_titles(&self, titles: &Titles, wishes: &Wishes) -> Grain {
        let said = |role: Role| {
            let column = self.column(role).filter(|column| column.piece.is_none())?;
            let titled = titles.columns.iter().find(|it| it.index == column.index)?;
            Some(titled.is_along_grain? == (role == self.axes.0))
        };
        let is_settled =
            wishes.mappings.unread.contains(&Role::Grain) || self.column(Role::Grain).is_some();
        match Vec::from_iter(self.sides().filter_map(said))[..] {
            _ if is_settled => Grain::Unstated,
            [] => Grain::Unstated,
            [true] | [true, true] => Grain::Along,
            [false] | [false, false] => Grain::Across,
            _ => Grain::Uncertain,
        }
    }

    /// They take only columns that are left, so they change nothing else that is read.
    fn add_identities(&mut self, titles: &Titles, wishes: &Wishes) {
        for role in [Role::Id, Role::Group, Role::Note] {
            if !role.applies(wishes.is_stock)
                || wishes.mappings.unread.contains(&role)
                || self.column(role).is_some()
            {
                continue;
            }
            let order = |titled: &Titled| Some(titled.identity.filter(|it| it.0 == role)?.1);
            let candidates = self.unread.iter().filter(|titled| order(titled).is_some());
            if let Some(titled) = candidates.min_by_key(|titled| order(titled)) {
                self.columns.push(Column::new(titled, role, Fit::Plain));
            } else if let (Role::Id, Some(name)) = (role, self.column(Role::Name)) {
                self.has_ids_as_names = (titles.columns.iter())
                    .any(|titled| titled.index == name.index && order(titled).is_some());
            }
        }
        self.columns.sort_by_key(|column| column.index);
    }

    pub fn column(&self, role: Role) -> Option<&Column> {
        self.columns.iter().find(|column| column.role == role)
    }

    /// The roles of the sizes along x and y.
    pub fn sides(&self) -> impl Iterator<Item = Role> + use<> {
        [self.axes.0].into_iter().chain(self.axes.1)
    }

    /// What was understood, for the user.
    pub fn describe(&self) -> String {
        let meaning = |column: &Column| match column.role {
            Role::Length => "length".into(),
            role if self.axes.0 == Role::Length && Some(role) == self.axes.1 => "width".into(),
            role if role == self.axes.0 => "size along x".into(),
            role if Some(role) == self.axes.1 => "size along y".into(),
            Role::Band(edge) => format!("band on the {} edge", edge.name()),
            Role::Match => "grain match".into(),
            Role::BarLength => "length of a bar".into(),
            Role::Defect(_) => column.role.name().replace('-', "'s "),
            Role::Roll => "mark of a roll".into(),
            role => role.name().into(),
        };
        let same_cell = |first: &Column, second: &Column| first.index == second.index;
        let used = self.columns.chunk_by(same_cell).map(|columns| {
            let meanings: Vec<_> = columns.iter().map(meaning).collect();
            format!(
                "`{}` is the {}",
                columns[0].title,
                meanings.join(" and the ")
            )
        });
        let used = used.collect::<Vec<_>>().join(", ");
        let is_unused = |titled: &&Titled| {
            self.columns
                .iter()
                .all(|column| column.index != titled.index)
        };
        let unread: Vec<_> = (self.unread.iter().filter(is_unused).take(30))
            .map(|column| column.title.as_str())
            .collect();
        match unread.is_empty() {
            true => used,
            false => format!("{used}; not used: `{}`", unread.join("`, `")),
        }
    }
}

/// Whether a second column that fits as well leaves the role in doubt.
fn needs_choice(column: &Column) -> bool {
    match column.role {
        Role::Name | Role::Material | Role::Band(_) => false,
        role if role.is_side() => true,
        _ => column.fit <= Fit::Plain,
    }
}

fn axes(columns: &mut Vec<Column>, wishes: &Wishes) -> Option<(Role, Option<Role>)> {
    let has = |role| columns.iter().any(|column| column.role == role);
    match (has(Role::Length), has(Role::Width), has(Role::Height)) {
        (true, true, _) => {
            let is_spare =
                has(Role::Thickness) || wishes.mappings.unread.contains(&Role::Thickness);
            columns.retain(|column| !is_spare || column.role != Role::Height);
            let height = columns
                .iter_mut()
                .find(|column| column.role == Role::Height);
            if let Some(column) = height {
                // Only a column that is given as the thickness is surely no axis of a model.
                (column.role, column.fit) = (Role::Thickness, column.fit.max(Fit::Plain));
            }
            Some((Role::Length, Some(Role::Width)))
        }
        (true, false, true) => Some((Role::Length, Some(Role::Height))),
        (false, true, true) => Some((Role::Width, Some(Role::Height))),
        (true, false, false) if wishes.may_have_bars() || wishes.shared_names.is_stock_unknown => {
            Some((Role::Length, None))
        }
        (false, true, false) if wishes.is_stock => Some((Role::Width, None)),
        _ => None,
    }
}

fn twin_fault(line: u32, first: &Column, second: &Column) -> Error {
    let role = first.role.name();
    let fault = format!(
        "column {} (`{}`) and this one could both be the {role}",
        first.index + 1,
        first.title,
    );
    (Error::new(Code::Ambiguous, fault).at_line(line))
        .at_column(second.index + 1, Some(&second.title))
        .suggest("column", format_args!("choose with --column {role}=NUMBER"))
        .offer("column", format_args!("{role}={}", first.index + 1))
        .offer("column", format_args!("{role}={}", second.index + 1))
}

/// The flags also hold for a list of stock, which need not have all the columns of the parts.
fn missing_column(titles: &Titles, rows: Rows, wishes: &Wishes) -> Option<Error> {
    let is_missing = |&&(wanted, _): &&(Role, String)| {
        let exists = |column: &Titled| {
            column.title != (column.index + 1).to_string()
                || titles.line == 0
                || rows.iter().any(|row| row.cell(column.index).is_some())
        };
        let is_found =
            (titles.fitting(Fit::Given)).any(|(column, role)| role == wanted && exists(column));
        !is_found && !wishes.is_stock && wanted.applies(false) && wanted != Role::Height
    };
    let (role, title) = wishes.mappings.named.iter().find(is_missing)?;
    let fault = format!(
        "no column is headed `{}`, which is to be the {}",
        excerpt(title),
        role.name()
    );
    Some(
        Error::new(Code::UnknownName, fault)
            .at_line(titles.line)
            .suggest("column", "check --column"),
    )
}

fn no_header(titles: &Titles, rows: Rows) -> Error {
    let (line, shown) = match (titles.line, rows.iter().next()) {
        (0, None) => return Error::new(Code::Missing, "the file is empty"),
        (0, Some(row)) => (row.line, row.excerpt()),
        (line, _) => {
            let texts: Vec<_> = titles.columns.iter().map(|column| &*column.title).collect();
            (line, excerpt(&texts.join(", ")))
        }
    };
    let fault = format!("found no header with a length and a width in `{shown}`");
    let mut hint =
        "name the columns, as in --column length=HEADER --column width=NUMBER".to_owned();
    if titles.fitting(Fit::Loose).any(|it| it.1 == Role::Length) {
        hint += "; if the parts are cut from bars, give --bar LENGTH";
    }
    Error::new(Code::Missing, fault)
        .at_line(line)
        .suggest("column", hint)
}
