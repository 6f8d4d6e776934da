//! A few cases of each fuzz target.

use offcut_tests::fuzz::TARGETS;

#[test]
fn every_target_passes_its_first_cases() {
    for ((name, target), cases) in TARGETS.into_iter().zip([3000, 1000, 200, 30, 30, 150]) {
        for seed in 0..cases {
            assert!(
                std::panic::catch_unwind(|| target(seed)).is_ok(),
                "{name} fails with seed {seed}"
            );
        }
    }
}
