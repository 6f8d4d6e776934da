//! `--settings`.

use serde_json::{Value, json};

use crate::command::Folder;

const SHOP: &str = r#"
kerf = "1/8in"
trim = 5
trims.left = 15.5
rotation = false
first_cut = "rip"
prefer = "simple"

[[stock]]
width = 2_440
height = "1.22m"
cost = 54

[tool]
kind = "depth"
depth = 18
feed = 2345
"#;

fn shop() -> Folder {
    let folder = Folder::new();
    folder
        .write("shop.toml", SHOP)
        .write("list.csv", "width,height,qty\n30,20,2\n");
    folder
}

/// These fields of the job that was understood.
fn job(folder: &Folder, arguments: &str, fields: &str) -> Value {
    let plan = folder
        .solve(&format!("{arguments} --settings shop.toml"))
        .exits(0)
        .plan();
    fields
        .split(' ')
        .map(|field| plan["job"][field].clone())
        .collect()
}

#[test]
fn settings_stand_for_flags() {
    let flags = "--kerf 1/8in --trim 5 --trim-left 15.5 --no-rotation --first-cut rip --prefer simple --sheet 2440x1220::54";
    let folder = shop();
    let plan = folder.solve(&format!("list.csv {flags}")).exits(0).plan();
    assert_eq!(folder.solve("list.csv --settings shop.toml").plan(), plan);
    let as_windows_saves_it = format!("\u{feff}{}", SHOP.replace('\n', "\r\n"));
    folder.write("shop.toml", as_windows_saves_it);
    assert_eq!(folder.solve("list.csv --settings shop.toml").plan(), plan);
}

#[test]
fn flags_override_the_job_and_the_job_the_settings() {
    let (folder, fields) = (shop(), "kerf trim trims rotation guillotine stages stock");
    let stock = json!([{"width": 90, "height": 80}]);
    let overridden = json!([2, 1, null, true, false, null, stock]);
    let flags = "list.csv --kerf 2 --trim 1 --rotation --free-cuts --sheet 90x80";
    assert_eq!(job(&folder, flags, fields), overridden);

    let parts = json!([{"width": 3, "height": 2}]);
    let own = json!({"kerf": 7, "trim": 1, "rotation": true, "guillotine": false, "stock": stock, "parts": parts});
    folder.write("job.json", own.to_string());
    assert_eq!(job(&folder, "job.json --kerf 2", fields), overridden);

    folder.write(
        "job.json",
        json!({"trims": {"top": 1}, "parts": parts}).to_string(),
    );
    assert_eq!(
        job(&folder, "job.json", "kerf trims stages"),
        json!([3.175, {"left": 15.5, "top": 1}, 3])
    );
}

#[test]
fn a_rack_adds_to_the_sheets_of_the_shop() {
    let folder = shop();
    folder.write("rack.csv", "width,height,qty,cost\n100,90,1,0\n");
    let stock = &job(&folder, "list.csv --stock rack.csv", "stock")[0];
    assert_eq!(
        json!([stock[0]["width"], stock[1]["width"]]),
        json!([2440, 100])
    );
}

#[test]
fn lengths_and_prices_keep_their_meaning_in_a_job_of_other_units() {
    let folder = shop();
    folder.write(
        "shop.toml",
        "kerf = 3.175\n[[stock]]\nwidth = 1270\ncost = 10",
    );
    assert_eq!(
        job(&folder, "list.csv --units in", "kerf stock"),
        json!([0.125, [{"width": 50, "cost": 9.144}]])
    );
    folder
        .solve("list.csv --units in --settings shop.toml")
        .says(&["state no `units`"]);
    folder.write(
        "shop.toml",
        "units = 'in'\nkerf = '3mm'\nstock = [{width = 50}]",
    );
    assert_eq!(job(&folder, "list.csv", "units"), json!(["in"]));
    assert_eq!(
        job(&folder, "list.csv --units mm", "kerf stock"),
        json!([3, [{"width": 1270}]])
    );
}

#[test]
fn allowances_are_for_lists_and_not_for_jobs() {
    let folder = shop();
    folder.write(
        "shop.toml",
        format!("finished_sizes = true\nband_thickness = 2\noversize = 0.5\n{SHOP}"),
    );
    folder.write("list.csv", "length,width,Edge Length 1\n30,20,ABS\n");
    let part = job(&folder, "list.csv", "parts")[0][0].clone();
    folder.write("job.json", json!({"parts": [part]}).to_string());
    for (arguments, height) in [
        ("list.csv", 18.5),
        ("job.json", 18.5),
        ("list.csv --cut-sizes", 20.5),
        ("list.csv --oversize 0 --band-thickness 0.4", 19.6),
    ] {
        assert_eq!(
            job(&folder, arguments, "parts")[0][0]["height"],
            height,
            "{arguments}"
        );
    }
}

#[test]
fn the_tool_cuts_unless_flags_name_another() {
    let folder = shop();
    folder
        .solve("list.csv --settings shop.toml -o plan.json -o plan.nc")
        .exits(0);
    let has = |words: &[&str]| {
        words
            .iter()
            .all(|word| folder.read("plan.nc").contains(word))
    };
    assert!(has(&["Z-18", "F2345"]));
    let export = |flags| {
        _ = folder
            .run(&format!(
                "export plan.json -o plan.nc --settings shop.toml {flags}"
            ))
            .exits(0)
    };
    export("--depth 12");
    assert!(has(&["Z-12", "F2345"]));
    export("--tool beam");
    assert!(!has(&["Z-"]) && !has(&["F2345"]));

    folder.write("shop.toml", SHOP.replace("depth = 18", ""));
    folder.solve("list.csv --settings shop.toml").exits(0);
    folder
        .solve("list.csv --settings shop.toml -o plan.nc")
        .exits(2)
        .says(&["--depth"]);
}

#[test]
fn a_fault_is_named_with_its_file_place_and_value() {
    let folder = shop();
    for (right, wrong, words) in [
        (
            "kerf =",
            "cerf =",
            &["line 2", "`cerf`", "did you mean `kerf`"][..],
        ),
        ("1/8in", "thin", &["line 2, kerf", "thin"]),
        ("trim = 5", "trim = -5", &["line 3, trim", "-5"]),
        ("trim = 5", "trim = inf", &["line 3, trim", "inf"]),
        (
            "trim = 5",
            "trim = 5mm",
            &["line 3", "not valid TOML", "5mm"],
        ),
        ("\"rip\"", "\"up\"", &["line 6, first_cut", "up"]),
        (
            "cost = 54",
            "cost = 2020-01-02",
            &["line 12, stock[0].cost", "2020"],
        ),
        ("2345", "0", &["line 17, tool.feed", "0"]),
        ("feed", "power", &["line 14, tool", "power"]),
        (
            "trim = 5",
            &format!("trim = {}", "[".repeat(100_000)),
            &["line 3"],
        ),
    ] {
        folder.write("shop.toml", SHOP.replace(right, wrong));
        let run = folder.solve("list.csv --settings shop.toml");
        run.exits(2).says(&["shop.toml"]).says(words);
    }
}
