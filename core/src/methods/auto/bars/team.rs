//! The two searches of one material. They run side by side, and then share the better plan.

use super::dive::Dive;
use super::exchange::Exchange;
use super::instance::{Instance, Proof};
use super::solution::Solution;
use crate::model::Job;
use crate::patterns::Placed;
use crate::search::Meter;
use crate::support::{Arena, Random, Workers};

#[repr(align(128))]
struct Worker<'m, Search> {
    search: Search,
    best: Solution<'m>,
    meter: Meter,
}

impl<'m, Search> Worker<'m, Search> {
    fn new(search: Search, job: &Job, random: Random, arena: &mut Arena<'m>) -> Self {
        let best = Solution::new(job.copies(), job.stock.len(), arena);
        arena.fence();
        Self { search, best, meter: Meter::new(random) }
    }
}

pub(super) struct Team<'m> {
    diving: Worker<'m, Dive<'m>>,
    exchanging: Worker<'m, Exchange<'m>>,
    pub proof: Proof,
}

impl<'m> Team<'m> {
    pub fn new(job: &Job, seed: u64, arena: &mut Arena<'m>) -> Self {
        Self {
            diving: Worker::new(Dive::new(job, arena), job, Random::new(seed, 1), arena),
            exchanging: Worker::new(Exchange::new(job, arena), job, Random::new(seed, 2), arena),
            proof: Proof::default(),
        }
    }

    pub fn reset(&mut self, plan: impl Iterator<Item = Placed>, instance: &Instance, meter: &mut Meter) {
        self.exchanging.best.set(plan, instance, meter);
        self.diving.best.adopt(&self.exchanging.best);
        self.exchanging.search.reset();
        self.diving.search.reset(instance);
    }

    pub fn best(&self) -> &Solution<'m> {
        &self.exchanging.best
    }

    pub fn has_gathered(&self) -> bool {
        self.exchanging.search.has_gathered()
    }

    pub fn dives(&self) -> u64 { self.diving.meter.evaluations } // TEMP
    pub fn evaluations(&self) -> u64 {
        self.diving.meter.evaluations + self.exchanging.meter.evaluations
    }

    /// Gives each search this work, and returns the most that either did. A search that `is_ending`
    /// only gathers the slack of its plan.
    pub fn advance(&mut self, instance: &Instance, work: i64, is_ending: bool, workers: &dyn Workers) -> i64 {
        let Self { diving, exchanging, proof } = self;
        let known = *proof;
        (diving.meter.work, exchanging.meter.work) = (work, work);
        workers.join(
            &mut || {
                if !is_ending {
                    (diving.search).advance(instance, &mut diving.best, proof, &mut diving.meter);
                }
            },
            &mut || {
                let Worker { search, best, meter } = exchanging;
                search.advance(instance, best, known, is_ending, meter);
            },
        );
        if diving.best.score < exchanging.best.score {
            exchanging.best.adopt(&diving.best);
            exchanging.search.reset();
        }
        // A dive needs only to know what it has to beat.
        diving.best.score = exchanging.best.score;
        work - diving.meter.work.min(exchanging.meter.work)
    }
}
