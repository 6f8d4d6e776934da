//! The shop's rack: real pieces, each with the id that offcut gave it.

use std::collections::BTreeMap;

use super::piece::{Area, Description, Piece, length};

#[derive(Default)]
pub struct Rack {
    /// By the id on its label.
    pieces: BTreeMap<String, Piece>,
}

impl Rack {
    pub fn take(&mut self, id: &str) -> Piece {
        self.pieces.remove(id).expect("the piece is in the rack")
    }

    /// The list must describe just these pieces and those that are in the rack already.
    pub fn add(&mut self, list: &str, mut new: Vec<Piece>, unit: i64) {
        let (mut lines, mut old) = (list.lines(), std::mem::take(&mut self.pieces));
        let header: Vec<_> = lines.next().unwrap().split(',').collect();
        for line in lines {
            let row: BTreeMap<_, _> = header.iter().copied().zip(line.split(',')).collect();
            if row["quantity"] == "0" {
                continue;
            }
            let number = |title| length(row[title], unit);
            let defects = row["defects"].trim_matches('"').split("; ");
            let listed = Description {
                size: ["width", "height"].map(number),
                thickness: number("thickness"),
                trims: ["trim_left", "trim_right", "trim_bottom", "trim_top"].map(number),
                defects: defects
                    .filter(|text| !text.is_empty())
                    .map(|text| defect(text, unit))
                    .collect(),
            };
            let piece = old.remove(row["id"]).unwrap_or_else(|| {
                let found = new.iter().position(|piece| piece.describe() == listed);
                new.swap_remove(found.unwrap_or_else(|| panic!("no piece is {line}")))
            });
            assert!(
                piece.describe() == listed && row["quantity"] == "1",
                "{line}"
            );
            assert!(
                self.pieces.insert(row["id"].into(), piece).is_none(),
                "{line}"
            );
        }
        assert!(
            new.is_empty() && old.is_empty(),
            "the rack lacks {new:?} and {old:?}"
        );
    }
}

/// `40x40 at x100 y50`
fn defect(text: &str, unit: i64) -> Area {
    let (size, corner) = text.split_once(" at x").unwrap();
    Area::new(
        super::paper::pair(corner, " y", unit),
        super::paper::pair(size, "x", unit),
    )
}
