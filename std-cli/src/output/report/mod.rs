//! What the PDF and the HTML say, apart from how each is written.

mod canvas;
mod layout;
mod summary;
mod view;

use super::font::isolated;
use crate::model::{Part, Plan};
use crate::wording::one_line;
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

/// All the user's text that a report may show.
pub(super) fn names(plan: &Plan) -> impl Iterator<Item = &str> {
    let job = &plan.job;
    let parts = job
        .parts
        .iter()
        .flat_map(|part| [&part.name, &part.material]);
    let stock = plan.sheets.iter().map(|sheet| &job.stock[sheet.stock].name);
    let names = [&job.name].into_iter().chain(parts).chain(stock).flatten();
    let reasons = plan.unplaced.iter().map(|entry| &entry.reason);
    names.chain(reasons).map(String::as_str)
}

/// A user's text as it stands in a line. Empty if there is none.
fn shown(text: Option<&str>) -> String {
    isolated(one_line(text.unwrap_or_default()))
}

fn name_of(part: &Part) -> String {
    shown(part.name.as_deref())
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
