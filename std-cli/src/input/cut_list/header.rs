//! Finds a list's header, and what each column holds.

use super::super::length::{is_feet, unit_named};
use super::super::table::{Row, Table};
use super::vocabulary::{FILLERS, HEADERS, RAW, Role, fold, has, rank};
use crate::error::{Error, Result};
use crate::model::{Named, Units};
use crate::wording::excerpt;

/// The header is among this many first rows.
const ROWS_TO_TRY: usize = 50;
const SIZES: [Role; 4] = [Role::Length, Role::Width, Role::Height, Role::Thickness];

#[derive(Clone)]
pub(super) struct Column {
    pub index: usize,
    pub title: String,
    pub role: Role,
    /// The unit that the title names, and how many of it a number in the column counts.
    pub unit: Option<(Units, u8)>,
    /// Of two columns for one role, the lesser wins.
    rank: usize,
}

/// The user's `--column` flags: a role, and a folded title or a column's number.
pub(super) struct Mappings(Vec<(Role, String)>);

impl Mappings {
    pub fn parse(flags: &[String]) -> Result<Self> {
        let parse = |flag: &String| {
            let fault =
                |why: String| Error::input(format_args!("--column `{}`: {why}", excerpt(flag)));
            let (role, title) = flag
                .split_once('=')
                .ok_or_else(|| fault("write FIELD=HEADER, as in quantity=Stk".into()))?;
            Ok((
                Role::named(&role.trim().to_lowercase()).map_err(fault)?,
                fold(title),
            ))
        };
        flags.iter().map(parse).collect::<Result<_>>().map(Self)
    }

    fn role_of(&self, index: usize, title: &str) -> Option<Role> {
        let matches = |wanted: &String| wanted == title || wanted.parse() == Ok(index + 1);
        self.0
            .iter()
            .find(|mapping| matches(&mapping.1))
            .map(|mapping| mapping.0)
    }

    /// The columns of a list without a header.
    fn numbered(&self) -> Option<Vec<Column>> {
        let column = |(role, title): &(Role, String)| {
            let index = title.parse::<usize>().ok()?.checked_sub(1)?;
            Some(Column {
                index,
                title: title.clone(),
                role: *role,
                unit: None,
                rank: 0,
            })
        };
        self.0.iter().map(column).collect()
    }
}

pub(super) struct Header {
    /// 0 if the list has none.
    pub line: u32,
    pub columns: Vec<Column>,
    pub ignored: Vec<String>,
    /// One more than the last column with a title.
    pub end: usize,
    /// The role that gives the size along x, and along y unless the list is of rolls.
    pub axes: (Role, Option<Role>),
}

impl Header {
    /// How many columns are understood in the best of the first rows, beyond the one that a
    /// wrong separator also gives.
    pub fn merit(table: &Table, mappings: &Mappings) -> usize {
        best_row(table, mappings).map_or(0, |(_, columns)| columns.len() - 1)
    }

    pub fn find(table: &Table, mappings: &Mappings, is_stock: bool) -> Result<Self> {
        let (row, found) = match best_row(table, mappings) {
            Some((row, columns)) => (Some(row), columns),
            None => (None, mappings.numbered().unwrap_or_default()),
        };
        let unused: &[Role] = if is_stock {
            &[Role::Rotation, Role::Grain, Role::Value, Role::Minimum]
        } else {
            &[Role::Cost]
        };
        let line = row.map_or(0, |row| row.line);
        let mut columns: Vec<Column> = Vec::new();
        for column in found.iter().filter(|column| !unused.contains(&column.role)) {
            match columns.iter_mut().find(|other| other.role == column.role) {
                None => columns.push(column.clone()),
                Some(other) if column.rank < other.rank => *other = column.clone(),
                Some(_) => {}
            }
        }
        for kept in columns.iter().filter(|kept| kept.role != Role::Name) {
            if let Some(twin) = found.iter().find(|twin| {
                (twin.role, twin.rank) == (kept.role, kept.rank) && twin.index != kept.index
            }) {
                let (role, [first, second]) = (
                    kept.role.name(),
                    [kept, twin].map(|column| (column.index + 1, &column.title)),
                );
                return Err(Error::input(format_args!(
                    "line {line}: columns {} (`{}`) and {} (`{}`) could both be the {role}; choose with --column {role}=NUMBER",
                    first.0, first.1, second.0, second.1
                )));
            }
        }
        let axes = axes(&mut columns, is_stock).ok_or_else(|| no_header(table, row))?;
        let is_found = |(role, _): &&(Role, String)| {
            unused.contains(role)
                || columns
                    .iter()
                    .any(|column| column.role == *role && column.rank == 0)
        };
        if let Some((role, title)) = mappings
            .0
            .iter()
            .find(|mapping| !is_stock && !is_found(mapping) && mapping.0 != Role::Height)
        {
            return Err(Error::input(format_args!(
                "line {line}: --column {}: no column is headed `{}`",
                role.name(),
                excerpt(title)
            )));
        }
        let cells = || row.into_iter().flat_map(Row::cells);
        let ignored =
            cells().filter(|cell| columns.iter().all(|column| column.index != cell.column));
        Ok(Self {
            line,
            ignored: ignored.map(|cell| excerpt(cell.text)).collect(),
            end: cells().last().map_or(usize::MAX, |cell| cell.column + 1),
            columns,
            axes,
        })
    }

    pub fn column(&self, role: Role) -> Option<&Column> {
        self.columns.iter().find(|column| column.role == role)
    }

    /// What was understood, for the user.
    pub fn describe(&self) -> String {
        let meaning = |column: &Column| match column.role {
            role if role == self.axes.0 => "size along x",
            role if Some(role) == self.axes.1 => "size along y",
            role => role.name(),
        };
        let used: Vec<_> = self
            .columns
            .iter()
            .map(|column| format!("`{}` is the {}", column.title, meaning(column)))
            .collect();
        match self.ignored.is_empty() {
            true => used.join(", "),
            false => format!(
                "{}; not used: `{}`",
                used.join(", "),
                self.ignored[..self.ignored.len().min(30)].join("`, `")
            ),
        }
    }
}

/// The first row with two sizes, or else the row that is understood best.
fn best_row<'a>(table: &'a Table, mappings: &Mappings) -> Option<(Row<'a>, Vec<Column>)> {
    let rows = table
        .rows()
        .take(ROWS_TO_TRY)
        .map(|row| (row, columns(row, mappings)));
    let is_header = |(row, _): &(Row, _)| {
        row.cells()
            .all(|cell| !cell.text.starts_with(|first: char| first.is_ascii_digit()))
            || row
                .cells()
                .filter(|cell| recognise(cell.text).is_some())
                .count()
                > 1
    };
    let sizes = |columns: &[Column]| {
        SIZES[..3]
            .iter()
            .filter(|&&role| columns.iter().any(|column| column.role == role))
            .count()
    };
    let candidates = rows
        .filter(is_header)
        .filter(|(_, columns)| !columns.is_empty());
    candidates.min_by_key(|(_, columns)| match sizes(columns) {
        2.. => (0, 0),
        sizes => (2 - sizes, usize::MAX - columns.len()),
    })
}

fn columns(row: Row, mappings: &Mappings) -> Vec<Column> {
    let column = |cell: super::super::table::Cell| {
        let folded = fold(cell.text);
        let mapped = mappings.role_of(cell.column, &folded).map(|role| (role, 0));
        let (role, rank) = mapped.or_else(|| recognise(cell.text))?;
        let unit = folded.split(' ').skip(1).filter_map(unit_of).last();
        let unit = unit.or(cell.text.contains(['"', '″']).then_some((Units::Inches, 1)));
        Some(Column {
            index: cell.column,
            title: excerpt(cell.text),
            role,
            unit,
            rank,
        })
    };
    row.cells().filter_map(column).collect()
}

pub(super) fn unit_of(word: &str) -> Option<(Units, u8)> {
    unit_named(word)
        .map(|units| (units, 1))
        .or(is_feet(word).then_some((Units::Inches, 12)))
}

fn recognise(title: &str) -> Option<(Role, usize)> {
    let find = |words: &str| {
        HEADERS
            .iter()
            .find_map(|&(role, list)| Some((role, rank(list, words)?)))
    };
    let folded = fold(title);
    let is_raw = folded.split(' ').any(|word| has(RAW, word));
    let core: Vec<_> = folded
        .split(' ')
        .filter(|word| !has(RAW, word) && !has(FILLERS, word) && unit_of(word).is_none())
        .collect();
    // German joins the two words.
    let joined = RAW
        .split('|')
        .find_map(|raw| core.first().filter(|_| core.len() == 1)?.strip_prefix(raw));
    let size = |words: &str| find(words).filter(|(role, _)| SIZES.contains(role));
    if let Some((role, _)) = size(&core.join(" ")) {
        return Some((
            role,
            if is_raw {
                1
            } else {
                2 + usize::from(core[0].len() == 1)
            },
        ));
    }
    if let Some((role, _)) = joined.filter(|rest| rest.len() > 3).and_then(size) {
        return Some((role, 1));
    }
    let (role, place) = find(&fold(title.split(['(', '[']).next()?))?;
    match role {
        Role::Name | Role::Material => Some((role, 1 + place)),
        // Brackets after a size that hold no unit we know may hold one that we do not.
        _ if SIZES.contains(&role) => None,
        _ => Some((role, 1)),
    }
}

fn axes(columns: &mut [Column], is_stock: bool) -> Option<(Role, Option<Role>)> {
    let has = |role| columns.iter().any(|column| column.role == role);
    match (has(Role::Length), has(Role::Width), has(Role::Height)) {
        (true, true, _) => {
            if !has(Role::Thickness) {
                columns
                    .iter_mut()
                    .filter(|column| column.role == Role::Height)
                    .for_each(|column| column.role = Role::Thickness);
            }
            Some((Role::Length, Some(Role::Width)))
        }
        (true, false, true) => Some((Role::Length, Some(Role::Height))),
        (false, true, true) => Some((Role::Width, Some(Role::Height))),
        (false, true, false) if is_stock => Some((Role::Width, None)),
        _ => None,
    }
}

fn no_header(table: &Table, best: Option<Row>) -> Error {
    match best.or_else(|| table.rows().next()) {
        None => Error::input("the file is empty"),
        Some(row) => Error::input(format_args!(
            "line {}: found no header with a length and a width in `{}`; name the columns, as in --column length=HEADER --column width=NUMBER",
            row.line,
            row.excerpt()
        )),
    }
}
