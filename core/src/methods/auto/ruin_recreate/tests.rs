use proptest::prelude::*;

use super::RuinRecreate;
use crate::methods::auto::testing::{Rig, any_job_of_one_material, memory, pieces};
use crate::testing::seeded;
use crate::*;

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn tidying_leaves_a_valid_plan_that_is_no_worse(owned in any_job_of_one_material()) {
        let (job, mut memory) = (owned.job(), memory());
        let mut rig = Rig::after_first_pass(&job, &mut memory);
        let mut member = RuinRecreate::new(rig.setup.capacity, &mut rig.arena);
        prop_assume!(!rig.run(&mut member, 500_000).placements.is_empty());
        let before = rig.with(|_, solution, _| solution.rank());
        (0..50).for_each(|_| rig.with(|instance, solution, meter| member.tidy(instance, solution, meter)));
        prop_assert!(rig.with(|_, solution, _| solution.rank()) <= before);
        rig.solved();
    }
}

#[test]
fn it_saves_the_sheet_that_one_pass_wastes() {
    for cutting in [Cutting::Free, Cutting::Guillotine] {
        let stock = [Stock::sheet(60, 40)];
        let parts = pieces([60, 40], 4, 5, 1);
        let mut memory = memory();
        let job = Job::new(Objective::Bins, &stock, &parts).with(cutting);
        let mut rig = Rig::after_first_pass(&job, &mut memory);
        assert_eq!(rig.solved().value, 5 * 2400);
        let mut member = RuinRecreate::new(rig.setup.capacity, &mut rig.arena);
        assert_eq!(
            rig.run(&mut member, 200_000_000).value,
            4 * 2400,
            "{cutting:?}"
        );
    }
}

/// Each sheet holds two rows of three parts, and only if the defect lies between two of them.
#[test]
fn it_slides_guillotine_layouts_apart_around_a_defect() {
    let (stock, mut memory) = ([Stock::sheet(1000, 400).priced(1)], memory());
    let parts = [450, 300, 230].map(|width| Part::grained(width, 200, 6));
    let defects = [Defect {
        stock: 0,
        area: Rectangle::new(535, 100, 10, 200),
    }];
    let job = Job {
        defects: &defects,
        ..Job::new(Objective::Bins, &stock, &parts).with(Cutting::Stages(2))
    };
    let mut rig = Rig::new(&job, &mut memory);
    let mut member = RuinRecreate::new(rig.setup.capacity, &mut rig.arena);
    let solved = rig.run(&mut member, 20_000_000);
    assert_eq!((solved.placements.len(), solved.value), (18, 3));
}
