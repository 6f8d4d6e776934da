//! What is said of a list: few warnings, and refusals that show the way.

use serde_json::json;

use crate::command::{Folder, list, parts_read};

#[test]
fn rows_that_are_skipped_for_one_reason_share_a_warning_and_the_plan_lists_each() {
    let rows = "hinge,,,4\na,700,300,1\nb,700,300,0\n".repeat(40);
    let folder = Folder::new();
    folder.write("a.csv", format!("name,length,width,qty\n{rows}"));
    let run = folder.solve("a.csv --sheet 2440x1220");
    run.says(&["skipped 40 rows (no sizes): line 2 `hinge, 4`", "35 more"]);
    let plan = run.exits(0).plan();
    assert_eq!(
        [&plan["warnings"], &plan["skipped"]].map(|it| list(it).len()),
        [2, 80]
    );
}

#[test]
fn a_refusal_shows_the_rows_and_each_command_that_it_offers_works() {
    for (text, flags, parts) in [
        (
            "Osa,dx,dy,dz\nSivu,19,710,330\nHylly,560,300,19",
            "",
            vec![json!([710, 330, 1, true])],
        ),
        (
            "1;Sivu;18;710;330;2\n2;Hylly;18;560;300;3",
            "",
            vec![json!([710, 330, 2, true])],
        ),
        (
            "Osa;Mitat;Kpl\nSivu;710x330;2",
            "--kerf 3",
            vec![json!([710, 330, 2, true])],
        ),
        (
            "length;width;qty\n1.200;300;1",
            "--sheet 2440x1220",
            vec![json!([1.2, 300, 1, true]), json!([1200, 300, 1, true])],
        ),
        (
            "length,length,width,grain\n710,700,300,ask",
            "",
            vec![json!([710, 300, 1, true]), json!([700, 300, 1, true])],
        ),
    ] {
        let folder = Folder::new();
        let run = folder.write("a.csv", text).solve(&format!("a.csv {flags}"));
        run.exits(2).says(&["\n  column  1 ", "\n  line 2  "]);
        let commands = run
            .errors
            .lines()
            .filter_map(|it| it.strip_prefix("  offcut "));
        let first_part = |command| parts_read(&folder.run(command).exits(0).plan())[0].take();
        assert_eq!(
            Vec::from_iter(commands.map(first_part)),
            parts,
            "{}",
            run.errors
        );
    }
}

#[test]
fn no_command_is_offered_that_would_fail() {
    let folder = Folder::new();
    let run = folder
        .write("a.csv", "a,710,330\nb,710,330\nc,7l0,330")
        .solve("a.csv");
    assert!(
        !run.exits(2).errors.contains("offcut solve"),
        "{}",
        run.errors
    );
}
