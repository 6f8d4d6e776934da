//! The report on paper.

mod columns;
mod file;
mod flow;
mod labels;
mod page;
mod subset;
mod table;

use std::collections::HashSet;

use super::Layout;
use super::font::{Font, Fonts};
use super::label_grid::LabelGrid;
use super::options::{Paper, RenderOptions, Rendering};
use super::overview::Overview;
use super::report::{self, Figure};
use crate::error::Result;
use crate::model::Plan;
use file::File;
use flow::{CAPTION_HEIGHT, Flow};

const A4: [f64; 2] = [841.89, 595.28];
const LETTER: [f64; 2] = [792.0, 612.0];
const TALLEST_DRAWING: u16 = 400;
/// How low a layout's drawing is made to keep each table in one column, and else on its page.
const LOWEST_DRAWINGS: [(u16, bool); 2] = [(310, true), (240, false)];
/// More rows than this never share a page with a drawing.
const MOST_ROWS_WITH_DRAWING: usize = 100;

pub(super) fn document(plan: &Plan, layouts: &[Layout], options: &Rendering) -> Result<Vec<u8>> {
    let paper = match options.paper {
        Paper::A4 => A4,
        Paper::Letter => LETTER,
    };
    let (overview, title) = (
        Overview::of(plan, options.precision),
        report::title(&plan.job),
    );
    let mut file = File::new(Fonts::new(report::names(plan), &options.fonts));
    let mut flow = Flow::new(&mut file, paper, title.clone());
    for (label, fact) in overview.facts.iter().chain(&report::rules(plan, layouts)) {
        flow.fact(label, fact);
    }
    flow.tables(&flow.columns(&report::cautions(plan), 1));
    let tables = report::summary(plan, &overview, layouts, options.precision);
    let [whole, halves] = [1, 2].map(|count| flow.columns(&tables, count));
    let saves_paper = halves.is_legible() && !whole.fits(flow.room(), false);
    let uses_halves = halves.is_at_ease() || saves_paper;
    flow.tables(if uses_halves { &halves } else { &whole });
    for layout in layouts.iter().filter(|layout| !layout.is_bar()) {
        section(&mut flow, layout);
    }
    if let Some((bars, longest)) = report::bars(layouts) {
        flow.section("Bars".into());
        for bar in bars {
            let drawing = report::bar_drawing(bar, flow.width(), longest);
            flow.block(
                [&bar.heading(), &bar.subheading()],
                &drawing,
                &report::bar_lines(bar),
            );
        }
    }
    flow.finish();
    if options.labels {
        let grid = LabelGrid::plain([paper[1], paper[0]]);
        labels::pages(&mut file, grid, report::labels(plan, layouts));
    }
    file.finish(&title)
}

/// The labels alone, to print on label stock.
pub(super) fn label_file(plan: &Plan, layouts: &[Layout], options: &Rendering) -> Result<Vec<u8>> {
    let mut file = File::new(Fonts::new(report::names(plan), &options.fonts));
    labels::pages(&mut file, options.label_grid, report::labels(plan, layouts));
    // A PDF without a page does not open.
    if file.pages() == 0 {
        file.add(options.label_grid.page, &[]);
    }
    file.finish(&report::title(&plan.job))
}

/// A sawyer wants the steps on the page of their drawing, so the drawing gives way to them. The
/// parts and remnants go after the steps, or beside the drawing if that leaves it larger.
fn section(flow: &mut Flow, layout: &Layout) {
    flow.section(layout.heading());
    flow.paragraph(&layout.subheading());
    let (steps, contents) = (report::steps(layout), report::contents(layout));
    let [only_steps, all] =
        [&[][..], &contents].map(|more| flow.columns(steps.iter().chain(more), 2));
    let arrangement = |(height, keeps_whole): (u16, bool)| {
        let ([wide, tall], has_caption) = Figure::extent(layout, [flow.width(), height.into()]);
        let below = flow.room() - tall - if has_caption { CAPTION_HEIGHT } else { 0.0 };
        if all.fits(below, keeps_whole) {
            return Some((height, None));
        }
        let beside = only_steps
            .fits(below, keeps_whole)
            .then(|| flow.beside(&contents, wide))?;
        (beside.is_legible() && beside.fits(tall, false)).then_some((height, Some(beside)))
    };
    let rows: usize = contents.iter().map(|table| table.rows.len()).sum();
    let choices = LOWEST_DRAWINGS
        .into_iter()
        .flat_map(|(lowest, keeps_whole)| {
            let heights = (lowest..=TALLEST_DRAWING).rev().step_by(10);
            heights.map(move |height| (height, keeps_whole))
        });
    let found = choices
        .filter(|_| rows <= MOST_ROWS_WITH_DRAWING)
        .find_map(arrangement);
    let (height, beside) = found.unwrap_or((TALLEST_DRAWING, None));

    let figure = Figure::of(layout, [flow.width(), height.into()]);
    beside.iter().for_each(|columns| flow.tables_aside(columns));
    flow.drawing(&figure.drawings[0]);
    flow.tables(if beside.is_some() { &only_steps } else { &all });
    figure.drawings[1..]
        .iter()
        .for_each(|drawing| flow.drawing(drawing));
    flow.tables(&flow.columns(&report::unmarked(layout, &figure.unmarked), 4));
}

impl Plan {
    /// The names of which the PDF would draw some character as a box, each once. Neither the
    /// built-in font, nor [those given](RenderOptions::fonts), nor an installed one has it. A part
    /// is still known by its key.
    pub fn undrawable_names(&self, options: &RenderOptions) -> Vec<String> {
        self.names_beyond(&options.fonts)
    }

    pub(crate) fn names_beyond(&self, given: &[Font]) -> Vec<String> {
        let (fonts, mut seen) = (Fonts::new(report::names(self), given), HashSet::new());
        report::names(self)
            .filter(|name| !fonts.can_draw(name) && seen.insert(*name))
            .map(String::from)
            .collect()
    }
}
