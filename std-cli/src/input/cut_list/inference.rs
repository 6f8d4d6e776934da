//! Columns whose titles leave them unread, and whose cells show what they hold.

use std::collections::{HashMap, HashSet};

use super::super::section::find_section;
use super::super::table::{Row, Rows};
use super::column::Column;
use super::grain::Grain;
use super::header_row::Titled;
use super::levels::{Levels, MARKS, is_level};
use super::likeness::{MOST_COLUMNS, SAMPLE_ROWS, is_figure, is_label, looks_like};
use super::options::Wishes;
use super::role::Role;
use super::shared_names::material_name;
use super::title::{Fit, Meaning};
use super::vocabulary::{Language, Term, Word, abbreviates, fold};

/// A table whose titles have been read.
pub(super) struct Evidence<'a> {
    read: &'a [Column],
    unread: &'a [Titled],
    rows: Rows<'a>,
    /// The first rows that have a size.
    sample: Vec<Row<'a>>,
    language: Language,
    wishes: &'a Wishes,
}

impl<'a> Evidence<'a> {
    pub fn new(
        read: &'a [Column],
        unread: &'a [Titled],
        rows: Rows<'a>,
        language: Language,
        wishes: &'a Wishes,
    ) -> Self {
        let sample = rows.iter().take(SAMPLE_ROWS);
        Self {
            sample: sample.filter(|&row| has_size(row, read)).collect(),
            unread: &unread[..unread.len().min(MOST_COLUMNS)],
            read,
            rows,
            language,
            wishes,
        }
    }

    /// At most one column for each role, and one role for each column.
    pub fn columns(&self) -> Vec<Column> {
        let mut columns: Vec<Column> = Vec::new();
        for role in [
            Role::Level,
            Role::Grain,
            Role::Quantity,
            Role::Section,
            Role::Material,
        ] {
            let is_settled = self.wishes.mappings.unread.contains(&role)
                || (self.column(role))
                    .is_some_and(|read| read.fit == Fit::Given || role != Role::Material);
            if is_settled || !role.applies(self.wishes.is_stock) || self.sample.is_empty() {
                continue;
            }
            let mut free = self.unread.iter().filter(|titled| {
                titled.identity.is_none() && columns.iter().all(|it| it.index != titled.index)
            });
            let found = match role {
                Role::Level => {
                    columns.extend(self.levels());
                    continue;
                }
                Role::Grain => free.find(|titled| self.holds_grain(titled)),
                Role::Section => free.find(|titled| self.holds_sections(titled)),
                Role::Material => free.find(|titled| self.holds_materials(titled)),
                _ if self.wishes.is_stock => None,
                _ => self.quantities(free.collect()),
            };
            columns.extend(found.map(|titled| Column::new(titled, role, Fit::Inferred)));
        }
        columns
    }

    fn column(&self, role: Role) -> Option<&Column> {
        self.read.iter().find(|column| column.role == role)
    }

    fn cells(&self, index: usize) -> impl Iterator<Item = &'a str> + Clone {
        (self.sample.iter()).filter_map(move |row| Some(row.cell(index)?.text))
    }

    /// Numbers such as `1`, `1.1` and `1.2`, or else a column of levels.
    fn levels(&self) -> Option<Column> {
        let names = (self.read.iter()).filter(|it| matches!(it.role, Role::Name | Role::Id));
        let unread = (self.unread.iter())
            .filter(|titled| titled.unit.is_none())
            .map(|titled| Column::new(titled, Role::Level, Fit::Inferred));
        let is_titled = |column: &Column| {
            (self.unread.iter()).any(|titled| {
                titled.index == column.index
                    && matches!(titled.meaning, Meaning::Field(Role::Level, ..))
            })
        };
        let found = (names.cloned().chain(unread))
            .find(|column| self.shows_assemblies(column.index, is_titled(column)))?;
        Some(Column {
            role: Role::Level,
            fit: Fit::Inferred,
            ..found
        })
    }

    fn shows_assemblies(&self, index: usize, is_titled: bool) -> bool {
        let cells = (self.rows.iter())
            .filter_map(|row| Some((row, row.cell(index)?.text)))
            .filter(|cell| is_level(cell.1));
        let levels = Levels::of(cells.clone().map(|cell| cell.1));
        let pairs = cells.clone().zip(cells.skip(1));
        let parents: Vec<_> = pairs
            .filter(|(upper, lower)| levels.holds(upper.1, lower.1))
            .collect();
        let is_first = |text: &str| text.rsplit(MARKS).next().map(str::parse) == Some(Ok(1));
        match levels {
            // In a column of decimals, a 2.5 may follow a 2.
            Levels::Outline => {
                let starts_at_1 = parents.iter().any(|(_, child)| is_first(child.1));
                let lacks_sizes =
                    (parents.iter()).any(|(parent, _)| !has_size(parent.0, self.read));
                starts_at_1 && lacks_sizes
                    || (index < 2 || is_titled) && (starts_at_1 || lacks_sizes)
            }
            // The levels of a building have parts with sizes.
            Levels::Depths => {
                let sized = (parents.iter()).filter(|(parent, _)| has_size(parent.0, self.read));
                is_titled && 2 * sized.count() < parents.len()
            }
        }
    }

    /// Words for the grain, of which some name a size. A yes or a `vertical` may be about anything.
    fn holds_grain(&self, titled: &Titled) -> bool {
        let names_direction = |text: &str| {
            let directions = [Role::Length, Role::Width, Role::Grain].map(Term::Field);
            let words = self.language.words(text);
            (words.iter()).any(|word| word.folded.len() > 1 && word.among(&directions).is_some())
        };
        let is_grain = |text| Grain::named(text, self.language, (Role::Length, None)).is_some();
        titled.meaning == Meaning::Unknown
            && self.cells(titled.index).all(is_grain)
            && self.cells(titled.index).any(names_direction)
    }

    /// The one column of counts that cannot be the numbers of the rows or a thickness.
    fn quantities(&self, mut columns: Vec<&'a Titled>) -> Option<&'a Titled> {
        columns.retain(|titled| {
            titled.meaning == Meaning::Unknown
                && titled.unit.is_none()
                && self.cells(titled.index).count() == self.sample.len()
                && (self.cells(titled.index)).all(|text| matches!(text.parse(), Ok(1..=1000)))
        });
        let is_short_for_it =
            |titled: &&&Titled| abbreviates(&titled.title, Term::Field(Role::Quantity));
        let is_likely = |titled: &&&Titled| {
            let counts = (self.cells(titled.index)).filter_map(|text| text.parse::<u32>().ok());
            let is_beside_size = (self.read.iter())
                .any(|read| read.role.is_dimension() && read.index.abs_diff(titled.index) == 1);
            is_beside_size
                && !counts.clone().is_sorted()
                && counts.min() <= Some(2)
                && looks_like(Role::Quantity, self.rows, titled, self.language)
        };
        let only = |found: Vec<&&'a Titled>| (found.len() == 1).then(|| *found[0]);
        only(columns.iter().filter(is_short_for_it).collect())
            .or_else(|| only(columns.iter().filter(is_likely).collect()))
    }

    /// Cells such as `Ø25x2`, in a list of lengths whose materials have no sections.
    fn holds_sections(&self, titled: &Titled) -> bool {
        let has_sections = |index| {
            let sections = self.cells(index).filter_map(find_section);
            2 * sections.count() > self.cells(index).count()
        };
        (self.read.iter()).all(|it| it.role == Role::Length || !it.role.is_side())
            && (is_untelling(titled) || suggests_material(titled, self.language))
            && has_sections(titled.index)
            && !(self.column(Role::Material)).is_some_and(|read| has_sections(read.index))
    }

    fn holds_materials(&self, titled: &Titled) -> bool {
        let (read, shared) = (self.column(Role::Material), &self.wishes.shared_names);
        let is_titled = suggests_material(titled, self.language);
        let is_blank = |text: &&str| self.language.word(text).is(Term::Blank);
        let cells = self.cells(titled.index).filter(|text| !is_blank(text));
        // A rack gets a column of materials for its remnants, which its other rows leave empty.
        let has_names = |row: &Row| {
            read.is_some_and(|read| row.cell(read.index).is_some())
                && row.cell(titled.index).is_some()
        };
        if !is_titled && (self.sample.iter().any(has_names) || !is_untelling(titled)) {
            return false;
        }
        if self.wishes.is_stock {
            return self.sample.iter().any(|row| {
                let first = read.and_then(|read| row.cell(read.index));
                row.cell(titled.index).is_some_and(|own| {
                    let name = format!("{} {}", first.map_or("", |cell| cell.text), own.text);
                    material_name(&name).is_some_and(|name| shared.materials.contains(&name))
                })
            });
        }
        // A number may be the code of a decor, if the stock has it under such a title too.
        let are_labels = cells.clone().all(|text| is_label(text, self.language));
        let names: HashSet<_> = cells.clone().filter_map(material_name).collect();
        let is_shared = |name: &&String| {
            shared.others.contains(*name) || read.is_none() && shared.materials.contains(*name)
        };
        let is_in_stock = 2 * names.iter().filter(is_shared).count() >= names.len().max(1);
        let is_surely_material = names_substance(titled, self.language);
        let divides = match read {
            None => names.len() > 1 && (is_surely_material || names.len() < cells.count()),
            // Beside a material, a colour may be that of the paint.
            Some(read) => is_surely_material && self.divides(titled.index, read.index),
        };
        is_in_stock && (is_titled || are_labels) || is_titled && are_labels && divides
    }

    /// Whether one column differs between two rows in which the other is the same.
    fn divides(&self, index: usize, other: usize) -> bool {
        let mut seen = HashMap::new();
        self.sample.iter().any(|row| {
            let [own, key] = [index, other].map(|it| row.cell(it).map(|cell| fold(cell.text)));
            *seen.entry(key).or_insert_with(|| own.clone()) != own
        })
    }
}

fn has_size(row: Row, read: &[Column]) -> bool {
    let mut sides = read.iter().filter(|column| column.role.is_side());
    let has_amount = |text: &str| text.contains(|it: char| it.is_numeric() && it != '0');
    sides.any(|side| (row.cell(side.index)).is_some_and(|it| is_figure(it) && has_amount(it.text)))
}

/// Whether its title is one such as `Decor`, `Colour code` or `Glass type`.
pub(super) fn suggests_material(titled: &Titled, language: Language) -> bool {
    matches!(titled.meaning, Meaning::Field(Role::Material, ..))
        || names_substance(titled, language)
}

/// Whether its title says nothing of what it holds.
pub(super) fn is_untelling(titled: &Titled) -> bool {
    matches!(
        titled.meaning,
        Meaning::Unknown | Meaning::Field(Role::MaterialType, ..)
    )
}

fn names_substance(titled: &Titled, language: Language) -> bool {
    let words = language.words(&titled.title);
    let kinds = [Role::MaterialType, Role::Material, Role::Name].map(Term::Field);
    let is_passed = |word: &Word| {
        (word.among(&[Term::Substance, Term::Filler, Term::Id]))
            .or(word.among(&kinds))
            .is_some()
    };
    words.iter().any(|word| word.is(Term::Substance)) && words.iter().all(is_passed)
}
