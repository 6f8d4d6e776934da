//! Copies on bars, and loose ones, which are exchanged one bar at a time.

use bytemuck::{Pod, Zeroable};

use super::instance::Instance;
use super::solution::copy_on;
use super::work;
use crate::model::Length;
use crate::patterns::{Placed, sheets};
use crate::search::Meter;
use crate::support::{Arena, List, Sort};

const NONE: u32 = u32::MAX;
/// An exchange is among at most so many of a bar's copies and of the loose ones.
const MOST_FROM_BAR: usize = 16;
const MOST_LOOSE: usize = 12;
const MOST_STEPS: usize = 400;
/// Sums that differ by less than this share are equal, but for rounding.
const ROUNDING: f64 = 1e-12;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Piece {
    /// What it is worth to have it on a bar.
    pub weight: f64,
    pub length: Length,
    item: u32,
    /// The next on its bar.
    next: u32,
    padding: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Bar {
    pub room: Length,
    pub stock: u32,
    first: u32,
}

pub(super) struct Packing<'m> {
    /// One for each copy.
    pub pieces: List<'m, Piece>,
    pub loose: List<'m, u32>,
    pub bars: List<'m, Bar>,
    /// Scratch: a number for each item, or the pieces of a bar.
    numbers: List<'m, u32>,
}

impl<'m> Packing<'m> {
    pub fn new(copies: usize, spare_bars: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            pieces: arena.list(copies),
            loose: arena.list(copies),
            bars: arena.list(copies + spare_bars),
            numbers: arena.list(copies),
        }
    }

    /// The copies that the plan lacks are loose. Each weighs its length.
    pub fn load(&mut self, plan: &[Placed], instance: &Instance, meter: &mut Meter) {
        self.pieces.clear();
        self.bars.clear();
        self.loose.clear();
        self.numbers
            .refill(instance.items.iter().map(|item| item.count));
        for bar in sheets(plan) {
            self.add_bar(bar[0].stock, instance);
            for copy in bar {
                self.numbers[copy.item as usize] -= 1;
                let piece = self.add_piece(copy.item, instance);
                self.put(piece, self.bars.len() - 1);
            }
        }
        for item in 0..instance.items.len() {
            for _ in 0..self.numbers[item] {
                let piece = self.add_piece(item as u32, instance);
                self.loose.push(piece);
            }
        }
        meter.spend(work::copy_plan(self.pieces.len()));
    }

    fn add_piece(&mut self, item: u32, instance: &Instance) -> u32 {
        let length = instance.length(item);
        self.pieces.push(Piece {
            weight: length.into(),
            length,
            item,
            next: NONE,
            padding: 0,
        });
        self.pieces.len() as u32 - 1
    }

    pub fn add_bar(&mut self, stock: u16, instance: &Instance) {
        self.bars.push(Bar {
            room: instance.row(stock).length,
            stock: stock.into(),
            first: NONE,
        });
    }

    /// Its pieces become loose, and the last bar takes its index.
    pub fn remove_bar(&mut self, bar: usize) -> u16 {
        let bar = self.bars.swap_remove(bar);
        self.loose.extend(pieces_of(bar, &self.pieces));
        bar.stock as u16
    }

    /// Adds a bar with all the loose pieces, which must fit it.
    pub fn add_bar_of_loose(&mut self, stock: u16, instance: &Instance) {
        self.add_bar(stock, instance);
        while let Some(piece) = self.loose.pop() {
            self.put(piece, self.bars.len() - 1);
        }
    }

    fn put(&mut self, piece: u32, bar: usize) {
        let (bar, entry) = (&mut self.bars[bar], &mut self.pieces[piece as usize]);
        (entry.next, bar.first) = (bar.first, piece);
        bar.room -= entry.length;
    }

    /// It leaves out empty bars.
    pub fn plan(&self) -> impl Iterator<Item = Placed> {
        self.bars.iter().flat_map(move |&bar| {
            pieces_of(bar, &self.pieces).map(move |piece| {
                copy_on(
                    self.pieces[piece as usize].item,
                    bar.stock as u16,
                    piece == bar.first,
                )
            })
        })
    }

    pub fn loose_length(&self) -> i64 {
        self.loose
            .iter()
            .map(|&piece| i64::from(self.pieces[piece as usize].length))
            .sum()
    }

    /// Gives a bar the heaviest choice of its own and the loose pieces. Returns whether it gained.
    pub fn refill(&mut self, bar: usize, meter: &mut Meter) -> bool {
        self.numbers.refill(pieces_of(self.bars[bar], &self.pieces));
        let mut choice = Choice::default();
        let own = draw_to_end(&mut self.numbers, MOST_FROM_BAR, meter);
        let loose = draw_to_end(&mut self.loose, MOST_LOOSE, meter);
        let mut room = self.bars[bar].room;
        for &piece in &self.numbers[own..] {
            room += self.pieces[piece as usize].length;
            choice.best_weight += self.pieces[piece as usize].weight;
        }
        choice.best_weight *= 1.0 + ROUNDING;
        for &piece in self.numbers[own..].iter().chain(&self.loose[loose..]) {
            let Piece { weight, length, .. } = self.pieces[piece as usize];
            _ = choice.candidates.push(Candidate {
                density: weight / f64::from(length),
                weight,
                length,
                piece,
            });
        }
        choice.candidates.order_by(|one, other| {
            (other.density.total_cmp(&one.density))
                .then((other.length, other.piece).cmp(&(one.length, one.piece)))
        });
        choice.extend(0, room, 0.0, 0);
        meter.spend(work::refill_bar(
            self.numbers.len() + self.loose.len() - loose,
            choice.steps,
        ));
        if choice.best == 0 {
            return false;
        }
        let length = self.numbers[..own]
            .iter()
            .map(|&piece| self.pieces[piece as usize].length);
        (self.bars[bar].room, self.bars[bar].first) = (room + length.sum::<Length>(), NONE);
        (0..own).for_each(|place| self.put(self.numbers[place], bar));
        self.loose.truncate(loose);
        for (place, candidate) in choice.candidates.iter().enumerate() {
            match choice.best >> place & 1 {
                1 => self.put(candidate.piece, bar),
                _ => self.loose.push(candidate.piece),
            }
        }
        true
    }
}

fn pieces_of(bar: Bar, pieces: &[Piece]) -> impl Iterator<Item = u32> {
    let some = |piece: u32| (piece != NONE).then_some(piece);
    core::iter::successors(some(bar.first), move |&piece| {
        some(pieces[piece as usize].next)
    })
}

/// Moves at most `most` of the pieces to the end, drawn at random, and returns where they start.
fn draw_to_end(pieces: &mut [u32], most: usize, meter: &mut Meter) -> usize {
    let start = pieces.len().saturating_sub(most);
    for last in (start..pieces.len()).rev().filter(|_| start > 0) {
        pieces.swap(last, meter.random.below(last + 1));
    }
    start
}

#[derive(Clone, Copy)]
struct Candidate {
    density: f64,
    weight: f64,
    length: Length,
    piece: u32,
}

/// A small knapsack, searched depth first.
#[derive(Default)]
struct Choice {
    /// The densest first.
    candidates: heapless::Vec<Candidate, { MOST_FROM_BAR + MOST_LOOSE }>,
    /// A bit for each candidate; 0 until a choice beats the weight that it started with.
    best: u32,
    best_weight: f64,
    steps: usize,
}

impl Choice {
    fn extend(&mut self, first: usize, room: Length, weight: f64, chosen: u32) {
        if weight > self.best_weight {
            (self.best, self.best_weight) = (chosen, weight * (1.0 + ROUNDING));
        }
        for place in first..self.candidates.len() {
            let candidate = self.candidates[place];
            self.steps += 1;
            if self.steps > MOST_STEPS
                || weight + candidate.density * f64::from(room) <= self.best_weight
            {
                return;
            }
            let before = self.candidates[place.saturating_sub(1)];
            let is_repeat = place > first
                && (before.length, before.weight) == (candidate.length, candidate.weight);
            if candidate.length <= room && !is_repeat {
                self.extend(
                    place + 1,
                    room - candidate.length,
                    weight + candidate.weight,
                    chosen | 1 << place,
                );
            }
        }
    }
}
