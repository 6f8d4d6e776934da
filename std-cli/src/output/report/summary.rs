//! The opening page: what to buy, and every layout and part.

use super::super::Layout;
use super::super::font::isolated;
use super::super::marks::{Marks, Matched, band_key};
use super::super::measure::{edge_names, key, long_length, ranges};
use super::super::overview::{Overview, describe_stock, money};
use super::table::{figures, words};
use super::{Subject, Table, cut_size, finished_size, identity_cells, name_of, shown};
use crate::input::MaterialKey;
use crate::model::{Job, Plan, Precision};

pub(in super::super) fn title(job: &Job) -> String {
    match shown(job.name.as_deref()) {
        name if name.is_empty() => "Cutting plan".into(),
        name => format!("Cutting plan: {name}"),
    }
}

pub(in super::super) fn summary(
    plan: &Plan,
    overview: &Overview,
    layouts: &[Layout],
    precision: Precision,
) -> Vec<Table> {
    let purchases = overview.purchases.iter().map(|purchase| {
        let [price, cost] = [
            purchase.price.clone(),
            purchase.cost.map(|cost| money(&plan.job, cost)),
        ]
        .map(|amount| figures(amount.unwrap_or_default()));
        (
            None,
            [figures(purchase.count), words(&purchase.stock), price, cost],
        )
    });
    let bands = overview.bands.iter().map(|band| {
        let name = words(isolated(band.band.clone()));
        (
            None,
            [
                figures(&band.key),
                name,
                figures(band.edges),
                figures(&band.length),
                figures(band.price.clone().unwrap_or_default()),
                figures(band.cost.clone().unwrap_or_default()),
            ],
        )
    });
    let cutting = (overview.cutting.iter()).map(|cells| (None, cells.each_ref().map(figures)));
    let groups = overview.groups.iter().map(|group| {
        let name = words(isolated(group.name.clone()));
        (
            None,
            [
                name,
                figures(group.parts),
                figures(group.cost.clone().unwrap_or_default()),
            ],
        )
    });
    let tables = [
        Table::new("Stock to use", ["Qty", "Stock", "Price", "Cost"], purchases),
        Table::new(
            "Banding to buy, before overhang",
            ["Key", "Band", "Edges", "Length", "Price", "Cost"],
            bands,
        ),
        Table::new("Cutting", ["Amount", "Price", "Cost"], cutting),
        Table::new("Groups", ["Group", "Parts", "Share of the cost"], groups),
        layouts_table(layouts),
        parts(&plan.job, layouts, precision),
    ];
    tables.into_iter().flatten().collect()
}

fn layouts_table(layouts: &[Layout]) -> Option<Table> {
    let rows = layouts.iter().map(|layout| {
        let cuts = Some(layout.sheet.cut_totals()).filter(|cuts| cuts.count > 0);
        let cells = [
            figures(layout.number),
            figures(layout.sheets.len()),
            words(ranges(&Vec::from_iter(
                layout
                    .sheets
                    .iter()
                    .map(|&index| layout.job.sheet_number(index)),
            ))),
            words(describe_stock(layout.job, layout.sheet, layout.precision)),
            figures(layout.sheet.placements.len()),
            figures(format!("{:.1}%", 100.0 * layout.utilisation())),
            figures(cuts.map(|cuts| cuts.count.to_string()).unwrap_or_default()),
            figures(
                cuts.filter(|_| !layout.is_bar())
                    .map(|cuts| long_length(cuts.length, layout.job.units))
                    .unwrap_or_default(),
            ),
        ];
        (Some(Subject::Layout(layout.number)), cells)
    });
    let (title, numbers) = match layouts.iter().filter(|layout| layout.is_bar()).count() {
        0 => ("Layouts, with the figures of one sheet", "Sheets"),
        bars if bars == layouts.len() => ("Layouts, with the figures of one bar", "Bars"),
        _ => ("Layouts, with the figures of one sheet or bar", "Numbers"),
    };
    let headings = [
        "Layout", "Qty", numbers, "Stock", "Parts", "Used", "Cuts", "Sawn",
    ];
    Table::new(title, headings, rows)
}

fn parts(job: &Job, layouts: &[Layout], precision: Precision) -> Option<Table> {
    let (marks, mut found) = (Marks::of(job), vec![(0, Vec::new(), 0); job.parts.len()]);
    for layout in layouts {
        for naming in &layout.namings {
            for (copy, each) in &naming.copies {
                let (count, numbers, first_drawn_as) = &mut found[copy.part];
                if numbers.is_empty() {
                    *first_drawn_as = copy.drawn_as;
                }
                *count += each * naming.sheets.len();
                numbers.extend((numbers.last() != Some(&layout.number)).then_some(layout.number));
            }
        }
    }
    let rows = found
        .into_iter()
        .enumerate()
        .map(|(index, (count, numbers, drawn_as))| {
            let part = &job.parts[index];
            let bands = marks.edges_by_band(index, false).into_iter();
            let bands = bands.map(|(band, edges)| {
                format!("{}: {}", band_key(band), edge_names(edges.into_iter()))
            });
            let [id, group, note] = identity_cells(part);
            let done = job.done.copies.get(&index).map(u32::to_string);
            let cells = [
                figures(key(index)),
                words(name_of(part)),
                id,
                group,
                words(shown(part.sequence.as_deref())),
                figures(cut_size(job, part, precision)),
                figures(finished_size(part, precision).unwrap_or_default()),
                match count == part.quantity as usize {
                    true => figures(count),
                    false => figures(format!("{count} of {}", part.quantity)),
                },
                figures(done.unwrap_or_default()),
                words(shown(
                    MaterialKey::describe(part.material.as_deref(), part.thickness, job.units)
                        .as_deref(),
                )),
                words(bands.collect::<Vec<_>>().join("; ")),
                figures(
                    marks
                        .matched(index)
                        .map(Matched::describe)
                        .unwrap_or_default(),
                ),
                words(ranges(&numbers)),
                note,
            ];
            (
                numbers
                    .first()
                    .map(|&layout| Subject::Part(layout, drawn_as, None)),
                cells,
            )
        });
    let headings = [
        "Key", "Name", "ID", "Group", "Sequence", "Cut size", "Finished", "Qty", "Done",
        "Material", "Bands", "Grain", "Layouts", "Note",
    ];
    Table::new("Parts", headings, rows)
}
