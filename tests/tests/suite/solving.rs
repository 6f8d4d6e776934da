//! `solve` on jobs in JSON.

use serde_json::{Value, json};

use crate::command::{Folder, list};

#[test]
fn the_plan_does_not_depend_on_the_threads() {
    let folder = Folder::new();
    folder.write(
        "list.csv",
        "width,height,qty\n31,17,5\n23,29,4\n11,43,6\n19,13,9\n",
    );
    for flags in [
        "kitchen.csv --sheet 2440x1220 --kerf 3 --guillotine --param work=5",
        "list.csv --sheet 100x90 --objective knapsack --algorithm mpga --param generations=5",
        "list.csv --sheet 100x90 --objective knapsack --algorithm hea --evaluations 2000",
        "list.csv --roll 100 --algorithm ga --param generations=5",
    ] {
        let [one, three] =
            [1, 3].map(|threads| folder.run(&format!("solve {flags} --json --threads {threads}")));
        assert_eq!(one.exits(0).out, three.out, "{flags}");
    }
}

#[test]
fn flags_override_the_file() {
    let plan = Folder::new()
        .solve(
            "wardrobe.json --kerf 1/8in --trim 0 --no-rotation --stages 2 --sheet 2.8x2.07m:9:61,5",
        )
        .exits(0)
        .plan();
    let job = &plan["job"];
    assert_eq!(
        json!([job["kerf"], job["trim"], job["rotation"], job["stages"]]),
        json!([3.175, 0, false, 2])
    );
    assert_eq!(
        job["stock"],
        json!([{"width": 2800, "height": 2070, "quantity": 9, "cost": 61.5}])
    );
}

#[test]
fn standard_input_takes_a_job_or_a_list() {
    let folder = Folder::new();
    for (name, flags) in [("wardrobe.json", ""), ("kitchen.csv", "--sheet 2440x1220")] {
        let mut command = folder.command(&format!("solve - {flags} --json --evaluations 500"));
        let output = command
            .stdin(std::fs::File::open(folder.path(name)).unwrap())
            .output()
            .unwrap();
        assert_eq!(
            String::from_utf8(output.stdout).unwrap(),
            folder.solve(&format!("{name} {flags}")).exits(0).out
        );
    }
}

#[test]
fn a_part_that_is_left_out_has_its_cause() {
    let folder = Folder::new();
    for (part, cause) in [
        (r#""width": 3000, "height": 100"#, "larger than"),
        (r#""width": 995, "height": 100"#, "trim"),
        (r#""width": 100, "height": 900, "rotation": false"#, "grain"),
        (
            r#""width": 900, "height": 400, "quantity": 2"#,
            "too little stock",
        ),
    ] {
        folder.write("job.json", format!(r#"{{"trim": 5, "stock": [{{"width": 1000, "height": 500, "quantity": 1}}], "parts": [{{{part}}}]}}"#));
        let plan = folder.solve("job.json").exits(3).plan();
        assert!(
            plan["unplaced"][0]["reason"]
                .as_str()
                .unwrap()
                .contains(cause),
            "{plan}"
        );
        assert!(
            folder
                .run("solve job.json --evaluations 1")
                .exits(3)
                .out
                .contains(cause)
        );
    }
}

#[test]
fn sizes_finer_than_the_grid_round_safely_with_a_warning() {
    let folder = Folder::new();
    folder.write("job.json", r#"{"stock": [{"width": 1000, "height": 1}], "parts": [{"width": 333.33333333333334, "height": 1, "quantity": 3}]}"#);
    assert_eq!(
        list(
            &folder
                .solve("job.json")
                .exits(0)
                .says(&["rounded up"])
                .plan()["sheets"]
        )
        .len(),
        2
    );
}

#[test]
fn a_roll_of_a_hundred_metres_is_exact_to_a_hundredth_of_a_millimetre() {
    let folder = Folder::new();
    let run = folder
        .write("list.csv", "width,height,qty\n1000.01,999.99,100\n")
        .solve("list.csv --roll 1500 --no-rotation");
    assert_eq!(run.exits(0).plan()["value"], 99_999);
    assert!(!run.errors.contains("round"));
}

#[test]
fn bad_jobs_are_refused_with_the_place_and_the_value() {
    let folder = Folder::new();
    let job = |part: &str| {
        format!(
            "{{\"stock\": [{{\"width\": 9, \"height\": 9}}],\n\"parts\": [{{\"height\": 1, {part}}}]}}"
        )
    };
    for (text, words) in [
        (
            job(r#""widht": 1"#),
            &["line 2", "widht", "did you mean `width`"][..],
        ),
        (job(r#""width": -4"#), &["parts[0].width", "-4"]),
        (
            job(r#""width": "4""#),
            &["parts[0].width", "without quotes"],
        ),
        (job(r#""width": 4, "width": 5"#), &["twice"]),
        (job(r#""width": 4, "quantity": 2.5"#), &["2.5", "whole"]),
        (
            job(r#""width": 4, "quantity": 4000000000"#),
            &["4000000000", "limit"],
        ),
        (job(r#""width": 4,"#), &["not valid JSON", "line 2"]),
        (
            job(&format!(
                r#""width": {}1{}"#,
                "[".repeat(200_000),
                "]".repeat(200_000)
            )),
            &["parts[0].width"],
        ),
        (String::new(), &["not valid JSON"]),
    ] {
        folder
            .write("job.json", text)
            .solve("job.json")
            .exits(2)
            .says(&["job.json"])
            .says(words);
    }
}

#[test]
fn bad_flags_are_refused_with_the_value() {
    for (flags, words) in [
        ("--kerf -1", &["--kerf", "-1"][..]),
        ("--sheet 2440", &["--sheet", "2440"]),
        ("--sheet 2440x1,220", &["1,220"]),
        ("--time 0", &["--time"]),
        ("--algorithm mgpa", &["did you mean `mpga`"]),
        ("--algorithm mpga", &["mpga", "bins objective", "auto"]),
        (
            "--algorithm mpga --param population=99999999999",
            &["population", "whole number"],
        ),
        ("--param wrok=1", &["did you mean `work`"]),
        ("-o plan.docx", &["plan.docx", "pdf"]),
        ("--tool depth", &["--depth"]),
        ("--passes 2", &["--passes", "beam"]),
    ] {
        Folder::new()
            .solve(&format!("wardrobe.json {flags}"))
            .exits(2)
            .says(words);
    }
}

#[test]
fn the_help_commands_name_what_there_is() {
    for (command, word) in [
        ("algorithms", "penalty-ea"),
        ("man", "kerf"),
        ("completions bash", "--guillotine"),
        ("solve --help", "Examples"),
    ] {
        assert!(
            Folder::new().run(command).exits(0).out.contains(word),
            "{command}"
        );
    }
}

#[test]
fn the_order_of_a_list_of_several_materials_changes_no_layout() {
    let part = |index: usize| {
        let (width, height) = (200 + index * 37 % 500, 150 + index * 53 % 400);
        let material = ["oak", "ash", "birch"][index % 7 % 3];
        json!({"name": index.to_string(), "width": width, "height": height, "quantity": 1 + index % 3, "material": material})
    };
    let layouts = |parts: &[Value]| {
        let folder = Folder::new();
        let job = json!({"kerf": 3, "stock": [{"width": 1500, "height": 1000}], "parts": parts});
        folder.write("job.json", job.to_string());
        let plan = folder
            .run("solve job.json --json --param work=1")
            .exits(0)
            .plan();
        let placed = |it: &Value| {
            json!([
                parts[it["part"].as_u64().unwrap() as usize]["name"],
                it["x"],
                it["y"]
            ])
            .to_string()
        };
        let sheets = list(&plan["sheets"]).iter().map(|sheet| {
            let mut placements: Vec<_> = list(&sheet["placements"]).iter().map(placed).collect();
            placements.sort();
            placements
        });
        sheets.collect::<Vec<_>>()
    };
    let mut parts: Vec<_> = (0..36).map(part).collect();
    let before = layouts(&parts);
    parts.rotate_left(2);
    parts[5..].reverse();
    assert_eq!(layouts(&parts), before);
}
