//! Random jobs with each rule alone and with others, solved and checked.

use std::collections::HashMap;

use offcut::{
    Decimal, Direction, Edge, Effort, Job, Objective, Options, Part, Plan, Recuts, Region, Status,
    Stock, StripLimits,
};
use offcut_tests::dice::Dice;

const RULES: usize = 6;

fn length(dice: &mut Dice, least: usize, spread: usize) -> Decimal {
    Decimal::new(5 * (least + dice.below(spread)) as i64, 1)
}

fn plain_job(dice: &mut Dice) -> Job {
    let has_materials = dice.one_in(3);
    let material = |dice: &mut Dice| {
        let name = dice.pick(&[None, Some("clear"), Some("grey")]);
        name.filter(|_| has_materials).map(String::from)
    };
    let mut job = Job::new(Vec::new(), Vec::new());
    for _ in 0..=dice.below(3) {
        let mut row = Stock::sheet(length(dice, 50, 50), length(dice, 50, 30));
        (row.quantity, row.material) = (Some(dice.pick(&[1, 1, 2])), material(dice));
        row.cost = Some(length(dice, 0, 90));
        for _ in 0..dice.below(4) {
            let [x, y, width, height] = [50, 50, 3, 3].map(|spread| length(dice, 1, spread));
            row.defects.push(Region {
                x,
                y,
                width,
                height,
            });
        }
        job.stock.push(row);
    }
    job.objective = dice.pick(&[Objective::Bins, Objective::Bins, Objective::Knapsack]);
    if job.objective == Objective::Bins {
        job.stock.push(Stock::sheet(45, 40));
    }
    for _ in 0..2 + dice.below(7) {
        let mut part = Part::new(
            length(dice, 6, 25),
            length(dice, 6, 25),
            dice.pick(&[1, 1, 2, 4]),
        );
        (part.material, part.rotation) = (material(dice), dice.pick(&[None, None, Some(false)]));
        job.parts.push(part);
    }
    (job.kerf, job.trim) = (length(dice, 0, 3), length(dice, 0, 3));
    job.trims.extend(
        dice.one_in(3)
            .then(|| (dice.pick(&[Edge::Left, Edge::Top]), length(dice, 0, 5))),
    );
    job.stages = dice.pick(&[None, Some(2), Some(3), Some(4)]);
    job.first_cut = dice.pick(&[None, Some(Direction::Vertical), Some(Direction::Horizontal)]);
    job
}

fn add_rule(job: &mut Job, rule: usize, dice: &mut Dice) {
    match rule {
        0 => job.min_waste = length(dice, 1, 6),
        1 => {
            for _ in 0..=dice.below(2) {
                let max = dice.one_in(2).then(|| length(dice, 31, 30));
                job.strips.push(StripLimits::new(length(dice, 1, 12), max));
            }
        }
        2 => job.cut_through_defects = false,
        3 => job.recuts = dice.pick(&[Recuts::One, Recuts::None]),
        4 => job.pile = true,
        _ => {
            for part in &mut job.parts {
                part.sequence = dice
                    .pick(&[None, Some("A"), Some("A"), Some("B")])
                    .map(String::from);
            }
        }
    }
}

/// The steps must give each part once, and those of a sequence in order unless they say to wait.
fn follow_steps(plan: &Plan) {
    let mut latest = HashMap::new();
    for layout in plan.layouts(&Default::default()).unwrap() {
        let mut freed = Vec::<usize>::new();
        for step in layout.steps() {
            freed.extend(&step.parts);
            let parts = step
                .parts
                .iter()
                .map(|&index| layout.sheet().placements[index].part);
            for part in parts.filter(|_| !step.to_string().contains("aside")) {
                if let Some(sequence) = &plan.job.parts[part].sequence {
                    assert!(
                        latest.insert(sequence, part) <= Some(part),
                        "{}",
                        plan.to_json()
                    );
                }
            }
        }
        freed.sort_unstable();
        assert_eq!(freed, Vec::from_iter(0..layout.sheet().placements.len()));
    }
}

#[test]
fn every_rule_is_kept_alone_and_with_others() {
    const JOBS: usize = 140;
    let mut complete = 0;
    for seed in 0..JOBS {
        let dice = &mut Dice::new(seed as u64);
        let mut job = plain_job(dice);
        for rule in 0..RULES {
            if seed % (RULES + 1) == rule || seed % (RULES + 1) == RULES && !dice.one_in(4) {
                add_rule(&mut job, rule, dice);
            }
        }
        let mut options = Options::default();
        (options.settings.effort, options.settings.threads) = (Effort::Evaluations(10), 1);
        let plan = offcut::solve(&job, &options);
        let plan = plan.unwrap_or_else(|error| panic!("{error}\n{}", job.to_json()));
        assert_eq!(plan.warnings, [""; 0], "{}", job.to_json());
        assert_eq!(Plan::from_json(&plan.to_json()).as_ref(), Ok(&plan));
        follow_steps(&plan);
        complete += usize::from(plan.status != Status::Incomplete && !plan.sheets.is_empty());
    }
    assert!(
        complete > JOBS * 9 / 10,
        "only {complete} plans are complete"
    );
}
