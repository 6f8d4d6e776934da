use std::format;

use crate::methods::operators::tests::{c1_heights, settings};

#[test]
fn each_search_is_near_tables_4_and_5_on_c1() {
    for (name, published) in [
        ("ga", [6, 4]),
        ("ne", [6, 5]),
        ("sa", [4, 4]),
        ("hill-climb runs=10", [9, 7]),
        ("random", [6, 5]),
    ] {
        let (name, runs) = name.split_once(' ').unwrap_or((name, ""));
        for (decoder, published) in ["bl", "blf"].into_iter().zip(published) {
            let heights = c1_heights(&settings(name, &format!("decoder={decoder} {runs}")));
            // One unit on one of the three is under two points.
            let above = (heights.iter().sum::<i64>() - 60) * 100 / 60;
            assert!(above <= published + 4, "{name} {decoder}: {heights:?}");
        }
    }
}
