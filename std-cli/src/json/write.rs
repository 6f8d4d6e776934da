//! Writes jobs and plans, with one placement, cut or part to a line.

use std::collections::BTreeMap;

use serde_json::Value;

use super::FORMATS;
use super::object::{Layout, Object, document};
use super::write_totals::totals;
use crate::model::{
    ANY_STAGES, Cut, CutTotals, Decimal, Done, Edge, Job, Match, Named, Part, Placement, Plan,
    Prices, Recuts, Region, RemnantSource, Sheet, Stock, Unplaced,
};
use crate::wording::put;

impl Plan {
    /// The plan as `offcut solve --json` prints it.
    pub fn to_json(&self) -> String {
        document(|object| plan(object, self))
    }
}

impl Job {
    /// The job in the format that [`Job::from_json`] reads.
    pub fn to_json(&self) -> String {
        document(|object| job(object, self))
    }
}

fn plan(object: &mut Object, plan: &Plan) {
    object.plain("format", FORMATS[usize::from(plan.format.prices_rolls)]);
    object.text("id", plan.id.as_deref());
    object.text("status", plan.status.name());
    object.number("value", plan.value);
    object.number("bound", plan.bound);
    let has_totals = plan.format.has_cut_totals;
    cut_totals(object, has_totals.then(|| plan.cut_totals()));
    if plan.format.has_totals && plan.sheets.iter().all(|sheet| is_of_job(sheet, &plan.job)) {
        object.nested("totals", Layout::Tall, |object| totals(object, plan));
    }
    object.list("sheets", &plan.sheets, Layout::Tall, |object, entry| {
        sheet(object, entry, &plan.job, has_totals)
    });
    object.list("unplaced", &plan.unplaced, Layout::OneLine, unplaced);
    if !plan.warnings.is_empty() {
        object.lines("warnings", &plan.warnings, |out, _, text| {
            put!(out, "{}", Value::from(&**text))
        });
    }
    if !plan.skipped.is_empty() {
        object.list("skipped", &plan.skipped, Layout::OneLine, |object, row| {
            object.plain("line", row.line);
            object.text("reason", row.reason.as_str());
            object.text("cells", row.cells.as_str());
        });
    }
    racks(object, &plan.job.stock);
    object.nested("search", Layout::OneLine, |object| {
        object.text("algorithm", plan.search.algorithm.as_str());
        object.plain("seed", plan.search.seed);
        object.plain("evaluations", plan.search.evaluations);
        if !plan.search.parameters.is_empty() {
            object.plain("parameters", serde_json::json!(plan.search.parameters));
        }
    });
    object.nested("job", Layout::Tall, |object| job(object, &plan.job));
}

/// A plan that would fail its check can be written too.
fn is_of_job(sheet: &Sheet, job: &Job) -> bool {
    sheet.stock < job.stock.len()
        && (sheet.placements.iter()).all(|copy| copy.part < job.parts.len())
}

fn racks(object: &mut Object, stock: &[Stock]) {
    let mut racks = BTreeMap::<_, Vec<_>>::new();
    for (index, row) in stock.iter().enumerate() {
        if let Some(name) = row.rack.as_deref() {
            racks.entry(name).or_default().push(index);
        }
    }
    if !racks.is_empty() {
        object.list(
            "racks",
            &Vec::from_iter(racks),
            Layout::OneLine,
            |object, (name, rows)| {
                object.text("name", Some(*name).filter(|name| !name.is_empty()));
                object.plain("stock", format_args!("{rows:?}"));
            },
        );
    }
}

fn sheet(object: &mut Object, sheet: &Sheet, job: &Job, has_totals: bool) {
    object.plain("stock", sheet.stock);
    cut_totals(object, has_totals.then(|| sheet.cut_totals()));
    object.list("placements", &sheet.placements, Layout::OneLine, placement);
    if !sheet.cuts.is_empty() {
        object.list("cuts", &sheet.cuts, Layout::OneLine, cut);
    }
    let source = is_of_job(sheet, job).then(|| RemnantSource::new(job, sheet));
    object.list(
        "remnants",
        &sheet.remnants,
        Layout::OneLine,
        |object, &piece| {
            if sheet.is_bar(job) {
                object.number("x", piece.x);
                object.number("length", piece.width);
            } else {
                region(object, &piece);
            }
            if let Some(stock) = source.as_ref().map(|source| source.as_stock(piece)) {
                trims(object, &stock.trims);
                defects(object, &stock.defects);
            }
        },
    );
}

fn cut_totals(object: &mut Object, totals: Option<CutTotals>) {
    if let Some(totals) = totals {
        object.nested("cut_totals", Layout::OneLine, |object| {
            object.plain("count", totals.count);
            object.number("length", totals.length);
        });
    }
}

fn placement(object: &mut Object, placement: &Placement) {
    object.plain("part", placement.part);
    object.number("x", placement.x);
    object.number("y", placement.y);
    object.plain("rotated", placement.rotated);
}

fn cut(object: &mut Object, cut: &Cut) {
    object.plain("stage", cut.stage);
    object.text("direction", cut.direction.name());
    object.number("position", cut.position);
    object.number("from", cut.from);
    object.number("to", cut.to);
}

fn region(object: &mut Object, region: &Region) {
    object.number("x", region.x);
    object.number("y", region.y);
    object.number("width", region.width);
    object.number("height", region.height);
}

fn unplaced(object: &mut Object, unplaced: &Unplaced) {
    object.plain("part", unplaced.part);
    object.plain("quantity", unplaced.quantity);
    object.text("reason", unplaced.reason.as_str());
}

fn job(object: &mut Object, job: &Job) {
    object.text("name", job.name.as_deref());
    object.text("objective", job.objective.name());
    object.text("units", job.units.name());
    object.number("kerf", job.kerf);
    object.number("trim", job.trim);
    trims(object, &job.trims);
    object.number("defect_margin", job.defect_margin);
    object.plain("rotation", job.rotation);
    object.plain("guillotine", job.is_guillotine());
    saw_rules(object, job);
    object.text("prefer", job.prefer.map(Named::name));
    object.list("stock", &job.stock, Layout::OneLine, stock);
    object.list("parts", &job.parts, Layout::OneLine, part);
    if !job.matches.is_empty() {
        object.list("matches", &job.matches, Layout::OneLine, matched);
    }
    if job.prices != Prices::default() {
        object.nested("prices", Layout::OneLine, |object| {
            prices(object, &job.prices)
        });
    }
    if job.done != Done::default() {
        object.nested("done", Layout::Tall, |object| done(object, &job.done));
    }
}

/// Beside `glass` every rule is written, since one that is left out would have glass's value.
fn saw_rules(object: &mut Object, job: &Job) {
    let is_glass = job.is_glass;
    let stages = is_glass.then(|| job.stage_limit().unwrap_or(ANY_STAGES));
    object.optional("stages", job.stages.or(stages));
    let first_cut = job.first_cut.map(Named::name);
    object.text("first_cut", first_cut.or(is_glass.then_some("either")));
    object.optional("glass", is_glass.then_some(true));
    if is_glass || !job.min_waste.is_zero() {
        object.number("min_waste", job.min_waste);
    }
    if is_glass || !job.strips.is_empty() {
        object.list("strips", &job.strips, Layout::OneLine, |object, limits| {
            object.number("min", Some(limits.min).filter(|min| !min.is_zero()));
            object.number("max", limits.max);
        });
    }
    if is_glass || !job.cut_through_defects {
        object.plain("cut_through_defects", job.cut_through_defects);
    }
    if is_glass || job.recuts != Recuts::Trim {
        object.text("recuts", job.recuts.name());
    }
    if is_glass || job.pile {
        object.plain("pile", job.pile);
    }
}

fn prices(object: &mut Object, prices: &Prices) {
    object.text("currency", prices.currency.as_deref());
    object.number("cut", prices.cut);
    object.number("cut_length", prices.cut_length);
    if !prices.bands.is_empty() {
        object.nested("bands", Layout::OneLine, |object| {
            (prices.bands.iter()).for_each(|(name, &price)| object.entry(name, price));
        });
    }
}

fn done(object: &mut Object, done: &Done) {
    object.list("sheets", &done.sheets, Layout::Tall, |object, sheet| {
        object.plain("number", sheet.number);
        object.text("id", sheet.id.as_str());
        object.text("rack", sheet.stock.rack.as_deref());
        object.nested("stock", Layout::OneLine, |object| {
            stock(object, &sheet.stock)
        });
        object.list("remnants", &sheet.remnants, Layout::OneLine, stock);
    });
    object.list(
        "parts",
        &Vec::from_iter(&done.copies),
        Layout::OneLine,
        |object, (part, copies)| {
            object.plain("part", part);
            object.plain("quantity", copies);
        },
    );
}

fn trims(object: &mut Object, trims: &BTreeMap<Edge, Decimal>) {
    object.by_edge("trims", trims, |object, edge, &trim| {
        object.number(edge, trim)
    });
}

fn matched(object: &mut Object, set: &Match) {
    object.plain("parts", format_args!("{:?}", set.parts));
    object.text("along", set.along.name());
}

fn stock(object: &mut Object, stock: &Stock) {
    object.text("name", stock.name.as_deref());
    object.text("id", stock.id.as_deref());
    size(object, stock.is_bar, stock.width, stock.height);
    object.optional("quantity", stock.quantity);
    object.number("cost", stock.cost);
    object.text("material", stock.material.as_deref());
    object.number("thickness", stock.thickness);
    object.number("trim", stock.trim);
    trims(object, &stock.trims);
    defects(object, &stock.defects);
}

fn size(object: &mut Object, is_bar: bool, width: Decimal, height: Option<Decimal>) {
    object.number(if is_bar { "length" } else { "width" }, width);
    object.number("height", height.filter(|_| !is_bar));
}

fn defects(object: &mut Object, defects: &[Region]) {
    if !defects.is_empty() {
        object.list("defects", defects, Layout::OneLine, region);
    }
}

fn part(object: &mut Object, part: &Part) {
    object.text("name", part.name.as_deref());
    object.text("id", part.id.as_deref());
    object.text("group", part.group.as_deref());
    object.text("note", part.note.as_deref());
    object.text("sequence", part.sequence.as_deref());
    size(object, part.is_bar, part.width, Some(part.height));
    object.plain("quantity", part.quantity);
    object.optional(
        "min_quantity",
        Some(part.min_quantity).filter(|&least| least > 0),
    );
    object.number("value", part.value);
    object.optional("rotation", part.rotation);
    object.text("material", part.material.as_deref());
    object.number("thickness", part.thickness);
    object.by_edge("banding", &part.banding, |object, edge, band| {
        object.nested(edge, Layout::OneLine, |object| {
            object.text("name", band.name.as_deref());
            object.number("thickness", band.thickness);
        });
    });
    object.number(
        "oversize",
        Some(part.oversize).filter(|size| !size.is_zero()),
    );
}
