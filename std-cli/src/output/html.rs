//! The report as one web page, without scripts or other files.

use super::markup::Markup;
use super::options::LeastRemnant;
use super::overview::Overview;
use super::report::{self, Area, Drawing, Figure, Fill, Layout, Shape, Table};
use crate::model::Plan;
use crate::wording::put;

const STYLE: &str = include_str!("page.css");
const FRAMES: [(&str, [f64; 2]); 2] = [("wide", [760.0, 440.0]), ("narrow", [330.0, 620.0])];

pub(super) fn page(plan: &Plan, keep: LeastRemnant, with_labels: bool) -> String {
    let (overview, layouts, title) = (
        Overview::of(plan),
        report::layouts(plan, keep),
        report::title(&plan.job),
    );
    let title = Markup(&title);
    let mut out = String::from(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
    );
    put!(out, "<title>{title}</title>\n<style>\n{STYLE}");
    for part in 0..plan.job.parts.len() {
        put!(out, ".t{part}:target~* .p{part}{{--mark:#ffd54a}}");
    }
    put!(out, "\n</style></head><body>\n<h1>{title}</h1>\n<dl>");
    for (label, fact) in overview.facts.iter().chain(&report::rules(&plan.job)) {
        put!(out, "<dt>{label}</dt><dd>{}</dd>", Markup(fact));
    }
    out.push_str("</dl>\n");
    report::summary(plan, &overview, &layouts)
        .iter()
        .for_each(|content| table(&mut out, content));
    layouts
        .iter()
        .for_each(|layout| section(&mut out, layout, layouts.len()));
    if with_labels {
        out.push_str("<section><h2>Labels</h2><div class=\"labels\">\n");
        for label in report::labels(plan) {
            put!(
                out,
                "<p><b>{}</b><br>{}<br>{}</p>\n",
                Markup(&label.name),
                Markup(&label.size),
                Markup(&label.origin)
            );
        }
        out.push_str("</div></section>\n");
    }
    out + "</body></html>\n"
}

fn section(out: &mut String, layout: &Layout, layouts: usize) {
    let figures = FRAMES.map(|(class, frame)| (class, Figure::of(layout, frame)));
    let mut unmarked: Vec<_> = figures
        .iter()
        .flat_map(|(_, figure)| &figure.unmarked)
        .copied()
        .collect();
    unmarked.sort_unstable();
    unmarked.dedup();
    let tables = layout.tables(&unmarked);
    out.push_str("<section>");
    // A link to one of these scrolls to the layout and marks the part in all that follows it.
    for (number, part) in tables
        .iter()
        .flat_map(|table| &table.rows)
        .filter_map(|row| row.link)
    {
        put!(out, "<i id=\"l{number}p{part}\" class=\"t{part}\"></i>");
    }
    put!(
        out,
        "\n<h2>{}</h2><p>{}</p>\n",
        layout.heading(layouts),
        Markup(&layout.subheading())
    );
    for (class, figure) in &figures {
        figure
            .drawings
            .iter()
            .for_each(|content| drawing(out, content, class, layout.number));
    }
    out.push_str("<div class=\"tables\">");
    tables.iter().for_each(|content| table(out, content));
    out.push_str("</div></section>\n");
}

fn table(out: &mut String, table: &Table) {
    put!(out, "<table><caption>{}</caption><thead><tr>", table.title);
    table
        .columns
        .iter()
        .for_each(|(heading, _)| put!(out, "<th>{heading}</th>"));
    out.push_str("</tr></thead><tbody>\n");
    for row in &table.rows {
        let key = Markup(&row.cells[0]);
        match row.link {
            Some((layout, part)) => put!(
                out,
                "<tr class=\"p{part}\"><td><a href=\"#l{layout}p{part}\">{key}</a></td>"
            ),
            None => put!(out, "<tr><td>{key}</td>"),
        }
        row.cells[1..]
            .iter()
            .for_each(|cell| put!(out, "<td>{}</td>", Markup(cell)));
        out.push_str("</tr>\n");
    }
    out.push_str("</tbody></table>\n");
}

fn drawing(
    out: &mut String,
    Drawing {
        width,
        height,
        caption,
        shapes,
    }: &Drawing,
    class: &str,
    layout: usize,
) {
    put!(
        out,
        "<figure class=\"{class}\"><figcaption>{caption}</figcaption>"
    );
    put!(
        out,
        "<svg viewBox=\"0 0 {width:.1} {height:.1}\" style=\"width:{:.0}px\">\n",
        width * 1.4
    );
    for shape in shapes {
        match shape {
            Shape::Box(
                Area {
                    x,
                    y,
                    width,
                    height,
                },
                fill,
            ) => {
                let place = format_args!(
                    "x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\""
                );
                let class = match fill {
                    Fill::Part(part) => {
                        put!(
                            out,
                            "<a href=\"#l{layout}p{part}\"><rect class=\"p{part}\" {place}/></a>\n"
                        );
                        continue;
                    }
                    Fill::Waste => "waste",
                    Fill::Remnant => "remnant",
                    Fill::Defect => "defect",
                    Fill::Badge => "badge",
                };
                put!(out, "<rect class=\"{class}\" {place}/>\n");
            }
            Shape::Line([x, y], [to_x, to_y]) => {
                put!(out, "<path d=\"M{x:.1} {y:.1}L{to_x:.1} {to_y:.1}\"/>\n")
            }
            Shape::Text {
                text,
                centre: [x, y],
                size,
                is_upright,
                is_white,
            } => {
                put!(
                    out,
                    "<text x=\"{x:.1}\" y=\"{:.1}\" font-size=\"{size:.1}\"",
                    y + 0.35 * size
                );
                if *is_upright {
                    put!(out, " transform=\"rotate(-90 {x:.1} {y:.1})\"");
                }
                put!(
                    out,
                    "{}>{}</text>\n",
                    if *is_white { " fill=\"#fff\"" } else { "" },
                    Markup(text)
                );
            }
        }
    }
    out.push_str("</svg></figure>\n");
}
