//! The quality of plans in a given time, alone or beside packingsolver. Every plan is verified.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use clap::Parser;
use offcut::{Algorithm, Job, Objective, Options, Status};
use offcut_benches::jobs::{Dice, cabinets};
use offcut_benches::whole::WholeJob;
use offcut_core::{Placement, verify, verify_memory};

#[derive(Parser)]
struct Arguments {
    /// A folder of jobs, whose published.csv may give each name a bound [default: seeded cabinet jobs]
    folder: Option<PathBuf>,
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

/// Each with its name, and its published bound.
fn jobs_in(folder: &Path) -> Vec<(String, Job, Option<f64>)> {
    let table = std::fs::read_to_string(folder.join("published.csv")).unwrap_or_default();
    let mut paths: Vec<_> = folder
        .read_dir()
        .expect("a folder")
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    let read = |path: &PathBuf| {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let bound = table.lines().find_map(|row| {
            row.strip_prefix(&format!("{name},"))?
                .split(',')
                .next()?
                .parse()
                .ok()
        });
        (
            name,
            Job::from_json(&std::fs::read_to_string(path).unwrap()).unwrap(),
            bound,
        )
    };
    paths
        .iter()
        .filter(|path| {
            path.extension()
                .is_some_and(|extension| extension == "json")
        })
        .map(read)
        .collect()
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

/// The value of a complete plan, and the bound.
fn run(job: &Job, seconds: f64, arguments: &Arguments) -> (Option<f64>, f64) {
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
    ((plan.status != Status::Incomplete).then_some(value), bound)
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

#[derive(Clone, Default)]
struct Tally {
    /// The percentage by which each complete plan misses its bound.
    gaps: Vec<f64>,
    sum: f64,
    wins: usize,
    losses: usize,
}

fn main() {
    let arguments = Arguments::parse();
    let generated = || {
        (0..arguments.count)
            .map(|seed| (format!("cabinets-{seed}"), cabinets(seed), None))
            .collect()
    };
    let jobs: Vec<_> = arguments
        .folder
        .as_deref()
        .map_or_else(generated, jobs_in)
        .into_iter()
        .step_by(arguments.every)
        .collect();
    let mut tallies =
        vec![Tally::default(); arguments.seconds.len() + usize::from(arguments.peer.is_some())];
    for (name, mut job, published) in jobs.iter().cloned() {
        // Some sets list their parts in the order of the optimum.
        let mut dice = Dice::new(1);
        job.parts.sort_by_cached_key(|_| dice.bits());
        (job.guillotine, job.rotation) = (
            job.guillotine || arguments.guillotine,
            job.rotation || arguments.rotation,
        );
        if arguments.tree_sizes {
            println!(
                "{name} {:.3e}",
                offcut_core::probes::tree_size(&WholeJob::of(&job).job(), &mut vec![0; 1 << 24])
            );
            continue;
        }
        let ours: Vec<_> = arguments
            .seconds
            .iter()
            .map(|&seconds| run(&job, seconds, &arguments))
            .collect();
        let peer = arguments
            .peer
            .as_ref()
            .map(|python| run_peer(&job, python, arguments.peer_seconds));
        let (bound, values) = (
            published.unwrap_or(ours[0].1),
            Vec::from_iter(ours.iter().map(|run| run.0).chain(peer)),
        );
        println!("{name}: bound {bound}, {values:?}");
        let sign = if job.objective == Objective::Knapsack {
            -1.0
        } else {
            1.0
        };
        let gap = |value: Option<f64>| {
            value.map_or(f64::INFINITY, |value| {
                100.0 * sign * (value - bound) / bound
            })
        };
        for (tally, &value) in tallies.iter_mut().zip(&values) {
            tally.gaps.extend(value.map(|_| gap(value)));
            tally.sum += value.unwrap_or(0.0);
            tally.wins += usize::from(peer.is_some_and(|peer| gap(value) < gap(peer)));
            tally.losses += usize::from(peer.is_some_and(|peer| gap(value) > gap(peer)));
        }
    }
    let names = arguments
        .seconds
        .iter()
        .map(|seconds| format!("{} at {seconds} s", arguments.algorithm))
        .chain(["packingsolver".into()]);
    for (
        name,
        Tally {
            gaps,
            sum,
            wins,
            losses,
        },
    ) in names.zip(tallies).filter(|_| !arguments.tree_sizes)
    {
        let (mean, reached) = (
            gaps.iter().sum::<f64>() / gaps.len() as f64,
            gaps.iter().filter(|&&gap| gap <= 0.0).count(),
        );
        println!(
            "== {name}: {} of {} complete, sum {sum}, mean gap {mean:.3}%, {reached} at the bound, {wins} wins, {losses} losses",
            gaps.len(),
            jobs.len()
        );
    }
}
