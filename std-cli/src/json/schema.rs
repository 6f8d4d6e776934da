//! JSON Schemas of the job and the plan.

use serde_json::{Value, json};

use super::FORMATS;
use crate::limits::{MAX_COPIES, MAX_LENGTH, MAX_PRICE, MAX_STOCK};
use crate::model::{Axis, Direction, Edge, Named, Objective, Preference, Status, Units};

pub(crate) fn job_schema() -> String {
    document("offcut job", job())
}

pub(crate) fn plan_schema() -> String {
    document("offcut plan", plan())
}

fn document(title: &str, mut schema: Value) -> String {
    schema["$schema"] = "https://json-schema.org/draft/2020-12/schema".into();
    schema["title"] = title.into();
    schema["properties"]["$schema"] = text();
    format!("{schema:#}\n")
}

/// Each field is its name, its schema and what it means. The first `required` must be present.
fn object<const N: usize>(required: usize, fields: [(&str, Value, &str); N]) -> Value {
    let names: Vec<_> = fields[..required].iter().map(|field| field.0).collect();
    let describe = |(name, mut schema, meaning): (&str, Value, &str)| {
        schema["description"] = meaning.into();
        (name.to_owned(), schema)
    };
    let properties: serde_json::Map<_, _> = fields.into_iter().map(describe).collect();
    json!({"type": "object", "properties": properties, "required": names, "additionalProperties": false})
}

fn list(items: Value) -> Value {
    json!({"type": "array", "items": items})
}

fn filled_list(items: Value, most: usize) -> Value {
    json!({"type": "array", "items": items, "minItems": 1, "maxItems": most})
}

fn choice<T: Named>() -> Value {
    json!({"enum": T::NAMES.iter().map(|entry| entry.1).collect::<Vec<_>>()})
}

fn text() -> Value {
    json!({"type": "string"})
}

fn flag() -> Value {
    json!({"type": "boolean"})
}

fn number() -> Value {
    json!({"type": "number"})
}

fn whole(least: u32, most: impl Into<u64>) -> Value {
    json!({"type": "integer", "minimum": least, "maximum": most.into()})
}

fn up_to(most: u64) -> Value {
    json!({"type": "number", "minimum": 0, "maximum": most})
}

fn side() -> Value {
    json!({"type": "number", "exclusiveMinimum": 0, "maximum": MAX_LENGTH})
}

fn region(offset: fn() -> Value, side: fn() -> Value) -> Value {
    object(
        4,
        [
            ("x", offset(), "The left edge"),
            ("y", offset(), "The bottom edge"),
            ("width", side(), "The size along x"),
            ("height", side(), "The size along y"),
        ],
    )
}

fn by_edge(value: Value, meaning: &str) -> Value {
    object(
        0,
        Edge::ALL.map(|edge| (edge.name(), value.clone(), meaning)),
    )
}

fn trims() -> Value {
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

fn job() -> Value {
    let part = object(
        2,
        [
            ("width", side(), "The size along x, with the grain"),
            ("height", side(), "The size along y"),
            ("name", text(), "What the user calls it"),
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
            (
                "quantity",
                whole(0, u32::MAX),
                "Sheets at hand; default no limit for bins, else 1",
            ),
            (
                "cost",
                up_to(MAX_PRICE),
                "The price of a sheet, or of a metre or yard of roll; default its area",
            ),
            (
                "material",
                text(),
                "The one material that it takes; default any",
            ),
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
    object(
        2,
        [
            (
                "stock",
                filled_list(stock, MAX_STOCK),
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
            ("rotation", flag(), "Whether parts may turn; default true"),
            (
                "guillotine",
                flag(),
                "Whether every cut runs from edge to edge",
            ),
            (
                "stages",
                whole(2, u32::MAX),
                "The most rounds of parallel cuts; implies guillotine",
            ),
            ("trims", trims(), "The margin on single edges; default trim"),
            (
                "first_cut",
                choice::<Direction>(),
                "The way that stage 1 runs; implies 3 stages unless given",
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
        ],
    )
}

fn plan() -> Value {
    let index = || whole(0, MAX_COPIES);
    let placement = object(
        3,
        [
            ("part", index(), "The index into the job's parts"),
            ("x", number(), "The left edge"),
            ("y", number(), "The bottom edge"),
            ("rotated", flag(), "Whether it is turned by 90 degrees"),
        ],
    );
    let cut = object(
        5,
        [
            (
                "stage",
                whole(0, u32::MAX),
                "The round of parallel cuts; 0 takes off the trim",
            ),
            ("direction", choice::<Direction>(), "The way that it runs"),
            ("position", number(), "The lower or left side of the kerf"),
            ("from", number(), "Where it starts"),
            ("to", number(), "Where it ends"),
        ],
    );
    let totals = || {
        object(
            2,
            [
                (
                    "count",
                    whole(0, u32::MAX),
                    "The cuts, with those of stage 0",
                ),
                ("length", number(), "Their length"),
            ],
        )
    };
    let sheet = object(
        2,
        [
            ("stock", index(), "The index into the job's stock"),
            (
                "placements",
                filled_list(placement, MAX_COPIES as usize),
                "The parts on it",
            ),
            (
                "cuts",
                list(cut),
                "The saw cuts of a guillotine job, in order",
            ),
            (
                "remnants",
                list(region(number, number)),
                "Pieces left over, the largest first",
            ),
            ("cut_totals", totals(), "Of this sheet's cuts"),
        ],
    );
    let unplaced = object(
        3,
        [
            ("part", index(), "The index into the job's parts"),
            ("quantity", index(), "How many copies"),
            ("reason", text(), "Why"),
        ],
    );
    let search = object(
        3,
        [
            ("algorithm", text(), "Its name"),
            ("seed", whole(0, u64::MAX), "The seed of its random choices"),
            (
                "evaluations",
                whole(0, u64::MAX),
                "The layouts that it tried",
            ),
        ],
    );
    object(
        8,
        [
            (
                "format",
                json!({"enum": FORMATS}),
                "The version of this format; 2 where the value is the cost or area of rolls",
            ),
            (
                "status",
                choice::<Status>(),
                "Whether it is complete, and proven best",
            ),
            (
                "value",
                number(),
                "The cost, the length of roll or the value cut",
            ),
            ("bound", number(), "No complete plan has a better value"),
            ("sheets", list(sheet), "One for each physical sheet"),
            ("unplaced", list(unplaced), "Every copy that is not cut"),
            ("search", search, "How it was found"),
            ("job", job(), "The job as it was understood"),
            ("cut_totals", totals(), "Of the cuts on all sheets"),
        ],
    )
}
