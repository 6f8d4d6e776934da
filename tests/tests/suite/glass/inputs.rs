//! The rules from flags, settings and lists, and the jobs that cannot keep them.

use offcut::{CutList, Job, Part, Stock, Units};
use serde_json::{Value, json};

use super::{EXAMPLE, shop};
use crate::command::{Folder, list};

const FIELDS: [&str; 8] = [
    "glass",
    "stages",
    "first_cut",
    "min_waste",
    "strips",
    "cut_through_defects",
    "recuts",
    "pile",
];

/// Those of the fields above that the plan's job states.
fn rules(folder: &Folder, flags: &str) -> Value {
    folder.write("one.csv", "Length,Width\n40,30\n");
    let plan = folder
        .solve(&format!("one.csv --sheet 1000x600 {flags}"))
        .exits(0)
        .plan();
    let stated = |name| Some((name, plan["job"].get(name)?.clone()));
    let job = Job::from_json(&plan["job"].to_string()).unwrap();
    assert_eq!(
        serde_json::from_str::<Value>(&job.to_json()).unwrap(),
        plan["job"]
    );
    FIELDS.into_iter().filter_map(stated).collect()
}

#[test]
fn glass_sets_every_rule_and_single_ones_override_it() {
    let folder = Folder::new();
    let glass = json!({
        "glass": true, "stages": 3, "first_cut": "vertical", "min_waste": 20,
        "strips": [{"min": 100, "max": 3500}, {"min": 100}],
        "cut_through_defects": false, "recuts": "one", "pile": true,
    });
    assert_eq!(rules(&folder, "--glass"), glass);
    for (flag, field, value) in [
        ("--min-waste 0", "min_waste", json!(0)),
        (
            "--strip 1:5cm",
            "strips",
            json!([{"min": 50}, {"min": 100}]),
        ),
        ("--strip 1:0 --strip 2:0", "strips", json!([])),
        ("--cut-through-defects", "cut_through_defects", json!(true)),
        ("--recuts trim", "recuts", json!("trim")),
        ("--no-pile", "pile", json!(false)),
        ("--first-cut either", "first_cut", json!("either")),
        ("--stages any", "stages", json!(1_000_000)),
    ] {
        let mut wanted = glass.clone();
        wanted[field] = value;
        assert_eq!(rules(&folder, &format!("--glass {flag}")), wanted, "{flag}");
    }
    let inches = rules(&folder, "--glass --units in");
    assert_eq!(inches["min_waste"], 0.8125);
    assert_eq!(inches["strips"][0], json!({"min": 3.9375, "max": 137.75}));
    assert_eq!(
        rules(&folder, "--strip 2::90"),
        json!({"strips": [{}, {"max": 90}]})
    );
}

#[test]
fn settings_give_the_rules_and_flags_override_them() {
    let folder = Folder::new();
    let settings = "units = 'cm'\nglass = true\npile = false\nstrips = [{min = '2in'}]";
    folder.write("shop.toml", settings);
    let of = |flags| rules(&folder, &format!("--settings shop.toml --units mm {flags}"));
    let own = of("");
    assert_eq!(
        (&own["min_waste"], &own["pile"]),
        (&json!(20), &json!(false))
    );
    assert_eq!(own["strips"], json!([{"min": 50.8}]));
    assert_eq!(of("--no-glass"), json!({"strips": [{"min": 50.8}]}));
    assert_eq!(of("--glass"), rules(&folder, "--glass"));
    assert_eq!(of("--free-cuts"), json!({}));
}

#[test]
fn the_library_sets_the_same_rules_in_any_units() {
    let mut job = Job::new(vec![Stock::sheet(6, 3)], vec![Part::new(1, 1, 1)]);
    job.units = Units::Metres;
    job.set_glass_rules();
    assert_eq!(job.min_waste, offcut::Decimal::new(2, 2));
    assert_eq!(Job::from_json(&job.to_json()).unwrap(), job);
}

#[test]
fn bad_limits_are_named() {
    let folder = shop();
    for (flags, words) in [
        ("--strip 100:3500", "must start with a stage"),
        ("--strip 1", "STAGE:MIN"),
        ("--strip 1:300:200", "300, is more than the most, 200"),
        ("--strip 1:9 --strip 1:8", "a second time"),
        ("--strip 1:wide", "`wide`"),
        ("--min-waste -1", "0 or more"),
        ("--recuts two", "`two`"),
    ] {
        let flag = flags.split(' ').next().unwrap();
        folder
            .solve(&format!("{EXAMPLE} {flags}"))
            .exits(2)
            .says(&[flag, words]);
    }
}

#[test]
fn a_job_that_cannot_keep_a_rule_is_refused_by_its_name() {
    let folder = Folder::new();
    let part = |more: Value| {
        let mut part = json!({"width": 5, "height": 5});
        part.as_object_mut()
            .unwrap()
            .extend(more.as_object().unwrap().clone());
        part
    };
    let of = |material, thickness| part(json!({"material": material, "thickness": thickness}));
    let (sheet, plain) = (json!({"width": 90, "height": 90}), part(json!({})));
    for (job, words) in [
        (
            json!({"min_waste": 2, "stock": [{"width": 90}], "parts": [plain]}),
            ["`min_waste`", "stock[0]", "roll"],
        ),
        (
            json!({"recuts": "none", "stock": [sheet], "parts": [plain, plain], "matches": [{"parts": [1, 0], "along": "x"}]}),
            ["`recuts`", "parts[1]", "grain match"],
        ),
        (
            json!({"stock": [{"length": 90}], "parts": [{"length": 5, "sequence": "A"}]}),
            ["sequence", "parts[0]", "bar"],
        ),
        (
            json!({"pile": true, "stock": [sheet], "parts": [part(json!({"quantity": 10_001}))]}),
            ["`pile`", "10001 copies", "10000"],
        ),
        (
            json!({"pile": true, "stock": [{"width": 90, "height": 90, "thickness": 4, "quantity": 3}],
                "parts": [of("clear", 4), of("grey", 4), of("grey", 6)]}),
            ["`pile`", "stock[0]", "some of the materials"],
        ),
        (
            json!({"guillotine": false, "stock": [sheet], "parts": [part(json!({"sequence": "A"}))]}),
            ["`sequence`", "parts[0]", "guillotine"],
        ),
    ] {
        folder.write("job.json", job.to_string());
        folder
            .solve("job.json")
            .exits(2)
            .says(&["job.json"])
            .says(&words);
    }
}

#[test]
fn a_published_method_and_a_program_refuse_what_they_would_drop() {
    let folder = shop();
    let job = "kitchen.csv --sheet 2440x1220 --kerf 3";
    (folder
        .solve(&format!("{job} --min-waste 9 --algorithm ga"))
        .exits(2))
    .says(&["cannot honour"]);
    (folder
        .solve("glass.csv --sheet 6000x3210 -o a.nc --feed 900 --power 9")
        .exits(2))
    .says(&["G-code", "`sequence`"]);
    (folder
        .solve(&format!("{job} --min-waste 9 -o a.nc --feed 900 --power 9"))
        .exits(0))
    .says(&["not held to `min_waste`"]);
    folder
        .run(&format!(
            "machine --port none solve {job} --min-waste 9 --pile"
        ))
        .exits(2)
        .says(&["controller", "`min_waste`", "`pile`"]);
}

fn read(parts: &str, stock: &[&str]) -> Result<CutList, String> {
    let options = Default::default();
    let mut list = CutList::read(parts.as_bytes(), None, &options).map_err(|it| it.to_string())?;
    for file in stock {
        list.read_stock(file.as_bytes(), &options)
            .map_err(|it| it.to_string())?;
    }
    Ok(list)
}

const PARTS: &str = "Length,Width\n40,30\n";

#[test]
fn each_form_of_defects_gives_the_same_stock() {
    let in_cells =
        "ID,Width,Height,Qty,Defects\n0,900,600,1,3x2 at x10 y20; 1.5x1 at x70 y80\n1,900,600,1,\n";
    let wanted = read(PARTS, &[in_cells]).unwrap().stock;
    assert_eq!(wanted[0].defects.len(), 2);
    let sheets = "ID,WIDTH,HEIGHT,COPIES\n0,900,600,1\n1,900,600,1\n";
    for files in [
        &[
            "Plate ID,Width,Height,Qty,Defect X,Defect Y,Defect width,Defect height\n\
           0,900,600,1,10,20,3,2\n1,900,600,1,,,,\n0,900,600,,70,80,1.5,1\n",
        ][..],
        &[
            "ID;Length;Width;Qty;Defect width;Defect length;Defect X (cm);Defect Y (cm)\n\
           0;900;600;1;2;3;1;2\n0;900;600;1;1;1,5;7;8\n1;900;600;1\n",
        ],
        &[
            sheets,
            "Scanner report\n\nID,BIN,X,Y,WIDTH,HEIGHT\n0,0,10,20,3,2\n1,0,70,80,1.5,1\n",
        ],
        &[
            sheets,
            "DEFECT_ID;PLATE_ID;X;Y;WIDTH;HEIGHT\n0;0;10.0;20.0;3.0;2.0\n1;0;70.0;80.0;1.5;1.0\n",
        ],
    ] {
        let mut stock = read(PARTS, files).unwrap().stock;
        stock
            .iter_mut()
            .zip(&wanted)
            .for_each(|(row, wanted)| row.name.clone_from(&wanted.name));
        assert_eq!(stock, wanted, "{files:?}");
    }
}

#[test]
fn a_defect_whose_sheet_or_size_is_in_doubt_is_refused() {
    let rows =
        |rows| format!("ID,Width,Height,Defect X,Defect Y,Defect width,Defect height\n{rows}");
    for (file, words) in [
        (rows(",900,600,1,2,3,4"), "without an id"),
        (
            rows("A,900,600,1,2,3,4\nA,800,600,5,6,7,8"),
            "also the id of line 2",
        ),
        (rows("A,900,600,1,2,3,4\n,,,5,6,7,8"), "has no sheet"),
        (
            "ID,Width,Height,Qty,Defect X\nA,900,600,1,\nA,900,600,0,".into(),
            "also the id of line 2",
        ),
        (
            "ID,X,Y,Width,Height\nB,1,2,3,4".into(),
            "no column names their sheets",
        ),
        (
            "ID,Width,Height\nB,900,600\nSheet,X,Y,Width,Height\nB,1,2,3,4".into(),
            "a file of its own",
        ),
        (rows("A,900,600,1,,3,4"), "column 5 (Defect Y)"),
        (
            "Sheet,X,Y,Width,Height\nB,1,2,3,4".into(),
            "`B` is the id of no sheet",
        ),
    ] {
        let error = read(PARTS, &[&file]).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_column_that_may_hold_places_in_a_sequence_is_not_taken_for_granted() {
    let plan = shop().solve(EXAMPLE).exits(0).plan();
    let sequences: Vec<_> = list(&plan["job"]["parts"])
        .iter()
        .map(|part| part["sequence"].as_str())
        .collect();
    assert_eq!(
        (sequences[2], sequences[3], sequences[7]),
        (Some("Rack A"), Some("Rack B"), None)
    );

    let parts = read("Length,Width,Sequence\n9,8,Rack A\n7,6,rack\u{a0}a\n", &[])
        .unwrap()
        .parts;
    assert_eq!(parts[1].sequence.as_deref(), Some("Rack A"));

    let warnings = |text| read(text, &[]).unwrap().warnings.concat();
    assert!(warnings("Length,Width,Sequence\n9,8,1\n7,6,2\n").contains("in any order"));
    assert!(warnings("Length,Width,Rack\n9,8,A\n7,6,A\n").contains("sequence=Rack"));
    let both = "ITEM_ID;LENGTH_ITEM;WIDTH_ITEM;STACK;SEQUENCE\n0;9;8;0;1\n1;7;6;0;2\n2;5;4;1;1\n";
    assert!(
        read(both, &[])
            .unwrap_err()
            .contains("could both be the sequence")
    );
}

#[test]
fn a_pile_that_never_gets_past_a_row_is_warned_of() {
    let run = shop().solve("glass.csv --sheet 6000x3210 --stock glass-pile.csv --glass");
    run.exits(0).says(&["stock[0]", "no quantity"]);
}
