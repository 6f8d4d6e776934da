use std::vec;
use std::vec::Vec;

use proptest::prelude::*;

use super::Portfolio;
use crate::methods::auto::Auto;
use crate::methods::auto::testing::{memory, pieces};
use crate::patterns::Placed;
use crate::search::{Incumbent, Problem, Search};
use crate::support::Arena;
use crate::testing::{any_job, checked, seeded, solve};
use crate::*;

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn restaging_changes_one_material_and_only_to_three_stages_at_no_more_cost(mut owned in any_job()) {
        (owned.objective, owned.cutting) = (Objective::Bins, Cutting::Guillotine);
        owned.stock.iter_mut().for_each(|row| row.height = row.height.or(Some(row.width)));
        let (job, mut memory) = (owned.job(), memory());
        let (problem, arena) = (Problem { job }, &mut Arena::new(&mut memory));
        let (mut best, mut options) = (Incumbent::new(problem, arena), Settings::default().options());
        options.work_share = 0.002;
        let mut auto = Auto::new(problem, &options, Simd::default(), usize::MAX, arena);
        while auto.step(&OneThread, &mut best).is_running() {}
        let before = checked(&job, best.plan());
        let material_of = |placement: &Placement| job.parts[placement.part as usize].material;
        let Some(material) = before.placements.last().map(material_of) else { return Ok(()) };
        auto.begin_restaging(material, 1, &best);
        let is_new = core::iter::repeat_with(|| auto.restage(&OneThread, &mut best)).flatten().next();
        let after = checked(&job, best.plan());
        prop_assert_eq!(after.placements.len(), before.placements.len());
        prop_assert!(after.value <= before.value);
        if is_new == Some(true) {
            let own = after.placements.iter().filter(|it| material_of(it) == material);
            let first = own.clone().next().unwrap().sheet;
            let own: Vec<_> = own.map(|it| it.on(it.sheet - first, it.stock)).collect();
            let mut memory = vec![0; verify_memory(&job.with(Cutting::Stages(3)), own.len())];
            prop_assert!(verify(&job.with(Cutting::Stages(3)), &own, &mut memory).is_ok());
        } else {
            prop_assert_eq!(after, before);
        }
    }
}

/// One pass leaves a sheet too many for most of them, and few moves save it.
#[test]
fn each_of_many_small_materials_is_soon_improved() {
    let of = |material: u16| {
        let parts = pieces([600, 400], 2, 5, material.into()).into_iter();
        parts.map(move |part| {
            Part::new(part.width * 19 / 20, part.height * 19 / 20, 1).made_of(material)
        })
    };
    let (stock, parts) = (
        [Stock::sheet(600, 400).priced(1)],
        Vec::from_iter((0..100).flat_map(of)),
    );
    let job = Job::new(Objective::Bins, &stock, &parts).with(Cutting::Guillotine);
    let mut settings = Settings::default();
    settings.set("work", "2").unwrap();
    let value = solve(&job, &settings).value;
    assert!(value <= 203, "{value}");
}

#[test]
fn a_plan_that_ranks_better_but_leaves_out_more_is_not_published() {
    let parts = [Part::new(5, 5, 2), Part::new(2, 2, 1)].map(|part| Part {
        min_quantity: 1,
        ..part
    });
    let (stock, mut memory) = ([Stock::sheet(5, 5)], memory());
    let problem = Problem {
        job: Job::new(Objective::Knapsack, &stock, &parts),
    };
    let (options, arena) = (Settings::default().options(), &mut Arena::new(&mut memory));
    let mut best = Incumbent::new(problem, arena);
    let mut portfolio = Portfolio::new(problem, &options, Simd::default(), usize::MAX, arena);
    assert!(portfolio.begin(1, &best).is_running());
    // The large part's optional copy, and then the small part's required one.
    for item in [2, 1] {
        let plan = [Placed::new(item, 0, 0, false).on(0, true)];
        let instance = portfolio.materials.instance(&portfolio.catalogue);
        assert!((portfolio.team.first().solution).offer(&instance, plan.into_iter(), 0));
        portfolio.publish(&mut best);
        assert_eq!(best.score().shortfall, 4);
    }
}
