//! Proofs on jobs too large for brute force. A job and its twin have the same optimum but share no
//! grid, order of search or rounding, so a false bound on one is soon beaten by a plan for the
//! other.

use std::vec::Vec;

use crate::support::Random;
use crate::testing::{OwnedJob, solve};
use crate::*;

/// The most that branch and bound takes.
const MOST_COPIES: u32 = 18;
const CASES: u64 = 36;

/// Sides pass the 128 units that the coarsest grids and the beam's sums hold.
fn job(case: u64) -> OwnedJob {
    let mut random = Random::new(case, 0);
    let mut between =
        |least: Length, most: Length| least + random.below((most - least + 1) as usize) as Length;
    let objective = [Objective::Bins, Objective::Strip, Objective::Knapsack][case as usize % 3];
    let cutting = [Cutting::Free, Cutting::Guillotine, Cutting::Stages(2)][case as usize / 3 % 3];
    let (mut left, mut parts) = (MOST_COPIES - case as u32 / 9 * 4, Vec::new());
    while left > 0 {
        let mut part = Part::new(
            between(40, 210),
            between(40, 210),
            left.min(between(1, 4) as u32),
        );
        (part.rotation, part.value) = (between(0, 1) == 0, between(100, 999).into());
        left -= part.quantity;
        parts.push(part);
    }
    let stock = [match objective {
        Objective::Strip => Stock::roll(between(230, 450)),
        _ => Stock::sheet(between(230, 450), between(230, 450)),
    }];
    let job = Job {
        cutting,
        kerf: between(0, 3),
        trim: between(0, 2),
        ..Job::new(objective, &stock, &parts)
    };
    OwnedJob::of(&job)
}

/// Scaled, with its sheets larger by too little to matter, and transposed unless it is a strip.
fn twin(mut owned: OwnedJob, scale: Length) -> OwnedJob {
    let is_transposed = owned.objective != Objective::Strip;
    (owned.kerf, owned.trim) = (owned.kerf * scale, owned.trim * scale);
    for part in &mut owned.parts {
        (part.width, part.height) = (part.width * scale, part.height * scale);
        if is_transposed {
            (part.width, part.height) = (part.height, part.width);
        }
    }
    let row = &mut owned.stock[0];
    let larger = |side: Length| (side + 1) * scale - 1;
    (row.width, row.height) = match row.height {
        Some(height) => (larger(height), Some(larger(row.width))),
        None => (larger(row.width), None),
    };
    owned
}

#[test]
fn a_job_and_its_scaled_transposed_twin_never_contradict_each_other() {
    let mut settings = Settings::default();
    settings.set("work", "4").unwrap();
    let mut proven = 0;
    for case in 0..CASES {
        let (owned, scale) = (job(case), [7, 1009][case as usize % 2]);
        let first = solve(&owned.job(), &settings);
        let second = solve(&twin(owned.clone(), scale).job(), &settings);
        // As costs, in the twin's units.
        let [one, other] = match owned.objective {
            Objective::Bins => [1, 1],
            Objective::Strip => [scale.into(), 1],
            Objective::Knapsack => [-1, -1],
        };
        assert!(
            one * first.bound <= other * second.value && other * second.bound <= one * first.value,
            "{owned:?}: {first:?} against {second:?}"
        );
        proven += u64::from(first.status == Status::Optimal && second.status == Status::Optimal);
    }
    assert!(2 * proven >= CASES, "only {proven} pairs are both proven");
}
