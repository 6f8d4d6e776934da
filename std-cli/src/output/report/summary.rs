//! The opening tables, and the labels.

use super::super::measure::{length, size};
use super::super::overview::{Overview, material, money};
use super::{Layout, Row, Table, name_of, ranges};
use crate::model::{Job, Plan};
use crate::wording::one_line;

pub(in super::super) fn title(job: &Job) -> String {
    job.name
        .as_deref()
        .map(one_line)
        .filter(|name| !name.is_empty())
        .map_or("Cutting plan".into(), |name| {
            format!("Cutting plan: {name}")
        })
}

/// The job's rules, and how to read the drawings.
pub(in super::super) fn rules(job: &Job) -> [(&'static str, String); 2] {
    let cuts = match job.stages {
        Some(stages) => format!("edge-to-edge cuts in at most {stages} stages"),
        None if job.guillotine => "edge-to-edge cuts".into(),
        None => "free cuts".into(),
    };
    let [kerf, trim] = [job.kerf, job.trim].map(|margin| length(margin, job.units));
    [
        ("Rules", format!("lengths in {}; kerf {kerf}; trim {trim}; {cuts}", job.units.symbol())),
        ("Drawings", "#1 is a part's key, and an arrow its grain. White on black is a cut's number. Grey is waste, a dashed box a remnant and a crossed box a defect.".into()),
    ]
}

pub(in super::super) fn summary(
    plan: &Plan,
    overview: &Overview,
    layouts: &[Layout],
) -> Vec<Table> {
    let job = &plan.job;
    let purchases = overview.purchases.iter().map(|purchase| {
        let [price, cost] =
            [purchase.price, purchase.cost()].map(|amount| amount.map(money).unwrap_or_default());
        Row::plain([
            purchase.count.to_string(),
            purchase.stock.clone(),
            price,
            cost,
        ])
    });
    let missing = plan
        .unplaced
        .iter()
        .filter(|entry| plan.lacks(entry))
        .map(|entry| {
            Row::plain([
                format!("#{}", entry.part + 1),
                name_of(&job.parts[entry.part]),
                entry.quantity.to_string(),
                one_line(&entry.reason),
            ])
        });
    let mut found = vec![(0, Vec::new()); job.parts.len()];
    for layout in layouts {
        for placement in &layout.sheet.placements {
            let (count, numbers) = &mut found[placement.part];
            *count += layout.sheets.len();
            numbers.extend((numbers.last() != Some(&layout.number)).then_some(layout.number));
        }
    }
    let parts = job
        .parts
        .iter()
        .zip(found)
        .enumerate()
        .map(|(index, (part, (count, numbers)))| Row {
            cells: vec![
                format!("#{}", index + 1),
                name_of(part),
                size(part.width, part.height, job.units)
                    + if job.may_turn(part) { "" } else { " ↔" },
                if count == part.quantity as usize {
                    count.to_string()
                } else {
                    format!("{count} of {}", part.quantity)
                },
                one_line(part.material.as_deref().unwrap_or_default()),
                ranges(&numbers),
            ],
            link: numbers.first().map(|&layout| (layout, index)),
        });
    let tables = [
        Table {
            title: "Not cut",
            columns: &[
                ("Key", 45.0),
                ("Name", 200.0),
                ("Qty", 50.0),
                ("Reason", 440.0),
            ],
            rows: missing.collect(),
        },
        Table {
            title: "Stock to use",
            columns: &[
                ("Qty", 45.0),
                ("Stock", 490.0),
                ("Price", 100.0),
                ("Cost", 100.0),
            ],
            rows: purchases.collect(),
        },
        Table {
            title: "Parts",
            columns: &[
                ("Key", 45.0),
                ("Name", 220.0),
                ("Size", 130.0),
                ("Qty", 60.0),
                ("Material", 140.0),
                ("Layouts", 140.0),
            ],
            rows: parts.collect(),
        },
    ];
    tables
        .into_iter()
        .filter(|table| !table.rows.is_empty())
        .collect()
}

/// What is stuck on one copy.
pub(in super::super) struct Label {
    pub name: String,
    pub size: String,
    pub origin: String,
}

/// Sheet by sheet.
pub(in super::super) fn labels(plan: &Plan) -> impl Iterator<Item = Label> {
    let job = &plan.job;
    (1..)
        .zip(&plan.sheets)
        .flat_map(move |(number, sheet): (usize, _)| {
            sheet.placements.iter().map(move |placement| {
                let part = &job.parts[placement.part];
                let grain = if job.may_turn(part) { "" } else { " ↔" };
                Label {
                    name: format!("#{} {}", placement.part + 1, name_of(part)),
                    size: format!(
                        "{} {}{grain}",
                        size(part.width, part.height, job.units),
                        job.units.symbol()
                    ),
                    origin: material(job, sheet).map_or(format!("Sheet {number}"), |material| {
                        format!("Sheet {number}, {}", one_line(material))
                    }),
                }
            })
        })
}
