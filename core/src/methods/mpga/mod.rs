//! Gonçalves and Resende's multi-population genetic algorithm for the knapsack of one sheet.
//!
//! Each child has its own stream of random numbers, so the plan does not depend on which thread
//! breeds it.

mod breeding;
mod chromosome;
mod decoder;
mod instance;
mod parameters;
#[cfg(test)]
mod plain;
mod populations;
#[cfg(feature = "probes")]
pub mod probe;
mod sequence;
#[cfg(test)]
mod tests;

use core::ops::Range;

use crate::model::{Area, Placement, Value};
use crate::placement::{Portable, Simd, Totals};
use crate::search::{Incumbent, Options, Problem, Progress, Search, Unsupported, share};
use crate::support::{Arena, List, Word, Workers, spread};
use breeding::{Breeder, Brood, Replay};
use decoder::Decoder;
use instance::Instance;
pub(crate) use parameters::DESCRIPTION;
use parameters::Parameters;
use populations::Populations;

/// A tuned or open-ended search starts afresh after this many generations without a fitter chromosome, or
/// after as many as it took to find the fittest if that is more.
const PATIENCE: u64 = 60;

pub(crate) struct Mpga<'m> {
    problem: Problem<'m>,
    parameters: Parameters,
    simd: Simd,
    instance: Instance<'m>,
    populations: Populations<'m>,
    /// A decoder's memory for each task.
    scratch: &'m mut [Word],
    decoder_words: usize,
    plan: List<'m, Placement>,
    /// The chromosomes in a step.
    batch: usize,
    next_slot: usize,
    generation: u64,
    run: Run,
    /// The shortfall and the negated value of the best plan offered.
    offered: (Area, Value),
    evaluations: u64,
}

/// The search since it last started afresh.
struct Run {
    age: u64,
    best_rank: u128,
    improved_at: u64,
}

impl Run {
    const FRESH: Self = Self {
        age: 0,
        best_rank: u128::MAX,
        improved_at: 0,
    };
}

impl<'m> Mpga<'m> {
    pub fn new(
        problem: Problem<'m>,
        options: &Options,
        simd: Simd,
        arena: &mut Arena<'m>,
    ) -> Result<Self, Unsupported> {
        let totals = Totals::of(&problem)?;
        let capacity = if options.controller { 76 } else { 1020 };
        let mut instance = Instance::new(&problem, totals, capacity, arena);
        instance.has_rules_by_copy = Parameters::is_tuned(options);
        let words = instance.shape.words;
        let parameters = Parameters::new(options, totals.copies, Populations::member_bytes(words));
        let decoder_words = Arena::measure(|arena| {
            Decoder::<Portable>::new(&instance, parameters.variant, arena);
            arena.fence();
        });
        // Several tasks for each thread even out their loads.
        let tasks = (64 * (options.threads - 1)).clamp(1, 128);
        let batch = if options.controller {
            400 / (totals.copies + 10)
        } else {
            let placed = totals.placed(instance.sheet) + 4;
            let spaces = (placed + problem.defects(0).len()).min(capacity);
            (12_000_000 / (placed * (100 + spaces) + 4 * totals.copies)).max(2)
        };
        Ok(Self {
            problem,
            parameters,
            simd,
            instance,
            populations: Populations::new(parameters, words, arena),
            scratch: arena.words(tasks * decoder_words),
            decoder_words,
            plan: arena.list(totals.copies),
            batch: batch.max(1),
            next_slot: 0,
            generation: 0,
            run: Run::FRESH,
            offered: (Area::MAX, 0),
            evaluations: 0,
        })
    }

    fn breed(&mut self, slots: Range<usize>, workers: &dyn Workers) {
        let (simd, words) = (self.simd, self.instance.shape.words);
        let (before, children) = self.populations.children.split_at_mut(slots.start * words);
        let breeder = Breeder {
            instance: &self.instance,
            parameters: &self.parameters,
            parents: (self.run.age > 0).then_some([before, self.populations.parents]),
            generation: self.generation,
        };
        let share = slots
            .len()
            .div_ceil(self.scratch.len() / self.decoder_words);
        let broods = (self.populations.fitness[slots.clone()].chunks_mut(share))
            .zip(children.chunks_mut(share * words))
            .zip(self.scratch.chunks_exact_mut(self.decoder_words))
            .zip(slots.step_by(share))
            .map(|(((fitness, children), scratch), first_slot)| Brood {
                breeder,
                first_slot,
                children,
                fitness,
                scratch,
            });
        spread(workers, broods, &|brood| {
            simd.run(breeder.instance.sheet, brood)
        });
    }

    /// Offers the most valuable layout, which need not be the fittest.
    fn offer(&mut self, slots: Range<usize>, best: &mut Incumbent) {
        let fitness = &self.populations.fitness;
        let scores = slots.map(|slot| ((fitness[slot].shortfall, -fitness[slot].value), slot));
        if let Some((score, slot)) = scores.min()
            && score < self.offered
        {
            self.offered = score;
            let replay = Replay {
                instance: &self.instance,
                variant: self.parameters.variant,
                chromosome: self.populations.child(slot),
                plan: &mut self.plan,
                scratch: self.scratch,
            };
            self.simd.run(self.instance.sheet, replay);
            best.offer(self.plan.iter().copied());
        }
    }

    fn end_generation(&mut self, workers: &dyn Workers) {
        let run = &mut self.run;
        if run.age > 0 && run.age.is_multiple_of(self.parameters.exchange) {
            self.populations.exchange();
        }
        let rank = self.populations.select(workers);
        if rank < run.best_rank {
            (run.best_rank, run.improved_at) = (rank, run.age);
        }
        run.age += 1;
        self.generation += 1;
        self.next_slot = self.parameters.survivors();
        let is_tuned = self.parameters.is_tuned;
        // With many copies it takes long even to beat the four sorted chromosomes.
        let least = PATIENCE.max(u64::from(is_tuned) * self.instance.totals.copies as u64);
        let is_stale = run.age - run.improved_at > least.max(run.improved_at);
        if is_stale && (is_tuned || self.parameters.generations.is_none()) {
            (self.run, self.next_slot) = (Run::FRESH, 0);
        }
    }
}

impl Search for Mpga<'_> {
    fn step(&mut self, workers: &dyn Workers, best: &mut Incumbent) -> Progress {
        if self.instance.totals.copies == 0 {
            return Progress::Finished;
        }
        if self.evaluations == 0 {
            self.instance.fill(&self.problem, self.scratch);
        }
        // The steps left in this generation are of one size.
        let left = self.parameters.members() - self.next_slot;
        let slots = self.next_slot..self.next_slot + left.div_ceil(left.div_ceil(self.batch));
        self.breed(slots.clone(), workers);
        self.offer(slots.clone(), best);
        self.evaluations += slots.len() as u64;
        self.next_slot = slots.end;
        if slots.end == self.parameters.members() {
            self.end_generation(workers);
        }
        match self.parameters.generations {
            Some(most) if self.generation > most => Progress::Finished,
            _ => Progress::Running,
        }
    }

    fn evaluations(&self) -> u64 {
        self.evaluations
    }

    fn share_done(&self) -> f32 {
        share(self.generation, self.parameters.generations)
    }
}
