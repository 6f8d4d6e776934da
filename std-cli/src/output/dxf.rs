//! The scene as DXF R12, the version that every CAM program reads.

use std::fmt::Display;

use encoding_rs::{Encoding, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use super::cam::{Layer, Scene, Text};
use crate::model::{Region, Units};
use crate::wording::put;

/// The name and the colour number of the text's layer.
const TEXT_LAYER: (&str, u8) = ("TEXT", 8);
/// A DXF text's height is that of its capitals.
const CAPITALS: f64 = 0.7;
const MOST_BYTES: usize = 240;

struct Groups(String);

impl Groups {
    fn add(&mut self, code: u16, value: impl Display) -> &mut Self {
        put!(self.0, "{code}\r\n{value}\r\n");
        self
    }

    fn point(&mut self, code: u16, x: impl Display, y: impl Display) -> &mut Self {
        self.add(code, x).add(code + 10, y).add(code + 20, 0)
    }

    fn outline(&mut self, layer: Layer, area: Region) {
        let name = layer.name().to_uppercase();
        let [left, bottom, right, top] =
            [area.x, area.y, area.x + area.width, area.y + area.height]
                .map(|position| position.normalize());
        if layer == Layer::Banding {
            self.add(0, "LINE")
                .add(8, name)
                .point(10, left, bottom)
                .point(11, right, top);
            return;
        }
        self.add(0, "POLYLINE")
            .add(8, &name)
            .add(66, 1)
            .point(10, 0, 0)
            .add(70, 1);
        for (x, y) in [(left, bottom), (right, bottom), (right, top), (left, top)] {
            self.add(0, "VERTEX").add(8, &name).point(10, x, y);
        }
        self.add(0, "SEQEND").add(8, name);
    }
}

/// By AutoCAD's numbers.
fn colour(layer: Layer) -> u8 {
    match layer {
        Layer::Sheet => 5,
        Layer::Parts => 7,
        Layer::Remnants => 3,
        Layer::Defects => 1,
        Layer::Trim => 9,
        Layer::Banding => 6,
    }
}

pub(super) fn drawing(scene: &Scene) -> Vec<u8> {
    let foreign: String = scene
        .texts
        .iter()
        .flat_map(|text| text.text.chars())
        .filter(|character| !character.is_ascii())
        .collect();
    // A character outside the code page becomes a longer escape.
    let pages = [WINDOWS_1252, WINDOWS_1251, WINDOWS_1250];
    let page = pages
        .into_iter()
        .min_by_key(|page| page.encode(&foreign).0.len())
        .unwrap_or(WINDOWS_1252);
    let units = match scene.units {
        Units::Inches => 1,
        Units::Millimetres => 4,
        Units::Centimetres => 5,
        Units::Metres => 6,
    };
    let mut out = Groups(String::new());
    out.add(0, "SECTION")
        .add(2, "HEADER")
        .add(9, "$ACADVER")
        .add(1, "AC1009");
    out.add(9, "$DWGCODEPAGE")
        .add(3, page.name().replace("windows-", "ANSI_"))
        .add(9, "$INSUNITS")
        .add(70, units)
        .add(9, "$MEASUREMENT")
        .add(70, u8::from(scene.units != Units::Inches));
    out.add(9, "$EXTMIN")
        .point(10, 0, 0)
        .add(9, "$EXTMAX")
        .point(10, scene.extent[0], scene.extent[1]);
    out.add(0, "ENDSEC")
        .add(0, "SECTION")
        .add(2, "TABLES")
        .add(0, "TABLE")
        .add(2, "LTYPE")
        .add(70, 1);
    out.add(0, "LTYPE")
        .add(2, "CONTINUOUS")
        .add(70, 0)
        .add(3, "Solid")
        .add(72, 65)
        .add(73, 0)
        .add(40, 0);
    out.add(0, "ENDTAB")
        .add(0, "TABLE")
        .add(2, "LAYER")
        .add(70, scene.layers.len() + 1);
    let layers = scene
        .layers
        .keys()
        .map(|&layer| (layer.name(), colour(layer)));
    for (layer, colour) in layers.chain([TEXT_LAYER]) {
        out.add(0, "LAYER")
            .add(2, layer.to_uppercase())
            .add(70, 0)
            .add(62, colour)
            .add(6, "CONTINUOUS");
    }
    out.add(0, "ENDTAB")
        .add(0, "ENDSEC")
        .add(0, "SECTION")
        .add(2, "ENTITIES");
    for (&layer, outlines) in &scene.layers {
        outlines.iter().for_each(|&area| out.outline(layer, area));
    }
    for Text {
        text,
        centre,
        size,
        is_upright,
    } in &scene.texts
    {
        let [x, y] = centre.map(|position| position as f32);
        out.add(0, "TEXT")
            .add(8, TEXT_LAYER.0)
            .point(10, x, y)
            .add(40, (size * CAPITALS) as f32)
            .add(1, escaped(text, page));
        out.add(50, if *is_upright { 90 } else { 0 })
            .add(72, 1)
            .point(11, x, y)
            .add(73, 2);
    }
    out.add(0, "ENDSEC").add(0, "EOF");
    page.encode(&out.0).0.into_owned()
}

/// With nothing left that a CAD program would read as a code.
fn escaped(text: &str, page: &'static Encoding) -> String {
    let (mut out, has_code) = (String::new(), text.contains("%%"));
    for character in text.chars() {
        match character {
            _ if out.len() > MOST_BYTES => break,
            '%' if has_code => out.push_str("%%%"),
            '^' => out.push_str("^ "),
            '\u{10000}'.. => out.push('?'),
            _ if character == '\\'
                || !character.is_ascii() && page.encode(character.encode_utf8(&mut [0; 4])).2 =>
            {
                put!(out, "\\U+{:04X}", u32::from(character));
            }
            _ => out.push(character),
        }
    }
    out
}
