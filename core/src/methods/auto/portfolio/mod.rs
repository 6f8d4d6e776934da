//! Takes the team from one material to the next, and puts their plans together.
//!
//! A *visit* is the team's work on one material, and a [round](rounds) visits each once. During a
//! visit the [scheduler] picks the members, and the other [materials] keep their plans and stock.

mod materials;
mod restaging;
mod roster;
mod rounds;
mod scheduler;
mod team;
#[cfg(test)]
mod tests;
mod worker;

use bytemuck::Zeroable;

use super::member::{Capacity, Setup};
use super::solution::Rank;
use crate::bounds::MaterialBounds;
use crate::model::{Objective, Value};
use crate::patterns::{Catalogue, Item};
use crate::placement::Simd;
use crate::search::{Incumbent, Options, Problem, Progress, Score, work};
use crate::support::{Arena, Random, Workers};
use materials::Materials;
use rounds::{Purpose, Round};
use scheduler::Scheduler;
use team::Team;
use worker::Task;

/// In each of the first trials, another material chooses from the stock first. After this many
/// trials, or one for each material, the stock is shared out at random.
const TRIALS_WITHOUT_LOTTERY: usize = 12;

pub(super) struct Portfolio<'m> {
    catalogue: Catalogue<'m>,
    materials: Materials<'m>,
    /// Only where there are several materials.
    bounds: Option<MaterialBounds<'m>>,
    team: Team<'m>,

    round: Option<Round>,
    visit: Visit,
    /// The rank of the other materials' plans together, and of the whole plan as last published.
    others: Rank,
    published: Option<Rank>,
    /// Of its own best whole plan, which another search may have beaten.
    pub score: Option<Score>,
    lottery: Random,
    /// Of the whole job.
    copies: u32,
    lacks_stock: bool,
}

#[derive(Default)]
struct Visit {
    /// `None` until the material has a first plan.
    scheduler: Option<Scheduler>,
    work_left: i64,
    is_over: bool,
}

impl<'m> Portfolio<'m> {
    pub fn new(
        problem: Problem<'m>,
        options: &Options,
        simd: Simd,
        words: usize,
        arena: &mut Arena<'m>,
    ) -> Self {
        let limit = words.saturating_add(arena.asked());
        let capacity = Capacity::new(&problem, Catalogue::most_items(&problem), simd);
        let has_bounds = !problem.job.has_one_material() && !options.controller;
        let setup = Setup {
            problem,
            options: *options,
            capacity,
        };
        Self {
            catalogue: Catalogue::new(problem, capacity.items, arena),
            materials: Materials::new(&problem.job, arena),
            bounds: has_bounds.then(|| MaterialBounds::new(problem, options, arena)),
            team: Team::new(setup, limit, arena),
            round: None,
            visit: Visit::default(),
            others: Rank::zeroed(),
            published: None,
            score: None,
            lottery: Random::new(options.seed, 0),
            copies: capacity.copies as u32,
            lacks_stock: false,
        }
    }

    /// Of all the materials, once it has begun.
    pub fn items(&self) -> &[Item] {
        &self.catalogue.items
    }

    pub fn has_begun(&self) -> bool {
        self.round.is_some()
    }

    /// Whether a whole plan has been published.
    pub fn has_plan(&self) -> bool {
        self.published.is_some()
    }

    pub fn is_improving(&self) -> bool {
        (self.round.as_ref()).is_some_and(|round| round.purpose == Purpose::Improving)
    }

    pub fn is_visit_over(&self) -> bool {
        self.visit.is_over
    }

    pub fn evaluations(&self) -> u64 {
        self.team.evaluations()
    }

    /// `step` is a worker's work in one step.
    pub fn begin(&mut self, step: i64, best: &Incumbent) -> Progress {
        self.catalogue.compile_by_reward();
        self.materials.compile(&self.catalogue.items);
        if self.materials.list.is_empty() {
            self.published = Some(Rank::zeroed());
            return Progress::Finished;
        }
        self.round = Some(Round::opening(self.materials.list.len(), step));
        self.begin_visit(0, best);
        Progress::Running
    }

    /// Gives `best` the sum of the materials' bounds. A lone material also takes the job's bound.
    pub fn exchange_bounds(&mut self, best: &mut Incumbent) {
        if let Some(cost) = self.materials.least_cost() {
            best.prove_cost(cost);
        }
        if self.lacks_stock {
            best.prove_lack_of_stock();
        }
        if let [only] = &mut self.materials.list[..] {
            only.least_cost = best.least_cost();
        }
    }

    /// Does about `work` on the current material, and returns how much it did. A search that
    /// `is_closing` only tidies.
    pub fn work(&mut self, work: i64, is_closing: bool, threads: &dyn Workers) -> i64 {
        let instance = self.materials.instance(&self.catalogue);
        let (visit, team) = (&mut self.visit, &mut self.team);
        let Some(scheduler) = &mut visit.scheduler else {
            let first = team.first();
            first.meter.work = work;
            let has_solution = first.construct(&instance);
            let done = work - first.meter.work;
            if has_solution {
                self.begin_improving();
            }
            return done;
        };
        let before = team.solution().rank().score();
        let is_optimal = before.shortfall == 0 && before.cost <= instance.least_cost;
        let is_final = is_optimal || is_closing;
        let exhausted = self.materials.list[self.materials.current].exhausted;
        // Until the stock is proven too little, only a complete plan is worth having.
        let seeks_complete =
            before.shortfall > 0 && !self.lacks_stock && instance.objective() == Objective::Bins;
        let can_do = |task| {
            let is_wanted = match task {
                Task::Tidy if is_final => team.tidies_last,
                Task::Tidy => match instance.objective() {
                    // Tidying gathers the slack, which helps to save a sheet or a strip.
                    Objective::Bins => !seeks_complete,
                    Objective::Strip => !instance.has_free_cuts(),
                    Objective::Knapsack => team.tidies_last,
                },
                Task::Improve(_) => true,
            };
            is_wanted && team.can_do(task, exhausted, &instance)
        };
        let Some(task) = scheduler.next(can_do, is_final) else {
            visit.is_over = true;
            self.materials.list[self.materials.current].is_finished = is_optimal;
            return 0;
        };
        let done = team.run(
            task,
            work.min(visit.work_left).min(scheduler.turn),
            &instance,
            threads,
        );
        let after = team.solution().rank().score();
        let has_improved = after < before && (after.shortfall == 0 || !seeks_complete);
        scheduler.note(task, done, team.prospect(task), has_improved);
        visit.work_left -= done;
        visit.is_over = visit.work_left <= 0;
        let material = &mut self.materials.list[self.materials.current];
        material.least_cost = material.least_cost.max(team.proof().unwrap_or(Value::MIN));
        material.exhausted |= team.exhausted();
        self.lacks_stock |= team.lacks_stock();
        done
    }

    /// Hands over the plans of all the materials, if together they are better than the last.
    pub fn publish(&mut self, best: &mut Incumbent) {
        let (solution, materials) = (self.team.solution(), &mut self.materials);
        let total = self.others.plus(1, solution.rank());
        if self.published.is_some_and(|published| published <= total) {
            return;
        }
        materials.list[materials.current].placed = solution.plan().len() as u32;
        let plan = || materials.in_order(solution.queue());
        // A rank counts a required copy as missing even if an optional copy of the same part is
        // placed, and `best` does not. So the plan that ranks better may score worse.
        let score = best.score_of(self.catalogue.placements_of(plan()));
        self.score = Some(self.score.map_or(score, |before| before.min(score)));
        if score <= best.score() {
            self.published = Some(total);
            best.adopt(self.catalogue.placements_of(plan()));
            debug_assert_eq!(total.cost, best.score().cost);
        }
    }

    /// Returns the work that it took, or `None` if the search is over.
    pub fn next_visit(&mut self, is_spent: bool, best: &mut Incumbent) -> Option<i64> {
        let Round {
            purpose, waiting, ..
        } = *self.round.as_ref()?;
        if waiting == 0 {
            self.publish(best);
        }
        let (materials, solution) = (&mut self.materials, self.team.solution());
        let (count, is_closing) = (materials.list.len(), is_spent || best.is_optimal());
        if waiting == 0
            && purpose == Purpose::Improving
            && (is_closing || materials.list.iter().all(|material| material.is_finished))
        {
            return None;
        }
        materials.list[materials.current].placed = solution.plan().len() as u32;
        materials.book(solution.plan(), true);
        self.others = self.others.plus(1, solution.rank());
        let mut next = (materials.current + 1) % count;
        if waiting == 0 {
            let round = self.round.as_mut()?;
            round.advance(count, materials.is_contested(&self.catalogue.problem.job));
            if round.purpose == Purpose::Trial && is_closing {
                round.skip_trials(count);
            }
            let is_trial = round.purpose == Purpose::Trial;
            if is_trial || purpose == Purpose::Trial {
                next = if is_trial { round.trials % count } else { 0 };
                self.start_again(!is_trial, best);
            }
        }
        Some(self.begin_visit(next, best) as i64)
    }

    /// Drops every material's plan. With `from_best`, they take up the best whole plan instead.
    fn start_again(&mut self, from_best: bool, best: &Incumbent) {
        self.materials.clear();
        self.others = Rank::zeroed();
        let solution = &mut self.team.first().solution;
        solution.clear();
        if from_best {
            (self.catalogue.items_of(best.padded()))
                .for_each(|placed| solution.enqueue(self.materials.enter(placed)));
            self.others = self.published.unwrap_or(self.others);
        }
    }

    /// Returns the work that it took.
    fn begin_visit(&mut self, index: usize, best: &Incumbent) -> usize {
        let Some(round) = &mut self.round else {
            return 0;
        };
        round.waiting -= 1;
        let (purpose, waiting) = (round.purpose, round.waiting);
        let (materials, job) = (&mut self.materials, &self.catalogue.problem.job);
        materials.current = index;
        let material = materials.list[index];
        let items = &self.catalogue.items[materials.items_of(index)];
        let solution = &mut self.team.first().solution;
        solution.rotate(material.placed as usize);
        materials.book(solution.plan(), false);
        let has_lottery = purpose == Purpose::Trial
            && round.trials >= materials.list.len().min(TRIALS_WITHOUT_LOTTERY);
        let lottery = has_lottery.then_some(&mut self.lottery);
        materials.allot(job, items[0].material, waiting, lottery);
        // The round's work is shared out by copies.
        let unfinished = materials.list.iter().filter(|other| !other.is_finished);
        let copies = match purpose {
            Purpose::Improving => unfinished.map(|other| other.copies).sum(),
            _ => self.copies,
        };
        self.visit = Visit {
            scheduler: None,
            work_left: (round.work / i64::from(copies.max(material.copies)))
                .saturating_mul(material.copies.into()),
            is_over: material.is_finished,
        };
        let mut work = work::begin_visit(job.stock.len(), items.len(), material.placed as usize);
        if purpose != Purpose::Opening && material.least_cost == Value::MIN {
            work += work::bound_material(items.len());
            self.materials.list[index].least_cost = self.least_cost(best);
        }
        let (instance, first) = (self.materials.instance(&self.catalogue), self.team.first());
        first.solution.evaluate(&instance);
        first.reset(&instance);
        if purpose == Purpose::Improving {
            self.others = self.others.plus(-1, first.solution.rank());
            work += first.solution.queue().len() + self.materials.list.len();
            self.begin_improving();
        }
        work
    }

    /// No complete plan for the current material costs less.
    fn least_cost(&mut self, best: &Incumbent) -> Value {
        let instance = self.materials.instance(&self.catalogue);
        let items = instance.items;
        let bound = self.bounds.as_mut().map(|it| it.of(items[0].material));
        let worths = items.iter().map(|it| it.value * Value::from(it.count));
        match instance.objective() {
            _ if self.materials.list.len() == 1 => best.least_cost(),
            Objective::Knapsack => -bound.unwrap_or_else(|| worths.sum()),
            _ => bound.unwrap_or(0),
        }
    }

    /// Hands the current material's first plan to every worker.
    fn begin_improving(&mut self) {
        self.visit.is_over |= self.visit.work_left <= 0;
        if !self.visit.is_over {
            let instance = self.materials.instance(&self.catalogue);
            self.team.follow_first(&instance);
            self.visit.scheduler =
                Some(Scheduler::new(&instance, &self.team, self.visit.work_left));
        }
    }
}
