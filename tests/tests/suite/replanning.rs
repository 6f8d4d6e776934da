//! `solve --from`.

use serde_json::{Value, json};

use crate::command::{Folder, Run, list};

const HEADER: &str = "ID,Cabinet,Name,Length,Width,Qty\n";
const RULES: &str = "--sheet 1000x500::10 --kerf 2 --guillotine --no-rotation";

/// One part fills most of each sheet, so which are cut does not depend on the search.
fn begun(rows: &str) -> Folder {
    let folder = Folder::new();
    folder.write("list.csv", format!("{HEADER}{rows}"));
    folder
        .solve(&format!("list.csv {RULES} --name Hall -o first.json"))
        .exits(0);
    folder
}

fn replan(folder: &Folder, rows: &str, flags: &str) -> Run {
    folder.write("list.csv", format!("{HEADER}{rows}"));
    folder.solve(&format!("list.csv {RULES} {flags}"))
}

fn column(rows: &Value, field: &str) -> Value {
    list(rows).iter().map(|row| row[field].clone()).collect()
}

#[test]
fn keys_stay_and_what_is_cut_in_vain_is_reported() {
    let folder =
        begun(",A,Side,700,500,2\n,B,Side,700,500,1\n,A,Shelf,600,500,1\n,A,Back,650,500,1\n");
    let rows = ",C,Rail,100,90,1\n,A,Shelf,620,500,1\n,B,Side,700,500,2\n,A,Side,700,500,1\n";
    let run = replan(&folder, rows, "--from first.json --done all");
    run.exits(0).says(&[
        "#1 Side (A): 1 copy is already cut and no longer wanted",
        "#3 Shelf (A): has changed size from 600 × 500 mm to 620 × 500 mm; 1 copy is already cut",
        "#4 Back (A): 1 copy is already cut and no longer wanted",
    ]);
    let plan = run.plan();
    let job = &plan["job"];
    assert_eq!(
        column(&job["parts"], "name"),
        json!(["Side", "Side", "Shelf", "Back", "Rail"])
    );
    assert_eq!(column(&job["parts"], "quantity"), json!([0, 1, 1, 0, 1]));
    assert_eq!(
        (list(&plan["warnings"]).len(), &job["name"]),
        (3, &json!("Hall"))
    );
}

#[test]
fn a_spoiled_part_comes_from_a_remnant_and_the_numbers_go_on() {
    let rows = "S,A,Side,700,500,4\nR,A,Rail,290,500,1\n";
    let folder = begun(rows);
    let run = replan(
        &folder,
        rows,
        "--from first.json --done all --recut R -o b.json -o b.csv -o b.nc -o b.html",
    );
    let plan = run.exits(0).plan();
    assert_eq!(
        (&plan["value"], &plan["totals"]["parts"]),
        (&json!(0), &json!(1))
    );
    assert!(folder.read("b.csv").contains("\n5,remnant,,2,Rail,"));
    assert!(folder.read("b.nc").starts_with("(Sheet 5 of 5"));
    assert!(folder.read("b.html").contains("4 good parts on sheets 1–4"));
    folder.run("check b.json").exits(0);

    let run = replan(
        &folder,
        rows,
        "--from b.json --done 5 --recut #1 --recut 1 -o c.json -o c.csv",
    );
    assert_eq!(
        column(&run.exits(0).plan()["job"]["parts"], "quantity"),
        json!([2, 0])
    );
    assert!(folder.read("c.csv").contains("\n7,,,1,Side,"));

    // Three sheets left a remnant at first. One of those is used, and the last two leave one each.
    folder.run("restock c.json --rack rack.csv").exits(0);
    let rack = folder.read("rack.csv");
    assert_eq!(rack.matches("298,500,mm,1,").count(), 4, "{rack}");
    for name in ["first", "b", "c"] {
        folder
            .run(&format!("restock {name}.json --rack rack.csv"))
            .exits(0);
        assert_eq!(folder.read("rack.csv"), rack);
    }

    let run = replan(
        &folder,
        rows,
        "--from c.json --done 1-7 -o d.pdf --label-file e.pdf",
    );
    assert_eq!(run.exits(0).plan()["sheets"], json!([]));
    replan(&folder, rows, "--from c.json --done 1-2")
        .exits(2)
        .says(&["earlier plan", "sheets 6–7"]);
}

#[test]
fn the_stock_is_the_same_whether_or_not_the_done_sheets_are_booked() {
    let folder = Folder::new();
    folder
        .write("list.csv", "Length,Width,Qty\n700,500,3\n")
        .write("rack.csv", "Length,Width,Qty\n1000,500,3\n");
    let solve =
        |flags: &str| folder.solve(&format!("list.csv --stock rack.csv --guillotine {flags}"));
    solve("-o first.json").exits(0);
    let stock = || solve("--from first.json --done 1,3").exits(0).plan()["job"]["stock"].clone();
    let before = stock();
    assert_eq!(column(&before, "quantity"), json!([1, 1, 1]));
    folder
        .run("restock first.json --rack rack.csv --done 1,3")
        .exits(0);
    for field in ["id", "width", "quantity"] {
        assert_eq!(column(&stock(), field), column(&before, field));
    }
    solve("--from first.json --done 1").says(&["the rack has booked sheet 3"]);

    // Another job has used both remnants.
    folder.write(
        "rack.csv",
        folder.read("rack.csv").replace("300,500,1", "300,500,0"),
    );
    assert_eq!(column(&stock(), "width"), json!([1000]));
}

#[test]
fn a_match_is_cut_again_whole() {
    let folder = Folder::new();
    folder.write(
        "list.csv",
        "Name,Length,Width,Qty,Grain match\nUpper,400,200,1,a\nLower,400,250,1,a\n\
         Left,300,100,1,b\nRight,300,120,1,b\n",
    );
    folder
        .solve(&format!("list.csv {RULES} -o first.json"))
        .exits(0);
    let run = folder.solve(&format!(
        "list.csv {RULES} --from first.json --done all --recut 2"
    ));
    run.exits(0)
        .says(&["#1 Upper: 1 copy is already cut and cannot be used"]);
    assert_eq!(
        column(&run.plan()["job"]["parts"], "quantity"),
        json!([1, 1, 0, 0])
    );
}

#[test]
fn a_mistake_is_refused_by_name() {
    let rows = "2,A,Side,700,500,1\n1,A,Top,700,500,1\n";
    let folder = begun(rows);
    for (flags, words) in [
        (
            "--done all --recut 1",
            "could be #1 Side (2, A) or #2 Top (1, A)",
        ),
        ("--done all --recut 9", "`9` is the key or id of no part"),
        ("--done all --recut #1 --recut #1", "no copy left"),
        ("--done none --recut #2", "no copy left"),
        ("--done 3", "names sheet 3"),
        ("--done 1 --units in", "--units mm"),
        ("--done 1 -o first.json", "overwrite an input"),
        ("", "--done"),
    ] {
        replan(&folder, rows, &format!("--from first.json {flags}"))
            .exits(2)
            .says(&[words]);
    }
}
