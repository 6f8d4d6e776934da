use proptest::prelude::*;

use super::ValueCorrection;
use crate::methods::auto::testing::{Rig, any_job_of_one_material, memory, pieces};
use crate::testing::seeded;
use crate::*;

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_first_pass_places_every_copy_where_sound_sheets_abound(owned in any_job_of_one_material()) {
        let (stock, mut memory) = ([Stock::sheet(60, 60)], memory());
        let job = Job { cutting: owned.cutting, kerf: owned.kerf, ..Job::new(Objective::Bins, &stock, &owned.parts) };
        prop_assert_eq!(Rig::after_first_pass(&job, &mut memory).solved().placements.len(), job.copies());
    }
}

#[test]
fn later_passes_save_sheets() {
    let (stock, parts, mut memory) = ([Stock::sheet(60, 40)], pieces([60, 40], 8, 5, 1), memory());
    let mut rig = Rig::after_first_pass(&Job::new(Objective::Bins, &stock, &parts), &mut memory);
    assert!(rig.solved().value > 8 * 2400);
    let mut member = ValueCorrection::new(rig.setup.capacity, &mut rig.arena);
    assert_eq!(rig.run(&mut member, 100_000_000).value, 8 * 2400);
}
