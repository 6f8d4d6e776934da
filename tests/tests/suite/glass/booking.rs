//! A pile and its sequences from one plan to the next.

use serde_json::Value;

use super::{EXAMPLE, shop};
use crate::command::{Folder, list};

/// With its plan in `plan.json`.
fn planned() -> (Folder, Value) {
    let folder = shop();
    let plan = folder
        .solve(&format!("{EXAMPLE} -o plan.json"))
        .exits(0)
        .plan();
    (folder, plan)
}

fn first_stock(plan: &Value) -> &Value {
    &plan["job"]["stock"][plan["sheets"][0]["stock"].as_u64().unwrap() as usize]
}

#[test]
fn the_rest_of_the_last_sheet_goes_on_top_of_the_pile() {
    let (folder, plan) = planned();
    folder
        .run("restock plan.json --rack glass-pile.csv")
        .exits(0);
    let rack = folder.read("glass-pile.csv");
    assert_eq!(rack.matches("J-101,6000,3210,0,").count(), 2);
    folder
        .run("restock plan.json --rack glass-pile.csv")
        .exits(0);
    assert_eq!(folder.read("glass-pile.csv"), rack);

    folder.write("next.csv", "Length,Width,Qty\n400,300,200\n");
    let next = folder
        .solve("next.csv --stock glass-pile.csv --glass")
        .exits(0)
        .plan();
    let (stock, used) = (list(&next["job"]["stock"]), list(&plan["sheets"]).len());
    let rest = format!("{}-{used}A", plan["id"].as_str().unwrap());
    assert_eq!(first_stock(&next)["id"], rest);
    assert_eq!(stock[0]["height"], 3210);
    assert_eq!(stock[1], plan["job"]["stock"][used]);
}

#[test]
fn a_spoiled_part_is_cut_from_the_rest_of_the_last_sheet() {
    let (folder, _) = planned();
    let run = folder.solve(&format!("{EXAMPLE} --from plan.json --done all --recut 8"));
    assert_eq!(first_stock(&run.exits(0).plan())["name"], "rest of sheet");
}

#[test]
fn the_next_plan_goes_on_down_the_pile_in_the_lists_new_order() {
    let (folder, _) = planned();
    let list = folder
        .read("glass.csv")
        .replace("Balustrade", "Rush,500,500,1,Rack C\nBalustrade");
    folder.write("glass.csv", list.replace("1010,6", "1010,16"));
    let run = folder.solve(&format!("{EXAMPLE} --from plan.json --done 1"));
    let plan = run.exits(0).says(&["#7 Balustrade: has the key #9"]).plan();
    assert_eq!(first_stock(&plan)["id"], "J-102");
    assert_eq!(
        [6, 8].map(|part| &plan["job"]["parts"][part]["name"]),
        ["Rush", "Balustrade"]
    );
    let done = crate::command::list(&plan["job"]["done"]["parts"]);
    let cut = done
        .iter()
        .find(|it| it["part"] == 8)
        .map_or(0, |it| it["quantity"].as_u64().unwrap());
    assert_eq!(plan["job"]["parts"][8]["quantity"], 16 - cut);
}

#[test]
fn a_forgotten_rule_and_a_sheet_out_of_turn_are_warned_of() {
    let (folder, _) = planned();
    let run = folder.solve("glass.csv --stock glass-pile.csv --from plan.json --done 2");
    run.exits(0).says(&[
        "the earlier plan kept `glass`",
        "sheet 2 is cut before an earlier one",
    ]);
}
