use std::vec;
use std::vec::Vec;

use proptest::prelude::*;

use super::testing::pieces;
use crate::model::Direction;
use crate::testing::{Backwards, any_job, checked, seeded, solve, solve_with};
use crate::*;

fn settings(evaluations: u64) -> Settings {
    let mut settings = Settings::default();
    settings.effort = Effort::Evaluations(evaluations);
    settings
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn every_plan_verifies_and_depends_on_neither_threads_nor_simd(owned in any_job()) {
        let plain = solve(&owned.job(), &settings(12_000));
        let mut other = settings(12_000);
        (other.simd, other.threads) = (Simd::detect(), 5);
        prop_assert_eq!(solve_with(&owned.job(), &other, &Backwards), plain);
    }

    #[test]
    fn so_it_is_on_one_sheet_with_minimums_where_mpga_joins_in(owned in any_job()) {
        let mut owned = owned.plain(Objective::Knapsack);
        owned.parts[0].min_quantity = 1;
        let mut other = settings(30_000);
        other.threads = 5;
        prop_assert_eq!(solve_with(&owned.job(), &other, &Backwards), solve(&owned.job(), &settings(30_000)));
    }

    #[test]
    fn the_first_plan_is_complete_if_new_sheets_hold_every_part(mut owned in any_job()) {
        owned.objective = Objective::Bins;
        owned.stock.iter_mut().for_each(|row| row.height = row.height.or(Some(row.width)));
        owned.stock.push(Stock::sheet(60, 60));
        prop_assert_ne!(solve(&owned.job(), &settings(1)).status, Status::Incomplete);
    }

    #[test]
    fn the_order_of_the_parts_does_not_matter(mut owned in any_job()) {
        let layout = |job: &Job| -> Vec<_> {
            solve(job, &settings(2000)).placements.iter().map(|placement| (placement.sheet, placement.outline(job))).collect()
        };
        let before = layout(&owned.job());
        owned.parts.reverse();
        prop_assert_eq!(layout(&owned.job()), before);
    }

    #[test]
    fn any_amount_of_memory_gives_a_valid_plan_or_says_how_much_is_needed(owned in any_job(), words in 0..6000usize) {
        let (job, mut settings) = (owned.job(), settings(3000));
        settings.set("profile", "controller").unwrap();
        let mut memory = vec![Word::MAX; words];
        let refusal = Solver::new(&job, &settings, &mut memory).err();
        if let Some(SolveError::Memory { needed }) = refusal {
            prop_assert!(needed > words);
            memory.resize(needed, 0);
        }
        let mut solver = Solver::new(&job, &settings, &mut memory).unwrap();
        while solver.step(&OneThread).is_running() {}
        checked(&job, solver.plan());
    }
}

#[test]
fn puzzles_are_put_together_again() {
    let (sheet, roll) = ([Stock::sheet(60, 40)], [Stock::roll(60)]);
    for cutting in [Cutting::Free, Cutting::Guillotine] {
        for (objective, stock, sheets, each, optimum) in [
            (Objective::Knapsack, &sheet, 1, 14, 2400),
            (Objective::Strip, &roll, 1, 14, 40),
            (Objective::Bins, &sheet, 4, 5, 4 * 2400),
        ] {
            for seed in 0..3 {
                let parts = pieces([60, 40], sheets, each, seed);
                let mut job = Job::new(objective, stock, &parts);
                job.cutting = cutting;
                let solved = solve(&job, &settings(1_000_000));
                assert_eq!(
                    (solved.status, solved.value),
                    (Status::Optimal, optimum),
                    "{objective:?} {cutting:?} {seed}"
                );
            }
        }
    }
}

#[test]
fn the_most_valuable_material_gets_the_only_sheet() {
    for richest in 0..3 {
        let parts = [0, 1, 2].map(|material| Part {
            material,
            value: 1 + Value::from(material == richest),
            ..Part::new(5, 5, 9)
        });
        assert_eq!(
            solve(
                &Job::new(Objective::Knapsack, &[Stock::sheet(10, 10)], &parts),
                &settings(20_000)
            )
            .value,
            8
        );
    }
}

/// Branch and bound proves the few, and the pattern program the many.
#[test]
fn each_material_is_proven_by_itself() {
    let few = [(610, 420, 3), (430, 590, 3), (250, 300, 1)];
    let many = [(610, 420, 30), (430, 590, 35), (250, 300, 20)];
    for (cutting, sizes) in [(Cutting::Free, few), (Cutting::Guillotine, many)] {
        let mut parts =
            Vec::from(sizes.map(|(width, height, copies)| Part::grained(width, height, copies)));
        let stock = [Stock {
            quantity: Some(60),
            cost: 1,
            ..Stock::sheet(1000, 1000)
        }];
        let solved = |parts: &[Part]| {
            let job = Job::new(Objective::Bins, &stock, parts).with(cutting);
            let solved = solve(&job, &settings(400_000));
            (solved.status, solved.value)
        };
        let (status, sheets) = solved(&parts);
        parts.push(Part::new(100, 100, 1).made_of(1));
        assert_eq!(
            (status, solved(&parts)),
            (Status::Optimal, (status, sheets + 1))
        );
    }
}

#[test]
fn scarce_stock_goes_to_the_material_that_needs_it() {
    let stock = [
        Stock {
            quantity: Some(1),
            cost: 0,
            ..Stock::sheet(100, 100)
        },
        Stock::sheet(50, 50),
    ];
    let parts = [Part::new(40, 40, 1), Part::new(90, 90, 1).made_of(1)];
    let solved = solve(
        &Job::new(Objective::Bins, &stock, &parts),
        &settings(20_000),
    );
    assert_eq!((solved.placements.len(), solved.value), (2, 2500));
}

#[test]
fn each_part_goes_on_the_roll_that_suits_it() {
    let stock = [(2000, 20), (1200, 12)].map(|(width, cost)| Stock::roll(width).priced(cost));
    let (single, pair) = (Part::new(1180, 2500, 8), Part::new(990, 2100, 6));
    for cutting in [Cutting::Free, Cutting::Guillotine] {
        let solved = |parts: &[Part]| {
            let job = Job {
                cutting,
                priced_rolls: true,
                ..Job::new(Objective::Strip, &stock, parts)
            };
            solve(&job, &settings(20_000))
        };
        let narrow = solved(&[single]);
        assert_eq!(
            (narrow.status, narrow.value),
            (Status::Optimal, 12 * 8 * 2500)
        );
        assert_eq!(solved(&[single, pair]).value, 12 * 8 * 2500 + 20 * 3 * 2100);
    }
}

/// Two columns of unequal parts fill the sheet, and no horizontal cut crosses both.
#[test]
fn the_first_cut_decides_which_layouts_there_are() {
    let stock = [Stock::sheet(10, 10)];
    let parts =
        [(4, 3), (4, 7), (6, 5), (6, 5)].map(|(width, height)| Part::grained(width, height, 1));
    for (first_cut, stages, sheets) in [
        (Direction::Vertical, 2, 1),
        (Direction::Horizontal, 2, 2),
        (Direction::Horizontal, 3, 1),
    ] {
        let job = Job {
            cutting: Cutting::Stages(stages),
            first_cut: Some(first_cut),
            ..Job::new(Objective::Bins, &stock, &parts)
        };
        assert_eq!(solve(&job, &settings(20_000)).value, sheets * 100);
    }
}
