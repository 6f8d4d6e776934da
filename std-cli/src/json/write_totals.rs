//! Writes a plan's `totals`.

use super::object::{Layout, Object};
use crate::model::Plan;
use crate::totals::Totals;

pub(super) fn totals(object: &mut Object, plan: &Plan) {
    let totals = Totals::of(plan);
    object.plain("sheets", plan.sheets.len());
    object.plain("parts", totals.parts);
    object.plain("utilisation", (plan.utilisation() * 1e6).round() / 1e6);
    object.number("cost", totals.cost);
    object.text("currency", plan.job.prices.currency.as_deref());
    let stock = Vec::from_iter(totals.stock);
    object.list(
        "stock",
        &stock,
        Layout::OneLine,
        |object, (index, total)| {
            object.plain("stock", index);
            object.plain("count", total.count);
            object.number("cost", total.cost);
        },
    );
    let banding = Vec::from_iter(totals.banding.iter().filter(|total| total.edges > 0));
    object.list("banding", &banding, Layout::OneLine, |object, total| {
        object.text("name", total.band.name.as_deref());
        object.number("thickness", total.band.thickness);
        object.plain("edges", total.edges);
        object.number("length", total.length);
        object.number("cost", total.cost);
    });
    if let Some(cost) = totals.cutting.cost() {
        object.nested("cutting", Layout::OneLine, |object| {
            object.plain("count", totals.cutting.cuts.count);
            object.number("length", totals.cutting.cuts.length);
            object.number("cost", cost);
        });
    }
    object.list(
        "groups",
        &totals.groups,
        Layout::OneLine,
        |object, group| {
            object.text("group", group.name);
            object.plain("parts", group.parts);
            object.number("cost", group.cost);
        },
    );
}
