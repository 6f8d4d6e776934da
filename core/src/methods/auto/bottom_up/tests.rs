use std::collections::{BTreeMap, BTreeSet};
use std::vec;
use std::vec::Vec;

use proptest::prelude::*;

use super::table::{Table, Tile};
use super::{BottomUp, Phase};
use crate::methods::auto::testing::{Rig, memory};
use crate::model::Direction;
use crate::support::Arena;
use crate::testing::{any_first_cut, seeded, solve};
use crate::*;

/// Every set of copies that a piece yields, as a count for each part.
type Yields = BTreeSet<Vec<u32>>;

/// Tries every cut from the top down, without bounds.
struct Saw<'a> {
    parts: &'a [Part],
    known: BTreeMap<([Length; 2], usize, u32), Yields>,
}

impl Saw<'_> {
    /// The next cut crosses `axis`, and there are `stages` left with its own.
    fn yields(&mut self, size: [Length; 2], axis: usize, stages: u32) -> Yields {
        if let Some(known) = self.known.get(&(size, axis, stages)) {
            return known.clone();
        }
        let mut all = Yields::from([vec![0; self.parts.len()]]);
        for (index, part) in self.parts.iter().enumerate() {
            let fits = |width, height| width <= size[0] && height <= size[1];
            if fits(part.width, part.height) || part.rotation && fits(part.height, part.width) {
                all.insert(Vec::from_iter(
                    (0..self.parts.len()).map(|other| u32::from(other == index)),
                ));
            }
        }
        if stages > 0 {
            all.extend(self.yields(size, 1 - axis, stages - 1));
        }
        for cut in (1..=size[axis] / 2).filter(|_| stages > 0) {
            let [first, second] = [cut, size[axis] - cut].map(|side| {
                let mut half = size;
                half[axis] = side;
                self.yields(half, axis, stages)
            });
            for (one, other) in first
                .iter()
                .flat_map(|one| second.iter().map(move |other| (one, other)))
            {
                let sum = Vec::from_iter(one.iter().zip(other).map(|(one, other)| one + other));
                if sum
                    .iter()
                    .zip(self.parts)
                    .all(|(&sum, part)| sum <= part.quantity)
                {
                    all.insert(sum);
                }
            }
        }
        self.known.insert((size, axis, stages), all.clone());
        all
    }
}

/// The best value that meets the minimums, if any does.
fn optimum(
    sheet: [Length; 2],
    parts: &[Part],
    stages: u32,
    first_cut: Option<Direction>,
) -> Option<Value> {
    let known = BTreeMap::new();
    let mut saw = Saw { parts, known };
    let axes = match first_cut {
        None => [0, 1],
        Some(Direction::Vertical) => [0; 2],
        Some(Direction::Horizontal) => [1; 2],
    };
    let yields = axes.map(|axis| saw.yields(sheet, axis, stages));
    let value = |counts: &Vec<u32>| {
        let each = counts.iter().zip(parts);
        each.map(|(&count, part)| {
            (count >= part.min_quantity).then_some(part.value * Value::from(count))
        })
        .sum()
    };
    yields.iter().flatten().filter_map(value).max()
}

/// The value that it finds with no other member's plan to start from, and the bound that it proves.
fn alone(job: &Job) -> (Value, Option<Value>) {
    let mut memory = memory();
    let mut rig = Rig::new(job, &mut memory);
    let mut search = BottomUp::new(&rig.setup, &mut rig.arena).unwrap();
    while search.phase != Phase::Over {
        rig.advance(&mut search);
    }
    (rig.solved().value, search.proof.map(|cost| -cost))
}

fn any_part() -> impl Strategy<Value = Part> {
    (2..8, 2..8, 1..3u32, 0..8u32, 1..60i64, any::<bool>()).prop_map(
        |(width, height, quantity, minimum, value, rotation)| Part {
            min_quantity: minimum / 7,
            value,
            rotation,
            ..Part::new(width, height, quantity)
        },
    )
}

proptest! {
    #![proptest_config(seeded(100))]

    /// Stretching a job, with too little slack to matter, takes it through the coarser grids.
    #[test]
    fn it_finds_and_proves_what_trying_every_cut_finds(
        sheet in [7..12, 7..12],
        mut parts in prop::collection::vec(any_part(), 2..5),
        stages in 2..5u32,
        first_cut in any_first_cut(),
        stretch in prop::sample::select(&[1, 37, 1009][..]),
        price in prop::sample::select(&[1, 1_000_003][..]),
    ) {
        // No eight copies need more stages than that.
        let is_limited = stages < 4;
        let first_cut = first_cut.filter(|_| is_limited);
        let best = optimum(sheet, &parts, if is_limited { stages } else { 7 }, first_cut);
        for part in &mut parts {
            (part.width, part.height) = (part.width * stretch, part.height * stretch);
            part.value *= price;
        }
        let [width, height] = sheet.map(|side| (side + 1) * stretch - 1);
        let stock = [Stock::sheet(width, height)];
        let mut job = Job::new(Objective::Knapsack, &stock, &parts);
        job.cutting = if is_limited { Cutting::Stages(stages) } else { Cutting::Guillotine };
        job.first_cut = first_cut;
        let value = best.unwrap_or(0) * price;
        prop_assert_eq!(alone(&job), (value, Some(value)));
        let solved = solve(&job, &Settings::default());
        match best {
            Some(_) => prop_assert_eq!((solved.status, solved.value), (Status::Optimal, value)),
            None => prop_assert_eq!(solved.status, Status::Incomplete),
        }
    }

    #[test]
    fn the_tables_equal_plain_ones(
        sheet in [1..25, 1..25],
        tiles in prop::collection::vec((1..12u16, 1..12u16, 0..100), 1..7),
    ) {
        let [width, height] = sheet.map(|side: Length| side as usize);
        let tiles = tiles.into_iter().map(|(width, height, worth)| Tile { width, height, worth });
        let tiles = Vec::from_iter(tiles.filter(|tile| usize::from(tile.width) <= width));
        let cells = || (0..=width).flat_map(|x| (0..=height).map(move |y| (x, y)));
        let (mut best, mut around) = ([[0; 25]; 25], [[0; 25]; 25]);
        for (x, y) in cells() {
            let whole = tiles.iter().filter(|tile| usize::from(tile.width) <= x && usize::from(tile.height) <= y);
            let beside = (1..x).map(|cut| best[cut][y] + best[x - cut][y]);
            let above = (1..y).map(|cut| best[x][cut] + best[x][y - cut]);
            best[x][y] = whole.map(|tile| tile.worth).chain(beside).chain(above).max().unwrap_or(0);
        }
        for (x, y) in cells().rev() {
            let beside = (1..=width - x).map(|more| around[x + more][y] + best[more][y]);
            let above = (1..=height - y).map(|more| around[x][y + more] + best[x][more]);
            around[x][y] = beside.chain(above).max().unwrap_or(0);
        }

        let mut memory = vec![Word::MAX; Arena::measure(|arena| _ = Table::new(sheet, Simd::detect(), arena))];
        let mut table = Table::new(sheet, Simd::detect(), &mut Arena::new(&mut memory));
        table.lay_grid(sheet, 32);
        (0..=height).for_each(|row| _ = table.fill_row(row, &tiles));
        let mut traced = 0;
        table.trace(&tiles, |tile| traced += tiles[tile].worth);
        prop_assert_eq!([table.best(), traced], [best[width][height]; 2]);
        (0..=height).for_each(|row| _ = table.surround_row(row));
        for (x, y) in cells() {
            prop_assert_eq!(table.around([x as Length, y as Length]), around[x][y]);
        }
    }
}
