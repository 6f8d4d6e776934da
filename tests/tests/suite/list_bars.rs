//! Lists of lengths, and lists that have lumber beside their sheets.

use offcut::{CutList, ListOptions, Stock};
use serde_json::{Value, json};

use crate::command::{Folder, list};

const MIXED: &str = "Name,Length,Width,Thickness,Qty,Material\nSide,700,500,18,1,Ply\nRail,795,45,20,3,Oak\nLeg,400,45,45,2,Oak\n";

/// The length, or 0 for a sheet's, and the material of each of a job's rows.
fn lengths(plan: &Value, rows: &str) -> Value {
    let row = |row: &Value| json!([row.get("length").unwrap_or(&json!(0)), row["material"]]);
    list(&plan["job"][rows]).iter().map(row).collect()
}

#[test]
fn a_section_is_part_of_the_material_wherever_the_list_has_it() {
    for (titles, rows, materials) in [
        ("Section", ["2x4", "4 X 2", "4x4"], ["2x4", "4x4"]),
        ("Size", ["2x4", "2\"x4\"", "4x4"], ["2x4", "4x4"]),
        ("Name", ["2x4 rail", "leg, 2x4", "4x4 post"], ["2x4", "4x4"]),
        (
            "Name",
            ["Tube 40x40", "tube 40 x 40", "Angle 40x40"],
            ["Tube 40x40", "Angle 40x40"],
        ),
        ("Putki", ["Ø25×2", "Ø25×2", "Ø25×3"], ["Ø25×2", "Ø25×3"]),
        (
            "Material;Profile",
            ["Oak;Ogee", "oak;ogee", "Oak;Cove"],
            ["Oak Ogee", "Oak Cove"],
        ),
        (
            "Material;Thickness",
            ["RHS 40x40;2", "RHS 40x40;2", "RHS 40x40;3"],
            ["RHS 40x40 2 mm", "RHS 40x40 3 mm"],
        ),
        (
            "Section;Bar length",
            ["2x4;2400", "2x4;2400", "4x4;2400"],
            ["2x4", "4x4"],
        ),
        (
            "Width;Thickness",
            ["45;20", "20;45", "45;45"],
            ["20x45", "45x45"],
        ),
    ] {
        let rows = rows.map(|row| format!("900;1;{row}\n")).concat();
        let folder = Folder::new();
        folder.write("a.csv", format!("Length;Qty;{titles}\n{rows}"));
        let plan = folder.solve("a.csv --bar 2400").exits(0).plan();
        let [first, second] = materials;
        let wanted = json!([[900, first], [900, first], [900, second]]);
        assert_eq!(
            (lengths(&plan, "parts"), list(&plan["sheets"]).len()),
            (wanted, 2)
        );
    }
}

#[test]
fn a_part_is_cut_from_a_bar_if_its_material_has_no_other_stock() {
    let wanted = json!([[0, "Ply 18 mm"], [795, "Oak 20x45"], [400, "Oak 45x45"]]);
    for (stock, flags) in [
        (
            "Material,Length,Width,Cost\nPly,2440,1220,50\noak 45 x 20,2400,,9\n45x45 Oak,2400,,12",
            "",
        ),
        (
            "Material,Section,Length,Price per m\nOak,20x45,2400,3.75\nOak,45x45,2400,5",
            "--sheet 2440x1220::50",
        ),
        (
            "Type,Material,Length,Width,Thickness,Cost\nLumber,Oak,2400,45,20,9\nLumber,Oak,2400,45,45,12\nSheet,Ply,2440,1220,18,50",
            "",
        ),
        (
            "material,width,height,length,cost\nPly,2440,1220,,50\n20x45,,,2400,9\n45x45,,,2400,12",
            "",
        ),
    ] {
        let folder = Folder::new();
        folder.write("a.csv", MIXED).write("stock.csv", stock);
        let plan = folder
            .solve(&format!("a.csv --stock stock.csv {flags}"))
            .exits(0)
            .plan();
        assert_eq!(
            (lengths(&plan, "parts"), &plan["value"]),
            (wanted.clone(), &json!(71)),
            "{stock}"
        );
    }
    let folder = Folder::new();
    (folder.write("a.csv", MIXED)).write("stock.csv", "Material,Length\nOak,2400");
    let run = folder.solve("a.csv --stock stock.csv --sheet 2440x1220");
    run.exits(2)
        .says(&["stock.csv: line 2", "`Oak 20x45` or `Oak 45x45`"]);
}

#[test]
fn lumber_is_skipped_with_advice_until_the_job_has_bars() {
    for text in [
        "Type,Length,Width,Thickness\nSheet goods,700,500,18\nLumber,795,45,20\nHardware,90,9,9",
        "Bounding box length,Bounding box width,Thickness,Length,Description\n700,500,18,,Side\n,,,795,20x45",
        "Name,Qty,Length,Width,Thickness\nSide,1,700,500,18\n\nName,Qty,Length,Section\nRail,1,795,20x45",
    ] {
        let folder = Folder::new();
        let run = folder.write("a.csv", text).solve("a.csv --sheet 2440x1220");
        let plan = run.exits(0).says(&["--bar LENGTH"]).plan();
        assert_eq!(lengths(&plan, "parts"), json!([[0, "18 mm"]]));
        let plan = folder
            .solve("a.csv --sheet 2440x1220 --bar 2400")
            .exits(0)
            .plan();
        assert_eq!(
            lengths(&plan, "parts"),
            json!([[0, "18 mm"], [795, "20x45"]])
        );
    }
}

#[test]
fn a_list_of_lengths_is_never_cut_from_sheets() {
    let (folder, text) = (Folder::new(), "Name,Length,Qty\nStud,2350,4");
    let run = folder.write("a.csv", text).solve("a.csv");
    let command = run
        .exits(2)
        .errors
        .lines()
        .find_map(|it| it.strip_prefix("  offcut "));
    let plan = folder.run(command.unwrap()).exits(0).plan();
    assert_eq!(lengths(&plan, "parts"), json!([[2350, null]]));
    folder
        .solve("a.csv --sheet 2440x1220")
        .exits(2)
        .says(&["--bar"]);

    let list = CutList::read(text.as_bytes(), None, &ListOptions::default()).unwrap();
    assert!(
        list.clone()
            .into_job(vec![Stock::sheet(2440, 1220)])
            .is_err()
    );
    assert!(list.into_job(vec![Stock::bar(4800)]).unwrap().parts[0].is_bar());
}

#[test]
fn a_bar_along_any_axis_of_a_model_has_its_own_length() {
    let folder = Folder::new();
    folder.write(
        "a.csv",
        "Length,Width,Height\n20,45,800\n45,700,20\n600,20,45",
    );
    let plan = folder.solve("a.csv --bar 2400").exits(0).plan();
    assert_eq!(
        lengths(&plan, "parts"),
        json!([[800, "20x45"], [700, "20x45"], [600, "20x45"]])
    );
}

#[test]
fn the_remnant_of_a_bar_is_booked_on_any_rack_and_cut_next_time() {
    for (rack, units) in [
        ("Material,Section,Length,Qty,Cost\nOak,2x4,96,3,9\n", "in"),
        (
            "Material,Length,Width,Qty,Cost\nOak 2x4,96,,3,9\nPly,96,48,1,50\n",
            "in",
        ),
        (
            "material,width,height,quantity,cost,bar_length\nOak 2x4,,,3,9,96\n",
            "cm",
        ),
    ] {
        let folder = Folder::new();
        folder.write("a.csv", "Material,Size,Length,Qty\nOak,2x4,30,1");
        let solve = format!("a.csv --stock rack.csv --units {units} -o plan.json");
        let plan = folder.write("rack.csv", rack).solve(&solve).exits(0).plan();
        assert_eq!(plan["value"], 9);
        folder.run("restock plan.json --rack rack.csv").exits(0);
        assert!(folder.read("rack.csv").contains(",2,9"));
        let plan = folder.solve(&solve).exits(0).plan();
        assert_eq!(plan["value"], 0);
        assert!(list(&lengths(&plan, "stock")).contains(&json!([66, "Oak 2x4"])));
    }
}

#[test]
fn a_list_of_lengths_that_may_have_widths_draws_a_warning() {
    let folder = Folder::new();
    folder.write("a.csv", "Length,Leveys,Qty\n700,400,2");
    folder
        .solve("a.csv --sheet 2440x1220 --bar 2400")
        .says(&["--column width=Leveys"]);
}
