//! Tables that are edited, joined, converted and saved still mean what they did.

use super::pasting::{Pasted, paste};
use super::reading::Entered;
use super::saving::SavedJob;
use super::settings::Settings;
use super::table::{Kind, Table};
use crate::input::{ListOptions, open_tables};
use crate::model::{Job, Units};

fn table(text: &str, kind: Kind) -> Table {
    let list = open_tables(text.as_bytes(), &ListOptions::default(), kind.is_stock());
    Table::of(&list.unwrap().table, kind)
}

fn entered(parts: &str, rack: &str) -> Entered {
    Entered {
        parts: table(parts, Kind::Parts),
        rack: table(rack, Kind::Rack),
        ..Entered::default()
    }
}

const SHEET: &str = "Length,Width\n2440,1220";
const SIDE: &str = "Name,Length,Width,Qty\nSide,720,560,2";

#[test]
fn edited_tables_keep_the_bars_ids_groups_notes_and_prices() {
    let text = r#"{
        "stock": [
            {"name": "new", "id": "S1", "width": 1000, "height": 500},
            {"length": 4800, "material": "pine 45x70"}
        ],
        "parts": [
            {"name": "side", "id": "P1", "group": "base", "note": "sand", "width": 300, "height": 200},
            {"name": "stud", "length": 2350, "material": "pine 45x70"}
        ],
        "prices": {"cut": 0.5, "bands": {"ABS_1 2 mm": 0.9}}
    }"#;
    let mut job = Job::from_json(text).unwrap();
    let [mut parts, mut stock] = [Kind::Parts, Kind::Stock].map(|kind| Table::of_job(&job, kind));
    for table in [&mut parts, &mut stock] {
        table.rows[0].cells[0] = "edited".into();
    }
    let entered = Entered {
        parts,
        stock: Some(stock),
        settings: Settings::of_job(&job),
        ..Entered::default()
    };
    job.parts[0].name = Some("edited".into());
    job.stock[0].name = Some("edited".into());
    assert_eq!(entered.job().unwrap().to_json(), job.to_json());
}

#[test]
fn an_added_list_means_what_it_did_alone() {
    for (added, size, quantity) in [
        ("Qty,Width,Length,Colour\n3,100,900,red", ["900", "100"], 3),
        ("Length,Width\n900,100", ["900", "100"], 1),
        ("Width,Height,Qty\n900,100,3", ["900", "100"], 3),
        ("Length (cm),Width (cm),Qty\n90,10,3", ["900", "100"], 3),
        ("Länge;Breite;Anzahl\n1.200,5;100;3", ["1200.5", "100"], 3),
    ] {
        let mut entered = entered(&format!("{SIDE}\nRail,500.5,40,1"), SHEET);
        let joined = entered
            .clone()
            .joined(Kind::Parts, table(added, Kind::Parts));
        entered.parts = joined.unwrap().table;
        let parts = entered.job().unwrap().parts;
        let found = (parts.iter()).map(|part| {
            (
                [part.width, part.height].map(|side| side.normalize().to_string()),
                part.quantity,
            )
        });
        let wanted = [(["720", "560"], 2), (["500.5", "40"], 1), (size, quantity)];
        assert_eq!(
            Vec::from_iter(found),
            wanted.map(|(size, count)| (size.map(String::from), count)),
            "{added}"
        );
    }
}

#[test]
fn the_matches_of_two_lists_stay_apart() {
    let fronts = "Name,Length,Width,Qty,Grain match\nA,600,100,1,one\nB,600,200,1,one";
    let mut entered = entered(fronts, SHEET);
    let joined = entered
        .clone()
        .joined(Kind::Parts, table(fronts, Kind::Parts));
    entered.parts = joined.unwrap().table;
    let sets = entered
        .job()
        .unwrap()
        .matches
        .into_iter()
        .map(|set| set.parts);
    assert_eq!(Vec::from_iter(sets), [[0, 1], [2, 3]]);
}

#[test]
fn a_change_of_units_converts_the_defects_on_the_rack() {
    let entered = entered(SIDE, "Length,Width,Defects\n2540,1270,254x127 at x508 y0");
    let job = entered.converted(Units::Inches).unwrap().job().unwrap();
    let defect = job.stock[0].defects[0];
    assert_eq!(
        [job.stock[0].width, defect.width, defect.height, defect.x],
        [100, 10, 5, 20].map(Into::into)
    );
}

#[test]
fn a_saved_job_that_was_edited_elsewhere_is_not_taken_for_its_tables() {
    let text = entered(SIDE, SHEET).saved();
    assert_eq!(Job::from_json(&text).unwrap().parts[0].quantity, 2);
    assert!(matches!(SavedJob::read(&text), SavedJob::AsEntered(_)));
    let edited = text.replace("\"quantity\": 2", "\"quantity\": 5");
    assert!(matches!(SavedJob::read(&edited), SavedJob::Changed));
}

#[test]
fn a_row_with_sizes_is_never_pasted_as_a_header() {
    for (text, is_table) in [
        ("Panel\t720\t560\t2\tOak\tlength\n", false),
        (
            "Panel\t720\t560\t2\tOak\tlength\nShelf\t500\t300\t1\tOak\twidth\n",
            false,
        ),
        ("Panel\tLength\tWidth\nSide\t720\t560\n", true),
    ] {
        let pasted = paste(text, Kind::Parts).unwrap();
        assert_eq!(matches!(pasted, Pasted::Table(_)), is_table, "{text}");
    }
}

#[test]
fn a_list_that_cannot_be_read_is_joined_only_where_its_fault_still_shows() {
    for (first, added, is_joined) in [
        ("Name,Length,Width,Qty\nSide,720,,2", SIDE, true),
        ("720,560,2", SIDE, false),
        ("Length;Width\n1,200;560", "Length;Width\n500,5;560", false),
    ] {
        let joined = entered(first, SHEET).joined(Kind::Parts, table(added, Kind::Parts));
        assert_eq!(joined.is_ok(), is_joined, "{first}");
    }
}
