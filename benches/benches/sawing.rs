//! The work at the saw, against that of the plan that the search for the least cost ended with.

use std::collections::HashSet;

use offcut_benches::jobs::cabinets;
use offcut_benches::whole::WholeJob;
use offcut_core::cutting::{Handling, Step, break_down, breakdown_memory, replay, replay_memory};
use offcut_core::{Job, Placement, Preference, Settings, Solver, Workers};

struct TwoThreads;

impl Workers for TwoThreads {
    fn join(&self, first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
        std::thread::scope(|scope| {
            scope.spawn(first);
            second();
        });
    }
}

/// What a plan asks of the shop.
#[derive(Default)]
struct Figures {
    handling: Handling,
    layouts: usize,
    sheets: usize,
    remnant: f64,
}

fn figures(job: &Job, plan: &[Placement]) -> Figures {
    let (mut figures, mut layouts) = (Figures::default(), HashSet::new());
    for sheet in plan.chunk_by(|one, other| one.sheet == other.sheet) {
        let mut memory = vec![0; breakdown_memory(job, sheet.len())];
        let breakdown = break_down(job, sheet, &mut memory).unwrap();
        let mut memory = vec![0; replay_memory(sheet.len(), breakdown.cuts.len())];
        let steps = replay(job, sheet, breakdown.cuts, &mut memory).unwrap();
        figures.handling = figures.handling + steps.iter().map(Step::handling).sum();
        for remnant in breakdown.remnants {
            let area = f64::from(remnant.width()) * f64::from(remnant.height());
            figures.remnant = figures.remnant.max(area);
        }
        let outlines = sheet.iter().map(|placement| placement.outline(job));
        let mut outlines =
            Vec::from_iter(outlines.map(|it| (it.left, it.bottom, it.right, it.top)));
        outlines.sort_unstable();
        layouts.insert((sheet[0].stock, outlines));
        figures.sheets += 1;
    }
    figures.layouts = layouts.len();
    figures
}

/// The search's last plan, and the plan after the work on its sawing.
fn before_and_after(job: &Job) -> [Figures; 2] {
    let settings = Settings::default();
    let mut memory = vec![0; Solver::memory_needed(job, &settings).unwrap()];
    let mut solver = Solver::new(job, &settings, &mut memory).unwrap();
    let (mut before, mut evaluations) = (Vec::new(), 0);
    while solver.step(&TwoThreads).is_running() {
        if std::mem::replace(&mut evaluations, solver.evaluations()) != evaluations {
            before = solver.plan().placements.to_vec();
        }
    }
    [
        figures(job, &before),
        figures(job, solver.plan().placements),
    ]
}

fn main() {
    println!(
        "jobs, preference: handling after over before; then, before and after: jobs past stage 4, mean last stage, layouts, m² of the largest remnants"
    );
    for (name, count, times) in [("kitchens", 6, 1), ("batches", 3, 20)] {
        for prefer in [Preference::Balance, Preference::Simple, Preference::Remnant] {
            let solve = |seed| {
                let mut job = cabinets(seed);
                job.stages = None;
                job.parts.iter_mut().for_each(|part| part.quantity *= times);
                let whole = WholeJob::of(&job);
                let mut job = whole.job();
                job.prefer = prefer;
                before_and_after(&job)
            };
            let runs: Vec<_> = (0..count).map(solve).collect();
            let sums = |figure: fn(&Figures) -> f64| {
                [0, 1].map(|side| runs.iter().map(|run| figure(&run[side])).sum::<f64>())
            };
            let ratio = |[before, after]: &[Figures; 2]| {
                after.handling.total() as f64 / before.handling.total() as f64
            };
            println!(
                "{count} {name} on {} sheets, {prefer:?}: {:.2}; {:?}, {:.1?}, {:?}, {:.1?}",
                sums(|it| it.sheets as f64)[1],
                runs.iter().map(ratio).sum::<f64>() / count as f64,
                sums(|it| f64::from(it.handling.deepest_stage > 4)),
                sums(|it| it.handling.deepest_stage.into()).map(|sum| sum / count as f64),
                sums(|it| it.layouts as f64),
                sums(|it| it.remnant / 1e6),
            );
        }
    }
}
