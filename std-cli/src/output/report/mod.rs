//! What the PDF and the HTML say, apart from how each is written.

mod canvas;
mod layout;
mod summary;
mod view;

pub(super) use canvas::{Area, Drawing, Fill, Shape};
pub(super) use layout::{Layout, layouts};
pub(super) use summary::{Label, labels, rules, summary, title};
pub(super) use view::Figure;

pub(super) struct Table {
    pub title: &'static str,
    /// Each column's heading, and its width on paper in points.
    pub columns: &'static [(&'static str, f64)],
    pub rows: Vec<Row>,
}

pub(super) struct Row {
    pub cells: Vec<String>,
    /// The layout and the part that it is about.
    pub link: Option<(usize, usize)>,
}

impl Row {
    fn plain<const N: usize>(cells: [String; N]) -> Self {
        Self {
            cells: cells.into(),
            link: None,
        }
    }
}

/// Empty if it has none.
fn name_of(part: &crate::model::Part) -> String {
    crate::wording::one_line(part.name.as_deref().unwrap_or_default())
}

/// `1–3, 7`, from rising numbers.
fn ranges(numbers: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{first}–{last}"),
        _ => run[0].to_string(),
    };
    numbers
        .chunk_by(|first, second| first + 1 == *second)
        .map(range)
        .collect::<Vec<_>>()
        .join(", ")
}
