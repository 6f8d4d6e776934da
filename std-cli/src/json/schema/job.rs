//! The schema of a job.

use serde_json::{Value, json};

use super::types::{choice, filled_list, flag, list, object, or_bar, region, text, whole};
use crate::limits::{MAX_COPIES, MAX_LENGTH, MAX_PRICE, MAX_RATE, MAX_STOCK, MAX_STRIP_LIMITS};
use crate::model::{Axis, Direction, Edge, Named, Objective, Preference, Recuts, Units};

fn up_to(most: u64) -> Value {
    json!({"type": "number", "minimum": 0, "maximum": most})
}

fn side() -> Value {
    json!({"type": "number", "exclusiveMinimum": 0, "maximum": MAX_LENGTH})
}

fn by_edge(value: Value, meaning: &str) -> Value {
    object(
        0,
        Edge::ALL.map(|edge| (edge.name(), value.clone(), meaning)),
    )
}

pub(super) fn trims() -> Value {
    by_edge(up_to(MAX_LENGTH), "The unusable margin on this edge")
}

fn banding() -> Value {
    let band = object(
        0,
        [
            ("name", text(), "What the user calls it"),
            ("thickness", up_to(MAX_LENGTH), "What it adds to the part"),
        ],
    );
    by_edge(band, "The band on this edge")
}

fn matched() -> Value {
    let parts =
        json!({"type": "array", "items": whole(0, MAX_COPIES), "minItems": 2, "uniqueItems": true});
    object(
        2,
        [
            ("parts", parts, "Indexes into the job's parts, in order"),
            ("along", choice::<Axis>(), "The axis that they lie along"),
        ],
    )
}

fn strips() -> Value {
    let limits = object(
        0,
        [
            (
                "min",
                up_to(MAX_LENGTH),
                "The least size of a piece that holds a part",
            ),
            ("max", side(), "The most"),
        ],
    );
    json!({"type": "array", "items": limits, "maxItems": MAX_STRIP_LIMITS})
}

fn prices() -> Value {
    let bands = json!({"type": "object", "additionalProperties": up_to(MAX_RATE)});
    object(
        0,
        [
            ("currency", text(), "Shown beside every amount"),
            ("cut", up_to(MAX_RATE), "Of each cut"),
            (
                "cut_length",
                up_to(MAX_RATE),
                "Of a metre of cuts, or a foot in inches",
            ),
            (
                "bands",
                bands,
                "Of a metre of each band, or a foot in inches",
            ),
        ],
    )
}

fn done(stock: Value) -> Value {
    let sheet = object(
        3,
        [
            (
                "number",
                whole(1, MAX_COPIES),
                "As its pages and labels have it",
            ),
            ("id", text(), "The start of the ids of its remnants"),
            ("stock", stock.clone(), "The row that it was taken from"),
            (
                "rack",
                text(),
                "The name of that row's list, or empty if it was the only list",
            ),
            ("remnants", list(stock), "What it left"),
        ],
    );
    let copies = object(
        2,
        [
            (
                "part",
                whole(0, MAX_COPIES),
                "The index into the job's parts",
            ),
            (
                "quantity",
                whole(0, MAX_COPIES),
                "The sound copies that are cut",
            ),
        ],
    );
    object(
        2,
        [
            ("sheets", list(sheet), "In the order of their numbers"),
            (
                "parts",
                list(copies),
                "The copies that the job's quantities leave out",
            ),
        ],
    )
}

pub(super) fn job() -> Value {
    let part = object(
        2,
        [
            ("width", side(), "The size along x"),
            ("height", side(), "The size along y"),
            ("name", text(), "What the user calls it"),
            ("id", text(), "The user's own code for it"),
            ("group", text(), "The cabinet or order that it belongs to"),
            ("note", text(), "Any other text for its label"),
            (
                "sequence",
                text(),
                "Parts with the same text come off in the order listed",
            ),
            (
                "quantity",
                whole(0, MAX_COPIES),
                "Copies to cut, or the most in a knapsack; default 1",
            ),
            (
                "min_quantity",
                whole(0, MAX_COPIES),
                "Copies that a knapsack must hold",
            ),
            (
                "value",
                up_to(MAX_PRICE),
                "The worth of a copy in a knapsack; default its area",
            ),
            (
                "rotation",
                flag(),
                "Whether it may turn; default the job's rule",
            ),
            (
                "material",
                text(),
                "Parts share a sheet only if this is equal",
            ),
            (
                "thickness",
                side(),
                "Parts share a sheet only if this is equal too",
            ),
            (
                "banding",
                banding(),
                "The banded edges, as it lies unturned",
            ),
            (
                "oversize",
                up_to(MAX_LENGTH),
                "How much of each size is milled off later",
            ),
        ],
    );
    let stock = object(
        1,
        [
            ("width", side(), "The size along x"),
            ("height", side(), "The size along y; a roll has none"),
            ("name", text(), "What the user calls it"),
            ("id", text(), "What it is found by on the rack"),
            (
                "quantity",
                whole(0, u32::MAX),
                "Sheets at hand; default no limit for bins, else 1",
            ),
            (
                "cost",
                up_to(MAX_PRICE),
                "The price of a sheet or bar, or of a metre or yard of roll; default its area, or a bar's length",
            ),
            (
                "material",
                text(),
                "The one material that it takes; default any",
            ),
            ("thickness", side(), "It takes no part that states another"),
            (
                "defects",
                list(region(|| up_to(MAX_LENGTH), side)),
                "What no part may cover",
            ),
            (
                "trim",
                up_to(MAX_LENGTH),
                "Its own margin on each edge; default the job's",
            ),
            ("trims", trims(), "Its own margin on single edges"),
        ],
    );
    let part = or_bar(
        part,
        side(),
        "For a part of a bar, in place of width and height",
    );
    let stock = or_bar(stock, side(), "For a bar, in place of width and height");
    object(
        2,
        [
            (
                "stock",
                filled_list(stock.clone(), MAX_STOCK),
                "What the parts are cut from",
            ),
            (
                "parts",
                filled_list(part, MAX_COPIES as usize),
                "What to cut",
            ),
            ("name", text(), "What the user calls the job"),
            (
                "objective",
                choice::<Objective>(),
                "Default strip for a roll, else bins",
            ),
            (
                "units",
                choice::<Units>(),
                "The unit of every length; default mm",
            ),
            ("kerf", up_to(MAX_LENGTH), "The least gap between two parts"),
            (
                "trim",
                up_to(MAX_LENGTH),
                "The unusable margin on each edge",
            ),
            (
                "defect_margin",
                up_to(MAX_LENGTH),
                "The least gap between a part and a defect",
            ),
            ("rotation", flag(), "Whether parts may turn; default true"),
            (
                "guillotine",
                flag(),
                "Whether every cut runs from edge to edge",
            ),
            (
                "stages",
                json!({"anyOf": [whole(2, u32::MAX), {"const": "any"}]}),
                "The most rounds of parallel cuts; implies guillotine",
            ),
            ("trims", trims(), "The margin on single edges; default trim"),
            (
                "first_cut",
                json!({"anyOf": [choice::<Direction>(), {"const": "either"}]}),
                "The way that stage 1 runs; implies 3 stages unless given",
            ),
            (
                "glass",
                flag(),
                "Whether the rules that are left out are those of a glass cutting table",
            ),
            (
                "min_waste",
                up_to(MAX_LENGTH),
                "No piece of waste is narrower than this",
            ),
            (
                "strips",
                strips(),
                "The sizes across the cuts of stage 1, 2 and so on",
            ),
            (
                "cut_through_defects",
                flag(),
                "Whether a cut may cross a defect; default true",
            ),
            (
                "recuts",
                choice::<Recuts>(),
                "What a piece may get after the last stage; default trim",
            ),
            (
                "pile",
                flag(),
                "Whether sheets are taken in the order listed, and the last is charged in part",
            ),
            (
                "prefer",
                choice::<Preference>(),
                "What decides among plans of equal cost; default balance",
            ),
            (
                "matches",
                list(matched()),
                "Parts that are cut in order from one piece",
            ),
            ("prices", prices(), "What banding and cutting cost"),
            (
                "done",
                done(stock),
                "What earlier plans have cut; `solve --from` writes it",
            ),
        ],
    )
}
