//! Pricing by [Gilmore and Gomory's tables](gilmore_gomory), which know nothing of quantities, and
//! see a sheet with its defects trimmed off. A *round* solves a table for each row of stock, and
//! adds the variants that save most.

use bytemuck::{Pod, Zeroable};

use super::greedy::Greedy;
use super::grid::{Grid, Rounding};
use super::program::{MOST_ITEMS, MOST_STOCK};
use super::refill::Refill;
use super::smoothing::Smoothing;
use crate::methods::auto::instance::Instance;
use crate::methods::auto::member::Setup;
use crate::model::{Direction, Length, Rectangle, Size};
use crate::patterns::{Master, Patterns, Placed};
use crate::placement::Simd;
use crate::placement::gilmore_gomory::{self, MOST_CELLS, Staged, Tile, Unstaged};
use crate::search::{Meter, work};
use crate::support::simplex::TOLERANCE;
use crate::support::{Arena, List, Sort};

/// A layout of more copies is cut short.
const MOST_COPIES: usize = 4096;
/// One table adds at most 12 patterns. To find them it lays out up to 24 variants.
const MOST_ADDED: usize = 12;
const MOST_TRACED: u16 = 24;
/// Greedy variants more often turn out worth less than the table says. Up to 40 are tried at first.
/// That doubles after a table that added at least 4, and else halves, between 12 and 200.
const FIRST_GREEDY: u16 = 40;
const GOOD_YIELD: usize = 4;
const LEAST_GREEDY: u16 = 12;
const MOST_GREEDY: u16 = 200;
/// The cells along each side of a table that only guides greedy layouts.
const GUIDE_CELLS: usize = 200;
const DOUBTS: [u32; 4] = [2, 3, 4, 5];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TableKind {
    /// With as many stages as the job allows, up to three.
    Staged,
    Unstaged,
    /// A coarse unstaged one, for [greedy](super::greedy) layouts.
    Guide,
}

impl TableKind {
    /// Whether it is the simplest table that has every layout that the job allows.
    pub fn is_complete(self, instance: &Instance) -> bool {
        let needed = if instance.cut_rules().allows(4_u32) {
            Self::Unstaged
        } else {
            Self::Staged
        };
        self == needed && !instance.has_free_cuts()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Round {
    pub kind: TableKind,
    /// The tables that have been begun: two for each of the master's rows, the second transposed.
    begun: usize,
    is_filling: bool,
    /// Whether each table had a tile for every way, and the memory for them.
    pub is_exact: bool,
    pub has_found: bool,
    pub work: i64,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Variant {
    worth: i32,
    number: u32,
}

pub(super) struct Tables<'m> {
    pub smoothing: Smoothing<'m>,
    pub round: Round,
    /// The most that a sheet of each of the master's rows is worth in this round.
    pub holds: List<'m, i32>,
    grid: Grid<'m>,
    staged: Staged<'m>,
    unstaged: Unstaged<'m>,
    simd: Simd,
    doubt: u32,
    /// For each of the master's rows, the greedy layouts that its next table may try.
    greedy_tries: &'m mut [u16],
    variants: List<'m, Variant>,
    /// Scratch: a layout, and the copies of each item that it may still take.
    sheet: List<'m, Placed>,
    left: List<'m, u32>,
    refill: Refill<'m>,
}

impl<'m> Tables<'m> {
    /// The unstaged table has at most `cells`.
    pub fn new(setup: &Setup, cells: usize, arena: &mut Arena<'m>) -> Self {
        let items = setup.capacity.items.min(MOST_ITEMS);
        let sheets = (0..setup.capacity.stock).map(|row| setup.problem.sheet_size(row));
        let Size { width, height } = sheets.fold(Size::default(), Size::max_sides);
        let sides = [width, height].map(|side| MOST_CELLS.min(side as usize));
        let longest = sides[0].max(sides[1]);
        Self {
            smoothing: Smoothing::new(items, arena),
            round: Round::new(TableKind::Staged),
            holds: arena.list(MOST_STOCK),
            grid: Grid::new(items, arena),
            staged: Staged::new(longest, 2 * items, arena),
            unstaged: Unstaged::new(sides, cells, 2 * items, arena),
            simd: setup.capacity.simd,
            doubt: 0,
            greedy_tries: arena.take(MOST_STOCK),
            variants: List::new(arena.unwritten(longest + 4 * items + 1)),
            sheet: arena.list(MOST_COPIES),
            left: arena.list(items),
            refill: Refill::new(items, arena),
        }
    }

    /// Must follow any change to the demand.
    pub fn restart(&mut self) {
        self.greedy_tries.fill(FIRST_GREEDY);
        self.smoothing.forget_estimate();
    }

    pub fn begin(&mut self, kind: TableKind, master: &Master, instance: &Instance) {
        self.smoothing.choose_point(master, instance);
        self.round = Round::new(kind);
        self.holds.assign(&[0; MOST_STOCK][..master.stock.len()]);
    }

    /// Works until the meter runs out, or returns that the round is over.
    pub fn advance(&mut self, master: &mut Master, instance: &Instance, meter: &mut Meter) -> bool {
        while meter.has_work() {
            let before = meter.work;
            if self.round.is_filling {
                meter.spend(self.unstaged.advance(self.simd, meter.work as usize));
                self.round.is_filling = !self.unstaged.is_done();
                if self.unstaged.is_done() {
                    self.end_table(self.unstaged.best(), master, instance, meter);
                }
            } else if self.round.begun < 2 * master.stock.len() {
                self.begin_table(master, instance, meter);
            } else {
                self.smoothing.rate_point(&self.holds, master);
                master.resume();
                return true;
            }
            self.round.work += before - meter.work;
        }
        false
    }

    fn begin_table(&mut self, master: &mut Master, instance: &Instance, meter: &mut Meter) {
        let (stock, axis) = (master.stock[self.round.begun / 2], self.round.begun % 2);
        let (kind, rules) = (self.round.kind, instance.cut_rules());
        self.round.begun += 1;
        let is_allowed = match kind {
            TableKind::Staged => rules.may_start(Direction::across(1 - axis)),
            _ => axis == 0,
        };
        let is_relaxed = master.patterns == Patterns::Relaxed;
        let area = if is_relaxed {
            Some(Rectangle::at(0, 0, instance.sheet_size(stock)))
        } else {
            (instance.sound_area(stock)).filter(|_| master.left[usize::from(stock)] > 0)
        };
        let Some(area) = area.filter(|_| is_allowed) else {
            return;
        };
        let grid = &mut self.grid;
        grid.open(stock, area, axis == 1, &self.smoothing.worths, instance);
        let (mut cells, rounding) = match kind {
            TableKind::Guide => (GUIDE_CELLS, Rounding::Down),
            _ if is_relaxed => (MOST_CELLS, Rounding::Down),
            _ => (MOST_CELLS, Rounding::Up),
        };
        while !self.round.is_filling {
            let sheet = grid.lay(cells, rounding);
            meter.spend(work::lay_tiles(grid.ways.len()));
            self.round.is_exact &= grid.tiles.len() == grid.ways.len();
            if grid.tiles.is_empty() {
                return;
            } else if kind == TableKind::Staged {
                let may_stack = rules.allows(3_u32);
                meter.spend(self.staged.solve(sheet, &grid.tiles, may_stack, self.simd));
                self.round.is_exact &= self.staged.is_exact();
                return self.end_table(self.staged.best(), master, instance, meter);
            }
            let (work, fits) = self.unstaged.begin(sheet, &grid.tiles);
            meter.spend(work);
            (self.round.is_filling, cells) = (fits, sheet[0].max(sheet[1]) * 3 / 4);
        }
    }

    fn end_table(
        &mut self,
        best: i32,
        master: &mut Master,
        instance: &Instance,
        meter: &mut Meter,
    ) {
        let row = (self.round.begun - 1) / 2;
        self.holds[row] = best.max(self.holds[row]);
        self.rank_variants(instance, meter);
        let is_greedy = self.round.kind == TableKind::Guide;
        // Variants of one worth, or of one saving, mostly hold the same copies.
        let (mut savings, mut last) = (heapless::Vec::<_, MOST_ADDED>::new(), 0);
        let mut tries = if is_greedy {
            self.greedy_tries[row]
        } else {
            MOST_TRACED
        };
        for index in 0..self.variants.len() {
            let Variant { worth, number } = self.variants[index];
            if core::mem::replace(&mut last, worth) == worth && !is_greedy {
                continue;
            }
            self.lay_out(number as usize, master, instance, meter);
            let saving = master.saving_of(&mut self.sheet);
            if saving > TOLERANCE
                && !savings.contains(&(saving as f32))
                && master.columns.add(&mut self.sheet)
            {
                _ = savings.push(saving as f32);
            }
            tries -= 1;
            if savings.is_full() || tries == 0 {
                break;
            }
        }
        self.round.has_found |= !savings.is_empty();
        if is_greedy {
            let tries = &mut self.greedy_tries[row];
            *tries = match savings.len() {
                GOOD_YIELD.. => (2 * *tries).min(MOST_GREEDY),
                _ => (*tries / 2).max(LEAST_GREEDY),
            };
            let greedy = greedy(&self.grid, &self.unstaged, self.doubt, instance);
            self.round.has_found |=
                (self.refill).search(&greedy, &self.smoothing, master, instance, meter);
        }
    }

    fn rank_variants(&mut self, instance: &Instance, meter: &mut Meter) {
        if self.round.kind == TableKind::Guide {
            self.grid.ways.order_by_key(|way| (way.size[1], way.name));
            self.doubt = meter.random.pick(&DOUBTS);
        }
        let greedy = greedy(&self.grid, &self.unstaged, self.doubt, instance);
        let (count, worth): (_, &dyn Fn(usize) -> i32) = match self.round.kind {
            TableKind::Staged => (self.staged.variants(), &|it| self.staged.worth(it)),
            TableKind::Unstaged => (self.unstaged.variants(), &|it| self.unstaged.worth(it)),
            TableKind::Guide => (greedy.variants(), &|it| greedy.promise_of(it)),
        };
        self.variants.clear();
        for number in 0..count as u32 {
            let worth = worth(number as usize);
            self.variants.push(Variant { worth, number });
        }
        (self.variants).order_by_key(|variant| (-variant.worth, variant.number));
        meter.spend(work::rank_variants(count));
        meter.evaluations += 1;
    }

    /// Leaves out any copy beyond the job's own, unless the patterns are relaxed.
    fn lay_out(&mut self, variant: usize, master: &Master, instance: &Instance, meter: &mut Meter) {
        let (grid, sheet, left) = (&self.grid, &mut self.sheet, &mut self.left);
        sheet.clear();
        left.assign(&master.demand);
        if self.round.kind == TableKind::Guide {
            let greedy = greedy(grid, &self.unstaged, self.doubt, instance);
            let work = greedy.lay_out(variant, left, sheet);
            return meter.spend(work + work::add_column(sheet.len()));
        }
        for (left, item) in left.iter_mut().zip(instance.items) {
            *left = match master.patterns {
                Patterns::Real => item.count,
                Patterns::Relaxed => u32::MAX,
            };
        }
        let mut tiles = 0;
        let place: gilmore_gomory::Place = &mut |tile: &Tile, corner| {
            let left = &mut left[tile.name as usize / 2];
            if *left > 0 {
                *left -= 1;
                let corner = [0, 1].map(|axis| corner[axis] as Length * grid.units[axis]);
                sheet.push(grid.placed(tile.name, corner));
            }
            tiles += 1;
            tiles < MOST_COPIES
        };
        let work = match self.round.kind {
            TableKind::Staged => self.staged.lay_out(variant, place),
            _ => self.unstaged.lay_out(variant, place),
        };
        meter.spend(work + work::add_column(tiles));
    }
}

impl Round {
    fn new(kind: TableKind) -> Self {
        Self {
            kind,
            begun: 0,
            is_filling: false,
            is_exact: true,
            has_found: false,
            work: 0,
        }
    }
}

fn greedy<'a, 'm>(
    grid: &'a Grid<'m>,
    table: &'a Unstaged<'m>,
    doubt: u32,
    instance: &Instance,
) -> Greedy<'a, 'm> {
    Greedy {
        grid,
        table,
        rules: instance.cut_rules(),
        doubt,
        factors: grid.units.map(|unit| (1_u64 << 32).div_ceil(unit as u64)),
    }
}
