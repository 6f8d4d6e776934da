//! The default solver: a portfolio that takes any job.
//!
//! Each material is planned by itself. [`passes`] build whole plans a sheet at a time, and
//! [`rebuild`] improves the best one by ruin and recreate. Given the memory, a [`beam`] search packs
//! one sheet or roll densely, [`patterns`] mixes layouts for many sheets, an [`assembly`] of blocks
//! settles one sheet for a saw, and an [`exact`] search other small jobs. Lanes run them side by
//! side, and share the best plan after every step. MPGA joins them as a [`guest`].

mod assembly;
mod beam;
mod catalogue;
mod draft;
mod exact;
mod fill;
mod guest;
mod instance;
mod lane;
mod ledger;
mod outline;
mod passes;
mod patterns;
mod prover;
mod rebuild;
mod rounds;
mod schedule;
mod sizing;
#[cfg(test)]
mod tests;
mod turns;

use bytemuck::Zeroable;

use crate::bounds::MaterialBounds;
use crate::placement::Simd;
use crate::search::{Description, Incumbent, Options, Problem, Progress, Search, share};
use crate::support::{Arena, Random, Roomy, Workers, spread};
use catalogue::Catalogue;
use draft::Rank;
use guest::Guest;
use instance::Instance;
use lane::Lane;
use ledger::Ledger;
use prover::Prover;
use rounds::{Kind, Round};
use schedule::Schedule;
use sizing::{MOST_LANES, Sizing, WORK};

pub(crate) const DESCRIPTION: Description = Description {
    name: "auto",
    summary: "Best fit, ruin and recreate, beam search, column generation and exact search together",
    solves: "any job",
    parameters: &[WORK],
};

pub(crate) struct Auto<'m> {
    problem: Problem<'m>,
    sizing: Sizing,
    catalogue: Catalogue<'m>,
    ledger: Ledger<'m>,
    /// Only where there are several materials.
    bounds: Option<MaterialBounds<'m>>,
    /// The first lane's draft also queues the other materials' plans.
    lanes: heapless::Vec<Lane<'m>, MOST_LANES>,
    prover: Roomy<Prover<'m>>,
    guest: Roomy<Guest<'m>>,
    round: Option<Round>,
    turn: Turn,
    /// The rank of the other materials' plans together, and of the whole plan as last published.
    others: Rank,
    published: Option<Rank>,
    lottery: Random,
    /// A lane's work so far.
    spent: i64,
}

/// One material's turn.
#[derive(Default)]
struct Turn {
    /// `None` until it has a first plan.
    schedule: Option<Schedule>,
    work_left: i64,
    turns: bool,
    is_over: bool,
}

impl<'m> Auto<'m> {
    /// `words` is the memory that it may scale itself to.
    pub fn new(
        problem: Problem<'m>,
        options: &Options,
        simd: Simd,
        words: usize,
        arena: &mut Arena<'m>,
    ) -> Self {
        let before = arena.asked();
        let (catalogue, ledger) = (
            Catalogue::new(problem, arena),
            Ledger::new(&problem.job, arena),
        );
        let bounds = (Ledger::most_materials(&problem.job) > 1 && !options.controller)
            .then(|| MaterialBounds::new(problem, options, arena));
        let sizing = Sizing::new(
            &problem,
            Catalogue::most_items(&problem),
            options,
            simd,
            words.saturating_sub(arena.asked() - before),
        );
        let mut lanes = heapless::Vec::new();
        let capacity = sizing.capacity;
        for lane in 1..=sizing.lanes as u64 {
            _ = lanes.push(Lane::new(capacity, Random::new(options.seed, lane), arena));
        }
        let limit = if capacity.small {
            0
        } else {
            words.saturating_add(before)
        };
        let prover = Roomy::within(limit, arena, |arena| Prover::new(&problem, capacity, arena));
        let guest = Roomy::within(limit, arena, |arena| {
            Guest::new(problem, options, simd, arena)
        });
        Self {
            problem,
            sizing,
            catalogue,
            ledger,
            bounds,
            lanes,
            prover,
            guest,
            round: None,
            turn: Turn::default(),
            others: Rank::zeroed(),
            published: None,
            lottery: Random::new(options.seed, 0),
            spent: 0,
        }
    }

    /// Does at most `work` on the current material, and returns how much it did.
    fn work(&mut self, work: i64, is_closing: bool, workers: &dyn Workers) -> i64 {
        let instance = instance(self.problem, &self.catalogue, &self.ledger, self.turn.turns);
        let (turn, first) = (&mut self.turn, &mut self.lanes[0]);
        let Some(schedule) = &mut turn.schedule else {
            first.meter.work = work;
            first
                .passes
                .advance(&instance, &mut first.draft, &mut first.meter);
            let done = work - first.meter.work;
            if first.passes.has_planned() {
                self.begin_improving();
            }
            return done;
        };
        let before = first.draft.rank().score();
        let is_settled = before.shortfall == 0 && before.cost <= instance.least_cost;
        let Some(task) = schedule.next(
            |task| first.can_do(task, self.prover.get(), &instance),
            is_settled || is_closing,
        ) else {
            turn.is_over = true;
            self.ledger.materials[self.ledger.current].is_finished = is_settled;
            return 0;
        };
        let work = work.min(turn.work_left);
        let mut prover = self.prover.get_mut();
        let lanes = self.lanes.iter_mut().map(move |lane| (lane, prover.take()));
        spread(workers, lanes, &|(lane, prover)| {
            lane.work(task, work, prover, &instance)
        });
        // A lane overshoots by its last move, which for a large job can be a whole pass.
        let done = self
            .lanes
            .iter()
            .map(|lane| work - lane.meter.work)
            .max()
            .unwrap_or(work);
        share_best(&mut self.lanes);
        schedule.note(task, done, self.lanes[0].draft.rank().score() < before);
        turn.work_left -= done;
        turn.is_over = turn.work_left <= 0;
        done
    }

    fn is_improving(&self) -> bool {
        (self.round.as_ref()).is_some_and(|round| round.kind == Kind::Improving)
    }

    fn is_spent(&self) -> bool {
        self.published.is_some()
            && self
                .sizing
                .budget
                .is_some_and(|budget| self.spent >= budget)
    }

    fn publish(&mut self, best: &mut Incumbent) {
        let draft = &self.lanes[0].draft;
        let total = self.others.plus(1, draft.rank());
        if self.published.is_none_or(|published| total < published) {
            self.published = Some(total);
            self.ledger.materials[self.ledger.current].placed = draft.plan().len() as u32;
            best.adopt(self.catalogue.deal(self.ledger.in_order(draft.queue())));
        }
    }
}

fn instance<'a>(
    problem: Problem<'a>,
    catalogue: &'a Catalogue,
    ledger: &'a Ledger,
    turns: bool,
) -> Instance<'a> {
    Instance {
        problem,
        items: &catalogue.items[ledger.items_of(ledger.current)],
        available: ledger.available,
        turns,
        least_cost: ledger.materials[ledger.current].least_cost,
    }
}

fn share_best(lanes: &mut [Lane]) {
    let leader = (0..lanes.len())
        .min_by_key(|&lane| lanes[lane].draft.rank())
        .unwrap_or(0);
    for lane in 0..lanes.len() {
        if let Ok([lane, leader]) = lanes.get_disjoint_mut([lane, leader])
            && leader.draft.rank() < lane.draft.rank()
        {
            lane.draft.copy_from(&leader.draft);
        }
    }
}

impl Search for Auto<'_> {
    fn step(&mut self, workers: &dyn Workers, best: &mut Incumbent) -> Progress {
        if self.round.is_none() {
            return self.open(best);
        }
        if let [only] = &mut self.ledger.materials[..] {
            if let Some(cost) = self.prover.get().and_then(Prover::proof) {
                best.prove_cost(cost);
            }
            only.least_cost = best.least_cost();
        }
        let is_open = self.is_improving() && !self.is_spent() && !best.is_optimal();
        if is_open && self.published.is_some() && self.host(workers, best) {
            return Progress::Running;
        }
        let (mut left, mut progress) = (self.sizing.step, Progress::Running);
        while left > self.sizing.step / 16 && progress.is_running() {
            let is_spent = self.is_spent();
            let was_published = self.published.is_some();
            let done = match self.turn.is_over {
                true => self.next_turn(is_spent, best),
                false => Some(self.work(left, is_spent || best.is_optimal(), workers)),
            };
            progress = if done.is_some() {
                Progress::Running
            } else {
                Progress::Finished
            };
            (left, self.spent) = (left - done.unwrap_or(0), self.spent + done.unwrap_or(0));
            if !was_published && self.published.is_some() {
                break;
            }
        }
        if self.is_improving() {
            self.publish(best);
        }
        progress
    }

    /// None count until there is a whole plan, so that no budget ends before that.
    fn evaluations(&self) -> u64 {
        self.published.map_or(0, |_| {
            let guest = self.guest.get().map(Guest::evaluations);
            let lanes = self.lanes.iter().map(|lane| lane.meter.evaluations);
            lanes.chain(guest).sum::<u64>().max(1)
        })
    }

    fn share_done(&self) -> f32 {
        share(
            self.spent as u64,
            self.sizing.budget.map(|budget| budget as u64),
        )
    }
}
