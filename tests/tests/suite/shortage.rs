//! What a plan says when counted stock does not hold the parts.

use serde_json::{Value, json};

use crate::command::Folder;

fn reason(job: &Value, flags: &str) -> String {
    let folder = Folder::new();
    folder.write("job.json", job.to_string());
    let plan = folder
        .run(&format!("solve job.json --json {flags}"))
        .exits(3)
        .plan();
    plan["unplaced"][0]["reason"].as_str().unwrap().into()
}

fn row(width: u32, height: u32, quantity: u32) -> Value {
    json!({"width": width, "height": height, "quantity": quantity})
}

#[test]
fn too_little_stock_is_said_where_it_is_proven() {
    let sheets = |quantity| json!([row(1000, 1000, quantity)]);
    let of = |material| json!({"width": 10, "height": 10, "material": material});
    for job in [
        // By area, by halves of the sheet, and by the layouts that a sheet can have.
        json!({"stock": sheets(2), "parts": [row(250, 250, 33)]}),
        json!({"stock": sheets(2), "parts": [row(501, 501, 3)]}),
        json!({"stock": sheets(10), "stages": 2, "parts": [row(610, 380, 31)]}),
        json!({"stock": sheets(0), "parts": [row(10, 10, 1)]}),
        json!({"stock": sheets(1), "parts": [of("oak"), of("ash")]}),
        json!({"stock": sheets(1), "objective": "strip", "parts": [row(500, 500, 5)]}),
        json!({"stock": sheets(1), "objective": "knapsack", "parts": [{"width": 600, "height": 600, "quantity": 2, "min_quantity": 2}]}),
    ] {
        let said = reason(&job, "--param work=5");
        assert!(said.contains("too little stock"), "{job}: {said}");
    }
}

#[test]
fn a_search_that_only_failed_does_not_blame_the_stock() {
    let job = std::fs::read(offcut_tests::repository(
        "tests/data/search/just-enough-sheets.json",
    ));
    let job: Value = serde_json::from_slice(&job.unwrap()).unwrap();
    let said = reason(&job, "--evaluations 1");
    assert!(
        said.starts_with("no plan was found") && said.contains("add stock"),
        "{said}"
    );
    let said = reason(&job, "--time 0.000001");
    assert!(
        said.starts_with("the search was stopped") && said.contains("more time"),
        "{said}"
    );
}
