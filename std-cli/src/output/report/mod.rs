//! What the PDF and the HTML say, apart from how each is written.

mod bars;
mod canvas;
mod cautions;
mod figure;
mod labels;
mod legend;
mod lettering;
mod part_marks;
mod saw_marks;
mod sheet_drawing;
mod sheet_tables;
mod style;
mod summary;
mod svg;
mod table;
mod view;

pub(super) use bars::{bar_drawing, bar_lines, bars};
pub(super) use canvas::{Area, Drawing, Shape};
pub(super) use cautions::cautions;
pub(super) use figure::Figure;
pub(super) use labels::{Label, labels};
pub(super) use legend::rules;
pub(super) use sheet_tables::{contents, steps, unmarked};
pub(super) use style::{Colour, Fill, Ink, Pen};
pub(super) use summary::{summary, title};
pub(super) use svg::svg;
pub(super) use table::{Cell, Style, Subject, Table};

use super::font::isolated;
use super::marks::{finished_size, grain_arrow};
use crate::model::{Job, Part, Plan, Precision};
use crate::wording::one_line;

/// All the user's text that a report may show.
pub(super) fn names(plan: &Plan) -> impl Iterator<Item = &str> {
    let job = &plan.job;
    let parts = job.parts.iter().flat_map(|part| {
        let bands = part.banding.values().map(|band| &band.name);
        [
            &part.name,
            &part.id,
            &part.group,
            &part.note,
            &part.sequence,
            &part.material,
        ]
        .into_iter()
        .chain(bands)
    });
    let stock = plan.sheets.iter().map(|sheet| &job.stock[sheet.stock]);
    let stock = stock.flat_map(|row| [&row.name, &row.id]);
    let names = [&job.name, &job.prices.currency]
        .into_iter()
        .chain(parts)
        .chain(stock)
        .flatten();
    let reasons = plan.unplaced.iter().map(|entry| &entry.reason);
    let skipped = plan.skipped.iter().map(|row| &row.cells);
    names
        .chain(reasons)
        .chain(&plan.warnings)
        .chain(skipped)
        .map(String::as_str)
}

/// A user's text as it stands in a line. Empty if there is none.
fn shown(text: Option<&str>) -> String {
    isolated(one_line(text.unwrap_or_default()))
}

fn name_of(part: &Part) -> String {
    shown(part.name.as_deref())
}

/// Its id, unless that is its name, and its group and note.
fn identity_cells(part: &Part) -> [Cell; 3] {
    let id = part.id.as_ref().filter(|_| part.id != part.name);
    [id, part.group.as_ref(), part.note.as_ref()]
        .map(|text| table::words(shown(text.map(String::as_str))))
}

/// With an arrow if it keeps its grain.
fn cut_size(job: &Job, part: &Part, precision: Precision) -> String {
    precision.size(part.width, part.height)
        + if job.may_turn(part) || part.is_bar {
            ""
        } else {
            grain_arrow(job)
        }
}
