//! The searches of one material. Two workers run side by side, and then share the better plan.

use super::dive::Dive;
use super::exchange::Exchange;
use super::instance::{Instance, Proof};
use super::solution::Solution;
use crate::model::Job;
use crate::patterns::Placed;
use crate::search::Meter;
use crate::support::{Arena, Random, Workers};

/// The exchange has this share of the second worker's work, and whatever its dive leaves.
const EXCHANGE_DIVISOR: i64 = 3;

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

    fn dive(&mut self, instance: &Instance) {
        (self.dive).advance(instance, &mut self.best, &mut self.proof, &mut self.meter);
    }
}

pub(super) struct Team<'m> {
    /// The second has the best plan. The first knows only its score.
    workers: [Worker<'m>; 2],
    exchange: Exchange<'m>,
    pub proof: Proof,
}

impl<'m> Team<'m> {
    pub fn new(job: &Job, seed: u64, arena: &mut Arena<'m>) -> Self {
        Self {
            workers: [1, 2].map(|stream| Worker::new(job, Random::new(seed, stream), arena)),
            exchange: Exchange::new(job, arena),
            proof: Proof::default(),
        }
    }

    pub fn reset(&mut self, plan: impl Iterator<Item = Placed>, instance: &Instance, meter: &mut Meter) {
        let [first, second] = &mut self.workers;
        second.best.set(plan, instance, meter);
        first.best.adopt(&second.best);
        self.exchange.reset();
        self.workers.iter_mut().for_each(|worker| worker.dive.reset(instance));
    }

    pub fn best(&self) -> &Solution<'m> {
        &self.workers[1].best
    }

    pub fn has_gathered(&self) -> bool {
        self.exchange.has_gathered()
    }

    pub fn dives(&self) -> u64 { self.workers[0].meter.evaluations } // TEMP
    pub fn evaluations(&self) -> u64 {
        self.workers.iter().map(|worker| worker.meter.evaluations).sum()
    }

    /// Gives each worker this work, and returns the most that either did. A search that `is_ending`
    /// only gathers the slack of its plan.
    pub fn advance(&mut self, instance: &Instance, work: i64, is_ending: bool, threads: &dyn Workers) -> i64 {
        let Self { workers: [first, second], exchange, proof } = self;
        for worker in [&mut *first, &mut *second] {
            (worker.meter.work, worker.proof) = (work, *proof);
        }
        threads.join(
            &mut || {
                if !is_ending {
                    first.dive(instance);
                }
            },
            &mut || {
                let (before, kept) = (second.best.score, work / EXCHANGE_DIVISOR);
                second.meter.work -= kept;
                if !is_ending {
                    second.dive(instance);
                }
                second.meter.work += kept;
                if second.best.score < before {
                    exchange.reset();
                }
                exchange.advance(instance, &mut second.best, second.proof, is_ending, &mut second.meter);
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
