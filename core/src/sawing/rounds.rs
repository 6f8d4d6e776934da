//! Shares the work among the materials, and within each among rounds of annealing.

use super::layouts::{Layout, Layouts};
use super::limits::{MOST_PARTS, MOST_SLOTS, STEP, WORKERS};
use super::merit::{Criteria, Rater};
use super::selection::{self, Selection, select};
use super::strips::Annealer;
use crate::model::Preference;
use crate::patterns::Catalogue;
use crate::search::Problem;
use crate::support::{Arena, Random, Sort, Workers, spread};

/// Past the streams of random numbers that the search for the least cost uses.
const FIRST_STREAM: u64 = 1 << 32;
/// The share of a material's work for a round over all its layouts: 0.6 for the first round and
/// 0.25 for later ones. `Preference::Simple` starts with 0.25, to leave work for its trials.
const FIRST_SHARE: f32 = 0.6;
const LATER_SHARE: f32 = 0.25;
/// With less work for each part, annealing ends before it has gained anything.
const LEAST_WORK_PER_PART: i64 = 20_000;
/// Most plans can be cut in so many stages at no higher cost.
const USUAL_STAGES: u32 = 3;

/// A worker's work so far, and in all.
#[derive(Clone, Copy, Default)]
pub(super) struct Budget {
    pub spent: i64,
    pub planned: i64,
    /// The most, which it uses while some sheet has more stages than it should.
    pub most: i64,
}

#[cfg_attr(not(target_os = "none"), repr(align(128)))]
struct Worker<'m> {
    annealer: Annealer<'m>,
    selection: Selection,
    result: Layouts<'m>,
}

/// The material whose layouts are being rebuilt.
struct Material {
    criteria: Criteria,
    /// Its share of the work, and what `Budget::spent` will be when that is used up.
    work: i64,
    end: i64,
    rounds: u32,
    /// The most layouts with too many stages that a worker takes on. It halves when that fails.
    most_deep: usize,
    /// Whether a plan of fewer stages is still to be tried.
    may_lose_stage: bool,
}

struct Round {
    criteria: Criteria,
    /// Whether it tries for fewer stages than the material has.
    is_trial: bool,
    /// `Budget::spent` when it began, when it should end, and when it must even without a result.
    start: i64,
    end: i64,
    limit: i64,
}

pub(super) struct Rounds<'m> {
    pub rater: Rater<'m>,
    workers: [Worker<'m>; WORKERS],
    random: Random,
    material: Option<Material>,
    round: Option<Round>,
}

impl<'m> Rounds<'m> {
    pub fn new(problem: &Problem, seed: u64, arena: &mut Arena<'m>) -> Self {
        let copies = problem.job.copies().min(MOST_SLOTS * MOST_PARTS);
        Self {
            rater: Rater::new(problem, arena),
            workers: core::array::from_fn(|index| {
                arena.fence();
                let random = Random::new(seed, FIRST_STREAM + 1 + index as u64);
                Worker {
                    annealer: Annealer::new(problem, random, arena),
                    selection: Selection::default(),
                    result: Layouts::new(copies.min(MOST_SLOTS), copies, arena),
                }
            }),
            random: Random::new(seed, FIRST_STREAM),
            material: None,
            round: None,
        }
    }

    pub fn reset(&mut self) {
        (self.material, self.round) = (None, None);
    }

    /// Returns whether the layouts changed, or `None` when the work is done.
    pub fn step(
        &mut self,
        plan: &mut Layouts,
        budget: &mut Budget,
        catalogue: &Catalogue,
        workers: &dyn Workers,
    ) -> Option<bool> {
        if self.round.is_none() {
            self.round = Some(self.begin_round(plan, budget, catalogue)?);
        }
        let round = self.round.as_ref()?;
        let (end, limit) = (round.end.min(budget.most), round.limit.min(budget.most));
        let work = (if budget.spent < end { end } else { limit } - budget.spent).clamp(0, STEP);
        let heat = |spent: i64| (end - spent).max(0) as f32 / (end - round.start).max(1) as f32;
        let heats = [heat(budget.spent), heat(budget.spent + work)];
        let busy = self.workers.iter_mut().filter(|worker| worker.is_busy());
        spread(workers, busy, &|worker| {
            worker.annealer.advance(work, heats)
        });
        budget.spent += work;

        let has_result = self.workers.iter().any(Worker::has_result);
        if budget.spent < if has_result { end } else { limit } {
            return Some(false);
        }
        let round = self.round.take()?;
        self.learn_from(&round, plan, budget);
        Some(self.take_results(&round.criteria, plan, budget, catalogue))
    }

    fn begin_round(
        &mut self,
        plan: &Layouts,
        budget: &mut Budget,
        catalogue: &Catalogue,
    ) -> Option<Round> {
        const WORK_PER_ROW: i64 = 30;
        const WORK_PER_PART: i64 = 200;
        /// The share of a round that column generation may take, and how often later rounds use it.
        const COLUMN_SHARE: f32 = 0.4;
        const COLUMN_CHANCE: f32 = 0.5;
        let problem = &catalogue.problem;
        budget.spent += WORK_PER_ROW * (plan.list.len() + problem.job.stock.len()) as i64;
        (budget.spent < budget.most).then_some(())?;
        if self.material.as_ref().is_none_or(|it| it.is_done(budget)) {
            let before = self.material.as_ref().map(|it| it.criteria.material);
            self.material = Some(Material::after(before, plan, budget, problem)?);
        }
        let material = self.material.as_ref()?;
        let own = selection::movable(plan, material.criteria.material).map(|it| it.1);
        let (criteria, is_trial) =
            material.aim(own.clone().map(|it| it.deepest_stage).max()?.into());
        let is_whole = material.rounds == 0 || is_trial;
        let most_deep = if is_trial {
            MOST_SLOTS
        } else {
            material.most_deep
        };
        let random = &mut self.random;
        let mut selections = select(plan, &criteria, most_deep, is_whole, problem, random);
        let is_batch = is_whole && selection::is_batch(plan, criteria.material, catalogue);
        for selection in selections.iter_mut().filter(|_| is_batch) {
            selection.whole = Some((criteria.material, plan.list.len() as u32));
        }

        let sizes = selections.iter().map(|it| parts(it.sources(plan)));
        let size = sizes.max()?;
        let share = if is_whole && !material.may_lose_stage {
            FIRST_SHARE
        } else {
            LATER_SHARE
        };
        let work = (share * material.work as f32 * size as f32 / parts(own) as f32) as i64;
        let work = work.max(LEAST_WORK_PER_PART * size.max(1));
        // Layouts with too many stages are easiest to replace all at once. So the first round may
        // run over until it has a result, and so may a trial of three stages, which mostly
        // succeeds.
        let may_go_on = material.rounds == 0 || is_trial && criteria.depth >= USUAL_STAGES;
        let spare = (budget.most - budget.planned) * i64::from(may_go_on);
        let overtime = (spare as f32 * size as f32 / plan.size() as f32) as i64;
        let for_columns = COLUMN_SHARE * (work + if is_batch { overtime } else { 0 }) as f32;
        for (worker, selection) in self.workers.iter_mut().zip(selections) {
            worker.selection = selection;
            if worker.is_busy() {
                let remnant = worker.selection.other_remnant(plan, &criteria, problem);
                let (annealer, sources) = (&mut worker.annealer, (plan, &worker.selection));
                annealer.begin(sources, (&criteria, remnant), catalogue);
                if is_whole || self.random.chance(COLUMN_CHANCE) {
                    annealer.generate_columns(for_columns as i64);
                }
            }
        }
        budget.spent += WORK_PER_PART * size;

        let end = (budget.spent + work).min(material.end.max(budget.spent + work / 4));
        Some(Round {
            criteria,
            is_trial,
            start: budget.spent,
            end,
            limit: end + overtime,
        })
    }

    fn learn_from(&mut self, round: &Round, plan: &Layouts, budget: &mut Budget) {
        let Some(material) = &mut self.material else {
            return;
        };
        // Work past the round's end is not taken from the rounds after it.
        let overtime = (budget.spent - round.end).clamp(0, (budget.most - budget.planned).max(0));
        (material.end, budget.planned) = (material.end + overtime, budget.planned + overtime);
        material.rounds += 1;
        let has_result = self.workers.iter().any(Worker::has_result);
        let deep = self.workers.iter().map(|worker| {
            let sources = worker.selection.sources(plan);
            sources.filter(|it| round.criteria.is_deep(it)).count()
        });
        if round.is_trial {
            material.may_lose_stage = has_result;
        } else if has_result {
            material.most_deep = (2 * material.most_deep).clamp(1, MOST_SLOTS);
        } else {
            material.most_deep = deep.max().unwrap_or(0) / 2;
        }
    }

    /// Returns whether any was better than the layouts that it came from.
    fn take_results(
        &mut self,
        criteria: &Criteria,
        plan: &mut Layouts,
        budget: &mut Budget,
        catalogue: &Catalogue,
    ) -> bool {
        const WORK_PER_LAYOUT: i64 = 200;
        let problem = &catalogue.problem;
        for worker in self.workers.iter_mut().filter(|it| it.has_result()) {
            worker.result.clear();
            worker.annealer.result(&mut worker.result, catalogue);
            for index in 0..worker.result.list.len() {
                budget.spent += self.rater.rate(&mut worker.result, index, catalogue);
            }
        }
        // Where the workers had the same layouts, the better result must come first.
        let mut order: [usize; WORKERS] = core::array::from_fn(|index| index);
        let results = |index: usize| self.workers[index].result.list.iter();
        order.order_by_key(|&index| (criteria.rank(results(index), 0, problem), index));
        let mut has_changed = false;
        for worker in order.map(|index| &self.workers[index]) {
            let sources = worker.selection.sources(plan);
            let remnant = worker.selection.other_remnant(plan, criteria, problem);
            if worker.has_result()
                && sources.clone().all(|layout| layout.count > 0)
                && criteria.rank(worker.result.list.iter(), remnant, problem)
                    < criteria.rank(sources, remnant, problem)
            {
                let is_source = |index, layout: &Layout| worker.selection.contains(index, layout);
                plan.replace(is_source, &worker.result);
                has_changed = true;
            }
        }
        if has_changed {
            plan.merge(|layout| criteria.rank_of_sheet(layout, problem));
            budget.spent += WORK_PER_LAYOUT * plan.list.len() as i64;
        }
        has_changed
    }
}

/// The parts on one sheet of each layout, added up.
fn parts<'a>(layouts: impl Iterator<Item = &'a Layout>) -> i64 {
    layouts.map(|layout| layout.range().len() as i64).sum()
}

impl Worker<'_> {
    fn is_busy(&self) -> bool {
        !self.selection.layouts.is_empty()
    }

    fn has_result(&self) -> bool {
        self.is_busy() && self.annealer.has_result()
    }
}

impl Material {
    /// The next that has layouts to rebuild, with its share of the work that is left.
    fn after(
        before: Option<u16>,
        plan: &Layouts,
        budget: &Budget,
        problem: &Problem,
    ) -> Option<Self> {
        let waiting = (plan.list.iter()).filter(|it| Some(it.material) > before && it.is_movable());
        let number = waiting.clone().map(|layout| layout.material).min()?;
        let own = parts(waiting.clone().filter(|layout| layout.material == number));
        let share = own as f64 / parts(waiting) as f64;
        let work = (share * (budget.planned - budget.spent).max(0) as f64) as i64;
        Some(Self {
            criteria: Criteria::new(&problem.job, number, plan),
            work,
            end: budget.spent + work,
            rounds: 0,
            most_deep: MOST_SLOTS,
            may_lose_stage: problem.job.prefer == Preference::Simple,
        })
    }

    fn is_done(&self, budget: &Budget) -> bool {
        /// Stop when less than 1/50 of its work is left: that is too little for a round.
        const REST_DIVISOR: i64 = 50;
        budget.spent + self.work / REST_DIVISOR >= self.end
    }

    /// The criteria of the next round, and whether that is a trial of one stage fewer.
    fn aim(&self, deepest_stage: u32) -> (Criteria, bool) {
        let mut criteria = self.criteria;
        match criteria.prefer {
            Preference::Simple => criteria.depth = deepest_stage.clamp(2, criteria.depth),
            // The other sheets should still be easy to saw.
            Preference::Remnant if self.rounds % 2 == 1 => {
                (criteria.prefer, criteria.keeps_remnant) = (Preference::Balance, true);
            }
            _ => {}
        }
        let is_trial =
            self.may_lose_stage && self.rounds > 0 && (3..=criteria.depth).contains(&deepest_stage);
        criteria.depth -= u32::from(is_trial);
        (criteria, is_trial)
    }
}
