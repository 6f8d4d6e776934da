//! The titles in one row, each with its meaning.

use super::super::length::Unit;
use super::super::table::{Cell, Row};
use super::options::Wishes;
use super::role::Role;
use super::series::series;
use super::title::{Fit, Meaning, Title, identity};
use super::vocabulary::{Language, Term};
use crate::model::Units;
use crate::wording::excerpt;

/// A column with a title.
#[derive(Clone)]
pub(super) struct Titled {
    pub index: usize,
    pub title: String,
    pub meaning: Meaning,
    /// The unit that the title names.
    pub unit: Option<Unit>,
    /// The order of the sizes in one cell.
    pub dimensions: Vec<Role>,
    pub first_side: Option<Role>,
    /// The id, group or note that the title names. Of two columns, the lower number is read.
    pub identity: Option<(Role, usize)>,
    /// Whether the grain runs along this size, if the title says.
    pub is_along_grain: Option<bool>,
}

impl Titled {
    /// A column that has no title, and goes by its number.
    pub fn numbered(index: usize, meaning: Meaning) -> Self {
        Self {
            index,
            title: (index + 1).to_string(),
            meaning,
            unit: None,
            dimensions: Vec::new(),
            first_side: None,
            identity: None,
            is_along_grain: None,
        }
    }
}

/// A row that may be a header.
pub(super) struct Titles {
    /// 0 if the list has no header.
    pub line: u32,
    pub language: Language,
    pub columns: Vec<Titled>,
}

impl Titles {
    pub fn of<'a>(
        line: u32,
        cells: impl Iterator<Item = Cell<'a>> + Clone,
        wishes: &Wishes,
    ) -> Self {
        let language = Language::of(cells.clone().map(|cell| cell.text));
        let titled = |cell: Cell| {
            let words = Title::new(cell.text, language);
            let has_inch_mark = cell.text.contains(['"', '″']);
            Titled {
                index: cell.column,
                title: excerpt(cell.text),
                meaning: match wishes.mappings.role_of(cell.column, cell.text) {
                    Some(role) => Meaning::Field(role, Fit::Given, 0),
                    None => Title::meaning(cell.text, language, wishes.finished_sizes),
                },
                unit: words
                    .unit()
                    .or(has_inch_mark.then_some(Unit::one(Units::Inches))),
                dimensions: words.dimensions(),
                first_side: words.first_side(),
                identity: identity(cell.text, language),
                is_along_grain: words.is_along_grain(),
            }
        };
        let mut titles = Self {
            line,
            language,
            columns: cells.map(titled).collect(),
        };
        for (index, role) in wishes.mappings.numbered() {
            if titles.columns.iter().all(|column| column.index != index) {
                let meaning = Meaning::Field(role, Fit::Given, 0);
                titles.columns.push(Titled::numbered(index, meaning));
            }
        }
        titles.columns.sort_by_key(|column| column.index);
        titles.read_series();
        titles
    }

    /// Only for want of other sizes.
    fn read_series(&mut self) {
        let texts: Vec<_> = self.columns.iter().map(|column| &*column.title).collect();
        let places = series(&texts, self.language);
        let is_in_the_way = |(place, column): (usize, &Titled)| match column.meaning {
            Meaning::Field(_, fit, _) if places.contains(&place) => fit == Fit::Given,
            Meaning::Field(role, fit, _) => {
                fit < Fit::Loose && (role.is_side() || role == Role::Size)
            }
            _ => column.title.parse::<f64>().is_ok(),
        };
        if self.columns.iter().enumerate().any(is_in_the_way) {
            return;
        }
        for (&place, role) in places.iter().zip([Role::Length, Role::Width, Role::Height]) {
            self.columns[place].meaning = Meaning::Field(role, Fit::Series, 0);
        }
    }

    /// The columns whose titles fit at least so well, with their roles.
    pub fn fitting(&self, least: Fit) -> impl Iterator<Item = (&Titled, Role)> {
        self.columns
            .iter()
            .filter_map(move |column| match column.meaning {
                Meaning::Field(role, fit, _) if fit <= least => Some((column, role)),
                _ => None,
            })
    }

    /// How many of the sides its titles name, at least so well.
    pub fn sides(&self, least: Fit) -> usize {
        let has = |wanted| self.fitting(least).any(|(_, role)| role == wanted);
        let sides = [Role::Length, Role::Width, Role::Height];
        sides.into_iter().filter(|&side| has(side)).count()
    }

    /// Takes the units from a row under the header, if it holds nothing else.
    pub fn take_units(&mut self, row: Row) -> bool {
        let unit = |cell: Cell| match self.language.word(cell.text).senses().last()?.term {
            Term::Unit(unit) => Some(unit),
            _ => None,
        };
        let has_unit = |(column, role): (&Titled, Role)| {
            (role.is_side() || role == Role::Size)
                && row.cell(column.index).and_then(unit).is_some()
        };
        let has_number = |cell: Cell| cell.text.starts_with(char::is_numeric);
        if row.cells().any(has_number) || !self.fitting(Fit::Loose).any(has_unit) {
            return false;
        }
        for column in &mut self.columns {
            column.unit = row.cell(column.index).and_then(unit).or(column.unit);
        }
        true
    }
}
