//! Tables of placements and of remnants.

use std::collections::BTreeMap;

use super::options::LeastRemnant;
use super::overview::material;
use crate::model::{Decimal, Plan};
use crate::wording::one_line;

pub(super) fn placements(plan: &Plan) -> Vec<u8> {
    let job = &plan.job;
    let header = [
        "sheet", "stock", "material", "part", "name", "x", "y", "width", "height", "rotated",
        "units",
    ];
    let rows = (1..)
        .zip(&plan.sheets)
        .flat_map(|(number, sheet): (usize, _)| {
            sheet.placements.iter().map(move |placement| {
                let area = placement.outline(job);
                let [x, y, width, height] = [area.x, area.y, area.width, area.height].map(plain);
                [
                    number.to_string(),
                    text(job.stock[sheet.stock].name.as_deref()),
                    text(material(job, sheet)),
                    (placement.part + 1).to_string(),
                    text(job.parts[placement.part].name.as_deref()),
                    x,
                    y,
                    width,
                    height,
                    placement.rotated.to_string(),
                    job.units.symbol().into(),
                ]
            })
        });
    table(header, rows)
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
        [
            "remnant".into(),
            width,
            height,
            job.units.symbol().into(),
            count.to_string(),
            "0".into(),
            text(material),
        ]
    });
    table(
        [
            "name", "width", "height", "units", "quantity", "cost", "material",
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

fn table<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for row in [header.map(String::from)].into_iter().chain(rows) {
        // Other separators are quoted too, since a spreadsheet may split at them.
        let quoted = row.map(|cell| {
            if cell.contains([',', ';', '"', '|']) {
                format!("\"{}\"", cell.replace('"', "\"\""))
            } else {
                cell
            }
        });
        bytes.extend(quoted.join(",").bytes().chain(*b"\r\n"));
    }
    // Without the mark, Excel reads UTF-8 as a Windows code page.
    if bytes.is_ascii() {
        bytes
    } else {
        ["\u{feff}".as_bytes(), &bytes].concat()
    }
}
