//! The job's rules, and how to read the pages that follow.

use super::super::Layout;
use super::super::measure::trims;
use crate::model::{
    ANY_STAGES, Direction, Job, Objective, Part, Plan, Precision, Recuts, Stock, Units,
};

/// Each with its label.
pub(in super::super) fn rules(plan: &Plan, layouts: &[Layout]) -> Vec<(&'static str, String)> {
    let (job, units) = (&plan.job, plan.job.units);
    let cuts = match job.stage_limit().filter(|&most| most < ANY_STAGES) {
        Some(stages) => format!("edge-to-edge cuts in at most {stages} stages"),
        None if job.guillotine => "edge-to-edge cuts".into(),
        None => "free cuts".into(),
    };
    let first = match job.first_cut {
        Some(Direction::Horizontal) => ", the first along x",
        Some(Direction::Vertical) => ", the first along y",
        None => "",
    };
    let has_sheets = !job.parts.iter().all(Part::is_bar);
    let cuts = if has_sheets {
        format!(" · {cuts}{first}{}", cut_rules(job))
    } else {
        String::new()
    };
    let usual = Precision::usual(units);
    let (kerf, trim) = (
        usual.with_unit(job.kerf),
        trims(
            job.trims_of(&if has_sheets {
                Stock::roll(1)
            } else {
                Stock::bar(1)
            }),
            usual,
        ),
    );
    let margin = job
        .defect_margin
        .map(|margin| format!(" · {} around defects", usual.with_unit(margin)));
    let margin = margin.unwrap_or_default();
    let rules = format!(
        "lengths in {}, with ~ where rounded · kerf {kerf} · trim {trim}{margin}{cuts}",
        if units == Units::Inches {
            "inches"
        } else {
            units.symbol()
        }
    );
    let mut facts = vec![("Rules", rules), ("Drawings", drawings_legend(plan))];
    let has_steps = (plan.sheets_without_bars()).any(|sheet| !sheet.cuts.is_empty());
    if has_steps && job.is_glass {
        facts.push(("Steps", "X scores part the sheet into strips, Y scores cross a strip, and Z scores cross those again; a W score is the next. Keep each piece lying as it is drawn, and measure from its left or bottom edge unless the step names another. Finish each piece before the next. One that is scored again has a letter, in the margin or in its top left corner. A rough part needs one more score. Each score in a drawing has its step's number.".into()));
    } else if has_steps {
        let directions = match job.objective {
            Objective::Strip => "",
            _ => "A rip runs along x, the first of a piece's sizes, and a crosscut along y. ",
        };
        facts.push(("Steps", format!("{directions}Keep each piece lying as it is drawn, with its left or bottom edge on the fence unless the step says to turn it. Set the size between fence and blade; it is bold where it changes. Pieces are listed as they come off. One that is cut again has a letter, in the margin or in its top left corner; pieces that are cut alike share one. A rough part needs one more cut. Each cut in a drawing has its step's number.")));
    } else if layouts
        .iter()
        .any(|layout| !layout.is_bar() && !layout.remnants.is_empty())
    {
        facts.push(("Remnants", "Only the parts are cut out. Saw each remnant from what is left, at the size that is listed.".into()));
    }
    if layouts.iter().any(Layout::is_bar) {
        facts.push(("Bars", "Cut each bar from the left, in the order of the steps under it. Set the stop to the length between it and the blade. A trim includes its kerf.".into()));
    }
    facts
}

/// Each with a dot in front.
fn cut_rules(job: &Job) -> String {
    let length = |length| Precision::usual(job.units).with_unit(length);
    let mut rules = Vec::new();
    rules.extend(
        (!job.min_waste.is_zero()).then(|| format!("no waste under {}", length(job.min_waste))),
    );
    for (stage, limits) in (1..).zip(&job.strips) {
        let sizes = match (limits.min.is_zero(), limits.max) {
            (true, None) => continue,
            (true, Some(max)) => format!("of at most {}", length(max)),
            (false, None) => format!("of at least {}", length(limits.min)),
            (false, Some(max)) => format!("from {} to {}", length(limits.min), length(max)),
        };
        rules.push(format!("pieces of stage {stage} {sizes}"));
    }
    let others = [
        (!job.cut_through_defects, "no cut through a defect"),
        (job.recuts == Recuts::One, "one recut"),
        (job.recuts == Recuts::None, "no recuts"),
        (job.pile, "sheets in the order of the pile"),
        (job.has_sequences(), "each sequence in order"),
    ];
    rules.extend(
        others
            .into_iter()
            .filter(|rule| rule.0)
            .map(|rule| rule.1.into()),
    );
    rules.iter().flat_map(|rule| [" · ", rule]).collect()
}

/// Of only the marks that this plan's drawings have.
fn drawings_legend(plan: &Plan) -> String {
    let job = &plan.job;
    let stock = || {
        plan.sheets_without_bars()
            .map(|sheet| &job.stock[sheet.stock])
    };
    let sentences = [
        (
            true,
            "#1 is a part's key, and parts of one size have one tint. Grey is waste, and a white box a remnant.",
        ),
        (
            job.is_cut_in_order(),
            "The parts of each sheet come off as they are numbered: 1st, 2nd and so on.",
        ),
        (
            job.parts
                .iter()
                .any(|part| !part.is_bar && !job.may_turn(part))
                || !job.matches.is_empty(),
            "An arrow is the grain.",
        ),
        (
            stock().any(|stock| job.trims_of(stock) != Default::default()),
            "A dotted line is the trim.",
        ),
        (
            stock().any(|stock| !stock.defects.is_empty()),
            "A crossed box with a frame around it is a defect.",
        ),
        (
            job.parts.iter().any(|part| !part.banding.is_empty()),
            "Heavy dashes inside an edge are its band, with its key if there are several.",
        ),
        (
            !job.matches.is_empty(),
            "A link joins parts whose grain runs on.",
        ),
    ];
    let needed = sentences
        .into_iter()
        .filter_map(|(is_needed, text)| is_needed.then_some(text));
    needed.collect::<Vec<_>>().join(" ")
}
