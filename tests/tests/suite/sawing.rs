//! Plans that are easy to saw, on jobs where the least cost alone gave a puzzle.

use std::collections::BTreeSet;

use offcut::{Decimal, Effort, Job, Options, Plan, Preference};
use offcut_tests::repository;

fn job(name: &str) -> Job {
    let path = repository("tests/data/saw").join(format!("{name}.json"));
    Job::from_json(&std::fs::read_to_string(path).unwrap()).unwrap()
}

fn solve(mut job: Job, prefer: Preference) -> Plan {
    let work = if job.parts.iter().any(|part| part.quantity > 100) {
        "2"
    } else {
        "100"
    };
    let mut options = Options::default();
    options.settings.set("work", work).unwrap();
    job.prefer = Some(prefer);
    offcut::solve(&job, &options).unwrap()
}

fn layouts(plan: &Plan) -> usize {
    plan.layouts(&Default::default()).unwrap().len()
}

fn deepest_stage(plan: &Plan) -> u32 {
    let cuts = plan.sheets.iter().flat_map(|sheet| &sheet.cuts);
    cuts.map(|cut| cut.stage).max().unwrap()
}

fn largest_remnant(plan: &Plan) -> Decimal {
    let remnants = plan.sheets.iter().flat_map(|sheet| &sheet.remnants);
    remnants.map(|it| it.width * it.height).max().unwrap()
}

#[test]
fn a_batch_repeats_a_few_layouts() {
    let plan = solve(job("batch"), Preference::Balance);
    assert_eq!(plan.sheets.len(), 112);
    assert!(layouts(&plan) <= 18, "{}", layouts(&plan));
}

#[test]
fn bars_repeat_a_few_layouts() {
    let plan = solve(job("bars"), Preference::Balance);
    assert_eq!(plan.value, 42525.into());
    assert!(layouts(&plan) <= 4);
}

#[test]
fn a_tight_kitchen_takes_no_needless_stage() {
    let (mut job, mut options) = (job("table-saw-kitchen"), Options::default());
    for (prefer, stage) in [(Preference::Balance, 4), (Preference::Simple, 3)] {
        for seed in 1..=5 {
            (job.prefer, options.settings.seed) = (Some(prefer), seed);
            let plan = offcut::solve(&job, &options).unwrap();
            assert_eq!(plan.sheets.len(), 7);
            assert!(deepest_stage(&plan) <= stage, "{prefer:?}, seed {seed}");
        }
    }
}

#[test]
fn thin_strips_are_ripped_and_crosscut() {
    let plan = solve(job("thin-strips"), Preference::Simple);
    assert_eq!((plan.sheets.len(), deepest_stage(&plan)), (1, 2));
}

#[test]
fn a_stage_limit_does_not_saw_the_remnant_in_two() {
    let mut job = job("one-sheet");
    job.stages = Some(3);
    assert!(largest_remnant(&solve(job, Preference::Remnant)) >= (784 * 2070).into());
}

#[test]
fn an_end_that_costs_nothing_is_used_up() {
    let plan = solve(job("free-end-fits"), Preference::Balance);
    assert_eq!(largest_remnant(&plan), (400 * 50).into());
}

#[test]
fn sheets_with_the_same_parts_share_a_layout_with_free_cuts_and_little_work() {
    let mut job = job("batch");
    (job.stages, job.guillotine) = (None, false);
    let mut options = Options::default();
    options.settings.effort = Effort::Evaluations(20_000);
    let plan = offcut::solve(&job, &options).unwrap();
    let contents = plan.sheets.iter().map(|sheet| {
        let mut parts: Vec<_> = sheet.placements.iter().map(|it| it.part).collect();
        parts.sort_unstable();
        parts
    });
    let different = contents.collect::<BTreeSet<_>>().len();
    assert!(different < plan.sheets.len());
    assert_eq!(layouts(&plan), different);
}
