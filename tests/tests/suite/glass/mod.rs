//! The rules that are judged on a plan's cuts, and on the order of its sheets and parts.

mod booking;
mod checking;
mod inputs;
mod outputs;
mod properties;

use offcut_tests::repository;
use serde_json::{Value, json};

use crate::command::Folder;

const EXAMPLE: &str = "glass.csv --stock glass-pile.csv --glass";

/// With the manual's order and its pile.
fn shop() -> Folder {
    let folder = Folder::new();
    for name in ["glass.csv", "glass-pile.csv"] {
        folder.write(
            name,
            std::fs::read(repository("docs/examples").join(name)).unwrap(),
        );
    }
    folder
}

fn cut(stage: u32, position: u32, [from, to]: [u32; 2]) -> Value {
    let direction = ["horizontal", "vertical"][stage as usize % 2];
    json!({"stage": stage, "direction": direction, "position": position, "from": from, "to": to})
}

/// A valid plan that has every rule, with its cuts listed stage by stage.
///
/// ```text
/// +-----+---+---------------+
/// |  2  |///|               |
/// +-----+---+     3    rest |    Part 3 is 300 wide and as high as the sheet.
/// |  1  |///|               |    One recut parts 0 and 1.
/// +-----+///|               |
/// |  0  |///|               |
/// +-----+---+---------------+
/// ```
fn plan() -> Value {
    let place = |part, x, y| json!({"part": part, "x": x, "y": y});
    let part = |width, height| json!({"width": width, "height": height, "sequence": "A"});
    let defect = json!({"x": 220, "y": 100, "width": 5, "height": 5});
    json!({
        "format": 1, "status": "feasible", "value": 55, "bound": 0, "unplaced": [],
        "search": {"algorithm": "auto", "seed": 1, "evaluations": 1},
        "sheets": [{
            "stock": 0,
            "placements": [place(3, 250, 0), place(2, 0, 400), place(1, 0, 150), place(0, 0, 0)],
            "cuts": [
                cut(1, 250, [0, 600]), cut(1, 550, [0, 600]), cut(2, 400, [0, 250]),
                cut(3, 200, [0, 400]), cut(3, 180, [400, 600]), cut(4, 150, [0, 200]),
            ],
        }],
        "job": {
            "glass": true,
            "stock": [
                {"width": 1000, "height": 600, "quantity": 1, "cost": 100, "defects": [defect]},
                {"width": 1000, "height": 600, "quantity": 1, "cost": 100},
            ],
            "parts": [part(200, 150), part(200, 250), part(180, 200), part(300, 600)],
        },
    })
}
