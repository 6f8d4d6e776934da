//! A beam search on the skyline of one sheet or roll, for layouts with little or no waste.
//!
//! Each step in the outline must be paid for later by two sizes that happen to match, and small
//! copies match most easily. So the beam keeps the layouts with few steps that have used up the
//! bulky copies. It is narrow while many copies are left and wide for the last few, where layouts
//! fail, and each run is wider than the one before.

mod expansion;
mod puzzle;
mod state;

use bytemuck::{Pod, Zeroable};

use super::draft::{Draft, Placed};
use super::instance::{Capacity, Instance, Meter};
use super::outline;
use crate::model::{Length, Objective, Rectangle};
use crate::support::{Arena, List};
use expansion::{Expansion, mark};
use puzzle::Puzzle;
use state::{Layer, Shortlist, State};

pub(super) const MOST_COPIES: usize = 4096;
const MOST_WIDTH: usize = 8192;
/// The last copies, for which the beam has its full width.
const ENDGAME: usize = 32;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Step {
    x: Length,
    y: Length,
    previous: u32,
    copy: u16,
    turned: u16,
}

pub(super) struct Beam<'m> {
    puzzle: Puzzle<'m>,
    layers: [Layer<'m>; 2],
    shortlist: Shortlist<'m>,
    choices: List<'m, u16>,
    trail: List<'m, Step>,
    most_width: usize,
    width: usize,
    depth: usize,
    /// The states of this depth that have been expanded.
    expanded: usize,
    /// The greatest weight of this run, and the step that reached it.
    best: (f64, u32),
}

impl<'m> Beam<'m> {
    pub fn new(capacity: Capacity, arena: &mut Arena<'m>) -> Self {
        let copies = capacity.copies.min(MOST_COPIES);
        let width = (4 * copies * copies).clamp(4, MOST_WIDTH);
        Self {
            puzzle: Puzzle::new(copies, arena),
            layers: [(); 2].map(|()| Layer::new(width, copies.div_ceil(64), arena)),
            shortlist: Shortlist::new(width, arena),
            choices: arena.list(copies),
            trail: arena.list(width * copies.min(2 * ENDGAME + 8) + 4 * copies),
            most_width: width,
            width: 0,
            depth: 0,
            expanded: 0,
            best: (0.0, 0),
        }
    }

    /// Starts on another instance.
    pub fn reset(&mut self) {
        self.width = 0;
        self.layers[0].clear();
    }

    /// The row of stock to work on, if the whole plan must lie on one sound sheet or roll.
    pub fn stock(instance: &Instance, draft: &Draft) -> Option<u16> {
        let mut rows = (0..)
            .zip(instance.available)
            .filter(|(_, count)| **count > 0);
        let (stock, &count) = rows.next().filter(|_| rows.clone().count() == 0)?;
        let suits = match instance.objective() {
            Objective::Knapsack => count == 1,
            Objective::Strip => draft.rank().shortfall == 0,
            Objective::Bins => false,
        };
        let is_sound = instance.problem.defects(stock.into()).len() == 0;
        (suits && is_sound && draft.plan().len() < MOST_COPIES).then_some(stock)
    }

    /// Works until the meter runs out.
    pub fn advance(
        &mut self,
        stock: u16,
        instance: &Instance,
        draft: &mut Draft,
        meter: &mut Meter,
    ) {
        while meter.has_work() {
            let (layer, words) = (&mut self.layers[0], self.puzzle.pieces.len().div_ceil(64));
            if let Some(state) = layer.states.get_mut(self.expanded) {
                let mut expansion = Expansion {
                    puzzle: &self.puzzle,
                    choices: &mut self.choices,
                    shortlist: &mut self.shortlist,
                };
                let unplaced = &layer.unplaced[self.expanded * words..][..words];
                let noise = self.puzzle.rules.noise * meter.random.unit();
                meter.spend(expansion.expand(self.expanded, state, unplaced, noise));
                self.expanded += 1;
                meter.evaluations += u64::from(self.expanded % 16 == 1);
            } else if layer.states.is_empty() {
                self.begin(stock, instance, draft, meter);
            } else {
                self.descend(meter);
                if self.layers[0].states.is_empty() {
                    self.offer(instance, draft, meter);
                }
            }
        }
    }

    fn begin(&mut self, stock: u16, instance: &Instance, draft: &Draft, meter: &mut Meter) {
        self.puzzle.draw(stock, instance, draft, meter);
        self.width = match self.width == self.most_width {
            true => self.width / 4,
            false => (self.width + self.width / 6 + 4).min(self.most_width),
        };
        let (layer, copies) = (&mut self.layers[0], self.puzzle.pieces.len());
        layer
            .states
            .push(State::new(outline::of_empty(self.puzzle.rules.sheet)));
        for first in (0..copies).step_by(64) {
            layer
                .unplaced
                .push(u64::MAX >> (first + 64).saturating_sub(copies));
        }
        self.trail.clear();
        (self.depth, self.best) = (0, (0.0, u32::MAX));
        self.open_layer();
    }

    fn open_layer(&mut self) {
        let left = self
            .puzzle
            .rules
            .depth
            .saturating_sub(self.depth)
            .max(ENDGAME);
        let width = (self.width * ENDGAME * ENDGAME / (left * left)).max(2);
        self.shortlist.open(width.min(self.most_width));
        self.expanded = 0;
    }

    /// Turns the shortlist into the states of the next depth.
    fn descend(&mut self, meter: &mut Meter) {
        self.shortlist.close();
        let ([parents, children], words) =
            (&mut self.layers, self.puzzle.pieces.len().div_ceil(64));
        children.clear();
        for extension in self.shortlist.extensions.iter().take(self.trail.room()) {
            let (parent, copy) = (extension.state as usize, usize::from(extension.copy));
            let (mut state, piece) = (parents.states[parent], &self.puzzle.pieces[copy]);
            let (x, y) = (
                extension.x,
                state.outline()[usize::from(state.valley)].level,
            );
            state.cover(Rectangle::at(
                x,
                y,
                piece.size.turned_if(extension.turned == 1),
            ));
            state.hash = state.hash.wrapping_add(mark(extension.copy));
            state.weight += f64::from(piece.weight);
            // The merit has the loss in it, and the score must not count it twice.
            state.merit += piece.merit + self.puzzle.rules.loss_cost * piece.loss;
            state.loss += piece.loss;
            let previous = core::mem::replace(&mut state.step, self.trail.len() as u32);
            self.trail.push(Step {
                x,
                y,
                previous,
                copy: extension.copy,
                turned: extension.turned,
            });
            if state.weight > self.best.0 {
                self.best = (state.weight, state.step);
            }
            children
                .unplaced
                .extend_from_slice(&parents.unplaced[parent * words..][..words]);
            children.unplaced[children.states.len() * words + copy / 64] ^= 1 << (copy % 64);
            children.states.push(state);
        }
        meter.spend(50 + (150 + words) * children.states.len());
        self.layers.swap(0, 1);
        self.depth += 1;
        self.open_layer();
    }

    fn offer(&self, instance: &Instance, draft: &mut Draft, meter: &mut Meter) {
        let (rules, step) = (self.puzzle.rules, |index: u32| {
            self.trail.get(index as usize)
        });
        let steps = core::iter::successors(step(self.best.1), |later| step(later.previous));
        let plan = steps.enumerate().map(|(index, step)| Placed {
            x: if rules.transposed { step.y } else { step.x },
            y: if rules.transposed { step.x } else { step.y },
            item: self.puzzle.pieces[usize::from(step.copy)].item,
            stock: rules.stock,
            turned: step.turned == 1,
            opens_sheet: index == 0,
        });
        draft.offer(instance, plan, 0);
        meter.spend(20 * self.depth);
    }
}
