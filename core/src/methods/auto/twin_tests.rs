//! A job that allows more must not come out worse. Each *twin* of a job admits the plan that was
//! found for the job, so any loss is the search's.
//!
//! The tolerance: a twin gets four times the job's small work, and may then lose nothing.

use std::vec;
use std::vec::Vec;

use proptest::prelude::*;

use crate::testing::{OwnedJob, Solved, seeded, solve};
use crate::*;

const TRIM: Length = 5;

fn solved(owned: &OwnedJob, work: &str) -> Solved {
    let mut settings = Settings::default();
    settings.simd = Simd::detect();
    settings.set("work", work).unwrap();
    solve(&owned.job(), &settings)
}

/// Orders of a few sizes in three stages, and sheets to fill with one or two sizes.
fn any_shop_job() -> impl Strategy<Value = OwnedJob> {
    let part = |sides: core::ops::Range<Length>, quantity| {
        (sides.clone(), sides, quantity)
            .prop_map(|(width, height, quantity)| Part::new(width, height, quantity))
    };
    let order = prop::collection::vec(part(200..950, 3..40_u32), 3..9);
    let fill = prop::collection::vec(part(150..400, 500..501_u32), 1..3);
    let parts = prop_oneof![
        3 => order.prop_map(|parts| (Objective::Bins, Cutting::Stages(3), parts)),
        1 => fill.prop_map(|parts| (Objective::Knapsack, Cutting::Guillotine, parts)),
    ];
    parts.prop_map(|(objective, cutting, parts)| {
        let sheet = match objective {
            Objective::Bins => Stock::sheet(2440, 1220).priced(50),
            _ => Stock::sheet(1500, 900),
        };
        OwnedJob {
            cutting,
            kerf: 3,
            trim: TRIM,
            ..OwnedJob::of(&Job::new(objective, &[sheet], &parts))
        }
    })
}

fn twins(job: &OwnedJob, plan: &Solved) -> Vec<(&'static str, OwnedJob)> {
    let sheet = job.stock[0];
    let with_cutting = |cutting| OwnedJob {
        cutting,
        ..job.clone()
    };
    let with_stock = |stock| OwnedJob {
        stock,
        ..job.clone()
    };
    let speck = OwnedJob {
        trims: vec![Trims {
            left: 0,
            ..Trims::all(TRIM)
        }],
        defects: vec![Defect {
            stock: 0,
            area: Rectangle::new(0, 400, TRIM, 5),
        }],
        ..job.clone()
    };
    let mut twins = vec![
        ("free cuts", with_cutting(Cutting::Free)),
        ("a speck for a trim", speck),
    ];
    if job.objective == Objective::Bins {
        let quantity = plan.placements.last().map(|last| last.sheet + 1);
        let smaller = Stock {
            width: sheet.width * 3 / 4,
            ..sheet.priced(sheet.cost * 4 / 5)
        };
        twins.extend([
            ("any stages", with_cutting(Cutting::Guillotine)),
            (
                "just enough stock",
                with_stock(vec![Stock { quantity, ..sheet }]),
            ),
            ("one more size", with_stock(vec![sheet, smaller])),
        ]);
    }
    twins
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(16) })]

    #[test]
    fn no_twin_is_worse(job in any_shop_job()) {
        let plan = solved(&job, "1");
        let cost = |plan: &Solved| match job.objective {
            Objective::Knapsack => -plan.value,
            _ => plan.value,
        };
        for (change, twin) in twins(&job, &plan) {
            let other = solved(&twin, "4");
            prop_assert!(other.status != Status::Incomplete && cost(&other) <= cost(&plan), "{change}: {} against {}", other.value, plan.value);
        }
    }
}
