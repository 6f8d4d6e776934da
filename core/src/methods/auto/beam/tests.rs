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
        let mut beam = Beam::new(&rig.setup, &mut rig.arena);
        assert_eq!(rig.run(&mut beam, 100_000_000).value, optimum);
    }
}

#[test]
fn it_declines_guillotine_cuts() {
    let (stock, parts) = ([Stock::roll(9)], [Part::new(2, 3, 4)]);
    let job = Job::new(Objective::Strip, &stock, &parts).with(Cutting::Guillotine);
    assert!(!Beam::HONOURS.cover(&job));
}

#[test]
fn it_puts_the_copies_of_a_few_sheets_on_cheaper_ones() {
    let stock = [Stock::sheet(60, 40), Stock::sheet(30, 50)];
    let mut parts = [pieces([60, 40], 1, 22, 0), pieces([30, 50], 1, 14, 1)].concat();
    parts.iter_mut().for_each(|part| part.rotation = false);
    let mut memory = memory();
    let mut rig = Rig::after_first_pass(&Job::new(Objective::Bins, &stock, &parts), &mut memory);
    assert!(rig.solved().value > 3900);
    let mut beam = Beam::new(&rig.setup, &mut rig.arena);
    assert_eq!(rig.run(&mut beam, 400_000_000).value, 3900);
}

/// The scalar path rates few copies and the vectors many, and both take part in each run.
#[test]
fn on_a_fine_grid_it_wastes_little_and_the_same_with_any_vectors() {
    let (stock, parts) = ([Stock::roll(50_000)], pieces([50_000; 2], 1, 400, 0));
    let [plain, wide] = [Simd::default(), Simd::detect()].map(|simd| {
        let mut memory = memory();
        let job = Job::new(Objective::Strip, &stock, &parts);
        let mut rig = Rig::after_first_pass(&job, &mut memory);
        assert!(rig.solved().value > 51_000);
        (rig.setup.capacity.simd, rig.least_cost) = (simd, 50_000);
        let mut beam = Beam::new(&rig.setup, &mut rig.arena);
        rig.run(&mut beam, 300_000_000)
    });
    assert!(plain.value < 50_750, "{}", plain.value);
    assert_eq!(plain, wide);
}
