use super::Beam;
use crate::methods::auto::testing::{Rig, memory, pieces};
use crate::*;

#[test]
fn it_packs_a_sheet_and_a_roll_without_waste() {
    for (objective, stock, optimum) in [
        (Objective::Knapsack, [Stock::sheet(60, 40)], 2400),
        (Objective::Strip, [Stock::roll(60)], 40),
    ] {
        let (parts, mut memory) = (pieces([60, 40], 1, 25, 0), memory());
        let mut rig = Rig::after_first_pass(&Job::new(objective, &stock, &parts), &mut memory);
        assert_ne!(rig.solved().value, optimum);
        let mut beam = Beam::new(&rig.setup, &mut rig.arena).unwrap();
        assert_eq!(rig.run(&mut beam, 100_000_000).value, optimum);
    }
}

#[test]
fn it_declines_guillotine_cuts() {
    let (stock, parts, mut memory) = ([Stock::roll(9)], [Part::new(2, 3, 4)], memory());
    let job = Job {
        cutting: Cutting::Guillotine,
        ..Job::new(Objective::Strip, &stock, &parts)
    };
    let mut rig = Rig::new(&job, &mut memory);
    assert!(Beam::new(&rig.setup, &mut rig.arena).is_none());
}
