//! Random jobs with every rule, old and new, through the whole library.

use std::collections::BTreeSet;

use offcut::{
    Algorithm, Decimal, Effort, ErrorKind, Job, Objective, Options, Part, Plan, Region, Status,
    Stock,
};
use offcut_tests::dice::Dice;
use offcut_tests::shop_rules;

/// A valid job that needs no rounding. A plain one has what most published methods can take.
fn job(dice: &mut Dice, is_plain: bool) -> Job {
    let length = |dice: &mut Dice, least: usize, spread| {
        Decimal::new(5 * (least + dice.below(spread)) as i64, 1)
    };
    let material = |dice: &mut Dice| (!is_plain && dice.one_in(5)).then(|| "oak".to_owned());
    let mut job = Job::new(Vec::new(), Vec::new());
    job.objective = dice.pick(&[Objective::Bins, Objective::Strip, Objective::Knapsack]);
    for _ in 0..if is_plain { 1 } else { 1 + dice.below(3) } {
        let mut stock = Stock::sheet(length(dice, 16, 16), length(dice, 16, 16));
        if job.objective == Objective::Strip && (is_plain || !dice.one_in(4)) {
            stock.height = None;
        }
        stock.quantity = (!is_plain && dice.one_in(3)).then(|| dice.pick(&[1, 2]));
        stock.cost = dice.one_in(2).then(|| length(dice, 0, 40));
        stock.material = material(dice);
        if !is_plain && dice.one_in(4) {
            let [x, y, width, height] = [20, 20, 4, 4].map(|spread| length(dice, 1, spread));
            stock.defects.push(Region {
                x,
                y,
                width,
                height,
            });
        }
        job.stock.push(stock);
    }
    for _ in 0..=dice.below(6) {
        let mut part = Part::new(
            length(dice, 1, 9),
            length(dice, 1, 9),
            dice.pick(&[1, 1, 2, 4]),
        );
        part.min_quantity = u32::from(!is_plain && dice.one_in(5));
        part.value = (!is_plain && dice.one_in(2)).then(|| length(dice, 1, 40));
        (part.material, part.rotation) = (material(dice), dice.pick(&[None, None, Some(false)]));
        job.parts.push(part);
    }
    (job.kerf, job.trim) = (length(dice, 0, 2), length(dice, 0, 2));
    job.stages = dice
        .pick(&[None, None, Some(2), Some(3)])
        .filter(|_| !is_plain);
    job.guillotine = job.stages.is_some() || dice.one_in(3);
    shop_rules::draw(&mut job, dice, |dice| length(dice, 0, 4));
    job
}

/// The plan, held to the rules; `None` if the algorithm refuses one by name.
fn solve(job: &Job, algorithm: Algorithm) -> Option<Plan> {
    let mut options = Options::new(algorithm);
    (options.settings.effort, options.settings.threads) = (Effort::Evaluations(60), 1);
    match offcut::solve_watched(job, &options, |_| std::ops::ControlFlow::Continue(())) {
        Ok(outcome) => {
            assert!(
                outcome.warnings.is_empty(),
                "{:?}\n{}",
                outcome.warnings,
                job.to_json()
            );
            let plan = outcome.plan;
            let judged = std::panic::catch_unwind(|| shop_rules::judge(&plan));
            assert!(judged.is_ok(), "{}", plan.to_json());
            assert_eq!(Plan::from_json(&plan.to_json()).as_ref(), Ok(&plan));
            Some(plan)
        }
        Err(error) => {
            let is_refusal =
                error.kind() == ErrorKind::Input && error.to_string().contains("cannot honour");
            assert!(
                is_refusal && algorithm != Algorithm::Auto,
                "{error}\n{}",
                job.to_json()
            );
            None
        }
    }
}

#[test]
fn auto_keeps_every_rule_and_a_rule_never_beats_the_bound_without_it() {
    for seed in 0..150 {
        let job = job(&mut Dice::new(seed), false);
        let plan = solve(&job, Algorithm::Auto).unwrap();
        let mut looser = job.clone();
        looser.matches.clear();
        (looser.stages, looser.first_cut) = (None, None);
        let bound = solve(&looser, Algorithm::Auto).unwrap().bound;
        let beats_bound = match job.objective {
            Objective::Knapsack => plan.value > bound,
            _ => plan.value < bound,
        };
        assert!(
            plan.status == Status::Incomplete || !beats_bound,
            "{}",
            plan.to_json()
        );
    }
}

#[test]
fn each_published_method_keeps_a_rule_or_refuses_it_by_name() {
    let mut matching = BTreeSet::new();
    for seed in 0..150 {
        let job = job(&mut Dice::new(seed), true);
        for algorithm in Algorithm::all() {
            if solve(&job, algorithm).is_some() && !job.matches.is_empty() {
                matching.insert(algorithm.description().name);
            }
        }
    }
    assert_eq!(matching.len(), Algorithm::all().count(), "{matching:?}");
}
