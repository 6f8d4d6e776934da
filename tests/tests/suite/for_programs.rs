//! What a program that runs the command reads.

use serde_json::{Value, json};

use crate::command::{Folder, Run};

fn last_error(run: &Run) -> Value {
    serde_json::from_str(run.errors.lines().last().unwrap()).unwrap()
}

#[test]
fn an_error_is_also_json_with_its_code_and_place() {
    let folder = Folder::new();
    folder.write("list.csv", "Length,Width,Qty\n600,400,2\n600,\"4\nx\",1\n");
    let run = folder.solve("list.csv --sheet 2440x1220");
    let error = last_error(run.exits(2).says(&["error: list.csv"]));
    let place = ["file", "line", "column", "title"].map(|field| &error["place"][field]);
    assert_eq!(
        json!([error["code"], place]),
        json!(["bad_value", ["list.csv", 3, 2, "Width"]])
    );

    folder.write(
        "job.json",
        r#"{"stock": [{"width": 9, "height": 9}], "parts": [{"width": -1, "height": 2}]}"#,
    );
    let error = last_error(folder.solve("job.json").exits(2));
    assert_eq!(error["place"]["field"], "parts[0].width");

    let plain = folder.run("solve job.json");
    assert_eq!(plain.exits(2).errors.lines().count(), 1);
}

#[test]
fn so_is_a_fault_in_the_flags() {
    for (flags, code, setting, value) in [
        ("--time soon", "bad_value", "time", json!("soon")),
        ("--tiem 3", "unknown_name", "tiem", Value::Null),
    ] {
        let run = Folder::new().solve(&format!("wardrobe.json {flags}"));
        let error = last_error(run.exits(2).says(&["--help"]));
        assert_eq!(
            json!([error["code"], error["place"]["setting"], error["value"]]),
            json!([code, setting, value])
        );
    }
}

#[test]
fn check_gives_its_verdict_as_json() {
    let folder = Folder::new();
    let mut plan = folder.solve("wardrobe.json -o plan.json").plan();
    let verdict = folder.run("check plan.json --json").exits(0).plan();
    let sheets = plan["sheets"].as_array().unwrap().len();
    let expected = json!({"valid": true, "status": plan["status"], "value": plan["value"], "bound": plan["bound"], "sheets": sheets});
    assert_eq!(verdict, expected);

    plan["sheets"][0]["placements"][0]["x"] = json!(2400);
    folder.write("wrong.json", plan.to_string());
    let run = folder.run("check wrong.json --json");
    assert_eq!(
        run.exits(1).plan(),
        json!({"valid": false, "error": last_error(&run)})
    );
    assert_eq!(last_error(&run)["code"], "invalid_plan");
}

#[test]
fn a_trace_has_each_improvement_and_ends_with_the_plan() {
    let folder = Folder::new();
    let rows = (0..40).map(|part| format!("{},{}\n", 30 + part * 7 % 53, 20 + part * 11 % 47));
    folder.write(
        "list.csv",
        format!("Length,Width\n{}", rows.collect::<String>()),
    );
    let run = folder.run("solve list.csv --roll 200 --param work=2 --json --trace trace.csv");
    let (plan, trace) = (run.exits(0).plan(), folder.read("trace.csv"));
    let rows = trace.strip_prefix("seconds,value,bound\n").unwrap().lines();
    let rows: Vec<Vec<f64>> = rows
        .map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect())
        .collect();
    assert!(rows.len() > 1);
    for [before, after] in rows.array_windows() {
        assert!(after[0] >= before[0] && after[1] <= before[1] && after[2] >= before[2]);
        assert_ne!(after[1..], before[1..]);
    }
    assert_eq!(
        rows[rows.len() - 1][1..],
        [&plan["value"], &plan["bound"]].map(|it| it.as_f64().unwrap())
    );

    for (flags, words) in [
        ("--trace list.csv", "overwrite an input"),
        ("--trace t.csv -o t.csv", "two kinds"),
    ] {
        folder
            .solve(&format!("list.csv --roll 200 {flags}"))
            .exits(2)
            .says(&[words]);
    }
}

#[test]
fn a_plan_records_the_parameters_that_repeat_it() {
    let folder = Folder::new();
    assert_eq!(
        folder.solve("wardrobe.json").plan()["search"].get("parameters"),
        None
    );
    let run = folder.solve("wardrobe.json --param work=7 --param profile=controller -o plan.json");
    assert_eq!(
        run.plan()["search"]["parameters"],
        json!({"work": "7", "profile": "controller"})
    );
    folder.run("export plan.json -o again.json").exits(0);
    assert_eq!(folder.read("again.json"), folder.read("plan.json"));
}
