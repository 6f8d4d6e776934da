//! The opening page: the job's rules, what to buy, and every layout and part.

use super::super::Layout;
use super::super::font::isolated;
use super::super::marks::{Marks, Matched, band_key};
use super::super::measure::{edge_names, key, length, long_length, ranges, trims};
use super::super::overview::{Overview, describe_stock, money};
use super::table::{figures, words};
use super::{Subject, Table, cut_size, finished_size, name_of, shown};
use crate::model::{Direction, Job, Objective, Plan, Stock, Units};

pub(in super::super) fn title(job: &Job) -> String {
    match shown(job.name.as_deref()) {
        name if name.is_empty() => "Cutting plan".into(),
        name => format!("Cutting plan: {name}"),
    }
}

/// The job's rules, and how to read the pages that follow.
pub(in super::super) fn rules(plan: &Plan) -> Vec<(&'static str, String)> {
    let (job, units) = (&plan.job, plan.job.units);
    let cuts = match job.stage_limit() {
        Some(stages) => format!("edge-to-edge cuts in at most {stages} stages"),
        None if job.guillotine => "edge-to-edge cuts".into(),
        None => "free cuts".into(),
    };
    let first = match job.first_cut {
        Some(Direction::Horizontal) => ", the first along x",
        Some(Direction::Vertical) => ", the first along y",
        None => "",
    };
    let (kerf, trim) = (
        length(job.kerf, units),
        trims(job.trims_of(&Stock::roll(1)), units),
    );
    let rules = format!(
        "lengths in {} · kerf {kerf} · trim {trim} · {cuts}{first}",
        if units == Units::Inches {
            "inches"
        } else {
            units.symbol()
        }
    );
    let mut facts = vec![("Rules", rules), ("Drawings", drawings_legend(plan))];
    if plan.cut_totals().count > 0 {
        let directions = match job.objective {
            Objective::Strip => "",
            _ => "A rip runs along x, the first of a piece's sizes, and a crosscut along y. ",
        };
        facts.push(("Steps", format!("{directions}Set the size between fence and blade; it is bold where it changes. A piece that is cut again has a letter, in the margin or in its top left corner; pieces that are cut alike share one. A rough part needs another cut. Each cut in a drawing has its step's number.")));
    }
    facts
}

/// Of only the marks that this plan's drawings have.
fn drawings_legend(plan: &Plan) -> String {
    let job = &plan.job;
    let stock = || plan.sheets.iter().map(|sheet| &job.stock[sheet.stock]);
    let sentences = [
        (
            true,
            "#1 is a part's key, and parts of one size have one tint. Grey is waste, and a white box a remnant.",
        ),
        (
            job.parts.iter().any(|part| !job.may_turn(part)) || !job.matches.is_empty(),
            "An arrow is the grain.",
        ),
        (
            stock().any(|stock| job.trims_of(stock) != Default::default()),
            "A dotted line is the trim.",
        ),
        (
            stock().any(|stock| !stock.defects.is_empty()),
            "A crossed box is a defect.",
        ),
        (
            job.parts.iter().any(|part| !part.banding.is_empty()),
            "Heavy dashes inside an edge are its band, with its key if there are several.",
        ),
        (
            !job.matches.is_empty(),
            "A link joins parts whose grain runs on.",
        ),
    ];
    let needed = sentences
        .into_iter()
        .filter_map(|(is_needed, text)| is_needed.then_some(text));
    needed.collect::<Vec<_>>().join(" ")
}

pub(in super::super) fn summary(
    plan: &Plan,
    overview: &Overview,
    layouts: &[Layout],
) -> Vec<Table> {
    let missing = (plan.unplaced.iter().filter(|entry| plan.lacks(entry))).map(|entry| {
        let name = words(name_of(&plan.job.parts[entry.part]));
        let reason = words(shown(Some(&entry.reason)));
        (
            None,
            [
                figures(key(entry.part)),
                name,
                figures(entry.quantity),
                reason,
            ],
        )
    });
    let purchases = overview.purchases.iter().map(|purchase| {
        let [price, cost] = [purchase.price.clone(), purchase.cost.map(money)]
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
            ],
        )
    });
    let tables = [
        Table::new("Not cut", ["Key", "Name", "Qty", "Reason"], missing),
        Table::new("Stock to use", ["Qty", "Stock", "Price", "Cost"], purchases),
        Table::new(
            "Banding to buy, before overhang",
            ["Key", "Band", "Edges", "Length"],
            bands,
        ),
        layouts_table(layouts),
        parts(&plan.job, layouts),
    ];
    tables.into_iter().flatten().collect()
}

fn layouts_table(layouts: &[Layout]) -> Option<Table> {
    let rows = layouts.iter().map(|layout| {
        let cuts = Some(layout.sheet.cut_totals()).filter(|cuts| cuts.count > 0);
        let cells = [
            figures(layout.number),
            figures(layout.sheets.len()),
            words(describe_stock(layout.job, layout.sheet)),
            figures(layout.sheet.placements.len()),
            figures(format!("{:.1}%", 100.0 * layout.utilisation())),
            figures(cuts.map(|cuts| cuts.count.to_string()).unwrap_or_default()),
            figures(
                cuts.map(|cuts| long_length(cuts.length, layout.job.units))
                    .unwrap_or_default(),
            ),
        ];
        (Some(Subject::Layout(layout.number)), cells)
    });
    let headings = ["Layout", "Qty", "Stock", "Parts", "Used", "Cuts", "Sawn"];
    Table::new("Layouts, with the figures of one sheet", headings, rows)
}

fn parts(job: &Job, layouts: &[Layout]) -> Option<Table> {
    let (marks, mut found) = (Marks::of(job), vec![(0, Vec::new()); job.parts.len()]);
    for layout in layouts {
        for placement in &layout.sheet.placements {
            let (count, numbers) = &mut found[placement.part];
            *count += layout.sheets.len();
            numbers.extend((numbers.last() != Some(&layout.number)).then_some(layout.number));
        }
    }
    let rows = found
        .into_iter()
        .enumerate()
        .map(|(index, (count, numbers))| {
            let part = &job.parts[index];
            let bands = marks.edges_by_band(index, false).into_iter();
            let bands = bands.map(|(band, edges)| {
                format!("{}: {}", band_key(band), edge_names(edges.into_iter()))
            });
            let cells = [
                figures(key(index)),
                words(name_of(part)),
                figures(cut_size(job, part)),
                figures(finished_size(job, part).unwrap_or_default()),
                match count == part.quantity as usize {
                    true => figures(count),
                    false => figures(format!("{count} of {}", part.quantity)),
                },
                words(shown(part.material.as_deref())),
                words(bands.collect::<Vec<_>>().join("; ")),
                figures(
                    marks
                        .matched(index)
                        .map(Matched::describe)
                        .unwrap_or_default(),
                ),
                words(ranges(&numbers)),
            ];
            (
                numbers
                    .first()
                    .map(|&layout| Subject::Part(layout, index, None)),
                cells,
            )
        });
    let headings = [
        "Key", "Name", "Cut size", "Finished", "Qty", "Material", "Bands", "Grain", "Layouts",
    ];
    Table::new("Parts", headings, rows)
}
