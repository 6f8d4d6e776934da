//! The steps of a bar: its trim, and then each run of copies of one part.

use super::super::Layout;
use super::super::font::isolated;
use super::super::measure::key;
use super::step::{Sequence, Step, Words};
use crate::model::{Decimal, Region};
use crate::wording::{excerpt, one_line};

impl Sequence {
    pub(super) fn of_bar(layout: &Layout) -> Self {
        let (job, bar, precision) = (layout.job, layout.sheet, layout.precision);
        let (length, order) = (layout.size[0], bar.left_to_right());
        let outline = |index: usize| bar.placements[index].outline(job);
        let follows = |&first: &usize, &next: &usize| {
            bar.placements[first].part == bar.placements[next].part
                && outline(next).x == outline(first).x + outline(first).width + job.kerf
        };
        let mut steps = Vec::<Step>::new();
        let mut add =
            |rest: Decimal, action, setting: Option<Decimal>, times, parts: &[usize], gives| {
                let (first_cut, before) = steps
                    .last()
                    .map_or((0, None), |step| (step.cuts.end, step.setting));
                steps.push(Step {
                    cuts: first_cut..first_cut + times,
                    pieces: vec![Region::of_bar(rest, length - rest)],
                    setting,
                    turned_edge: None,
                    parts: parts.into(),
                    remnants: Vec::new(),
                    words: Words {
                        piece: if rest.is_zero() { "bar" } else { "rest of bar" }.into(),
                        pieces: 1,
                        size: precision.length(length - rest),
                        fence: None,
                        is_score: false,
                        early: String::new(),
                        action,
                        setting: setting
                            .map(|size| precision.length(size))
                            .unwrap_or_default(),
                        is_new_setting: setting != before,
                        times,
                        gives,
                    },
                });
            };
        let mut rest = Decimal::ZERO;
        for run in order.chunk_by(follows) {
            let (first, last) = (outline(run[0]), outline(run[run.len() - 1]));
            if first.x > rest {
                let gives = format!("{} off left", precision.length(first.x - rest));
                add(rest, "trim", None, 1, &[], gives);
            }
            let part = bar.placements[run[0]].part;
            let name = job.parts[part]
                .name
                .as_deref()
                .map(|name| isolated(one_line(&excerpt(name))));
            let title = Vec::from_iter([key(part)].into_iter().chain(name)).join(" ");
            let end = last.x + last.width;
            // A part that ends with the bar needs no cut.
            match (run.len() - usize::from(end == length), run.len()) {
                (0, _) => add(first.x, "use", None, 0, run, format!("it uncut as {title}")),
                (times, 1) => add(first.x, "crosscut", Some(first.width), times, run, title),
                (times, copies) => add(
                    first.x,
                    "crosscut",
                    Some(first.width),
                    times,
                    run,
                    format!("{copies} × {title}"),
                ),
            }
            rest = end + job.kerf;
        }
        if let Some(last) = steps.last_mut().filter(|_| !layout.remnants.is_empty()) {
            last.remnants.push(0);
            last.words.gives.push_str(", R1");
        }
        let is_set = |step: &&Step| step.setting.is_some() && step.words.is_new_setting;
        Self {
            settings: steps.iter().filter(is_set).count(),
            steps,
            lettered: Vec::new(),
        }
    }
}
