//! The manual's week, command by command: three jobs on one rack, with changes in the second.

use std::collections::BTreeMap;

use offcut_tests::repository;
use serde_json::Value;

use crate::command::{Folder, list};

const KERF: i64 = 3;

fn whole(value: &Value) -> i64 {
    value.as_i64().unwrap()
}

fn area(of: &Value) -> i64 {
    whole(&of["width"]) * whole(&of["height"])
}

fn area_on_rack(folder: &Folder) -> i64 {
    let area = |line: &str| -> i64 {
        let cells = line.split(',').skip(2).take(3);
        cells.map(|cell| cell.parse::<i64>().unwrap()).product()
    };
    folder.read("rack.csv").lines().skip(1).map(area).sum()
}

/// Saws a sheet by its listed cuts. Gives the area of the sawdust, and the pieces' sizes.
fn saw(sheet: &Value, stock: &Value) -> (i64, Vec<[i64; 2]>) {
    let (mut pieces, mut dust) = (
        vec![[[0, whole(&stock["width"])], [0, whole(&stock["height"])]]],
        0,
    );
    for cut in list(&sheet["cuts"]) {
        let (axis, at) = (
            usize::from(cut["direction"] == "horizontal"),
            whole(&cut["position"]),
        );
        let span = [whole(&cut["from"]), whole(&cut["to"])];
        let is_cut = |piece: &[[i64; 2]; 2]| {
            piece[1 - axis] == span && piece[axis][0] < at + KERF && at < piece[axis][1]
        };
        let piece = pieces.swap_remove(pieces.iter().position(is_cut).unwrap());
        let [low, high] = piece[axis];
        dust += (high.min(at + KERF) - low.max(at)) * (span[1] - span[0]);
        for side in [[low, at], [at + KERF, high]]
            .into_iter()
            .filter(|side| side[0] < side[1])
        {
            let mut new = piece;
            new[axis] = side;
            pieces.push(new);
        }
    }
    (
        dust,
        pieces
            .iter()
            .map(|piece| piece.map(|[low, high]| high - low))
            .collect(),
    )
}

#[test]
fn no_area_appears_or_vanishes_and_each_part_is_cut_once() {
    let folder = Folder::new();
    for file in std::fs::read_dir(repository("docs/examples/week"))
        .unwrap()
        .flatten()
    {
        folder.write(
            file.file_name().to_str().unwrap(),
            std::fs::read(file.path()).unwrap(),
        );
    }
    let at_first = area_on_rack(&folder);
    let manual = std::fs::read_to_string(repository("docs/week.md"))
        .unwrap()
        .replace("\\\n", "");
    for command in manual
        .lines()
        .filter_map(|line| line.strip_prefix("offcut "))
    {
        let effort = if command.starts_with("solve") {
            "--evaluations 300"
        } else {
            ""
        };
        folder.run(&format!("{command} {effort}")).exits(0);
    }

    let (mut bought, mut gone, mut cut) = (0, 0, BTreeMap::<_, i64>::new());
    let mut spoiled_shelves = 0;
    for (name, done) in [
        ("bookcase", usize::MAX),
        ("kitchen", 3),
        ("rest", usize::MAX),
        ("boxes", usize::MAX),
    ] {
        let plan: Value = serde_json::from_str(&folder.read(&format!("{name}.json"))).unwrap();
        for sheet in list(&plan["sheets"]).iter().take(done) {
            let stock = &plan["job"]["stock"][whole(&sheet["stock"]) as usize];
            bought += if stock["quantity"].is_null() {
                area(stock)
            } else {
                0
            };
            let (dust, mut pieces) = saw(sheet, stock);
            gone += dust;
            for placement in list(&sheet["placements"]) {
                let part = &plan["job"]["parts"][whole(&placement["part"]) as usize];
                let mut size = [whole(&part["width"]), whole(&part["height"])];
                let name = part["id"]
                    .as_str()
                    .or(part["name"].as_str())
                    .unwrap()
                    .to_owned();
                spoiled_shelves += i64::from(name == "B1-SHELF" && size == [562, 500]);
                *cut.entry(name).or_default() += 1;
                size.rotate_left(usize::from(placement["rotated"] == true));
                pieces.swap_remove(pieces.iter().position(|&piece| piece == size).unwrap());
                gone += area(part);
            }
            // What is not worth keeping is thrown away, and the rest must be on the rack.
            for remnant in list(&sheet["remnants"]) {
                let size = [whole(&remnant["width"]), whole(&remnant["height"])];
                let trims = |edges: [&str; 2]| {
                    edges
                        .map(|edge| remnant["trims"][edge].as_i64().unwrap_or(0))
                        .iter()
                        .sum::<i64>()
                };
                if (size[0] - trims(["left", "right"])).min(size[1] - trims(["bottom", "top"]))
                    >= 100
                {
                    pieces.swap_remove(pieces.iter().position(|&piece| piece == size).unwrap());
                }
            }
            gone += pieces
                .iter()
                .map(|[width, height]| width * height)
                .sum::<i64>();
        }
    }
    assert_eq!(at_first + bought, gone + area_on_rack(&folder));

    let mut ordered = BTreeMap::from([
        ("B1-SIDE".to_owned(), 1),
        ("B1-SHELF".into(), spoiled_shelves),
    ]);
    for name in ["bookcase", "kitchen-changed", "boxes"] {
        for part in list(
            &folder
                .solve(&format!("{name}.csv --sheet 2440x1220"))
                .plan()["job"]["parts"],
        ) {
            let name = part["id"].as_str().or(part["name"].as_str()).unwrap();
            *ordered.entry(name.into()).or_default() += whole(&part["quantity"]);
        }
    }
    assert_eq!(cut, ordered);
}
