//! The guillotine knapsack of one sheet, from the bottom up (Wang; Viswanathan and Bagchi).
//!
//! Every guillotine layout is two smaller ones side by side. So the most promising block is joined
//! to each that was built before it, until none promises more than the best plan. A round keeps only
//! so many blocks of each size, and the next keeps more. One that drops none proves its plan.

mod estimate;
mod queue;
mod store;
mod supply;
mod table;
#[cfg(test)]
mod tests;

use bytemuck::Zeroable;

use super::draft::{Draft, Placed};
use super::instance::{Instance, Meter};
use crate::model::{Cutting, Length, Objective, Size, Value};
use crate::search::Problem;
use crate::support::{Arena, List, scramble};
use estimate::{Estimate, MARGIN};
use queue::{Candidate, Queue};
use store::{Block, Recipe, SINGLE, Store};
use supply::{MOST_COPIES, MOST_KINDS, Supply, Tally};

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Fresh,
    Estimating,
    Building,
    Over,
}

pub(super) struct Assembly<'m> {
    supply: Supply<'m>,
    estimate: Estimate<'m>,
    store: Store<'m>,
    queue: Queue<'m>,
    plan: List<'m, Placed>,
    /// Slots of blocks that are still to be laid out, each with its corner.
    unopened: List<'m, [u32; 3]>,
    stage: Stage,
    quota: u32,
    round_work: i64,
    /// The value of the best plan that is known.
    best: Value,
    /// No plan costs less.
    pub proof: Option<Value>,
}

impl<'m> Assembly<'m> {
    /// The sheet, if the job is a guillotine knapsack of one that is sound.
    pub fn sheet(problem: &Problem) -> Option<Size> {
        let job = &problem.job;
        let is_suited = job.cutting != Cutting::Free
            && job.defects.is_empty()
            && problem.require_plain(Objective::Knapsack).is_ok();
        let sheet = is_suited.then(|| problem.sheet_size(0))?;
        (sheet.width > 0 && sheet.height > 0).then_some(sheet)
    }

    pub fn new(sheet: Size, copies: usize, arena: &mut Arena<'m>) -> Self {
        let (sheet, slots) = ([sheet.width, sheet.height], 1 << (14 + copies / 6).min(18));
        Self {
            supply: Supply::new(sheet, arena),
            estimate: Estimate::new(sheet, arena),
            store: Store::new(sheet, slots, arena),
            queue: Queue::new(slots, arena),
            plan: arena.list(copies.min(MOST_COPIES)),
            unopened: arena.list(copies.min(MOST_COPIES)),
            stage: Stage::Fresh,
            quota: 1,
            round_work: 0,
            best: 0,
            proof: None,
        }
    }

    pub fn suits(&self, instance: &Instance, draft: &Draft) -> bool {
        self.stage != Stage::Over
            && instance.available[0] > 0
            && instance.items.len() <= MOST_KINDS
            && draft.rank().shortfall == 0
    }

    pub fn advance(&mut self, instance: &Instance, draft: &mut Draft, meter: &mut Meter) {
        self.best = self.best.max(-draft.rank().cost);
        while meter.has_work() {
            match self.stage {
                Stage::Fresh if self.supply.compile(instance) => {
                    self.estimate.begin(&self.supply);
                    self.stage = Stage::Estimating;
                }
                Stage::Estimating if self.estimate.is_ready() => {
                    self.begin_round(instance, draft, meter)
                }
                Stage::Estimating => self.estimate.advance(&self.supply, self.best, meter),
                Stage::Building => {
                    let before = meter.work;
                    self.build_next(instance, draft, meter);
                    self.round_work += before - meter.work;
                }
                Stage::Fresh | Stage::Over => return self.stage = Stage::Over,
            }
        }
    }

    /// The least bound that promises a better plan.
    fn aim(&self) -> f64 {
        (self.best + 1) as f64 / MARGIN
    }

    fn begin_round(&mut self, instance: &Instance, draft: &mut Draft, meter: &mut Meter) {
        self.store.clear(self.supply.words);
        meter.spend(self.queue.clear(self.quota));
        self.stage = Stage::Building;
        for kind in 0..self.supply.kinds.len() {
            for (turned, _) in (0..)
                .zip(self.supply.lies(kind))
                .filter(|way| way.1.is_some())
            {
                let recipe = Recipe {
                    halves: [kind as u32, turned],
                    axis: SINGLE,
                    copies: 1,
                };
                let (block, tally) = self.make(recipe, instance);
                let bound = self.estimate.with(block.size, block.worth);
                let bound = bound.min(block.value as f64 + self.supply.pour(&tally, block.size));
                let class = self.store.class_of(block.size) as u32;
                let candidate = Candidate {
                    bound,
                    recipe,
                    class,
                };
                meter.spend(self.queue.push(candidate, self.store.classes));
                if block.value > self.best && block.required == self.supply.required.into() {
                    self.record(&block, instance, draft);
                }
            }
        }
    }

    /// `waiting` is the highest bound that is still queued.
    fn end_round(&mut self, waiting: f64) {
        let bound = self.queue.dropped.max(waiting);
        let most = match bound < self.aim() {
            true => self.best,
            false => (bound * MARGIN) as Value,
        };
        self.proof = self.proof.max(Some(-most));
        let is_full = waiting >= self.aim() || self.quota as usize >= self.store.blocks.len() / 16;
        self.stage = if most == self.best || is_full {
            Stage::Over
        } else {
            self.quota *= 4;
            self.estimate.refine(&self.supply, self.round_work);
            self.round_work = 0;
            Stage::Estimating
        };
    }

    fn make(&self, recipe: Recipe, instance: &Instance) -> (Block, Tally) {
        let [first, second] = recipe.halves.map(|half| half as usize);
        if recipe.axis != SINGLE {
            let blocks = [first, second].map(|slot| &self.store.blocks[slot]);
            let tally = (self.supply).sum(self.store.tally(first), self.store.tally(second));
            return (
                Block::join(blocks, recipe.halves, recipe.axis),
                tally.unwrap_or_default(),
            );
        }
        let item = &instance.items[self.supply.kinds[first].item as usize];
        let size = item.size.turned_if(second == 1);
        let block = Block {
            size: [size.width, size.height],
            worth: self.estimate.worth(first, second == 1),
            recipe,
            value: item.value,
            hash: scramble(first as u64 + 1),
            required: item.required.into(),
            ..Block::zeroed()
        };
        (block, self.supply.one_of(first))
    }

    fn build_next(&mut self, instance: &Instance, draft: &mut Draft, meter: &mut Meter) {
        meter.spend(200);
        let Some(next) = self.queue.pop().filter(|next| next.bound >= self.aim()) else {
            return self.end_round(0.0);
        };
        if !self.queue.has_room(&next, self.store.classes) {
            return;
        }
        let (block, tally) = self.make(next.recipe, instance);
        let Some(slot) = self.store.add(block, &tally) else {
            return self.end_round(next.bound);
        };
        meter.evaluations += 1;
        for axis in [0, 1] {
            if let Some(better) = self.join_all(slot, axis, instance, meter) {
                self.record(&better, instance, draft);
            }
        }
    }

    /// Queues a block beside each other one, and returns the best if it beats the best plan.
    fn join_all(
        &mut self,
        slot: usize,
        axis: u16,
        instance: &Instance,
        meter: &mut Meter,
    ) -> Option<Block> {
        let (mut aim, mut better) = (self.aim(), None);
        let Self {
            store,
            queue,
            supply,
            estimate,
            ..
        } = self;
        let (block, along) = (&store.blocks[slot], usize::from(axis));
        let stages = instance.stages().filter(|&most| most < u16::MAX);
        let room = supply.sheet[along] - block.size[along];
        let promise = |size: [Length; 2], worth: i32| {
            let both = || Block::span(block.size, size, along);
            (size[along] <= room).then(|| estimate.with(both(), block.worth.saturating_add(worth)))
        };
        meter.spend(4 * store.used.len());
        for class in store
            .used
            .iter()
            .map(|&class| &store.classes[usize::from(class)])
        {
            if promise(class.least, class.worth).is_none_or(|bound| bound < aim) {
                continue;
            }
            meter.spend(6 * class.count as usize);
            for other_slot in store.runs(class).flatten() {
                let other = &store.blocks[other_slot];
                // Two rows end to end are also made a piece at a time.
                if block.recipe.axis == axis && other.recipe.axis == axis {
                    continue;
                }
                let Some(bound) = promise(other.size, other.worth).filter(|&bound| bound >= aim)
                else {
                    continue;
                };
                meter.spend(15);
                let Some(tally) = supply.sum(store.tally(slot), store.tally(other_slot)) else {
                    continue;
                };
                let both = Block::join([block, other], [slot as u32, other_slot as u32], axis);
                if stages.is_some_and(|most| both.stages > most.into()) {
                    continue;
                }
                if both.value > self.best && both.required == supply.required.into() {
                    (self.best, better) = (both.value, Some(both));
                    aim = (both.value + 1) as f64 / MARGIN;
                }
                let class = store.class_of(both.size);
                if !queue.admits(class, bound) {
                    continue;
                }
                meter.spend(40 + supply.kinds.len());
                let bound = bound.min(both.value as f64 + supply.pour(&tally, both.size));
                // Under a limit, a block can stand in only for one that is cut alike.
                let shape = stages.map_or(0, |_| 2 * u64::from(both.stages) + u64::from(axis));
                if bound >= aim
                    && queue.admits(class, bound)
                    && !queue.has_seen(both.hash ^ scramble(!shape), both.size)
                {
                    let candidate = Candidate {
                        bound,
                        recipe: both.recipe,
                        class: class as u32,
                    };
                    meter.spend(queue.push(candidate, store.classes));
                }
            }
        }
        better
    }

    fn record(&mut self, block: &Block, instance: &Instance, draft: &mut Draft) {
        self.best = block.value;
        self.plan.clear();
        let mut next = Some((block.recipe, [0, 0]));
        while let Some((Recipe { halves, axis, .. }, [x, y])) = next {
            if axis == SINGLE {
                self.plan.push(Placed {
                    x: x as Length,
                    y: y as Length,
                    item: self.supply.kinds[halves[0] as usize].item,
                    stock: 0,
                    turned: halves[1] == 1,
                    opens_sheet: self.plan.is_empty(),
                });
            } else {
                let mut second = [halves[1], x, y];
                second[1 + usize::from(axis)] +=
                    self.store.blocks[halves[0] as usize].size[usize::from(axis)] as u32;
                self.unopened
                    .extend_from_slice(&[second, [halves[0], x, y]]);
            }
            next = (self.unopened.pop())
                .map(|[slot, x, y]| (self.store.blocks[slot as usize].recipe, [x, y]));
        }
        draft.offer(instance, self.plan.iter().copied(), 0);
    }
}
