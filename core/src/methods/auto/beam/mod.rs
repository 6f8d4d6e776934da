//! A beam search on the [skyline] of one sheet or roll, for layouts with little or no waste. It
//! scores a layout by its steps, as the skyline heuristic of Wei, Oon, Zhu and Lim does.
//!
//! ```text
//! ----+---+----     ----+---+           ----+
//!     | a |             | b +----           +---+   +----
//!     +---+             +---+               | c |   |
//!                                           +---+---+
//! two steps fewer   one step fewer      one step more
//! ```
//!
//! Each step in the skyline must be paid for later by two sizes that happen to match, and small
//! copies match most easily. So the beam keeps the layouts with few steps that have used up the
//! bulky copies. It is narrow while many copies are left and wide for the last few, where layouts
//! fail, and each run is wider than the one before.

mod expansion;
mod run;
mod state;
#[cfg(test)]
mod tests;

use bytemuck::{Pod, Zeroable};

use super::instance::Instance;
use super::member::{JobKind, Member, Setup};
use super::solution::{Placed, Solution};
use super::work;
use crate::model::{Area, Cutting, Job, Length, Objective, Rectangle};
use crate::placement::skyline;
use crate::search::Meter;
use crate::support::{Arena, List};
use expansion::{Expansion, mark};
use run::Run;
use state::{COPY_BITS, Layer, Shortlist, State};

const MOST_COPIES: usize = 1 << (COPY_BITS - 1);
/// A layer of so many states takes 2 MiB.
const MOST_WIDTH: usize = 8192;
/// Each roll of a choice takes runs from the others, so any more are left to other members.
const MOST_ROLLS: usize = 16;
/// A small job has few layouts, so its beam is at most this many times the square of its copies.
const WIDTH_FOR_PAIR: usize = 4;
/// Each run is wider by one such part and a few states, so that many runs try their own rules.
/// After the widest, the width falls by a factor and grows again.
const GROWTH_PARTS: usize = 6;
const LEAST_GROWTH: usize = 4;
const FALL: usize = 4;
const LEAST_WIDTH: usize = 2;
/// So many states take about as long as one evaluation by another member.
const STATES_FOR_EVALUATION: usize = 16;
/// The last copies, for which the beam has its full width.
const ENDGAME: usize = 32;
/// The trail's room: the full width for so many depths, which covers the narrower ones before the
/// endgame too, and a few links for each copy where the beam is narrowest.
const FULL_DEPTHS: usize = 2 * ENDGAME + 8;
const LINKS_FOR_COPY: usize = 4;

/// One placement in the trail, which all the states share.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Link {
    x: Length,
    y: Length,
    previous: u32,
    copy: u16,
    turned: u16,
}

pub(super) struct Beam<'m> {
    run: Run<'m>,
    layers: [Layer<'m>; 2],
    shortlist: Shortlist<'m>,
    choices: List<'m, u16>,
    trail: List<'m, Link>,
    most_width: usize,
    width: usize,
    depth: usize,
    /// The states of this depth that have been expanded.
    expanded: usize,
    /// The greatest weight of this run, and the link that reached it.
    best: (f64, u32),
}

impl Member for Beam<'_> {
    fn reset(&mut self, _: &Instance) {
        self.width = 0;
        self.layers[0].clear();
    }

    fn suits(&self, instance: &Instance, solution: &Solution) -> bool {
        Self::rows(instance, solution).next().is_some()
    }

    fn share(&self, kind: JobKind) -> f32 {
        match kind {
            JobKind::PerfectPacking => 2.7,
            JobKind::Strip => 0.7,
            _ => 0.55,
        }
    }

    fn advance(&mut self, instance: &Instance, solution: &mut Solution, meter: &mut Meter) {
        while meter.has_work() {
            let (layer, words) = (&mut self.layers[0], self.run.copies.len().div_ceil(64));
            if let Some(state) = layer.states.get_mut(self.expanded) {
                let mut expansion = Expansion {
                    run: &self.run,
                    choices: &mut self.choices,
                    shortlist: &mut self.shortlist,
                    meter,
                };
                let unplaced = &layer.unplaced[self.expanded * words..][..words];
                expansion.expand(self.expanded, state, unplaced);
                self.expanded += 1;
                meter.evaluations += u64::from(self.expanded % STATES_FOR_EVALUATION == 1);
            } else if layer.states.is_empty() {
                let rows: heapless::Vec<_, MOST_ROLLS> = Self::rows(instance, solution).collect();
                let stock = match rows[..] {
                    [] => return,
                    [only] => only,
                    _ => meter.random.pick(&rows),
                };
                self.begin(stock, instance, solution, meter);
            } else {
                self.descend(meter);
                if self.layers[0].states.is_empty() {
                    self.offer(instance, solution, meter);
                }
            }
        }
    }
}

impl<'m> Beam<'m> {
    pub fn new(setup: &Setup, arena: &mut Arena<'m>) -> Option<Self> {
        let copies = setup.capacity.copies.min(MOST_COPIES);
        let width = (WIDTH_FOR_PAIR * copies * copies).clamp(LEAST_GROWTH, MOST_WIDTH);
        Self::takes(&setup.problem.job).then(|| Self {
            run: Run::new(copies, arena),
            layers: [(); 2].map(|()| Layer::new(width, copies.div_ceil(64), arena)),
            shortlist: Shortlist::new(width, arena),
            choices: arena.list(copies),
            trail: arena.list(width * copies.min(FULL_DEPTHS) + LINKS_FOR_COPY * copies),
            most_width: width,
            width: 0,
            depth: 0,
            expanded: 0,
            best: (0.0, 0),
        })
    }

    fn takes(job: &Job) -> bool {
        job.cutting == Cutting::Free && job.objective != Objective::Bins
    }

    /// The rows of stock to work on: the only one, if the whole plan must lie on one sound sheet or
    /// roll; or of a choice of rolls, each that alone might hold every copy for less.
    pub fn rows(instance: &Instance, solution: &Solution) -> impl Iterator<Item = u16> {
        let (rank, is_only) = (solution.rank(), instance.rows_at_hand().count() == 1);
        let is_open = Self::takes(&instance.problem.job) && solution.plan().len() < MOST_COPIES;
        let could_win = move |stock| {
            let (roll, items) = (
                instance.roll_within(stock, rank.cost - 1),
                instance.items.iter(),
            );
            let areas = items
                .clone()
                .map(|item| item.size.area() * Area::from(item.count));
            areas.sum::<Area>() <= roll.area() && items.clone().all(|item| item.fits_in(roll))
        };
        let suits = move |&(stock, sheets): &(u16, u32)| match instance.objective() {
            _ if !is_open || !instance.is_sound(stock) => false,
            Objective::Knapsack => is_only && sheets == 1,
            _ => {
                rank.shortfall == 0
                    && (is_only || instance.has_choice_of_rolls() && could_win(stock))
            }
        };
        instance
            .rows_at_hand()
            .take(MOST_ROLLS)
            .filter(suits)
            .map(|(stock, _)| stock)
    }

    fn begin(&mut self, stock: u16, instance: &Instance, solution: &Solution, meter: &mut Meter) {
        self.run.draw(stock, instance, solution, meter);
        self.width = match self.width == self.most_width {
            true => self.width / FALL,
            false => (self.width + self.width / GROWTH_PARTS + LEAST_GROWTH).min(self.most_width),
        };
        let (layer, copies) = (&mut self.layers[0], self.run.copies.len());
        layer
            .states
            .push(State::new(skyline::of_empty(self.run.rules.sheet)));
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
        let left = self.run.rules.depth.saturating_sub(self.depth).max(ENDGAME);
        let width = (self.width * ENDGAME * ENDGAME / (left * left)).max(LEAST_WIDTH);
        self.shortlist.open(width.min(self.most_width));
        self.expanded = 0;
    }

    /// Turns the shortlist into the states of the next depth.
    fn descend(&mut self, meter: &mut Meter) {
        self.shortlist.close();
        let ([parents, children], words) = (&mut self.layers, self.run.copies.len().div_ceil(64));
        children.clear();
        for extension in self.shortlist.extensions.iter().take(self.trail.room()) {
            let (parent, copy) = (extension.state as usize, usize::from(extension.copy));
            let (mut state, rated) = (parents.states[parent], &self.run.copies[copy]);
            let (x, y) = (
                extension.x,
                state.skyline()[usize::from(state.valley)].level,
            );
            state.cover(Rectangle::at(
                x,
                y,
                rated.size.turned_if(extension.turned == 1),
            ));
            state.hash = state.hash.wrapping_add(mark(extension.copy));
            state.weight += f64::from(rated.weight);
            // The merit has the loss in it, and the score must not count it twice.
            state.merit += rated.merit + self.run.rules.loss_cost * rated.loss;
            state.loss += rated.loss;
            let previous = core::mem::replace(&mut state.last, self.trail.len() as u32);
            self.trail.push(Link {
                x,
                y,
                previous,
                copy: extension.copy,
                turned: extension.turned,
            });
            if state.weight > self.best.0 {
                self.best = (state.weight, state.last);
            }
            children
                .unplaced
                .extend_from_slice(&parents.unplaced[parent * words..][..words]);
            children.unplaced[children.states.len() * words + copy / 64] ^= 1 << (copy % 64);
            children.states.push(state);
        }
        meter.spend(work::descend(children.states.len(), words));
        self.layers.swap(0, 1);
        self.depth += 1;
        self.open_layer();
    }

    fn offer(&self, instance: &Instance, solution: &mut Solution, meter: &mut Meter) {
        let (rules, link) = (self.run.rules, |index: u32| self.trail.get(index as usize));
        let links = core::iter::successors(link(self.best.1), |later| link(later.previous));
        let rated = |link: &Link| &self.run.copies[usize::from(link.copy)];
        debug_assert!(
            (links
                .clone()
                .map(|link| f64::from(rated(link).weight))
                .sum::<f64>()
                - self.best.0)
                .abs()
                <= 1e-9 * self.best.0
        );
        let plan = links.enumerate().map(|(index, link)| Placed {
            x: if rules.transposed { link.y } else { link.x },
            y: if rules.transposed { link.x } else { link.y },
            item: rated(link).item,
            stock: rules.stock,
            turned: link.turned == 1,
            opens_sheet: index == 0,
        });
        solution.offer(instance, plan, 0);
        meter.spend(work::offer_run(self.depth));
    }
}
