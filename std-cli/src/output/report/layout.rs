//! Sheets that are cut alike, and their tables.

use std::collections::{BTreeMap, HashMap};

use super::super::measure::{length, size};
use super::super::options::LeastRemnant;
use super::super::overview::describe_stock;
use super::super::totals::utilisation;
use super::{Row, Table, name_of, ranges};
use crate::model::{Direction, Job, Plan, Region, Sheet};
use crate::wording::counted;

pub(in super::super) struct Layout<'a> {
    /// From 1.
    pub number: usize,
    pub job: &'a Job,
    pub sheet: &'a Sheet,
    pub remnants: Vec<Region>,
    /// The sheets that have it, from 1.
    pub sheets: Vec<usize>,
}

pub(in super::super) fn layouts(plan: &Plan, keep: LeastRemnant) -> Vec<Layout<'_>> {
    let (mut layouts, mut known) = (Vec::new(), HashMap::new());
    for (number, sheet) in (1..).zip(&plan.sheets) {
        let mut placements = sheet.placements.clone();
        placements.sort_unstable_by_key(|placement| (placement.x, placement.y));
        let index = *known
            .entry((sheet.stock, placements))
            .or_insert(layouts.len());
        if index == layouts.len() {
            let remnants = keep.among(&sheet.remnants).copied().collect();
            layouts.push(Layout {
                number: index + 1,
                job: &plan.job,
                sheet,
                remnants,
                sheets: Vec::new(),
            });
        }
        layouts[index].sheets.push(number);
    }
    layouts
}

impl Layout<'_> {
    pub fn heading(&self, layouts: usize) -> String {
        let (one, many) = self.nouns();
        let count = counted(self.sheets.len(), one, many);
        format!("Layout {} of {layouts}: cut {count}", self.number)
    }

    fn nouns(&self) -> (&'static str, &'static str) {
        match self.job.stock[self.sheet.stock].height {
            Some(_) => ("sheet", "sheets"),
            None => ("roll", "rolls"),
        }
    }

    pub fn subheading(&self) -> String {
        let used = 100.0 * utilisation(self.job, std::slice::from_ref(self.sheet));
        let (one, many) = self.nouns();
        let sheets = if self.sheets.len() == 1 { one } else { many };
        format!(
            "{} · {used:.1}% used · {sheets} {}",
            super::isolated(describe_stock(self.job, self.sheet)),
            ranges(&self.sheets)
        )
    }

    /// `unmarked` are the placements that are too small to carry their key in any drawing.
    pub fn tables(&self, unmarked: &[usize]) -> Vec<Table> {
        let (job, units) = (self.job, self.job.units);
        let at = |x, y| format!("{}, {}", length(x, units), length(y, units));
        let mut counts = BTreeMap::<_, usize>::new();
        self.sheet
            .placements
            .iter()
            .for_each(|placement| *counts.entry(placement.part).or_default() += 1);
        let parts = counts.into_iter().map(|(index, count)| {
            let part = &job.parts[index];
            let cells = vec![
                format!("#{}", index + 1),
                name_of(part),
                size(part.width, part.height, units),
                count.to_string(),
            ];
            Row {
                cells,
                link: Some((self.number, index)),
            }
        });
        let small = unmarked.iter().map(|&index| {
            let placement = &self.sheet.placements[index];
            Row::plain([
                format!("#{}", placement.part + 1),
                at(placement.x, placement.y),
                if placement.rotated { "turned" } else { "" }.into(),
            ])
        });
        let remnants = (1..)
            .zip(&self.remnants)
            .map(|(number, piece): (usize, _)| {
                Row::plain([
                    format!("R{number}"),
                    size(piece.width, piece.height, units),
                    at(piece.x, piece.y),
                ])
            });
        let cuts = (1..)
            .zip(&self.sheet.cuts)
            .map(|(number, cut): (usize, _)| {
                let (across, along) = if cut.direction == Direction::Horizontal {
                    ('y', 'x')
                } else {
                    ('x', 'y')
                };
                Row::plain([
                    number.to_string(),
                    if cut.stage == 0 {
                        "trim".into()
                    } else {
                        cut.stage.to_string()
                    },
                    format!("{across} = {}", length(cut.position, units)),
                    format!(
                        "{along} = {} to {}",
                        length(cut.from, units),
                        length(cut.to, units)
                    ),
                ])
            });
        let tables = [
            Table {
                title: "Parts",
                columns: &[("Key", 38.0), ("Name", 92.0), ("Size", 82.0), ("Qty", 26.0)],
                rows: parts.collect(),
            },
            Table {
                title: "Too small to mark",
                columns: &[("Key", 38.0), ("At x, y", 150.0), ("", 50.0)],
                rows: small.collect(),
            },
            Table {
                title: "Remnants",
                columns: &[("Key", 38.0), ("Size", 100.0), ("At x, y", 100.0)],
                rows: remnants.collect(),
            },
            Table {
                title: "Cuts, in order",
                columns: &[
                    ("No.", 30.0),
                    ("Stage", 32.0),
                    ("Kerf from", 68.0),
                    ("Runs", 108.0),
                ],
                rows: cuts.collect(),
            },
        ];
        tables
            .into_iter()
            .filter(|table| !table.rows.is_empty())
            .collect()
    }
}
