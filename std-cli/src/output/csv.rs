//! Tables of placements and of remnants.

use std::collections::BTreeMap;

use super::marks::{Marks, Matched};
use super::options::LeastRemnant;
use super::overview::material;
use crate::model::{Decimal, Edge, Job, Placement, Plan};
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

pub(super) fn placements(plan: &Plan) -> Vec<u8> {
    let (job, marks) = (&plan.job, &Marks::of(&plan.job));
    let has_marks = !marks.bands.is_empty()
        || !job.matches.is_empty()
        || job.parts.iter().any(|part| !part.oversize.is_zero());
    let header = [&COLUMNS[..], if has_marks { &MARK_COLUMNS } else { &[] }].concat();
    let rows = (1..)
        .zip(&plan.sheets)
        .flat_map(|(number, sheet): (usize, _)| {
            sheet.placements.iter().map(move |placement| {
                let area = placement.outline(job);
                let mut row = vec![
                    number.to_string(),
                    text(job.stock[sheet.stock].name.as_deref()),
                    text(material(job, sheet)),
                    (placement.part + 1).to_string(),
                    text(job.parts[placement.part].name.as_deref()),
                ];
                row.extend([area.x, area.y, area.width, area.height].map(plain));
                row.extend([placement.rotated.to_string(), job.units.symbol().into()]);
                if has_marks {
                    row.extend(mark_cells(job, marks, placement));
                }
                row
            })
        });
    table(&header, rows)
}

/// As the part lies.
fn mark_cells(
    job: &Job,
    marks: &Marks,
    &Placement { part, rotated, .. }: &Placement,
) -> Vec<String> {
    let mut cells = Vec::from(job.parts[part].finished_size().map(plain));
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

pub(super) fn remnants(plan: &Plan, keep: LeastRemnant) -> Vec<u8> {
    let (job, mut counts) = (&plan.job, BTreeMap::<_, u32>::new());
    for sheet in &plan.sheets {
        for piece in keep.among(&sheet.remnants) {
            *counts
                .entry((
                    material(job, sheet),
                    std::cmp::Reverse([piece.width, piece.height]),
                ))
                .or_default() += 1;
        }
    }
    // A fourth decimal keeps 1.125 from looking like thousands.
    let side = |side: Decimal| {
        if side.normalize().scale() == 3 {
            plain(side) + "0"
        } else {
            plain(side)
        }
    };
    let rows = counts.into_iter().map(|((material, size), count)| {
        let [width, height] = size.0.map(side);
        // It lies inside the sheet's trim already.
        let [cost, trim] = ["0", "0"].map(String::from);
        let (name, units) = ("remnant".into(), job.units.symbol().into());
        vec![
            name,
            width,
            height,
            units,
            count.to_string(),
            cost,
            text(material),
            trim,
        ]
    });
    table(
        &[
            "name", "width", "height", "units", "quantity", "cost", "material", "trim",
        ],
        rows,
    )
}

fn plain(number: Decimal) -> String {
    number.normalize().to_string()
}

/// A spreadsheet would run a cell that starts like a formula.
fn text(text: Option<&str>) -> String {
    let text = one_line(text.unwrap_or_default());
    if text.starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text
    }
}

fn table(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let header = header.iter().map(|&name| name.into()).collect();
    for row in std::iter::once(header).chain(rows) {
        // Other separators are quoted too, since a spreadsheet may split at them.
        let quoted = row.into_iter().map(|cell| {
            if cell.contains([',', ';', '"', '|']) {
                format!("\"{}\"", cell.replace('"', "\"\""))
            } else {
                cell
            }
        });
        bytes.extend(quoted.collect::<Vec<_>>().join(",").bytes().chain(*b"\r\n"));
    }
    // Without the mark, Excel reads UTF-8 as a Windows code page.
    if bytes.is_ascii() {
        bytes
    } else {
        ["\u{feff}".as_bytes(), &bytes].concat()
    }
}
