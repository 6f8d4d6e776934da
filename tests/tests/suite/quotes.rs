//! What a plan costs, in all and for each group.

use serde_json::json;

use crate::command::Folder;

const SHOP: &str = r#"
units = "mm"
stock = [{width = 1000, height = 600, cost = 50}]
[prices]
currency = "$"
cut = 0.5
cut_length = 1
bands = {abs = 1, "ABS 2 mm" = 2}
"#;
const LIST: &str = "Order,Length,Width,Qty,Edge Length 1\nA,500,200,1,ABS 2 mm\nB,500,200,2,ABS 1 mm\n,500,200,1,\n";

fn shop() -> Folder {
    let folder = Folder::new();
    folder.write("shop.toml", SHOP).write("list.csv", LIST);
    folder
}

#[test]
fn the_totals_price_the_stock_the_bands_and_the_cuts() {
    let folder = shop();
    let plan = folder
        .solve("list.csv --settings shop.toml -o a.json -o a.html")
        .plan();
    // With free cuts, each part is one cut of 1.4 m. A quarter of the sheet and the cutting is 14.40.
    let wanted = json!({
        "sheets": 1, "parts": 4, "utilisation": 0.666667, "cost": 59.6, "currency": "$",
        "stock": [{"stock": 0, "count": 1, "cost": 50}],
        "banding": [
            {"name": "ABS", "thickness": 2, "edges": 1, "length": 500, "cost": 1},
            {"name": "ABS", "thickness": 1, "edges": 2, "length": 1000, "cost": 1},
        ],
        "cutting": {"count": 4, "length": 5600, "cost": 7.6},
        "groups": [
            {"group": "A", "parts": 1, "cost": 15.4},
            {"group": "B", "parts": 2, "cost": 29.8},
            {"parts": 1, "cost": 14.4},
        ],
    });
    assert_eq!(plan["totals"], wanted);
    folder.run("export a.json -o b.html").exits(0);
    let page = folder.read("b.html");
    assert_eq!(page, folder.read("a.html"));
    for amount in ["$59.60", "$29.80", "$2.00 a metre", "$0.50 each"] {
        assert!(page.contains(amount), "{amount}");
    }
}

#[test]
fn a_missing_price_leaves_no_total_and_is_named() {
    let folder = shop();
    folder.write("shop.toml", SHOP.replace("abs = 1, ", ""));
    let totals = &folder
        .solve("list.csv --settings shop.toml -o a.json")
        .plan()["totals"];
    assert!(totals["cost"].is_null() && totals["groups"][0]["cost"].is_null());
    assert!(
        folder
            .run("check a.json")
            .out
            .contains("$58.60, and the bands that have no price")
    );
    folder.write("shop.toml", SHOP.replace("cut = 0.5", "cut = -1"));
    folder
        .solve("list.csv --settings shop.toml")
        .exits(2)
        .says(&["shop.toml: line 6, prices.cut: -1"]);
}

#[test]
fn a_price_by_the_metre_becomes_one_by_the_foot() {
    let folder = shop();
    folder.write(
        "list.csv",
        "Length,Width,Qty,Edge Length 1\n30,10,2,ABS 2 mm\n",
    );
    let plan = folder
        .solve("list.csv --settings shop.toml --units in")
        .plan();
    assert_eq!(plan["job"]["prices"]["bands"]["ABS 2 mm"], 0.6096);
    assert_eq!(plan["totals"]["banding"][0]["cost"], 3.05);
}
