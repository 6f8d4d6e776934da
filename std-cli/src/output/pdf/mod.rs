//! The report on paper.

mod file;
mod flow;
mod page;
mod subset;

use std::collections::HashSet;

use super::font::{self, Fonts};
use super::options::{LeastRemnant, RenderOptions};
use super::overview::Overview;
use super::report::{self, Area, Figure, Fill, Label};
use crate::error::Result;
use crate::model::Plan;
use file::File;
use flow::Flow;

const A4: [f64; 2] = [841.89, 595.28];
const LETTER: [f64; 2] = [792.0, 612.0];
/// A drawing shrinks within these heights where that keeps its tables on its page.
const DRAWING_HEIGHTS: [f64; 2] = [270.0, 350.0];
const TABLE_COLUMNS: usize = 3;
/// Columns and rows of labels on an upright page.
const LABELS: [usize; 2] = [3, 8];

pub(super) fn document(
    plan: &Plan,
    keep: LeastRemnant,
    options: &RenderOptions,
) -> Result<Vec<u8>> {
    let paper = match options.paper(plan.job.units)? {
        super::Paper::A4 => A4,
        super::Paper::Letter => LETTER,
    };
    let (overview, layouts, title) = (
        Overview::of(plan),
        report::layouts(plan, keep),
        report::title(&plan.job),
    );
    let mut file = File::new(Fonts::new(report::names(plan), &options.fonts));
    let mut flow = Flow::new(&mut file, paper, title.clone());
    overview
        .facts
        .iter()
        .chain(&report::rules(&plan.job))
        .for_each(|(label, fact)| flow.fact(label, fact));
    flow.tables(&report::summary(plan, &overview, &layouts), 1);
    for layout in &layouts {
        flow.section(layout.heading(layouts.len()));
        flow.paragraph(&layout.subheading());
        let [least, most] = DRAWING_HEIGHTS;
        let room = flow.room_beside(&layout.tables(&[]), TABLE_COLUMNS);
        let height = if room < least { most } else { room.min(most) };
        let figure = Figure::of(layout, [flow.width(), height]);
        figure
            .drawings
            .iter()
            .for_each(|drawing| flow.drawing(drawing));
        flow.tables(&layout.tables(&figure.unmarked), TABLE_COLUMNS);
    }
    flow.finish();
    if options.labels {
        let labels: Vec<_> = report::labels(plan).collect();
        labels
            .chunks(LABELS[0] * LABELS[1])
            .for_each(|labels| label_page(&mut file, [paper[1], paper[0]], labels));
    }
    file.finish(&title)
}

impl Plan {
    /// The names of which the PDF would draw some character as a box, each once. Neither the
    /// built-in font, nor [those given](RenderOptions::fonts), nor an installed one has it. A part
    /// is still known by its key.
    pub fn undrawable_names(&self, options: &RenderOptions) -> Vec<String> {
        let (fonts, mut seen) = (
            Fonts::new(report::names(self), &options.fonts),
            HashSet::new(),
        );
        report::names(self)
            .filter(|name| !fonts.can_draw(name) && seen.insert(*name))
            .map(String::from)
            .collect()
    }
}

fn label_page(file: &mut File, paper: [f64; 2], labels: &[Label]) {
    const MARGIN: f64 = 20.0;
    let mut page = page::Page::new(paper);
    let [width, height] = [0, 1].map(|axis| (paper[axis] - 2.0 * MARGIN) / LABELS[axis] as f64);
    for (index, label) in labels.iter().enumerate() {
        let (x, mut y) = (
            MARGIN + (index % LABELS[0]) as f64 * width,
            MARGIN + (index / LABELS[0]) as f64 * height,
        );
        page.shape(
            Area {
                x,
                y,
                width,
                height,
            },
            Fill::Part(index),
        );
        y += 6.0;
        for (text, size, most) in [
            (&label.name, 11.0, 3),
            (&label.size, 11.0, 1),
            (&label.origin, 8.0, 2),
        ] {
            for line in font::wrap(text, (width - 20.0) / size, most) {
                y += 1.25 * size;
                page.text(file, &line, [x + 10.0, y], size, false);
            }
        }
    }
    file.add(page);
}
