//! The guillotine knapsack of one sheet, from the bottom up (Wang; Viswanathan and Bagchi).
//!
//! Every guillotine layout is two smaller *blocks*, one beside or above the other:
//!
//! ```text
//! +---+ - - +      +---+ - +
//! |   +-----+      | b |   :
//! | a |  b  |      +---+---+
//! +---+-----+      |   a   |
//!                  +-------+
//! ```
//!
//! So the block with the highest bound on the [open list](open_list) is joined to each on the
//! [closed list](closed_list), until no bound beats the best plan. A block's bound is the lesser of
//! a [Lagrangian bound](lagrangian) and Dantzig's. A round keeps only a *quota* of blocks of each
//! size, and the next round has a larger quota. A round that drops none proves its plan.
//!
//! It also serves a sheet with free cuts, or with defects that can be trimmed off.

mod closed_list;
mod lagrangian;
mod layers;
mod open_list;
mod quantities;
mod table;
#[cfg(test)]
mod tests;

use bytemuck::Zeroable;

use super::instance::Instance;
use super::member::{Member, Setup};
use super::shares::{self, Shares};
use super::solution::Solution;
use crate::model::{Cutting, Direction, Length, Rectangle, Value};
use crate::patterns::Placed;
use crate::search::{Meter, Problem, Rule, Rules, work};
use crate::support::{Arena, List, scramble};
use closed_list::{Block, Build, ClosedList, SINGLE};
use lagrangian::Lagrangian;
use open_list::OpenList;
use quantities::{MARGIN, MOST_COPIES, MOST_KINDS, Quantities, Tally};

/// There is room for 2^min(14 + copies / 6, 18) blocks.
const LEAST_SLOT_BITS: usize = 14;
const MOST_SLOT_BITS: usize = 18;
const COPIES_FOR_BIT: usize = 6;
/// Each round keeps this many times the blocks, so the earlier rounds together cost little.
const QUOTA_GROWTH: u32 = 4;
/// The last round is the one in which 16 full classes would fill the closed list.
const LEAST_CLASSES: usize = 16;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Fresh,
    Estimating,
    Building,
    Over,
}

pub(super) struct BottomUp<'m> {
    area: Rectangle,
    is_exact: bool,
    quantities: Quantities<'m>,
    lagrangian: Lagrangian<'m>,
    closed: ClosedList<'m>,
    open: OpenList<'m>,
    plan: List<'m, Placed>,
    /// Slots of blocks that are still to be laid out, each with its corner.
    unopened: List<'m, [u32; 3]>,
    phase: Phase,
    /// The most blocks that this round keeps in a class.
    quota: u32,
    round_work: i64,
    /// The value of the best plan that is known.
    best: Value,
    proof: Option<Value>,
}

impl Member for BottomUp<'_> {
    fn suits(&self, instance: &Instance, solution: &Solution) -> bool {
        self.phase != Phase::Over
            && instance.available[0] > 0
            && instance.items.len() <= MOST_KINDS
            && solution.rank().shortfall == 0
    }

    fn advance(&mut self, instance: &Instance, solution: &mut Solution, meter: &mut Meter) {
        self.best = self.best.max(-solution.rank().cost);
        while meter.has_work() {
            match self.phase {
                Phase::Fresh if self.quantities.compile(instance) => {
                    self.lagrangian.begin(&self.quantities);
                    self.phase = Phase::Estimating;
                }
                Phase::Estimating if self.lagrangian.is_ready() => {
                    self.begin_round(instance, solution, meter)
                }
                Phase::Estimating => self.lagrangian.advance(&self.quantities, self.best, meter),
                Phase::Building => {
                    let before = meter.work;
                    self.close_next(instance, solution, meter);
                    self.round_work += before - meter.work;
                }
                Phase::Fresh | Phase::Over => return self.phase = Phase::Over,
            }
        }
    }

    fn shares(&self) -> Shares {
        shares::BOTTOM_UP
    }

    fn proof(&self) -> Option<Value> {
        self.proof.filter(|_| self.is_exact)
    }
}

impl<'m> BottomUp<'m> {
    pub const HONOURS: Rules = Rules::ANY_KNAPSACK
        .and(Rules::ANY_STAGES)
        .with(&[Rule::Defects]);

    /// The part of the sheet that it fills, if the job is a knapsack of one sheet.
    pub fn area(problem: &Problem) -> Option<Rectangle> {
        let area = (Self::HONOURS.cover(&problem.job)).then(|| problem.sound_area(0))??;
        (area.width() > 0 && area.height() > 0).then_some(area)
    }

    /// Whether it has every layout that the job allows. If not, it proves nothing.
    pub fn is_exact(problem: &Problem) -> bool {
        let job = &problem.job;
        job.cutting != Cutting::Free && job.defects.is_empty() && Self::area(problem).is_some()
    }

    pub fn new(setup: &Setup, arena: &mut Arena<'m>) -> Option<Self> {
        let area = Self::area(&setup.problem)?;
        let copies = setup.capacity.copies;
        let sheet = [area.width(), area.height()];
        let slots = 1 << (LEAST_SLOT_BITS + copies / COPIES_FOR_BIT).min(MOST_SLOT_BITS);
        arena.fence();
        Some(Self {
            area,
            is_exact: Self::is_exact(&setup.problem),
            quantities: Quantities::new(sheet, arena),
            lagrangian: Lagrangian::new(sheet, setup.capacity.simd, arena),
            closed: ClosedList::new(sheet, slots, arena),
            open: OpenList::new(slots, arena),
            plan: arena.list(copies.min(MOST_COPIES)),
            unopened: arena.list(copies.min(MOST_COPIES)),
            phase: Phase::Fresh,
            quota: 1,
            round_work: 0,
            best: 0,
            proof: None,
        })
    }

    fn begin_round(&mut self, instance: &Instance, solution: &mut Solution, meter: &mut Meter) {
        self.closed.clear(self.quantities.words);
        meter.spend(self.open.clear(self.quota));
        self.phase = Phase::Building;
        for kind in 0..self.quantities.kinds.len() {
            let ways = (0..).zip(self.quantities.orientations(kind));
            for (turned, _) in ways.filter(|way| way.1.is_some()) {
                let build = Build {
                    halves: [kind as u32, turned],
                    axis: SINGLE,
                    copies: 1,
                };
                let (block, tally) = self.make(build, instance);
                let bound = self.lagrangian.with(block.size, block.worth);
                let bound =
                    bound.min((self.quantities).dantzig_bound(block.value, block.size, &tally));
                meter.spend(self.open.push(&block, bound, &self.closed));
                if block.beats(self.best, self.quantities.required) {
                    self.record(&block, instance, solution);
                }
            }
        }
    }

    /// `waiting` is the highest bound that is still open.
    fn end_round(&mut self, waiting: f64) {
        let bound = self.open.dropped.max(waiting);
        let most = if bound < bound_to_beat(self.best) {
            self.best
        } else {
            (bound * MARGIN) as Value
        };
        self.proof = self.proof.max(Some(-most));
        let is_full = waiting >= bound_to_beat(self.best)
            || self.quota as usize >= self.closed.blocks.len() / LEAST_CLASSES;
        self.phase = if most == self.best || is_full {
            Phase::Over
        } else {
            self.quota *= QUOTA_GROWTH;
            self.lagrangian.refine(&self.quantities, self.round_work);
            self.round_work = 0;
            Phase::Estimating
        };
    }

    fn make(&self, build: Build, instance: &Instance) -> (Block, Tally) {
        let [first, second] = build.halves.map(|half| half as usize);
        if build.axis != SINGLE {
            let blocks = [first, second].map(|slot| &self.closed.blocks[slot]);
            let tally = (self.quantities).sum(self.closed.tally(first), self.closed.tally(second));
            let block = Block::join(blocks, build.halves, build.axis);
            return (block, tally.unwrap_or_default());
        }
        let item = &instance.items[self.quantities.kinds[first].item as usize];
        let size = item.size.turned_if(second == 1);
        let block = Block {
            size: [size.width, size.height],
            worth: self.lagrangian.worth(first, second == 1),
            build,
            value: item.value,
            hash: scramble(first as u64 + 1),
            required: item.required.into(),
            ..Block::zeroed()
        };
        (block, self.quantities.one_of(first))
    }

    fn close_next(&mut self, instance: &Instance, solution: &mut Solution, meter: &mut Meter) {
        meter.spend(work::close_block());
        let least = bound_to_beat(self.best);
        let Some(next) = self.open.pop().filter(|next| next.bound >= least) else {
            return self.end_round(0.0);
        };
        if !self.open.has_room(&next, self.closed.classes) {
            return;
        }
        let (block, tally) = self.make(next.build, instance);
        let Some(slot) = self.closed.add(block, &tally) else {
            return self.end_round(next.bound);
        };
        meter.evaluations += 1;
        for axis in [0, 1] {
            if let Some(better) = self.join_all(slot, axis, instance, meter) {
                self.record(&better, instance, solution);
            }
        }
    }

    /// Joins a block to each closed one along an axis, and opens the results. Returns the best of
    /// them if it beats the best plan.
    fn join_all(
        &mut self,
        slot: usize,
        axis: u16,
        instance: &Instance,
        meter: &mut Meter,
    ) -> Option<Block> {
        let (mut least, mut better) = (bound_to_beat(self.best), None);
        let (closed, open) = (&self.closed, &mut self.open);
        let (quantities, lagrangian) = (&self.quantities, &self.lagrangian);
        let (block, along) = (&closed.blocks[slot], usize::from(axis));
        let rules = instance.cut_rules();
        let skipped = u32::from(rules.skipped_stages(Direction::across(along)));
        let room = quantities.sheet[along] - block.size[along];
        let promise = |size: [Length; 2], worth: i32| {
            let both = || Block::span(block.size, size, along);
            (size[along] <= room)
                .then(|| lagrangian.with(both(), block.worth.saturating_add(worth)))
        };
        let mut largest = quantities.sheet;
        largest[along] = room;
        for class in closed.classes_within(largest) {
            meter.spend(work::scan_class());
            if promise(class.least, class.worth).is_none_or(|bound| bound < least) {
                continue;
            }
            meter.spend(work::scan_blocks(class.count as usize));
            for other_slot in closed.runs(class).flatten() {
                let other = &closed.blocks[other_slot];
                // No need to join two rows end to end: adding one block at a time makes that row
                // too.
                if block.build.axis == axis && other.build.axis == axis {
                    continue;
                }
                let Some(bound) = promise(other.size, other.worth).filter(|&bound| bound >= least)
                else {
                    continue;
                };
                meter.spend(work::join_blocks());
                let Some(tally) = quantities.sum(closed.tally(slot), closed.tally(other_slot))
                else {
                    continue;
                };
                let both = Block::join([block, other], [slot as u32, other_slot as u32], axis);
                // Joining only adds stages, so a block with too many as a whole sheet is of no use.
                if !rules.allows(skipped + both.stages) {
                    continue;
                }
                if both.beats(self.best, quantities.required) {
                    (self.best, better) = (both.value, Some(both));
                    least = bound_to_beat(both.value);
                }
                let class = closed.class_of(both.size);
                if !open.admits(class, bound) {
                    continue;
                }
                meter.spend(work::bound_block(quantities.kinds.len()));
                let bound = bound.min(quantities.dantzig_bound(both.value, both.size, &tally));
                // Under a stage limit, only a block with the same stages and axis makes this one needless.
                let shape = 2 * u64::from(both.stages) + u64::from(axis);
                let shape = if rules.limits_stages() { shape } else { 0 };
                if bound >= least
                    && open.admits(class, bound)
                    && !open.has_seen(both.hash ^ scramble(!shape), both.size)
                {
                    meter.spend(open.push(&both, bound, closed));
                }
            }
        }
        better
    }

    fn record(&mut self, block: &Block, instance: &Instance, solution: &mut Solution) {
        self.best = block.value;
        self.plan.clear();
        let mut next = Some((block.build, [0, 0]));
        while let Some((Build { halves, axis, .. }, [x, y])) = next {
            if axis == SINGLE {
                let item = self.quantities.kinds[halves[0] as usize].item;
                let placed = Placed::new(item, x as Length, y as Length, halves[1] == 1);
                self.plan
                    .push(placed.within(self.area).on(0, self.plan.is_empty()));
            } else {
                let mut second = [halves[1], x, y];
                second[1 + usize::from(axis)] +=
                    self.closed.blocks[halves[0] as usize].size[usize::from(axis)] as u32;
                self.unopened
                    .extend_from_slice(&[second, [halves[0], x, y]]);
            }
            next = (self.unopened.pop())
                .map(|[slot, x, y]| (self.closed.blocks[slot as usize].build, [x, y]));
        }
        let value = |placed: &Placed| instance.items[placed.item as usize].value;
        debug_assert_eq!(block.value, self.plan.iter().map(value).sum());
        solution.offer(instance, self.plan.iter().copied(), 0);
    }
}

/// The least bound that promises a better plan than one of this value.
fn bound_to_beat(value: Value) -> f64 {
    (value + 1) as f64 / MARGIN
}
