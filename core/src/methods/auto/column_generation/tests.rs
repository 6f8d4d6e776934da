use super::ColumnGeneration;
use crate::methods::auto::testing::{Rig, memory};
use crate::*;

/// Greedy pairs the two widest, and leaves a gap that nothing fills. The best patterns are
/// 45 + 30 + 25 and 38 + 31 + 31, twenty times each.
#[test]
fn it_finds_the_mix_of_patterns_without_waste() {
    let parts = [(45, 20), (38, 20), (31, 40), (30, 20), (25, 20)]
        .map(|(width, quantity)| Part::new(width, 60, quantity));
    let (stock, mut memory) = ([Stock::sheet(100, 60)], memory());
    let mut rig = Rig::after_first_pass(&Job::new(Objective::Bins, &stock, &parts), &mut memory);
    assert!(rig.solved().value > 40 * 6000);
    let mut member = ColumnGeneration::new(&rig.setup, &mut rig.arena).unwrap();
    assert_eq!(rig.run(&mut member, 20_000_000).value, 40 * 6000);
}
