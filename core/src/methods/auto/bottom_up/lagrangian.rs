//! The most that a sheet with a given block on it can be worth.
//!
//! The [`Table`] may use an item any number of times. To make up for that, each use costs the
//! item's Lagrange multiplier, and multiplier × copies is added to the result. Any multipliers give
//! a bound, and subgradient steps look for the tightest.

use bytemuck::{Pod, Zeroable};

use super::quantities::{MARGIN, MOST_KINDS, Quantities};
use super::table::{FINEST, Table, Tile};
use crate::model::{Length, Value};
use crate::placement::Simd;
use crate::search::Meter;
use crate::support::{Arena, List};

/// The cells along a side of the grid on which multipliers are tried.
const COARSEST: usize = 128;
/// Each later round has 8 times the cells along a side. Work grows as (all cells)^1.5.
const REFINEMENT: usize = 8;
const WORK_POWER: f32 = 1.5;
/// The work for the first trials of multipliers. Later, trials start only if there is work for 6.
const FIRST_CREDIT: i64 = 15_000_000;
const LEAST_TRIALS: i64 = 6;
/// Shares of Polyak's step. It starts shorter on a finer grid, where the multipliers are already
/// close, and shrinks whenever the bound does not fall.
const FIRST_STEP_SIZE: f64 = 1.0;
const REFINED_STEP_SIZE: f64 = 0.25;
const STEP_DECAY: f64 = 0.93;
const LAST_STEP_SIZE: f64 = 0.01;
/// A whole sheet is worth about 2²⁹ in the table, so that the sum of two fits an `i32`.
const WORTH_BITS: i32 = 29;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Multiplier {
    now: f64,
    best: f64,
    /// The uses in the table's layout, less the copies.
    excess: f64,
}

#[derive(Clone, Copy)]
enum Phase {
    Filling(usize),
    Surrounding(usize),
    Ready,
}

pub(super) struct Lagrangian<'m> {
    table: Table<'m>,
    multipliers: &'m mut [Multiplier],
    /// Each kind as it is and turned; worth nothing where it cannot lie so.
    tiles: List<'m, Tile>,
    phase: Phase,
    cells: usize,
    /// The work that is left for trials of multipliers, and that the latest table took.
    credit: i64,
    table_work: i64,
    step_size: f64,
    tightest: f64,
    /// The value of one of the table's units: a power of two.
    unit: f64,
    /// The sum of multiplier × copies.
    constant: f64,
}

impl<'m> Lagrangian<'m> {
    pub fn new(sheet: [Length; 2], simd: Simd, arena: &mut Arena<'m>) -> Self {
        Self {
            table: Table::new(sheet, simd, arena),
            multipliers: arena.take(MOST_KINDS),
            tiles: arena.list(2 * MOST_KINDS),
            phase: Phase::Ready,
            cells: COARSEST,
            credit: FIRST_CREDIT,
            table_work: 0,
            step_size: FIRST_STEP_SIZE,
            tightest: f64::INFINITY,
            unit: 1.0,
            constant: 0.0,
        }
    }

    /// The first multipliers are those of the knapsack over areas.
    pub fn begin(&mut self, quantities: &Quantities) {
        self.table.lay_grid(quantities.sheet, self.cells);
        let density = quantities.marginal_density();
        for (multiplier, kind) in self.multipliers.iter_mut().zip(quantities.kinds.iter()) {
            multiplier.now = (kind.value as f64 - density * kind.area as f64).max(0.0);
        }
        self.begin_table(quantities);
    }

    /// Starts on a finer grid if there is one, and may spend `credit` on better multipliers.
    pub fn refine(&mut self, quantities: &Quantities, credit: i64) {
        let longest = quantities.sheet[0].max(quantities.sheet[1]) as usize;
        let is_finer = self.cells < FINEST.min(longest);
        if is_finer {
            let before = self.table.area();
            self.cells = (self.cells * REFINEMENT).min(FINEST);
            self.table.lay_grid(quantities.sheet, self.cells);
            (self.tightest, self.step_size) = (f64::INFINITY, REFINED_STEP_SIZE);
            let growth = self.table.area() as f32 / before as f32;
            self.table_work = (self.table_work as f32 * libm::powf(growth, WORK_POWER)) as i64;
        }
        let is_worthwhile =
            credit > LEAST_TRIALS * self.table_work && self.step_size > LAST_STEP_SIZE;
        self.credit = if is_worthwhile { credit } else { 0 };
        if is_finer || is_worthwhile {
            self.begin_table(quantities);
        }
    }

    fn begin_table(&mut self, quantities: &Quantities) {
        let (table, multipliers) = (&self.table, &self.multipliers);
        let cells = |size| table.on_grid(size).iter().product::<usize>() as f64;
        let net = |kind: usize| {
            let mut sizes = quantities.orientations(kind).flatten();
            // What rounds to no cells must be worth 0, or the table would be infinite.
            if sizes.any(|size| cells(size) == 0.0) {
                return 0.0;
            }
            quantities.kinds[kind].value as f64 - multipliers[kind].now
        };
        // A trial needs no true bound, so it scales each worth to the tile's rounded area.
        // Otherwise the multipliers would adapt to the rounding.
        let is_trial = self.credit > 0;
        let cell = quantities.area() as f64 / cells(quantities.sheet);
        let worth = |kind: usize, size| {
            if is_trial {
                net(kind) * cells(size) * cell / quantities.kinds[kind].area as f64
            } else {
                net(kind)
            }
        };
        let (mut densest, mut constant) = (0.0_f64, 0.0);
        for (index, kind) in quantities.kinds.iter().enumerate() {
            constant += (kind.value as f64 - net(index)) * f64::from(kind.copies);
            for size in quantities.orientations(index).flatten() {
                densest = densest.max(worth(index, size) / cells(size).max(1.0));
            }
        }
        let most = densest * cells(quantities.sheet);
        self.unit = libm::ldexp(1.0, libm::ilogb(most.max(1.0)) - WORTH_BITS);
        self.tiles.clear();
        for kind in 0..quantities.kinds.len() {
            for size in quantities.orientations(kind) {
                self.tiles.push(size.map_or(Tile::zeroed(), |size| {
                    let [width, height] = table.on_grid(size).map(|side| side as u16);
                    Tile {
                        width,
                        height,
                        worth: libm::ceil(worth(kind, size) / self.unit) as i32,
                    }
                }));
            }
        }
        (self.constant, self.phase, self.table_work) = (constant, Phase::Filling(0), 0);
    }

    pub fn is_ready(&self) -> bool {
        matches!(self.phase, Phase::Ready)
    }

    /// Does one row of the table. `known` is the value of a plan.
    pub fn advance(&mut self, quantities: &Quantities, known: Value, meter: &mut Meter) {
        let rows = self.table.size[1] + 1;
        match self.phase {
            Phase::Filling(row) if row < rows => {
                let work = self.table.fill_row(row, &self.tiles);
                meter.spend(work);
                self.table_work += work as i64;
                self.phase = Phase::Filling(row + 1);
            }
            Phase::Filling(_) if self.credit > 0 => {
                self.adjust_multipliers(quantities, known, meter)
            }
            Phase::Filling(_) => self.phase = Phase::Surrounding(0),
            Phase::Surrounding(row) if row < rows => {
                meter.spend(self.table.surround_row(row));
                self.phase = Phase::Surrounding(row + 1);
            }
            Phase::Surrounding(_) | Phase::Ready => self.phase = Phase::Ready,
        }
    }

    /// One subgradient step.
    fn adjust_multipliers(&mut self, quantities: &Quantities, known: Value, meter: &mut Meter) {
        let bound = self.bound(self.table.best());
        let multipliers = &mut self.multipliers[..quantities.kinds.len()];
        if bound < self.tightest {
            self.tightest = bound;
            multipliers.iter_mut().for_each(|it| it.best = it.now);
        } else {
            self.step_size *= STEP_DECAY;
        }
        for (multiplier, kind) in multipliers.iter_mut().zip(quantities.kinds.iter()) {
            multiplier.excess = -f64::from(kind.copies);
        }
        let count = |tile: usize| multipliers[tile / 2].excess += 1.0;
        meter.spend(self.table.trace(&self.tiles, count));
        let movable = (multipliers.iter()).filter(|it| it.excess > 0.0 || it.now > 0.0);
        let norm: f64 = movable.map(|it| it.excess * it.excess).sum();
        let gap = bound - known as f64;
        self.credit = if norm > 0.0 && gap >= 1.0 && self.step_size > LAST_STEP_SIZE {
            self.credit - self.table_work
        } else {
            0
        };
        for (multiplier, kind) in multipliers.iter_mut().zip(quantities.kinds.iter()) {
            multiplier.now = match self.credit {
                ..=0 => multiplier.best,
                _ => (multiplier.now + self.step_size * gap * multiplier.excess / norm)
                    .clamp(0.0, kind.value as f64),
            };
        }
        self.begin_table(quantities);
    }

    /// One copy's value less its multiplier, in the table's units.
    pub fn worth(&self, kind: usize, is_turned: bool) -> i32 {
        self.tiles[2 * kind + usize::from(is_turned)].worth
    }

    /// The bound for a block of this size and worth.
    #[inline]
    pub fn with(&self, size: [Length; 2], worth: i32) -> f64 {
        self.bound(worth.saturating_add(self.table.around(size)))
    }

    #[inline]
    fn bound(&self, worth: i32) -> f64 {
        (f64::from(worth) * self.unit + self.constant) * MARGIN
    }
}
