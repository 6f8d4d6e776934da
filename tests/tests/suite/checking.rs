//! `check`, and files of released formats.

use offcut::{Job, Plan};
use offcut_tests::repository;
use serde_json::{Value, json};

use crate::command::Folder;

pub fn released(name: &str) -> String {
    std::fs::read_to_string(repository("tests/data/formats").join(name)).unwrap()
}

#[test]
fn files_of_each_format_open_whole() {
    let as_value = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    for names in [
        ["job-1.json", "plan-1.json"],
        ["job-2.json", "plan-2.json"],
        ["job-with-margin.json", "plan-with-warnings.json"],
        ["job-with-prices.json", "plan-of-a-remainder.json"],
        ["job-with-bars.json", "plan-with-bars.json"],
        ["job-for-glass.json", "plan-for-glass.json"],
    ] {
        let [job, plan] = names.map(released);
        assert_eq!(
            as_value(&Job::from_json(&job).unwrap().to_json()),
            as_value(&job)
        );
        assert_eq!(
            as_value(&Plan::from_json(&plan).unwrap().to_json()),
            as_value(&plan)
        );
    }
}

#[test]
fn each_kind_of_tampering_is_named() {
    let (folder, plan) = (
        Folder::new(),
        serde_json::from_str::<Value>(&released("plan-1.json")).unwrap(),
    );
    folder
        .write("plan.json", plan.to_string())
        .run("check plan.json")
        .exits(0);
    let first = plan["sheets"][0]["placements"][0].clone();
    for (pointer, value, rule) in [
        ("/sheets/0/placements/1/y", first["y"].clone(), "overlap"),
        ("/sheets/0/placements/0/x", json!(9.9), "outside"),
        ("/sheets/0/placements/0/y", json!(1e20), "outside"),
        ("/sheets/0/placements/0/part", json!(99), "does not have"),
        ("/sheets/0/placements/0/rotated", json!(true), "grain"),
        ("/sheets/0/placements", json!([]), "empty"),
        ("/sheets/0/stock", json!(7), "does not have"),
        ("/sheets/0/cuts/4/position", json!(100), "cut 4"),
        ("/sheets/0/remnants/0/x", json!(10), "remnant 0"),
        ("/job/kerf", json!(4), "kerf"),
        ("/job/stock/0/quantity", json!(0), "at hand"),
        ("/job/stock/0/material", json!("glass"), "material"),
        (
            "/job/stock/0/defects/0",
            json!({"x": 20, "y": 20, "width": 1, "height": 1}),
            "defect",
        ),
        (
            "/job/parts/0",
            json!({"width": 1100, "height": 580.5, "material": "oak 18"}),
            "more often",
        ),
        ("/job/parts/0/quantity", json!(3), "account"),
        ("/unplaced", json!([]), "account"),
        ("/value", json!(1), "value"),
        ("/bound", json!(1), "bound"),
        ("/status", json!("incomplete"), "status"),
    ] {
        let mut tampered = plan.clone();
        *tampered
            .pointer_mut(pointer)
            .unwrap_or_else(|| panic!("{pointer}")) = value;
        folder
            .write("plan.json", tampered.to_string())
            .run("check plan.json")
            .exits(1)
            .says(&["plan.json", rule]);
        folder.run("export plan.json -o plan.nc").exits(1);
        assert!(!folder.path("plan.nc").exists());
    }
}

#[test]
fn a_pinwheel_is_no_guillotine_plan() {
    let (folder, at) = (
        Folder::new(),
        |x, y, rotated| json!({"part": 0, "x": x, "y": y, "rotated": rotated}),
    );
    let mut plan = json!({
        "format": 1, "status": "optimal", "value": 9, "bound": 9, "unplaced": [],
        "sheets": [{"stock": 0, "placements": [at(0, 0, false), at(2, 0, true), at(1, 2, false), at(0, 1, true)]}],
        "search": {"algorithm": "auto", "seed": 1, "evaluations": 1},
        "job": {"stock": [{"width": 3, "height": 3}], "parts": [{"width": 2, "height": 1, "quantity": 4}]},
    });
    folder
        .write("plan.json", plan.to_string())
        .run("check plan.json")
        .exits(0);
    plan["job"]["guillotine"] = true.into();
    folder
        .write("plan.json", plan.to_string())
        .run("check plan.json")
        .exits(1)
        .says(&["guillotine"]);
    plan["format"] = 3.into();
    folder
        .write("plan.json", plan.to_string())
        .run("check plan.json")
        .exits(2)
        .says(&["format"]);
}
