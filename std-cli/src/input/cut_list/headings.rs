//! Rows that name the material of the rows under them.

use std::collections::HashMap;

use super::super::length::length;
use super::super::number::Mark;
use super::super::table::{Row, Rows};
use super::header::Header;
use super::likeness::is_material;
use super::options::Wishes;
use super::role::Role;
use super::vocabulary::{Language, Term};

/// The most words in a material's name.
const LONGEST_NAME: usize = 6;
/// The most bytes in a heading.
const LONGEST_HEADING: usize = 200;
/// What sets a remark apart.
const BREAKS: [&str; 8] = ["—", " – ", " - ", "(", ")", ": ", ", ", " · "];

struct Heading<'a> {
    line: u32,
    /// How many `#` are in front of it.
    level: usize,
    text: &'a str,
    material: Option<String>,
    /// Whether it is no more than a name.
    is_short: bool,
}

/// The line and the material of each, if a list without a column for the material has several.
pub(super) fn material_headings(tables: &[(Header, Rows)], wishes: &Wishes) -> Vec<(u32, String)> {
    let (first, rows) = &tables[0];
    let has_column = |(header, _): &(Header, Rows)| header.column(Role::Material).is_some();
    if tables.iter().all(has_column) || wishes.mappings.unread.contains(&Role::Material) {
        return Vec::new();
    }
    let all = rows.table().rows();
    let last_row = all.clone().filter(|row| row.cells().len() > 1).last();
    let mut headings: Vec<_> = all
        .take_while(|row| last_row.is_some_and(|last| row.line < last.line))
        .filter_map(|row| heading(row, first.language))
        .collect();
    // Prose may name a material too.
    let is_marked = |heading: &Heading| heading.level > 0;
    if (headings
        .iter()
        .filter(|it| is_marked(it) && it.material.is_some()))
    .count()
        > 1
    {
        headings.retain(|heading| is_marked(heading) || heading.is_short);
    }
    // A title, such as `Oak bookcase`, heads no rows of its own.
    let names_material = |heading: &Heading| heading.material.is_some();
    let first_line = rows.iter().next().map_or(0, |row| row.line);
    let start = (headings.iter()).rposition(|it| names_material(it) && it.line <= first_line);
    headings.drain(..start.unwrap_or(headings.partition_point(|it| it.line < first.line)));
    let named: Vec<_> = headings.iter().filter(|it| names_material(it)).collect();
    if named.len() < 2 {
        return Vec::new();
    }
    // In Markdown, a heading beside those of materials names one that has no word that we know.
    let level = named.iter().map(|it| it.level).filter(|&it| it > 0).min();
    headings.retain(|heading| names_material(heading) || Some(heading.level) == level);
    // A remark may be all that tells two boards apart, as a colour does.
    let mut texts = HashMap::<_, Option<&str>>::new();
    for heading in &headings {
        let known = texts.entry(&heading.material).or_insert(Some(heading.text));
        *known = known.filter(|&text| text == heading.text);
    }
    let name = |heading: &Heading| match &heading.material {
        Some(material) if texts[&heading.material].is_some() => material.clone(),
        _ => without_counts(heading.text, first.language).into(),
    };
    (headings.iter()).map(|it| (it.line, name(it))).collect()
}

fn heading(row: Row<'_>, language: Language) -> Option<Heading<'_>> {
    let whole = row.only_cell().filter(|it| it.len() <= LONGEST_HEADING)?;
    let level = whole.len() - whole.trim_start_matches('#').len();
    let text = whole.trim_matches(['#', ':', ' ', '*', '-', '=']);
    let is_name = |text: &&str| {
        text.split_whitespace().count() <= LONGEST_NAME && is_material(text, language)
    };
    let is_sentence = level == 0 && (text.ends_with(['.', '!', '?']) || whole.starts_with("- "));
    let material = match is_name(&text) {
        true => Some(without_counts(text, language).into()),
        false if is_sentence => None,
        false => {
            let is_thickness = |text| length(text, Mark::Point).is_ok_and(|it| it.units.is_some());
            let mut names = phrases(text);
            names.retain(|phrase| is_name(phrase) || is_thickness(phrase));
            names.iter().any(is_name).then(|| names.join(" "))
        }
    };
    Some(Heading {
        line: row.line,
        level,
        text,
        material,
        is_short: is_name(&text) && !is_sentence,
    })
}

fn phrases(text: &str) -> Vec<&str> {
    let parted = BREAKS.iter().fold(vec![text], |pieces, mark| {
        (pieces.into_iter().flat_map(|piece| piece.split(mark))).collect()
    });
    let trimmed = parted.into_iter().map(str::trim);
    trimmed.filter(|phrase| !phrase.is_empty()).collect()
}

/// Without a last remark such as `(2 sheets)`.
fn without_counts(text: &str, language: Language) -> &str {
    let last = phrases(text).pop().unwrap_or_default();
    let words = language.words(last);
    let counts = [Term::Filler, Term::Field(Role::Quantity)];
    let known = words
        .iter()
        .filter(|it| it.among(&counts).is_some())
        .count();
    let numbers = (words.iter()).filter(|it| it.folded.starts_with(char::is_numeric));
    let is_count = known > 0 && numbers.count() == 1 && known + 1 == words.len();
    match text.rfind(last).filter(|&start| is_count && start > 0) {
        Some(start) => text[..start].trim_end_matches(|it| "—–-(:,· ".contains(it)),
        None => text,
    }
}
