//! What is handed over is true of the real sheet: depths, remnants, units, rolls and the paper.

use offcut_tests::repository;
use serde_json::json;

use crate::command::{Folder, list, parts_read};

fn shop() -> Folder {
    let folder = Folder::new();
    for file in std::fs::read_dir(repository("tests/data/handover")).unwrap() {
        let file = file.unwrap();
        folder.write(
            file.file_name().to_str().unwrap(),
            std::fs::read(file.path()).unwrap(),
        );
    }
    folder
}

#[track_caller]
fn has(text: &str, words: &[&str]) {
    assert!(
        words.iter().all(|word| text.contains(word)),
        "wanted {words:?} in: {text}"
    );
}

const TWO_THICKNESSES: &str = "two-thicknesses.csv --sheet 1000x1000 --kerf 6 --trim 15 -o a.nc";

#[test]
fn each_sheet_is_cut_to_its_own_thickness_with_tabs_and_skin_in_the_sheet() {
    let folder = shop();
    folder
        .solve(&format!(
            "{TWO_THICKNESSES} --overcut 0.2 --tabs 10x3 --skin 0.5"
        ))
        .exits(0);
    let thick = folder.read("a-1-18-mm-router-6mm.nc");
    has(
        &thick,
        &[
            "(Material: 18 mm)",
            "(Tool: router, 6 mm wide, 18.2 mm deep)",
            "Z-18.2 ",
            "Z-15 ",
            "Z-17.5 ",
        ],
    );
    has(
        &folder.read("a-2-6-mm-router-6mm.nc"),
        &["Z-6.2 ", "Z-3 ", "Z-5.5 "],
    );

    folder
        .solve(&format!("{TWO_THICKNESSES} --depth 18.5 --depth 6mm=6.1"))
        .exits(0);
    has(&folder.read("a-2-6-mm-router-6mm.nc"), &["Z-6.1 "]);
    folder.write(
        "shop.toml",
        "[tool]\nkind = 'depth'\novercut = 1\ndepths = { '6 mm' = 6.4, Oak = 20 }",
    );
    folder
        .solve(&format!("{TWO_THICKNESSES} --settings shop.toml"))
        .exits(0);
    has(&folder.read("a-1-18-mm-router-6mm.nc"), &["Z-19 "]);
    has(&folder.read("a-2-6-mm-router-6mm.nc"), &["Z-6.4 "]);
}

#[test]
fn a_depth_that_does_not_suit_its_sheet_is_refused_or_questioned() {
    for (flags, status, words) in [
        ("--depth 18.2 --tabs 10x3", 2, "--overcut"),
        ("--depth 18.2 --depth 6mm=18.2", 2, "12.2 mm into the bed"),
        ("--depth 18.2 --depth 7mm=7", 2, "is no material"),
        ("--depth 18mm=18.2", 2, "`6 mm`: it has no depth"),
        ("--depth 18.2 --depth 6", 2, "given twice"),
        ("--depth 18.2 --overcut 1", 2, "--overcut"),
        ("--overcut 0.2 --tabs 10x6", 2, "`6 mm`: --tabs"),
        (
            "--overcut 0.2 --tool-width 6.5",
            2,
            "wider than the gap of 6 mm",
        ),
        (
            "--overcut 0.2 --units in --sheet 2000x2000",
            2,
            "457.2 mm thick",
        ),
        ("--overcut 5", 0, "5 mm into the bed"),
        ("--depth 17 --depth 6mm=6", 0, "does not cut through"),
    ] {
        shop()
            .solve(&format!("{TWO_THICKNESSES} {flags}"))
            .exits(status)
            .says(&[words]);
    }
    let folder = shop();
    folder.write(
        "two.csv",
        "Length,Width,Qty,Material\n5,4,1,Oak\n5,4,1,Ash\n",
    );
    for (flags, status, words) in [
        ("--depth 18", 0, "may differ in thickness"),
        ("--overcut 1", 2, "thickness is not known"),
        ("--depth 18 --units in", 2, "457.2mm"),
        ("--depth 18in --units in", 0, "more than any usual sheet"),
    ] {
        folder
            .solve(&format!("two.csv --sheet 96x48 --kerf 1 -o a.nc {flags}"))
            .exits(status)
            .says(&[words]);
    }
}

#[test]
fn a_header_holds_nothing_that_grbl_acts_on() {
    let folder = shop();
    let material = format!("MSG,Érable) ~M3 S9?!\n%$H;\u{18}木{}", "x".repeat(90));
    let part = json!({"width": 30, "height": 20, "material": material});
    folder.write(
        "job.json",
        json!({"stock": [{"width": 90, "height": 90}], "parts": [part]}).to_string(),
    );
    folder.solve("job.json -o a.nc").exits(0);
    let program = folder.read("a.nc");
    has(&program, &["(Material: MSG,Erable_ _M3 S9"]);
    for line in program.lines() {
        let text = line
            .strip_prefix('(')
            .map_or(line, |rest| rest.strip_suffix(')').unwrap());
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b" .,:-_".contains(&byte);
        assert!(line.len() < 80 && text.bytes().all(is_plain), "{line}");
    }
}

#[test]
fn programs_of_an_earlier_plan_are_warned_of() {
    let folder = shop();
    folder
        .solve(&format!("{TWO_THICKNESSES} --overcut 0.2"))
        .exits(0);
    let again = folder.solve(&format!("{TWO_THICKNESSES} --overcut 0.3"));
    assert!(!again.errors.contains("do not cut"));
    let run = folder.solve(&format!("{TWO_THICKNESSES} --tool beam"));
    run.says(&["a-1-18-mm-router-6mm.nc is not from this plan"]);
}

#[test]
fn the_tool_stays_out_of_defects_and_remnants_and_cuts_every_part() {
    let folder = shop();
    let plan = folder
        .solve("clamp.json --depth 18 -o a.nc")
        .exits(0)
        .plan();
    assert_eq!(plan["sheets"][0]["placements"][0]["x"], 106);
    folder.solve("clamp.json -o plan.json").exits(0);
    let run = folder.run("export plan.json --depth 18 -o b.nc");
    run.exits(2)
        .says(&["sheet 1", "defect at X94", "--defect-margin"]);
    assert!(!folder.path("b.nc").exists());

    folder
        .solve("tiny-part.json --tabs 10 -o a.nc")
        .says(&["shortened", "4 mm"]);
    folder
        .solve("lead-in.json --lead-in 20 -o a.nc")
        .says(&["--lead-in", "on a part's edge"]);
    let program = folder.read("a.nc");
    assert!(
        program
            .lines()
            .filter(|line| line.contains('X'))
            .all(|line| line.contains("300.5")),
        "{program}"
    );
}

#[test]
fn a_remnant_is_the_piece_that_the_saw_leaves() {
    let folder = shop();
    let solve =
        "leaves-a-remnant.csv --sheet 1000x1000 --kerf 3 --trim 10 --first-cut rip --no-rotation";
    let mut plan = folder
        .solve(&format!("{solve} --remnants r.csv"))
        .exits(0)
        .plan();
    let piece = json!([{"x": 10, "y": 513, "width": 980, "height": 487, "trims": {"top": 10}}]);
    assert_eq!(plan["sheets"][0]["remnants"], piece);
    let rack = folder.read("r.csv");
    let row = format!(
        "remnant,980,487,mm,1,0,,0,,0,0,0,10,,no,{}-1A",
        plan["id"].as_str().unwrap()
    );
    assert_eq!(rack.lines().nth(1), Some(&*row));

    // A release listed it without its raw edge.
    plan["sheets"][0]["remnants"] = json!([{"x": 10, "y": 513, "width": 980, "height": 477}]);
    folder.write("old.json", plan.to_string());
    folder.run("export old.json --remnants old.csv").exits(0);
    assert_eq!(folder.read("old.csv"), rack);
    plan["sheets"][0]["remnants"][0]["height"] = 487.into();
    folder.write("false.json", plan.to_string());
    folder.run("check false.json").exits(1).says(&["trims"]);
}

#[test]
fn a_step_says_when_to_turn_a_piece_and_defects_are_listed() {
    let folder = shop();
    folder.run("solve defect-side.json -o a.html").exits(0);
    let page = folder.read("a.html");
    has(
        &page,
        &[
            "<b>right to fence, then back</b>",
            "<caption>Defects</caption>",
            "<td>4 × 4</td><td>550, 200</td>",
        ],
    );
}

#[test]
fn units_convert_a_job() {
    let folder = shop();
    let plan = folder
        .solve("inches.json --units mm --sheet 2440x1220")
        .exits(0)
        .plan();
    assert_eq!(parts_read(&plan), json!([[762, 508, 3, true]]));
    assert_eq!(plan["job"]["kerf"], 3.175);

    let own = folder.solve("wardrobe.json").plan();
    let mut job = own["job"].clone();
    job["stock"][1]["thickness"] = 18.into();
    folder.write("metric.json", job.to_string());
    let inches = folder
        .solve("metric.json --units in -o plan.json")
        .exits(0)
        .plan();
    assert_eq!(inches["job"]["stock"][1]["thickness"], 0.708661417322835);
    let plan = offcut::Plan::from_json(&folder.read("plan.json")).unwrap();
    folder.write("inches.json", plan.job.to_json());
    let back = folder.solve("inches.json --units cm").plan();
    assert_eq!(
        back["job"]["stock"][1]["defects"],
        json!([{"x": 70, "y": 5, "width": 4, "height": 4}])
    );
    assert_eq!(back["value"], own["value"]);
}

#[test]
fn sizes_are_shown_as_a_fence_takes_them() {
    let folder = shop();
    let solve = "metric-band.csv --units in --sheet 96x48 --kerf 1/8 --guillotine --finished-sizes -o a.html";
    let plan = folder.solve(solve).exits(0).plan();
    assert_eq!(plan["job"]["parts"][0]["height"], 23.210629921259843);
    has(
        &folder.read("a.html"),
        &["34 1/2 × ~23 7/32", "Maple (1 mm)"],
    );
    assert!(!folder.read("a.html").contains("23.21062"));
    folder.solve(&format!("{solve} --precision 1/16"));
    has(&folder.read("a.html"), &["34 1/2 × ~23 3/16"]);
}

#[test]
fn a_lists_length_runs_along_a_roll_which_may_have_a_length_too() {
    let folder = shop();
    let plan = folder.solve("curtain.csv --roll 1400").exits(0).plan();
    assert_eq!(parts_read(&plan), json!([[1350, 2600, 1, false]]));

    folder.write(
        "by-metre.csv",
        "Width,Length,Qty,Price per m\n1600,18000,1,6.2\n",
    );
    for stock in [
        "--stock finite-roll.csv --objective strip",
        "--stock by-metre.csv --objective strip",
        "--roll 1600x18m:6.2",
    ] {
        let plan = folder
            .solve(&format!("banner.csv {stock} --remnants r.csv"))
            .exits(0)
            .plan();
        let roll = &plan["job"]["stock"][0];
        assert_eq!(
            json!([roll["width"], roll["height"], roll["cost"], plan["value"]]),
            json!([1600, 18000, 6.2, 12000])
        );
    }
    // What is left is a roll again, and as a sheet it has its grain along x.
    let plan = folder.solve("curtain.csv --stock r.csv").exits(0).plan();
    assert_eq!(plan["job"]["objective"], "strip");
    let plan = folder
        .solve("curtain.csv --stock r.csv --objective bins")
        .exits(0)
        .plan();
    assert_eq!(plan["job"]["stock"][0]["width"], 6000);

    let plan = folder.solve("two-materials-one-roll.json").exits(3).plan();
    has(
        plan["unplaced"][0]["reason"].as_str().unwrap(),
        &["a roll takes one material", "quantity"],
    );
    folder
        .solve("curtain.csv --roll 1400:2e12")
        .exits(2)
        .says(&["limit"]);
}

#[test]
fn counted_rows_without_a_price_are_paid_for_in_a_list_and_doubted_in_a_job() {
    let folder = shop();
    let solve = "sides.csv --sheet 2440x1220::42.5 --stock unpriced-rack.csv --kerf 3 --guillotine";
    let mut plan = folder.solve(solve).exits(0).plan();
    assert_eq!(plan["value"], 42.5);
    plan["job"]["stock"][1]["cost"].take();
    folder.write("job.json", plan["job"].to_string());
    let run = folder.solve("job.json");
    assert_eq!(run.says(&["stock[1]", "its area"]).plan()["value"], 85);
}

#[test]
fn a_match_says_how_it_is_joined_and_a_column_chooses() {
    let folder = shop();
    let run = folder.solve("equal-fronts.csv --sheet 2440x1220");
    run.says(&["along their width", "edges of 357 mm", "Match along"]);
    let chosen = "Length,Width,Qty,Grain match,Match along\n357,597,1,A,length\n357,597,1,A,\n";
    folder.write("chosen.csv", chosen);
    for (stock, along) in [("--sheet 2440x1220", "x"), ("--roll 1400", "y")] {
        let plan = folder.solve(&format!("chosen.csv {stock}")).exits(0).plan();
        assert_eq!(plan["job"]["matches"][0]["along"], along);
        assert!(plan.get("warnings").is_none());
    }
}

#[test]
fn the_plan_and_its_first_page_tell_what_was_skipped_and_warned_of() {
    let folder = shop();
    let run = folder.solve("./with-lumber.csv --sheet 2440x1220 --finished-sizes -o plan.json");
    let plan = run.exits(0).plan();
    let cells = "Rail, 700, 40, 2, Dimensioned Lumber, Maple";
    assert_eq!(
        plan["skipped"],
        json!([{"line": 3, "reason": "not sheet goods", "cells": cells}])
    );
    assert_eq!(list(&plan["warnings"]).len(), 2);
    for warning in list(&plan["warnings"]) {
        run.says(&[&format!("warning: ./{}", warning.as_str().unwrap())]);
    }
    folder
        .run("export plan.json -o a.html -o again.json")
        .exits(0);
    assert_eq!(folder.read("again.json"), folder.read("plan.json"));
    let page = folder.read("a.html");
    let first = page.split("<section").next().unwrap();
    has(
        first,
        &[
            "1 row of the list is not in the plan",
            "no part has banding",
        ],
    );
    assert_eq!(first.matches(cells).count(), 1);
}

#[test]
fn sheets_that_differ_only_in_names_are_one_layout() {
    let folder = shop();
    let run = folder.run("solve equal-sizes.csv --sheet 1220x610 --guillotine -o a.html");
    has(&run.out, &["in 1 layout"]);
    let page = folder.read("a.html");
    has(
        &page,
        &[
            "cut 3 sheets of 1220 × 610 mm",
            "On sheet 2: 1 × #",
            "On sheet 3: 1 × #",
        ],
    );
    assert!(!page.contains(" of 1</td>"), "a part is not counted");
}

#[test]
fn stock_takes_only_its_own_thickness() {
    let folder = shop();
    let part = |material, thickness| json!({"width": 60, "height": 60, "material": material, "thickness": thickness});
    let parts = json!([
        part("oak", 18),
        part("ash", 18),
        part("oak", 6),
        part("oak", 9)
    ]);
    for quantity in [json!(null), json!(2)] {
        let stock = json!([
            {"width": 200, "height": 200, "thickness": 18, "cost": 1, "quantity": quantity},
            {"width": 200, "height": 200, "thickness": 6, "cost": 5},
        ]);
        folder.write(
            "job.json",
            json!({"stock": stock, "parts": parts}).to_string(),
        );
        let mut plan = folder.solve("job.json").exits(3).plan();
        assert_eq!(plan["value"], 7);
        has(
            plan["unplaced"][0]["reason"].as_str().unwrap(),
            &["9 mm thick"],
        );
        plan["job"]["stock"][0]["thickness"] = 19.into();
        folder.write("false.json", plan.to_string());
        folder.run("check false.json").exits(1).says(&["material"]);
    }
}

#[test]
fn racks_and_settings_that_name_the_thickness_in_the_material_still_match() {
    let folder = shop();
    folder.write(
        "list.csv",
        "Length,Width,Qty,Material,Thickness\n30in,20in,2,Ply,3/4in\n",
    );
    folder.write(
        "rack.csv",
        "name,width,height,units,quantity,cost,material,trim\nremnant,31,21,in,1,0,Ply 0.75 in,0\n",
    );
    for material in [
        "material = 'Ply 0.75 in'",
        "material = 'ply'\nthickness = 0.75",
    ] {
        folder.write(
            "shop.toml",
            format!("units = 'in'\n[[stock]]\nwidth = 40\nheight = 30\ncost = 9\n{material}"),
        );
        for (units, name) in [("in", "Ply 0.75 in"), ("mm", "Ply 19.05 mm")] {
            let solve = format!("list.csv --settings shop.toml --stock rack.csv --units {units}");
            let plan = folder.solve(&solve).exits(0).plan();
            assert_eq!(
                json!([plan["value"], plan["job"]["parts"][0]["material"]]),
                json!([9, name])
            );
        }
    }
    // A rack of another thickness is not taken for it.
    folder.write("list.csv", "Length,Width,Qty,Thickness\n300,200,1,6\n");
    folder.solve("list.csv --stock rack.csv").exits(3);
}

#[test]
fn no_setting_is_ignored_in_silence() {
    let folder = shop();
    let job = json!({"guillotine": false, "stages": 3, "stock": [{"width": 9}], "parts": [{"width": 3, "height": 2}]});
    folder.write("job.json", job.to_string());
    folder
        .solve("job.json")
        .exits(2)
        .says(&["`stages`", "`guillotine`"]);
    for (flags, words) in [
        ("--depth 18", "--depth: is for G-code"),
        ("--labels -o a.dxf", "--labels"),
        ("--column quantity=Stk", "--column"),
    ] {
        folder
            .solve(&format!("wardrobe.json {flags}"))
            .exits(0)
            .says(&["warning", words]);
    }

    folder.write(
        "shop.toml",
        "first_cut = 'rip'\nstock = [{width = 2440, height = 1220}]",
    );
    for (flags, rules) in [
        ("--first-cut either", json!([true, null, null])),
        ("--stages any", json!([true, "horizontal", 1_000_000])),
        ("--first-cut either --stages any", json!([true, null, null])),
    ] {
        let plan = folder
            .solve(&format!("sides.csv --settings shop.toml {flags}"))
            .exits(0)
            .plan();
        assert_eq!(
            json!(["guillotine", "first_cut", "stages"].map(|rule| &plan["job"][rule])),
            rules
        );
    }
}

#[test]
fn a_preference_that_the_controllers_profile_cannot_keep_is_refused() {
    let folder = Folder::new();
    folder.write("parts.csv", "Length,Width\n300,200\n");
    let flags = "parts.csv --sheet 900x900 --guillotine --param profile=controller";
    folder.solve(flags).exits(0);
    folder
        .solve(&format!("{flags} --prefer simple"))
        .exits(2)
        .says(&["controller", "preference"]);
}
