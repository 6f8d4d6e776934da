//! What a shop is handed for a job with such rules.

use offcut::Plan;
use serde_json::{Value, json};

use super::plan;
use crate::command::{Folder, list};

/// With the plan exported to each of these files.
fn exported(plan: &Value, files: &str) -> Folder {
    let folder = Folder::new();
    folder.write("plan.json", plan.to_string());
    folder.run(&format!("export plan.json {files}")).exits(0);
    folder
}

fn steps(plan: &Value) -> Vec<String> {
    let plan = Plan::from_json(&exported(plan, "-o out.json").read("out.json")).unwrap();
    let layouts = plan.layouts(&Default::default()).unwrap();
    layouts[0].steps().iter().map(ToString::to_string).collect()
}

#[test]
fn the_steps_finish_each_strip_before_the_next_and_speak_of_scores() {
    assert_eq!(
        steps(&plan()),
        [
            "Take the sheet (1000 × 600). X score at 250. This gives A.",
            "Take A (250 × 600). Y score at 400. This gives B, rough #3.",
            "Take B (250 × 400). Z score at 200. This gives C.",
            "Take C (200 × 400). W score at 150. This gives 1st #1, 2nd #2.",
            "Take rough #3 (250 × 200). Z score at 180. This gives 3rd #3.",
            "Take the rest of the sheet (750 × 600). X score at 300. This gives 4th #4, R1.",
        ]
    );
}

#[test]
fn a_part_that_is_freed_before_its_turn_is_kept_aside() {
    let mut plan = plan();
    plan["job"]["parts"][2]["width"] = json!(250);
    plan["sheets"][0]["cuts"].as_array_mut().unwrap().remove(4);
    assert!(steps(&plan)[1].ends_with("Keep 3rd #3 aside until the 2nd is off."));
    let page = exported(&plan, "-o plan.html --labels").read("plan.html");
    let places =
        ["1st", "2nd", "3rd", "4th"].map(|it| page.find(&format!("Sheet 1, {it} off")).unwrap());
    assert!(places.is_sorted());
}

#[test]
fn drawings_and_the_table_number_the_parts_and_show_the_defect() {
    let folder = exported(&plan(), "-o plan.csv -o plan.svg -o plan.html");
    let table = folder.read("plan.csv");
    let ends = Vec::from_iter(
        table
            .lines()
            .map(|line| line.split_once(",mm,").map_or(line, |it| it.1)),
    );
    assert!(ends[0].ends_with("units,sequence,order"));
    assert_eq!(ends[1..], ["A,1", "A,2", "A,3", "A,4"]);
    assert!(table.lines().nth(1).unwrap().starts_with("1,,,1,,0,0,"));
    for file in ["plan.svg", "plan.html"] {
        assert!(
            ["3rd #3", "sequence A"]
                .iter()
                .all(|it| folder.read(file).contains(it)),
            "{file}"
        );
    }
    assert!(folder.read("plan.svg").contains(r#"<circle cx="222.5""#));
}

#[test]
fn the_totals_and_the_quote_charge_what_the_value_does() {
    let mut plan = plan();
    (plan["totals"], plan["job"]["parts"][0]["group"]) = (json!({}), json!("Smith"));
    let folder = exported(&plan, "-o out.json -o plan.html");
    let totals = &serde_json::from_str::<Value>(&folder.read("out.json")).unwrap()["totals"];
    assert_eq!([&totals["cost"], &totals["stock"][0]["cost"]], [55, 55]);
    let shares = list(&totals["groups"])
        .iter()
        .map(|it| it["cost"].as_f64().unwrap());
    assert!((shares.sum::<f64>() - 55.0).abs() < 1e-9);
    assert_eq!(totals["utilisation"], 0.89697);
    let page = folder.read("plan.html");
    assert!(page.contains("charged up to x 550") && page.contains("55.00"));
}

#[test]
fn sheets_that_are_alike_keep_their_places() {
    let folder = Folder::new();
    folder.write(
        "list.csv",
        "Length,Width,Qty,Sequence\n900,600,2,A\n800,600,1,A\n900,600,1,A\n",
    );
    let run = folder.solve("list.csv --sheet 1000x600");
    let plan = Plan::from_json(&run.exits(0).out).unwrap();
    let layouts = plan.layouts(&Default::default()).unwrap();
    let sheets = Vec::from_iter(layouts.iter().map(|layout| layout.sheets.clone()));
    assert_eq!(sheets, [vec![0, 1], vec![2], vec![3]]);
}

#[test]
fn a_reason_names_the_rule_that_keeps_a_part_out() {
    let folder = Folder::new();
    for (size, flags, reason) in [
        ("3600,3000", "--glass", "too wide for any strip of stage 1"),
        ("3300,3200", "--glass", "would leave a sliver"),
        (
            "900,900",
            "--first-cut rip --strip 1:4000",
            "no sheet that is wide enough",
        ),
        (
            "900,900",
            "--pile --sheet 500x500:1",
            "next sheet of the `pile`, which is row 1",
        ),
    ] {
        folder.write("list.csv", format!("Length,Width\n{size}\n"));
        let plan = folder
            .solve(&format!("list.csv {flags} --sheet 6000x3210"))
            .exits(3)
            .plan();
        let given = plan["unplaced"][0]["reason"].as_str().unwrap();
        assert!(given.contains(reason), "{given}");
    }
}
