//! The tables that go with a layout's drawing.

use std::collections::{BTreeMap, BTreeSet};

use super::super::Layout;
use super::super::marks::{Matched, band_key};
use super::super::measure::{key, trims};
use super::style::tints;
use super::table::{figures, words};
use super::{Cell, Style, Subject, Table, identity_cells, name_of};
use crate::model::{Decimal, Named, Region, RemnantSource, Trims};

/// Its parts, their bands, its remnants and its defects.
pub(in super::super) fn contents(layout: &Layout) -> Vec<Table> {
    let names = layout
        .other_names()
        .into_iter()
        .map(|line| (None, [words(line)]));
    let names = Table::new(
        "The same parts under other names",
        ["Sheet by sheet"],
        names,
    );
    let tables = [
        parts(layout),
        names,
        bands(layout),
        remnants(layout),
        defects(layout),
    ];
    tables.into_iter().flatten().collect()
}

fn remnants(layout: &Layout) -> Option<Table> {
    let source = RemnantSource::new(layout.job, layout.sheet);
    let rows = (1..)
        .zip(&layout.remnants)
        .map(|(number, &piece): (usize, _)| {
            let raw = Some(source.trims(piece)).filter(|&raw| raw != Trims::default());
            let defects = Some(source.defects(piece).len()).filter(|&count| count > 0);
            let cells = [
                figures(format!("R{number}")),
                size(layout, piece),
                at(layout, piece.x, piece.y),
                words(
                    raw.map(|raw| trims(raw, layout.precision))
                        .unwrap_or_default(),
                ),
                figures(defects.map(|count| count.to_string()).unwrap_or_default()),
                figures(
                    layout
                        .step_of_remnant(number - 1)
                        .map(|step| step.to_string())
                        .unwrap_or_default(),
                ),
                remnant_ids(layout, number - 1),
            ];
            (None, cells)
        });
    Table::new(
        "Remnants",
        [
            "Key",
            "Size",
            "At x, y",
            "Still to trim",
            "Defects",
            "Step",
            "ID",
        ],
        rows,
    )
}

/// The ids differ only in the sheet's number, so two show how the others go.
pub(super) fn remnant_ids(layout: &Layout, remnant: usize) -> Cell {
    let id = |&sheet: &usize| layout.remnant_id(sheet, remnant);
    match &layout.sheets[..] {
        [first, second] => figures(format!("{}, {}", id(first), id(second))),
        [first, .., last] => figures(format!("{} … {}", id(first), id(last))),
        sheets => figures(id(&sheets[0])),
    }
}

fn defects(layout: &Layout) -> Option<Table> {
    let defects = layout.job.stock[layout.sheet.stock].defects.iter();
    let defects = defects.filter(|defect| defect.y < layout.size[1]);
    let rows =
        defects.map(|&defect| (None, [size(layout, defect), at(layout, defect.x, defect.y)]));
    Table::new("Defects", ["Size", "At x, y"], rows)
}

fn size(layout: &Layout, area: Region) -> Cell {
    figures(layout.precision.size(area.width, area.height))
}

/// The placements that are too small to carry their key in any drawing.
pub(in super::super) fn unmarked(layout: &Layout, placements: &[usize]) -> Option<Table> {
    let rows = placements.iter().map(|&index| {
        let placement = &layout.sheet.placements[index];
        let turned = figures(if placement.rotated { "turned" } else { "" });
        (
            None,
            [
                figures(layout.key_of(index)),
                at(layout, placement.x, placement.y),
                turned,
            ],
        )
    });
    Table::new("Too small to mark", ["Key", "At x, y", ""], rows)
}

fn at(layout: &Layout, x: Decimal, y: Decimal) -> Cell {
    figures(
        [x, y]
            .map(|position| layout.precision.length(position))
            .join(", "),
    )
}

pub(in super::super) fn steps(layout: &Layout) -> Option<Table> {
    let rows = layout.steps().iter().enumerate().map(|(index, step)| {
        let step = &step.words;
        let (piece, times) = match step.pieces {
            1 => (step.piece.clone(), format!("×{}", step.times)),
            pieces => (
                format!("{pieces} × {}", step.piece),
                format!("×{} each", step.times),
            ),
        };
        let setting = Cell {
            text: step.setting.clone(),
            style: if step.is_new_setting {
                Style::Bold
            } else {
                Style::Figures
            },
        };
        let cells = [
            figures(index + 1),
            figures(piece),
            figures(&step.size),
            Cell {
                text: step
                    .fence
                    .map(|edge| match step.is_score {
                        true => format!("{} edge", edge.name()),
                        false => format!("{} to fence, then back", edge.name()),
                    })
                    .unwrap_or_default(),
                style: Style::Bold,
            },
            figures(step.action),
            setting,
            figures(times),
            words(match &*step.early {
                "" => step.gives.clone(),
                early => format!("{}. {early}", step.gives),
            }),
        ];
        (Some(Subject::Step(index)), cells)
    });
    let [edge, size] = match layout.job.is_glass && !layout.is_bar() {
        true => ["From", "At"],
        false => ["Turn", "Set"],
    };
    let headings = [
        "Step", "Take", "Its size", edge, "Cut", size, "Times", "Gives",
    ];
    Table::new("Cuts, in order", headings, rows)
}

fn parts(layout: &Layout) -> Option<Table> {
    let (job, tints, mut counts) = (layout.job, tints(layout), BTreeMap::<_, usize>::new());
    for placement in &layout.sheet.placements {
        *counts.entry(placement.part).or_default() += 1;
    }
    let rows = counts.into_iter().map(|(index, count)| {
        let part = &job.parts[index];
        let matched = layout.shared.marks.matched(index);
        let [id, group, note] = identity_cells(part);
        let cells = [
            figures(key(index)),
            words(name_of(part)),
            id,
            group,
            words(super::shown(part.sequence.as_deref())),
            figures(layout.precision.size(part.width, part.height)),
            figures(super::finished_size(part, layout.precision).unwrap_or_default()),
            figures(count),
            figures(matched.map(Matched::describe).unwrap_or_default()),
            note,
        ];
        (
            Some(Subject::Part(layout.number, index, Some(tints[&index]))),
            cells,
        )
    });
    let headings = [
        "Key", "Name", "ID", "Group", "Sequence", "Cut size", "Finished", "Qty", "Grain", "Note",
    ];
    Table::new("Parts", headings, rows)
}

fn bands(layout: &Layout) -> Option<Table> {
    let marks = &layout.shared.marks;
    let edges =
        (layout.sheet.placements.iter()).flat_map(|placement| marks.edges(placement.part, false));
    let bands: BTreeSet<_> = edges.map(|(_, band)| band).collect();
    let row = |band| {
        (
            None,
            [
                figures(band_key(band)),
                words(super::isolated(marks.describe_band(band))),
            ],
        )
    };
    Table::new("Bands", ["Key", "Band"], bands.into_iter().map(row))
}
