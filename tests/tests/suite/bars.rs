//! Bars, alone and beside sheets.

use offcut::{Code, Decimal, DoneOptions, Format, Job, Options, Part, Plan, Status, Stock};
use offcut_tests::repository;
use serde_json::{Value, json};

use crate::checking::released;
use crate::command::{Folder, list};

fn planned(job: &Job) -> Plan {
    offcut::solve(job, &Options::default()).unwrap()
}

fn of_json(job: Value) -> Plan {
    planned(&Job::from_json(&job.to_string()).unwrap())
}

fn rendered(plan: &Plan, format: Format) -> String {
    let mut options = offcut::RenderOptions::default();
    options.labels = true;
    String::from_utf8_lossy(&plan.render(format, &options).unwrap()[0]).into()
}

fn with_bench() -> Folder {
    let folder = Folder::new();
    folder.write(
        "bench.json",
        std::fs::read(repository("docs/examples/bench.json")).unwrap(),
    );
    folder
}

#[test]
fn the_cheapest_lengths_are_bought_and_proven() {
    for (name, value) in [("three-lengths.json", 303), ("with-sheets.json", 81)] {
        let text = std::fs::read_to_string(repository("tests/data/bars").join(name)).unwrap();
        let plan = planned(&Job::from_json(&text).unwrap());
        assert_eq!((plan.status, plan.value), (Status::Optimal, value.into()));
        assert_eq!(Plan::from_json(&plan.to_json()).unwrap(), plan);
    }
}

#[test]
fn a_bar_has_no_kerf_at_its_ends_and_its_steps_are_in_order() {
    let plan = of_json(json!({
        "units": "in", "kerf": 0.125, "trims": {"left": 0.5, "top": 200},
        "stock": [{"length": 96}],
        "parts": [{"name": "rail", "length": 40, "quantity": 4}, {"length": 15.25, "quantity": 2}],
    }));
    let layouts = plan.layouts(&Default::default()).unwrap();
    assert_eq!(
        (plan.value, layouts.len(), layouts[0].sheets.len()),
        (192.into(), 1, 2)
    );
    assert_eq!(
        Vec::from_iter(layouts[0].steps().iter().map(ToString::to_string)),
        [
            "Take the bar (96). Trim 1/2 off left.",
            "Take the rest of the bar (95 1/2). Crosscut at 40, 2 times. This gives 2 × #1 rail.",
            "Take the rest of the bar (15 1/4). Use it uncut as #2.",
        ]
    );
    assert_eq!(plan.cut_totals().count, 6);
}

#[test]
fn a_length_finer_than_the_grid_takes_no_more_cuts() {
    let third = Decimal::ONE_THOUSAND / Decimal::from(3);
    let plan = planned(&Job::new(
        vec![Stock::bar(1200)],
        vec![Part::bar(third.round_dp(15), 3)],
    ));
    assert_eq!((plan.sheets.len(), plan.cut_totals().count), (1, 3));
}

#[test]
fn sheets_and_bars_never_take_each_others_parts() {
    let reason = |stock: Stock, part: Part| {
        planned(&Job::new(vec![stock], vec![part])).unplaced[0]
            .reason
            .clone()
    };
    assert!(reason(Stock::sheet(2000, 1000), Part::bar(100, 1)).contains("--bar LENGTH"));
    assert!(reason(Stock::bar(2000), Part::new(100, 1, 1)).contains("only bars"));
    assert_eq!(
        reason(Stock::bar(2000), Part::bar(2001, 1)),
        "2001 mm is longer than any bar"
    );
    let mut scarce = Stock::bar(2000);
    scarce.quantity = Some(1);
    assert!(reason(scarce, Part::bar(1100, 2)).contains("too little stock: no bar"));
}

#[test]
fn what_a_bar_cannot_have_is_refused_by_name() {
    let (bar, part) = (json!({"length": 100}), json!({"length": 10}));
    let defect = json!([{"x": 1, "y": 0, "width": 1, "height": 1}]);
    for (job, words) in [
        (
            json!({"stock": [{"length": 100, "width": 50}], "parts": [part]}),
            "have no `width`",
        ),
        (
            json!({"stock": [{"length": 100, "defects": defect}], "parts": [part]}),
            "defects",
        ),
        (
            json!({"stock": [{"length": 100, "trims": {"top": 1}}], "parts": [part]}),
            "`left` and `right`",
        ),
        (
            json!({"stock": [bar], "parts": [{"length": 10, "banding": {"left": {}}}]}),
            "no bands",
        ),
        (
            json!({"stock": [bar], "parts": [{"length": 0}]}),
            "length: 0",
        ),
        (
            json!({"stock": [bar], "parts": [part], "objective": "knapsack"}),
            "`bins`",
        ),
        (
            json!({"stock": [bar], "parts": [part, part], "matches": [{"parts": [0, 1], "along": "x"}]}),
            "from a bar",
        ),
    ] {
        let message = Job::from_json(&job.to_string()).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn whatever_cuts_no_bars_says_so() {
    let folder = with_bench();
    for (flags, words) in [
        ("-o plan.nc", "G-code cannot cut bars"),
        ("--algorithm mpga", "`mpga` cannot honour bars"),
        (
            "--param profile=controller",
            "controller cannot honour bars",
        ),
    ] {
        folder
            .run(&format!("solve bench.json {flags}"))
            .exits(2)
            .says(&[words]);
    }
    let plan = Plan::from_json(&released("plan-with-bars.json")).unwrap();
    let refusal = plan.render(Format::GCode, &Default::default()).unwrap_err();
    assert_eq!(refusal.diagnostic().code, Code::Unsupported);
}

#[test]
fn the_flag_replaces_only_the_bars() {
    let folder = with_bench();
    folder.write("job.json", r#"{"stock": [{"width": 900, "height": 900}, {"length": 500}], "parts": [{"length": 1000}]}"#);
    let plan = folder.solve("job.json --bar 8':2:6.50").exits(0).plan();
    assert_eq!(
        plan["job"]["stock"],
        json!([{"length": 2438.4, "quantity": 2, "cost": 6.5}, {"width": 900, "height": 900}])
    );
    folder
        .solve("job.json --bar 10:x")
        .exits(2)
        .says(&["--bar", "quantity"]);
}

#[test]
fn a_shops_bars_stay_out_of_a_job_without_any() {
    let folder = Folder::new();
    folder.write(
        "shop.toml",
        "units = 'mm'\nstock = [{length = 4800}, {width = 2440, height = 1220}]",
    );
    folder.write("job.json", r#"{"parts": [{"width": 100, "height": 100}]}"#);
    let plan = folder
        .solve("job.json --settings shop.toml")
        .exits(0)
        .plan();
    assert_eq!(list(&plan["job"]["stock"]).len(), 1);
}

#[test]
fn each_kind_of_tampering_with_a_bar_is_named() {
    let plan: Value = serde_json::from_str(&released("plan-with-bars.json")).unwrap();
    for (place, value, words) in [
        ("/sheets/1/placements/0/x", json!(9), "outside"),
        ("/sheets/1/placements/1/x", json!(12), "overlaps"),
        ("/sheets/1/placements/0/y", json!(1), "`y` of 0"),
        ("/sheets/1/placements/0/part", json!(0), "rectangle"),
        ("/sheets/1/placements/0/part", json!(9), "no part 9"),
        ("/sheets/0/placements/0/part", json!(1), "is cut from a bar"),
        ("/sheets/1/placements", json!([]), "empty"),
        ("/sheets/1/cuts/1/position", json!(5), "cuts"),
        ("/sheets/1/remnants/0/length", json!(2000), "remnant"),
        ("/job/stock/1/quantity", json!(0), "at hand"),
        ("/job/stock/1/material", json!("ash"), "material"),
        ("/job/parts/1/quantity", json!(1), "ordered"),
    ] {
        let mut plan = plan.clone();
        *plan.pointer_mut(place).unwrap() = value;
        let message = Plan::from_json(&plan.to_string()).unwrap_err().to_string();
        assert!(message.contains(words), "{place}: {message}");
    }
}

#[test]
fn every_file_shows_the_bars() {
    let mut plan = Plan::from_json(&released("plan-with-bars.json")).unwrap();
    // Another program may put its bars first.
    for (number, sheet) in [(2, 1), (1, 2)] {
        let page = rendered(&plan, Format::Html);
        for words in [
            "(2) stop at 795: 2 × #2",
            "Remnant R1: 794",
            &format!("Bar {number}, step 2"),
            &format!("Sheet {sheet}"),
        ] {
            assert!(page.contains(words), "{words}");
        }
        assert!(rendered(&plan, Format::Placements).contains(",10,0,795,,false,mm"));
        assert!(rendered(&plan, Format::Dxf).contains(&format!("Bar {number}: 2400 mm, oak")));
        assert!(
            rendered(&plan, Format::Remnants)
                .lines()
                .any(|row| row.starts_with("remnant,,,mm,1,0,oak") && row.ends_with(",794"))
        );
        assert!(plan.render(Format::Pdf, &Default::default()).unwrap()[0].starts_with(b"%PDF"));
        plan.sheets.reverse();
    }
}

#[test]
fn a_spoiled_length_is_cut_again_from_the_remnant() {
    let job = Job::new(vec![Stock::bar(3000)], vec![Part::bar(900, 2)]);
    let (rest, _) = (planned(&job).remainder(job, &DoneOptions::default(), &["1".into()])).unwrap();
    let plan = planned(&rest);
    let stock = &plan.job.stock[plan.sheets[0].stock];
    assert_eq!(
        (plan.value, stock.is_bar(), stock.width),
        (0.into(), true, 1200.into())
    );
}

#[test]
fn a_quote_counts_a_bars_cuts_and_shares_it_by_length() {
    let plan = of_json(json!({
        "stock": [{"length": 1000, "cost": 8}], "prices": {"cut": 1, "cut_length": 100},
        "parts": [{"length": 600, "group": "a"}, {"length": 200, "group": "b"}],
    }));
    let totals = &serde_json::from_str::<Value>(&plan.to_json()).unwrap()["totals"];
    assert_eq!(
        (&totals["cost"], &totals["utilisation"]),
        (&json!(10), &json!(0.8))
    );
    assert_eq!(totals["groups"][0]["cost"], 7.5);
}
