//! The scene as SVG, in layers that drawing programs show.

use super::cam::{Layer, Scene, Text};
use super::markup::Markup;
use super::measure::float;
use crate::model::{Decimal, Units};
use crate::wording::put;

/// The radius of the ring around a small defect, in pens.
const RING_PENS: f32 = 8.0;

/// Its fill, its stroke, and the stroke's width in pens.
fn style(layer: Layer) -> (&'static str, &'static str, f32) {
    match layer {
        Layer::Sheet => ("none", "#0050b0", 1.0),
        Layer::Parts => ("#f3e6cc", "#000", 1.0),
        Layer::Remnants => ("none", "#208020", 1.0),
        Layer::Defects => ("none", "#d02020", 1.0),
        Layer::Trim => ("none", "#909090", 0.5),
        Layer::Banding => ("none", "#c000c0", 3.0),
    }
}

pub(super) fn drawing(scene: &Scene) -> String {
    let [width, height] = scene.extent.map(|side| {
        if side.is_zero() {
            Decimal::ONE
        } else {
            side.normalize()
        }
    });
    let (scale, unit) = match scene.units {
        Units::Inches => (Decimal::ONE, "in"),
        units => (units.millimetres(), "mm"),
    };
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\" width=\"{}{unit}\" height=\"{}{unit}\" viewBox=\"0 0 {width} {height}\">\n",
        (width * scale).normalize(),
        (height * scale).normalize(),
    );
    let layer = |name: &str| {
        format!(r#"<g id="{name}" inkscape:groupmode="layer" inkscape:label="{name}""#)
    };
    let pen = (float(width.min(height)) / 700.0) as f32;
    for (&kind, outlines) in &scene.layers {
        let (fill, stroke, pens) = style(kind);
        put!(
            out,
            "{} fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"{}\">\n",
            layer(kind.name()),
            pens * pen
        );
        for area in outlines {
            let [x, y, wide, tall] = [
                area.x,
                height - area.y - area.height,
                area.width,
                area.height,
            ]
            .map(|length| length.normalize());
            match kind {
                Layer::Banding => put!(out, "<path d=\"M{x} {y}l{wide} {tall}\"/>\n"),
                _ => put!(
                    out,
                    "<rect x=\"{x}\" y=\"{y}\" width=\"{wide}\" height=\"{tall}\"/>\n"
                ),
            }
            // A smaller defect would be a speck, so it gets a ring.
            let radius = RING_PENS * pen;
            if kind == Layer::Defects && float(wide.max(tall)) < f64::from(radius) {
                let [x, y] =
                    [x + wide / Decimal::TWO, y + tall / Decimal::TWO].map(|at| at.normalize());
                put!(out, "<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"/>\n");
            }
        }
        out.push_str("</g>\n");
    }
    put!(
        out,
        "{} font-family=\"DejaVu Sans, Arial, sans-serif\" font-size=\"10\" text-anchor=\"middle\">\n",
        layer("text")
    );
    for Text {
        text,
        centre: [x, y],
        size,
        is_upright,
    } in &scene.texts
    {
        // Browsers shape very small font sizes badly, so the text is scaled instead.
        let (turn, [x, y, scale]) = (
            if *is_upright { " rotate(-90)" } else { "" },
            [*x, float(height) - y, size / 10.0].map(|number| number as f32),
        );
        put!(
            out,
            "<text transform=\"translate({x} {y}){turn} scale({scale})\" y=\"3.5\">{}</text>\n",
            Markup(text)
        );
    }
    out + "</g>\n</svg>\n"
}
