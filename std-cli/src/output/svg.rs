//! The scene as SVG, in layers that drawing programs show.

use super::cam::{LAYERS, Scene, Text};
use super::markup::Markup;
use super::measure::float;
use crate::model::{Decimal, Region, Units};
use crate::wording::put;

const STYLES: [(&str, &str); 4] = [
    ("none", "#0050b0"),
    ("#f3e6cc", "#000"),
    ("none", "#208020"),
    ("none", "#d02020"),
];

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
    for ((name, (fill, stroke)), outlines) in LAYERS.into_iter().zip(STYLES).zip(&scene.outlines) {
        put!(
            out,
            "{} fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"{pen}\">\n",
            layer(name)
        );
        for &Region {
            x,
            y,
            width,
            height: tall,
        } in outlines
        {
            let [x, y, width, tall] =
                [x, height - y - tall, width, tall].map(|length| length.normalize());
            put!(
                out,
                "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{tall}\"/>\n"
            );
        }
        out.push_str("</g>\n");
    }
    put!(
        out,
        "{} font-family=\"DejaVu Sans, Arial, sans-serif\" font-size=\"10\" text-anchor=\"middle\">\n",
        layer(LAYERS[4])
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
