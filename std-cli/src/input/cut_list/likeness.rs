//! What the cells of a column look like.

use std::collections::HashSet;

use super::super::length::length;
use super::super::number::Mark;
use super::super::table::{Cell, Rows};
use super::defects::defects;
use super::grain::Grain;
use super::header_row::Titled;
use super::measures::{THICKEST_BAND, measures};
use super::role::Role;
use super::sizes::cell_length;
use super::vocabulary::{Language, Term, Word};
use crate::model::{Decimal, Units};

/// The first rows, which stand for all.
pub(super) const SAMPLE_ROWS: usize = 1000;
/// The unread columns that are looked at, which bounds the work.
pub(super) const MOST_COLUMNS: usize = 100;
/// In millimetres.
pub(super) const THICKEST_SHEET: Decimal = Decimal::from_parts(60, 0, 0, false, 0);

/// In millimetres.
pub(super) const WIDEST_SECTION: Decimal = Decimal::from_parts(300, 0, 0, false, 0);

pub(super) fn looks_like(role: Role, rows: Rows, column: &Titled, language: Language) -> bool {
    // The few rows of another type may come last.
    let sample = if role == Role::MaterialType {
        100 * SAMPLE_ROWS
    } else {
        SAMPLE_ROWS
    };
    let rows = rows.iter().take(sample).filter(|row| row.cells().len() > 1);
    let all = (rows.filter_map(|row| row.cell(column.index)))
        .map(|cell| cell.text)
        .filter(|&text| text != column.title && !language.word(text).is(Term::Blank));
    if role == Role::MaterialType {
        let kinds = [
            Term::SheetGoods,
            Term::OtherGoods,
            Term::BarGoods,
            Term::Undefined,
        ];
        // `Panel` alone may be a kind of part, beside `Door`.
        let mut kinds = all.filter_map(|text| language.word(text).among(&kinds));
        return kinds.any(|kind| kind != Term::SheetGoods);
    }
    let cells: Vec<_> = all.collect();
    let all_are = |passes: &dyn Fn(&str) -> bool| cells.iter().all(|text| passes(text));
    let amount = |text: &str| {
        let written = cell_length(text, Mark::LikelyPoint).ok()?;
        Some(written.or_in(column.unit).in_units(Units::Millimetres))
    };
    let amounts = cells
        .iter()
        .map(|text| amount(text))
        .collect::<Option<Vec<_>>>();
    let is_numbering = |amounts: &Vec<Decimal>| {
        amounts.len() > 2
            && amounts
                .windows(2)
                .all(|pair| pair[1].checked_sub(pair[0]) == Some(Decimal::ONE))
    };
    let amounts = amounts
        .filter(|amounts| !is_numbering(amounts))
        .unwrap_or_default();
    let are_whole = amounts.iter().all(Decimal::is_integer);
    let are_within = |least: Decimal, most: Decimal| {
        !amounts.is_empty() && amounts.iter().all(|amount| (least..=most).contains(amount))
    };
    match role {
        _ if cells.is_empty() => false,
        Role::Material => {
            2 * cells
                .iter()
                .filter(|text| is_material(text, language))
                .count()
                >= cells.len()
        }
        Role::Thickness => are_within(
            if are_whole {
                Decimal::TWO
            } else {
                Decimal::new(1, 2)
            },
            THICKEST_SHEET,
        ),
        Role::Section => {
            2 * cells
                .iter()
                .filter(|it| it.contains(char::is_numeric))
                .count()
                > cells.len()
        }
        Role::Width => are_within(THICKEST_SHEET, Decimal::MAX),
        Role::Defects => cells.iter().any(|text| defects(text, Mark::Point).is_ok()),
        Role::Quantity => are_whole && are_within(Decimal::ONE, Decimal::ONE_THOUSAND),
        // `L1` and `L2` may also be the sides of a shape.
        Role::Band(_) => all_are(&|text| amount(text).is_none_or(|amount| amount <= THICKEST_BAND)),
        Role::Grain | Role::Rotation => all_are(&|text| {
            text != "2" && Grain::named(text, language, (Role::Length, None)).is_some()
        }),
        // A yes says that the grain matters, and not which parts belong together.
        Role::Match => !all_are(&|text| {
            let is_answer = language.word(text).among(&[Term::Yes, Term::No]).is_some();
            is_answer && text != "1"
        }),
        _ => false,
    }
}

/// Whether it names a kind of board, or has words and a thickness with its unit.
pub(super) fn is_material(text: &str, language: Language) -> bool {
    let has_thickness = || {
        let is_stated = matches!(&measures(text)[..], [only] if only.written.units.is_some() && only.written.in_units(Units::Millimetres) <= WIDEST_SECTION);
        is_stated && text.contains(' ') && length(text, Mark::Point).is_err()
    };
    language
        .words(text)
        .iter()
        .any(|word| word.is(Term::Substance))
        || has_thickness()
}

/// Whether it starts with a number, and is no title such as `3D length`.
pub(super) fn is_figure(cell: Cell) -> bool {
    let text = cell.text.trim_start_matches(['~', ' ', '.']);
    let is_title = || {
        let rest = text.trim_start_matches(char::is_numeric);
        let first = rest.split(|it: char| !it.is_alphabetic()).next();
        let sizes = [Role::Length, Role::Width, Role::Height, Role::Thickness].map(Term::Field);
        let names_size = |word: &Word| word.folded.len() > 2 && word.among(&sizes).is_some();
        first.is_some_and(|it| !it.is_empty() && length(&format!("1{it}"), Mark::Point).is_err())
            && Language::default().words(rest).iter().any(names_size)
    };
    text.starts_with(char::is_numeric) && !is_title()
}

/// Whether it could name a material: a few words that are no number, answer or colour of a screen.
pub(super) fn is_label(text: &str, language: Language) -> bool {
    const MOST_WORDS: usize = 5;
    let answers = [Term::Yes, Term::No, Term::Any];
    text.contains(char::is_alphabetic)
        && !text.starts_with('#')
        && !text.starts_with("rgb")
        && text.split_whitespace().count() <= MOST_WORDS
        && length(text, Mark::Point).is_err()
        && language.word(text).among(&answers).is_none()
}

/// Whether they repeat as materials do, and as names do not.
pub(super) fn repeats(texts: impl Iterator<Item = String>) -> bool {
    let all: Vec<_> = texts.collect();
    !all.is_empty() && 4 * all.iter().collect::<HashSet<_>>().len() <= 3 * all.len()
}
