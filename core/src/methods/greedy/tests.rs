use std::format;
use std::vec::Vec;

use crate::methods::operators::tests::{c1_heights, settings};
use crate::testing::solve;
use crate::{Job, Objective, Part, Stock};

#[test]
fn bottom_left_fill_rebuilds_the_optimum_from_its_order() {
    assert_eq!(
        c1_heights(&settings("greedy", "decoder=blf order=given")),
        [20; 3]
    );
}

#[test]
fn levels_give_the_heights_of_abou_msabahs_table_2() {
    for (order, heights) in [
        ("dh", [20, 25, 25]),
        ("ih", [29, 34, 34]),
        ("dh-reverse", [33, 32, 24]),
        ("ih-reverse", [28, 28, 26]),
        ("harmonic", [31, 32, 28]),
        ("dhoptw", [24, 26, 26]),
    ] {
        let settings = settings("greedy", &format!("decoder=blf2g order={order}"));
        assert_eq!(c1_heights(&settings), heights, "{order}");
    }
}

#[test]
fn the_orders_without_a_column_to_match_are_as_described() {
    // No two fit side by side, so the plan lists the parts in the order in which they came.
    let sizes = [(7, 1), (6, 2), (10, 3), (6, 9), (9, 4), (7, 8)];
    let parts = sizes.map(|(width, height)| Part::new(width, height, 1));
    let stock = [Stock::roll(10)];
    let job = Job::new(Objective::Strip, &stock, &parts);
    for (order, expected) in [("dr", [3, 2, 5, 0, 1, 4]), ("dw", [2, 4, 5, 0, 3, 1])] {
        let plan = solve(&job, &settings("greedy", &format!("order={order}"))).placements;
        assert_eq!(
            Vec::from_iter(plan.iter().map(|placed| placed.part)),
            expected
        );
    }
}
