//! Warns of columns that are not read and might have changed the cut.

use std::collections::{HashMap, HashSet};

use super::super::length::length;
use super::super::number::Mark;
use super::super::table::Rows;
use super::column::Column;
use super::header::{Header, WIDEST_SIZE};
use super::header_row::Titled;
use super::likeness::{MOST_COLUMNS, SAMPLE_ROWS, is_label, is_material, looks_like, repeats};
use super::mappings::flag;
use super::options::Wishes;
use super::record::Record;
use super::role::Role;
use super::title::{Fit, Meaning};
use super::vocabulary::{Term, fold};
use crate::error::{Annotate, Code, Diagnostic};
use crate::model::{Edge, Named};

/// A table whose rows have been read.
pub(super) struct Unread<'a> {
    pub header: &'a Header,
    pub rows: Rows<'a>,
    /// The rows that gave a part or stock.
    pub records: &'a [Record<'a>],
    pub wishes: &'a Wishes,
}

impl Unread<'_> {
    /// One for each role, which names the likeliest column first.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let (untitled, mut suspects) = (self.untitled(), Vec::<(Role, Vec<&Titled>)>::new());
        for column in (self.header.unread.iter().chain(&untitled)).take(MOST_COLUMNS) {
            let Some(role) = self.suspected(column) else {
                continue;
            };
            let is_given = |read: &Column| read.fit == Fit::Given && role != Role::Material;
            let is_settled = self.wishes.mappings.unread.contains(&role)
                || self.header.column(role).is_some_and(is_given);
            if is_settled || !role.applies(self.wishes.is_stock) || !self.matters(column, role) {
                continue;
            }
            let is_same =
                |other| other == role || matches!([other, role], [Role::Band(_), Role::Band(_)]);
            match suspects.iter_mut().find(|suspect| is_same(suspect.0)) {
                Some((_, columns)) => columns.push(column),
                None => suspects.push((role, vec![column])),
            }
        }
        let warning = |(role, mut columns): (Role, Vec<&Titled>)| {
            let language = self.header.language;
            columns.sort_by_cached_key(|it| {
                role == Role::Material && !looks_like(role, self.rows, it, language)
            });
            self.warning(&columns, role)
        };
        suspects.into_iter().map(warning).collect()
    }

    /// The columns that are not read, in a list without a header.
    fn untitled(&self) -> Vec<Titled> {
        let rows = self.records.iter().take(SAMPLE_ROWS);
        let ends = rows.filter_map(|record| Some(record.row.cells().last()?.column + 1));
        let end = ends.max().filter(|_| self.header.line == 0).unwrap_or(0);
        let is_read = |index: usize| {
            (self.header.columns.iter()).any(|read| {
                let width = read.piece.map_or(1, |_| WIDEST_SIZE);
                (read.index..read.index + width).contains(&index)
            })
        };
        let unread = (0..end).filter(|&index| !is_read(index));
        unread
            .map(|index| Titled::numbered(index, Meaning::Unknown))
            .collect()
    }

    /// What its title or its cells look like.
    fn suspected(&self, column: &Titled) -> Option<Role> {
        let lacks = |role| self.header.column(role).is_none();
        let resembles = |role| looks_like(role, self.rows, column, self.header.language);
        let is_declined = |role| self.wishes.mappings.unread.contains(&role);
        let are_labels = || {
            let mut cells = self.cells(column).take(SAMPLE_ROWS);
            cells.all(|text| is_label(text, self.header.language))
        };
        let by_cells: &[Role] = match column.meaning {
            // A note may mention a material, and is one only if every row has nothing else.
            _ if column.identity.is_some_and(|it| it.0 == Role::Note) => {
                let is_full = self.cells(column).count() == self.records.len();
                let may_be = lacks(Role::Material) && is_full && are_labels();
                let names_one = |text| is_material(text, self.header.language);
                return (may_be && self.cells(column).all(names_one)).then_some(Role::Material);
            }
            Meaning::Field(role, ..) if is_declined(role) => &[],
            Meaning::Field(Role::Trim(_), ..) if !self.wishes.is_stock => {
                return Some(Role::Oversize);
            }
            Meaning::Field(Role::Match, Fit::Plain, _) if lacks(Role::Grain) => {
                return Some(Role::Grain);
            }
            // Numbers that never repeat are more likely those of the parts.
            Meaning::Field(Role::Quantity, Fit::Tentative, _) if self.repeats(column) => {
                return resembles(Role::Quantity).then_some(Role::Quantity);
            }
            Meaning::Field(Role::Quantity, Fit::Tentative, _) => &[Role::Quantity],
            Meaning::Field(Role::Band(_), Fit::Tentative, _)
                if !resembles(Role::Band(Edge::Top)) =>
            {
                &[]
            }
            Meaning::Field(Role::MaterialType, ..) if resembles(Role::Material) => {
                return Some(Role::Material);
            }
            Meaning::Field(Role::Name | Role::MaterialType, ..) | Meaning::Harmless => {
                &[Role::Material]
            }
            // `Board` may number the sheets of an earlier plan.
            Meaning::Field(Role::Material, Fit::Tentative, _) if self.holds_numbers(column) => {
                &[Role::Thickness]
            }
            Meaning::Field(role, ..) if role.is_side() => &[Role::Grain],
            Meaning::Field(role, ..) => return Some(role),
            Meaning::Banding => return Some(Role::Band(Edge::Bottom)),
            Meaning::Unknown if self.header.axes.1.is_none() && resembles(Role::Width) => {
                return Some(Role::Width);
            }
            Meaning::Unknown => &[Role::Grain, Role::Thickness, Role::Quantity, Role::Material],
        };
        let is_open = |role| lacks(role) && (role != Role::Grain || lacks(Role::Rotation));
        let found = by_cells
            .iter()
            .copied()
            .find(|&role| is_open(role) && resembles(role));
        // In a language that we do not know, a board is known by the thickness after its name.
        let is_board = || {
            let has_both = |text: &str| text.contains(char::is_numeric) && text.contains(' ');
            let is_foreign = (self.header.columns.iter())
                .all(|column| column.fit == Fit::Given || column.role.is_identity());
            column.meaning == Meaning::Unknown && is_foreign && self.cells(column).all(has_both)
        };
        let is_kind = || {
            let is_unknown = column.meaning == Meaning::Unknown && column.identity.is_none();
            is_unknown && are_labels() && repeats(self.cells(column).map(fold))
        };
        let divides = || lacks(Role::Material) && (is_board() || is_kind());
        found.or_else(|| divides().then_some(Role::Material))
    }

    /// Whether reading it in this role would change anything.
    fn matters(&self, column: &Titled, role: Role) -> bool {
        let language = self.header.language;
        let is_nothing = |text: &str| {
            let words = language.words(text);
            words
                .iter()
                .all(|word| word.among(&[Term::No, Term::Blank]).is_some())
                || length(text, Mark::Point).is_ok_and(|written| written.amount.is_zero())
        };
        let says_something = || self.cells(column).any(|text| !is_nothing(text));
        match role {
            Role::Material | Role::Thickness => self.parts_a_material(column),
            Role::Quantity => self.records.iter().any(|record| {
                let read = record.text(Role::Quantity).unwrap_or("1");
                (record.row.cell(column.index)).is_some_and(|cell| cell.text != read)
            }),
            // Words that we do not know may turn a no into a yes.
            Role::Grain if column.meaning == Meaning::Unknown => says_something(),
            Role::Grain | Role::Rotation | Role::Cost => self.cells(column).next().is_some(),
            Role::Section => {
                self.records.iter().any(|it| it.is_bar) && self.parts_a_material(column)
            }
            Role::Sequence => self.repeats(column),
            Role::Defect(_) => self.cells(column).next().is_some(),
            Role::Width => self.records.iter().any(|record| record.is_bar),
            Role::Level => {
                let first = self.cells(column).next();
                self.holds_numbers(column) && self.cells(column).any(|text| Some(text) != first)
            }
            Role::Enabled => self
                .cells(column)
                .any(|text| language.word(text).is(Term::No)),
            Role::Oversize if self.wishes.finished_sizes => {
                self.holds_numbers(column) && says_something()
            }
            Role::Oversize | Role::Trim(_) | Role::Match | Role::MatchAlong | Role::Defects => {
                says_something()
            }
            Role::Band(_) | Role::BandThickness => {
                let is_of_one_edge = column.meaning != Meaning::Banding;
                (self.wishes.finished_sizes || is_of_one_edge) && says_something()
            }
            _ => false,
        }
    }

    fn cells(&self, column: &Titled) -> impl Iterator<Item = &str> {
        let cells = self
            .records
            .iter()
            .filter_map(|record| record.row.cell(column.index));
        cells.map(|cell| cell.text)
    }

    fn repeats(&self, column: &Titled) -> bool {
        let mut seen = HashSet::new();
        self.cells(column).any(|text| !seen.insert(text))
    }

    fn holds_numbers(&self, column: &Titled) -> bool {
        self.cells(column)
            .all(|text| length(text, Mark::Point).is_ok())
    }

    /// Whether it differs between two rows that may now share a sheet.
    fn parts_a_material(&self, column: &Titled) -> bool {
        let mut seen = HashMap::new();
        self.records.iter().any(|record| {
            let own = record.row.cell(column.index).map(|cell| fold(cell.text));
            let thickness = record.written(Role::Thickness).ok().flatten();
            let material = (
                record.material(),
                thickness.map(|written| written.amount),
                record.text(Role::Section),
            );
            *seen.entry(material).or_insert_with(|| own.clone()) != own
        })
    }

    fn warning(&self, columns: &[&Titled], role: Role) -> Diagnostic {
        let (field, column) = (role.name(), columns[0]);
        let flag = |index: usize, title: &str| flag(role, index, title);
        let own = flag(column.index, &column.title);
        let (what, advice) = match (role, self.header.column(role)) {
            (Role::Oversize, _) => {
                let remedy = if self.holds_numbers(column) {
                    format!("{own} adds it to both sizes")
                } else {
                    "--finished-sizes takes the banding off, --oversize LENGTH adds to both sizes"
                        .into()
                };
                (
                    "an allowance",
                    format!("{remedy}, and --column {field}= leaves it out"),
                )
            }
            (Role::Band(_), _) => (
                "banding",
                format!("give each edge a column, as in {own}, or --column {field}= leaves it out"),
            ),
            (Role::Material, Some(read)) => (
                "a material",
                format!("{} {own} keeps both apart", flag(read.index, &read.title)),
            ),
            (_, Some(read)) => (
                field,
                format!(
                    "{own} reads it, and {} confirms `{}`",
                    flag(read.index, &read.title),
                    read.title
                ),
            ),
            (_, None) => (
                field,
                format!("{own} reads it, and --column {field}= leaves it out"),
            ),
        };
        let article = if what == field { "the " } else { "" };
        let named = columns.iter().map(|column| match self.header.line {
            0 => (column.index + 1).to_string(),
            _ => format!("{} (`{}`)", column.index + 1, column.title),
        });
        let named = named.collect::<Vec<_>>().join(", ");
        let text = match columns.len() {
            1 => format!("column {named} looks like {article}{what} and is not read"),
            _ => format!("columns {named} look like {article}{what} and are not read"),
        };
        Diagnostic::new(Code::Unused, text).suggest("column", advice)
    }
}
