//! Nodes a second of the staged search on one thread and on two, and the waste that they leave.

use std::time::Duration;

use offcut::{Decimal, Effort, Job, Options, Plan};
use offcut_benches::fastest;
use offcut_benches::jobs::glass_order;

const SECONDS: u64 = 5;

/// As a percentage of the parts' area.
fn waste(job: &Job, plan: &Plan) -> f64 {
    let areas =
        (job.parts.iter()).map(|part| part.width * part.height * Decimal::from(part.quantity));
    100.0 * (f64::try_from(plan.value / areas.sum::<Decimal>()).unwrap() - 1.0)
}

fn main() {
    for (parts, sequences) in [(80, 8), (400, 15), (250, 250)] {
        let (job, mut options) = (glass_order(parts, sequences), Options::default());
        options.settings.effort = Effort::Evaluations(1);
        let (seconds, first) = fastest(3, || offcut::solve(&job, &options).unwrap());
        print!(
            "{parts} parts in {sequences} sequences: first plan {seconds:.3} s, {:.2}% waste;",
            waste(&job, &first)
        );
        let rates = [1, 2].map(|threads| {
            let mut options = Options::default();
            (options.settings.threads, options.time_limit) =
                (threads, Some(Duration::from_secs(SECONDS)));
            let (seconds, plan) = fastest(1, || offcut::solve(&job, &options).unwrap());
            let rate = plan.search.evaluations as f64 / seconds;
            print!(
                " {threads} threads {:.2} million nodes a second, {:.2}%;",
                rate / 1e6,
                waste(&job, &plan)
            );
            rate
        });
        println!(" two against one {:.2}", rates[1] / rates[0]);
    }
}
