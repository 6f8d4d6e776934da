//! Each way to break each rule, on plans that no search made.

use offcut::Plan;
use serde_json::{Value, json};

use super::{cut, plan};

#[track_caller]
fn passes(plan: &Value) {
    Plan::from_json(&plan.to_string()).unwrap();
}

#[track_caller]
fn fails(plan: &Value, words: &[&str]) {
    let error = Plan::from_json(&plan.to_string()).unwrap_err();
    assert_eq!(error.kind(), offcut::ErrorKind::InvalidPlan, "{error}");
    let message = error.to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}

fn with_rule(name: &str, value: Value) -> Value {
    let mut plan = plan();
    plan["job"][name] = value;
    plan
}

fn with_cut(cut: Value) -> Value {
    let mut plan = plan();
    plan["sheets"][0]["cuts"].as_array_mut().unwrap().push(cut);
    plan
}

#[test]
fn waste_is_wide_enough_either_way() {
    passes(&with_rule("min_waste", json!(50)));
    let words = ["sheet 0", "50 x 400 at x 200, y 0", "`min_waste` of 50.5"];
    fails(&with_rule("min_waste", json!(50.5)), &words);
    passes(&with_cut(cut(2, 20, [550, 1000])));
    fails(
        &with_cut(cut(2, 19, [550, 1000])),
        &["450 x 19", "`min_waste`"],
    );
}

#[test]
fn each_piece_with_a_part_is_within_its_stages_limits() {
    let strips = |limits| with_rule("strips", limits);
    passes(&strips(
        json!([{"min": 250, "max": 300}, {"min": 200, "max": 600}, {"min": 180}]),
    ));
    for (limits, fault) in [
        (json!([{"min": 251}]), "is 250 across the cuts of stage 1"),
        (json!([{"max": 299}]), "is 300 across the cuts of stage 1"),
        (
            json!([{}, {"min": 201}]),
            "is 200 across the cuts of stage 2",
        ),
        // No cut of these stages is made in that strip.
        (
            json!([{}, {"max": 599}]),
            "is 600 across the cuts of stage 2",
        ),
        (
            json!([{}, {}, {"max": 299}]),
            "is 300 across the cuts of stage 3",
        ),
    ] {
        fails(
            &strips(limits),
            &["sheet 0", "the piece of", fault, "`strips`"],
        );
    }
}

#[test]
fn a_strip_may_be_left_whole_by_one_stage_and_cut_by_the_next() {
    let mut plan = with_rule("strips", json!([{"min": 250}]));
    plan["job"]["parts"][3]["width"] = json!(80);
    plan["sheets"][0]["cuts"]
        .as_array_mut()
        .unwrap()
        .push(cut(3, 330, [0, 600]));
    passes(&plan);
    plan["sheets"][0]["cuts"][6]["stage"] = json!(1);
    fails(&plan, &["is 80 across the cuts of stage 1"]);
    plan["sheets"][0]["cuts"][6]["stage"] = json!(2);
    fails(&plan, &["does not run the way of its stage"]);
}

#[test]
fn a_cut_may_touch_a_defect_and_not_cross_it() {
    passes(&with_cut(cut(4, 100, [200, 250])));
    let mut plan = with_cut(cut(4, 102, [200, 250]));
    fails(
        &plan,
        &[
            "at y 102",
            "defect at x 220, y 100",
            "`cut_through_defects`",
        ],
    );
    plan["job"]["cut_through_defects"] = json!(true);
    passes(&plan);
}

#[test]
fn the_kerf_crosses_a_defect_too() {
    let mut plan = plan();
    plan["job"]["kerf"] = json!(4);
    plan["sheets"][0]["placements"] = json!([{"part": 0, "x": 0, "y": 0}]);
    plan["sheets"][0]["cuts"] = json!([cut(1, 200, [0, 600]), cut(2, 150, [0, 200])]);
    plan["job"]["parts"] = json!([{"width": 200, "height": 150}]);
    plan["value"] = json!(20);
    plan["job"]["stock"][0]["defects"][0]["x"] = json!(204);
    passes(&plan);
    plan["job"]["stock"][0]["defects"][0]["x"] = json!(203);
    fails(&plan, &["at x 200", "`cut_through_defects`"]);
}

#[test]
fn a_piece_gets_only_the_recuts_that_are_allowed() {
    for rule in ["trim", "none"] {
        fails(
            &with_rule("recuts", json!(rule)),
            &["sheet 0", "200 x 400", "`recuts`"],
        );
    }
    let mut twice = with_cut(cut(4, 200, [200, 250]));
    passes(&twice);
    twice["sheets"][0]["cuts"]
        .as_array_mut()
        .unwrap()
        .push(cut(4, 300, [200, 250]));
    fails(&twice, &["50 x 400", "`recuts`", "a single cut"]);
    fails(
        &with_cut(cut(5, 215, [400, 600])),
        &["70 x 200", "`recuts`", "of the next stage"],
    );

    // Without part 1, the recut only takes waste off part 0.
    let mut plan = with_rule("recuts", json!("trim"));
    plan["sheets"][0]["placements"]
        .as_array_mut()
        .unwrap()
        .remove(2);
    plan["job"]["parts"][1]["quantity"] = json!(0);
    passes(&plan);
    plan["job"]["recuts"] = json!("none");
    fails(&plan, &["200 x 400", "`recuts`", "no such cut"]);
}

#[test]
fn the_cuts_must_be_listed_and_must_free_the_parts() {
    let mut plan = plan();
    plan["sheets"][0]["cuts"].as_array_mut().unwrap().pop();
    fails(&plan, &["200 x 400", "do not bring part"]);
    plan["sheets"][0]["cuts"] = json!([]);
    fails(&plan, &["sheet 0", "lists no cuts"]);
    fails(&with_cut(cut(2, 300, [250, 550])), &["through part 3"]);
}

/// Sheets that are each one whole part, and so need no cut. Each is a row of stock and a part.
fn whole_sheets(sheets: &[[usize; 2]]) -> Value {
    let row = |material: Option<&str>| json!({"width": 9, "height": 9, "quantity": 1, "cost": 1, "material": material});
    let part = |material| json!({"width": 9, "height": 9, "material": material});
    let sheet = |[stock, part]: &[usize; 2]| json!({"stock": stock, "placements": [{"part": part, "x": 0, "y": 0}]});
    let mut plan = plan();
    plan["job"] = json!({
        "pile": true,
        "stock": [row(Some("clear")), row(None), row(Some("clear")), row(Some("grey"))],
        "parts": [part("clear"), part("grey"), part("clear")],
    });
    (plan["sheets"], plan["value"]) = (sheets.iter().map(sheet).collect(), json!(3));
    plan
}

#[test]
fn each_sheet_is_the_first_of_the_pile_that_takes_its_material() {
    passes(&whole_sheets(&[[0, 0], [1, 1], [2, 2]]));
    passes(&whole_sheets(&[[0, 0], [1, 2], [3, 1]]));
    passes(&whole_sheets(&[[1, 1], [0, 0], [2, 2]]));
    for (sheets, fault) in [
        ([[1, 0], [0, 2], [3, 1]], "sheet 0: it is from stock 1"),
        ([[0, 0], [2, 2], [1, 1]], "sheet 1: it is from stock 2"),
        ([[0, 0], [3, 1], [1, 2]], "sheet 1: it is from stock 3"),
    ] {
        fails(&whole_sheets(&sheets), &[fault, "`pile`"]);
    }
}

#[test]
fn the_last_sheet_of_each_material_is_charged_by_its_share() {
    let mut plan = plan();
    plan["value"] = json!(100);
    fails(&plan, &["add up to 55"]);

    let mut plan = whole_sheets(&[[0, 0], [1, 1], [2, 2]]);
    for index in 0..3 {
        plan["job"]["parts"][index]["width"] = json!(3);
        plan["sheets"][index]["cuts"] = json!([cut(1, 3, [0, 9])]);
    }
    fails(&plan, &["add up to 1.666666666668"]);
    plan["value"] = json!(5.0 / 3.0);
    passes(&plan);
}

#[test]
fn a_sequence_holds_down_the_stages_and_across_sheets_and_materials() {
    for [first, second] in [[0, 1], [1, 2], [2, 3]] {
        let mut plan = plan();
        plan["job"]["parts"]
            .as_array_mut()
            .unwrap()
            .swap(first, second);
        plan["sheets"][0]["placements"][3 - first]["part"] = json!(second);
        plan["sheets"][0]["placements"][3 - second]["part"] = json!(first);
        let fault = format!("comes off after part {second}");
        fails(&plan, &["sheet 0", &fault, "`sequence` \"A\""]);
        plan["job"]["parts"][first]["sequence"] = json!("B");
        passes(&plan);
    }
    let mut plan = whole_sheets(&[[1, 1], [0, 0], [2, 2]]);
    (0..2).for_each(|part| plan["job"]["parts"][part]["sequence"] = json!("A"));
    fails(&plan, &["sheet 1", "part 0", "`sequence`"]);
}
