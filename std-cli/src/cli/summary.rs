//! A plan in a few lines.

use crate::model::{Plan, Status};
use crate::output::Overview;
use crate::wording::{counted, excerpt, put};

const MOST_LINES: usize = 12;

pub(super) fn summary(plan: &Plan) -> String {
    let (overview, mut text) = (Overview::of(plan), String::new());
    for (label, fact) in &overview.facts {
        put!(text, "{:<13}{fact}\n", format!("{label}:"));
    }
    for (index, purchase) in overview.purchases.iter().take(MOST_LINES).enumerate() {
        let label = if index == 0 { "Stock:" } else { "" };
        put!(
            text,
            "{label:<13}{} of {}\n",
            purchase.count,
            purchase.describe()
        );
    }
    more(&mut text, overview.purchases.len());
    if plan.status == Status::Incomplete {
        let missing = || plan.unplaced.iter().filter(|entry| plan.lacks(entry));
        for (index, entry) in missing().take(MOST_LINES).enumerate() {
            let label = if index == 0 { "Not cut:" } else { "" };
            let name = plan.job.parts[entry.part]
                .name
                .as_deref()
                .map_or_else(|| format!("part {}", entry.part + 1), excerpt);
            put!(
                text,
                "{label:<13}{} of {name}: {}\n",
                entry.quantity,
                crate::wording::one_line(&entry.reason)
            );
        }
        more(&mut text, missing().count());
    }
    text
}

fn more(text: &mut String, lines: usize) {
    if lines > MOST_LINES {
        put!(
            text,
            "{:<13}and {}\n",
            "",
            counted(lines - MOST_LINES, "more row", "more rows")
        );
    }
}
