//! The Rust side of `python_package.py`: time-job RUNS < JOB.json.
//!
//! Prints the least seconds in which the job is planned with one evaluation, on one thread, and
//! then the plan.

use offcut::{Effort, Job, Options};
use offcut_benches::fastest;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let runs = std::env::args()
        .nth(1)
        .ok_or("usage: time-job RUNS < JOB")?;
    let job = Job::from_json(&std::io::read_to_string(std::io::stdin())?)?;
    let mut options = Options::default();
    (options.settings.effort, options.settings.threads) = (Effort::Evaluations(1), 1);
    let (seconds, plan) = fastest(runs.parse()?, || offcut::solve(&job, &options));
    print!("{seconds}\n{}", plan?.to_json());
    Ok(())
}
