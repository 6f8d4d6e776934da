//! The files that a plan is written as. `tests/readers` opens them with other programs.

use serde_json::json;

use crate::command::{Folder, list};

#[test]
fn export_writes_what_solve_writes() {
    let (folder, extensions) = (Folder::new(), ["json", "pdf", "html", "svg", "dxf", "csv"]);
    let outputs = |stem: &str| {
        extensions
            .map(|extension| format!("-o {stem}.{extension}"))
            .join(" ")
    };
    folder
        .solve(&format!("wardrobe.json --labels {}", outputs("first")))
        .exits(0);
    folder
        .run(&format!("export first.json --labels {}", outputs("second")))
        .exits(0);
    for extension in extensions {
        assert_eq!(
            folder.read(&format!("first.{extension}")),
            folder.read(&format!("second.{extension}")),
            "{extension}"
        );
    }
}

#[test]
fn names_stay_text() {
    let (folder, name) = (Folder::new(), "=cmd|<script>&\"x\"\n0\nEOF\u{1b}[2J!~?");
    let job = json!({"name": name, "stock": [{"name": name, "width": 900, "height": 500}], "parts": [{"name": name, "material": name, "width": 800, "height": 300}]});
    folder.write("job.json", job.to_string());
    let run = folder.run(
        "solve job.json -o a.svg -o a.html -o a.csv -o a.dxf -o a.nc --remnants rack.csv --labels",
    );
    assert!(!run.exits(0).out.contains('\u{1b}'));
    for markup in ["a.svg", "a.html"].map(|name| folder.read(name)) {
        assert!(
            markup.contains("&lt;script&gt;&amp;")
                && !markup.contains("<script")
                && !markup.contains('\u{1b}')
        );
    }
    for table in ["a.csv", "rack.csv"].map(|name| folder.read(name)) {
        assert!(
            table.contains("\"'=cmd") && !table.contains("\"=") && !table.contains(",="),
            "{table}"
        );
    }
    let dxf = folder.read("a.dxf");
    assert!(
        dxf.lines()
            .step_by(2)
            .all(|code| code.parse::<u16>().is_ok())
    );
    assert_eq!(dxf.lines().filter(|&line| line == "EOF").count(), 1);
    assert!(
        folder
            .read("a.nc")
            .chars()
            .all(|character| "GMXYFS0123456789. \n".contains(character))
    );
}

#[test]
fn each_sheet_has_a_program_and_old_ones_are_pointed_out() {
    let folder = Folder::new();
    folder.write("plan.nc", "M2");
    let run = folder.solve("wardrobe.json -o plan.nc --depth 18.5 --passes 2");
    for sheet in 1..=list(&run.says(&["plan.nc is not from this plan"]).plan()["sheets"]).len() {
        let program = folder.read(&format!("plan-{sheet}.nc"));
        assert!(
            program.contains("G1 Z-9.25 ")
                && program.contains("G1 Z-18.5 ")
                && program.ends_with("M5\nM2\n")
        );
    }
}

#[test]
fn equal_sheets_share_a_layout_and_inches_are_fractions() {
    let folder = Folder::new();
    folder
        .write("list.csv", "name,length,width,qty\ntop,47.625,47.5,6\n")
        .solve("list.csv --units in --sheet 96x48::40 --no-rotation -o plan.html")
        .exits(0);
    let page = folder.read("plan.html");
    assert!(
        [
            "Layout 1 of 1: cut 3 sheets",
            "47 5/8 × 47 1/2",
            "<dd>120.00</dd>",
            "href=\"#l1p0\"",
            "id=\"l1p0\""
        ]
        .iter()
        .all(|text| page.contains(text)),
        "{page}"
    );
}

#[test]
fn a_file_that_is_no_font_is_refused_before_the_search() {
    let folder = Folder::new();
    for (name, reason) in [
        ("kitchen.csv", "not a TrueType"),
        ("absent.ttf", "os error"),
    ] {
        let run = folder.solve(&format!("wardrobe.json -o plan.pdf --font {name}"));
        run.exits(2).says(&[name, reason]);
    }
    assert!(!folder.path("plan.pdf").exists());
}
