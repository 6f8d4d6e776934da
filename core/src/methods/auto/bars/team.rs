//! The searches of one material. Two workers run side by side, and then share the better plan.

use super::completion::Completion;
use super::dive::Dive;
use super::exchange::Exchange;
use super::instance::{Instance, Proof};
use super::solution::Solution;
use crate::model::Job;
use crate::patterns::Placed;
use crate::search::Meter;
use crate::support::{Arena, Random, Workers};

/// Each worker dives, and keeps 1/3 of its work for another search: the first for the completion,
/// and the second for the exchange. Either takes what the other leaves.
const KEPT_DIVISOR: i64 = 3;

#[repr(align(128))]
struct Worker<'m> {
    dive: Dive<'m>,
    best: Solution<'m>,
    proof: Proof,
    meter: Meter,
}

impl<'m> Worker<'m> {
    fn new(job: &Job, random: Random, arena: &mut Arena<'m>) -> Self {
        arena.fence();
        Self {
            dive: Dive::new(job, arena),
            best: Solution::new(job.copies(), job.stock.len(), arena),
            proof: Proof::default(),
            meter: Meter::new(random),
        }
    }

    /// Leaves the work that is `kept`.
    fn dive(&mut self, instance: &Instance, kept: i64) {
        self.meter.work -= kept;
        (self.dive).advance(instance, &mut self.best, &mut self.proof, &mut self.meter);
        self.meter.work += kept;
    }
}

pub(super) struct Team<'m> {
    /// The second has the best plan. The first knows only its score.
    workers: [Worker<'m>; 2],
    exchange: Exchange<'m>,
    completion: Completion<'m>,
    pub proof: Proof,
}

impl<'m> Team<'m> {
    pub fn new(job: &Job, seed: u64, arena: &mut Arena<'m>) -> Self {
        Self {
            completion: Completion::new(job, arena),
            workers: [1, 2].map(|stream| Worker::new(job, Random::new(seed, stream), arena)),
            exchange: Exchange::new(job, arena),
            proof: Proof::default(),
        }
    }

    pub fn reset(
        &mut self,
        plan: impl Iterator<Item = Placed>,
        instance: &Instance,
        meter: &mut Meter,
    ) {
        let [first, second] = &mut self.workers;
        second.best.set(plan, instance, meter);
        first.best.adopt(&second.best);
        self.exchange.reset();
        self.completion.reset(instance);
        self.workers
            .iter_mut()
            .for_each(|worker| worker.dive.reset(instance));
    }

    pub fn best(&self) -> &Solution<'m> {
        &self.workers[1].best
    }

    pub fn has_gathered(&self) -> bool {
        self.exchange.has_gathered()
    }

    pub fn evaluations(&self) -> u64 {
        self.workers
            .iter()
            .map(|worker| worker.meter.evaluations)
            .sum()
    }

    /// Gives each worker this work, and returns the most that either did. A search that `is_ending`
    /// only gathers the slack of its plan.
    pub fn advance(
        &mut self,
        instance: &Instance,
        work: i64,
        is_ending: bool,
        threads: &dyn Workers,
    ) -> i64 {
        let Self {
            workers: [first, second],
            exchange,
            completion,
            proof,
        } = self;
        for worker in [&mut *first, &mut *second] {
            (worker.meter.work, worker.proof) = (work, *proof);
        }
        threads.join(
            &mut || {
                if is_ending {
                    return;
                }
                first.dive(instance, work / KEPT_DIVISOR);
                if let Some(worths) = first
                    .dive
                    .worths()
                    .filter(|_| first.best.score.shortfall == 0)
                {
                    completion.advance(
                        instance,
                        worths,
                        &mut first.best,
                        &mut first.proof,
                        &mut first.meter,
                    );
                }
                first.dive(instance, 0);
            },
            &mut || {
                let before = second.best.score;
                if !is_ending {
                    second.dive(instance, work / KEPT_DIVISOR);
                }
                if second.best.score < before {
                    exchange.reset();
                }
                exchange.advance(
                    instance,
                    &mut second.best,
                    second.proof,
                    is_ending,
                    &mut second.meter,
                );
            },
        );
        if first.best.score < second.best.score {
            second.best.adopt(&first.best);
            exchange.reset();
        }
        first.best.score = second.best.score;
        proof.least_cost = first.proof.least_cost.max(second.proof.least_cost);
        proof.lacks_stock = first.proof.lacks_stock || second.proof.lacks_stock;
        work - first.meter.work.min(second.meter.work)
    }
}
