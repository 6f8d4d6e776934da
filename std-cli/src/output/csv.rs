//! The table of placements, and the cells and rows of any CSV file.

use super::layout::{Layout, sheet_by_sheet};
use super::marks::{Marks, Matched};

use crate::model::{Decimal, Edge, Job, Placement, Plan, Sheet};
use crate::wording::one_line;

const COLUMNS: [&str; 11] = [
    "sheet", "stock", "material", "part", "name", "x", "y", "width", "height", "rotated", "units",
];
/// These follow in a job with banding, an oversize or matches.
const MARK_COLUMNS: [&str; 7] = [
    "finished_width",
    "finished_height",
    "band_left",
    "band_right",
    "band_bottom",
    "band_top",
    "match",
];

/// These come next, in a job that has any.
const IDENTITY_COLUMNS: [&str; 4] = ["id", "group", "note", "stock_id"];

/// And after those, in a job whose parts come off in order. `order` counts from 1 on each sheet.
const ORDER_COLUMNS: [&str; 2] = ["sequence", "order"];

pub(super) fn placements(plan: &Plan, layouts: &[Layout]) -> Vec<u8> {
    let (job, marks) = (&plan.job, &Marks::of(&plan.job));
    let has_marks = !marks.bands.is_empty()
        || !job.matches.is_empty()
        || job.parts.iter().any(|part| !part.oversize.is_zero());
    let has_thickness = plan
        .sheets
        .iter()
        .any(|sheet| sheet.thickness(job).is_some());
    let mut header = [&COLUMNS[..], if has_marks { &MARK_COLUMNS } else { &[] }].concat();
    header.extend(has_thickness.then_some("thickness"));
    let has_identity = plan.sheets.iter().any(|sheet| {
        (sheet.placements.iter()).any(|placement| identity_cells(job, sheet, placement) != [""; 4])
    });
    header.extend(IDENTITY_COLUMNS.into_iter().filter(|_| has_identity));
    let is_in_order = job.is_cut_in_order();
    header.extend(ORDER_COLUMNS.into_iter().filter(|_| is_in_order));
    let rows = sheet_by_sheet(layouts)
        .into_iter()
        .flat_map(|(index, layout)| {
            let (number, sheet) = (job.sheet_number(index), &plan.sheets[index]);
            layout.in_order().into_iter().map(move |copy| {
                let placement = &sheet.placements[copy];
                let area = placement.outline(job);
                let mut row = vec![
                    number.to_string(),
                    text(job.stock[sheet.stock].name.as_deref()),
                    text(sheet.material(job)),
                    (placement.part + 1).to_string(),
                    text(job.parts[placement.part].name.as_deref()),
                ];
                row.extend([area.x, area.y].map(plain));
                row.extend([area.width, area.height].map(side));
                row.extend([placement.rotated.to_string(), job.units.symbol().into()]);
                if has_marks {
                    row.extend(mark_cells(job, marks, placement));
                }
                row.extend(
                    has_thickness.then(|| sheet.thickness(job).map(plain).unwrap_or_default()),
                );
                row.extend(
                    identity_cells(job, sheet, placement)
                        .into_iter()
                        .filter(|_| has_identity),
                );
                if is_in_order {
                    let order = layout.ranks.get(copy).map(|rank| (rank + 1).to_string());
                    let sequence = job.parts[placement.part].sequence.as_deref();
                    row.extend([text(sequence), order.unwrap_or_default()]);
                }
                row
            })
        });
    table(&header, rows)
}

fn identity_cells(job: &Job, sheet: &Sheet, placement: &Placement) -> [String; 4] {
    let part = &job.parts[placement.part];
    [
        &part.id,
        &part.group,
        &part.note,
        &job.stock[sheet.stock].id,
    ]
    .map(|cell| text(cell.as_deref()))
}

/// As the part lies.
fn mark_cells(
    job: &Job,
    marks: &Marks,
    &Placement { part, rotated, .. }: &Placement,
) -> Vec<String> {
    let mut cells = Vec::from(job.parts[part].finished_size().map(side));
    if rotated {
        cells.reverse();
    }
    cells.extend(Edge::ALL.map(|side| {
        let band = marks.edges(part, rotated).find(|&(edge, _)| edge == side);
        text(band.map(|(_, band)| marks.describe_band(band)).as_deref())
    }));
    cells.push(
        marks
            .matched(part)
            .map(Matched::describe)
            .unwrap_or_default(),
    );
    cells
}

/// Empty for the height of a bar's part, which has none.
fn side(size: Decimal) -> String {
    if size.is_zero() {
        String::new()
    } else {
        plain(size)
    }
}

pub(super) fn plain(number: Decimal) -> String {
    number.normalize().to_string()
}

/// A spreadsheet would run a cell that starts like a formula.
pub(super) fn text(text: Option<&str>) -> String {
    let text = one_line(text.unwrap_or_default());
    if text.starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text
    }
}

/// Any separator is quoted, since a spreadsheet may split at another than the file's.
pub(super) fn quoted(cell: String) -> String {
    if cell.contains([',', ';', '"', '|']) {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
}

pub(super) fn table(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let header = header.iter().map(|&name| name.into()).collect();
    for row in std::iter::once(header).chain(rows) {
        let quoted = row.into_iter().map(quoted);
        bytes.extend(quoted.collect::<Vec<_>>().join(",").bytes().chain(*b"\r\n"));
    }
    // Without the mark, Excel reads UTF-8 as a Windows code page.
    if bytes.is_ascii() {
        bytes
    } else {
        ["\u{feff}".as_bytes(), &bytes].concat()
    }
}
