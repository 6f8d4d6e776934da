//! Remnants as rows of a list of stock.

use std::cmp::Reverse;

use super::Layout;
use super::csv::{plain, quoted, table, text};
use super::layout::sheet_by_sheet;
use crate::model::{Decimal, Edge, Job, Objective, Region, Stock};

/// Each title, and the field of `--column` that it stands for. A new rack has them all, so that
/// the rows of several can stand in one file.
const COLUMNS: [(&str, &str); 16] = [
    ("name", "name"),
    ("width", "width"),
    ("height", "height"),
    ("units", "units"),
    ("quantity", "quantity"),
    ("cost", "cost"),
    ("material", "material"),
    ("trim", "trim"),
    ("thickness", "thickness"),
    ("trim_left", "trim-left"),
    ("trim_right", "trim-right"),
    ("trim_bottom", "trim-bottom"),
    ("trim_top", "trim-top"),
    ("defects", "defects"),
    ("from_roll", "roll"),
    ("id", "id"),
];

/// It follows them in a list that has bars. A bar has no `width` or `height`.
const BAR_COLUMN: (&str, &str) = ("bar_length", "bar-length");

pub(crate) struct RackCell {
    pub title: &'static str,
    pub field: &'static str,
    content: Content,
    /// Whether the row would mean something else without it.
    pub is_needed: bool,
}

enum Content {
    Text(String),
    Length(Option<Decimal>),
    Defects(Vec<Region>),
}

impl RackCell {
    pub fn is_length(&self) -> bool {
        matches!(self.content, Content::Length(Some(_)))
    }

    pub fn plain_text(&self, decimal_mark: &str) -> String {
        // A fourth decimal keeps 1.125 from being read as thousands.
        let length = |length: Decimal| {
            plain(length).replace('.', decimal_mark)
                + if length.normalize().scale() == 3 {
                    "0"
                } else {
                    ""
                }
        };
        let defect = |area: &Region| {
            let [width, height, x, y] = [area.width, area.height, area.x, area.y].map(length);
            format!("{width}x{height} at x{x} y{y}")
        };
        match &self.content {
            Content::Text(text) => text.clone(),
            Content::Length(number) => number.map(length).unwrap_or_default(),
            Content::Defects(areas) => Vec::from_iter(areas.iter().map(defect)).join("; "),
        }
    }

    /// As it stands in a file, with quotes where it needs them.
    pub fn written(&self, decimal_mark: &str, separator: char) -> String {
        match self.plain_text(decimal_mark) {
            number if self.is_length() && !number.contains(separator) => number,
            text => quoted(text),
        }
    }
}

/// The row of a piece that is paid for and has its own trims.
pub(crate) fn rack_cells(job: &Job, piece: &Stock) -> Vec<RackCell> {
    let words = |words: Option<&str>| (Content::Text(text(words)), words.is_some());
    let length = |length: Option<Decimal>| (Content::Length(length), length.is_some());
    let [left, right, bottom, top] = Edge::ALL.map(|edge| {
        let trim = piece.trims.get(&edge).copied();
        let is_edge = !piece.is_bar || matches!(edge, Edge::Left | Edge::Right);
        (
            Content::Length(trim.or(piece.trim).filter(|_| is_edge)),
            trim.is_some(),
        )
    });
    let is_roll = job.objective == Objective::Strip;
    let contents = [
        (Content::Text(text(piece.name.as_deref())), false),
        length(Some(piece.width).filter(|_| !piece.is_bar)),
        length(piece.height.filter(|_| !piece.is_bar)),
        words(Some(job.units.symbol())),
        words(piece.quantity.map(|count| count.to_string()).as_deref()),
        words(piece.cost.map(plain).as_deref()),
        words(piece.material.as_deref()),
        length(piece.trim),
        length(piece.thickness),
        left,
        right,
        bottom,
        top,
        (
            Content::Defects(piece.defects.clone()),
            !piece.defects.is_empty(),
        ),
        (
            Content::Text(if is_roll { "yes" } else { "no" }.into()),
            is_roll,
        ),
        words(piece.id.as_deref()),
        length(Some(piece.width).filter(|_| piece.is_bar)),
    ];
    let cell = |((title, field), (content, is_needed))| RackCell {
        title,
        field,
        content,
        is_needed,
    };
    columns(job).zip(contents).map(cell).collect()
}

fn columns(job: &Job) -> impl Iterator<Item = (&'static str, &'static str)> {
    COLUMNS
        .into_iter()
        .chain(job.has_bar_parts().then_some(BAR_COLUMN))
}

/// A rack with nothing on it.
pub(crate) fn empty_rack() -> Vec<u8> {
    table(&COLUMNS.map(|column| column.0), std::iter::empty())
}

/// A row for each piece, by material and then the largest first.
pub(super) fn remnants(job: &Job, layouts: &[Layout]) -> Vec<u8> {
    let sheets = sheet_by_sheet(layouts).into_iter();
    let mut pieces: Vec<_> = sheets
        .flat_map(|(index, layout)| layout.done_sheet(index).remnants)
        .collect();
    pieces
        .sort_by_cached_key(|piece| (piece.material.clone(), Reverse((piece.width, piece.height))));
    let row = |piece: &Stock| {
        rack_cells(job, piece)
            .iter()
            .map(|cell| cell.plain_text("."))
            .collect()
    };
    table(
        &Vec::from_iter(columns(job).map(|column| column.0)),
        pieces.iter().map(row),
    )
}
