//! Finds the patterns of a bar that are worth most: a bounded knapsack.
//!
//! A table holds the most that the items from each on are worth in each length. Where the bar is
//! too long for that, the table's lengths are rounded down, so its entries are too high. Either way
//! they bound a depth-first search in the true lengths.

use core::cmp::Reverse;

use bytemuck::{Pod, Zeroable};

use super::instance::Instance;
use super::work;
use crate::bounds::common_divisor;
use crate::model::{Job, Length};
use crate::search::Meter;
use crate::support::{Arena, List, Sort};

const MOST_CELLS: usize = 1 << 22;
/// The table starts with this many lengths, and has more once the search costs more than it does.
const FIRST_LENGTHS: usize = 1 << 11;
/// The table takes an item with more copies than this as if it had any number.
const COUNTED_COPIES: u32 = 8;
/// Worths are scaled so that no entry exceeds this.
const MOST_WORTH: f64 = 1e9;
/// The most steps of search for one row of stock.
const MOST_STEPS: usize = 400_000;
/// The most patterns for one row, unless there is one that is worth more than all of them.
const MOST_PATTERNS: usize = 24;

/// An item that is wanted and worth something.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Candidate {
    item: u32,
    /// In multiples of the divisor.
    length: u32,
    copies: u32,
    worth: i32,
}

/// Each item of a pattern, with its copies.
pub(super) type Counts = [[u32; 2]];

pub(super) struct Pricing<'m> {
    /// The longest first.
    candidates: List<'m, Candidate>,
    /// For each item, the first candidate that is no longer.
    firsts: List<'m, u32>,
    /// What a worth of 1 has become.
    pub scale: f64,
    /// What all the demand is worth, after scaling.
    pub demanded: i64,
    /// It divides the length of every item.
    divisor: Length,
    table: &'m mut [i32],
    /// The table's lengths: how many it has, how many it may have, and the bits that they lack.
    lengths: usize,
    most_lengths: usize,
    shift: u32,
    /// For each candidate: the most that a pattern is worth in which it is the longest, and its index.
    ceilings: List<'m, [i32; 2]>,
    branch: List<'m, [u32; 2]>,
    best: List<'m, [u32; 2]>,
    best_worth: i32,
    steps_left: usize,
}

impl<'m> Pricing<'m> {
    pub fn new(items: usize, job: &Job, arena: &mut Arena<'m>) -> Self {
        let longest_bar = job.stock.iter().map(|row| row.width).fold(0, Length::max) + job.kerf;
        let cells = (items + 1).saturating_mul(longest_bar as usize + 1);
        Self {
            candidates: arena.list(items),
            firsts: arena.list(items),
            scale: 1.0,
            demanded: 0,
            divisor: 1,
            table: arena.unwritten(cells.min(MOST_CELLS)),
            lengths: 0,
            most_lengths: FIRST_LENGTHS,
            shift: 0,
            ceilings: arena.list(items),
            branch: arena.list(items),
            best: arena.list(items),
            best_worth: 0,
            steps_left: 0,
        }
    }

    pub fn reset(&mut self, instance: &Instance) {
        let lengths = instance.items.iter().map(|item| item.size.width.into());
        self.divisor = lengths.fold(0, common_divisor).max(1) as Length;
        self.most_lengths = FIRST_LENGTHS;
    }

    /// Prepares for the items at these worths, none of which is below 0.
    pub fn tabulate(
        &mut self,
        worths: &[f64],
        demand: &[u32],
        instance: &Instance,
        meter: &mut Meter,
    ) {
        let longest = (instance.longest_bar() / self.divisor) as u32;
        self.candidates.clear();
        self.firsts.clear();
        for (item, (&worth, &wanted)) in (0..).zip(worths.iter().zip(demand)) {
            let length = (instance.length(item) / self.divisor) as u32;
            let copies = wanted.min(longest / length);
            self.firsts.push(self.candidates.len() as u32);
            if worth > 0.0 && copies > 0 {
                self.candidates.push(Candidate {
                    item,
                    length,
                    copies,
                    worth: 0,
                });
            }
        }
        let most = self
            .most_lengths
            .min(self.table.len() / (self.candidates.len() + 1));
        self.shift = (0..31)
            .find(|shift| ((longest >> shift) as usize) < most)
            .unwrap_or(31);
        self.lengths = (longest >> self.shift) as usize + 1;

        let (mut density, mut weightless) = (0.0_f64, 0.0);
        for candidate in self.candidates.iter() {
            let worth = worths[candidate.item as usize];
            match candidate.length >> self.shift {
                0 => weightless += worth * f64::from(candidate.copies),
                length => density = density.max(worth / f64::from(length)),
            }
        }
        self.scale = MOST_WORTH / (density * self.lengths as f64 + weightless).max(1.0);
        self.demanded = 0;
        for candidate in self.candidates.iter_mut() {
            let item = candidate.item as usize;
            candidate.worth = (worths[item] * self.scale) as i32;
            self.demanded += i64::from(candidate.worth) * i64::from(demand[item]);
        }
        let cells = self.fill_table();
        meter.spend(work::fill_table(worths.len(), cells));
    }

    /// Returns how many cells it wrote.
    fn fill_table(&mut self) -> usize {
        let (lengths, mut passes) = (self.lengths, 1);
        self.table[self.candidates.len() * lengths..][..lengths].fill(0);
        for (index, candidate) in self.candidates.iter().enumerate().rev() {
            let (row, later) = self.table[index * lengths..][..2 * lengths].split_at_mut(lengths);
            row.copy_from_slice(later);
            let Candidate { copies, worth, .. } = *candidate;
            let length = (candidate.length >> self.shift) as usize;
            if length == 0 {
                row.iter_mut()
                    .for_each(|cell| *cell += copies as i32 * worth);
            } else if copies > COUNTED_COPIES {
                for start in (length..lengths).step_by(length) {
                    let (shorter, cells) = row.split_at_mut(start);
                    raise_cells(cells, &shorter[start - length..], worth);
                }
            } else {
                for count in 1..=copies as usize {
                    raise_cells(&mut row[count * length..], later, count as i32 * worth);
                }
                passes += copies as usize - 1;
            }
            passes += 1;
        }
        passes * lengths
    }

    #[inline]
    fn ceiling(&self, first: usize, room: u32) -> i32 {
        self.table[first * self.lengths + (room >> self.shift) as usize]
    }

    /// After scaling.
    pub fn worth_of(&self, item: u32) -> i32 {
        let candidate = self.candidates.get(self.firsts[item as usize] as usize);
        candidate
            .filter(|candidate| candidate.item == item)
            .map_or(0, |candidate| candidate.worth)
    }

    /// No copies of this item and the shorter ones are worth more in this length.
    #[inline]
    pub fn most_from(&self, item: u32, room: Length) -> i32 {
        self.ceiling(
            self.firsts[item as usize] as usize,
            (room / self.divisor) as u32,
        )
    }

    /// Shows `take` the best pattern for each of several longest items, if that is worth about the
    /// bar's `cost` or more. Returns a scaled worth that no pattern of this bar exceeds.
    pub fn search(
        &mut self,
        bar: Length,
        cost: f64,
        meter: &mut Meter,
        mut take: impl FnMut(&Counts, &mut Meter),
    ) -> i32 {
        let room = (bar / self.divisor) as u32;
        self.ceilings.clear();
        for (index, candidate) in self.candidates.iter().enumerate() {
            let counts = 1..=candidate.copies.min(room / candidate.length);
            let with = |count: u32| {
                count as i32 * candidate.worth
                    + self.ceiling(index + 1, room - count * candidate.length)
            };
            let ceiling = counts.map(with).max();
            self.ceilings
                .extend(ceiling.map(|ceiling| [ceiling, index as i32]));
        }
        self.ceilings
            .order_by_key(|&[ceiling, index]| (Reverse(ceiling), index));
        let cost = (cost * self.scale).min(MOST_WORTH) as i32;
        let (mut most, mut unproven, mut patterns) = (0, 0, 0);
        let mut steps = 0;
        for place in 0..self.ceilings.len() {
            let [ceiling, first] = self.ceilings[place];
            let floor = match patterns {
                1..MOST_PATTERNS => (most - (most - cost).abs() / 2).max(0),
                _ => most,
            };
            if ceiling <= floor {
                break;
            }
            // One hard search must leave steps for the others.
            let allowed = (MOST_STEPS - steps).div_ceil(4);
            (self.best_worth, self.steps_left) = (floor, allowed);
            self.take_copies(first as usize, room, 0);
            if self.best_worth > floor {
                (most, patterns) = (most.max(self.best_worth), patterns + 1);
                take(&self.best, meter);
            }
            steps += allowed - self.steps_left;
            if self.steps_left == 0 {
                unproven = unproven.max(ceiling);
            }
        }
        let searched = work::search_patterns(steps);
        meter.spend(searched + work::fit_items(self.ceilings.len()));
        let items = self.candidates.len();
        if self.shift > 0 && searched > 2 * work::fill_table(items, items * self.lengths) {
            self.most_lengths = 2 * self.lengths;
        }
        most.max(unproven)
    }

    /// Tries each number of copies of this candidate but none, and then the shorter candidates.
    #[inline]
    fn take_copies(&mut self, index: usize, room: u32, worth: i32) {
        let candidate = self.candidates[index];
        let (mut room, mut worth) = (room, worth);
        for count in 1..=candidate.copies {
            if room < candidate.length || self.steps_left == 0 {
                return;
            }
            (room, worth) = (room - candidate.length, worth + candidate.worth);
            self.steps_left -= 1;
            if worth + self.ceiling(index + 1, room) > self.best_worth {
                self.branch.push([candidate.item, count]);
                self.extend(index + 1, room, worth);
                self.branch.pop();
            }
        }
    }

    fn extend(&mut self, first: usize, room: u32, worth: i32) {
        if worth > self.best_worth {
            self.best_worth = worth;
            self.best.assign(&self.branch);
        }
        self.steps_left = self.steps_left.saturating_sub(4);
        let too_long =
            self.candidates[first..].partition_point(|candidate| candidate.length > room);
        for index in first + too_long..self.candidates.len() {
            if self.steps_left == 0 || worth + self.ceiling(index, room) <= self.best_worth {
                return;
            }
            self.take_copies(index, room, worth);
        }
    }
}

/// The scale rules out an overflow, and a check for one would keep vectors from being used.
#[inline]
fn raise_cells(cells: &mut [i32], shorter: &[i32], worth: i32) {
    for (cell, shorter) in cells.iter_mut().zip(shorter) {
        *cell = shorter.wrapping_add(worth).max(*cell);
    }
}
