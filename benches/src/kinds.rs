//! A seeded job of each kind that the solver treats in its own way.

use offcut::{
    Algorithm, Decimal, Direction, Effort, Job, Objective, Options, Part, Preference, Region, Stock,
};

use crate::jobs::{Dice, cabinets, glass_order, split_sheet};

/// The jobs of each kind. One alone says little, as any change of a constant reshuffles a search.
const SEEDS: u64 = 3;
/// The default solver's work, as a percentage of the usual.
const WORK: &str = "10";
/// The layouts that a published method tries.
const EVALUATIONS: u64 = 3000;

/// A job, and how to search it with a fixed amount of work.
pub struct Run {
    /// Its kind and seed.
    pub name: String,
    /// What to solve.
    pub job: Job,
    /// How.
    pub options: Options,
}

type Generator = fn(u64) -> Job;

const FOR_AUTO: &[(&str, Generator)] = &[
    ("saw", saw),
    ("saw-two-stages", |seed| staged(saw(seed), 2)),
    ("saw-three-stages", |seed| staged(saw(seed), 3)),
    ("saw-first-cut", with_first_cut),
    ("saw-simple", |seed| preferring(seed, Preference::Simple)),
    ("saw-remnant", |seed| preferring(seed, Preference::Remnant)),
    ("saw-batch", batch),
    ("saw-defects", |seed| with_defects(saw(seed))),
    ("saw-materials", with_materials_on_scarce_stock),
    ("router", router),
    ("router-defects", |seed| with_defects(router(seed))),
    ("router-few-parts", |seed| random(Objective::Bins, 12, seed)),
    ("roll", roll),
    ("roll-guillotine", |seed| guillotine(roll(seed))),
    ("roll-no-waste", |seed| split_sheet(40 + 30 * seed as usize)),
    ("roll-large-and-small", large_and_small),
    ("roll-choice", choice_of_rolls),
    ("knapsack", knapsack),
    ("knapsack-guillotine", |seed| guillotine(knapsack(seed))),
    ("knapsack-two-stages", |seed| staged(knapsack(seed), 2)),
    ("knapsack-minimums", with_minimums),
    ("glass", |seed| glass_order(60 + 40 * seed as u32, 6)),
];

/// The default solver on every kind of job, the controller's profile, and each published method.
pub fn runs() -> Vec<Run> {
    let mut runs = Vec::new();
    let mut add = |kind: &str, generate: Generator, options| {
        runs.extend((0..SEEDS).map(|seed| Run {
            name: format!("{kind}-{seed}"),
            job: generate(seed),
            options,
        }));
    };
    let mut options = Options::default();
    options.settings.set("work", WORK).unwrap();
    for &(kind, generate) in FOR_AUTO {
        add(kind, generate, options);
    }
    options.settings.set("profile", "controller").unwrap();
    add("controller-saw", saw, options);
    add("controller-router", router, options);

    for algorithm in Algorithm::all().filter(|&algorithm| algorithm != Algorithm::Auto) {
        let mut options = Options::new(algorithm);
        options.settings.effort = Effort::Evaluations(EVALUATIONS);
        let generate: Generator = match algorithm {
            Algorithm::Mpga | Algorithm::PenaltyEa => knapsack,
            Algorithm::Hea => |seed| random(Objective::Knapsack, 40, seed),
            _ => roll,
        };
        add(algorithm.description().name, generate, options);
    }
    runs
}

/// So many sizes with one or two copies each, for sheets of 1000 by 800 or a roll of 1000.
fn random(objective: Objective, sizes: usize, seed: u64) -> Job {
    let mut dice = Dice::new(seed);
    let part = |_| {
        let width = dice.between(60, 480);
        Part::new(width, dice.between(60, 480), dice.between(1, 2))
    };
    let stock = if objective == Objective::Strip {
        Stock::roll(1000)
    } else {
        Stock::sheet(1000, 800)
    };
    let mut job = Job::new(vec![stock], (0..sizes).map(part).collect());
    job.objective = objective;
    job
}

fn saw(seed: u64) -> Job {
    let mut job = cabinets(seed);
    job.stages = None;
    job
}

fn router(seed: u64) -> Job {
    let mut job = saw(seed);
    job.guillotine = false;
    job
}

fn roll(seed: u64) -> Job {
    random(Objective::Strip, 40, seed)
}

fn knapsack(seed: u64) -> Job {
    let mut job = random(Objective::Knapsack, 30, seed);
    let mut dice = Dice::new(!seed);
    for part in &mut job.parts {
        part.value = Some(part.width * part.height * Decimal::from(dice.between(1, 3)));
    }
    job
}

fn guillotine(mut job: Job) -> Job {
    job.guillotine = true;
    job
}

fn staged(mut job: Job, stages: u32) -> Job {
    job.stages = Some(stages);
    guillotine(job)
}

fn with_first_cut(seed: u64) -> Job {
    let mut job = staged(saw(seed), 3);
    job.first_cut = Some([Direction::Horizontal, Direction::Vertical][seed as usize % 2]);
    job
}

fn preferring(seed: u64, preference: Preference) -> Job {
    let mut job = saw(seed);
    job.prefer = Some(preference);
    job
}

fn batch(seed: u64) -> Job {
    let mut job = saw(seed);
    job.parts.truncate(20);
    job.parts.iter_mut().for_each(|part| part.quantity *= 20);
    job
}

fn with_defects(mut job: Job) -> Job {
    let mut dice = Dice::new(job.parts.len() as u64);
    for stock in &mut job.stock {
        stock.defects.push(Region {
            x: dice.between(0, 2300).into(),
            y: dice.between(0, 1100).into(),
            width: 40.into(),
            height: 40.into(),
        });
    }
    job
}

/// Three materials compete for two sheets that cost nothing.
fn with_materials_on_scarce_stock(seed: u64) -> Job {
    let mut job = saw(seed);
    for (index, part) in job.parts.iter_mut().enumerate() {
        part.material = Some(format!("board {}", index % 3));
    }
    let mut remnant = Stock::sheet(1500, 900);
    remnant.quantity = Some(2);
    remnant.cost = Some(0.into());
    job.stock.push(remnant);
    job
}

fn large_and_small(seed: u64) -> Job {
    let mut job = random(Objective::Strip, 12, seed);
    let mut dice = Dice::new(!seed);
    let small = |_| Part::new(dice.between(8, 50), dice.between(8, 50), 1);
    job.parts.extend((0..200).map(small));
    job
}

fn choice_of_rolls(seed: u64) -> Job {
    let priced = |(width, cost): (u32, u32)| {
        let mut roll = Stock::roll(width);
        roll.cost = Some(cost.into());
        roll
    };
    let mut job = roll(seed);
    job.stock = [(700, 7), (1000, 10), (1450, 15)].map(priced).into();
    job
}

fn with_minimums(seed: u64) -> Job {
    let mut job = knapsack(seed);
    for part in &mut job.parts[..3] {
        part.min_quantity = 1;
    }
    job
}
