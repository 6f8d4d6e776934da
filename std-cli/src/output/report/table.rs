//! A table's text.

use super::Colour;

pub(in super::super) struct Table {
    pub title: &'static str,
    pub headings: Vec<&'static str>,
    pub rows: Vec<Row>,
}

pub(in super::super) struct Row {
    pub cells: Vec<Cell>,
    pub subject: Option<Subject>,
}

/// What a row is about, in a drawing.
#[derive(Clone, Copy)]
pub(in super::super) enum Subject {
    /// By its number.
    Layout(usize),
    /// The number of a layout that has it, its index, and its tint there.
    Part(usize, usize, Option<Colour>),
    /// By its index.
    Step(usize),
}

pub(in super::super) struct Cell {
    pub text: String,
    pub style: Style,
}

#[derive(Clone, Copy, PartialEq)]
pub(in super::super) enum Style {
    /// Kept on one line.
    Figures,
    /// The same, in bold.
    Bold,
    /// Broken into lines where the table is short of room.
    Words,
}

pub(super) fn figures(text: impl ToString) -> Cell {
    Cell {
        text: text.to_string(),
        style: Style::Figures,
    }
}

pub(super) fn words(text: impl Into<String>) -> Cell {
    Cell {
        text: text.into(),
        style: Style::Words,
    }
}

impl Table {
    /// Without the columns that are empty, and `None` without rows.
    pub(super) fn new<const N: usize>(
        title: &'static str,
        headings: [&'static str; N],
        rows: impl Iterator<Item = (Option<Subject>, [Cell; N])>,
    ) -> Option<Self> {
        fn kept<T, const N: usize>(items: [T; N], is_used: [bool; N]) -> Vec<T> {
            let items = items.into_iter().zip(is_used);
            items
                .filter_map(|(item, is_used)| is_used.then_some(item))
                .collect()
        }
        let rows: Vec<_> = rows.collect();
        let is_used =
            std::array::from_fn(|column| rows.iter().any(|row| !row.1[column].text.is_empty()));
        let row = |(subject, cells)| Row {
            cells: kept(cells, is_used),
            subject,
        };
        (!rows.is_empty()).then(|| Self {
            title,
            headings: kept(headings, is_used),
            rows: rows.into_iter().map(row).collect(),
        })
    }
}
