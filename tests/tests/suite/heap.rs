//! The core allocates nothing.

use offcut_core::{Algorithm, Effort, Job, Objective, OneThread, Part, Settings, Solver, Stock};

#[test]
fn no_search_allocates() {
    let (stock, parts) = (
        [Stock::sheet(100, 90)],
        [
            Part::new(31, 17, 5),
            Part::new(23, 29, 4),
            Part::new(11, 43, 6),
        ],
    );
    for algorithm in Algorithm::all() {
        let mut settings = Settings::new(algorithm);
        settings.effort = Effort::Evaluations(2000);
        let jobs = [Objective::Knapsack, Objective::Strip]
            .map(|objective| Job::new(objective, &stock, &parts));
        let (job, words) = jobs
            .into_iter()
            .find_map(|job| Some((job, Solver::memory_needed(&job, &settings).ok()?)))
            .unwrap();
        let mut memory = Vec::new();
        assert_eq!(
            allocation_counter::measure(|| memory = vec![0; words]).count_total,
            1
        );
        let search = allocation_counter::measure(|| {
            let mut solver = Solver::new(&job, &settings, &mut memory).unwrap();
            while solver.step(&OneThread).is_running() {}
            assert!(!solver.plan().placements.is_empty());
        });
        assert_eq!(search.count_total, 0, "{algorithm:?}");
    }
}
