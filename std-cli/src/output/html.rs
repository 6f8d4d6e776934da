//! The report as one web page, without scripts or other files.

use std::collections::BTreeSet;

use super::markup::Markup;
use super::overview::Overview;
use super::report::{self, Cell, Drawing, Figure, Label, Style, Subject, Table};
use super::{Layout, Rendering};
use crate::model::{Decimal, Plan};
use crate::wording::put;

const STYLE: &str = include_str!("page.css");
const FRAMES: [(&str, [f64; 2]); 2] = [("wide", [760.0, 440.0]), ("narrow", [330.0, 620.0])];
/// Pixels for a point of a drawing.
const ENLARGEMENT: f64 = 1.4;
/// The steps of a layout that are shown on pointing at their row. Each needs a rule that a browser
/// tries at every move of the pointer.
const MOST_SHOWN_STEPS: usize = 200;

pub(super) fn page(plan: &Plan, layouts: &[Layout], options: &Rendering) -> String {
    let (overview, title) = (
        Overview::of(plan, options.precision),
        report::title(&plan.job),
    );
    let title = Markup(&title);
    let mut out = String::from(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
    );
    put!(out, "<title>{title}</title>\n<style>\n{STYLE}");
    for part in 0..plan.job.parts.len() {
        put!(
            out,
            ".t{part}:target~* [data-part=\"{part}\"]{{fill:#ffc400;background:#ffc400}}"
        );
    }
    let most_cuts = plan
        .sheets
        .iter()
        .map(|sheet| sheet.cuts.len())
        .max()
        .unwrap_or(0);
    for step in 0..most_cuts.min(MOST_SHOWN_STEPS) {
        put!(
            out,
            "section:has(.s{step}:hover) [data-step=\"{step}\"]{{display:inline}}"
        );
    }
    put!(out, "\n</style></head><body>\n<h1>{title}</h1>\n<dl>");
    for (label, fact) in overview.facts.iter().chain(&report::rules(plan, layouts)) {
        put!(out, "<dt>{label}</dt><dd>{}</dd>", Markup(fact));
    }
    out.push_str("</dl>\n");
    for content in report::cautions(plan).into_iter().chain(report::summary(
        plan,
        &overview,
        layouts,
        options.precision,
    )) {
        table(&mut out, &content);
    }
    for layout in layouts.iter().filter(|layout| !layout.is_bar()) {
        section(&mut out, layout);
    }
    if let Some((bars, longest)) = report::bars(layouts) {
        out.push_str("<section><h2>Bars</h2>\n");
        bars.iter()
            .for_each(|layout| bar(&mut out, layout, longest));
        out.push_str("</section>\n");
    }
    if options.labels {
        out.push_str("<section><h2>Labels</h2><div class=\"labels\">\n");
        report::labels(plan, layouts).for_each(|content| label(&mut out, &content));
        out.push_str("</div></section>\n");
    }
    out + "</body></html>\n"
}

fn section(out: &mut String, layout: &Layout) {
    let figures = FRAMES.map(|(class, frame)| {
        let mut figure = Figure::of(layout, frame);
        for drawing in &mut figure.drawings {
            drawing.steps.truncate(MOST_SHOWN_STEPS);
        }
        (class, figure)
    });
    let mut unmarked: Vec<_> = figures
        .iter()
        .flat_map(|(_, figure)| &figure.unmarked)
        .copied()
        .collect();
    unmarked.sort_unstable();
    unmarked.dedup();
    let tables: Vec<_> = (report::steps(layout).into_iter())
        .chain(report::contents(layout))
        .chain(report::unmarked(layout, &unmarked))
        .collect();
    put!(out, "<section id=\"l{}\">", layout.number);
    // A link to one of these scrolls to the layout and marks the part in all that follows it.
    for row in tables.iter().flat_map(|table| &table.rows) {
        if let Some(Subject::Part(number, part, _)) = row.subject {
            put!(out, "<i id=\"l{number}p{part}\" class=\"t{part}\"></i>");
        }
    }
    put!(
        out,
        "\n<h2>{}</h2><p>{}</p>\n",
        Markup(&layout.heading()),
        Markup(&layout.subheading())
    );
    for (class, figure) in &figures {
        for content in &figure.drawings {
            drawing(out, content, class, Some(layout.number));
        }
    }
    out.push_str("<div class=\"tables\">");
    tables.iter().for_each(|content| table(out, content));
    out.push_str("</div></section>\n");
}

fn bar(out: &mut String, layout: &Layout, longest: Decimal) {
    let number = layout.number;
    put!(out, "<div class=\"bar\" id=\"l{number}\">");
    for part in BTreeSet::from_iter(layout.sheet.placements.iter().map(|copy| copy.part)) {
        put!(out, "<i id=\"l{number}p{part}\" class=\"t{part}\"></i>");
    }
    put!(
        out,
        "\n<p><b>{}</b><br>{}</p>\n",
        Markup(&layout.heading()),
        Markup(&layout.subheading())
    );
    for (class, [width, _]) in FRAMES {
        drawing(
            out,
            &report::bar_drawing(layout, width, longest),
            class,
            Some(number),
        );
    }
    for line in report::bar_lines(layout) {
        put!(out, "<p>{}</p>\n", Markup(&line));
    }
    out.push_str("</div>\n");
}

fn table(out: &mut String, table: &Table) {
    put!(
        out,
        "<div class=\"table\"><table><caption>{}</caption><thead><tr>",
        table.title
    );
    table
        .headings
        .iter()
        .for_each(|heading| put!(out, "<th>{heading}</th>"));
    out.push_str("</tr></thead><tbody>\n");
    for row in &table.rows {
        let key = Markup(&row.cells[0].text);
        match row.subject {
            Some(Subject::Part(layout, part, tint)) => {
                let style = tint
                    .map(|tint| format!(" style=\"background:{tint}\""))
                    .unwrap_or_default();
                put!(
                    out,
                    "<tr data-part=\"{part}\"><td{style}><a href=\"#l{layout}p{part}\">{key}</a></td>"
                );
            }
            Some(Subject::Layout(layout)) => {
                put!(out, "<tr><td><a href=\"#l{layout}\">{key}</a></td>")
            }
            Some(Subject::Step(step)) => put!(out, "<tr class=\"step s{step}\"><td>{key}</td>"),
            None if row.cells[0].style == Style::Words => {
                put!(out, "<tr><td class=\"words\">{key}</td>")
            }
            None => put!(out, "<tr><td>{key}</td>"),
        }
        for Cell { text, style } in &row.cells[1..] {
            match style {
                Style::Figures => put!(out, "<td>{}</td>", Markup(text)),
                Style::Bold => put!(out, "<td><b>{}</b></td>", Markup(text)),
                Style::Words => put!(out, "<td class=\"words\">{}</td>", Markup(text)),
            }
        }
        out.push_str("</tr>\n");
    }
    out.push_str("</tbody></table></div>\n");
}

fn drawing(out: &mut String, drawing: &Drawing, class: &str, layout: Option<usize>) {
    let (width, caption) = (ENLARGEMENT * drawing.width, &drawing.caption);
    put!(
        out,
        "<figure class=\"{class}\" style=\"width:{width:.0}px\"><figcaption>{caption}</figcaption>"
    );
    put!(out, "{}</figure>\n", report::svg(drawing, layout));
}

fn label(out: &mut String, label: &Label) {
    put!(
        out,
        "<div><p><b>{}</b><br>{}",
        Markup(&label.name),
        Markup(&label.size)
    );
    label
        .notes
        .iter()
        .for_each(|note| put!(out, "<br><small>{}</small>", Markup(note)));
    out.push_str("</p>");
    if let Some(diagram) = &label.diagram {
        drawing(out, diagram, "diagram", None);
    }
    out.push_str("</div>\n");
}
