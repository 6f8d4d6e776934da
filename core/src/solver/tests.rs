//! Every algorithm against brute force, on jobs small enough for that.

use std::vec;
use std::vec::Vec;

use proptest::prelude::*;

use crate::search::Problem;
use crate::testing::{OwnedJob, any_job, seeded, solve};
use crate::*;

fn tiny_job() -> impl Strategy<Value = OwnedJob> {
    (any_job(), any::<bool>()).prop_map(|(job, is_plain)| {
        let (objective, cutting) = (job.objective, job.cutting);
        let mut job = if is_plain {
            OwnedJob {
                cutting,
                ..job.plain(objective)
            }
        } else {
            job
        };
        (job.kerf, job.trim) = (job.kerf / 3, job.trim / 2);
        job.stock.truncate(2);
        for trims in &mut job.trims {
            [trims.left, trims.right, trims.bottom, trims.top] =
                [trims.left, trims.right, trims.bottom, trims.top].map(|trim| trim / 2);
        }
        for row in 0..job.stock.len() {
            let (trims, stock) = (job.job().trims_of(row), &mut job.stock[row]);
            stock.width = 3 + stock.width % 4 + trims.left + trims.right;
            stock.height = stock
                .height
                .map(|height| 3 + height % 4 + trims.bottom + trims.top);
        }
        let mut left = if job.stock[0].height.is_some() { 4 } else { 3 };
        job.parts.retain_mut(|part| {
            let width = 1 + part.width % 4;
            let height = 2 + part.height % 3;
            let quantity = (1 + part.quantity / 3).min(left);
            let value = if is_plain {
                Value::from(width * height)
            } else {
                part.value
            };
            *part = Part {
                width,
                height,
                quantity,
                value,
                min_quantity: part.min_quantity.min(quantity),
                ..*part
            };
            left -= quantity;
            quantity > 0
        });
        job.defects
            .retain(|defect| usize::from(defect.stock) < job.stock.len());
        job.defects.iter_mut().for_each(|defect| {
            defect.area = Rectangle::new(defect.area.left % 6, defect.area.bottom % 6, 1, 1)
        });
        job
    })
}

/// The best value of a complete plan, from every position of every copy.
fn optimum(job: &Job, copies: &[u32], plan: &[Placement], best: &mut Option<Value>) {
    let mut sorted = plan.to_vec();
    sorted.sort_by_key(|placement| placement.sheet);
    let Ok(summary) = verify(job, &sorted, &mut [0; 64]) else {
        return;
    };
    let is_knapsack = job.objective == Objective::Knapsack;
    let is_better = best.is_none_or(|best| {
        if is_knapsack {
            summary.value > best
        } else {
            summary.value < best
        }
    });
    if summary.complete && is_better {
        *best = Some(summary.value);
    }
    let Some((&part, rest)) = copies.split_first().filter(|_| is_knapsack || is_better) else {
        return;
    };
    if is_knapsack {
        optimum(job, rest, plan, best);
    }
    let open = sorted
        .chunk_by(|first, second| first.sheet == second.sheet)
        .map(|sheet| (sheet[0].sheet, sheet[0].stock));
    for (sheet, stock) in
        open.chain((0..job.stock.len() as u16).map(|stock| (summary.sheets, stock)))
    {
        let Stock { width, height, .. } = job.stock[usize::from(stock)];
        let Trims { left, bottom, .. } = job.trims_of(stock.into());
        for (y, x) in
            (bottom..height.unwrap_or(20)).flat_map(|y| (left..width).map(move |x| (y, x)))
        {
            for rotated in [false, true] {
                optimum(
                    job,
                    rest,
                    &[
                        plan,
                        &[Placement::new(part, x, y, rotated).on(sheet, stock)],
                    ]
                    .concat(),
                    best,
                );
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_plan_bound_or_proof_contradicts_brute_force(owned in tiny_job(), seed: u64, is_controller: bool) {
        let (job, mut best) = (owned.job(), None);
        let copies: Vec<_> = (0..).zip(job.parts).flat_map(|(index, part)| vec![index; part.quantity as usize]).collect();
        optimum(&job, &copies, &[], &mut best);
        let sign = if job.objective == Objective::Knapsack { -1 } else { 1 };
        for algorithm in Algorithm::all() {
            let mut settings = Settings::new(algorithm);
            (settings.seed, settings.effort) = (seed, Effort::Evaluations(if algorithm == Algorithm::Auto { 20_000 } else { 200 }));
            settings.set("profile", if is_controller { "controller" } else { "desktop" }).unwrap();
            if matches!(Solver::memory_needed(&job, &settings), Err(SolveError::Unsupported(_))) {
                prop_assert_ne!(algorithm, Algorithm::Auto);
                continue;
            }
            let needed = Solver::memory_needed(&job, &settings).unwrap();
            let mut memory = vec![0; needed];
            let mut arena = crate::support::Arena::new(&mut memory);
            Solver::build(&job, &settings, usize::MAX, &mut arena).unwrap();
            prop_assert_eq!(arena.asked(), needed, "measuring and building differ");
            let solved = solve(&job, &settings);
            prop_assert!(best.is_none_or(|best| sign * solved.bound <= sign * best), "{algorithm:?}: {solved:?} against {best:?}");
            match solved.status {
                Status::Optimal => prop_assert_eq!(Some(solved.value), best),
                Status::Feasible => prop_assert!(best.is_some_and(|best| sign * best <= sign * solved.value)),
                Status::Incomplete => {}
            }
            // `auto` does not start a second roll just to save the kerf at its end.
            let saves_kerf = job.objective == Objective::Strip && (0..job.stock.len()).any(|row| Problem { job }.roll_ends(row) < 0);
            if algorithm == Algorithm::Auto && job.defects.is_empty() && !saves_kerf {
                prop_assert_eq!((solved.status != Status::Incomplete).then_some(solved.value), best);
            }
        }
    }
}

#[test]
fn the_controller_refuses_a_preference_by_name() {
    let (stock, parts) = ([Stock::sheet(9, 9)], [Part::new(3, 3, 2)]);
    let mut job = Job::new(Objective::Bins, &stock, &parts);
    let mut settings = Settings::default();
    job.prefer = Preference::Simple;
    assert!(Solver::memory_needed(&job, &settings).is_ok());
    settings.set("profile", "controller").unwrap();
    let refusal = Solver::memory_needed(&job, &settings).unwrap_err();
    assert!(std::format!("{refusal}").contains("the controller cannot honour a preference"));
}

/// A build without optimisation holds about twenty copies of it at once, and a thread has 2 MiB.
#[test]
fn a_solver_is_small_enough_for_any_threads_stack() {
    assert!(size_of::<Solver>() <= 76 << 10, "{}", size_of::<Solver>());
}
