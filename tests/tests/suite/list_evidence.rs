//! What the cells of a list show, where its header does not.

use offcut::{CutList, Edge, ListOptions, Part, Units};
use offcut_tests::dice::Dice;
use serde_json::json;

use crate::command::{Folder, parts_read};

#[track_caller]
fn read(text: &str, columns: &[&str]) -> CutList {
    let mut options = ListOptions::default();
    options.column = columns.iter().map(|&flag| flag.into()).collect();
    CutList::read(text.as_bytes(), None, &options).unwrap_or_else(|error| panic!("{error}: {text}"))
}

/// As `2 of 700x300 Oak 18 mm, fixed`.
fn described(list: &CutList) -> Vec<String> {
    let describe = |part: &Part| {
        let [width, height] = [part.width, part.height].map(|size| size.normalize());
        let material = (part.material.as_ref()).map_or(String::new(), |name| format!(" {name}"));
        let grain = part
            .rotation
            .filter(|turns| !turns)
            .map_or("", |_| ", fixed");
        format!("{} of {width}x{height}{material}{grain}", part.quantity)
    };
    list.parts.iter().map(describe).collect()
}

#[track_caller]
fn gives(text: &str, parts: &[&str]) -> CutList {
    let list = read(text, &[]);
    assert_eq!(described(&list), parts, "{text}");
    list
}

#[track_caller]
fn warns(list: &CutList, words: &str) {
    let warnings = &list.warnings;
    assert!(warnings.iter().any(|it| it.contains(words)), "{warnings:?}");
}

#[test]
fn a_part_is_the_same_along_whichever_axis_its_thickness_lies() {
    let mut dice = Dice::new(24);
    let headers = [
        "Length,Width,Height",
        "Length,Width,Thickness",
        "Width,Height,Depth",
        "X,Y,Z",
        "Size X (mm),Size Y (mm),Size Z (mm)",
        "LenX,LenY,LenZ",
    ];
    for header in headers.repeat(10) {
        let (mut text, mut wanted) = (format!("Qty,{header}\n"), Vec::new());
        for _ in 0..1 + dice.below(6) {
            let mut sizes = vec![61 + dice.below(2340), 61 + dice.below(1140)];
            let thickness = 3 + dice.below(36);
            wanted.push(format!("2 of {}x{} {thickness} mm", sizes[0], sizes[1]));
            sizes.insert(dice.below(3), thickness);
            text += &format!("2,{},{},{}\n", sizes[0], sizes[1], sizes[2]);
        }
        assert_eq!(described(&read(&text, &[])), wanted, "{text}");
    }
}

#[test]
fn a_narrow_strip_keeps_its_thickness() {
    let header = "Length,Width,Thickness,Qty";
    let text = format!("{header}\n700,300,18,1\n700,3,18,1");
    let list = gives(&text, &["1 of 700x300 18 mm", "1 of 700x3 18 mm"]);
    assert_eq!(list.warnings, [""; 0]);
    let text = format!("{header}\n700,20,30,1");
    warns(&gives(&text, &["1 of 700x20 30 mm"]), "more than a side");
    let given = read(&format!("{header}\n19,2231,613,1"), &["thickness=3"]);
    assert_eq!(described(&given), ["1 of 19x2231 613 mm"]);
    warns(&given, "--column height=3");
}

#[test]
fn sizes_are_found_under_titles_that_do_not_say_which_is_which() {
    for (header, row) in [
        ("Size 1,Size 2", "700,300"),
        ("Maß A,Maß B", "700,300"),
        ("Width / Length,Depth / Height", "700,300"),
        ("Length,Depth", "700,300"),
        ("Length,2D width,Width", "700,,300"),
        ("Length,Cut length,Width", "700,,300"),
        ("Length,Width", "700 mm (27.5\"),300 (11 3/4 in)"),
        ("Size", "70 x 30 cm (27.56 x 11.81 in)"),
    ] {
        gives(&format!("{header}\n{row}"), &["1 of 700x300"]);
    }
    let unlike = CutList::read(
        b"Length,Width\n15in (500 mm),9in",
        None,
        &Default::default(),
    );
    assert!(unlike.unwrap_err().to_string().contains("two lengths"));
}

#[test]
fn the_title_of_a_size_may_give_the_grain() {
    for (header, part) in [
        ("Length (with grain),Width", "1 of 700x300, fixed"),
        ("Length,Width (across grain)", "1 of 700x300, fixed"),
        ("Length,Width (along grain)", "1 of 300x700, fixed"),
        ("Länge (Faserrichtung),Breite", "1 of 700x300, fixed"),
        ("Length (no grain),Width", "1 of 700x300"),
    ] {
        gives(&format!("{header}\n700,300"), &[part]);
    }
}

#[test]
fn a_column_that_its_cells_explain_is_read_with_a_warning_that_its_flags_settle() {
    for (title, cells, field, parts) in [
        (
            "Decor",
            ["red", "red", "tan"],
            "material",
            ["1 of 700x300 red", "1 of 500x200 tan"],
        ),
        (
            "Steel type",
            ["S1", "S2", "S3"],
            "material",
            ["1 of 700x300 S1", "1 of 500x200 S3"],
        ),
        (
            "Kuvio",
            ["length", "none", "width"],
            "grain",
            ["1 of 700x300, fixed", "1 of 200x500, fixed"],
        ),
        (
            "Qnt",
            ["4", "6", "8"],
            "quantity",
            ["4 of 700x300", "8 of 500x200"],
        ),
        (
            "Kpl",
            ["2", "1", "6"],
            "quantity",
            ["2 of 700x300", "6 of 500x200"],
        ),
    ] {
        let [first, second, third] = cells;
        let text =
            format!("Length,Width,{title}\n700,300,{first}\n90,90,{second}\n500,200,{third}");
        let list = read(&text, &[]);
        assert_eq!([&described(&list)[0], &described(&list)[2]], parts);
        let flag = format!("{field}={}", title.replace(' ', "-"));
        warns(&list, &format!("--column {flag} confirms"));
        let confirmed = read(&text, &[&flag]);
        let declined = read(&text, &[&format!("{field}=")]);
        assert_eq!(confirmed.parts, list.parts);
        assert_eq!(described(&declined)[2], "1 of 500x200");
        let warnings = [confirmed.warnings, declined.warnings].concat();
        assert!(
            !warnings.iter().any(|it| it.contains(&flag)),
            "{warnings:?}"
        );
    }
}

#[test]
fn a_column_that_may_be_something_else_is_not_read() {
    for (title, cells, is_warned_of) in [
        ("Colour", ["#f00", "#f00", "#0f0"], true),
        ("Väri", ["red", "red", "tan"], true),
        ("Hylly", ["1", "1", "2"], true),
        (
            "Notes",
            ["glue to the oak rail", "ply edge shows", ""],
            false,
        ),
        ("Level", ["1", "2", "2"], true),
        ("Cabinet", ["base", "base", "wall"], false),
    ] {
        let [first, second, third] = cells;
        let text =
            format!("Length,Width,{title}\n700,300,{first}\n90,90,{second}\n500,200,{third}");
        let list = gives(&text, &["1 of 700x300", "1 of 90x90", "1 of 500x200"]);
        let is_named = list.warnings.iter().any(|it| it.contains(title));
        assert_eq!(is_named, is_warned_of, "{title}");
    }
}

#[test]
fn a_colour_that_the_stock_has_too_is_part_of_the_material_and_of_the_rack() {
    let folder = Folder::new();
    let rack = "Colour,Material,Length,Width,Qty,Cost\nred,MDF,900,600,2,9\ntan,MDF,900,600,2,1\n";
    (folder.write("rack.csv", rack))
        .write("a.csv", "Material,Colour,Length,Width\nMDF,red,400,600");
    let run = folder.solve("a.csv --stock rack.csv -o plan.json");
    assert_eq!(run.exits(0).plan()["value"], 9);
    folder.run("restock plan.json --rack rack.csv").exits(0);
    assert!(folder.read("rack.csv").contains("red,MDF,900,600,1,9"));
    assert_eq!(
        folder.solve("a.csv --stock rack.csv").exits(0).plan()["value"],
        0
    );
}

#[test]
fn the_spelling_and_the_place_of_a_thickness_make_no_other_material() {
    let names = [
        "18 mm Oak",
        "18mm oak",
        "Oak 18 MM",
        "1.8 cm  oak",
        "19 mm oak",
    ];
    let rows = names.map(|name| format!("700,300,{name}\n")).concat();
    let parts = read(&format!("Length,Width,Material\n{rows}"), &[]).parts;
    let is_first = parts.iter().map(|part| part.material == parts[0].material);
    assert!(is_first.eq([true, true, true, true, false]));
}

#[test]
fn a_set_of_band_columns_is_read_whole_or_not_at_all() {
    let bands = |titles: &str, cells: &str| {
        let list = read(
            &format!("Largo;Ancho;Cant;{titles}\n700;300;1;{cells}"),
            &[],
        );
        (
            Vec::from_iter(list.parts[0].banding.keys().copied()),
            list.warnings.len(),
        )
    };
    for titles in ["L1;L2;A1;A2", "Canto L1;Canto L2;Canto A1;Canto A2"] {
        let (mut edges, warnings) = bands(titles, "1;0;0;1");
        edges.retain(|edge| ![Edge::Bottom, Edge::Right].contains(edge));
        assert_eq!(
            (edges, bands(titles, "1;0;0;1").0.len(), warnings),
            (vec![], 2, 0)
        );
    }
    assert_eq!(bands("L1;L2;W1;W2", "1;1;22;1"), (vec![], 1));
}

#[test]
fn assemblies_are_not_cut_and_multiply_their_rows() {
    let rows = [
        "2,,",
        "1,700,300",
        "3,900,900",
        "2,500,200",
        "1,400,100",
        "5,90,90",
    ];
    let wanted = [
        "2 of 700x300",
        "12 of 500x200",
        "2 of 400x100",
        "5 of 90x90",
    ];
    let text = |title: &str, levels: [&str; 6]| {
        let rows = levels
            .iter()
            .zip(rows)
            .map(|(level, row)| format!("{level},{row}\n"));
        format!("{title},Qty,Length,Width\n{}", rows.collect::<String>())
    };
    let outline = text("Pos", ["1", "1.1", "1.2", "1.2.1", "1.3", "11"]);
    warns(&gives(&outline, &wanted), "skipped 2 rows (an assembly");
    assert_eq!(read(&outline, &["level="]).parts.len(), 5);
    let with_commas = outline
        .replace(',', ";")
        .replace("1.1", "1,1")
        .replace("1.2;", "1,2;");
    gives(&with_commas, &wanted);
    let depths = text("Level", ["1", "2", "2", "3", "2", "1"]);
    assert_eq!(described(&read(&depths, &["level=1"])), wanted);
    gives(&depths.replace("900,900", ","), &wanted);
    let totals = read(&outline.replace("Qty", "Total qty"), &[]);
    assert_eq!(described(&totals)[1], "2 of 500x200");
    gives(
        "Kg,Length,Width\n2,700,300\n2.5,90,90",
        &["1 of 700x300", "1 of 90x90"],
    );
}

#[test]
fn rows_that_are_no_parts_are_skipped_and_named() {
    for row in [
        "//old,640,375",
        "# old,640,375",
        "#old,640,375",
        "old,0,0.0",
    ] {
        let text = format!("Name,Length,Width\n#1,700,300\n{row}\nb,90,90\nc,90,90");
        warns(
            &gives(&text, &["1 of 700x300", "1 of 90x90", "1 of 90x90"]),
            "old",
        );
    }
    gives(
        "Name,Length,Width,Qty\n1,2,3,4\na,700,300,1",
        &["1 of 700x300"],
    );
    let form = "Tilaus\nOsa;Mitta;Mitta\n;pitkin;poikki\n;(mm);(mm)\nSivu;700;300";
    assert_eq!(
        described(&read(form, &["length=2", "width=3"])),
        ["1 of 700x300"]
    );
}

#[test]
fn headings_give_materials_without_their_remarks_and_other_tables_are_left() {
    let table =
        |heading: &str| format!("\n## {heading}\n\n|qty|length|width|\n|-|-|-|\n|1|700|300|\n");
    let text = [
        table("18 mm birch (the tall carcass) — buy 1, or 2 if it is warped"),
        "\nRip it before the oak is cut, as the\nplan shows.\n".into(),
        table("MDF (2 sheets)"),
        table("Corian"),
        "\n|board|cut|left|\n|-|-|-|\n|#1|one rail|35|\n".into(),
    ];
    let parts = [
        "1 of 700x300 18 mm birch",
        "1 of 700x300 MDF",
        "1 of 700x300 Corian",
    ];
    warns(&gives(&text.concat(), &parts), "skipped this table");
}

#[test]
fn a_row_is_stock_if_a_column_says_so_and_its_size_agrees() {
    let solve = |title: &str, marks: [&str; 2], flags: &str| {
        let [part, sheet] = marks;
        let text = format!("length,width,qty,{title}\n30,20,1,{part}\n96,48,1,{sheet}");
        let run = Folder::new()
            .write("a.csv", text)
            .solve(&format!("a.csv --units in {flags}"));
        parts_read(&run.exits(0).plan()).as_array().unwrap().len()
    };
    assert_eq!(solve("kind", ["part", "sheet"], ""), 1);
    assert_eq!(solve("is stock", ["no", "yes"], "--sheet 96x48"), 2);
    assert_eq!(solve("role", ["piece", "stock"], ""), 1);
    assert_eq!(
        solve("kind", ["part", "stock"], "--sheet 96x48 --column type="),
        2
    );
    assert_eq!(solve("kind", ["stock", "order"], "--sheet 96x48"), 2);
    assert_eq!(solve("source", ["order", "stock"], "--sheet 96x48"), 2);
}

#[test]
fn parts_that_are_all_tiny_draw_a_warning_whose_flags_settle_it() {
    let folder = Folder::new();
    folder.write("a.csv", "length,width,qty\n72,56,2\n120,30,1");
    folder
        .solve("a.csv --sheet 2800x2100")
        .says(&["--units cm", "2800x2100mm"]);
    let plan = folder
        .solve("a.csv --units cm --sheet 2800x2100mm")
        .exits(0)
        .plan();
    assert_eq!(
        (&plan["job"]["stock"][0]["width"], plan.get("warnings")),
        (&json!(280), None)
    );
    assert!(
        !folder
            .solve("a.csv --sheet 2800x2100 --units mm")
            .errors
            .contains("warning")
    );
    let list = CutList::read(
        b"length,width\n15\" (381 mm),2in",
        Some(Units::Inches),
        &Default::default(),
    );
    assert_eq!(described(&list.unwrap()), ["1 of 15x2"]);
}

#[test]
fn a_first_table_with_less_certain_sizes_is_not_lost_to_a_later_one() {
    let text = "Part,Qty,Width / Length,Depth / Height,Node B\na,2,700,300,n7\n\nPart,Qty,Width,Height\nb,1,90,90";
    gives(text, &["2 of 700x300", "1 of 90x90"]);
}

#[test]
fn the_commas_of_a_remark_are_no_decimal_marks() {
    let text = "|qty|length|width|\n|-|-|-|\n|1|30|1.125|\n\nRip at 23, then at 47.\nUse 2, or 3";
    gives(text, &["1 of 30x1.125"]);
}

#[test]
fn a_decor_is_part_of_the_material_where_it_divides_one() {
    let text = "Length,Width,Material,Decor\n700,300,MFC,H1\n90,90,MFC,W9";
    let list = gives(text, &["1 of 700x300 MFC H1", "1 of 90x90 MFC W9"]);
    warns(&list, "--column material=Material leaves it out");
    gives(
        &text.replace("MFC,W9", "Ply,W9"),
        &["1 of 700x300 MFC", "1 of 90x90 Ply"],
    );
}

#[test]
fn stock_that_has_its_material_only_as_a_name_draws_a_warning() {
    let folder = Folder::new();
    folder.write("a.csv", "Length,Width,Board code\n700,300,A1");
    folder.write("b.csv", "Code,Length,Width\nA1,2440,1220\nB2,2440,1220");
    folder
        .solve("a.csv --stock b.csv")
        .says(&["b.csv: line 2: `A1`", "takes any material"]);
    folder.write("c.csv", "Length,Width,Is stock\n700,300,no\n2440,1220,yes");
    assert_eq!(folder.solve("c.csv").exits(0).plan()["value"], 2440 * 1220);
}
