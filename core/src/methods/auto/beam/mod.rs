//! A beam search on the [skyline](crate::placement::skyline) of a sheet, a roll or a
//! [few sheets](room), for layouts with little or no waste. It scores a layout by its steps, as the
//! skyline heuristic of Wei, Oon, Zhu and Lim does.
//!
//! ```text
//! ----+---+----     ----+---+           ----+
//!     | a |             | b +----           +---+   +----
//!     +---+             +---+               | c |   |
//!                                           +---+---+
//! two steps fewer   one step fewer      one step more
//! ```
//!
//! A step in the skyline wastes area unless two later sizes happen to match, and small copies match
//! most easily. So the beam prefers layouts with few steps that have used up the bulky copies. It
//! is narrow while many copies are left, and wide for the last few, where layouts fail. A *run* is
//! one search from an empty sheet, and each is wider than the one before. On a roll, half the work
//! goes into runs that [repair] the top of a layout.

mod exchange;
mod expansion;
mod repair;
mod room;
mod run;
mod scoring;
mod state;
#[cfg(test)]
mod tests;
mod valley;
mod ways;

use core::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::instance::Instance;
use super::member::{Member, Setup};
use super::shares::{self, Shares};
use super::solution::Solution;
use crate::model::{Area, Length, Objective, Rectangle};
use crate::patterns::{Placed, sheets};
use crate::search::{Meter, Rules, work};
use crate::support::{Arena, List};
use exchange::Exchange;
use expansion::{Expansion, MOST_SUMMED, mark};
use repair::Repair;
use room::MOST_SHEETS;
use run::Run;
use state::{COPY_BITS, Layer, Shortlist, State};
use ways::Ways;

const MOST_COPIES: usize = 1 << (COPY_BITS - 1);
/// A layer of so many states takes 2 MiB.
const MOST_WIDTH: usize = 8192;
/// The states' sets of unplaced copies take at most 2 MiB too.
const MOST_WORDS: usize = 1 << 18;
/// The mean copies on a sheet for which it works on bins. With fewer, other members do better. With
/// more, a few sheets of them would not fit a run.
const COPIES_ON_SHEET: Range<usize> = 8..MOST_COPIES / MOST_SHEETS;
/// Each try to set up a run moves the prospect 5% of the way: to 1 if it succeeds, else to 0.05.
const NEWS: f32 = 0.05;
const LEAST_PROSPECT: f32 = 0.05;
/// The [`Ways`] are listed afresh each time that 1/8 of the copies left have been placed.
const LISTING_DIVISOR: usize = 8;
/// It tries only the first 16 rows of rolls, as they all share its runs.
const MOST_ROLLS: usize = 16;
/// A small job has few layouts, so its beam is at most this many times the square of its copies.
const WIDTH_FOR_PAIR: usize = 4;
/// From run to run, width += width / 6 + 4. Slow growth gives many runs, each with its own scoring.
/// After the widest run, width /= 4.
const GROWTH_DIVISOR: usize = 6;
const LEAST_GROWTH: usize = 4;
const FALL: usize = 4;
const LEAST_WIDTH: usize = 2;
/// A repair has a width from 12 to 12 × 2³.
const LEAST_REPAIR_WIDTH: f32 = 12.0;
const REPAIR_DOUBLINGS: f32 = 3.0;
/// So many states take about as long as one evaluation by another member.
const STATES_FOR_EVALUATION: usize = 16;
/// The last copies, for which the beam has its full width.
const ENDGAME: usize = 32;
/// Before the endgame, a depth has at least width × 8 / (all depths) states.
const BODY_DEPTHS: usize = 8;
/// The trail has room for width × `FULL_DEPTHS` links, which covers the endgame and the narrower
/// depths before it, and for 4 more for each copy.
const FULL_DEPTHS: usize = 2 * ENDGAME + BODY_DEPTHS + 8;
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
    /// Only for bins.
    exchange: Option<Exchange<'m>>,
    /// Only for a roll.
    repair: Option<Repair<'m>>,
    is_repairing: bool,
    /// Repairs get as much work as the other runs. This is what they have not used yet.
    repair_credit: i64,
    layers: [Layer<'m>; 2],
    shortlist: Shortlist<'m>,
    choices: List<'m, u16>,
    ways: Ways<'m>,
    /// The depth at which the ways are next listed.
    listing_depth: usize,
    trail: List<'m, Link>,
    most_width: usize,
    /// Of the last run from empty sheets, and of this run.
    width: usize,
    run_width: usize,
    /// A moving average of how often a run could be set up.
    prospect: f32,
    depth: usize,
    /// The states of this depth that have been expanded.
    expanded: usize,
    /// The greatest weight of this run, and the link that reached it.
    best: (f64, u32),
}

impl Member for Beam<'_> {
    fn reset(&mut self, _: &Instance) {
        (self.width, self.prospect) = (0, 1.0);
        self.run.reset();
        self.repair_credit = 0;
        self.repair.iter_mut().for_each(Repair::reset);
        self.layers[0].clear();
    }

    fn suits(&self, instance: &Instance, solution: &Solution) -> bool {
        let plan = solution.plan();
        match instance.objective() {
            Objective::Bins => {
                let on_sheet = plan.len() / sheets(plan).count().max(1);
                COPIES_ON_SHEET.contains(&on_sheet)
            }
            _ => Self::rows(instance, solution).next().is_some(),
        }
    }

    fn shares(&self) -> Shares {
        shares::BEAM
    }

    fn prospect(&self) -> f32 {
        self.prospect
    }

    fn advance(&mut self, instance: &Instance, solution: &mut Solution, meter: &mut Meter) {
        while meter.has_work() {
            let (layer, words) = (&mut self.layers[0], self.run.copies.len().div_ceil(64));
            let before = meter.work;
            if let Some(state) = layer.states.get_mut(self.expanded) {
                let mut expansion = Expansion {
                    ways: &self.ways,
                    left: self.run.copies.len() - self.depth,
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
                self.is_repairing =
                    self.repair_credit > 0 && self.draw_repair(instance, solution, meter);
                if !self.is_repairing {
                    self.begin_from_empty(instance, solution, meter);
                }
            } else {
                self.descend(meter);
                if self.layers[0].states.is_empty() {
                    self.offer(instance, solution, meter);
                }
            }
            let done = before - meter.work;
            self.repair_credit += if self.is_repairing { -done } else { done };
        }
    }
}

impl<'m> Beam<'m> {
    pub const HONOURS: Rules = Rules::ANY_OBJECTIVE.and(Rules::ANY_STOCK);

    pub fn new(setup: &Setup, arena: &mut Arena<'m>) -> Self {
        let copies = setup.capacity.copies.min(MOST_COPIES);
        let width = (WIDTH_FOR_PAIR * copies * copies).clamp(LEAST_GROWTH, MOST_WIDTH);
        let width = width.min(MOST_WORDS / copies.div_ceil(64).max(1));
        let job = &setup.problem.job;
        Self {
            run: Run::new(copies, arena),
            exchange: (job.objective == Objective::Bins)
                .then(|| Exchange::new(setup.capacity, arena)),
            repair: (job.objective == Objective::Strip).then(|| Repair::new(copies, arena)),
            is_repairing: false,
            repair_credit: 0,
            run_width: 0,
            layers: [(); 2].map(|()| Layer::new(width, copies.div_ceil(64), arena)),
            shortlist: Shortlist::new(width, arena),
            choices: arena.list(MOST_SUMMED),
            ways: Ways::new(copies, setup.capacity.simd, arena),
            listing_depth: 0,
            trail: List::new(
                arena.unwritten(width * copies.min(FULL_DEPTHS) + LINKS_FOR_COPY * copies),
            ),
            most_width: width,
            width: 0,
            prospect: 1.0,
            depth: 0,
            expanded: 0,
            best: (0.0, 0),
        }
    }

    /// The rows of stock that a run may use. That is the only row, if the plan must lie on one
    /// sheet or roll. With a choice of rolls, it is each that might hold every copy for less.
    pub fn rows(instance: &Instance, solution: &Solution) -> impl Iterator<Item = u16> {
        let (rank, is_only) = (solution.rank(), instance.rows_at_hand().count() == 1);
        let is_open = instance.has_free_cuts() && solution.plan().len() < MOST_COPIES;
        let could_win = move |stock| {
            let roll = instance.roll_within(stock, rank.cost - 1);
            let items = instance.items.iter();
            let areas = items
                .clone()
                .map(|it| it.size.area() * Area::from(it.count));
            areas.sum::<Area>() <= roll.area() && items.clone().all(|item| item.fits_in(roll))
        };
        let suits = move |&(stock, sheets): &(u16, u32)| match instance.objective() {
            _ if !is_open || instance.sound_area(stock).is_none() => false,
            Objective::Knapsack => is_only && sheets == 1,
            Objective::Bins => false,
            Objective::Strip => {
                rank.shortfall == 0
                    && (is_only || instance.has_choice_of_rolls() && could_win(stock))
            }
        };
        let rows = instance.rows_at_hand().take(MOST_ROLLS);
        rows.filter(suits).map(|(stock, _)| stock)
    }

    /// Returns whether it found a run that has a chance.
    fn draw(&mut self, instance: &Instance, best: &Solution, meter: &mut Meter) -> bool {
        if let Some(exchange) = &mut self.exchange {
            let sheets = exchange.draw(best, instance, meter);
            let count = |item: usize| exchange.counts[item];
            return sheets.is_some_and(|sheets| {
                self.run.draw_whole(&sheets, count, instance, meter);
                true
            });
        }
        let rows: heapless::Vec<_, MOST_ROLLS> = Self::rows(instance, best).collect();
        match rows[..] {
            [] => meter.work = 0,
            [only] => self.run.draw(only, instance, best, meter),
            _ => self
                .run
                .draw(meter.random.pick(&rows), instance, best, meter),
        }
        !rows.is_empty()
    }

    /// Returns whether there is a layout to repair, even if this draw gave no run.
    fn draw_repair(&mut self, instance: &Instance, best: &Solution, meter: &mut Meter) -> bool {
        let Some(repair) = &mut self.repair else {
            return false;
        };
        meter.spend(work::ruin_roll(best.plan().len()));
        if !repair.prepare(best, instance, &mut meter.random) {
            self.repair_credit = 0;
            return false;
        }
        if let Some(window) = repair.ruin(instance.items, &mut meter.random) {
            self.run.draw_repair(repair, window, instance.items, meter);
            let first = State::new(repair.skyline.iter().copied());
            let width = LEAST_REPAIR_WIDTH * libm::exp2f(REPAIR_DOUBLINGS * meter.random.unit());
            self.begin(first, (width as usize).min(self.most_width), meter);
        }
        true
    }

    fn begin_from_empty(&mut self, instance: &Instance, best: &Solution, meter: &mut Meter) {
        let has_run = self.draw(instance, best, meter);
        let chance = if has_run { 1.0 } else { LEAST_PROSPECT };
        self.prospect += NEWS * (chance - self.prospect);
        if has_run {
            self.widen();
            self.begin(State::new(self.run.room.skyline()), self.width, meter);
        }
    }

    fn widen(&mut self) {
        self.width = if self.width == self.most_width {
            self.width / FALL
        } else {
            (self.width + self.width / GROWTH_DIVISOR + LEAST_GROWTH).min(self.most_width)
        };
    }

    fn begin(&mut self, first: State, width: usize, meter: &mut Meter) {
        self.run_width = width;
        let (layer, copies) = (&mut self.layers[0], self.run.copies.len());
        layer.states.push(first);
        let word = |first: usize| u64::MAX >> (first + 64).saturating_sub(copies);
        layer.unplaced.extend((0..copies).step_by(64).map(word));
        self.trail.clear();
        (self.depth, self.best) = (0, (0.0, u32::MAX));
        self.listing_depth = 0;
        self.open_layer(meter);
    }

    fn open_layer(&mut self, meter: &mut Meter) {
        let (layer, copies) = (&self.layers[0], self.run.copies.len());
        if self.depth == self.listing_depth && copies - self.depth > MOST_SUMMED {
            let states = layer.unplaced.chunks_exact(copies.div_ceil(64));
            let is_left = |copy: usize| {
                (states.clone()).any(|unplaced| unplaced[copy / 64] >> (copy % 64) & 1 == 1)
            };
            self.ways.list(&self.run.copies, is_left);
            self.listing_depth += (copies - self.depth) / LISTING_DIVISOR;
            meter.spend(work::list_ways(copies, layer.states.len()));
        }
        let left = self.run.depth.saturating_sub(self.depth).max(ENDGAME);
        let width = (self.run_width * ENDGAME * ENDGAME / (left * left)).max(LEAST_WIDTH);
        let width = width.max(self.run_width * BODY_DEPTHS / self.run.depth.max(ENDGAME));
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
            let x = extension.x;
            let y = state.skyline()[usize::from(state.valley)].level;
            let size = rated.size.turned_if(extension.turned == 1);
            state.cover(Rectangle::at(x, y, size));
            state.level(&self.run);
            state.hash = state.hash.wrapping_add(mark(extension.copy));
            state.weight += f64::from(rated.weight);
            // A copy's merit has its loss taken off. Add that back, as the score subtracts
            // `state.loss`.
            state.merit += rated.merit + self.run.scoring.loss_cost * rated.loss;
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
        self.open_layer(meter);
    }

    fn offer(&mut self, instance: &Instance, solution: &mut Solution, meter: &mut Meter) {
        let link = |index: u32| self.trail.get(index as usize);
        let links = core::iter::successors(link(self.best.1), |later| link(later.previous));
        let rated = |link: &Link| &self.run.copies[usize::from(link.copy)];
        let weights = links.clone().map(|link| f64::from(rated(link).weight));
        debug_assert!((weights.sum::<f64>() - self.best.0).abs() <= 1e-9 * self.best.0);
        let copies = links.map(|it| Placed::new(rated(it).item, it.x, it.y, it.turned == 1));
        if let Some(repair) = self.repair.as_mut().filter(|_| self.is_repairing) {
            if let Some(plan) = repair.adopt(self.run.room.plan(copies), instance.items) {
                solution.offer(instance, plan.iter().copied(), 0);
            }

            return meter.spend(work::offer_run(self.depth));
        }
        let kept = (self.exchange.iter()).flat_map(|exchange| exchange.plan.iter().copied());
        let is_whole = self.depth > self.run.copies.len();
        let has_gained = (is_whole || instance.objective() == Objective::Knapsack)
            && solution.offer(instance, kept.chain(self.run.room.plan(copies)), 0);
        self.run.note(has_gained);
        // Small repairs would only delay runs that still gain.
        if has_gained {
            self.repair_credit = 0;
        }
        let copies = solution.plan().len();
        meter.spend(work::offer_run(if has_gained {
            copies
        } else {
            self.depth
        }));
    }
}
