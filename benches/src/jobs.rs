//! Seeded jobs.

use offcut::{Decimal, Job, Objective, Part, Region, Stock};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The same numbers for the same seed.
pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    /// From a seed.
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// Any bits.
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// From `least` to `most`.
    pub fn between(&mut self, least: u32, most: u32) -> u32 {
        least + (self.bits() % u64::from(most - least + 1)) as u32
    }

    /// One of the choices.
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.bits() as usize % choices.len()]
    }
}

/// The panels of 3 to 30 cabinets for a saw, with grain on fronts and sides and two or three sizes of sheet.
pub fn cabinets(seed: u64) -> Job {
    let (mut dice, mut parts) = (Dice::new(seed), Vec::<Part>::new());
    let board = dice.pick(&[16, 18, 19]);
    for _ in 0..dice.between(3, 30) {
        let (height, depth) = dice.pick(&[
            (720, 560),
            (720, 560),
            (720, 320),
            (900, 320),
            (2000, 580),
            (360, 560),
        ]);
        let (width, shelves) = (
            dice.pick(&[300, 400, 450, 500, 600, 800, 900]),
            dice.between(0, height / 400),
        );
        let (doors, drawers, inner) = (
            1 + width / 601,
            dice.between(0, 4) * u32::from(depth > 500),
            width - 2 * board,
        );
        let has_drawers = u32::from(drawers > 1 && height == 720);
        for (length, breadth, quantity, has_grain) in [
            (height, depth, 2, true),
            (inner, depth, 2, false),
            (inner - 2, depth - 30, shelves * (1 - has_drawers), false),
            (inner, 100, 2, false),
            (
                height - 3,
                width / doors - 3,
                doors * (1 - has_drawers),
                true,
            ),
            (
                width - 3,
                height / drawers.max(1) - 3,
                drawers * has_drawers,
                true,
            ),
            (depth - 60, 140, 2 * drawers * has_drawers, false),
            (inner - 58, 140, 2 * drawers * has_drawers, false),
        ] {
            let mut part = Part::new(length, breadth, quantity);
            part.rotation = Some(!has_grain);
            match parts.iter_mut().find(|other| {
                (other.width, other.height, other.rotation)
                    == (part.width, part.height, part.rotation)
            }) {
                Some(same) => same.quantity += quantity,
                None => parts.extend((quantity > 0).then_some(part)),
            }
        }
    }
    let sheet = |(width, height): (u32, u32)| {
        let mut stock = Stock::sheet(width, height);
        stock.cost = Some((width * height / 10_000 * dice.between(14, 17)).into());
        stock
    };
    let sizes = [(2440, 1220), (2800, 2070), (2500, 1250)]
        .into_iter()
        .take(2 + seed as usize % 2);
    let mut job = Job::new(sizes.map(sheet).collect(), parts);
    (job.kerf, job.trim, job.guillotine) =
        (dice.between(3, 4).into(), dice.pick(&[5, 10]).into(), true);
    job.stages = (seed % 4 >= 2).then_some(3);
    job
}

/// The length of roll that [`split_sheet`] fills without waste.
pub const SPLIT_LENGTH: u32 = 15_000;

/// A sheet on a fine grid, split at random into parts for a roll of its width. Parts do not turn.
pub fn split_sheet(parts: usize) -> Job {
    const WIDTH: u32 = 10_000;
    let (mut dice, mut sizes) = (Dice::new(parts as u64), vec![[WIDTH, SPLIT_LENGTH]]);
    while sizes.len() < parts {
        // The part under a random point, so that large ones are split first.
        let (point, mut area) = (dice.between(1, WIDTH * SPLIT_LENGTH), 0);
        let is_hit = |size: &&mut [u32; 2]| {
            area += size[0] * size[1];
            area >= point
        };
        let size = sizes.iter_mut().find(is_hit).expect("no area is lost");
        let (side, mut other) = (usize::from(size[1] > size[0]), *size);
        other[side] = dice.between(size[side] / 10, size[side] * 9 / 10).max(1);
        size[side] -= other[side];
        sizes.push(other);
    }
    let parts = (sizes.into_iter()).map(|[width, height]| Part::new(width, height, 1));
    let mut job = Job::new(vec![Stock::roll(WIDTH)], parts.collect());
    (job.objective, job.rotation) = (Objective::Strip, false);
    job
}

/// Parts of random sizes, each with a name, for sheets of 2440 by 1220 or a roll of 1220.
pub fn scattered(objective: Objective, parts: usize, largest: u32) -> Job {
    let mut dice = Dice::new(parts as u64);
    let part = |index| {
        let mut part = Part::new(
            dice.between(largest / 10, largest),
            dice.between(largest / 10, largest),
            1,
        );
        part.name = Some(format!("part {index}"));
        part
    };
    let stock = if objective == Objective::Strip {
        Stock::roll(1220)
    } else {
        Stock::sheet(2440, 1220)
    };
    let mut job = Job::new(vec![stock], (0..parts).map(part).collect());
    (job.objective, job.kerf) = (objective, 3.into());
    job
}

/// Panes dealt into so many sequences, for a pile of jumbo sheets with up to 6 defects each. Half of
/// the panes repeat the size of the one before.
pub fn glass_order(parts: u32, sequences: u32) -> Job {
    let (mut dice, mut size) = (Dice::new(parts.into()), (1000, 1000));
    let mut pane = |index: u32| {
        if dice.between(0, 1) == 0 {
            size = (dice.between(400, 2200), dice.between(250, 1200));
        }
        let mut part = Part::new(size.0, size.1, 1);
        part.sequence = Some((index * sequences / parts).to_string());
        part
    };
    let panes = (0..parts).map(&mut pane).collect();
    let mut sheet = |_| {
        let mut sheet = Stock::sheet(6000, 3210);
        sheet.quantity = Some(1);
        for _ in 0..dice.between(0, 6) {
            let [x, y, width, height] =
                [5990, 3200, 4, 4].map(|most| Decimal::from(dice.between(1, most)));
            sheet.defects.push(Region {
                x,
                y,
                width,
                height,
            });
        }
        sheet
    };
    let mut job = Job::new((0..parts / 8).map(&mut sheet).collect(), panes);
    job.set_glass_rules();
    job
}
