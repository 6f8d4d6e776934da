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
const TRIALS: u32 = 100;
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
    trials_left: u32,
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
            trials_left: TRIALS,
            stride: 1.0,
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

    /// Starts on a grid twice as fine, if there is one.
    pub fn refine(&mut self, supply: &Supply) {
        if self.cells < FINEST && supply.sheet.iter().any(|&side| side as usize > self.cells) {
            self.cells *= 2;
            self.begin_table(supply);
        }
    }

    fn begin_table(&mut self, supply: &Supply) {
        self.table.lay_grid(supply.sheet, self.cells);
        let (mut densest, mut refund) = (0.0_f64, 0.0);
        let net = |table: &Table, toll: &Toll, kind| {
            let is_too_thin = |size| table.on_grid(size).contains(&0);
            match supply.lies(kind).flatten().any(is_too_thin) {
                // The table could hold any number of it.
                true => 0.0,
                false => supply.kinds[kind].value as f64 - toll.now,
            }
        };
        for (index, (kind, toll)) in supply.kinds.iter().zip(&*self.tolls).enumerate() {
            let net = net(&self.table, toll, index);
            refund += (kind.value as f64 - net) * f64::from(kind.copies);
            for size in supply.lies(index).flatten() {
                let [width, height] = self.table.on_grid(size);
                densest = densest.max(net / (width * height).max(1) as f64);
            }
        }
        let most = densest * (self.table.size[0] * self.table.size[1]) as f64;
        self.unit = libm::ldexp(1.0, libm::ilogb(most.max(1.0)) - 29);
        self.pieces.clear();
        for (index, toll) in self.tolls[..supply.kinds.len()].iter().enumerate() {
            let worth = libm::ceil(net(&self.table, toll, index) / self.unit) as i32;
            for size in supply.lies(index) {
                let piece = size.map(|size| {
                    let [width, height] = self.table.on_grid(size).map(|side| side as u16);
                    Piece {
                        width,
                        height,
                        worth,
                    }
                });
                self.pieces.push(piece.unwrap_or(Piece::zeroed()));
            }
        }
        (self.refund, self.stage) = (refund, Stage::Filling(0));
    }

    pub fn is_ready(&self) -> bool {
        matches!(self.stage, Stage::Ready)
    }

    /// Does one row of the table. `known` is the value of a plan.
    pub fn advance(&mut self, supply: &Supply, known: Value, meter: &mut Meter) {
        let rows = self.table.size[1] + 1;
        match self.stage {
            Stage::Filling(row) if row < rows => {
                meter.spend(self.table.fill_row(row, &self.pieces));
                self.stage = Stage::Filling(row + 1);
            }
            Stage::Filling(_) if self.trials_left > 0 => self.adjust_tolls(supply, known, meter),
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
        self.trials_left = match norm > 0.0 && gap >= 1.0 {
            true => self.trials_left - 1,
            false => 0,
        };
        for (toll, kind) in tolls.iter_mut().zip(supply.kinds.iter()) {
            toll.now = match self.trials_left {
                0 => toll.best,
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
