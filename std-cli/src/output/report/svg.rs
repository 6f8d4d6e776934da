//! A drawing as an SVG element, which needs no style sheet.

use super::super::markup::Markup;
use super::{Area, Drawing, Fill, Ink, Pen, Shape};
use crate::wording::put;

/// Each part links to itself in the layout of this number, if there is one.
pub(in super::super) fn svg(drawing: &Drawing, layout: Option<usize>) -> String {
    let (Drawing { width, height, .. }, mut out) = (drawing, String::new());
    put!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width:.1} {height:.1}\""
    );
    out.push_str(" font-family=\"DejaVu Sans, Arial, sans-serif\" text-anchor=\"middle\" text-rendering=\"geometricPrecision\" fill=\"#000\">\n");
    drawing
        .shapes
        .iter()
        .for_each(|one| shape(&mut out, one, layout));
    let steps = drawing.steps.iter().enumerate();
    for (index, shapes) in steps.filter(|(_, shapes)| !shapes.is_empty()) {
        put!(out, "<g data-step=\"{index}\" display=\"none\">");
        shapes.iter().for_each(|one| shape(&mut out, one, layout));
        out.push_str("</g>\n");
    }
    out + "</svg>"
}

fn shape(out: &mut String, shape: &Shape, layout: Option<usize>) {
    match *shape {
        Shape::Box(area, fill) => match (fill, layout) {
            (Fill::Part(part, _), Some(layout)) => {
                put!(out, "<a href=\"#l{layout}p{part}\">");
                rectangle(out, area, fill);
                out.push_str("</a>");
            }
            _ => rectangle(out, area, fill),
        },
        Shape::Line([x, y], [to_x, to_y], pen) => {
            put!(out, "<path d=\"M{x:.1} {y:.1}L{to_x:.1} {to_y:.1}\"");
            stroke(out, pen);
            out.push_str("/>");
        }
        Shape::Text {
            ref text,
            centre: [x, y],
            size,
            is_upright,
            ink,
        } => {
            let baseline = y + 0.35 * size;
            put!(
                out,
                "<text x=\"{x:.1}\" y=\"{baseline:.1}\" font-size=\"{size:.1}\""
            );
            if is_upright {
                put!(out, " transform=\"rotate(-90 {x:.1} {y:.1})\"");
            }
            out.push_str(match ink {
                Ink::Plain => "",
                Ink::Bold => " font-weight=\"bold\"",
                Ink::White => " fill=\"#fff\"",
            });
            put!(out, ">{}</text>", Markup(text));
        }
    }
    out.push('\n');
}

fn rectangle(
    out: &mut String,
    Area {
        x,
        y,
        width,
        height,
    }: Area,
    fill: Fill,
) {
    put!(
        out,
        "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\""
    );
    if let Fill::Part(part, _) = fill {
        put!(out, " data-part=\"{part}\"");
    }
    let (inside, outline) = fill.paint();
    match inside {
        Some(colour) => put!(out, " fill=\"{colour}\""),
        None => out.push_str(" fill=\"none\""),
    }
    outline.into_iter().for_each(|pen| stroke(out, pen));
    out.push_str("/>");
}

fn stroke(out: &mut String, pen: Pen) {
    put!(
        out,
        " stroke=\"{}\" stroke-width=\"{}\"",
        pen.colour,
        pen.width
    );
    if let Some([dash, gap]) = pen.dashes {
        put!(out, " stroke-dasharray=\"{dash} {gap}\"");
    }
}
