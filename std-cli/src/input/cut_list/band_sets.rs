//! Reads all of a set of columns for banding, or none. With half, some edges would be cut wrongly.

use super::super::table::Rows;
use super::column::Column;
use super::header_row::{Titled, Titles};
use super::likeness::looks_like;
use super::options::Wishes;
use super::role::Role;
use super::title::{Fit, Meaning};
use crate::model::Edge;

/// The edges that end in 1 and 2 along each size.
const PAIRS: [[Edge; 2]; 2] = [[Edge::Bottom, Edge::Top], [Edge::Left, Edge::Right]];

/// Adds `A1` and `A2` to `L1` and `L2`, or drops those if the rest of their set cannot be read.
pub(super) fn complete(columns: &mut Vec<Column>, titles: &Titles, rows: Rows, wishes: &Wishes) {
    let is_guessed =
        |column: &Column| matches!(column.role, Role::Band(_)) && column.fit != Fit::Given;
    let is_declined = |&edge: &Edge| wishes.mappings.unread.contains(&Role::Band(edge));
    if !columns.iter().any(is_guessed) || Edge::ALL.iter().any(is_declined) {
        return;
    }
    let words = |title: &str| -> Vec<_> {
        let words = titles.language.words(title).into_iter();
        words.map(|word| word.folded).collect()
    };
    let has_cells = |titled: &Titled| rows.iter().any(|row| row.cell(titled.index).is_some());
    let is_open = |edge| {
        let is_titled = |titled: &Titled| matches!(titled.meaning, Meaning::Field(role, ..) if role == Role::Band(edge));
        !titles.columns.iter().any(is_titled)
    };
    let open: Vec<_> = Edge::ALL.into_iter().filter(|&it| is_open(it)).collect();
    let read: Vec<_> = (columns.iter().filter(|it| is_guessed(it)))
        .map(|column| words(&column.title))
        .collect();
    // It differs from a title that is read in one word, which is not the number.
    let is_sibling = |titled: &Titled| {
        let own = words(&titled.title);
        let is_like = |other: &Vec<String>| {
            let mut changes = own.iter().zip(other).filter(|(own, other)| own != other);
            let is_short = |word: &str| word.chars().count() == 1;
            own.len() == other.len()
                && own.len() > 1
                && changes.next().is_some_and(|(own, other)| {
                    !own.starts_with(char::is_numeric)
                        && (is_short(own) || !is_short(other))
                        && !other.starts_with(char::is_numeric)
                })
                && changes.next().is_none()
        };
        matches!(titled.meaning, Meaning::Unknown | Meaning::Banding)
            && own.iter().any(|word| word == "1" || word == "2")
            && read.iter().any(is_like)
    };
    let is_rest = |titled: &&Titled| match titled.meaning {
        Meaning::Field(role @ Role::Band(_), ..) => columns.iter().all(|it| it.role != role),
        _ => !open.is_empty() && is_sibling(titled),
    };
    let rest: Vec<_> = titles.columns.iter().filter(is_rest).collect();
    let pair = (PAIRS.iter()).find(|pair| pair.iter().all(|edge| open.contains(edge)));
    let mut added = Vec::new();
    for titled in rest.into_iter().filter(|titled| has_cells(titled)) {
        let is_second = words(&titled.title).iter().any(|word| word == "2");
        let role = pair.map(|pair| Role::Band(pair[usize::from(is_second)]));
        let is_band = |&role: &Role| {
            is_sibling(titled)
                && looks_like(role, rows, titled, titles.language)
                && added.iter().all(|other: &Column| other.role != role)
        };
        match role.filter(is_band) {
            Some(role) => added.push(Column::new(titled, role, Fit::Tentative)),
            None => return columns.retain(|column| !is_guessed(column)),
        }
    }
    columns.append(&mut added);
}
