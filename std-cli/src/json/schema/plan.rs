//! The schema of a plan.

use serde_json::{Value, json};

use super::job::{job, trims};
use super::types::{choice, filled_list, flag, list, object, or_bar, region, text, whole};
use crate::json::FORMATS;
use crate::limits::MAX_COPIES;
use crate::model::{Direction, Status};

fn number() -> Value {
    json!({"type": "number"})
}

fn totals() -> Value {
    let count = || whole(0, u32::MAX);
    let cost = || ("cost", number(), "Left out if a price is missing");
    let stock = object(
        2,
        [
            ("stock", count(), "The index into the job's stock"),
            ("count", count(), "The sheets or lengths of it"),
            cost(),
        ],
    );
    let band = object(
        2,
        [
            ("edges", count(), "The edges that it covers"),
            ("length", number(), "Their finished length"),
            ("name", text(), "What the user calls it"),
            ("thickness", number(), "What it adds to a part"),
            cost(),
        ],
    );
    let cutting = object(
        3,
        [
            ("count", count(), "The saw's cuts, or else the parts"),
            ("length", number(), "Their length"),
            ("cost", number(), "At the job's prices"),
        ],
    );
    let group = object(
        1,
        [
            ("parts", count(), "Its copies that are cut"),
            ("group", text(), "Left out for the parts without one"),
            cost(),
        ],
    );
    object(
        6,
        [
            ("sheets", count(), "The sheets or lengths of roll"),
            ("parts", count(), "The copies that are cut"),
            (
                "utilisation",
                number(),
                "The share of the sheets' area that is parts, from 0 to 1",
            ),
            ("stock", list(stock), "Each row that is used"),
            ("banding", list(band), "Each band that is used"),
            ("groups", list(group), "Each group's share of the cost"),
            ("cutting", cutting, "Left out if cutting has no price"),
            ("currency", text(), "That of the job's prices"),
            cost(),
        ],
    )
}

fn rack() -> Value {
    object(
        1,
        [
            (
                "stock",
                list(whole(0, MAX_COPIES)),
                "Its rows, as indexes into the job's stock",
            ),
            ("name", text(), "Its file, if the job had several lists"),
        ],
    )
}

pub(super) fn plan() -> Value {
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
    let cut_totals = || {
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
    let meaning = "For the remnant of a bar, in place of y, width and height";
    let mut remnant = or_bar(region(number, number), number(), meaning);
    remnant["properties"]["trims"] = trims();
    remnant["properties"]["defects"] = list(region(number, number));
    let skipped = object(
        3,
        [
            ("line", whole(0, u32::MAX), "Its line in the file"),
            ("reason", text(), "Why"),
            ("cells", text(), "The start of its cells"),
        ],
    );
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
                "The saw cuts of a guillotine job or of a bar, in order",
            ),
            (
                "remnants",
                list(remnant),
                "The pieces that are left, the largest first, each with its own trims and defects",
            ),
            ("cut_totals", cut_totals(), "Of this sheet's cuts"),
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
            (
                "parameters",
                json!({"type": "object", "additionalProperties": text()}),
                "Each parameter that was set, as `--param` takes it",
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
            ("cut_totals", cut_totals(), "Of the cuts on all sheets"),
            ("id", text(), "What tells it from other plans on a rack"),
            (
                "totals",
                totals(),
                "What to buy and what it costs; worked out anew when the plan is read",
            ),
            (
                "racks",
                list(rack()),
                "The lists of stock that the job was read with",
            ),
            ("warnings", list(text()), "What was warned of"),
            (
                "skipped",
                list(skipped),
                "The rows of the cut list that are not in the job",
            ),
        ],
    )
}
