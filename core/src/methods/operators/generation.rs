//! A set of sequences, rated side by side.

use super::{Evaluator, Fitness, MAX_EVALUATORS, Setup};
use crate::placement::strip::Gene;
use crate::search::Incumbent;
use crate::support::{Arena, OneThread, Workers, for_each};

const UNRATED: f64 = -1.0;
/// Fewer copies than this are placed sooner than another thread wakes.
const WORTH_SHARING: usize = 1500;

pub(crate) struct Generation<'m> {
    length: usize,
    genes: &'m mut [Gene],
    pub fitness: &'m mut [f64],
}

impl<'m> Generation<'m> {
    pub fn new(setup: &Setup, members: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            length: setup.copies.count,
            genes: arena.take(members * setup.copies.count),
            fitness: arena.take(members),
        }
    }

    pub fn members(&self) -> usize {
        self.fitness.len()
    }

    pub fn sequence(&self, member: usize) -> &[Gene] {
        &self.genes[member * self.length..][..self.length]
    }

    /// A member to overwrite, which is then to be rated.
    pub fn rewrite(&mut self, member: usize) -> &mut [Gene] {
        self.fitness[member] = UNRATED;
        &mut self.genes[member * self.length..][..self.length]
    }

    /// Replaces a member with one of another generation.
    pub fn adopt(&mut self, member: usize, other: &Generation, original: usize) {
        (self.rewrite(member)).copy_from_slice(other.sequence(original));
        self.fitness[member] = other.fitness[original];
    }

    /// The last of the fittest, so that a child that ties with the elite takes over.
    pub fn fittest(&self) -> usize {
        (0..self.members())
            .max_by(|&a, &b| self.fitness[a].total_cmp(&self.fitness[b]))
            .unwrap_or(0)
    }

    fn unrated(&self) -> usize {
        (self.fitness.iter().filter(|&&value| value == UNRATED)).count()
    }
}

/// Evaluators that each take a fixed share of a generation.
pub(crate) struct Evaluators<'m> {
    evaluators: heapless::Vec<Evaluator<'m>, MAX_EVALUATORS>,
    budget: usize,
}

impl<'m> Evaluators<'m> {
    pub fn new(setup: &Setup<'m>, members: usize, fitness: Fitness, arena: &mut Arena<'m>) -> Self {
        Self {
            evaluators: (0..setup.evaluators.min(members))
                .map(|_| Evaluator::new(setup, fitness, arena))
                .collect(),
            budget: setup.budget,
        }
    }

    /// Does one step's rating, and says whether every member is rated. Until then the generation
    /// must not change.
    pub fn rate(
        &mut self,
        generation: &mut Generation,
        workers: &dyn Workers,
        best: &mut Incumbent,
    ) -> bool {
        let length = generation.length;
        if generation.genes.is_empty() {
            generation.fitness.fill(0.0);
            return true;
        }
        let is_small = generation.unrated() * length < WORTH_SHARING;
        let workers = if is_small { &OneThread } else { workers };
        let share = generation.members().div_ceil(self.evaluators.len());
        let shares =
            (generation.genes.chunks(share * length)).zip(generation.fitness.chunks_mut(share));
        let mut tasks: heapless::Vec<_, MAX_EVALUATORS> =
            self.evaluators.iter_mut().zip(shares).collect();
        for_each(workers, &mut tasks, &|(evaluator, (genes, fitness))| {
            let mut budget = self.budget;
            for (sequence, fitness) in genes.chunks(length).zip(fitness.iter_mut()) {
                if *fitness == UNRATED {
                    match evaluator.rate(sequence, &mut budget) {
                        Some(value) => *fitness = value,
                        None => break,
                    }
                }
            }
        });
        drop(tasks);
        for evaluator in &mut self.evaluators {
            evaluator.report(best);
        }
        generation.unrated() == 0
    }
}
