//! A plan in a few lines.

use crate::model::{Plan, Precision, Unplaced};
use crate::output::Overview;
use crate::wording::{counted, excerpt, one_line, put};

const MOST_LINES: usize = 12;

pub(super) fn summary(plan: &Plan, precision: Precision) -> String {
    let (overview, mut text) = (Overview::of(plan, precision), String::new());
    for (label, fact) in overview.facts {
        list(&mut text, label, [fact].into_iter());
    }
    let purchases = overview.purchases.iter();
    list(
        &mut text,
        "Stock",
        purchases.map(|stock| format!("{} of {}", stock.count, stock.describe())),
    );
    let bands = overview.bands.iter().filter(|band| band.edges > 0);
    list(&mut text, "Banding", bands.map(|band| band.describe()));
    let cutting = overview
        .cutting
        .iter()
        .map(|[amount, price, _]| format!("{amount}, at {price}"));
    list(&mut text, "Cutting", cutting);
    let groups = overview.groups.iter().map(|group| {
        let cost = group.cost.as_ref().map(|cost| format!(", {cost}"));
        format!(
            "{}: {}{}",
            excerpt(&group.name),
            counted(group.parts, "part", "parts"),
            cost.unwrap_or_default()
        )
    });
    list(&mut text, "Groups", groups);
    list(
        &mut text,
        "Layouts",
        Overview::layouts(plan, precision).into_iter(),
    );
    let missing = plan.unplaced.iter().filter(|entry| plan.lacks(entry));
    list(
        &mut text,
        "Not cut",
        missing.map(|entry| describe_missing(plan, entry)),
    );
    text
}

fn describe_missing(plan: &Plan, entry: &Unplaced) -> String {
    let name = plan.job.parts[entry.part].name.as_deref();
    let name = name.map_or_else(|| format!("part {}", entry.part + 1), excerpt);
    format!("{} of {name}: {}", entry.quantity, one_line(&entry.reason))
}

/// The first few lines, beside their label.
fn list(text: &mut String, label: &str, mut lines: impl Iterator<Item = String>) {
    let mut label = format!("{label}:");
    for line in lines.by_ref().take(MOST_LINES) {
        put!(text, "{:<13}{line}\n", std::mem::take(&mut label));
    }
    if let more @ 1.. = lines.count() {
        put!(
            text,
            "{:<13}and {}\n",
            "",
            counted(more, "more row", "more rows")
        );
    }
}
