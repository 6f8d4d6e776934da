//! The most that a sheet with a given block on it can be worth.
//!
//! The [`Table`] ignores how many copies there are. So each item pays a toll for every use, and is
//! refunded for every copy that it has (a Lagrangian relaxation). Any tolls give a bound, and
//! subgradient steps look for the tightest.

use bytemuck::{Pod, Zeroable};

use super::supply::{MOST_KINDS, Supply};
use super::table::{FINEST, Piece, Table};
use crate::methods::auto::instance::Meter;
use crate::model::{Length, Value};
use crate::support::{Arena, List};

/// The cells along a side of the grid on which tolls are tried.
const COARSEST: usize = 128;
/// The work for the first trials, and the fewest that are worth starting.
const FIRST_CREDIT: i64 = 30_000_000;
const LEAST_TRIALS: i64 = 6;
const FIRST_STRIDE: f64 = 1.0;
const LAST_STRIDE: f64 = 0.01;
/// Covers the rounding of floating point, so that a bound is never too low.
pub(super) const MARGIN: f64 = 1.0 + 1e-12;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Toll {
    now: f64,
    best: f64,
    /// The uses in the table's layout, less the copies.
    excess: f64,
}

#[derive(Clone, Copy)]
enum Stage {
    Filling(usize),
    Surrounding(usize),
    Ready,
}

pub(super) struct Estimate<'m> {
    table: Table<'m>,
    tolls: &'m mut [Toll],
    /// Each kind as it is and turned; worth nothing where it cannot lie so.
    pieces: List<'m, Piece>,
    stage: Stage,
    cells: usize,
    /// The work that is left for trials of tolls, and that the latest table took.
    credit: i64,
    table_work: i64,
    stride: f64,
    tightest: f64,
    /// The value of one of the table's units: a power of two.
    unit: f64,
    refund: f64,
}

impl<'m> Estimate<'m> {
    pub fn new(sheet: [Length; 2], arena: &mut Arena<'m>) -> Self {
        Self {
            table: Table::new(sheet, arena),
            tolls: arena.take(MOST_KINDS),
            pieces: arena.list(2 * MOST_KINDS),
            stage: Stage::Ready,
            cells: COARSEST,
            credit: FIRST_CREDIT,
            table_work: 0,
            stride: FIRST_STRIDE,
            tightest: f64::INFINITY,
            unit: 1.0,
            refund: 0.0,
        }
    }

    /// The first tolls are those of the knapsack over areas.
    pub fn begin(&mut self, supply: &Supply) {
        let density = supply.marginal_density();
        for (toll, kind) in self.tolls.iter_mut().zip(supply.kinds.iter()) {
            toll.now = (kind.value as f64 - density * kind.area as f64).max(0.0);
        }
        self.begin_table(supply);
    }

    /// Starts on a finer grid if there is one, and may spend `credit` on better tolls.
    pub fn refine(&mut self, supply: &Supply, credit: i64) {
        let is_finer =
            self.cells < FINEST && supply.sheet.iter().any(|&side| side as usize > self.cells);
        if is_finer {
            let before = self.table.size[0] * self.table.size[1];
            self.cells = (self.cells * 8).min(FINEST);
            self.table.lay_grid(supply.sheet, self.cells);
            (self.tightest, self.stride) = (f64::INFINITY, FIRST_STRIDE / 4.0);
            let growth = (self.table.size[0] * self.table.size[1]) as f32 / before as f32;
            self.table_work = (self.table_work as f32 * libm::powf(growth, 1.5)) as i64;
        }
        let is_worthwhile = credit > LEAST_TRIALS * self.table_work && self.stride > LAST_STRIDE;
        self.credit = if is_worthwhile { credit } else { 0 };
        if is_finer || is_worthwhile {
            self.begin_table(supply);
        }
    }

    fn begin_table(&mut self, supply: &Supply) {
        self.table.lay_grid(supply.sheet, self.cells);
        let (table, tolls) = (&self.table, &self.tolls);
        let cells = |size| table.on_grid(size).iter().product::<usize>() as f64;
        let net = |kind: usize| match supply.lies(kind).flatten().any(|size| cells(size) == 0.0) {
            // The table could hold any number of it.
            true => 0.0,
            false => supply.kinds[kind].value as f64 - tolls[kind].now,
        };
        // Trials need no true bound, and would otherwise set tolls against the grid's rounding.
        let (is_trial, cell) = (self.credit > 0, supply.area() as f64 / cells(supply.sheet));
        let worth = |kind: usize, size| match is_trial {
            true => net(kind) * cells(size) * cell / supply.kinds[kind].area as f64,
            false => net(kind),
        };
        let (mut densest, mut refund) = (0.0_f64, 0.0);
        for (index, kind) in supply.kinds.iter().enumerate() {
            refund += (kind.value as f64 - net(index)) * f64::from(kind.copies);
            for size in supply.lies(index).flatten() {
                densest = densest.max(worth(index, size) / cells(size).max(1.0));
            }
        }
        let most = densest * cells(supply.sheet);
        self.unit = libm::ldexp(1.0, libm::ilogb(most.max(1.0)) - 29);
        self.pieces.clear();
        for kind in 0..supply.kinds.len() {
            for size in supply.lies(kind) {
                self.pieces.push(size.map_or(Piece::zeroed(), |size| {
                    let [width, height] = table.on_grid(size).map(|side| side as u16);
                    Piece {
                        width,
                        height,
                        worth: libm::ceil(worth(kind, size) / self.unit) as i32,
                    }
                }));
            }
        }
        (self.refund, self.stage, self.table_work) = (refund, Stage::Filling(0), 0);
    }

    pub fn is_ready(&self) -> bool {
        matches!(self.stage, Stage::Ready)
    }

    /// Does one row of the table. `known` is the value of a plan.
    pub fn advance(&mut self, supply: &Supply, known: Value, meter: &mut Meter) {
        let rows = self.table.size[1] + 1;
        match self.stage {
            Stage::Filling(row) if row < rows => {
                let work = self.table.fill_row(row, &self.pieces);
                meter.spend(work);
                self.table_work += work as i64;
                self.stage = Stage::Filling(row + 1);
            }
            Stage::Filling(_) if self.credit > 0 => self.adjust_tolls(supply, known, meter),
            Stage::Filling(_) => self.stage = Stage::Surrounding(0),
            Stage::Surrounding(row) if row < rows => {
                meter.spend(self.table.surround_row(row));
                self.stage = Stage::Surrounding(row + 1);
            }
            Stage::Surrounding(_) | Stage::Ready => self.stage = Stage::Ready,
        }
    }

    /// A step of Polyak's length, which shortens while the bound does not fall.
    fn adjust_tolls(&mut self, supply: &Supply, known: Value, meter: &mut Meter) {
        let bound = self.bound(self.table.best());
        let tolls = &mut self.tolls[..supply.kinds.len()];
        if bound < self.tightest {
            self.tightest = bound;
            tolls.iter_mut().for_each(|toll| toll.best = toll.now);
        } else {
            self.stride *= 0.93;
        }
        for (toll, kind) in tolls.iter_mut().zip(supply.kinds.iter()) {
            toll.excess = -f64::from(kind.copies);
        }
        let count = |piece: usize| tolls[piece / 2].excess += 1.0;
        meter.spend(self.table.trace(&self.pieces, count));
        let movable = (tolls.iter()).filter(|toll| toll.excess > 0.0 || toll.now > 0.0);
        let norm: f64 = movable.map(|toll| toll.excess * toll.excess).sum();
        let gap = bound - known as f64;
        self.credit = match norm > 0.0 && gap >= 1.0 && self.stride > LAST_STRIDE {
            true => self.credit - self.table_work,
            false => 0,
        };
        for (toll, kind) in tolls.iter_mut().zip(supply.kinds.iter()) {
            toll.now = match self.credit {
                ..=0 => toll.best,
                _ => (toll.now + self.stride * gap * toll.excess / norm)
                    .clamp(0.0, kind.value as f64),
            };
        }
        self.begin_table(supply);
    }

    /// Of one copy after its toll, in the table's units.
    pub fn worth(&self, kind: usize, is_turned: bool) -> i32 {
        self.pieces[2 * kind + usize::from(is_turned)].worth
    }

    /// The bound for a block of this size and worth.
    #[inline]
    pub fn with(&self, size: [Length; 2], worth: i32) -> f64 {
        self.bound(worth.saturating_add(self.table.around(size)))
    }

    #[inline]
    fn bound(&self, worth: i32) -> f64 {
        (f64::from(worth) * self.unit + self.refund) * MARGIN
    }
}
