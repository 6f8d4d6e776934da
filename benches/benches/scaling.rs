//! Time and memory to a first complete plan as the parts grow tenfold, and the quality of a large job.

use std::process::Command;
use std::time::{Duration, Instant};

use offcut::{Algorithm, Effort, Job, Objective, Options, Status};
use offcut_benches::fastest;
use offcut_benches::jobs::scattered;

const KINDS: [(Objective, bool); 4] = [
    (Objective::Bins, false),
    (Objective::Bins, true),
    (Objective::Strip, false),
    (Objective::Strip, true),
];

/// Of this process; Linux only.
fn peak_megabytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    });
    kilobytes.unwrap_or(f64::NAN) / 1024.0
}

fn job_of(kind: usize, parts: usize) -> Job {
    let mut job = scattered(KINDS[kind].0, parts, 800);
    job.guillotine = KINDS[kind].1;
    job
}

/// Runs in a process of its own, so that the peak is its own.
fn measure(what: &str, kind: usize, parts: usize) -> f64 {
    let (mut job, mut options) = (job_of(kind, parts), Options::default());
    let runs = match what {
        "first" => {
            options.settings.effort = Effort::Evaluations(1);
            3
        }
        "mpga" => {
            (job.objective, options) = (Objective::Knapsack, Options::new(Algorithm::Mpga));
            options.settings.set("generations", "3").unwrap();
            1
        }
        _ => {
            options.deadline = Some(Instant::now() + Duration::from_secs(10));
            1
        }
    };
    let (seconds, plan) = fastest(runs, || offcut::solve(&job, &options).unwrap());
    assert_ne!(plan.status, Status::Incomplete);
    let padded = |width, height| (width + job.kerf) * (height + job.kerf);
    let area: offcut::Decimal = job
        .parts
        .iter()
        .map(|part| padded(part.width, part.height))
        .sum();
    let least = f64::try_from((area / padded(2440.into(), 1220.into())).ceil()).unwrap();
    if what == "quality" {
        100.0 * (plan.sheets.len() as f64 / least - 1.0)
    } else {
        seconds
    }
}

fn in_child(what: &str, kind: usize, parts: usize) -> [f64; 2] {
    let output = Command::new(std::env::current_exe().unwrap())
        .args([what, &kind.to_string(), &parts.to_string()])
        .output()
        .unwrap();
    serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)))
}

fn main() {
    if let [_, what, kind, parts] = &std::env::args().collect::<Vec<_>>()[..] {
        return println!(
            "{:?}",
            [
                measure(what, kind.parse().unwrap(), parts.parse().unwrap()),
                peak_megabytes()
            ]
        );
    }
    for (kind, (objective, guillotine)) in KINDS.into_iter().enumerate() {
        print!("first plan, {objective:?}, guillotine {guillotine}:");
        for parts in [1000, 10_000, 100_000] {
            let [seconds, megabytes] = in_child("first", kind, parts);
            print!(" {parts} parts {seconds:.3} s {megabytes:.0} MB;");
        }
        println!();
    }
    for (kind, (_, guillotine)) in KINDS.into_iter().enumerate().take(2) {
        let [gap, megabytes] = in_child("quality", kind, 10_000);
        println!(
            "10,000 parts in 10 s, guillotine {guillotine}: {gap:.2}% above the area bound, {megabytes:.0} MB"
        );
    }
    println!("mpga, 4,000 copies: {:.0} MB", in_child("mpga", 0, 4000)[1]);
}
