use std::vec::Vec;

use proptest::prelude::*;

use super::instance::{Instance, Row};
use super::pricing::Pricing;
use crate::model::{Job, JobError, Length, Objective, Part, Size, Status, Stock, Trims, Value};
use crate::patterns::Item;
use crate::search::Meter;
use crate::support::{Arena, Random};
use crate::testing::{Backwards, seeded, solve, solve_with};
use crate::{Settings, SolveError, Solver};

fn length(length: Length, quantity: u32) -> Part {
    Part::grained(length, 1, quantity)
}

fn bars<'a>(stock: &'a [Stock], parts: &'a [Part]) -> Job<'a> {
    Job {
        bars: true,
        ..Job::new(Objective::Bins, stock, parts)
    }
}

fn settings(work: &str) -> Settings {
    let mut settings = Settings::default();
    settings.set("work", work).unwrap();
    settings
}

/// Puts each copy on every bar so far, and on a new one of every row. A bar is its row, its
/// material and its room.
fn least_cost(job: &Job, copies: &[Part], open: &mut Vec<(usize, u16, Length)>) -> Option<Value> {
    let Some((copy, others)) = copies.split_first() else {
        return Some(open.iter().map(|bar| job.stock[bar.0].cost).sum());
    };
    let mut costs = Vec::new();
    for bar in 0..open.len() {
        if open[bar].1 == copy.material && open[bar].2 >= job.kerf + copy.width {
            open[bar].2 -= job.kerf + copy.width;
            costs.push(least_cost(job, others, open));
            open[bar].2 += job.kerf + copy.width;
        }
    }
    for (row, stock) in job.stock.iter().enumerate() {
        let room = stock.width - job.trims_of(row).left - job.trims_of(row).right - copy.width;
        let used = open.iter().filter(|bar| bar.0 == row).count() as u32;
        if room >= 0
            && used < job.available(stock)
            && stock.material.is_none_or(|own| own == copy.material)
        {
            open.push((row, copy.material, room));
            costs.push(least_cost(job, others, open));
            open.pop();
        }
    }
    costs.into_iter().flatten().min()
}

fn any_row() -> impl Strategy<Value = (Stock, Trims)> {
    let material = prop::option::weighted(0.2, 0..2_u16);
    (
        20..70,
        0..12_i64,
        prop::option::of(0..4_u32),
        material,
        0..3,
        0..3,
    )
        .prop_map(|(length, cost, quantity, material, left, right)| {
            let stock = Stock {
                quantity,
                material,
                ..Stock::sheet(length, 1).priced(cost)
            };
            (
                stock,
                Trims {
                    left,
                    right,
                    ..Trims::default()
                },
            )
        })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn small_jobs_agree_with_trying_every_plan(
        rows in prop::collection::vec(any_row(), 1..4),
        parts in prop::collection::vec((3..40, 0..3_u32, prop::bool::weighted(0.15)), 1..5),
        kerf in 0..3,
    ) {
        let (stock, trims): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        let parts = Vec::from_iter(parts.into_iter().map(|(size, count, other)| length(size, count).made_of(other.into())));
        let job = Job { kerf, trims: &trims, ..bars(&stock, &parts) };
        let copies = Vec::from_iter(parts.iter().flat_map(|&part| (0..part.quantity).map(move |_| part)));
        let (found, settings) = (solve(&job, &settings("5")), settings("5"));
        match least_cost(&job, &copies, &mut Vec::new()) {
            None => prop_assert_eq!(found.status, Status::Incomplete),
            Some(least) if job.has_one_material() => {
                prop_assert_eq!((found.status, found.value, found.bound), (Status::Optimal, least, least));
            }
            Some(least) => prop_assert!(found.bound <= least),
        }
        prop_assert_eq!(solve_with(&job, &settings, &Backwards), found);
    }

    /// A bar that is longer than the table is wide has its lengths rounded.
    #[test]
    fn pricing_finds_what_trying_every_pattern_does(
        mut items in prop::collection::vec((1000..40_000, 1..12_u32, 0.0..1.0), 1..5),
        bar in 30_000..60_000,
        divisor in prop::sample::select(&[1, 500][..]),
    ) {
        fn most(items: &[Item], worths: &[i32], room: Length) -> i32 {
            let Some(item) = items.first() else { return 0 };
            let counts = 0..=(item.count as i32).min(room / item.size.width);
            let with = |count: i32| count * worths[0] + most(&items[1..], &worths[1..], room - count * item.size.width);
            counts.map(with).max().unwrap()
        }
        items.sort_by_key(|item: &(Length, u32, f64)| -item.0);
        let (demand, worths): (Vec<_>, Vec<_>) = items.iter().map(|item| (item.1, item.2)).unzip();
        let items = Vec::from_iter(items.iter().map(|&(length, count, _)| {
            let mut item: Item = bytemuck::Zeroable::zeroed();
            (item.size, item.count) = (Size::new(length / divisor, 1), count);
            item
        }));
        let (bar, mut memory) = (bar / divisor, std::vec![0; 200_000]);
        let rows = [Row { price: 1, length: bar, all: 1, at_hand: 1, padding: 0 }];
        let instance = Instance { items: &items, rows: &rows, stock: &[0] };
        let (stock, mut meter) = ([Stock::sheet(bar, 1)], Meter::new(Random::new(1, 0)));
        let mut pricing = Pricing::new(items.len(), &bars(&stock, &[]), &mut Arena::new(&mut memory));
        pricing.reset(&instance);
        pricing.tabulate(&worths, &demand, &instance, &mut meter);
        let scaled = Vec::from_iter((0..items.len() as u32).map(|item| pricing.worth_of(item)));
        let mut best_shown = 0;
        let holds = pricing.search(bar, 0.0, &mut meter, |counts, _| {
            let sum = |of: &dyn Fn(u32) -> i32| counts.iter().map(|&[item, count]| of(item) * count as i32).sum::<i32>();
            assert!(sum(&|item| instance.length(item)) <= bar);
            assert!(counts.iter().all(|&[item, count]| count <= demand[item as usize]));
            best_shown = sum(&|item| scaled[item as usize]).max(best_shown);
        });
        prop_assert_eq!([holds, best_shown], [most(&items, &scaled, bar); 2]);
    }
}

#[test]
fn bars_that_were_cut_in_three_are_put_together_again() {
    let mut random = Random::new(7, 0);
    let mut parts = Vec::from_iter((0..30).flat_map(|_| {
        let [first, second] = [(); 2].map(|()| 2500 + random.below(1200) as Length);
        [first, second, 10_000 - first - second].map(|size| length(size, 1))
    }));
    let stock = [Stock::sheet(10_000, 1)];
    let mut lengths = || {
        parts.reverse();
        let found = solve(&bars(&stock, &parts), &settings("100"));
        assert_eq!((found.status, found.value), (Status::Optimal, 300_000));
        Vec::from_iter(
            found
                .placements
                .iter()
                .map(|copy| parts[copy.part as usize].width),
        )
    };
    assert_eq!(
        lengths(),
        lengths(),
        "the order of the parts changes the plan"
    );
}

#[test]
fn the_slack_is_gathered_on_one_bar() {
    // The longest first would leave 1 and 6.
    let stock = [Stock::sheet(10, 1)];
    let parts = [length(6, 1), length(3, 1), length(2, 2)];
    let found = solve(&bars(&stock, &parts), &settings("5"));
    assert_eq!(
        Vec::from_iter(found.placements.iter().map(|copy| copy.part)),
        [0, 2, 2, 1]
    );
}

#[test]
fn a_job_too_large_for_the_program_is_planned() {
    let parts = Vec::from_iter((0..3000).map(|index| length(400 + index, 5)));
    let found = solve(&bars(&[Stock::sheet(12_000, 1)], &parts), &settings("1"));
    assert_eq!(found.placements.len(), 15_000);
    assert!(found.value - found.bound < found.bound / 100);
}

#[test]
fn bars_have_no_height_and_the_controller_has_no_bars() {
    let (stock, parts) = ([Stock::sheet(100, 2)], [length(10, 1)]);
    assert_eq!(bars(&stock, &parts).validate(), Err(JobError::Bars));
    let mut settings = Settings::default();
    settings.set("profile", "controller").unwrap();
    let refusal = Solver::memory_needed(&bars(&[Stock::sheet(100, 1)], &parts), &settings);
    assert!(matches!(refusal, Err(SolveError::Controller(rule)) if rule.0 == "bars"));
}
