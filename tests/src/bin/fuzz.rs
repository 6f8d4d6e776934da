//! `fuzz TARGET SECONDS [SEED]` runs one fuzz target by the clock, and names the case that fails.

use std::time::{Duration, Instant};

use offcut_tests::fuzz::TARGETS;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let number = |index: usize| {
        arguments
            .get(index)
            .and_then(|text| text.parse::<u64>().ok())
    };
    let (Some((name, target)), Some(seconds)) = (
        TARGETS
            .into_iter()
            .find(|target| arguments.first().is_some_and(|name| name == target.0)),
        number(1),
    ) else {
        eprintln!(
            "usage: fuzz {} SECONDS [SEED]",
            TARGETS.map(|target| target.0).join("|")
        );
        std::process::exit(2);
    };
    let (deadline, first) = (
        Instant::now() + Duration::from_secs(seconds),
        number(2).unwrap_or(0),
    );
    let mut seed = first;
    while Instant::now() < deadline {
        assert!(
            std::panic::catch_unwind(|| target(seed)).is_ok(),
            "{name} fails with seed {seed}"
        );
        seed += 1;
    }
    println!("{name}: {} cases passed", seed - first);
}
