//! The quality of plans in a given time, alone or beside packingsolver. Every plan is verified.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use clap::Parser;
use offcut::{Algorithm, Job, Objective, Options, Status};
use offcut_benches::jobs::Dice;
use offcut_benches::sets::{self, Entry};
use offcut_benches::whole::WholeJob;
use offcut_core::{Placement, verify, verify_memory};

#[derive(Parser)]
struct Arguments {
    /// A folder of jobs, whose published.csv may give each name a bound and a best_published [default: seeded cabinet jobs]
    folder: Option<PathBuf>,
    /// Strips without waste, from sheets split at random
    #[arg(long, conflicts_with = "folder")]
    split_sheets: bool,
    /// How many cabinet jobs
    #[arg(long, default_value_t = 20)]
    count: u64,
    /// Take every n-th job
    #[arg(long, default_value_t = 1)]
    every: usize,
    /// The times to run each job for; 0 is the algorithm's fixed work
    #[arg(long, value_delimiter = ',', default_value = "1")]
    seconds: Vec<f64>,
    /// A Python that has packingsolver
    #[arg(long, value_name = "PYTHON")]
    peer: Option<PathBuf>,
    #[arg(long, default_value_t = 5.0)]
    peer_seconds: f64,
    #[arg(long, default_value = "auto")]
    algorithm: String,
    #[arg(long, value_name = "NAME=VALUE")]
    param: Vec<String>,
    /// Ask for guillotine cuts in every job
    #[arg(long)]
    guillotine: bool,
    /// Let every part turn
    #[arg(long)]
    rotation: bool,
    /// Only print hea's estimate of each job's tree
    #[arg(long)]
    tree_sizes: bool,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

/// Sheets of one size without a price are counted.
fn unit(job: &Job) -> f64 {
    match &job.stock[..] {
        [only] if job.objective == Objective::Bins && only.cost.is_none() => {
            (only.width * only.height.unwrap()).try_into().unwrap()
        }
        _ => 1.0,
    }
}

#[derive(Clone, Copy)]
struct Outcome {
    /// Of a complete plan.
    value: Option<f64>,
    is_proven: bool,
}

/// Also returns offcut's bound.
fn run(job: &Job, seconds: f64, arguments: &Arguments) -> (Outcome, f64) {
    let mut options = Options::new(Algorithm::named(&arguments.algorithm).expect("an algorithm"));
    options.deadline = (seconds > 0.0).then(|| Instant::now() + Duration::from_secs_f64(seconds));
    for (name, value) in arguments
        .param
        .iter()
        .map(|text| text.split_once('=').expect("NAME=VALUE"))
    {
        options.settings.set(name, value).unwrap();
    }
    let plan = offcut::solve(job, &options).unwrap();
    let [value, bound] =
        [plan.value, plan.bound].map(|figure| f64::try_from(figure).unwrap() / unit(job));
    let outcome = Outcome {
        value: (plan.status != Status::Incomplete).then_some(value),
        is_proven: plan.status == Status::Optimal,
    };
    (outcome, bound)
}

fn run_peer(job: &Job, python: &Path, seconds: f64) -> Option<f64> {
    let mut command = Command::new(python);
    command
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/peer.py"))
        .arg(seconds.to_string());
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("a Python");
    child
        .stdin
        .take()
        .unwrap()
        .write_all(job.to_json().as_bytes())
        .unwrap();
    // A peer that cannot run must not count as one that lost.
    let rows: Vec<(u32, u16, u32, i32, i32, bool)> =
        serde_json::from_slice(&child.wait_with_output().unwrap().stdout).expect("the peer failed");
    let plan: Vec<_> = rows
        .into_iter()
        .map(|(sheet, stock, part, x, y, rotated)| {
            Placement::new(part, x, y, rotated).on(sheet, stock)
        })
        .collect();
    let whole = WholeJob::of(job);
    let summary = verify(
        &whole.job(),
        &plan,
        &mut vec![0; verify_memory(&whole.job(), plan.len())],
    );
    let summary = summary
        .inspect_err(|violation| eprintln!("the peer's plan is invalid: {violation}"))
        .ok()?;
    summary.complete.then(|| summary.value as f64 / unit(job))
}

/// How many values are better than another's, and how many worse.
#[derive(Clone, Default)]
struct Comparison {
    better: usize,
    worse: usize,
}

impl Comparison {
    fn add(&mut self, gap: f64, other_gap: f64) {
        self.better += usize::from(gap < other_gap);
        self.worse += usize::from(gap > other_gap);
    }
}

#[derive(Clone, Default)]
struct Tally {
    /// The percentage by which each complete plan misses its bound.
    gaps: Vec<f64>,
    sum: f64,
    proven: usize,
    with_peer: Comparison,
    with_published: Comparison,
}

impl Tally {
    fn print(&self, name: &str, jobs: usize) {
        let mean = self.gaps.iter().sum::<f64>() / self.gaps.len() as f64;
        let reached = self.gaps.iter().filter(|&&gap| gap <= 0.0).count();
        println!(
            "== {name}: {} of {jobs} complete, sum {}, mean gap {mean:.3}%, {reached} at the bound, \
             {} proven, {} wins, {} losses, {} ahead of the published, {} behind",
            self.gaps.len(),
            self.sum,
            self.proven,
            self.with_peer.better,
            self.with_peer.worse,
            self.with_published.better,
            self.with_published.worse
        );
    }
}

/// Runs one job for each time and then the peer, with a tally for each.
fn measure(entry: &Entry, arguments: &Arguments, tallies: &mut [Tally]) {
    let job = &entry.job;
    let (mut outcomes, bounds): (Vec<_>, Vec<_>) = (arguments.seconds.iter())
        .map(|&seconds| run(job, seconds, arguments))
        .unzip();
    let peer =
        (arguments.peer.as_ref()).map(|python| run_peer(job, python, arguments.peer_seconds));
    outcomes.extend(peer.map(|value| Outcome {
        value,
        is_proven: false,
    }));
    let bound = entry.bound.unwrap_or(bounds[0]);
    let values = Vec::from_iter(outcomes.iter().map(|outcome| outcome.value));
    println!("{}: bound {bound}, {values:?}", entry.name);
    let gap = |value: Option<f64>| match value {
        None => f64::INFINITY,
        Some(value) if job.objective == Objective::Knapsack => 100.0 * (bound - value) / bound,
        Some(value) => 100.0 * (value - bound) / bound,
    };
    for (tally, Outcome { value, is_proven }) in tallies.iter_mut().zip(outcomes) {
        tally.gaps.extend(value.map(|_| gap(value)));
        tally.sum += value.unwrap_or(0.0);
        tally.proven += usize::from(is_proven);
        if let Some(peer) = peer {
            tally.with_peer.add(gap(value), gap(peer));
        }
        if entry.best.is_some() {
            tally.with_published.add(gap(value), gap(entry.best));
        }
    }
}

fn entries(arguments: &Arguments) -> Vec<Entry> {
    let all = match &arguments.folder {
        Some(folder) => sets::in_folder(folder),
        None if arguments.split_sheets => sets::split_sheets(),
        None => sets::cabinet_jobs(arguments.count),
    };
    let mut entries: Vec<_> = all.into_iter().step_by(arguments.every).collect();
    for Entry { job, best, .. } in &mut entries {
        // Some sets list their parts in the order of the optimum.
        let mut dice = Dice::new(1);
        job.parts.sort_by_cached_key(|_| dice.bits());
        job.guillotine |= arguments.guillotine;
        job.rotation |= arguments.rotation;
        // The published values are for the jobs as they stand.
        *best = best.filter(|_| !arguments.guillotine && !arguments.rotation);
    }
    entries
}

fn main() {
    let arguments = Arguments::parse();
    let entries = entries(&arguments);
    if arguments.tree_sizes {
        for Entry { name, job, .. } in &entries {
            let size =
                offcut_core::probes::tree_size(&WholeJob::of(job).job(), &mut vec![0; 1 << 24]);
            println!("{name} {size:.3e}");
        }
        return;
    }
    let names: Vec<_> = (arguments.seconds.iter())
        .map(|seconds| format!("{} at {seconds} s", arguments.algorithm))
        .chain(arguments.peer.iter().map(|_| "packingsolver".into()))
        .collect();
    let mut tallies = vec![Tally::default(); names.len()];
    for entry in &entries {
        measure(entry, &arguments, &mut tallies);
    }
    for (name, tally) in names.iter().zip(tallies) {
        tally.print(name, entries.len());
    }
}
