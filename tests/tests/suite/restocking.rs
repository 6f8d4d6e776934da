//! `offcut restock`.

use std::process::Stdio;

use offcut::Plan;
use offcut_tests::dice::Dice;

use crate::command::{Folder, Run};

/// It leaves 397.5 x 500 of a sheet of 1000 x 500.
const PART: &str = "Name,Length,Width,Qty,Material\nTop,600,500,1,Eiche\n";
const SAW: &str = "--kerf 2.5 --guillotine --no-rotation";

/// With `plan.json` made from this rack, and that plan's id.
fn planned(rack: impl AsRef<[u8]>) -> (Folder, String) {
    let folder = Folder::new();
    folder.write("parts.csv", PART).write("rack.csv", rack);
    let id = plan(&folder, "--stock rack.csv -o plan.json");
    (folder, id)
}

fn plan(folder: &Folder, flags: &str) -> String {
    let plan = folder
        .solve(&format!("parts.csv {SAW} {flags}"))
        .exits(0)
        .plan();
    plan["id"].as_str().unwrap().into()
}

fn restock(folder: &Folder) -> Run {
    folder.run("restock plan.json --rack rack.csv")
}

#[test]
fn only_the_quantity_and_the_new_rows_and_columns_change() {
    let utf_16 = |text: &str| {
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    let code_page = |text: &str| encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    let utf_8 = |text: &str| text.as_bytes().to_vec();
    type Encode<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let racks: [(Encode, _, _); 6] = [
        (
            &code_page,
            "Lager Süd\r\nFach;Länge;Breite;Anzahl;Material\r\n\"A;\"\"1\"\"\";1000;500; 2 Stk;Eiche\r\n\r\nB;80,5;80;1;Buche\r\nSumme;;;3\r\n",
            "Lager Süd\r\nFach;Länge;Breite;Anzahl;Material;units;cost;trim;id\r\n\"A;\"\"1\"\"\";1000;500;1;Eiche\r\n\r\nB;80,5;80;1;Buche\r\n;397,5;500;1;Eiche;mm;0;0;@-1A\r\nSumme;;;3\r\n",
        ),
        (
            &utf_16,
            "\u{feff}ID\tWidth\tHeight\tQty\nS1\t1000\t500\t1",
            "\u{feff}ID\tWidth\tHeight\tQty\tunits\tcost\tmaterial\ttrim\nS1\t1000\t500\t0\n@-1A\t397.5\t500\t1\tmm\t0\tEiche\t0",
        ),
        (
            &utf_8,
            "\u{feff}\"Qty\",Length (cm),Width (cm),Place\r\"3\",100,50,\"by the\ndoor\"\r",
            "\u{feff}\"Qty\",Length (cm),Width (cm),Place,units,cost,material,trim,id\r2,100,50,\"by the\ndoor\"\r1,397.5 mm,500 mm,,mm,0,Eiche,0,@-1A\r",
        ),
        (
            &utf_8,
            "sep=|\nSize|Qty\n1000 x 500|1\n",
            "sep=|\nSize|Qty|units|cost|material|trim|id\n1000 x 500|0\n397.5 x 500|1|mm|0|Eiche|0|@-1A\n",
        ),
        (
            &utf_8,
            "Length,Width,Price\n1000,500,40\n",
            "Length,Width,Price,units,quantity,material,trim,id\n1000,500,40\n397.5,500,0,mm,1,Eiche,0,@-1A\n",
        ),
        // The part takes the whole piece.
        (
            &utf_8,
            "Name,Length,Width,Qty\nOak,600,500,2\n",
            "Name,Length,Width,Qty,units,id\nOak,600,500,1\ncut,600,500,0,mm,@-1\n",
        ),
    ];
    for (encode, before, after) in racks {
        let (folder, id) = planned(encode(before));
        for _ in 0..2 {
            restock(&folder).exits(0);
            let found = std::fs::read(folder.path("rack.csv")).unwrap();
            assert!(
                found == encode(&after.replace('@', &id)),
                "{:?}",
                folder.read("rack.csv")
            );
        }
    }
}

#[test]
fn a_sheet_stays_booked_once_its_remnant_is_used_up() {
    let (folder, _) = planned("Length,Width,Qty\n1000,500,5\n");
    restock(&folder).exits(0);
    folder.write("parts.csv", PART.replace("600", "397.5"));
    plan(&folder, "--stock rack.csv -o next.json");
    folder.run("restock next.json --rack rack.csv").exits(0);
    let rack = folder.read("rack.csv");
    assert!(rack.contains("\n1000,500,4\n397.5,500,0,"), "{rack}");
    for name in ["plan", "next"] {
        let run = folder.run(&format!("restock {name}.json --rack rack.csv"));
        assert!(run.exits(0).out.starts_with("Booked before: sheet 1"));
        assert_eq!(folder.read("rack.csv"), rack);
    }
    let next = folder.solve("parts.csv --stock rack.csv").plan();
    assert!(next["warnings"].is_null(), "{}", next["warnings"]);
}

#[test]
fn a_piece_that_is_gone_changes_nothing() {
    for (before, now) in [
        (
            "Length,Width,Qty\n1000,500,1\n",
            "Length,Width,Qty\n1000,500,0\n",
        ),
        (
            "Length,Width,Qty\n1000,500,1\n",
            "Length,Width,Qty\n1000,499,1\n",
        ),
        (
            "ID,Length,Width,Qty\nA,1000,500,1\n",
            "ID,Length,Width,Qty\nB,1000,500,1\n",
        ),
        ("Length,Width,Qty\n1000,500,1\n", ""),
    ] {
        let (folder, _) = planned(before);
        folder.write("rack.csv", now);
        restock(&folder)
            .exits(2)
            .says(&["rack.csv: sheet 1", "1000 × 500 mm", "gone"]);
        assert_eq!(folder.read("rack.csv"), now);
    }
}

#[test]
fn only_stock_from_this_rack_is_taken_out_of_it() {
    let (folder, _) = planned("Length,Width,Qty,Price\n1000,500,3,50\n");
    folder.write("bought.csv", "Length,Width,Qty,Price\n1000,500,3,40\n");
    for other in ["--sheet 1000x500:3:40", "--stock bought.csv"] {
        plan(&folder, &format!("--stock rack.csv {other} -o plan.json"));
        restock(&folder).exits(0);
        assert!(folder.read("rack.csv").contains("\n1000,500,3,50\n"));
    }
    assert_eq!(folder.read("rack.csv").matches("397.5").count(), 2);
}

#[test]
fn a_missing_rack_gets_the_remnants_sheet_by_sheet() {
    let folder = Folder::new();
    folder.write("parts.csv", PART.replace(",1,Eiche", ",3,Dąb"));
    plan(&folder, "--sheet 1000x500 -o plan.json --remnants all.csv");
    for (done, rows) in [("none", 0), ("1", 1), ("1-2", 2), ("3,1", 3)] {
        folder
            .run(&format!("restock plan.json --rack rack.csv --done {done}"))
            .exits(0);
        assert_eq!(folder.read("rack.csv").lines().count(), 1 + rows);
    }
    assert_eq!(
        folder.read("rack.csv"),
        folder.read("all.csv").trim_start_matches('\u{feff}')
    );
    for (done, words) in [
        ("4", "the plan has sheets 1–3"),
        ("0", "sheet 0"),
        ("2-1", "1-3,5"),
        ("1-99999999999", "sheet 4"),
    ] {
        folder
            .run(&format!("restock plan.json --rack rack.csv --done {done}"))
            .exits(2)
            .says(&["--done", words]);
    }
}

#[test]
fn a_rack_that_cannot_be_kept_as_it_is_stays_untouched() {
    let (folder, _) = planned("Length,Width\n1000,500\n");
    folder.write("parts.csv", PART.replace("Eiche", "Dąb"));
    plan(&folder, "--sheet 1000x500 -o plan.json");
    for (rack, words) in [
        (&b"L\xe4nge;Breite\n80;80\n"[..], "has no `ą`"),
        (b"| Length | Width |\n|---|---|\n| 80 | 80 |\n", "CSV"),
        (
            b"Length,Width\nBirch 18 mm\n80,80\nOak 18 mm\n90,90\n",
            "line 3 would then mean something else",
        ),
        (b"Length,Width\n80,wide\n", "line 2, column 2"),
    ] {
        folder.write("rack.csv", rack);
        restock(&folder).exits(2).says(&["rack.csv", words]);
        assert_eq!(std::fs::read(folder.path("rack.csv")).unwrap(), rack);
    }
}

#[test]
fn runs_at_the_same_time_book_each_plan_once() {
    let (folder, _) = planned("Length,Width,Qty\n1000,500,20\n");
    let jobs = 0..6;
    for job in jobs.clone() {
        plan(
            &folder,
            &format!("--stock rack.csv --name job{job} -o {job}.json"),
        );
    }
    let start = |job| {
        let mut command = folder.command(&format!("restock {job}.json --rack rack.csv"));
        command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    };
    for child in Vec::from_iter(jobs.clone().chain(jobs).map(start)) {
        Run::from(child.wait_with_output().unwrap()).exits(0);
    }
    let rack = folder.read("rack.csv");
    assert!(rack.contains("\n1000,500,14\n"), "{rack}");
    assert_eq!(rack.matches("397.5").count(), 6);
}

#[test]
fn a_plan_of_an_earlier_release_is_booked_once() {
    let folder = Folder::new();
    folder.write(
        "plan.json",
        crate::checking::released("plan-with-warnings.json"),
    );
    for _ in 0..2 {
        restock(&folder).exits(0);
        let rack = folder.read("rack.csv");
        let ids: Vec<_> = rack
            .lines()
            .filter_map(|line| line.rsplit(',').next())
            .collect();
        // Labels that are printed from such a plan have these.
        assert_eq!(ids, ["id", "2W5XM95-1A", "2W5XM95-1B"]);
    }
}

#[test]
fn a_list_of_remnants_replaces_another_but_no_rack() {
    let (folder, _) = planned("Length,Width,Qty\n1000,500,5\n");
    restock(&folder).exits(0);
    for name in ["a", "b"] {
        plan(
            &folder,
            &format!("--sheet 1000x500 --name {name} --remnants left.csv"),
        );
    }
    let rack = folder.read("rack.csv");
    folder
        .run("export plan.json --remnants rack.csv")
        .exits(2)
        .says(&["offcut restock"]);
    assert_eq!(folder.read("rack.csv"), rack);
}

#[test]
fn a_damaged_rack_is_refused_or_booked_once() {
    const RACK: &str =
        "Shelf;Length;Width;Qty;Material\r\n\"A;1\";1000;500;3;Eiche\r\nB;80,5;80;1;Buche\r\n";
    let plan = Plan::from_json(&planned(RACK).0.read("plan.json")).unwrap();
    let book = |rack: &[u8]| {
        plan.restock(rack, "", &Default::default(), &Default::default())
            .map(|booked| booked.rack)
    };
    let (mut dice, mut booked) = (Dice::new(1), 0);
    for _ in 0..400 {
        let mut rack = RACK.as_bytes().to_vec();
        dice.damage(
            &mut rack,
            &[
                "\"", "\r", "\n", ";", "\u{feff}", "ü", "sep=;\n", "Total", "id",
            ],
        );
        if let Ok(once) = book(&rack) {
            assert_eq!(
                book(&once).as_ref(),
                Ok(&once),
                "{:?}",
                String::from_utf8_lossy(&rack)
            );
            assert!(once.len() > rack.len());
            booked += 1;
        }
    }
    assert!((20..380).contains(&booked), "{booked}");
}
