//! Ids, groups and notes, from the list to every file.

use serde_json::{Value, json};

use crate::command::{Folder, list};

fn first_part(header: &str, flags: &str) -> Value {
    let folder = Folder::new();
    folder.write(
        "list.csv",
        format!("{header},Length,Width,Qty\na,b,c,d,500,400,1\n"),
    );
    let plan = folder
        .solve(&format!("list.csv --sheet 1000x500 {flags}"))
        .plan();
    ["name", "id", "group", "note"]
        .iter()
        .map(|&field| plan["job"]["parts"][0][field].clone())
        .collect()
}

#[test]
fn their_columns_are_found_by_their_titles() {
    for (header, flags, wanted) in [
        ("Name,ID,Cabinet,Notes", "", json!(["a", "b", "c", "d"])),
        (
            "Order No,Part ID,Comment,Part name",
            "",
            json!(["d", "b", "a", "c"]),
        ),
        (
            "Room,Cabinet name,Code,Weight",
            "",
            json!(["c", "c", "b", null]),
        ),
        (
            "Bezeichnung,Schrank,Bemerkung,Gewicht",
            "",
            json!(["a", null, "b", "c"]),
        ),
        (
            "Name,Tag,Cabinet,Notes",
            "--column id=Tag --column note=",
            json!(["a", "b", "c", null]),
        ),
    ] {
        assert_eq!(first_part(header, flags), wanted, "{header}");
    }
}

#[test]
fn they_reach_every_file_as_text_and_change_no_layout() {
    let folder = Folder::new();
    let rows = "Side,500,400,2,=K1,<Base>,\"sand, then oil\"\nSide,300,200,1,K2,Wall,\n";
    folder.write(
        "list.csv",
        format!("Name,Length,Width,Qty,ID,Cabinet,Notes\n{rows}"),
    );
    let solve = "list.csv --sheet 2000x500 --guillotine";
    let plan = folder
        .solve(&format!(
            "{solve} --name Hall --labels -o a.html -o a.csv -o a.dxf -o a.svg"
        ))
        .plan();
    let bare = folder
        .solve(&format!(
            "{solve} --column id= --column group= --column note="
        ))
        .plan();
    assert_eq!(plan["sheets"], bare["sheets"]);
    let remnant = format!("{}-1A", plan["id"].as_str().unwrap());
    for (name, texts) in [
        (
            "a.html",
            &[
                "Cutting plan: Hall",
                "=K1 · &lt;Base&gt;",
                "<small>sand, then oil",
                &remnant,
            ][..],
        ),
        (
            "a.svg",
            &[
                ">#1<",
                ">=K1<",
                ">&lt;Base&gt;<",
                ">sand, then oil<",
                &remnant,
            ],
        ),
        (
            "a.dxf",
            &[
                "\n#1\r",
                "\n=K1\r",
                "\n<Base>\r",
                "\nsand, then oil\r",
                &remnant,
            ],
        ),
        (
            "a.csv",
            &[
                ",id,group,note,stock_id\r",
                ",'=K1,<Base>,\"sand, then oil\",\r",
            ],
        ),
    ] {
        let file = folder.read(name);
        texts
            .iter()
            .for_each(|text| assert!(file.contains(text), "{name} lacks {text}"));
    }
}

#[test]
fn a_remnant_keeps_its_id_whatever_is_worth_keeping() {
    let folder = Folder::new();
    let plan = folder
        .solve("kitchen.csv --sheet 2440x1220 --kerf 3 --guillotine -o a.json")
        .plan();
    let rack = |least: &str| {
        folder
            .run(&format!(
                "export a.json --remnants r.csv --min-remnant {least}"
            ))
            .exits(0);
        folder.read("r.csv")
    };
    let (all, some) = (rack("0"), rack("150"));
    let pieces: usize = list(&plan["sheets"])
        .iter()
        .map(|sheet| list(&sheet["remnants"]).len())
        .sum();
    assert_eq!(all.lines().count(), 1 + pieces);
    assert!((2..pieces).contains(&some.lines().count()));
    assert!(some.lines().all(|row| all.lines().any(|same| same == row)));
}

#[test]
fn a_label_size_that_makes_no_sense_is_refused() {
    for (size, words) in [
        ("avery-516", "did you mean `avery-516"),
        ("4x2", "4x2in"),
        ("62x", "--label-size"),
    ] {
        let flags = format!("kitchen.csv --sheet 2440x1220 --label-file a.pdf --label-size {size}");
        Folder::new().solve(&flags).exits(2).says(&[words]);
    }
}
